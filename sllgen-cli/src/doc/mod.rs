//! `sllgen doc`

mod changes;
mod diagram;
mod html;
mod page;
mod rules;
mod tokens;

use sllgen_kit::__private::{Failure, print};

use crate::grammar::GrammarArgs;

/// Print a language's reference as one HTML page
#[derive(clap::Args)]
#[command(after_help = "Example:\n  sllgen doc grammars/proc-lang.ron > proc-lang.html")]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let language = self.grammar.load()?;
        let stem = self.grammar.path.file_stem().unwrap_or_default().to_string_lossy();
        print(page::Page {
            language: &language,
            title: self.grammar.pick.as_deref().unwrap_or(&stem),
        })
    }
}
