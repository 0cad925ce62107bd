//! Reads expressions by recursive descent.
//!
//! ```text
//! sum     = product { ("+" | "-") product }
//! product = signed { ("*" | "/") signed }
//! signed  = "-" signed | operand [ "^" signed ]
//! operand = atom [ "#" | "!" [ "!" | literal | "(" sum ")" ] ]
//! atom    = literal | name | "(" sum ")" | ("F" | "M" | "W" | "R") (literal | "(" sum ")")
//!         | ("fibonacci" | "lucas") "(" sum ")" | ("Phi" | "gcd") "(" sum "," sum ")"
//! ```

use std::str::FromStr;

use crate::cursor::{Cursor, ParseError};
use crate::limits::NESTING;
use crate::{Binary, Expr, Modular, Number, Unary};

impl FromStr for Expr {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Cursor::read_whole(text, expression, "an operator or the end")
    }
}

/// Reads the longest expression at the cursor.
pub(crate) fn expression(cursor: &mut Cursor) -> Result<Expr, ParseError> {
    Ok(Parser::new(cursor).sum()?.expr)
}

/// Reads an expression that has no infix operator outside brackets.
pub(crate) fn operand(cursor: &mut Cursor) -> Result<Expr, ParseError> {
    Ok(Parser::new(cursor).operand()?.expr)
}

/// Reads an expression that has no infix operator but `^` outside brackets.
pub(crate) fn power(cursor: &mut Cursor) -> Result<Expr, ParseError> {
    Ok(Parser::new(cursor).signed()?.expr)
}

/// An expression, and the most operations on a path from its root.
///
/// `1+1+…+1` is as tall as it is long, though the parser reads it without recursion.
struct Tree {
    expr: Expr,
    height: usize,
}

type Parsed = Result<Tree, ParseError>;

struct Parser<'c, 'a> {
    cursor: &'c mut Cursor<'a>,
    open_brackets: usize,
    open_operators: usize,
}

impl<'c, 'a> Parser<'c, 'a> {
    fn new(cursor: &'c mut Cursor<'a>) -> Self {
        Self { cursor, open_brackets: 0, open_operators: 0 }
    }

    fn sum(&mut self) -> Parsed {
        self.chain([("+", Binary::Add), ("-", Binary::Subtract)], Self::product)
    }

    fn product(&mut self) -> Parsed {
        self.chain([("*", Binary::Multiply), ("/", Binary::Divide)], Self::signed)
    }

    /// Terms joined by operators that bind to the left.
    fn chain(&mut self, operators: [(&str, Binary); 2], term: fn(&mut Self) -> Parsed) -> Parsed {
        let mut tree = term(self)?;
        while let Some(&(_, operation)) = operators.iter().find(|(sign, _)| self.cursor.eat(sign)) {
            let right = term(self)?;
            tree = self.binary(operation, tree, right)?;
        }
        Ok(tree)
    }

    fn signed(&mut self) -> Parsed {
        if self.cursor.eat("-") {
            let operand = self.after_operator()?;
            return self.unary(Unary::Negate, operand);
        }
        let base = self.operand()?;
        if !self.cursor.eat("^") {
            return Ok(base);
        }
        let exponent = self.after_operator()?;
        self.binary(Binary::Power, base, exponent)
    }

    fn after_operator(&mut self) -> Parsed {
        self.open_operators = self.deeper(self.open_operators)?;
        let tree = self.signed();
        self.open_operators -= 1;
        tree
    }

    fn operand(&mut self) -> Parsed {
        let atom = self.atom()?;
        Modular::refuse_inequality(self.cursor, self.cursor.peek_adjacent() == Some(b'!'))?;
        // After a blank, `#` starts a comment.
        let tree = if self.cursor.eat_adjacent("#") {
            self.unary(Unary::Primorial, atom)?
        } else if self.cursor.eat("!") {
            self.factorial(atom)?
        } else {
            return Ok(atom);
        };
        // People write n!!! for n!3, so it must not pass for (n!!)!.
        if self.cursor.peek() == Some(b'!') || self.cursor.peek_adjacent() == Some(b'#') {
            let cause = "a further `!` or `#` needs brackets, as in (3!)!; for n!!! write n!3";
            return Err(self.cursor.error(cause));
        }
        Ok(tree)
    }

