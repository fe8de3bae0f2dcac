//! Affine and projective schemes, and the coherent sheaves that modules give on them.

use num_bigint::BigInt;

use super::ideal::Ideal;
use super::module::{FreeMap, Module, Subquotient, euler_characteristics};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::grading::Degree;
use crate::poly::{Monomial, Polynomial, Ring, RingKind};

/// The Spec or the Proj of a ring.
#[derive(Clone)]
pub(crate) struct Variety {
    pub(crate) is_projective: bool,
    /// The ring as a module, so that all the twists of the structure sheaf share a resolution.
    structure: Module,
}

impl PartialEq for Variety {
    fn eq(&self, other: &Self) -> bool {
        self.is_projective == other.is_projective && self.ring() == other.ring()
    }
}

#[derive(Clone)]
pub(crate) struct Sheaf {
    pub(crate) variety: Variety,
    pub(crate) module: Module,
    /// The module that it is a twist of, and by how much, where degrees are integers.
    untwisted: (Module, i64),
}

impl Variety {
    pub(crate) fn new(ring: &Ring, is_projective: bool, control: &Control) -> Result<Self> {
        ring.require_ordinary("varieties")?;
        ring.refuse(&[RingKind::Nested], "varieties")?;
        let structure = Module::from(Subquotient::free(ring, &[ring.grading().zero()]));
        if is_projective && !structure.is_homogeneous(control)? {
            return Err(Error::invalid("Proj needs a ring with homogeneous relations")
                .with_help("Spec takes any; homogenize gives the projective closure"));
        }
        Ok(Self { is_projective, structure })
    }

    pub(crate) fn ring(&self) -> &Ring {
        self.structure.ring()
    }

    /// Fails unless it is projective, in a space with weights; with `is_standard`, all 1.
    pub(crate) fn require_projective(&self, is_standard: bool, what: &str) -> Result<()> {
        let grading = self.ring().grading();
        let place = match grading.degrees() {
            _ if !self.is_projective => "an affine variety",
            all if grading.moduli() != [0] || all.iter().any(|degree| degree[0] <= 0) => {
                "a Proj whose degrees are not positive integers"
            }
            all if is_standard && all.iter().any(|degree| degree[0] != 1) => {
                "a weighted projective space"
            }
            _ => return Ok(()),
        };
        Err(Error::missing(format!("{what} on {place}")))
    }

    /// That of the support of a module over its ring; -1 if that is empty.
    pub(crate) fn dimension_of(&self, module: &Module, control: &Control) -> Result<i64> {
        if self.is_projective {
            self.require_projective(false, "dimensions")?;
        }
        Ok((module.dimension(control)? - i64::from(self.is_projective)).max(-1))
    }

    pub(crate) fn structure_sheaf(&self) -> Sheaf {
        self.unchecked_sheaf(self.structure.clone())
    }

    fn unchecked_sheaf(&self, module: Module) -> Sheaf {
        Sheaf { variety: self.clone(), untwisted: (module.clone(), 0), module }
    }

    pub(crate) fn sheaf(&self, module: Module, control: &Control) -> Result<Sheaf> {
        self.ring().require_same(module.ring())?;
        if self.is_projective && !module.is_homogeneous(control)? {
            return Err(Error::invalid(
                "a sheaf on a projective variety needs a homogeneous module",
            )
            .with_help("give the rows degrees that fit, as in map(R^{0, -1}, , m)"));
        }
        Ok(self.unchecked_sheaf(module))
    }

