//! Large scratch tables, in huge pages where the system gives them on request.

/// A table that is about to be used all over. Its small pages would cost a fault each, for every
/// matrix anew, and scattered reads would miss the cache of addresses.
pub(super) fn zeros(length: usize) -> Vec<i64> {
    // These tables set the peak of memory, so the holes in the heap are given back first.
    #[cfg(all(target_os = "linux", target_env = "gnu", not(miri)))]
    if length * size_of::<i64>() >= 16 << 20 {
        // SAFETY: it may be called at any time, and releases only what is free.
        unsafe { libc::malloc_trim(0) };
    }
    let table = vec![0; length];
    #[cfg(all(target_os = "linux", not(miri)))]
    {
        const HUGE: usize = 2 << 20;
        let start = table.as_ptr().cast::<u8>();
        let skipped = start.addr().wrapping_neg() % HUGE;
        let bytes = size_of_val(&table[..]).saturating_sub(skipped) / HUGE * HUGE;
        if bytes > 0 {
            let first = start.wrapping_add(skipped).cast_mut().cast();
            // SAFETY: the range lies in the table, and this advice changes no byte of it.
            unsafe { libc::madvise(first, bytes, libc::MADV_HUGEPAGE) };
        }
    }
    table
}
