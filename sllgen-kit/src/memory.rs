//! A tally of the bytes that this thread's environments and integers hold.
//!
//! A failed allocation aborts the process, so an evaluation has to stop before it comes to one.

use std::cell::Cell;

thread_local! {
    // Signed, since an integer may be freed by another thread than the one that made it.
    static HELD: Cell<isize> = const { Cell::new(0) };
}

#[inline]
pub(crate) fn held() -> isize {
    HELD.get()
}

#[inline]
pub(crate) fn hold(bytes: usize) {
    HELD.set(HELD.get().wrapping_add_unsigned(bytes));
}

#[inline]
pub(crate) fn release(bytes: usize) {
    HELD.set(HELD.get().wrapping_sub_unsigned(bytes));
}
