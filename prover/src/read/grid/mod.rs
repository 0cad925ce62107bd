//! Rows of cells under a header, however the file sets the cells apart.

mod further_columns;
mod header;
mod rest_of_row;

use primeseal_format::{Expr, Statement};

use crate::arith::evaluate;
use crate::read::grammar::{Page, Role, Taken};
use crate::read::guard;
use crate::read::notation::functions::value;
use crate::read::notation::{SPREADSHEET_DIGITS, is_digits, lost_digits};
use crate::read::row::{Claims, Content, excerpt, shell_word};
use crate::read::template::{Cell, REST, Template};
pub use header::Header;
use header::TIMES;

#[derive(Default)]
pub struct Grid {
    pub header: Option<Header>,
    /// Whether a blank cell repeats the one above, as it does in a table that is laid out to be read.
    pub repeats: bool,
    /// Whether the cells may have been through a spreadsheet.
    pub may_be_rounded: bool,
    above: Vec<String>,
    line_above: u64,
    /// The number of which the row above has a factor.
    number_above: Option<Expr>,
    /// The cells of the latest line that looked like a header, and has no meaning.
    unknown_titles: Vec<String>,
}

/// The cells of a row.
pub struct Record<'a> {
    pub line: u64,
    pub text: &'a str,
    pub cells: Vec<String>,
}

impl Grid {
    pub fn printed() -> Self {
        Self { repeats: true, ..Self::default() }
    }

    pub fn set_header(&mut self, header: Header, page: &mut Page) {
        header.titles.iter().for_each(|title| page.title.note_words(title));
        (self.header, self.above) = (Some(header), Vec::new());
    }

    /// Remembers a line of words above the rows.
    pub fn note_titles(&mut self, cells: &[String]) {
        cells.clone_into(&mut self.unknown_titles);
    }

    /// Why a row under no known header has no meaning.
    pub fn lack_of_header(&self, cells: usize, page: &Page) -> String {
        let titles = Some(&self.unknown_titles).filter(|titles| titles.len() == cells && cells > 1);
        let named = titles.map(|titles| excerpt(&titles.join(", ")));
        let wanted = Vec::from_iter(page.fields().map(|it| format!("{{{it}}}"))).join(", ");
        match (named, titles.and_then(|it| it.last())) {
            (Some(named), _) if page.has_templates() => format!("the header has the columns {named}, and not all of {wanted}"),
            (Some(named), Some(last)) => format!(
                "the columns {named} have no usual meaning: say what a row means with --each, as in \
                 --each {}",
                shell_word(&format!("{{{}}} is prime", excerpt(last)))
            ),
            _ if page.has_templates() => format!("no header above this row has the columns {wanted}"),
            _ => "this row stands above the header, or there is none: say what a row means with --each, as \
                  in --each \"{2} divides M({1})\""
                .into(),
        }
    }

    /// Reads a row, after forgetting the header if the file marks this row as a new one.
    pub fn read_marked(&mut self, record: &Record, is_head: bool, page: &mut Page) -> Taken {
        self.header.take_if(|_| is_head);
        self.read(record, page)
    }

    /// Reads a row of a table whose cells are beyond doubt: a header, data, or words.
    pub fn read(&mut self, record: &Record, page: &mut Page) -> Taken {
        if let Some(header) = Header::new(&record.cells, page) {
            self.set_header(header, page);
            return Some(Ok(Role::Heading));
        }
        let text = record.cells.join(" ");
        let is_data = self.header.as_ref().is_some_and(|it| it.finds_number(&record.cells, page));
        if !is_data
            && !record.cells.iter().any(|it| guard::is_figure(it))
            && !guard::may_claim(&text)
        {
            page.note(&text);
            self.note_titles(&record.cells);
            return Some(Ok(Role::Heading));
        }
        let width =
            self.header.as_ref().filter(|it| it.rest.is_none()).map_or(0, |it| it.titles.len());
        if width > 0 && record.cells.iter().skip(width).any(|cell| !cell.is_empty()) {
            return Some(Err(format!("the row has more cells than the {width} of the header")));
        }
        if self.header.is_none() {
            self.header = Header::implied(&record.cells, page);
        }
        self.data(record, page).or_else(|| {
            let is_lone = record.cells.iter().filter(|cell| !cell.is_empty()).count() == 1;
            match plain_claim(&text, page) {
                Ok(claims) => Some(Ok(page.add(record.line, Content::Claims(claims)))),
                Err(cause) if is_lone || self.header.is_some() => Some(Err(cause)),
                Err(_) => {
                    let reason = self.lack_of_header(record.cells.len(), page);
                    Some(Ok(page.refuse(record.line, &text, &reason)))
                }
            }
        })
    }

