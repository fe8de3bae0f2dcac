//! Proving that generators form a regular sequence, from a section of the ideal.
//!
//! If r forms are a regular sequence once all but r variables are set to zero, they were one before,
//! and their degrees alone give the Hilbert series. The same holds degree by degree. The section
//! has far smaller pieces, so the proof costs little, and so does a failed attempt.

use super::Ideal;
use super::own_basis::module_of;
use super::specialization::OverField;
use crate::base::error::Result;
use crate::grading::DegreePolynomial;
use crate::groebner::{F4, Forms, Truncation};
use crate::linalg::elimination::Domain;
use crate::poly::Monomial;

#[derive(Default)]
pub(super) enum RegularityTest<D: Domain> {
    #[default]
    Untried,
    Open(Box<F4<D>>),
    Failed,
}

impl<D: Domain> RegularityTest<D> {
    /// An ideal's numerator within the truncation, if its section proves it.
    ///
    /// A basis that missed an element, or one modulo an unlucky prime, could only make the
    /// section look larger. So success is a proof, also over QQ.
    pub(super) fn numerator(
        &mut self,
        over: &OverField<D>,
        ideal: &Ideal,
        generators: &[&Forms<D::Element>],
        truncation: &Truncation,
    ) -> Result<Option<DegreePolynomial>> {
        if let Self::Untried = self {
            *self = Self::start(over, ideal, generators)?
                .map_or(Self::Failed, |basis| Self::Open(Box::new(basis)));
        }
        let Self::Open(basis) = self else { return Ok(None) };
        let numerator = basis.prove_regular(truncation, over.control)?;
        if numerator.is_none() {
            *self = Self::Failed;
        }
        Ok(numerator)
    }

    fn start(
        over: &OverField<D>,
        ideal: &Ideal,
        generators: &[&Forms<D::Element>],
    ) -> Result<Option<F4<D>>> {
        let (kept, variables) = (generators.len(), ideal.ring().variable_count());
        // In a grading of higher rank, a coordinate section is hardly ever finite.
        // The homogenising variable is among those set to zero, so then it is no zero divisor.
        if kept >= variables + usize::from(!ideal.is_plainly_graded())
            || module_of(ideal)?.grading.length() != 1
        {
            return Ok(None);
        }
        let mut basis = F4::new(over.domain.clone(), module_of(ideal)?);
        let survives = |monomial: &Monomial| monomial[kept..].iter().all(|&e| e == 0);
        for form in generators {
            let terms =
                form.support.iter().zip(&form.entries).filter(|(monomial, _)| survives(monomial));
            let (support, entries): (Vec<_>, _) =
                terms.map(|(monomial, entry)| (monomial.clone(), entry.clone())).unzip();
            if support.is_empty() {
                return Ok(None);
            }
            basis.add(Forms { support, entries });
        }
        Ok(Some(basis))
    }
}
