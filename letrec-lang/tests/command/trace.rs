//! Derivations that fail, run long or are wide.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};

use pretty_assertions::assert_eq;

use crate::{COMMAND, ENDLESS_LOOP, folder_with, run, run_in, transcript};

#[test]
fn failing_cut_and_short_derivations() {
    insta::assert_snapshot!(transcript(
        Path::new("."),
        &[
            &["--trace", "-e", "let y = zero?(i) in -(x, y)"],
            &["--trace", "--max-steps", "2", "-e", "-(-(x, v), i)"],
            &["--trace", "--max-steps", "1", "--bind", "x=3", "--bind", "y=4", "-e", "x"],
            &["--trace", "-e", "proc (y) % the same\n  y"],
        ]
    ));
}

#[test]
fn by_default_it_is_cut_at_a_thousand_steps() {
    let ran =
        run(&["--trace", "-e", "letrec f(n) = if zero?(n) then 7 else (f -(n, 1)) in (f 999)"]);
    assert_eq!(ran.out.lines().filter(|line| line.starts_with('=')).count(), 1000 + 1);
    assert!(ran.out.ends_with("  … cut after 1,000 steps; `--max-steps` shows more\n= 7\n"));
}

#[test]
fn lines_stay_short_and_the_result_stays_whole() {
    let number = "7".repeat(20_000);
    let folder = folder_with(&[("p", "-(".repeat(100) + &number + &",0)".repeat(100))]);
    let out = run_in(folder.path(), &["--trace", "p"]).out;
    let (steps, result) = out.trim_end().rsplit_once('\n').unwrap();
    assert!(steps.lines().all(|line| line.len() < 8000));
    assert!(steps.ends_with("= #<integer of about 20,000 digits>"));
    assert_eq!(result, format!("= {number}"));
}

#[test]
fn a_closed_pipe_ends_an_endless_one_quietly() {
    let mut command = Command::new(COMMAND);
    command.args(["--trace", "--max-steps", "999999999", "-e", ENDLESS_LOOP]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(first, "ρ0 = [i=1, v=5, x=10]");
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
