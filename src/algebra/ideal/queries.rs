//! The questions that one domain can answer about ideals, with the domain's type hidden.

use crate::modular::Rows;
use rustc_hash::FxBuildHasher;
use std::collections::BTreeMap;
use std::hash::BuildHasher;

use super::own_basis::module_of;
use super::specialization::{OverField, Reliance};
use super::{Ideal, forms};
use crate::base::control::lock;
use crate::base::error::Result;
use crate::grading::DegreePolynomial;
use crate::groebner::{Forms, NormalForms, Truncation};
use crate::linalg::elimination::Domain;
use crate::poly::{Monomial, MonomialOrder, Polynomial, Term};

/// Polynomials as lists of terms over the run's own field, which over QQ may be ZZ/p.
pub(super) type TermLists = Vec<Vec<Term>>;

/// Polynomials that are passed in have integer coefficients over QQ. The order is GRevLex, whatever
/// the ring's, unless a name says otherwise.
pub(super) trait Queries {
    fn reliance(&self) -> Reliance;
    fn numerator(&self, ideal: &Ideal, truncation: &Truncation) -> Result<DegreePolynomial>;
    /// The leads in the ring's order within the truncation, and perhaps more.
    fn ring_leads(&self, ideal: &Ideal, truncation: &Truncation) -> Result<Vec<Monomial>>;

    /// The reduced basis in the ring's order; monic, with each leading term first.
    fn ring_basis(&self, ideal: &Ideal) -> Result<TermLists>;

    /// The same as rows over the monomials that it uses, in an order of their own, which is the cheaper form to lift.
    fn ring_basis_rows(&self, ideal: &Ideal) -> Result<(Vec<Monomial>, Rows<u32>)>;

    /// The numerator within the truncation, if the generators prove to be a regular sequence there.
    fn regular_numerator(
        &self,
        ideal: &Ideal,
        truncation: &Truncation,
    ) -> Result<Option<DegreePolynomial>>;

    /// The normal forms in the ring's order.
    fn ring_remainders(&self, ideal: &Ideal, polynomials: &[Polynomial]) -> Result<TermLists>;

    /// The leads within the truncation, and perhaps more.
    fn leads(&self, ideal: &Ideal, truncation: &Truncation) -> Result<Vec<Monomial>>;
    /// Monic, with each leading term first.
    fn groebner_basis(&self, ideal: &Ideal) -> Result<TermLists>;
    /// Monic, with each leading term first. For an ideal that is not graded, they come from minimal
    /// generators of its homogenisation.
    fn minimal_generators(&self, ideal: &Ideal, truncation: &Truncation) -> Result<TermLists>;
    fn remainders(&self, ideal: &Ideal, polynomials: &[Polynomial]) -> Result<TermLists>;
    fn is_subset(&self, small: &Ideal, large: &Ideal) -> Result<bool>;
    /// The leads for an order that prefers low total degree, at the origin.
    fn local_leads(&self, ideal: &Ideal) -> Result<Vec<Monomial>>;
}

