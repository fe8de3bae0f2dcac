//! The series of a symmetric ideal, from a basis in coordinates that the symmetry only scales.
//!
//! A linear change of coordinates keeps the series. This one splits each matrix into as many blocks
//! as the order of the symmetry, but fills in a sparse one. So it is only tried beside the ideal's
//! own basis, and takes over if it gets as far with much less work.

use super::own_basis::module_of;
use super::specialization::OverField;
use super::{Ideal, forms};
use crate::base::control::{Control, lock};
use crate::base::error::Result;
use crate::field::Field;
use crate::grading::DegreePolynomial;
use crate::groebner::{F4, Truncation};
use crate::linalg::elimination::Domain;
use crate::poly::rotation::Rotation;
use crate::poly::symmetry::symmetries;

/// The work of the ideal's own basis at which the other is tried: from a few milliseconds on.
const TRIALS: [u64; 4] = [1 << 21, 1 << 23, 1 << 25, 1 << 27];

/// How many times less work the other basis must take.
const ADVANTAGE: u64 = 3;

/// The edges that the search for symmetries may visit: about a millisecond.
const SEARCH: usize = 1 << 19;

/// A basis in the new coordinates, as far as it has been tried.
pub(super) enum Rival<D: Domain> {
    /// With the number of trials that it has lost.
    OnTrial(usize, Option<Box<F4<D>>>),
    Chosen(Box<F4<D>>),
}

impl<D: Domain> Default for Rival<D> {
    fn default() -> Self {
        Self::OnTrial(0, None)
    }
}

impl Ideal {
    /// A symmetry of the given generators that keeps the degrees, of an order that the field, or
    /// its primes, can have roots of unity of.
    pub(super) fn rotation(&self, control: &Control) -> Result<Option<Rotation>> {
        let (ring, Some(given)) = (self.ring(), self.given_generators()) else { return Ok(None) };
        let p = match ring.field() {
            Field::Rationals => None,
            Field::Prime(p) => Some(p),
            _ => return Ok(None),
        };
        self.0.rotation.get(control, |control| {
            let mut group = symmetries(ring, given, (p.unwrap_or((1 << 31) - 1), SEARCH), control)?;
            let degrees = ring.grading().degrees();
            group.retain(|own| own.variables.iter().zip(degrees).all(|(&i, m)| degrees[i] == *m));
            Ok(Rotation::choose(&group, |order| p.is_none_or(|p| p % order == 1)))
        })
    }
}

impl<D: Domain> OverField<'_, D> {
    /// The numerator within the truncation, if the other basis has taken over.
    pub(super) fn symmetric_numerator(
        &self,
        ideal: &Ideal,
        truncation: &Truncation,
    ) -> Result<Option<DegreePolynomial>> {
        let own = self.specialization(ideal);
        let own = &mut *lock(&own);
        let is_affine = !ideal.is_plainly_graded();
        while let Rival::OnTrial(lost, _) = own.rival {
            let Some(&limit) = TRIALS.get(lost).filter(|_| matches!(self.field, Field::Prime(_)))
            else {
                return Ok(None);
            };
            let basis = self.fed_basis(ideal, own, truncation)?;
            if basis.advance_while(
                is_affine,
                truncation,
                |own, _| own.work() < limit,
                self.control,
            )? {
                return Ok(None);
            }
            // Blocks by a finer grading are smaller still, and the new coordinates would lose them.
            let is_finest =
                basis.fine_rank() <= basis.module().grading.length() + usize::from(!is_affine);
            let (reached, allowed) = (basis.highest_weight(), basis.work() / ADVANTAGE);
            let kept = match std::mem::replace(&mut own.rival, Rival::OnTrial(lost, None)) {
                Rival::OnTrial(_, Some(kept)) => Some(kept),
                _ => None,
            };
            let Some(rotation) = is_finest
                .then(|| ideal.rotation(self.control))
                .transpose()?
                .flatten()
                .filter(|rotation| self.field.characteristic() % rotation.order() == 1)
            else {
                own.rival = Rival::OnTrial(TRIALS.len(), None);
                return Ok(None);
            };
            let start = |control: &Control| self.diagonalised(ideal, &rotation, control);
            let rival = match kept {
                None => self.control.within(4 * allowed, start)?,
                kept => kept,
            };
            own.rival = Rival::OnTrial(lost + 1, None);
            let Some(mut rival) = rival else { continue };
            let follow = |control: &Control| {
                let is_behind = |own: &F4<D>, next| next <= reached && own.work() < allowed;
                rival.advance_while(is_affine, truncation, is_behind, control)
            };
            if self.control.within(allowed, follow)?.is_some() && rival.work() < allowed {
                own.rival = Rival::Chosen(rival);
            } else if lost + 1 < TRIALS.len() {
                own.rival = Rival::OnTrial(lost + 1, Some(rival));
            }
        }
        let Rival::Chosen(basis) = &mut own.rival else { unreachable!("the trials are over") };
        if is_affine {
            basis.saturate(&[], self.control)?;
        }
        basis.advance(truncation, self.control)?;
        self.rely_on(basis);
        basis.numerator(self.control).map(Some)
    }

    fn diagonalised(
        &self,
        ideal: &Ideal,
        rotation: &Rotation,
        control: &Control,
    ) -> Result<Box<F4<D>>> {
        let ring = self.run.ring(ideal.ring());
        let given = ideal.given_generators().unwrap_or_default().iter();
        let given: Vec<_> = given
            .map(|f| self.run.polynomial(&f.clone().primitive(), &ring))
            .collect::<Result<_>>()?;
        let mut basis = F4::new(self.domain.clone(), module_of(ideal)?);
        basis.grade_modulo(rotation.order(), rotation.classes());
        for f in rotation.diagonalised(&ring, &given, control)? {
            forms::homogenised(&self.domain, &f, ring.grading())?
                .into_iter()
                .for_each(|f| basis.add(f));
        }
        Ok(Box::new(basis))
    }
}

