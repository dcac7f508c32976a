//! The `test` subcommand.

use pretty_assertions::assert_eq;

use crate::{ENDLESS_LOOP, folder_with, run_in, transcript};

#[test]
fn each_kind_of_outcome() {
    let folder = folder_with(&[
        ("t/.hidden", "not a test"),
        ("t/README.md", "not a test"),
        ("t/beside.expect", "expect: 5"),
        ("t/beside.txt", "v"),
        ("t/error-for-value.txt", "% expect: 1\nw"),
        ("t/more/right-error.txt", "-(1, % expect error: expected an expression"),
        ("t/more/right-value.txt", "x % expect: 10"),
        ("t/no-expectation.txt", "% one\n1"),
        ("t/two-expectations.txt", "% expect: 1\n% expect error\n1"),
        ("t/value-for-error.txt", "% expect error\n1"),
        ("t/wrong-error.txt", "% expect error: unbound\n(1 2)"),
        ("t/wrong-value.txt", "% expect: 3\n-(3, 1)"),
        ("empty/.keep", ""),
    ]);
    let transcript = transcript(
        folder.path(),
        &[
            &["test", "t"],
            &["test", "t/more", "t/beside.txt"],
            &["test", "t", "--only", "right-value"],
            &["test", "t", "--only", "right-value.txt", "--bind", "x=11"],
            &["--max-depth", "1", "test", "t", "--only", "wrong-value"],
            &["test", "t", "--only", "rigth-value"],
            &["test", "empty"],
        ],
    );
    insta::assert_snapshot!(transcript.replace('\\', "/"));
}

#[test]
fn an_endless_test_fails_even_where_it_expects_an_error_and_the_next_one_runs() {
    let endless = format!("% expect error\n{ENDLESS_LOOP}");
    let folder = folder_with(&[("a", endless.as_str()), ("b", "% expect: 9\n-(x, 1)")]);
    assert_eq!(
        run_in(folder.path(), &["test", "--timeout", "2", "a", "b"]).out,
        "FAIL a: still running after 2 s; `--timeout` allows more\n1 passed, 1 failed\n"
    );
}

#[test]
#[should_panic = "FAIL"]
fn a_failure_fails_cargo_test() {
    let folder = folder_with(&[("a", "% expect: 2\n1")]);
    sllgen_kit::assert_programs_pass(letrec_lang::LetrecLang, folder.path());
}
