//! The command line: `[TABLE]… [--only WORD,…] [--rounds N]`.

use std::num::NonZeroUsize;
use std::process;

use anyhow::{Result, ensure};

/// Which tables and rows to measure, and how often.
pub struct Options {
    tables: Vec<String>,
    only: Option<String>,
    rounds: Option<NonZeroUsize>,
}

impl Options {
    /// Reads the command line. `tables` are the names that it may give.
    pub fn from_command_line(tables: &[&str]) -> Result<Self> {
        let usage = format!(
            "usage: [TABLE]... [--only WORD,...] [--rounds N]\n\n  \
             TABLE     {}; all by default\n  \
             --only    keeps the rows whose contender has one of these words in its name\n  \
             --rounds  how many samples each median is taken from",
            tables.join(", ")
        );
        let mut arguments = pico_args::Arguments::from_env();
        if arguments.contains(["-h", "--help"]) {
            println!("{usage}");
            process::exit(0);
        }
        let only = arguments.opt_value_from_str("--only")?;
        let rounds = arguments.opt_value_from_str("--rounds")?;
        let chosen: Vec<String> =
            arguments.finish().iter().map(|word| word.to_string_lossy().into_owned()).collect();
        for word in &chosen {
            ensure!(tables.contains(&word.as_str()), "there is no table `{word}`\n\n{usage}");
        }
        Ok(Self { tables: chosen, only, rounds })
    }

    /// Whether this table was asked for.
    pub fn wants_table(&self, name: &str) -> bool {
        self.tables.is_empty() || self.tables.iter().any(|table| table == name)
    }

    /// Whether the row of this contender was asked for.
    pub fn wants_row(&self, name: &str) -> bool {
        let name = name.to_lowercase();
        let named = |words: &String| words.to_lowercase().split(',').any(|it| name.contains(it));
        self.only.as_ref().is_none_or(named)
    }

    /// The number of rounds that was asked for, or else `default`.
    pub fn rounds(&self, default: usize) -> usize {
        self.rounds.map_or(default, NonZeroUsize::get)
    }
}
