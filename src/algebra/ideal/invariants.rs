//! The Hilbert function and series, and the invariants that follow from them.

use super::questions::ask;
use num_bigint::BigInt;

use super::Ideal;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::field::Field;
use crate::grading::{Degree, DegreePolynomial, Grading, Series};
use crate::groebner::{FreeModule, Truncation, monomial_numerator};
use crate::poly::{HilbertPolynomial, Monomial, MonomialOrder, Polynomial, Ring};

impl Ideal {
    /// Whether the ideal has homogeneous generators, though they may not be the given ones.
    pub(crate) fn is_graded(&self, control: &Control) -> Result<bool> {
        Ok(self.is_plainly_graded() || self.lifted().regraded(control)?.is_ok())
    }

    /// The same ideal, or its preimage in the polynomial ring, built from homogeneous polynomials;
    /// an error if it has no Hilbert function.
    pub(super) fn graded(&self, control: &Control) -> Result<Self> {
        if self.is_plainly_graded() {
            return Ok(self.lifted());
        }
        self.ring().require_finite_pieces()?;
        self.lifted().regraded(control)?
    }

    /// An ideal is graded exactly when it holds the homogeneous parts of its generators.
    fn regraded(&self, control: &Control) -> Result<Result<Self>> {
        self.0.regraded.get(control, |control| {
            let mut parts = Vec::new();
            for (index, generator) in self.generators(control)?.iter().enumerate() {
                let own: Vec<Polynomial> = generator.components().into_iter().map(|(_, part)| part).collect();
                if let Some(clash) = generator.mixed_degrees()
                    && !(self.ring().field().is_exact() && Self::new(self.ring(), own.clone())?.is_subset(self, control)?)
                {
                    let error = Error::invalid(format!("the ideal is not homogeneous in this grading: in one generator, {clash}"))
                        .with_help("homogenize it, or give the ring Degrees that fit; dim and degree need no grading");
                    return Ok(Err(if self.given_generators().is_some() { error.with_generator(index) } else { error }));
                }
                parts.extend(own);
            }
            Self::new(self.ring(), parts).map(Ok)
        })
    }

    /// The dimension of (R/I)_m.
    pub(crate) fn hilbert(&self, degree: &Degree, control: &Control) -> Result<BigInt> {
        Ok(self.hilbert_values(std::slice::from_ref(degree), control)?.remove(0))
    }

    /// The Hilbert function in several degrees. Only the degrees below them are visited.
    pub(crate) fn hilbert_values(
        &self,
        degrees: &[Degree],
        control: &Control,
    ) -> Result<Vec<BigInt>> {
        if self.ring().grading().heft().is_none() && self.ring().field().is_exact() {
            return self.lifted().regraded(control)??.finite_pieces(degrees, control);
        }
        let ideal = self.graded(control)?;
        if self.uses_closedness(control) {
            let value = |m| Ok(ideal.hilbert_by_closedness(m, control)?.0.into());
            return degrees.iter().map(value).collect();
        }
        let truncation = Truncation::below(self.ring().grading(), degrees.iter().cloned());
        if let Some(numerator) = ideal.regular_numerator(&truncation, control)? {
            return degrees.iter().map(|degree| numerator.hilbert_value(degree, control)).collect();
        }
        ideal.agree_on_series(control, |queries| {
            let numerator = queries.numerator(&ideal, &truncation)?;
            degrees.iter().map(|degree| numerator.hilbert_value(degree, control)).collect()
        })
    }

    /// The numerator, if one prime proves that the given generators are a regular sequence.
    fn regular_numerator(
        &self,
        truncation: &Truncation,
        control: &Control,
    ) -> Result<Option<DegreePolynomial>> {
        self.0
            .driver
            .prove(control, |run| ask(run, &|queries| queries.regular_numerator(self, truncation)))
    }

    pub(crate) fn series(&self, control: &Control) -> Result<Series> {
        self.graded(control)?.initial_series(control)
    }

    /// The series of the initial ideal: in the ring's grading if this ideal is plainly graded, and
    /// otherwise by weight alone.
    pub(super) fn initial_series(&self, control: &Control) -> Result<Series> {
        self.0.series.get(control, |control| {
            if let Some(numerator) = self.regular_numerator(&Truncation::Everything, control)? {
                return Ok(Series::new(numerator));
            }
            self.agree_on_series(control, |queries| {
                queries.numerator(self, &Truncation::Everything)
            })
            .map(Series::new)
        })
    }

    /// The series of a monomial ideal, which is the same over every field.
    pub(super) fn standard_series(
        leads: &[Monomial],
        grading: &Grading,
        control: &Control,
    ) -> Result<Series> {
        let names = vec![String::new(); grading.degrees().len()];
        let ring = Ring::new(Field::Prime(2), names, grading.clone(), MonomialOrder::GRevLex)?;
        monomial_numerator(&FreeModule::over(&ring, None)?, leads, control).map(Series::new)
    }

    /// The Hilbert series of the tangent cone at the origin, with every variable in degree 1.
    pub(crate) fn tangent_cone_series(&self, control: &Control) -> Result<Series> {
        let leads = self.agree(control, |queries| queries.local_leads(self))?;
        Self::standard_series(&leads, &Grading::standard(self.ring().variable_count())?, control)
    }

    pub(crate) fn hilbert_polynomial(
        &self,
        ray: Option<&Degree>,
        control: &Control,
    ) -> Result<HilbertPolynomial> {
        self.series(control)?.hilbert_polynomial(ray, control)
    }
}
