//! The version in which a certificate is written: the lowest that holds it, so that an older
//! verifier opens all that it is able to check.

use crate::{Binary, Claim, Expr, Proof, Statement, Step, Unary};

/// The first version of the format. Every certificate that fits it is written in it.
pub const VERSION: u64 = 1;

/// The highest version of the format that this library reads and writes.
pub const LATEST_VERSION: u64 = 3;

/// The version of a certificate with this pool, whose claims need the given one.
pub(super) fn with_pool(proofs: &[Proof], of_claims: u64) -> u64 {
    proofs.iter().map(of_proof).fold(of_claims.max(VERSION), u64::max)
}

fn of_proof(proof: &Proof) -> u64 {
    let is_combined = |step| matches!(step, &Step::Combined(_));
    if proof.steps.iter().any(is_combined) { 3 } else { of_expr(&proof.number) }
}

pub(super) fn of_claim(claim: &Claim) -> u64 {
    match &claim.statement {
        Statement::Prime(n) | Statement::Composite(n) | Statement::Neither(n) => of_expr(n),
        Statement::Divides { divisor, dividend, .. } => of_expr(divisor).max(of_expr(dividend)),
        Statement::Factorization(product) => {
            let primes = product.primes.iter().map(|power| of_expr(&power.prime));
            primes.fold(of_expr(&product.number), u64::max)
        }
        Statement::Symbol(_) | Statement::Search(_) => VERSION,
        Statement::ProbablePrime(_)
        | Statement::ProbableFactorization(_)
        | Statement::SafePrime(_)
        | Statement::Modular(_) => 3,
    }
}

fn of_expr(expr: &Expr) -> u64 {
    match expr {
        Expr::Number(_) => VERSION,
        Expr::Unary(Unary::Fibonacci | Unary::Lucas, _)
        | Expr::Binary(Binary::Multifactorial, ..) => 2,
        Expr::Unary(_, n) => of_expr(n),
        Expr::Binary(_, a, b) => of_expr(a).max(of_expr(b)),
    }
}
