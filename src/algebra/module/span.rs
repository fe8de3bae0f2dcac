//! Spans, kernels and division in a free module over any ring. Over R/I they are those over R, with
//! I times each generator among the relations.

use std::collections::BTreeMap;

use super::free_map::{FreeMap, degree_of, reduced};
use crate::algebra::ideal::Ideal;
use crate::algebra::submodule::{Submodule, Syzygies, Vector};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::grading::Degree;
use crate::groebner::Truncation;
use crate::poly::{Polynomial, Ring};

pub(super) fn lifted(vectors: &[Vector]) -> Vec<Vector> {
    vectors
        .iter()
        .map(|vector| vector.iter().map(|(row, f)| (*row, f.lifted())).collect())
        .collect()
}

/// The same vectors in a polynomial ring with the same variables.
pub(super) fn moved(vectors: Vec<Vector>, ring: &Ring) -> Result<Vec<Vector>> {
    let entry = |(row, f): (usize, Polynomial)| Ok((row, ring.polynomial(f.into_terms())?));
    vectors.into_iter().map(|vector| vector.into_iter().map(entry).collect()).collect()
}

impl FreeMap {
    /// Generators of the preimage of the span over the polynomial ring.
    pub(super) fn lifted_span(&self, control: &Control) -> Result<Vec<Vector>> {
        let mut vectors = lifted(&self.columns);
        for relation in Ideal::relations_of(&self.ring)?.generators(control)? {
            vectors.extend((0..self.target.len()).map(|row| vec![(row, relation.clone())]));
        }
        Ok(vectors)
    }

    pub(super) fn span(&self, control: &Control) -> Result<Submodule> {
        Submodule::new(self.ring.polynomial_ring(), &self.target, &self.lifted_span(control)?)
    }

    fn with_columns(&self, columns: Vec<Vector>, control: &Control) -> Result<Self> {
        let columns =
            reduced(&self.ring, columns, control)?.into_iter().filter(|column| !column.is_empty());
        Ok(Self::new(&self.ring, &self.target, columns.collect()))
    }

    /// The reduced Groebner basis of the span, without the elements that are zero in the ring.
    pub(crate) fn groebner_basis(&self, control: &Control) -> Result<Self> {
        let (ring, relations) = (&self.ring, Ideal::relations_of(&self.ring)?);
        let known =
            if ring.is_quotient() { relations.groebner_basis(control)? } else { Vec::new() };
        let basis = self.span(control)?.groebner_basis(&Truncation::Everything, control)?;
        let is_new = |(leading, vector): &(usize, Vector)| {
            let mut lead =
                vector.iter().filter(|entry| entry.0 == *leading).map(|entry| &entry.1.terms()[0]);
            !lead.any(|lead| known.iter().any(|other| ring.term_divides(&other.terms()[0], lead)))
        };
        self.with_columns(
            basis.into_iter().filter(is_new).map(|(_, vector)| vector).collect(),
            control,
        )
    }

    /// The leading term of each column.
    pub(crate) fn leading_terms(&self) -> Self {
        let comparisons = self.ring.order().comparisons(self.ring.grading().weights());
        let key = |(row, f): &&(usize, Polynomial)| {
            let mut key = Vec::new();
            comparisons.iter().for_each(|by| by.extend_key(&f.terms()[0].monomial, *row, &mut key));
            key
        };
        let term = |(row, f): &(usize, Polynomial)| {
            (*row, self.ring.term(f.terms()[0].monomial.clone(), f.terms()[0].coefficient.clone()))
        };
        let lead = |column: &Vector| column.iter().max_by_key(key).map(term).into_iter().collect();
        Self {
            columns: self.columns.iter().map(lead).collect(),
            ..Self::zero(&self.ring, &self.target, &self.source)
        }
    }

