//! Procedures of one argument, as data.

use std::{fmt, ptr};

use sllgen_runtime::Node;

use crate::{Env, Notation, Step, Value};

/// The textbook's `(procedure var body saved-env)`, over expressions `E`. Its variables denote `D`.
///
/// Two are equal where they have the very same body and environment.
///
/// ```
/// use sllgen_kit::{Env, Integer, Procedure, Step};
///
/// let arena = sllgen_runtime::Arena::new();
/// let body = sllgen_grammars::two_lang::parse(&arena, "y + y")?;
/// let double = Procedure::new("y", body, &Env::empty());
/// let step: Step<_, Integer> = double.apply(Integer::from(4));
/// let Step::Tail(_, env) = step else { unreachable!() };
/// assert_eq!(env.apply("y")?, Integer::from(4));
/// # Ok::<(), sllgen_kit::Error>(())
/// ```
#[non_exhaustive]
pub struct Procedure<'a, E, D> {
    /// The parameter.
    pub var: &'a str,
    /// What a call evaluates.
    pub body: &'a E,
    /// The environment that the procedure was made in.
    pub saved_env: Env<'a, D>,
}

impl<'a, E, D> Procedure<'a, E, D> {
    /// A procedure that keeps `env`.
    pub fn new(var: &'a str, body: &'a E, env: &Env<'a, D>) -> Self {
        Self { var, body, saved_env: env.clone() }
    }

    /// The textbook's `apply-procedure`: the body, in the saved environment with `var` bound.
    pub fn apply<V>(&self, argument: D) -> Step<'a, E, V, D> {
        Step::Tail(self.body, self.saved_env.extend(self.var, argument))
    }
}

impl<E: Node, D: Value> Value for Procedure<'_, E, D> {
    const KIND: &'static str = "a procedure";

    fn show(&self) -> String {
        "#<procedure>".to_owned()
    }

    fn show_in_trace(&self, notation: &mut Notation) -> String {
        let (body, env) = (notation.code(self.body), notation.env(&self.saved_env));
        format!("(procedure {} {body} {env})", self.var)
    }
}

impl<E, D> Clone for Procedure<'_, E, D> {
    fn clone(&self) -> Self {
        Self::new(self.var, self.body, &self.saved_env)
    }
}

impl<E, D> PartialEq for Procedure<'_, E, D> {
    fn eq(&self, other: &Self) -> bool {
        self.var == other.var
            && ptr::eq(self.body, other.body)
            && self.saved_env.is(&other.saved_env)
    }
}

impl<E, D> Eq for Procedure<'_, E, D> {}

impl<E, D> fmt::Debug for Procedure<'_, E, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Procedure").field("var", &self.var).finish_non_exhaustive()
    }
}
