//! Graded polynomial rings: monomials and their orders, and polynomials.

mod arithmetic;
mod calculus;
mod coefficients;
mod commutation;
pub(crate) mod cover;
mod enumerate;
mod factor;
mod fine_grading;
mod hilbert_polynomial;
mod kind;
mod matrix;
mod monomial;
mod nested;
mod order;
mod origin;
mod packed_product;
mod parts;
mod polynomial;
mod quotient;
mod reindex;
pub(crate) mod rotation;
pub(crate) mod symmetry;
mod terms;

use std::cmp::Ordering;
use std::sync::{Arc, OnceLock};

use crate::base::error::{Error, Result};
use crate::field::Field;
use crate::grading::Grading;
pub(crate) use commutation::Commutation;
pub(crate) use fine_grading::FineGrading;
pub(crate) use hilbert_polynomial::HilbertPolynomial;
pub(crate) use kind::RingKind;
pub(crate) use matrix::PolynomialMatrix;
pub(crate) use monomial::Monomial;
pub(crate) use nested::Base;
pub(crate) use order::{Comparison, MonomialOrder};
pub(crate) use origin::{Construction, Origin};
pub(crate) use polynomial::{Polynomial, Term};
use quotient::Quotient;
pub(crate) use quotient::Relations;

/// A graded polynomial ring, or a quotient of one. Clones are the same ring; two constructions are
/// different rings.
#[derive(Clone, Debug)]
pub(crate) struct Ring(Arc<Definition>);

#[derive(Debug)]
struct Definition {
    field: Field,
    names: Vec<String>,
    grading: Grading,
    order: MonomialOrder,
    /// The first global name that the ring was given, which it prints as.
    label: OnceLock<String>,
    quotient: Option<Quotient>,
    fractions: OnceLock<Field>,
    base: Base,
    commutation: Commutation,
    is_local: bool,
    /// The first global names of its Spec and of its Proj.
    scheme_labels: [OnceLock<String>; 2],
}

impl PartialEq for Ring {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Ring {
    /// The names are the variables as they print, such as `x` or `x_(1,2)`.
    pub(crate) fn new(
        field: Field,
        names: Vec<String>,
        grading: Grading,
        order: MonomialOrder,
    ) -> Result<Self> {
        if names.len() != grading.degrees().len() {
            let message = format!(
                "{} variables cannot take {} degrees",
                names.len(),
                grading.degrees().len()
            );
            return Err(Error::invalid(message).with_help("give one degree for each variable"));
        }
        let (label, quotient, fractions, base, commutation, scheme_labels) = Default::default();
        let is_local = order.is_local(names.len());
        Ok(Self(Arc::new(Definition {
            field,
            names,
            grading,
            order,
            label,
            quotient,
            fractions,
            base,
            commutation,
            is_local,
            scheme_labels,
        })))
    }

    /// The ring in which every variable has degree 1.
    pub(crate) fn standard(field: Field, names: Vec<String>) -> Result<Self> {
        let grading = Grading::standard(names.len())?;
        Self::new(field, names, grading, MonomialOrder::GRevLex)
    }

    /// A new polynomial ring with the same variables, degrees and order over another field.
    pub(crate) fn over(&self, field: Field) -> Self {
        self.copy(field, Base::Field, None)
    }

    /// The same over this ring's field, but written with other coefficients.
    pub(crate) fn with_base(&self, base: Base) -> Self {
        self.copy(self.field(), base, None)
    }

    /// The same, with variables that commute in another way.
    pub(crate) fn with_commutation(&self, commutation: Commutation) -> Self {
        Self(Arc::new(Definition { commutation, ..self.definition() }))
    }

    /// This ring over a field with the coefficients ZZ and the products of another, if it has those.
    pub(crate) fn of_kind(&self, model: &Self) -> Self {
        let base = if model.is_integral() { Base::Integers } else { Base::Field };
        self.with_base(base).with_commutation(model.commutation().clone())
    }

    fn copy(&self, field: Field, base: Base, quotient: Option<Quotient>) -> Self {
        Self(Arc::new(Definition { field, base, quotient, ..self.definition() }))
    }

