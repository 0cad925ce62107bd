//! Gives each line of a file its role.

pub mod faults;

use primeseal_format::limits::STREAM_BYTES;

use crate::job::sort;
use crate::read::grammar::{
    Conventions, Directions, Grammar, Layout, Line, Page, Prose, Role, Title,
};
use crate::read::grid::NOT_TEMPLATE;
use crate::read::guard::{self, is_comment};
use crate::read::layouts::ALL;
use crate::read::notation::Notation;
use crate::read::row::{Content, Row};
use faults::Faults;

/// After this many comments in a row, the row before them has ended.
const MOST_COMMENTS: usize = 1000;

/// How a file was read.
#[derive(Default)]
pub struct Account {
    pub layout: &'static str,
    /// How many readable rows each layout has found.
    pub rows: Vec<(&'static str, u64)>,
    /// Comments, headings and chatter.
    pub other_lines: u64,
    pub unreadable_lines: u64,
    /// The lines and rows that the user has said to leave out.
    pub ignored: u64,
    /// Those of them that `--where` has.
    pub filtered: u64,
    /// The columns that are not read.
    pub unread: Vec<String>,
    /// One for each line, if they were to be kept.
    pub roles: Option<Vec<Role>>,
    /// With the roles: each unreadable line and its own reason, in order.
    pub causes: Vec<(u64, String)>,
}

/// The lines of a sample, as some layout has read them.
pub struct Trial {
    pub roles: Vec<Role>,
    pub rows: Vec<Row>,
    pub conventions: Conventions,
    pub title: Title,
}

/// A layout, with its grammar for this file.
struct Started {
    layout: &'static Layout,
    grammar: Box<dyn Grammar>,
}

pub struct Scan<'a> {
    directions: &'a Directions,
    page: Page<'a>,
    /// The file's main layout, and then the fallbacks.
    grammars: Vec<Started>,
    lines: u64,
    /// The row that may still go on, and the comments that have come since it began.
    pending: Pending,
    comments: Vec<Pending>,
    has_rows: bool,
    /// Where the unreadable rows wait for the end.
    faults: Faults,
    has_ended: bool,
    account: Account,
}

/// A line that waits to be read.
#[derive(Default)]
struct Pending {
    number: u64,
    margin: String,
    text: String,
    further: Vec<(usize, u64)>,
}

impl Pending {
    fn line(&self) -> Line<'_> {
        Line { number: self.number, text: &self.text, margin: &self.margin, further: &self.further }
    }

    fn start(&mut self, line: &Line) {
        self.number = line.number;
        line.margin.clone_into(&mut self.margin);
        self.text.push_str(line.text);
    }
}

impl<'a> Scan<'a> {
    pub fn new(
        layout: &'static Layout,
        sample: &[&str],
        directions: &'a Directions,
        conventions: Conventions,
    ) -> Self {
        let notation = match (directions.layout, layout.notation) {
            (Some(Layout { notation: Some(named), .. }), _) => **named,
            (_, Some(_)) => Notation::COMMON,
            (_, None) => Notation::OWN,
        };
        let mut page = Page {
            templates: &directions.each,
            filters: &directions.filters,
            no_result: &directions.no_result,
            ignored_columns: &directions.ignored_columns,
            is_named: directions.layout.is_some(),
            notation,
            conventions,
            ..Page::default()
        };
        Self {
            grammars: vec![Started { layout, grammar: (layout.start)(&mut page, sample) }],
            directions,
            page,
            lines: 0,
            pending: Pending::default(),
            comments: Vec::new(),
            has_rows: false,
            faults: Faults::default(),
            has_ended: false,
            account: Account { layout: layout.name, ..Account::default() },
        }
    }

    /// Adds the fallback layouts, which are offered each line that the main layout does not take.
    pub fn with_fallbacks(mut self, sample: &[&str]) -> Self {
        let main = self.account.layout;
        for layout in ALL.into_iter().filter(|layout| layout.is_fallback && layout.name != main) {
            self.grammars.push(Started { layout, grammar: (layout.start)(&mut self.page, sample) });
        }
        self
    }

