//! A submodule as the F4 engine takes it, and its bases over the fields that the driver chooses.

use std::any::Any;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::basis::{Basis, Questions};
use super::{Vector, fingerprint};
use crate::base::control::{Control, lock};
use crate::base::error::Result;
use crate::field::{Field, Scalar, rational};
use crate::grading::Degree;
use crate::groebner::{FreeModule, Identity, TermOrder, Truncation};
use crate::linalg::elimination::with_domain;
use crate::modular::{Driver, Rows, Run, Scale};
use crate::poly::{Comparison, Monomial, Ring, Term};

/// The terms of a vector, over QQ scaled to integers. Each monomial ends in an exponent 0 for the
/// homogenising variable, and then its component.
pub(super) type Element = Vec<(Monomial, Scalar)>;

pub(super) struct Engine {
    pub(super) ring: Ring,
    pub(super) module: FreeModule,
    pub(super) is_graded: bool,
    /// None of them is zero.
    pub(super) generators: Vec<Element>,
    pub(super) driver: Driver,
    pub(super) identity: Identity,
    comparisons: Vec<Comparison>,
    /// By field, and by whether every rank is proved.
    bases: Mutex<FxHashMap<(Field, bool), Arc<dyn Any + Send + Sync>>>,
}

/// The element for a vector, and the factor that gives the vector back.
fn flatten(ring: &Ring, vector: &Vector) -> Result<(Element, Scalar)> {
    let mut terms = Vec::new();
    for (component, entry) in vector {
        ring.require_same(entry.ring())?;
        terms.extend(entry.terms().iter().map(|Term { monomial, coefficient }| {
            (monomial.iter().copied().chain([0, *component as u32]).collect(), coefficient.clone())
        }));
    }
    let Some(first) = terms.first().map(|term| term.1.clone()) else {
        return Ok((terms, ring.field().one()));
    };
    rational::to_coprime_integers(terms.iter_mut().map(|term| &mut term.1));
    let factor = ring.field().div(&first, &terms[0].1)?;
    Ok((terms, factor))
}

impl Engine {
    /// The first `eliminated` components are; `offsets` are those of [`TermOrder::General`].
    pub(super) fn new(
        ring: &Ring,
        degrees: Vec<Degree>,
        vectors: &[Vector],
        eliminated: usize,
        offsets: Vec<Monomial>,
    ) -> Result<Self> {
        let grading = ring.grading();
        let degrees =
            degrees.iter().map(|degree| grading.degree(degree)).collect::<Result<Vec<_>>>()?;
        let mut generators =
            vectors.iter().map(|v| Ok(flatten(ring, v)?.0)).collect::<Result<Vec<_>>>()?;
        generators.retain(|terms| !terms.is_empty());
        let n = ring.variable_count();
        let degree = |(m, _): &(Monomial, _)| {
            grading.add(&grading.degree_of(m), &degrees[m[n + 1] as usize])
        };
        let is_homogeneous = |terms: &Element| {
            let first = degree(&terms[0]);
            terms.iter().all(|term| degree(term) == first)
        };
        let is_graded = grading.heft().is_some() && generators.iter().all(is_homogeneous);
        let mut weights: Vec<_> = degrees
            .iter()
            .map(|degree| grading.weight_of_degree(degree).clamp(-1 << 61, 1 << 61) as i64)
            .collect();
        let mut module = FreeModule::over(ring, (!is_graded).then_some(grading.weights()))?;
        if !is_graded {
            // Any weights would do. These waste no power of h on the source of a map.
            weights.fill(0);
            for terms in generators.iter().filter(|_| eliminated > 0) {
                let top = terms.iter().map(|term| grading.weight(&term.0)).max().unwrap_or(0);
                let components = terms.iter().map(|term| term.0[n + 1] as usize);
                components
                    .filter(|&component| component >= eliminated)
                    .for_each(|component| weights[component] = top);
            }
        }
        let shift =
            |(weight, degree)| (weight, if is_graded { degree } else { [weight][..].into() });
        let comparisons = ring.order().comparisons(grading.weights());
        module.shifts = weights.into_iter().zip(degrees).map(shift).collect();
        module.eliminated = eliminated;
        module.order = TermOrder::General { comparisons: comparisons.clone(), offsets };
        let driver = Driver::new(ring.field(), fingerprint(vectors));
        Ok(Self {
            ring: ring.clone(),
            module,
            is_graded,
            generators,
            driver,
            comparisons,
            identity: Identity::new(),
            bases: Mutex::default(),
        })
    }

