//! The limits on input. Each sits above what people really bring; past one, the refusal names it.

/// The most bits in a number that is written out.
pub const NUMBER_BITS: u64 = 1 << 28;

/// The most bytes in a file.
pub const FILE_BYTES: u64 = 1 << 30;

/// The most bytes read from a stream, or unpacked from a gzip file.
pub const STREAM_BYTES: u64 = 1 << 28;

/// The deepest nesting of an expression.
pub const NESTING: usize = 200;

/// The most digits in a decimal literal. Reading decimal takes quadratic time, so longer numbers
/// are written in hexadecimal.
pub const DECIMAL_DIGITS: usize = 1 << 20;

/// The most bits in a number that is printed in decimal, which takes quadratic time too.
pub const DECIMAL_BITS: u64 = 1 << 20;

/// The most bytes of digits that the references to the pool in one certificate stand for, so that
/// a small file cannot unfold into a huge one. Past it, a writer spells the numbers out.
pub const REFERENCED_BYTES: u64 = 1 << 22;

/// The most bytes that the uses of names in one file stand for, for the same reason.
pub const NAMED_BYTES: u64 = 1 << 26;

/// The most bits in a number of another program's certificate.
pub const FOREIGN_BITS: u64 = 1 << 20;

/// The most that a symbol's exponent, times the 64-bit words of its modulus, may be.
pub const SYMBOL_WORDS: u64 = 1 << 22;

/// The most hints in a cut, which is one more than its degree.
pub const CUT_HINTS: usize = 256;

/// The most that the square of a cut's number of hints, times the bits of N, may be. The memory for
/// its polynomial grows as that does.
pub const CUT_BITS: u64 = 1 << 30;
