//! How the parser meets the scanner: it looks only for the tokens that can come next.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use sllgen_runtime::__private::tables::{Outcome, SKIP, TokenId};

use super::bytes::{BEYOND_ASCII, Bytes, byte_string, group, pattern};
use super::recognizer::{Recognizer, token_constant};
use super::types::Scope;
use super::{ident, number};
use crate::grammar::{Terminal, TerminalId};
use crate::names::snake_case;
use crate::plan::{FieldType, Plan};

/// One way on at a choice.
#[derive(Clone, Copy)]
pub(super) struct Way<'w> {
    pub tokens: &'w [TokenId],
    /// Whether it takes the token that chose it, or else leaves it to be found again.
    pub takes: bool,
}

/// How the token at a byte is found.
#[derive(Clone, Copy, PartialEq)]
enum Lead {
    /// The byte is the whole token.
    Single(TokenId),
    /// The byte settles the choice for this token's way, which scans for itself.
    Settled(TokenId),
    /// The function for this state scans it.
    State(usize),
    Table,
}

pub(super) struct Dispatcher<'p> {
    plan: &'p Plan,
    recognizer: Recognizer<'p>,
    /// The tokens that can begin with each ASCII byte, and last those that begin beyond ASCII.
    beginning: Vec<BTreeSet<TokenId>>,
    /// The states that have a function, and whether a token of theirs may be scanned twice.
    scans: BTreeMap<usize, bool>,
    taken: BTreeSet<TerminalId>,
}

impl<'p> Dispatcher<'p> {
    pub fn new(plan: &'p Plan) -> Self {
        let recognizer = Recognizer::new(plan);
        let mut of_state = BTreeMap::new();
        let of_byte = |byte| {
            let state = recognizer.step(1, byte);
            of_state.entry(state).or_insert_with(|| recognizer.tokens_from([state])).clone()
        };
        let mut beginning: Vec<_> = (0..0x80).map(of_byte).collect();
        beginning.push(recognizer.tokens_from(recognizer.wide_steps(1)));
        let mut note = |first: u8, token| beginning[usize::from(first.min(0x80))].insert(token);
        for keyword in &plan.scanner.keywords {
            let first = keyword.text.as_bytes()[0];
            let cases = [first.to_ascii_lowercase(), first.to_ascii_uppercase()];
            for byte in cases.into_iter().filter(|&byte| byte == first || plan.grammar.ignore_case)
            {
                note(byte, keyword.token);
            }
        }
        for nested in &plan.scanner.nested {
            note(nested.open.as_bytes()[0], nested.token);
        }
        Self { plan, recognizer, beginning, scans: BTreeMap::new(), taken: BTreeSet::new() }
    }

