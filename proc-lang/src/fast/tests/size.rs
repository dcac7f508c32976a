//! Very deep programs and very long runs. A quadratic step would make one of these hang.

use pretty_assertions::assert_eq;
use sllgen_kit::Limits;
use sllgen_runtime::Arena;

use super::parse;
use crate::fast::{self, TUNING};
use crate::{Expression, initial_env};

const MANY: usize = 200_000;

type Exp<'a> = &'a Expression<'a>;

/// The program's value or message, or `None` where it comes near a limit.
fn outcome(exp: Exp<'_>, limits: Limits) -> Option<String> {
    let outcome = fast::value_of(exp, &initial_env(), limits, TUNING)?;
    Some(outcome.map_or_else(|error| error.message().to_owned(), |value| value.to_string()))
}

fn value(exp: Exp<'_>) -> String {
    outcome(exp, Limits::new()).unwrap()
}

fn run(text: &str) -> String {
    value(parse(&Arena::new(), text))
}

/// The variables `v0`, `v1` and so on, each with its number as a constant.
fn variables(arena: &Arena) -> Vec<(&str, Exp<'_>)> {
    let variable = |n| (arena.str(&format!("v{n}")), Expression::const_exp(arena, arena.number(n)));
    (0..MANY).map(variable).collect()
}

/// An expression that subtracts each variable from 0, and its value.
fn use_of_all<'a>(arena: &'a Arena, variables: &[(&'a str, Exp<'a>)]) -> (Exp<'a>, String) {
    let names = variables.iter().map(|(name, _)| Expression::var_exp(arena, name));
    let exp = names.fold(parse(arena, "0"), |left, right| Expression::diff_exp(arena, left, right));
    (exp, format!("-{}", (0..variables.len() as u64).sum::<u64>()))
}

#[test]
fn a_program_a_million_deep() {
    let arena = &Arena::new();
    let one = parse(arena, "1");
    let deep = (0..1_000_000).fold(one, |left, _| Expression::diff_exp(arena, left, one));
    assert_eq!(value(deep), "-999999");
}

#[test]
fn many_nested_operands_of_long_calls() {
    let arena = &Arena::new();
    // `(f 0)` is a call of its own, so each level has the largest frames that code has.
    let (rator, f) = (parse(arena, "(f 0)"), parse(arena, "proc (a) let b = a in proc (c) c"));
    let deep =
        (0..MANY / 4).fold(parse(arena, "7"), |rand, _| Expression::call_exp(arena, rator, rand));
    assert_eq!(value(Expression::let_exp(arena, "f", f, deep)), "7");
}

#[test]
fn compiling_keeps_to_the_limit_on_memory() {
    let arena = &Arena::new();
    let one = parse(arena, "1");
    let unused = (0..10_000).fold(one, |left, _| Expression::diff_exp(arena, left, one));
    let exp = Expression::proc_exp(arena, "y", unused);
    let within = |mib| outcome(exp, Limits::new().with_max_memory_mib(mib));
    assert_eq!([within(1), within(16)], [None, Some("#<procedure>".to_owned())]);
}

#[test]
fn many_nested_lets() {
    let arena = &Arena::new();
    let variables = variables(arena);
    let (body, expected) = use_of_all(arena, &variables);
    let call =
        Expression::call_exp(arena, Expression::proc_exp(arena, "y", body), parse(arena, "0"));
    let lets =
        variables.iter().rfold(call, |body, (var, n)| Expression::let_exp(arena, var, n, body));
    assert_eq!(value(lets), expected);
}

#[test]
fn many_nested_procs_whose_body_uses_every_parameter() {
    let arena = &Arena::new();
    let variables = variables(arena);
    let (body, expected) = use_of_all(arena, &variables);
    let procs =
        variables.iter().rfold(body, |body, (var, _)| Expression::proc_exp(arena, var, body));
    let calls = variables.iter().fold(procs, |rator, (_, n)| Expression::call_exp(arena, rator, n));
    assert_eq!(value(calls), expected);
}

#[test]
fn many_unbound_variables_under_many_lets() {
    let arena = &Arena::new();
    let (faulty, call) = (parse(arena, "proc (y) nowhere"), parse(arena, "(v7 0)"));
    let bind = |body, (var, _)| Expression::let_exp(arena, var, faulty, body);
    assert_eq!(value(variables(arena).into_iter().rfold(call, bind)), "unbound variable `nowhere`");
}

#[test]
fn recursion_goes_500_000_deep_through_a_chain_of_closures() {
    let chain = "let wrap = proc (self) proc (n) proc (inner)
                   if zero?(n) then inner else (((self self) -(n, 1)) proc (y) -((inner y), -1))
                 in (((wrap wrap) 500000) proc (y) y)";
    assert_eq!(run(&format!("({chain} 0)")), "500000");
    assert_eq!(run(chain), "#<procedure>");
}

#[test]
fn a_result_that_shares_its_parts_is_read_once() {
    let text = "let grow = proc (self) proc (n) proc (a)
                  if zero?(n) then a else let b = a in (((self self) -(n, 1)) proc (y) (a b))
                in (((grow grow) 200) 0)";
    assert_eq!(run(text), "#<procedure>");
}

#[test]
fn loops_that_make_values_run_in_constant_space() {
    let limits = Limits::new().with_max_memory_mib(1).with_max_depth(10);
    let looping = |next: &str| {
        let text = format!(
            "let loop = proc (self) proc (n) proc (last)
               if zero?(n) then 0 else (((self self) -(n, 1)) {next})
             in (((loop loop) 200000) 0)"
        );
        outcome(parse(&Arena::new(), &text), limits)
    };
    for next in ["proc (y) n", "(proc (a) proc (b) b last)", "-(last, 100000000000000000000)"] {
        assert_eq!(looping(next).as_deref(), Some("0"), "{next}");
    }
    assert_eq!(looping("proc (y) last"), None);
}
