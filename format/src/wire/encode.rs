//! From the model to CBOR. What this file writes is the only encoding that is accepted.

use std::collections::HashMap;

use super::{
    BINARY, PROBABLE, REPEATED, STATUS, UNARY, Writer, claim, referenced_bytes, step, version,
};
use crate::limits::REFERENCED_BYTES;
use crate::{
    Claim, CombinedStep, Curve, Cut, EllipticStep, Expr, Factor, Factorization, Number, Proof,
    Stamp, Statement, Status, Step, Support, Symbol, Witnessed,
};

pub(crate) fn encode(proofs: &[Proof], claims: &[Claim], stamp: Option<&Stamp>) -> Vec<u8> {
    let version = claims.iter().map(version::of_claim).fold(0, u64::max);
    payload(proofs, stamp, claims.len(), version, |out, references| {
        claims.iter().for_each(|claim| write_claim(out, claim, references));
    })
}

/// The payload around so many claims, which need this version.
pub(super) fn payload(
    proofs: &[Proof],
    stamp: Option<&Stamp>,
    claims: usize,
    version: u64,
    write_claims: impl FnOnce(&mut Writer, &mut References),
) -> Vec<u8> {
    let mut out = Writer::new();
    let items = 3 + usize::from(stamp.is_some());
    out.array(items).small(version::with_pool(proofs, version)).array(proofs.len());
    proofs.iter().for_each(|proof| write_proof(&mut out, proof));
    write_claims(out.array(claims), &mut References::to(proofs));
    stamp.iter().for_each(|stamp| write_stamp(&mut out, stamp));
    out.finish()
}

fn write_stamp(out: &mut Writer, stamp: &Stamp) {
    out.array(7).put(|cbor| cbor.bytes(&stamp.job.0)).small(stamp.index).small(stamp.count);
    out.small(stamp.failed).small(stamp.unreadable).small(stamp.undecided);
    stamp.places.iter().copied().fold(out.array(stamp.places.len()), Writer::small);
}

pub(crate) fn encode_proof(proof: &Proof) -> Vec<u8> {
    let mut out = Writer::new();
    write_proof(&mut out, proof);
    out.finish()
}

/// An expression as the pool has it: with no references.
pub(crate) fn encode_expr(expr: &Expr) -> Vec<u8> {
    let mut out = Writer::new();
    write_expr(&mut out, expr, &mut References::to(&[]));
    out.finish()
}

/// The large literals of the pool, which claims name by their place.
pub(super) struct References<'a> {
    places: HashMap<&'a Number, u64>,
    bytes_left: u64,
}

impl<'a> References<'a> {
    pub fn to(pool: &'a [Proof]) -> Self {
        let literals = pool.iter().zip(0..).filter_map(|(proof, place)| match &proof.number {
            Expr::Number(number) if number.bits() > 64 => Some((number, place)),
            _ => None,
        });
        Self { places: literals.collect(), bytes_left: REFERENCED_BYTES }
    }

    pub fn is_empty(&self) -> bool {
        self.places.is_empty()
    }

    fn take(&mut self, number: &Number) -> Option<u64> {
        let place = *self.places.get(number)?;
        self.bytes_left = self.bytes_left.checked_sub(referenced_bytes(number))?;
        Some(place)
    }
}

fn code<T: PartialEq>(list: &[T], item: &T) -> u64 {
    list.iter().take_while(|&listed| listed != item).count() as u64
}

fn write_literal(out: &mut Writer, number: &Number, references: &mut References) {
    match references.take(number) {
        Some(place) => out.complement(&place.into()),
        None => out.natural(number),
    };
}

fn write_expr(out: &mut Writer, expr: &Expr, references: &mut References) {
    match expr {
        Expr::Number(number) => write_literal(out, number, references),
        Expr::Unary(operation, operand) => {
            write_expr(out.array(2).small(code(&UNARY, operation)), operand, references);
        }
        Expr::Binary(operation, left, right) => {
            write_expr(out.array(3).small(code(&BINARY, operation)), left, references);
            write_expr(out, right, references);
        }
    }
}

fn write_proof(out: &mut Writer, proof: &Proof) {
    write_expr(out.array(1 + proof.steps.len()), &proof.number, &mut References::to(&[]));
    for step in &proof.steps {
        write_step(out, step);
    }
}

fn write_step<'w>(out: &'w mut Writer, step: &Step) -> &'w mut Writer {
    match step {
        Step::Pratt { witness, primes } => {
            out.array(2 + primes.len()).small(step::PRATT).natural(witness);
            primes.iter().fold(out, write_factor)
        }
        Step::Pocklington { primes } => {
            out.array(1 + 2 * primes.len()).small(step::POCKLINGTON);
            primes.iter().fold(out, write_witnessed)
        }
        Step::Morrison { discriminant, primes } => {
            out.array(2 + 2 * primes.len()).small(step::MORRISON).signed(discriminant);
            primes.iter().fold(out, write_witnessed)
        }
        Step::Proth { witness } => out.array(2).small(step::PROTH).natural(witness),
        Step::LucasLehmer => out.array(1).small(step::LUCAS_LEHMER),
        Step::FermatDivisor { index } => out.array(2).small(step::FERMAT_DIVISOR).small(*index),
        Step::Elliptic(EllipticStep { cofactor, offset, curve, x }) => {
            match curve {
                Curve::Invariant(j) => out.array(5).small(step::ELLIPTIC_INVARIANT).signed(j),
                Curve::Coefficients(a, b) => {
                    out.array(6).small(step::ELLIPTIC_COEFFICIENTS).signed(a).signed(b)
                }
            };
            out.natural(x).natural(cofactor).signed(offset)
        }
        Step::Combined(step) => {
            let CombinedStep { below, discriminant, above, cuts } = &**step;
            out.array(5).small(step::COMBINED).signed(discriminant);
            for primes in [below, above] {
                primes.iter().fold(out.array(2 * primes.len()), write_witnessed);
            }
            cuts.iter().fold(out.array(cuts.len()), write_cut)
        }
    }
}