#[cfg(test)]
mod tests {
    use super::super::specialization::Store;
    use super::*;
    use crate::grading::Series;
    use crate::linalg::elimination::{Modular, Narrow};
    use crate::modular::Run;
    use crate::poly::{Monomial, Ring, Term};

    /// Coefficients, each with its variables.
    type Terms = Vec<(i64, Vec<usize>)>;

    /// The ideal of the rotations of some polynomials, or of their sums. Variable n stays fixed.
    fn rotated(p: u64, n: usize, sums: &[(bool, Terms)]) -> Ideal {
        let variables = sums.iter().flat_map(|sum| &sum.1).flat_map(|term| &term.1);
        let count = variables.fold(n, |count, &i| count.max(i + 1));
        let ring = Ring::standard(Field::Prime(p), vec![String::new(); count]).unwrap();
        let mut generators = Vec::new();
        for (is_summed, terms) in sums {
            let turned = |by: usize| {
                let field = ring.field();
                terms.iter().map(move |(c, variables)| {
                    let mut monomial = Monomial::one(count);
                    variables
                        .iter()
                        .for_each(|&i| monomial[if i < n { (i + by) % n } else { i }] += 1);
                    Term { monomial, coefficient: field.small(*c) }
                })
            };
            if *is_summed {
                generators.push(ring.polynomial((0..n).flat_map(turned)).unwrap());
            } else {
                generators.extend((0..n).map(|by| ring.polynomial(turned(by)).unwrap()));
            }
        }
        Ideal::new(&ring, generators).unwrap()
    }

    /// The cyclic n-roots: 70 of them for n = 5, and 156 for n = 6.
    fn cyclic(p: u64, n: usize) -> Ideal {
        let sum = |k: usize| (true, vec![(1, (0..k).collect()), (-i64::from(k == n), vec![])]);
        rotated(p, n, &(1..=n).map(sum).collect::<Vec<_>>())
    }

    /// Noonburg's system, with 3^n - 2n solutions. The symmetry permutes its equations.
    fn noonburg(p: u64, n: usize) -> Ideal {
        let cubes = (1..n).map(|j| (10, vec![0, j, j]));
        rotated(p, n, &[(false, cubes.chain([(-11, vec![0]), (10, vec![])]).collect())])
    }

    fn over<T: PartialEq + Send>(
        ideal: &Ideal,
        job: impl Fn(&OverField<Modular<Narrow>>) -> Result<T> + Sync,
    ) -> T {
        let question = |run: &Run| {
            let domain = Modular(Narrow::new(run.field().characteristic()).unwrap());
            job(&OverField::new(domain, Store::Kept(run.field(), false), run))
        };
        ideal.0.driver.agree(&Control::default(), question).unwrap()
    }

    /// It is 1 modulo 3, 4, 5 and 7.
    const P: u64 = 30_241;

    #[test]
    fn the_new_coordinates_keep_the_number_of_solutions() {
        for (ideal, least, count) in
            [(cyclic(P, 5), 5, 70), (cyclic(P, 6), 6, 156), (noonburg(P, 4), 4, 73)]
        {
            let found = over(&ideal, |over| {
                let rotation = ideal.rotation(over.control)?.unwrap();
                let mut basis = over.diagonalised(&ideal, &rotation, over.control)?;
                basis.saturate(&[], over.control)?;
                let size = Series::new(basis.numerator(over.control)?)
                    .codimension_and_degree(over.control)?;
                Ok((rotation.order(), size.unwrap().1))
            });
            assert_eq!(found, (least, count.into()));
        }
        assert!(cyclic(32003, 5).rotation(&Control::default()).unwrap().is_none());
    }

    #[test]
    fn the_other_basis_takes_over_for_the_cyclic_roots() {
        // The cyclic 8-roots, homogenised. Macaulay2 gave the value.
        let sum = |k: usize| (true, vec![(1, (0..k).collect()), (-i64::from(k == 8), vec![8; k])]);
        let ideal = rotated(P, 8, &(1..=8).map(sum).collect::<Vec<_>>());
        assert_eq!(ideal.hilbert(&[13][..].into(), &Control::default()).unwrap(), 18418.into());
        assert!(over(&ideal, |over| Ok(matches!(
            lock(&over.specialization(&ideal)).rival,
            Rival::Chosen(_)
        ))));
    }
}
