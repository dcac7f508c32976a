//! Stopping an evaluation from outside: by Ctrl-C in the REPL, or when a test's time is up.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::{Error, Result};

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Fails once the user has pressed Ctrl-C in the REPL, or a test has run out of time.
///
/// [`Eval::by_rules`](crate::Eval::by_rules) calls it at each step. Call it in any loop of your
/// own that can go round without one.
///
/// ```
/// for _ in 0..1000 {
///     sllgen_kit::check_interrupt()?;
/// }
/// # Ok::<(), sllgen_kit::Error>(())
/// ```
#[inline]
pub fn check_interrupt() -> Result<()> {
    if INTERRUPTED.load(Ordering::Relaxed) { Err(Error::interrupted()) } else { Ok(()) }
}

pub(crate) fn interrupt() {
    INTERRUPTED.store(true, Ordering::Relaxed);
}

/// Lets evaluations run again, and tells whether they had been interrupted.
pub(crate) fn resume() -> bool {
    INTERRUPTED.swap(false, Ordering::Relaxed)
}
