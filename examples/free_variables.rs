//! Finds the free variables of a PROC program with the generated `Visit` trait.
//!
//! `cargo run --example free_variables -- 'proc (x) -(x, y)'`

use std::collections::BTreeSet;

use sllgen_grammars::proc_lang::{self, Expression, Visit, support};
use sllgen_runtime::{Arena, ParseError, with_stack};

const PROGRAM: &str = "let f = proc (x) -(x, y) in (f (g x))";

fn main() -> Result<(), ParseError> {
    println!("{}", free_variables(&std::env::args().nth(1).unwrap_or(PROGRAM.to_owned()))?);
    Ok(())
}

fn free_variables(text: &str) -> Result<String, ParseError> {
    let arena = Arena::new();
    let mut finder = Finder::default();
    finder.visit_program(proc_lang::parse(&arena, text)?);
    Ok(Vec::from_iter(finder.free).join(" "))
}

#[derive(Default)]
struct Finder<'a> {
    bound: BTreeSet<&'a str>,
    free: BTreeSet<&'a str>,
}

impl<'a> Visit<'a> for Finder<'a> {
    fn visit_expression(&mut self, exp: &'a Expression<'a>) {
        with_stack(|| match *exp {
            Expression::VarExp { var, .. } if !self.bound.contains(var) => {
                self.free.insert(var);
            }
            Expression::LetExp { var, exp1, body, .. } => {
                self.visit_expression(exp1);
                self.visit_scope(var, body);
            }
            Expression::ProcExp { var, body, .. } => self.visit_scope(var, body),
            _ => support::walk_expression(self, exp),
        });
    }
}

impl<'a> Finder<'a> {
    fn visit_scope(&mut self, var: &'a str, body: &'a Expression<'a>) {
        let is_new = self.bound.insert(var);
        self.visit_expression(body);
        if is_new {
            self.bound.remove(var);
        }
    }
}

#[test]
fn a_variable_is_free_outside_the_scope_of_its_binding() {
    assert_eq!(free_variables(PROGRAM).unwrap(), "g x y");
    assert_eq!(free_variables("proc (x) (proc (x) x x)").unwrap(), "");
}

#[test]
fn the_finder_works_at_any_depth() {
    let (arena, mut finder) = (Arena::new(), Finder::default());
    let y = Expression::var_exp(&arena, "y");
    let nest = |body, _| Expression::proc_exp(&arena, "x", Expression::call_exp(&arena, y, body));
    finder.visit_expression((0..100_000).fold(Expression::var_exp(&arena, "x"), nest));
    assert_eq!(finder.free, BTreeSet::from(["y"]));
}
