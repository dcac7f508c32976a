//! One fault gives one error, and independent faults are all reported.

use fastrand::Rng;
use pretty_assertions::assert_eq;
use sllgen_checks::Parser;
use sllgen_grammars::proc_lang;
use sllgen_runtime::Arena;

use crate::support::{bundled, token_spans};

fn fault_count(parser: &Parser, text: &str) -> usize {
    let arena = Arena::new();
    (parser.parse)(&arena, text).err().map_or(0, |error| error.faults().len())
}

/// Deletes a token, or puts another token of the program before it or in its place.
fn damage_one_token(parser: &Parser, program: &str, random: &mut Rng) -> String {
    let spans = token_spans(parser.syntax, program);
    let (target, other) =
        (random.choice(&spans).unwrap(), &program[random.choice(&spans).unwrap().range()]);
    let (before, token, after) =
        (&program[..target.start()], &program[target.range()], &program[target.end()..]);
    match random.usize(..3) {
        0 => format!("{before} {after}"),
        1 => format!("{before} {other} {token}{after}"),
        _ => format!("{before} {other} {after}"),
    }
}

/// docs/errors.md gives the figures that this prints.
#[test]
fn a_damaged_token_gives_exactly_one_error() {
    for parser in bundled() {
        let mut random = Rng::with_seed(2);
        let counts = (0..).map(|seed| {
            let program = parser.syntax.sample(seed, 10 + random.usize(..190)).unwrap();
            fault_count(&parser, &damage_one_token(&parser, &program, &mut random))
        });
        let single =
            counts.filter(|&count| count > 0).take(1000).filter(|&count| count == 1).count();
        println!("{}: {single} of 1000", parser.name);
        assert!(single >= 950, "{}: {single} of 1000", parser.name);
    }
}

#[test]
fn every_prefix_of_a_program_gives_one_error_at_most() {
    for parser in bundled() {
        let program = parser.syntax.sample(3, 120).unwrap();
        for (end, _) in program.char_indices() {
            assert!(fault_count(&parser, &program[..end]) <= 1, "{:?}", &program[..end]);
        }
    }
}

fn places(text: &str) -> Vec<(usize, usize)> {
    let error = proc_lang::parse(&Arena::new(), text).unwrap_err();
    error.faults().iter().map(|fault| fault.span().line_and_column(text)).collect()
}

#[test]
fn independent_faults_are_all_reported() {
    let text = "let a = -(1 2)\nin let b = zero?(a\nin let c = if b thne 1 else 2\nin -(c, $)";
    assert_eq!(places(text), [(1, 13), (3, 1), (3, 17), (4, 9)]);
    assert_eq!(places("let z = -(y, 1 in\nlet if = 3 in\nz"), [(1, 16), (2, 5)]);
    let halves = sllgen_grammars::json::parse(&Arena::new(), "[tru, 1, fals, 3, 4 5]").unwrap_err();
    assert_eq!(halves.faults().len(), 3);
}

#[test]
fn a_missing_part_or_a_run_of_junk_is_one_fault() {
    assert_eq!(places("let y = if a then b in let z = -(y, 1) in z"), [(1, 21)]);
    assert_eq!(places("let y = -(1, 2 x y z , ,) in y"), [(1, 16)]);
    assert_eq!(places("let y = $$$ @@ 1 in y"), [(1, 9)]);
    assert_eq!(places("let f = proc (x, y) -(x,y) in 1"), [(1, 16)]);
    assert_eq!(places("let a = 1\n b = 2\nin a"), [(2, 2)]);
}

#[test]
fn it_stops_after_twenty_errors() {
    let text = "let x = -(1 2) in\n".repeat(1000) + "x";
    assert_eq!(places(&text), (1..=20).map(|line| (line, 13)).collect::<Vec<_>>());
    let error = proc_lang::parse(&Arena::new(), &text).unwrap_err();
    assert!(error.render("p", &text).ends_with("stopped after 20 errors\n"));
}

#[test]
fn a_text_is_incomplete_only_where_more_could_mend_it() {
    let arena = Arena::new();
    let is_incomplete =
        |text| sllgen_grammars::two_lang::parse(&arena, text).unwrap_err().is_incomplete();
    assert_eq!(
        ["", "let x =", "1 + (* so", "1 + * (", "1 $"].map(is_incomplete),
        [true, true, true, false, false]
    );
}