    pub(super) fn flattened(&self, vectors: &[Vector]) -> Result<Vec<Element>> {
        vectors.iter().map(|vector| Ok(flatten(&self.ring, vector)?.0)).collect()
    }

    /// The component of one of the engine's monomials, and its part in the ring.
    pub(super) fn split(&self, monomial: &Monomial) -> (usize, Monomial) {
        let n = self.ring.variable_count();
        (monomial[n + 1] as usize, monomial[..n].into())
    }

    /// Numbers that ascend with the monomial, in the ring's order.
    pub(super) fn key(&self, monomial: &Monomial) -> Vec<i64> {
        let (mut key, component) = (Vec::new(), monomial[monomial.len() - 1] as usize);
        self.comparisons.iter().for_each(|by| by.extend_key(monomial, component, &mut key));
        key
    }

    fn vector(&self, terms: Element) -> Result<Vector> {
        let mut entries = BTreeMap::<_, Vec<_>>::new();
        for (monomial, coefficient) in terms.into_iter().filter(|term| !term.1.is_zero()) {
            let (component, monomial) = self.split(&monomial);
            entries.entry(component).or_default().push(Term { monomial, coefficient });
        }
        entries
            .into_iter()
            .map(|(component, terms)| Ok((component, self.ring.polynomial(terms)?)))
            .collect()
    }

    /// Answers a question over the field of one run.
    pub(super) fn ask<T>(
        &self,
        run: &Run,
        question: &dyn Fn(&mut dyn Questions) -> Result<T>,
    ) -> Result<T> {
        let key = (run.field(), run.control().settings().certify);
        with_domain!(run.field(), |domain| {
            let kept = match run.is_recurring() {
                true => {
                    Arc::clone(lock(&self.bases).entry(key).or_insert_with(|| Basis::slot(&domain)))
                }
                false => Basis::slot(&domain),
            };
            Basis::lend(&*kept, domain, self, run, |basis| question(basis))
        })
    }

    /// The monic elements that a question yields, as primitive vectors with their leading monomials.
    pub(super) fn elements(
        &self,
        control: &Control,
        question: impl Fn(&mut dyn Questions) -> Result<Rows<Monomial>> + Sync,
    ) -> Result<Vec<(Monomial, Vector)>> {
        let (leads, rows) = self.driver.lift_as(Scale::Cleared, control, |run| {
            let mut rows = self.ask(run, &question)?;
            rows.sort_by(|a, b| a[0].0.cmp(&b[0].0));
            let leads: Vec<_> = rows.iter().map(|row| row[0].0.clone()).collect();
            Ok((leads, rows))
        })?;
        let vector = |mut terms: Element| {
            rational::to_coprime_integers(terms.iter_mut().map(|term| &mut term.1));
            self.vector(terms)
        };
        leads.into_iter().zip(rows).map(|(lead, terms)| Ok((lead, vector(terms)?))).collect()
    }

    pub(super) fn minimal_generators(
        &self,
        truncation: &Truncation,
        control: &Control,
    ) -> Result<Vec<Vector>> {
        let mut found = self.elements(control, |basis| basis.minimal(truncation))?;
        // Macaulay2 meets the generators of one weight a component at a time.
        let component =
            |lead: &Monomial| if self.module.eliminated == 0 { self.split(lead).0 } else { 0 };
        found.sort_by_cached_key(|(lead, _)| {
            (self.module.level(lead).0, component(lead), self.key(lead))
        });
        Ok(found.into_iter().map(|(_, vector)| vector).collect())
    }

    pub(super) fn remainders(&self, vectors: &[Vector], control: &Control) -> Result<Vec<Vector>> {
        let flat = vectors.iter().map(|vector| flatten(&self.ring, vector));
        let (elements, factors): (Vec<_>, Vec<_>) =
            flat.collect::<Result<Vec<_>>>()?.into_iter().unzip();
        let driver = self.driver.with(fingerprint(vectors));
        let (_, rows) =
            driver.lift(control, |run| self.ask(run, &|basis| basis.remainders(&elements)))?;
        let rescaled = |(mut terms, factor): (Element, Scalar)| {
            terms.iter_mut().for_each(|term| term.1 = self.ring.field().mul(&term.1, &factor));
            self.vector(terms)
        };
        rows.into_iter().zip(factors).map(rescaled).collect()
    }
}
