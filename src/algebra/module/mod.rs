//! Finitely generated modules over polynomial rings and their quotients.
//!
//! A [`Subquotient`] is written out by generators and relations. A [`Module`] may be lazy: a kernel,
//! a homology or the module of a lazy ideal has its Hilbert function without having generators.

mod associated;
mod complex;
mod complex_map;
mod composition;
mod constructions;
mod derived;
mod exterior;
mod free_map;
mod invariants;
mod inverse_system;
mod local_cohomology;
mod morphism;
mod operations;
mod partial_basis;
mod provenance;
mod pruning;
mod push_forward;
mod resolution;
mod span;
mod subquotient;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use crate::algebra::betti::BettiTable;
use crate::algebra::ideal::{Bound, Ideal};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::memo::Memo;
use crate::grading::Series;
use crate::groebner::Truncation;
use crate::poly::Ring;
pub(crate) use complex::Complex;
pub(crate) use complex_map::ComplexMap;
pub(crate) use free_map::{FreeMap, degree_of, negated, tensor_degrees};
pub(crate) use invariants::euler_characteristics;
pub(crate) use inverse_system::{Action, contraction};
pub(crate) use morphism::Morphism;
pub(crate) use provenance::{Provenance, Summand};
pub(crate) use span::Solver;
pub(crate) use subquotient::Subquotient;

/// How a lazy module is tidied once it is written out.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Finish {
    AsFound,
    Trim,
    Prune,
}

enum Shape {
    Given(Subquotient),
    /// R/I.
    Cyclic(Ideal),
    Ideal(Ideal),
    /// Either of those in a ring that is not ordinary, where ideals have no methods of their own.
    Spelt {
        ideal: Ideal,
        is_quotient: bool,
    },
    /// The kernel of a map, modulo the image of another if there is one.
    Homology(Box<(Morphism, Option<Morphism>)>, Finish),
}

/// Clones share everything that has been computed.
#[derive(Clone)]
pub(crate) struct Module(Arc<Node>);

struct Node {
    ring: Ring,
    shape: Shape,
    /// What its written form is to remember.
    provenance: Option<Provenance>,
    explicit: Memo<Subquotient>,
    series: Memo<Series>,
    betti: Memo<BettiTable>,
    duality: Memo<Arc<local_cohomology::Duality>>,
}

impl From<Subquotient> for Module {
    fn from(module: Subquotient) -> Self {
        Self::new(module.ring().clone(), Shape::Given(module))
    }
}

impl Module {
    fn new(ring: Ring, shape: Shape) -> Self {
        let (explicit, series, betti, duality) = Default::default();
        Self(Arc::new(Node { ring, shape, provenance: None, explicit, series, betti, duality }))
    }

    /// The ring modulo an ideal.
    pub(crate) fn cyclic(ideal: &Ideal) -> Self {
        Self::from_ideal(ideal, true)
    }

    pub(crate) fn of_ideal(ideal: &Ideal) -> Self {
        Self::from_ideal(ideal, false)
    }

    fn from_ideal(ideal: &Ideal, is_quotient: bool) -> Self {
        let (ring, ideal) = (ideal.ring().clone(), ideal.clone());
        let shape = match is_quotient {
            _ if !ring.is_ordinary() => Shape::Spelt { ideal, is_quotient },
            true => Shape::Cyclic(ideal),
            false => Shape::Ideal(ideal),
        };
        Self::new(ring, shape)
    }

    /// The incoming map must end where the outgoing one starts, and their composite must be zero.
    pub(crate) fn homology(outgoing: Morphism, incoming: Option<Morphism>, finish: Finish) -> Self {
        Self::new(
            outgoing.source.ring().clone(),
            Shape::Homology(Box::new((outgoing, incoming)), finish),
        )
    }

    /// The trimmed kernel of a map, which remembers how it was made.
    fn kernel_made(map: Morphism, provenance: Provenance) -> Self {
        let (ring, shape) =
            (map.source.ring().clone(), Shape::Homology(Box::new((map, None)), Finish::Trim));
        let (explicit, series, betti, duality) = Default::default();
        Self(Arc::new(Node {
            ring,
            shape,
            provenance: Some(provenance),
            explicit,
            series,
            betti,
            duality,
        }))
    }

    pub(crate) fn ring(&self) -> &Ring {
        &self.0.ring
    }

    /// The module, if it was given by generators and relations.
    pub(crate) fn given(&self) -> Option<&Subquotient> {
        if let Shape::Given(module) = &self.0.shape { Some(module) } else { None }
    }

