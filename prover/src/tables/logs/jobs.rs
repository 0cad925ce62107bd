//! The logs of YAFU, Msieve and GMP-ECM: a job's number, then its factors, among much chatter.

use primeseal_format::{Binary, Cofactor, Expr, Factorization, PrimePower, Statement, Status};

use super::listing::{self, value};
use crate::tables::notation::{decimal, expression, index, is_digits, split_digits};
use crate::tables::plain;
use crate::tables::row::{Claims, Detail, Row, product};

/// The rows, if the text is such a log.
pub fn read(text: &str) -> Option<Vec<Row>> {
    // A quick look first, to spare a long file of another kind the reading of each line.
    ["Starting factorization", "Input number", "factoring "]
        .iter()
        .find(|start| text.contains(**start))?;
    let lines = || crate::tables::lines(text).filter(|(_, line)| !line.starts_with('#'));
    lines().find(|(_, line)| matches!(event(line), Some(Event::Start { .. })))?;
    let mut log = Log::default();
    for (number, line) in lines() {
        match event(line) {
            Some(event) => log.take(number, line, event),
            None => drop(plain::read_stray(number, line, &mut log.rows)),
        }
    }
    log.close(false);
    log.rows.sort_by_key(|row| row.line);
    Some(log.rows)
}

/// A line that matters.
enum Event<'a> {
    Start {
        number: &'a str,
        digits: Option<&'a str>,
    },
    /// YAFU's `prp5 = 58603` or Msieve's `p5 factor: 58603`.
    Listed(Labelled<'a>),
    End,
    /// GMP-ECM's `Factor found in step 2: 1779973928671`.
    Found(&'a str),
    /// GMP-ECM's `Found prime factor of 13 digits: 1779973928671`.
    Described(Labelled<'a>),
    /// GMP-ECM's `Composite cofactor (2^349-1)/1779973928671 has 93 digits`.
    Cofactor(Labelled<'a>),
}

struct Labelled<'a> {
    prime: bool,
    digits: &'a str,
    number: &'a str,
}

fn event(line: &str) -> Option<Event<'_>> {
    let message = message(line);
    let after = |start: &str| message.strip_prefix(start);
    let sized = |rest| match str::rsplit_once(rest, " (") {
        Some((number, size)) => Event::Start { number, digits: size.strip_suffix(" digits)") },
        None => Event::Start { number: rest, digits: None },
    };
    if let Some(rest) = after("Starting factorization of ").or(after("Input number is ")) {
        Some(sized(rest))
    } else if let Some(rest) = after("factoring ").filter(|rest| rest.ends_with(" digits)")) {
        Some(sized(rest))
    } else if after("Input number has ").is_some() {
        Some(Event::Start { number: "", digits: None })
    } else if after("elapsed time").or(after("Total factoring time")).is_some() {
        Some(Event::End)
    } else if let Some((_, rest)) = message.split_once("Factor found ") {
        Some(Event::Found(rest.split_once(':')?.1.trim()))
    } else if let Some(number) = after("div: found prime factor = ") {
        Some(Event::Listed(Labelled { prime: true, digits: "", number }))
    } else if let Some((kind, rest)) =
        after("Found ").and_then(|rest| rest.split_once(" factor of "))
    {
        let (digits, number) = rest.split_once(" digits:")?;
        let (digits, number) = (digits.trim(), number.trim());
        Some(Event::Described(Labelled { prime: kind.ends_with("prime"), digits, number }))
    } else if let Some((kind @ ("Composite" | "Prime" | "Probable prime"), rest)) =
        message.split_once(" cofactor ")
    {
        let (number, digits) = rest.trim_end_matches(" digits").rsplit_once(" has ")?;
        Some(Event::Cofactor(Labelled { prime: kind != "Composite", digits, number }))
    } else {
        listed(message).map(Event::Listed)
    }
}

/// The line after its time stamp: `07/19/25 22:34:06, ` or `Wed Dec 28 22:59:29 2016  `.
fn message(line: &str) -> &str {
    let is_time = |word: &&str| {
        word.trim_end_matches(',').split(':').filter(|part| is_digits(part)).count() == 3
    };
    let Some(time) = line.split_whitespace().take(4).find(is_time) else { return line };
    let rest = line[time.as_ptr().addr() - line.as_ptr().addr() + time.len()..].trim_start();
    if line.starts_with("elapsed") {
        line
    } else if line.starts_with(char::is_alphabetic) {
        split_digits(rest).1.trim_start()
    } else if time.ends_with(',') {
        rest
    } else {
        // Older versions of YAFU add `v1.34.5 @ HOST, `.
        rest.split_once(", ").map_or(rest, |(_, message)| message)
    }
}

fn listed(message: &str) -> Option<Labelled<'_>> {
    let marks = ["prp", "PRP", "p", "P", "c", "C"];
    let (mark, rest) = marks.iter().find_map(|mark| Some((mark, message.strip_prefix(mark)?)))?;
    let (digits, rest) = split_digits(rest);
    let verbs = [" = ", " factor: ", " cofactor = "];
    let rest =
        verbs.iter().find_map(|verb| rest.strip_prefix(verb)).filter(|_| !digits.is_empty())?;
    let number = rest.split_once(" (").map_or(rest, |(number, _)| number).trim();
    Some(Labelled { prime: !mark.eq_ignore_ascii_case("c"), digits, number })
}

fn digit_count(number: &Expr, digits: &str) -> Option<Detail> {
    Some(Detail::Digits { number: number.clone(), digits: index(digits)? })
}

struct Job<'a> {
    line: u64,
    text: &'a str,
    /// For GMP-ECM, what is left of it after the factors so far.
    number: Result<Expr, String>,
    digits: Option<&'a str>,
    listed: Vec<Labelled<'a>>,
    has_finds: bool,
}

