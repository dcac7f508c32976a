//! PROC by a logos lexer and recursive descent. The first token settles each choice, so the parser
//! pulls tokens as it needs them and never peeks.

use logos::{Lexer, Logos};
use sllgen_grammars::proc_lang::{Expression, Program};
use sllgen_runtime::{Arena, Node, Number, Span};

/// The tree of a valid program.
pub fn parse<'a>(arena: &'a Arena, text: &'a str) -> Option<&'a Program<'a>> {
    let mut parser = Parser { arena, lexer: Token::lexer(text) };
    let exp1 = parser.expression()?;
    let program = Program::AProgram { exp1, span: exp1.span() };
    parser.lexer.next().is_none().then(|| arena.alloc(program))
}

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(skip r"[ \t\r\n]+")]
#[logos(skip(r"%[^\n]*", allow_greedy = true))]
enum Token {
    #[regex("[a-zA-Z][a-zA-Z0-9_?-]*")]
    Identifier,
    #[regex("-?[0-9]+")]
    Number,
    #[token("-")]
    Minus,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(",")]
    Comma,
    #[token("=")]
    Equals,
    #[token("zero?")]
    IsZero,
    #[token("if")]
    If,
    #[token("then")]
    Then,
    #[token("else")]
    Else,
    #[token("let")]
    Let,
    #[token("in")]
    In,
    #[token("proc")]
    Proc,
}

struct Parser<'a> {
    arena: &'a Arena,
    lexer: Lexer<'a, Token>,
}

impl<'a> Parser<'a> {
    fn expression(&mut self) -> Option<&'a Expression<'a>> {
        let token = self.lexer.next()?.ok()?;
        let start = self.lexer.span().start;
        let node = match token {
            Token::Number => {
                let num = Number::new(self.lexer.slice());
                Expression::ConstExp { num, span: self.span_from(start) }
            }
            Token::Identifier => {
                Expression::VarExp { var: self.lexer.slice(), span: self.span_from(start) }
            }
            Token::Minus => {
                let (exp1, exp2) = (self.after(Token::Open)?, self.after(Token::Comma)?);
                self.expect(Token::Close)?;
                Expression::DiffExp { exp1, exp2, span: self.span_from(start) }
            }
            Token::IsZero => {
                let exp1 = self.after(Token::Open)?;
                self.expect(Token::Close)?;
                Expression::IsZeroExp { exp1, span: self.span_from(start) }
            }
            Token::If => {
                let exp1 = self.expression()?;
                let (exp2, exp3) = (self.after(Token::Then)?, self.after(Token::Else)?);
                Expression::IfExp { exp1, exp2, exp3, span: self.span_from(start) }
            }
            Token::Let => {
                let var = self.identifier()?;
                let (exp1, body) = (self.after(Token::Equals)?, self.after(Token::In)?);
                Expression::LetExp { var, exp1, body, span: self.span_from(start) }
            }
            Token::Proc => {
                self.expect(Token::Open)?;
                let (var, body) = (self.identifier()?, self.after(Token::Close)?);
                Expression::ProcExp { var, body, span: self.span_from(start) }
            }
            Token::Open => {
                let (rator, rand) = (self.expression()?, self.expression()?);
                self.expect(Token::Close)?;
                Expression::CallExp { rator, rand, span: self.span_from(start) }
            }
            _ => return None,
        };
        Some(self.arena.alloc(node))
    }

    /// The expression after `token`.
    #[inline]
    fn after(&mut self, token: Token) -> Option<&'a Expression<'a>> {
        self.expect(token)?;
        self.expression()
    }

    fn identifier(&mut self) -> Option<&'a str> {
        self.expect(Token::Identifier).map(|()| self.lexer.slice())
    }

    fn expect(&mut self, token: Token) -> Option<()> {
        (self.lexer.next()? == Ok(token)).then_some(())
    }

    fn span_from(&self, start: usize) -> Span {
        Span::new(start, self.lexer.span().end)
    }
}