    pub fn with_faults(self, faults: Faults) -> Self {
        Self { faults, ..self }
    }

    pub fn keep_roles(&mut self) {
        self.account.roles = Some(Vec::new());
        self.faults.causes = Some(Vec::new());
    }

    pub fn over(mut self, sample: &[&str]) -> Trial {
        self.keep_roles();
        sample.iter().for_each(|line| self.push(line));
        self.end();
        let Page { mut rows, conventions, title, .. } = self.page;
        sort::by_key(&mut rows, |row| row.line);
        Trial { roles: self.account.roles.unwrap_or_default(), rows, conventions, title }
    }

    /// Takes the next line of the file.
    pub fn push(&mut self, whole: &str) {
        self.lines += 1;
        self.account.roles.iter_mut().for_each(|roles| roles.push(Role::Blank));
        let (text, margin) = (whole.trim(), &whole[..whole.len() - whole.trim_start().len()]);
        let line = Line { number: self.lines, text, margin, further: &[] };
        if self.directions.ignores_line(text) {
            self.account.ignored += 1;
            self.count(line.number, Role::Ignored);
        } else if is_comment(text) {
            let mut comment = Pending::default();
            comment.start(&line);
            self.comments.push(comment);
            if self.comments.len() > MOST_COMMENTS {
                self.read_pending();
            }
        } else if text.is_empty() {
        } else if self.goes_on(&line) {
            self.pending.further.push((self.pending.text.len() + 1, line.number));
            self.pending.text.extend(["\n", text]);
        } else {
            self.read_pending();
            self.pending.start(&line);
        }
    }

    /// Says that the file has ended. To say so again does nothing.
    pub fn end(&mut self) {
        self.read_pending();
        for Started { layout, grammar } in &mut self.grammars {
            self.page.layout = layout.name;
            grammar.end(&mut self.page);
        }
        self.has_ended = true;
    }

    /// How many rows there are to take.
    pub fn ready(&self) -> usize {
        self.page.rows.len()
    }

    /// The rows so far, sorted by line: a log's job adds its row only when it ends. The unreadable
    /// rows come in the last call, once the file has ended.
    pub fn take_rows(&mut self) -> Vec<Row> {
        let rows = std::mem::take(&mut self.page.rows);
        let mut rows =
            Vec::from_iter(rows.into_iter().filter_map(|row| self.faults.hold_back(row)));
        if self.has_ended {
            rows.extend(self.faults.take());
        }
        if !rows.is_sorted_by_key(|row| row.line) {
            sort::by_key(&mut rows, |row| row.line);
        }
        let readable = rows.iter().filter(|row| !matches!(row.content, Content::Unreadable { .. }));
        for layout in readable.filter_map(|row| row.layout) {
            match self.account.rows.iter_mut().find(|(name, _)| *name == layout) {
                Some((_, count)) => *count += 1,
                None => self.account.rows.push((layout, 1)),
            }
        }
        rows
    }

    pub fn into_account(self) -> Account {
        let mut causes = self.faults.causes.unwrap_or_default();
        sort::by_key(&mut causes, |&(line, _)| line);
        Account {
            unread: self.page.unread,
            unreadable_lines: self.account.unreadable_lines + self.faults.refused,
            ignored: self.account.ignored + self.page.filtered,
            filtered: self.page.filtered,
            causes,
            ..self.account
        }
    }

    fn goes_on(&mut self, next: &Line) -> bool {
        let Pending { text, further, .. } = &self.pending;
        let last = &text[further.last().map_or(0, |&(start, _)| start)..];
        !last.is_empty()
            && self.grammars[0].grammar.goes_on(last, next)
            && (text.len() as u64) < STREAM_BYTES
    }

