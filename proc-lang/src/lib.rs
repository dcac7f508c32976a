//! PROC: LET with procedures, lexical scope and calls by value.
//!
//! ```
//! let arena = sllgen_runtime::Arena::new();
//! let value = proc_lang::run(&arena, "let f = proc (y) -(y, 1) in (f (f x))")?;
//! assert_eq!(format!("{value:?}"), "(num-val 8)");
//! # Ok::<(), sllgen_kit::Error>(())
//! ```

mod fast;

pub use sllgen_grammars::proc_lang::{Expression, Program, parse};
use sllgen_kit::Step::{Done, Tail};
use sllgen_kit::{Error, Eval, Flag, Integer, Language, Locate, Procedure, Result};
use sllgen_runtime::Arena;

use self::ExpVal::*;
use self::Expression::*;

sllgen_kit::values! {
    /// The value of an expression.
    #[derive(PartialEq, Eq)]
    pub enum ExpVal<'a> {
        /// An integer of any size.
        NumVal(Integer) => into_num,
        /// `#t` or `#f`.
        BoolVal(bool) => into_bool,
        /// A procedure, with the environment that it was made in.
        ProcVal(Procedure<'a, Expression<'a>, ExpVal<'a>>) => into_proc,
    }
}

/// Variables and their values.
pub type Env<'a> = sllgen_kit::Env<'a, ExpVal<'a>>;

/// Parses a program and gives its value. A procedure's code lives in `arena`.
pub fn run<'a>(arena: &'a Arena, text: &'a str) -> Result<ExpVal<'a>> {
    ProcLang::default().run(arena, text)
}

/// The value of a program, in the initial environment.
pub fn value_of_program<'a>(program: &'a Program<'a>) -> Result<ExpVal<'a>> {
    ProcLang::default().value_of_program(program)
}

/// `[i=1, v=5, x=10]`
pub fn initial_env<'a>() -> Env<'a> {
    Env::from_iter([("i", 1), ("v", 5), ("x", 10)].map(|(name, n)| (name, NumVal(n.into()))))
}

/// The value of `exp` in `env`.
pub fn value_of<'a>(exp: &'a Expression<'a>, env: &Env<'a>, eval: &mut Eval) -> Result<ExpVal<'a>> {
    eval.by_rules(exp, env, |exp, env, eval| match *exp {
        ConstExp { num, .. } => Ok(Done(NumVal(eval.integer(num)?))),
        VarExp { var, .. } => Ok(Done(env.apply(var)?)),
        DiffExp { exp1, exp2, .. } => {
            eval.show("(- _ _)", [exp1, exp2], env);
            let num1 = value_of(exp1, env, eval)?.into_num().at(exp1)?;
            let num2 = value_of(exp2, env, eval)?.into_num().at(exp2)?;
            Ok(Done(NumVal(num1 - num2)))
        }
        IsZeroExp { exp1, .. } => {
            eval.show("(zero? _)", [exp1], env);
            let num1 = value_of(exp1, env, eval)?.into_num().at(exp1)?;
            Ok(Done(BoolVal(num1.is_zero())))
        }
        IfExp { exp1, exp2, exp3, .. } => {
            eval.show("(if _ _ _)", [exp1, exp2, exp3], env);
            let holds = value_of(exp1, env, eval)?.into_bool().at(exp1)?;
            Ok(Tail(if holds { exp2 } else { exp3 }, env.clone()))
        }
        LetExp { var, exp1, body, .. } => {
            eval.show_let([(var, exp1)], body, env);
            let val1 = value_of(exp1, env, eval)?;
            Ok(Tail(body, env.extend(var, val1)))
        }
        ProcExp { var, body, .. } => Ok(Done(ProcVal(Procedure::new(var, body, env)))),
        CallExp { rator, rand, .. } => {
            eval.show("(apply-procedure _ _)", [rator, rand], env);
            let procedure = value_of(rator, env, eval)?.into_proc().at(rator)?;
            let argument = value_of(rand, env, eval)?;
            Ok(procedure.apply(argument))
        }
    })
}

/// PROC, for [`sllgen_kit::main`].
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ProcLang {
    engine: Engine,
}

/// How programs are run. Both ways give the same values and the same errors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// By [`value_of`], to which a procedure is a data structure. A derivation always uses it.
    Book,
    /// By compiling the tree once into Rust closures, with lexical addresses.
    #[default]
    Fast,
}

impl ProcLang {
    /// Chooses the engine, as `--engine` does.
    ///
    /// ```
    /// use proc_lang::{Engine, ProcLang};
    /// use sllgen_kit::Language;
    ///
    /// let arena = sllgen_runtime::Arena::new();
    /// let book = ProcLang::default().with_engine(Engine::Book);
    /// assert_eq!(book.run(&arena, "(proc (y) -(y, 1) x)")?.to_string(), "9");
    /// # Ok::<(), sllgen_kit::Error>(())
    /// ```
    #[must_use]
    pub fn with_engine(self, engine: Engine) -> Self {
        Self { engine }
    }
}

impl Language for ProcLang {
    const NAME: &str = "proc-lang";
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    const ABOUT: &str = env!("CARGO_PKG_DESCRIPTION");
    const FLAGS: &[Flag] = &[Flag::choice(
        "engine",
        &["book", "fast"],
        "Walk the tree as the book does, or compile it first (the default, except with --trace)",
    )];

    type Program<'a> = Program<'a>;
    type Value<'a> = ExpVal<'a>;

    fn initial_env<'a>(&self) -> Env<'a> {
        initial_env()
    }

    fn set_flag(&mut self, name: &str, value: &str) -> Result<()> {
        self.engine = match (name, value) {
            ("engine", "book") => Engine::Book,
            ("engine", "fast") => Engine::Fast,
            _ => return Err(Error::new("the only flag is `engine`, which is `book` or `fast`")),
        };
        Ok(())
    }

    fn evaluate<'a>(
        &self,
        program: &'a Program<'a>,
        env: &Env<'a>,
        eval: &mut Eval,
    ) -> Result<ExpVal<'a>> {
        let Program::AProgram { exp1, .. } = *program;
        if self.engine == Engine::Fast
            && !eval.is_tracing()
            && let Some(outcome) = fast::value_of(exp1, env, eval.limits(), fast::TUNING)
        {
            return outcome;
        }
        value_of(exp1, env, eval)
    }
}
