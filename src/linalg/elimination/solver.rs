//! The triangular solve: a batch of rows, one in each lane, through the pivots of a matrix.

use super::kernel::{Combination, Kernel, Lanes};
use super::{Matrix, Pivot, Row};
use crate::base::control::Control;
use crate::base::error::Result;

/// One thread's scratch space.
pub(super) struct Solver<'a, K: Kernel> {
    kernel: &'a K,
    matrix: &'a Matrix<'a, K::Element>,
    /// All zero between batches.
    pub(super) sums: K::Sums,
    /// A panel's pivots have adjacent slots in `offsets` and `multipliers`, from here on.
    first_slots: &'a [u32],
    /// How many of its slots each panel has filled.
    filled: Vec<u32>,
    offsets: Vec<usize>,
    multipliers: Vec<Lanes<K::Element>>,
}

/// The first slot of each panel, and then their number. A panel with one pivot needs none, and most
/// in a sparse matrix are such.
pub(super) fn slots<E>(matrix: &Matrix<E>) -> Vec<u32> {
    let mut slots = vec![0; matrix.panels.len() + 1];
    matrix.pivots.iter().for_each(|pivot| slots[pivot.row.panel as usize] += 1);
    let mut total = 0;
    for slot in &mut slots {
        let own = std::mem::replace(slot, total);
        total += if own == 1 { 0 } else { own };
    }
    slots
}

impl<'a, K: Kernel> Solver<'a, K> {
    /// For batches of at most so many lanes, each a combination of at most so many rows.
    pub(super) fn new(
        kernel: &'a K,
        matrix: &'a Matrix<'a, K::Element>,
        first_slots: &'a [u32],
        lanes: usize,
        rows: usize,
    ) -> Self {
        let slots = first_slots[matrix.panels.len()] as usize;
        Self {
            kernel,
            matrix,
            sums: kernel.sums(matrix.column_count, lanes, matrix.column_count + rows),
            first_slots,
            filled: vec![0; matrix.panels.len()],
            offsets: vec![0; slots],
            multipliers: vec![Lanes::default(); slots],
        }
    }

    /// Starts a batch with one of these rows in each lane.
    pub(super) fn load_each(&mut self, rows: &[Row]) {
        let (kernel, mut lanes) = (self.kernel, 0..);
        self.load(rows, rows.len(), || kernel.unit(lanes.next().unwrap_or(0)));
    }

    /// Starts a batch of so many lanes with the sum of these rows, each times the next multiplier.
    pub(super) fn load(
        &mut self,
        rows: &[Row],
        lanes: usize,
        mut multiplier: impl FnMut() -> Lanes<K::Element>,
    ) {
        self.kernel.set_lanes(&mut self.sums, lanes);
        let (mut offsets, mut multipliers) = (Vec::new(), Vec::new());
        for run in rows.chunk_by(|a, b| a.panel == b.panel) {
            let panel = &self.matrix.panels[run[0].panel as usize];
            let starts = run.iter().map(|row| panel.rows.starts[row.index as usize]);
            let start = starts.min().unwrap_or(0) as usize;
            offsets.clear();
            multipliers.clear();
            for row in run {
                let lanes = multiplier();
                if !panel.rows.leads.is_empty() {
                    let lead = Combination {
                        entries: &panel.rows.leads,
                        offsets: &[row.index as usize],
                        multipliers: &[lanes],
                    };
                    self.kernel.accumulate(&mut self.sums, &[row.lead], &lead);
                }
                offsets.push(row.index as usize * panel.rows.width + start);
                multipliers.push(lanes);
            }
            let tails = Combination {
                entries: &panel.rows.entries,
                offsets: &offsets,
                multipliers: &multipliers,
            };
            self.kernel.accumulate(&mut self.sums, &panel.columns[start..], &tails);
        }
    }

    /// Clears every pivot column; pivot rows are monic. `watch` is shown what each is taken away
    /// times. After an error the solver is of no further use.
    #[inline]
    pub(super) fn solve(
        &mut self,
        control: &Control,
        mut watch: impl FnMut(Option<Lanes<K::Element>>),
    ) -> Result<()> {
        let (kernel, matrix) = (self.kernel, self.matrix);
        self.filled.fill(0);
        for Pivot { row, settled } in matrix.pivots.iter() {
            control.check()?;
            let (number, lanes) = (row.panel as usize, kernel.take(&mut self.sums, row.lead));
            watch(lanes);
            let panel = &matrix.panels[number];
            let places = settled.start as usize..settled.end as usize;
            let (entries, columns) = (&panel.rows.entries[places.start..], &panel.columns[places]);
            let (first, offset) = (self.first_slots[number], row.index as usize * panel.rows.width);
            if first == self.first_slots[number + 1] {
                if let Some(lanes) = lanes {
                    let (offsets, multipliers) = (&[offset], &[kernel.negate(lanes)]);
                    let tail = Combination { entries, offsets, multipliers };
                    kernel.accumulate(&mut self.sums, columns, &tail);
                }
                continue;
            }
            if let Some(lanes) = lanes {
                let slot = (first + self.filled[number]) as usize;
                (self.offsets[slot], self.multipliers[slot]) = (offset, kernel.negate(lanes));
                self.filled[number] += 1;
            }
            let slots = first as usize..(first + self.filled[number]) as usize;
            if !slots.is_empty() && !columns.is_empty() {
                let (offsets, multipliers) =
                    (&self.offsets[slots.clone()], &self.multipliers[slots]);
                let tails = Combination { entries, offsets, multipliers };
                kernel.accumulate(&mut self.sums, columns, &tails);
            }
        }
        Ok(())
    }
}
