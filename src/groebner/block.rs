//! Reducing the S-polynomials and generators of one degree of the finest grading.

use std::cmp::Reverse;
use std::sync::Arc;

use rayon::prelude::*;

use super::group::Group;
use super::layout::Layout;
use super::packing::Packed;
use super::preprocessing::Preprocessing;
use super::{F4, Generators, Level};
use crate::base::control::{Control, Progress};
use crate::base::error::Result;
use crate::linalg::elimination::{Domain, EchelonRow, Search};

/// From this many on, threads share the search for the S-polynomials at the lcms.
const MANY_LCMS: usize = 512;

/// The position of a block's level among those of its weight, and its fine degree.
pub(super) type BlockKey = (usize, u64);

/// No other block shares a monomial with it.
pub(super) struct Block<'a, E> {
    pub(super) key: BlockKey,
    pub(super) pairs: Vec<[u32; 3]>,
    pub(super) retired: Vec<usize>,
    pub(super) generators: Vec<&'a Generators<E>>,
    pub(super) is_second_visit: bool,
}

/// What one block yields.
#[derive(Default)]
pub(super) struct Found<E> {
    pub(super) groups: Vec<Group<E>>,
    /// The pairs that were put off, and the number of leads that they will give.
    pub(super) left: Vec<[u32; 3]>,
    pub(super) owed: usize,
    pub(super) sampled: bool,
    /// The multiply-adds that reducing every row would take, and the work that was done.
    pub(super) exhaustive_work: u64,
    pub(super) work: u64,
}

impl<E: Default> Found<E> {
    pub(super) fn put_off(left: Vec<[u32; 3]>, owed: usize) -> Self {
        Self { left, owed, ..Self::default() }
    }

    pub(super) fn rank(&self) -> usize {
        self.groups.iter().map(|group| group.is_minimal.len()).sum()
    }
}

/// An S-polynomial: the multiple of a lead's element that leads with an lcm.
struct Multiple {
    /// Its stage, and the variable that it is a multiple by, if it is by one.
    tier: (usize, Reverse<Option<usize>>),
    lcm: Packed,
    lead: usize,
}

impl<D: Domain> F4<D> {
    /// The S-polynomials of some pairs. The multiples by the last variables come first: they reach
    /// the fewest pivots, and are the likeliest to be independent.
    fn multiples(&self, pairs: &[[u32; 3]], control: &Control) -> Result<Vec<Multiple>> {
        let mut lcms: Vec<_> = pairs.iter().map(|pair| self.lcm(pair)).collect();
        lcms.sort_unstable_by(|a, b| a[..].cmp(b));
        lcms.dedup();
        let divisors = |lcm: &Packed| {
            let component = self.packing.component(lcm);
            let (leads, is_ideal) =
                (&self.components[component].leads, self.module.is_ideal(component));
            control.check().map(|()| leads.s_polynomials(lcm, is_ideal))
        };
        let divisors: Vec<_> = match lcms.len() >= MANY_LCMS {
            true => lcms.par_iter().with_min_len(64).map(divisors).collect::<Result<_>>()?,
            false => lcms.iter().map(divisors).collect::<Result<_>>()?,
        };
        let mut multiples = Vec::with_capacity(lcms.len());
        for (lcm, divisors) in lcms.iter().zip(divisors) {
            let component = self.packing.component(lcm);
            let (leads, stage) =
                (&self.components[component].leads, component < self.module.eliminated);
            for lead in divisors {
                let variable =
                    self.packing.variable(lcm.iter().zip(leads.get(lead)).map(|(a, b)| a - b));
                let tier = (usize::from(stage), Reverse(variable));
                multiples.push(Multiple { tier, lcm: Packed::from_slice(lcm), lead });
            }
        }
        multiples.sort_by_key(|own| own.tier);
        Ok(multiples)
    }

