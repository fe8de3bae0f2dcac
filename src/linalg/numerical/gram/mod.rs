//! Ranks of large matrices of doubles, almost wholly by products of blocks.
//!
//! Cholesky's factorisation of A* A sets aside the columns that are independent by a wide margin,
//! where squaring the matrix costs nothing that a correction does not restore. The others, less
//! their nearest combinations of those, span a small space that holds every doubtful direction. The
//! singular values of A itself on that space decide the rank.

mod cholesky;
pub(crate) mod commuting;

use faer::{Mat, MatRef};
use num_complex::Complex64;

use super::{Basis, Side, singular};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::random::Random;
use cholesky::{Cholesky, Entry, add_product, orthonormal, product};

/// A column that is this far from the span of the earlier ones is set aside.
const WIDE_MARGIN: f64 = 1e-3;
/// Those columns together must have no singular value below this share of the margin.
const SLACK: f64 = 0.02;
/// If they have none below this, the normal equations need no correction.
const WELL_CONDITIONED: f64 = 0.05;

pub(crate) type SparseRow = Vec<(usize, Complex64)>;

/// The span or the kernel of some rows; `None` if the margin was not wide enough to tell.
pub(crate) fn basis(
    rows: &[SparseRow],
    width: usize,
    side: Side,
    tolerance: f64,
    control: &Control,
) -> Result<Option<Basis<Complex64>>> {
    let is_real = rows.iter().flatten().all(|(_, entry)| entry.im == 0.0);
    let decide = if is_real { decide::<f64> } else { decide::<Complex64> };
    match side {
        Side::Kernel => decide(rows, width, side, tolerance, control),
        Side::Span => {
            let mut columns = vec![Vec::new(); width];
            for (i, row) in rows.iter().enumerate() {
                row.iter().for_each(|&(j, entry)| columns[j].push((i, entry)));
            }
            decide(&columns, rows.len(), side, tolerance, control)
        }
    }
}

/// Consecutive rows, dense over the columns that they use.
struct Panel<T> {
    first: usize,
    columns: Vec<usize>,
    entries: Mat<T>,
}

struct Panels<T> {
    panels: Vec<Panel<T>>,
    height: usize,
    width: usize,
}

impl<T: Entry> Panels<T> {
    fn new(rows: &[SparseRow], width: usize, control: &Control) -> Result<Self> {
        let (mut panels, mut first, mut places) = (Vec::new(), 0, vec![usize::MAX; width]);
        while first < rows.len() {
            let (mut columns, mut end) = (Vec::new(), first);
            while end < rows.len().min(first + 512) {
                let new =
                    rows[end].iter().map(|entry| entry.0).filter(|&j| places[j] == usize::MAX);
                let new: Vec<_> = new.collect();
                if end >= first + 16 && 4 * new.len() > columns.len() {
                    break;
                }
                for j in new {
                    places[j] = columns.len();
                    columns.push(j);
                }
                end += 1;
            }
            control.reserve((end - first) * columns.len() * size_of::<T>())?;
            let mut entries = Mat::zeros(end - first, columns.len());
            for (i, row) in rows[first..end].iter().enumerate() {
                row.iter().for_each(|&(j, entry)| entries[(i, places[j])] = T::narrow(entry));
            }
            columns.iter().for_each(|&j| places[j] = usize::MAX);
            panels.push(Panel { first, columns, entries });
            first = end;
        }
        Ok(Self { panels, height: rows.len(), width })
    }

    fn gram(&self, control: &Control) -> Result<Mat<T>> {
        let mut gram = Mat::<T>::zeros(self.width, self.width);
        for Panel { columns, entries, .. } in &self.panels {
            let own = product(entries.adjoint(), entries.as_ref(), control)?;
            for (k, &j) in columns.iter().enumerate() {
                let target = gram.col_as_slice_mut(j);
                columns.iter().zip(own.col_as_slice(k)).for_each(|(&i, &entry)| target[i] += entry);
            }
        }
        Ok(gram)
    }

    fn times(&self, x: MatRef<T>, control: &Control) -> Result<Mat<T>> {
        let mut image = Mat::zeros(self.height, x.ncols());
        for Panel { first, columns, entries } in &self.panels {
            let used = Mat::from_fn(columns.len(), x.ncols(), |i, j| x[(columns[i], j)]);
            let target = image.as_mut().subrows_mut(*first, entries.nrows());
            add_product(target, 1.0, entries.as_ref(), used.as_ref(), control)?;
        }
        Ok(image)
    }

    fn adjoint_times(&self, y: MatRef<T>, control: &Control) -> Result<Mat<T>> {
        let mut image = Mat::<T>::zeros(self.width, y.ncols());
        for Panel { first, columns, entries } in &self.panels {
            let own = product(entries.adjoint(), y.subrows(*first, entries.nrows()), control)?;
            for k in 0..y.ncols() {
                let target = image.col_as_slice_mut(k);
                columns.iter().zip(own.col_as_slice(k)).for_each(|(&i, &entry)| target[i] += entry);
            }
        }
        Ok(image)
    }
}

