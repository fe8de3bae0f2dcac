//! Proving that r sparse generators form a regular sequence, from their restriction to a random
//! space of dimension r.
//!
//! No space of coordinates will do for most of them, and their own basis can be huge. The cost of
//! the restriction depends on the degrees alone, but it is dense. So the two take turns.

use super::own_basis::module_of;
use super::specialization::OverField;
use super::{Ideal, forms};
use crate::base::control::{Control, lock};
use crate::base::error::Result;
use crate::base::random::Random;
use crate::field::{Field, Scalar};
use crate::grading::{DegreePolynomial, Grading};
use crate::groebner::{F4, FreeModule, Truncation};
use crate::linalg::elimination::Domain;
use crate::poly::{Monomial, MonomialOrder, Polynomial, Ring, Term};

/// The work of the ideal's own basis at which the section is first tried: about a millisecond.
const FIRST_TRIAL: u64 = 1 << 19;

/// The section may take one part in so many of the work that the ideal's own basis has taken.
const SHARE: u64 = 2;

/// The basis of the section, as far as it has been tried.
pub(super) struct RandomSection<D: Domain> {
    basis: Option<Box<F4<D>>>,
    /// The work of the ideal's own basis at which its next turn comes; `None` once it has failed.
    next_turn: Option<u64>,
}

impl<D: Domain> Default for RandomSection<D> {
    fn default() -> Self {
        Self { basis: None, next_turn: Some(FIRST_TRIAL) }
    }
}

impl<D: Domain> OverField<'_, D> {
    /// The numerator within the truncation, if the section proves it before the ideal's own basis
    /// has got there. Bad luck can only make it fail, so success is a proof, also over QQ.
    pub(super) fn numerator_by_random_section(
        &self,
        ideal: &Ideal,
        truncation: &Truncation,
    ) -> Result<Option<DegreePolynomial>> {
        let (ring, is_graded) = (ideal.ring(), ideal.is_plainly_graded());
        let given = ideal.given_generators().unwrap_or_default().iter();
        let given: Vec<_> = given.filter(|f| !f.is_zero()).collect();
        // Setting h to zero is a step already. With one step alone, the section gains too little.
        if !(1..(ring.variable_count() + usize::from(!is_graded)).saturating_sub(1))
            .contains(&given.len())
            || ring.grading().weights().iter().any(|&weight| weight != 1)
            || !matches!(self.field, Field::Prime(_))
        {
            return Ok(None);
        }
        let (module, own) = (module_of(ideal)?, self.specialization(ideal));
        let (own, grading) = (&mut *lock(&own), &module.grading);
        let (truncation, by_weight) = match truncation.top_weight(grading).filter(|_| is_graded) {
            None => (&Truncation::Everything, Truncation::Everything),
            // Below one of several degrees, far less is needed than up to its weight.
            Some(_) if grading.length() > 1 => return Ok(None),
            Some(top) => (truncation, Truncation::Below(vec![[top as i64][..].into()])),
        };
        while let Some(turn) = own.random_section.next_turn {
            let basis = self.fed_basis(ideal, own, truncation)?;
            let go_on = |own: &F4<D>, _| own.work() < turn && own.may_be_regular();
            if basis.count_while(truncation, go_on, self.control)? {
                return Ok(None);
            }
            let (work, may_be_regular) = (basis.work(), basis.may_be_regular());
            let section = &mut own.random_section;
            let prove = |control: &Control| {
                if section.basis.is_none() {
                    section.basis = self.random_section(ring, &given, control)?;
                }
                section
                    .basis
                    .as_mut()
                    .map_or(Ok(None), |own| own.prove_regular(&by_weight, control))
            };
            match may_be_regular.then(|| self.control.within(work / SHARE, prove)).transpose()? {
                Some(None) => section.next_turn = Some(2 * work),
                Some(Some(Some(_))) => {
                    let one = DegreePolynomial::constant(grading, 1.into());
                    let mut degrees = own.generators.iter().map(|f| module.level(&f.support[0]).1);
                    return degrees.try_fold(one, |all, own| all.times_one_minus(&own)).map(Some);
                }
                _ => *section = RandomSection { basis: None, next_turn: None },
            }
        }
        Ok(None)
    }

    /// The forms of top degree, with random linear forms in the first variables for all the others;
    /// `None` if one vanishes.
    fn random_section(
        &self,
        ring: &Ring,
        given: &[&Polynomial],
        control: &Control,
    ) -> Result<Option<Box<F4<D>>>> {
        let (count, source) = (given.len(), self.run.ring(ring));
        let space = Ring::unnamed(self.field, Grading::standard(count)?, MonomialOrder::GRevLex)?;
        let mut random = Random::new(control.settings().seed);
        let mut image = |variable: usize| {
            let term = |k| Term {
                monomial: Monomial::variable(count, k),
                coefficient: Scalar::Residue(random.below(self.field.characteristic())),
            };
            if variable < count {
                Ok(space.variable(variable))
            } else {
                space.polynomial((0..count).map(term))
            }
        };
        let images: Vec<_> = (0..ring.variable_count()).map(&mut image).collect::<Result<_>>()?;
        let mut basis = F4::new(self.domain.clone(), FreeModule::over(&space, None)?);
        for f in given {
            let degree =
                f.terms().iter().map(|term| term.monomial.total_degree()).max().unwrap_or(0);
            let top = (*f).clone().primitive().terms_with(|_, own| own.total_degree() == degree);
            let size = (1..count as u64).fold(1u64, |size, k| size.saturating_mul(degree + k) / k);
            control.spend(size.saturating_mul(20 * top.terms().len() as u64))?;
            let form = self.run.polynomial(&top, &source)?.substitute(&space, &images, control)?;
            let Some(form) = forms::homogenised(&self.domain, &form, space.grading())? else {
                return Ok(None);
            };
            basis.add(form);
        }
        Ok(Some(Box::new(basis)))
    }
}

