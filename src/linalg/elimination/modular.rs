//! Elimination modulo a prime: batches of rows, or of random combinations, through the pivots.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::dense::{Basis, take_rows};
use super::kernel::{Kernel, LANES, Lanes};
use super::plan::{Load, Mixing, Plan};
use super::solver::{Solver, slots};
use super::{Domain, Echelon, Matrix, Remainder, Row, Search, short_rows};
use crate::base::control::{Control, lock};
use crate::base::error::Result;
use crate::base::random::{Random, mix};
use crate::field::{Arithmetic, Residues, Scalar, prime};

/// ZZ/p, on a kernel that suits the size of p.
#[derive(Clone, Debug)]
pub(crate) struct Modular<K>(pub(crate) K);

/// Below this many multiply-adds a lane, a batch is not worth handing to another thread.
const PARALLEL_WORK: u64 = 30_000;

/// A sample takes neighbouring rows this many at a time, as they mostly share a panel.
const RUN: usize = 4;

impl<K: Kernel> Modular<K> {
    /// As many solvers as it pays to have for so many rows.
    fn solvers<'a>(
        &'a self,
        matrix: &'a Matrix<K::Element>,
        slots: &'a [u32],
        rows: usize,
        control: &Control,
    ) -> Result<Vec<Solver<'a, K>>> {
        let threads = if matrix.work() < PARALLEL_WORK { 1 } else { control.threads() };
        let count = threads.min(rows.div_ceil(self.0.grain())).max(1);
        let lanes = rows.next_multiple_of(self.0.grain()).min(LANES);
        control.reserve(3 * count * lanes * matrix.column_count * size_of::<K::Element>())?;
        Ok((0..count).map(|_| Solver::new(&self.0, matrix, slots, lanes, rows)).collect())
    }

    /// For at most [`LANES`] rows, the multiples of the pivots that they are sums of; `None` if one
    /// is no such sum.
    pub(super) fn quotients(
        &self,
        matrix: &Matrix<K::Element>,
        rows: &[Row],
        control: &Control,
    ) -> Result<Option<Vec<Lanes<K::Element>>>> {
        let (slots, mut quotients) = (slots(matrix), Vec::with_capacity(matrix.pivots.len()));
        let mut solver = Solver::new(&self.0, matrix, &slots, rows.len(), rows.len());
        solver.load_each(rows);
        solver.solve(control, |lanes| quotients.push(lanes.unwrap_or_default()))?;
        let is_zero = |&column: &u32| self.0.take(&mut solver.sums, column).is_none();
        Ok(matrix.free.iter().all(is_zero).then_some(quotients))
    }

    /// The echelon form, from batches of rows or of their random combinations.
    pub(super) fn by_batches(
        &self,
        matrix: &Matrix<K::Element>,
        stages: &[&[Row]],
        search: Search,
        control: &Control,
    ) -> Result<Echelon<K::Element>> {
        let (mut basis, slots) = (Basis::new(&self.0, &matrix.free), slots(matrix));
        let max_rank = search.max_rank.min(matrix.free.len());
        let most = stages.iter().map(|rows| rows.len()).max().unwrap_or(0);
        let mut solvers = self.solvers(matrix, &slots, most, control)?;
        let (work, doubt) = (matrix.work(), self.dependent_needed());
        let mut sampled = false;
        for (stage, &rows) in stages.iter().enumerate() {
            let is_mixed = rows.len() > LANES + doubt
                && work.saturating_mul(rows.len() as u64) > search.exhaustive_work;
            let mixing = is_mixed.then(|| {
                let end = |&tier: &u32| rows.partition_point(|row| row.panel < tier);
                let ends = matrix.tiers.iter().map(end).filter(|&end| end < rows.len()).collect();
                let sample = (3 * LANES).max(matrix.pivots.len() / 24);
                Mixing::new(ends, sample, doubt, search.max_rank < rows.len())
            });
            let room = max_rank.saturating_sub(basis.rank());
            let plan = Plan::new(rows.len(), room, mixing, solvers.len(), self.0.grain());
            let (shared, seed) = (Mutex::new((basis, plan)), mix(search.seed, stage as u64));
            control.spend(work)?;
            let run_batch = |solver: &mut Solver<K>| {
                let Some(load) = lock(&shared).1.next() else { return Ok(false) };
                self.load(solver, rows, &load, seed);
                solver.solve(control, |_| ())?;
                let known = lock(&shared).0.clone();
                let met = known.reduce(&mut solver.sums, 0);
                let (basis, plan) = &mut *lock(&shared);
                let gained = basis.insert(&mut solver.sums, load.lanes(), met, stage);
                plan.record(&load, gained);
                // Charged by the rows gained, which unlike the batches do not depend on the threads.
                control.spend(work / LANES as u64 * gained as u64).map(|()| true)
            };
            while !lock(&shared).1.is_done() {
                // Once a thread has found nothing to do, all start afresh.
                let has_idle = AtomicBool::new(false);
                solvers.par_iter_mut().try_for_each(|solver| {
                    while run_batch(solver)? {
                        if has_idle.load(Relaxed) {
                            break;
                        }
                    }
                    has_idle.store(true, Relaxed);
                    Ok(())
                })?;
            }
            let (found, plan) = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
            (basis, sampled) = (found, sampled || plan.is_sampled());
        }
        drop(solvers);
        control.spend((basis.rank().pow(2) * matrix.free.len() / LANES) as u64)?;
        Ok(Echelon { rows: basis.finish(control)?, sampled })
    }

    fn load(&self, solver: &mut Solver<K>, rows: &[Row], load: &Load, seed: u64) {
        match *load {
            Load::Each(ref range) => solver.load_each(&rows[range.clone()]),
            Load::Mixed { lanes, rows: ref some, stride, turn } => {
                let mut random = Random::new(mix(seed, turn as u64));
                let sample = rows[some.clone()].chunks(RUN).skip(turn % stride).step_by(stride);
                let multiplier = || {
                    let mut own = Lanes::default();
                    own[..lanes].fill_with(|| self.0.random(&mut random));
                    own
                };
                solver.load(&sample.flatten().copied().collect::<Vec<_>>(), lanes, multiplier);
            }
        }
    }

    /// How many random combinations must turn out dependent before the span is believed. While it
    /// is too small, each does so with a chance of at most 1/p; 2^-80 leaves room for many matrices.
    fn dependent_needed(&self) -> usize {
        80usize.div_ceil(self.0.prime().ilog2() as usize)
    }
}

