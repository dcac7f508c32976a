//! Any text. The generated parser, vector paths included, must agree with the table-driven one.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((parser, bytes)) = sllgen_fuzz::pick_parser(bytes) else { return };
    let text = String::from_utf8_lossy(bytes);
    let [generated, by_table] = parser.both_outcomes(&text);
    assert_eq!(generated, by_table, "{} on {text:?}", parser.name);
    if let Err(error) = generated {
        assert!(!error.render("fuzz", &text).contains(|c: char| c.is_control() && c != '\n'));
    }
});
