//! Maps of chain complexes: their arithmetic, lifting, cones and homology.

use super::provenance::Summand;
use super::{Complex, Finish, Module, Morphism, Subquotient};
use crate::base::control::Control;
use crate::base::error::{Error, Result};

/// A map from each level i of the source to level i + `degree` of the target. They need not commute
/// with the differentials.
#[derive(Clone)]
pub(crate) struct ComplexMap {
    pub(crate) target: Complex,
    pub(crate) source: Complex,
    pub(crate) degree: i64,
    /// One for each level of the source.
    maps: Vec<Morphism>,
}

impl Complex {
    /// Whether the two have equally many generators at each level, so that maps of one fit the other.
    fn is_like(&self, other: &Self) -> bool {
        let mut levels = self.levels().chain(other.levels());
        self.ring() == other.ring()
            && levels.all(|level| self.outline(level).0 == other.outline(level).0)
    }
}

impl ComplexMap {
    pub(crate) fn new(
        target: &Complex,
        source: &Complex,
        degree: i64,
        map: impl FnMut(i64) -> Result<Morphism>,
    ) -> Result<Self> {
        target.ring().require_same(source.ring())?;
        if i32::try_from(degree).is_err() {
            return Err(Error::too_large("the degree of a map of complexes is above 2^31"));
        }
        let maps = source.levels().map(map).collect::<Result<_>>()?;
        Ok(Self { target: target.clone(), source: source.clone(), degree, maps })
    }

    pub(crate) fn identity(complex: &Complex) -> Result<Self> {
        Self::new(complex, complex, 0, |level| Ok(Morphism::identity(&complex.module(level)?)))
    }

    pub(crate) fn differential(complex: &Complex, control: &Control) -> Result<Self> {
        Self::new(complex, complex, -1, |level| complex.map(level, control))
    }

    /// The map out of a level.
    pub(crate) fn at(&self, level: i64) -> Result<Morphism> {
        match usize::try_from(level - self.source.levels().start)
            .ok()
            .and_then(|k| self.maps.get(k))
        {
            Some(map) => Ok(map.clone()),
            None => Ok(Morphism::zero(
                self.target.module(level + self.degree)?,
                self.source.module(level)?,
            )),
        }
    }

    /// With each of its maps changed, but not their ends.
    pub(crate) fn each(&self, change: impl Fn(&Morphism) -> Result<Morphism>) -> Result<Self> {
        Ok(Self { maps: self.maps.iter().map(change).collect::<Result<_>>()?, ..self.clone() })
    }

    /// Its image under a functor that keeps the direction of maps.
    pub(crate) fn under(
        &self,
        functor: impl Fn(&Morphism) -> Result<Morphism>,
        control: &Control,
    ) -> Result<Self> {
        let (target, source) =
            (self.target.under(&functor, control)?, self.source.under(&functor, control)?);
        Self::new(&target, &source, self.degree, |level| functor(&self.at(level)?))
    }

    pub(crate) fn all(&self, test: impl Fn(&Morphism) -> Result<bool>) -> Result<bool> {
        self.maps.iter().try_fold(true, |all, map| Ok(all && test(map)?))
    }

    pub(crate) fn is_parallel_to(&self, other: &Self) -> bool {
        self.degree == other.degree
            && self.source.is_like(&other.source)
            && self.target.is_like(&other.target)
    }

    pub(crate) fn plus(&self, other: &Self, control: &Control) -> Result<Self> {
        if !self.is_parallel_to(other) {
            return Err(Error::invalid("these maps differ in their source, target or degree"));
        }
        let sum = |level| self.at(level)?.plus(&other.at(level)?, control)?.reduced(control);
        Self::new(&self.target, &self.source, self.degree, sum)
    }

    pub(crate) fn after(&self, inner: &Self, control: &Control) -> Result<Self> {
        if !self.source.is_like(&inner.target) {
            return Err(Error::invalid(
                "the source of the first map is not the target of the second",
            ));
        }
        Self::new(&self.target, &inner.source, self.degree + inner.degree, |level| {
            self.at(level + inner.degree)?.after(&inner.at(level)?, control)?.reduced(control)
        })
    }

