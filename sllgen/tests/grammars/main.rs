//! Tests of the generator, from grammar files to plans and Rust source.

mod cargo;
mod generated;
mod limits;
mod messages;
mod support;
mod variants;
