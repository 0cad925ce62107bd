//! Finds the records in a JSON value: the value itself, the items of an array, or the members of a map.

use super::curves;
use super::record::{Record, items};
use crate::read::grammar::Page;
use crate::read::notation::{index, is_digits};
use crate::read::template::{LINE, Template};

/// The records, and the object that they were found in if they are only one of its members.
pub type Found<'a> = (Vec<Record<'a>>, Option<Record<'a>>);

pub fn find<'a>(value: &'a str, page: &Page) -> Result<Found<'a>, String> {
    let fields = || page.templates.iter().flat_map(Template::columns);
    let has_places = fields().any(|field| is_digits(field) || field == LINE);
    if value.starts_with('[') {
        return Ok((in_array(value, page)?, None));
    }
    let mut top = Record::new(value)?;
    if let Some(curves) = (!page.has_templates()).then(|| curves::take_all(&mut top)).flatten() {
        return Ok((curves, Some(top)));
    }
    let is_nested = |value: &str| value.starts_with(['[', '{']) && value.len() > 2;
    let holds_records = |value: &str| match items(value) {
        Some(items) => has_places || items.iter().all(|item| item.starts_with('{')),
        None => is_map(value, page),
    };
    if !has_places && (fields().all(|field| top.at(field).is_some()) || is_record(&top, page)) {
        return Ok((vec![top], None));
    } else if is_map(value, page) {
        return Ok((Record::entries(value)?, None));
    }
    let is_table = |&at: &usize| {
        let (name, value) = &top.members[at];
        is_nested(value) && holds_records(value) && !page.ignores_column(name)
    };
    match Vec::from_iter((0..top.members.len()).filter(is_table))[..] {
        [] if has_places => Ok((Record::entries(value)?, None)),
        [] => Ok((vec![top], None)),
        [at] => {
            let (_, table) = top.members.remove(at);
            let records = if table.starts_with('[') { in_array(table, page) } else { Record::entries(table) };
            Ok((records?, Some(top)))
        }
        _ => Err("the object has several arrays or maps of records: leave out all but one with --ignore-column".into()),
    }
}

/// Whether the filters can judge the object, so that it is a record even if it lacks a field.
fn is_record(object: &Record, page: &Page) -> bool {
    !page.filters.is_empty() && page.filters.iter().all(|filter| object.at(&filter.field).is_some())
}

/// Whether each member of the object is a row: its name is a number, or its value has the named fields.
fn is_map(object: &str, page: &Page) -> bool {
    let Ok(Record { members, .. }) = Record::new(object) else { return false };
    let named = Vec::from_iter(page.fields().filter(|it| !is_digits(it) && *it != LINE));
    let has_field = |value: &str| {
        value.starts_with('{')
            && Record::new(value).is_ok_and(|it| named.iter().any(|field| it.at(field).is_some()))
    };
    let is_row = |(name, value): &(String, &str)| match named[..] {
        [] => page.notation.number(name).is_ok(),
        _ => has_field(value),
    };
    2 * members.iter().filter(|member| is_row(member)).count() > members.len()
}

/// An array that starts with a number is one record if the template has several places.
fn in_array<'a>(array: &'a str, page: &Page) -> Result<Vec<Record<'a>>, String> {
    let items = items(array).unwrap_or_default();
    let has_places = page.fields().any(|field| index(field).is_some_and(|place| place > 1));
    match items.first().is_some_and(|first| !first.starts_with(['[', '{'])) && has_places {
        true => Ok(vec![Record::new(array)?]),
        false => items.into_iter().map(Record::new).collect(),
    }
}
