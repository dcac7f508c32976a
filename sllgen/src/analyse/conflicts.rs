//! Choices that the next token does not settle, and those of them that are found at a site.

use super::Facts;
use super::operators::{Lowered, operand_level};
use super::sites::Site;
use crate::grammar::{END, Item, NonterminalId, ProductionId, Repeat, TerminalId};
use crate::plan::TerminalSet;

pub(super) struct Conflict {
    pub kind: Kind,
    pub clash: Clash,
}

#[derive(Clone, Copy)]
pub(super) enum Kind {
    /// Two productions that are alike before the item at this index.
    Productions([Side; 2], usize),
    /// Two operators that begin alike but bind differently.
    Levels(ProductionId, ProductionId),
    /// The repetition at this site could go on or stop: at its start, or after a round.
    Repetition { site: usize, after_round: bool },
    /// The repetition at this site can go round without taking a token.
    EmptyRound(usize),
    /// The nonterminal at this site could go on with this operator, or stop.
    Operator(usize, ProductionId),
}

#[derive(Clone, Copy)]
pub(super) struct Side {
    pub production: ProductionId,
    /// Whether it takes the token itself, or else ends before it.
    pub takes: bool,
}

/// The terminal that each side of a conflict wants. They differ where one token serves as both.
#[derive(Clone, Copy)]
pub(super) struct Clash {
    pub terminals: [TerminalId; 2],
}

impl Clash {
    pub fn between(facts: Facts<'_>, left: &TerminalSet, right: &TerminalSet) -> Option<Self> {
        // The end of the input makes the least telling example.
        let common = left.intersection(right).min_by_key(|&terminal| terminal == END);
        let duals = facts.scanner.duals.iter().map(|dual| [dual.literal.into(), dual.class.into()]);
        let mut both_ways = duals.flat_map(|[a, b]: [TerminalId; 2]| [[a, b], [b, a]]);
        let dual = || both_ways.find(|&[a, b]| left.contains(a) && right.contains(b));
        common.map(|terminal| [terminal; 2]).or_else(dual).map(|terminals| Self { terminals })
    }

    /// SLLGEN settles such a conflict, so it is only a warning.
    pub fn is_dual(self) -> bool {
        self.terminals[0] != self.terminals[1]
    }
}

impl Conflict {
    /// The nonterminal in which the choice falls.
    pub fn nonterminal(&self, facts: Facts<'_>) -> NonterminalId {
        let production = match self.kind {
            Kind::Productions([Side { production, .. }, _], _)
            | Kind::Levels(production, _)
            | Kind::Operator(_, production) => production,
            Kind::Repetition { site, .. } | Kind::EmptyRound(site) => facts.sites[site].production,
        };
        facts.grammar.productions[production].nonterminal
    }
}

/// The conflicts of repetitions and operators with what comes after them.
pub(super) fn at_sites(facts: Facts<'_>, lowered: &[Lowered]) -> Vec<Conflict> {
    let Facts { grammar, sets, .. } = facts;
    let mut operators = vec![Vec::new(); grammar.nonterminals.len()];
    for (id, production) in grammar.productions.iter().enumerate() {
        if let Some(operator) = lowered[id].1 {
            let first = sets.first_of(&production.items[1..]);
            operators[production.nonterminal].push((id, operator.level, first));
        }
    }
    let at_site = |(index, site): (usize, &Site<'_>)| match &site.item.value {
        Item::Repeat(repeat) => of_repetition(facts, index, repeat),
        Item::Nonterminal(called, _) if !site.is_left_operand(grammar) => {
            // What follows a whole operator expression is checked where that is used.
            let (loosest, after) = match site.is_right_operand(grammar) {
                true => (
                    operand_level(facts, &grammar.productions[site.production]),
                    site.after.terminals.clone(),
                ),
                false => (0, site.follow(grammar, sets)),
            };
            let mut taken_in = operators[*called].iter().filter(|(_, level, _)| *level >= loosest);
            taken_in.find_map(|(operator, _, first)| {
                let clash = Clash::between(facts, first, &after)?;
                Some(Conflict { kind: Kind::Operator(index, *operator), clash })
            })
        }
        _ => None,
    };
    facts.sites.iter().enumerate().filter_map(at_site).collect()
}

fn of_repetition(facts: Facts<'_>, site: usize, repeat: &Repeat) -> Option<Conflict> {
    let Facts { grammar, sets, .. } = facts;
    let has_no_empty_choice = repeat.kind.at_least_once() && repeat.separator.is_some();
    let after = facts.sites[site].follow(grammar, sets);
    let body = sets.first_of(&repeat.items);
    // With no token on either side there is nothing to choose, and SLLGEN accepts it.
    let meets_a_token = !after.is_clear() || !body.is_clear() || repeat.separator.is_some();
    if sets.can_be_empty(&repeat.items) && meets_a_token && !has_no_empty_choice {
        return Some(Conflict {
            kind: Kind::EmptyRound(site),
            clash: Clash { terminals: [END; 2] },
        });
    }
    if repeat.greedy {
        return None;
    }
    let again =
        repeat.separator.as_ref().map_or(body.clone(), |s| TerminalSet::from_iter([s.value]));
    let choices =
        [(false, body), (true, again)].into_iter().skip(repeat.kind.at_least_once().into());
    let conflicts = choices.filter_map(|(after_round, terminals)| {
        let clash = Clash::between(facts, &terminals, &after)?;
        Some(Conflict { kind: Kind::Repetition { site, after_round }, clash })
    });
    conflicts.min_by_key(|conflict| conflict.clash.is_dual())
}
