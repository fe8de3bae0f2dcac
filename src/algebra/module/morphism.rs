//! Homomorphisms of modules.

use super::free_map::FreeMap;
use super::span::Solver;
use super::{Finish, Module, Subquotient};
use crate::algebra::submodule::Vector;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::grading::Degree;
use crate::groebner::Truncation;

#[derive(Clone)]
pub(crate) struct Morphism {
    pub(crate) target: Subquotient,
    pub(crate) source: Subquotient,
    /// The image of each generator of the source, in terms of the generators of the target.
    pub(crate) columns: Vec<Vector>,
    /// What it adds to degrees.
    pub(crate) degree: Degree,
}

fn not_induced() -> Error {
    Error::invalid("no map is induced")
        .with_help("generators must go into the target, and relations to its relations")
}

impl Morphism {
    pub(crate) fn new(target: Subquotient, source: Subquotient, columns: Vec<Vector>) -> Self {
        Self { degree: target.ring().grading().zero(), target, source, columns }
    }

    pub(crate) fn between_free(map: &FreeMap) -> Self {
        let free = |degrees| Subquotient::free(&map.ring, degrees);
        Self::new(free(&map.target), free(&map.source), map.columns.clone())
    }

    pub(crate) fn identity(module: &Subquotient) -> Self {
        Self::new(
            module.clone(),
            module.clone(),
            FreeMap::identity(module.ring(), module.degrees()).columns,
        )
    }

    pub(crate) fn zero(target: Subquotient, source: Subquotient) -> Self {
        let columns = vec![Vec::new(); source.degrees().len()];
        Self::new(target, source, columns)
    }

    /// The map between the free modules on the generators, with the degree moved into the source.
    pub(crate) fn matrix(&self) -> FreeMap {
        let ring = self.target.ring();
        let source = self
            .source
            .degrees()
            .iter()
            .map(|degree| ring.grading().add(degree, &self.degree))
            .collect();
        FreeMap {
            ring: ring.clone(),
            target: self.target.degrees().into(),
            source,
            columns: self.columns.clone(),
        }
    }

    /// The images of the generators, as vectors of the target's free module.
    pub(crate) fn images(&self, control: &Control) -> Result<FreeMap> {
        self.target.embed(&self.matrix(), control)
    }

    pub(crate) fn is_homogeneous(&self) -> bool {
        self.matrix().is_homogeneous()
            && self.source.is_homogeneous()
            && self.target.is_homogeneous()
    }

    pub(crate) fn is_zero(&self, control: &Control) -> Result<bool> {
        self.target.kills(&self.images(control)?, control)
    }

    /// Whether the relations of the source go to zero.
    pub(crate) fn is_well_defined(&self, control: &Control) -> Result<bool> {
        self.target.kills(
            &self.images(control)?.after(&*self.source.presentation(control)?, control)?,
            control,
        )
    }

    pub(crate) fn image(&self, control: &Control) -> Result<Subquotient> {
        Ok(self.target.with_generators(self.images(control)?))
    }

    pub(crate) fn cokernel(&self, control: &Control) -> Result<Subquotient> {
        let relations = self.images(control)?.beside(self.target.relations());
        Ok(Subquotient::new(self.target.given_generators().cloned(), relations))
    }

    pub(crate) fn kernel(&self) -> Module {
        Module::homology(self.clone(), None, Finish::AsFound)
    }

    /// The preimage of a submodule of the target.
    pub(crate) fn preimage(&self, submodule: &Subquotient) -> Result<Module> {
        Ok(Self { target: self.target.modulo(submodule)?, ..self.clone() }.kernel())
    }

    fn solver(&self, control: &Control) -> Result<Solver> {
        Solver::new(&self.images(control)?, Some(self.target.relations()), control)
    }

    /// Generators of the kernel, as vectors of the source's free module. The truncation is in the
    /// degrees of the source.
    pub(super) fn kernel_generators(
        &self,
        truncation: &Truncation,
        control: &Control,
    ) -> Result<FreeMap> {
        let grading = self.target.ring().grading();
        let raised = truncation.raised(
            grading,
            &[(grading.weight_of_degree(&self.degree) as i64, self.degree.clone())],
        );
        Ok(self.source.embed(&self.solver(control)?.kernel(&raised, control)?, control)?.regraded())
    }

    /// Q and R with dividend = (this map) Q + R, where R is reduced by the image.
    pub(crate) fn divide(&self, dividend: &Self, control: &Control) -> Result<(Self, Self)> {
        let (quotient, _) = self
            .solver(control)?
            .divide(&self.target.embed(&dividend.matrix(), control)?, control)?;
        let degree = self.target.ring().grading().sub(&dividend.degree, &self.degree);
        let quotient = Self {
            target: self.source.clone(),
            columns: quotient.columns,
            degree,
            ..dividend.clone()
        };
        Ok((quotient, self.remainder(dividend, control)?))
    }

