//! The permutations of the variables that permute an ideal's given generators.

use std::sync::Arc;

use super::Ideal;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::memo::Memo;
use crate::field::Field;
use crate::groebner::Symmetries;
use crate::poly::FineGrading;
use crate::poly::rotation::Rotation;
use crate::poly::symmetry::{Symmetry, symmetries};

/// The edges that the search for symmetries may visit: about a millisecond.
const SEARCH: usize = 1 << 19;

/// The group, and what is made of it.
#[derive(Default)]
pub(super) struct Known {
    group: Memo<Arc<Vec<Symmetry>>>,
    rotation: Memo<Option<Rotation>>,
    of_blocks: Memo<Option<Arc<Symmetries>>>,
}

/// Whether a symmetry takes each variable to one with the same value.
fn keeps<T: PartialEq>(symmetry: &Symmetry, values: &[T]) -> bool {
    symmetry.variables.iter().zip(values).all(|(&image, value)| values[image] == *value)
}

impl Ideal {
    /// Generators of a group of them, over QQ and ZZ/p.
    fn group(&self, control: &Control) -> Result<Arc<Vec<Symmetry>>> {
        let (p, given) = match (self.ring().field(), self.given_generators()) {
            (Field::Rationals, Some(given)) => ((1 << 31) - 1, given),
            (Field::Prime(p), Some(given)) => (p, given),
            _ => return Ok(Arc::default()),
        };
        let search = |control: &Control| symmetries(self.ring(), given, (p, SEARCH), control);
        self.0.symmetries.group.get(control, |control| search(control).map(Arc::new))
    }

    /// One that keeps the degrees, of an order that the field, or its primes, can have roots of
    /// unity of.
    pub(super) fn rotation(&self, control: &Control) -> Result<Option<Rotation>> {
        self.0.symmetries.rotation.get(control, |control| {
            let (group, p) = (self.group(control)?, self.ring().field().characteristic());
            let degrees = self.ring().grading().degrees();
            let graded: Vec<_> = group.iter().filter(|own| keeps(own, degrees)).collect();
            Ok(Rotation::choose(&graded, |order| p == 0 || p % order == 1))
        })
    }

