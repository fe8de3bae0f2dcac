//! Integer Laurent polynomials whose exponents are degrees: the elements of `degreesRing`.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::{Degree, Grading};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits::{MAX_EXPANSION_BITS, MAX_TERMS};
use crate::field::Field;

/// An element of the group ring of the degrees, written in T, or in T_0, T_1, ...
#[derive(Clone, Debug)]
pub(crate) struct DegreePolynomial {
    grading: Grading,
    /// No coefficient is zero. Clones share them until one changes.
    terms: Arc<BTreeMap<Degree, BigInt>>,
}

impl PartialEq for DegreePolynomial {
    fn eq(&self, other: &Self) -> bool {
        self.terms == other.terms
    }
}

impl DegreePolynomial {
    pub(crate) fn zero(grading: &Grading) -> Self {
        Self { grading: grading.clone(), terms: Arc::default() }
    }

    pub(crate) fn constant(grading: &Grading, coefficient: BigInt) -> Self {
        Self::term(grading, grading.zero(), coefficient)
    }

    /// `coefficient * T^degree`, for a degree of this grading.
    pub(crate) fn term(grading: &Grading, degree: Degree, coefficient: BigInt) -> Self {
        let mut term = Self::zero(grading);
        term.add_term(degree, coefficient);
        term
    }

    /// T, or T_index.
    pub(crate) fn variable(grading: &Grading, index: usize) -> Self {
        let degree = (0..grading.length()).map(|k| i64::from(k == index)).collect();
        Self::term(grading, degree, 1.into())
    }

    pub(crate) fn grading(&self) -> &Grading {
        &self.grading
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub(crate) fn len(&self) -> usize {
        self.terms.len()
    }

    /// The terms in lexicographic order of their degrees.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&Degree, &BigInt)> {
        self.terms.iter()
    }

    /// The terms in the degrees that pass a test.
    pub(crate) fn filtered(&self, keep: impl Fn(&Degree) -> bool) -> Self {
        let kept = self.iter().filter(|(degree, _)| keep(degree));
        let terms = kept.map(|(degree, coefficient)| (degree.clone(), coefficient.clone()));
        Self { grading: self.grading.clone(), terms: Arc::new(terms.collect()) }
    }

    /// The terms as Macaulay2 shows them: up by weight, ties in descending lexicographic order.
    pub(crate) fn terms(&self) -> Vec<(&Degree, &BigInt)> {
        let mut terms: Vec<_> = self.iter().collect();
        terms.sort_by_key(|&(degree, _)| (self.grading.weight_of_degree(degree), Reverse(degree)));
        terms
    }

    pub(crate) fn add_term(&mut self, degree: Degree, coefficient: BigInt) {
        use std::collections::btree_map::Entry;
        match Arc::make_mut(&mut self.terms).entry(degree) {
            _ if coefficient.is_zero() => {}
            Entry::Vacant(new) => drop(new.insert(coefficient)),
            Entry::Occupied(mut known) => {
                *known.get_mut() += coefficient;
                if known.get().is_zero() {
                    known.remove();
                }
            }
        }
    }

    /// Adds `coefficient * T^shift * other`.
    pub(crate) fn add_multiple(
        &mut self,
        coefficient: &BigInt,
        shift: &Degree,
        other: &Self,
    ) -> Result<()> {
        let is_unit = coefficient.magnitude().is_one();
        for (degree, factor) in other.iter() {
            let sum = self.grading.add(degree, shift);
            if sum.iter().any(|entry| entry.unsigned_abs() > 1 << 62) {
                return Err(Error::too_large("an exponent of T would pass 2^62"));
            }
            let product = match is_unit {
                true if coefficient.is_negative() => -factor,
                true => factor.clone(),
                false => coefficient * factor,
            };
            self.add_term(sum, product);
        }
        self.require_short()
    }

    pub(crate) fn require_short(&self) -> Result<()> {
        if self.terms.len() > MAX_TERMS {
            return Err(Error::too_large(format!(
                "the polynomial in T would pass the limit of {MAX_TERMS} terms"
            ))
            .with_help("use a coarser grading, or ask for fewer terms"));
        }
        Ok(())
    }

    /// This times `1 - T^degree`.
    pub(crate) fn times_one_minus(&self, degree: &Degree) -> Result<Self> {
        let mut product = self.clone();
        product.add_multiple(&(-1).into(), degree, self)?;
        Ok(product)
    }

    fn require_same_group(&self, other: &Self) -> Result<()> {
        if self.grading.moduli() == other.grading.moduli() {
            return Ok(());
        }
        Err(Error::invalid("these polynomials in T come from gradings by different groups"))
    }

