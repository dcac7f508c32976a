//! PROC by pest, whose pairs are then turned into a tree.

use pest::Parser;
use pest::iterators::{Pair, Pairs};

use crate::{Expression, Kind};
use grammar::{Proc, Rule};

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "proc.pest"]
    pub struct Proc;
}

/// The tree of a valid program.
pub fn parse(text: &str) -> Option<Box<Expression<'_>>> {
    next(&mut Proc::parse(Rule::program, text).ok()?)
}

fn next<'a>(pairs: &mut Pairs<'a, Rule>) -> Option<Box<Expression<'a>>> {
    let pair = pairs.next()?;
    let span = pair.as_span();
    let kind = match pair.as_rule() {
        Rule::number => Kind::Const(span.as_str()),
        Rule::identifier => Kind::Var(span.as_str()),
        _ => compound(pair)?,
    };
    Some(kind.at(span.start(), span.end()))
}

fn compound(pair: Pair<'_, Rule>) -> Option<Kind<'_>> {
    let rule = pair.as_rule();
    let parts = &mut pair.into_inner();
    Some(match rule {
        Rule::diff_exp => Kind::Diff(next(parts)?, next(parts)?),
        Rule::zero_exp => Kind::IsZero(next(parts)?),
        Rule::if_exp => Kind::If(next(parts)?, next(parts)?, next(parts)?),
        Rule::let_exp => Kind::Let(parts.next()?.as_str(), next(parts)?, next(parts)?),
        Rule::proc_exp => Kind::Proc(parts.next()?.as_str(), next(parts)?),
        Rule::call_exp => Kind::Call(next(parts)?, next(parts)?),
        _ => return None,
    })
}
