//! PROC as a library and as a command. Each test runs on a thread with 2 MiB of stack.

mod engine_flag;

use std::process::Command;

use pretty_assertions::assert_eq;
use proc_lang::{Engine, ProcLang};
use sllgen_kit::Language;
use sllgen_runtime::Arena;

fn engines() -> [ProcLang; 2] {
    [Engine::Book, Engine::Fast].map(|engine| ProcLang::default().with_engine(engine))
}

#[test]
fn the_example_programs_pass() {
    for language in engines() {
        sllgen_kit::assert_programs_pass(language, "programs");
    }
}

#[test]
fn a_derivation() {
    let program = "let f = let x = 3 in proc (z) -(z,x) in (f 1)";
    let mut command = Command::new(env!("CARGO_BIN_EXE_proc-lang"));
    let output = command.args(["--trace", "-e", program]).output().unwrap();
    insta::assert_snapshot!(String::from_utf8(output.stdout).unwrap());
}

#[test]
fn recursion_goes_500_000_deep() {
    let text =
        "let count = proc (self) proc (n) if zero?(n) then 0 else -(((self self) -(n, 1)), -1)
                in ((count count) 500000)";
    for language in engines() {
        assert_eq!(language.run(&Arena::new(), text).unwrap().to_string(), "500000");
    }
}

#[test]
fn a_chain_of_500_000_closures_is_freed() {
    let text = "let wrap = proc (self) proc (n) proc (inner)
                  if zero?(n) then inner else (((self self) -(n, 1)) proc (y) (inner y))
                in (((wrap wrap) 500000) proc (y) y)";
    for language in engines() {
        assert_eq!(language.run(&Arena::new(), text).unwrap().to_string(), "#<procedure>");
    }
}
