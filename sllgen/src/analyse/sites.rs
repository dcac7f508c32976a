//! Each use of a nonterminal or repetition, with what stands before it and what can come after.

use std::slice;

use crate::grammar::{Grammar, Item, ProductionId, Repeat, TerminalId};
use crate::plan::{Sets, TerminalSet};
use crate::spec::{Place, Placed, RepeatKind};

pub(super) struct Site<'g> {
    pub production: ProductionId,
    pub item: &'g Placed<Item>,
    /// The items before it, outermost first.
    pub before: Vec<&'g [Placed<Item>]>,
    pub after: After<'g>,
}

/// What can come next within a production.
#[derive(Clone)]
pub(super) struct After<'g> {
    pub terminals: TerminalSet,
    /// Whether the production can end here.
    pub can_end: bool,
    /// The parts of the production that `terminals` come from, the nearest last.
    parts: Vec<Part<'g>>,
}

#[derive(Clone, Copy)]
enum Part<'g> {
    Items(&'g [Placed<Item>]),
    Separator(&'g Placed<TerminalId>),
}

pub(super) fn all<'g>(grammar: &'g Grammar, sets: &Sets) -> Vec<Site<'g>> {
    let mut sites = Vec::new();
    for (id, production) in grammar.productions.iter().enumerate() {
        let terminals = TerminalSet::with_capacity(grammar.terminals.len());
        let end = After { terminals, can_end: true, parts: Vec::new() };
        collect(sets, id, &production.items, &[], &end, &mut sites);
    }
    sites
}

fn collect<'g>(
    sets: &Sets,
    production: ProductionId,
    items: &'g [Placed<Item>],
    outer_before: &[&'g [Placed<Item>]],
    outer_after: &After<'g>,
    sites: &mut Vec<Site<'g>>,
) {
    for (index, item) in items.iter().enumerate() {
        if matches!(item.value, Item::Literal(_) | Item::Class(..)) {
            continue;
        }
        let before = [outer_before, &[&items[..index]]].concat();
        let after = outer_after.behind(sets, &items[index + 1..]);
        if let Item::Repeat(repeat) = &item.value {
            collect(sets, production, &repeat.items, &before, &after.or_again(sets, repeat), sites);
        }
        sites.push(Site { production, item, before, after });
    }
}

impl<'g> After<'g> {
    /// What comes next where `items` come before this.
    fn behind(&self, sets: &Sets, items: &'g [Placed<Item>]) -> Self {
        let terminals = sets.first_of(items);
        if !sets.can_be_empty(items) {
            return Self { terminals, can_end: false, parts: vec![Part::Items(items)] };
        }
        let parts = [&self.parts[..], &[Part::Items(items)]].concat();
        Self { terminals: &terminals | &self.terminals, can_end: self.can_end, parts }
    }

    /// What comes after one round of a repetition that this comes after.
    fn or_again(&self, sets: &Sets, repeat: &'g Repeat) -> Self {
        let mut after = self.clone();
        if let Some(separator) = &repeat.separator {
            after.terminals.insert(separator.value);
            after.parts.push(Part::Separator(separator));
        } else if repeat.kind != RepeatKind::Optional {
            after.terminals.union_with(&sets.first_of(&repeat.items));
            after.parts.push(Part::Items(&repeat.items));
        }
        after
    }

    /// The nearest item that can take `terminal` next.
    pub fn taker(&self, sets: &Sets, terminal: TerminalId) -> Option<Place> {
        self.parts.iter().rev().find_map(|part| match *part {
            Part::Separator(separator) => (separator.value == terminal).then_some(separator.place),
            Part::Items(items) if sets.first_of(items).contains(terminal) => {
                let takes =
                    |item: &&Placed<Item>| sets.first_of(slice::from_ref(item)).contains(terminal);
                items.iter().find(takes).map(|item| item.place)
            }
            Part::Items(_) => None,
        })
    }
}

impl Site<'_> {
    /// Whether this is the left operand of an operator.
    pub fn is_left_operand(&self, grammar: &Grammar) -> bool {
        let production = &grammar.productions[self.production];
        production.is_operator() && std::ptr::eq(self.item, &production.items[0])
    }

    /// Whether this is the production's own nonterminal, and can be the last thing in it.
    pub fn is_right_operand(&self, grammar: &Grammar) -> bool {
        let own = grammar.productions[self.production].nonterminal;
        matches!(self.item.value, Item::Nonterminal(id, _) if id == own)
            && self.after.can_end
            && !self.is_left_operand(grammar)
    }

    /// The terminals that can come next, in this production or after it.
    pub fn follow(&self, grammar: &Grammar, sets: &Sets) -> TerminalSet {
        match self.after.can_end {
            true => {
                &self.after.terminals
                    | &sets.follow[grammar.productions[self.production].nonterminal]
            }
            false => self.after.terminals.clone(),
        }
    }
}