    /// Reads a document's text outside its tables: a claim, a line for `--each`, or words.
    pub fn read_loose(line: u64, text: &str, page: &mut Page) -> Result<Role, String> {
        if !guard::may_claim(text) && guard::is_prose(text) {
            page.note(text);
            return Ok(Role::Routine);
        }
        let record = Record { line, text, cells: vec![text.to_owned()] };
        let header = Header::implied(&record.cells, page)
            .filter(|_| !guard::has_marks(text) || takes_claims(page));
        let taken = Self { header, ..Self::default() }.data(&record, page);
        taken.unwrap_or_else(|| match plain_claim(text, page) {
            Ok(claims) => Ok(page.add(line, Content::Claims(claims))),
            Err(cause) if guard::has_marks(text) => Err(cause),
            Err(_) => Ok(page.refuse(line, text, &guard::why_no_prose(text))),
        })
    }

    /// Reads a row under the header. One with no number in the header's columns is not taken.
    pub fn data(&mut self, record: &Record, page: &mut Page) -> Taken {
        let header = self.header.as_ref()?;
        let cell = |at: usize| record.cells.get(at).map_or("", String::as_str);
        let has_number = header.columns.is_empty() || header.finds_number(&record.cells, page);
        // A word may stand for the one number that is read, as in `4,none`.
        let is_row = has_number
            || record.cells.len() >= header.end() && record.cells.iter().any(|it| is_digits(it));
        if let Some(reason) = header.flaw.as_ref().filter(|_| has_number) {
            return Some(Ok(page.refuse(record.line, record.text, reason)));
        } else if !is_row || header.flaw.is_some() {
            return None;
        }
        let text_of = |field: &str| match header.place(field) {
            Some(at) if cell(at).is_empty() && self.repeats && header.may_repeat(at) => {
                self.above.get(at).cloned()
            }
            Some(at) => Some(cell(at).to_owned()),
            None => Some(record.text.to_owned()),
        };
        let fields = header.templates.iter().flat_map(Template::fields);
        let passed_over = page.pass_over((record.line, record.text), fields, text_of);
        if passed_over.is_none() && !has_number && self.line_above == 0 {
            return None;
        }
        let mut line = record.line;
        self.above.resize(header.titles.len().max(record.cells.len()), String::new());
        if let Some(at) = header.continued(&record.cells, &self.above).filter(|_| self.repeats)
            && let Some(begun) = page.rows.pop_if(|row| row.line == self.line_above)
        {
            let joined =
                [self.above[at].trim_end_matches(TIMES), cell(at).trim_start_matches(TIMES)];
            (self.above[at], line) = (joined.join("*"), begun.line);
        } else {
            for (at, above) in self.above.iter_mut().enumerate() {
                if !(cell(at).is_empty() && self.repeats && header.may_repeat(at)) {
                    *above = cell(at).replace('\n', " ");
                }
            }
        }
        self.line_above = line;
        if passed_over.is_some() {
            return passed_over;
        }
        let mut claims = match self.claims(header, record, page) {
            Ok(claims) => claims,
            Err(cause) => return Some(Err(cause)),
        };
        let is_written_out = matches!(claims.statements.first(), Some(Statement::Factorization(row)) if matches!(row.number, Expr::Number(_)));
        if header.is_guess && is_written_out && is_about_indexes(page) {
            return Some(Ok(page.refuse(record.line, record.text, INDEXED)));
        }
        if let Some(Statement::Divides { divisor, dividend, .. }) =
            claims.statements.first().filter(|_| header.is_default)
        {
            page.conventions.has_repeats |=
                self.number_above.replace(dividend.clone()).as_ref() == Some(dividend);
            if header.place("exponent").is_some() && is_improper(divisor, dividend) {
                return Some(Ok(page.refuse(record.line, record.text, IMPROPER)));
            }
        }
        for cause in further_columns::read(header, &record.cells, &mut claims, page) {
            page.refuse(record.line, record.text, &cause);
        }
        Some(Ok(page.add(line, Content::Claims(claims))))
    }

