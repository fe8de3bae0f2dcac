//! The vectors (c_1, ..., c_n) with M_j c_i = M_i c_j, for tables M_i that grow step by step.
//!
//! Each step adds rows and columns to the tables, and the new rows are zero in the old columns. So
//! the Gram matrix of the equations only gains a border, and its factorisation goes on from where
//! it was. The equations are never written out: products with the tables stand for them.
//!
//! The unknown b n + i is entry b of c_i. The solutions of one step are the new columns of the next.

use faer::{Mat, MatRef};
use num_complex::Complex64;

use super::cholesky::{Cholesky, Entry, add_product, orthonormal, product};
use super::{SLACK, SparseRow, columns_of, complement, least_singular_value, length, margin};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::linalg::numerical::Basis;

/// The equations of one step.
pub(crate) struct Equations<'a> {
    /// For each row of the tables, that row of each M_i.
    pub(crate) tables: &'a [Vec<SparseRow>],
    /// More equations, which later steps extend by new columns only.
    pub(crate) others: &'a [SparseRow],
    /// The number of columns of the tables at each step so far; at the first it is 1.
    pub(crate) sizes: &'a [usize],
}

/// The factorisation so far, in real numbers for as long as the equations are real.
#[derive(Default)]
pub(crate) struct Commuting {
    real: Option<Factored<f64>>,
    complex: Option<Factored<Complex64>>,
}

impl Commuting {
    /// An orthonormal basis of the solutions that are orthogonal to those of the earlier steps.
    /// `None` if any direction is in the least doubt: this method may overstate a small singular value.
    pub(crate) fn solve(
        &mut self,
        equations: &Equations,
        tolerance: f64,
        control: &Control,
    ) -> Result<Option<Basis<Complex64>>> {
        let mut entries = equations.tables.iter().flatten().chain(equations.others).flatten();
        if entries.all(|(_, entry)| entry.im == 0.0) {
            solve(&mut self.real, equations, tolerance, control)
        } else {
            solve(&mut self.complex, equations, tolerance, control)
        }
    }
}

struct Factored<T> {
    factor: Cholesky<T>,
    steps: usize,
}

struct Operator<T> {
    n: usize,
    /// Column b n + i is column b of M_i.
    tables: Mat<T>,
    others: Mat<T>,
}

impl<T: Entry> Operator<T> {
    fn new(equations: &Equations, size: usize) -> Self {
        let n = equations.tables[0].len();
        let mut tables = Mat::zeros(equations.tables.len(), size * n);
        for (d, rows) in equations.tables.iter().enumerate() {
            for (i, row) in rows.iter().enumerate() {
                row.iter().for_each(|&(b, entry)| tables[(d, b * n + i)] = T::narrow(entry));
            }
        }
        let mut others = Mat::zeros(equations.others.len(), size * n);
        for (k, row) in equations.others.iter().enumerate() {
            row.iter().for_each(|&(unknown, entry)| others[(k, unknown)] = T::narrow(entry));
        }
        Self { n, tables, others }
    }

    /// The columns `first..end` of the Gram matrix, down to row `end`.
    fn gram(&self, first: usize, end: usize, control: &Control) -> Result<Mat<T>> {
        let border =
            |m: &Mat<T>| product(m.get(.., ..end).adjoint(), m.get(.., first..end), control);
        let (n, pairs, mut gram) = (self.n, border(&self.tables)?, border(&self.others)?);
        for (row, column) in
            (0..end - first).step_by(n).flat_map(|c| (0..end).step_by(n).map(move |r| (r, c)))
        {
            let mut trace = T::from(0.0);
            (0..n).for_each(|l| trace += pairs[(row + l, column + l)]);
            for j in 0..n {
                gram[(row + j, column + j)] += trace;
                (0..n).for_each(|i| gram[(row + i, column + j)] += -pairs[(row + j, column + i)]);
            }
        }
        Ok(gram)
    }

    /// The M_i one above another.
    fn stacked(&self) -> Mat<T> {
        let (n, height) = (self.n, self.tables.nrows());
        let mut stacked = Mat::zeros(n * height, self.tables.ncols() / n);
        for (unknown, column) in self.tables.col_iter().enumerate() {
            stacked
                .col_mut(unknown / n)
                .subrows_mut(unknown % n * height, height)
                .copy_from(column);
        }
        stacked
    }

    /// M_j c_i - M_i c_j for all i and j: in the rows of M_j, and column k n + i for vector k.
    fn differences(&self, x: MatRef<T>, control: &Control) -> Result<Mat<T>> {
        let (n, height) = (self.n, self.tables.nrows());
        let parts = Mat::from_fn(x.nrows() / n, n * x.ncols(), |b, c| x[(b * n + c % n, c / n)]);
        let mut images = product(self.stacked().as_ref(), parts.as_ref(), control)?;
        for (k, j) in (0..x.ncols()).flat_map(|k| (0..n).map(move |j| (k, j))) {
            for (i, d) in (0..=j).flat_map(|i| (0..height).map(move |d| (i, d))) {
                let (own, mirror) = ((j * height + d, k * n + i), (i * height + d, k * n + j));
                let mut difference = images[own];
                difference += -images[mirror];
                (images[own], images[mirror]) = (difference, -difference);
            }
        }
        Ok(images)
    }