    /// The ideal I, if the module was made as R/I.
    pub(crate) fn as_cyclic(&self) -> Option<&Ideal> {
        if let Shape::Cyclic(ideal) = &self.0.shape { Some(ideal) } else { None }
    }

    /// The module by generators and relations.
    pub(crate) fn explicit(&self, control: &Control) -> Result<Subquotient> {
        self.0.explicit.get(control, |control| {
            let row = |ideal: &Ideal| Ok(FreeMap::row(self.ring(), ideal.generators(control)?));
            match &self.0.shape {
                Shape::Given(module) => Ok(module.clone()),
                Shape::Cyclic(ideal) | Shape::Spelt { ideal, is_quotient: true } => {
                    Ok(Subquotient::new(None, row(ideal)?))
                }
                Shape::Ideal(ideal) | Shape::Spelt { ideal, .. } => {
                    Ok(Subquotient::free(self.ring(), &[self.ring().grading().zero()])
                        .with_generators(row(ideal)?))
                }
                Shape::Homology(maps, finish) => {
                    let module = homology(maps, &Truncation::Everything, control)?;
                    match finish {
                        Finish::AsFound => Ok(module),
                        Finish::Trim => {
                            let trimmed = module.trimmed(control)?;
                            Ok(self
                                .0
                                .provenance
                                .clone()
                                .map_or(trimmed.clone(), |made| trimmed.with_provenance(made)))
                        }
                        Finish::Prune => module.pruned(control),
                    }
                }
            }
        })
    }

    pub(crate) fn annihilator(&self, control: &Control) -> Result<Ideal> {
        self.as_cyclic()
            .map_or_else(|| self.explicit(control)?.annihilator(control), |ideal| Ok(ideal.clone()))
    }

    pub(crate) fn is_zero(&self, control: &Control) -> Result<bool> {
        match self.is_plainly_graded(control)? {
            true => Ok(self.series(control)?.numerator().is_zero()),
            false => self.explicit(control)?.is_zero(control),
        }
    }

    /// The minimal generators within a bound, as vectors of the free module that it is written in.
    pub(crate) fn generators_below(&self, bound: &Bound, control: &Control) -> Result<FreeMap> {
        let grading = self.ring().grading();
        let ambient = match &self.0.shape {
            Shape::Ideal(ideal) => {
                return Ok(FreeMap::row(self.ring(), ideal.generators_below(bound, control)?));
            }
            Shape::Cyclic(_) => vec![grading.zero()],
            Shape::Homology(maps, Finish::AsFound | Finish::Trim) => {
                maps.0.source.ambient().to_vec()
            }
            _ => self.explicit(control)?.ambient().to_vec(),
        };
        self.ring().require_finite_pieces()?;
        let mut tops = Vec::new();
        for shift in ambient.into_iter().collect::<std::collections::BTreeSet<_>>() {
            let own = match bound {
                Bound::Weight(weight) => {
                    Bound::Weight(weight.saturating_sub(grading.weight_of_degree(&shift) as i64))
                }
                Bound::Degrees(degrees) => {
                    Bound::Degrees(degrees.iter().map(|top| grading.sub(top, &shift)).collect())
                }
            };
            if let Truncation::Below(own) = own.truncation(grading, control)? {
                tops.extend(own.iter().map(|top| grading.add(top, &shift)));
            }
        }
        let truncation = Truncation::below(grading, tops);
        let module = match &self.0.shape {
            Shape::Homology(maps, Finish::AsFound | Finish::Trim)
                if self.is_plainly_graded(control)? =>
            {
                homology(maps, &truncation, control)?
            }
            _ => self.explicit(control)?,
        };
        module.graded(control)?.minimal_generators(&truncation, control)
    }

    /// Whether it is a homology of homogeneous maps, so that exact sequences give its series.
    fn is_plainly_graded(&self, control: &Control) -> Result<bool> {
        let Shape::Homology(maps, _) = &self.0.shape else { return Ok(false) };
        Ok(maps.0.is_homogeneous()
            && maps.1.iter().all(Morphism::is_homogeneous)
            && maps.0.source.lower(control)?.is_graded())
    }
}

/// The homology, with the generators that lie within a truncation.
fn homology(
    (outgoing, incoming): &(Morphism, Option<Morphism>),
    truncation: &Truncation,
    control: &Control,
) -> Result<Subquotient> {
    let middle = incoming
        .as_ref()
        .map_or_else(|| Ok(outgoing.source.clone()), |map| map.cokernel(control))?;
    if outgoing.columns.iter().all(Vec::is_empty) {
        return Ok(middle);
    }
    Ok(middle.with_generators(outgoing.kernel_generators(truncation, control)?))
}