    fn claims(&self, header: &Header, record: &Record, page: &Page) -> Result<Claims, String> {
        let field = |name: &str| {
            let Some(at) = header.place(name) else {
                return whole_line(record.text).map(|text| Cell::Text(text.into()));
            };
            if name.ends_with(REST) {
                let items = rest_of_row::read(header, &record.cells, at, page)?;
                // A blank is no empty product, as `[]` is in JSON.
                let cell = if items.is_empty() { Cell::Text("".into()) } else { Cell::List(items) };
                return Ok(cell);
            }
            let cell = self.above.get(at).filter(|cell| !cell.is_empty());
            let cell = cell.ok_or_else(|| format!("column {name} is empty"))?;
            // These are odd, so zeros from the 16th digit on are a spreadsheet's.
            let is_rounded = is_digits(cell)
                && (cell.trim_end_matches('0').len()..cell.len()).contains(&SPREADSHEET_DIGITS);
            match is_rounded && self.may_be_rounded && header.is_odd(at) {
                true => Err(format!("column {name}: {}", lost_digits(cell))),
                false => Ok(Cell::Text(cell.into())),
            }
        };
        let is_word = |&(_, at): &(String, usize)| {
            let cell = self.above.get(at).map_or("", String::as_str);
            cell.len() > 1 && !guard::has_digit(cell) && !cell.starts_with('#')
        };
        page.fill(&header.templates, field).map_err(|cause| {
            match header.columns.iter().any(is_word) {
                true if cause.contains("expected a number") => {
                    cause + "; if the word marks a row with no result, name it with --no-result"
                }
                _ => cause,
            }
        })
    }
}

pub const NOT_TEMPLATE: &str =
    "with --each only the template reads rows, and this line does not fit it";

/// Whether the template takes a whole claim from the row.
pub fn takes_claims(page: &Page) -> bool {
    page.templates.iter().any(|template| template.only_field().is_some())
}

fn plain_claim(text: &str, page: &mut Page) -> Result<Claims, String> {
    if page.has_templates() { Err(NOT_TEMPLATE.into()) } else { page.claim(text) }
}

const IMPROPER: &str = "the factor is 1 or the number itself, which is false as a find and true as a \
                        divisor: for divisors, say so with --each, as in --each \"{factor} divides M({exponent})\"";

fn is_improper(divisor: &Expr, number: &Expr) -> bool {
    let bits = |expr| evaluate::bits(expr).unwrap_or(f64::INFINITY);
    *divisor == 1.into()
        || bits(number) < bits(divisor) + 2.0
            && value(number).is_ok_and(|it| Ok(it) == value(divisor))
}

/// The field `{line}`. Blanks in it may part several numbers, unless a group starts with a zero.
fn whole_line(text: &str) -> Result<&str, String> {
    let text = guard::item(text).unwrap_or(text);
    let mut further = text.split(' ').skip(1);
    let is_list = text.contains(' ') && text.split(' ').all(is_digits);
    match is_list && !further.any(|group| group.starts_with('0')) {
        true => {
            Err("the line may be one number in groups, or several: name them as {1}, {2} and so on"
                .into())
        }
        false => Ok(text),
    }
}

pub const INDEXED: &str = "by the title, the numbers before the factors may be indexes, and not the \
                           numbers that are factored: say what a row means with --each, as in --each \
                           \"2^{1}-1 = {2..}\" or --each \"{1} = {2..}\"";

/// Whether rows that seem to be numbers and their factors may be indexes and factors.
pub fn is_about_indexes(page: &Page) -> bool {
    page.title.is_sure() && !page.is_named
}
