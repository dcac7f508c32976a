//! A TWO program that is mostly chains of `+` and `*`.

use fastrand::Rng;

use super::{fill, pick};

const NAMES: [&str; 12] =
    ["x", "y", "z", "n", "a1", "b2", "sum", "rate", "total_cost", "value", "index", "ending"];

pub fn program(rng: &mut Rng, bytes: usize) -> String {
    fill(bytes, " +\n", || {
        let comment = if rng.u8(..20) == 0 { "(* a term (* of the sum *) *) " } else { "" };
        comment.to_owned() + &chain(rng, 4)
    })
}

fn chain(rng: &mut Rng, depth: usize) -> String {
    (0..rng.usize(1..7)).fold(operand(rng, depth), |text, _| {
        text + pick(rng, &[" + ", " + ", " * ", "*"]) + &operand(rng, depth)
    })
}

fn operand(rng: &mut Rng, depth: usize) -> String {
    match rng.u8(..100) {
        ..15 if depth > 0 => format!("({})", chain(rng, depth - 1)),
        15..17 if depth > 0 => {
            let (keyword, name) = (pick(rng, &["let val", "let"]), pick(rng, &NAMES));
            format!("{keyword} {name} = {} in {} end", chain(rng, depth - 1), chain(rng, depth - 1))
        }
        ..60 => pick(rng, &NAMES).to_owned(),
        _ => {
            let limit = pick(rng, &[10, 10, 100, 10_000]);
            rng.u32(..limit).to_string()
        }
    }
}
