//! Files whose names are costly to follow.

use crate::{GRAMMAR, filled, read_files, read_text};

const LIMIT: &str = "following this file's names goes past the limit of 1,000,000 steps";

fn repeated(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|n| line(n) + "\n").collect()
}

fn calls(count: usize) -> String {
    repeated(count, |n| format!("(sllgen:make-string-parser lex g{n})"))
}

fn aliases(count: usize) -> String {
    "$DATA (define g0 gram)".to_owned() + &repeated(count, |n| format!("(define g{} g{n})", n + 1))
}

#[test]
fn a_long_chain_of_names_is_followed() {
    read_text(&(aliases(5_000) + "(sllgen:make-string-parser lex g5000)")).assert_is(GRAMMAR);
}

#[test]
fn names_that_are_defined_over_and_over() {
    read_text(&format!("$DATA {} $CALL", "(define gram gram)".repeat(5_000))).assert_refused(LIMIT);
    read_text(&(aliases(2_000) + &calls(2_000))).assert_refused(LIMIT);
}

#[test]
fn names_that_are_sought_in_many_imports() {
    let names = repeated(5_000, |n| format!("g{n}"));
    for (require, provide) in [
        (r#"(require "data.rkt")"#.repeat(5_000), String::new()),
        (format!(r#"(require (only-in "data.rkt" {names}))"#), String::new()),
        (r#"(require "data.rkt")"#.to_owned(), format!("(provide (combine-out {names}))")),
    ] {
        let files =
            [("lang.rkt", require + &calls(5_000)), ("data.rkt", filled("$DATA") + &provide)];
        read_files(&files, None).assert_refused(LIMIT);
    }
}
