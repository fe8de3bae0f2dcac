//! Taking a polynomial apart: by some of its variables or by the weights of its terms; and what
//! rests on that, such as pseudo-division.

use super::{Monomial, Polynomial, Term};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::field::integer;

impl Polynomial {
    /// Its monomials in the chosen variables, greatest first, each with its coefficient in the others.
    pub(crate) fn collected(&self, is_chosen: &[bool]) -> Vec<(Monomial, Polynomial)> {
        let mut parts = indexmap::IndexMap::<Monomial, Polynomial>::new();
        for term in self.terms() {
            let (mut chosen, mut rest) = (term.monomial.clone(), term.monomial.clone());
            for (k, &is_chosen) in is_chosen.iter().enumerate() {
                if is_chosen { rest[k] = 0 } else { chosen[k] = 0 }
            }
            // Dividing by one monomial keeps the terms in order.
            let part = parts.entry(chosen).or_insert_with(|| self.ring.zero());
            part.terms
                .to_mut()
                .push(Term { monomial: rest, coefficient: term.coefficient.clone() });
        }
        let mut parts: Vec<_> = parts.into_iter().collect();
        parts.sort_by(|a, b| self.ring.compare(&b.0, &a.0));
        parts
    }

    /// The sum of the terms that pass a test of their position and their monomial.
    pub(crate) fn terms_with(&self, test: impl Fn(usize, &Monomial) -> bool) -> Self {
        let kept = self.terms.iter().enumerate().filter(|(k, term)| test(*k, &term.monomial));
        Self { ring: self.ring.clone(), terms: kept.map(|(_, term)| term.clone()).collect() }
    }

    /// The position of the first variable that occurs.
    fn first_variable(&self) -> Option<usize> {
        (0..self.ring.variable_count())
            .find(|&k| self.terms.iter().any(|term| term.monomial[k] > 0))
    }

    /// The highest power of a variable that occurs, with its coefficient; 1 if none is given.
    fn top_in(&self, variable: Option<usize>) -> (Monomial, Polynomial) {
        let count = self.ring.variable_count();
        let parts = self.collected(&(0..count).map(|k| Some(k) == variable).collect::<Vec<_>>());
        parts.into_iter().next().unwrap_or((Monomial::one(count), self.ring.zero()))
    }

    /// The highest power of its first variable, with its coefficient.
    pub(crate) fn top_coefficient(&self) -> (Monomial, Polynomial) {
        self.top_in(self.first_variable())
    }

    /// The remainder in the divisor's first variable, where each step of the division multiplies
    /// by the divisor's top coefficient rather than dividing by it.
    pub(crate) fn pseudo_remainder(&self, divisor: &Self, control: &Control) -> Result<Self> {
        self.ring.require_same(&divisor.ring)?;
        self.ring.require_polynomial_ring("pseudo-division")?;
        let ((power, lead), mut rest) = (divisor.top_coefficient(), self.clone());
        while !rest.is_zero() && !divisor.is_zero() {
            control.check()?;
            let (own, coefficient) = rest.top_in(divisor.first_variable());
            let Some(shift) = own.div(&power) else { break };
            let factor = coefficient.mul(&self.ring.monomial(shift), control)?;
            rest = rest.mul(&lead, control)?.sub(&divisor.mul(&factor, control)?)?;
        }
        Ok(rest)
    }

    /// Each term times the factorials of its exponents, or over them.
    pub(crate) fn scaled_by_factorials(&self, divides: bool, control: &Control) -> Result<Self> {
        let field = self.ring.field();
        let scaled = |term: &Term| {
            let mut coefficient = term.coefficient.clone();
            for &exponent in term.monomial.iter().filter(|&&exponent| exponent > 1) {
                let factor =
                    field.rational(&integer::factorial(exponent as usize, control)?.into())?;
                coefficient = if divides {
                    field.div(&coefficient, &factor)?
                } else {
                    field.mul(&coefficient, &factor)
                };
            }
            Ok(Term { monomial: term.monomial.clone(), coefficient })
        };
        self.ring.sorted_polynomial(self.terms.iter().map(scaled).collect::<Result<_>>()?)
    }
}

impl Monomial {
    /// Variables past the last weight have weight 0.
    pub(crate) fn weight_by(&self, weights: &[i64]) -> i128 {
        self.iter().zip(weights).map(|(&e, &w)| i128::from(e) * i128::from(w)).sum()
    }
}
