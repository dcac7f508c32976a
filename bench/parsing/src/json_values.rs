//! The work that `serde_json::Value` does and a syntax tree does not: converting numbers and
//! unescaping strings.

use std::borrow::Cow;

use anyhow::{Context, Result, ensure};
use sllgen_grammars::json::{self, Value};
use sllgen_runtime::{Arena, Number};

pub enum Scalar<'a> {
    Integer(i64),
    Real(f64),
    Text(Cow<'a, str>),
}

/// Parses `text`, and gives the values of all its keys, strings and numbers in order.
pub fn scalars<'a>(arena: &'a Arena, text: &'a str) -> Option<Vec<Scalar<'a>>> {
    let mut scalars = Vec::new();
    decode(json::parse(arena, text).ok()?, &mut scalars)?;
    Some(scalars)
}

/// Fails unless the tree and its scalars are what serde_json reads.
pub fn check(text: &str) -> Result<()> {
    let arena = Arena::new();
    let mut scalars = scalars(&arena, text).context("a scalar has no value")?.into_iter();
    let is_same = agrees(json::parse(&arena, text)?, &mut scalars, &serde_json::from_str(text)?);
    ensure!(is_same, "sllgen and serde_json read different values");
    Ok(())
}

fn decode<'a>(value: &Value<'a>, scalars: &mut Vec<Scalar<'a>>) -> Option<()> {
    match *value {
        Value::Object { keys, values, .. } => {
            for (key, value) in keys.iter().zip(values) {
                scalars.push(Scalar::Text(unescape(key)?));
                decode(value, scalars)?;
            }
        }
        Value::Array { items, .. } => items.iter().try_for_each(|item| decode(item, scalars))?,
        Value::String { text, .. } => scalars.push(Scalar::Text(unescape(text)?)),
        Value::Number { number, .. } => scalars.push(convert(number)?),
        Value::True { .. } | Value::False { .. } | Value::Null { .. } => {}
    }
    Some(())
}

fn convert<'a>(number: Number<'_>) -> Option<Scalar<'a>> {
    number.parse().map(Scalar::Integer).or_else(|_| number.to_f64().map(Scalar::Real)).ok()
}

fn unescape(quoted: &str) -> Option<Cow<'_, str>> {
    let mut rest = &quoted[1..quoted.len() - 1];
    if !rest.contains('\\') {
        return Some(Cow::Borrowed(rest));
    }
    let mut text = String::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (character, length) = match escape.as_bytes()[0] {
            b'b' => ('\x08', 1),
            b'f' => ('\x0c', 1),
            b'n' => ('\n', 1),
            b'r' => ('\r', 1),
            b't' => ('\t', 1),
            b'u' => code_point(escape)?,
            itself => (char::from(itself), 1),
        };
        text.push_str(plain);
        text.push(character);
        rest = &escape[length..];
    }
    Some(Cow::Owned(text + rest))
}

/// The character of `uXXXX`, or of a pair `uXXXX\uXXXX`, and the length of that.
fn code_point(escape: &str) -> Option<(char, usize)> {
    let unit = |at: usize| u16::from_str_radix(escape.get(at..at + 4)?, 16).ok();
    let character = char::decode_utf16([1, 7].into_iter().map_while(unit)).next()?.ok()?;
    Some((character, character.len_utf16() * 6 - 1))
}

fn agrees<'a>(
    ours: &Value<'_>,
    scalars: &mut impl Iterator<Item = Scalar<'a>>,
    theirs: &serde_json::Value,
) -> bool {
    use serde_json::Value as Theirs;
    match (ours, theirs) {
        (Value::Object { values, .. }, Theirs::Object(map)) if values.len() == map.len() => {
            values.iter().all(|value| match scalars.next() {
                Some(Scalar::Text(key)) => {
                    map.get(&*key).is_some_and(|theirs| agrees(value, scalars, theirs))
                }
                _ => false,
            })
        }
        (Value::Array { items, .. }, Theirs::Array(list)) if items.len() == list.len() => {
            items.iter().zip(list).all(|(item, theirs)| agrees(item, scalars, theirs))
        }
        (Value::String { .. } | Value::Number { .. }, _) => match scalars.next() {
            Some(Scalar::Integer(integer)) => *theirs == integer,
            // By default serde_json trades the last digit of a float for speed.
            Some(Scalar::Real(real)) => {
                theirs.as_f64().is_some_and(|theirs| (theirs - real).abs() <= real.abs() * 1e-15)
            }
            Some(Scalar::Text(text)) => *theirs == *text,
            None => false,
        },
        (Value::True { .. }, Theirs::Bool(true))
        | (Value::False { .. }, Theirs::Bool(false))
        | (Value::Null { .. }, Theirs::Null) => true,
        _ => false,
    }
}
