//! Diagonal forms of integer matrices, by operations on rows and columns that can be undone.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use crate::base::control::Control;
use crate::base::error::Result;

type Rows = Vec<Vec<BigInt>>;

/// P A Q = D, where D is zero but for its first diagonal entries, which are positive.
pub(crate) struct Diagonalisation {
    pub(crate) diagonal: Vec<BigInt>,
    /// The rows of P.
    pub(crate) left: Rows,
    /// The columns of the inverse of P.
    pub(crate) undoing: Rows,
    /// The columns of Q.
    pub(crate) right: Rows,
    rows: Rows,
}

fn identity(size: usize) -> Rows {
    (0..size).map(|i| (0..size).map(|j| u8::from(i == j).into()).collect()).collect()
}

fn add_multiple(rows: &mut Rows, target: usize, factor: &BigInt, source: usize) {
    let [target, source] = rows.get_disjoint_mut([target, source]).expect("two different rows");
    let pairs = target.iter_mut().zip(&*source).filter(|(_, b)| !b.is_zero());
    pairs.for_each(|(a, b)| *a += factor * b);
}

impl Diagonalisation {
    /// With `divides`, each diagonal entry divides the next: Smith's normal form. Without, a matrix
    /// that is diagonal stays as it is.
    pub(crate) fn of(rows: Rows, width: usize, divides: bool, control: &Control) -> Result<Self> {
        let height = rows.len();
        control.reserve((height.pow(2) * 2 + width.pow(2)).saturating_mul(size_of::<BigInt>()))?;
        let (left, undoing, right) = (identity(height), identity(height), identity(width));
        let mut form = Self { diagonal: Vec::new(), left, undoing, right, rows };
        for k in 0..height.min(width) {
            let places = || (k..width).flat_map(|j| (k..height).map(move |i| (i, j)));
            let Some(first) = places().find(|&(i, j)| !form.rows[i][j].is_zero()) else { break };
            form.bring(first, k);
            loop {
                form.clear(k, control)?;
                let is_odd =
                    |&(i, j): &(usize, usize)| !form.rows[i][j].is_multiple_of(&form.rows[k][k]);
                let Some((row, _)) = places().take_while(|_| divides).find(is_odd) else { break };
                form.add_row(k, &1.into(), row);
            }
            if form.rows[k][k].is_negative() {
                let negated = [&mut form.rows[k], &mut form.left[k], &mut form.undoing[k]];
                negated.into_iter().flatten().for_each(|entry| *entry = -&*entry);
            }
            form.diagonal.push(form.rows[k][k].clone());
        }
        Ok(form)
    }

    fn bring(&mut self, (i, j): (usize, usize), k: usize) {
        [&mut self.rows, &mut self.left, &mut self.undoing]
            .into_iter()
            .for_each(|all| all.swap(i, k));
        self.rows.iter_mut().for_each(|row| row.swap(j, k));
        self.right.swap(j, k);
    }

    fn add_row(&mut self, target: usize, factor: &BigInt, source: usize) {
        add_multiple(&mut self.rows, target, factor, source);
        add_multiple(&mut self.left, target, factor, source);
        add_multiple(&mut self.undoing, source, &-factor, target);
    }

    /// Euclid's algorithm on a column, and then on its row, until only the pivot is left in both.
    fn clear(&mut self, k: usize, control: &Control) -> Result<()> {
        let (height, width) = (self.rows.len(), self.right.len());
        loop {
            let least = |places: &mut dyn Iterator<Item = (usize, usize)>| {
                let nonzero = places.filter(|&(i, j)| !self.rows[i][j].is_zero());
                nonzero.min_by_key(|&(i, j)| self.rows[i][j].magnitude())
            };
            let Some((i, j)) = least(&mut (k + 1..height).map(|i| (i, k)))
                .or_else(|| least(&mut (k + 1..width).map(|j| (k, j))))
            else {
                return Ok(());
            };
            if self.rows[i][j].magnitude() < self.rows[k][k].magnitude() {
                self.bring((i, j), k);
            }
            let pivot = self.rows[k][k].clone();
            for i in k + 1..height {
                control.check()?;
                let factor = -(&self.rows[i][k] / &pivot);
                if !factor.is_zero() {
                    self.add_row(i, &factor, k);
                }
            }
            if (k + 1..height).all(|i| self.rows[i][k].is_zero()) {
                for j in k + 1..width {
                    control.check()?;
                    let (factor, rest) = self.rows[k][j].div_rem(&pivot);
                    self.rows[k][j] = rest;
                    add_multiple(&mut self.right, j, &-factor, k);
                }
            }
        }
    }
}
