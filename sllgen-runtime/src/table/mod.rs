//! The table-driven parser. It runs a grammar without compiling it, and explains failed parses.

mod expected;
mod explain;
mod machine;
mod no_token;
mod opener;
mod recover;
mod repair;
mod tree;

pub(crate) use explain::check_length;
pub(crate) use no_token::bad_token;
pub(crate) use recover::diagnose;
pub use tree::{Tree, parse_tree};
