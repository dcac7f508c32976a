//! The direct-coded parser: a method for each nonterminal, and one for each branch in it.
//!
//! Branches are methods so that a debug build's frames stay small. A release build inlines them.

use proc_macro2::TokenStream;
use quote::quote;

use super::dispatch::{Dispatcher, Way, token_pattern};
use super::steps::{Steps, Value, begins_with_token, declare, stack_name};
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
            input: rt::Input<'a>,
            #(#names: Vec<#types>,)*
        }

        impl<'a> AsMut<rt::Input<'a>> for Parser<'a> {
            fn as_mut(&mut self) -> &mut rt::Input<'a> {
                &mut self.input
            }
        }

        /// Each method starts on a token, and gives the offset of the token after what it parsed.
        impl<'a> Parser<'a> {
            fn start(input: rt::Input<'a>) -> (Self, usize) {
                let mut parser = Self { input, #(#names: Vec::new(),)* };
                let at = parser.skip(0);
                (parser, at)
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
            true => (None, self.path(nonterminal, &rule.operand, false, Vec::new())),
            false => (Some(quote!(level)), self.operators(nonterminal, rule)),
        };
        let (level, branches) = (level.as_slice(), std::mem::take(&mut self.branches));
        quote! {
            fn #name(&mut self, at: usize, depth: usize #(, #level: u16)*) -> rt::Parsed<&'a #node> {
                if self.input.is_deep(depth) {
                    return rt::Input::deeper(self, depth, move |parser| parser.#name(at, depth #(, #level)*));
                }
                let start = at;
                #body
            }

            #(#branches)*
        }
    }

    fn operators(&mut self, nonterminal: NonterminalId, rule: &Rule) -> TokenStream {
        let operand = self.branch(nonterminal, &rule.operand, false, &[]);
        let mut values = Vec::new();
        let left = declare(&mut values, FieldType::Node(nonterminal));
        let ways: Vec<_> = rule.operators.iter().map(|(branch, _)| way(branch)).collect();
        let next = self.steps.dispatcher.next_operator(&ways);
        let has_bars = rule.operators.iter().any(|(_, operator)| operator.non_associative);
        let arms = rule.operators.iter().map(|(branch, operator)| {
            let (tokens, level) =
                (token_pattern(self.plan, &branch.tokens), number(operator.level));
            let call = self.branch(nonterminal, &branch.path, true, &values);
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
                let (token, end) = #next;
                (#left, at) = match token { #(#arms)* _ => return Some((#left, at)) };
            }
        }
    }

    /// Writes a method for a path, and gives the call of it.
    fn branch(
        &mut self,
        nonterminal: NonterminalId,
        path: &Path,
        is_chosen: bool,
        values: &[Value],
    ) -> TokenStream {
        let scope = Scope::support(self.plan);
        let variant = first_production(path).and_then(|id| self.plan.shapes.variant_of[id]);
        let label = variant
            .map_or("inner".to_owned(), |id| snake_case(&self.plan.shapes.variants[id].rust_name));
        self.branch_count += 1;
        let (name, slot) =
            (ident(&format!("branch_{}_{label}", self.branch_count)), self.branches.len());
        self.branches.push(TokenStream::new());
        let body = self.path(nonterminal, path, is_chosen, values.to_vec());
        let end = (is_chosen && begins_with_token(&path.steps)).then(|| quote!(end));
        let (end, node) = (end.as_slice(), scope.node(nonterminal));
        let names: Vec<_> = values.iter().map(|value| &value.name).collect();
        let types = values.iter().map(|value| scope.field(&value.ty));
        self.branches[slot] = quote! {
            #[inline]
            fn #name(&mut self, start: usize, at: usize, #(#end: usize,)* depth: usize, #(#names: #types),*) -> rt::Parsed<&'a #node> {
                #body
            }
        };
        quote!(self.#name(start, at, #(#end,)* depth, #(#names),*))
    }

    fn path(
        &mut self,
        nonterminal: NonterminalId,
        path: &Path,
        is_chosen: bool,
        mut values: Vec<Value>,
    ) -> TokenStream {
        let steps = self.steps.code(&path.steps, is_chosen, &mut values);
        let end = match &path.end {
            End::Finish(production) => self.finish(*production, &values),
            End::Choose(branches, otherwise) => {
                let ways: Vec<_> = branches.iter().map(way).collect();
                let next = self.steps.dispatcher.next_token(&ways, otherwise.is_some());
                let patterns: Vec<_> =
                    ways.iter().map(|way| token_pattern(self.plan, way.tokens)).collect();
                let calls: Vec<_> = branches
                    .iter()
                    .map(|b| self.branch(nonterminal, &b.path, true, &values))
                    .collect();
                let otherwise = match otherwise {
                    Some(path) => self.branch(nonterminal, path, false, &values),
                    None => quote!(None),
                };
                quote! {
                    let (token, end) = #next;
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
        let span = match sets.nullable[grammar.productions[production].nonterminal] {
            true => quote!(span_or_empty),
            false => quote!(span),
        };
        let fields = field_names(variant).into_iter().zip(values);
        let fields = fields.map(
            |(name, value)| if name == *value { quote!(#name) } else { quote!(#name: #value) },
        );
        let variant = Scope::support(self.plan).variant(variant);
        quote! {
            let span = self.input.#span(start);
            Some((self.input.node(#variant { #(#fields,)* span }), at))
        }
    }
}

fn way(branch: &Branch) -> Way<'_> {
    Way { tokens: &branch.tokens, takes: begins_with_token(&branch.path.steps) }
}

fn first_production(path: &Path) -> Option<ProductionId> {
    match &path.end {
        End::Finish(production) => Some(*production),
        End::Choose(branches, otherwise) => branches
            .iter()
            .map(|branch| &branch.path)
            .chain(otherwise.as_deref())
            .find_map(first_production),
    }
}
