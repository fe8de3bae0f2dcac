//! Proved bounds on the number of leads that a degree can still gain.
//!
//! Adding a generator f multiplies the Hilbert series by 1 - T^(deg f), and then adds the series of
//! the annihilator of f. So if the Hilbert function agrees with that of a regular sequence in all
//! degrees below m, it is at least that value in degree m (Froeberg's inequality).

use num_traits::{ToPrimitive, Zero};

use super::{F4, Level, Truncation};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::grading::{Degree, DegreePolynomial};
use crate::linalg::elimination::Domain;

/// With more terms than this, the product over the generators is not worth keeping.
const MAX_REGULAR_TERMS: usize = 500;

/// A degree with fewer S-polynomials is solved sooner than it is counted.
const MIN_PAIRS: usize = 48;

impl<D: Domain> F4<D> {
    /// Gives the numerator that the basis will have, within the truncation that comes next. Each
    /// degree then stops at its known rank (Traverso's Hilbert-driven algorithm).
    pub(crate) fn expect(&mut self, numerator: DegreePolynomial) {
        debug_assert_eq!(self.module.eliminated, 0);
        self.expected = Some(numerator);
    }

    /// Whether nothing has yet shown that the generators, with h after them, are no regular sequence.
    pub(crate) fn may_be_regular(&self) -> bool {
        self.regular.is_some() && self.irregular.is_empty() && !self.has_fallen
    }

    /// Keeps `regular` the product of 1 - T^(deg f) over the generators.
    pub(super) fn count_generators(&mut self, degree: &Degree, count: usize) {
        for _ in 0..count {
            let product =
                self.regular.take().and_then(|product| product.times_one_minus(degree).ok());
            self.regular = product.filter(|product| product.len() <= MAX_REGULAR_TERMS);
        }
    }

    /// A numerator within a truncation, less the expected one, or else that of a regular sequence with
    /// the degrees of the generators.
    fn excess(
        &self,
        numerator: &DegreePolynomial,
        truncation: &Truncation,
    ) -> Result<Option<DegreePolynomial>> {
        let reference = self.expected.as_ref().or(self.regular.as_ref());
        reference.map(|own| truncation.cut(own).neg().add(numerator)).transpose()
    }

    /// At most how many leads each of these levels gains, when all below them are finished.
    pub(super) fn rank_bounds(
        &mut self,
        levels: &[Level],
        control: &Control,
    ) -> Result<Vec<usize>> {
        let mut bounds = vec![usize::MAX; levels.len()];
        let is_small = |level| self.waiting[level].pairs.len() < MIN_PAIRS;
        let grading = &self.module.grading;
        let may_be_regular = |(_, degree): &Level| {
            self.regular.is_some()
                && !self.irregular.iter().any(|own| grading.is_below(own, degree))
        };
        let has_own_variables =
            self.module.degrees.iter().filter(|degree| !degree.is_zero()).count()
                == grading.degrees().len();
        let is_worth_counting = self.components.len() == 1 && !levels.iter().all(is_small);
        if self.has_fallen || self.expected.is_none() && !is_worth_counting {
            return Ok(bounds);
        }
        let is_artinian = has_own_variables && self.components.len() == 1 && self.is_artinian();
        if self.expected.is_none() && !is_artinian && !levels.iter().any(may_be_regular) {
            return Ok(bounds);
        }
        let truncation = Truncation::Below(levels.iter().map(|level| level.1.clone()).collect());
        let numerator = self.numerator_within(&truncation, control)?;
        let excess = self.excess(&numerator, &truncation)?;
        let grading = &self.module.grading;
        for (bound, (_, degree)) in bounds.iter_mut().zip(levels) {
            if let Some(excess) = &excess {
                let mut below = excess.iter().filter(|(other, _)| grading.is_below(other, degree));
                match (below.next(), below.next()) {
                    (None, _) => *bound = 0,
                    (Some((only, gap)), None) if only == degree => {
                        *bound = gap.to_usize().unwrap_or(usize::MAX)
                    }
                    (Some((first, _)), second) => {
                        let lower = second.filter(|_| first == degree).map_or(first, |own| own.0);
                        if !self.irregular.contains(lower) {
                            self.irregular.push(lower.clone());
                        }
                    }
                }
            }
            if is_artinian && numerator.hilbert_value(degree, control)?.is_zero() {
                *bound = 0;
            }
        }
        Ok(bounds)
    }

    /// Whether as many variables as the grading has have a power among the leads.
    fn is_artinian(&self) -> bool {
        let leads = self.components[0].leads.monomials().chunks_exact(self.packing.words);
        leads.filter(|lead| self.packing.powers(lead).count() == 1).count()
            >= self.module.grading.degrees().len()
    }

    /// The numerator of a regular sequence, if the generators prove to be one within the truncation.
    /// It gives up at the first weight that shows otherwise.
    pub(crate) fn prove_regular(
        &mut self,
        truncation: &Truncation,
        control: &Control,
    ) -> Result<Option<DegreePolynomial>> {
        loop {
            let next = self.next_weight(truncation.into(), control)?;
            let numerator = self.numerator_within(truncation, control)?;
            let Some(excess) = self.excess(&numerator, truncation)? else { return Ok(None) };
            let mut weights =
                excess.iter().map(|term| self.module.grading.weight_of_degree(term.0));
            if weights.any(|weight| next.is_none_or(|next| weight < next.into())) {
                return Ok(None);
            }
            match next {
                Some(weight) => self.visit(weight, truncation.into(), control)?,
                None => return Ok(Some(numerator)),
            }
        }
    }
}
