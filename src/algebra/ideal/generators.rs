//! Generators, Groebner bases, initial ideals and standard monomials.

use super::questions::ask;
use crate::modular::{Run, Scale};
use crate::poly::Term;
use num_traits::Zero;
use rayon::prelude::*;

use super::queries::TermLists;
use super::questions::Shaped;
use super::{Ideal, Shape};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::grading::{Degree, Grading};
use crate::groebner::Truncation;
use crate::poly::{Monomial, MonomialOrder, Polynomial};

pub(super) fn shaped_by_leads(lists: TermLists) -> Shaped {
    (lists.iter().map(|terms| terms[0].monomial.clone()).collect(), lists)
}

impl Ideal {
    /// The given generators, or else minimal ones.
    pub(crate) fn generators(&self, control: &Control) -> Result<Vec<Polynomial>> {
        self.written_generators()
            .map_or_else(|| self.minimal_generators(control), |given| Ok(given.to_vec()))
    }

    /// Minimal generators of a graded ideal; for any other, a short list that need not be minimal.
    pub(crate) fn minimal_generators(&self, control: &Control) -> Result<Vec<Polynomial>> {
        if !self.ring().is_ordinary() {
            return self.direct_minimal_generators(control);
        } else if let Some(view) = &self.1 {
            return self.minimal_generators_in(view, control);
        }
        self.0.minimal_generators.get(control, |control| {
            if let Shape::Implicit(source) = self.shape()
                && let few @ ([] | [_]) = &source.generators(control)?[..]
            {
                return few.iter().cloned().map(Polynomial::normalised).collect();
            }
            let found = self.lift(&self.0.driver, control, |queries| {
                queries.minimal_generators(self, &Truncation::Everything).map(shaped_by_leads)
            })?;
            let found = match self.ring().order() {
                MonomialOrder::GRevLex => found,
                _ => found.into_iter().map(Polynomial::normalised).collect::<Result<_>>()?,
            };
            let given = self
                .given_generators()
                .map(|given| given.iter().filter(|f| !f.is_zero()).cloned().collect::<Vec<_>>());
            let fewest = given.filter(|given| given.len() < found.len()).unwrap_or(found);
            Ok(fewest.into_iter().map(Polynomial::primitive).collect())
        })
    }

    /// Reduced, by ascending leading term; over QQ with coprime integer coefficients, else monic.
    pub(crate) fn groebner_basis(&self, control: &Control) -> Result<Vec<Polynomial>> {
        if !self.ring().is_ordinary() {
            return self.direct_basis(control);
        } else if let Some(view) = &self.1 {
            return self.groebner_basis_in(view, control);
        }
        self.0.groebner_basis.get(control, |control| {
            let question = |run: &Run| {
                let (support, rows) = ask(run, &|queries| queries.ring_basis_rows(self))?;
                let leads: Vec<_> = rows.iter().map(|row| row[0].0).collect();
                Ok(((support, leads), rows))
            };
            let ((support, _), rows) = self.0.driver.lift_as(Scale::Cleared, control, question)?;
            let mut ranks = vec![0; support.len()];
            self.ring()
                .ascending(&support)
                .into_iter()
                .zip(0..)
                .for_each(|(k, rank)| ranks[k] = rank);
            let element = |mut row: Vec<(u32, _)>| {
                row.sort_unstable_by_key(|term| std::cmp::Reverse::<u32>(ranks[term.0 as usize]));
                let term = |(place, coefficient): (u32, _)| Term {
                    monomial: support[place as usize].clone(),
                    coefficient,
                };
                control.check()?;
                Ok(self.ring().sorted_polynomial(row.into_iter().map(term).collect())?.primitive())
            };
            rows.into_par_iter().map(element).collect()
        })
    }

    /// The leads of the basis, ascending.
    pub(crate) fn initial_monomials(&self, control: &Control) -> Result<Vec<Monomial>> {
        if self.ring().is_ordinary() {
            self.leads(None, control)
        } else {
            self.direct_leads(control)
        }
    }

    /// The leads in degrees below this one, or all of them.
    pub(super) fn leads(&self, below: Option<&Degree>, control: &Control) -> Result<Vec<Monomial>> {
        self.agree(control, |queries| {
            self.sorted_leads(below.map(std::slice::from_ref), |within| {
                queries.ring_leads(self, within)
            })
        })
    }

    /// The leads that `find` gives below some degrees, whatever was computed before.
    pub(super) fn sorted_leads(
        &self,
        below: Option<&[Degree]>,
        find: impl FnOnce(&Truncation) -> Result<Vec<Monomial>>,
    ) -> Result<Vec<Monomial>> {
        let grading = self.ring().grading();
        let truncation =
            below.filter(|_| self.is_plainly_graded()).map_or(Truncation::Everything, |tops| {
                Truncation::below(grading, tops.iter().cloned())
            });
        let mut leads = find(&truncation)?;
        if let Truncation::Below(tops) = truncation {
            leads.retain(|lead| {
                tops.iter().any(|top| grading.is_below(&grading.degree_of(lead), top))
            });
        }
        leads.sort_by(|a, b| self.ring().compare(a, b));
        Ok(leads)
    }

    /// The monomials of one degree outside the initial ideal, in descending lexicographic order.
    pub(crate) fn standard_monomials(
        &self,
        degree: &Degree,
        control: &Control,
    ) -> Result<Vec<Monomial>> {
        if self.is_given_as_zero() {
            return self.ring().monomials(degree, control);
        }
        let graded = self.graded(control)?;
        let count = graded.hilbert(degree, control)?;
        self.ring().require_listable(&count)?;
        if count.is_zero() {
            return Ok(Vec::new());
        }
        self.ring().grading().monomials_outside(
            degree,
            &graded.leads(Some(degree), control)?,
            control,
        )
    }

    /// All the monomials outside the initial ideal, if they are finitely many, in the order of
    /// Macaulay2's `basis`.
    pub(crate) fn all_standard_monomials(&self, control: &Control) -> Result<Vec<Monomial>> {
        let (ring, leads) = (self.ring(), self.initial_monomials(control)?);
        let is_bounded =
            |i: usize| leads.iter().any(|lead| lead.total_degree() == u64::from(lead[i]));
        if let Some(free) = (0..ring.variable_count()).find(|&i| !is_bounded(i)) {
            let message = format!(
                "the quotient has infinite dimension: every power of {} is in its basis",
                ring.names()[free]
            );
            return Err(
                Error::invalid(message).with_help("ask for one degree, as in basis(2, R/I)")
            );
        }
        let count =
            Self::standard_series(&leads, &Grading::standard(ring.variable_count())?, control)?
                .codimension_and_degree(control)?;
        ring.require_listable(&count.map(|(_, count)| count).unwrap_or_default())?;
        // Depth first: after a monomial come its multiples by its last variable and the later ones.
        let (mut basis, mut pending) =
            (Vec::new(), vec![(Monomial::one(ring.variable_count()), 0)]);
        while let Some((monomial, last)) = pending.pop() {
            control.check()?;
            if !leads.iter().any(|lead| lead.divides(&monomial)) {
                for variable in (last..ring.variable_count()).rev() {
                    pending.push((
                        monomial.mul(&Monomial::variable(ring.variable_count(), variable))?,
                        variable,
                    ));
                }
                basis.push(monomial);
            }
        }
        Ok(basis)
    }

    /// Such an ideal has no leading terms to find, in any order and over any field.
    fn is_given_as_zero(&self) -> bool {
        self.given_generators().is_some_and(|given| given.iter().all(Polynomial::is_zero))
    }
}
