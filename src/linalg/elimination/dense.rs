//! A dense echelon form modulo a prime, grown one batch of rows at a time.

use std::sync::Arc;

use rayon::prelude::*;

use super::EchelonRow;
use super::kernel::{Combination, Kernel, LANES, Lanes};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::field::prime;

/// At most [`LANES`] monic rows, reduced against each other and against all earlier strips. Their
/// leads are left out.
struct Strip<E> {
    entries: Vec<E>,
    pivots: Vec<usize>,
    stage: usize,
}

/// Batches are sums with one row in each lane. A clone is cheap, and can reduce one batch while
/// the original takes in another.
#[derive(Clone)]
pub(super) struct Basis<'a, K: Kernel> {
    kernel: &'a K,
    /// The column of the sums for each place of a row.
    columns: &'a [u32],
    strips: Vec<Arc<Strip<K::Element>>>,
    rank: usize,
}

/// Takes the rows in the first lanes out of some columns of the sums.
pub(super) fn take_rows<K: Kernel>(
    kernel: &K,
    sums: &mut K::Sums,
    columns: &[u32],
    count: usize,
) -> Vec<Vec<K::Element>> {
    let mut rows = vec![vec![K::Element::default(); columns.len()]; count];
    for (place, &column) in columns.iter().enumerate() {
        if let Some(lanes) = kernel.take(sums, column) {
            rows.iter_mut().zip(lanes).for_each(|(row, entry)| row[place] = entry);
        }
    }
    rows
}

impl<'a, K: Kernel> Basis<'a, K> {
    pub(super) fn new(kernel: &'a K, columns: &'a [u32]) -> Self {
        Self { kernel, columns, strips: Vec::new(), rank: 0 }
    }

    pub(super) fn rank(&self) -> usize {
        self.rank
    }

    /// Clears a batch's entries in the pivot columns of all strips but the first `met`, and says
    /// how many it has then met. Each sum gets at most one product for each row of the basis.
    pub(super) fn reduce(&self, sums: &mut K::Sums, met: usize) -> usize {
        let (kernel, width) = (self.kernel, self.columns.len());
        for strip in &self.strips[met..] {
            let first = strip.pivots.iter().copied().min().unwrap_or(0);
            let (mut offsets, mut multipliers) = ([0; LANES], [Lanes::default(); LANES]);
            let mut used = 0;
            for (row, &pivot) in strip.pivots.iter().enumerate() {
                if let Some(lanes) = kernel.take(sums, self.columns[pivot]) {
                    (offsets[used], multipliers[used]) =
                        (row * width + first, kernel.negate(lanes));
                    used += 1;
                }
            }
            let (offsets, multipliers) = (&offsets[..used], &multipliers[..used]);
            let combination = Combination { entries: &strip.entries, offsets, multipliers };
            kernel.accumulate(sums, &self.columns[first..], &combination);
        }
        self.strips.len()
    }

    /// Takes in a batch of so many rows that has met `met` strips, and returns how many were
    /// independent.
    pub(super) fn insert(
        &mut self,
        sums: &mut K::Sums,
        count: usize,
        met: usize,
        stage: usize,
    ) -> usize {
        self.reduce(sums, met);
        let (kernel, p, width) = (self.kernel, self.kernel.prime(), self.columns.len());
        let zero = K::Element::default();
        // Only the columns that hold something take part: often a small share.
        let take = |(place, &column)| Some((place, kernel.take(sums, column)?));
        let (live, lanes): (Vec<_>, Vec<_>) =
            self.columns.iter().enumerate().filter_map(take).unzip();
        let mut found: Vec<(usize, Vec<K::Element>)> = Vec::new();
        let clear = |row: &mut [K::Element], pivot: usize, by: &[K::Element]| {
            if row[pivot] != zero {
                let factor = kernel.element(p - kernel.residue(row[pivot]));
                kernel.add_multiple(&mut row[pivot..], factor, &by[pivot..]);
            }
        };
        for lane in 0..count {
            let mut row: Vec<_> = lanes.iter().map(|lanes| lanes[lane]).collect();
            found.iter().for_each(|(pivot, by)| clear(&mut row, *pivot, by));
            let Some(pivot) = row.iter().position(|&entry| entry != zero) else { continue };
            let mut monic = vec![zero; row.len()];
            let inverse = kernel.element(prime::inverse(kernel.residue(row[pivot]), p));
            kernel.add_multiple(&mut monic[pivot..], inverse, &row[pivot..]);
            found.iter_mut().for_each(|(_, row)| clear(row, pivot, &monic));
            found.push((pivot, monic));
        }
        if !found.is_empty() {
            let mut entries = vec![zero; found.len() * width];
            for (full, (pivot, row)) in entries.chunks_exact_mut(width).zip(&found) {
                let tail = live.iter().zip(row).skip(pivot + 1);
                tail.for_each(|(&place, &entry)| full[place] = entry);
            }
            let pivots = found.iter().map(|&(pivot, _)| live[pivot]).collect();
            self.strips.push(Arc::new(Strip { entries, pivots, stage }));
        }
        self.rank += found.len();
        found.len()
    }

    /// The reduced echelon form: each strip, as a batch, meets the later ones.
    pub(super) fn finish(self, control: &Control) -> Result<Vec<EchelonRow<K::Element>>> {
        let (kernel, width) = (self.kernel, self.columns.len());
        let places: Vec<_> = (0..width as u32).collect();
        let basis = Basis { columns: &places, ..self };
        let finish = |(index, strip): (usize, &Arc<Strip<K::Element>>)| {
            control.check()?;
            let count = strip.pivots.len();
            let rows = if basis.rank == width {
                // With a pivot in every column, nothing else is left.
                vec![vec![K::Element::default(); width]; count]
            } else if index + 1 == basis.strips.len() {
                strip.entries.chunks_exact(width).map(<[_]>::to_vec).collect()
            } else {
                let mut sums = kernel.sums(width, count, basis.rank);
                let offsets: Vec<_> = (0..count).map(|row| row * width).collect();
                let units: Vec<_> = (0..count).map(|lane| kernel.unit(lane)).collect();
                let own =
                    Combination { entries: &strip.entries, offsets: &offsets, multipliers: &units };
                kernel.accumulate(&mut sums, &places, &own);
                basis.reduce(&mut sums, index + 1);
                take_rows(kernel, &mut sums, &places, count)
            };
            let row = |(mut entries, &pivot): (Vec<_>, &usize)| {
                entries[pivot] = kernel.element(1);
                EchelonRow { pivot, entries, stage: strip.stage }
            };
            Ok(rows.into_iter().zip(&strip.pivots).map(row).collect::<Vec<_>>())
        };
        let strips: Vec<_> =
            basis.strips.par_iter().enumerate().map(finish).collect::<Result<_>>()?;
        let mut rows: Vec<_> = strips.into_iter().flatten().collect();
        rows.sort_by_key(|row| row.pivot);
        Ok(rows)
    }
}
