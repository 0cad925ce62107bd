//! Tells how files are read, and checks nothing: `audit --explain` and `audit --print-claims`.

use std::collections::VecDeque;

use primeseal_format::printable;
use primeseal_verify::internal::{Exit, Label, Summary};

use crate::audit::{Content, Document, Documents, Reading, Table, unclaimed_line};
use crate::job::Input;
use crate::read::{self, Account, Role, Row};
use crate::run::{Error, Run};

pub(super) fn how(run: &Run) -> Reading {
    Reading {
        options: run.settings.reading.clone(),
        explains: false,
        budget: run.settings.checking_budget(),
    }
}

/// After the last rows of a file, says how it was read.
pub(super) fn note_how(run: &Run, name: &str, table: &Table) {
    let Some(account) = &table.account else { return };
    let counted =
        |count: u64, what: &str| format!("{count} {what}{}", if count == 1 { "" } else { "s" });
    let rows = counted(account.rows.iter().map(|(_, count)| count).sum(), "row");
    let mut text = format!("{name}: layout {}: {rows}", account.layout);
    let guests = account.rows.iter().filter(|(layout, _)| *layout != account.layout);
    let guests = Vec::from_iter(guests.map(|(layout, count)| format!("{count} as {layout}")));
    if !guests.is_empty() {
        text += &format!(" ({})", guests.join(", "));
    }
    text += &format!(", {}", counted(account.other_lines, "other line"));
    if account.ignored > 0 {
        text += &format!(", {} left out", account.ignored);
    }
    if account.unreadable_lines > 0 {
        text += &format!(", {} not understood", counted(account.unreadable_lines, "line"));
    }
    if !account.unread.is_empty() {
        text += &format!("; columns not read: {}", account.unread.join(", "));
    }
    run.note(text);
}

/// Gives `print` each line of each file with its role, and under it what it claims. The files can
/// be read again afterwards.
pub fn explain(run: &Run, inputs: &mut [Input], print: &dyn Fn(&str)) -> Result<(), Error> {
    let how = Reading { explains: true, ..how(run) };
    for input in inputs {
        input.make_rereadable().map_err(|error| Error::at(&input.path, error))?;
        let tables = || {
            let documents = Documents::new(std::slice::from_ref(input), &how, false).each();
            documents.filter_map(|it| {
                if let Content::Table(table) = it.content { Some(table) } else { None }
            })
        };
        // A later line may change the role of an earlier one, so a first pass finds them all.
        let Some(Account { roles, causes, .. }) = tables().find_map(|table| table.account) else {
            continue;
        };
        let (mut roles, mut causes) =
            ((1..).zip(roles.unwrap_or_default()), VecDeque::from(causes));
        let (name, mut texts, mut rows) = (input.name(), VecDeque::new(), VecDeque::new());
        let mut explained = 0;
        for table in tables() {
            texts.extend(table.text.lines().map(String::from));
            rows.extend(table.rows);
            // The line of the latest row, and those after it, may have rows still to come.
            let settled = rows.back().map_or(0, |row| row.line - 1);
            while (explained < settled || table.account.is_some())
                && let Some((text, (number, role))) = texts.pop_front().zip(roles.next())
            {
                explained = number;
                let own_rows = rows.iter().take_while(|row| row.line <= number).count();
                let mut below = Vec::from_iter(rows.drain(..own_rows).flat_map(said));
                let own_causes = causes.partition_point(|&(line, _)| line <= number);
                let role = if own_causes > 0 { Role::Faulty } else { role };
                below.extend(
                    causes.drain(..own_causes).map(|(_, reason)| format!("  because: {reason}")),
                );
                below.dedup();
                let line = format!("{name}:{number}: {}: {}", role.name(), text.replace('\t', " "));
                [line].iter().chain(&below).for_each(|text| print(&printable(text.trim_end())));
            }
        }
    }
    Ok(())
}

fn said(row: Row) -> Vec<String> {
    match &row.content {
        read::Content::Claims(claims) => {
            let statements = row.weakest_statements().map(|it| format!("  claims: {it}"));
            statements.chain(claims.details.iter().map(|it| format!("  says: {it}"))).collect()
        }
        read::Content::Skipped { reason, .. } => vec![format!("  skipped: {reason}")],
        read::Content::Unchecked { reason, .. } => vec![format!("  undecided: {reason}")],
        read::Content::Unreadable { .. } => Vec::new(),
    }
}

/// Gives the sink the claims as text, one a line, and what is left out as remarks.
pub fn list_claims(run: &Run, inputs: &[Input]) -> Exit {
    // A listed claim counts as a success, so that only the faults decide.
    let mut summary = Summary::default();
    for Document { name, content } in Documents::new(inputs, &how(run), false).each() {
        let (statements, left_out): (Vec<_>, Vec<_>) = match content {
            Content::Fault(line) => (Vec::new(), vec![line]),
            Content::Certificate(certificate) => {
                run.sink.note_if_shard(name.as_ref(), certificate.stamp());
                (
                    certificate.claims().iter().map(|claim| claim.statement.to_string()).collect(),
                    Vec::new(),
                )
            }
            Content::Table(table) => {
                note_how(run, &name, &table);
                let unclaimed = |row: &Row| Some(unclaimed_line(row)?.at(&name, Some(row.line)));
                let statements = table.rows.iter().flat_map(Row::weakest_statements);
                (
                    statements.map(|it| it.to_string()).collect(),
                    table.rows.iter().filter_map(unclaimed).collect(),
                )
            }
        };
        for line in left_out {
            summary.add(if line.label == Label::Undecided {
                Label::Unreadable
            } else {
                line.label
            });
            line.to_string().lines().for_each(|remark| run.note(remark));
        }
        for statement in statements {
            summary.add(Label::Proved);
            run.text(statement);
        }
    }
    summary.exit()
}
