//! Parses past each fault, to report all that are independent.

use super::expected::Outlook;
use super::explain::{Scene, too_deep};
use super::machine::{Machine, Refusal};
use super::repair::{Edit, Search};
use crate::diagnostic::Diagnostic;
use crate::scanner::{Lexeme, Scanner};
use crate::tables::END;
use crate::{Fault, Limits, ParseError, Span, Syntax};

const MAX_FAULTS: usize = 20;
/// Recovery may run this many ops in all, and this many more for each token.
const EFFORT: (usize, usize) = (30_000_000, 20);

/// The faults of a text that a parser refused.
#[cold]
pub(crate) fn diagnose(syntax: Syntax<'_>, text: &str, limits: Limits) -> ParseError {
    let tokens = scan_all(syntax, text);
    let (mut machine, mut state) = Machine::new(syntax, limits, tokens[0].span.start());
    let max_effort = EFFORT.0.saturating_add(EFFORT.1.saturating_mul(tokens.len()));
    let mut error = ParseError { faults: Vec::new(), incomplete: false };
    // The tokens taken so far, as repaired, and the state before each one since the last repair.
    let (mut taken, mut states) = (Vec::new(), Vec::new());
    let mut dropped_tokens = false;
    // Faults before this offset are results of a broken string.
    let mut muddled_until = 0;
    let mut next = 0;
    while let Some(&found) = tokens.get(next) {
        machine.keep();
        states.push(state);
        let refusal = match machine.feed(state, found, &mut ()) {
            Ok(after) => {
                taken.push((found, after));
                (state, next) = (after, next + 1);
                continue;
            }
            Err(refusal) => refusal,
        };
        machine.rewind();
        if let Some(last) = error.faults.get_mut(MAX_FAULTS - 1) {
            last.add_note(format!("stopped after {MAX_FAULTS} errors"));
            break;
        }
        if refusal == Refusal::TooDeep {
            error.faults.push(too_deep(found.span, text, limits));
            break;
        }

        let mut outlook = Outlook::at(&mut machine, state);
        if taken.is_empty() {
            outlook = outlook.at_start_of(syntax.tables, syntax.start);
        }
        // Dropped tokens may have held a bracket, whose partner would be blamed at the end.
        let at_end = found.token == END || outlook.terminals.iter().eq([&END]);
        if dropped_tokens && at_end {
            break;
        }
        let mut search =
            Search { machine: &mut machine, text, tokens: &tokens, fault: next, max_effort };
        let repair = search.run(&states);
        let scene = Scene { machine: &machine, text, taken: &taken, found, outlook };
        error.incomplete = error.faults.is_empty() && scene.is_cut_short();
        if found.span.start() >= muddled_until {
            error.faults.push(scene.explain(repair.map(|repair| (repair.edit, tokens[repair.at]))));
        }
        if scene.is_broken_string() && found.span.start() >= muddled_until {
            let rest = &text[found.span.end()..];
            muddled_until = found.span.end() + rest.find(['\n', '\r']).unwrap_or(rest.len());
            dropped_tokens = true;
        }

        let Some(repair) = repair.filter(|_| found.token != END) else { break };
        taken.truncate(taken.len() - (next - repair.at));
        dropped_tokens |= matches!(repair.edit, Edit::Resume(1..));
        let made_up;
        (made_up, next) = repair.effect(&tokens);
        state = repair.state;
        if let Some(lexeme) = made_up {
            let Ok(after) = machine.feed(state, lexeme, &mut ()) else { break };
            taken.push((lexeme, after));
            state = after;
        }
        states.clear();
    }
    if error.faults.is_empty() {
        error.faults.push(parsers_disagree(text));
    }
    error
}

fn scan_all(syntax: Syntax<'_>, text: &str) -> Vec<Lexeme> {
    let mut scanner = Scanner::new(&syntax.tables.automaton, text);
    let following = |last: &Lexeme| Some(last.span.end()).filter(|_| last.token != END);
    let first = scanner.next_from(0);
    std::iter::successors(Some(first), |last| Some(scanner.next_from(following(last)?))).collect()
}

fn parsers_disagree(text: &str) -> Fault {
    let message = "the generated parser refused a text that its grammar allows";
    let diagnostic = Diagnostic::error(message).label((0, Span::default()), "");
    Fault::new(diagnostic.note("this is a bug in sllgen"), Vec::new(), text)
}
