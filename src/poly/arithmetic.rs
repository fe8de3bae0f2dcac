//! Sums, products, powers and division of polynomials.

use std::cmp::Ordering;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::{Monomial, Polynomial, Ring, RingKind, Term};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits::{MAX_EXPANSION_BITS, MAX_INTEGER_BITS};
use crate::field::Scalar;

/// A sum of products of terms, in which like terms merge as they arrive.
pub(super) struct Expansion<'a> {
    ring: &'a Ring,
    terms: FxHashMap<Monomial, Scalar>,
    bits: u64,
}

impl<'a> Expansion<'a> {
    pub(super) fn new(ring: &'a Ring) -> Self {
        Self { ring, terms: FxHashMap::default(), bits: 0 }
    }

    pub(super) fn add_multiple(
        &mut self,
        factor: &Term,
        polynomial: &Polynomial,
        control: &Control,
    ) -> Result<()> {
        let field = self.ring.field();
        for term in polynomial.terms() {
            control.check()?;
            let coefficient = field.mul(&factor.coefficient, &term.coefficient);
            self.add_term(Term { monomial: factor.monomial.mul(&term.monomial)?, coefficient })?;
        }
        self.require_short()
    }

    #[inline]
    pub(super) fn add_term(&mut self, Term { monomial, coefficient }: Term) -> Result<()> {
        require_size(coefficient.bits(), self.bits)?;
        match self.terms.entry(monomial) {
            Entry::Occupied(mut known) => {
                *known.get_mut() = self.ring.field().add(known.get(), &coefficient)
            }
            Entry::Vacant(new) => self.bits += new.insert(coefficient).bits(),
        }
        Ok(())
    }

    pub(super) fn require_short(&self) -> Result<()> {
        self.ring.require_term_count(self.terms.len())
    }

    pub(super) fn finish(self) -> Result<Polynomial> {
        self.ring.polynomial(
            self.terms.into_iter().map(|(monomial, coefficient)| Term { monomial, coefficient }),
        )
    }
}

fn require_size(one: u64, all: u64) -> Result<()> {
    if one > 2 * MAX_INTEGER_BITS || all > MAX_EXPANSION_BITS {
        return Err(Error::too_large("the coefficients of the expansion would be too large")
            .with_help("use lower powers, or work modulo a prime"));
    }
    Ok(())
}

/// The number of ways to choose `draws` of `kinds` with repeats, roughly; it may be infinite.
fn multisets(kinds: f64, draws: f64) -> f64 {
    let (few, many) = (draws.min(kinds - 1.0), draws.max(kinds - 1.0));
    (1..=few.min(1100.0) as u32).map(|i| (many + f64::from(i)) / f64::from(i)).product()
}

impl Polynomial {
    pub(crate) fn neg(&self) -> Self {
        let field = self.ring.field();
        let negate = |term: &Term| Term {
            monomial: term.monomial.clone(),
            coefficient: field.neg(&term.coefficient),
        };
        let negative =
            Self { ring: self.ring.clone(), terms: self.terms.iter().map(negate).collect() };
        if self.ring.reduces_sums() {
            return self.ring.element(negative.clone(), &Control::default()).unwrap_or(negative);
        }
        negative
    }

    pub(crate) fn add(&self, other: &Self) -> Result<Self> {
        self.ring.require_same(&other.ring)?;
        let (mut left, mut right) = (self.terms.iter().peekable(), other.terms.iter().peekable());
        let mut terms = Vec::with_capacity(self.terms.len() + other.terms.len());
        while let (Some(a), Some(b)) = (left.peek(), right.peek()) {
            match self.ring.compare(&a.monomial, &b.monomial) {
                Ordering::Greater => terms.extend(left.next().cloned()),
                Ordering::Less => terms.extend(right.next().cloned()),
                Ordering::Equal => {
                    let coefficient = self.ring.field().add(&a.coefficient, &b.coefficient);
                    terms.push(Term { monomial: a.monomial.clone(), coefficient });
                    left.next();
                    right.next();
                }
            }
        }
        terms.extend(left.chain(right).cloned());
        self.ring.sorted_polynomial(terms)
    }

    pub(crate) fn sub(&self, other: &Self) -> Result<Self> {
        self.add(&other.neg())
    }

    pub(crate) fn scale(&self, factor: &Scalar) -> Result<Self> {
        self.mul_term(&Term {
            monomial: Monomial::one(self.ring.variable_count()),
            coefficient: factor.clone(),
        })
    }

    pub(crate) fn mul_term(&self, factor: &Term) -> Result<Self> {
        let bits = factor.coefficient.bits();
        require_size(bits, bits * self.terms.len() as u64)?;
        let product = |term: &Term| {
            let coefficient = self.ring.field().mul(&term.coefficient, &factor.coefficient);
            require_size(coefficient.bits(), 0)?;
            Ok(Term { monomial: term.monomial.mul(&factor.monomial)?, coefficient })
        };
        self.ring.sorted_polynomial(self.terms.iter().map(product).collect::<Result<_>>()?)
    }

    pub(crate) fn mul(&self, other: &Self, control: &Control) -> Result<Self> {
        self.ring.require_same(&other.ring)?;
        if self.ring.is_quotient() {
            return self.mul_in_quotient(other, control);
        } else if !self.ring.is_commutative() {
            return self.mul_in_order(other, control);
        }
        let (short, long) =
            if self.terms.len() <= other.terms.len() { (self, other) } else { (other, self) };
        if let [factor] = &short.terms[..] {
            return long.mul_term(factor);
        }
        if let Some(product) = super::packed_product::product(short, long, control)? {
            return Ok(product);
        }
        let mut product = Expansion::new(&self.ring);
        short.terms.iter().try_for_each(|factor| product.add_multiple(factor, long, control))?;
        product.finish()
    }

