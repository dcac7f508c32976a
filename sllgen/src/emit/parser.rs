//! The direct-coded parser: a method for each nonterminal, and one for each branch in it.
//!
//! Branches are methods so that a debug build's frames stay small. A release build inlines them.

use proc_macro2::TokenStream;
use quote::quote;

use super::dispatch::{Dispatcher, Way, token_pattern};
use super::steps::{Ahead, Steps, Value, declare, entry, stack_name};
use super::types::{Scope, field_names, function};
use super::{ident, number};
use crate::grammar::{NonterminalId, ProductionId};
use crate::names::snake_case;
use crate::plan::{Branch, End, FieldType, Path, Plan, Rule};

pub(super) fn parser(plan: &Plan) -> TokenStream {
    let steps = Steps { plan, dispatcher: Dispatcher::new(plan), stacks: Vec::new() };
    let mut writer = Writer { plan, steps, branches: Vec::new(), branch_count: 0 };
    let rules: TokenStream =
        plan.rules.iter().enumerate().map(|(id, rule)| writer.rule(id, rule)).collect();
    let Steps { dispatcher, stacks, .. } = writer.steps;
    let (scanning, constants) = dispatcher.finish();
    let names: Vec<_> = (0..stacks.len()).map(stack_name).collect();
    let types = stacks.iter().map(|ty| Scope::support(plan).field(ty));
    quote! {
        struct Parser<'a> {
            input: rt::Input<'a> #(, #names: Vec<#types>)*
        }

        impl<'a> AsMut<rt::Input<'a>> for Parser<'a> {
            fn as_mut(&mut self) -> &mut rt::Input<'a> {
                &mut self.input
            }
        }

        /// Each method gives what it parsed, and where its last token ended.
        impl<'a> Parser<'a> {
            fn new(input: rt::Input<'a>) -> Self {
                Self { input #(, #names: Vec::new())* }
            }

            #rules
            #scanning
        }

        #constants
    }
}

struct Writer<'p> {
    plan: &'p Plan,
    steps: Steps<'p>,
    /// The methods of the current nonterminal's branches.
    branches: Vec<TokenStream>,
    branch_count: usize,
}

