//! What is said about faulty files, in full.

use pretty_assertions::assert_eq;

use crate::{filled, read_files, read_text};

const HEAD: &str = "#lang eopl\n(define lex $LEXICAL)\n";

/// Each text is a file of its own.
fn messages(head: &str, texts: &[&str]) -> String {
    let all = texts.iter().map(|text| read_text(&format!("{head}{text}")).messages);
    all.collect::<Vec<_>>().join("\n────────\n\n")
}

#[test]
fn all_faults_in_the_data_come_in_one_run() {
    let read = read_text(
        r#"(define lex
  '((blank (whitspace) skpi)
    (word (letter (arbno letter digit) (nto #\a)) symbol)
    (text ("\d" (not "a") (not #\newlin) arbno) string)
    (short (digit))))
(define gram
  '((a ("(" (arbo word) (or a b)) one)
    (a (“let” #\x 5) two)
    (b ((separated-list word) arbno) "three")
    (c word four)
    (a (word) five (extra))))
$CALL"#,
    );
    insta::assert_snapshot!(read.messages);
    let spec = read.spec.unwrap();
    assert_eq!((spec.lexical_spec.len(), spec.grammar.len()), (0, 1));
    for name in ["blank", "word", "text", "short", "a", "b", "c", "one", "four"] {
        assert!(spec.unread.iter().any(|unread| unread == name), "{name}");
    }
}

#[test]
fn broken_files() {
    let said = messages(
        HEAD,
        &[
            "(f [x)\n(define gram $GRAMMAR)",
            "(define (f x)\n  (g x)\n(define gram $GRAMMAR)\n$CALL",
            "(define gram\n  '((a (word) one\n    (a (\"!\") two)))\n$CALL",
            "(define gram\n  '((a (word) one))\n    (a (\"!\") two))\n$CALL",
            "(define gram\n  '((a (word) one)))\n    (a (\"!\") two)))\n$CALL",
            "(define gram\n  '((a (word \"?) one)\n    (a (\"!\") two)))\n$CALL",
            "(define gram\n  '((a (word) one)\n    (a (“(” word) two)))\n$CALL",
            "(define gram ’((a (word \"!\") one)))",
            "(define gram $GRAMMAR)\n(define (f x)\n  (g x)",
        ],
    );
    insta::assert_snapshot!(said);
}

#[test]
fn data_that_are_not_there() {
    let said = messages(
        "#lang eopl\n",
        &[
            "(define (double n) (* 2 n))",
            "(define gram $GRAMMAR)",
            "(define lex $LEXICAL)\n(define grma $GRAMMAR)\n$CALL",
            "(define lex (make-tokens))\n(define gram `((a (word) one) ,@more))\n$CALL",
            "(define lex $LEXICAL)\n(define gram ((a (word \"!\") one)))",
            "(define lex 'tokens)\n(define gram $GRAMMAR)\n$CALL",
        ],
    );
    insta::assert_snapshot!(said);
}

#[test]
fn several_grammars() {
    let text = filled("$DATA\n(define other $OTHER)\n$CALL\n(sllgen:make-string-parser lex other)");
    let said = |pick| read_files(&[("lang.rkt", &text)], pick).messages;
    insta::assert_snapshot!(format!("{}\n{}", said(None), said(Some("ohter"))));
}

#[test]
fn ron_in_a_file_of_another_name_is_recognised() {
    read_files(&[("lang.txt", "Language(grammar: [])")], None).assert_refused("ends in `.ron`");
}
