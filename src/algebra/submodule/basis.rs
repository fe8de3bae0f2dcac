//! The Groebner basis of a submodule over one field, with the type of its elements hidden.

use std::any::Any;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use super::engine::{Element, Engine};
use crate::base::control::lock;
use crate::base::error::Result;
use crate::base::evidence::Evidence;
use crate::base::limits;
use crate::grading::DegreePolynomial;
use crate::groebner::{F4, Forms, Truncation};
use crate::linalg::elimination::Domain;
use crate::modular::{Rows, Run};
use crate::poly::Monomial;

/// Rows are monic with their leading term first, and the homogenising variable is 1 in them.
pub(super) trait Questions {
    fn leads(&mut self, truncation: &Truncation) -> Result<Vec<Monomial>>;

    fn numerator(&mut self, truncation: &Truncation) -> Result<DegreePolynomial>;

    fn reduced(&mut self, truncation: &Truncation) -> Result<Rows<Monomial>>;

    fn minimal(&mut self, truncation: &Truncation) -> Result<Rows<Monomial>>;

    /// The leads that matter to these elements, and their normal forms, which are not made monic.
    fn remainders(&mut self, elements: &[Element]) -> Result<(Vec<Monomial>, Rows<Monomial>)>;
}

/// What is kept between questions.
struct State<D: Domain> {
    homogeneous: Option<F4<D>>,
    dehomogenised: Option<F4<D>>,
}

pub(super) struct Basis<'a, D: Domain> {
    domain: D,
    engine: &'a Engine,
    run: &'a Run,
    state: &'a mut State<D>,
}

impl<D: Domain> Basis<'_, D> {
    /// A place for the state over this domain.
    pub(super) fn slot(_: &D) -> Arc<dyn Any + Send + Sync> {
        Arc::new(Mutex::new(State::<D> { homogeneous: None, dehomogenised: None }))
    }

    /// Lends the basis that a [`Self::slot`] holds.
    pub(super) fn lend<T>(
        slot: &(dyn Any + Send + Sync),
        domain: D,
        engine: &Engine,
        run: &Run,
        question: impl FnOnce(&mut dyn Questions) -> Result<T>,
    ) -> Result<T> {
        let state =
            slot.downcast_ref::<Mutex<State<D>>>().expect("a field always gets the same domain");
        let state = &mut *lock(state);
        let answer = question(&mut Basis { domain, engine, run, state })?;
        if state.homogeneous.iter().chain(&state.dehomogenised).any(F4::is_sampled) {
            run.control().rely_on(&Evidence::PROBABLE);
        }
        Ok(answer)
    }

    fn forms(&self, terms: &Element) -> Result<Forms<D::Element>> {
        let entries = terms.iter().map(|term| Ok(self.domain.element(&self.run.scalar(&term.1)?)));
        Ok(Forms {
            support: terms.iter().map(|term| term.0.clone()).collect(),
            entries: entries.collect::<Result<_>>()?,
        })
    }

    fn start(&self) -> Result<F4<D>> {
        let module = &self.engine.module;
        let mut basis = F4::new(self.domain.clone(), module.clone())
            .traced(self.run.trace(), self.engine.identity);
        for terms in &self.engine.generators {
            let mut forms = self.forms(terms)?;
            if !self.engine.is_graded {
                let weights: Vec<_> =
                    forms.support.iter().map(|monomial| module.level(monomial).0).collect();
                let top = weights.iter().copied().max().unwrap_or(0);
                for (monomial, weight) in forms.support.iter_mut().zip(weights) {
                    monomial[module.variables() - 1] = limits::exponent((top - weight) as u64)?;
                }
            }
            basis.add(forms);
        }
        Ok(basis)
    }

    fn homogeneous(&mut self) -> Result<&mut F4<D>> {
        let basis = self.state.homogeneous.take().map_or_else(|| self.start(), Ok)?;
        Ok(self.state.homogeneous.insert(basis))
    }

    /// A basis of the submodule itself, which is right within the truncation.
    fn advanced(&mut self, truncation: &Truncation) -> Result<&mut F4<D>> {
        let control = self.run.control();
        if self.engine.is_graded {
            let basis = self.homogeneous()?;
            return basis.advance(truncation, control).map(|()| basis);
        }
        if self.state.dehomogenised.is_none() {
            self.homogeneous()?.advance(&Truncation::Everything, control)?;
            self.state.dehomogenised = self.state.homogeneous.take().map(F4::dehomogenised);
        }
        Ok(self.state.dehomogenised.as_mut().expect("it was just made"))
    }

    fn row(&self, support: &[Monomial], entries: &[D::Element], scale: &D::Element) -> Element {
        let h = self.engine.module.variables() - 1;
        let term = |(monomial, entry): (&Monomial, _)| {
            let mut monomial = monomial.clone();
            monomial[h] = 0;
            (monomial, self.domain.ratio(entry, scale))
        };
        support
            .iter()
            .zip(entries)
            .filter(|(_, entry)| **entry != D::Element::default())
            .map(term)
            .collect()
    }

    fn monic(&self, elements: &[Forms<D::Element>], truncation: &Truncation) -> Rows<Monomial> {
        let Engine { module, is_graded, .. } = self.engine;
        let is_within = |forms: &&Forms<_>| {
            !is_graded || truncation.holds(&module.grading, &module.level(&forms.support[0]), 0)
        };
        let singles = elements.iter().filter(is_within).flat_map(Forms::split);
        singles.map(|form| self.row(&form.support, &form.entries, &form.entries[0])).collect()
    }
}