impl<K: Kernel> Arithmetic for Modular<K> {
    type Element = K::Element;
    type Sum = u128;

    /// The scalar may also be an integer, which is reduced.
    fn element(&self, integer: &Scalar) -> K::Element {
        self.0.element(match integer {
            Scalar::Rational(n) => prime::residue(n.numer(), self.0.prime()),
            Scalar::Residue(residue) => *residue,
            _ => unreachable!("an integer or a residue"),
        })
    }

    fn scalar(&self, element: K::Element) -> Scalar {
        Scalar::Residue(self.0.residue(element))
    }

    fn one(&self) -> K::Element {
        self.0.element(1)
    }

    fn negative(&self, element: &K::Element) -> K::Element {
        self.0.element(prime::neg(self.0.residue(*element), self.0.prime()))
    }

    #[inline]
    fn add_product(&self, sum: &mut u128, a: &K::Element, b: &K::Element) {
        Residues(self.0.prime()).add_product(sum, &self.0.residue(*a), &self.0.residue(*b));
    }

    #[inline]
    fn total(&self, sum: u128) -> Option<K::Element> {
        Residues(self.0.prime()).total(sum).map(|residue| self.0.element(residue))
    }
}

impl<K: Kernel> Domain for Modular<K> {
    fn ratio(&self, numerator: &K::Element, denominator: &K::Element) -> Scalar {
        let (kernel, p) = (&self.0, self.0.prime());
        Scalar::Residue(prime::mul(
            kernel.residue(*numerator),
            prime::inverse(kernel.residue(*denominator), p),
            p,
        ))
    }

    fn echelon(
        &self,
        matrix: &Matrix<K::Element>,
        stages: &[&[Row]],
        search: Search,
        control: &Control,
    ) -> Result<Echelon<K::Element>> {
        match stages.iter().position(|rows| !rows.is_empty()) {
            Some(first)
                if short_rows::suits(
                    matrix,
                    search.max_rank.min(stages[first].len()),
                    self.0.prime(),
                ) =>
            {
                self.by_short_rows(matrix, (stages, first), search, control)
            }
            _ => self.by_batches(matrix, stages, search, control),
        }
    }

    fn remainders(
        &self,
        matrix: &Matrix<K::Element>,
        rows: &[Row],
        control: &Control,
    ) -> Result<Vec<Remainder<K::Element>>> {
        control.reserve(rows.len() * matrix.free.len() * size_of::<K::Element>())?;
        let slots = slots(matrix);
        let mut solvers = self.solvers(matrix, &slots, rows.len(), control)?;
        let share = rows.len().div_ceil(solvers.len()).max(1).next_multiple_of(self.0.grain());
        let reduce = |(solver, rows): (&mut Solver<K>, &[Row])| {
            let batch = |rows: &[Row]| {
                solver.load_each(rows);
                solver.solve(control, |_| ())?;
                Ok(take_rows(&self.0, &mut solver.sums, &matrix.free, rows.len()))
            };
            rows.chunks(LANES).map(batch).collect::<Result<Vec<_>>>()
        };
        let shares: Vec<_> = solvers
            .par_iter_mut()
            .zip(rows.par_chunks(share))
            .map(reduce)
            .collect::<Result<_>>()?;
        Ok(shares
            .into_iter()
            .flatten()
            .flatten()
            .map(|entries| Remainder { entries, scale: self.one() })
            .collect())
    }
}
