//! Substitution, differentiation and homogenisation of polynomials.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::arithmetic::Expansion;
use super::{Monomial, Polynomial, Ring, Term};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::limits::MAX_INTEGER_BITS;

/// A substitution by Horner's rule, in which every product has one short factor.
struct Horner<'a> {
    source: &'a Ring,
    target: &'a Ring,
    images: &'a [Polynomial],
    control: &'a Control,
}

impl Horner<'_> {
    /// The image of the terms without their variables before `first`, in which they all agree.
    /// They descend lexicographically.
    fn value(&self, mut terms: &[&Term], first: usize) -> Result<Polynomial> {
        let mut sum = Vec::new();
        while let Some(top) = terms.first() {
            self.control.check()?;
            let Some(variable) = (first..self.images.len()).find(|&i| top.monomial[i] > 0) else {
                let constant =
                    self.target.field().convert(&top.coefficient, self.source.field())?;
                sum.extend(self.target.constant(constant).into_terms());
                break;
            };
            let multiples;
            (multiples, terms) =
                terms.split_at(terms.partition_point(|term| term.monomial[variable] > 0));
            let mut runs =
                multiples.chunk_by(|a, b| a.monomial[variable] == b.monomial[variable]).peekable();
            let mut value = self.target.zero();
            while let Some(run) = runs.next() {
                let own = stacker::maybe_grow(1 << 16, 1 << 20, || self.value(run, variable + 1))?;
                let gap = run[0].monomial[variable]
                    - runs.peek().map_or(0, |next| next[0].monomial[variable]);
                value = match gap {
                    1 => value.add(&own)?.mul(&self.images[variable], self.control)?,
                    _ => value
                        .add(&own)?
                        .mul(&self.images[variable].pow(gap, self.control)?, self.control)?,
                };
            }
            sum.extend(value.into_terms());
        }
        self.target.polynomial(sum)
    }
}

impl Polynomial {
    /// The image under the map to `target` that sends the i-th variable to `images[i]`.
    pub(crate) fn substitute(
        &self,
        target: &Ring,
        images: &[Polynomial],
        control: &Control,
    ) -> Result<Self> {
        images.iter().try_for_each(|image| target.require_same(&image.ring))?;
        let is_expanding = self.terms.len() > 1 && images.iter().any(|image| image.terms.len() > 1);
        let reduced =
            target.is_quotient().then(|| target.reduced(images.to_vec(), control)).transpose()?;
        let images = reduced.as_deref().unwrap_or(images);
        if target.is_commutative()
            && (target.is_quotient() || (is_expanding && target.field().is_exact()))
        {
            let mut terms: Vec<_> = self.terms.iter().collect();
            terms.sort_unstable_by(|a, b| b.monomial.cmp(&a.monomial));
            return Horner { source: &self.ring, target, images, control }.value(&terms, 0);
        }
        let mut powers = FxHashMap::default();
        let mut sum = Expansion::new(target);
        for Term { monomial, coefficient } in self.terms() {
            let mut product = target.one();
            for (variable, &e) in monomial.iter().enumerate().filter(|&(_, &e)| e > 0) {
                let power = match powers.entry((variable, e)) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(new) => new.insert(images[variable].pow(e, control)?),
                };
                product = product.mul(power, control)?;
            }
            let coefficient = target.field().convert(coefficient, self.ring.field())?;
            let factor = Term { monomial: Monomial::one(target.variable_count()), coefficient };
            sum.add_multiple(&factor, &product, control)?;
        }
        sum.finish()
    }

    /// The plain partial derivative, `by[i]` times in the i-th variable.
    pub(crate) fn derivative(&self, by: &Monomial, control: &Control) -> Result<Self> {
        let field = self.ring.field();
        let mut terms = Vec::new();
        for term in self.terms() {
            let Some(monomial) = term.monomial.div(by) else { continue };
            let mut coefficient = term.coefficient.clone();
            for factor in
                monomial.iter().zip(term.monomial.iter()).flat_map(|(&low, &high)| low + 1..=high)
            {
                control.check()?;
                if coefficient.bits() > MAX_INTEGER_BITS {
                    return Err(Error::too_large(format!(
                        "a coefficient has more than {MAX_INTEGER_BITS} bits"
                    )));
                }
                coefficient = field.mul(&coefficient, &field.small(factor.into()));
            }
            terms.push(Term { monomial, coefficient });
        }
        self.ring.sorted_polynomial(terms)
    }

    /// Multiplies each term by the least power of one variable that gives all the same weight.
    /// There is one weight per variable.
    pub(crate) fn homogenize(&self, variable: usize, weights: &[i64]) -> Result<Self> {
        let step = i128::from(weights[variable]);
        let weight = |term: &Term| -> i128 {
            let sum: i128 = term
                .monomial
                .iter()
                .zip(weights)
                .map(|(&e, &w)| i128::from(e) * i128::from(w))
                .sum();
            if step < 0 { -sum } else { sum }
        };
        let top = self.terms.iter().map(weight).max().unwrap_or(0);
        let raise = |term: &Term| {
            let gap = top - weight(term);
            if gap != 0 && (step == 0 || gap % step != 0) {
                let name = &self.ring.names()[variable];
                return Err(Error::invalid(format!(
                    "no powers of {name} give these terms one degree"
                ))
                .with_help("homogenize with a variable of degree 1"));
            }
            let mut term = term.clone();
            let power = i128::from(term.monomial[variable]) + gap / step.abs().max(1);
            term.monomial[variable] = limits::exponent(power.try_into().unwrap_or(u64::MAX))?;
            Ok(term)
        };
        self.ring.polynomial(self.terms.iter().map(raise).collect::<Result<Vec<_>>>()?)
    }
}
