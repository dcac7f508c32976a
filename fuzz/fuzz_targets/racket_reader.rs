//! Any bytes as a Racket file.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| sllgen_fuzz::read_grammar("fuzz.rkt", bytes));
