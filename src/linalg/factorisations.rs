//! The LU decomposition over any field, and the singular value decomposition in doubles.

use faer::Mat;
use num_complex::Complex64;

use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::field::{Field, Scalar};

/// The most operations in a singular value decomposition, up to a constant. It cannot be interrupted.
const MAX_WORK: usize = 1 << 31;

/// Row i of `lower` times `upper` is the row of the matrix at `places[i]`.
pub(crate) struct Triangular {
    pub(crate) places: Vec<usize>,
    pub(crate) lower: Vec<Vec<Scalar>>,
    pub(crate) upper: Vec<Vec<Scalar>>,
}

impl Triangular {
    /// Each pivot is the first that is not zero, or in floating point the largest.
    pub(crate) fn of(
        field: Field,
        mut upper: Vec<Vec<Scalar>>,
        width: usize,
        control: &Control,
    ) -> Result<Self> {
        let (height, mut rank) = (upper.len(), 0);
        let (mut places, mut lower) =
            (Vec::from_iter(0..height), vec![vec![field.zero(); height.min(width)]; height]);
        for column in 0..width {
            let merit =
                |i: usize| if field.is_exact() { 0.0 } else { upper[i][column].size().log2() };
            let candidates = (rank..height).rev().filter(|&i| !upper[i][column].is_zero());
            let Some(best) = candidates.max_by(|&i, &k| merit(i).total_cmp(&merit(k))) else {
                continue;
            };
            places.swap(rank, best);
            lower.swap(rank, best);
            upper.swap(rank, best);
            let (done, rest) = upper.split_at_mut(rank + 1);
            for (row, factors) in rest.iter_mut().zip(&mut lower[rank + 1..]) {
                control.check()?;
                factors[rank] = field
                    .div(&std::mem::replace(&mut row[column], field.zero()), &done[rank][column])?;
                for (entry, pivot) in row.iter_mut().zip(&done[rank]).skip(column + 1) {
                    *entry = field.sub(entry, &field.mul(&factors[rank], pivot));
                }
            }
            rank += 1;
        }
        (0..height.min(width)).for_each(|k| lower[k][k] = field.one());
        Ok(Self { places, lower, upper })
    }
}

/// The singular values, descending, and the square matrices of left and of right singular vectors.
pub(crate) fn singular_values(
    matrix: &Mat<Complex64>,
    is_real: bool,
) -> Result<(Vec<f64>, Mat<Complex64>, Mat<Complex64>)> {
    let (height, width) = matrix.shape();
    if height.max(width).saturating_pow(3) > MAX_WORK {
        return Err(Error::too_large(
            "this matrix is too large for a singular value decomposition",
        ));
    } else if height.min(width) == 0 {
        return Ok((Vec::new(), Mat::identity(height, height), Mat::identity(width, width)));
    }
    let failed = |_| Error::invalid("the singular values did not converge");
    if !is_real {
        let found = matrix.svd().map_err(failed)?;
        return Ok((
            found.S().column_vector().iter().map(|z| z.re).collect(),
            found.U().to_owned(),
            found.V().to_owned(),
        ));
    }
    let found = Mat::from_fn(height, width, |i, j| matrix[(i, j)].re).svd().map_err(failed)?;
    let [u, v] = [found.U(), found.V()]
        .map(|part| Mat::from_fn(part.nrows(), part.ncols(), |i, j| part[(i, j)].into()));
    Ok((found.S().column_vector().iter().copied().collect(), u, v))
}
