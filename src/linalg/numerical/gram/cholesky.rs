//! Blocked, parallel steps on dense matrices of doubles. The blocks do not depend on the threads,
//! so neither do the rounding errors.

use faer::linalg::matmul::matmul;
use faer::linalg::triangular_solve::{
    solve_lower_triangular_in_place, solve_upper_triangular_in_place,
};
use faer::traits::{ComplexField, Conjugate};
use faer::{Accum, Mat, MatMut, MatRef, Par};
use num_complex::Complex64;
use rayon::prelude::*;

use crate::base::control::Control;
use crate::base::error::Result;

/// The columns that one thread takes at a time, and the candidates for one block of pivots.
const BLOCK: usize = 64;
/// A pivot is taken from the block if it has this share of the largest anywhere.
const FAIR_SHARE: f64 = 0.05;

/// A real or complex double. Real matrices take a quarter of the work.
pub(super) trait Entry:
    ComplexField<Real = f64>
    + Copy
    + std::ops::Neg<Output = Self>
    + std::ops::Mul<f64, Output = Self>
    + std::ops::AddAssign
    + Into<Complex64>
    + From<f64>
{
    fn narrow(z: Complex64) -> Self;

    fn square(self) -> f64 {
        self.into().norm_sqr()
    }

    fn mirrored(self) -> Self {
        Self::narrow(self.into().conj())
    }
}

impl Entry for f64 {
    fn narrow(z: Complex64) -> Self {
        z.re
    }
}

impl Entry for Complex64 {
    fn narrow(z: Complex64) -> Self {
        z
    }
}

fn by_blocks<T: Entry>(
    matrix: MatMut<T>,
    control: &Control,
    job: impl Fn(usize, MatMut<T>) + Sync,
) -> Result<()> {
    let (mut blocks, mut rest) = (Vec::new(), matrix);
    while rest.ncols() > 0 {
        let count = rest.ncols().min(2 * BLOCK);
        let (block, later) = rest.split_at_col_mut(count);
        blocks.push(block);
        rest = later;
    }
    let run = |(index, block)| control.check().map(|()| job(2 * BLOCK * index, block));
    blocks.into_par_iter().enumerate().try_for_each(run)
}

/// `target += sign * a * b`.
pub(super) fn add_product<T: Entry>(
    target: MatMut<T>,
    sign: f64,
    a: MatRef<impl Conjugate<Canonical = T>>,
    b: MatRef<T>,
    control: &Control,
) -> Result<()> {
    control.spend((a.nrows() * a.ncols() * b.ncols() / 16) as u64)?;
    by_blocks(target, control, |first, block| {
        let b = b.subcols(first, block.ncols());
        matmul(block, Accum::Add, a, b, sign.into(), Par::Seq);
    })
}

pub(super) fn product<T: Entry>(
    a: MatRef<impl Conjugate<Canonical = T>>,
    b: MatRef<T>,
    control: &Control,
) -> Result<Mat<T>> {
    let mut product = Mat::zeros(a.nrows(), b.ncols());
    add_product(product.as_mut(), 1.0, a, b, control)?;
    Ok(product)
}

/// A Gram matrix as U* U, as far as its pivots exceed a floor. U is the factor R that QR with
/// pivoting would give for the vectors behind it.
pub(super) struct Cholesky<T> {
    upper: Mat<T>,
    /// The position as given of each column of `upper`.
    pub(super) order: Vec<usize>,
    pub(super) rank: usize,
}

impl<T: Entry> Cholesky<T> {
    pub(super) fn new(gram: MatRef<T>, floor: f64, control: &Control) -> Result<Self> {
        let size = gram.ncols();
        let mut own = Self { upper: Mat::zeros(size, size), order: (0..size).collect(), rank: 0 };
        let mut diagonal: Vec<f64> = (0..size).map(|k| gram[(k, k)].into().re).collect();
        loop {
            let (done, left) = (own.rank, size - own.rank);
            let mut candidates: Vec<_> =
                (0..left).filter(|&k| diagonal[done + k] > floor).collect();
            candidates.sort_by(|&a, &b| diagonal[done + b].total_cmp(&diagonal[done + a]));
            candidates.truncate(BLOCK);
            if candidates.is_empty() {
                return Ok(own);
            }
            // The candidates' rows of the Schur complement.
            let place = |k: usize| own.order[done + k];
            let entry = |i: usize, j| gram[(place(j), place(candidates[i]))].mirrored();
            let mut rows = Mat::from_fn(candidates.len(), left, entry);
            let chosen =
                Mat::from_fn(done, candidates.len(), |i, j| own.upper[(i, done + candidates[j])]);
            add_product(
                rows.as_mut(),
                -1.0,
                chosen.adjoint(),
                own.upper.get(..done, done..),
                control,
            )?;
            let (block, pivots) =
                eliminate(rows.as_ref(), &candidates, &mut diagonal[done..], floor);
            own.upper
                .get_mut(done..done + pivots.len(), done..)
                .copy_from(block.get(.., ..pivots.len()).transpose());
            for pivot in pivots.into_iter().map(|k| own.order[done + k]).collect::<Vec<_>>() {
                let found =
                    own.order.iter().position(|&column| column == pivot).unwrap_or(own.rank);
                faer::perm::swap_cols_idx(own.upper.as_mut(), own.rank, found);
                own.order.swap(own.rank, found);
                diagonal.swap(own.rank, found);
                own.rank += 1;
            }
        }
    }

