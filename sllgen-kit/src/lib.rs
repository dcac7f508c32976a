//! Turns an interpreter over an sllgen tree into a program.

#[allow(missing_docs)]
mod console;

/// What only the `sllgen` command shares with the kit. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::console::*;
}