    /// The Gram matrix times some vectors.
    fn slope(&self, x: MatRef<T>, control: &Control) -> Result<Mat<T>> {
        let (n, differences) = (self.n, self.differences(x, control)?);
        let parts = product(self.stacked().adjoint(), differences.as_ref(), control)?;
        let mut slope = Mat::from_fn(x.nrows(), x.ncols(), |u, k| parts[(u / n, k * n + u % n)]);
        let rest = product(self.others.as_ref(), x, control)?;
        add_product(slope.as_mut(), 1.0, self.others.adjoint(), rest.as_ref(), control)?;
        Ok(slope)
    }

    /// A bound on the singular values of the equations on some orthonormal vectors.
    fn residual(&self, x: MatRef<T>, control: &Control) -> Result<f64> {
        let (differences, rest) =
            (self.differences(x, control)?, product(self.others.as_ref(), x, control)?);
        Ok((length(differences.as_ref()) / 2f64.sqrt()).hypot(length(rest.as_ref())))
    }

    /// Takes away the parts along the earlier solutions, which are the columns of the tables.
    fn project(&self, x: &mut Mat<T>, control: &Control) -> Result<()> {
        let (n, height) = (self.n, self.tables.nrows());
        let entry = |u: usize, b: usize| self.tables[(u / n, b * n + u % n)];
        let earlier = Mat::from_fn(n * height, self.tables.ncols() / n, entry);
        for _ in 0..2 {
            let shares = product(earlier.adjoint(), x.get(..n * height, ..), control)?;
            add_product(
                x.get_mut(..n * height, ..),
                -1.0,
                earlier.as_ref(),
                shares.as_ref(),
                control,
            )?;
        }
        Ok(())
    }
}

/// The factorisation is put back only after a success, and is otherwise made again.
fn solve<T: Entry>(
    known: &mut Option<Factored<T>>,
    equations: &Equations,
    tolerance: f64,
    control: &Control,
) -> Result<Option<Basis<Complex64>>> {
    let (sizes, margin) = (equations.sizes, margin(tolerance));
    let (n, size) = (equations.tables[0].len(), sizes[sizes.len() - 1]);
    control.reserve(2 * (n * size).pow(2) * size_of::<T>())?;
    let operator = Operator::<T>::new(equations, size);
    let kept = known.take().filter(|known| known.steps < sizes.len());
    let Factored { mut factor, steps } =
        kept.unwrap_or_else(|| Factored { factor: Cholesky::empty(), steps: 0 });
    for step in steps..sizes.len() {
        let first = step.checked_sub(1).map_or(0, |before| n * sizes[before]);
        let border = operator.gram(first, n * sizes[step], control)?;
        factor.widen(first, border.as_ref(), margin * margin, control)?;
        // The columns without pivots are dropped at the next step, so each must be a solution's.
        let lacking = factor.order.len() - factor.rank;
        if sizes.get(step + 1).is_some_and(|next| next - sizes[step] != lacking) {
            return Ok(None);
        }
    }
    let least = least_singular_value(&factor, control)?;
    if least < (SLACK * margin).max(100.0 * tolerance) {
        return Ok(None);
    }
    let slope = |x: MatRef<T>| operator.slope(x, control);
    let mut solutions = complement(n * size, slope, &factor, least, control)?;
    operator.project(&mut solutions, control)?;
    let Some(solutions) = orthonormal(solutions, control)? else { return Ok(None) };
    let residual = operator.residual(solutions.as_ref(), control)?;
    *known = Some(Factored { factor, steps: sizes.len() });
    let basis = || Basis { vectors: columns_of(&solutions), values: vec![residual, least] };
    Ok((residual <= tolerance / 1e3).then(basis))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With c_0 + z c_1 + c_2 = 0 imposed, the solutions are those of a polynomial ring in two variables.
    #[test]
    fn the_steps_of_a_plane_have_one_more_solution_each() {
        for z in [Complex64::new(2.0, 0.0), Complex64::new(0.5, 1.0)] {
            let (mut commuting, mut sizes) = (Commuting::default(), vec![1, 3]);
            let unit = |own: [Complex64; 3]| {
                let length = own.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt();
                own.map(|entry| entry / length)
            };
            let (one, zero) = (Complex64::ONE, Complex64::ZERO);
            let first = [unit([one, zero, -one]), unit([z, -2.0 * one, z])];
            let row = |i: usize| vec![(1, first[0][i]), (2, first[1][i])];
            let mut tables = vec![vec![Vec::new(); 3]; 3];
            tables[0] = (0..3).map(row).collect();
            let others = [vec![(0, one), (1, z), (2, one)]];
            for order in 2..6 {
                let known = &tables[..sizes[order - 2]];
                let equations = Equations { tables: known, others: &others, sizes: &sizes };
                let found =
                    commuting.solve(&equations, 1e-8, &Control::default()).unwrap().unwrap();
                assert_eq!(found.vectors.len(), order + 1);
                for vector in found.vectors {
                    let number = tables.len();
                    tables.push(vec![Vec::new(); 3]);
                    (0..)
                        .zip(vector)
                        .for_each(|(u, entry)| tables[u / 3][u % 3].push((number, entry)));
                }
                sizes.push(tables.len());
            }
        }
    }
}
