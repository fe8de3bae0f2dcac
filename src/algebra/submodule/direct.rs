//! Submodules over ZZ, exterior algebras and Weyl algebras, computed directly in their own ring.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Vector;
use super::buchberger::Buchberger;
use super::rows::{Row, Space};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::memo::Memo;
use crate::field::rational::to_coprime_integers;
use crate::grading::Degree;
use crate::poly::{Monomial, Ring, RingKind, Term};

pub(super) struct Direct {
    space: Space,
    generators: Vec<Row>,
    /// Whether it has a Hilbert function.
    pub(super) is_graded: bool,
    basis: Memo<Arc<Buchberger>>,
}

/// A vector as Macaulay2 shows a generator: over QQ, with coprime integer coefficients.
fn shown(space: &Space, row: Row) -> Result<Vector> {
    let mut row = space.normalised(row)?;
    if !space.ring.is_integral() {
        to_coprime_integers(row.iter_mut().map(|(_, term)| &mut term.coefficient));
    }
    space.vector(row)
}

fn rows(space: &Space, vectors: &[Vector]) -> Result<Vec<Row>> {
    let rows = vectors.iter().map(|vector| space.row(vector));
    rows.filter(|row| !row.as_ref().is_ok_and(Vec::is_empty)).collect()
}

impl Direct {
    pub(super) fn new(
        ring: &Ring,
        degrees: &[Degree],
        vectors: &[Vector],
        eliminated: usize,
        offsets: Vec<Monomial>,
    ) -> Result<Self> {
        let (space, grading) = (Space::new(ring, degrees, eliminated, offsets)?, ring.grading());
        let generators = rows(&space, vectors)?;
        let degree = |(k, term): &(usize, Term)| {
            grading.add(&degrees[*k], &grading.degree_of(&term.monomial))
        };
        let is_graded = grading.heft().is_some()
            && !ring.is_integral()
            && !ring.is(RingKind::Weyl)
            && generators.iter().all(|row| row.iter().all(|term| degree(term) == degree(&row[0])));
        Ok(Self { space, generators, is_graded, basis: Memo::default() })
    }

    fn basis(&self, control: &Control) -> Result<Arc<Buchberger>> {
        self.basis.get(control, |control| {
            let mut basis = Buchberger::new(self.space.clone());
            self.generators.iter().for_each(|row| basis.add(row.clone()));
            basis.complete(i64::MAX, control).map(|()| Arc::new(basis))
        })
    }

    pub(super) fn groebner_basis(&self, control: &Control) -> Result<Vec<(usize, Vector)>> {
        let rows = self.basis(control)?.reduced_since(0, control)?;
        rows.into_iter().map(|row| Ok((row[0].0, shown(&self.space, row)?))).collect()
    }

    pub(super) fn remainders(&self, vectors: &[Vector], control: &Control) -> Result<Vec<Vector>> {
        let (basis, space) = (self.basis(control)?, &self.space);
        vectors.iter().map(|v| space.vector(basis.remainder(&space.row(v)?, control)?)).collect()
    }

    /// Few vectors that generate what the candidates do, modulo this submodule, by ascending
    /// weight. If all is graded over a field, they are minimal.
    pub(super) fn complement(
        &self,
        candidates: &[Vector],
        control: &Control,
    ) -> Result<Vec<Vector>> {
        let (space, mut by_weight) = (&self.space, BTreeMap::<_, Vec<_>>::new());
        let candidates = rows(space, candidates)?;
        let is_level = candidates.iter().chain(&self.generators).all(|row| space.is_level(row));
        candidates
            .into_iter()
            .for_each(|row| by_weight.entry(space.weight(&row)).or_default().push(row));
        let (mut basis, mut kept) = (Buchberger::new(space.clone()), Vec::new());
        self.generators.iter().for_each(|row| basis.add(row.clone()));
        if !is_level {
            basis.complete(i64::MAX, control)?;
        }
        let start = basis.age();
        for (weight, candidates) in by_weight {
            let most = if is_level { weight } else { i64::MAX };
            basis.complete(most, control)?;
            let (age, mut new) = (basis.age(), Vec::new());
            for candidate in candidates {
                let rest = basis.remainder(&candidate, control)?;
                if !rest.is_empty() {
                    new.push(if is_level { rest.clone() } else { candidate });
                    basis.add(rest);
                    basis.complete(most, control)?;
                }
            }
            if is_level {
                new = fewer(basis.reduced_since(age, control)?, new);
            }
            kept.extend(new);
        }
        if !is_level {
            kept = fewer(basis.reduced_since(start, control)?, kept);
        }
        kept.into_iter().map(|row| shown(space, row)).collect()
    }
}

/// The first, unless the second is shorter.
fn fewer(first: Vec<Row>, second: Vec<Row>) -> Vec<Row> {
    if second.len() < first.len() { second } else { first }
}
