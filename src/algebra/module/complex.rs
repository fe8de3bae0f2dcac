//! Chain complexes. A minimal resolution knows its modules from its Betti numbers, and computes its
//! maps only when one is asked for.

use std::ops::Range;
use std::sync::Arc;

use super::free_map::{FreeMap, require_rank};
use super::{Finish, Module, Morphism, Subquotient};
use crate::algebra::betti::{BettiTable, Position};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::memo::Memo;
use crate::grading::Degree;
use crate::poly::Ring;

#[derive(Clone)]
pub(crate) struct Complex {
    ring: Ring,
    /// The level of the first module.
    first: i64,
    contents: Arc<Contents>,
    /// How many zero modules Macaulay2 has below and above, as its resolutions end in one.
    pub(super) padding: (i64, i64),
    /// Those of its summands, if it is a direct sum.
    pub(super) labels: Option<Arc<[Option<String>]>>,
}

enum Contents {
    /// There is one map fewer than modules; each goes from the next module to its own.
    Written { modules: Vec<Subquotient>, maps: Vec<Morphism> },
    /// From level 0 on, a resolution of the module, whose generators have these degrees.
    Resolving {
        module: Module,
        generators: Vec<Degree>,
        table: BettiTable,
        maps: Memo<Arc<Vec<FreeMap>>>,
    },
}

/// Keeps the generators, beyond level 0, that stand in the rows of the Betti table up to this one.
/// No entry is a unit, so they form a subcomplex; and they come first, as weights ascend.
fn keep_rows(maps: &mut [FreeMap], max_row: i64) {
    let mut kept = None;
    for (map, level) in maps.iter_mut().zip(1..) {
        map.target.truncate(kept.unwrap_or(usize::MAX));
        let fits = |k: usize| map.columns[k].iter().all(|entry| entry.0 < map.target.len());
        *map = map.filtered(|k| {
            map.ring.grading().weight_of_degree(&map.source[k]) - level <= max_row.into() && fits(k)
        });
        kept = Some(map.source.len());
    }
}

impl Complex {
    /// The complex of maps that compose, from the target of the first at this level.
    pub(crate) fn new(first: i64, end: Subquotient, maps: Vec<Morphism>) -> Self {
        let ring = end.ring().clone();
        let modules = [end].into_iter().chain(maps.iter().map(|map| map.source.clone())).collect();
        Self {
            ring,
            first,
            labels: None,
            padding: (0, 0),
            contents: Arc::new(Contents::Written { modules, maps }),
        }
    }

    pub(super) fn free(
        ring: &Ring,
        generators: &[Degree],
        mut maps: Vec<FreeMap>,
        max_row: Option<i64>,
    ) -> Self {
        max_row.into_iter().for_each(|row| keep_rows(&mut maps, row));
        let maps = maps.iter().take_while(|map| !map.source.is_empty()).map(Morphism::between_free);
        Self::new(0, Subquotient::free(ring, generators), maps.collect())
    }

    pub(super) fn resolving(module: Module, generators: &[Degree], table: &BettiTable) -> Self {
        let start = generators
            .iter()
            .map(|degree| (Position::new(0, degree.clone(), module.ring().grading()), 1));
        let table = table
            .iter()
            .filter(|(at, _)| at.level > 0)
            .map(|(at, count)| (at.clone(), count))
            .chain(start)
            .collect();
        let (ring, generators) = (module.ring().clone(), generators.into());
        Self {
            ring,
            first: 0,
            labels: None,
            padding: (0, 0),
            contents: Arc::new(Contents::Resolving {
                module,
                generators,
                table,
                maps: Memo::default(),
            }),
        }
    }

    /// The Koszul complex on the entries of a map to a free module of rank 1.
    pub(crate) fn koszul(row: &FreeMap, control: &Control) -> Result<Self> {
        let maps = (1..=row.columns.len())
            .map(|level| Ok(Morphism::between_free(&row.koszul(level, control)?)));
        Ok(Self::new(
            0,
            Subquotient::free(&row.ring, &[row.ring.grading().zero()]),
            maps.collect::<Result<_>>()?,
        ))
    }

