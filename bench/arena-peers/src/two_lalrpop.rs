//! TWO by lalrpop, with a logos lexer.

use logos::{FilterResult, Lexer, Logos};
use sllgen_grammars::two_lang::Expression;
use sllgen_runtime::Arena;

lalrpop_util::lalrpop_mod!(grammar, "/two.rs");

/// The tree of a valid program.
pub fn parse<'a>(arena: &'a Arena, text: &'a str) -> Option<&'a Expression<'a>> {
    let tokens = Token::lexer(text).spanned().map(|(token, at)| Ok((at.start, token?, at.end)));
    grammar::SumParser::new().parse(arena, tokens).ok()
}

/// A token of TWO. The generated parser's signature names it.
#[derive(Logos, Clone, Copy, Debug)]
#[logos(skip r"[ \t\r\n]+")]
#[allow(missing_docs)]
pub enum Token<'a> {
    #[regex("[a-zA-Z][a-zA-Z0-9_]*")]
    Identifier(&'a str),
    #[regex("[0-9]+")]
    Number(&'a str),
    #[token("+")]
    Plus,
    #[token("*")]
    Times,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("=")]
    Equals,
    #[token("let")]
    Let,
    #[token("val")]
    Val,
    #[token("in")]
    In,
    #[token("end")]
    End,
    #[token("(*", skip_comment)]
    Comment,
}

fn skip_comment<'a>(lexer: &mut Lexer<'a, Token<'a>>) -> FilterResult<(), ()> {
    let (rest, mut at, mut depth) = (lexer.remainder().as_bytes(), 0, 1);
    while depth > 0 {
        (at, depth) = match rest[at..] {
            [b'(', b'*', ..] => (at + 2, depth + 1),
            [b'*', b')', ..] => (at + 2, depth - 1),
            [_, ..] => (at + 1, depth),
            [] => return FilterResult::Error(()),
        };
    }
    lexer.bump(at);
    FilterResult::Skip
}
