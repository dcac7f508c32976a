//! WXME, the format that DrRacket saves in when a program holds a picture or a box.

use std::fs;

use pretty_assertions::assert_eq;
use sllgen::__private::{Report, read};

use crate::{GRAMMAR, filled, read_files};

/// Saved by Racket 8.7's editor. It has a picture, a box that holds one, a comment box whose text
/// the program shares, and a collapsed S-expression within another.
const BOXES: &[u8] = include_bytes!("files/boxes.rkt");

const BOXES_TEXT: &str = "#lang eopl\n \n(define words
  '((blank (whitespace) skip)
\t(word (letter (arbno (or letter \"¿\"))) symbol)))\n \u{FFFC} \n(define shapes
  '((shape (word) named)\n     \n    \
    (shape (\"a-keyword-that-is-long-enough-to-be-stored-as-raw-bytes-and-shared\") long)
    (shape (\"[\" (arbno shape) \"]\") row)))
(sllgen:make-define-datatypes words shapes)
";

fn text_of(bytes: &[u8]) -> Result<String, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    let mut report = Report::default();
    let id = read::open(file.path(), &mut report).map_err(|error| error.to_string())?;
    Ok(report.sources.swap_remove(id).text)
}

/// A file of a version before 10, with a style and these snips.
fn older(version: u8, snips: &[String]) -> String {
    let style = format!("0 9 #\"Standard\\0\" 0 70 1 #\"\\0\" {}", "0 ".repeat(28));
    format!(
        "#reader(lib\"read.ss\"\"wxme\")WXME01{version:02} ## \n#|\n a note\n|#\n \
         3 7 #\"wxtext\\0\" 3 1 8 #\"wximage\\0\" 2 0 4 #\"box\\0\" 1 0 1 6 #\"wxloc\\0\"\n\
         00000000000 0 2 {style} 00000000000 {} {} 00000000000",
        snips.len(),
        snips.join("\n")
    )
}

/// A snip of text, in pieces as a long one is stored.
fn pieces(text: &str, id: &str) -> String {
    let octal = |piece: &[u8]| piece.iter().map(|byte| format!("\\{byte:03o}")).collect::<String>();
    let pieces = text.as_bytes().chunks(9).map(|piece| format!(" #\"{}\"\n", octal(piece)));
    format!("0 1 3 {} ({id}\n{}) 0", text.len(), pieces.collect::<String>())
}

#[test]
fn pictures_and_boxes_are_read_past() {
    assert_eq!(text_of(BOXES).unwrap(), BOXES_TEXT);
    assert_eq!(read_files(&[("boxes.rkt", BOXES)], None).without_errors().grammar.len(), 3);
}

#[test]
fn line_ends_may_have_become_crlf() {
    let lines: Vec<&[u8]> = BOXES.split(|&byte| byte == b'\n').collect();
    assert_eq!(text_of(&lines.join(&b"\r\n"[..])).unwrap(), BOXES_TEXT);
}

#[test]
fn older_versions_hold_strings() {
    let picture = "1 00000000004 1 3 #\"PNG\" 0".to_owned();
    let eight = older(8, &[pieces("; año\n", ""), picture.clone(), pieces(&filled("$DATA"), "")]);
    read_files(&[("lang.rkt", eight)], None).assert_is(GRAMMAR);
    let nine = older(9, &[pieces("año", "7"), picture, "0 1 3 4 7 1 0.0 0.0 0".to_owned()]);
    assert_eq!(text_of(nine.as_bytes()).unwrap(), "año año");
}

#[test]
fn among_the_data_a_picture_is_a_space_and_an_unknown_box_an_error() {
    let text = filled("$DATA");
    let (before, after) = text.split_at(text.find(" word) ").unwrap());
    let with = |snip: &str| older(8, &[pieces(before, ""), snip.to_owned(), pieces(after, "")]);
    read_files(&[("lang.rkt", with("1 2 1 0"))], None).assert_is(GRAMMAR);
    read_files(&[("lang.rkt", with("2 2 1 0"))], None).assert_refused("one of DrRacket's boxes");
}

#[test]
fn plain_text_may_follow_the_header() {
    let text = filled("#reader(lib\"read.ss\"\"wxme\")WXME0108 ## \n#| note |#\n#lang eopl\n$DATA");
    read_files(&[("lang.rkt", text)], None).assert_is(GRAMMAR);
}

#[test]
fn a_damaged_or_binary_file_is_refused() {
    for end in (400..BOXES.len() - 20).step_by(61) {
        assert!(text_of(&BOXES[..end]).unwrap_err().contains("damaged or cut short"), "{end}");
    }
    assert!(text_of(b"WXME0106 ## \x03\x07").unwrap_err().contains("save it again"));
}

#[test]
fn shared_strings_cannot_fill_the_memory() {
    let mut snips = vec![pieces(&"x".repeat(50_000), "0")];
    snips.resize(100_000, "0 1 3 50000 0 0".to_owned());
    read_files(&[("lang.rkt", older(9, &snips))], None).assert_refused("past the limit of");
}
