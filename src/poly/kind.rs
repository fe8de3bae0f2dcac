//! The ways in which a ring can differ from a commutative one over a field, in a global order.

use super::{Commutation, MonomialOrder, Ring, Term};
use crate::base::error::{Error, Result};
use crate::field::Scalar;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RingKind {
    /// The coefficients at the bottom are ZZ.
    Integral,
    Skew,
    Weyl,
    /// Some variable is below 1 in the order.
    Local,
    /// The coefficients are another polynomial ring.
    Nested,
}

impl RingKind {
    /// The error for something that mgd lacks in such a ring.
    pub(crate) fn lacks(self, what: &str) -> Error {
        let (place, help) = match self {
            Self::Integral => ("over ZZ", "use a ring over QQ or ZZ/p"),
            Self::Skew => ("in a skew-commutative ring", "`help SkewCommutative` says what it has"),
            Self::Weyl => ("in a Weyl algebra", "`help WeylAlgebra` says what it has"),
            Self::Local => ("in a local order", "multiplicity and dualSpace work at a point"),
            Self::Nested => {
                ("in a ring over another", "flattenRing gives one ring with all the variables")
            }
        };
        Error::missing(format!("{what} {place}")).with_help(help)
    }
}

impl Ring {
    pub(crate) fn is(&self, kind: RingKind) -> bool {
        match kind {
            RingKind::Integral => self.is_integral(),
            RingKind::Skew => matches!(self.commutation(), Commutation::Skew(_)),
            RingKind::Weyl => matches!(self.commutation(), Commutation::Weyl { .. }),
            RingKind::Local => self.0.is_local,
            RingKind::Nested => self.base_ring().is_some(),
        }
    }

    pub(crate) fn kinds(&self) -> impl Iterator<Item = RingKind> {
        use RingKind::{Integral, Local, Nested, Skew, Weyl};
        [Integral, Skew, Weyl, Local, Nested].into_iter().filter(|&kind| self.is(kind))
    }

    /// Whether F4, and all that is built on it, is right in this ring.
    pub(crate) fn is_ordinary(&self) -> bool {
        self.kinds().all(|kind| kind == RingKind::Nested)
    }

    /// Fails if the ring is of one of these kinds.
    pub(crate) fn refuse(&self, kinds: &[RingKind], what: &str) -> Result<()> {
        kinds.iter().find(|&&kind| self.is(kind)).map_or(Ok(()), |kind| Err(kind.lacks(what)))
    }

    pub(crate) fn require_ordinary(&self, what: &str) -> Result<()> {
        self.refuse(&[RingKind::Integral, RingKind::Skew, RingKind::Weyl, RingKind::Local], what)
    }

    pub(crate) fn require_commutative(&self, what: &str) -> Result<()> {
        self.refuse(&[RingKind::Skew, RingKind::Weyl], what)
    }

    /// An ordinary polynomial ring with these variables and degrees, for ideals of leads.
    pub(crate) fn ordinary(&self) -> Result<Self> {
        if self.is_ordinary() {
            return Ok(self.polynomial_ring().clone());
        }
        Self::new(self.field(), self.names().into(), self.grading().clone(), MonomialOrder::GRevLex)
    }

    /// Whether one coefficient is a multiple of another, which is not zero.
    pub(crate) fn coefficient_divides(&self, divisor: &Scalar, multiple: &Scalar) -> bool {
        match (divisor, multiple) {
            (Scalar::Rational(a), Scalar::Rational(b)) if self.is_integral() => {
                num_integer::Integer::is_multiple_of(b.numer(), a.numer())
            }
            _ => true,
        }
    }

    pub(crate) fn term_divides(&self, divisor: &Term, multiple: &Term) -> bool {
        divisor.monomial.divides(&multiple.monomial)
            && self.coefficient_divides(&divisor.coefficient, &multiple.coefficient)
    }
}

impl super::Polynomial {
    /// Whether it is a constant that has an inverse among the coefficients.
    pub(crate) fn is_constant_unit(&self) -> bool {
        let one = self.ring.field().one();
        matches!(&self.terms[..], [only] if only.monomial.is_one()
            && self.ring.coefficient_divides(&only.coefficient, &one))
    }
}
