//! The input of the winnow parsers. As winnow advises for speed, it is bytes, and errors are empty.

use sllgen_runtime::{Arena, Span};
use winnow::error::EmptyError;
use winnow::stream::{LocatingSlice, Location, Stateful};

pub type Input<'a> = Stateful<LocatingSlice<&'a [u8]>, Context<'a>>;
pub type Parsed<T> = winnow::Result<T, EmptyError>;

#[derive(Clone, Copy, Debug)]
pub struct Context<'a> {
    pub arena: &'a Arena,
    /// Slicing this spares a second check of each token's UTF-8.
    pub text: &'a str,
}

pub fn input<'a>(arena: &'a Arena, text: &'a str) -> Input<'a> {
    Stateful { input: LocatingSlice::new(text.as_bytes()), state: Context { arena, text } }
}

/// The span from `start` to where the input stands.
#[inline]
pub fn span_from(start: usize, input: &Input<'_>) -> Span {
    Span::new(start, input.previous_token_end())
}

/// The text from `start` to where the input stands.
#[inline]
pub fn text_from<'a>(start: usize, input: &Input<'a>) -> &'a str {
    &input.state.text[start..input.previous_token_end()]
}
