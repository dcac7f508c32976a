//! The generated source.

use sllgen::Config;

/// The snapshot doubles as a reference to what a module holds. Its tables are left out.
#[test]
fn the_module_of_let() {
    let source = Config::new().generate("../grammars/let-lang.ron").unwrap();
    let (code, _tables) = source.split_once("    pub(super) static TABLES").unwrap();
    insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!(code);
    });
}

#[test]
fn warnings_can_be_denied() {
    let path = "tests/grammars/warned/same-in-rust.ron";
    assert!(Config::new().generate(path).is_ok());
    let error = Config::new().deny_warnings(true).generate(path).unwrap_err();
    assert!(error.to_string().starts_with("error: `menor-que` and `menorQue`"), "{error}");
}
