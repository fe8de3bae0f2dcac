//! The numerator of an ideal's Hilbert series, by the cheapest route that its shape allows.

use super::image::Evaluation;
use super::{Ideal, Shape};
use crate::control::lock;
use crate::dual::staircase::Goal;
use crate::error::Result;
use crate::linalg::elimination::Domain;
use crate::ring::DegreePolynomial;

impl<D: Domain> Evaluation<'_, D> {
    /// The numerator within the goal by a section, unless the ideal's own staircase is under way.
    fn regular_numerator(&self, ideal: &Ideal, goal: &Goal) -> Result<Option<DegreePolynomial>> {
        let image = self.image(ideal);
        let image = &mut *lock(&image);
        if !ideal.is_plainly_graded() || image.staircase.is_some() {
            return Ok(None);
        }
        self.find_generators(ideal, image, goal)?;
        let generators: Vec<_> = image.generators.iter().map(|forms| &**forms).collect();
        image.section.numerator(self, ideal, &generators, goal)
    }

    /// A numerator that gives the Hilbert function within the goal; with everything, the true one.
    pub(super) fn numerator(&self, ideal: &Ideal, goal: &Goal) -> Result<DegreePolynomial> {
        self.recall(
            ideal,
            goal,
            |image| &mut image.known_numerator,
            |goal| self.find_numerator(ideal, goal),
        )
    }

    fn find_numerator(&self, ideal: &Ideal, goal: &Goal) -> Result<DegreePolynomial> {
        let grading = ideal.ring().grading();

        let operand_sum = |a: &Ideal, b: &Ideal| match ideal.0.operand_sum.get() {
            Some(sum) => Ok(sum.clone()),
            None => a.sum(b).map(|sum| ideal.0.operand_sum.get_or_init(|| sum).clone()),
        };
        let divisor_degree = |b: &Ideal| b.principal_generator().and_then(|g| g.degree());
        match ideal.shape() {
            Shape::Saturation(a, b) => {
                lock(&self.image(ideal)).saturation.numerator(self, ideal, a, b)
            }
            Shape::Generated(_) if let Some(numerator) = self.regular_numerator(ideal, goal)? => {
                Ok(numerator)
            }
            // H(I meet J) = H(I) + H(J) - H(I + J).
            Shape::Intersection(a, b) if ideal.is_plainly_graded() => {
                let both = self.numerator(a, goal)?.add(&self.numerator(b, goal)?)?;
                both.add(&self.numerator(&operand_sum(a, b)?, goal)?.neg())
            }
            // H(I : g) at m is H(I) - H(I + g) at m + deg g.
            Shape::Quotient(a, b)
                if let (true, Some(degree)) = (ideal.is_plainly_graded(), divisor_degree(b)) =>
            {
                let goal = goal
                    .raised(grading, &[(grading.weight_of_degree(&degree) as i64, degree.clone())]);
                let difference = self
                    .numerator(a, &goal)?
                    .add(&self.numerator(&operand_sum(a, b)?, &goal)?.neg())?;
                let mut numerator = DegreePolynomial::zero(grading);
                numerator.add_multiple(
                    &1.into(),
                    &grading.sub(&grading.zero(), &degree),
                    &difference,
                )?;
                Ok(numerator)
            }
            _ => self.with_staircase(ideal, goal, |staircase| staircase.numerator(self.control)),
        }
    }
}
