//! Sparse matrices with known pivots: division by the pivots, and the rank of what they leave.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rayon::prelude::*;

use super::dense::Basis;
use super::kernel::{Combination, Kernel, LANES};
use super::{Narrow, Wide};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::random::Random;
use crate::field::{Division, Field, Residues};

/// Columns with their entries, in any order, each column at most once.
pub(crate) type SparseRow<E> = Vec<(u32, E)>;

/// Monic rows that each clear one column, in an order in which none brings back a cleared one.
pub(crate) struct Pivots<E> {
    /// For each column, its place in `rows`; `FREE` if nothing clears it.
    places: Vec<u32>,
    /// Each pivot's column, and its other entries.
    rows: Vec<(u32, SparseRow<E>)>,
}

const FREE: u32 = u32::MAX;

/// The column of one entry of a row, and the other entries divided by it.
fn monic<A: Division>(
    field: &A,
    mut row: SparseRow<A::Element>,
    place: usize,
) -> (u32, SparseRow<A::Element>) {
    let (column, lead) = row.swap_remove(place);
    let inverse = field.inverse(&lead);
    let divided = |(column, entry)| {
        let mut sum = A::Sum::default();
        field.add_product(&mut sum, &entry, &inverse);
        Some((column, field.total(sum)?))
    };
    (column, row.into_iter().filter_map(divided).collect())
}

/// The scratch space of one division after another.
struct Sums<A: Division> {
    by_column: Vec<Option<A::Sum>>,
    pending: BinaryHeap<Reverse<u32>>,
    free: Vec<u32>,
    work: u64,
}

impl<A: Division> Sums<A> {
    fn new(columns: usize) -> Self {
        Self {
            by_column: vec![None; columns],
            pending: BinaryHeap::new(),
            free: Vec::new(),
            work: 0,
        }
    }

    fn add(&mut self, field: &A, places: &[u32], factor: &A::Element, row: &[(u32, A::Element)]) {
        for (column, entry) in row {
            let sum = self.by_column[*column as usize].get_or_insert_with(|| {
                match places[*column as usize] {
                    FREE => self.free.push(*column),
                    place => self.pending.push(Reverse(place)),
                }
                A::Sum::default()
            });
            field.add_product(sum, factor, entry);
            self.work += A::cost(factor, entry);
        }
    }

    /// The remainder of a row. `took` is told each pivot's column and the multiple subtracted.
    fn divide(
        &mut self,
        field: &A,
        pivots: &Pivots<A::Element>,
        row: &[(u32, A::Element)],
        mut took: impl FnMut(u32, A::Element),
        control: &Control,
    ) -> Result<SparseRow<A::Element>> {
        let mut charged = self.work;
        self.add(field, &pivots.places, &field.one(), row);
        while let Some(Reverse(place)) = self.pending.pop() {
            let (column, tail) = &pivots.rows[place as usize];
            self.work += 20;
            if let Some(entry) =
                self.by_column[*column as usize].take().and_then(|s| field.total(s))
            {
                self.add(field, &pivots.places, &field.negative(&entry), tail);
                took(*column, entry);
            }
            if self.work - charged > 1 << 16 {
                control.spend(self.work - std::mem::replace(&mut charged, self.work))?;
            }
        }
        control.spend(self.work - charged)?;
        let total =
            |column: u32| Some((column, field.total(self.by_column[column as usize].take()?)?));
        Ok(self.free.drain(..).filter_map(total).collect())
    }
}

impl<E: Clone + Send + Sync> Pivots<E> {
    /// From the other entries of the row that clears each column. No chain of rows may lead from a
    /// column back to itself.
    pub(crate) fn new(mut tails: Vec<Option<SparseRow<E>>>) -> Self {
        let mut waiting = vec![0u32; tails.len()];
        tails.iter().flatten().flatten().for_each(|(column, _)| waiting[*column as usize] += 1);
        let mut ready: Vec<_> =
            (0..tails.len() as u32).filter(|&c| waiting[c as usize] == 0).collect();
        let mut pivots = Self { places: vec![FREE; tails.len()], rows: Vec::new() };
        while let Some(column) = ready.pop() {
            let Some(tail) = tails[column as usize].take() else { continue };
            for &(later, _) in &tail {
                waiting[later as usize] -= 1;
                if waiting[later as usize] == 0 {
                    ready.push(later);
                }
            }
            pivots.push(column, tail);
        }
        debug_assert!(tails.iter().all(Option::is_none), "the pivots form a cycle");
        pivots
    }

    fn push(&mut self, column: u32, tail: SparseRow<E>) {
        self.places[column as usize] = self.rows.len() as u32;
        self.rows.push((column, tail));
    }

    /// For each row, the multiples of the pivots that it holds, by their columns, and what is left.
    pub(crate) fn divide<A: Division<Element = E> + Sync>(
        &self,
        field: &A,
        rows: &[SparseRow<E>],
        control: &Control,
    ) -> Result<Vec<(SparseRow<E>, SparseRow<E>)>> {
        let divide = |sums: &mut Sums<A>, row: &SparseRow<E>| {
            let mut quotient = Vec::new();
            let took = |column, entry| quotient.push((column, entry));
            let remainder = sums.divide(field, self, row, took, control)?;
            Ok((quotient, remainder))
        };
        let scratch = || Sums::new(self.places.len());
        rows.par_iter().with_min_len(32).map_init(scratch, divide).collect()
    }