    pub(super) fn empty() -> Self {
        Self { upper: Mat::new(), order: Vec::new(), rank: 0 }
    }

    /// Drops the columns without pivots, and goes on with more. `border` has those of the Gram
    /// matrix from `first` on, in all rows.
    pub(super) fn widen(
        &mut self,
        first: usize,
        border: MatRef<T>,
        floor: f64,
        control: &Control,
    ) -> Result<()> {
        let (done, count) = (self.rank, border.ncols());
        let mut above = Mat::from_fn(done, count, |i, j| border[(self.order[i], j)]);
        self.solve_adjoint(above.as_mut(), control)?;
        let mut rest = border.get(first.., ..).to_owned();
        add_product(rest.as_mut(), -1.0, above.adjoint(), above.as_ref(), control)?;
        let own = Self::new(rest.as_ref(), floor, control)?;
        self.upper.truncate(done, done);
        self.upper.resize_with(done + count, done + count, |_, _| T::from(0.0));
        self.upper.get_mut(done.., done..).copy_from(&own.upper);
        for (k, &column) in own.order.iter().enumerate() {
            self.upper.col_mut(done + k).subrows_mut(0, done).copy_from(above.col(column));
        }
        self.order.truncate(done);
        self.order.extend(own.order.iter().map(|column| first + column));
        self.rank += own.rank;
        Ok(())
    }

    /// The columns of U that have no pivot.
    pub(super) fn others(&self) -> Mat<T> {
        self.upper.get(..self.rank, self.rank..).to_owned()
    }

    /// Divides by the triangle of the pivots.
    pub(super) fn solve(&self, sides: MatMut<T>, control: &Control) -> Result<()> {
        let triangle = self.upper.get(..self.rank, ..self.rank);
        control.spend((self.rank * self.rank * sides.ncols() / 32) as u64)?;
        by_blocks(sides, control, |_, block| {
            solve_upper_triangular_in_place(triangle, block, Par::Seq)
        })
    }

    /// Divides by its adjoint.
    pub(super) fn solve_adjoint(&self, sides: MatMut<T>, control: &Control) -> Result<()> {
        let triangle = self.upper.get(..self.rank, ..self.rank).adjoint();
        control.spend((self.rank * self.rank * sides.ncols() / 32) as u64)?;
        by_blocks(sides, control, |_, block| {
            solve_lower_triangular_in_place(triangle, block, Par::Seq)
        })
    }
}

/// Takes pivots among the candidates. Gives the new rows of U as columns, and the pivots' places.
fn eliminate<T: Entry>(
    rows: MatRef<T>,
    candidates: &[usize],
    diagonal: &mut [f64],
    floor: f64,
) -> (Mat<T>, Vec<usize>) {
    let (mut block, mut pivots) = (Mat::<T>::zeros(rows.ncols(), candidates.len()), Vec::new());
    while let Some((row, &pivot)) =
        candidates.iter().enumerate().max_by(|a, b| diagonal[*a.1].total_cmp(&diagonal[*b.1]))
    {
        let largest = diagonal.iter().copied().fold(0.0, f64::max);
        if diagonal[pivot] <= floor.max(FAIR_SHARE * largest) {
            break;
        }
        let (earlier, later) = block.as_mut().split_at_col_mut(pivots.len());
        let (earlier, mut new) = (earlier.as_ref(), later.subcols_mut(0, 1));
        new.copy_from(rows.subrows(row, 1).transpose());
        let factors = Mat::from_fn(pivots.len(), 1, |k, _| earlier[(pivot, k)].mirrored());
        matmul(new.as_mut(), Accum::Add, earlier, factors.as_ref(), (-1.0).into(), Par::Seq);
        let scale = diagonal[pivot].sqrt().recip();
        for (entry, square) in new.col_mut(0).iter_mut().zip(diagonal.iter_mut()) {
            *entry = *entry * scale;
            *square -= entry.square();
        }
        diagonal[pivot] = 0.0;
        pivots.push(pivot);
    }
    (block, pivots)
}

/// An orthonormal basis of independent columns that are not too badly conditioned, once each has length 1.
pub(super) fn orthonormal<T: Entry>(
    mut columns: Mat<T>,
    control: &Control,
) -> Result<Option<Mat<T>>> {
    for column in columns.col_iter_mut() {
        let scale = column.as_ref().iter().map(|entry| entry.square()).sum::<f64>().sqrt().recip();
        column.iter_mut().for_each(|entry| *entry = *entry * scale);
    }
    // The second pass removes the error that squaring the condition number brings into the first.
    for _ in 0..2 {
        let gram = product(columns.adjoint(), columns.as_ref(), control)?;
        let factor = Cholesky::new(gram.as_ref(), 1e-13, control)?;
        if factor.rank < columns.ncols() {
            return Ok(None);
        }
        let entry = |k: usize, i: usize| columns[(i, factor.order[k])].mirrored();
        let mut rows = Mat::from_fn(factor.rank, columns.nrows(), entry);
        factor.solve_adjoint(rows.as_mut(), control)?;
        columns = rows.adjoint().to_owned();
    }
    Ok(Some(columns))
}
