//! Polynomials over ZZ and over another ring. Both are kept flat: ZZ[x] lies in QQ[x], and R[x] has
//! the variables of R after its own, in the product order.

use std::fmt;

use super::{Monomial, Polynomial, Ring, Term};
use crate::base::error::{Error, Result};
use crate::field::Scalar;

/// The coefficients of a ring as it was written.
#[derive(Clone, Debug, Default)]
pub(crate) enum Base {
    #[default]
    Field,
    Integers,
    Ring(Ring),
}

impl Ring {
    pub(crate) fn base(&self) -> &Base {
        &self.0.base
    }

    /// The ring R of R[x].
    pub(crate) fn base_ring(&self) -> Option<&Ring> {
        if let Base::Ring(base) = self.base() { Some(base) } else { None }
    }

    /// Whether the coefficients at the bottom are ZZ.
    pub(crate) fn is_integral(&self) -> bool {
        self.base_ring().map_or(matches!(self.base(), Base::Integers), Ring::is_integral)
    }

    /// The variables that are not those of the coefficients. They come first.
    pub(crate) fn own_variable_count(&self) -> usize {
        self.variable_count() - self.base_ring().map_or(0, Ring::variable_count)
    }

    /// Whether it was made as a quotient. A[x] was not, though it is kept as one if A is.
    pub(crate) fn is_written_as_quotient(&self) -> bool {
        let inherits = self.base_ring().is_some_and(Ring::is_quotient);
        self.ambient().is_some_and(|ambient| !inherits || ambient.is_quotient())
    }

    /// The polynomial ring, perhaps over a quotient, that it was made as a quotient of; or itself.
    pub(crate) fn written_polynomial_ring(&self) -> &Ring {
        self.ancestors().find(|ring| !ring.is_written_as_quotient()).unwrap_or(self)
    }

    /// Whether the elements of the other ring, or their classes, are coefficients of this one.
    pub(crate) fn is_over(&self, other: &Ring) -> bool {
        self.base_ring()
            .is_some_and(|base| base.ancestors().any(|ring| ring == other) || base.is_over(other))
    }

    pub(super) fn require_coefficients(&self, terms: &[Term]) -> Result<()> {
        let is_fraction =
            |term: &Term| matches!(&term.coefficient, Scalar::Rational(q) if !q.is_integer());
        if self.is_integral() && terms.iter().any(is_fraction) {
            return Err(Error::invalid("a coefficient would not be an integer")
                .with_help("use a ring over QQ"));
        }
        Ok(())
    }

    /// A new polynomial ring with the same elements, as far as they have integer coefficients.
    pub(super) fn flat(&self) -> Ring {
        self.over(self.field())
    }
}

impl Polynomial {
    /// The same terms in the last variables of a ring: a coefficient as an element of R[x], or back.
    /// They may not be a normal form there.
    pub(crate) fn aligned_in(&self, ring: &Ring) -> Result<Self> {
        let (own, count) = (self.ring.variable_count(), ring.variable_count());
        self.moved(ring, &Vec::from_iter((0..own).map(|x| (x + count).checked_sub(own))))
    }

    /// In R[x], each monomial in the ring's own variables with its coefficient in R.
    pub(crate) fn nested_terms(&self, base: &Ring) -> Vec<(Monomial, Polynomial)> {
        let own = self.ring.own_variable_count();
        let inner = |term: &Term| Term {
            monomial: term.monomial[own..].into(),
            coefficient: term.coefficient.clone(),
        };
        let part = |run: &[Term]| {
            let mut monomial = run[0].monomial.clone();
            monomial[own..].fill(0);
            (monomial, Polynomial { ring: base.clone(), terms: run.iter().map(inner).collect() })
        };
        self.terms.chunk_by(|a, b| a.monomial[..own] == b.monomial[..own]).map(part).collect()
    }

    /// Such as `-s^2*x^2+(s+1)*x+s+1`, for a polynomial that is not zero.
    pub(super) fn write_nested(&self, base: &Ring, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, (monomial, coefficient)) in self.nested_terms(base).into_iter().enumerate() {
            let (text, factor) = (coefficient.to_string(), self.ring.monomial_text(&monomial));
            let text = match coefficient.as_constant() {
                _ if monomial.is_one() => text,
                Some(constant) => self.ring.field().term_text(&constant, &factor),
                None if coefficient.terms.len() > 1 => format!("({text})*{factor}"),
                None => format!("{text}*{factor}"),
            };
            let text = text.trim_start_matches('+');
            write!(f, "{}{text}", if index == 0 || text.starts_with('-') { "" } else { "+" })?;
        }
        Ok(())
    }
}
