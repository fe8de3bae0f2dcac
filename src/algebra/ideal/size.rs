//! The dimension and the degree, which bounds from both sides often prove.
//!
//! For homogeneous generators, an unlucky prime or a missed row can only make the quotient look
//! larger. And it is at least as large as that by the ideal of all the generators' terms, and has
//! at least the dimension that Krull's theorem gives.

use num_bigint::BigInt;

use super::Ideal;
use crate::base::control::{Control, Settings};
use crate::base::error::Result;
use crate::poly::{Monomial, Polynomial, cover};

/// The work that the series of the ideal of terms may take: a few milliseconds.
const TERMS_ALLOWANCE: u64 = 2_000_000;

/// The codimension and the degree; `None` for the unit ideal.
pub(super) type Size = Option<(usize, BigInt)>;

impl Ideal {
    /// The Krull dimension of R/I; -1 for the unit ideal.
    pub(crate) fn dimension(&self, control: &Control) -> Result<i64> {
        let (n, given) = (self.ring().variable_count(), self.given_generators());
        let codimension = match given.filter(|given| given.iter().all(|f| f.terms().len() <= 1)) {
            Some(given) => {
                let monomials = given.iter().flat_map(Polynomial::terms).map(|term| &term.monomial);
                cover::codimension(monomials, n, control)?
            }
            None => self.size(false, control)?.map(|(codimension, _)| codimension),
        };
        Ok(codimension.map_or(-1, |codimension| (n - codimension) as i64))
    }

    /// The degree as Macaulay2 defines it, which does not divide by the weights.
    pub(crate) fn degree(&self, control: &Control) -> Result<BigInt> {
        Ok(self.size(true, control)?.map(|(_, degree)| degree).unwrap_or_default())
    }

    /// The evidence covers the degree only if that is needed.
    fn size(&self, needs_degree: bool, control: &Control) -> Result<Size> {
        let find =
            |control: &Control| self.initial_series(control)?.codimension_and_degree(control);
        let Some(given) = self.given_generators().filter(|_| self.is_plainly_graded()) else {
            return find(control);
        };
        let unproved = control.with_settings(Settings { certify: false, ..*control.settings() });
        let found = unproved.answer(find)?;
        if let Some(size) = found.value.as_ref().filter(|_| found.evidence.is_probable()) {
            let is_met =
                |least: &(usize, BigInt)| least.0 == size.0 && (!needs_degree || least.1 == size.1);
            let count = given.iter().filter(|f| !f.is_zero()).count();
            if !needs_degree && size.0 == count
                || self.size_by_terms(given, control)?.as_ref().is_some_and(is_met)
            {
                return Ok(found.value);
            }
        }
        if control.admits(&found.evidence) { Ok(control.accept(found)) } else { find(control) }
    }

    /// That of the ideal of the terms of the generators, unless it takes long.
    fn size_by_terms(&self, given: &[Polynomial], control: &Control) -> Result<Size> {
        self.0.size_by_terms.get(control, |control| {
            let terms = given.iter().flat_map(Polynomial::terms);
            let mut monomials: Vec<Monomial> = terms.map(|term| term.monomial.clone()).collect();
            monomials.sort_unstable();
            monomials.dedup();
            let find = |control: &Control| {
                control.spend(200 * monomials.len() as u64)?;
                Self::standard_series(&monomials, self.ring().grading(), control)?
                    .codimension_and_degree(control)
            };
            Ok(control.within(TERMS_ALLOWANCE, find)?.flatten())
        })
    }
}
