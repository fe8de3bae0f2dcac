//! One interface to ranks, kernels and spans, exact over QQ and ZZ/p and numerical over RR and CC.

mod blocks;
mod exact;
mod floating;
mod sparse;

use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::evidence::Evidence;
use crate::field::Arithmetic;
pub(crate) use floating::{Float, Floating, MAX_SIDE, tolerance, with_floating};
pub(crate) use sparse::{Combination, Vector, transpose};

/// A basis of the solutions of homogeneous equations.
pub(crate) struct Kernel<A: Arithmetic> {
    /// For each unknown, its value in each solution.
    pub(crate) values: Vec<Vector<A>>,
    /// For each solution, a linear form that is 1 on it and 0 on the others.
    pub(crate) coordinates: Vec<Vector<A>>,
    pub(crate) evidence: Evidence,
}

/// Linear algebra that decides ranks. Rows have their entries at positions below `width`.
pub(crate) trait Ranks: Arithmetic {
    fn kernel(
        &self,
        rows: Vec<Vector<Self>>,
        width: usize,
        control: &Control,
    ) -> Result<Kernel<Self>>;

    /// A basis of the span of the rows.
    fn span(
        &self,
        rows: Vec<Vector<Self>>,
        width: usize,
        control: &Control,
    ) -> Result<(Vec<Vector<Self>>, Evidence)>;
}

/// Evaluates an expression with a name bound to the field's implementation of [`Ranks`].
macro_rules! with_ranks {
    ($field:expr, $control:expr, |$ranks:ident| $body:expr) => {
        match $field {
            $crate::field::Field::Rationals => {
                let $ranks = $crate::field::Rationals;
                $body
            }
            $crate::field::Field::Prime(p) => {
                let $ranks = $crate::field::Residues(p);
                $body
            }
            $crate::field::Field::Extension(extension) => {
                let $ranks = $crate::linalg::elimination::Extended(extension);
                $body
            }
            field @ ($crate::field::Field::Reals
            | $crate::field::Field::Complexes
            | $crate::field::Field::Precise(_)) => {
                $crate::linalg::ranks::with_floating!(field, $control, |$ranks| $body)
            }
        }
    };
}
pub(crate) use with_ranks;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::random::Random;
    use crate::field::{Field, Format, Scalar};

    /// A matrix of rank exactly `rank`: an identity block beside random columns, and combinations.
    fn check<A: Ranks>(ranks: A, field: Field, rank: usize, width: usize) {
        let (control, mut random) = (Control::default(), Random::new(width as u64));
        let mut draw = || ranks.element(&field.small(random.below(7) as i64 - 3));
        let mut sum = Combination::new(&ranks, width);
        let mut rows: Vec<Vector<A>> = Vec::new();
        for pivot in width - rank..width {
            (0..width - rank).for_each(|column| sum.add(&draw(), &[(column, ranks.one())]));
            sum.add(&ranks.one(), &[(pivot, ranks.one())]);
            rows.push(sum.take());
        }
        for _ in 0..5 {
            rows.iter().for_each(|row| sum.add(&draw(), row));
            rows.insert(0, sum.take());
        }
        assert_eq!(ranks.span(rows.clone(), width, &control).unwrap().0.len(), rank);
        let kernel = ranks.kernel(rows.clone(), width, &control).unwrap();
        assert_eq!(kernel.coordinates.len(), width - rank);
        for row in &rows {
            sum.add_rows(row, &kernel.values);
            let is_noise = |value| !field.is_exact() && Scalar::size(&value).to_f64() < 1e-9;
            assert!(sum.take().into_iter().all(|(_, value)| is_noise(ranks.scalar(value))));
        }
    }

    #[test]
    fn ranks_and_kernels_are_right_in_every_field() {
        let primes = [2, 32003, u64::MAX - 58].map(Field::Prime);
        let precise = Format { bits: 100, is_complex: true }.field();
        for field in primes.into_iter().chain([Field::Rationals, Field::Reals, precise]) {
            for (rank, width) in [(0, 0), (0, 3), (1, 1), (3, 7), (6, 6), (5, 30)] {
                with_ranks!(field, &Control::default(), |ranks| check(ranks, field, rank, width));
            }
        }
    }
}
