//! TWO as a library and as a command. Each test runs on a thread with 2 MiB of stack.

use std::process::Command;

use pretty_assertions::assert_eq;
use two_lang::{TwoLang, run};

#[test]
fn the_example_programs_pass() {
    sllgen_kit::assert_programs_pass(TwoLang, "programs");
}

#[test]
fn a_derivation() {
    let program = "let val y = 1 + 2 in (* square it *) (y + 0) * y end";
    let mut command = Command::new(env!("CARGO_BIN_EXE_two-lang"));
    let output = command.args(["--trace", "-e", program]).output().unwrap();
    insta::assert_snapshot!(String::from_utf8(output.stdout).unwrap());
}

#[test]
fn a_million_terms() {
    assert_eq!(run(&("1+".repeat(999_999) + "1")).unwrap().to_string(), "1000000");
}

#[test]
fn repeated_squaring_is_stopped() {
    let program = format!("let n = 2 in {}n{}", "let n = n * n in ".repeat(99), " end".repeat(100));
    let mut command = Command::new(env!("CARGO_BIN_EXE_two-lang"));
    let output = command.args(["--max-digits", "5000", "-e", &program]).output().unwrap();
    insta::assert_snapshot!(String::from_utf8(output.stderr).unwrap());
}
