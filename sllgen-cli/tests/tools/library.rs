//! The tools on generated types.

use std::error::Error;

use pretty_assertions::assert_eq;
use sllgen_grammars::two_lang::{self, Expression};
use sllgen_grammars::{json, let_lang};
use sllgen_runtime::{Arena, Node, Parse};

use crate::sllgen;

#[test]
fn a_tree_that_is_built_in_code_prints() -> Result<(), Box<dyn Error>> {
    let arena = Arena::new();
    let sum = two_lang::parse(&arena, "x+1")?;
    let square = Expression::times(&arena, sum, sum);
    assert_eq!(square.to_string(), "(x + 1) * (x + 1)");
    assert_eq!(format!("{square:#10}"), "(x + 1)\n* (x + 1)");
    assert!(Expression::var(&arena, "let").to_source().is_err());

    assert_eq!(format!("{sum:>7}"), "  x + 1");
    Ok(())
}

#[test]
fn operators_that_are_nested_at_random_in_code_parse_back() {
    fn build<'a>(arena: &'a Arena, random: &mut u64, depth: u32) -> &'a Expression<'a> {
        *random = random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        let form = if depth == 0 { 0 } else { (*random >> 40) % 6 };
        let mut part = || build(arena, random, depth - 1);
        match form {
            0 => Expression::var(arena, "x"),
            1 => Expression::let_(arena, "y", part(), part()),
            2 | 3 => Expression::plus(arena, part(), part()),
            _ => Expression::times(arena, part(), part()),
        }
    }
    let arena = Arena::new();
    for mut seed in 0..300 {
        let tree = build(&arena, &mut seed, 5);
        assert_eq!(two_lang::parse(&arena, arena.str(&tree.to_string())), Ok(tree));
    }
}

#[test]
fn samples_parse_and_are_those_of_the_command() -> Result<(), Box<dyn Error>> {
    for seed in 0..20 {
        let program = let_lang::Program::syntax().sample(seed, 50)?;
        assert!(let_lang::parse(&Arena::new(), &program).is_ok());
    }
    let printed = sllgen(&["sample", "grammars/let-lang.ron", "--seed", "7", "--size", "50"]);
    assert_eq!(printed.stdout, let_lang::Program::syntax().sample(7, 50)?);
    Ok(())
}

#[test]
fn serde_gives_the_same_json_at_any_depth() {
    let arena = Arena::new();
    let deep = format!("{}{}", "[".repeat(20_000), "]".repeat(20_000));
    for text in [r#"{"a\n": [1.5, null, {}], "é": true}"#, &deep] {
        let tree = json::parse(&arena, text).unwrap();
        assert!(serde_json::to_string(tree).unwrap() == tree.json().to_string());
    }
}
