//! The finest grading by a free group in which some polynomials are homogeneous, after Cummings
//! and Hollering, "Computing implicitizations of multi-graded polynomial maps".

use super::Polynomial;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::MAX_VARIABLE_DEGREE;
use crate::grading::{Degree, Grading};

/// Above this rank, the facets of the weight cone cost more than a positive weight is worth.
const MAX_CONE_RANK: usize = 12;

/// Rows of degrees, one entry for each variable, primitive and in echelon form. A row that would outgrow
/// the limit on degrees is dropped, which leaves a coarser grading.
#[derive(Clone, Debug)]
pub(crate) struct FineGrading {
    variables: usize,
    rows: Vec<Vec<i64>>,
}

/// `row -= times * by`, unless an entry overflows.
fn subtract(row: &mut [i64], times: i64, by: &[i64]) -> Option<()> {
    let step = |(a, &b): (&mut i64, &i64)| a.checked_sub(times.checked_mul(b)?).map(|new| *a = new);
    row.iter_mut().zip(by).try_for_each(step)
}

/// Changes the basis until one row at most has a nonzero value, and takes that row out. The value
/// is linear in the row.
fn take_pivot(rows: &mut Vec<Vec<i64>>, value: impl Fn(&[i64]) -> i128) -> Option<Vec<i64>> {
    loop {
        let values = rows.iter().map(|row| value(row).unsigned_abs()).enumerate();
        let (least, _) = values.filter(|&(_, size)| size != 0).min_by_key(|&(_, size)| size)?;
        let pivot = rows.remove(least);
        let divisor = value(&pivot);
        rows.retain_mut(|row| match i64::try_from(value(row) / divisor) {
            Ok(times) => times == 0 || subtract(row, times, &pivot).is_some(),
            Err(_) => false,
        });
        if rows.iter().all(|row| value(row) == 0) {
            return Some(pivot);
        }
        rows.push(pivot);
    }
}

fn is_modest(row: &[i64]) -> bool {
    row.iter().all(|entry| entry.unsigned_abs() <= MAX_VARIABLE_DEGREE as u64)
}

impl FineGrading {
    pub(crate) fn of<'a>(
        variables: usize,
        polynomials: impl IntoIterator<Item = &'a Polynomial>,
        control: &Control,
    ) -> Result<Self> {
        let unit = |i| (0..variables).map(|j| i64::from(i == j)).collect();
        let mut rows: Vec<Vec<i64>> = (0..variables).map(unit).collect();
        for pair in polynomials.into_iter().flat_map(|f| f.terms().windows(2)) {
            control.check()?;
            let exponents = pair[0].monomial.iter().zip(pair[1].monomial.iter()).enumerate();
            let difference: Vec<_> = exponents
                .filter(|(_, (a, b))| a != b)
                .map(|(i, (&a, &b))| (i, i128::from(a) - i128::from(b)))
                .collect();
            take_pivot(&mut rows, |row| {
                difference.iter().map(|&(i, d)| d * i128::from(row[i])).sum()
            });
        }
        Ok(Self::spanned(variables, rows))
    }

    fn spanned(variables: usize, mut pending: Vec<Vec<i64>>) -> Self {
        let mut rows: Vec<Vec<i64>> = Vec::new();
        for column in 0..variables {
            let Some(mut pivot) = take_pivot(&mut pending, |row| row[column].into()) else {
                continue;
            };
            if !is_modest(&pivot) {
                continue;
            }
            if pivot[column] < 0 {
                pivot.iter_mut().for_each(|entry| *entry = -*entry);
            }
            for row in rows.iter_mut().filter(|row| row[column] != 0) {
                let (mut reduced, times) = (row.clone(), row[column].div_euclid(pivot[column]));
                if subtract(&mut reduced, times, &pivot).is_some() && is_modest(&reduced) {
                    *row = reduced;
                }
            }
            rows.push(pivot);
        }
        for row in &mut rows {
            let content = row.iter().fold(0, |content, &entry| num_integer::gcd(content, entry));
            row.iter_mut().for_each(|entry| *entry /= content);
        }
        Self { variables, rows }
    }

    /// The grading that gives each of some homogeneous polynomials its degree. One that is zero
    /// has every degree, so it gets a row of its own.
    pub(crate) fn of_images(&self, images: &[Polynomial]) -> Self {
        let weigh = |row: &Vec<i64>, f: &Polynomial| {
            let exponents = f.terms().first().into_iter().flat_map(|term| term.monomial.iter());
            exponents.zip(row).map(|(&e, weight)| i64::from(e) * weight).sum()
        };
        let pulled = self.rows.iter().map(|row| images.iter().map(|f| weigh(row, f)).collect());
        let free = (0..images.len()).filter(|&i| images[i].is_zero());
        let free = free.map(|i| (0..images.len()).map(|j| i64::from(i == j)).collect());
        Self::spanned(images.len(), pulled.chain(free).collect())
    }

    pub(crate) fn rows(&self) -> &[Vec<i64>] {
        &self.rows
    }

    pub(crate) fn degree_of(&self, exponents: &[u32]) -> Degree {
        let weigh =
            |row: &Vec<i64>| exponents.iter().zip(row).map(|(&e, w)| i64::from(e) * w).sum();
        self.rows.iter().map(weigh).collect()
    }

    pub(crate) fn degrees(&self) -> Vec<Degree> {
        (0..self.variables).map(|i| self.rows.iter().map(|row| row[i]).collect()).collect()
    }

    /// Whether the fine degree of a monomial determines its degree under these weights.
    pub(crate) fn spans(&self, weights: &[i64]) -> bool {
        let mut rest = weights.to_vec();
        for row in &self.rows {
            let Some(column) = row.iter().position(|&entry| entry != 0) else { continue };
            let common = num_integer::gcd(row[column], rest[column]);
            let (scale, times) = (row[column] / common, rest[column] / common);
            let scaled: Option<Vec<_>> =
                rest.iter().map(|entry| entry.checked_mul(scale)).collect();
            let Some(scaled) = scaled else { return false };
            rest = scaled;
            if subtract(&mut rest, times, row).is_none() {
                return false;
            }
        }
        rest.iter().all(|&entry| entry == 0)
    }

    /// Positive weights that the fine degree determines: the preferred ones, if they are such.
    pub(crate) fn positive_weights(&self, preferred: &[i64]) -> Option<Vec<i64>> {
        let is_fit = |weights: &Vec<i64>| {
            weights.iter().all(|&weight| weight > 0) && is_modest(weights) && self.spans(weights)
        };
        let sum = (0..self.variables).map(|i| self.rows.iter().map(|row| row[i]).sum()).collect();
        let by_cone = || {
            let moduli = (self.rows.len() <= MAX_CONE_RANK).then(|| vec![0; self.rows.len()])?;
            let grading = Grading::new(self.degrees(), moduli, None).ok()?;
            grading.heft().map(|_| grading.weights().to_vec())
        };
        [preferred.to_vec(), vec![1; self.variables], sum].into_iter().find(is_fit).or_else(by_cone)
    }
}
