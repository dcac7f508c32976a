//! TWO: a small piece of ML, with `+`, `*` and `let`.
//!
//! ```
//! assert_eq!(two_lang::run("let val y = 3 in 1 + y * y end")?.to_string(), "10");
//! # Ok::<(), sllgen_kit::Error>(())
//! ```

pub use sllgen_grammars::two_lang::{Expression, parse};
use sllgen_kit::Step::{Done, Tail};
use sllgen_kit::{Eval, Integer, Language, Result};
use sllgen_runtime::Arena;

use self::ExpVal::*;
use self::Expression::*;

sllgen_kit::values! {
    /// The value of an expression.
    #[derive(PartialEq, Eq)]
    pub enum ExpVal {
        /// An integer of any size.
        NumVal(Integer) => into_num,
    }
}

/// Variables and their values.
pub type Env<'a> = sllgen_kit::Env<'a, ExpVal>;

/// Parses a program and gives its value.
pub fn run(text: &str) -> Result<ExpVal> {
    TwoLang.run(&Arena::new(), text)
}

/// The value of a program, in the initial environment.
pub fn value_of_program<'a>(program: &'a Expression<'a>) -> Result<ExpVal> {
    TwoLang.value_of_program(program)
}

/// The empty environment.
pub fn initial_env<'a>() -> Env<'a> {
    Env::empty()
}

/// The value of `exp` in `env`.
pub fn value_of<'a>(exp: &'a Expression<'a>, env: &Env<'a>, eval: &mut Eval) -> Result<ExpVal> {
    eval.by_rules(exp, env, |exp, env, eval| match *exp {
        Const { num, .. } => Ok(Done(NumVal(eval.integer(num)?))),
        Var { var, .. } => Ok(Done(env.apply(var)?)),
        Plus { left, right, .. } => {
            eval.show("(+ _ _)", [left, right], env);
            let num1 = value_of(left, env, eval)?.into_num()?;
            let num2 = value_of(right, env, eval)?.into_num()?;
            Ok(Done(NumVal(num1 + num2)))
        }
        Times { left, right, .. } => {
            eval.show("(* _ _)", [left, right], env);
            let num1 = value_of(left, env, eval)?.into_num()?;
            let num2 = value_of(right, env, eval)?.into_num()?;
            Ok(Done(NumVal(num1.times(&num2, eval.limits())?)))
        }
        Let { var, exp1, body, .. } => {
            eval.show_let([(var, exp1)], body, env);
            let val1 = value_of(exp1, env, eval)?;
            Ok(Tail(body, env.extend(var, val1)))
        }
    })
}

/// TWO, for [`sllgen_kit::main`].
#[derive(Clone, Copy, Debug)]
pub struct TwoLang;

impl Language for TwoLang {
    const NAME: &str = "two-lang";
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    const ABOUT: &str = env!("CARGO_PKG_DESCRIPTION");

    type Program<'a> = Expression<'a>;
    type Value<'a> = ExpVal;

    fn initial_env<'a>(&self) -> Env<'a> {
        initial_env()
    }

    fn evaluate<'a>(
        &self,
        program: &'a Expression<'a>,
        env: &Env<'a>,
        eval: &mut Eval,
    ) -> Result<ExpVal> {
        value_of(program, env, eval)
    }
}
