//! Matrices of polynomials, and their ranks over the field of fractions.
//!
//! The rank at any point is a lower bound. It is proved to be the rank by the pattern of zeros, by
//! elimination, or by the ranks at so many points that no larger minor can vanish at them all.

use super::{Polynomial, Ring};
use crate::base::combinatorics::compositions;
use crate::base::control::{Control, Progress};
use crate::base::error::{Error, Result};
use crate::base::evidence::Evidence;
use crate::base::random::Random;
use crate::field::commutative::{CommutativeRing, Divisibility};
use crate::field::{Field, Scalar};
use crate::linalg::{minors, systems};

/// The products of terms that elimination may spend before a grid of points is tried.
const ELIMINATION_ALLOWANCE: u64 = 100_000;
/// The operations on scalars that a grid may take, unless a proof is demanded: about a second.
const GRID_ALLOWANCE: f64 = 6e7;
/// The size of a random coordinate in an infinite field.
const SAMPLE_BITS: u32 = 40;

/// Over a polynomial ring with exact coefficients.
pub(crate) struct PolynomialMatrix {
    ring: Ring,
    rows: Vec<Vec<Polynomial>>,
}

/// The elements of a polynomial ring, for elimination.
struct Polynomials<'a>(&'a Ring, &'a Control);

impl CommutativeRing for Polynomials<'_> {
    type Element = Polynomial;

    fn integer(&self, n: i64) -> Result<Polynomial> {
        Ok(self.0.constant(self.0.field().small(n)))
    }

    fn is_zero(&self, f: &Polynomial) -> bool {
        f.is_zero()
    }

    fn neg(&self, f: &Polynomial) -> Result<Polynomial> {
        Ok(f.neg())
    }

    fn sum(&self, terms: Vec<Polynomial>) -> Result<Polynomial> {
        self.0.polynomial(terms.into_iter().flat_map(Polynomial::into_terms))
    }

    fn mul(&self, f: &Polynomial, g: &Polynomial) -> Result<Polynomial> {
        self.1.spend((f.terms.len() * g.terms.len()) as u64)?;
        f.mul(g, self.1)
    }

    fn divisibility(&self) -> Option<Divisibility> {
        Some(Divisibility::Costly)
    }

    fn divide(&self, f: &Polynomial, g: &Polynomial) -> Result<Polynomial> {
        let (quotient, remainder) = f.div_rem(g, self.1)?;
        if remainder.is_zero() {
            Ok(quotient)
        } else {
            Err(Error::invalid("the divisor does not divide"))
        }
    }

    fn merit(&self, f: &Polynomial) -> f64 {
        -(f.terms.len() as f64)
    }
}

fn total_degrees(f: &Polynomial) -> impl Iterator<Item = u64> {
    f.terms.iter().map(|term| term.monomial.total_degree())
}

impl PolynomialMatrix {
    /// The rows must have one length.
    pub(crate) fn new(ring: &Ring, rows: Vec<Vec<Polynomial>>) -> Self {
        Self { ring: ring.clone(), rows }
    }

    fn width(&self) -> usize {
        self.rows.first().map_or(0, Vec::len)
    }

    /// It must be square.
    pub(crate) fn determinant(&self, control: &Control) -> Result<Polynomial> {
        let (all, ring) = (Vec::from_iter(0..self.width()), Polynomials(&self.ring, control));
        minors::Minors::new(&ring, &self.rows.concat(), all.len(), control).get(&all, &all)
    }

