//! Quotient rings, whose elements are polynomials in normal form.
//!
//! Sums, products, powers and substitutions give normal forms. The constructors from terms, and
//! `mul_term`, take their input on trust: pass what they give through [`Ring::reduced`].

use std::any::Any;
use std::fmt::Debug;
use std::sync::{Arc, OnceLock};

use super::{Polynomial, Ring};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::memo::Memo;
use crate::field::commutative;

/// The ideal that a ring is divided by. Ideals live in a later layer, which knows their type.
pub(crate) trait Relations: Any + Debug + Send + Sync {
    /// The remainders of elements of the ambient ring.
    fn normal_forms(&self, elements: &[Polynomial], control: &Control) -> Result<Vec<Polynomial>>;
}

/// What a quotient ring has beyond its variables. Nothing is computed until an element is.
pub(super) struct Quotient {
    ambient: Ring,
    relations: Arc<dyn Relations>,
    /// The normal forms of the variables, as elements of the ambient ring.
    variables: Memo<Vec<Polynomial>>,
    /// Whether 1 is 0. It is known from the first normal form on.
    is_zero: OnceLock<bool>,
}

impl Debug for Quotient {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.relations.fmt(f)
    }
}

impl Ring {
    /// This ring modulo one of its ideals.
    pub(crate) fn modulo(&self, relations: Arc<dyn Relations>) -> Self {
        let (variables, is_zero) = Default::default();
        self.copy(
            self.field(),
            self.base().clone(),
            Some(Quotient { ambient: self.clone(), relations, variables, is_zero }),
        )
    }

    fn quotient(&self) -> Option<&Quotient> {
        self.0.quotient.as_ref()
    }

    pub(crate) fn is_quotient(&self) -> bool {
        self.quotient().is_some()
    }

    /// The ring that this one is a quotient of, which may be a quotient itself.
    pub(crate) fn ambient(&self) -> Option<&Ring> {
        self.quotient().map(|quotient| &quotient.ambient)
    }

    /// This ring, its ambient ring, and so on up to the polynomial ring.
    pub(crate) fn ancestors(&self) -> impl Iterator<Item = &Ring> {
        std::iter::successors(Some(self), |ring| ring.ambient())
    }

    /// The polynomial ring with these variables: the ring itself, unless it is a quotient.
    pub(crate) fn polynomial_ring(&self) -> &Ring {
        self.ancestors().last().unwrap_or(self)
    }

    /// The ideal of the ambient ring that was divided by.
    pub(crate) fn relations(&self) -> Option<&dyn Any> {
        self.quotient().map(|quotient| &*quotient.relations as &dyn Any)
    }

    /// Fails in a quotient ring, for an operation that is only right in a polynomial ring.
    pub(crate) fn require_polynomial_ring(&self, operation: &str) -> Result<()> {
        if !self.is_quotient() {
            return Ok(());
        }
        Err(Error::missing(format!("{operation} in a quotient ring"))
            .with_help("move to the polynomial ring with lift(f, R)"))
    }

    /// Whether a sum of normal forms may fail to be one, as x + x does modulo 2x.
    pub(super) fn reduces_sums(&self) -> bool {
        self.is_quotient() && self.is_integral()
    }

    pub(super) fn is_known_to_be_zero(&self) -> bool {
        self.quotient().is_some_and(|quotient| quotient.is_zero.get() == Some(&true))
    }

    /// The elements of this ring that some polynomials stand for. They may come from any ring
    /// with the same polynomial ring.
    pub(crate) fn reduced(
        &self,
        polynomials: Vec<Polynomial>,
        control: &Control,
    ) -> Result<Vec<Polynomial>> {
        let own = self.polynomial_ring();
        polynomials.iter().try_for_each(|f| own.require_same(f.ring.polynomial_ring()))?;
        let mut forms = polynomials;
        if let Some(Quotient { ambient, relations, is_zero, .. }) = self.quotient() {
            forms.push(own.one());
            forms = forms.into_iter().map(|f| f.read_in(ambient)).collect();
            forms = relations.normal_forms(&forms, control)?;
            let one = forms.pop();
            is_zero.get_or_init(|| one.is_some_and(|one| one.is_zero()));
        }
        Ok(forms.into_iter().map(|f| f.read_in(self)).collect())
    }

    /// The same for one polynomial.
    pub(crate) fn element(&self, polynomial: Polynomial, control: &Control) -> Result<Polynomial> {
        Ok(self.reduced(vec![polynomial], control)?.remove(0))
    }

    /// The variables as elements: in a quotient ring, their normal forms.
    pub(crate) fn generators(&self, control: &Control) -> Result<Vec<Polynomial>> {
        let plain = |ring: &Ring| (0..ring.variable_count()).map(|i| ring.variable(i)).collect();
        let Some(quotient) = self.quotient() else { return Ok(plain(self)) };
        let forms = quotient.variables.get(control, |control| {
            let forms = self.reduced(plain(self.polynomial_ring()), control)?;
            Ok(forms.into_iter().map(|f| f.read_in(&quotient.ambient)).collect())
        })?;
        Ok(forms.into_iter().map(|f| f.read_in(self)).collect())
    }
}

impl Polynomial {
    /// The same terms in a ring with the same variables and order, where they must be a normal
    /// form. A normal form is also one in every ambient ring.
    pub(crate) fn read_in(self, ring: &Ring) -> Self {
        Self { ring: ring.clone(), terms: self.terms }
    }

    /// The normal form, as an element of the polynomial ring.
    pub(crate) fn lifted(&self) -> Self {
        self.clone().read_in(self.ring.polynomial_ring())
    }

    pub(super) fn mul_in_quotient(&self, other: &Self, control: &Control) -> Result<Self> {
        match (self.as_constant(), other.as_constant()) {
            (Some(factor), _) => other.scale(&factor),
            (_, Some(factor)) => self.scale(&factor),
            _ => self.ring.element(self.lifted().mul(&other.lifted(), control)?, control),
        }
    }

    /// By squaring, so that nothing grows beyond the product of two normal forms.
    pub(super) fn pow_by_squaring(&self, exponent: u32, control: &Control) -> Result<Self> {
        commutative::power(self, exponent, self.ring.one(), |a, b| a.mul(b, control))
    }
}