#[cfg(test)]
mod tests {
    use super::super::tests::over;
    use super::*;

    /// Terms as lists of variables, with the coefficients 1, 2, 3, ...
    fn sparse(count: usize, sums: &[Vec<Vec<usize>>]) -> Ideal {
        let ring = Ring::standard(Field::Prime(32003), vec![String::new(); count]).unwrap();
        let term = |(variables, c): (&Vec<usize>, i64)| {
            let mut monomial = Monomial::one(count);
            variables.iter().for_each(|&i| monomial[i] += 1);
            Term { monomial, coefficient: ring.field().small(c) }
        };
        let sum =
            |terms: &Vec<Vec<usize>>| ring.polynomial(terms.iter().zip(1..).map(term)).unwrap();
        Ideal::new(&ring, sums.iter().map(sum).collect()).unwrap()
    }

    fn is_proved_regular(ideal: &Ideal) -> bool {
        over(ideal, |over| {
            let given = Vec::from_iter(ideal.given_generators().unwrap());
            let mut basis = over.random_section(ideal.ring(), &given, over.control)?.unwrap();
            Ok(basis.prove_regular(&Truncation::Everything, over.control)?.is_some())
        })
    }

    #[test]
    fn only_a_regular_sequence_has_a_regular_section() {
        let with = |last: Vec<usize>| sparse(6, &[vec![vec![2, 3]], vec![last, vec![0]]]);
        assert!(is_proved_regular(&with(vec![4, 5, 5])));
        assert!(!is_proved_regular(&with(vec![3, 4, 5])));
    }

    /// In an order that prefers the last five variables, the leads are their cubes.
    #[test]
    fn the_section_answers_before_a_sparse_basis_is_complete() {
        let mut random = Random::new(1);
        let mut term = || [9, 14, 14].map(|bound| random.below(bound) as usize).to_vec();
        let cubic = |i| (0..5).map(|_| term()).chain([vec![i; 3]]).collect();
        let ideal = sparse(14, &Vec::from_iter((9..14).map(cubic)));
        let control = Control::default();
        assert_eq!(ideal.dimension(&control).unwrap(), 9);
        assert_eq!(ideal.degree(&control).unwrap(), 243.into());
        assert!(control.take_evidence().is_proved());
        assert!(over(&ideal, |over| {
            let own = over.specialization(&ideal);
            let basis = &mut lock(&own).basis;
            basis
                .as_mut()
                .unwrap()
                .count_while(&Truncation::Everything, |_, _| false, over.control)
                .map(|done| !done)
        }));
    }
}
