//! Checks primeseal certificates with its own arithmetic.
