//! The runtime's tables as a `static`.

use proc_macro2::TokenStream;
use quote::quote;
use sllgen_runtime::__private::tables as rt;
use sllgen_runtime::Arena;

use super::{ident, number};
use crate::plan::Plan;

pub(super) fn tables(plan: &Plan) -> TokenStream {
    let arena = Arena::new();
    let tables = crate::tables::tables(plan, &arena).constant();
    quote! {
        pub(super) static TABLES: rt::tables::Tables<'static> = {
            use rt::tables::*;
            #tables
        };
    }
}

/// A value that can be written as a constant expression.
trait Constant {
    fn constant(&self) -> TokenStream;
}

impl<T: Constant + ?Sized> Constant for &T {
    fn constant(&self) -> TokenStream {
        let value = (**self).constant();
        quote!(&#value)
    }
}

impl<T: Constant> Constant for [T] {
    fn constant(&self) -> TokenStream {
        let items = self.iter().map(Constant::constant);
        quote!([#(#items),*])
    }
}

impl<T: Constant> Constant for Option<T> {
    fn constant(&self) -> TokenStream {
        self.as_ref().map(Constant::constant).map_or(quote!(None), |value| quote!(Some(#value)))
    }
}

macro_rules! literals {
    ($($ty:ty: |$value:ident| $literal:expr),*) => {$(
        impl Constant for $ty {
            fn constant(&self) -> TokenStream {
                let $value = *self;
                quote::ToTokens::into_token_stream($literal)
            }
        }
    )*};
}

literals!(u16: |n| number(n), u32: |n| number(n), u64: |n| number(n), usize: |n| number(n));
literals!(bool: |flag| flag, &str: |text| text);

macro_rules! structs {
    ($($ty:ident $(<$lifetime:lifetime>)? { $($field:ident)* })*) => {$(
        impl Constant for rt::$ty $(<$lifetime>)? {
            fn constant(&self) -> TokenStream {
                let names = [$(ident(stringify!($field))),*];
                let values = [$(Constant::constant(&self.$field)),*];
                quote!($ty { #(#names: #values),* })
            }
        }
    )*};
}

structs! {
    Tables<'_> { automaton terminals duals nonterminals variants productions ops decisions }
    Automaton<'_> { ascii range_starts range_classes class_count next accepts keywords hosts nested ignore_case }
    Keyword<'_> { key text host token }
    Nested<'_> { open close token }
    Dual { literal class }
    Nonterminal<'_> { name entry nullable first leading }
    Variant<'_> { name rust_name nonterminal fields }
    FieldInfo<'_> { name is_string }
    Production<'_> { nonterminal variant items operator }
    Operator { level non_associative }
    Repeat<'_> { gather at_least_once items separator }
    Decision<'_> { arms otherwise }
}

macro_rules! enums {
    ($($ty:ident $(<$lifetime:lifetime>)? { $($variant:ident $(($($part:ident)*))?)* })*) => {$(
        impl Constant for rt::$ty $(<$lifetime>)? {
            fn constant(&self) -> TokenStream {
                match self {$(
                    Self::$variant $(($($part),*))? => {
                        $($(let $part = Constant::constant($part);)*)?
                        quote!($ty::$variant $(($(#$part),*))?)
                    }
                )*}
            }
        }
    )*};
}

enums! {
    Terminal<'_> { End Literal(text) Class(name outcome) }
    Outcome { Symbol Number String }
    Item<'_> { Literal(token) Class(token) Nonterminal(id level) Repeat(repeat) }
    Gather { List Option Flag }
    Op {
        Literal(token) Class(token) Call(id level) Choose(decision) Operators(decision barred)
        Jump(op) Mark Present Gather(gather fields) Build(variant) Return
    }
}

impl Constant for rt::Arm {
    fn constant(&self) -> TokenStream {
        let (token, target, level) = (number(self.0), number(self.1), number(self.2));
        quote!(Arm(#token, #target, #level))
    }
}
