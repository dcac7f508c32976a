//! The flags of a single run.

use std::path::Path;

use pretty_assertions::assert_eq;

use crate::{run, transcript};

#[test]
fn what_each_flag_prints() {
    insta::assert_snapshot!(transcript(
        Path::new("."),
        &[
            &["-e", "-(55, -(x, 11))"],
            &["--bind", "x=33", "--bind", "ok? = #t", "-e", "if ok? then -(x, v) else 0"],
            &["--tokens", "-e", "zero?(x) % none"],
            &["--ast", "-e", "(f -1)"],
            &["--ast", "--format", "prolog", "-e", "zero?(x)"],
        ]
    ));
}

#[test]
fn a_bad_binding_is_explained() {
    let runs = ["x", "x=ten", "let=1", "a b=1"].map(|binding| ["--bind", binding, "-e", "1"]);
    insta::assert_snapshot!(transcript(Path::new("."), &runs.each_ref().map(|args| &args[..])));
}

#[test]
fn a_program_in_place_of_a_file_is_told_of_the_flag() {
    let hints = |input| run(&[input]).err.contains("put `-e` first");
    assert_eq!(["zero?(1)", "my sum.letrec", "sum"].map(hints), [true, false, false]);
}

#[test]
fn a_misuse_has_the_status_2() {
    let misuses: [&[&str]; 7] = [
        &["--ast", "--trace", "-e", "1"],
        &["--format", "prolog", "-e", "1"],
        &["--tokens", "--format", "prolog", "-e", "1"],
        &["--trace", "test", "programs"],
        &["-e", "1", "Cargo.toml"],
        &["absent.letrec"],
        &["programs"],
    ];
    for args in misuses {
        let ran = run(args);
        assert_eq!((ran.status, ran.out.as_str()), (2, ""), "{args:?}");
        assert!(ran.err.starts_with("error: "), "{}", ran.err);
    }
}