impl<D: Domain> OverField<'_, D> {
    fn monic(&self, ideal: &Ideal, elements: impl Iterator<Item = Forms<D::Element>>) -> TermLists {
        let variables = ideal.ring().variable_count();
        let convert = |form: Forms<_>| {
            forms::dehomogenised(
                &self.domain,
                &form.support,
                &form.entries,
                &form.entries[0],
                variables,
            )
        };
        let mut lists: TermLists =
            elements.flat_map(|forms| forms.split().map(convert).collect::<Vec<_>>()).collect();
        let grading = ideal.ring().grading();
        lists.sort_by_cached_key(|terms| {
            let lead = &terms[0].monomial;
            (
                grading.weight(lead),
                std::cmp::Reverse(lead.iter().rev().copied().collect::<Monomial>()),
            )
        });
        lists
    }

    /// Reduces forms, one matrix for each weight. `take` gets the positions of the forms with their
    /// normal forms, and says whether to go on.
    fn reduce(
        &self,
        ideal: &Ideal,
        forms: &[&Forms<D::Element>],
        mut take: impl FnMut(&[usize], NormalForms<D::Element>) -> bool,
    ) -> Result<bool> {
        let module = module_of(ideal)?;
        let mut by_weight = BTreeMap::<_, Vec<_>>::new();
        forms.iter().enumerate().for_each(|(position, forms)| {
            by_weight.entry(module.level(&forms.support[0]).0).or_default().push(position)
        });
        for positions in by_weight.values() {
            let monomials = positions.iter().flat_map(|&position| &forms[position].support);
            let degrees: rustc_hash::FxHashSet<_> =
                monomials.map(|monomial| module.level(monomial).1).collect();
            let normal_forms =
                self.with_basis(ideal, &Truncation::below(&module.grading, degrees), |basis| {
                    let last = basis.module().shifts.len() - 1;
                    basis.normal_forms(
                        positions
                            .iter()
                            .map(|&position| forms[position].in_component(last))
                            .collect(),
                        self.control,
                    )
                })?;
            if !take(positions, normal_forms) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl<D: Domain> Queries for OverField<'_, D> {
    fn reliance(&self) -> Reliance {
        OverField::reliance(self)
    }

    fn numerator(&self, ideal: &Ideal, truncation: &Truncation) -> Result<DegreePolynomial> {
        OverField::numerator(self, ideal, truncation)
    }

    fn ring_leads(&self, ideal: &Ideal, truncation: &Truncation) -> Result<Vec<Monomial>> {
        if ideal.ring().order() == MonomialOrder::GRevLex {
            return self.leads(ideal, truncation);
        }
        let variables = ideal.ring().variable_count();
        self.with_reordered(ideal, truncation, |basis| {
            Ok(basis.leads().map(|lead| lead[..variables].into()).collect())
        })
    }

    fn regular_numerator(
        &self,
        ideal: &Ideal,
        truncation: &Truncation,
    ) -> Result<Option<DegreePolynomial>> {
        self.numerator_if_regular(ideal, truncation)
    }

    fn ring_basis_rows(&self, ideal: &Ideal) -> Result<(Vec<Monomial>, Rows<u32>)> {
        let (ring, all) = (ideal.ring(), &Truncation::Everything);
        let elements = match ring.order() {
            MonomialOrder::GRevLex => {
                self.with_basis(ideal, all, |basis| Ok(basis.elements_since(0).collect()))?
            }
            _ => self.reordered_elements(ideal)?,
        };
        let mut support = forms::Support::default();
        let mut rows = Vec::new();
        for forms in &elements {
            let number = |monomial: &Monomial| {
                support.number(monomial[..ring.variable_count()].into()) as u32
            };
            let places: Vec<_> = forms.support.iter().map(number).collect();
            for row in forms.rows() {
                let mut terms = places
                    .iter()
                    .zip(row)
                    .filter(|(_, entry)| **entry != D::Element::default())
                    .peekable();
                let Some(&(_, lead)) = terms.peek() else { continue };
                let is_monic = *lead == self.domain.one();
                let scalar = |entry: &D::Element| {
                    if is_monic {
                        self.domain.scalar(entry.clone())
                    } else {
                        self.domain.ratio(entry, lead)
                    }
                };
                rows.push(terms.map(|(&place, entry)| (place, scalar(entry))).collect::<Vec<_>>());
            }
        }
        let mut monomials = support.monomials;
        let lead = |row: &[(u32, _)]| &monomials[row[0].0 as usize];
        rows.sort_unstable_by(|a, b| ring.compare(lead(a), lead(b)));
        // How the elements were grouped must not show, and this order is quicker than the ring's.
        let mut sorted: Vec<_> =
            monomials.iter().map(|own| FxBuildHasher.hash_one(own)).zip(0..).collect();
        sorted.sort_unstable_by_key(|&(hash, number): &(u64, usize)| (hash, &monomials[number]));
        let mut ranks = vec![0; sorted.len()];
        sorted.iter().zip(0..).for_each(|(&(_, number), rank)| ranks[number] = rank);
        rows.iter_mut().flatten().for_each(|term| term.0 = ranks[term.0 as usize]);
        let take =
            |(_, number): (_, usize)| std::mem::replace(&mut monomials[number], Monomial::one(0));
        Ok((sorted.into_iter().map(take).collect(), rows))
    }

    fn ring_basis(&self, ideal: &Ideal) -> Result<TermLists> {
        if ideal.ring().order() == MonomialOrder::GRevLex {
            return self.groebner_basis(ideal);
        }
        let mut lists = self.monic(ideal, self.reordered_elements(ideal)?.into_iter());
        lists.sort_by(|a, b| ideal.ring().compare(&a[0].monomial, &b[0].monomial));
        Ok(lists)
    }

    fn ring_remainders(&self, ideal: &Ideal, polynomials: &[Polynomial]) -> Result<TermLists> {
        let ring = ideal.ring();
        if ring.order() == MonomialOrder::GRevLex {
            return self.remainders(ideal, polynomials);
        }
        let terms = polynomials.iter().flat_map(Polynomial::terms);
        let degrees: rustc_hash::FxHashSet<_> =
            terms.map(|term| ring.grading().degree_of(&term.monomial)).collect();
        let nonzero = polynomials.iter().filter(|f| !f.is_zero());
        let forms = nonzero
            .map(|f| Ok(forms::plain(&self.domain, &*self.readable(f)?)))
            .collect::<Result<_>>()?;
        let NormalForms { support, rows } =
            self.with_reordered(ideal, &Truncation::below(ring.grading(), degrees), |basis| {
                basis.normal_forms(forms, self.control)
            })?;
        let mut lists = rows.iter().map(|row| {
            forms::dehomogenised(
                &self.domain,
                &support,
                &row.entries,
                &row.scale,
                ring.variable_count(),
            )
        });
        Ok(polynomials
            .iter()
            .map(|f| if f.is_zero() { Vec::new() } else { lists.next().unwrap_or_default() })
            .collect())
    }

    fn leads(&self, ideal: &Ideal, truncation: &Truncation) -> Result<Vec<Monomial>> {
        let variables = ideal.ring().variable_count();
        self.with_leads(ideal, truncation, |basis| {
            Ok(basis.leads().map(|lead| lead[..variables].into()).collect())
        })
    }

    fn groebner_basis(&self, ideal: &Ideal) -> Result<TermLists> {
        self.with_basis(ideal, &Truncation::Everything, |basis| {
            Ok(self.monic(ideal, basis.elements_since(0)))
        })
    }

    fn minimal_generators(&self, ideal: &Ideal, truncation: &Truncation) -> Result<TermLists> {
        let (mut generators, grading) =
            (self.saturated_generators(ideal, truncation)?, ideal.ring().grading());
        generators.retain(|own| truncation.contains(grading, &grading.degree_of(&own.support[0])));
        Ok(self.monic(ideal, self.minimised(ideal, &generators)?.into_iter()))
    }

    fn remainders(&self, ideal: &Ideal, polynomials: &[Polynomial]) -> Result<TermLists> {
        let ring = ideal.ring();
        let forms: Vec<_> = polynomials
            .iter()
            .map(|f| forms::homogenised(&self.domain, &*self.readable(f)?, ring.grading()))
            .collect::<Result<_>>()?;
        let (places, forms): (Vec<_>, Vec<_>) = forms
            .iter()
            .enumerate()
            .filter_map(|(place, forms)| Some((place, forms.as_ref()?)))
            .unzip();
        let mut remainders = vec![Vec::new(); polynomials.len()];
        self.reduce(ideal, &forms, |positions, NormalForms { support, rows }| {
            for (&position, row) in positions.iter().zip(rows) {
                remainders[places[position]] = forms::dehomogenised(
                    &self.domain,
                    &support,
                    &row.entries,
                    &row.scale,
                    ring.variable_count(),
                );
            }
            true
        })?;
        Ok(remainders)
    }

    fn is_subset(&self, small: &Ideal, large: &Ideal) -> Result<bool> {
        let generators = self.generators(small, &Truncation::Everything)?;
        let all_zero = |_: &[usize], found: NormalForms<_>| {
            found
                .rows
                .iter()
                .flat_map(|row| &row.entries)
                .all(|entry| *entry == D::Element::default())
        };
        self.reduce(large, &generators.iter().map(|forms| &**forms).collect::<Vec<_>>(), all_zero)
    }

    fn local_leads(&self, ideal: &Ideal) -> Result<Vec<Monomial>> {
        let (variables, own) = (ideal.ring().variable_count(), self.specialization(ideal));
        let kept = lock(&own).local.take();
        let basis = kept.map_or_else(|| self.local_basis(ideal), Ok)?;
        let own = &mut *lock(&own);
        let basis = own.local.insert(basis);
        basis.advance(&Truncation::Everything, self.control)?;
        self.rely_on(basis);
        let mut leads: Vec<Monomial> = basis.leads().map(|lead| lead[..variables].into()).collect();
        leads.sort();
        Ok(leads)
    }
}
