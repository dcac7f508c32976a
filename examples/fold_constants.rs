//! Makes one LET tree from another with the generated constructors, and prints it as a program.
//!
//! `cargo run --example fold_constants -- 'if zero?(-(3, 3)) then -(x, -(5, 1)) else 0'`

use std::error::Error;

use sllgen_grammars::let_lang::{self, Expression, Program};
use sllgen_runtime::{Arena, Node, with_stack};

const PROGRAM: &str = "let y = -(10, 3) in if zero?(-(2, 2)) then -(y, -(5, 1)) else 0";

fn main() -> Result<(), Box<dyn Error>> {
    println!("{}", fold_program(&std::env::args().nth(1).unwrap_or(PROGRAM.to_owned()))?);
    Ok(())
}

fn fold_program(text: &str) -> Result<String, Box<dyn Error>> {
    let arena = Arena::new();
    let Program::AProgram { exp1, .. } = let_lang::parse(&arena, text)?;
    Ok(fold(&arena, exp1).to_source()?)
}

fn fold<'a>(arena: &'a Arena, exp: &'a Expression<'a>) -> &'a Expression<'a> {
    let folded = |exp| with_stack(|| fold(arena, exp));
    match *exp {
        Expression::ConstExp { .. } | Expression::VarExp { .. } => exp,
        Expression::DiffExp { exp1, exp2, .. } => {
            let (exp1, exp2) = (folded(exp1), folded(exp2));
            match constant(exp1).zip(constant(exp2)).and_then(|(a, b)| a.checked_sub(b)) {
                Some(difference) => Expression::const_exp(arena, arena.number(difference)),
                None => Expression::diff_exp(arena, exp1, exp2),
            }
        }
        Expression::IsZeroExp { exp1, .. } => Expression::is_zero_exp(arena, folded(exp1)),
        Expression::IfExp { exp1, exp2, exp3, .. } => {
            let test = folded(exp1);
            match truth(test) {
                Some(holds) => folded(if holds { exp2 } else { exp3 }),
                None => Expression::if_exp(arena, test, folded(exp2), folded(exp3)),
            }
        }
        Expression::LetExp { var, exp1, body, .. } => {
            Expression::let_exp(arena, var, folded(exp1), folded(body))
        }
    }
}

fn constant(exp: &Expression<'_>) -> Option<i64> {
    let Expression::ConstExp { num, .. } = exp else { return None };
    num.to_i64().ok()
}

fn truth(exp: &Expression<'_>) -> Option<bool> {
    let Expression::IsZeroExp { exp1, .. } = exp else { return None };
    Some(constant(exp1)? == 0)
}

#[test]
fn what_is_known_is_worked_out() {
    assert_eq!(fold_program(PROGRAM).unwrap(), "let y = 7 in -(y, 4)");
    assert_eq!(fold_program("if x then -(1,2) else y").unwrap(), "if x then -1 else y");
}
