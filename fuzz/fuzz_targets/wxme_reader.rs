//! Any bytes after the mark of DrRacket's format.
#![no_main]

const MARK: &[u8] = br#"#reader(lib"read.ss""wxme")WXME01"#;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let rest = bytes.strip_prefix(MARK).unwrap_or(bytes);
    sllgen_fuzz::read_grammar("fuzz.rkt", &[MARK, rest].concat());
});
