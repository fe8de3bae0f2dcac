//! A quotient R/I of finite dimension, as the matrices by which the variables multiply.
//!
//! An element is a vector over the standard monomials. A functional is a vector of the same length,
//! and the transposed matrices are the paper's operators Phi on the whole dual space of I.

mod change_of_order;
mod sequence;
#[cfg(test)]
mod tests;
mod trace;
mod wiedemann;

use std::cmp::Ordering;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::base::control::{Control, Progress};
use crate::base::error::{Error, Result};
use crate::base::limits::max_terms;
use crate::linalg::dense::Dense;
use crate::poly::{Monomial, Term};

/// A product of a matrix and a vector with fewer entries than this is not worth sharing out.
const PARALLEL_ENTRIES: usize = 1 << 17;

/// Where a variable times a standard monomial lands.
#[derive(Clone, Copy)]
enum Place {
    Standard(usize),
    Border(usize),
}

pub(crate) struct FiniteAlgebra<A: Dense> {
    field: A,
    /// Ascending, so 1 comes first.
    standard: Vec<Monomial>,
    /// For each variable, the place of its product with each standard monomial.
    products: Vec<Vec<Place>>,
    /// The normal forms of the other products, without their final zeros.
    border: Vec<Option<Vec<A::Element>>>,
    /// Each border monomial that leads no element of the basis, as a variable times an earlier one.
    derived: Vec<(usize, usize, usize)>,
}

impl<A: Dense> FiniteAlgebra<A> {
    /// From a reduced Groebner basis in the order `compare`: monic, with each leading term first.
    /// `None` if the quotient has infinite dimension.
    pub(crate) fn new(
        field: A,
        basis: &[Vec<Term>],
        variables: usize,
        compare: impl Fn(&Monomial, &Monomial) -> Ordering,
        control: &Control,
    ) -> Result<Option<Self>> {
        let leads: Vec<_> = basis.iter().map(|f| f[0].monomial.clone()).collect();
        Self::from_tails(field, &leads, |k| &basis[k][1..], variables, compare, control)
    }

    /// The same from the leads, and the tail of each as it is needed. Written out together, the
    /// tails take twenty times the memory of the matrices.
    pub(crate) fn from_tails<T: AsRef<[Term]>>(
        field: A,
        leads: &[Monomial],
        tail: impl Fn(usize) -> T,
        variables: usize,
        compare: impl Fn(&Monomial, &Monomial) -> Ordering,
        control: &Control,
    ) -> Result<Option<Self>> {
        let leads: FxHashMap<_, _> = leads.iter().zip(0..).collect();
        let is_bounded = |i| leads.keys().any(|lead| lead.total_degree() == u64::from(lead[i]));
        if !(0..variables).all(is_bounded) {
            return Ok(None);
        }
        let mut standard = standard_monomials(|m| leads.contains_key(m), variables, control)?;
        standard.sort_by(&compare);
        let mut places: FxHashMap<_, _> =
            standard.iter().cloned().zip((0..).map(Place::Standard)).collect();
        let multiples = standard.iter().flat_map(|m| (0..variables).map(|i| raised(m, i)));
        let mut outside: Vec<_> = multiples.filter(|m| !places.contains_key(m)).collect();
        outside.sort_by(&compare);
        outside.dedup();
        places.extend(outside.iter().cloned().zip((0..).map(Place::Border)));

        let (mut border, mut derived) = (Vec::new(), Vec::new());
        for (own, monomial) in outside.iter().enumerate() {
            let Some(&element) = leads.get(monomial) else {
                let earlier = |i| match places.get(&lowered(monomial, i)?)? {
                    Place::Border(earlier) => Some((own, i, *earlier)),
                    Place::Standard(_) => None,
                };
                derived.extend((0..variables).rev().find_map(earlier));
                border.push(None);
                continue;
            };
            control.reserve(standard.len() * size_of::<A::Element>())?;
            let mut form = Vec::new();
            for Term { monomial, coefficient } in tail(element).as_ref() {
                let Some(&Place::Standard(b)) = places.get(monomial) else {
                    unreachable!("the basis is reduced")
                };
                form.resize(form.len().max(b + 1), field.zero());
                form[b] = field.negative(&field.element(coefficient));
            }
            border.push(Some(form));
        }
        let row = |i| standard.iter().map(|m| places[&raised(m, i)]).collect();
        let products = (0..variables).map(row).collect();
        Ok(Some(Self { field, standard, products, border, derived }))
    }

    pub(crate) fn field(&self) -> &A {
        &self.field
    }

    pub(crate) fn dimension(&self) -> usize {
        self.standard.len()
    }

