//! The Cunningham Project's notation: under `Table 2-`, the row `21  (3,7) 7*.337`.

use primeseal_format::{Binary, Cofactor, Expr, Factorization, PrimePower, Statement, Status};

use super::aurifeuille::{self, Side};
use super::notation::{decimal, index, split_digits};
use super::plain;
use super::row::{Claims, Detail, Row, power};

/// The rows, if the text has a table's heading.
pub fn read(text: &str) -> Option<Vec<Row>> {
    super::lines(text).find_map(|(_, line)| Table::from_heading(line))?;
    let mut reader = Reader::default();
    let mut lines = super::lines(text).filter(|(_, line)| !line.starts_with('#')).peekable();
    while let Some((number, line)) = lines.next() {
        if line.starts_with("Table") || Table::from_heading(line).is_some() {
            reader.heading(number, line);
        } else if split_label(line).is_some() && !line.contains('=') {
            let mut row = line.replace('·', ".");
            while let Some((_, next)) = lines.next_if(|(_, next)| goes_on(&row, next)) {
                join(&mut row, &next.replace('·', "."));
            }
            reader.row(number, &row);
        } else if !plain::read_stray(number, line, &mut reader.rows) && !reader.is_chatter(line) {
            let reason = "this is neither a row, such as `21 (3,7) 7*.337`, nor the rest of one";
            reader.rows.push(Row::unreadable(number, line, reason));
        }
    }
    reader.close_split();
    reader.rows.sort_by_key(|row| row.line);
    Some(reader.rows)
}

/// The table of b^n−1 or of b^n+1.
#[derive(Clone, Copy)]
struct Table {
    base: u64,
    plus: bool,
}

impl Table {
    fn from_heading(line: &str) -> Option<Self> {
        let rest =
            line.get(..5).filter(|word| word.eq_ignore_ascii_case("table")).map(|_| &line[5..]);
        let (base, sign) = split_digits(rest?.trim_start());
        let plus = sign.starts_with('+') || sign.starts_with("LM");
        let base = index(base).filter(|&base| base >= 2)?;
        (plus || sign.starts_with('-')).then_some(Self { base, plus })
    }

    /// The index of the cyclotomic number that row n lists.
    fn index(self, n: u64) -> u64 {
        if self.plus { 2 * n } else { n }
    }

    fn primitive(self, n: u64, side: Option<Side>) -> Result<Expr, String> {
        aurifeuille::primitive(self.base, self.index(n), side)
    }

    fn whole(self, n: u64, side: Option<Side>) -> Result<Expr, String> {
        let sign = if self.plus { Binary::Add } else { Binary::Subtract };
        match side {
            Some(side) => aurifeuille::whole(self.base, self.index(n), side),
            None => Ok(Expr::binary(sign, power(self.base, n), 1)),
        }
    }

    fn cited(self, brackets: &str) -> Result<Vec<(String, Expr)>, String> {
        let row = |label: &str| {
            let (n, side) = Side::split(label);
            Ok((label.to_owned(), self.primitive(row_number(n)?, side)?))
        };
        brackets.split(',').map(str::trim).map(row).collect()
    }
}

/// A row `15 (1,5) L.M`, whose two parts are still to come.
struct Split {
    line: u64,
    text: String,
    awaited: Vec<Side>,
    /// Checked with the first part.
    citations: Option<Detail>,
}

#[derive(Default)]
struct Reader {
    table: Option<Table>,
    /// The n of the latest row of this table, which a bare `L` or `M` shares.
    latest: Option<u64>,
    has_rows: bool,
    split: Option<Split>,
    rows: Vec<Row>,
}

impl Reader {
    fn heading(&mut self, number: u64, line: &str) {
        let table = Table::from_heading(line);
        let same = |table: Table| (table.base, table.plus);
        // A heading at the top of a page may stand between an L and its M.
        if table.map(same) != self.table.map(same) {
            self.close_split();
            (self.latest, self.has_rows) = (None, false);
        }
        if table.is_none() && self.table.is_some() {
            let reason = "a heading names the base and the sign, as `Table 2-` does";
            self.rows.push(Row::unreadable(number, line, reason));
        }
        self.table = table;
    }

    /// Titles, column heads, and the formulas at a table's head and foot.
    fn is_chatter(&self, line: &str) -> bool {
        let is_formula = line.contains(['=', '<']) && line.contains(['h', 'k', 'n']);
        let is_title = !self.has_rows && line.starts_with(char::is_alphabetic);
        is_formula || is_title || !line.contains(|character: char| character.is_ascii_digit())
    }

    fn row(&mut self, line: u64, text: &str) {
        self.has_rows = true;
        if let Some(reading) = self.claims(line, text).transpose() {
            self.rows.push(Row::new(line, text, reading));
        }
    }