fn write_cut<'w>(out: &'w mut Writer, cut: &Cut) -> &'w mut Writer {
    out.array(3 + cut.hints.len()).small(cut.end_bits);
    out.small(cut.shift.into()).small(cut.modulus.into());
    cut.hints.iter().fold(out, Writer::signed)
}

fn write_factor<'w>(out: &'w mut Writer, factor: &Factor) -> &'w mut Writer {
    match factor {
        Factor::Listed(prime) => out.natural(prime),
        Factor::Quotient(divisor) => out.complement(divisor),
    }
}

fn write_witnessed<'w>(out: &'w mut Writer, pair: &Witnessed) -> &'w mut Writer {
    write_factor(out, &pair.prime).natural(&pair.witness)
}

pub(super) fn write_claim(out: &mut Writer, claim: &Claim, references: &mut References) {
    let evidence = usize::from(claim.compositeness.is_some());
    let mut write = |code, operands: &[&Expr]| {
        out.array(1 + operands.len() + evidence).small(code);
        operands.iter().for_each(|operand| write_expr(out, operand, references));
    };
    match &claim.statement {
        Statement::Prime(number) => write(claim::PRIME, &[number]),
        Statement::Composite(number) => write(claim::COMPOSITE, &[number]),
        Statement::Neither(number) => write(claim::NEITHER, &[number]),
        Statement::Divides { divisor, dividend, holds } => {
            let code = if *holds { claim::DIVIDES } else { claim::DOES_NOT_DIVIDE };
            write(code, &[divisor, dividend]);
        }
        Statement::Factorization(product) => {
            let cofactor = product.cofactor.map(|it| [code(&STATUS, &it.status), it.digits]);
            write_factorization(out, product, cofactor, evidence, references);
        }
        Statement::ProbablePrime(number) => write(claim::PROBABLE_PRIME, &[number]),
        Statement::SafePrime(number) => write(claim::SAFE_PRIME, &[number]),
        Statement::Modular(modular) => {
            let numbers = modular.numbers();
            out.array(3 + evidence)
                .small(claim::MODULAR)
                .small(modular.code())
                .array(numbers.len());
            numbers.into_iter().for_each(|number| write_expr(out, number, references));
        }
        Statement::ProbableFactorization(product) => {
            // One that lacks its prime cofactor gets 0 digits, which no reader takes.
            let cofactor = product.cofactor.filter(|it| it.status == Status::Prime);
            let digits = cofactor.map_or(0, |it| it.digits);
            write_factorization(out, product, Some([PROBABLE, digits]), evidence, references);
        }
        Statement::Symbol(Symbol { base, exponent, negative, modulus, start }) => {
            out.array(6 + evidence).small(claim::SYMBOL).small(*base).small(*exponent);
            out.put(|cbor| cbor.i8(if *negative { -1 } else { 1 })).natural(modulus).natural(start);
        }
        Statement::Search(search) => {
            let (code, numbers) = search.scope.parts();
            out.array(3 + numbers.len() + evidence).small(claim::SEARCH).small(code as u64);
            numbers.into_iter().fold(&mut *out, Writer::natural).small(search.found);
        }
    }
    let Some(support) = &claim.compositeness else { return };
    match support {
        Support::Divisor(divisor) => out.natural(divisor),
        Support::Witness(base) => out.complement(base),
        Support::Primes(primes) => out.array(primes.len()),
        Support::Point(x, primes) => out.array(1 + primes.len()).small(*x),
    };
    support.primes().iter().for_each(|prime| write_literal(out, prime, references));
}

/// `cofactor` is its status and its digits. Leaves room in the array for `evidence` more items.
fn write_factorization(
    out: &mut Writer,
    product: &Factorization,
    cofactor: Option<[u64; 2]>,
    evidence: usize,
    references: &mut References,
) {
    let kind = if product.negative { claim::NEGATIVE_FACTORIZATION } else { claim::FACTORIZATION };
    out.array(3 + 2 * usize::from(cofactor.is_some()) + evidence).small(kind);
    write_expr(out, &product.number, references);
    out.array(product.primes.len());
    for power in &product.primes {
        if power.exponent != 1 {
            out.array(3).small(REPEATED).small(power.exponent);
        }
        write_expr(out, &power.prime, references);
    }
    if let Some([status, digits]) = cofactor {
        out.small(status).small(digits);
    }
}
