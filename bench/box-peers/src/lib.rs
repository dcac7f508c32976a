//! Parsers of PROC that build boxed trees. They depend on no part of sllgen, so a change there does
//! not rebuild them.

pub mod proc_pest;

/// PROC by lalrpop, with its own lexer.
pub mod proc_lalrpop {
    use std::sync::LazyLock;

    lalrpop_util::lalrpop_mod!(grammar, "/proc_lalrpop.rs");

    /// Making the parser compiles its regular expressions, so it is made once.
    static PARSER: LazyLock<grammar::ExpressionParser> =
        LazyLock::new(grammar::ExpressionParser::new);

    /// The tree of a valid program.
    pub fn parse(text: &str) -> Option<Box<crate::Expression<'_>>> {
        PARSER.parse(text).ok()
    }
}

/// A PROC expression and its place.
pub struct Expression<'a> {
    /// What it is.
    pub kind: Kind<'a>,
    /// The offset of its first byte.
    pub start: u32,
    /// The offset just past its last byte.
    pub end: u32,
}

/// The productions of PROC, with their fields in the order of the source.
#[allow(missing_docs)]
pub enum Kind<'a> {
    Const(&'a str),
    Var(&'a str),
    Diff(Box<Expression<'a>>, Box<Expression<'a>>),
    IsZero(Box<Expression<'a>>),
    If(Box<Expression<'a>>, Box<Expression<'a>>, Box<Expression<'a>>),
    Let(&'a str, Box<Expression<'a>>, Box<Expression<'a>>),
    Proc(&'a str, Box<Expression<'a>>),
    Call(Box<Expression<'a>>, Box<Expression<'a>>),
}

impl<'a> Kind<'a> {
    fn at(self, start: usize, end: usize) -> Box<Expression<'a>> {
        Box::new(Expression { kind: self, start: start as u32, end: end as u32 })
    }
}