impl<D: Domain> Questions for Basis<'_, D> {
    fn leads(&mut self, truncation: &Truncation) -> Result<Vec<Monomial>> {
        let Engine { module, is_graded, .. } = self.engine;
        let is_within = |lead: &Monomial| {
            !is_graded || truncation.holds(&module.grading, &module.level(lead), 0)
        };
        let mut leads: Vec<_> = self.advanced(truncation)?.leads().filter(is_within).collect();
        leads.sort_unstable();
        Ok(leads)
    }

    fn numerator(&mut self, truncation: &Truncation) -> Result<DegreePolynomial> {
        let control = self.run.control();
        self.advanced(truncation)?.count(truncation, control)
    }

    fn reduced(&mut self, truncation: &Truncation) -> Result<Rows<Monomial>> {
        let (control, is_graded) = (self.run.control(), self.engine.is_graded);
        let basis = self.advanced(truncation)?;
        let elements = if is_graded {
            basis.elements_since(0).collect()
        } else {
            basis.reduced_elements(control)?
        };
        Ok(self.monic(&elements, truncation))
    }

    fn minimal(&mut self, truncation: &Truncation) -> Result<Rows<Monomial>> {
        let (control, is_graded) = (self.run.control(), self.engine.is_graded);
        let basis = self.homogeneous()?;
        match truncation {
            Truncation::Below(_) if is_graded => basis.advance(truncation, control)?,
            _ => basis.eliminate(control)?,
        }
        let elements: Vec<_> = basis.minimal_elements().collect();
        Ok(self.monic(&elements, truncation))
    }

    fn remainders(&mut self, elements: &[Element]) -> Result<(Vec<Monomial>, Rows<Monomial>)> {
        let (Engine { module, is_graded, .. }, control) = (self.engine, self.run.control());
        let degrees: rustc_hash::FxHashSet<_> =
            elements.iter().flatten().map(|term| module.level(&term.0).1).collect();
        let truncation = Truncation::below(&module.grading, degrees);
        // One matrix for each weight keeps the rows short.
        let mut batches = BTreeMap::<_, (Vec<_>, Vec<_>)>::new();
        for (position, terms) in elements.iter().enumerate().filter(|(_, terms)| !terms.is_empty())
        {
            let batch = batches.entry(is_graded.then(|| module.level(&terms[0].0).0)).or_default();
            batch.0.push(position);
            batch.1.push(self.forms(terms)?);
        }
        let mut rows = vec![Vec::new(); elements.len()];
        for (positions, forms) in batches.into_values() {
            let found = self.advanced(&truncation)?.normal_forms(forms, control)?;
            for (position, row) in positions.into_iter().zip(&found.rows) {
                rows[position] = self.row(&found.support, &row.entries, &row.scale);
            }
        }
        let is_within = |lead: &Monomial| {
            !is_graded || truncation.holds(&module.grading, &module.level(lead), 0)
        };
        let mut leads: Vec<_> = self.advanced(&truncation)?.all_leads().filter(is_within).collect();
        leads.sort_unstable();
        Ok((leads, rows))
    }
}
