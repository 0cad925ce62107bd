//! JSON records: the results of PrimeNet, YAFU and FactorDB, the curves of std-curves, or any
//! to which `--each` gives a meaning. They may be one a line, indented, or in an array or a map.

mod curves;
mod programs;
mod record;
mod rows;

use serde_json::Deserializer;
use serde_json::value::RawValue;

use crate::read::grammar::{Grammar, Layout, Line, Page, Role, Taken};
use crate::read::guard;
use crate::read::logs::pattern;
use crate::read::notation::index;
use crate::read::row::{Content, excerpt, shell_word};
use crate::read::template::{LINE, REST, Template};
use record::{Record, scalar};

pub const LAYOUT: Layout = Layout {
    is_fallback: true,
    has_cells: true,
    ..Layout::new("json", "JSON records", |page, _| {
        Box::new(Json { depth: 0, reads_arrays: page.has_templates() })
    })
};

struct Json {
    /// The braces and brackets that are open.
    depth: usize,
    /// Only a template gives a meaning to an array that holds no objects.
    reads_arrays: bool,
}

/// What may stand between records.
const BETWEEN: [char; 6] = ['[', ']', ',', ' ', '\t', '\n'];

fn starts_record(line: &str) -> bool {
    let rest = line.trim_start_matches(BETWEEN);
    rest.strip_prefix('{')
        .is_some_and(|inner| matches!(inner.trim_start().bytes().next(), None | Some(b'"' | b'}')))
}

/// Whether the text, which `next` follows, starts an array of something else than objects.
fn starts_array(text: &str, next: &str) -> bool {
    let Some(inner) = text.strip_prefix('[') else { return false };
    let mut signs = inner.chars().chain(next.chars()).filter(|sign| !sign.is_whitespace());
    signs.next().is_some_and(|first| first.is_ascii_digit() || "[\"-".contains(first))
}

impl Grammar for Json {
    fn goes_on(&mut self, last: &str, next: &Line) -> bool {
        let last = match self.depth {
            0 if starts_record(last) => last.trim_start_matches(BETWEEN),
            0 if !(self.reads_arrays && starts_array(last, next.text)) => return false,
            _ => last,
        };
        let (mut is_quoted, mut is_escaped) = (false, false);
        for byte in last.bytes() {
            match byte {
                b'"' if !is_escaped => is_quoted ^= true,
                b'{' | b'[' if !is_quoted => self.depth += 1,
                b'}' | b']' if !is_quoted => self.depth = self.depth.saturating_sub(1),
                _ => {}
            }
            is_escaped = byte == b'\\' && !is_escaped;
        }
        // A record that was cut short does not take the next with it.
        if is_quoted || next.text.starts_with('{') && !last.ends_with(['[', ',', ':']) {
            self.depth = 0;
        }
        self.depth > 0
    }

    fn read(&mut self, line: &Line, page: &mut Page) -> Taken {
        if line.text.trim_matches(BETWEEN).is_empty() && line.text.contains(['[', ']']) {
            return Some(Ok(Role::Routine));
        }
        let sent = pattern::strip("[Comm thread{*}] Sending result to server: ", line.text);
        let text = sent.map_or(line.text, |(_, record)| record);
        let is_array = self.reads_arrays && starts_array(text, "");
        let (mut rest, mut role) =
            ((is_array || starts_record(text)).then_some(text)?, Role::Routine);
        let number = |part: &str| line.number_at(part.as_ptr().addr() - line.text.as_ptr().addr());
        loop {
            rest = rest.trim_start_matches(if is_array { &BETWEEN[2..] } else { &BETWEEN[..] });
            let mut values = Deserializer::from_str(rest).into_iter::<&RawValue>();
            let records = match values.next() {
                None => return Some(Ok(role)),
                Some(Ok(value)) => rows::find(value.get(), page),
                Some(Err(error)) => {
                    let mended = programs::mended(rest);
                    if let Some(record) = mended.as_deref().and_then(|it| Record::new(it).ok()) {
                        return Some(Ok(read_record(&record, number(rest), page)));
                    }
                    let cause = format!("this is not complete and valid JSON: {error}");
                    if is_array && role == Role::Routine {
                        return Some(Err(cause));
                    }
                    Err(cause)
                }
            };
            match records {
                Ok((records, around)) => {
                    around.iter().for_each(|it| leave_unread(it, |_| false, number(it.text), page));
                    for record in records {
                        role = role.and(read_record(&record, number(record.text), page));
                    }
                }
                Err(cause) => return Some(Ok(page.or_unreadable(number(rest), rest, Err(cause)))),
            }
            rest = &rest[values.byte_offset()..];
        }
    }
}

/// Names the members that are not read. One that may be a claim gets a verdict.
fn leave_unread(record: &Record, is_read: impl Fn(&str) -> bool, line: u64, page: &mut Page) {
    for (name, value) in record.members.iter().filter(|(name, _)| !is_read(name)) {
        // A template says which members matter. Without one, no further factor may go unchecked.
        let is_factor = || {
            !page.has_templates()
                && guard::has_result_word(name)
                && guard::has_digit(value)
                && !name.starts_with("prp")
        };
        let is_claim = |text: String| {
            guard::has_marks(&text) && guard::stray_number(&text).is_some() && text.len() < 200
        };
        if !page.ignores_column(name)
            && (is_factor() || value.contains(' ') && scalar(value).is_some_and(is_claim))
        {
            let name = excerpt(name);
            let cause = format!(
                "member {name} may be a claim, and nothing checks it: leave it out with --ignore-column {}",
                shell_word(&name)
            );
            page.refuse(line, value, &cause);
        }
        page.leave_unread(name);
    }
}

fn read_record(record: &Record, line: u64, page: &mut Page) -> Role {
    let text = || Vec::from_iter(record.text.split_whitespace().take(120)).join(" ");
    if !page.has_templates() && curves::is_curve(record) {
        leave_unread(record, |member| curves::MEMBERS.contains(&member), line, page);
        return curves::read(record, line, page);
    } else if !page.has_templates() {
        let Some((rows, members)) = programs::rows(record) else {
            let reason = "this JSON is no result of PrimeNet, YAFU or FactorDB, and no curve: say what a \
                          record means with --each, as in --each \"{p} is prime\"";
            return page.refuse(line, &text(), reason);
        };
        leave_unread(record, |member| members.split(' ').any(|it| it == member), line, page);
        return match rows {
            Ok(programs::Rows::Claims(all)) => {
                all.into_iter().fold(Role::Row, |_, claims| page.add(line, Content::Claims(claims)))
            }
            Ok(programs::Rows::Nothing(reason)) => {
                page.add(line, Content::skipped(&text(), reason))
            }
            Err(reason) => page.add(line, Content::unreadable(&text(), reason)),
        };
    }
    let (templates, columns, text) = (page.templates, page.fields(), text());
    let fields = || templates.iter().flat_map(Template::fields);
    if let Some(taken) = page.pass_over((line, &text), fields(), |field| record.text_at(field)) {
        return page.or_unreadable(line, &text, taken);
    }
    let takes_rest = |member: &str| {
        fields().filter_map(|it| index(it.strip_suffix(REST)?)).any(|it| Some(it) <= index(member))
    };
    let is_read = |member: &str| {
        takes_rest(member)
            || columns
                .clone()
                .any(|it| it == member || it == LINE || it.split('.').next() == Some(member))
    };
    leave_unread(record, is_read, line, page);
    let field =
        |name: &str| record.cell(name).ok_or_else(|| format!("the record has no number at {name}"));
    page.add(line, Content::new(&text, page.fill(templates, field)))
}
