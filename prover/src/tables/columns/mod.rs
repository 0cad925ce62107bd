//! CSV, TSV, Markdown or aligned columns under a header such as `m,k,n`.

mod records;

use primeseal_format::{Binary, Expr, Statement, Unary};

use super::notation::{self, SPREADSHEET_DIGITS, is_digits};
use super::plain;
use super::row::{Claims, Row, excerpt};
use records::{Record, Separator};

/// How far down a header is looked for, comments aside.
const TITLE_LINES: usize = 40;

/// What the rows under a header claim.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// k·2^n+1 is a prime factor of F(m).
    FermatMultiplier,
    /// `factor` is a prime factor of F(m).
    FermatFactor,
    /// `factor` divides M(`exponent`).
    MersenneFactor,
    /// `number` is the product of the primes in `factors`.
    Factorization,
    /// A plain claim.
    Claim,
}

const HEADERS: [(Kind, &[&str]); 5] = [
    (Kind::FermatMultiplier, &["m", "k", "n"]),
    (Kind::FermatFactor, &["m", "factor"]),
    (Kind::MersenneFactor, &["exponent", "factor"]),
    (Kind::Factorization, &["number", "factors"]),
    (Kind::Claim, &["claim"]),
];

/// The rows, if the text has a known header.
pub fn read(text: &str) -> Option<Vec<Row>> {
    let (start, line, separator) = find_header(text)?;
    let mut rows = Vec::new();
    for (number, title) in super::lines(text).take_while(|&(number, _)| number < start) {
        let is_data = title.starts_with(|first: char| first.is_ascii_digit())
            && !title.contains(char::is_alphabetic)
            && separator.cells(title).iter().filter(|cell| is_digits(cell)).count() > 1;
        if !title.starts_with('#') && !plain::read_stray(number, title, &mut rows) && is_data {
            rows.push(Row::unreadable(number, title, "this row stands above the header"));
        }
    }
    let offset = line.as_ptr().addr() - text.as_ptr().addr();
    let offset = text[..offset].rfind('\n').map_or(0, |end| end + 1);
    let mut header: Option<Header> = None;
    for record in separator.records(start, &text[offset..]) {
        // Files that were joined repeat the header, and may order it differently.
        let is_comment = super::is_comment(record.text);
        match Header::new(&record.cells, separator) {
            Some(new) if header.is_none() || !is_comment => header = Some(new),
            _ if is_comment || record.is_blank() => {}
            _ => rows.push(Row::new(record.line, record.text, header.as_ref()?.claims(&record))),
        }
    }
    // A comment that only looks like a header has no readable row under it.
    let is_table = !line.starts_with('#')
        || rows.iter().any(|row| row.line > start && !row.statements().is_empty());
    is_table.then_some(rows)
}

/// The likeliest header among the first lines, with its line number and its separator.
fn find_header(text: &str) -> Option<(u64, &str, Separator)> {
    let mut titles = 0;
    let lines = super::lines(text).take_while(|(_, line)| {
        titles += usize::from(!line.starts_with('#'));
        titles <= TITLE_LINES
    });
    let readings =
        lines.flat_map(|(at, line)| Separator::ALL.map(|separator| (at, line, separator)));
    let doubts = |(at, line, separator): (u64, &'_ str, Separator)| {
        let header = Header::new(&separator.cells(line), separator)?;
        let is_prose = separator == Separator::Blank && header.width > header.names.len();
        Some((header.columns.is_err(), line.starts_with('#'), is_prose, at))
    };
    let ranked = readings.filter_map(|reading| Some((doubts(reading)?, reading)));
    ranked.min_by_key(|&(doubts, _)| doubts).map(|(_, reading)| reading)
}

struct Header {
    kind: Kind,
    separator: Separator,
    names: &'static [&'static str],
    /// Where each name stands, or why that is not clear.
    columns: Result<Vec<usize>, String>,
    width: usize,
}

impl Header {
    fn new(cells: &[String], separator: Separator) -> Option<Self> {
        let marked = separator.is_blank() && cells.first().is_some_and(|first| first == "#");
        let cells = &cells[usize::from(marked)..];
        let titles: Vec<&str> =
            cells.iter().map(|cell| cell.trim_start_matches(['#', ' '])).collect();
        let has = |name: &&str| titles.iter().any(|title| title.eq_ignore_ascii_case(name));
        // Between blanks, ordinary words would make a header of any sentence that has them.
        let is_sentence = |kind| separator == Separator::Blank && kind != Kind::FermatMultiplier;
        let complete = HEADERS.into_iter().find(|&(kind, names)| {
            names.iter().all(has) && !(is_sentence(kind) && titles.len() > names.len())
        });
        let lacks_one = |(_, names): &(Kind, &[&str])| {
            !separator.is_blank() && names.iter().copied().filter(has).count() == 2
        };
        let (kind, names) = complete.or(Some(HEADERS[0]).filter(lacks_one))?;
        let column = |name: &&str| {
            let matching = |exactly: bool| -> Vec<usize> {
                let fits =
                    |title: &str| title == *name || !exactly && title.eq_ignore_ascii_case(name);
                (0..titles.len()).filter(|&at| fits(titles[at])).collect()
            };
            match (&matching(true)[..], &matching(false)[..]) {
                (&[at], _) | (_, &[at]) => Ok(at),
                (_, []) => Err(format!("the header has no column {name}")),
                _ => Err(format!("the header has more than one column {name}: rename the others")),
            }
        };
        let columns = names.iter().map(column).collect();
        Some(Self { kind, separator, names, columns, width: cells.len() })
    }