/// One success of GMP-ECM, which takes up to three lines.
struct Find<'a> {
    line: u64,
    text: &'a str,
    factor: &'a str,
    description: Option<Labelled<'a>>,
}

#[derive(Default)]
struct Log<'a> {
    job: Option<Job<'a>>,
    find: Option<Find<'a>>,
    rows: Vec<Row>,
}

impl<'a> Log<'a> {
    fn take(&mut self, line: u64, text: &'a str, event: Event<'a>) {
        match (event, &mut self.job, &mut self.find) {
            (Event::Start { number, digits }, ..) => {
                self.close(false);
                let number = match number {
                    "" => Err("the log does not show the job's number".into()),
                    _ => expression(number),
                };
                self.job =
                    Some(Job { line, text, number, digits, listed: Vec::new(), has_finds: false });
            }
            (Event::End, ..) => self.close(true),
            (Event::Listed(factor), Some(job), _) => job.listed.push(factor),
            (Event::Described(description), _, Some(find)) if find.description.is_none() => {
                find.description = Some(description);
            }
            (Event::Found(factor), Some(_), _) => {
                self.open_find(Find { line, text, factor, description: None })
            }
            (Event::Described(description), Some(_), _) => {
                let factor = description.number;
                self.open_find(Find { line, text, factor, description: Some(description) });
            }
            (Event::Cofactor(cofactor), _, Some(_)) => self.close_find(Some(cofactor)),
            _ => self.rows.push(Row::unreadable(line, text, "this result belongs to no job")),
        }
    }

    fn open_find(&mut self, find: Find<'a>) {
        self.close_find(None);
        self.find = Some(find);
    }

    fn close_find(&mut self, cofactor: Option<Labelled>) {
        if let (Some(find), Some(job)) = (self.find.take(), &mut self.job) {
            self.rows.push(Row::new(find.line, find.text, job.found(&find, cofactor)));
        }
    }

    fn close(&mut self, finished: bool) {
        self.close_find(None);
        match self.job.take() {
            Some(job) if !job.listed.is_empty() => {
                self.rows.push(Row::new(job.line, message(job.text), job.claims(finished)));
            }
            Some(job) if !job.has_finds => {
                self.rows.push(Row::skipped(job.line, message(job.text), "the job has no result"));
            }
            _ => {}
        }
    }
}

impl Job<'_> {
    fn claims(&self, finished: bool) -> Result<Claims, String> {
        let number = self.number.clone()?;
        let mut details =
            Vec::from_iter(self.digits.and_then(|digits| digit_count(&number, digits)));
        let factors = self.listed.iter().map(|factor| decimal(factor.number));
        let factors = factors.collect::<Result<Vec<_>, _>>()?;
        let values = factors.iter().map(value).collect::<Result<Vec<_>, _>>()?;
        let (mut primes, mut composites, mut split_later) = (Vec::new(), Vec::new(), Vec::new());
        for (at, (factor, label)) in factors.into_iter().zip(&self.listed).enumerate() {
            details.extend(digit_count(&factor, label.digits));
            let is_split = || values[at + 1..].iter().any(|later| values[at].is_divisible(later));
            match label.prime {
                true => primes.push(factor),
                false if is_split() => split_later.push(factor),
                false => composites.push(factor),
            }
        }
        // A log that was cut short claims only the factors that it got to.
        let listed = product(&[&primes[..], &composites].concat());
        let mut claims = if finished || value(&listed)? == value(&number)? {
            listing::complete(number.clone(), primes, composites)?
        } else {
            listing::partial(number.clone(), primes, composites)
        };
        for factor in split_later {
            claims
                .statements
                .extend(listing::partial(number.clone(), vec![], vec![factor]).statements);
        }
        Ok(claims.with(details))
    }

    fn found(&mut self, find: &Find, cofactor: Option<Labelled>) -> Result<Claims, String> {
        let is_first = !std::mem::replace(&mut self.has_finds, true);
        let (number, factor) = (self.number.clone()?, decimal(find.factor)?);
        let mut details = Vec::new();
        details.extend(
            self.digits.filter(|_| is_first).and_then(|digits| digit_count(&number, digits)),
        );
        let mut claims = Claims::divides(factor.clone(), number.clone());
        if let Some(described) = &find.description {
            let written = decimal(described.number)?;
            details.extend(digit_count(&factor, described.digits));
            details.push(Detail::Product { number: factor.clone(), factors: vec![written] });
            claims.statements.push(described.statement(factor.clone()));
        }
        let Some(cofactor) = cofactor else { return Ok(claims.with(details)) };

        // The program goes on with the cofactor.
        let quotient = Expr::binary(Binary::Divide, number.clone(), factor.clone());
        self.number = Ok(quotient.clone());
        let factors = vec![factor.clone(), expression(cofactor.number)?];
        details.push(Detail::Product { number: number.clone(), factors });
        let digits = index(cofactor.digits).ok_or("the cofactor's digit count is no number")?;
        if find.description.as_ref().is_some_and(|described| described.prime) {
            let status = if cofactor.prime { Status::Prime } else { Status::Composite };
            claims.statements = vec![Statement::Factorization(Factorization {
                number,
                negative: false,
                primes: vec![PrimePower { prime: factor, exponent: 1 }],
                cofactor: Some(Cofactor { status, digits }),
            })];
        } else {
            details.push(Detail::Digits { number: quotient.clone(), digits });
            claims.statements.push(cofactor.statement(quotient));
        }
        Ok(claims.with(details))
    }
}

impl Labelled<'_> {
    fn statement(&self, number: Expr) -> Statement {
        if self.prime { Statement::Prime(number) } else { Statement::Composite(number) }
    }
}
