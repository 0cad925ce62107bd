//! The JSON fields that belong to one kind of claim. They can be long, and slow to write out, so
//! they are found only when JSON is asked for.

use primeseal_format::limits::DECIMAL_BITS;
use primeseal_format::{Expr, Factorization, Number, Status, Symbol};
use serde_json::{Map, Value, json};

use crate::budget::value_within;
use crate::report::merged;
use crate::rules::symbol::walk;

/// How much is done to write the value of an expression in decimal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Effort {
    seconds: f64,
    bits: u64,
}

impl Effort {
    pub const USUAL: Self = Self { seconds: 1e-3, bits: DECIMAL_BITS };
    /// For a claim that the budget did not pay for, of which a file may have millions.
    pub const UNPAID: Self = Self { seconds: 5e-6, bits: 1 << 10 };

    /// The value in decimal, or the expression itself if that is too much.
    fn decimal(self, expr: &Expr) -> String {
        match value_within(expr, None, self.seconds).filter(|value| value.bits() <= self.bits) {
            Some(value) => format!("{}{}", if value < 0 { "-" } else { "" }, Number::from(&value)),
            None => expr.to_string(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Details {
    Divisor(Expr),
    /// With its primes, if it is proved.
    Factors(Factorization, Option<Vec<(Number, u64)>>),
    /// Of a proved symbol.
    Rows(Symbol),
}

impl Details {
    pub fn fields(&self, effort: Effort) -> Map<String, Value> {
        match self {
            Self::Divisor(d) => Map::from_iter([("divisor".into(), effort.decimal(d).into())]),
            Self::Factors(product, primes) => {
                factorization_fields(product, primes.as_deref(), effort)
            }
            Self::Rows(symbol) => Map::from_iter(symbol_fields(symbol)),
        }
    }
}

/// Once a `P` cofactor is proved, it is one of the primes.
fn factorization_fields(
    product: &Factorization,
    proved_primes: Option<&[(Number, u64)]>,
    effort: Effort,
) -> Map<String, Value> {
    let pairs = |primes: &[(Number, u64)]| -> Vec<Value> {
        primes.iter().map(|(prime, exponent)| json!([prime.to_string(), exponent])).collect()
    };
    let primes = proved_primes.map(pairs).unwrap_or_else(|| {
        let (mut values, mut others) = (Vec::new(), Vec::new());
        for factor in &product.primes {
            match &factor.prime {
                Expr::Number(prime) => values.push((prime.clone(), factor.exponent)),
                prime => others.push(json!([effort.decimal(prime), factor.exponent])),
            }
        }
        [pairs(&merged(values)), others].concat()
    });
    let cofactor = product.cofactor.and_then(|cofactor| {
        let status = match cofactor.status {
            Status::Prime if proved_primes.is_some() => return None,
            Status::Prime => "prime",
            Status::Composite => "composite",
            Status::Unproved => "unproved",
        };
        Some(json!({ "digits": cofactor.digits, "status": status }))
    });
    Map::from_iter([("primes".into(), primes.into()), ("cofactor".into(), cofactor.into())])
}

/// The two rows. The walk meets them from the right, and an entry is what the base does not divide.
fn symbol_fields(symbol: &Symbol) -> [(String, Value); 2] {
    let (mut top, mut bottom, mut products) = (Vec::new(), Vec::new(), 0u64);
    for (a, _) in walk(symbol) {
        products += 1;
        if &a % symbol.base != 0 {
            top.push(Number::from(&a).to_string());
            bottom.push(std::mem::take(&mut products));
        }
    }
    top.reverse();
    bottom.reverse();
    [("a".into(), top.into()), ("k".into(), bottom.into())]
}