    /// An expression for the token at `at` and its end. A token that leads none of the ways may be
    /// given as any other such token. `may_pass` tells whether the parse goes on after one.
    pub fn next_token(&mut self, ways: &[Way<'_>], may_pass: bool) -> TokenStream {
        let mut leads = Vec::new();
        for byte in 0..=0x80 {
            let possible = &self.beginning[usize::from(byte)];
            let meets = |way: &&Way<'_>| way.tokens.iter().any(|token| possible.contains(token));
            let open: Vec<&Way<'_>> = ways.iter().filter(meets).collect();
            let is_certain =
                |way: &Way<'_>| possible.iter().all(|token| way.tokens.contains(token));
            let lead = match open.as_slice() {
                [] => continue,
                [way] if !way.takes && (!may_pass || is_certain(way)) => {
                    Lead::Settled(way.tokens[0])
                }
                _ => self.lead(byte),
            };
            if let Lead::State(state) = lead {
                let is_taken =
                    |token| open.iter().any(|way| way.takes && way.tokens.contains(token));
                let may_repeat =
                    open.iter().any(|way| !way.takes) || may_pass && !possible.iter().all(is_taken);
                *self.scans.entry(state).or_default() |= may_repeat;
            }
            leads.push((byte, lead));
        }
        let arms = self.arms(leads);
        quote!(match self.input.byte(at) { #arms _ => (rt::tables::ERROR, at) })
    }

    /// Like [`next_token`](Self::next_token), where any token may be left to an outer level.
    pub fn next_operator(&mut self, ways: &[Way<'_>]) -> TokenStream {
        let earlier = std::mem::take(&mut self.scans);
        let next = self.next_token(ways, true);
        let states = std::mem::replace(&mut self.scans, earlier).into_keys();
        self.scans.extend(states.map(|state| (state, true)));
        next
    }

    fn lead(&self, byte: u8) -> Lead {
        let scanner = &self.plan.scanner;
        let state = if byte.is_ascii() { self.recognizer.step(1, byte) } else { 0 };
        if state == 0 {
            return Lead::Table;
        }
        if scanner.dfa.next[state].iter().any(|&next| next != 0) {
            return Lead::State(state);
        }
        let keyword = scanner.keywords.iter().find(|keyword| match self.plan.grammar.ignore_case {
            true => keyword.text.as_bytes().eq_ignore_ascii_case(&[byte]),
            false => keyword.text.as_bytes() == [byte],
        });
        Lead::Single(keyword.map_or(scanner.dfa.accepts[state], |keyword| keyword.token))
    }

    /// The byte 0x80 stands for all those beyond ASCII.
    fn arms(&self, leads: Vec<(u8, Lead)>) -> TokenStream {
        let is_scanned = |first| {
            leads.iter().any(|&(byte, lead)| {
                byte == first && !matches!(lead, Lead::Settled(_) | Lead::Table)
            })
        };
        let openers =
            self.plan.scanner.nested.iter().filter(|nested| is_scanned(nested.open.as_bytes()[0]));
        let mut arms: TokenStream = openers
            .map(|nested| {
                let (first, open) =
                    (pattern(&Bytes::from([nested.open.as_bytes()[0]])), byte_string(&nested.open));
                quote!(#first if self.input.has(at, #open) => self.input.any_token(at),)
            })
            .collect();
        for (mut bytes, lead) in group(leads) {
            if bytes.contains(&0x80) {
                bytes.extend(BEYOND_ASCII);
            }
            let (bytes, constant) = (pattern(&bytes), |token| token_constant(self.plan, token));
            let found = match lead {
                Lead::Single(token) => [constant(token)].map(|token| quote!((#token, at + 1))),
                Lead::Settled(token) => [constant(token)].map(|token| quote!((#token, at))),
                Lead::State(state) => [scan_name(state)].map(|scan| quote!(self.#scan(at))),
                Lead::Table => [quote!(self.input.any_token(at))],
            };
            arms.extend(quote!(#bytes => #(#found)*,));
        }
        arms
    }

    /// The method that takes a terminal which must come next, and the blanks after it.
    pub fn take(&mut self, terminal: TerminalId) -> Ident {
        self.taken.insert(terminal);
        ident(&format!("take_{}", snake_case(&self.plan.shapes.token_names[terminal])))
    }

    /// The scanning methods that the parser has come to need, and the constants that they use.
    pub fn finish(mut self) -> (TokenStream, TokenStream) {
        let mut methods = self.skip();
        for terminal in self.taken.clone() {
            let name = self.take(terminal);
            methods.extend(match &self.plan.grammar.terminals[terminal].value {
                Terminal::Class(_, outcome) => self.take_class(&name, terminal, *outcome),
                _ => self.take_literal(&name, terminal),
            });
        }
        for (&state, &may_repeat) in &self.scans {
            let name = scan_name(state);
            let code = match self.recognizer.code(state) {
                None => quote!(self.input.any_token(start)),
                Some(code) if may_repeat => quote! {
                    if let Some(found) = self.input.recall(start) {
                        return found;
                    }
                    let found = { #code };
                    self.input.remember(start, found)
                },
                Some(code) => code,
            };
            methods.extend(quote! {
                #[cfg_attr(not(debug_assertions), inline(always))]
                fn #name(&mut self, start: usize) -> (u16, usize) { #code }
            });
        }
        (methods, self.recognizer.constants())
    }

    fn take_class(&mut self, name: &Ident, class: TerminalId, outcome: Outcome) -> TokenStream {
        let tokens = &self.plan.scanner.tokens[class];
        let (next, wanted) =
            (self.next_token(&[Way { tokens, takes: true }], false), is_one_of(self.plan, tokens));
        let (ty, value) =
            (Scope::support(self.plan).field(&FieldType::Token(outcome)), token_value(outcome));
        quote! {
            #[inline]
            fn #name(&mut self, at: usize) -> rt::Parsed<#ty> {
                let (token, end) = #next;
                if #wanted { Some((#value, self.skip(end))) } else { None }
            }
        }
    }

    /// Compares the text directly, where no longer match can begin with it.
    fn take_literal(&self, name: &Ident, literal: TerminalId) -> TokenStream {
        let Plan { grammar, scanner, .. } = self.plan;
        let text = grammar.terminal_text(literal);
        let tokens = scanner.tokens[literal].iter().map(|&token| token_constant(self.plan, token));
        let mut end = quote!(self.input.expect(at, &[#(#tokens),*])?);
        let any_case = grammar.ignore_case && text.bytes().any(|byte| byte.is_ascii_alphabetic());
        let openers = scanner.nested.iter().map(|nested| nested.open.as_bytes());
        let mut overlapping = openers.filter(|open| {
            open.iter().zip(text.as_bytes()).all(|(a, b)| a.eq_ignore_ascii_case(b))
        });
        let opener_bytes: Option<Bytes> =
            overlapping.by_ref().map(|open| open.get(text.len()).copied()).collect();
        if let (Some(states), Some(mut longer)) =
            (scanner.dfa.states_after(text, any_case), opener_bytes)
        {
            longer.extend(
                states.into_iter().flat_map(|state| self.recognizer.bytes_from(state, |_| true)),
            );
            let (length, bytes) = (number(text.len()), byte_string(text));
            let has = if any_case { quote!(has_in_any_case) } else { quote!(has) };
            let longer = (!longer.is_empty()).then(|| pattern(&longer));
            let stops =
                longer.map(|longer| quote!(&&!matches!(self.input.byte(at + #length), #longer)));
            end = quote!(if self.input.#has(at, #bytes) #stops { at + #length } else { #end });
        }
        quote! {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn #name(&mut self, at: usize) -> Option<usize> {
                let end = #end;
                Some(self.skip(end))
            }
        }
    }

    /// `skip` passes blanks itself, and leaves whatever else may be skipped to `skip_more`.
    fn skip(&mut self) -> TokenStream {
        let (blanks, others): (Bytes, Bytes) = (0..=0x80)
            .filter(|&byte| self.beginning[usize::from(byte)].contains(&SKIP))
            .partition(|&byte| self.is_blank(byte));
        let mut arms: Vec<TokenStream> = Vec::new();
        let blank_arm = (!blanks.is_empty())
            .then(|| pattern(&blanks))
            .map(|blanks| quote!(#blanks => at += 1,));
        for (mut bytes, second) in
            group(others.iter().map(|&byte| (byte, self.second_bytes_of_skipped(byte))))
        {
            if bytes.contains(&0x80) {
                bytes.extend(BEYOND_ASCII);
            }
            let guard = second
                .map(|second| pattern(&second))
                .map(|s| quote!(if matches!(self.input.byte(at + 1), #s)));
            let bytes = pattern(&bytes);
            arms.push(quote!(#bytes #guard => return self.skip_more(at),));
        }
        let leads = blanks.iter().map(|&byte| (byte, Lead::Single(SKIP)));
        let leads: Vec<_> =
            leads.chain(others.iter().map(|&byte| (byte, self.lead(byte)))).collect();
        for &(_, lead) in &leads {
            if let Lead::State(state) = lead {
                self.scans.entry(state).or_default();
            }
        }
        let leads = self.arms(leads);
        quote! {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn skip(&mut self, end: usize) -> usize {
                self.input.end = end;
                let mut at = end;
                loop {
                    match self.input.byte(at) { #blank_arm #(#arms)* _ => return at }
                }
            }

            #[inline(never)]
            fn skip_more(&mut self, mut at: usize) -> usize {
                loop {
                    let (token, end) = match self.input.byte(at) { #leads _ => (rt::tables::ERROR, at) };
                    if token != rt::tables::SKIP {
                        return at;
                    }
                    at = end;
                }
            }
        }
    }

    /// Whether skipping this byte alone comes to the same as the longest match from it.
    fn is_blank(&self, byte: u8) -> bool {
        let scanner = &self.plan.scanner;
        let state = if byte.is_ascii() { self.recognizer.step(1, byte) } else { 0 };
        let begins_other = |first: &u8| {
            let is_in_run = first.is_ascii() && self.recognizer.step(state, *first) != 0
                || !first.is_ascii() && self.recognizer.wide_steps(state).contains(&state);
            first.eq_ignore_ascii_case(&byte) || is_in_run
        };
        let texts = scanner
            .keywords
            .iter()
            .map(|keyword| &keyword.text)
            .chain(scanner.nested.iter().map(|n| &n.open));
        let mut steps = scanner.dfa.next[state].iter().zip(&scanner.dfa.next[1]);
        scanner.dfa.accepts[state] == SKIP
            && steps.all(|(&next, &first)| next == 0 || usize::from(next) == state && first == next)
            && !texts.filter_map(|text| text.as_bytes().first()).any(begins_other)
    }

    /// The bytes after `first` with which skipped text can begin, unless any can.
    fn second_bytes_of_skipped(&self, first: u8) -> Option<Bytes> {
        let scanner = &self.plan.scanner;
        let state = self.recognizer.step(1, Some(first).filter(u8::is_ascii)?);
        if scanner.dfa.accepts[state] == SKIP {
            return None;
        }
        let openers = scanner
            .nested
            .iter()
            .map(|nested| nested.open.as_bytes())
            .filter(|open| open[0] == first);
        let mut bytes: Bytes = openers.map(|open| open.get(1).copied()).collect::<Option<_>>()?;
        bytes.extend(
            self.recognizer
                .bytes_from(state, |next| self.recognizer.tokens_from([next]).contains(&SKIP)),
        );
        Some(bytes)
    }
}

fn scan_name(state: usize) -> Ident {
    ident(&format!("scan_{state}"))
}

/// The value of the class token from `at` to `end`.
pub(super) fn token_value(outcome: Outcome) -> TokenStream {
    match outcome {
        Outcome::Number => quote!(Number::new(self.input.text(at, end)?)),
        _ => quote!(self.input.text(at, end)?),
    }
}

/// A pattern for these tokens. With none, it is one that the scanner never gives.
pub(super) fn token_pattern(plan: &Plan, tokens: &[TokenId]) -> TokenStream {
    let tokens = if tokens.is_empty() { &[SKIP] } else { tokens };
    let constants = tokens.iter().map(|&token| token_constant(plan, token));
    quote!(#(#constants)|*)
}

/// Whether the variable `token` is one of these.
pub(super) fn is_one_of(plan: &Plan, tokens: &[TokenId]) -> TokenStream {
    let pattern = token_pattern(plan, tokens);
    quote!(matches!(token, #pattern))
}
