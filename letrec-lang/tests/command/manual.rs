//! The examples of docs/languages.md.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use pretty_assertions::assert_eq;

use crate::{COMMAND, outcome};

#[test]
fn each_command_prints_what_the_manual_shows() {
    let page = fs::read_to_string("../docs/languages.md").unwrap();
    let tools = Path::new(COMMAND).with_file_name("");
    let path = format!("{}:{}", tools.display(), env::var("PATH").unwrap());
    let blocks = page.split("```").filter_map(|block| block.strip_prefix("console"));
    let steps: Vec<&str> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
    assert!(steps.len() > 3);
    for (line, expected) in steps.iter().map(|step| step.split_once('\n').unwrap()) {
        let ran =
            outcome(Command::new("sh").args(["-c", line]).env("PATH", &path).current_dir(".."));
        assert_eq!((ran.out + &ran.err).trim_end(), expected.trim_end(), "{line}");
    }
}