/// The kernel of the rows, or for [`Side::Span`] the span of their columns.
fn decide<T: Entry>(
    rows: &[SparseRow],
    width: usize,
    side: Side,
    tolerance: f64,
    control: &Control,
) -> Result<Option<Basis<Complex64>>> {
    control.reserve(2 * width * width * size_of::<T>())?;
    let (matrix, margin) = (Panels::<T>::new(rows, width, control)?, margin(tolerance));
    let factor = Cholesky::new(matrix.gram(control)?.as_ref(), margin * margin, control)?;
    let least = least_singular_value(&factor, control)?;
    if least < SLACK * margin {
        return Ok(None);
    }
    let slope = |x: MatRef<T>| matrix.adjoint_times(matrix.times(x, control)?.as_ref(), control);
    let Some(doubtful) = orthonormal(complement(width, slope, &factor, least, control)?, control)?
    else {
        return Ok(None);
    };
    let image = matrix.times(doubtful.as_ref(), control)?;
    let size = length(image.as_ref());
    // Mostly no direction is in doubt, and the whole length bounds every singular value.
    let (mut values, turn) = if size <= tolerance / 1e3 {
        (vec![size], None)
    } else {
        let rows = image.row_iter().map(|row| row.iter().map(|&entry| entry.into()).collect());
        let Basis { vectors, values } =
            singular::basis(rows.collect(), image.ncols(), side, tolerance, control)?;
        let entry = |i: usize, j: usize| {
            if side == Side::Span { vectors[j][i].conj() } else { vectors[j][i] }
        };
        (values, Some(Mat::from_fn(image.ncols(), vectors.len(), |i, j| T::narrow(entry(i, j)))))
    };
    values.push(least);
    let vectors = match (side, turn) {
        (Side::Kernel, None) => Some(doubtful),
        (Side::Kernel, Some(turn)) => Some(product(doubtful.as_ref(), turn.as_ref(), control)?),
        (Side::Span, turn) => {
            let picked =
                Mat::from_fn(width, factor.rank, |i, j| f64::from(i == factor.order[j]).into());
            let mut columns = matrix.times(picked.as_ref(), control)?;
            if let Some(turn) = turn {
                let more = product(image.as_ref(), turn.as_ref(), control)?;
                columns.resize_with(matrix.height, factor.rank + more.ncols(), |i, j| {
                    more[(i, j - factor.rank)]
                });
            }
            orthonormal(columns, control)?
        }
    };
    Ok(vectors.map(|vectors| Basis { vectors: columns_of(&vectors), values }))
}

fn margin(tolerance: f64) -> f64 {
    WIDE_MARGIN.max(100.0 * tolerance)
}

/// That of all the entries as one vector.
fn length<T: Entry>(matrix: MatRef<T>) -> f64 {
    matrix
        .col_iter()
        .flat_map(|column| column.iter())
        .map(|entry| entry.square())
        .sum::<f64>()
        .sqrt()
}

fn columns_of<T: Entry>(matrix: &Mat<T>) -> Vec<Vec<Complex64>> {
    matrix.col_iter().map(|column| column.iter().map(|&entry| entry.into()).collect()).collect()
}

/// That of the columns with pivots, by inverse iteration; infinite if there are none.
fn least_singular_value<T: Entry>(factor: &Cholesky<T>, control: &Control) -> Result<f64> {
    let mut random = Random::new(0);
    let mut x =
        Mat::<T>::from_fn(factor.rank, 1, |_, _| (random.below(2001) as f64 - 1000.5).into());
    let mut growth = 0.0;
    for _ in 0..6 {
        factor.solve_adjoint(x.as_mut(), control)?;
        factor.solve(x.as_mut(), control)?;
        growth = x.col_as_slice(0).iter().map(|entry| entry.square()).sum::<f64>().sqrt();
        x.col_as_slice_mut(0).iter_mut().for_each(|entry| *entry = *entry * growth.recip());
    }
    Ok(if growth.is_finite() { growth.abs().sqrt().recip() } else { 0.0 })
}

/// For each column without a pivot, the combination that is it less its nearest in the span of the
/// others. `slope` multiplies by the Gram matrix, without forming it.
fn complement<T: Entry>(
    width: usize,
    slope: impl Fn(MatRef<T>) -> Result<Mat<T>>,
    factor: &Cholesky<T>,
    least: f64,
    control: &Control,
) -> Result<Mat<T>> {
    let (pivots, others) = factor.order.split_at(factor.rank);
    let mut combinations =
        Mat::<T>::from_fn(width, others.len(), |i, j| f64::from(i == others[j]).into());
    let mut excess = factor.others();
    for corrections_left in
        (0..=u8::from(least < WELL_CONDITIONED) + u8::from(least < WIDE_MARGIN)).rev()
    {
        factor.solve(excess.as_mut(), control)?;
        for k in 0..others.len() {
            let target = combinations.col_as_slice_mut(k);
            pivots.iter().zip(excess.col_as_slice(k)).for_each(|(&i, &entry)| target[i] += -entry);
        }
        if corrections_left > 0 {
            let slope = slope(combinations.as_ref())?;
            excess = Mat::from_fn(factor.rank, others.len(), |i, j| slope[(pivots[i], j)]);
            factor.solve_adjoint(excess.as_mut(), control)?;
        }
    }
    Ok(combinations)
}
