//! Kernels for processors that have AVX2 and lack IFMA.

pub(super) mod divisor_test;
mod fourier;
mod limbs;
mod products;
mod reduction;
mod residues;
pub(super) mod siqs_roots;
mod spectrum;
mod transform;

pub use fourier::Fourier;
pub use residues::Avx2;
pub use spectrum::Spectrum;
