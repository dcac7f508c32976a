//! Trees as text, each format written once over [`Walk`](crate::walk::Walk).

mod debug;
mod prolog;
mod sexp;

pub use debug::debug;
pub(crate) use prolog::Prolog;
pub(crate) use sexp::Sexp;
pub use sexp::symbol;
