//! Which nonterminals can be empty, and their FIRST and FOLLOW sets.

use super::sites::Site;
use crate::grammar::{END, Grammar, Item, NonterminalId, Repeat, TerminalId};
use crate::plan::{Sets, TerminalSet};
use crate::spec::Placed;

/// All but FOLLOW, which is left empty.
pub(super) fn first(grammar: &Grammar) -> Sets {
    let count = grammar.nonterminals.len();
    let empty = vec![TerminalSet::with_capacity(grammar.terminals.len()); count];
    let (nullable, leading) = (vec![false; count], vec![Vec::new(); count]);
    let mut sets = Sets { nullable, first: empty.clone(), follow: empty, leading };
    until_stable(&grammar.productions, |production| {
        let found = !sets.nullable[production.nonterminal] && sets.can_be_empty(&production.items);
        sets.nullable[production.nonterminal] |= found;
        found
    });
    for (id, production) in grammar.productions.iter().enumerate() {
        let own = production.nonterminal;
        if production.is_operator() && !sets.nullable[own] {
            continue;
        }
        for start in sets.starts(&production.items[usize::from(production.is_operator())..]) {
            match start {
                Start::Terminal(terminal) => sets.first[own].insert(terminal),
                Start::Nonterminal(other) => sets.leading[own].push((other, id)),
            }
        }
    }
    let flows = sets.leading.iter().enumerate();
    let flows = flows.flat_map(|(to, leading)| leading.iter().map(move |&(from, _)| (from, to)));
    spread(&mut sets.first, &flows.collect::<Vec<_>>());
    sets
}

pub(super) fn follow(grammar: &Grammar, sites: &[Site<'_>]) -> Vec<TerminalSet> {
    let mut follow =
        vec![TerminalSet::with_capacity(grammar.terminals.len()); grammar.nonterminals.len()];
    follow[grammar.start].insert(END);
    let mut flows = Vec::new();
    for site in sites {
        let Item::Nonterminal(called, _) = site.item.value else { continue };
        follow[called].union_with(&site.after.terminals);
        if site.after.can_end {
            flows.push((grammar.productions[site.production].nonterminal, called));
        }
    }
    spread(&mut follow, &flows);
    follow
}

/// Grows the sets until each holds those that flow into it.
fn spread(sets: &mut [TerminalSet], flows: &[(NonterminalId, NonterminalId)]) {
    until_stable(flows, |&(from, to)| match sets.get_disjoint_mut([from, to]) {
        Ok([from, to]) if !from.is_subset(to) => {
            to.union_with(from);
            true
        }
        _ => false,
    });
}

/// Applies `improve` to each item until none tells of a change. Going both ways by turns settles a
/// long chain in one round, whichever way it was written.
pub(super) fn until_stable<T>(items: &[T], mut improve: impl FnMut(&T) -> bool) {
    while items
        .iter()
        .chain(items.iter().rev())
        .fold(false, |changed, item| improve(item) | changed)
    {}
}

enum Start {
    Terminal(TerminalId),
    Nonterminal(NonterminalId),
}

impl Sets {
    pub(super) fn can_be_empty(&self, items: &[Placed<Item>]) -> bool {
        items.iter().all(|item| match &item.value {
            Item::Literal(_) | Item::Class(..) => false,
            Item::Nonterminal(id, _) => self.nullable[*id],
            Item::Repeat(repeat) => {
                !repeat.kind.at_least_once() || self.can_be_empty(&repeat.items)
            }
        })
    }

    /// Whether no text, not even the empty one, leads into a nonterminal. It can never end, which
    /// is reported, and its parser fails at once, so how it recurses does not matter.
    pub(super) fn never_begins(&self, id: NonterminalId) -> bool {
        !self.nullable[id] && self.first[id].is_clear()
    }

    /// The terminals that `items` can begin with.
    pub(super) fn first_of(&self, items: &[Placed<Item>]) -> TerminalSet {
        let mut first = TerminalSet::with_capacity(self.first[0].len());
        for start in self.starts(items) {
            match start {
                Start::Terminal(terminal) => first.insert(terminal),
                Start::Nonterminal(id) => first.union_with(&self.first[id]),
            }
        }
        first
    }

    fn starts(&self, items: &[Placed<Item>]) -> Vec<Start> {
        let mut starts = Vec::new();
        for item in items {
            match &item.value {
                Item::Literal(id) | Item::Class(id, _) => starts.push(Start::Terminal(*id)),
                Item::Nonterminal(id, _) => starts.push(Start::Nonterminal(*id)),
                Item::Repeat(Repeat { items, separator, .. }) => {
                    starts.extend(self.starts(items));
                    let separator = separator.as_ref().filter(|_| self.can_be_empty(items));
                    starts.extend(separator.map(|separator| Start::Terminal(separator.value)));
                }
            }
            if !self.can_be_empty(std::slice::from_ref(item)) {
                break;
            }
        }
        starts
    }
}
