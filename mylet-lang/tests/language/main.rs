//! MyLet as a library and as a command. Each test runs on a thread with 2 MiB of stack.

use std::process::Command;

use mylet_lang::{MyLetLang, run};
use pretty_assertions::assert_eq;

#[test]
fn the_example_programs_pass() {
    sllgen_kit::assert_programs_pass(MyLetLang, "programs");
}

#[test]
fn a_derivation() {
    let program = "if zero?(x) then 1 elif zero?(0) then simpl(op((1 / y), 4, 2)) else 3";
    let mut command = Command::new(env!("CARGO_BIN_EXE_mylet-lang"));
    let output = command.args(["--trace", "-e", program]).output().unwrap();
    insta::assert_snapshot!(String::from_utf8(output.stdout).unwrap());
}

#[test]
fn a_rational_names_its_kind() {
    assert_eq!(format!("{:?}", run("(6 / 8)").unwrap()), "(rat-val 6/8)");
}

#[test]
fn a_rational_can_be_bound() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_mylet-lang"));
    let output = command.args(["--bind", "r=-6/8", "-e", "simpl(r)"]).output().unwrap();
    assert_eq!(output.stdout, b"-3/4\n");
}