    /// Makes pivots of rows, shortest first and each at its emptiest column,
    /// until `bound` are independent or `is_dense` says to stop. It is
    /// told the pivots, their entries and the work on the last row. Returns the rows not reached.
    fn eliminate<A: Division<Element = E>>(
        &mut self,
        field: &A,
        mut rows: Vec<SparseRow<E>>,
        bound: usize,
        mut is_dense: impl FnMut(&Self, usize, u64) -> bool,
        control: &Control,
    ) -> Result<Vec<SparseRow<E>>> {
        let mut crowding = vec![0; self.places.len()];
        let all = rows.iter().chain(self.rows.iter().map(|(_, tail)| tail));
        all.flatten().for_each(|(column, _)| crowding[*column as usize] += 1);
        let mut entries = self.rows.iter().map(|(_, tail)| tail.len()).sum();
        rows.sort_by_key(|row| Reverse(row.len()));
        let (mut sums, enough) =
            (Sums::new(self.places.len()), self.rows.len().saturating_add(bound));
        while self.rows.len() < enough.min(self.places.len()) {
            let Some(row) = rows.pop() else { break };
            let before = sums.work;
            let remainder = sums.divide(field, self, &row, |_, _| (), control)?;
            entries += remainder.len();
            if let Some(place) =
                (0..remainder.len()).min_by_key(|&k| crowding[remainder[k].0 as usize])
            {
                let (column, tail) = monic(field, remainder, place);
                self.push(column, tail);
            }
            if is_dense(self, entries, sums.work - before) {
                return Ok(rows);
            }
        }
        Ok(Vec::new())
    }

    /// Reduces each row in turn. If an eligible column is left, the row becomes its pivot, and the
    /// result is that column with the pivot's other entries; otherwise it is what is left.
    pub(crate) fn absorb<A: Division<Element = E>>(
        mut self,
        field: &A,
        rows: &[SparseRow<E>],
        is_eligible: &[bool],
        control: &Control,
    ) -> Result<Vec<(Option<u32>, SparseRow<E>)>> {
        let (mut sums, mut results) = (Sums::new(self.places.len()), Vec::new());
        for row in rows {
            let row = sums.divide(field, &self, row, |_, _| (), control)?;
            let eligible = (0..row.len()).filter(|&k| is_eligible[row[k].0 as usize]);
            results.push(match eligible.min_by_key(|&k| row[k].0) {
                None => (None, row),
                Some(place) => {
                    let (column, tail) = monic(field, row, place);
                    self.push(column, tail.clone());
                    (Some(column), tail)
                }
            });
        }
        Ok(results)
    }
}

/// A field in which ranks of sparse matrices can be found.
pub(crate) trait Ranks: Division<Element: Sync> + Sync {
    /// The rank of what the pivots leave of the rows, which is known to be at most `bound`.
    fn rank(
        &self,
        mut pivots: Pivots<Self::Element>,
        rows: Vec<SparseRow<Self::Element>>,
        bound: usize,
        control: &Control,
    ) -> Result<usize> {
        let given = pivots.rows.len();
        pivots.eliminate(self, rows, bound, |_, _, _| false, control)?;
        Ok(pivots.rows.len() - given)
    }
}

impl Ranks for Field {}

impl Ranks for Residues {
    fn rank(
        &self,
        pivots: Pivots<u64>,
        rows: Vec<SparseRow<u64>>,
        bound: usize,
        control: &Control,
    ) -> Result<usize> {
        pivots.rank_modulo(self.0, rows, bound, control)
    }
}

impl Pivots<u64> {
    /// Sparse for as long as that is cheaper, then on the dense kernels.
    fn rank_modulo(
        mut self,
        p: u64,
        rows: Vec<SparseRow<u64>>,
        bound: usize,
        control: &Control,
    ) -> Result<usize> {
        let given = self.rows.len();
        // What the sparse rows have cost beyond dense ones, of late. The weights are measured.
        let mut excess = 0u64;
        let is_dense = |pivots: &Self, entries: usize, work: u64| {
            let free = (pivots.places.len() - pivots.rows.len()) as u64;
            let dense = 500 + entries as u64 / 4 + 4 * pivots.rows.len() as u64 + free * free / 24;
            excess = (excess + work).saturating_sub(dense);
            let is_long = |(_, tail): &(u32, SparseRow<u64>)| 4 * tail.len() as u64 > 200 + free;
            excess > 8 * dense
                || pivots.rows[given..].iter().rev().take_while(|row| is_long(row)).count() > 3
        };
        let rest = self.eliminate(&Residues(p), rows, bound, is_dense, control)?;
        let found = self.rows.len() - given;
        let more = match Narrow::new(p) {
            _ if rest.is_empty() => 0,
            Some(kernel) => self.dense_rank(&kernel, rest, bound - found, control)?,
            None => self.dense_rank(&Wide::new(p), rest, bound - found, control)?,
        };
        Ok(found + more)
    }

