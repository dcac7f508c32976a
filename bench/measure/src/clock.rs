//! CPU clocks, which stand still while other programs have the core.

use std::time::Duration;

use anyhow::Result;
use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;
use nix::time::ClockId;

/// What a piece of work took.
#[derive(Clone, Copy)]
pub struct Cost {
    /// CPU time, in the program and in the kernel.
    pub seconds: f64,
    /// How many pages were touched for the first time.
    pub faults: f64,
}

/// What `work` costs this thread.
pub fn on_this_thread(work: impl FnOnce()) -> Result<Cost> {
    let faults = || getrusage(UsageWho::RUSAGE_THREAD).map(|usage| usage.minor_page_faults());
    let now = || ClockId::CLOCK_THREAD_CPUTIME_ID.now().map(Duration::from);
    let (faults_before, start) = (faults()?, now()?);
    work();
    let seconds = (now()? - start).as_secs_f64();
    Ok(Cost { seconds, faults: (faults()? - faults_before) as f64 })
}

/// The result of `work`, and the CPU seconds of all the processes that it waits for.
pub fn in_children<T>(work: impl FnOnce() -> Result<T>) -> Result<(T, f64)> {
    let now = || getrusage(UsageWho::RUSAGE_CHILDREN).map(|it| it.user_time() + it.system_time());
    let start = now()?;
    let result = work()?;
    Ok((result, (now()? - start).num_microseconds() as f64 / 1e6))
}
