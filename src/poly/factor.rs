//! Greatest common divisors and irreducible factors of polynomials.

use std::cmp::Ordering;

use super::{Monomial, Polynomial, Ring, Term};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::field::multivariate::{Multivariate, Sparse, Terms};
use crate::field::{Arithmetic, Field, Rationals, Scalar, integer};

/// The degree in one variable, beyond a monomial factor. Images in one variable are dense.
const MAX_DENSE_DEGREE: u32 = 1 << 20;

/// A polynomial as a constant times powers of distinct irreducible ones, the least first.
pub(crate) struct Factorisation {
    pub(crate) constant: Scalar,
    pub(crate) factors: Vec<(Polynomial, u32)>,
}

/// The variables that occur in some polynomials of one ring, if those can be factored.
fn variables_of(polynomials: &[&Polynomial], operation: &str) -> Result<Vec<usize>> {
    let ring = polynomials[0].ring();
    ring.require_polynomial_ring(operation)?;
    ring.require_commutative(operation)?;
    if !ring.field().is_exact() {
        let message = format!("floating point cannot decide {operation} over {}", ring.field());
        return Err(Error::invalid(message).with_help("use a ring over QQ"));
    }
    for f in polynomials {
        ring.require_same(f.ring())?;
        let least = f.monomial_content();
        let excess = |term: &Term| {
            term.monomial.iter().zip(least.iter()).any(|(e, least)| e - least > MAX_DENSE_DEGREE)
        };
        if f.terms.iter().any(excess) {
            return Err(Error::too_large(format!(
                "the degree is above the limit of 2^20 for {operation}"
            )));
        }
    }
    Ok((0..ring.variable_count()).filter(|&x| polynomials.iter().any(|f| f.involves(x))).collect())
}

impl Ring {
    /// The polynomial with these terms in the given variables.
    pub(crate) fn dressed(&self, f: &Terms<Field>, variables: &[usize]) -> Result<Polynomial> {
        self.polynomial(f.iter().map(|(exponents, a)| {
            let mut monomial = Monomial::one(self.variable_count());
            variables.iter().zip(exponents).for_each(|(&x, &e)| monomial[x] = e);
            Term { monomial, coefficient: a.clone() }
        }))
    }
}

impl Polynomial {
    pub(crate) fn involves(&self, variable: usize) -> bool {
        self.terms.iter().any(|term| term.monomial[variable] > 0)
    }

    /// The greatest monomial that divides every term.
    pub(crate) fn monomial_content(&self) -> Monomial {
        let least = |x| self.terms.iter().map(|term| term.monomial[x]).min().unwrap_or(0);
        (0..self.ring.variable_count()).map(least).collect()
    }

    /// The terms in the given variables, which must include all that occur.
    pub(crate) fn bare(&self, variables: &[usize]) -> Sparse<Field> {
        let term = |term: &Term| {
            (variables.iter().map(|&x| term.monomial[x]).collect(), term.coefficient.clone())
        };
        let mut terms: Sparse<Field> = self.terms.iter().map(term).collect();
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        terms
    }

    /// The greatest common divisor, as [`Self::normalised`] leaves it; over ZZ, with its content.
    pub(crate) fn gcd(&self, other: &Self, control: &Control) -> Result<Self> {
        let (variables, field) = (variables_of(&[self, other], "gcds")?, self.ring.field());
        if self.ring.is_integral() {
            let flat = self.ring.flat();
            let common = self.clone().read_in(&flat).gcd(&other.clone().read_in(&flat), control)?;
            let numbers = self
                .terms
                .iter()
                .chain(other.terms())
                .map(|term| Rationals.element(&term.coefficient).to_integer());
            return common
                .read_in(&self.ring)
                .scale(&field.integer(&integer::content(&Vec::from_iter(numbers))));
        } else if self.is_zero() || other.is_zero() {
            return self.add(other)?.normalised();
        }
        let ring = Multivariate::new(&field, variables.len(), control);
        let [common, ..] = ring.gcd(&self.bare(&variables), &other.bare(&variables))?;
        self.ring.dressed(&common, &variables)?.normalised()
    }

    /// The factors are normalised, except that over a field of fractions they have no denominators.
    pub(crate) fn factor(&self, control: &Control) -> Result<Factorisation> {
        let (variables, field) = (variables_of(&[self], "factors")?, self.ring.field());
        if self.ring.is_integral() {
            let Factorisation { constant, factors } =
                self.clone().read_in(&self.ring.flat()).factor(control)?;
            let factors = factors.into_iter().map(|(g, e)| (g.read_in(&self.ring), e)).collect();
            return Ok(Factorisation { constant, factors });
        }
        let Some(lead) = self.terms.first() else {
            return Ok(Factorisation { constant: field.zero(), factors: Vec::new() });
        };
        let ring = Multivariate::new(&field, variables.len(), control);
        let (mut constant, mut factors) = (lead.coefficient.clone(), Vec::new());
        for (g, multiplicity) in ring.factor(&self.bare(&variables))? {
            let mut g = self.ring.dressed(&g, &variables)?.normalised()?;
            if field.as_fractions().is_some() {
                g = self.ring.dressed(
                    &ring.absorb_parameters(&ring.clear_denominators(&g.bare(&variables))?),
                    &variables,
                )?;
            }
            constant = field.div(&constant, &field.pow(&g.terms[0].coefficient, multiplicity)?)?;
            factors.push((g, multiplicity));
        }
        factors.sort_by(|(f, _), (g, _)| f.listing_order(g));
        Ok(Factorisation { constant, factors })
    }

    /// The order in which Macaulay2 lists factors: term by term, residues from p - 1 down.
    pub(crate) fn listing_order(&self, other: &Self) -> Ordering {
        let coefficients = |a: &Scalar, b: &Scalar| match (a, b) {
            (Scalar::Rational(a), Scalar::Rational(b)) => {
                (a.numer() * b.denom()).cmp(&(b.numer() * a.denom()))
            }
            (Scalar::Residue(a), Scalar::Residue(b)) => b.cmp(a),
            _ if self.ring.field().characteristic() == 0 => {
                self.ring.field().text(a).cmp(&self.ring.field().text(b))
            }
            _ => self.ring.field().text(b).cmp(&self.ring.field().text(a)),
        };
        let mut orders = self.terms.iter().zip(other.terms()).map(|(s, t)| {
            self.ring
                .compare(&s.monomial, &t.monomial)
                .then_with(|| coefficients(&s.coefficient, &t.coefficient))
        });
        orders.find(|order| order.is_ne()).unwrap_or(self.terms.len().cmp(&other.terms.len()))
    }
}
