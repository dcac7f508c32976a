//! Times the generated parsers beside their peers, and prints Markdown tables.

mod compare;
mod contenders;
mod depth;
mod inputs;
mod json_values;
mod same;
mod scale;
mod worker;

use std::env;

use anyhow::Result;
use measure::Options;

const TABLES: [&str; 6] = ["proc", "racket", "json", "two", "scale", "depth"];

fn main() -> Result<()> {
    if let [_, role, contender, file] = &env::args().collect::<Vec<_>>()[..]
        && role == worker::ROLE
    {
        return worker::serve(contender, file);
    }
    let options = Options::from_command_line(&TABLES)?;
    compare::print(&options)?;
    if options.wants_table("scale") {
        println!("{}", scale::table(&options)?);
    }
    if options.wants_table("depth") {
        println!("{}", depth::table()?);
    }
    Ok(())
}
