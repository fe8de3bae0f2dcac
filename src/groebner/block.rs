//! Reducing the S-polynomials and generators of one degree of the finest grading.

use std::cmp::Reverse;
use std::sync::Arc;

use super::group::Group;
use super::layout::Layout;
use super::packing::Packed;
use super::preprocessing::Preprocessing;
use super::{F4, Generators, Level};
use crate::base::control::{Control, Progress};
use crate::base::error::Result;
use crate::linalg::elimination::{Domain, EchelonRow, Search};

/// No other block shares a monomial with it.
pub(super) struct Block<'a, E> {
    pub(super) lcms: Vec<Packed>,
    pub(super) retired: Vec<usize>,
    pub(super) generators: Vec<&'a Generators<E>>,
    pub(super) is_second_visit: bool,
}

/// What one block yields.
#[derive(Default)]
pub(super) struct Found<E> {
    pub(super) groups: Vec<Group<E>>,
    pub(super) sampled: bool,
    /// The multiply-adds that reducing every row would take, and the work that was done.
    pub(super) exhaustive_work: u64,
    pub(super) work: u64,
}

impl<D: Domain> F4<D> {
    /// The matrix. Its stages are the S-polynomials of the kept components, those of the eliminated
    /// ones, and the generators: what follows from lower degrees comes first, so that the rest adds
    /// minimal generators. `None` if an exponent outgrew the packing.
    ///
    /// The multiples by the last variables come first. They reach the fewest pivots, and are
    /// the likeliest to be independent.
    fn layout(&self, block: &mut Block<D::Element>, control: &Control) -> Result<Option<Layout>> {
        block.lcms.sort_unstable_by(|a, b| a[..].cmp(b));
        block.lcms.dedup();
        let mut multiples = Vec::new();
        for lcm in &block.lcms {
            control.check()?;
            let component = self.packing.component(lcm);
            let (leads, stage) =
                (&self.components[component].leads, component < self.module.eliminated);
            for lead in leads.s_polynomials(lcm, self.module.is_ideal(component)) {
                let variable =
                    self.packing.variable(lcm.iter().zip(leads.get(lead)).map(|(a, b)| a - b));
                multiples.push(((usize::from(stage), Reverse(variable)), lcm, lead));
            }
        }
        multiples.sort_by_key(|&(tier, ..)| tier);
        let mut preprocessing = Preprocessing::new(self);
        let (mut stages, mut tiers) = ([Vec::new(), Vec::new(), Vec::new()], Vec::new());
        for tier in multiples.chunk_by(|a, b| a.0 == b.0) {
            let rows = tier.iter().map(|&(_, lcm, lead)| preprocessing.multiple(lcm, lead));
            stages[tier[0].0.0].extend(rows);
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
        (level, fine): (&Level, u64),
        mut block: Block<D::Element>,
        mut search: Search,
        control: &Control,
    ) -> Result<Option<Found<D::Element>>> {
        let place = [level.0 as u64, fine, self.packing.largest().into(), block.lcms.len() as u64];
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
            None => match self.layout(&mut block, control)? {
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
        Ok(Some(Found { groups, sampled, exhaustive_work: each.saturating_mul(rows as u64), work }))
    }
}
