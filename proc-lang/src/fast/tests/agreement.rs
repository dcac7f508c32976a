//! Both engines give the same values and the same errors.

use fastrand::Rng;
use pretty_assertions::assert_eq;
use sllgen_kit::{Eval, Language, Limits, Result};
use sllgen_runtime::Arena;

use super::parse;
use super::random::{Type, Writer};
use crate::fast::{self, TUNING, Tuning};
use crate::{ExpVal, ProcLang, initial_env, value_of};

const PROGRAMS: u64 = 3000;
/// It collects as often as it can, and fetches every variable that it can by links.
const STRAINED: Tuning = Tuning { allocation: 0, first_copies: 0, copies_a_use: 0 };

#[test]
fn on_random_programs() {
    let mut failures = 0;
    for seed in 0..PROGRAMS {
        let mut writer = Writer::new(Rng::with_seed(seed), if seed % 3 == 0 { 40 } else { 0 });
        let of = writer.any_type(2);
        // They grow, so the first that goes wrong is among the smallest.
        let text = writer.expression(&of, seed as usize / 10);
        let (arena, rands) = (Arena::new(), rands(&of, seed));
        let (exp, env) = (parse(&arena, &text), initial_env());
        let expected = observe(&arena, value_of(exp, &env, &mut Eval::new()), &rands);
        for tuning in [TUNING, STRAINED, Tuning { copies_a_use: 1, ..STRAINED }] {
            let outcome = fast::value_of(exp, &env, Limits::new(), tuning).expect(&text);
            assert_eq!(observe(&arena, outcome, &rands), expected, "{text}");
        }
        failures += u64::from(expected.is_err());
    }
    assert!((PROGRAMS / 20..PROGRAMS / 3).contains(&failures), "{failures} programs fail");
}

#[test]
fn on_every_limit_of_depth() {
    for seed in 0..PROGRAMS / 3 {
        let text = Writer::new(Rng::with_seed(seed), 0).expression(&Type::Integer, 30);
        let arena = Arena::new();
        let (exp, env) = (parse(&arena, &text), initial_env());
        let within = |depth| Limits::new().with_max_depth(depth);
        let (least, outcome) = (0..100)
            .find_map(|depth| Some((depth, fast::value_of(exp, &env, within(depth), TUNING)?)))
            .expect(&text);
        assert_eq!(outcome, value_of(exp, &env, &mut Eval::with_limits(within(least))), "{text}");
    }
}

#[test]
fn wherever_a_collection_falls_within_a_call() {
    // `wide` leaves its arguments above the frame of `narrow`, and the call then goes on.
    let text = "let litter = proc (self) proc (n)
                  if zero?(n) then 0 else let l = proc (y) n in ((self self) -(n, 1))
                in let narrow = proc (z) if zero?(z) then proc (w) -((w 1), z) else 0
                in let wide = proc (a) proc (b) proc (c) proc (d) (narrow a)
                in (((((wide ((litter litter) 20)) proc (y) y) proc (y) y) 0)
                    let n = ((litter litter) 99) in proc (y) -(y, n))";
    let arena = Arena::new();
    let (exp, env) = (parse(&arena, text), initial_env());
    for allocation in 0..200 {
        let outcome = fast::value_of(exp, &env, Limits::new(), Tuning { allocation, ..TUNING });
        assert_eq!(outcome, Some(Ok(ExpVal::NumVal(1.into()))));
    }
}

#[test]
fn on_a_procedure_in_the_environment() {
    let arena = Arena::new();
    let minus = crate::run(&arena, "(proc (a) proc (b) -(a, b) 9)").unwrap();
    let (program, env) = (crate::parse(&arena, "(f 2)").unwrap(), initial_env().extend("f", minus));
    let outcome = ProcLang::default().evaluate(program, &env, &mut Eval::new());
    assert_eq!(outcome, Ok(ExpVal::NumVal(7.into())));
}

/// Operands that a procedure of this type can be applied to, until it gives no procedure.
fn rands(mut of: &Type, seed: u64) -> Vec<String> {
    let (mut writer, mut rands) = (Writer::new(Rng::with_seed(!seed), 0), Vec::new());
    while let Type::Procedure(from, to) = of {
        rands.push(writer.expression(from, 4));
        of = to;
    }
    rands
}

/// What can be seen of an outcome. A procedure is put to use by `value_of`.
fn observe<'a>(arena: &'a Arena, outcome: Result<ExpVal<'a>>, rands: &[String]) -> Result<String> {
    let call = rands.iter().fold("result".to_owned(), |rator, rand| format!("({rator} {rand})"));
    let env = initial_env().extend("result", outcome?);
    Ok(match value_of(parse(arena, &call), &env, &mut Eval::new()) {
        Ok(value) => value.to_string(),
        // Its notes tell of the saved environment, which keeps only the variables in use.
        Err(error) => format!("{:?}: {}", error.span(), error.message()),
    })
}
