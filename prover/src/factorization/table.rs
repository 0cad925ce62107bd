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
use crate::shard::{Size, Unit, weight};
use crate::tables::aurifeuille::{self, Side};
use crate::{evaluate, spread, word};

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

    /// What row n will cost, for dealing it to a shard: the factoring of each of its parts.
    pub fn workload(&self, n: u32, extent: Extent) -> Unit<u32> {
        let base = self.form(1).a;
        let part = |order: u32| {
            let bits = Size::power_bits(&base, word::totient(order.into())) as f64;
            let splits = |base| aurifeuille::whole(base, order.into(), Side::L).is_ok();
            match base.to_u64().is_some_and(splits) {
                true => (order, 2.0 * weight::factoring(bits / 2.0)),
                false => (order, weight::factoring(bits)),
            }
        };
        Unit { own: weight::ROW, tasks: self.orders(n, extent).into_iter().map(part).collect() }
    }

    fn form(&self, n: u32) -> Binomial {
        Binomial::new(self.base.clone(), n, self.plus)
    }

    /// Those of the parts Φ_d(a) that row n lists, where b = a^k for the least a.
    fn orders(&self, n: u32, extent: Extent) -> Vec<u32> {
        let form = self.form(n);
        let (k, order) = (u64::from(form.exponent / n), u64::from(n) << u8::from(self.plus));
        // Φ_m(a^k) is the product of the Φ_d(a) with d/gcd(d,k) = m.
        let is_primitive = |d: u64| d / word::gcd(d, k) == order;
        let mut orders = form.orders();
        orders.retain(|&d| extent == Extent::Whole || is_primitive(d.into()));
        orders
    }
}

/// How much of its number a row lists.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    Whole,
    /// The part that is in no earlier row.
    Primitive,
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
        exponents: &[u32],
        extent: Extent,
        known: &Known,
        control: &Control,
    ) -> Self {
        let orders: BTreeSet<u32> =
            exponents.iter().flat_map(|&n| sequence.orders(n, extent)).collect();
        let (orders, base) = (Vec::from_iter(orders), sequence.form(1).a);
        let degree = |place: usize| word::totient(orders[place].into()) as f64;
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
