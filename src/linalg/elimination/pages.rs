//! Large scratch tables, in huge pages where the system gives them on request.

/// A table that is about to be used all over. Its small pages would cost a fault each, for every
/// matrix anew, and scattered reads would miss the cache of addresses.
pub(super) fn table<T: Clone>(zero: T, length: usize) -> Vec<T> {
    let table = vec![zero; length];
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
