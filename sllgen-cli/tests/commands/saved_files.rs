//! Grammars and programs give the same results however they were saved.

use std::fs;

use pretty_assertions::assert_eq;

use crate::support::{Outcome, run_in};

const GRAMMAR: &str = "Language(
    lexical_spec: [(blank, [Whitespace], Skip), (comment, [\"%\", Arbno(Not('\\n'))], Skip), (word, [OneOrMore(Letter)], Symbol)],
    // Año.
    grammar: [(words, [Arbno(word), \"¡\"], \"words\"), (lost, [], \"lost\")],
) // the end
";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{FEFF}{text}").encode_utf16().flat_map(bytes).collect()
}

const WAYS: [fn(&str) -> Vec<u8>; 7] = [
    |text| format!("\u{FEFF}{text}").into(),
    |text| utf16(&text.replace('\n', "\r\n"), u16::to_le_bytes),
    |text| utf16(text, u16::to_be_bytes),
    |text| text.chars().map(|c| u8::try_from(c).unwrap()).collect(),
    |text| text.replace('\n', "\r\n").into(),
    |text| text.replace('\n', "\r").into(),
    |text| text.trim_end().into(),
];

fn outcomes(save: fn(&str) -> Vec<u8>) -> [Outcome; 3] {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("my grammar.RON", GRAMMAR),
        ("good one", "año % é\nb ¡\n"),
        ("bad one", "a % é\n\né ¿ ¡\n"),
    ] {
        fs::write(folder.path().join(name), save(text)).unwrap();
    }
    let run = |args: &[&str]| run_in(folder.path(), args, b"");
    let parse = |program| run(&["parse", "my grammar.RON", program]);
    [run(&["check", "my grammar.RON"]), parse("good one"), parse("bad one")]
}

#[test]
fn each_way_of_saving_gives_the_clean_files_trees_lines_and_columns() {
    let clean = outcomes(|text| text.into());
    assert!(clean[0].stderr.contains("my grammar.RON:4:54"), "{}", clean[0].stderr);
    assert_eq!(clean[1].stdout, "(words (año b))\n");
    assert!(clean[2].stderr.contains("bad one:3:3"), "{}", clean[2].stderr);
    for save in WAYS {
        assert_eq!(outcomes(save), clean);
    }
}
