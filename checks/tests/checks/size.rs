//! Very deep and very long inputs. None is timed: quadratic time would never end.

use std::hash::{BuildHasher, RandomState};

use pretty_assertions::assert_eq;
use sllgen_checks::{every_form, fallback};
use sllgen_grammars::{json, let_lang, two_lang};
use sllgen_runtime::{Arena, Limits, Node, Parse};

use crate::support::on_a_small_stack;

const MILLION: usize = 1_000_000;

#[test]
fn a_program_a_million_deep_is_parsed_compared_printed_visited_and_dropped() {
    struct Count(usize);
    impl<'a> let_lang::Visit<'a> for Count {
        fn visit_expression(&mut self, node: &'a let_lang::Expression<'a>) {
            self.0 += 1;
            let_lang::support::walk_expression(self, node);
        }
    }

    on_a_small_stack(|| {
        let text = format!("{}x{}", "-(".repeat(MILLION), ",1)".repeat(MILLION));
        let arena = Arena::new();
        let tree = let_lang::parse(&arena, &text).unwrap();
        let nodes = format!(
            "{}(var-exp x){}",
            "(diff-exp ".repeat(MILLION),
            " (const-exp 1))".repeat(MILLION)
        );
        assert!(tree.sexp().to_string() == format!("(a-program {nodes})"));
        assert_eq!(format!("{tree:?}").matches("DiffExp").count(), MILLION);
        assert!(tree == let_lang::parse(&arena, &text).unwrap());
        let mut count = Count(0);
        let_lang::Visit::visit_program(&mut count, tree);
        assert_eq!(count.0, 2 * MILLION + 1);
    });
}

#[test]
fn a_program_a_million_deep_and_cut_short_gives_one_error() {
    on_a_small_stack(|| {
        let error = let_lang::parse(&Arena::new(), &"-(".repeat(MILLION)).unwrap_err();
        assert_eq!(
            error.to_string(),
            "1:2000001: expected an expression, found the end of the input"
        );
    });
}

/// Each level's first child is a leaf, which returns from a new segment of stack at once.
#[test]
fn two_hundred_thousand_nested_lets_are_parsed() {
    on_a_small_stack(|| {
        let text = "let y = x in ".repeat(200_000) + "y";
        assert_eq!(let_lang::parse(&Arena::new(), &text).unwrap().span().range(), 0..text.len());
    });
}

#[test]
fn long_lists_and_sums_do_not_count_as_depth() {
    on_a_small_stack(|| {
        let (arena, shallow) = (Arena::new(), Limits::new().with_max_nesting(3));
        let list = format!("[{}0]", "0,".repeat(5 * MILLION - 1));
        let json::Value::Array { items, .. } =
            json::Value::parse_with(&arena, &list, shallow).unwrap()
        else {
            panic!("not an array");
        };
        assert_eq!(items.len(), 5 * MILLION);

        let sum = format!("1{}", "+1".repeat(MILLION));
        let tree = two_lang::Expression::parse_with(&arena, &sum, shallow).unwrap();
        assert_eq!(tree.span().range(), 0..sum.len());
        let state = RandomState::new();
        assert_ne!(state.hash_one(tree), state.hash_one(two_lang::parse(&arena, "1+1").unwrap()));
    });
}

#[test]
fn falling_back_from_long_matches_takes_linear_time() {
    let (text, arena) = ("a".repeat(MILLION), Arena::new());
    let fallback::Items::Items { item, .. } = fallback::parse(&arena, &text).unwrap();
    assert_eq!(item.len(), MILLION);
    assert_eq!(fallback::scan(&text).count(), MILLION);
}

#[test]
fn a_long_token_is_scanned_once_however_many_levels_look_at_it() {
    let text = format!("{}print 1 e{};", "if 1 then ".repeat(100_000), "e".repeat(MILLION));
    assert_eq!(every_form::parse(&Arena::new(), &text).unwrap_err().faults().len(), 1);
}

#[test]
fn a_long_comment_is_skipped_once_however_many_levels_look_past_it() {
    let text = format!("{}print 1 (*{}*);", "if 1 then ".repeat(100_000), " ".repeat(MILLION));
    assert_eq!(every_form::parse(&Arena::new(), &text).unwrap().span().range(), 0..text.len());
}
