//! Sets of bytes, as patterns and as ranges.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

pub(super) type Bytes = BTreeSet<u8>;

/// The bytes of the characters beyond ASCII. UTF-8 has none higher.
pub(super) const BEYOND_ASCII: RangeInclusive<u8> = 0x80..=0xF4;

fn ranges(bytes: &Bytes) -> Vec<(u8, u8)> {
    let bytes: Vec<u8> = bytes.iter().copied().collect();
    bytes.chunk_by(|a, b| a + 1 == *b).map(|run| (run[0], run[run.len() - 1])).collect()
}

pub(super) fn range_count(bytes: &Bytes) -> usize {
    ranges(bytes).len()
}

/// `b'0'..=b'9' | b'_'`. The set must not be empty.
pub(super) fn pattern(bytes: &Bytes) -> TokenStream {
    let ranges = ranges(bytes).into_iter().map(|(low, high)| {
        let (first, last) = (Literal::byte_character(low), Literal::byte_character(high));
        if low == high { quote!(#first) } else { quote!(#first..=#last) }
    });
    quote!(#(#ranges)|*)
}

/// `&[(b'0', b'9'), (b'_', b'_')]`
pub(super) fn range_array(bytes: &Bytes) -> TokenStream {
    let ranges = ranges(bytes).into_iter().map(|(low, high)| {
        let (low, high) = (Literal::byte_character(low), Literal::byte_character(high));
        quote!((#low, #high))
    });
    quote!(&[#(#ranges),*])
}

/// Bytes that lead to like values, in order of their first byte.
pub(super) fn group<K: PartialEq>(entries: impl IntoIterator<Item = (u8, K)>) -> Vec<(Bytes, K)> {
    let mut groups: Vec<(Bytes, K)> = Vec::new();
    for (byte, key) in entries {
        match groups.iter_mut().find(|(_, known)| *known == key) {
            Some((bytes, _)) => bytes.extend([byte]),
            None => groups.push((Bytes::from([byte]), key)),
        }
    }
    groups
}

pub(super) fn byte_string(text: &str) -> Literal {
    Literal::byte_string(text.as_bytes())
}
