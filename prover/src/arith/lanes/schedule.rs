//! Packs jobs of like size into lanes, and spreads the packs over the cores.

use rug::Integer;

use super::long::{self, Long};
use super::{Lanes, Mask, Path, Portable, path};
#[cfg(target_arch = "x86_64")]
use super::{avx2::Avx2, avx2::Fourier, ifma::Ifma};
use crate::job::{sort, spread, stages};

/// Below this size, making the Fourier lanes ready takes what they gain.
const LEAST_FOURIER_BITS: u32 = 2500;

/// A computation modulo one number that can run beside others of its kind.
pub trait LaneJob: Sync + Sized {
    type Output: Send;

    /// Whether one job takes all the lanes, each with its modulus.
    const FILLS_LANES: bool = false;

    /// Whether it is a long chain of products with few in each sum, as the Fourier lanes need.
    const IS_CHAIN: bool = true;

    /// The odd modulus, above 1.
    fn modulus(&self) -> &Integer;

    /// Runs `jobs[i]` in lane i.
    fn run<L: Lanes>(lanes: &mut L, jobs: &[&Self]) -> Vec<Self::Output>;

    /// Runs one job on GMP.
    fn run_alone(&self) -> Self::Output {
        Self::run(&mut Portable::new([self.modulus()]), &[self]).swap_remove(0)
    }
}

/// Runs all the jobs, and returns their results in the same order.
pub fn run<J: LaneJob>(jobs: &[J]) -> Vec<J::Output> {
    let bits = |i: usize| jobs[i].modulus().significant_bits();
    let order = sort::order(jobs.len(), &|a, b| bits(b).cmp(&bits(a)));
    let packs = order.chunks(if J::FILLS_LANES { 1 } else { path().width() });
    let run_members = |pack: &[usize]| run_pack(&Vec::from_iter(pack.iter().map(|&i| &jobs[i])));
    let by_pack =
        stages::shared(|stage| spread::in_turn(packs, |pack| stage.run(|| run_members(pack))));
    let mut outputs = Vec::from_iter(jobs.iter().map(|_| None));
    for (&i, output) in order.iter().zip(by_pack.into_iter().flatten()) {
        outputs[i] = Some(output);
    }
    outputs.into_iter().flatten().collect()
}

fn run_pack<J: LaneJob>(jobs: &[&J]) -> Vec<J::Output> {
    let filled = [jobs[0]; Mask::BITS as usize];
    let by_lane = if J::FILLS_LANES { &filled[..path().width()] } else { jobs };
    let moduli = || by_lane.iter().map(|job| job.modulus());
    let largest = jobs[0].modulus().significant_bits();
    // The seconds for each bit of the largest. A pack costs the same however few lanes it fills.
    let share = |bits: u32| alone_seconds(bits) * f64::from(bits) / f64::from(largest);
    let one_by_one = moduli().map(Integer::significant_bits).map(share).sum::<f64>();
    let one_by_one = one_by_one / path().handicap();
    let in_columns = column_pack_seconds(largest);
    #[cfg(target_arch = "x86_64")]
    if J::IS_CHAIN
        && fourier_seconds(largest, by_lane.len()) < one_by_one.min(in_columns)
        && let Some(outputs) = run_by_fourier(jobs)
    {
        return outputs;
    }
    match path() {
        #[cfg(target_arch = "x86_64")]
        Path::Ifma if in_columns < one_by_one || largest < 12_000 => {
            J::run(&mut Ifma::new(moduli()), jobs)
        }
        #[cfg(target_arch = "x86_64")]
        Path::Avx2 if in_columns < one_by_one => J::run(&mut Avx2::new(moduli()), jobs),
        _ => stages::map(jobs, |&job| match gain(job.modulus().significant_bits()) > 1.0 {
            true => J::run(&mut Long::new([job.modulus()]), &[job]).swap_remove(0),
            false => job.run_alone(),
        }),
    }
}

/// Runs one chain in all the Fourier lanes, on this thread, if they are its quickest kernel.
pub fn run_in_quarters<J: LaneJob>(job: &J) -> Option<J::Output> {
    let bits = job.modulus().significant_bits();
    #[cfg(target_arch = "x86_64")]
    if fourier_seconds(bits, 1) * path().handicap() < alone_seconds(bits) {
        return run_by_fourier(&[job])?.pop();
    }
    None
}

/// `None` if some rounding cannot be trusted.
#[cfg(target_arch = "x86_64")]
fn run_by_fourier<J: LaneJob>(jobs: &[&J]) -> Option<Vec<J::Output>> {
    let mut outputs = Vec::new();
    // Three alone take about as long as a pack does.
    let packs = jobs.chunks(Fourier::WIDTH);
    for jobs in packs.flat_map(|pack| pack.chunks(if pack.len() > 2 { pack.len() } else { 1 })) {
        let count = if J::FILLS_LANES { Fourier::WIDTH } else { jobs.len() };
        let moduli = jobs.iter().cycle().take(count).map(|job| job.modulus());
        let mut lanes = Some(Fourier::new(moduli)).filter(Fourier::is_exact)?;
        outputs.extend(Some(J::run(&mut lanes, jobs)).filter(|_| lanes.is_exact())?);
    }
    Some(outputs)
}

/// How many jobs of this size run side by side. It depends on the processor, so it may only cut up work.
pub fn pack_length(bits: u32) -> usize {
    let width = path().width();
    match chain_seconds(bits) < alone_seconds(bits) {
        #[cfg(target_arch = "x86_64")]
        true if fourier_seconds(bits, width) < column_pack_seconds(bits) => Fourier::WIDTH,
        true => width,
        false => 1,
    }
}

/// The seconds of a Zen 4 core for one product in a chain, by the best kernel with all its lanes full.
pub fn chain_seconds(bits: u32) -> f64 {
    let width = path().width();
    alone_seconds(bits).min(column_seconds(bits)).min(fourier_seconds(bits, width) / width as f64)
}

/// The seconds for one product in a chain that has no others beside it.
pub fn lone_chain_seconds(bits: u32) -> f64 {
    alone_seconds(bits).min(fourier_seconds(bits, 1))
}

/// The seconds for one product of any job that has no others beside it.
pub fn alone_seconds(bits: u32) -> f64 {
    Path::Portable.product_seconds(bits) / gain(bits)
}

fn column_seconds(bits: u32) -> f64 {
    if bits < path().most_bits() { path().product_seconds(bits) } else { f64::INFINITY }
}

/// For a whole pack, on this processor.
fn column_pack_seconds(bits: u32) -> f64 {
    column_seconds(bits) * path().column_share() * path().width() as f64
}

/// For so many jobs together.
fn fourier_seconds(bits: u32, jobs: usize) -> f64 {
    #[cfg(target_arch = "x86_64")]
    if path() != Path::Portable && (LEAST_FOURIER_BITS..Fourier::MOST_BITS).contains(&bits) {
        let (packs, rest) = ((jobs / Fourier::WIDTH) as f64, (jobs % Fourier::WIDTH) as f64);
        return packs * Fourier::pack_seconds(bits) + rest * Fourier::lone_seconds(bits);
    }
    f64::INFINITY
}

/// How many times as fast as GMP one job runs. Barrett's reduction takes some of the transform's gain.
fn gain(bits: u32) -> f64 {
    (long::speedup(bits) / 1.2).max(1.0)
}