    pub(crate) fn rank(&self, control: &Control) -> Result<usize> {
        let (most, degree) = (self.term_rank(control)?, self.degree_of_minors(usize::MAX));
        let (own, mut random) = (self.ring.field(), Random::new(control.settings().seed));
        // A minor that is not zero vanishes at a random point with a chance of at most 2^-odds.
        let odds = |field: Field| {
            let bits = field.order().map_or(SAMPLE_BITS.into(), |order| order.bits() - 1);
            bits.saturating_sub((u64::BITS - degree.leading_zeros()).into())
        };
        let mut field = own;
        while odds(field) < 4 && field.order().is_some() {
            field = own.enlarged(field, control)?;
        }
        let mut at_random = || {
            let point: Vec<_> = (0..self.ring.variable_count())
                .map(|_| field.sample(&mut random, SAMPLE_BITS))
                .collect();
            self.rank_at(field, &point, control)
        };
        // Powers of a large integer would cost more than they save.
        let is_sampled = field.order().is_some() || degree <= 10_000;
        let mut least = if is_sampled { at_random()? } else { 0 };
        if least == most {
            return Ok(least);
        }
        let eliminated = |control: &Control| {
            Ok(minors::eliminate(&Polynomials(&self.ring, control), self.rows.clone(), control)?.0)
        };
        if !is_sampled {
            return eliminated(control);
        }
        if let Some(rank) = control.within(ELIMINATION_ALLOWANCE, eliminated)? {
            return Ok(rank);
        }
        for _ in 0..64 / odds(field) {
            least = least.max(at_random()?);
        }
        while least < most {
            match self.rank_on_grid(field, least, control)? {
                Some(rank) if rank == least => break,
                Some(rank) => least = rank,
                None if control.settings().certify => return eliminated(control),
                None => {
                    control.rely_on(&Evidence::PROBABLE);
                    break;
                }
            }
        }
        Ok(least)
    }

    /// The most nonzero entries in distinct rows and columns, which bounds the rank.
    fn term_rank(&self, control: &Control) -> Result<usize> {
        let mut owners = vec![None; self.width()];
        let mut count = 0;
        for row in 0..self.rows.len() {
            control.check()?;
            count += usize::from(self.augment(row, &mut owners, &mut vec![false; self.width()]));
        }
        Ok(count)
    }

    /// Finds a column for a row, by moving other rows along an alternating path.
    fn augment(&self, row: usize, owners: &mut [Option<usize>], seen: &mut [bool]) -> bool {
        let columns = (0..self.width()).filter(|&column| !self.rows[row][column].is_zero());
        let free = columns.clone().find(|&column| owners[column].is_none());
        let found = free.or_else(|| {
            columns.into_iter().find(|&column| {
                !std::mem::replace(&mut seen[column], true)
                    && owners[column].is_some_and(|owner| {
                        stacker::maybe_grow(1 << 16, 1 << 20, || self.augment(owner, owners, seen))
                    })
            })
        });
        found.map(|column| owners[column] = Some(row)).is_some()
    }

    /// A bound on the total degree of the minors of this size.
    fn degree_of_minors(&self, size: usize) -> u64 {
        let mut degrees: Vec<_> = self
            .rows
            .iter()
            .map(|row| row.iter().flat_map(total_degrees).max().unwrap_or(0))
            .collect();
        degrees.sort_unstable();
        degrees.into_iter().rev().take(size.min(self.width())).sum()
    }

    /// The coordinates lie in `field`, which extends the ring's own.
    fn rank_at(&self, field: Field, point: &[Scalar], control: &Control) -> Result<usize> {
        let value = |f: &Polynomial| {
            f.terms.iter().try_fold(field.zero(), |sum, term| {
                let mut product = field.embed(&term.coefficient, self.ring.field());
                for (coordinate, &exponent) in point.iter().zip(term.monomial.iter()) {
                    match exponent {
                        0 => {}
                        1 => product = field.mul(&product, coordinate),
                        _ => product = field.mul(&product, &field.pow(coordinate, exponent)?),
                    }
                }
                Ok(field.add(&sum, &product))
            })
        };
        let rows = self
            .rows
            .iter()
            .map(|row| control.check().and_then(|()| row.iter().map(value).collect()));
        systems::rank(field, &rows.collect::<Result<Vec<_>>>()?, control)
    }

