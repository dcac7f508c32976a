//! Exit statuses, streams and help, which every subcommand has alike.

use std::process::{Command, Stdio};

use pretty_assertions::assert_eq;

use crate::support::{SLLGEN, run_in, sllgen, workspace};

const LET: &str = "grammars/let-lang.ron";

#[test]
fn a_program_comes_from_text_or_standard_input() {
    let tree = "(a-program (const-exp -1))\n";
    assert_eq!(sllgen(&["parse", LET, "-e", "-1"]).stdout, tree);
    assert_eq!(run_in(workspace(), &["parse", LET, "-"], b"-1").stdout, tree);
}

#[test]
fn a_fault_is_status_1_and_misuse_is_status_2() {
    let cases: [(&[&str], i32, &str); 9] = [
        (&["parse", LET, "-e", "-("], 1, "<text>:1:3"),
        (&["scan", LET, "-e", "$"], 1, "unexpected character `$`"),
        (&["parse", LET, "-e", "-(1,2)", "--max-nesting", "2"], 1, "limit of 2 levels"),
        (&["generate", "sllgen/tests/grammars/refused/two-ifs.ron"], 1, "cannot choose"),
        (&["check", "nowhere.ron"], 2, "cannot read `nowhere.ron`"),
        (&["parse", LET, "grammars"], 2, "cannot read `grammars`"),
        (&["parse", LET], 2, "required"),
        (&["parse", LET, "-e", "1", "--format", "xml"], 2, "possible values"),
        (&["check", LET, "--grammar", "sums"], 2, "`--grammar` is for a Racket file"),
    ];
    for (args, status, message) in cases {
        let outcome = sllgen(args);
        assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(status), ""), "{args:?}");
        assert!(
            outcome.stderr.contains(message) && !outcome.stderr.contains('\u{1b}'),
            "{outcome:?}"
        );
    }
}

#[test]
fn warnings_are_shown_by_check_alone_and_do_not_fail_it() {
    let grammar = "sllgen/tests/grammars/warned/same-in-rust.ron";
    let checked = sllgen(&["check", grammar]);
    assert_eq!((checked.status, checked.stderr.matches("warning:").count()), (Some(0), 2));
    assert_eq!(sllgen(&["parse", grammar, "-e", "a"]).stderr, "");
}

#[test]
fn each_subcommand_has_help_with_an_example_and_is_completed() {
    let help = sllgen(&["--help"]).stdout;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names: Vec<&str> = listed
        .map_while(|line| line.split_whitespace().next())
        .filter(|name| *name != "help")
        .collect();
    assert!(names.len() >= 7, "{help}");
    let completions = sllgen(&["completions", "fish"]).stdout;
    for name in names {
        assert!(
            sllgen(&[name, "--help"]).stdout.contains(&format!("\n  sllgen {name} ")),
            "{name}"
        );
        assert!(completions.contains(&format!("-a \"{name}\"")), "{name}");
    }
}

#[test]
fn usage_gives_the_arguments_in_their_order() {
    assert!(
        sllgen(&["parse", "--help"]).stdout.contains("sllgen parse [OPTIONS] <GRAMMAR> [INPUT]")
    );
}

#[test]
fn two_runs_generate_the_same_bytes() {
    let generate = || sllgen(&["generate", "checks/grammars/every_form.ron"]).stdout;
    assert!(generate().contains("pub enum Statement<'a>"));
    assert_eq!(generate(), generate());
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = Command::new(SLLGEN);
    let output = command
        .args(["generate", LET])
        .current_dir(workspace())
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
