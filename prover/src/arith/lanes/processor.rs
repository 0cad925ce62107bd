//! The arithmetic paths: which of them the processor has, which is in use, and what it costs.

use std::ffi::OsStr;
use std::fmt;
use std::sync::LazyLock;

const VARIABLE: &str = "PRIMESEAL_ARITH";

/// The widest instructions that the kernels may use. A path also has the kernels of those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Path {
    Portable,
    /// AVX2 with FMA.
    Avx2,
    /// AVX-512 with IFMA.
    Ifma,
}

/// Why the environment's choice of a path cannot be followed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum BadPath {
    #[error("{VARIABLE} is `{0}`, but it takes avx512-ifma, avx2 or portable")]
    Unknown(String),
    #[error("{VARIABLE} is `{asked}`, which this processor lacks: the fastest it has is {fastest}")]
    Lacking { asked: Path, fastest: Path },
}

/// The path that `PRIMESEAL_ARITH` names, or else the fastest. Every entry point asks this first.
pub fn chosen_path() -> Result<Path, BadPath> {
    let name = std::env::var_os(VARIABLE).unwrap_or_default();
    choose(&name, if name.is_empty() { Path::fastest() } else { Path::widest() })
}

/// The path in use.
#[inline]
pub fn path() -> Path {
    static PATH: LazyLock<Path> = LazyLock::new(|| chosen_path().unwrap_or(Path::Portable));
    *PATH
}

fn choose(name: &OsStr, fastest: Path) -> Result<Path, BadPath> {
    match Path::ALL.into_iter().find(|path| name == path.name()) {
        Some(asked) if asked > fastest => Err(BadPath::Lacking { asked, fastest }),
        Some(asked) => Ok(asked),
        None if name.is_empty() => Ok(fastest),
        None => Err(BadPath::Unknown(name.to_string_lossy().into())),
    }
}

impl Path {
    pub const ALL: [Self; 3] = [Self::Portable, Self::Avx2, Self::Ifma];

    fn fastest() -> Self {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
            let ifma =
                is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512ifma");
            return if ifma { Self::Ifma } else { Self::Avx2 };
        }
        Self::Portable
    }

    /// In unit tests, stand-ins take the place of IFMA. That path needs the kernels of AVX2 too.
    fn widest() -> Self {
        match Self::fastest() {
            Self::Avx2 if cfg!(all(test, lacks_ifma)) => Self::Ifma,
            fastest => fastest,
        }
    }

    /// Whether its kernels can run, in use or not.
    pub fn is_available(self) -> bool {
        self <= Self::widest()
    }

    fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Ifma => "avx512-ifma",
        }
    }

    /// How many jobs fill the lanes.
    pub fn width(self) -> usize {
        match self {
            Self::Portable => 1,
            Self::Avx2 => 4,
            Self::Ifma => 8,
        }
    }

    /// The lanes take moduli shorter than this, so that a doubled square fits a column.
    pub const fn most_bits(self) -> u32 {
        match self {
            Self::Portable => u32::MAX,
            Self::Avx2 => 64_000,
            Self::Ifma => 53_000,
        }
    }

    /// The seconds of a Zen 4 core for one modular product of this size, for each lane of a full pack.
    pub fn product_seconds(self, bits: u32) -> f64 {
        let limbs = (f64::from(bits) + 8.0) / 52.0 + 0.5;
        match self {
            _ if bits >= self.most_bits() => Self::Portable.product_seconds(bits),
            Self::Portable => {
                2e-8 + 0.9e-9 * limbs.min(80.0).powf(1.85) * (limbs / 80.0).max(1.0).powf(1.55)
            }
            Self::Avx2 => (1.62 * limbs * limbs + 10.0 * limbs + 40.0) * 0.29e-9 / 4.0,
            Self::Ifma => (2.0 * limbs * limbs + 10.0 * limbs + 40.0) * 0.29e-9 / 8.0,
        }
    }

    /// What the columns take on this processor, against the other kernels and their models. It
    /// chooses between kernels with equal results, and must steer nothing else.
    pub(super) fn column_share(self) -> f64 {
        match self {
            Self::Ifma if is_amd_from_zen_5() => 0.45,
            Self::Ifma => 0.9,
            _ => 1.0,
        }
    }

    /// How many times slower than their model the kernels are on this processor, against GMP.
    pub(super) fn handicap(self) -> f64 {
        if self == Self::Avx2 && is_amd_before_zen_3() { 2.5 } else { 1.0 }
    }
}

/// Zen 1 runs a 256-bit instruction in two halves, and Zen 2 issues fewer than the kernels need.
/// SSE4a is AMD's alone, and its VAES came with Zen 3.
fn is_amd_before_zen_3() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("sse4a") && !is_x86_feature_detected!("vaes");
    #[cfg(not(target_arch = "x86_64"))]
    false
}

/// Zen 5 can start two whole multiplications of IFMA in a cycle, where others start one. It is the
/// first of AMD's with VP2INTERSECT.
fn is_amd_from_zen_5() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("sse4a") && is_x86_feature_detected!("avx512vp2intersect");
    #[cfg(not(target_arch = "x86_64"))]
    false
}

impl fmt::Display for Path {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[cfg(lacks_ifma)]
    #[test]
    fn the_tests_of_ifma_run_wherever_those_of_avx2_do() {
        assert_eq!(Path::Ifma.is_available(), Path::Avx2.is_available());
    }

    #[test]
    fn a_path_is_taken_only_if_it_is_known_and_the_processor_has_it() {
        let on_avx2 = |name: &str| choose(name.as_ref(), Path::Avx2).map_err(|bad| bad.to_string());
        assert_eq!(on_avx2(""), Ok(Path::Avx2));
        assert_eq!(on_avx2("avx2"), Ok(Path::Avx2));
        assert_eq!(on_avx2("portable"), Ok(Path::Portable));
        assert!(on_avx2("avx512-ifma").unwrap_err().ends_with("the fastest it has is avx2"));
        assert!(on_avx2("AVX").unwrap_err().starts_with("PRIMESEAL_ARITH is `AVX`, but it takes"));
    }
}