    /// The quotient, if the division is exact. It goes from the lexicographically least term up.
    pub(crate) fn exact_quotient(&self, g: &Self, control: &Control) -> Result<Option<Self>> {
        let (f, grading) = (self, self.grading());
        let (low, divisor) = g
            .iter()
            .next()
            .ok_or_else(|| Error::invalid("division by zero").with_help("check the divisor"))?;
        // In each coordinate, the degrees of an exact quotient lie between these differences.
        let extent = |p: &Self, k: usize| {
            let entries = || p.iter().map(|(degree, _)| degree[k]);
            (entries().min().unwrap_or(0), entries().max().unwrap_or(0))
        };
        if g.grading().length() != grading.length() || grading.moduli().iter().any(|&m| m != 0) {
            return Ok(None);
        }
        let bounds: Vec<_> = (0..grading.length())
            .map(|k| (extent(f, k), extent(g, k)))
            .map(|(f, g)| f.0.saturating_sub(g.0)..=f.1.saturating_sub(g.1))
            .collect();
        let (mut rest, mut quotient) = (f.clone(), Self::zero(grading));
        loop {
            control.check()?;
            let Some((degree, coefficient)) = rest.iter().next() else { return Ok(Some(quotient)) };
            let (shift, factor) = (grading.sub(degree, low), coefficient / divisor);
            let fits = bounds.iter().zip(shift.iter()).all(|(bound, entry)| bound.contains(entry));
            if !fits || &factor * divisor != *coefficient {
                return Ok(None);
            }
            rest.add_multiple(&-&factor, &shift, g)?;
            quotient.add_multiple(&factor, &shift, &Self::constant(grading, 1.into()))?;
        }
    }

    /// In one variable, a quotient and a remainder that end no higher than the dividend; `None` if
    /// a coefficient would not be an integer.
    pub(crate) fn div_rem(&self, g: &Self, control: &Control) -> Result<Option<(Self, Self)>> {
        let (grading, mut rest) = (self.grading(), self.clone());
        let ends = g
            .iter()
            .next()
            .zip(g.iter().last())
            .filter(|_| grading.moduli() == [0] && g.grading().length() == 1);
        let Some(((low, divisor), (high, _))) = ends else { return Ok(None) };
        let (top, mut quotient) =
            (self.iter().last().map_or(0, |term| term.0[0]), Self::zero(grading));
        loop {
            control.check()?;
            let lowest = rest.iter().next().filter(|term| term.0[0] - low[0] + high[0] <= top);
            let Some((degree, coefficient)) = lowest else { return Ok(Some((quotient, rest))) };
            let (shift, factor) = (grading.sub(degree, low), coefficient / divisor);
            if &factor * divisor != *coefficient {
                return Ok(None);
            }
            rest.add_multiple(&-&factor, &shift, g)?;
            quotient.add_multiple(&factor, &shift, &Self::constant(grading, 1.into()))?;
        }
    }

    pub(crate) fn neg(&self) -> Self {
        let terms =
            self.iter().map(|(degree, coefficient)| (degree.clone(), -coefficient)).collect();
        Self { grading: self.grading.clone(), terms: Arc::new(terms) }
    }

    pub(crate) fn add(&self, other: &Self) -> Result<Self> {
        self.require_same_group(other)?;
        let mut sum = self.clone();
        sum.add_multiple(&1.into(), &self.grading.zero(), other)?;
        Ok(sum)
    }

    pub(crate) fn mul(&self, other: &Self, control: &Control) -> Result<Self> {
        self.require_same_group(other)?;
        let bits = |factor: &Self| factor.terms.values().map(BigInt::bits).sum::<u64>();
        if bits(self) + bits(other) > MAX_EXPANSION_BITS >> 8 {
            return Err(Error::too_large("the coefficients of the product would be too large"));
        }
        let mut product = Self::zero(&self.grading);
        for (degree, coefficient) in self.iter() {
            control.check()?;
            product.add_multiple(coefficient, degree, other)?;
        }
        Ok(product)
    }

    /// The text of `T^degree`; empty for degree 0.
    pub(crate) fn power_text(degree: &Degree) -> String {
        let factor = |(index, &e): (usize, &i64)| {
            let name = if degree.len() == 1 { "T".into() } else { format!("T_{index}") };
            match e {
                0 => None,
                1 => Some(name),
                2.. => Some(format!("{name}^{e}")),
                _ => Some(format!("{name}^({e})")),
            }
        };
        degree.iter().enumerate().filter_map(factor).collect::<Vec<_>>().join("*")
    }
}

impl fmt::Display for DegreePolynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let field = Field::Rationals;
        let term = |(degree, coefficient)| {
            field.term_text(&field.integer(coefficient), &Self::power_text(degree))
        };
        let text: String = self.terms().into_iter().map(term).collect();
        f.write_str(if self.is_zero() { "0" } else { text.trim_start_matches('+') })
    }
}
