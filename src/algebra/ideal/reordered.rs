//! An ideal's basis in its ring's order, when that is not GRevLex.
//!
//! The GRevLex basis gives the Hilbert series, and the series tells the new basis when each degree
//! is finished. An inhomogeneous ideal with a finite quotient is converted by linear algebra instead.

use num_bigint::BigInt;

use super::own_basis::module_of;
use super::specialization::{OverField, Purpose};
use super::{Ideal, forms};
use crate::algebra::finite::FiniteAlgebra;
use crate::base::control::lock;
use crate::base::error::Result;
use crate::grading::{DegreePolynomial, Series};
use crate::groebner::{F4, Forms, FreeModule, TermOrder, Truncation};
use crate::linalg::dense::with_dense;
use crate::linalg::elimination::Domain;
use crate::poly::Monomial;

/// The work allowed to a direct attempt on inhomogeneous generators. They are often close to a
/// basis in the order that they were written for, and far from one in GRevLex.
const DIRECT_ALLOWANCE: u64 = 1 << 20;

/// The largest dimension of a quotient whose dense matrices are taken on: they need 10 GB.
const MAX_CONVERTED: u32 = 1 << 15;

pub(super) struct Reordered<D: Domain> {
    basis: F4<D>,
    /// How many of the ideal's generators it has.
    taken: usize,
    is_dehomogenised: bool,
}

impl<D: Domain> OverField<'_, D> {
    /// Reads the basis in the ring's order, once it is right within the truncation. That of an
    /// inhomogeneous ideal is dehomogenised.
    pub(super) fn with_reordered<T>(
        &self,
        ideal: &Ideal,
        truncation: &Truncation,
        read: impl FnOnce(&mut F4<D>) -> Result<T>,
    ) -> Result<T> {
        let module = FreeModule { order: TermOrder::of(ideal.ring()), ..module_of(ideal)? };
        let new = || Reordered {
            basis: self.start(ideal, Purpose::Reordered, module.clone()),
            taken: 0,
            is_dehomogenised: false,
        };
        let own = self.specialization(ideal);
        let mut kept = lock(&own).reordered.take();
        if kept.is_none() && !ideal.is_plainly_graded() && ideal.given_generators().is_some() {
            let (mut basis, all) = (new().basis, Truncation::Everything);
            self.generators(ideal, &all)?.iter().for_each(|forms| basis.add(Forms::clone(forms)));
            if self
                .control
                .within(DIRECT_ALLOWANCE, |control| basis.advance(&all, control))?
                .is_some()
            {
                kept = Some(Reordered {
                    basis: basis.dehomogenised(),
                    taken: 0,
                    is_dehomogenised: true,
                });
            }
        }
        let mut reordered = kept.unwrap_or_else(new);
        let answer = self.drive(ideal, truncation, &mut reordered).and_then(|()| {
            self.rely_on(&reordered.basis);
            read(&mut reordered.basis)
        });
        lock(&own).reordered = Some(reordered);
        answer
    }

    /// The basis in the ring's order, if the ideal is inhomogeneous and has not too many zeros.
    fn converted(
        &self,
        ideal: &Ideal,
        numerator: &DegreePolynomial,
    ) -> Result<Option<Vec<Forms<D::Element>>>> {
        let (ring, control) = (ideal.ring().over(self.field), self.control);
        if ideal.is_plainly_graded() {
            return Ok(None);
        }
        let (variables, weights) = (ring.variable_count(), ring.grading().weights());
        let limit =
            weights.iter().fold(BigInt::from(MAX_CONVERTED), |limit, weight| limit * weight);
        let size = Series::new(numerator.clone()).codimension_and_degree(control)?;
        if size.is_none_or(|(codimension, degree)| codimension < variables || degree > limit) {
            return Ok(None);
        }
        let basis: Vec<_> = self.with_basis(ideal, &Truncation::Everything, |own| {
            Ok(own.elements_since(0).collect())
        })?;
        // Row k of some forms leads with their monomial k.
        let rows: Vec<_> = basis
            .iter()
            .flat_map(|own| own.rows().enumerate().map(move |row| (own, row)))
            .collect();
        let leads: Vec<Monomial> =
            rows.iter().map(|(own, (k, _))| own.support[*k][..variables].into()).collect();
        let tail = |element: usize| {
            let (own, (k, row)) = rows[element];
            forms::dehomogenised(
                &self.domain,
                &own.support[k + 1..],
                &row[k + 1..],
                &row[k],
                variables,
            )
        };
        let weight = |monomial: &Monomial| ring.grading().weight(monomial);
        let old = |a: &Monomial, b: &Monomial| {
            weight(a).cmp(&weight(b)).then_with(|| b.iter().rev().cmp(a.iter().rev()))
        };
        let lists = with_dense!(self.field, |dense| {
            let algebra = FiniteAlgebra::from_tails(dense, &leads, tail, variables, old, control)?;
            algebra
                .map(|mut algebra| algebra.basis_in(|a, b| ring.compare(a, b), control))
                .transpose()?
        });
        let form =
            |terms| Ok(forms::plain(&self.domain, &ring.sorted_polynomial(terms)?.primitive()));
        lists.map(|lists| lists.into_iter().map(form).collect()).transpose()
    }

    /// The reduced basis in the ring's order.
    pub(super) fn reordered_elements(&self, ideal: &Ideal) -> Result<Vec<Forms<D::Element>>> {
        self.with_reordered(ideal, &Truncation::Everything, |basis| {
            match ideal.is_plainly_graded() {
                true => Ok(basis.elements_since(0).collect()),
                false => basis.reduced_elements(self.control),
            }
        })
    }

    fn drive(&self, ideal: &Ideal, truncation: &Truncation, own: &mut Reordered<D>) -> Result<()> {
        if own.is_dehomogenised && own.taken == 0 {
            return Ok(());
        }
        let truncation =
            if ideal.is_plainly_graded() { truncation } else { &Truncation::Everything };
        // Asked even when the basis is finished, since that rests on them.
        let generators = self.saturated_generators(ideal, truncation)?;
        let numerator = self.numerator(ideal, truncation)?;
        if own.is_dehomogenised {
            return Ok(());
        }
        if own.taken == 0
            && let Some(elements) = self.converted(ideal, &numerator)?
        {
            own.basis = F4::known(self.domain.clone(), own.basis.module().clone(), elements)?;
            (own.taken, own.is_dehomogenised) = (generators.len(), true);
            return Ok(());
        }
        generators.iter().skip(own.taken).for_each(|forms| own.basis.add(Forms::clone(forms)));
        own.taken = own.taken.max(generators.len());
        own.basis.expect(numerator);
        own.basis.advance(truncation, self.control)?;
        if !ideal.is_plainly_graded() {
            let empty = F4::new(self.domain.clone(), own.basis.module().clone());
            own.basis = std::mem::replace(&mut own.basis, empty).dehomogenised();
            own.is_dehomogenised = true;
        }
        Ok(())
    }
}
