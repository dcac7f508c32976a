//! A `match` on the next token's first byte.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Dispatcher;
use crate::emit::bytes::{Bytes, group, pattern, ranges};
use crate::emit::{ident, number};

/// With fewer arms, a few comparisons are as quick as a table.
const LEAST_ARMS_FOR_A_TABLE: usize = 6;

/// The bytes of an arm, and the rest of it: a guard if it has one, `=>`, and its value.
pub(super) type Arm = (Bytes, TokenStream);

impl Dispatcher<'_> {
    /// An expression for the token at `next` and its end, by the first arm that fits.
    pub(super) fn switch(&mut self, arms: Vec<Arm>) -> TokenStream {
        let (bytes, rests): (Vec<Bytes>, Vec<TokenStream>) = arms.into_iter().unzip();
        let byte = quote!(self.input.byte(next));
        let (subject, patterns) = match bytes.len() {
            ..LEAST_ARMS_FOR_A_TABLE => (byte, bytes.iter().map(pattern).collect()),
            _ => self.by_table(&byte, &bytes),
        };
        quote!(match #subject { #(#patterns #rests,)* _ => (rt::tables::ERROR, next), })
    }

    /// Numbers the sets of bytes that fit the same arms. Numbers with no gaps make one jump, which
    /// the processor mispredicts once, where a chain of comparisons might do so at each.
    fn by_table(&mut self, byte: &TokenStream, arms: &[Bytes]) -> (TokenStream, Vec<TokenStream>) {
        let fitting = |byte| arms.iter().map(|bytes| bytes.contains(&byte)).collect::<Vec<_>>();
        let used: Bytes = arms.iter().flatten().copied().collect();
        let classes: Vec<_> =
            (1..=u8::MAX).zip(group(used.into_iter().map(|byte| (byte, fitting(byte))))).collect();
        let patterns = (0..arms.len()).map(|arm| {
            let numbers =
                classes.iter().filter(|(_, (_, fits))| fits[arm]).map(|&(class, _)| number(class));
            quote!(#(#numbers)|*)
        });
        let entries = classes.iter().flat_map(|(class, (bytes, _))| {
            ranges(bytes).into_iter().map(|(low, high)| {
                let ([low, high], class) =
                    ([low, high].map(Literal::byte_character), number(*class));
                quote!((#low, #high, #class))
            })
        });
        let name = ident(&format!("FIRST_BYTES_{}", self.byte_classes.len()));
        self.byte_classes
            .push(quote!(static #name: rt::ByteClasses = rt::ByteClasses::new(&[#(#entries),*]);));
        (quote!(#name.of(#byte)), patterns.collect())
    }
}
