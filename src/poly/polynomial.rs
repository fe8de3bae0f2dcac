//! A polynomial: its terms in the ring's order, their degrees, and its text.

use std::fmt;

use super::terms::Terms;
use super::{Monomial, Ring};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits::max_terms;
use crate::field::{Scalar, rational};
use crate::grading::Degree;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Term {
    pub(crate) monomial: Monomial,
    pub(crate) coefficient: Scalar,
}

/// An element of a [`Ring`]. Its terms are nonzero and descend in the ring's order.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Polynomial {
    pub(super) ring: Ring,
    pub(super) terms: Terms,
}

impl Ring {
    pub(crate) fn zero(&self) -> Polynomial {
        Polynomial { ring: self.clone(), terms: Vec::new().into() }
    }

    pub(crate) fn one(&self) -> Polynomial {
        self.constant(self.field().one())
    }

    pub(crate) fn constant(&self, coefficient: Scalar) -> Polynomial {
        self.term(Monomial::one(self.variable_count()), coefficient)
    }

    pub(crate) fn variable(&self, index: usize) -> Polynomial {
        self.monomial(Monomial::variable(self.variable_count(), index))
    }

    pub(crate) fn monomial(&self, monomial: Monomial) -> Polynomial {
        self.term(monomial, self.field().one())
    }

    pub(crate) fn term(&self, monomial: Monomial, coefficient: Scalar) -> Polynomial {
        let is_zero = coefficient.is_zero() || self.is_known_to_be_zero() || self.kills(&monomial);
        let terms = if is_zero { Vec::new() } else { vec![Term { monomial, coefficient }] };
        Polynomial { ring: self.clone(), terms: terms.into() }
    }

    /// The sum of any terms, in any order, with one sort: the way to add many at once.
    pub(crate) fn polynomial(&self, terms: impl IntoIterator<Item = Term>) -> Result<Polynomial> {
        let mut weighed: Vec<_> =
            terms.into_iter().map(|term| (self.leading_weight(&term.monomial), term)).collect();
        weighed.sort_by(|(v, a), (w, b)| {
            w.cmp(v).then_with(|| self.break_tie(&b.monomial, &a.monomial))
        });
        let mut terms: Vec<Term> = Vec::with_capacity(weighed.len());
        for (_, term) in weighed {
            match terms.last_mut() {
                Some(last) if last.monomial == term.monomial => {
                    last.coefficient = self.field().add(&last.coefficient, &term.coefficient);
                }
                _ => terms.push(term),
            }
        }
        self.sorted_polynomial(terms)
    }

    /// From terms that descend already; some may be zero.
    pub(crate) fn sorted_polynomial(&self, mut terms: Vec<Term>) -> Result<Polynomial> {
        terms.retain(|term| !term.coefficient.is_zero() && !self.kills(&term.monomial));
        self.require_term_count(terms.len())?;
        self.require_coefficients(&terms)?;
        for term in &terms {
            self.field().require_in_range(&term.coefficient)?;
        }
        let sum = Polynomial { ring: self.clone(), terms: terms.into() };
        if self.reduces_sums() { self.element(sum, &Control::default()) } else { Ok(sum) }
    }

    pub(super) fn require_term_count(&self, count: usize) -> Result<()> {
        let limit = max_terms(self.variable_count());
        if count <= limit {
            return Ok(());
        }
        Err(Error::too_large(format!("the expansion would pass the limit of {limit} terms"))
            .with_help("use lower powers or fewer variables"))
    }
}

impl Polynomial {
    pub(crate) fn ring(&self) -> &Ring {
        &self.ring
    }

    /// Leading term first.
    pub(crate) fn terms(&self) -> &[Term] {
        &self.terms
    }

    pub(crate) fn into_terms(self) -> Vec<Term> {
        self.terms.into_vec()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub(crate) fn as_constant(&self) -> Option<Scalar> {
        match &self.terms[..] {
            [] => Some(self.ring.field().zero()),
            [term] if term.monomial.is_one() => Some(term.coefficient.clone()),
            _ => None,
        }
    }

    /// The position of the variable that this polynomial is, if it is one.
    pub(crate) fn as_variable(&self) -> Option<usize> {
        match &self.terms[..] {
            [term] if term.coefficient.is_one() && term.monomial.total_degree() == 1 => {
                term.monomial.iter().position(|&e| e == 1)
            }
            _ => None,
        }
    }

    pub(crate) fn coefficient(&self, monomial: &Monomial) -> Scalar {
        match self.terms.binary_search_by(|term| self.ring.compare(monomial, &term.monomial)) {
            Ok(index) => self.terms[index].coefficient.clone(),
            Err(_) => self.ring.field().zero(),
        }
    }

    fn term_degrees(&self) -> impl Iterator<Item = Degree> {
        self.terms.iter().map(|term| self.ring.grading().degree_of(&term.monomial))
    }

    /// The largest value of each coordinate over the terms, as in Macaulay2; `None` for zero.
    pub(crate) fn degree(&self) -> Option<Degree> {
        self.term_degrees().reduce(|a, b| a.iter().zip(b.iter()).map(|(&a, &b)| a.max(b)).collect())
    }

    pub(crate) fn is_homogeneous(&self) -> bool {
        self.mixed_degrees().is_none()
    }

    /// For a polynomial that is not homogeneous, a phrase that names two terms and their degrees.
    pub(crate) fn mixed_degrees(&self) -> Option<String> {
        let mut degrees = self.terms.iter().zip(self.term_degrees());
        let (lead, first) = degrees.next()?;
        let (term, other) = degrees.find(|(_, degree)| *degree != first)?;
        let [lead, term] = [lead, term].map(|term| self.ring.monomial_text(&term.monomial));
        Some(format!("{lead} has degree {first} but {term} has degree {other}"))
    }

    /// The homogeneous parts, by degree.
    pub(crate) fn components(&self) -> Vec<(Degree, Polynomial)> {
        let mut parts = std::collections::BTreeMap::new();
        for (term, degree) in self.terms.iter().zip(self.term_degrees()) {
            parts
                .entry(degree)
                .or_insert_with(|| self.ring.zero())
                .terms
                .to_mut()
                .push(term.clone());
        }
        parts.into_iter().collect()
    }

    /// The multiple that Macaulay2 shows as a generator: monic, but over QQ primitive.
    pub(crate) fn normalised(self) -> Result<Self> {
        match self.terms.first() {
            Some(lead) if !lead.coefficient.is_one() => {
                Ok(self.scale(&self.ring.field().inv(&lead.coefficient)?)?.primitive())
            }
            _ => Ok(self.primitive()),
        }
    }

    /// Over QQ, the positive multiple with coprime integer coefficients; otherwise unchanged.
    pub(crate) fn primitive(mut self) -> Self {
        rational::to_coprime_integers(
            self.terms.to_mut().iter_mut().map(|term| &mut term.coefficient),
        );
        self
    }
}

/// Macaulay2's `toString` form: `x^2-(1/2)*x*y+3*z-1/3`.
impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_zero() {
            return f.write_str("0");
        } else if let Some(base) = self.ring.base_ring() {
            return self.write_nested(base, f);
        }
        for (index, Term { monomial, coefficient }) in self.terms.iter().enumerate() {
            let factor =
                if monomial.is_one() { String::new() } else { self.ring.monomial_text(monomial) };
            let text = self.ring.field().term_text(coefficient, &factor);
            f.write_str(if index == 0 { text.trim_start_matches('+') } else { &text })?;
        }
        Ok(())
    }
}
