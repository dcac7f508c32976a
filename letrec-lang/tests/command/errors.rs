//! The messages of programs that parse but have no value.

use std::path::Path;

use crate::transcript;

#[test]
fn unbound_variables() {
    insta::assert_snapshot!(transcript(
        Path::new("."),
        &[
            &["-e", "let total = 1 in -(totl, 1)"],
            &["-e", "let n = 3 in n-1"],
            &["-e", "x-v"],
            &["-e", "let add-one = 1 in add-on"],
            &["-e", "let f = proc (n) (f n) in (f 1)"],
        ]
    ));
}

#[test]
fn values_of_the_wrong_kind() {
    let long = format!("let n = {} in if n then 1 else 2", "9".repeat(60));
    insta::assert_snapshot!(transcript(
        Path::new("."),
        &[
            &["-e", "-(zero?(0), nowhere)"],
            &["-e", "(x nowhere)"],
            &["-e", "letrec f(n) = n\nin zero?(f)"],
            &["-e", &long],
        ]
    ));
}

#[test]
fn limits() {
    let endless = "letrec f(n) = -((f n), 1) in (f 0)";
    insta::assert_snapshot!(transcript(
        Path::new("."),
        &[
            &["--max-depth", "1000", "-e", endless],
            &["--max-memory", "1", "-e", "letrec f(g) = letrec h(y) = g in (f h) in (f 0)"],
            &["--max-digits", "20", "-e", "-(1, 123456789012345678901)"],
            &["--max-nesting", "2", "-e", "-(-(3, 2), 1)"],
            &["--max-input-bytes", "3", "-e", "1234"],
        ]
    ));
}
