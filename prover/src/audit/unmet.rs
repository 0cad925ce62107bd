//! Says why a condition of a row is not met: the facts contradict it, or something kept them from settling it.

use primeseal_format::{Compositeness, Statement};
use primeseal_verify::internal::Label;

use super::facts::{Condition, Facts};
use super::hints;
use super::reduction::Reduction;
use super::unproved::{Unproved, brief};
use crate::prove::Outcome;

/// If the facts contradict condition `at`: how, and the reduction that says so.
pub fn contradiction(
    reduction: &Reduction<Condition>,
    at: usize,
    facts: &Facts,
) -> Option<(String, Reduction<Condition>)> {
    let condition = reduction.conditions[at];
    let index = match condition {
        Condition::Prime(index) | Condition::Composite(index) => index,
        Condition::Residue { index, zero } => return wrong_residue(reduction, index, zero, facts),
    };
    let (what, statement, conditions): (_, fn(_) -> _, _) =
        match (facts.numbers[index].outcome.as_ref()?, condition) {
            (Outcome::Neither, _) => {
                ("neither prime nor composite".into(), Statement::Neither, vec![])
            }
            (Outcome::Prime, Condition::Composite(_)) => {
                ("prime".into(), Statement::Prime, vec![Condition::Prime(index)])
            }
            (Outcome::Composite(compositeness), Condition::Prime(_)) => {
                let what = match compositeness {
                    Compositeness::Divisor(divisor) => {
                        format!("composite: {} divides it", brief(divisor))
                    }
                    Compositeness::Witness(base) => {
                        format!("composite: it fails the strong test to base {base}")
                    }
                    _ => "composite".into(),
                };
                (what, Statement::Composite, vec![Condition::Composite(index)])
            }
            _ => return None,
        };
    let (number, name) = reduction.subject(at)?;
    Some((format!("{name} is {what}"), Reduction::bare(statement(number), conditions)))
}

fn wrong_residue(
    reduction: &Reduction<Condition>,
    index: usize,
    zero: bool,
    facts: &Facts,
) -> Option<(String, Reduction<Condition>)> {
    let fact = &facts.residues[index];
    if let (Statement::Modular(congruence), Some(Ok(false))) = (&reduction.statement, &fact.outcome)
    {
        let (reason, truth) = hints::true_residue(congruence, &fact.modulus)?;
        let conditions = matches!(truth, Statement::Divides { .. })
            .then_some(Condition::Residue { index, zero: false });
        return Some((reason, Reduction::bare(truth, Vec::from_iter(conditions))));
    }
    let (Statement::Divides { divisor, dividend, .. }, Some(Ok(holds))) =
        (&reduction.statement, &fact.outcome)
    else {
        return None;
    };
    let holds = Some(*holds).filter(|&holds| holds != zero)?;
    let truth = match holds {
        true => format!("divides {}", brief(dividend)),
        false => hints::other_multiple(dividend, &fact.modulus)
            .unwrap_or_else(|| format!("does not divide {}", brief(dividend))),
    };
    let statement =
        Statement::Divides { divisor: divisor.clone(), dividend: dividend.clone(), holds };
    let negation = Reduction::bare(statement, vec![Condition::Residue { index, zero: holds }]);
    Some((format!("{} {truth}", brief(divisor)), negation))
}

/// What kept condition `at` from being settled, if anything did.
pub fn obstacle(reduction: &Reduction<Condition>, at: usize, facts: &Facts) -> Option<Unproved> {
    let fact = match reduction.conditions[at] {
        Condition::Prime(index) | Condition::Composite(index) => &facts.numbers[index],
        Condition::Residue { index, .. } => {
            return facts.residues[index].outcome.clone()?.err().map(Unproved::from);
        }
    };
    match fact.outcome.as_ref()? {
        Outcome::Inapplicable(why) => Some(Unproved::new(Label::Undecided, why)),
        Outcome::Stopped(stop) => {
            let (_, name) = reduction.subject(at)?;
            let task = match fact.probable {
                true => format!("{name} is a probable prime, but its proof"),
                false => format!("testing {name}"),
            };
            Some(Unproved::new(Label::Undecided, fact.reason(&task, *stop)))
        }
        _ => None,
    }
}
