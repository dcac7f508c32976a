//! Groups tokens into blocks by running the parser's ops. Unlike a tree, blocks keep every token.

use super::Token;
use super::block::{Blocks, Part, Role, Row};
use super::comments::Comments;
use super::style::Context;
use crate::Syntax;
use crate::tables::{Arm, END, Gather, Level, Op, TokenId};

/// A nonterminal that is being read.
struct Frame {
    return_to: usize,
    /// How many parts stood before it.
    base: usize,
    nonterminal: u16,
    level: Level,
    is_operator: bool,
}

/// `None` where the tokens do not parse.
pub(super) fn blocks<'b>(
    Syntax { tables, start }: Syntax<'_>,
    tokens: &'b [Token<'b>],
    comments: &'b Comments<'b>,
) -> Option<Blocks<'b>> {
    let mut out = Blocks { tokens, comments, blocks: vec![], parts: vec![], root: Part::default() };
    let entry = |nonterminal: u16| tables.nonterminals[usize::from(nonterminal)].entry as usize;
    let arm = |decision: u32, token: TokenId| {
        let arms = tables.decisions[decision as usize].arms;
        arms.binary_search_by_key(&token, |arm| arm.0).ok().map(|index| arms[index])
    };
    let root = Frame { return_to: 0, base: 0, nonterminal: start, level: 0, is_operator: false };
    let (mut frames, mut parts) = (vec![root], Vec::<Part>::new());
    // For each open repetition: the parts that stood before it, and before its latest round.
    let mut repetitions: Vec<(usize, usize)> = Vec::new();
    let (mut next, mut read) = (entry(start), 0);
    loop {
        let (at, token) = (next, tokens.get(read).map_or(END, |token| token.id));
        next += 1;
        match tables.ops[at] {
            Op::Literal(END) => {
                out.root = parts.pop().filter(|_| read == tokens.len())?;
                return Some(out);
            }
            Op::Literal(terminal) | Op::Class(terminal) if !tables.serves_as(token, terminal) => {
                return None;
            }
            op @ (Op::Literal(_) | Op::Class(_)) => {
                let is_class = matches!(op, Op::Class(_));
                let role = if is_class { Role::Atom } else { Role::of_literal(tokens[read].text) };
                parts.push(out.token(read, role));
                read += 1;
            }
            Op::Call(nonterminal, level) => {
                let (return_to, base) = (next, parts.len());
                frames.push(Frame { return_to, base, nonterminal, level, is_operator: false });
                next = entry(nonterminal);
            }
            Op::Choose(decision) => {
                let otherwise = tables.decisions[decision as usize].otherwise;
                next = arm(decision, token).map(|arm| arm.1).or(otherwise)? as usize;
                if next <= at {
                    end_row(&mut out, &mut parts, repetitions.last_mut()?, 0);
                }
            }
            Op::Jump(body) => {
                next = body as usize;
                end_row(&mut out, &mut parts, repetitions.last_mut()?, 1);
            }
            Op::Mark => repetitions.push((parts.len(), parts.len())),
            Op::Gather(gather, _) => {
                let mut repetition = repetitions.pop()?;
                if gather == Gather::List {
                    end_row(&mut out, &mut parts, &mut repetition, 0);
                }
            }
            op @ (Op::Return | Op::Operators(..)) => {
                let frame = frames.last_mut()?;
                end_node(&mut out, &mut parts, frame);
                let (operator, barred) = match op {
                    Op::Operators(decision, barred) => (arm(decision, token), barred),
                    _ => (None, None),
                };
                match operator {
                    Some(Arm(_, _, level)) if Some(level) == barred => return None,
                    Some(Arm(_, target, level)) if level >= frame.level => {
                        (next, frame.is_operator) = (target as usize, true);
                    }
                    _ => next = frames.pop()?.return_to,
                }
            }
            Op::Present | Op::Build(_) => {}
        }
    }
}

fn end_node(out: &mut Blocks<'_>, parts: &mut Vec<Part>, frame: &Frame) {
    let Frame { base, nonterminal, is_operator, .. } = *frame;
    let items = parts.len() - base;
    let node = out.join(&parts[base..], Context::Node { nonterminal, is_operator, items });
    parts.truncate(base);
    parts.push(Part { nonterminal, ..node });
}

/// Makes a row of the latest round, without the `separators` at its end or a comma at its start.
fn end_row(
    out: &mut Blocks<'_>,
    parts: &mut Vec<Part>,
    (base, start): &mut (usize, usize),
    separators: usize,
) {
    let end = parts.len() - separators;
    let row = Some(if start == base { Row::First } else { Row::Later });
    let commas = parts[*start..end].iter().take_while(|part| part.role == Role::Comma).count();
    let joined = out.join(&parts[*start + commas..end], Context::Row);
    parts.splice(
        *start + commas..end,
        (joined.role != Role::Empty).then_some(Part { row, ..joined }),
    );
    *start = parts.len();
}
