//! `--engine`, from the command line.

use std::fs;
use std::path::Path;
use std::process::Command;

use pretty_assertions::assert_eq;

/// The exit status, the standard output and the standard error.
type Output = (Option<i32>, String, String);

fn proc_lang(arguments: &[&str]) -> Output {
    let output = Command::new(env!("CARGO_BIN_EXE_proc-lang")).args(arguments).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code(), text(output.stdout), text(output.stderr))
}

fn by_both_engines(arguments: &[&str]) -> Output {
    let [book, fast] =
        ["book", "fast"].map(|it| proc_lang(&[arguments, &["--engine", it]].concat()));
    assert_eq!(book, fast);
    fast
}

#[test]
fn the_default_is_the_fast_engine() {
    // Each of the book's closures keeps the one before it, in its environment.
    let program = "let loop = proc (self) proc (n) proc (last)
                     if zero?(n) then (last 0) else (((self self) -(n, 1)) proc (y) n)
                   in (((loop loop) 100000) 0)";
    let arguments = ["--max-memory", "1", "-e", program];
    assert_eq!(proc_lang(&arguments).1, "1\n");
    let (_, _, error) = proc_lang(&[&arguments[..], &["--engine", "book"]].concat());
    assert!(error.contains("more memory than the limit"), "{error}");
}

#[test]
fn bindings_and_derivations_work_with_either() {
    let bindings = ["--bind", "big=100000000000000000000", "--bind", "go=#t"];
    let program = ["-e", "(proc (y) if go then -(big, y) else 0 x)"];
    assert_eq!(by_both_engines(&[&bindings[..], &program].concat()).1, "99999999999999999990\n");
    assert!(by_both_engines(&["--trace", "-e", "(proc (y) y 1)"]).1.contains("apply-procedure"));
}

#[test]
fn limits_give_the_same_errors() {
    let deepening = "let f = proc (f) -((f f), 1) in (f f)";
    let growing = "let f = proc (f) proc (g) ((f f) proc (y) (g y)) in ((f f) f)";
    let large =
        format!("let n = {} in let f = proc (f) -(-(n, 1), (f f)) in (f f)", "9".repeat(20_000));
    let cases = [
        (["--max-depth", "1000"], deepening, "1,000 levels"),
        (["--max-memory", "4"], deepening, "4 MiB"),
        (["--max-memory", "4"], growing, "4 MiB"),
        (["--max-memory", "4"], &large, "4 MiB"),
        (["--max-digits", "20"], "if zero?(0) then 123456789012345678901 else 0", "20 digits"),
    ];
    for (limit, program, named) in cases {
        let (status, _, error) = by_both_engines(&[&limit[..], &["-e", program]].concat());
        assert!(status == Some(1) && error.contains(named), "{error}");
    }
}

#[test]
fn an_endless_loop_is_interrupted() {
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("endless.proc");
    fs::write(&file, "% expect: 0\n(proc (f) (f f) proc (f) (f f))").unwrap();
    let (status, report, _) = proc_lang(&["test", file.to_str().unwrap(), "--timeout", "1"]);
    assert!(status == Some(1) && report.contains("0 passed, 1 failed"), "{report}");
}
