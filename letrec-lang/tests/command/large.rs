//! Inputs far beyond real use end with their result or a short, clear error, in every mode.

use pretty_assertions::assert_eq;

use crate::{folder_with, run_in};

const SIZE: usize = 20_000;

/// The exit statuses when it is run, traced, scanned, parsed and tested.
fn statuses(program: &[u8], expectation: &str) -> [i32; 5] {
    let folder = folder_with(&[("p", program), ("p.expect", expectation.as_bytes())]);
    [&["p"][..], &["--trace", "p"], &["--tokens", "p"], &["--ast", "p"], &["test", "p"]].map(
        |args| {
            let ran = run_in(folder.path(), &[&["--max-steps", "50"], args].concat());
            assert!(ran.err.len() < 20_000, "{args:?}");
            assert_eq!(ran.err.starts_with("error: "), ran.status == 1, "{args:?}: {}", ran.err);
            ran.status
        },
    )
}

#[test]
fn a_deep_program_whole_and_cut_short() {
    let opened = "-(".repeat(SIZE);
    let whole = format!("{opened}0{}", ",1)".repeat(SIZE));
    assert_eq!(statuses(whole.as_bytes(), &format!("expect: -{SIZE}")), [0; 5]);
    assert_eq!(statuses(opened.as_bytes(), "expect error: end of the input"), [1, 1, 0, 1, 0]);
}

#[test]
fn a_long_number_as_a_value_and_in_an_error() {
    let number = "7".repeat(SIZE);
    assert_eq!(statuses(number.as_bytes(), &format!("expect: {number}")), [0; 5]);
    assert_eq!(statuses(format!("({number} 1)").as_bytes(), "expect error: 7…"), [1, 1, 0, 0, 0]);
}

#[test]
fn endless_errors_and_binary_junk() {
    let junk: Vec<u8> = (1..SIZE).map(|n| (n * n % 251) as u8).collect();
    for bytes in ["$ ) ".repeat(SIZE).as_bytes(), &junk] {
        assert_eq!(statuses(bytes, "expect error: unexpected character"), [1, 1, 1, 1, 0]);
    }
}
