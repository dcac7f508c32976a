//! Finds grammars by what their data look like, where no `sllgen:` call names them.

use std::collections::{BTreeSet, HashSet};
use std::rc::Rc;

use super::datum::{Datum, Kind};
use super::entries::{ITEM_FORMS, OUTCOMES, PATTERN_FORMS, TESTERS};
use super::module::Module;
use super::program::{Program, Value};

/// The usual ways to compute a grammar from pieces.
const LIST_MAKERS: [&str; 7] = ["append", "cons", "list", "list*", "map", "filter", "quasiquote"];

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    LexicalSpec,
    Grammar,
}

/// A module's definitions that hold grammars.
pub(super) fn grammars(module: &Module) -> Vec<Value> {
    values(module, Shape::Grammar)
}

/// A module's lexical specs, or else those of the nearest imports that have any.
pub(super) fn lexical_specs(program: &mut Program, module: &Rc<Module>) -> Vec<Value> {
    let (mut modules, mut seen) = (vec![module.clone()], BTreeSet::from([module.file]));
    loop {
        let found: Vec<Value> =
            modules.iter().flat_map(|m| values(m, Shape::LexicalSpec)).collect();
        if !found.is_empty() || modules.is_empty() {
            return found;
        }
        modules = program.imported(&modules, &mut seen);
    }
}

/// The one with most of the classes that the grammar uses, and of those the nearest above it.
pub(super) fn lexical_spec_for(program: &mut Program, grammar: &Value) -> Option<Value> {
    let here = grammar.expression.place;
    let module = program.module(here.file);
    let mut used = HashSet::new();
    for entry in entries(grammar).iter().filter_map(Datum::form) {
        entry.1.iter().take(1).for_each(|items| symbols(items, &mut used));
    }
    lexical_specs(program, &module).into_iter().min_by_key(|lexical_spec| {
        let classes = entries(lexical_spec).iter().filter_map(|rule| Some(rule.form()?.0));
        let lacking = used.len() - classes.collect::<HashSet<_>>().intersection(&used).count();
        let there = lexical_spec.expression.place;
        // Beside a computed one, a quoted one may be only a piece.
        let is_quoted = lexical_spec.data().is_some();
        (is_quoted, lacking, there > here, there.span.start().abs_diff(here.span.start()))
    })
}

/// The definitions of one shape. Those that compute a list from such data count too, so that a
/// piece is never taken for the whole.
fn values(module: &Module, wanted: Shape) -> Vec<Value> {
    let mut names = HashSet::new();
    let mut found = Vec::new();
    for definition in module.final_definitions() {
        let Some(expression) = definition.value.clone() else { continue };
        let value = Value { expression, definitions: vec![definition.clone()] };
        let is_piece = |datum: &Datum| {
            datum.symbol().is_some_and(|name| names.contains(name)) || shape(datum) == Some(wanted)
        };
        let fits = match (value.data(), value.expression.form()) {
            (Some(data), _) => shape(data) == Some(wanted),
            (None, Some((head, _))) if LIST_MAKERS.contains(&head) => {
                let is_quoted_entry = |datum: &Datum| match datum.form() {
                    Some(("quote", [entry])) => entry_shape(entry) == Some(wanted),
                    _ => false,
                };
                value.expression.find(&|datum| is_piece(datum) || is_quoted_entry(datum)).is_some()
            }
            // Data whose quote mark is missing or mistyped are found too, to be reported.
            _ => definition.form.list().into_iter().flatten().skip(2).take(2).any(|data| {
                let is_text = |datum: &Datum| matches!(datum.value, Kind::Text(_));
                data.form().is_none()
                    && shape(data) == Some(wanted)
                    && data.find(&is_text).is_some()
            }),
        };
        if fits {
            names.insert(definition.name.clone());
            found.push(value);
        }
    }
    found
}

/// At least half of the entries decide, so that a slip in one is reported and hides nothing.
fn shape(data: &Datum) -> Option<Shape> {
    let entries = data.list()?;
    let count = |shape| entries.iter().filter(|entry| entry_shape(entry) == Some(shape)).count();
    let (rules, productions) = (count(Shape::LexicalSpec), count(Shape::Grammar));
    let shape = if rules > productions { Shape::LexicalSpec } else { Shape::Grammar };
    (!entries.is_empty() && 2 * (rules + productions) >= entries.len()).then_some(shape)
}

fn entry_shape(entry: &Datum) -> Option<Shape> {
    let (_, [parts, last, ..]) = entry.form()? else { return None };
    let (parts, last) = (parts.list()?, last.symbol()?);
    let fits = |forms: &[&str], is_word: fn(&str) -> bool| {
        parts.iter().all(|part| match &part.value {
            Kind::Symbol(word) => is_word(word),
            Kind::List(_) => part.form().is_some_and(|(head, _)| forms.contains(&head)),
            Kind::Text(_) | Kind::Char(_) | Kind::Invalid(_) => true,
            Kind::TooDeep | Kind::Other => false,
        })
    };
    let is_outcome = OUTCOMES.iter().any(|(name, _)| *name == last);
    if is_outcome && fits(&PATTERN_FORMS, |word| TESTERS.iter().any(|(name, _)| *name == word)) {
        return Some(Shape::LexicalSpec);
    }
    fits(&ITEM_FORMS, |_| true).then_some(Shape::Grammar)
}

fn entries(value: &Value) -> &[Datum] {
    value.data().and_then(Datum::list).unwrap_or_default()
}

fn symbols<'d>(datum: &'d Datum, found: &mut HashSet<&'d str>) {
    found.extend(datum.symbol());
    datum.list().into_iter().flatten().for_each(|part| symbols(part, found));
}
