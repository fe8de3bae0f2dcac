//! An ideal's own basis in GRevLex: what F4 is given for each shape of ideal.

use std::sync::Arc;

use super::specialization::{Generators, OverField, Purpose, Specialization, reach};
use super::{Ideal, Shape, forms};
use crate::base::control::lock;
use crate::base::error::Result;
use crate::base::limits;
use crate::groebner::{F4, Forms, FreeModule, TermOrder, Truncation};
use crate::linalg::elimination::Domain;
use crate::poly::Monomial;

/// The work from which a search for symmetries costs little beside it: about a millisecond.
const SMALL: u64 = 1 << 19;

/// The module in which an ideal's own basis is built.
pub(super) fn module_of(ideal: &Ideal) -> Result<FreeModule> {
    FreeModule::over(
        ideal.ring(),
        Some(ideal.ring().grading().weights()).filter(|_| !ideal.is_plainly_graded()),
    )
}

/// Adds (f, f) for f in the first list and (g, 0) for g in the second. What then has a first
/// component of zero has an element of the intersection in the second.
pub(super) fn feed_intersection<D: Domain>(
    basis: &mut F4<D>,
    first: &[Arc<Forms<D::Element>>],
    second: &[Arc<Forms<D::Element>>],
) {
    first.iter().for_each(|f| basis.add(f.beside(&f.in_component(1))));
    second.iter().for_each(|g| basis.add(g.in_component(0)));
}

pub(super) fn intersection_module(module: FreeModule) -> FreeModule {
    FreeModule { shifts: vec![module.shifts[0].clone(); 2], eliminated: 1, ..module }
}

