//! The limits on input. Each sits above what people really bring; past one, the refusal names it.

/// The most bits in a number that is written out.
pub const NUMBER_BITS: u64 = 1 << 28;

/// The most bytes in a file.
pub const FILE_BYTES: u64 = 1 << 30;

/// The most bytes read from a stream, or unpacked from a gzip file.
pub const STREAM_BYTES: u64 = 1 << 28;

/// The deepest nesting of an expression.
pub const NESTING: usize = 200;
