//! What GMP-ECM prints: a number, and for each find the factor and what is known of it and its cofactor.

use primeseal_format::{Binary, Cofactor, Expr, PrimePower, Statement, Status};

use crate::arith::literal;
use crate::read::grammar::{Grammar, Layout, Line, Page, Role, Taken};
use crate::read::guard;
use crate::read::logs::{Captures, NO_JOB, NO_RESULT, digit_count, pattern};
use crate::read::notation::functions::{self, lucas_term};
use crate::read::notation::{Mark, Notation, Product, Tower, decimal, index};
use crate::read::row::{Claims, Content, Detail, product};

pub const LAYOUT: Layout = Layout {
    notation: Some(&NOTATION),
    ..Layout::new("gmp-ecm", "the output of GMP-ECM", |_, _| Box::new(Log::default())).log()
};

const NOTATION: Notation = Notation {
    tower: Tower::Left,
    dot_multiplies: true,
    has_quirks: true,
    functions: |call| match (call.name.to_ascii_lowercase().as_str(), call.arguments) {
        ("phi", [n, b]) => Some(functions::cyclotomic(n, b)),
        (name @ ("u" | "primu"), all) => Some(lucas_term(all.try_into().ok()?, false, name != "u")),
        _ => None,
    },
    ..Notation::OWN
};

const CHATTER: [&str; 13] = [
    "GMP-ECM {*}",
    "Using B1={*}",
    "Using special division for factor of {x}",
    "x={d}",
    "A={d}",
    "Product of R[i] = {d}",
    "After switch to Weierstrass form, P=({d}, {d})",
    "on curve Y^2 = X^3 + {d} * X + b",
    "Step {d} took {*}",
    "Run {d} out of {*}",
    "Tuned for {*}",
    "Computing {d} bits/call, {*}",
    "****** Warning: input is probably prime ******",
];

/// Beyond this, a quotient of quotients is named by its value.
const MOST_QUOTIENTS: usize = 100;

#[derive(Default)]
struct Log {
    input: Option<Input>,
    find: Option<Find>,
    /// How many lines of a table of expected curves or times are still to come.
    table_lines: u8,
}

/// The number of a line `Input number is`, which the finds after it divide.
struct Input {
    line: u64,
    text: String,
    /// What is left after the factors so far. None if the log shows only its ends.
    number: Option<Result<Expr, String>>,
    /// The number as it is written, and its digit count. The first find checks both, and takes them.
    written: Option<(String, String)>,
}

/// One success, which takes up to three lines.
struct Find {
    line: u64,
    text: String,
    factor: String,
    description: Option<Labelled>,
}

struct Labelled {
    mark: Mark,
    digits: String,
    number: String,
}

impl Labelled {
    fn new(kind: &str, digits: &str, number: &str) -> Option<Self> {
        let mark = match kind.to_ascii_lowercase().as_str() {
            "prime" => Mark::PRIME,
            "probable prime" => Mark::ProbablePrime,
            "composite" => Mark::COMPOSITE,
            _ => return None,
        };
        Some(Self { mark, digits: digits.into(), number: number.into() })
    }

    fn statement(&self, number: Expr) -> Statement {
        match self.mark {
            Mark::PRIME => Statement::Prime(number),
            Mark::ProbablePrime => Statement::ProbablePrime(number),
            _ => Statement::Composite(number),
        }
    }
}

/// A size, a count of curves or a time, as in `35`, `1.1e+07`, `2.5h` and `Inf`.
fn is_table_cell(word: &str) -> bool {
    word.trim_end_matches(['m', 's', 'h', 'd', 'y']).parse::<f64>().is_ok()
}

