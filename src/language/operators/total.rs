//! Long sums, at the cost of one sort however many terms there are.

use super::dispatch::binary;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits;
use crate::language::syntax::Binary;
use crate::language::value::Value;
use crate::poly::{Ring, Term};

/// Like terms wait for the end of the sum while there are at most so many.
const GATHERED: usize = 1 << 14;

/// A sum from left to right. While it is a polynomial, its terms are only gathered.
pub(crate) enum Total {
    Value(Value),
    /// With the number of terms at which like ones are next combined.
    Terms(Ring, Vec<Term>, usize),
}

impl Total {
    /// Adds or subtracts a value.
    pub(crate) fn push(
        &mut self,
        operator: Binary,
        value: &Value,
        control: &Control,
    ) -> Result<()> {
        let ring = match (&*self, value) {
            // One of the two may have to be promoted to a quotient ring.
            (Self::Terms(own, ..), Value::Polynomial(f)) if own != f.ring() => None,
            (Self::Value(Value::Polynomial(own)), Value::Polynomial(f))
                if own.ring() != f.ring() =>
            {
                None
            }
            (_, Value::Polynomial(f)) => Some(f.ring().clone()),
            (Self::Terms(ring, ..), _) if value.is_number() => Some(ring.clone()),
            _ => None,
        };
        if let Some(ring) = ring
            && let Some(terms) = self.terms_in(&ring)?
        {
            let f = value.to_polynomial(&ring)?;
            terms.extend(if operator == Binary::Add { f } else { f.neg() }.into_terms());
            return control.check();
        }
        let total = std::mem::replace(self, Self::Value(Value::Null)).finish()?;
        *self = Self::Value(binary(operator, &total, value, control)?);
        Ok(())
    }

    /// The gathered terms, if the total so far is an element of the ring.
    pub(crate) fn terms_in(&mut self, ring: &Ring) -> Result<Option<&mut Vec<Term>>> {
        if let Self::Value(value) = self
            && (value.is_number() || matches!(value, Value::Polynomial(_)))
        {
            *self = Self::Terms(ring.clone(), value.to_polynomial(ring)?.into_terms(), GATHERED);
        }
        let Self::Terms(own, terms, most) = self else { return Ok(None) };
        own.require_same(ring)?;
        // Combining leaves at most half of the next limit, so each term pays a bounded share of it.
        // Near the limit on terms it is put off, as later ones may still cancel.
        let limit = limits::max_terms(ring.variable_count());
        if terms.len() > *most && !(limit..=2 * limit).contains(&terms.len()) {
            *terms = ring.polynomial(std::mem::take(terms))?.into_terms();
            *most = GATHERED.max(2 * terms.len());
        }
        Ok(Some(terms))
    }

    pub(crate) fn finish(self) -> Result<Value> {
        match self {
            Self::Value(value) => Ok(value),
            Self::Terms(ring, terms, _) => Ok(ring.polynomial(terms)?.into()),
        }
    }
}
