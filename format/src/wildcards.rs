//! Patterns with `*` and `?`, for the names of signers and of files.

/// `*` stands for any symbols, and `?` for one.
pub fn matches_wildcards<T: Copy + PartialEq + From<u8>>(pattern: &[T], name: &[T]) -> bool {
    // Entry i is set while the pattern so far can match the first i symbols.
    let mut reached = Vec::from_iter((0..=name.len()).map(|length| length == 0));
    for &symbol in pattern {
        if symbol == b'*'.into() {
            let Some(first) = reached.iter().position(|&is_set| is_set) else { return false };
            reached[first..].fill(true);
        } else {
            for (i, &own) in name.iter().enumerate().rev() {
                reached[i + 1] = reached[i] && (symbol == own || symbol == b'?'.into());
            }
            reached[0] = false;
        }
    }
    reached[name.len()]
}