impl Grammar for Log {
    fn read(&mut self, line: &Line, page: &mut Page) -> Taken {
        let text = pattern::squeezed(line.text);
        let whole = |pattern| pattern::whole(pattern, text.trim_start_matches(['*', ' ']));
        let find = |factor: &str, description| Find {
            line: line.number,
            text: text.to_string(),
            factor: factor.into(),
            description,
        };
        let is_table = self.table_lines > 0
            && text.split(' ').count() >= 8
            && text.split(' ').all(is_table_cell);
        let starts_table = text.ends_with("n digits:") || text.ends_with("one exists):");
        self.table_lines = if starts_table { 2 } else { self.table_lines.saturating_sub(1) };
        let named =
            whole("Input number is {} ({d} digits)").or_else(|| whole("Input number is {}"));
        // A long number may be given only by its size, and then nothing of it is written.
        let unnamed = || whole("Input number has {d} digits").map(|_| Captures::default());
        if let Some([number, digits, ..]) =
            named.filter(|it| guard::is_one_number(it[0])).or_else(unnamed)
        {
            self.end(page);
            let written = Some((number.to_owned(), digits.to_owned()));
            let is_whole = !number.is_empty() && !number.contains("...");
            let number = is_whole.then(|| NOTATION.number(number));
            self.input = Some(Input { line: line.number, text: text.to_string(), number, written });
        } else if let Some([factor, ..]) = whole("Factor found {*}: {}") {
            return Some(self.start_find(find(factor, None), page));
        } else if let Some([kind, digits, factor, _]) = whole("Found {} factor of {d} digits: {}") {
            let description = Labelled::new(kind, digits, factor)?;
            match self.find.as_mut().filter(|open| open.description.is_none()) {
                Some(open) => open.description = Some(description),
                None => return Some(self.start_find(find(factor, Some(description)), page)),
            }
            return Some(Ok(Role::Continuation));
        } else if let Some([kind, number, digits, _]) = whole("{} cofactor {} has {d} digits") {
            let cofactor = Labelled::new(kind, digits, number)?;
            return Some(self.finish_find(Some(cofactor), page).ok_or(NO_JOB.into()));
        } else if whole("Found input number {*}").is_some() {
            let (find, input) = self.find.take().zip(self.input.as_mut())?;
            let reason = "the factor that was found is the number itself";
            let cause = "the log calls this the number itself, which it is not";
            let content = match input.is_whole(&find.factor) {
                true => Content::skipped(&find.text, reason),
                false => Content::unreadable(&find.text, cause),
            };
            page.add(find.line, content);
            return Some(Ok(Role::Continuation));
        } else {
            return (is_table || pattern::is_any(&CHATTER, &text)).then_some(Ok(Role::Routine));
        }
        Some(Ok(Role::Heading))
    }

    fn end(&mut self, page: &mut Page) {
        self.finish_find(None, page);
        if let Some(input) = self.input.take().filter(|input| input.written.is_some()) {
            page.add(input.line, Content::skipped(&input.text, NO_RESULT));
        }
    }
}

impl Log {
    fn start_find(&mut self, find: Find, page: &mut Page) -> Result<Role, String> {
        self.finish_find(None, page);
        self.find = Some(self.input.as_ref().map(|_| find).ok_or(NO_JOB)?);
        Ok(Role::Row)
    }

    fn finish_find(&mut self, cofactor: Option<Labelled>, page: &mut Page) -> Option<Role> {
        let (find, input) = self.find.take().zip(self.input.as_mut())?;
        page.add(find.line, Content::new(&find.text, input.found(&find, cofactor)));
        Some(Role::Continuation)
    }
}

impl Input {
    fn is_whole(&mut self, factor: &str) -> bool {
        self.written = None;
        let value = |number: &Result<Expr, String>| functions::value(number.as_ref().ok()?).ok();
        self.number.as_ref().is_none_or(|number| value(number) == value(&decimal(factor)))
    }

    fn found(&mut self, find: &Find, cofactor: Option<Labelled>) -> Result<Claims, String> {
        let (written, factor) = (self.written.take(), decimal(&find.factor)?);
        let rest = cofactor.as_ref().map(|it| NOTATION.number(&it.number)).transpose()?;
        let number = match (&self.number, &rest) {
            (Some(number), _) => number.clone()?,
            (None, Some(rest)) => product(&[factor.clone(), rest.clone()]),
            (None, None) => return Err("the log shows only a part of the job's number".into()),
        };
        let mut claims = Claims::has_factor(number.clone(), factor.clone());
        if let Some((text, digits)) = written {
            claims.details.extend(digit_count(&number, &digits));
            claims.details.extend(text.split_once("...").map(|ends| Detail::ends(&number, ends)));
        }
        if let Some(described) = &find.description {
            claims.details.extend(digit_count(&factor, &described.digits));
            claims.details.push(Detail::equal(factor.clone(), decimal(&described.number)?));
            claims = claims.and(described.statement(factor.clone()));
        }
        let Some((cofactor, rest)) = cofactor.zip(rest) else { return Ok(claims) };

        // The program goes on with the cofactor.
        let quotient = Expr::binary(Binary::Divide, number.clone(), factor.clone());
        self.number = Some(match quotient.height() < MOST_QUOTIENTS {
            true => Ok(quotient.clone()),
            false => functions::value(&quotient).map(|value| literal(&value)),
        });
        let factors = vec![factor.clone(), rest];
        claims.details.push(Detail::Product { number: number.clone(), factors });
        let digits = index(&cofactor.digits).filter(|&it| it > 0);
        let digits = digits.ok_or("the cofactor's digit count is no number")?;
        if !find
            .description
            .as_ref()
            .is_some_and(|described| described.mark.status() == Status::Prime)
        {
            let size = Detail::digits(&quotient, digits);
            return Ok(claims.and(cofactor.statement(quotient)).with([size]));
        }
        let is_cofactor_probable = cofactor.mark == Mark::ProbablePrime;
        let primes = vec![PrimePower { prime: factor, exponent: 1 }];
        let cofactor = Some(Cofactor { status: cofactor.mark.status(), digits });
        let row = Product { primes, cofactor, is_cofactor_probable, ..Product::default() };
        Ok(row.of(number).with(claims.details))
    }
}
