//! Racket's reader syntax, around the data and in them.

use pretty_assertions::assert_eq;
use sllgen::__private::spec::{MAX_NESTING, Pattern};

use crate::{GRAMMAR, filled, read_files, read_text};

fn patterns(written: &str) -> Vec<Pattern> {
    let text = format!("(define lex '((x ({written}) skip))) (define gram $GRAMMAR) $CALL");
    let rule = read_text(&text).without_errors().lexical_spec.remove(0).value;
    rule.patterns.into_iter().map(|pattern| pattern.value).collect()
}

fn production_names(grammar: &str) -> Vec<String> {
    let spec = read_text(&format!("(define lex $LEXICAL) (define gram {grammar}) $CALL"));
    let productions = spec.without_errors().grammar.into_iter();
    productions.map(|production| production.value.name.unwrap().text).collect()
}

#[test]
fn any_racket_is_read_past() {
    for before in [
        "#!/usr/bin/env racket \\\n ( goes on\n#lang eopl",
        "#! ) \n#!r6rs #!eof",
        "#lang at-exp racket/base",
        r#"#reader(lib "htdp-advanced-reader.ss" "lang")((modname a) (read-case-sensitive #t))"#,
        "; (\n#| ( #| ] |# \" |# #||# #;#;(a) b #; ; (\n c",
        r#"(list #\( #\) #\; #\" #\| #\\ #\  #\λ #\space #\u3bb #\1a #\a#\b #\nonsense)"#,
        r#"(list "\"(" "\\" "\d" #"(" #rx"(" #px#"\\(" "a;b")"#,
        r"(list '|a ) b| 'a\)b 'a|(|b 'a#|b| '#%app '#:key '#:|a (| '|| '... '.5 '1/2 '#x1F)",
        "(list #(1 (2)) #3(a) #hash((a . 1)) #hasheq[] #s(p 1) #&(b) #fl(1.0) #u8(1) #0=(a . #0#))",
        "(list '(a . b) '(1 . < . 2) `(a ,b ,@c) #'a #`(a #,b #,@c) {a [b]} #t #false)",
        "(list #<<END\n ) \" END\nEND \nEND\n)",
        "(define (f . rest) (lambda args 'x)) (define) (let loop () 1) () (require)",
        "'(define gram '((x (\"y\") z))) #(define gram 1)",
    ] {
        read_text(&format!("{before}\n$DATA $CALL")).assert_is(GRAMMAR);
        read_text(&format!("$DATA\n{before}\n")).assert_is(GRAMMAR);
    }
}

#[test]
fn strings_have_all_their_escapes() {
    let written = r#""\a\b\t\n\v\f\r\e\"\'\\" "\101\0\x41g\u3bb\U1F600\uD83D\uDE00\1011" "a\
b" "c
d" #<<.
here \n
.
"#;
    let expected = ["\x07\x08\t\n\x0B\x0C\r\x1B\"'\\", "A\0Agλ😀😀A1", "ab", "c\nd", r"here \n"];
    assert_eq!(patterns(written), expected.map(|text| Pattern::Text(text.to_owned())));
}

#[test]
fn characters_have_all_their_names() {
    let written = r"#\newline #\Linefeed #\space #\tab #\return #\nul #\null #\backspace #\vtab
        #\page #\rubout #\101 #\u3BB #\U1F600 #\x41 #\u #\x #\7 #\é #\) #\ #\n";
    let expected = "\n\n \t\r\0\0\x08\x0B\x0C\x7FAλ😀Aux7é) n";
    assert_eq!(patterns(written), expected.chars().map(Pattern::Char).collect::<Vec<_>>());
}

#[test]
fn symbols_keep_their_case_unless_told() {
    let grammar = r"'((a () |x y|) (a () p\ Q) (a () 1+) (a () |7|) (a () -) (a () a#b) (a () Up)
        #ci(A () Lo|W|\E) #ci(a () #csKept) (a () After))";
    let expected = ["x y", "p Q", "1+", "7", "-", "a#b", "Up", "loWE", "Kept", "After"];
    assert_eq!(production_names(grammar), expected);
    let shouted =
        r#"(DEFINE Gram '((LIST ("(" (ARBNO Word) ")") WORDS))) (define lex $LEXICAL) $CALL"#;
    read_text(&format!("#lang r5rs\n{shouted}")).assert_is(GRAMMAR);
    read_text(&format!("#!fold-case {shouted}")).assert_is(GRAMMAR);
    read_text(&format!("#ci(module m eopl {shouted})")).assert_is(GRAMMAR);
}

#[test]
fn data_may_be_spelt_in_any_way() {
    for grammar in [
        r#"(quote ([list {"("(arbno word)")"} words]))"#,
        r#"`((list ("(" (arbno word) ")") words))"#,
        r#"' #;gone ((list . (("(" (arbno #;a #|b|# word) . (")")) words)))"#,
        r#"'((("(" (arbno word) ")") . list . words))"#,
        "'((list\u{A0}(\"(\" (arbno word) \")\") words))",
    ] {
        read_text(&format!("(define lex $LEXICAL) (define gram {grammar}) $CALL"))
            .assert_is(GRAMMAR);
    }
}

#[test]
fn any_encoding_and_line_end_will_do() {
    let text = filled("; año\r\n(list #<<A\r\n(\r\nA\r\n)\r\n$DATA");
    let utf16: Vec<u8> =
        format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    read_files(&[("lang.scm", utf16)], None).assert_is(GRAMMAR);
    read_files(&[("lang", text)], None).assert_is(GRAMMAR);
}

#[test]
fn sllgen_ignores_all_but_the_first_part_of_arbno_and_not() {
    assert_eq!(
        patterns(r#"(arbno "a" nonsense) (not #\a 5)"#),
        patterns(r#"(arbno "a") (not #\a)"#)
    );
}

#[test]
fn the_rest_of_a_file_may_be_nested_at_any_depth() {
    const DEPTH: usize = 100_000;
    for (open, close) in
        [("(", ")"), ("'", ""), ("#(", ")"), ("(a . ", ")"), ("#;", " a"), ("(begin ", ")")]
    {
        let deep = format!("{} (x) {}", open.repeat(DEPTH), close.repeat(DEPTH));
        read_text(&format!("{deep} $DATA")).assert_is(GRAMMAR);
        read_text(&format!("$DATA {}", open.repeat(DEPTH))).without_errors();
    }
}

#[test]
fn data_may_be_nested_only_to_the_limit() {
    for depth in [MAX_NESTING + 1, 100_000] {
        let deep = format!("{}letter{}", "(arbno ".repeat(depth), ")".repeat(depth));
        read_text(&format!("(define lex '((x ({deep}) skip))) (define gram $GRAMMAR) $CALL"))
            .assert_refused("limit of 50 levels");
        read_text(&format!("(define lex $LEXICAL) (define gram '((x ({deep}) y)))"))
            .assert_refused("limit of 50 levels");
    }
}

#[test]
fn every_beginning_of_a_file_gives_the_grammar_or_an_error() {
    let data = filled("#lang eopl\n#|é|# (f #\\é |é| \"é\\n\" #<<A\nA\n '#;a b)\n$DATA");
    let text = format!("{data}\n{}", crate::CALL);
    for end in (0..text.len()).filter(|&end| text.is_char_boundary(end)) {
        let read = read_text(&text[..end]);
        let productions = read.spec.map_or(0, |spec| spec.grammar.len());
        assert_eq!(productions, usize::from(end >= data.len()), "{}", &text[..end]);
    }
}
