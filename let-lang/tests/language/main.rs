//! LET as a library and as a command. Each test runs on a thread with 2 MiB of stack.

use std::process::Command;

use let_lang::{Env, ExpVal, Expression, LetLang, run, value_of};
use pretty_assertions::assert_eq;
use sllgen_kit::{Eval, Limits};
use sllgen_runtime::{Arena, Parse, Span};

#[test]
fn the_example_programs_pass() {
    sllgen_kit::assert_programs_pass(LetLang, "programs");
}

#[test]
fn a_derivation() {
    let program = "let y = 2 in let z = -(x,y) in if zero?(z) then y else z";
    let mut command = Command::new(env!("CARGO_BIN_EXE_let-lang"));
    let output = command.args(["--trace", "-e", program]).output().unwrap();
    insta::assert_snapshot!(String::from_utf8(output.stdout).unwrap());
}

#[test]
fn the_textbooks_interface() {
    let arena = Arena::new();
    let exp = Expression::parse(&arena, "zero?(-(y, 3))").unwrap();
    let env = Env::empty().extend("y", ExpVal::NumVal(3.into()));
    let value = value_of(exp, &env, &mut Eval::new()).unwrap();
    assert_eq!(format!("{value:?}"), "(bool-val #t)");
    assert_eq!(value.into_num().unwrap_err().message(), "expected an integer, found `#t`");

    let program = let_lang::parse(&arena, "-(x, v)").unwrap();
    assert_eq!(let_lang::value_of_program(program), let_lang::initial_env().apply("v"));
    assert_eq!(run("-(1,\n w)").unwrap_err().to_string(), "2:2: unbound variable `w`");
    assert_eq!(run("-(1,").unwrap_err().parse_error().map(|e| e.is_incomplete()), Some(true));
}

#[test]
fn a_program_a_million_deep() {
    let text = "-(".repeat(1_000_000) + "0" + &",1)".repeat(1_000_000);
    assert_eq!(run(&text), Ok(ExpVal::NumVal((-1_000_000).into())));
}

#[test]
fn many_nested_lets_that_look_far_out() {
    let arena = Arena::new();
    let [exp1, innermost] = ["x", "-(y0, i)"].map(|text| Expression::parse(&arena, text).unwrap());
    let exp = (0..200_000).rev().fold(innermost, |body, n| {
        let (var, span) = (arena.str(&format!("y{n}")), Span::default());
        arena.alloc(Expression::LetExp { var, exp1, body, span })
    });
    let value = value_of(exp, &let_lang::initial_env(), &mut Eval::new());
    assert_eq!(value, Ok(ExpVal::NumVal(9.into())));
}

#[test]
fn the_caller_sets_the_depth_and_an_error_leaves_it_as_it_was() {
    let arena = Arena::new();
    let mut eval = Eval::with_limits(Limits::new().with_max_depth(2));
    let mut value = |text| value_of(Expression::parse(&arena, text)?, &Env::empty(), &mut eval);
    let error = value("-(-(3, 1), 1)").unwrap_err();
    assert_eq!(error.message(), "evaluation is nested past the limit of 2 levels");
    assert_eq!(value("-(3, 1)"), Ok(ExpVal::NumVal(2.into())));
}
