//! A module for each `.ron` file in this folder: its tokens, its parser and its tree.
//!
//! ```
//! use sllgen_grammars::let_lang;
//! use sllgen_runtime::{Arena, Node};
//!
//! let arena = Arena::new();
//! let program = let_lang::parse(&arena, "-(x, 1)")?;
//! assert_eq!(program.sexp().to_string(), "(a-program (diff-exp (var-exp x) (const-exp 1)))");
//! # Ok::<(), sllgen_runtime::ParseError>(())
//! ```
#![forbid(unsafe_code)]

sllgen_runtime::include_grammars!();
