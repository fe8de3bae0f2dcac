//! Proving that generators form a regular sequence, from a section of the ideal.
//!
//! If r forms are a regular sequence once all but r variables are set to zero, they were one before,
//! and their degrees alone give the Hilbert series. The same holds degree by degree. The section
//! has far smaller pieces, so the proof costs little, and so does a failed attempt.

use super::Ideal;
use super::image::{Evaluation, frame_of};
use crate::dual::staircase::{Forms, Goal, Staircase};
use crate::error::Result;
use crate::linalg::elimination::Domain;
use crate::ring::{DegreePolynomial, Monomial};

#[derive(Default)]
pub(super) enum Section<D: Domain> {
    #[default]
    Untried,
    Open(Box<Staircase<D>>),
    Failed,
}

impl<D: Domain> Section<D> {
    /// The numerator within the goal of a plainly graded ideal, if its section proves it.
    ///
    /// A staircase that missed a relation, or one modulo an unlucky prime, could only make the
    /// section look larger. So success is a proof, also over QQ.
    pub(super) fn numerator(
        &mut self,
        evaluation: &Evaluation<D>,
        ideal: &Ideal,
        generators: &[&Forms<D::Element>],
        goal: &Goal,
    ) -> Result<Option<DegreePolynomial>> {
        if let Self::Untried = self {
            *self = Self::start(evaluation, ideal, generators)?
                .map_or(Self::Failed, |staircase| Self::Open(Box::new(staircase)));
        }
        let Self::Open(staircase) = self else { return Ok(None) };
        let numerator = staircase.prove_regular(goal, evaluation.control)?;
        if numerator.is_none() {
            *self = Self::Failed;
        }
        Ok(numerator)
    }

    fn start(
        evaluation: &Evaluation<D>,
        ideal: &Ideal,
        generators: &[&Forms<D::Element>],
    ) -> Result<Option<Staircase<D>>> {
        let (kept, variables) = (generators.len(), ideal.ring().variable_count());
        // In a grading of higher rank, a coordinate section is hardly ever finite.
        if kept >= variables || ideal.ring().grading().length() != 1 {
            return Ok(None);
        }
        let mut staircase = Staircase::new(evaluation.domain.clone(), frame_of(ideal)?);
        let survives = |monomial: &Monomial| monomial[kept..].iter().all(|&e| e == 0);
        for form in generators {
            let terms =
                form.support.iter().zip(&form.entries).filter(|(monomial, _)| survives(monomial));
            let (support, entries): (Vec<_>, _) =
                terms.map(|(monomial, entry)| (monomial.clone(), entry.clone())).unzip();
            if support.is_empty() {
                return Ok(None);
            }
            staircase.add(Forms { support, entries });
        }
        Ok(Some(staircase))
    }
}
