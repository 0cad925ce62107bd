//! Has the verifier check the steps on long numbers while the primes that they lean on are proved.
//!
//! Such a step is a few powers on one core, which the self-check would wait for at the end. Now it
//! finds the outcome in the run's memo.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use primeseal_format::{Certificate, Proof};

use super::pool::Pool;
use crate::arith::{screen, to_number};
use crate::evidence;
use crate::job::{Control, spread, stages};

/// A step whose powers take less than this keeps nobody waiting.
const LEAST_POWER_SECONDS: f64 = 0.05;

/// The results of `prove`, which is to take so many seconds. If one of them is a failure, the checks
/// may be of no use, and are stopped.
pub fn beside<T: Send, E: Send>(
    pool: &Pool,
    control: &Control,
    seconds: f64,
    prove: impl FnOnce() -> Vec<Result<T, E>> + Send,
) -> Vec<Result<T, E>> {
    // Ranks share out the checks among themselves.
    if seconds < LEAST_POWER_SECONDS || control.memo.is_none() || control.ranks.is_some() {
        return prove();
    }
    let leaning = pool.0.iter().filter_map(|(number, result)| {
        let proof = result.as_ref().ok().filter(|proof| !proof.leans_on.is_empty())?;
        // A check that would far outlast the proofs gains little, and is left to show its progress.
        let gains = (LEAST_POWER_SECONDS..seconds).contains(&screen::test_seconds(number));
        gains.then(|| Proof { number: to_number(number).into(), steps: proof.steps.clone() })
    });
    let proofs = Vec::from_iter(leaning);
    if proofs.is_empty() {
        return prove();
    }
    let stop = Arc::new(AtomicBool::new(false));
    let control = Control { abandoned: Some(&stop), watch_check: None, ..*control };
    let check = |proof: Proof| {
        let certificate = Certificate::new(Vec::new(), vec![proof]);
        stages::timed("self-check", || evidence::verify(&certificate, Duration::MAX, &control));
    };
    let prove = || {
        let results = prove();
        stop.store(results.iter().any(Result::is_err), Ordering::Relaxed);
        results
    };
    rayon::join(prove, || spread::each(proofs, check)).0
}

#[cfg(test)]
mod tests {
    use primeseal_format::Step;
    use rug::Integer;

    use super::super::pool::ConditionalProof;
    use super::*;
    use crate::job::Memo;

    /// How many steps the memo has checked. On one thread, the checks come after the proofs.
    fn checks(seconds: f64, result: Result<(), ()>) -> usize {
        let steps = vec![Step::Pocklington { primes: Vec::new() }];
        let proof = ConditionalProof { steps, leans_on: vec![Integer::from(3)] };
        let pool = Pool([(Integer::from(Integer::u_pow_u(7, 20_000)), Ok(proof))].into());
        let memo = Memo::default();
        let control = Control { memo: Some(&memo), ..Control::default() };
        let thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        assert_eq!(thread.install(|| beside(&pool, &control, seconds, || vec![result])), [result]);
        memo.own.checks()
    }

    #[test]
    fn a_long_step_is_checked_only_beside_long_proofs_that_succeed() {
        assert_eq!([checks(1e9, Ok(())), checks(0.1, Ok(())), checks(1e9, Err(()))], [1, 0, 0]);
    }
}
