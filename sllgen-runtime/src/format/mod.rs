//! Trees as text, each format written once over [`Walk`](crate::walk::Walk).

mod debug;
mod sexp;

pub use debug::debug;
pub(crate) use sexp::Sexp;
