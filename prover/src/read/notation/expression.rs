//! Reads an expression by recursive descent.
//!
//! ```text
//! expression = sum | term ("<<" | ">>") power
//! sum        = term { ("+" | "-") term }
//! term       = signed { ("*" | "/" | "//" | "%" | a bracket that opens) signed }
//! signed     = ("-" | "+") signed | power
//! power      = operand { "^" operand }
//! operand    = atom [ "#" | "!" | "!!" | "!" atom ]
//! atom       = literal | "(" expression ")" | name literal | name "(" expression, ... ")" | field
//!            | a name from `let`
//! ```

use primeseal_format::limits::NESTING;
use primeseal_format::{Binary, Expr, Modular, Unary};

use super::cursor::{Cursor, Place};
use super::dialect::{Call, Tower};
use super::functions;
use super::literal::split_digits;

type Parsed = Result<Expr, String>;

impl Cursor<'_> {
    /// An expression that fills the text.
    pub fn whole_expression(mut self) -> Parsed {
        let expr = self.expression()?;
        if self.is_at_end() { Ok(expr) } else { Err(self.expected("an operator or the end")) }
    }

    pub fn expression(&mut self) -> Parsed {
        let mut expr = self.term()?;
        if self.is_at_shift() {
            expr = self.shifted(expr)?;
        }
        for terms in 0.. {
            let operation = match () {
                () if self.eat("+") => Binary::Add,
                () if self.eat("-") => Binary::Subtract,
                () => break,
            };
            self.within_limit(terms)?;
            expr = Expr::binary(operation, expr, self.term()?);
        }
        if self.is_at_shift() {
            return Err(self.unclear_shift());
        } else if self.is_at_digit() {
            let cause = "two numbers stand side by side: put * between them, or drop the blank";
            return Err(self.error(cause));
        }
        self.within_limit(expr.height().saturating_sub(1)).map(|()| expr)
    }

    fn is_at_shift(&self) -> bool {
        self.ahead().starts_with("<<") || self.ahead().starts_with(">>")
    }

    fn shifted(&mut self, number: Expr) -> Parsed {
        let is_left = self.eat("<<") || !self.eat(">>");
        let scale = Expr::binary(Binary::Power, 2, self.power()?);
        if self.ahead().starts_with(['+', '-', '*', '/', '%']) {
            return Err(self.unclear_shift());
        }
        match is_left {
            true if number == 1.into() => Ok(scale),
            true => Ok(Expr::binary(Binary::Multiply, number, scale)),
            false => functions::rounded_down(number, scale),
        }
    }

    fn unclear_shift(&self) -> String {
        self.error("a<<b+c is (a<<b)+c in gp, and a<<(b+c) in C and Python: add brackets")
    }

    fn term(&mut self) -> Parsed {
        let mut expr = self.signed()?;
        for factors in 0.. {
            let join: fn(Expr, Expr) -> Parsed = match () {
                () if self.eat("//") => functions::rounded_down,
                () if self.eat("%") => functions::remainder,
                () if self.eat("/") => match self.notation.division_rounds {
                    true => functions::truncated,
                    false => |a, b| Ok(Expr::binary(Binary::Divide, a, b)),
                },
                () if self.eat_times() || self.is_at_juxtaposed() => {
                    |a, b| Ok(Expr::binary(Binary::Multiply, a, b))
                }
                () => break,
            };
            self.within_limit(factors)?;
            if self.notation.tower == Tower::Left && self.ahead().starts_with('-') {
                return Err(self.quirk("a minus after * or /"));
            }
            expr = join(expr, self.signed()?)?;
        }
        Ok(expr)
    }

    pub fn eat_times(&mut self) -> bool {
        let is_operand = |rest: &str| {
            let is_start = |next: char| next.is_ascii_digit() || "({FMWRPCU".contains(next);
            rest.trim_ascii_start().starts_with(is_start)
        };
        let is_attached = |rest: &str| is_operand(rest) && !rest.starts_with([' ', '\t']);
        // Outside a product, `4. 7` is an item of a list, and `7.` the end of a sentence.
        let is_dot = match self.place == Place::Number && !self.notation.dot_multiplies {
            true => self.rest.strip_prefix('.').is_some_and(is_attached),
            false => true,
        };
        let is_cross =
            self.ahead().strip_prefix(['x', 'X']).is_some_and(is_operand) && !self.is_at_name();
        self.eat("*")
            || self.eat("·")
            || is_dot && self.eat(".")
            || is_cross && (self.eat("x") || self.eat("X"))
    }

    /// `(a)(b)`, or `3(2^5-1)`. But `641(3)` may give a size or name a footnote.
    pub fn is_at_juxtaposed(&self) -> bool {
        let Some(inner) = self.ahead().strip_prefix('(') else { return false };
        let holds_operator = || {
            let rest = split_digits(inner).1.trim_ascii_start();
            rest.starts_with(['+', '-', '*', '·', '^', '!', '#', '/', '('])
        };
        let is_number = || !inner.starts_with(char::is_lowercase);
        match self.previous() {
            Some(')') => is_number(),
            _ => self.rest.starts_with('(') && (holds_operator() || inner.starts_with(['F', 'M'])),
        }
    }

    pub fn signed(&mut self) -> Parsed {
        let is_negative = self.eat("-");
        if !(is_negative || self.eat("+")) {
            return self.power();
        }
        let operand = self.nested(Self::signed)?;
        match operand {
            _ if !is_negative => Ok(operand),
            Expr::Number(_) => Ok(Expr::unary(Unary::Negate, operand)),
            _ if self.notation.has_quirks => Err(self.quirk("a leading minus")),
            _ => Ok(Expr::unary(Unary::Negate, operand)),
        }
    }

    fn power(&mut self) -> Parsed {
        let mut expr = self.operand(false)?;
        for floors in 0.. {
            if !self.eat_caret() {
                break;
            }
            self.within_limit(floors)?;
            let exponent = match self.notation.tower {
                Tower::Right => self.nested(Self::exponent)?,
                Tower::Unknown if floors > 0 => {
                    let cause = "here a^b^c may be a^(b^c) or (a^b)^c: add brackets";
                    return Err(self.error(cause));
                }
                _ => self.operand(true)?,
            };
            expr = Expr::binary(Binary::Power, expr, exponent);
        }
        Ok(expr)
    }

    /// All that follows a `^` which binds to the right.
    fn exponent(&mut self) -> Parsed {
        if self.eat("-") {
            return Ok(Expr::unary(Unary::Negate, self.nested(Self::exponent)?));
        }
        let base = self.operand(true)?;
        if !self.eat_caret() {
            return Ok(base);
        }
        Ok(Expr::binary(Binary::Power, base, self.nested(Self::exponent)?))
    }

    pub fn eat_caret(&mut self) -> bool {
        self.eat("^") || self.eat("**")
    }

    pub fn operand(&mut self, is_exponent: bool) -> Parsed {
        let atom = self.atom(is_exponent)?;
        Modular::refuse_inequality(self, self.rest.starts_with('!'))?;
        let is_primorial = self.eat_adjacent("#");
        let mut marks = 0;
        while !is_primorial && (self.eat_adjacent("!") || marks == 0 && self.eat("!")) {
            marks += 1;
        }
        if !is_primorial && marks == 0 {
            return Ok(atom);
        }
        let has_second = marks <= 1 && !split_digits(self.rest).0.is_empty()
            || marks == 1 && self.rest.starts_with('(');
        let is_plain = marks <= 1 && !has_second;
        if self.notation.has_quirks && (is_exponent || marks > 1)
            || self.notation.tower != Tower::Right && is_exponent && !is_plain
        {
            return Err(self.quirk("such a ! or #"));
        }
        let second = has_second.then(|| self.atom(true)).transpose()?;
        let is_raised = has_second && self.ahead().starts_with('^');
        if self.notation.tower != Tower::Left && (marks > 2 || is_raised) {
            return Err(self.error("write a multifactorial as n!3, and its power as (n!3)^2"));
        }
        Ok(match (is_primorial, second) {
            (true, None) => Expr::unary(Unary::Primorial, atom),
            // The primes from the second number to the first.
            (true, Some(least)) => {
                let below = Expr::unary(Unary::Primorial, Expr::binary(Binary::Subtract, least, 1));
                Expr::binary(Binary::Divide, Expr::unary(Unary::Primorial, atom), below)
            }
            (false, None) if marks == 1 => Expr::unary(Unary::Factorial, atom),
            (false, step) => {
                Expr::binary(Binary::Multifactorial, atom, step.unwrap_or(marks.into()))
            }
        })
    }

    fn quirk(&self, what: &str) -> String {
        self.error(format_args!("the program that wrote this has its own way with {what}"))
    }

    pub fn atom(&mut self, is_exponent: bool) -> Parsed {
        if let Some(field) = self.field() {
            return self.value_of(field?);
        }
        if let Some(value) = self.named() {
            return value;
        }
        for (opening, closing) in [("(", ")"), ("{", "}"), ("[", "]")] {
            // Elsewhere square brackets mark a composite, or round a quotient down.
            if (opening != "[" || self.notation.has_quirks) && self.eat(opening) {
                let inner = self.enclosed(None, Self::expression)?;
                return self.require(closing).map(|()| inner);
            }
        }
        let start = *self;
        let name = self.word();
        if name.is_empty() {
            return self.literal(is_exponent);
        }
        self.eat_adjacent("_");
        let has_brackets = self.eat("(");
        let mut arguments = match has_brackets {
            true => self.enclosed(Some(','), Self::arguments)?,
            false if self.rest.starts_with('{') => vec![self.atom(true)?],
            false if split_digits(self.rest).0.is_empty() => return Err(start.expected("a number")),
            false => vec![self.literal(true)?],
        };
        // As in Φ₅(2).
        if !has_brackets && matches!(name, "Phi" | "Φ") && self.rest.starts_with('(') {
            arguments.push(self.atom(false)?);
        }
        let call = Call { name, arguments: &arguments, has_brackets };
        let value = (self.notation.functions)(&call).unwrap_or_else(|| functions::usual(&call));
        value.map_err(|cause| start.error(cause))
    }

    /// A cell is read by itself, and so is never joined to the template's text.
    pub fn value_of(&self, (name, cell): (&str, &str)) -> Parsed {
        match name {
            "line" => self.notation.number(cell),
            _ => self.notation.cell(cell).map_err(|cause| in_field(name, &cause)),
        }
    }

    fn arguments(&mut self) -> Result<Vec<Expr>, String> {
        let mut arguments = vec![self.expression()?];
        while self.eat(",") {
            arguments.push(self.expression()?);
        }
        self.require(")").map(|()| arguments)
    }

    pub fn enclosed<T>(
        &mut self,
        separator: Option<char>,
        read: fn(&mut Self) -> Result<T, String>,
    ) -> Result<T, String> {
        let outer = (self.separator, self.place);
        (self.separator, self.place) = (separator, Place::Number);
        let inner = self.nested(read);
        (self.separator, self.place) = outer;
        inner
    }

    fn nested<T>(&mut self, read: fn(&mut Self) -> Result<T, String>) -> Result<T, String> {
        self.within_limit(self.depth)?;
        self.depth += 1;
        let inner = read(self);
        self.depth -= 1;
        inner
    }

    fn within_limit(&self, levels: usize) -> Result<(), String> {
        match levels < NESTING {
            true => Ok(()),
            false => Err(self.error(format_args!("nesting is past the limit of {NESTING} levels"))),
        }
    }
}

/// The cause of an error in a cell, named by its column and not by its place in that cell.
pub fn in_field(name: &str, cause: &str) -> String {
    let placed = cause.strip_prefix("column ").and_then(|rest| rest.split_once(": "));
    format!("column {name}: {}", placed.map_or(cause, |(_, cause)| cause))
}