    /// None for a row that only announces its L and M.
    fn claims(&mut self, line: u64, text: &str) -> Result<Option<Claims>, String> {
        let table = self.table.ok_or("no heading such as `Table 2-` gives this row its base")?;
        let (label, rest) = split_label(text).ok_or("the row has no number")?;
        let (digits, side) = Side::split(label);
        if !digits.is_empty() {
            let n = row_number(digits);
            if side.is_none() || n.as_ref().ok() != self.latest.as_ref() {
                self.close_split();
            }
            self.latest = n.clone().ok();
            n?;
        }
        let n = self.latest.ok_or("no numbered row stands above this L or M")?;
        let inherited = self.split.as_mut().and_then(|split| {
            split.awaited.retain(|&awaited| Some(awaited) != side);
            split.citations.take()
        });
        let (cited, factors) = match rest.strip_prefix('(').map(|rest| rest.split_once(')')) {
            Some(Some((brackets, factors))) => (Some(table.cited(brackets)?), factors),
            Some(None) => return Err("the bracket is not closed".into()),
            None => (None, rest),
        };
        let whole = table.whole(n, side)?;
        let citations = |own| cited.map(|cited| Detail::Citations { line, whole, own, cited });

        if side.is_none() && factors.split('.').map(str::trim).eq(["L", "M"]) {
            let part = |side| table.whole(n, Some(side));
            let citations =
                citations(Expr::binary(Binary::Multiply, part(Side::L)?, part(Side::M)?));
            let awaited = vec![Side::L, Side::M];
            self.split = Some(Split { line, text: text.to_owned(), awaited, citations });
            return Ok(None);
        }
        let own = table.primitive(n, side)?;
        let claims = factorization(own.clone(), table.index(n), factors)?;
        Ok(Some(claims.with(citations(own)).with(inherited)))
    }

    fn close_split(&mut self) {
        if let Some(split) = self.split.take()
            && let Some(side) = split.awaited.first()
        {
            let reason = format!("the row {side:?} that this row announces does not follow");
            self.rows.push(Row::unreadable(split.line, &split.text, reason));
        }
    }
}

fn row_number(digits: &str) -> Result<u64, String> {
    let n = index(digits).filter(|n| (1..1 << 32).contains(n));
    n.ok_or_else(|| format!("`{}` is not the number of a row", super::row::excerpt(digits)))
}

/// The label that starts a row, such as `21`, `10L` or `M`, and the rest of the row.
fn split_label(line: &str) -> Option<(&str, &str)> {
    let (_, rest) = split_digits(line);
    let rest = rest.strip_prefix(['L', 'M']).unwrap_or(rest);
    let label = &line[..line.len() - rest.len()];
    let is_row = rest.starts_with([' ', '\t', '(']) && !rest.trim_start().starts_with(['.', '·']);
    (is_row && !label.is_empty()).then(|| (label, rest.trim_start()))
}

fn goes_on(row: &str, next: &str) -> bool {
    let is_factor = || {
        let digits = next.strip_prefix(['P', 'C']).unwrap_or(next).trim_start();
        digits.starts_with(|first: char| first.is_ascii_digit()) || next == "L.M"
    };
    let is_open = row.ends_with(['\\', '.', ')', ',']);
    next.starts_with(['.', '·'])
        || (is_open && is_factor() && split_label(next).is_none())
        || row.ends_with(',')
}

fn join(row: &mut String, next: &str) {
    if row.ends_with('\\') || (row.ends_with('.') && next.starts_with('.')) {
        row.pop();
        row.truncate(row.trim_end().len());
    }
    row.push_str(next);
}

fn factorization(number: Expr, cyclotomic_index: u64, factors: &str) -> Result<Claims, String> {
    let (mut primes, mut cofactor, mut details) = (Vec::new(), None, Vec::new());
    for factor in factors.split('.').map(str::trim) {
        let marked = |letter, status| Some((status, index(factor.strip_prefix(letter)?.trim())?));
        if let Some((status, digits)) =
            marked('P', Status::Prime).or(marked('C', Status::Composite))
        {
            if cofactor.replace(Cofactor { status, digits }).is_some() {
                return Err("only one P or C can stand for the rest of a row".into());
            }
            continue;
        }
        if factor.is_empty() || factor.ends_with('\\') {
            return Err("the row breaks off: a factor, or the rest of one, is missing".into());
        }
        let (written, exponent) = factor.split_once('^').unwrap_or((factor, "1"));
        let prime = decimal(written.trim_end_matches('*').trim_end())?;
        let exponent = index(exponent.trim_end_matches('*')).filter(|&exponent| exponent > 0);
        let exponent = exponent.ok_or("an exponent is a whole number above 0")?;
        if factor.contains('*') {
            details.push(Detail::Intrinsic { prime: prime.clone(), index: cyclotomic_index });
        }
        primes.push(PrimePower { prime, exponent });
    }
    // A row whose primitive part is 1 lists just that.
    if cofactor.is_none() && primes == [PrimePower { prime: 1.into(), exponent: 1 }] {
        primes.clear();
    }
    let factorization = Factorization { number, negative: false, primes, cofactor };
    Ok(Claims::from(Statement::Factorization(factorization)).with(details))
}
