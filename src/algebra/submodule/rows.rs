//! Vectors as lists of terms in a module order, and their reduction one term at a time.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;

use super::Vector;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::field::{Scalar, integer};
use crate::grading::Degree;
use crate::poly::{Commutation, Comparison, Monomial, Ring, RingKind, Term};

/// Terms with their components. They descend, unless something says otherwise.
pub(super) type Row = Vec<(usize, Term)>;

/// Numbers that ascend with a monomial of the module.
pub(super) type Place = Vec<i64>;

/// A free module with its order.
#[derive(Clone)]
pub(super) struct Space {
    pub(super) ring: Ring,
    comparisons: Vec<Comparison>,
    weights: Vec<i64>,
    /// So many components, the first ones, are above all the others.
    eliminated: usize,
    /// What the monomials of each component are multiplied by before they are compared.
    offsets: Vec<Monomial>,
}

/// A coefficient of a ring over ZZ.
pub(super) fn integer_of(coefficient: &Scalar) -> &BigInt {
    let Scalar::Rational(q) = coefficient else { unreachable!("ZZ is kept inside QQ") };
    q.numer()
}

impl Space {
    pub(super) fn new(
        ring: &Ring,
        degrees: &[Degree],
        eliminated: usize,
        offsets: Vec<Monomial>,
    ) -> Result<Self> {
        ring.refuse(&[RingKind::Local], "modules")?;
        if !ring.field().is_exact() {
            return Err(Error::missing("noncommutative Groebner bases in floating point"));
        }
        if let Commutation::Weyl { pairs, homogeniser: Some(h) } = ring.commutation() {
            let variable = |x: usize| Monomial::variable(ring.variable_count(), x);
            for &(x, d) in pairs.iter() {
                if ring.compare(&variable(x).mul(&variable(d))?, &variable(*h).pow(2)?).is_lt() {
                    return Err(RingKind::Weyl.lacks("orders with h^2 above x*dx"));
                }
            }
        }
        let grading = ring.grading();
        let weight = |degree| grading.weight_of_degree(degree).clamp(-1 << 60, 1 << 60) as i64;
        let (comparisons, weights) =
            (ring.order().comparisons(grading.weights()), degrees.iter().map(weight).collect());
        Ok(Self { ring: ring.clone(), comparisons, weights, eliminated, offsets })
    }

    pub(super) fn place(&self, component: usize, monomial: &Monomial) -> Place {
        let mut shifted = monomial.clone();
        if let Some(offset) = self.offsets.get(component) {
            shifted.iter_mut().zip(offset.iter()).for_each(|(e, by)| *e += by);
        }
        let mut key = Vec::with_capacity(monomial.len() + 3);
        key.push((component < self.eliminated).into());
        self.comparisons.iter().for_each(|by| by.extend_key(&shifted, component, &mut key));
        key
    }

    fn weight_of(&self, (component, term): &(usize, Term)) -> i64 {
        self.weights[*component] + self.ring.grading().weight(&term.monomial)
    }

    /// The greatest weight of a term.
    pub(super) fn weight(&self, row: &Row) -> i64 {
        row.iter().map(|term| self.weight_of(term)).max().unwrap_or(0)
    }

    /// Whether all its terms have one weight, and so have those of each multiple by a monomial.
    pub(super) fn is_level(&self, row: &Row) -> bool {
        let weight = self.weight(row);
        !self.ring.is(RingKind::Weyl) && row.iter().all(|term| self.weight_of(term) == weight)
    }

    pub(super) fn row(&self, vector: &Vector) -> Result<Row> {
        let mut row = Row::new();
        for (component, entry) in vector {
            self.ring.require_same(entry.ring())?;
            row.extend(entry.terms().iter().map(|term| (*component, term.clone())));
        }
        row.sort_by_cached_key(|(k, term)| std::cmp::Reverse(self.place(*k, &term.monomial)));
        Ok(row)
    }