    /// Generators of the span modulo some relations. If all is graded they are minimal, and are
    /// those within the truncation; otherwise lighter ones generate none of them.
    pub(crate) fn minimal(
        &self,
        relations: Option<&Self>,
        truncation: &Truncation,
        control: &Control,
    ) -> Result<Self> {
        let (ring, none) = (self.ring.polynomial_ring(), Self::zero(&self.ring, &self.target, &[]));
        let (mut known, candidates) =
            (relations.unwrap_or(&none).lifted_span(control)?, lifted(&self.columns));
        known.retain(|vector| !vector.is_empty());
        if !ring.is_ordinary() {
            let found =
                Submodule::new(ring, &self.target, &known)?.complement(&candidates, control)?;
            let (all, grading) = (self.with_columns(found, control)?, ring.grading());
            let level = |degree: &Degree| (grading.weight_of_degree(degree) as i64, degree.clone());
            let is_graded = all.is_homogeneous();
            return Ok(all
                .filtered(|k| !is_graded || truncation.holds(grading, &level(&all.source[k]), 0)));
        }
        let own = Submodule::new(ring, &self.target, &candidates)?;
        if known.is_empty() && own.is_graded() {
            return self.with_columns(own.minimal_generators(truncation, control)?, control);
        }
        let is_graded = own.is_graded() && Submodule::new(ring, &self.target, &known)?.is_graded();
        let (grading, mut by_weight) = (ring.grading(), BTreeMap::<_, Vec<_>>::new());
        for (vector, degree) in candidates.into_iter().zip(Self::regraded(self.clone()).source) {
            let terms = vector.iter().flat_map(|(_, f)| f.terms());
            let heaviest = terms.map(|term| grading.weight(&term.monomial)).max().unwrap_or(0);
            let level = (grading.weight_of_degree(&degree) as i64, degree);
            if !is_graded || truncation.holds(grading, &level, 0) {
                by_weight
                    .entry(if is_graded { level.0 } else { heaviest })
                    .or_default()
                    .push(vector);
            }
        }
        let (count, mut span) = (known.len(), Submodule::new(ring, &self.target, &known)?);
        for candidates in by_weight.into_values() {
            let new = Submodule::new(ring, &self.target, &span.remainders(&candidates, control)?)?;
            let new = new.minimal_generators(&Truncation::Everything, control)?;
            if !new.is_empty() {
                known.extend(new);
                span = Submodule::new(ring, &self.target, &known)?;
            }
        }
        self.with_columns(known.split_off(count), control)
    }

    /// Minimal generators of the kernel, if the map is graded; otherwise some generators.
    pub(crate) fn syzygies(&self, control: &Control) -> Result<Self> {
        Solver::new(self, None, control)?.kernel(&Truncation::Everything, control)
    }
}

/// A map from a free module to the quotient of another by some relations.
#[derive(Clone)]
pub(crate) struct Solver {
    ring: Ring,
    source: Vec<Degree>,
    graph: Syzygies,
}

impl Solver {
    pub(crate) fn new(
        map: &FreeMap,
        relations: Option<&FreeMap>,
        control: &Control,
    ) -> Result<Self> {
        let relations = relations
            .unwrap_or(&FreeMap::zero(&map.ring, &map.target, &[]))
            .lifted_span(control)?;
        let graph = Syzygies::new(
            map.ring.polynomial_ring(),
            (&map.target, &map.source),
            &lifted(&map.columns),
            &relations,
        )?;
        Ok(Self { ring: map.ring.clone(), source: map.source.clone(), graph })
    }

    pub(crate) fn kernel(&self, truncation: &Truncation, control: &Control) -> Result<FreeMap> {
        let none = FreeMap::zero(&self.ring, &self.source, &[]);
        let mut found = self.graph.generators(truncation, control)?;
        if !self.ring.is_ordinary() {
            found = none.with_columns(found, control)?.minimal(None, truncation, control)?.columns;
            let is_negative = |vector: &&mut Vector| {
                let last = vector.last().map(|(_, f)| &f.terms()[0].coefficient);
                matches!(last, Some(crate::field::Scalar::Rational(q)) if num_traits::Signed::is_negative(q))
            };
            found.iter_mut().filter(is_negative).flatten().for_each(|(_, f)| *f = f.neg());
        }
        // Within a weight, by the last column that they involve, as Macaulay2 has them.
        found.sort_by_cached_key(|vector| {
            let weight = degree_of(vector, &self.source)
                .map(|degree| self.ring.grading().weight_of_degree(&degree));
            (weight, vector.last().map(|entry| entry.0))
        });
        let kernel = none.with_columns(found, control)?;
        if self.ring.is_ordinary() && (self.ring.is_quotient() || !self.graph.is_graded()) {
            kernel.minimal(None, truncation, control)
        } else {
            Ok(kernel)
        }
    }

    /// Q and the remainder R with dividend = (the map) Q + R modulo the relations.
    pub(crate) fn divide(
        &self,
        dividend: &FreeMap,
        control: &Control,
    ) -> Result<(FreeMap, FreeMap)> {
        let (quotients, remainders) =
            self.graph.divide(&lifted(&dividend.columns), control)?.into_iter().unzip();
        let map = |target: &[Degree], columns| {
            Ok(FreeMap {
                columns: reduced(&self.ring, columns, control)?,
                ..FreeMap::zero(&self.ring, target, &dividend.source)
            })
        };
        Ok((map(&self.source, quotients)?, map(&dividend.target, remainders)?))
    }
}
