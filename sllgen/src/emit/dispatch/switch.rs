//! A `match` on the next token's first byte.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::emit::bytes::{Bytes, pattern};

/// With fewer arms, a few comparisons are as quick as a jump table.
const LEAST_ARMS_FOR_A_TABLE: usize = 6;

/// The bytes of an arm, and the rest of it: a guard if it has one, `=>`, and its value.
pub(super) type Arm = (Bytes, TokenStream);

/// An expression for the token at `next` and its end, by the first arm that fits.
pub(super) fn switch(arms: Vec<Arm>) -> TokenStream {
    let pattern = if arms.len() < LEAST_ARMS_FOR_A_TABLE { pattern } else { one_by_one };
    let arms = arms.iter().map(|(bytes, rest)| {
        let bytes = pattern(bytes);
        quote!(#bytes #rest,)
    });
    quote!(match self.input.byte(next) { #(#arms)* _ => (rt::tables::ERROR, next), })
}

/// Lists each ASCII byte. rustc makes one jump of those, which the processor mispredicts once,
/// where it makes ranges a chain of comparisons that may each be mispredicted.
fn one_by_one(bytes: &Bytes) -> TokenStream {
    let (ascii, beyond): (Bytes, Bytes) = bytes.iter().partition(|byte| byte.is_ascii());
    let singles = ascii.into_iter().map(Literal::byte_character).map(|byte| quote!(#byte));
    let all = singles.chain((!beyond.is_empty()).then(|| pattern(&beyond)));
    quote!(#(#all)|*)
}
