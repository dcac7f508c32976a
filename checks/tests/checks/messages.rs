//! Syntax errors, whole, as a user reads them.

use pretty_assertions::assert_eq;
use sllgen_checks::{braces, every_form, openers};
use sllgen_grammars::{json, letrec_lang, proc_lang, two_lang};
use sllgen_runtime::{Arena, Limits, Parse};

macro_rules! messages {
    ($($name:ident: $grammar:ident $text:expr,)*) => {$(
        #[test]
        fn $name() {
            let text: &str = &$text;
            let error = $grammar::parse(&Arena::new(), text).unwrap_err();
            insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
                insta::assert_snapshot!(error.render("program", text));
            });
        }
    )*};
}

messages! {
    empty_file: proc_lang "",
    cut_short: proc_lang "let x =  % to do\n\n",
    left_over: proc_lang "-(1,2))",
    missing_comma: proc_lang "-(1 2)",
    missing_closer: proc_lang "let y = -(x,\n          zero?(1)\nin y",
    missing_in: proc_lang "let y = 1\n  -(y,1)",
    missing_end: two_lang "let val y = 1\nin y * 2",
    misspelt_keyword: proc_lang "if zero?(x) thne 1 else 2",
    misspelt_keyword_earlier: proc_lang "lte y = 1 in y",
    keyword_as_name: proc_lang "let in = 3 in 4",
    stray_character: proc_lang "5 $ junk",
    minus_sign: proc_lang "−(x, 1)",
    en_dash: proc_lang "-(x, –1)",
    curly_quote: json "[“a”]",
    zero_width_space: proc_lang "let\u{200B} y = 1 in y",
    control_characters: proc_lang "-(1, \u{1b}[2J)",
    emoji: proc_lang "-(\t你好, 😀)",
    unclosed_string: json "{\"a\": \"b,\n \"c\": 1}",
    bad_escape: json r#"["a\q", "b"]"#,
    half_a_literal: json "[tru, 1]",
    unclosed_comment: two_lang "1 + (* one (* two *)\n2",
    missing_separator: json "{\n  \"a\": 1\n  \"b\": 2\n}",
    opener_after_an_optional_part: openers "var a begin b ; c",
    opener_within_an_optional_part: openers "select a from b order c",
    missing_end_is_no_keyword_as_name: openers "local function f g",
    closer_missing_earlier: braces "fn f() {\n  g();\nfn h() {\n}",
    unclosed_comment_of_two_operators: braces "fn f() {\n  a /* b is the rest\n  g();\n}",
    a_guess_leaves_no_opener_to_blame: letrec_lang "letrec f(a) = 1 g(b) = 2 in (f 3)",
    list_or_closer: json "[,]",
    non_associative: every_form "print a < b < c;",
    long_line: proc_lang format!("{}1 1{}", "-(1, ".repeat(500), ")".repeat(500)),
}

#[test]
fn limits_name_themselves() {
    let arena = Arena::new();
    let parse = |limits| {
        proc_lang::Program::parse_with(&arena, "-(1, -(2, 3))", limits).map_err(|e| e.to_string())
    };
    assert!(parse(Limits::new().with_max_nesting(4).with_max_input_bytes(13)).is_ok());
    let too_deep = parse(Limits::new().with_max_nesting(3)).unwrap_err();
    assert_eq!(too_deep, "1:8: the input is nested past the limit of 3 levels");
    let too_long = parse(Limits::new().with_max_input_bytes(12)).unwrap_err();
    assert_eq!(too_long, "1:1: the input is past the limit of 12 bytes");
}
