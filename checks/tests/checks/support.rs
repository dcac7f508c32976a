//! What several tests need.

use sllgen_checks::{Parser, syntax_of};
use sllgen_grammars::{json, let_lang, letrec_lang, mylet_lang, proc_lang, two_lang};
use sllgen_runtime::__private::scan;
use sllgen_runtime::{Span, Syntax};

/// The parsers of the bundled grammars.
pub fn bundled() -> Vec<Parser> {
    macro_rules! parsers {
        ($($name:ident)*) => {
            vec![$(Parser::of(
                stringify!($name),
                |arena, text| Ok($name::parse(arena, text)?),
                syntax_of($name::parse),
            )),*]
        };
    }
    parsers!(let_lang proc_lang letrec_lang two_lang mylet_lang json)
}

/// The spans of the tokens of a valid text.
pub fn token_spans(syntax: Syntax<'_>, text: &str) -> Vec<Span> {
    scan(syntax.tables, text, |_, _| Some(())).map(|token| token.unwrap().1).collect()
}

/// Runs `test` with the stack that a spawned thread has by default.
pub fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}