    pub(crate) fn ring(&self) -> &Ring {
        &self.ring
    }

    /// Outside these levels every module is zero.
    pub(crate) fn levels(&self) -> Range<i64> {
        let count = match &*self.contents {
            Contents::Written { modules, .. } => modules.len() as i64,
            Contents::Resolving { table, .. } => table.length().unwrap_or(0) + 1,
        };
        self.first..self.first + count
    }

    pub(super) fn padded(self, padding: (i64, i64)) -> Self {
        Self { padding, ..self }
    }

    /// The least and the greatest level at which Macaulay2 has a module, be it zero.
    pub(crate) fn bounds(&self) -> (i64, i64) {
        (self.first - self.padding.0, self.levels().end - 1 + self.padding.1)
    }

    /// The number of generators at a level, and the module itself unless it is free.
    pub(crate) fn outline(&self, level: i64) -> (usize, Option<&Subquotient>) {
        match &*self.contents {
            _ if !self.levels().contains(&level) => (0, None),
            Contents::Written { modules, .. } => {
                let module = &modules[(level - self.first) as usize];
                (module.degrees().len(), Some(module).filter(|module| !module.is_free()))
            }
            Contents::Resolving { table, .. } => (
                table.iter().filter(|(at, _)| at.level == level).map(|(_, n)| n as usize).sum(),
                None,
            ),
        }
    }

    pub(crate) fn module(&self, level: i64) -> Result<Subquotient> {
        Ok(match &*self.contents {
            _ if !self.levels().contains(&level) => Subquotient::free(&self.ring, &[]),
            Contents::Written { modules, .. } => modules[(level - self.first) as usize].clone(),
            Contents::Resolving { generators, .. } if level == 0 => {
                Subquotient::free(&self.ring, generators)
            }
            Contents::Resolving { table, .. } => {
                require_rank(self.outline(level).0)?;
                let mut own: Vec<_> = table.iter().filter(|(at, _)| at.level == level).collect();
                own.sort_by_key(|(at, _)| at.weight);
                let degrees = own
                    .into_iter()
                    .flat_map(|(at, count)| std::iter::repeat_n(at.degree.clone(), count as usize));
                Subquotient::free(&self.ring, &degrees.collect::<Vec<_>>())
            }
        })
    }

    /// The map out of a level.
    pub(crate) fn map(&self, level: i64, control: &Control) -> Result<Morphism> {
        let levels = self.levels();
        if level <= levels.start || level >= levels.end {
            return Ok(Morphism::zero(self.module(level.saturating_sub(1))?, self.module(level)?));
        }
        let index = (level - levels.start - 1) as usize;
        match &*self.contents {
            Contents::Written { maps, .. } => Ok(maps[index].clone()),
            Contents::Resolving { module, generators, table, maps } => {
                let maps = maps.get(control, |control| {
                    let mut maps =
                        module.minimal_maps(generators, levels.end as usize - 1, control)?;
                    let rows = table.iter().filter(|(at, _)| at.level > 0).map(|(at, _)| at.row());
                    keep_rows(&mut maps, rows.max().unwrap_or(0));
                    Ok(Arc::new(maps))
                })?;
                let source = self.module(level)?;
                maps.get(index)
                    .filter(|map| map.source == source.degrees())
                    .map(Morphism::between_free)
                    .ok_or_else(|| {
                        Error::invalid(
                            "the maps do not fit the Betti numbers, so a random choice was unlucky",
                        )
                        .with_help("run it again with --certify")
                    })
            }
        }
    }