    fn claims(&self, record: &Record) -> Result<Claims, String> {
        let cells = self.cells(record)?;
        let number = |at: usize| {
            number(cells[at]).map_err(|reason| format!("column {}: {reason}", self.names[at]))
        };
        // These are odd, so zeros from the 16th digit on are a spreadsheet's.
        let odd = |at: usize| {
            let (cell, kept) = (cells[at], cells[at].trim_end_matches('0').len());
            if is_digits(cell) && kept <= SPREADSHEET_DIGITS && cell.len() > SPREADSHEET_DIGITS {
                return Err(format!("column {}: {}", self.names[at], notation::lost_digits(cell)));
            }
            number(at)
        };
        match self.kind {
            Kind::FermatMultiplier => {
                let (m, k) = (number(0)?, odd(1)?);
                let power = Expr::binary(Binary::Power, 2, number(2)?);
                let multiple = Expr::binary(Binary::Multiply, k, power);
                Ok(fermat_factor(m, Expr::binary(Binary::Add, multiple, 1)))
            }
            Kind::FermatFactor => Ok(fermat_factor(number(0)?, odd(1)?)),
            Kind::MersenneFactor => {
                Ok(Claims::divides(odd(1)?, Expr::unary(Unary::Mersenne, number(0)?)))
            }
            Kind::Factorization => plain::claims(&format!("{} = {}", cells[0], cells[1])),
            Kind::Claim => plain::claims(cells[0]),
        }
    }

    /// The cells under the header's names, in the order of the names.
    fn cells<'a>(&self, record: &'a Record) -> Result<Vec<&'a str>, String> {
        let columns = self.columns.as_ref()?;
        if let Some(flaw) = &record.flaw {
            return Err(flaw.clone());
        }
        let mut cells: Vec<&str> = record.cells.iter().map(String::as_str).collect();
        if self.separator.is_blank() && cells.len() < self.width {
            cells = record.text.split_whitespace().collect();
        }
        let filled = cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        let last = columns.iter().copied().max().unwrap_or_default();
        // A remark after the last number may have any number of words, or none.
        let is_remark = |cell: &&str| cell.starts_with(|first: char| !first.is_ascii_digit());
        let shifted = match self.separator.is_blank() {
            true if filled < self.width => columns.len() <= last,
            _ => {
                filled > self.width
                    && !(last + 1 < self.width && cells.get(last + 1).is_some_and(is_remark))
            }
        };
        if shifted {
            let width = self.width;
            return Err(format!(
                "the row has {filled} cells and the header {width}, so the columns are not clear"
            ));
        }
        let cell = |(&at, name): (&usize, &&str)| {
            let cell = cells.get(at).copied().filter(|cell| !cell.is_empty());
            cell.ok_or_else(|| format!("column {name} is empty"))
        };
        columns.iter().zip(self.names).map(cell).collect()
    }
}

/// A cell's number, without the marks that keep a spreadsheet from rounding it, or a final `.0`.
fn number(cell: &str) -> Result<Expr, String> {
    let cell = cell.trim_start_matches(['\'', '=', '+']).trim_matches('"');
    let Some((whole, fraction)) = cell.rsplit_once(['.', ',']) else {
        return notation::expression(cell);
    };
    let is_long = whole.bytes().filter(u8::is_ascii_digit).count() > SPREADSHEET_DIGITS;
    // No cell of these columns is a product. `15.000` alone may be 15 or 15000.
    let is_grouped = cell.split('.').skip(1).all(|group| group.len() == 3)
        && (fraction != "000" || whole.contains('.'));
    match fraction {
        "0" | "00" if is_long => Err(notation::lost_digits(cell)),
        "0" | "00" => notation::expression(whole),
        _ if !cell.split('.').all(is_digits) => notation::expression(cell),
        _ if is_grouped => notation::decimal(&cell.replace('.', "")),
        _ => Err(format!("`{}` is not clearly a whole number: drop the point", excerpt(cell))),
    }
}

fn fermat_factor(m: Expr, factor: Expr) -> Claims {
    let fermat_index = if let Expr::Number(m) = &m { m.to_u64() } else { None };
    let mut claims = Claims::divides(factor.clone(), Expr::unary(Unary::Fermat, m));
    claims.statements.push(Statement::Prime(factor));
    Claims { fermat_index, ..claims }
}
