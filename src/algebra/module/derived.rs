//! Ext, Tor, projective dimension and depth.

use super::free_map::FreeMap;
use super::span::moved;
use super::{Complex, ComplexMap, Finish, Module, Morphism, Subquotient};
use crate::algebra::betti::Scope;
use crate::algebra::ideal::Ideal;
use crate::base::control::Control;
use crate::base::error::Result;

impl Module {
    fn minimal_resolution(&self, length: Option<usize>, control: &Control) -> Result<Complex> {
        match self.as_cyclic() {
            Some(_) => self.resolution(length, None, control),
            None => Self::from(self.explicit(control)?.pruned(control)?)
                .resolution(length, None, control),
        }
    }

    /// The length of a shortest projective resolution; 0 for the zero module, as in Macaulay2.
    pub(crate) fn projective_dimension(&self, control: &Control) -> Result<i64> {
        if self.has_series(control)? {
            return Ok(self.betti_numbers(&Scope::default(), control)?.length().unwrap_or(0));
        }
        // A resolution that is not graded may be too long; the last Ext into the ring is exact.
        let resolution = self.minimal_resolution(None, control)?;
        let dual = resolution
            .hom_into(&Subquotient::free(self.ring(), &[self.ring().grading().zero()]), control)?;
        for level in (1..resolution.levels().end).rev() {
            if !dual
                .homology(-level, Finish::AsFound, control)?
                .explicit(control)?
                .is_zero(control)?
            {
                return Ok(level);
            }
        }
        Ok(0)
    }

    /// The length of a maximal regular sequence in an ideal, by default that of the variables;
    /// `None` if the ideal times the module is the module.
    pub(crate) fn depth(&self, ideal: Option<&Ideal>, control: &Control) -> Result<Option<i64>> {
        let ring = self.ring();
        if ideal.is_none() && self.has_series(control)? {
            let length = match ring.is_quotient() {
                true => self.ambient_betti_numbers(&Scope::default(), control)?.length(),
                false => self.betti_numbers(&Scope::default(), control)?.length(),
            };
            return Ok(length.map(|length| ring.variable_count() as i64 - length));
        }
        let ideal = ideal.map_or_else(
            || Ideal::new(ring, ring.generators(control)?),
            |ideal| Ok(ideal.clone()),
        )?;
        ring.require_same(ideal.ring())?;
        // Regular sequences are the same over the polynomial ring, where resolutions end.
        let module = self.explicit(control)?.in_default_order(control)?;
        let generators =
            moved(FreeMap::row(ring, ideal.generators(control)?).columns, module.ring())?;
        let quotient = Subquotient::new(
            None,
            FreeMap::new(module.ring(), &[ring.grading().zero()], generators),
        );
        let dual =
            Self::from(quotient).resolution(None, None, control)?.hom_into(&module, control)?;
        for level in dual.levels().rev() {
            if dual.homology(level, Finish::AsFound, control)?.dimension(control)? >= 0 {
                return Ok(Some(-level));
            }
        }
        Ok(None)
    }

    pub(crate) fn ext(&self, level: i64, other: &Subquotient, control: &Control) -> Result<Self> {
        self.ring().require_same(other.ring())?;
        if level == 0 {
            return self.explicit(control)?.hom(other, control);
        }
        let resolution = self.minimal_resolution(Some(level.max(0) as usize + 1), control)?;
        resolution.around(level, control)?.hom_into(other, control)?.homology(
            -level,
            Finish::Prune,
            control,
        )
    }

    pub(crate) fn tor(&self, level: i64, other: &Subquotient, control: &Control) -> Result<Self> {
        self.ring().require_same(other.ring())?;
        if level == 0 {
            return Ok(self.explicit(control)?.tensor(other, control)?.into());
        }
        let resolution = self.minimal_resolution(Some(level.max(0) as usize + 1), control)?;
        resolution.around(level, control)?.tensor(other, control)?.homology(
            level,
            Finish::Prune,
            control,
        )
    }
}

impl Morphism {
    /// A lift to the resolutions that Ext and Tor at a level are taken from.
    fn lift_for(&self, level: i64, control: &Control) -> Result<ComplexMap> {
        self.pruned(control)?.resolution(Some(level.max(0) as usize + 1), control)
    }

    /// Ext(f, N), from that of the target to that of the source.
    pub(crate) fn ext_into(
        &self,
        level: i64,
        other: &Subquotient,
        control: &Control,
    ) -> Result<Self> {
        if level == 0 {
            return self.hom_into(other, control);
        }
        self.lift_for(level, control)?
            .hom_into(other, control)?
            .homology(-level, control)?
            .pruned(control)
    }

    /// Ext(M, f).
    pub(crate) fn ext_from(&self, level: i64, module: &Module, control: &Control) -> Result<Self> {
        if level == 0 {
            return self.hom_from(&module.explicit(control)?, control);
        }
        let resolution = module
            .minimal_resolution(Some(level.max(0) as usize + 1), control)?
            .around(level, control)?;
        let (target, source) = (
            resolution.hom_into(&self.target, control)?,
            resolution.hom_into(&self.source, control)?,
        );
        let map = ComplexMap::new(&target, &source, 0, |at| {
            self.hom_from(&resolution.module(-at)?, control)
        })?;
        map.homology(-level, control)?.pruned(control)
    }

    /// Tor(f, N).
    pub(crate) fn tor_with(
        &self,
        level: i64,
        other: &Subquotient,
        control: &Control,
    ) -> Result<Self> {
        let identity = Self::identity(other);
        if level == 0 {
            return self.tensor(&identity, control);
        }
        let product =
            self.lift_for(level, control)?.under(|map| map.tensor(&identity, control), control)?;
        product.homology(level, control)?.pruned(control)
    }

    /// Tor(M, f).
    pub(crate) fn tor_under(&self, level: i64, module: &Module, control: &Control) -> Result<Self> {
        if level == 0 {
            return Self::identity(&module.explicit(control)?).tensor(self, control);
        }
        let resolution = module
            .minimal_resolution(Some(level.max(0) as usize + 1), control)?
            .around(level, control)?;
        let (target, source) =
            (resolution.tensor(&self.target, control)?, resolution.tensor(&self.source, control)?);
        let map = ComplexMap::new(&target, &source, 0, |at| {
            Self::identity(&resolution.module(at)?).tensor(self, control)
        })?;
        map.homology(level, control)?.pruned(control)
    }
}
