//! The `two-lang` command.

fn main() -> std::process::ExitCode {
    sllgen_kit::main(two_lang::TwoLang)
}
