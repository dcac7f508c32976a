//! JSON by winnow, with `dispatch!` and no backtracking beyond a token.

use sllgen_grammars::json::Value;
use sllgen_runtime::{Arena, Number};
use winnow::ascii::{digit0, digit1};
use winnow::combinator::{
    alt, delimited, dispatch, empty, fail, opt, peek, separated, separated_pair,
};
use winnow::prelude::*;
use winnow::stream::{Accumulate, AsChar, Location};
use winnow::token::{any, one_of, take_while};

use crate::bytes::{Input, Parsed, input, span_from, text_from};

/// The tree of a valid document.
pub fn parse<'a>(arena: &'a Arena, text: &'a str) -> Option<&'a Value<'a>> {
    element.parse(input(arena, text)).ok()
}

fn element<'a>(input: &mut Input<'a>) -> Parsed<&'a Value<'a>> {
    delimited(blanks, value, blanks).parse_next(input)
}

fn value<'a>(input: &mut Input<'a>) -> Parsed<&'a Value<'a>> {
    let (start, arena) = (input.current_token_start(), input.state.arena);
    let node = match peek(any).parse_next(input)? {
        b'{' => {
            let member = separated_pair(delimited(blanks, string, blanks), b':', element);
            let members = separated(0.., member, b',');
            let Members(keys, values) =
                delimited(b'{', members, (blanks, b'}')).parse_next(input)?;
            let (keys, values) = (arena.slice(keys), arena.slice(values));
            Value::Object { keys, values, span: span_from(start, input) }
        }
        b'[' => {
            let items = separated(0.., element, b',');
            let items: Vec<_> = delimited(b'[', items, (blanks, b']')).parse_next(input)?;
            Value::Array { items: arena.slice(items), span: span_from(start, input) }
        }
        b'"' => Value::String { text: string(input)?, span: span_from(start, input) },
        b't' => "true".parse_next(input).map(|_| Value::True { span: span_from(start, input) })?,
        b'f' => {
            "false".parse_next(input).map(|_| Value::False { span: span_from(start, input) })?
        }
        b'n' => "null".parse_next(input).map(|_| Value::Null { span: span_from(start, input) })?,
        _ => Value::Number { number: number(input)?, span: span_from(start, input) },
    };
    Ok(arena.alloc(node))
}

/// The keys and the values of an object, gathered apart as the tree holds them.
struct Members<'a>(Vec<&'a str>, Vec<&'a Value<'a>>);

impl<'a> Accumulate<(&'a str, &'a Value<'a>)> for Members<'a> {
    fn initial(_capacity: Option<usize>) -> Self {
        Self(Vec::with_capacity(16), Vec::with_capacity(16))
    }

    fn accumulate(&mut self, (key, value): (&'a str, &'a Value<'a>)) {
        self.0.push(key);
        self.1.push(value);
    }
}

fn string<'a>(input: &mut Input<'a>) -> Parsed<&'a str> {
    let start = input.current_token_start();
    b'"'.parse_next(input)?;
    loop {
        take_while(0.., |byte| !matches!(byte, b'"' | b'\\' | ..0x20)).parse_next(input)?;
        if opt(b'"').parse_next(input)?.is_some() {
            return Ok(text_from(start, input));
        }
        (b'\\', escape).parse_next(input)?;
    }
}

fn escape(input: &mut Input<'_>) -> Parsed<()> {
    dispatch! {any;
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
        b'u' => take_while(4, AsChar::is_hex_digit).void(),
        _ => fail,
    }
    .parse_next(input)
}

fn number<'a>(input: &mut Input<'a>) -> Parsed<Number<'a>> {
    let start = input.current_token_start();
    let whole = alt(((one_of(b'1'..=b'9'), digit0).void(), b'0'.void()));
    let exponent = (one_of((b'e', b'E')), opt(one_of((b'+', b'-'))), digit1);
    (opt(b'-'), whole, opt((b'.', digit1)), opt(exponent)).void().parse_next(input)?;
    Ok(Number::new(text_from(start, input)))
}

#[inline]
fn blanks(input: &mut Input<'_>) -> Parsed<()> {
    take_while(0.., (b' ', b'\t', b'\n', b'\r')).void().parse_next(input)
}
