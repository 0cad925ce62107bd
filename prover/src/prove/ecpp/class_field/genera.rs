//! Lays out the class group by genus, and within a genus along a chain of subgroups.

use std::collections::{BTreeMap, HashSet};

use rug::Integer;

use super::form::Form;
use crate::prove::ecpp::discriminant::Discriminant;

/// A coset of the squares in the class group.
pub struct Genus {
    /// Bit i is set if its Galois action negates the root of the discriminant's i-th factor.
    pub signs: usize,
    /// Its classes. With the discriminant's degrees d₁, d₂, …, each run of d₁ of them is a coset of
    /// one subgroup, each run of d₁d₂ a coset of the next, and so on.
    pub forms: Vec<Form>,
}

pub fn genera(discriminant: &Discriminant) -> Option<Vec<Genus>> {
    let mut by_signs: BTreeMap<usize, Vec<Form>> = BTreeMap::new();
    for form in Form::all(discriminant.value()) {
        by_signs.entry(signs(form, discriminant)).or_default().push(form);
    }
    let principal = chain(by_signs.get(&0)?, discriminant)?;
    let coset = |(signs, forms): (usize, Vec<Form>)| Genus {
        signs,
        forms: principal.iter().map(|square| square.compose(forms[0])).collect(),
    };
    Some(by_signs.into_iter().map(coset).collect())
}

/// The genus characters, read from a number that the form represents.
fn signs(form: Form, discriminant: &Discriminant) -> usize {
    let is_negative = |&prime: &i32| {
        let symbol = |value: i64| Integer::from(prime).kronecker(&value.into());
        match symbol(form.a) {
            0 => symbol(form.c) < 0,
            symbol => symbol < 0,
        }
    };
    discriminant.factors().iter().rev().fold(0, |signs, p| signs << 1 | usize::from(is_negative(p)))
}

/// Grows a subgroup from the identity, `group[0]`, by one prime index at a time.
fn chain(group: &[Form], discriminant: &Discriminant) -> Option<Vec<Form>> {
    let mut subgroup = vec![group[0]];
    for degree in discriminant.degrees() {
        let members: HashSet<Form> = subgroup.iter().copied().collect();
        let generator = *group.iter().find(|&&form| {
            !members.contains(&form)
                && members.contains(&(1..degree).fold(form, |power, _| power.compose(form)))
        })?;
        for place in 0..members.len() * (degree as usize - 1) {
            subgroup.push(subgroup[place].compose(generator));
        }
    }
    Some(subgroup)
}