    pub(crate) fn pow(&self, exponent: u32, control: &Control) -> Result<Self> {
        let field = self.ring.field();
        let p = field.characteristic();
        match &self.terms[..] {
            _ if exponent == 0 => Ok(self.ring.one()),
            _ if self.ring.is_quotient() || !self.ring.is_commutative() => {
                self.pow_by_squaring(exponent, control)
            }
            [] => Ok(self.clone()),
            [term] => Ok(self
                .ring
                .term(term.monomial.pow(exponent)?, field.pow(&term.coefficient, exponent)?)),
            terms if p != 0 && u64::from(exponent) >= p => {
                // Frobenius: a p-th power raises each term on its own.
                let p = p as u32;
                let raise = |term: &Term| {
                    Ok(Term {
                        monomial: term.monomial.pow(p)?,
                        coefficient: field.pow(&term.coefficient, p)?,
                    })
                };
                let raised =
                    self.ring.sorted_polynomial(terms.iter().map(raise).collect::<Result<_>>()?)?;
                raised.pow(exponent / p, control)?.mul(&self.pow(exponent % p, control)?, control)
            }
            [lead, rest @ ..] => {
                self.require_power_fits(exponent)?;
                let rest = Self { ring: self.ring.clone(), terms: rest.to_vec().into() };
                let (mut sum, mut power) = (Expansion::new(&self.ring), self.ring.one());
                let mut binomial = field.one();
                for k in 0..=exponent {
                    if k > 0 {
                        power = power.mul(&rest, control)?;
                        let grown = field.mul(&binomial, &field.small((exponent - k + 1).into()));
                        binomial = field.div(&grown, &field.small(k.into()))?;
                    }
                    let coefficient =
                        field.mul(&binomial, &field.pow(&lead.coefficient, exponent - k)?);
                    sum.add_multiple(
                        &Term { monomial: lead.monomial.pow(exponent - k)?, coefficient },
                        &power,
                        control,
                    )?;
                }
                sum.finish()
            }
        }
    }

    /// Refuses at once a power that three bounds on its number of terms all put past the limits.
    fn require_power_fits(&self, exponent: u32) -> Result<()> {
        let e = f64::from(exponent);
        let spread = |values: &mut dyn Iterator<Item = u64>| {
            let (low, high) =
                values.fold((u64::MAX, 0), |(low, high), v| (low.min(v), high.max(v)));
            ((high - low) as f64 * e + 1.0, high as f64 * e)
        };
        let variables = 0..self.ring.variable_count();
        let sides: Vec<_> = variables
            .map(|i| spread(&mut self.terms.iter().map(|term| term.monomial[i].into())).0)
            .collect();
        let (layers, top) = spread(&mut self.terms.iter().map(|term| term.monomial.total_degree()));
        let used = sides.iter().filter(|&&side| side > 1.0).count() as f64;
        let simplex = (layers * multisets(used, top)).min(multisets(used + 1.0, top));
        let count = multisets(self.terms.len() as f64, e).min(sides.iter().product()).min(simplex);
        // The bounds overcount, so a modest excess is left for the expansion itself to find.
        self.ring.require_term_count((count / 4.0) as usize)?;
        let bits = self.terms.iter().map(|term| term.coefficient.bits()).max().unwrap_or(0) as f64
            * e
            / 2.0;
        require_size(bits as u64, (bits * count / 2.0) as u64)
    }

    /// The quotient and remainder on division by one polynomial, in the ring's order.
    pub(crate) fn div_rem(&self, divisor: &Self, control: &Control) -> Result<(Self, Self)> {
        self.ring.require_same(&divisor.ring)?;
        self.ring.require_polynomial_ring("division by a polynomial")?;
        self.ring.refuse(&[RingKind::Skew, RingKind::Weyl, RingKind::Local], "this division")?;
        let Some((lead, tail)) = divisor.terms.split_first() else {
            return Err(Error::invalid("division by zero"));
        };
        let (ring, field) = (&self.ring, self.ring.field());
        let inverse = field.inv(&lead.coefficient)?;
        let mut rest: std::collections::BTreeMap<_, _> = self
            .terms
            .iter()
            .map(|term| (Ranked(ring, term.monomial.clone()), term.coefficient.clone()))
            .collect();
        let (mut quotient, mut remainder) = (Vec::new(), Vec::new());
        while let Some((Ranked(_, monomial), coefficient)) = rest.pop_last() {
            control.check()?;
            ring.require_term_count(quotient.len().max(rest.len()))?;
            let Some(monomial) = monomial.div(&lead.monomial).filter(|_| !coefficient.is_zero())
            else {
                remainder.push(Term { monomial, coefficient });
                continue;
            };
            let coefficient = field.mul(&coefficient, &inverse);
            for term in tail {
                let entry = rest
                    .entry(Ranked(ring, monomial.mul(&term.monomial)?))
                    .or_insert_with(|| field.zero());
                *entry = field.sub(entry, &field.mul(&coefficient, &term.coefficient));
            }
            quotient.push(Term { monomial, coefficient });
        }
        Ok((ring.sorted_polynomial(quotient)?, ring.sorted_polynomial(remainder)?))
    }
}

/// A monomial that compares in its ring's order.
#[derive(PartialEq)]
struct Ranked<'a>(&'a Ring, Monomial);

impl Eq for Ranked<'_> {}

impl Ord for Ranked<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.compare(&self.1, &other.1)
    }
}

impl PartialOrd for Ranked<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
