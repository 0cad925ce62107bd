//! The libFuzzer program. `READER` names the reader to work on.

#![no_main]

use std::env;
use std::sync::LazyLock;

use libfuzzer_sys::{Corpus, fuzz_target};
use primeseal_fuzz::{READERS, Reader};

static READER: LazyLock<&Reader> = LazyLock::new(|| {
    let name = env::var("READER").unwrap_or_default();
    READERS.iter().find(|reader| reader.name == name).expect("READER names a reader")
});

fuzz_target!(|input: &[u8]| -> Corpus {
    if !input.starts_with(READER.start.as_bytes()) {
        return Corpus::Reject;
    }
    (READER.check)(input);
    Corpus::Keep
});
