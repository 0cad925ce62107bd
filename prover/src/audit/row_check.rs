//! One row on its way to a verdict.

use primeseal_format::{Claim, Statement, Status};
use primeseal_verify::internal::{Label, Line};

use super::details;
use super::facts::{Condition, Facts};
use super::reduction::{Question, Reduction};
use super::unmet::{contradiction, obstacle};
use super::unproved::Unproved;
use crate::arith::screen::is_probable_prime;
use crate::evidence::{Checked, Known};
use crate::job::{Control, Stop};
use crate::prove::{Outcome, screen_cost};
use crate::read::{Content, Detail, Row};

/// A row, and where it stands.
#[derive(Clone, Copy)]
pub struct PlacedRow<'a> {
    pub file: Option<&'a str>,
    pub row: &'a Row,
    /// Among the rows of all the files.
    pub place: u64,
}

impl PlacedRow<'_> {
    /// The verdict with its source, and with the row's statements besides the one that it shows.
    pub(super) fn locate(&self, mut line: Line, shown: Option<usize>, number: u64) -> Line {
        let all = self.row.statements();
        if all.len() > usize::from(shown.is_some()) {
            let others = all.iter().enumerate().filter(|&(at, _)| Some(at) != shown);
            line.fields.insert("also".into(), others.map(|(_, it)| it.to_string()).collect());
        }
        // Parameters look all alike, and one line stands for several statements.
        if let Content::Claims(claims) = &self.row.content
            && let Some(name) = &claims.name
            && all.iter().any(|statement| matches!(statement, Statement::Modular(_)))
        {
            line.fields.insert("group".into(), name.row.clone().into());
        }
        line.set_layout(self.row.layout);
        match self.file {
            Some(file) => line.at(file, Some(number)),
            None => line,
        }
    }
}

pub struct RowCheck<'a, N = Condition> {
    placed: PlacedRow<'a>,
    line: u64,
    /// The row's statements, or once it is refuted, what shows that.
    reductions: Vec<Reduction<N>>,
    unproved: Option<Unproved>,
    /// Which part of a refuted row is false.
    culprit: Option<Box<Culprit<'a>>>,
    /// The statements that have given way to their form with `PRP`, and why each has no proof.
    attested: Vec<(usize, Stop, String)>,
    /// Its verdict has been reported ahead of the others.
    pub told: bool,
}

enum Culprit<'a> {
    Statement(Statement),
    Detail(&'a Detail),
}

impl<'a> RowCheck<'a, Question> {
    /// Does the row's exact arithmetic.
    pub fn open(placed: PlacedRow<'a>, known: &Known, control: &Control) -> Self {
        let (line, reductions, attested) = (placed.row.line, Vec::new(), Vec::new());
        let (unproved, culprit) = (None, None);
        let mut row = Self { placed, line, reductions, unproved, culprit, attested, told: false };
        let Content::Claims(claims) = &placed.row.content else { return row };
        for statement in &claims.statements {
            // An order that should be prime, and is not, could take all the budget to factor.
            if matches!(statement, Statement::Modular(_)) && row.is_doomed(control) {
                row.fail(Unproved::new(Label::Undecided, "a prime of the row is composite"));
                break;
            }
            match Reduction::new(statement, known, control) {
                Ok(reduction) => row.reductions.push(reduction),
                Err(unproved) => row.blame(unproved, Culprit::Statement(statement.clone())),
            }
        }
        for detail in &claims.details {
            if row.unproved.is_none()
                && let Err(unproved) = details::check(detail, control)
            {
                row.blame(unproved, Culprit::Detail(detail));
                if let Detail::Citations { line, .. } = detail {
                    row.line = *line;
                }
            }
        }
        if let Some(unproved) =
            row.unproved.as_mut().filter(|unproved| unproved.label == Label::Refuted)
        {
            row.reductions.clear();
            // A correction may show a second fault, and so have a negation of its own.
            let mut negation = unproved.negation.take();
            while let Some(statement) = negation.take() {
                match Reduction::new(&statement, known, control) {
                    Ok(reduction) => row.reductions.push(reduction),
                    Err(further) => negation = further.negation,
                }
            }
        }
        row
    }

