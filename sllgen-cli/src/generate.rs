//! `sllgen generate`

use sllgen_kit::__private::{Failure, print};

use crate::grammar::GrammarArgs;

/// Print the Rust module that a build script would generate
#[derive(clap::Args)]
#[command(after_help = "Example:\n  sllgen generate grammars/json.ron > json.rs")]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        print(self.grammar.load()?.generate())
    }
}
