//! Statements about integers, and the evidence that travels with them.

mod modular;
mod parse;
mod print;
mod search;
mod symbol;

pub use modular::{Element, Equation, Modular, Relation, Syntax};
pub use parse::{read_claims, read_line};
pub use search::{Scope, Search};
pub use symbol::Symbol;

use crate::{Binary, Expr, Number};

/// Something that can be said about integers, true or not.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Statement {
    /// `N is prime`
    Prime(Expr),
    /// `N is composite`
    Composite(Expr),
    /// `N is neither prime nor composite`: N is below 2.
    Neither(Expr),
    /// `D divides E`, or `D does not divide E`. D is positive.
    Divides {
        /// D
        divisor: Expr,
        /// E
        dividend: Expr,
        /// False for `does not divide`.
        holds: bool,
    },
    /// `E = p^2 * q * C123`
    Factorization(Factorization),
    /// `2^32 = -1 (mod 641), least such exponent`
    Symbol(Symbol),
    /// `searched ... and found 2`, which is attested and never proved.
    Search(Box<Search>),
    /// `N is a probable prime`, which is attested and never proved.
    ProbablePrime(Expr),
    /// `E = p^2 * q * PRP5118`, which is attested and never proved. It must have a cofactor with
    /// [`Status::Prime`], which is claimed only to be a probable prime.
    ProbableFactorization(Factorization),
    /// `N is a safe prime`: both N and (N−1)/2 are prime.
    SafePrime(Expr),
    /// `2^11 = 1 (mod 23)`, `2 has order 11 mod 23`, or a statement on an elliptic curve.
    Modular(Box<Modular>),
}

impl From<Modular> for Statement {
    fn from(modular: Modular) -> Self {
        Self::Modular(modular.into())
    }
}

impl Statement {
    /// Whether it calls a number a probable prime.
    pub fn is_probable(&self) -> bool {
        matches!(self, Self::ProbablePrime(_) | Self::ProbableFactorization(_))
    }

    /// What it would say if its probable prime were called prime. Any other stays as it is.
    pub fn strengthened(self) -> Self {
        match self {
            Self::ProbablePrime(number) => Self::Prime(number),
            Self::ProbableFactorization(product) => Self::Factorization(product),
            other => other,
        }
    }
}

/// A number as a product of primes and at most one cofactor.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Factorization {
    /// The number that is factored.
    pub number: Expr,
    /// Whether the product starts with `-1`.
    pub negative: bool,
    /// The listed primes, in any order and with any repeats.
    pub primes: Vec<PrimePower>,
    /// What stands for the quotient by the listed primes. With none, that quotient is 1.
    pub cofactor: Option<Cofactor>,
}

/// One listed factor, `p^2`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PrimePower {
    /// The number that is claimed to be prime.
    pub prime: Expr,
    /// Its exponent, at least 1.
    pub exponent: u64,
}

/// A quotient above 1 that is not written out: `P52`, `C123` or `U408`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cofactor {
    /// What is claimed about it.
    pub status: Status,
    /// Its exact number of decimal digits.
    pub digits: u64,
}

/// What a factorization claims about its cofactor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Status {
    /// `P`: it is prime.
    Prime,
    /// `C`: it is composite.
    Composite,
    /// `U`: nothing but its size.
    Unproved,
}

/// What a claim needs besides the pool. It has two names, since it mostly shows a number N composite.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Support {
    /// A divisor d with 1 < d < N.
    Divisor(Number),
    /// A base a with 1 < a < N−1 to which N fails the strong test.
    Witness(Number),
    /// Primes of a stated order, or of the order of a primitive root.
    Primes(Vec<Number>),
    /// For a count of points: the x of one point, and primes of the count.
    Point(u64, Vec<Number>),
}

impl Support {
    /// The primes that it lists.
    pub fn primes(&self) -> &[Number] {
        match self {
            Self::Primes(primes) | Self::Point(_, primes) => primes,
            Self::Divisor(_) | Self::Witness(_) => &[],
        }
    }
}

/// A statement in a certificate. The primes that it names are proved in the certificate's pool.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Claim {
    /// What is claimed.
    pub statement: Statement,
    /// The evidence for `N is composite`, a `C` cofactor, an order or a count of points.
    pub compositeness: Option<Support>,
}

impl Claim {
    /// The primes that a safe prime, an order or a curve rests on. Other claims have none.
    #[doc(hidden)]
    pub fn premises(&self) -> Vec<Expr> {
        match &self.statement {
            Statement::SafePrime(p) => vec![p.clone(), half_below(p)],
            Statement::Modular(modular) => {
                let listed = self.compositeness.iter().flat_map(Support::primes).cloned();
                let field = modular.curve().map(|_| modular.modulus.clone());
                field.into_iter().chain(listed.map(Expr::from)).collect()
            }
            _ => Vec::new(),
        }
    }
}

/// (p−1)/2
pub fn half_below(p: &Expr) -> Expr {
    Expr::binary(Binary::Divide, Expr::binary(Binary::Subtract, p.clone(), 1), 2)
}

impl From<Statement> for Claim {
    fn from(statement: Statement) -> Self {
        Self { statement, compositeness: None }
    }
}
