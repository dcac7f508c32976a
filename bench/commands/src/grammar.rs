//! Large grammars, in the shape of a textbook language with many statements and expressions.

const LEXICAL_SPEC: &str = r#"
        (whitespace, [Whitespace], Skip),
        (comment, ["%", Arbno(Not('\n'))], Skip),
        (identifier, [Letter, Arbno(Or(Letter, Digit, "_", "?"))], Symbol),
        (number, [OneOrMore(Digit)], Number),
        (text, ['"', Arbno(Not('"')), '"'], String),"#;

const CORE: [&str; 6] = [
    r#"(program, [Arbno(statement)], "a-program")"#,
    r#"(expression, [number], "const-exp")"#,
    r#"(expression, [identifier], "var-exp")"#,
    r#"(expression, [text], "text-exp")"#,
    r#"(expression, [expression, "+", expression], "sum-exp")"#,
    r#"(expression, [expression, "*", expression], "product-exp")"#,
];

/// These repeat, with a new number for `#` each time. Any first part of them is a whole grammar.
const FAMILY: [&str; 8] = [
    r#"(statement, ["set#", identifier, "=", expression, ";"], "set#")"#,
    r#"(expression, ["call#", "(", SeparatedList(expression, ","), ")"], "call#")"#,
    r#"(expression, ["let#", Arbno(identifier, "=", expression, ";"), "in", expression, "end"], "let#")"#,
    r#"(statement, ["if#", expression, "then", statement, Optional("else", statement), "end"], "if#")"#,
    r#"(member#, ["field#", identifier, ";"], "field#")"#,
    r#"(member#, ["method#", identifier, "(", SeparatedList(identifier, ","), ")", statement], "method#")"#,
    r#"(statement, ["class#", identifier, "{", Arbno(member#), "}"], "class#")"#,
    r#"(expression, ["test#?", "(", expression, ")"], "test#")"#,
];

/// A grammar in RON. Nearly each of its productions has a keyword of its own.
pub fn with_productions(count: usize) -> String {
    let families = (0..).flat_map(|n| FAMILY.map(|it| it.replace('#', &n.to_string())));
    let productions = CORE.map(str::to_owned).into_iter().chain(families).take(count);
    let productions: String = productions.map(|it| format!("\n        {it},")).collect();
    format!(
        "Language(\n    lexical_spec: [{LEXICAL_SPEC}\n    ],\n    grammar: [{productions}\n    ],\n    \
         precedence: [Left(\"sum-exp\"), Left(\"product-exp\")],\n)\n"
    )
}