    pub(super) fn vector(&self, row: Row) -> Result<Vector> {
        let mut entries = BTreeMap::<_, Vec<_>>::new();
        row.into_iter()
            .for_each(|(component, term)| entries.entry(component).or_default().push(term));
        entries.into_iter().map(|(k, terms)| Ok((k, self.ring.sorted_polynomial(terms)?))).collect()
    }

    fn scaled(&self, mut row: Row, factor: &Scalar) -> Row {
        for (_, term) in row.iter_mut().filter(|_| !factor.is_one()) {
            term.coefficient = self.ring.field().mul(&term.coefficient, factor);
        }
        row
    }

    /// Monic, or over ZZ with a positive lead.
    pub(super) fn normalised(&self, row: Row) -> Result<Row> {
        let (field, lead) = (self.ring.field(), &row[0].1.coefficient);
        let factor = match self.ring.is_integral() {
            true => field.integer(&integer_of(lead).signum()),
            false => field.inv(lead)?,
        };
        Ok(self.scaled(row, &factor))
    }

    /// The terms of a term times a row, in no order, and with like ones not yet merged.
    pub(super) fn multiple(&self, factor: &Term, row: &Row, control: &Control) -> Result<Row> {
        let mut product = Row::with_capacity(row.len());
        for (component, term) in row {
            let terms = self.ring.product_of_terms(factor, term, control)?;
            product.extend(terms.into_iter().map(|term| (*component, term)));
        }
        Ok(product)
    }

    /// The same for the multiple with this lead, which that of the row must divide. It comes first.
    pub(super) fn multiple_with_lead(
        &self,
        row: &Row,
        lead: &Term,
        control: &Control,
    ) -> Result<Row> {
        let field = self.ring.field();
        let monomial = lead.monomial.div(&row[0].1.monomial).expect("the lead divides");
        let product = self.multiple(&Term { monomial, coefficient: field.one() }, row, control)?;
        let factor = field.div(&lead.coefficient, &product[0].1.coefficient)?;
        Ok(self.scaled(product, &factor))
    }

    /// The part of a coefficient that a multiple of a lead can remove. Over ZZ what is left is the
    /// remainder of least size, and the positive one of two.
    fn removable(&self, coefficient: &Scalar, lead: &Scalar) -> Result<Scalar> {
        integer::check_bits(coefficient.bits() as f64)?;
        if !self.ring.is_integral() {
            return Ok(coefficient.clone());
        }
        let (a, b) = (integer_of(coefficient), integer_of(lead));
        let shifted: BigInt = a + (b - 1) / 2;
        Ok(self.ring.field().integer(&(shifted.div_floor(b) * b)))
    }

    /// What is left of a sum of terms in any order, by the rows that `reducer` offers.
    pub(super) fn remainder<'r>(
        &self,
        terms: &[(usize, Term)],
        reducer: impl Fn(usize, &Term) -> Option<&'r Row>,
        control: &Control,
    ) -> Result<Row> {
        let field = self.ring.field();
        let add =
            |sum: &mut BTreeMap<Place, (usize, Term)>, (component, term): (usize, Term)| match sum
                .entry(self.place(component, &term.monomial))
            {
                Entry::Vacant(new) => drop(new.insert((component, term))),
                Entry::Occupied(known) => {
                    let known = &mut known.into_mut().1.coefficient;
                    *known = field.add(known, &term.coefficient);
                }
            };
        let (mut sum, mut left) = (BTreeMap::new(), Row::new());
        terms.iter().for_each(|term| add(&mut sum, term.clone()));
        while let Some((_, (component, mut term))) = sum.pop_last() {
            control.check()?;
            if !term.coefficient.is_zero()
                && let Some(row) = reducer(component, &term)
                && let part = self.removable(&term.coefficient, &row[0].1.coefficient)?
                && !part.is_zero()
            {
                term.coefficient = field.sub(&term.coefficient, &part);
                let lead = Term { monomial: term.monomial.clone(), coefficient: field.neg(&part) };
                let multiple = self.multiple_with_lead(row, &lead, control)?;
                multiple.into_iter().skip(1).for_each(|term| add(&mut sum, term));
            }
            left.extend((!term.coefficient.is_zero()).then_some((component, term)));
        }
        Ok(left)
    }
}