impl Writer<'_> {
    fn rule(&mut self, nonterminal: NonterminalId, rule: &Rule) -> TokenStream {
        let (name, node) = (
            function(self.plan, "parse", nonterminal),
            Scope::support(self.plan).node(nonterminal),
        );
        let (level, body) = match rule.operators.is_empty() {
            true => (None, self.path(nonterminal, &rule.operand, Ahead::Start, Vec::new())),
            false => (Some(quote!(level)), self.operators(nonterminal, rule)),
        };
        let (level, branches) = (level.as_slice(), std::mem::take(&mut self.branches));
        let from = entry(self.plan, nonterminal);
        let other = match self.plan.sets.nullable[nonterminal] {
            true => quote!(let next = self.skip(at);),
            false => quote!(let at = next;),
        };
        quote! {
            fn #name(&mut self, #from: usize, depth: usize #(, #level: u16)*) -> rt::Parsed<&'a #node> {
                if self.input.is_deep(depth) {
                    return rt::Input::deeper(self, depth, move |parser| parser.#name(#from, depth #(, #level)*));
                }
                #other
                let start = next;
                #body
            }

            #(#branches)*
        }
    }

    fn operators(&mut self, nonterminal: NonterminalId, rule: &Rule) -> TokenStream {
        let operand = self.branch(nonterminal, &rule.operand, Ahead::Start, &[]);
        let mut values = Vec::new();
        let left = declare(&mut values, FieldType::Node(nonterminal));
        let ways: Vec<_> = rule.operators.iter().map(|(branch, _)| way(branch)).collect();
        let token = self.steps.dispatcher.next_operator(&ways);
        let has_bars = rule.operators.iter().any(|(_, operator)| operator.non_associative);
        let arms = rule.operators.iter().map(|(branch, operator)| {
            let (tokens, level) =
                (token_pattern(self.plan, &branch.tokens), number(operator.level));
            let call =
                self.branch(nonterminal, &branch.path, Ahead::chosen(&branch.path.steps), &values);
            let refusal = operator
                .non_associative
                .then(|| quote!(#tokens if barred == #level => return None,));
            let barred = number(if operator.non_associative { operator.level } else { 0 });
            let guard = (operator.level != u16::MAX).then(|| quote!(if level <= #level));
            match has_bars {
                true => quote!(#refusal #tokens #guard => { barred = #barred; #call? }),
                false => quote!(#tokens #guard => #call?,),
            }
        });
        let barred = has_bars.then(|| quote!(let mut barred = 0;));
        quote! {
            let (mut #left, mut at) = #operand?;
            #barred
            loop {
                let next = self.skip(at);
                let (token, end) = #token;
                (#left, at) = match token { #(#arms)* _ => return Some((#left, at)) };
            }
        }
    }

    /// Writes a method for a path, and gives the call of it.
    fn branch(
        &mut self,
        nonterminal: NonterminalId,
        path: &Path,
        ahead: Ahead,
        values: &[Value],
    ) -> TokenStream {
        let scope = Scope::support(self.plan);
        let label = match path.end {
            End::Finish(production) => self.plan.shapes.variant_of[production]
                .map_or("inner".to_owned(), |id| {
                    snake_case(&self.plan.shapes.variants[id].rust_name)
                }),
            End::Choose(..) => "choice".to_owned(),
        };
        self.branch_count += 1;
        let (name, slot) =
            (ident(&format!("branch_{}_{label}", self.branch_count)), self.branches.len());
        self.branches.push(TokenStream::new());
        let body = self.path(nonterminal, path, ahead, values.to_vec());
        let offsets =
            if ahead == Ahead::Token { ["next", "end"] } else { ["at", "next"] }.map(ident);
        let node = scope.node(nonterminal);
        let names: Vec<_> = values.iter().map(|value| &value.name).collect();
        let types = values.iter().map(|value| scope.field(&value.ty));
        self.branches[slot] = quote! {
            #[inline]
            fn #name(&mut self, start: usize, #(#offsets: usize,)* depth: usize #(, #names: #types)*) -> rt::Parsed<&'a #node> {
                #body
            }
        };
        quote!(self.#name(start, #(#offsets,)* depth #(, #names)*))
    }

    fn path(
        &mut self,
        nonterminal: NonterminalId,
        path: &Path,
        ahead: Ahead,
        mut values: Vec<Value>,
    ) -> TokenStream {
        let steps = self.steps.code(&path.steps, ahead, &mut values);
        let end = match &path.end {
            End::Finish(production) => self.finish(*production, &values),
            End::Choose(branches, otherwise) => {
                let ways: Vec<_> = branches.iter().map(way).collect();
                let token = self.steps.dispatcher.next_token(&ways, otherwise.is_some());
                let patterns: Vec<_> =
                    ways.iter().map(|way| token_pattern(self.plan, way.tokens)).collect();
                let calls: Vec<_> = branches
                    .iter()
                    .map(|b| {
                        self.branch(nonterminal, &b.path, Ahead::chosen(&b.path.steps), &values)
                    })
                    .collect();
                let otherwise = match otherwise {
                    Some(path) => self.branch(nonterminal, path, Ahead::Start, &values),
                    None => quote!(None),
                };
                let skip = if path.steps.is_empty() { ahead } else { Ahead::Nothing }.skip();
                quote! {
                    #skip
                    let (token, end) = #token;
                    match token { #(#patterns => #calls,)* _ => #otherwise }
                }
            }
        };
        quote!(#steps #end)
    }

    fn finish(&self, production: ProductionId, values: &[Value]) -> TokenStream {
        let Plan { grammar, shapes, sets, .. } = self.plan;
        let values = values.iter().map(|value| &value.name);
        let Some(variant) = shapes.variant_of[production].map(|id| &shapes.variants[id]) else {
            return quote!(Some((#(#values)*, at)));
        };
        let start = match sets.nullable[grammar.productions[production].nonterminal] {
            true => quote!(start.min(at)),
            false => quote!(start),
        };
        let fields = field_names(variant).into_iter().zip(values);
        let fields = fields.map(
            |(name, value)| if name == *value { quote!(#name) } else { quote!(#name: #value) },
        );
        let variant = Scope::support(self.plan).variant(variant);
        quote! {
            let node = #variant { #(#fields,)* span: rt::span(#start, at) };
            Some((self.input.node(node), at))
        }
    }
}

fn way(branch: &Branch) -> Way<'_> {
    Way { tokens: &branch.tokens, takes: Ahead::chosen(&branch.path.steps) == Ahead::Token }
}