    pub(crate) fn shifted(&self, by: i64, control: &Control) -> Result<Self> {
        let (target, source) =
            (self.target.shifted(by, control)?, self.source.shifted(by, control)?);
        Self::new(&target, &source, self.degree, |level| self.at(level + by))
    }

    fn require_degree_zero(&self, what: &str) -> Result<()> {
        if self.degree == 0 {
            Ok(())
        } else {
            Err(Error::invalid(format!("{what} needs a map of degree 0")))
        }
    }

    /// The map of complexes that is this one at level 0. The source must be free.
    pub(crate) fn extending(
        target: &Complex,
        source: &Complex,
        start: &Morphism,
        control: &Control,
    ) -> Result<Self> {
        let (into, from) = (target.module(0)?, source.module(0)?);
        into.ring().require_same(start.target.ring())?;
        if (start.target.degrees().len(), start.columns.len())
            != (into.degrees().len(), from.degrees().len())
        {
            return Err(Error::invalid("the matrix is not a map between the modules at level 0")
                .with_help("the target comes first, as in extend(D, C, f)"));
        }
        let mut last = Morphism { target: into, source: from, ..start.clone() };
        Self::new(target, source, 0, |level| match level {
            ..0 => Ok(Morphism::zero(target.module(level)?, source.module(level)?)),
            0 => Ok(last.clone()),
            _ => {
                let outgoing = source.map(level, control)?;
                if level == source.levels().start {
                    last = Morphism::zero(target.module(level - 1)?, outgoing.target.clone());
                }
                last = lifted(
                    &last.after(&outgoing, control)?,
                    &target.map(level, control)?,
                    control,
                )?;
                Ok(last.clone())
            }
        })
    }

    /// A map s with this one equal to d s + s d, if it is null-homotopic and its source is free.
    pub(crate) fn null_homotopy(&self, control: &Control) -> Result<Self> {
        let (target, source, mut last) = (&self.target, &self.source, None::<Morphism>);
        Self::new(target, source, self.degree + 1, |level| {
            let mut rest = self.at(level)?;
            if let Some(before) = last.take() {
                rest = rest.plus(
                    &before.after(&source.map(level, control)?, control)?.negated(),
                    control,
                )?;
            }
            let through = target.map(level + self.degree + 1, control)?;
            Ok(last.insert(through.divide(&rest, control)?.0).clone())
        })
    }

    /// The mapping cone, whose level i is level i of the target and level i - 1 of the source.
    pub(crate) fn cone(&self, control: &Control) -> Result<Complex> {
        self.require_degree_zero("a cone")?;
        let (into, from) = (self.target.levels(), self.source.levels());
        let module = |level: i64| {
            Subquotient::sum_of(vec![
                self.target.module(level)?.into(),
                self.source.module(level - 1)?.into(),
            ])
        };
        let levels = into.start.min(from.start + 1)..into.end.max(from.end + 1);
        Complex::of_levels(levels, module, |level, target, source| {
            Morphism::of_blocks(target, source, |i, j| match (i, j) {
                (0, 0) => self.target.map(level, control).map(Some),
                (0, _) => self.at(level - 1).map(Some),
                (_, 0) => Ok(None),
                _ => Ok(Some(self.source.map(level - 1, control)?.negated())),
            })
        })
    }

    /// The map out of the homology at a level.
    pub(crate) fn homology(&self, level: i64, control: &Control) -> Result<Morphism> {
        let at = |complex: &Complex, level| {
            complex.homology(level, Finish::AsFound, control)?.explicit(control)
        };
        let (target, source) = (at(&self.target, level + self.degree)?, at(&self.source, level)?);
        Morphism::induced(&target, &source, Some(&self.at(level)?), control)
    }

    pub(crate) fn kernel(&self, control: &Control) -> Result<Complex> {
        self.source.induced(|level| self.at(level)?.kernel().explicit(control), control)
    }

    pub(crate) fn image(&self, control: &Control) -> Result<Complex> {
        self.target.induced(|level| self.at(level - self.degree)?.image(control), control)
    }

