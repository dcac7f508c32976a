//! The statements that parse a run of steps. Each leaves `at` on the next token.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use sllgen_runtime::__private::tables::{Gather, TokenId};

use super::dispatch::{Dispatcher, Way, is_one_of, token_value};
use super::types::function;
use super::{ident, number};
use crate::plan::{FieldType, Loop, Plan, Step};

/// A local variable that holds a field.
#[derive(Clone)]
pub(super) struct Value {
    pub name: Ident,
    pub ty: FieldType,
}

pub(super) struct Steps<'p> {
    pub plan: &'p Plan,
    pub dispatcher: Dispatcher<'p>,
    /// The item type of each of the parser's stacks, on which lists grow until they are complete.
    pub stacks: Vec<FieldType>,
}

/// Whether the token that chooses these steps is their first.
pub(super) fn begins_with_token(steps: &[Step]) -> bool {
    matches!(steps.first(), Some(Step::Literal(_) | Step::Class(..)))
}

pub(super) fn stack_name(index: usize) -> Ident {
    ident(&format!("stack_{index}"))
}

/// Adds a variable for the next field.
pub(super) fn declare(values: &mut Vec<Value>, ty: FieldType) -> Ident {
    let name = ident(&format!("field_{}", values.len() + 1));
    values.push(Value { name: name.clone(), ty });
    name
}

impl Steps<'_> {
    /// If `is_chosen`, a first token has been scanned already, and runs from `at` to `end`.
    pub fn code(
        &mut self,
        steps: &[Step],
        is_chosen: bool,
        values: &mut Vec<Value>,
    ) -> TokenStream {
        let mut code = TokenStream::new();
        for (index, step) in steps.iter().enumerate() {
            let is_scanned = is_chosen && index == 0;
            code.extend(match step {
                Step::Literal(_) if is_scanned => quote!(let at = self.skip(end);),
                Step::Literal(terminal) => {
                    let take = self.dispatcher.take(*terminal);
                    quote!(let at = self.#take(at)?;)
                }
                Step::Class(_, outcome) if is_scanned => {
                    let (name, value) =
                        (declare(values, FieldType::Token(*outcome)), token_value(*outcome));
                    quote!(let (#name, at) = (#value, self.skip(end));)
                }
                Step::Class(terminal, outcome) => {
                    let (name, take) = (
                        declare(values, FieldType::Token(*outcome)),
                        self.dispatcher.take(*terminal),
                    );
                    quote!(let (#name, at) = self.#take(at)?;)
                }
                Step::Call(nonterminal, level) => {
                    let (name, rule) = (
                        declare(values, FieldType::Node(*nonterminal)),
                        function(self.plan, "parse", *nonterminal),
                    );
                    let has_operators = !self.plan.rules[*nonterminal].operators.is_empty();
                    let level = has_operators.then(|| number(*level)).into_iter();
                    quote!(let (#name, at) = self.#rule(at, depth + 1 #(, #level)*)?;)
                }
                Step::Loop(repeat) if repeat.gather == Gather::List => self.list(repeat, values),
                Step::Loop(repeat) => self.optional(repeat, values),
            });
        }
        code
    }

    /// A statement that scans the next token, and the condition that it is one of `tokens`.
    fn peek(&mut self, tokens: &[TokenId], takes: bool) -> (TokenStream, TokenStream) {
        let next = self.dispatcher.next_token(&[Way { tokens, takes }], true);
        (quote!(let (token, end) = #next;), is_one_of(self.plan, tokens))
    }

    /// The code of one round, and its fields, whose variables the whole repetition's will shadow.
    fn round(
        &mut self,
        repeat: &Loop,
        is_chosen: bool,
        values: &mut Vec<Value>,
    ) -> (TokenStream, Vec<Value>) {
        let before = values.len();
        let code = self.code(&repeat.body, is_chosen, values);
        (code, values.split_off(before))
    }

    fn optional(&mut self, repeat: &Loop, values: &mut Vec<Value>) -> TokenStream {
        let (peek, is_there) = self.peek(&repeat.tokens, begins_with_token(&repeat.body));
        let (round, inner) = self.round(repeat, true, values);
        let (mut names, mut present, mut absent) = (Vec::new(), Vec::new(), Vec::new());
        if repeat.gather == Gather::Flag {
            (names, present, absent) =
                (vec![declare(values, FieldType::Flag)], vec![quote!(true)], vec![quote!(false)]);
        }
        for Value { name, ty } in inner {
            names.push(declare(values, FieldType::Option(Box::new(ty))));
            present.push(quote!(Some(#name)));
            absent.push(quote!(None));
        }
        quote! {
            #peek
            let (#(#names,)* at,) = if #is_there { #round (#(#present,)* at,) } else { (#(#absent,)* at,) };
        }
    }

    fn list(&mut self, repeat: &Loop, values: &mut Vec<Value>) -> TokenStream {
        let is_plain = !repeat.at_least_once && repeat.separator.is_none();
        let (round, inner) = self.round(repeat, is_plain, values);
        let stacks = self.stacks_for(&inner);
        let names: Vec<_> = inner
            .into_iter()
            .map(|value| declare(values, FieldType::List(Box::new(value.ty))))
            .collect();
        let bases: Vec<_> = names.iter().map(|name| ident(&format!("{name}_base"))).collect();
        let round = quote!(#round #(self.#stacks.push(#names);)*);
        let rounds = match repeat.separator {
            None if is_plain => {
                let (peek, goes_on) = self.peek(&repeat.tokens, begins_with_token(&repeat.body));
                quote!(loop { let at = next; #peek if !#goes_on { break at; } #round next = at; })
            }
            None => {
                let (peek, goes_on) = self.peek(&repeat.tokens, false);
                quote!(loop { let at = next; #round #peek if !#goes_on { break at; } next = at; })
            }
            Some(separator) => {
                let (peek, goes_on) = self.peek(&self.plan.scanner.tokens[separator], true);
                quote!(loop { let at = next; #round #peek if !#goes_on { break at; } next = self.skip(end); })
            }
        };
        let rounds = if is_plain || repeat.at_least_once {
            quote!(let at = #rounds;)
        } else {
            let (peek, has_any) = self.peek(&repeat.tokens, false);
            quote!(#peek let at = if #has_any { #rounds } else { at };)
        };
        quote! {
            #(let #bases = self.#stacks.len();)*
            let mut next = at;
            #rounds
            #(let #names = self.input.list(&mut self.#stacks, #bases);)*
        }
    }

    /// A stack for each value of a round. Any lists within the round are complete by its end, so
    /// all repetitions can share the stacks of one type.
    fn stacks_for(&mut self, values: &[Value]) -> Vec<Ident> {
        let mut used = Vec::new();
        for value in values {
            let fits = |index: &usize| self.stacks[*index] == value.ty && !used.contains(index);
            let index = (0..self.stacks.len()).find(fits).unwrap_or(self.stacks.len());
            if index == self.stacks.len() {
                self.stacks.push(value.ty.clone());
            }
            used.push(index);
        }
        used.into_iter().map(stack_name).collect()
    }
}
