//! The `let-lang` command.

fn main() -> std::process::ExitCode {
    sllgen_kit::main(let_lang::LetLang)
}
