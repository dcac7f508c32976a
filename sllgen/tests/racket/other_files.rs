//! Data in files that are required or loaded.

use pretty_assertions::assert_eq;

use crate::{GRAMMAR, OTHER_GRAMMAR, Read, filled, read_files};

fn read(files: &[(&str, &str)]) -> Read {
    read_files(&files.iter().map(|&(name, text)| (name, filled(text))).collect::<Vec<_>>(), None)
}

#[test]
fn every_way_of_importing_is_followed() {
    let data =
        "#lang eopl (provide (all-defined-out)) (define words $LEXICAL) (define gram $GRAMMAR)";
    for (import, lexical, grammar) in [
        (r#"(require eopl "gone.rkt" "data.rkt" (lib "list.ss"))"#, "words", "gram"),
        (r#"(require (file "./data.rkt"))"#, "words", "gram"),
        (r#"(#%require "data.ss")"#, "words", "gram"),
        (r#"(load "data.rkt")"#, "words", "gram"),
        (r#"(include "data.rkt")"#, "words", "gram"),
        (r#"(require (only-in "data.rkt" gram [words lex]))"#, "lex", "gram"),
        (r#"(require (prefix-in d: (rename-in "data.rkt" [gram g])))"#, "d:words", "d:g"),
        (r#"(require (prefix d. "data.rkt") (rename "data.rkt" g gram))"#, "d.words", "g"),
        (r#"(require "data.rkt" (except-in "other.rkt" gram))"#, "words", "gram"),
        (r#"(require "data.rkt" (only-in "other.rkt" f))"#, "words", "gram"),
        (r#"(require "data.rkt" (rename-in "other.rkt" [gram g]))"#, "words", "gram"),
        (r#"(load "other.rkt") (load "data.rkt")"#, "words", "gram"),
        (r#"(define gram $OTHER) (load "data.rkt")"#, "words", "gram"),
    ] {
        let main = format!("{import} (sllgen:make-string-parser {lexical} {grammar})");
        let other = "(provide f gram) (define gram $OTHER)";
        read(&[("main.rkt", &main), ("data.rkt", data), ("other.rkt", other)]).assert_is(GRAMMAR);
    }
}

#[test]
fn what_a_file_provides_counts() {
    let main = r#"(require "data.rkt" "private.rkt") (sllgen:make-string-parser p:lex gram)"#;
    let data = "(module data eopl (provide (prefix-out p: lex) (rename-out [g gram]))
        (define lex $LEXICAL) (define g $GRAMMAR))";
    read(&[("main.rkt", main), ("data.rkt", data), ("private.rkt", "(define gram $OTHER)")])
        .assert_is(GRAMMAR);
}

#[test]
fn paths_are_relative_to_each_file_and_may_go_round() {
    read(&[
        ("main.rkt", r#"(require "a/one.rkt" "main.rkt" "a") $CALL"#),
        ("a/one.rkt", r#"(require "../main.rkt" "two.rkt" "broken.rkt") (define lex $LEXICAL)"#),
        ("a/two.rkt", r#"(load "../a/one.rkt") (define g $GRAMMAR) (define gram g)"#),
        ("a/broken.rkt", "(]"),
    ])
    .assert_is(GRAMMAR);
    read(&[("a.rkt", r#"(require "b.rkt") $CALL"#), ("b.rkt", r#"(require "a.rkt")"#)])
        .assert_refused("no definition of `lex`");
}

#[test]
fn a_file_with_its_own_data_reads_no_other() {
    let read = read(&[
        ("main.rkt", r#"(require "b.rkt") $DATA $CALL"#),
        ("b.rkt", "(define gram $OTHER)"),
    ]);
    assert_eq!(read.report.paths.len(), 1);
    read.assert_is(GRAMMAR);
}

#[test]
fn a_file_without_a_grammar_has_that_of_its_imports() {
    read(&[
        ("top.rkt", r#"(require "interp.rkt" "lang.rkt")"#),
        ("interp.rkt", r#"(require "lang.rkt")"#),
        ("lang.rkt", r#"(require "tokens.rkt") (define g $OTHER)"#),
        ("tokens.rkt", "(define lex $LEXICAL)"),
    ])
    .assert_is(OTHER_GRAMMAR);
}

#[test]
fn errors_point_into_the_file_that_has_them() {
    let main = ("main.rkt", r#"(require "data.rkt") $CALL"#);
    read(&[main, ("data.rkt", "(define lex '((a (leter) skip)))\n(define gram $GRAMMAR)")])
        .assert_refused("data.rkt:1:19");
    read(&[main, ("data.rkt", "\n) $DATA")]).assert_refused("data.rkt:2:1");
    read(&[main]).assert_refused("this cannot be read");
}