    /// Reads what follows `n!`. Only what touches the `!` is the step of a multifactorial.
    fn factorial(&mut self, n: Tree) -> Parsed {
        if self.cursor.eat_adjacent("!") {
            return self.binary(Binary::Multifactorial, n, Tree { expr: 2.into(), height: 0 });
        }
        if !matches!(self.cursor.peek_adjacent(), Some(b'0'..=b'9' | b'(')) {
            return self.unary(Unary::Factorial, n);
        }
        let step = self.index()?;
        if self.cursor.peek() == Some(b'^') {
            return Err(self.cursor.error("n!k^e needs brackets: write (n!k)^e or n!(k^e)"));
        }
        self.binary(Binary::Multifactorial, n, step)
    }

    fn atom(&mut self) -> Parsed {
        if let Some(expr) = self.cursor.named().transpose()? {
            return Ok(Tree { height: expr.height(), expr });
        }
        let start = self.cursor.skip_blanks();
        let operation = match self.cursor.word() {
            "" if self.cursor.peek() == Some(b'(') => return self.enclosed("(", ")"),
            "" => return self.literal(),
            "F" => Unary::Fermat,
            "M" => Unary::Mersenne,
            "W" => Unary::Wagstaff,
            "R" => Unary::Repunit,
            "fibonacci" => return self.term(Unary::Fibonacci),
            "lucas" => return self.term(Unary::Lucas),
            "Phi" => return self.call(Binary::Cyclotomic),
            "gcd" => return self.call(Binary::Gcd),
            _ => {
                let wanted = "a number, a name from `let`, or one of F, M, W, R, Phi, gcd, fibonacci and lucas";
                return Err(start.expected(wanted));
            }
        };
        let index = self.index()?;
        self.unary(operation, index)
    }

    /// A literal with no blank before it, or an expression in brackets.
    fn index(&mut self) -> Parsed {
        match self.cursor.peek_adjacent() {
            Some(b'0'..=b'9') => self.literal(),
            _ => self.enclosed("(", ")"),
        }
    }

    fn term(&mut self, sequence: Unary) -> Parsed {
        let index = self.enclosed("(", ")")?;
        self.unary(sequence, index)
    }

    fn literal(&mut self) -> Parsed {
        Ok(Tree { expr: Number::read(self.cursor)?.into(), height: 0 })
    }

    fn call(&mut self, operation: Binary) -> Parsed {
        let left = self.enclosed("(", ",")?;
        let right = self.enclosed("", ")")?;
        self.binary(operation, left, right)
    }

    fn enclosed(&mut self, opening: &str, closing: &str) -> Parsed {
        self.open_brackets = self.deeper(self.open_brackets)?;
        self.cursor.require(opening)?;
        let tree = self.sum()?;
        self.cursor.require(closing)?;
        self.open_brackets -= 1;
        Ok(tree)
    }

    fn unary(&self, operation: Unary, operand: Tree) -> Parsed {
        let height = self.deeper(operand.height)?;
        Ok(Tree { expr: Expr::unary(operation, operand.expr), height })
    }

    fn binary(&self, operation: Binary, left: Tree, right: Tree) -> Parsed {
        let height = self.deeper(left.height.max(right.height))?;
        Ok(Tree { expr: Expr::binary(operation, left.expr, right.expr), height })
    }

    fn deeper(&self, depth: usize) -> Result<usize, ParseError> {
        if depth < NESTING {
            return Ok(depth + 1);
        }
        Err(self.cursor.error(format!("nesting is past the limit of {NESTING} levels")))
    }
}