    /// The first rank above `least` on a grid, or else `least`, which is then the rank; `None` if
    /// the grid is too large. A polynomial of degree d that vanishes at the points whose
    /// coordinates are the nodes with indices of sum at most d is zero, by Newton's interpolation.
    fn rank_on_grid(&self, field: Field, least: usize, control: &Control) -> Result<Option<usize>> {
        let terms = || self.rows.iter().flatten().flat_map(Polynomial::terms);
        let mut moving: Vec<_> = (0..self.ring.variable_count())
            .filter(|&k| terms().any(|term| term.monomial[k] > 0))
            .collect();
        let is_form = |row: &Vec<Polynomial>| {
            row.iter().flat_map(total_degrees).min() == row.iter().flat_map(total_degrees).max()
        };
        if self.rows.iter().all(is_form) {
            // Then so is each minor, and one variable may stay 1.
            moving.pop();
        }
        let degree = self.degree_of_minors(least + 1) as usize;
        let count: f64 = (1..=moving.len()).map(|k| (degree + k) as f64 / k as f64).product();
        let steps = (self.rows.len() * self.width() * least) as f64;
        let each =
            4.0 * terms().count() as f64 + steps * if field.order().is_some() { 0.1 } else { 4.0 };
        let allowance = GRID_ALLOWANCE * if control.settings().certify { 1e4 } else { 1.0 };
        if count * each > allowance {
            return Ok(None);
        }
        let (mut nodes, mut random) = (Vec::new(), Random::new(0));
        while nodes.len() <= degree {
            control.check()?;
            let node = match field.characteristic() {
                p if p == 0 || p > degree as u64 => field.small(nodes.len() as i64),
                _ => field.sample(&mut random, SAMPLE_BITS),
            };
            if !nodes.contains(&node) {
                nodes.push(node);
            }
        }
        let mut point = vec![field.one(); self.ring.variable_count()];
        for (done, indices) in compositions(moving.len() + 1, degree).enumerate() {
            let stage = format!("point {done} of {count:.0}");
            control.report(Progress { stage, rows: self.rows.len(), columns: self.width() });
            moving.iter().zip(indices).for_each(|(&k, index)| point[k] = nodes[index].clone());
            let rank = self.rank_at(field, &point, control)?;
            if rank > least {
                return Ok(Some(rank));
            }
        }
        Ok(Some(least))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A product through `inner` dimensions, of linear forms by linear forms.
    fn product(field: Field, size: usize, inner: usize, random: &mut Random) -> PolynomialMatrix {
        let ring = Ring::standard(field, vec!["x".into(), "y".into(), "z".into()]).unwrap();
        let control = Control::default();
        let polynomials = Polynomials(&ring, &control);
        let mut form = |_| {
            let term = |k| ring.variable(k).scale(&field.small(random.below(5) as i64)).unwrap();
            polynomials.sum((0..3).map(term).collect()).unwrap()
        };
        let sides: Vec<Vec<_>> =
            (0..2 * size).map(|_| (0..inner).map(&mut form).collect()).collect();
        let entry =
            |i: usize, j: usize| polynomials.dot(sides[i].iter().zip(&sides[size + j])).unwrap();
        PolynomialMatrix::new(
            &ring,
            (0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect(),
        )
    }

    #[test]
    fn points_and_grids_agree_with_elimination() {
        let (control, mut random) = (Control::default(), Random::new(3));
        for field in [Field::Prime(2), Field::Prime(3), Field::Prime(32003), Field::Rationals] {
            for inner in 0..5 {
                let matrix = product(field, 4, inner, &mut random);
                let polynomials = Polynomials(&matrix.ring, &control);
                let rank =
                    minors::eliminate(&polynomials, matrix.rows.clone(), &control).unwrap().0;
                assert!(rank <= inner);
                assert_eq!(matrix.rank(&control), Ok(rank));
                let is_small = (2..10).contains(&field.characteristic());
                let large = if is_small { field.enlarged(field, &control).unwrap() } else { field };
                assert_eq!(matrix.rank_on_grid(large, rank, &control), Ok(Some(rank)));
                if rank > 0 {
                    assert_eq!(matrix.rank_on_grid(large, rank - 1, &control), Ok(Some(rank)));
                }
            }
        }
        assert!(control.evidence().is_proved());
    }
}