    /// Reads the row that has ended, and then the comments that have come since it began.
    fn read_pending(&mut self) {
        let mut pending = std::mem::take(&mut self.pending);
        if !pending.text.is_empty() {
            let role = self.read_line(&pending.line());
            self.has_rows |= matches!(role, Role::Row | Role::Refused);
            self.count(pending.number, role);
            let rest = if role == Role::Row { Role::Continuation } else { role };
            pending.further.drain(..).for_each(|(_, number)| self.count(number, rest));
            pending.text.clear();
        }
        self.pending = pending;
        for comment in std::mem::take(&mut self.comments) {
            self.page.layout = self.account.layout;
            self.page.note(&comment.text);
            let is_heading = self.grammars[0].grammar.is_heading(&comment.line(), &mut self.page);
            self.count(comment.number, if is_heading { Role::Title } else { Role::Comment });
        }
    }

    fn count(&mut self, line: u64, role: Role) {
        match role {
            Role::Blank | Role::Row | Role::Continuation | Role::Ignored => {}
            Role::Refused | Role::Faulty | Role::Unrecognised => self.account.unreadable_lines += 1,
            _ => self.account.other_lines += 1,
        }
        self.account.roles.iter_mut().for_each(|roles| roles[line as usize - 1] = role);
    }

    fn read_line(&mut self, line: &Line) -> Role {
        let (main, mut is_faulty, mut fault) = (self.grammars[0].layout, false, None);
        for Started { layout, grammar } in &mut self.grammars {
            self.page.layout = layout.name;
            match grammar.read(line, &mut self.page) {
                Some(Ok(role)) => return role,
                Some(Err(reason)) => {
                    is_faulty |= layout.name == main.name;
                    // Any line with a verb is a faulty plain claim, so another layout's reason wins.
                    if fault.as_ref().is_none_or(|&(name, _)| name == ALL[0].name) {
                        fault = Some((layout.name, reason));
                    }
                }
                None => {}
            }
        }
        let has_marks = guard::has_marks(line.text);
        let prose = match main.prose {
            _ if is_faulty || has_marks || guard::stray_number(line.text).is_some() => None,
            Prose::Chatter => guard::is_chatter(line.text).then_some(Role::Chatter),
            _ if !guard::is_prose(line.text) => None,
            _ if !self.has_rows => Some(Role::Title),
            Prose::Anywhere => Some(Role::Chatter),
            Prose::Title => None,
        };
        if let Some(role) = prose {
            if main.prose != Prose::Chatter {
                self.page.note(line.text);
            }
            return role;
        }
        // A bare number starts like a plain claim, but that layout's complaint would mislead.
        let is_bare = main.name == ALL[0].name && self.page.notation.number(line.text).is_ok();
        let fault = fault.filter(|_| is_faulty && !is_bare || has_marks);
        let role = if fault.is_some() { Role::Faulty } else { Role::Unrecognised };
        let (layout, reason) =
            fault.unwrap_or_else(|| (main.name, self.why_no_row(line.text, has_marks)));
        let first = line.text.split(' ').next().unwrap_or_default();
        let starts_with_word = first.len() > 3 && first.chars().all(char::is_alphabetic);
        let may_be_title = !self.has_rows && has_marks && starts_with_word;
        let advice = if may_be_title { "; if the line is a title, put # before it" } else { "" };
        let content = Content::unreadable(line.text, reason + advice);
        self.page.rows.push(Row { line: line.number, layout: Some(layout), content });
        role
    }

    fn why_no_row(&self, line: &str, has_marks: bool) -> String {
        let Layout { name, about, .. } = self.grammars[0].layout;
        let is_bare = || self.page.notation.number(line).is_ok() && !self.page.has_templates();
        if line.starts_with('#') {
            "a spreadsheet has put an error in its place".into()
        } else if has_marks && self.page.has_templates() {
            NOT_TEMPLATE.into()
        } else if guard::is_prose(line) && guard::stray_number(line).is_some() || is_bare() {
            guard::why_no_prose(line)
        } else {
            format!("this is no line of the layout {name}, which has {about}")
        }
    }
}
