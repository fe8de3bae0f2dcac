//! A module by its generators and relations in a free module, and its presentations.

use std::sync::Arc;

use super::Provenance;
use super::free_map::{FreeMap, reduced};
use super::span::{Solver, lifted};
use crate::algebra::submodule::Submodule;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::memo::Memo;
use crate::grading::{Degree, DegreePolynomial};
use crate::groebner::Truncation;
use crate::poly::Ring;
use crate::poly::RingKind;

/// (generators + relations) / relations. Clones share everything that has been computed.
#[derive(Clone)]
pub(crate) struct Subquotient(Arc<Parts>);

struct Parts {
    /// `None` for those of the free module itself.
    generators: Option<FreeMap>,
    relations: FreeMap,
    provenance: Provenance,
    /// The spans of the relations, and of the generators with them.
    lower: Memo<Submodule>,
    upper: Memo<Submodule>,
    solver: Memo<Solver>,
    presentation: Memo<Arc<FreeMap>>,
}

/// Whether they are written alike.
impl PartialEq for Subquotient {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (&self.0.generators, self.relations()) == (&other.0.generators, other.relations())
    }
}

impl Subquotient {
    /// The two maps must have one target.
    pub(crate) fn new(generators: Option<FreeMap>, relations: FreeMap) -> Self {
        let is_identity = |map: &FreeMap| {
            map.source == map.target && *map == FreeMap::identity(&map.ring, &map.target)
        };
        let generators = generators.map(FreeMap::regraded).filter(|map| !is_identity(map));
        let relations =
            if relations.is_zero() { relations.without_zeros() } else { relations.regraded() };
        Self::of_parts(generators, relations, Provenance::default())
    }

    fn of_parts(generators: Option<FreeMap>, relations: FreeMap, provenance: Provenance) -> Self {
        let (lower, upper, solver, presentation) = Default::default();
        Self(Arc::new(Parts {
            generators,
            relations,
            provenance,
            lower,
            upper,
            solver,
            presentation,
        }))
    }

    pub(crate) fn provenance(&self) -> &Provenance {
        &self.0.provenance
    }

    pub(crate) fn with_provenance(&self, provenance: Provenance) -> Self {
        Self::of_parts(self.0.generators.clone(), self.relations().clone(), provenance)
    }

    pub(crate) fn free(ring: &Ring, degrees: &[Degree]) -> Self {
        Self::new(None, FreeMap::zero(ring, degrees, &[]))
    }

    /// The submodule of the same quotient that other vectors generate.
    pub(crate) fn with_generators(&self, generators: FreeMap) -> Self {
        Self::new(Some(generators), self.relations().clone())
    }

    pub(crate) fn ring(&self) -> &Ring {
        &self.relations().ring
    }

    /// The degrees of the free module that it is written in.
    pub(crate) fn ambient(&self) -> &[Degree] {
        &self.relations().target
    }

    /// The degrees of the generators.
    pub(crate) fn degrees(&self) -> &[Degree] {
        self.given_generators().map_or(self.ambient(), |generators| &generators.source)
    }

    /// `None` for a quotient of the free module.
    pub(crate) fn given_generators(&self) -> Option<&FreeMap> {
        self.0.generators.as_ref()
    }

    pub(crate) fn generators(&self) -> FreeMap {
        self.0.generators.clone().unwrap_or_else(|| FreeMap::identity(self.ring(), self.ambient()))
    }

    pub(crate) fn relations(&self) -> &FreeMap {
        &self.0.relations
    }

    /// Whether it is written as a free module.
    pub(crate) fn is_free(&self) -> bool {
        self.0.generators.is_none() && self.relations().columns.is_empty()
    }

    /// Whether it is written with homogeneous vectors.
    pub(crate) fn is_homogeneous(&self) -> bool {
        self.relations().is_homogeneous()
            && self.given_generators().is_none_or(FreeMap::is_homogeneous)
    }

    /// The quotient of the free module that it is a submodule of.
    pub(crate) fn whole(&self) -> Self {
        Self::new(None, self.relations().clone())
    }

    /// Combinations of the generators, as vectors of the free module.
    pub(crate) fn embed(&self, coefficients: &FreeMap, control: &Control) -> Result<FreeMap> {
        match self.given_generators() {
            Some(generators) => generators.after(coefficients, control),
            None => Ok(FreeMap { target: self.ambient().into(), ..coefficients.clone() }),
        }
    }

    pub(super) fn lower(&self, control: &Control) -> Result<Submodule> {
        self.0.lower.get(control, |control| self.relations().span(control))
    }

    pub(super) fn upper(&self, control: &Control) -> Result<Submodule> {
        self.0
            .upper
            .get(control, |control| self.generators().beside(self.relations()).span(control))
    }

    fn solver(&self, control: &Control) -> Result<Solver> {
        self.0.solver.get(control, |control| {
            Solver::new(&self.generators(), Some(self.relations()), control)
        })
    }

