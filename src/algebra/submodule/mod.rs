//! Submodules of free modules over a polynomial ring, given by generators, on the F4 engine.
//!
//! A graded one is computed only below the degrees that a question needs. Any other is homogenised,
//! completed, and dehomogenised. Terms are ordered as the ring orders them, its position included.
//! The rings that F4 does not take have `direct` instead.

mod basis;
mod buchberger;
mod direct;
mod engine;
mod rows;
mod syzygies;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::grading::{Degree, DegreePolynomial};
use crate::groebner::Truncation;
use crate::modular::Fingerprint;
use crate::poly::{Monomial, Polynomial, Ring};
use direct::Direct;
use engine::Engine;
pub(crate) use syzygies::Syzygies;

/// An element of a free module: its entries by ascending component. Zeros may be left out, and are
/// in every result.
pub(crate) type Vector = Vec<(usize, Polynomial)>;

/// Clones share everything that has been computed.
#[derive(Clone)]
pub(crate) struct Submodule(Method);

#[derive(Clone)]
enum Method {
    F4(Arc<Engine>),
    Direct(Arc<Direct>),
}

impl Submodule {
    /// The submodule that these vectors generate, in the free module whose basis has these degrees.
    pub(crate) fn new(ring: &Ring, degrees: &[Degree], generators: &[Vector]) -> Result<Self> {
        Self::in_order(ring, degrees, generators, 0, Vec::new())
    }

    /// The first `eliminated` components are; `offsets` multiply the monomials that are compared.
    fn in_order(
        ring: &Ring,
        degrees: &[Degree],
        generators: &[Vector],
        eliminated: usize,
        offsets: Vec<Monomial>,
    ) -> Result<Self> {
        Ok(Self(match ring.is_ordinary() {
            true => Method::F4(Arc::new(Engine::new(
                ring,
                degrees.to_vec(),
                generators,
                eliminated,
                offsets,
            )?)),
            false => Method::Direct(Arc::new(Direct::new(
                ring, degrees, generators, eliminated, offsets,
            )?)),
        }))
    }

    /// The engine, for the questions that are only put in ordinary rings.
    fn engine(&self) -> Result<&Engine> {
        match &self.0 {
            Method::F4(engine) => Ok(engine),
            Method::Direct(_) => Err(Error::missing("this computation in such a ring")),
        }
    }

    /// Whether the ring's pieces are finite and every generator is homogeneous.
    pub(crate) fn is_graded(&self) -> bool {
        match &self.0 {
            Method::F4(engine) => engine.is_graded,
            Method::Direct(direct) => direct.is_graded,
        }
    }

    /// Few vectors that generate what the candidates do modulo this submodule, in a ring that is
    /// not ordinary.
    pub(crate) fn complement(
        &self,
        candidates: &[Vector],
        control: &Control,
    ) -> Result<Vec<Vector>> {
        let Method::Direct(direct) = &self.0 else { unreachable!("F4 has minimal generators") };
        direct.complement(candidates, control)
    }

    /// The reduced basis, each element with the component of its lead: all of it, or for a graded
    /// submodule the part within the truncation. The leads ascend; over QQ the coefficients are
    /// coprime integers, and otherwise the elements are monic.
    pub(crate) fn groebner_basis(
        &self,
        truncation: &Truncation,
        control: &Control,
    ) -> Result<Vec<(usize, Vector)>> {
        let engine = match &self.0 {
            Method::F4(engine) => engine,
            Method::Direct(direct) => return direct.groebner_basis(control),
        };
        let mut basis = engine.elements(control, |basis| basis.reduced(truncation))?;
        basis.sort_by_cached_key(|(lead, _)| engine.key(lead));
        Ok(basis.into_iter().map(|(lead, vector)| (engine.split(&lead).0, vector)).collect())
    }

    /// Minimal generators within the truncation, by ascending degree, if it is graded; otherwise
    /// some generators.
    pub(crate) fn minimal_generators(
        &self,
        truncation: &Truncation,
        control: &Control,
    ) -> Result<Vec<Vector>> {
        self.engine()?.minimal_generators(truncation, control)
    }

    /// The components and monomials of the minimal leading terms, ascending: all of them, or for a
    /// graded submodule those within the truncation.
    pub(crate) fn leading_terms(
        &self,
        truncation: &Truncation,
        control: &Control,
    ) -> Result<Vec<(usize, Monomial)>> {
        if let Method::Direct(direct) = &self.0 {
            let lead = |(leading, vector): (usize, Vector)| {
                let (_, entry) = vector.into_iter().find(|entry| entry.0 == leading)?;
                Some((leading, entry.terms().first()?.monomial.clone()))
            };
            return Ok(direct.groebner_basis(control)?.into_iter().filter_map(lead).collect());
        }
        let engine = self.engine()?;
        let mut leads = engine
            .driver
            .agree(control, |run| engine.ask(run, &|basis| basis.leads(truncation)))?;
        leads.sort_by_cached_key(|lead| engine.key(lead));
        Ok(leads.iter().map(|lead| engine.split(lead)).collect())
    }

    /// A numerator of the series of the quotient by this submodule, which gives its Hilbert function
    /// within the truncation; with everything, the true one.
    pub(crate) fn numerator(
        &self,
        truncation: &Truncation,
        control: &Control,
    ) -> Result<DegreePolynomial> {
        let engine = self.engine()?;
        if !engine.is_graded {
            engine.ring.require_finite_pieces()?;
            return Err(Error::invalid("the module is not homogeneous in this grading")
                .with_help("give the free modules degrees that fit"));
        }
        engine.driver.agree(control, |run| engine.ask(run, &|basis| basis.numerator(truncation)))
    }

    /// The normal forms of some vectors.
    pub(crate) fn remainders(&self, vectors: &[Vector], control: &Control) -> Result<Vec<Vector>> {
        match &self.0 {
            Method::F4(engine) => engine.remainders(vectors, control),
            Method::Direct(direct) => direct.remainders(vectors, control),
        }
    }

    /// Whether it holds all these vectors.
    pub(crate) fn contains(&self, vectors: &[Vector], control: &Control) -> Result<bool> {
        let Method::F4(engine) = &self.0 else {
            return Ok(self.remainders(vectors, control)?.iter().all(Vec::is_empty));
        };
        let elements = engine.flattened(vectors)?;
        engine.driver.with(fingerprint(vectors)).agree(control, |run| {
            engine.ask(run, &|basis| Ok(basis.remainders(&elements)?.1.iter().all(Vec::is_empty)))
        })
    }
}

fn fingerprint(vectors: &[Vector]) -> Fingerprint {
    Fingerprint::of(vectors.iter().flatten().map(|(_, entry)| entry))
}
