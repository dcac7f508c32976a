//! What a language tells the kit about itself.

use sllgen_runtime::{Arena, Parse};

use crate::{Env, Eval, Result, Value};

/// A grammar's start, the values, and the way from one to the other.
///
/// Implement it for a struct that holds the language's settings, or for an empty one. See the
/// [crate's example](crate).
pub trait Language {
    /// The command's name.
    const NAME: &str;
    /// What `--version` prints after the name. With none, there is no such flag.
    const VERSION: &str = "";
    /// The first line of `--help`.
    const ABOUT: &str = "Run a program";
    /// The command's own flags, which [`set_flag`](Self::set_flag) takes in.
    const FLAGS: &[Flag] = &[];

    /// The nonterminal of a whole program.
    type Program<'a>: Parse<'a> + 'a;
    /// What a program gives.
    type Value<'a>: Value;

    /// The value of a whole program in `env`.
    fn evaluate<'a>(
        &self,
        program: &'a Self::Program<'a>,
        env: &Env<'a, Self::Value<'a>>,
        eval: &mut Eval,
    ) -> Result<Self::Value<'a>>;

    /// The environment that a program runs in. By default it is empty.
    fn initial_env<'a>(&self) -> Env<'a, Self::Value<'a>> {
        Env::empty()
    }

    /// Takes in one of [`FLAGS`](Self::FLAGS) that the user gave. A switch has the value `true`.
    ///
    /// An error ends the command as any bad flag does.
    fn set_flag(&mut self, _name: &str, _value: &str) -> Result<()> {
        Ok(())
    }

    /// The value of a program, in the initial environment and within the default limits.
    fn value_of_program<'a>(&self, program: &'a Self::Program<'a>) -> Result<Self::Value<'a>> {
        self.evaluate(program, &self.initial_env(), &mut Eval::new())
    }

    /// Parses `text` and gives its value. An error displays its line and column.
    fn run<'a>(&self, arena: &'a Arena, text: &'a str) -> Result<Self::Value<'a>> {
        self.value_of_program(Parse::parse(arena, text)?).map_err(|error| error.in_text(text))
    }
}

/// A flag that a language adds to its command. Its name must not be one of the kit's.
///
/// ```
/// use sllgen_kit::Flag;
///
/// const FLAGS: &[Flag] = &[
///     Flag::switch("lazy", "Evaluate an argument only when it is needed"),
///     Flag::choice("scope", &["lexical", "dynamic"], "Where a procedure finds its variables"),
///     Flag::value("cells", "COUNT", "The size of the store"),
/// ];
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Flag {
    pub(crate) name: &'static str,
    pub(crate) help: &'static str,
    pub(crate) takes: Takes,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Takes {
    Nothing,
    OneOf(&'static [&'static str]),
    Any(&'static str),
}

impl Flag {
    /// `--name`, with no value.
    pub const fn switch(name: &'static str, help: &'static str) -> Self {
        Self { name, help, takes: Takes::Nothing }
    }

    /// `--name`, with one of `choices`.
    pub const fn choice(
        name: &'static str,
        choices: &'static [&'static str],
        help: &'static str,
    ) -> Self {
        Self { name, help, takes: Takes::OneOf(choices) }
    }

    /// `--name`, with any value. `--help` calls that `placeholder`.
    pub const fn value(name: &'static str, placeholder: &'static str, help: &'static str) -> Self {
        Self { name, help, takes: Takes::Any(placeholder) }
    }
}
