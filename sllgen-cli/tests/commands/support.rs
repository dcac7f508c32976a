//! Runs the command.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

pub const SLLGEN: &str = env!("CARGO_BIN_EXE_sllgen");

#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

pub fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// Runs `sllgen` in the workspace's root.
pub fn sllgen(args: &[&str]) -> Outcome {
    run_in(workspace(), args, b"")
}

pub fn run_in(folder: &Path, args: &[&str], stdin: &[u8]) -> Outcome {
    let mut command = Command::new(SLLGEN);
    command
        .args(args)
        .current_dir(folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(stdin).unwrap();
    let output = child.wait_with_output().unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Outcome { status: output.status.code(), stdout, stderr }
}
