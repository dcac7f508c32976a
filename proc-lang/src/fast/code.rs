//! What a program is compiled into.

use sllgen_kit::Error;
use sllgen_runtime::{Arena, Span};

use super::closure::Capture;
use super::machine::Machine;
use super::value::Value;

/// Gives an expression's value. Its second argument is where its frame begins on the stack.
///
/// Code lives in an arena, so code of any depth is freed at once.
pub type Code<'c> = &'c (dyn Fn(&mut Machine<'c>, usize) -> Outcome + 'c);

/// With the box, this is returned in two registers.
pub type Outcome<T = Value> = Result<T, Box<Stop>>;

pub enum Stop {
    Failed(Error),
    NearLimit,
}

impl Stop {
    #[cold]
    pub fn at(span: Span, error: Error) -> Box<Self> {
        Box::new(Self::Failed(error.with_span(span)))
    }
}

/// The whole program, or directly nested `proc`s taken as one: `proc (a) proc (b) e` has arity 2.
///
/// Its frame holds its closure, its arguments, and then the values of `let`s and of the operands
/// of unfinished calls.
pub struct Function<'c> {
    pub body: Code<'c>,
    pub span: Span,
    pub arity: usize,
    /// Bit `n` tells whether the body uses slot `n`, for the closure and the arguments.
    pub used_slots: u8,
    pub frame_slots: usize,
    /// How many evaluations the body can have unfinished at once, beside those of its callees.
    pub nesting: usize,
    /// How many functions it lies within.
    pub level: usize,
    pub captures: Vec<Capture>,
}

/// A compiled expression. The simple ones are read in place, without a call.
#[derive(Clone, Copy)]
pub enum Operand<'c> {
    Constant(Value),
    Local(Local),
    Captured(Captured),
    Code(Code<'c>),
}

/// The variable in this slot of the frame.
#[derive(Clone, Copy)]
pub struct Local(pub usize);

/// The variable with this index in the frame's closure.
#[derive(Clone, Copy)]
pub struct Captured(pub usize);

/// An [`Operand`], or one shape of it.
pub trait Evaluate<'c>: Copy + 'c {
    fn evaluate(self, machine: &mut Machine<'c>, frame: usize) -> Outcome;
}

/// Expands `$body` once for each shape, with `$operand` bound to that shape's own type. A closure
/// made there is specialised: it does not ask for the shape when it runs.
macro_rules! for_shape {
    ($operand:ident => $body:expr) => {
        match $operand {
            Operand::Constant($operand) => $body,
            Operand::Local($operand) => $body,
            Operand::Captured($operand) => $body,
            Operand::Code($operand) => $body,
        }
    };
}
pub(super) use for_shape;

pub fn code<'c>(
    arena: &'c Arena,
    closure: impl Fn(&mut Machine<'c>, usize) -> Outcome + Copy + 'c,
) -> Code<'c> {
    arena.alloc(closure)
}

impl<'c> Operand<'c> {
    pub fn into_code(self, arena: &'c Arena) -> Code<'c> {
        match self {
            Self::Code(code) => code,
            simple => for_shape!(simple => code(arena, move |m, frame| simple.evaluate(m, frame))),
        }
    }
}

impl<'c> Evaluate<'c> for Operand<'c> {
    #[inline(always)]
    fn evaluate(self, machine: &mut Machine<'c>, frame: usize) -> Outcome {
        let operand = self;
        for_shape!(operand => operand.evaluate(machine, frame))
    }
}

impl<'c> Evaluate<'c> for Value {
    #[inline(always)]
    fn evaluate(self, _: &mut Machine<'c>, _: usize) -> Outcome {
        Ok(self)
    }
}

impl<'c> Evaluate<'c> for Local {
    #[inline(always)]
    fn evaluate(self, machine: &mut Machine<'c>, frame: usize) -> Outcome {
        Ok(machine.stack[frame + self.0])
    }
}

impl<'c> Evaluate<'c> for Captured {
    #[inline(always)]
    fn evaluate(self, machine: &mut Machine<'c>, frame: usize) -> Outcome {
        Ok(machine.heap.field(machine.stack[frame], self.0))
    }
}

impl<'c> Evaluate<'c> for Code<'c> {
    #[inline(always)]
    fn evaluate(self, machine: &mut Machine<'c>, frame: usize) -> Outcome {
        self(machine, frame)
    }
}
