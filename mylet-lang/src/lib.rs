//! MyLet: LET with rationals, four operations and `elif`.
//!
//! ```
//! assert_eq!(mylet_lang::run("(add (1 / 4) (1 / 4))")?.to_string(), "8/16");
//! assert_eq!(mylet_lang::run("simpl((y / x))")?.to_string(), "1/2");
//! # Ok::<(), sllgen_kit::Error>(())
//! ```

mod arithmetic;
mod rational;

use std::iter;

pub use sllgen_grammars::mylet_lang::{Expression, Program, parse};
use sllgen_kit::Step::{Done, Tail};
use sllgen_kit::{Eval, Integer, Language, Locate, Result};
use sllgen_runtime::Arena;

use self::ExpVal::*;
use self::Expression::*;
use self::arithmetic::Op;
pub use self::rational::Rational;

sllgen_kit::values! {
    /// The value of an expression.
    #[derive(PartialEq, Eq)]
    pub enum ExpVal {
        /// An integer of any size.
        NumVal(Integer) => into_num,
        /// A fraction, which need not be in lowest terms.
        RatVal(Rational) => into_rational,
        /// `#t` or `#f`.
        BoolVal(bool) => into_bool,
    }
}

/// Variables and their values.
pub type Env<'a> = sllgen_kit::Env<'a, ExpVal>;

/// Parses a program and gives its value.
pub fn run(text: &str) -> Result<ExpVal> {
    MyLetLang.run(&Arena::new(), text)
}

/// The value of a program, in the initial environment.
pub fn value_of_program<'a>(program: &'a Program<'a>) -> Result<ExpVal> {
    MyLetLang.value_of_program(program)
}

/// `[x=4, y=2, z=3]`
pub fn initial_env<'a>() -> Env<'a> {
    Env::from_iter([("x", 4), ("y", 2), ("z", 3)].map(|(name, n)| (name, NumVal(n.into()))))
}

/// The value of `exp` in `env`.
pub fn value_of<'a>(exp: &'a Expression<'a>, env: &Env<'a>, eval: &mut Eval) -> Result<ExpVal> {
    eval.by_rules(exp, env, |exp, env, eval| match *exp {
        ConstExp { num, .. } => Ok(Done(NumVal(eval.integer(num)?))),
        VarExp { var, .. } => Ok(Done(env.apply(var)?)),
        RationalExp { numerator, denominator, .. } => {
            eval.show("(rational _ _)", [numerator, denominator], env);
            let above = value_of(numerator, env, eval)?.into_num().at(numerator)?;
            let below = value_of(denominator, env, eval)?.into_num().at(denominator)?;
            Ok(Done(RatVal(Rational::new(above, below).at(denominator)?)))
        }
        OpExp { exp1, exp2, op, .. } => {
            operate(Op::numbered(&eval.integer(op)?), exp1, exp2, env, eval).map(Done)
        }
        AddExp { exp1, exp2, .. } => operate(Op::Add, exp1, exp2, env, eval).map(Done),
        SimplExp { exp1, .. } => {
            eval.show("(simpl _)", [exp1], env);
            Ok(Done(value_of(exp1, env, eval)?.into_number().at(exp1)?.simplified()?))
        }
        IsZeroExp { exp1, .. } => {
            eval.show("(zero? _)", [exp1], env);
            Ok(Done(BoolVal(value_of(exp1, env, eval)?.into_number().at(exp1)?.is_zero())))
        }
        IfExp { exp1, exp2, tests, branches, exp3, .. } => {
            let elifs = tests.iter().copied().zip(branches.iter().copied());
            let branch = choose(iter::once((exp1, exp2)).chain(elifs), exp3, env, eval)?;
            Ok(Tail(branch, env.clone()))
        }
        LetExp { var, exp1, body, .. } => {
            eval.show_let([(var, exp1)], body, env);
            let val1 = value_of(exp1, env, eval)?;
            Ok(Tail(body, env.extend(var, val1)))
        }
    })
}

fn operate<'a>(
    op: Op,
    exp1: &'a Expression<'a>,
    exp2: &'a Expression<'a>,
    env: &Env<'a>,
    eval: &mut Eval,
) -> Result<ExpVal> {
    eval.show(op.form(), [exp1, exp2], env);
    let number1 = value_of(exp1, env, eval)?.into_number().at(exp1)?;
    let number2 = value_of(exp2, env, eval)?.into_number().at(exp2)?;
    if op == Op::Divide && number2.is_zero() {
        return Err(rational::zero_divisor("division by zero")).at(exp2);
    }
    op.apply(number1, number2, eval.limits())
}

/// The branch of the first clause whose test holds.
fn choose<'a>(
    mut clauses: impl Iterator<Item = (&'a Expression<'a>, &'a Expression<'a>)> + Clone,
    otherwise: &'a Expression<'a>,
    env: &Env<'a>,
    eval: &mut Eval,
) -> Result<&'a Expression<'a>> {
    loop {
        let (rest, count) = (clauses.clone(), clauses.size_hint().0);
        let Some((test, branch)) = clauses.next() else { return Ok(otherwise) };
        if eval.is_tracing() {
            let form = "(if _ _ ".repeat(count) + "_" + &")".repeat(count);
            eval.show(&form, rest.flat_map(<[_; 2]>::from).chain([otherwise]), env);
        }
        if value_of(test, env, eval)?.into_bool().at(test)? {
            return Ok(branch);
        }
    }
}

/// MyLet, for [`sllgen_kit::main`].
#[derive(Clone, Copy, Debug)]
pub struct MyLetLang;

impl Language for MyLetLang {
    const NAME: &str = "mylet-lang";
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    const ABOUT: &str = env!("CARGO_PKG_DESCRIPTION");

    type Program<'a> = Program<'a>;
    type Value<'a> = ExpVal;

    fn initial_env<'a>(&self) -> Env<'a> {
        initial_env()
    }

    fn evaluate<'a>(
        &self,
        program: &'a Program<'a>,
        env: &Env<'a>,
        eval: &mut Eval,
    ) -> Result<ExpVal> {
        let Program::AProgram { exp1, .. } = *program;
        value_of(exp1, env, eval)
    }
}
