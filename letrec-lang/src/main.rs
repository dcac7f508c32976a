//! The `letrec-lang` command.

fn main() -> std::process::ExitCode {
    sllgen_kit::main(letrec_lang::LetrecLang)
}
