//! Parsers that build the types that sllgen generates, in its arena.
//!
//! They have the easier job: letters and blanks are ASCII only, a failure has no message, and
//! nothing guards the stack.

mod bytes;
pub mod json_winnow;
pub mod proc_logos;
pub mod proc_winnow;
pub mod two_lalrpop;
