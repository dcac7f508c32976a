//! Reading source files and showing diagnostics in them, for the generator and the kit alike.

mod encoding;
mod excerpt;
mod render;
mod source;

pub use render::{Style, render};
pub use source::Source;
