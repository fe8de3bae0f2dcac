//! The numerator of an ideal's Hilbert series, by the cheapest route that its shape allows.

use super::specialization::OverField;
use super::{Ideal, Shape};
use crate::base::control::lock;
use crate::base::error::Result;
use crate::grading::DegreePolynomial;
use crate::groebner::Truncation;
use crate::linalg::elimination::Domain;

impl<D: Domain> OverField<'_, D> {
    /// The numerator within the truncation by a section, unless the ideal's own basis is under way.
    pub(super) fn regular_numerator(
        &self,
        ideal: &Ideal,
        truncation: &Truncation,
    ) -> Result<Option<DegreePolynomial>> {
        let own = self.specialization(ideal);
        let own = &mut *lock(&own);
        if ideal.given_generators().is_none() || own.basis.is_some() {
            return Ok(None);
        }
        self.find_generators(ideal, own, truncation)?;
        let generators: Vec<_> = own.generators.iter().map(|forms| &**forms).collect();
        own.regularity.numerator(self, ideal, &generators, truncation)
    }

    /// The same, or else by a random section or the ideal's own basis, which is kept for the next
    /// question. With each, one prime proves the numerator over QQ.
    pub(super) fn numerator_if_regular(
        &self,
        ideal: &Ideal,
        truncation: &Truncation,
    ) -> Result<Option<DegreePolynomial>> {
        let by_section = match self.regular_numerator(ideal, truncation)? {
            None => self.numerator_by_random_section(ideal, truncation)?,
            found => found,
        };
        let is_reduction = self.field != ideal.ring().field();
        if by_section.is_some()
            || !is_reduction
            || !ideal.is_plainly_graded()
            || ideal.given_generators().is_none()
        {
            return Ok(by_section);
        }
        let own = self.specialization(ideal);
        let own = &mut *lock(&own);
        let basis = self.fed_basis(ideal, own, truncation)?;
        let numerator = basis.prove_regular(truncation, self.control)?;
        if numerator.is_none() && basis.is_large() {
            ideal.0.driver.mark_large();
        }
        Ok(numerator)
    }

    /// A numerator that gives the Hilbert function within the truncation; with everything, the true one.
    pub(super) fn numerator(
        &self,
        ideal: &Ideal,
        truncation: &Truncation,
    ) -> Result<DegreePolynomial> {
        self.recall(
            ideal,
            truncation,
            |own| &mut own.known_numerator,
            |truncation| self.find_numerator(ideal, truncation),
        )
    }

    fn find_numerator(&self, ideal: &Ideal, truncation: &Truncation) -> Result<DegreePolynomial> {
        let grading = ideal.ring().grading();

        let operand_sum = |a: &Ideal, b: &Ideal| match ideal.0.operand_sum.get() {
            Some(sum) => Ok(sum.clone()),
            None => a.sum(b).map(|sum| ideal.0.operand_sum.get_or_init(|| sum).clone()),
        };
        let divisor_degree = |b: &Ideal| b.principal_generator().and_then(|g| g.degree());
        match ideal.shape() {
            Shape::Saturation(a, b) => {
                lock(&self.specialization(ideal)).saturation.numerator(self, ideal, a, b)
            }
            Shape::Generated(_)
                if let Some(numerator) = self.regular_numerator(ideal, truncation)? =>
            {
                Ok(numerator)
            }
            Shape::Generated(_)
                if let Some(numerator) = self.symmetric_numerator(ideal, truncation)? =>
            {
                Ok(numerator)
            }
            // H(I meet J) = H(I) + H(J) - H(I + J).
            Shape::Intersection(a, b) if ideal.is_plainly_graded() => {
                let both = self.numerator(a, truncation)?.add(&self.numerator(b, truncation)?)?;
                both.add(&self.numerator(&operand_sum(a, b)?, truncation)?.neg())
            }
            // H(I : g) at m is H(I) - H(I + g) at m + deg g.
            Shape::Quotient(a, b)
                if let (true, Some(degree)) = (ideal.is_plainly_graded(), divisor_degree(b)) =>
            {
                let truncation = truncation
                    .raised(grading, &[(grading.weight_of_degree(&degree) as i64, degree.clone())]);
                let difference = self
                    .numerator(a, &truncation)?
                    .add(&self.numerator(&operand_sum(a, b)?, &truncation)?.neg())?;
                let mut numerator = DegreePolynomial::zero(grading);
                numerator.add_multiple(
                    &1.into(),
                    &grading.sub(&grading.zero(), &degree),
                    &difference,
                )?;
                Ok(numerator)
            }
            Shape::Generated(_) if ideal.is_plainly_graded() => {
                let own = self.specialization(ideal);
                let own = &mut *lock(&own);
                let basis = self.fed_basis(ideal, own, truncation)?;
                self.seek_symmetries(ideal, basis, truncation)?;
                let numerator = basis.count(truncation, self.control)?;
                self.rely_on(basis);
                Ok(numerator)
            }
            _ => self.with_leads(ideal, truncation, |basis| basis.numerator(self.control)),
        }
    }
}
