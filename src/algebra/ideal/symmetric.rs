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

/// The work of the ideal's own basis at which the other is tried: from a few milliseconds on.
const TRIALS: [u64; 4] = [1 << 21, 1 << 23, 1 << 25, 1 << 27];

/// How many times less work the other basis must take.
const ADVANTAGE: u64 = 3;

/// A basis in the new coordinates, as far as it has been tried.
pub(super) struct Rival<D: Domain> {
    basis: Option<Box<F4<D>>>,
    /// The trials that it has lost.
    lost: usize,
    is_chosen: bool,
}

impl<D: Domain> Default for Rival<D> {
    fn default() -> Self {
        Self { basis: None, lost: 0, is_chosen: false }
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
        while !own.rival.is_chosen {
            let limit =
                TRIALS.get(own.rival.lost).filter(|_| matches!(self.field, Field::Prime(_)));
            let Some(&limit) = limit else { return Ok(None) };
            let basis = self.fed_basis(ideal, own, truncation)?;
            self.seek_symmetries(ideal, basis, truncation)?;
            if basis.count_while(truncation, |own, _| own.work() < limit, self.control)? {
                return Ok(None);
            }
            // Blocks by a finer grading are smaller still, and the new coordinates would lose them.
            let is_finest =
                basis.fine_rank() <= basis.module().grading.length() + usize::from(!is_affine);
            let (reached, allowed) = (basis.highest_weight(), basis.work() / ADVANTAGE);
            let rotation = is_finest.then(|| ideal.rotation(self.control)).transpose()?.flatten();
            let has_roots = |own: &Rotation| self.field.characteristic() % own.order() == 1;
            let rival = &mut own.rival;
            let Some(rotation) = rotation.filter(has_roots) else {
                rival.lost = TRIALS.len();
                return Ok(None);
            };
            if rival.basis.is_none() {
                let start = |control: &Control| self.diagonalised(ideal, &rotation, control);
                rival.basis = self.control.within(4 * allowed, start)?;
            }
            if let Some(basis) = &mut rival.basis {
                let is_behind = |own: &F4<D>, next| next <= reached && own.work() < allowed;
                let follow = |control: &Control| basis.count_while(truncation, is_behind, control);
                // The allowance is also charged for pairs and counts, which `work` leaves out.
                rival.is_chosen =
                    self.control.within(2 * allowed, follow)?.is_some() && basis.work() < allowed;
            }
            rival.lost += usize::from(!rival.is_chosen);
            rival.basis.take_if(|_| rival.lost == TRIALS.len());
        }
        let basis = own.rival.basis.as_mut().expect("the basis that was chosen is kept");
        if is_affine {
            basis.saturate(&[], self.control)?;
        }
        let numerator = basis.count(truncation, self.control)?;
        self.rely_on(basis);
        Ok(Some(numerator))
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
        if !ideal.is_plainly_graded() {
            basis.divide_by(&[]);
        }
        Ok(Box::new(basis))
    }
}

#[cfg(test)]
mod tests {
    use super::super::tests::over;
    use super::*;
    use crate::grading::Series;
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
        assert!(over(&ideal, |over| Ok(lock(&over.specialization(&ideal)).rival.is_chosen)));
    }
}
