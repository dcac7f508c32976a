//! The `mylet-lang` command.

fn main() -> std::process::ExitCode {
    sllgen_kit::main(mylet_lang::MyLetLang)
}
