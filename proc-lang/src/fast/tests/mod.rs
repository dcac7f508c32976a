//! The engine alone, with no `value_of` to fall back on. Each test has 2 MiB of stack.

mod agreement;
mod random;
mod size;

use sllgen_runtime::Arena;

use crate::{Expression, Program};

fn parse<'a>(arena: &'a Arena, text: &str) -> &'a Expression<'a> {
    let Program::AProgram { exp1, .. } = crate::parse(arena, arena.str(text)).unwrap();
    exp1
}
