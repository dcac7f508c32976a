//! An interpreter for the expressions of every_form.ron, on the kit.
#![deny(warnings)]
#![forbid(unsafe_code)]

#[cfg(test)]
mod tests;

use every_form::Exp;
use sllgen_kit::Step::{Done, Tail};
use sllgen_kit::{Env, Error, Eval, Flag, Integer, Language, Locate, Result};

sllgen_runtime::include_grammars!();

sllgen_kit::values! {
    enum ExpVal {
        NumVal(Integer) => into_num,
        BoolVal(bool) => into_bool,
    }
}

fn value_of<'a>(exp: &'a Exp<'a>, env: &Env<'a, ExpVal>, eval: &mut Eval) -> Result<ExpVal> {
    eval.by_rules(exp, env, |exp, env, eval| {
        let mut num = |operand| value_of(operand, env, eval)?.into_num().at(operand);
        Ok(Done(match *exp {
            Exp::ConstExp { num, span: _ } => ExpVal::NumVal(eval.integer(num)?),
            Exp::VarExp { var, span: _ } => env.apply(var)?,
            Exp::IndexExp { var, exp, span: _ } => {
                return Ok(Tail(exp, env.extend("it", env.apply(var)?)));
            }
            Exp::Less { exp1, exp2, span: _ } => ExpVal::BoolVal(num(exp1)? < num(exp2)?),
            Exp::Plus { exp1, exp2, span: _ } => ExpVal::NumVal(num(exp1)? + num(exp2)?),
            Exp::Negate { exp, span: _ } => ExpVal::NumVal(-num(exp)?),
            Exp::IsZeroExp { exp, span: _ } => ExpVal::BoolVal(num(exp)?.is_zero()),
            Exp::Power { .. } => return Err(Error::new("no powers").with_help("multiply")),
            Exp::Factorial { .. } => return Err(Error::not_implemented(exp)),
        }))
    })
}

struct Calculator;

impl Language for Calculator {
    const NAME: &str = "first-release";
    const FLAGS: &[Flag] = &[Flag::switch("quiet", "Changes nothing")];
    type Program<'a> = Exp<'a>;
    type Value<'a> = ExpVal;

    fn initial_env<'a>(&self) -> Env<'a, ExpVal> {
        Env::empty().extend("yes", ExpVal::BoolVal(true))
    }

    fn evaluate<'a>(&self, exp: &'a Exp<'a>, env: &Env<'a, ExpVal>, eval: &mut Eval) -> Result<ExpVal> {
        value_of(exp, env, eval)
    }
}

fn main() -> std::process::ExitCode {
    sllgen_kit::main(Calculator)
}
