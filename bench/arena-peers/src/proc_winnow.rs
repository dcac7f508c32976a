//! PROC by winnow, with `dispatch!` and no backtracking beyond a token.

use sllgen_grammars::proc_lang::{Expression, Program};
use sllgen_runtime::{Arena, Node, Number};
use winnow::ascii::digit1;
use winnow::combinator::{delimited, dispatch, fail, opt, peek, preceded, terminated};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::stream::Location;
use winnow::token::{any, one_of, take_till, take_while};

use crate::bytes::{Input, Parsed, input, span_from, text_from};

/// The tree of a valid program.
pub fn parse<'a>(arena: &'a Arena, text: &'a str) -> Option<&'a Program<'a>> {
    let exp1 = terminated(expression, blanks).parse(input(arena, text)).ok()?;
    Some(arena.alloc(Program::AProgram { exp1, span: exp1.span() }))
}

fn expression<'a>(input: &mut Input<'a>) -> Parsed<&'a Expression<'a>> {
    blanks(input)?;
    dispatch! {peek(any);
        b'a'..=b'z' | b'A'..=b'Z' => after_word,
        b'0'..=b'9' | b'-' => number_or_difference,
        b'(' => call,
        _ => fail,
    }
    .parse_next(input)
}

fn after_word<'a>(input: &mut Input<'a>) -> Parsed<&'a Expression<'a>> {
    let start = input.current_token_start();
    let node = match word(input)? {
        "zero?" => {
            let exp1 = delimited(mark(b'('), expression, mark(b')')).parse_next(input)?;
            Expression::IsZeroExp { exp1, span: span_from(start, input) }
        }
        "if" => {
            let exp1 = expression(input)?;
            let exp2 = preceded(keyword("then"), expression).parse_next(input)?;
            let exp3 = preceded(keyword("else"), expression).parse_next(input)?;
            Expression::IfExp { exp1, exp2, exp3, span: span_from(start, input) }
        }
        "let" => {
            let var = identifier(input)?;
            let exp1 = preceded(mark(b'='), expression).parse_next(input)?;
            let body = preceded(keyword("in"), expression).parse_next(input)?;
            Expression::LetExp { var, exp1, body, span: span_from(start, input) }
        }
        "proc" => {
            let var = delimited(mark(b'('), identifier, mark(b')')).parse_next(input)?;
            let body = expression(input)?;
            Expression::ProcExp { var, body, span: span_from(start, input) }
        }
        "then" | "else" | "in" => return Err(EmptyError),
        var => Expression::VarExp { var, span: span_from(start, input) },
    };
    Ok(input.state.arena.alloc(node))
}

fn number_or_difference<'a>(input: &mut Input<'a>) -> Parsed<&'a Expression<'a>> {
    let start = input.current_token_start();
    let node = if preceded(opt(b'-'), opt(digit1)).parse_next(input)?.is_some() {
        let num = Number::new(text_from(start, input));
        Expression::ConstExp { num, span: span_from(start, input) }
    } else {
        let exp1 = preceded(mark(b'('), expression).parse_next(input)?;
        let exp2 = delimited(mark(b','), expression, mark(b')')).parse_next(input)?;
        Expression::DiffExp { exp1, exp2, span: span_from(start, input) }
    };
    Ok(input.state.arena.alloc(node))
}

fn call<'a>(input: &mut Input<'a>) -> Parsed<&'a Expression<'a>> {
    let start = input.current_token_start();
    let (rator, rand) = delimited(b'(', (expression, expression), mark(b')')).parse_next(input)?;
    Ok(input.state.arena.alloc(Expression::CallExp { rator, rand, span: span_from(start, input) }))
}

fn identifier<'a>(input: &mut Input<'a>) -> Parsed<&'a str> {
    let is_free =
        |word: &str| !matches!(word, "zero?" | "if" | "then" | "else" | "let" | "in" | "proc");
    preceded(blanks, word).verify(is_free).parse_next(input)
}

fn keyword<'a>(spelling: &'static str) -> impl Parser<Input<'a>, &'a str, EmptyError> {
    preceded(blanks, word).verify(move |word: &str| word == spelling)
}

fn mark<'a>(byte: u8) -> impl Parser<Input<'a>, u8, EmptyError> {
    preceded(blanks, byte)
}

#[inline]
fn word<'a>(input: &mut Input<'a>) -> Parsed<&'a str> {
    let start = input.current_token_start();
    let first = one_of(|byte: u8| byte.is_ascii_alphabetic());
    let rest =
        take_while(0.., |b: u8| b.is_ascii_alphanumeric() || matches!(b, b'_' | b'-' | b'?'));
    (first, rest).parse_next(input)?;
    Ok(text_from(start, input))
}

#[inline]
fn blanks(input: &mut Input<'_>) -> Parsed<()> {
    loop {
        take_while(0.., |byte: u8| byte.is_ascii_whitespace()).parse_next(input)?;
        if opt((b'%', take_till(0.., b'\n'))).parse_next(input)?.is_none() {
            return Ok(());
        }
    }
}
