//! The command that the kit gives every language, tried on the one that has the most constructs.

mod errors;
mod files;
mod flags;
mod large;
#[cfg(unix)]
mod manual;
#[cfg(unix)]
mod repl;
mod test_runner;
mod trace;

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use tempfile::TempDir;

const COMMAND: &str = env!("CARGO_BIN_EXE_letrec-lang");
const ENDLESS_LOOP: &str = "letrec f(n) = (f n) in (f 0)";

#[derive(Debug, PartialEq)]
struct Outcome {
    status: i32,
    out: String,
    err: String,
}

fn run(args: &[&str]) -> Outcome {
    run_in(Path::new("."), args)
}

fn run_in(dir: &Path, args: &[&str]) -> Outcome {
    outcome(Command::new(COMMAND).args(args).current_dir(dir).stdin(Stdio::null()))
}

fn outcome(command: &mut Command) -> Outcome {
    let output = command.output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Outcome { status: output.status.code().unwrap(), out, err }
}

/// Each run as a terminal would show it, with its exit status.
fn transcript(dir: &Path, runs: &[&[&str]]) -> String {
    let shown = |args: &&[&str]| {
        let Outcome { status, out, err } = run_in(dir, args);
        format!("$ {}\n{out}{err}[exit {status}]\n\n", args.join(" "))
    };
    runs.iter().map(shown).collect()
}

fn folder_with<T: AsRef<[u8]>>(files: &[(&str, T)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    folder
}