    /// That of a new polynomial ring like this one.
    fn definition(&self) -> Definition {
        let (label, quotient, fractions, scheme_labels) = Default::default();
        Definition {
            field: self.field(),
            names: self.0.names.clone(),
            grading: self.0.grading.clone(),
            order: self.order(),
            base: self.0.base.clone(),
            commutation: self.0.commutation.clone(),
            is_local: self.0.is_local,
            label,
            quotient,
            fractions,
            scheme_labels,
        }
    }

    /// Where the ring keeps the name of its Proj, or else of its Spec.
    pub(crate) fn scheme_label(&self, is_projective: bool) -> &OnceLock<String> {
        &self.0.scheme_labels[usize::from(is_projective)]
    }

    pub(crate) fn field(&self) -> Field {
        self.0.field
    }

    pub(crate) fn names(&self) -> &[String] {
        &self.0.names
    }

    pub(crate) fn variable_count(&self) -> usize {
        self.0.names.len()
    }

    pub(crate) fn grading(&self) -> &Grading {
        &self.0.grading
    }

    pub(crate) fn order(&self) -> MonomialOrder {
        self.0.order.clone()
    }

    /// Where the ring keeps its field of fractions, once that has been made.
    pub(crate) fn fractions(&self) -> &OnceLock<Field> {
        &self.0.fractions
    }

    pub(crate) fn label(&self) -> Option<&str> {
        self.0.label.get().map(String::as_str)
    }

    /// Has no effect on a ring that already has a label.
    pub(crate) fn set_label(&self, label: &str) {
        self.0.label.get_or_init(|| label.into());
    }

    pub(crate) fn compare(&self, a: &Monomial, b: &Monomial) -> Ordering {
        self.leading_weight(a).cmp(&self.leading_weight(b)).then_with(|| self.break_tie(a, b))
    }

    /// The positions of some monomials in ascending order.
    pub(crate) fn ascending(&self, monomials: &[Monomial]) -> Vec<usize> {
        let weighed = monomials.iter().map(|own| self.leading_weight(own)).zip(0..);
        let mut order: Vec<(i64, usize)> = weighed.collect();
        order.sort_unstable_by(|&(v, a), &(w, b)| {
            v.cmp(&w).then_with(|| self.break_tie(&monomials[a], &monomials[b]))
        });
        order.into_iter().map(|(_, position)| position).collect()
    }

    /// What the order compares first.
    fn leading_weight(&self, monomial: &Monomial) -> i64 {
        match self.0.order {
            MonomialOrder::GRevLex => self.grading().weight(monomial),
            MonomialOrder::Lex | MonomialOrder::Comparisons(_) => 0,
        }
    }

    fn break_tie(&self, a: &Monomial, b: &Monomial) -> Ordering {
        match &self.0.order {
            MonomialOrder::GRevLex => b.iter().rev().cmp(a.iter().rev()),
            MonomialOrder::Lex => a.cmp(b),
            MonomialOrder::Comparisons(comparisons) => order::compare(comparisons, a, b),
        }
    }

    pub(crate) fn require_same(&self, other: &Ring) -> Result<()> {
        if self == other {
            return Ok(());
        }
        Err(Error::invalid("these belong to different rings").with_help(
            "move one into the other's ring with sub(f, R), or choose the variables with `use R`",
        ))
    }

    /// Fails, showing a monomial of degree 0, unless every graded piece has finite dimension.
    pub(crate) fn require_finite_pieces(&self) -> Result<()> {
        match self.grading().exponents_of_degree_zero()? {
            None => Ok(()),
            Some(monomial) => Err(Error::invalid(format!(
                "the graded pieces of this ring have infinite dimension: {} has degree 0",
                self.monomial_text(&monomial[..].into())
            ))
            .with_help("choose degrees that all lie strictly on one side of a hyperplane")),
        }
    }

    /// Such as `x^2*y`, or `1`.
    pub(crate) fn monomial_text(&self, monomial: &Monomial) -> String {
        let powers = self.names().iter().zip(monomial.iter()).filter(|&(_, &e)| e > 0);
        let factors: Vec<_> = powers
            .map(|(name, &e)| if e == 1 { name.clone() } else { format!("{name}^{e}") })
            .collect();
        if factors.is_empty() { "1".into() } else { factors.join("*") }
    }
}
