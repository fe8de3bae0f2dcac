//! Complexes that are made from others level by level: sums, products, and images under functors.

use std::ops::Range;

use super::free_map::require_rank;
use super::provenance::Summand;
use super::{Complex, ComplexMap, Finish, Morphism, Subquotient};
use crate::base::control::Control;
use crate::base::error::Result;

impl Complex {
    /// With a module at each of these levels, of which there is at least one. `map` gets a level
    /// with the target and the source of the map out of it.
    pub(crate) fn of_levels(
        levels: Range<i64>,
        module: impl FnMut(i64) -> Result<Subquotient>,
        mut map: impl FnMut(i64, &Subquotient, &Subquotient) -> Result<Morphism>,
    ) -> Result<Self> {
        require_rank((levels.end - levels.start) as usize)?;
        let modules = levels.clone().map(module).collect::<Result<Vec<_>>>()?;
        let maps = modules.array_windows().zip(levels.start + 1..);
        let maps = maps.map(|([target, source], level)| map(level, target, source));
        Ok(Self::new(levels.start, modules[0].clone(), maps.collect::<Result<_>>()?))
    }

    /// The same, where every map is zero.
    pub(crate) fn of_modules(
        levels: Range<i64>,
        module: impl FnMut(i64) -> Result<Subquotient>,
    ) -> Result<Self> {
        Self::of_levels(levels, module, |_, target, source| {
            Ok(Morphism::zero(target.clone(), source.clone()))
        })
    }

    /// All its homology, with zero maps.
    pub(crate) fn total_homology(&self, control: &Control) -> Result<Self> {
        Self::of_modules(self.levels(), |level| {
            self.homology(level, Finish::AsFound, control)?.explicit(control)
        })
    }

    /// Its image under a functor that keeps the direction of maps.
    pub(crate) fn under(
        &self,
        functor: impl Fn(&Morphism) -> Result<Morphism>,
        control: &Control,
    ) -> Result<Self> {
        let levels = self.levels();
        let end = functor(&self.map(levels.start, control)?)?.source;
        let mut maps: Vec<Morphism> = Vec::new();
        for level in levels.start + 1..levels.end {
            let target = maps.last().map_or(&end, |before| &before.source).clone();
            let image = functor(&self.map(level, control)?)?;
            // A functor that takes degrees from the entries sees only one map at a time.
            let is_regraded = image.target.degrees() != target.degrees() && image.source.is_free();
            let mut map = Morphism { target, ..image };
            if is_regraded {
                map.source = Subquotient::free(end.ring(), &map.matrix().regraded().source);
            }
            maps.push(map);
        }
        Ok(Self::new(levels.start, end, maps).padded(self.padding))
    }

    /// The complex that its maps induce on a subquotient of each of its modules.
    pub(super) fn induced(
        &self,
        module: impl FnMut(i64) -> Result<Subquotient>,
        control: &Control,
    ) -> Result<Self> {
        Self::of_levels(self.levels(), module, |level, target, source| {
            Morphism::induced(target, source, Some(&self.map(level, control)?), control)
        })
    }

    pub(crate) fn equals(&self, other: &Self, control: &Control) -> Result<bool> {
        self.ring().require_same(other.ring())?;
        for level in self.levels().chain(other.levels()) {
            let (f, g) = (self.map(level, control)?, other.map(level, control)?);
            let is_same = f.source == g.source && f.target == g.target;
            if !is_same || !f.plus(&g.negated(), control)?.is_zero(control)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The direct sum of at least one complex. Its modules remember their summands.
    pub(crate) fn sum_of(parts: &[(Option<String>, Self)], control: &Control) -> Result<Self> {
        let join = |a: Range<i64>, b: Range<i64>| a.start.min(b.start)..a.end.max(b.end);
        let levels = parts.iter().map(|(_, part)| part.levels()).fold(parts[0].1.levels(), join);
        let module = |level| {
            let summand = |(label, part): &(Option<String>, Self)| {
                Ok(Summand { label: label.clone(), module: part.module(level)? })
            };
            Subquotient::sum_of(parts.iter().map(summand).collect::<Result<_>>()?)
        };
        let mut sum = Self::of_levels(levels, module, |level, target, source| {
            Morphism::of_blocks(target, source, |i, j| {
                (i == j).then(|| parts[i].1.map(level, control)).transpose()
            })
        })?;
        sum.labels = Some(parts.iter().map(|(label, _)| label.clone()).collect());
        Ok(sum)
    }

    /// The labels of the summands, if it is a direct sum of complexes; or else one without a label.
    pub(crate) fn summand_labels(&self) -> Vec<Option<String>> {
        self.labels.as_deref().map_or(vec![None], <[_]>::to_vec)
    }

    /// The map into it from the sum of the summands at these positions, or else from it onto that.
    pub(crate) fn summand_map(
        &self,
        positions: &[usize],
        is_onto: bool,
        control: &Control,
    ) -> Result<ComplexMap> {
        if self.labels.is_none() {
            return ComplexMap::identity(self);
        }
        let inclusion = |level| self.module(level)?.inclusion(positions);
        let part = Self::of_levels(
            self.levels(),
            |level| Ok(inclusion(level)?.source),
            |level, _, _| self.map(level, control)?.block(positions, control),
        )?;
        match is_onto {
            true => {
                ComplexMap::new(&part, self, 0, |level| self.module(level)?.projection(positions))
            }
            false => ComplexMap::new(self, &part, 0, inclusion),
        }
    }

    /// The levels of this complex that add up with one of the other's to a given level.
    pub(super) fn splittings(&self, other: &Self, level: i64) -> Range<i64> {
        let (own, others) = (self.levels(), other.levels());
        own.start.max(level - others.end + 1)..own.end.min(level - others.start + 1)
    }

    /// The tensor product, with the sign (-1)^i on the second differential beside level i of the first.
    pub(crate) fn product(&self, other: &Self, control: &Control) -> Result<Self> {
        self.ring().require_commutative("tensor products of complexes")?;
        let (own, others) = (self.levels(), other.levels());
        let module = |level| {
            let part = |i| Ok(self.module(i)?.tensor(&other.module(level - i)?, control)?.into());
            Subquotient::sum_of(self.splittings(other, level).map(part).collect::<Result<_>>()?)
        };
        Self::of_levels(
            own.start + others.start..own.end + others.end - 1,
            module,
            |level, target, source| {
                let (rows, columns) =
                    (self.splittings(other, level - 1), self.splittings(other, level));
                Morphism::of_blocks(target, source, |row, column| {
                    let (i, lower) = (columns.start + column as i64, rows.start + row as i64);
                    let (f, g) = match i - lower {
                        0 => (
                            Morphism::identity(&self.module(i)?),
                            other.map(level - i, control)?.signed(i),
                        ),
                        1 => (self.map(i, control)?, Morphism::identity(&other.module(level - i)?)),
                        _ => return Ok(None),
                    };
                    f.tensor(&g, control).map(Some)
                })
            },
        )
    }
}
