//! The forms in which a command prints a tree.

use sllgen_runtime::Node;

use super::{Failure, print};

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
pub enum TreeFormat {
    /// An S-expression, as SLLGEN's trees print
    #[default]
    Sexp,
    /// A Prolog term
    Prolog,
}

impl TreeFormat {
    pub fn print(self, tree: &impl Node) -> Result<(), Failure> {
        match self {
            Self::Sexp => print(format_args!("{}\n", tree.sexp())),
            Self::Prolog => print(format_args!("{}\n", tree.prolog())),
        }
    }
}
