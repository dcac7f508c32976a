//! A handle on a grammar, for the tools that need no tree.

use std::fmt;

use crate::layout::{self, DEFAULT_WIDTH};
use crate::tables::Tables;
use crate::{ParseError, SampleError};

/// A grammar and one of its nonterminals as the start. [`Parse::syntax`](crate::Parse::syntax)
/// gives one.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Syntax<'t> {
    #[doc(hidden)]
    pub tables: &'t Tables<'t>,
    #[doc(hidden)]
    pub start: u16,
}

impl Syntax<'_> {
    /// A random program of about `size` tokens, which always parses.
    ///
    /// The same grammar, seed and size give the same text on every platform. Each seed steers
    /// towards one production, so as many seeds in a row as there are productions use them all.
    ///
    /// # Errors
    ///
    /// Where no text is found that the grammar accepts, or `size` is over 10,000,000.
    pub fn sample(self, seed: u64, size: usize) -> Result<String, SampleError> {
        let text = crate::sample::sample(self, seed, size)?;
        Ok(self.format(&text, DEFAULT_WIDTH).unwrap_or(text))
    }

    /// A program laid out to `width` columns, as `sllgen fmt` prints it.
    ///
    /// Only blanks change: every token and comment stays. Laying the result out changes nothing.
    ///
    /// # Errors
    ///
    /// Where `text` does not parse.
    pub fn format(self, text: &str, width: usize) -> Result<String, ParseError> {
        layout::format(self, text, width)
    }
}

/// The grammar in `tables`, from the nonterminal with the index `start`.
pub const fn syntax<'t>(tables: &'t Tables<'t>, start: u16) -> Syntax<'t> {
    Syntax { tables, start }
}

impl fmt::Debug for Syntax<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let start = self.tables.nonterminals[usize::from(self.start)].name;
        f.debug_struct("Syntax").field("start", &start).finish_non_exhaustive()
    }
}