    /// Whether it is refuted, or has called a composite prime.
    fn is_doomed(&self, control: &Control) -> bool {
        let is_composite = |question: &Question| match question {
            Question::Prime(it) => {
                control.admit(screen_cost(&it.value)).is_ok()
                    && !(it.value > 1 && is_probable_prime(&it.value))
            }
            _ => false,
        };
        let stated =
            self.reductions.iter().filter(|it| !matches!(it.statement, Statement::Modular(_)));
        self.culprit.is_some() || stated.flat_map(|it| &it.conditions).any(is_composite)
    }

    pub fn pool_conditions(self, facts: &mut Facts) -> RowCheck<'a> {
        let Self { placed, line, reductions, unproved, culprit, attested, told } = self;
        let fermat_index = match &placed.row.content {
            Content::Claims(claims) => claims.fermat_index(),
            _ => None,
        };
        let file = |Reduction { statement, conditions, support }: Reduction<Question>| {
            let conditions = conditions
                .into_iter()
                .map(|condition| facts.file(condition, fermat_index))
                .collect();
            Reduction { statement, conditions, support }
        };
        RowCheck {
            placed,
            line,
            reductions: reductions.into_iter().map(file).collect(),
            unproved,
            culprit,
            attested,
            told,
        }
    }
}

impl<'a, N> RowCheck<'a, N> {
    fn blame(&mut self, unproved: Unproved, culprit: Culprit<'a>) {
        if unproved.label == Label::Refuted {
            self.culprit.get_or_insert_with(|| culprit.into());
        }
        self.fail(unproved);
    }

    fn fail(&mut self, unproved: Unproved) {
        self.unproved = Some(Unproved::graver(self.unproved.take(), unproved));
    }
}

