//! A parser generator in the manner of SLLGEN.

#[allow(missing_docs)]
mod read;
#[allow(missing_docs)]
mod report;
#[allow(missing_docs)]
mod spec;

/// What only the `sllgen` command and the project's tests use. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::report::Report;

    pub mod read {
        pub use crate::read::*;
    }

    pub mod spec {
        pub use crate::spec::*;
    }
}