    /// The normal forms of vectors of the free module by the relations.
    pub(crate) fn remainders(&self, vectors: &FreeMap, control: &Control) -> Result<FreeMap> {
        if self.relations().is_zero() {
            return Ok(vectors.clone());
        }
        let columns = reduced(
            self.ring(),
            self.lower(control)?.remainders(&lifted(&vectors.columns), control)?,
            control,
        )?;
        Ok(FreeMap { columns, ..FreeMap::zero(self.ring(), &vectors.target, &vectors.source) })
    }

    /// Whether these vectors of the free module are zero in this module.
    pub(crate) fn kills(&self, vectors: &FreeMap, control: &Control) -> Result<bool> {
        Ok(vectors.is_zero()
            || self.lower(control)?.contains(&lifted(&vectors.columns), control)?)
    }

    /// Vectors of the free module as combinations of the generators; `None` unless they lie in it.
    pub(crate) fn coefficients(
        &self,
        vectors: &FreeMap,
        control: &Control,
    ) -> Result<Option<FreeMap>> {
        if self.given_generators().is_none() {
            return self.remainders(vectors, control).map(Some);
        }
        let (quotient, remainder) = self.solver(control)?.divide(vectors, control)?;
        Ok(remainder.is_zero().then_some(quotient))
    }

    /// The relations among the generators.
    pub(crate) fn presentation(&self, control: &Control) -> Result<Arc<FreeMap>> {
        self.0.presentation.get(control, |control| match self.given_generators() {
            None => Ok(Arc::new(self.relations().clone())),
            Some(_) => self.solver(control)?.kernel(&Truncation::Everything, control).map(Arc::new),
        })
    }

    /// The isomorphic quotient of the free module on the generators.
    pub(crate) fn presented(&self, control: &Control) -> Result<Self> {
        match self.given_generators() {
            None => Ok(self.clone()),
            Some(_) => Ok(Self::new(None, (*self.presentation(control)?).clone())),
        }
    }

    pub(crate) fn minimal_generators(
        &self,
        truncation: &Truncation,
        control: &Control,
    ) -> Result<FreeMap> {
        let is_proper = |entry: &(usize, crate::poly::Polynomial)| {
            entry.1.terms().iter().all(|term| !term.monomial.is_one())
        };
        let is_minimal = self.given_generators().is_none()
            && self.relations().columns.iter().flatten().all(is_proper);
        let is_plain = self.ring().is_ordinary() && !self.ring().is_quotient();
        if is_minimal && matches!(truncation, Truncation::Everything) && is_plain {
            return Ok(self.generators());
        }
        self.generators().minimal(Some(self.relations()), truncation, control)
    }

    /// The Groebner basis of the generators with the relations, without what is zero in the module.
    pub(crate) fn groebner_basis(&self, control: &Control) -> Result<FreeMap> {
        let basis = self.generators().beside(self.relations()).groebner_basis(control)?;
        let remainders = self.remainders(&basis, control)?;
        Ok(basis.filtered(|k| !remainders.columns[k].is_empty()))
    }

    /// The same module, by minimal generators and relations.
    pub(crate) fn trimmed(&self, control: &Control) -> Result<Self> {
        let generators = self.minimal_generators(&Truncation::Everything, control)?;
        let is_same =
            self.given_generators().is_none() && generators.columns.len() >= self.ambient().len();
        Ok(Self::new(
            (!is_same).then_some(generators),
            self.relations().minimal(None, &Truncation::Everything, control)?,
        ))
    }

    /// The same module by homogeneous vectors, or an error if it has none.
    pub(super) fn graded(&self, control: &Control) -> Result<Self> {
        self.ring()
            .refuse(&[RingKind::Integral, RingKind::Weyl, RingKind::Local], "graded pieces")?;
        self.ring().require_finite_pieces()?;
        if self.is_homogeneous() && self.lower(control)?.is_graded() {
            return Ok(self.clone());
        }
        // A reduced basis of a graded submodule is homogeneous.
        let generators = self
            .given_generators()
            .map(|given| given.beside(self.relations()).groebner_basis(control));
        let again = Self::new(generators.transpose()?, self.relations().groebner_basis(control)?);
        if again.is_homogeneous() && again.lower(control)?.is_graded() {
            return Ok(again);
        }
        Err(Error::invalid("the module is not homogeneous in this grading")
            .with_help("give the rows degrees that fit, as in map(R^{0, -1}, , m); dim, rank and res need no grading"))
    }

    /// A numerator that gives the Hilbert function within the truncation.
    pub(super) fn numerator(
        &self,
        truncation: &Truncation,
        control: &Control,
    ) -> Result<DegreePolynomial> {
        let graded = self.graded(control)?;
        if !self.ring().is_ordinary() {
            return graded.numerator_by_leads(control);
        }
        let whole = graded.lower(control)?.numerator(truncation, control)?;
        match graded.given_generators() {
            None => Ok(whole),
            Some(_) => whole.add(&graded.upper(control)?.numerator(truncation, control)?.neg()),
        }
    }
}
