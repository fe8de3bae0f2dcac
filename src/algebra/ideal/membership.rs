//! Remainders, membership, inclusion and equality.

use super::Ideal;
use super::questions::ask;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::grading::Degree;
use crate::modular::Fingerprint;
use crate::poly::{MonomialOrder, Polynomial};

impl Ideal {
    /// The normal forms of some polynomials, as Macaulay2's `%`.
    pub(crate) fn remainders(
        &self,
        polynomials: &[Polynomial],
        control: &Control,
    ) -> Result<Vec<Polynomial>> {
        if !self.ring().is_ordinary() {
            return self.direct_remainders(polynomials, control);
        } else if self.ring().is_quotient() {
            polynomials.iter().try_for_each(|f| self.ring().require_same(f.ring()))?;
            let lifted: Vec<_> = polynomials.iter().map(Polynomial::lifted).collect();
            let remainders = self.lifted().remainders(&lifted, control)?;
            return Ok(remainders.into_iter().map(|f| f.read_in(self.ring())).collect());
        }
        // Zero is the remainder in every order, and floating point can tell it without leading terms.
        if (self.ring().order() != MonomialOrder::GRevLex || !self.ring().field().is_exact())
            && Self::new(self.ring(), polynomials.to_vec())?.is_subset(self, control)?
        {
            return Ok(vec![self.ring().zero(); polynomials.len()]);
        }
        self.reduced(polynomials, true, control)
    }

    /// Normal forms in GRevLex, whatever the ring's own order.
    pub(super) fn normal_forms(
        &self,
        polynomials: &[Polynomial],
        control: &Control,
    ) -> Result<Vec<Polynomial>> {
        self.reduced(polynomials, false, control)
    }

    fn reduced(
        &self,
        polynomials: &[Polynomial],
        in_ring_order: bool,
        control: &Control,
    ) -> Result<Vec<Polynomial>> {
        let (ring, field) = (self.ring(), self.ring().field());
        polynomials.iter().try_for_each(|f| ring.require_same(f.ring()))?;
        let integral: Vec<_> = polynomials.iter().map(|f| f.clone().primitive()).collect();
        let degrees: rustc_hash::FxHashSet<Degree> = integral
            .iter()
            .flat_map(Polynomial::terms)
            .map(|term| ring.grading().degree_of(&term.monomial))
            .collect();
        let degrees: Vec<_> = degrees.into_iter().collect();
        let remainders =
            self.lift(&self.0.driver.with(Fingerprint::of(&integral)), control, |queries| {
                let below = Some(&degrees[..]);
                if in_ring_order {
                    let remainders = queries.ring_remainders(self, &integral)?;
                    return Ok((
                        self.sorted_leads(below, |within| queries.ring_leads(self, within))?,
                        remainders,
                    ));
                }
                let remainders = queries.remainders(self, &integral)?;
                Ok((self.sorted_leads(below, |within| queries.leads(self, within))?, remainders))
            })?;
        let rescale = |((f, integral), remainder): ((&Polynomial, &Polynomial), Polynomial)| match f
            .terms()
            .first()
        {
            Some(lead) => {
                remainder.scale(&field.div(&lead.coefficient, &integral.terms()[0].coefficient)?)
            }
            None => Ok(remainder),
        };
        polynomials.iter().zip(&integral).zip(remainders).map(rescale).collect()
    }

    pub(crate) fn contains(&self, polynomial: &Polynomial, control: &Control) -> Result<bool> {
        Self::new(polynomial.ring(), vec![polynomial.clone()])?.is_subset(self, control)
    }

    /// Whether every generator of this ideal, in every degree, lies in the other.
    pub(crate) fn is_subset(&self, other: &Self, control: &Control) -> Result<bool> {
        self.ring().require_same(other.ring())?;
        if !self.ring().is_ordinary() {
            return self.is_direct_subset(other, control);
        } else if self.ring().is_quotient() {
            return self.representative()?.is_subset(&other.lifted(), control);
        }
        // An ideal with no grading has no pieces, so there an exact field keeps to F4.
        if self.uses_closedness(control)
            && (other.is_plainly_graded() || !self.ring().field().is_exact())
        {
            return self.is_subset_by_closedness(&other.graded(control)?, control);
        }
        // A given ideal is nothing but input here, while a lazy one has work to reuse.
        let (first, second) =
            if self.given_generators().is_some() { (other, self) } else { (self, other) };
        first
            .0
            .driver
            .with(second.0.driver.input())
            .agree(control, |run| ask(run, &|queries| queries.is_subset(self, other)))
    }

    pub(crate) fn equals(&self, other: &Self, control: &Control) -> Result<bool> {
        Ok(self.is_subset(other, control)? && other.is_subset(self, control)?)
    }

    /// The least p for which I : J^p is the saturation.
    pub(crate) fn saturation_index(&self, divisor: &Self, control: &Control) -> Result<u64> {
        let saturation = self.saturation(divisor)?;
        if divisor.principal_generator().is_none() {
            let (mut quotient, mut index) = (self.clone(), 0);
            while !saturation.is_subset(&quotient, control)? {
                (quotient, index) = (
                    Self::new(self.ring(), quotient.quotient(divisor)?.generators(control)?)?,
                    index + 1,
                );
            }
            return Ok(index);
        }
        let reaches =
            |p: u32| saturation.is_subset(&self.quotient(&divisor.power(p, control)?)?, control);
        // Doubling, then bisection: `low` is the least power not yet known to fall short.
        let (mut low, mut high) = (0, 0);
        while !reaches(high)? {
            (low, high) = (high + 1, 2 * high + 1);
        }
        while low < high {
            let middle = low.midpoint(high);
            if reaches(middle)? { high = middle } else { low = middle + 1 }
        }
        Ok(high.into())
    }
}