    /// Those that move the degrees of the finest grading, and so the blocks of a basis.
    pub(super) fn block_symmetries(&self, control: &Control) -> Result<Option<Arc<Symmetries>>> {
        self.0.symmetries.of_blocks.get(control, |control| {
            let (ring, group) = (self.ring(), self.group(control)?);
            let (grading, given) = (ring.grading(), self.given_generators().unwrap_or_default());
            if group.is_empty() || grading.has_torsion() {
                return Ok(None);
            }
            let fine = FineGrading::of(ring.variable_count(), given, control)?;
            // Rows with huge entries are dropped from it, and then these may fail.
            let coordinate = |k| grading.degrees().iter().map(|own| own[k]).collect::<Vec<_>>();
            let is_finer = (0..grading.length()).all(|k| fine.spans(&coordinate(k)));
            let acts = |own: &Symmetry| {
                let moved = |row: &[i64]| own.variables.iter().map(|&i| row[i]).collect::<Vec<_>>();
                fine.rows().iter().all(|row| fine.spans(&moved(row)))
            };
            let useful = group.iter().filter(|own| {
                let moves = fine.rows().iter().any(|row| !keeps(own, row));
                is_finer && moves && keeps(own, grading.weights()) && acts(own)
            });
            let permutations = useful.map(|own| own.variables.clone()).collect();
            Ok(Symmetries::new(fine.rows(), permutations).map(Arc::new))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::super::tests::over;
    use super::*;
    use crate::base::control::lock;
    use crate::grading::{Degree, Grading};
    use crate::groebner::Truncation;
    use crate::poly::{Monomial, MonomialOrder, Ring, Term};

    /// Each term is a coefficient and two variables.
    fn quadrics(degrees: Vec<&[i64]>, sums: Vec<Vec<(i64, [usize; 2])>>) -> Ideal {
        let (count, moduli) = (degrees.len(), vec![0; degrees[0].len()]);
        let grading = Grading::new(degrees.into_iter().map(Degree::from).collect(), moduli, None);
        let (field, names) = (Field::Prime(32003), vec![String::new(); count]);
        let ring = Ring::new(field, names, grading.unwrap(), MonomialOrder::GRevLex).unwrap();
        let term = |(c, [i, j]): (i64, [usize; 2])| Term {
            monomial: Monomial::variable(count, i).mul(&Monomial::variable(count, j)).unwrap(),
            coefficient: field.small(c),
        };
        let sum = |terms: Vec<_>| ring.polynomial(terms.into_iter().map(term)).unwrap();
        Ideal::new(&ring, sums.into_iter().map(sum).collect()).unwrap()
    }

    /// Those of size 2 in a 3 x 4 matrix, whose last row has this weight.
    fn permanents(weight: &[i64]) -> Ideal {
        let pairs = |n: usize| (0..n).flat_map(|j| (0..j).map(move |i| (i, j)));
        let permanent =
            |(i, j), (k, l)| vec![(1, [4 * i + k, 4 * j + l]), (1, [4 * i + l, 4 * j + k])];
        let sums = pairs(3).flat_map(|rows| pairs(4).map(move |columns| permanent(rows, columns)));
        quadrics([vec![&[1][..]; 8], vec![weight; 4]].concat(), sums.collect())
    }

    /// Two 3 x 3 matrices. Exchanging them is a symmetry that changes the degrees.
    fn commuting() -> Ideal {
        let products = |i: usize, j: usize, k: usize| {
            [(1, [3 * i + k, 9 + 3 * k + j]), (-1, [9 + 3 * i + k, 3 * k + j])]
        };
        let entry = |place: usize| (0..3).flat_map(|k| products(place / 3, place % 3, k)).collect();
        quadrics([vec![&[1, 0][..]; 9], vec![&[0, 1]; 9]].concat(), (0..9).map(entry).collect())
    }

    /// Counts in each degree in turn with the symmetries, and then completes the basis.
    fn check(make: impl Fn() -> Ideal, degrees: &[Degree], expected: &[u32]) {
        let complete = |ideal: &Ideal, is_symmetric: bool| {
            over(ideal, |over| {
                let (own, control) = (over.specialization(ideal), over.control);
                let own = &mut *lock(&own);
                let basis = over.fed_basis(ideal, own, &Truncation::Everything)?;
                if is_symmetric {
                    basis.use_symmetries(ideal.block_symmetries(control)?.unwrap());
                }
                for (degree, &value) in degrees.iter().zip(expected) {
                    let numerator =
                        basis.count(&Truncation::Below(vec![degree.clone()]), control)?;
                    assert_eq!(numerator.hilbert_value(degree, control)?, value.into(), "{degree}");
                }
                basis.advance(&Truncation::Everything, control)?;
                let forms = basis.elements_since(0).flat_map(|own| Vec::from_iter(own.split()));
                let mut elements: Vec<_> = forms.map(|own| (own.support, own.entries)).collect();
                elements.sort();
                Ok((elements, basis.work()))
            })
        };
        let (plain, symmetric) = (complete(&make(), false), complete(&make(), true));
        assert_eq!(symmetric.0, plain.0);
        assert!(4 * symmetric.1 < 3 * plain.1, "{} and {}", symmetric.1, plain.1);
    }

    /// Macaulay2 gave the values.
    #[test]
    fn ranks_along_orbits_give_the_same_counts_and_the_same_basis() {
        let line: Vec<Degree> = (0..8).map(|d| [d][..].into()).collect();
        check(|| permanents(&[1]), &line, &[1, 12, 60, 164, 315, 528, 802]);
        check(|| permanents(&[2]), &line, &[1, 8, 34, 92, 186, 308, 474, 672]);
        let mut square: Vec<Degree> = (0..16).map(|k| [k / 4, k % 4][..].into()).collect();
        let mut values =
            [1, 9, 45, 165, 9, 73, 334, 1135, 45, 334, 1424, 4565, 165, 1135, 4565, 13959];
        check(commuting, &square, &values);
        square.reverse();
        values.reverse();
        check(commuting, &square, &values);
    }
}
