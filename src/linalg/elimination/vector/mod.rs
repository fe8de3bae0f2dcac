//! The narrow kernel's inner loops in AVX2, chosen at run time. All the crate's unsafe code is in
//! this module; `narrow` has the portable twin that tests compare it with.

mod floats;
mod integers;

use super::kernel::{Combination, Lanes};
use super::narrow::{Narrow, Sums};

/// Proof that the processor has AVX2 and FMA, which is what makes each call below safe.
#[derive(Clone, Copy, Debug)]
pub(super) struct Vector {
    /// Present if sums are kept as floats: how many products they take between two folds.
    float_run: Option<usize>,
}

impl Combination<'_, i32> {
    /// The one bounds check that the unchecked reads of entries rest on.
    #[inline]
    fn assert_places(&self, places: usize) {
        let room = self.entries.len().checked_sub(places);
        assert!(self.offsets.iter().all(|&offset| Some(offset) <= room));
    }
}

impl Vector {
    /// For residues modulo `p` that are at most `largest` in size.
    pub(super) fn detect(p: i64, largest: i64) -> Option<Self> {
        let is_present = is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
        is_present.then_some(Self { float_run: floats::run(p, largest) })
    }

    #[inline]
    pub(super) fn accumulate(
        self,
        kernel: &Narrow,
        sums: &mut [Sums],
        columns: &[u32],
        combination: &Combination<i32>,
    ) {
        // SAFETY: see the type.
        unsafe {
            match self.float_run {
                Some(run) => floats::accumulate(kernel, run, sums, columns, combination),
                None => integers::accumulate(kernel, sums, columns, combination),
            }
        }
    }

    /// The sums for these lanes, unless they are laid out as the portable ones are.
    pub(super) fn sums(self, lanes: &Lanes<i32>) -> Option<Sums> {
        // SAFETY: see the type.
        self.float_run.map(|_| unsafe { floats::sums(lanes) })
    }

    #[inline]
    pub(super) fn reduce(self, kernel: &Narrow, sums: &Sums) -> Lanes<i32> {
        // SAFETY: see the type.
        unsafe {
            match self.float_run {
                Some(_) => floats::reduce(kernel, sums),
                None => integers::reduce(kernel, sums),
            }
        }
    }

    pub(super) fn add_multiple(
        self,
        kernel: &Narrow,
        target: &mut [i32],
        factor: i32,
        source: &[i32],
    ) {
        // SAFETY: see the type.
        unsafe { integers::add_multiple(kernel, target, factor, source) }
    }
}
