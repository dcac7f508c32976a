//! LETREC as a library and as a command. Each test runs on a thread with 2 MiB of stack.

use std::process::Command;

use letrec_lang::{Expression, LetrecLang, initial_env, value_of};
use pretty_assertions::assert_eq;
use sllgen_kit::{Eval, Limits};
use sllgen_runtime::{Arena, Parse};

#[test]
fn the_example_programs_pass() {
    sllgen_kit::assert_programs_pass(LetrecLang, "programs");
}

#[test]
fn a_derivation() {
    let program = "letrec f(n) = if zero?(n) then i else (f 0) in (f v)";
    let mut command = Command::new(env!("CARGO_BIN_EXE_letrec-lang"));
    let output = command.args(["--trace", "-e", program]).output().unwrap();
    insta::assert_snapshot!(String::from_utf8(output.stdout).unwrap());
}

fn run_within(limits: Limits, text: &str) -> String {
    let arena = Arena::new();
    let exp = Expression::parse(&arena, text).unwrap();
    let outcome = value_of(exp, &initial_env(), &mut Eval::with_limits(limits));
    outcome.map_or_else(|error| error.to_string(), |value| value.to_string())
}

#[test]
fn a_loop_that_makes_recursive_procedures_takes_no_space() {
    let text = "letrec loop(n) = letrec same(m) = m in let f = same
                                 in if zero?(n) then 7 else (loop (f -(n, 1)))
                in (loop 100000)";
    assert_eq!(run_within(Limits::new().with_max_depth(4).with_max_memory_mib(1), text), "7");
}

#[test]
fn whatever_fills_the_memory_is_stopped() {
    let stack = "letrec f(n) = -((f n), 1) in (f 0)";
    let closures = "letrec f(g) = (f proc (y) g) in (f 0)";
    let integers = "letrec f(n) = -((f -(n, -(0, n))), n) in (f 1)";
    for text in [stack, closures, integers] {
        let outcome = run_within(Limits::new().with_max_memory_mib(16), text);
        assert_eq!(outcome, "evaluation needs more memory than the limit of 16 MiB");
    }
}