    fn dense_rank<K: Kernel>(
        self,
        kernel: &K,
        mut rows: Vec<SparseRow<u64>>,
        bound: usize,
        control: &Control,
    ) -> Result<usize> {
        let width = self.places.len();
        let free: Vec<_> = (0..width as u32).filter(|&c| self.places[c as usize] == FREE).collect();
        let bound = bound.min(free.len()).min(rows.len());
        control.reserve(bound * free.len() * size_of::<K::Element>())?;
        let split = |row: &SparseRow<u64>| -> (Vec<_>, Vec<_>) {
            row.iter().map(|&(column, entry)| (column, kernel.element(entry))).unzip()
        };
        let pivots: Vec<_> =
            self.rows.into_iter().map(|(column, tail)| (column, split(&tail))).collect();
        let work = pivots.iter().map(|(_, (columns, _))| 8 + columns.len()).sum::<usize>();
        // Neighbouring rows tend to be dependent; in a random order the bound is met early.
        let mut random = Random::new(0);
        (1..rows.len()).for_each(|k| rows.swap(k, random.below(k as u64 + 1) as usize));
        let add = |sums: &mut K::Sums, lanes, (columns, entries): &(Vec<u32>, Vec<K::Element>)| {
            let combination = Combination { entries, offsets: &[0], multipliers: &[lanes] };
            kernel.accumulate(sums, columns, &combination);
        };
        let mut basis = Basis::new(kernel, &free);
        let mut scratch: Vec<_> =
            (0..control.threads()).map(|_| kernel.sums(width, LANES, width + LANES)).collect();
        let mut batches = rows.chunks(LANES);
        while basis.rank() < bound && batches.len() > 0 {
            let count = scratch.len().min((bound - basis.rank()).div_ceil(LANES));
            let round: Vec<_> = batches.by_ref().take(count).collect();
            let reduce = |(sums, rows): (&mut K::Sums, &[SparseRow<u64>])| {
                for (lane, row) in rows.iter().enumerate() {
                    add(sums, kernel.unit(lane), &split(row));
                }
                for (column, tail) in &pivots {
                    if let Some(lanes) = kernel.take(sums, *column) {
                        add(sums, kernel.negate(lanes), tail);
                    }
                }
                (rows.len(), basis.reduce(sums, 0))
            };
            let reduced: Vec<_> = scratch.par_iter_mut().zip(round).map(reduce).collect();
            let insert = |(sums, (count, met))| basis.insert(sums, count, met, 0);
            let gained: usize = scratch.iter_mut().zip(reduced).map(insert).sum();
            // Charged by the rows gained, which unlike the batches do not depend on the threads.
            control.spend((gained * (work + free.len() * free.len() / 2) / LANES) as u64)?;
        }
        Ok(basis.rank())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::{Scalar, prime};

    /// Combinations of `rank` rows in echelon form, the first `rank` of them triangular.
    fn rows_of_rank(
        p: u64,
        rank: usize,
        height: usize,
        width: usize,
        share: u64,
    ) -> Vec<SparseRow<u64>> {
        let mut random = Random::new(p ^ share);
        let mut draw = |row: usize, column: usize| match column.cmp(&row) {
            std::cmp::Ordering::Equal => 1,
            std::cmp::Ordering::Greater if random.below(share) == 0 => random.below(p),
            _ => 0,
        };
        let basis: Vec<Vec<_>> =
            (0..rank).map(|i| (0..width).map(|j| draw(i, j)).collect()).collect();
        let row = |i: usize| {
            let factors: Vec<_> =
                (0..rank).map(|k| draw(if i < rank { i } else { 0 }, k)).collect();
            let entry = |j: usize| {
                (0..rank)
                    .fold(0, |sum, k| prime::add(sum, prime::mul(factors[k], basis[k][j], p), p))
            };
            (0..width).map(|j| (j as u32, entry(j))).filter(|&(_, entry)| entry != 0).collect()
        };
        (0..height).map(row).collect()
    }

    #[test]
    fn sparse_and_dense_elimination_find_a_planted_rank() {
        let control = Control::default();
        for p in [2, 32003, (1 << 31) - 1, (1 << 61) - 1] {
            for (rank, height, width, share) in [(0, 3, 4, 1), (30, 50, 40, 20), (50, 70, 150, 1)] {
                let rows = rows_of_rank(p, rank, height, width, share);
                let tagged = |row: &SparseRow<u64>| {
                    row.iter().map(|&(k, a)| (k, Scalar::Residue(a))).collect()
                };
                let plain = Field::Prime(p).rank(
                    Pivots::new(vec![None; width]),
                    rows.iter().map(tagged).collect(),
                    height,
                    &control,
                );
                assert_eq!(plain, Ok(rank));
                let none = || Pivots::new(vec![None; width]);
                assert_eq!(none().rank_modulo(p, rows.clone(), height, &control), Ok(rank));
                assert_eq!(none().rank_modulo(p, rows, rank, &control), Ok(rank));
            }
        }
    }
}