impl RowCheck<'_> {
    pub fn conditions(&self) -> impl Iterator<Item = Condition> {
        self.reductions.iter().flat_map(|reduction| reduction.conditions.iter().copied())
    }

    /// Refutes the row if the facts so far contradict it.
    pub fn review(&mut self, facts: &Facts) {
        let contradiction = |reduction: &Reduction<Condition>| {
            let found = (0..reduction.conditions.len())
                .find_map(|at| contradiction(reduction, at, facts))?;
            Some((found, Culprit::Statement(reduction.statement.clone())))
        };
        if let Some(((reason, negation), culprit)) = self.reductions.iter().find_map(contradiction)
        {
            self.blame(Unproved::refuted(reason, None), culprit);
            self.reductions = vec![negation];
        }
    }

    /// The claims that the facts bear out. A row with a condition unmet is left undecided,
    /// unless that is the proof of what it calls a probable prime.
    pub fn take_claims(&mut self, facts: &Facts, control: &Control) -> Vec<Claim> {
        let (mut claims, reductions) = (Vec::new(), std::mem::take(&mut self.reductions));
        for (turn, mut reduction) in reductions.into_iter().enumerate() {
            let unmet = (0..reduction.conditions.len())
                .find_map(|at| Some((at, obstacle(&reduction, at, facts)?)));
            if let Some((at, unproved)) = unmet {
                if let Some(claim) = self.attest(turn, &reduction, facts, control) {
                    claims.push(claim);
                    continue;
                }
                self.fail(unproved);
                // If only the cofactor is in doubt, the rest of the row is still worth keeping.
                let Statement::Factorization(partial) = &mut reduction.statement else { continue };
                match &mut partial.cofactor {
                    Some(cofactor) if at > 0 && at == partial.primes.len() => {
                        cofactor.status = Status::Unproved
                    }
                    _ => continue,
                }
                reduction.conditions.pop();
            }
            let compositeness = reduction.conditions.last().and_then(|condition| match condition {
                Condition::Composite(index) => match &facts.numbers[*index].outcome {
                    Some(Outcome::Composite(compositeness)) => Some(compositeness.clone()),
                    _ => None,
                },
                _ => None,
            });
            let compositeness = compositeness.or(reduction.support);
            claims.push(Claim { statement: reduction.statement, compositeness });
        }
        claims
    }

    /// The form with `PRP` of a statement that lacks only the proof of its probable prime.
    fn attest(
        &mut self,
        turn: usize,
        reduction: &Reduction<Condition>,
        facts: &Facts,
        control: &Control,
    ) -> Option<Claim> {
        // An earlier statement may have no reduction, and that of a refuted row is none of its own.
        let mut later = self.placed.row.statements().iter().enumerate().skip(turn);
        let (place, _) = later.find(|&(_, statement)| *statement == reduction.statement)?;
        let weaker = self.placed.row.weaker(place)?;
        let Condition::Prime(index) = *reduction.conditions.get(weaker.prime)? else { return None };
        let (fact, claim) = (&facts.numbers[index], Claim::from(weaker.statement));
        let stop = fact.short_of_proof()?;
        let mut others = (0..reduction.conditions.len()).filter(|&at| at != weaker.prime);
        if others.any(|at| obstacle(reduction, at, facts).is_some()) {
            return None;
        }
        if let Err(stop) = fact.admit_attestation(claim.clone(), control) {
            let (_, name) = reduction.subject(weaker.prime)?;
            self.fail(Unproved::stopped(&format!("the verifier's tests of {name}"), stop));
            return None;
        }
        self.attested.push((place, stop, fact.reason("its proof", stop)));
        Some(claim)
    }

    pub fn proofs_put_off(&self) -> impl Iterator<Item = Stop> {
        self.attested.iter().map(|&(_, stop, _)| stop)
    }

    /// Takes the self-check's verdict on one of its claims. A refutation outlasts only a limit.
    pub fn refuse(&mut self, refusal: &Line) {
        self.unproved.take_if(|_| refusal.label != Label::Unreadable);
        self.fail(Unproved::new(refusal.label, refusal.reason.clone().unwrap_or_default()));
    }

    /// The verdict, once only, if the row is already known to be false or unreadable.
    pub fn tell_fault(&mut self) -> Option<Line> {
        let is_final = match &self.placed.row.content {
            Content::Claims(_) => self.unproved.as_ref()?.label == Label::Refuted,
            content => matches!(content, Content::Unreadable { .. }),
        };
        let line = (is_final && !self.told).then(|| self.unproved_line())??;
        self.told = true;
        Some(self.located(line))
    }

    /// The verdict. `places` says which of the checked claims are this row's.
    pub fn line(&self, checked: &Checked, places: &[usize]) -> Line {
        match (self.unproved_line(), self.attested.first()) {
            (Some(line), _) => self.located(line),
            (None, Some((shown, _, why))) => self.attested_line(checked, places, *shown, why),
            (None, None) => self.located(checked.line(places[0])),
        }
    }

    /// Each statement has its claim. The line shows one that is attested, and calls no other stronger
    /// than the certificate does.
    fn attested_line(&self, checked: &Checked, places: &[usize], shown: usize, why: &str) -> Line {
        let mut line = self.placed.locate(checked.line(places[shown]), Some(shown), self.line);
        line.reason = line.reason.map(|reason| format!("{reason}; {why}"));
        if let Some(also) = line.fields.get_mut("also") {
            let others = places.iter().enumerate().filter(|&(at, _)| at != shown);
            let claims = checked.certificate().claims();
            *also = others.map(|(_, &place)| claims[place].statement.to_string()).collect();
        }
        line
    }

    fn unproved_line(&self) -> Option<Line> {
        let Content::Claims(claims) = &self.placed.row.content else {
            return unclaimed_line(self.placed.row);
        };
        let Unproved { label, reason, .. } = self.unproved.as_ref()?;
        let line = |statement| Line::new(statement, *label, Some(reason.clone()));
        Some(match self.culprit.as_deref() {
            Some(Culprit::Statement(statement)) => line(statement),
            Some(Culprit::Detail(detail)) => {
                let mut line = line(&claims.statements[0]);
                line.claim = detail.to_string();
                line
            }
            None => line(&claims.statements[0]),
        })
    }

    fn located(&self, line: Line) -> Line {
        let shown = match self.culprit.as_deref() {
            Some(Culprit::Statement(culprit)) => {
                self.placed.row.statements().iter().position(|it| it == culprit)
            }
            Some(Culprit::Detail(_)) => None,
            None => Some(0),
        };
        self.placed.locate(line, shown, self.line)
    }
}

/// The verdict on a row that has no claim.
pub fn unclaimed_line(row: &Row) -> Option<Line> {
    match &row.content {
        Content::Claims(_) => None,
        Content::Skipped { text, reason } => Some(Line::other(text, Label::Skipped, reason)),
        Content::Unchecked { text, reason } => Some(Line::other(text, Label::Undecided, reason)),
        Content::Unreadable { text, reason } => Some(Line::other(text, Label::Unreadable, reason)),
    }
}