impl<D: Domain> OverField<'_, D> {
    /// Reads the ideal's reduced basis in GRevLex, once it is right within the truncation.
    pub(super) fn with_basis<T>(
        &self,
        ideal: &Ideal,
        truncation: &Truncation,
        read: impl FnOnce(&mut F4<D>) -> Result<T>,
    ) -> Result<T> {
        self.with_leads(ideal, truncation, |basis| {
            basis.reduce_tails(self.control).and_then(|()| read(basis))
        })
    }

    /// The same for a basis whose tails may not be reduced.
    pub(super) fn with_leads<T>(
        &self,
        ideal: &Ideal,
        truncation: &Truncation,
        read: impl FnOnce(&mut F4<D>) -> Result<T>,
    ) -> Result<T> {
        let own = self.specialization(ideal);
        read(self.advance(ideal, &mut lock(&own), reach(ideal, truncation))?)
    }

    /// The basis of an ideal that has generators of its own, once it has been given them.
    pub(super) fn fed_basis<'i>(
        &self,
        ideal: &Ideal,
        own: &'i mut Specialization<D>,
        truncation: &Truncation,
    ) -> Result<&'i mut F4<D>> {
        self.find_generators(ideal, own, truncation)?;
        let module = module_of(ideal)?;
        let basis = own.basis.get_or_insert_with(|| self.start(ideal, Purpose::Own, module));
        own.generators[own.passed..].iter().for_each(|forms| basis.add(Forms::clone(forms)));
        own.passed = own.generators.len();
        if !ideal.is_plainly_graded() {
            basis.divide_by(&[]);
        }
        Ok(basis)
    }

    /// Gives an ideal's own basis the symmetries of its blocks, once it has proved not to be small.
    pub(super) fn seek_symmetries(
        &self,
        ideal: &Ideal,
        basis: &mut F4<D>,
        truncation: &Truncation,
    ) -> Result<()> {
        // Of a grading by the weight and by the powers of h, no degree could move.
        if ideal.is_plainly_graded()
            && basis.fine_rank() > 2
            && !basis.count_while(truncation, |own, _| own.work() < SMALL, self.control)?
            && let Some(symmetries) = ideal.block_symmetries(self.control)?
        {
            basis.use_symmetries(symmetries);
        }
        Ok(())
    }

    pub(super) fn advance<'i>(
        &self,
        ideal: &Ideal,
        own: &'i mut Specialization<D>,
        truncation: &Truncation,
    ) -> Result<&'i mut F4<D>> {
        let (module, control) = (module_of(ideal)?, self.control);
        let new = |module| self.start(ideal, Purpose::Own, module);
        let basis = match ideal.shape() {
            Shape::Intersection(a, b) => {
                let (a, b) = (
                    self.saturated_generators(a, truncation)?,
                    self.saturated_generators(b, truncation)?,
                );
                let basis = own.basis.get_or_insert_with(|| new(intersection_module(module)));
                feed_intersection(basis, &a[own.taken[0]..], &b[own.taken[1]..]);
                own.taken = [a.len(), b.len()];
                basis
            }
            Shape::Quotient(a, b) => {
                // The module of (g_1, ..., g_k, 1) and of the ideal in each component: what is zero
                // in the first k components has an element of the quotient in the last.
                let divisors = self.divisors(b)?;
                let levels: Vec<_> = divisors
                    .iter()
                    .map(|g| module.level(&g.support[0]))
                    .chain(module.shifts.clone())
                    .collect();
                let a =
                    self.saturated_generators(a, &truncation.raised(&module.grading, &levels))?;
                let basis = own.basis.get_or_insert_with(|| {
                    let zero = module.grading.zero();
                    let shifts = levels
                        .iter()
                        .map(|(weight, degree)| (-weight, module.grading.sub(&zero, degree)))
                        .collect();
                    let last = forms::one(&self.domain, module.variables() + 1)
                        .in_component(divisors.len());
                    let mut basis =
                        new(FreeModule { shifts, eliminated: divisors.len(), ..module });
                    basis.add(
                        divisors
                            .iter()
                            .enumerate()
                            .fold(last, |row, (k, g)| row.beside(&g.in_component(k))),
                    );
                    basis
                });
                for f in &a[own.taken[0]..] {
                    (0..levels.len()).for_each(|component| basis.add(f.in_component(component)));
                }
                own.taken[0] = a.len();
                basis
            }
            _ => {
                let basis = self.fed_basis(ideal, own, truncation)?;
                if !ideal.is_plainly_graded() {
                    basis.saturate(&[], control)?;
                }
                self.seek_symmetries(ideal, basis, truncation)?;
                basis
            }
        };
        basis.advance(truncation, control)?;
        self.rely_on(basis);
        Ok(basis)
    }

    /// Lazard's method: any homogenised generators, in an order that prefers high powers of h.
    pub(super) fn local_basis(&self, ideal: &Ideal) -> Result<F4<D>> {
        let variables = ideal.ring().variable_count();
        let module = FreeModule {
            order: TermOrder::Local,
            ..FreeModule::over(ideal.ring(), Some(&vec![1; variables]))?
        };
        let mut basis = F4::new(self.domain.clone(), module);
        for form in
            self.generators(ideal, &Truncation::Everything)?.iter().flat_map(|forms| forms.split())
        {
            let order =
                |monomial: &Monomial| monomial.total_degree() - u64::from(monomial[variables]);
            let top = form.support.iter().map(order).max().unwrap_or(0);
            limits::exponent(top)?;
            basis.add(form.with_monomials(|monomial| {
                monomial[..variables]
                    .iter()
                    .copied()
                    .chain([(top - order(monomial)) as u32, 0])
                    .collect()
            }));
        }
        Ok(basis)
    }

    /// All the generators of an ideal, one by one. A lazy ideal's are made minimal first, since each
    /// will cost a component or a saturation.
    pub(super) fn divisors(&self, ideal: &Ideal) -> Result<Vec<Forms<D::Element>>> {
        let generators = self.generators(ideal, &Truncation::Everything)?;
        if ideal.given_generators().is_some() {
            return Ok(generators.iter().flat_map(|forms| forms.split()).collect());
        }
        Ok(self.minimised(ideal, &generators)?.iter().flat_map(Forms::split).collect())
    }

    /// Minimal generators of what these generate, by ascending degree.
    pub(super) fn minimised(
        &self,
        ideal: &Ideal,
        generators: &Generators<D>,
    ) -> Result<Vec<Forms<D::Element>>> {
        let mut basis = self.start(ideal, Purpose::Minimising, module_of(ideal)?);
        let degrees: Vec<_> =
            generators.iter().map(|forms| basis.module().level(&forms.support[0]).1).collect();
        generators.iter().for_each(|forms| basis.add(Forms::clone(forms)));
        basis.advance(&Truncation::below(&basis.module().grading, degrees), self.control)?;
        self.rely_on(&basis);
        Ok(basis.minimal_elements().collect())
    }
}
