//! The `proc-lang` command.

fn main() -> std::process::ExitCode {
    sllgen_kit::main(proc_lang::ProcLang::default())
}