    pub(crate) fn cokernel(&self, control: &Control) -> Result<Complex> {
        self.target.induced(|level| self.at(level - self.degree)?.cokernel(control), control)
    }

    /// Hom(f, N), with the signs that make that of a differential the differential of Hom(C, N).
    pub(crate) fn hom_into(&self, module: &Subquotient, control: &Control) -> Result<Self> {
        let (target, source) =
            (self.source.hom_into(module, control)?, self.target.hom_into(module, control)?);
        Self::new(&target, &source, self.degree, |level| {
            let own = -level - self.degree;
            Ok(self.at(own)?.hom_into(module, control)?.signed(self.degree * (own + 1)))
        })
    }

    /// The direct sum of at least one map, all of one degree.
    pub(crate) fn sum_of(maps: &[(Option<String>, Self)], control: &Control) -> Result<Self> {
        let degree = maps[0].1.degree;
        if maps.iter().any(|(_, map)| map.degree != degree) {
            return Err(Error::invalid("these maps differ in their degree"));
        }
        let sum = |end: fn(&Self) -> &Complex| {
            Complex::sum_of(
                &Vec::from_iter(maps.iter().map(|(label, map)| (label.clone(), end(map).clone()))),
                control,
            )
        };
        Self::new(&sum(|map| &map.target)?, &sum(|map| &map.source)?, degree, |level| {
            let parts = maps.iter().map(|(label, map)| Ok((label.clone(), map.at(level)?)));
            Morphism::sum_of(&parts.collect::<Result<Vec<_>>>()?)
        })
    }

    pub(crate) fn tensor(&self, other: &Self, control: &Control) -> Result<Self> {
        if (self.degree, other.degree) != (0, 0) {
            return Err(Error::missing(
                "tensor products of maps of complexes whose degree is not 0",
            ));
        }
        let (target, source) = (
            self.target.product(&other.target, control)?,
            self.source.product(&other.source, control)?,
        );
        Self::new(&target, &source, 0, |level| {
            let (rows, columns) = (
                self.target.splittings(&other.target, level),
                self.source.splittings(&other.source, level),
            );
            let (into, from) = (target.module(level)?, source.module(level)?);
            Morphism::of_blocks(&into, &from, |i, j| {
                let own = columns.start + j as i64;
                let is_block = !rows.is_empty() && rows.start + i as i64 == own;
                is_block.then(|| self.at(own)?.tensor(&other.at(level - own)?, control)).transpose()
            })
        })
    }

    /// The one map between the sums of all the modules.
    pub(crate) fn total(&self) -> Result<Morphism> {
        let (into, from) = (self.target.levels().start, self.source.levels().start);
        Morphism::of_blocks(&self.target.total()?, &self.source.total()?, |i, j| {
            let level = from + j as i64;
            (into + i as i64 == level + self.degree).then(|| self.at(level)).transpose()
        })
    }
}

/// The map whose composite with `through` is the given one.
fn lifted(map: &Morphism, through: &Morphism, control: &Control) -> Result<Morphism> {
    let (quotient, remainder) = through.divide(map, control)?;
    if !remainder.is_zero(control)? {
        return Err(Error::invalid("the map does not extend to the complexes").with_help(
            "it does if it is well defined on the homology, and the target is a resolution",
        ));
    }
    Ok(quotient)
}

impl Complex {
    /// The sum of all its modules.
    pub(crate) fn total(&self) -> Result<Subquotient> {
        Subquotient::sum_of(
            self.levels()
                .map(|level| self.module(level).map(Summand::from))
                .collect::<Result<_>>()?,
        )
    }
}

impl Morphism {
    /// A map between the resolutions of its ends that lifts it.
    pub(crate) fn resolution(
        &self,
        length: Option<usize>,
        control: &Control,
    ) -> Result<ComplexMap> {
        let resolved =
            |end: &Subquotient| Module::from(end.clone()).resolution(length, None, control);
        ComplexMap::extending(&resolved(&self.target)?, &resolved(&self.source)?, self, control)
    }
}
