//! Tables of b^n ± 1, in which each cyclotomic part is factored once for all the rows that hold it.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use primeseal_format::limits::NUMBER_BITS;
use primeseal_format::{Binary, Expr};
use rug::Integer;

use super::{Factored, Known, Target, search, settle};
use crate::control::Control;
use crate::convert::to_number;
use crate::factor::{Binomial, Factoring};
use crate::{evaluate, spread};

/// The numbers b^n + 1, or b^n − 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sequence {
    /// b, at least 2.
    pub base: Integer,
    /// Whether 1 is added.
    pub plus: bool,
}

impl Sequence {
    /// Its n-th number.
    pub fn term(&self, n: u32) -> Expr {
        let power = Expr::binary(Binary::Power, to_number(&self.base), u64::from(n));
        Expr::binary(if self.plus { Binary::Add } else { Binary::Subtract }, power, 1)
    }

    /// Refuses rows that together are past the limit for a number written out.
    pub fn check_size(&self, exponents: &RangeInclusive<u32>) -> Result<(), String> {
        let (first, last) = (f64::from(*exponents.start()), f64::from(*exponents.end()));
        let bits =
            evaluate::bits(&to_number(&self.base).into()).map_err(|error| error.to_string())?;
        if bits * (first + last) * (last - first + 1.0) / 2.0 > NUMBER_BITS as f64 {
            return Err(format!(
                "the rows together are past the limit of 2^{} bits: take fewer at a time",
                NUMBER_BITS.ilog2()
            ));
        }
        Ok(())
    }

    fn form(&self, n: u32) -> Binomial {
        Binomial::new(self.base.clone(), n, self.plus)
    }
}

/// The cyclotomic parts of some rows, factored as far as the budget for each allowed.
pub struct Table {
    sequence: Sequence,
    /// By their order, to the least base of which b is a power.
    parts: BTreeMap<u32, Factoring>,
}

impl Table {
    /// Factors the rows with these positive exponents, side by side. They have passed `check_size`.
    pub fn factor(
        sequence: Sequence,
        exponents: RangeInclusive<u32>,
        known: &Known,
        control: &Control,
    ) -> Self {
        let orders: BTreeSet<u32> = exponents.flat_map(|n| sequence.form(n).orders()).collect();
        let (orders, base) = (Vec::from_iter(orders), sequence.form(1).a);
        let degree = |place: usize| crate::word::totient(orders[place].into()) as f64;
        let factorings = spread::map(orders.len(), degree, |place| {
            let expr = Expr::binary(Binary::Cyclotomic, u64::from(orders[place]), to_number(&base));
            search(
                &expr,
                &evaluate::cyclotomic(orders[place], &base, Integer::ONE),
                known,
                None,
                control,
            )
        });
        Self { sequence, parts: orders.into_iter().zip(factorings).collect() }
    }

    /// Proved factorizations of divisors of the rows, each given with the n of its row.
    pub fn prove(
        &self,
        divisors: &[(u32, Expr)],
        control: &Control,
    ) -> Result<Factored, evaluate::Error> {
        let target = |(n, expr): &(u32, Expr)| {
            let sources = self
                .sequence
                .form(*n)
                .orders()
                .iter()
                .filter_map(|order| self.parts.get(order))
                .collect();
            Ok(Target { value: evaluate::exact(expr)?, expr: expr.clone(), sources })
        };
        Ok(settle(divisors.iter().map(target).collect::<Result<_, evaluate::Error>>()?, control))
    }
}
