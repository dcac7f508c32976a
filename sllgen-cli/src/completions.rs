//! `sllgen completions`

use clap::CommandFactory;
use clap_complete::Shell;
use sllgen_kit::__private::{Failure, print};

use crate::Command;

/// Print the script that completes `sllgen` in a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  sllgen completions bash >> ~/.bash_completion")]
pub struct Args {
    /// Which shell
    shell: Shell,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Command::command(), "sllgen", &mut script);
        print(String::from_utf8_lossy(&script))
    }
}