    /// The matrix. Its stages are the S-polynomials of the kept components, those of the eliminated
    /// ones, and the generators: what follows from lower degrees comes first, so that the rest adds
    /// minimal generators. `None` if an exponent outgrew the packing.
    fn layout(&self, block: &Block<D::Element>, control: &Control) -> Result<Option<Layout>> {
        let multiples = self.multiples(&block.pairs, control)?;
        let mut preprocessing = Preprocessing::new(self);
        let (mut stages, mut tiers) = ([Vec::new(), Vec::new(), Vec::new()], Vec::new());
        for tier in multiples.chunk_by(|a, b| a.tier == b.tier) {
            let rows = tier.iter().map(|own| preprocessing.multiple(&own.lcm, own.lead));
            stages[tier[0].tier.0].extend(rows);
            tiers.push(preprocessing.panel_count());
        }
        let again =
            |&lead: &usize| preprocessing.multiple(self.components[0].leads.get(lead), lead);
        stages[2].extend(block.retired.iter().map(again));
        for (position, generators) in block.generators.iter().enumerate() {
            stages[2].extend(preprocessing.generators(position, generators));
        }
        if block.is_second_visit {
            let last = std::mem::take(&mut stages[2]);
            stages[0].extend(last);
        }
        stages.iter_mut().for_each(|rows| rows.sort_unstable_by_key(|row| (row.panel, row.index)));
        preprocessing.finish(stages.into(), tiers, control)
    }

    /// `None` if an exponent outgrew the packing.
    pub(super) fn solve(
        &self,
        level: &Level,
        block: &Block<D::Element>,
        mut search: Search,
        control: &Control,
    ) -> Result<Option<Found<D::Element>>> {
        let fine = block.key.1;
        let place = [level.0 as u64, fine, self.packing.largest().into(), block.pairs.len() as u64];
        let key =
            self.replay.key(place.into_iter().chain(level.1.iter().map(|&entry| entry as u64)));
        let learnt = self.replay.recall(key);
        match learnt.rank() {
            Some(0) => return Ok(Some(Found { sampled: true, ..Found::default() })),
            Some(rank) if self.is_complete => search.max_rank = rank,
            Some(rank) => search = Search { max_rank: rank, exhaustive_work: 0, ..search },
            None => {}
        }
        let layout = match &learnt.layout {
            Some(layout) => Arc::clone(layout),
            None => match self.layout(block, control)? {
                Some(layout) => Arc::new(layout),
                None => return Ok(None),
            },
        };
        let matrix = layout.matrix(&self.groups, &block.generators);
        let rows = layout.stages.iter().map(Vec::len).sum::<usize>();
        let (stage, columns) = (format!("degree {}", level.1), matrix.column_count);
        control.report(Progress { stage, rows: rows + matrix.pivots.len(), columns });
        let stages: Vec<_> = layout.stages.iter().map(Vec::as_slice).collect();
        let echelon = self.domain.echelon(&matrix, &stages, search, control)?;
        if learnt.rank().is_none() {
            self.replay.learn(key, echelon.rows.len(), || Arc::clone(&layout));
        }
        // A group is divided as a whole, so all its rows have one divisor.
        let class = |row: &EchelonRow<D::Element>| {
            if self.divisors.is_empty() {
                return Packed::new();
            }
            let terms = row
                .entries
                .iter()
                .zip(layout.standard.chunks_exact(self.packing.words))
                .skip(row.pivot);
            self.divisor_of(
                terms
                    .filter(|(entry, _)| **entry != D::Element::default())
                    .map(|(_, monomial)| monomial),
            )
        };
        let groups = Group::from_echelon(
            &echelon.rows,
            &layout.standard,
            level,
            &self.packing,
            self.module.eliminated,
            class,
        );
        let sampled = echelon.sampled || learnt.rank().is_some();
        let (each, rank) = (matrix.work(), echelon.rows.len() as u64);
        let work = each + each / 16 * rank + 50 * columns as u64;
        let exhaustive_work = each.saturating_mul(rows as u64);
        Ok(Some(Found { groups, sampled, exhaustive_work, work, ..Found::default() }))
    }
}