    /// Finds the matrix of a variable, which must precede [`Self::multiply`] and [`Self::phi`].
    /// For the last variable of GRevLex it is mostly there in the basis already.
    pub(crate) fn prepare(&mut self, variable: usize, control: &Control) -> Result<()> {
        let missing = self.products[variable].iter().filter_map(|place| match *place {
            Place::Border(own) if self.border[own].is_none() => Some(own),
            _ => None,
        });
        let Some(last) = missing.max() else { return Ok(()) };
        let (rows, columns) = (self.border.len(), self.dimension());
        control.report(Progress { stage: "the multiplication table".into(), rows, columns });
        // Each step needs only smaller monomials, as the order respects multiplication.
        for &(own, i, earlier) in self.derived.iter().take_while(|step| step.0 <= last) {
            if self.border[own].is_none() {
                control.reserve(columns * size_of::<A::Element>())?;
                let mut form = self.multiply(i, self.form(earlier), control)?;
                sequence::trim(&self.field, &mut form);
                self.border[own] = Some(form);
            }
        }
        Ok(())
    }

    fn form(&self, border: usize) -> &[A::Element] {
        self.border[border].as_deref().expect("the variable has been prepared")
    }

    /// The element 1; empty in the zero algebra.
    pub(crate) fn one(&self) -> Vec<A::Element> {
        self.standard.iter().map(|m| self.field.integer(m.is_one().into())).collect()
    }

    /// A variable times an element, whose final zeros may be left out.
    pub(crate) fn multiply(
        &self,
        variable: usize,
        element: &[A::Element],
        control: &Control,
    ) -> Result<Vec<A::Element>> {
        let (field, zero) = (&self.field, self.field.zero());
        let (mut shifted, mut rows) = (vec![field.zero(); self.dimension()], Vec::new());
        for (place, entry) in self.products[variable].iter().zip(element) {
            match *place {
                _ if *entry == zero => {}
                Place::Standard(b) => shifted[b] = entry.clone(),
                Place::Border(own) => rows.push((entry.clone(), self.form(own))),
            }
        }
        rows.push((field.one(), &shifted));
        control.spend(field.work(rows.iter().map(|row| row.1.len()).sum(), element))?;
        Ok(field.combination(&rows, self.dimension()))
    }

    /// The functional that takes f to the given one's value at the variable times f.
    pub(crate) fn phi(
        &self,
        variable: usize,
        functional: &[A::Element],
        control: &Control,
    ) -> Result<Vec<A::Element>> {
        let places = &self.products[variable];
        let length = |place: &Place| match *place {
            Place::Standard(_) => 1,
            Place::Border(own) => self.form(own).len(),
        };
        let entries = places.iter().map(length).sum();
        control.spend(self.field.work(entries, functional))?;
        let value = |place: &Place| self.value_at(functional, *place);
        Ok(if entries < PARALLEL_ENTRIES || control.threads() == 1 {
            places.iter().map(value).collect()
        } else {
            places.par_iter().with_min_len(32).map(value).collect()
        })
    }

    fn value_at(&self, functional: &[A::Element], place: Place) -> A::Element {
        match place {
            Place::Standard(b) => functional[b].clone(),
            Place::Border(own) => self.field.dot(self.form(own), functional),
        }
    }

    /// A functional's values at the variables, each of which is standard or leads the basis.
    fn values_at_variables(&self, functional: &[A::Element]) -> impl Iterator<Item = A::Element> {
        self.products.iter().map(|places| self.value_at(functional, places[0]))
    }
}

fn raised(monomial: &Monomial, variable: usize) -> Monomial {
    let mut raised = monomial.clone();
    raised[variable] += 1;
    raised
}

fn lowered(monomial: &Monomial, variable: usize) -> Option<Monomial> {
    let mut lowered = monomial.clone();
    lowered[variable] = monomial[variable].checked_sub(1)?;
    Some(lowered)
}

/// Degree by degree: a monomial is standard if it is no lead, and all its divisors are standard.
fn standard_monomials(
    is_lead: impl Fn(&Monomial) -> bool,
    variables: usize,
    control: &Control,
) -> Result<Vec<Monomial>> {
    let one = Monomial::one(variables);
    let mut found: Vec<_> = Some(one).into_iter().filter(|one| !is_lead(one)).collect();
    let mut known: rustc_hash::FxHashSet<_> = found.iter().cloned().collect();
    let mut next = 0;
    while let Some(monomial) = found.get(next).cloned() {
        control.spend(50 * variables as u64)?;
        if found.len() > max_terms(variables) / variables.max(1) {
            return Err(Error::too_large("the quotient has too many standard monomials"));
        }
        for i in monomial.iter().rposition(|&e| e > 0).unwrap_or(0)..variables {
            let multiple = raised(&monomial, i);
            let mut divisors = (0..variables).filter_map(|j| lowered(&multiple, j));
            if !is_lead(&multiple) && divisors.all(|divisor| known.contains(&divisor)) {
                known.insert(multiple.clone());
                found.push(multiple);
            }
        }
        next += 1;
    }
    Ok(found)
}