    pub(crate) fn remainder(&self, dividend: &Self, control: &Control) -> Result<Self> {
        let relations = self.matrix().beside(&*self.target.presentation(control)?);
        let columns =
            Subquotient::new(None, relations).remainders(&dividend.matrix(), control)?.columns;
        Ok(Self { columns, ..dividend.clone() })
    }

    /// The map between subquotients of its ends that a map induces; by default the identity of the
    /// free module does.
    pub(crate) fn induced(
        target: &Subquotient,
        source: &Subquotient,
        by: Option<&Self>,
        control: &Control,
    ) -> Result<Self> {
        let map = Self::induced_on_generators(target, source, by, control)?;
        if map.is_well_defined(control)? { Ok(map) } else { Err(not_induced()) }
    }

    /// The same, where relations need not go to relations.
    pub(crate) fn induced_on_generators(
        target: &Subquotient,
        source: &Subquotient,
        by: Option<&Self>,
        control: &Control,
    ) -> Result<Self> {
        target.ring().require_same(source.ring())?;
        let identity = Self::identity(&Subquotient::free(source.ring(), source.ambient()));
        let by = by.unwrap_or(&identity);
        if (by.target.ambient().len(), by.source.ambient().len())
            != (target.ambient().len(), source.ambient().len())
        {
            return Err(Error::invalid(
                "the modules lie in free modules of other ranks than the map has",
            ));
        }

        let coefficients =
            by.source.coefficients(&source.generators(), control)?.ok_or_else(not_induced)?;
        let images = by.images(control)?.after(&coefficients, control)?;
        let columns = target.coefficients(&images, control)?.ok_or_else(not_induced)?.columns;
        Ok(Self {
            target: target.clone(),
            source: source.clone(),
            columns,
            degree: by.degree.clone(),
        })
    }

    pub(crate) fn tensor(&self, other: &Self, control: &Control) -> Result<Self> {
        if [self, other].iter().any(|map| !map.source.is_free() || !map.target.is_free()) {
            self.target.ring().require_commutative("tensor products")?;
        }
        Ok(Self {
            target: self.target.tensor(&other.target, control)?,
            source: self.source.tensor(&other.source, control)?,
            columns: self.matrix().tensor(&other.matrix(), control)?.columns,
            degree: self.target.ring().grading().add(&self.degree, &other.degree),
        })
    }

    /// Hom(f, N), from Hom(target, N) to Hom(source, N).
    pub(crate) fn hom_into(&self, module: &Subquotient, control: &Control) -> Result<Self> {
        let (ring, dual) = (module.ring(), self.matrix().transposed());
        ring.require_same(self.target.ring())?;
        ring.require_commutative("Hom")?;
        if self.source.is_free() && self.target.is_free() {
            return Ok(Self {
                target: module.hom_from_free(self.source.degrees(), control)?,
                source: module.hom_from_free(self.target.degrees(), control)?,
                columns: dual.tensor(&FreeMap::identity(ring, module.degrees()), control)?.columns,
                degree: self.degree.clone(),
            });
        }
        let hom = |end: &Subquotient| end.hom(module, control)?.explicit(control);
        let by =
            Self::between_free(&dual.tensor(&FreeMap::identity(ring, module.ambient()), control)?);
        let induced = Self::induced(&hom(&self.source)?, &hom(&self.target)?, Some(&by), control)?;
        Ok(Self { degree: self.degree.clone(), ..induced })
    }

    /// Hom(M, f), from Hom(M, source) to Hom(M, target).
    pub(crate) fn hom_from(&self, module: &Subquotient, control: &Control) -> Result<Self> {
        let hom = |end: &Subquotient| module.hom(end, control)?.explicit(control);
        let (target, source) = (hom(&self.target)?, hom(&self.source)?);
        let outside = || Error::invalid("the map is not well defined");
        let all = self.source.hom_from_free(module.degrees(), control)?;
        let coefficients = all.coefficients(&source.generators(), control)?.ok_or_else(outside)?;
        let images = FreeMap::identity(module.ring(), module.degrees())
            .tensor(&self.images(control)?, control)?;
        let columns = target
            .coefficients(&images.after(&coefficients, control)?, control)?
            .ok_or_else(outside)?
            .columns;
        Ok(Self { target, source, columns, degree: self.degree.clone() })
    }
}