    /// The degrees of the generators at every level.
    pub(crate) fn betti(&self) -> BettiTable {
        match &*self.contents {
            Contents::Resolving { table, .. } => table.clone(),
            Contents::Written { modules, .. } => {
                let each = modules.iter().zip(self.levels()).flat_map(|(module, level)| {
                    module.degrees().iter().map(move |degree| (level, degree))
                });
                each.map(|(level, degree)| {
                    (Position::new(level, degree.clone(), self.ring.grading()), 1)
                })
                .collect()
            }
        }
    }

    /// The same, for a complex that must have no constant entry to cancel.
    pub(crate) fn minimal_betti(&self, control: &Control) -> Result<BettiTable> {
        if let Contents::Written { maps, .. } = &*self.contents
            && maps.iter().any(|map| super::pruning::unit_entry(&map.matrix()).is_some())
        {
            return Err(Error::missing("the minimisation of a complex")
                .with_help("minimalBetti M gives the table of a module"));
        }
        control.check().map(|()| self.betti())
    }

    pub(crate) fn is_homogeneous(&self, control: &Control) -> Result<bool> {
        let Contents::Written { maps, modules } = &*self.contents else { return Ok(true) };
        Ok(maps.iter().all(Morphism::is_homogeneous)
            && Module::from(modules[0].clone()).is_homogeneous(control)?)
    }

    /// Whether the maps into and out of a level compose to zero.
    pub(crate) fn is_closed_at(&self, level: i64, control: &Control) -> Result<bool> {
        let (outgoing, incoming) = (self.map(level, control)?, self.map(level + 1, control)?);
        outgoing
            .target
            .kills(&outgoing.images(control)?.after(&incoming.matrix(), control)?, control)
    }

    fn maps(&self, control: &Control) -> impl DoubleEndedIterator<Item = Result<Morphism>> {
        (self.first + 1..self.levels().end).map(|level| self.map(level, control))
    }

    /// The two maps at a level, as a complex.
    pub(super) fn around(&self, level: i64, control: &Control) -> Result<Self> {
        Ok(Self::new(
            level - 1,
            self.module(level - 1)?,
            vec![self.map(level, control)?, self.map(level + 1, control)?],
        ))
    }

    pub(crate) fn homology(&self, level: i64, finish: Finish, control: &Control) -> Result<Module> {
        Ok(Module::homology(self.map(level, control)?, Some(self.map(level + 1, control)?), finish))
    }

    /// C[n], whose level i is level i + n of C, with the maps negated if n is odd.
    pub(crate) fn shifted(&self, by: i64, control: &Control) -> Result<Self> {
        let mut maps = self.maps(control).collect::<Result<Vec<_>>>()?;
        let entries = maps.iter_mut().flat_map(|map| map.columns.iter_mut().flatten());
        entries.filter(|_| by % 2 != 0).for_each(|(_, entry)| *entry = entry.neg());
        Ok(Self::new(self.first - by, self.module(self.first)?, maps).padded(self.padding))
    }

    pub(crate) fn tensor(&self, module: &Subquotient, control: &Control) -> Result<Self> {
        let identity = Morphism::identity(module);
        let maps =
            self.maps(control).map(|map| map?.tensor(&identity, control)).collect::<Result<_>>()?;
        Ok(Self::new(self.first, self.module(self.first)?.tensor(module, control)?, maps))
    }

    /// Hom(C, N), whose level -i is Hom(C_i, N), with the signs that Macaulay2 gives the maps.
    pub(crate) fn hom_into(&self, module: &Subquotient, control: &Control) -> Result<Self> {
        let last = self.levels().end - 1;
        let dual = |level: i64| {
            let mut map = self.map(level, control)?.hom_into(module, control)?;
            map.columns
                .iter_mut()
                .flatten()
                .filter(|_| level % 2 == 0)
                .for_each(|(_, entry)| *entry = entry.neg());
            Ok(map)
        };
        let maps = (self.first + 1..=last).rev().map(dual).collect::<Result<_>>()?;
        let end = self.module(last)?.hom(module, control)?.explicit(control)?;
        Ok(Self::new(-last, end, maps).padded((self.padding.1, self.padding.0)))
    }
}