    /// An exterior power of the sheaf of differentials. Those of a Proj are the forms on the cone
    /// that Euler's field kills, which away from the vertex are the boundaries of the Koszul complex.
    pub(crate) fn forms(&self, size: usize, control: &Control) -> Result<Sheaf> {
        let (ring, count) = (self.ring(), self.ring().variable_count());
        let gradient = |f: &Polynomial| {
            let partials = (0..count).map(|x| f.derivative(&Monomial::variable(count, x), control));
            let partials = ring.reduced(partials.collect::<Result<_>>()?, control)?;
            Ok(partials.into_iter().enumerate().filter(|(_, f)| !f.is_zero()).collect())
        };
        let columns = Ideal::relations_of(ring)?
            .generators(control)?
            .iter()
            .map(gradient)
            .collect::<Result<_>>()?;
        let jacobian = FreeMap::new(ring, ring.grading().degrees(), columns);
        let mut forms = Subquotient::new(None, jacobian).exterior_power(size, control)?;
        if self.is_projective {
            self.require_projective(true, "differentials")?;
            let variables = FreeMap {
                source: ring.grading().degrees().into(),
                ..FreeMap::row(ring, ring.generators(control)?)
            };
            forms = forms.with_generators(variables.koszul(size.saturating_add(1), control)?);
        }
        Ok(self.unchecked_sheaf(forms.into()))
    }

    /// The alternating sum of the Hodge numbers: if it is smooth over QQ, the topological one.
    pub(crate) fn euler_characteristic(&self, control: &Control) -> Result<BigInt> {
        self.require_projective(true, "Euler characteristics")?;
        let mut sum = BigInt::ZERO;
        for size in 0..(self.dimension_of(&self.structure, control)? + 1) as usize {
            let series = self.forms(size, control)?.module.series(control)?;
            let own =
                euler_characteristics(&series, control)?.into_iter().next().unwrap_or_default();
            sum += if size % 2 == 0 { own } else { -own };
        }
        Ok(sum)
    }
}

impl Sheaf {
    pub(crate) fn twisted(&self, by: &Degree, control: &Control) -> Result<Self> {
        let (ring, grading) = (self.variety.ring(), self.variety.ring().grading());
        let line = Subquotient::free(ring, &[grading.degree(&grading.sub(&grading.zero(), by))?]);
        let module = self.module.explicit(control)?.tensor(&line, control)?.into();
        let twist = self.untwisted.1.saturating_add(by.first().copied().unwrap_or(0));
        Ok(Self {
            variety: self.variety.clone(),
            module,
            untwisted: (self.untwisted.0.clone(), twist),
        })
    }

    /// The dimension of its cohomology at a level.
    pub(crate) fn cohomology(&self, level: i64, control: &Control) -> Result<BigInt> {
        self.variety.require_projective(false, "cohomology")?;
        let (module, twist) = &self.untwisted;
        let local = |level| module.local_cohomology_rank(level, *twist, control);
        match level {
            ..0 => Ok(BigInt::ZERO),
            0 => Ok(module.hilbert(&[*twist][..].into(), control)? - local(0)? + local(1)?),
            _ => local(level + 1),
        }
    }

    /// A module that agrees with the cohomology of its twists from a least one on.
    pub(crate) fn cohomology_module(
        &self,
        level: i64,
        least: Option<i64>,
        control: &Control,
    ) -> Result<Subquotient> {
        self.variety.require_projective(false, "cohomology")?;
        match level {
            ..0 => Ok(Subquotient::free(self.variety.ring(), &[])),
            0 => self.module.sections(least, control),
            _ => self.module.local_cohomology(level + 1, least, control),
        }
    }

    /// The same sheaf, by a small presentation of its sections.
    pub(crate) fn pruned(&self, control: &Control) -> Result<Self> {
        let module = match self.variety.is_projective {
            true => self.cohomology_module(0, Some(0), control)?,
            false => self.module.explicit(control)?.pruned(control)?,
        };
        Ok(self.variety.unchecked_sheaf(module.into()))
    }

    /// The global Ext into the twists of another, from a least one on.
    pub(crate) fn global_ext(
        &self,
        level: i64,
        other: &Self,
        least: Option<i64>,
        control: &Control,
    ) -> Result<Module> {
        self.variety.require_projective(true, "global Ext")?;
        self.variety.ring().require_same(other.variety.ring())?;
        self.module.global_ext(level, &other.module, least, control)
    }
}
