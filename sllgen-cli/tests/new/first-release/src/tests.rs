//! The generated names, the runtime's interface and the formats of results.

use sllgen_kit::Language;
use sllgen_runtime::{Arena, Expected, Limits, Node, Number, Parse, Span};

use crate::every_form::{self, Exp, KeyPart, Statement, Token, Unit, Visit, support};
use crate::{Calculator, base};

const PROGRAM: &str = r#"VAR mut a, b = -1.5; (* (* nested *) *)
    if a < 2 then begin print [a{b}!]; end else table ["k": 1, *: 2] []; @tag"#;

#[test]
fn the_tree_has_these_types() {
    let arena = Arena::new();
    let &Unit::AUnit { statements, tag, span } = every_form::parse(&arena, PROGRAM).unwrap();
    assert_eq!((tag, span), (Some("@tag"), Span::new(0, PROGRAM.len())));
    let &[
        Statement::VarStatement { mutable: true, names: ["a", "b"], value: Some(value), .. },
        Statement::IfStatement { yes: Statement::Block { statement: [_], .. }, no: Some(no), .. },
    ] = statements
    else {
        panic!("{statements:?}");
    };
    assert_eq!(*value, Exp::negate(&arena, Exp::const_exp(&arena, Number::new("1.5"))));
    let &&Statement::Table { key_part, exp, .. } = no else { panic!("{no:?}") };
    assert!(matches!(key_part, [[KeyPart::TextKey { text: "\"k\"", .. }, KeyPart::AnyKey { .. }], []]));
    assert_eq!(exp[0][1].production(), "const-exp");
    assert!(matches!(base::parse(&arena, "old"), Ok(base::Statement::OldStatement { .. })));
}

#[test]
fn trees_print_in_these_formats() {
    let arena = Arena::new();
    let tree = Statement::parse(&arena, "var a=(1+b)^2").unwrap();
    let power = "(power (plus (const-exp 1) (var-exp b)) (const-exp 2))";
    assert_eq!(tree.sexp().to_string(), format!("(var-statement #f (a) {power})"));
    assert_eq!(tree.to_source().unwrap(), "var a = (1 + b) ^ 2");
    let leaf = Exp::parse(&arena, "y").unwrap();
    assert_eq!(leaf.prolog().to_string(), "'var-exp'(y)");
    let json = r#"{"production":"var-exp","nonterminal":"exp","span":[0,1],"fields":{"var":"y"}}"#;
    assert_eq!(leaf.json().to_string(), json);
    assert_eq!(leaf.drawing().to_string().trim_end(), "var-exp\n└─ var: y");
    assert!(leaf.svg().unwrap().contains("<svg"));
    assert_eq!(Exp::syntax().format("1+2", 80).unwrap(), "1 + 2\n");
    assert!(every_form::parse(&arena, &Unit::syntax().sample(1, 30).unwrap()).is_ok());
}

#[test]
fn tokens_and_errors_have_these_shapes() {
    let tokens: Vec<Token> = every_form::scan("Zero? x #x10 @t").map(|token| token.unwrap().0).collect();
    let number = Number::new("#x10");
    assert_eq!(tokens, [Token::IsZero, Token::Name("x"), Token::Number(number), Token::TagBang("@t")]);
    assert_eq!((number.to_i64(), number.to_f64()), (Ok(16), Ok(16.0)));

    let arena = Arena::new();
    let error = KeyPart::parse(&arena, "* *").unwrap_err();
    assert_eq!((error.faults()[0].span().range(), error.faults()[0].expected()), (2..3, &[Expected::End][..]));
    let _: Box<dyn std::error::Error + Send + Sync> = error.into();
    assert!(Exp::parse_with(&arena, "((1))", Limits::new().with_max_nesting(2)).is_err());
}

#[test]
fn a_visitor_resumes_the_walk() {
    struct Names<'a>(Vec<&'a str>);
    impl<'a> Visit<'a> for Names<'a> {
        fn visit_exp(&mut self, exp: &'a Exp<'a>) {
            if let Exp::VarExp { var, .. } = exp {
                self.0.push(var);
            }
            support::walk_exp(self, exp);
        }
    }
    let (arena, mut names) = (Arena::new(), Names(Vec::new()));
    names.visit_unit(every_form::parse(&arena, PROGRAM).unwrap());
    assert_eq!(names.0, ["a", "b"]);
}

#[test]
fn programs_and_their_test_files_run() {
    assert!(Calculator.run(&Arena::new(), "yes{it}").unwrap().into_bool().unwrap());
    sllgen_kit::assert_programs_pass(Calculator, "programs");
}
