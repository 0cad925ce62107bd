//! How a batch of powers is cut into tasks.
//!
//! A full pack does the most in a second, but one power alone ends in a third of a pack's time. So where
//! packs would leave threads idle, each power is a task.

use crate::arith::lanes;

/// About the seconds from the end of one task on a rank to the start of the next.
const HAND_OVER: f64 = 0.005;

#[derive(Clone, Copy)]
pub struct Cut {
    /// The powers in a task.
    pub length: usize,
    /// The part of a task's time that its powers would take in full packs.
    efficiency: f64,
}

impl Cut {
    /// For about so many powers modulo numbers of this size, on these threads of ranks, or on none.
    pub fn new(bits: u32, powers: f64, threads: usize) -> Self {
        let (length, in_packs) = (lanes::pack_length(bits), lanes::chain_seconds(bits));
        let alone = lanes::lone_chain_seconds(bits);
        let seconds = |length: usize, each: f64| {
            let rounds = (powers / (length * threads) as f64 + 0.5).max(1.0);
            rounds * (each * length as f64 * f64::from(bits) + HAND_OVER)
        };
        match threads > 1 && seconds(1, alone) < seconds(length, in_packs) {
            true => Self { length: 1, efficiency: in_packs / alone },
            false => Self { length, efficiency: 1.0 },
        }
    }

    /// The time of so many powers in full packs, counted in tasks.
    pub fn worth(self, powers: usize) -> f64 {
        powers.div_ceil(self.length) as f64 * self.efficiency
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn powers_go_alone_only_where_threads_would_be_idle() {
        let lengths = [0, 2, 1000].map(|threads| Cut::new(16_600, 300.0, threads).length);
        assert_eq!(lengths, [lanes::pack_length(16_600), lanes::pack_length(16_600), 1]);
    }
}
