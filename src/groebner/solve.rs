//! Solving the blocks of one weight side by side, with what symmetry says of their ranks.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::block::{Block, BlockKey, Found};
use super::orbits::Rank;
use super::{F4, Level};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::random::mix;
use crate::linalg::elimination::{Domain, Search};

/// A level that is visited.
pub(super) struct Task {
    pub(super) level: Level,
    /// At most how many leads it gains.
    pub(super) bound: usize,
    /// Whether their number is all that is wanted.
    pub(super) only_counts: bool,
}

type Yields<E> = BTreeMap<BlockKey, Found<E>>;

impl<D: Domain> F4<D> {
    /// What each block of some levels of one weight yields.
    ///
    /// Exponents mostly stay far below the weight, so the packing is widened only for the
    /// generators, and when a block overflows it.
    pub(super) fn solve_all(
        &mut self,
        tasks: &[Task],
        control: &Control,
    ) -> Result<Yields<D::Element>> {
        let mut found = Yields::new();
        let Some(first) = tasks.first() else { return Ok(found) };
        let largest = self.largest_exponent(first.level.0)?;
        let generators = tasks.iter().flat_map(|task| &self.waiting[&task.level].generators);
        let exponents = generators.flat_map(|own| &own.support).flat_map(|m| m.iter().copied());
        self.widen_for(exponents.max().unwrap_or(0));
        while !self.solve_blocks(tasks, &mut found, control)? {
            let old = self.packing;
            assert!(!old.holds(largest), "a monomial outgrew its weight");
            self.widen_for(largest);
            let groups = found.values_mut().flat_map(|own| &mut own.groups);
            groups.for_each(|group| group.repack(&old, &self.packing));
        }
        Ok(found)
    }

    /// Adds what those blocks yield that have not been solved, and says whether all now are.
    fn solve_blocks(
        &self,
        tasks: &[Task],
        found: &mut Yields<D::Element>,
        control: &Control,
    ) -> Result<bool> {
        let (settings, blocks) = (control.settings(), self.blocks(tasks));
        let ranks = self.orbit_ranks(tasks, &blocks, control)?;
        let keys: Vec<_> = blocks.iter().map(|block| block.key).collect();
        let exhaustive_work = if settings.certify || self.is_complete {
            u64::MAX
        } else {
            self.proof_allowance / blocks.len().max(1) as u64
        };
        let (first, later): (Vec<_>, _) =
            blocks.into_iter().zip(ranks).partition(|(_, rank)| !matches!(rank, Rank::Beside(..)));
        for some in [first, later] {
            let mut open = Vec::new();
            for (block, rank) in some {
                let rank = match rank {
                    _ if found.contains_key(&block.key) => continue,
                    Rank::Unknown => None,
                    Rank::Known(rank) => Some(rank),
                    Rank::Beside(other, more) => Some(found[&keys[other]].rank() as i64 + more),
                };
                let task = &tasks[block.key.0];
                match rank.map(|rank| task.bound.min(rank.max(0) as usize)) {
                    Some(0) => {}
                    Some(rank) if task.only_counts && block.generators.is_empty() => {
                        found.insert(block.key, Found::put_off(block.pairs, rank));
                    }
                    rank => open.push((block, rank.unwrap_or(task.bound))),
                }
            }
            // Blocks differ widely in size, so only several to a thread keep all the threads busy.
            let (count, control) = (found.len() + open.len(), &control.shared_by(open.len() / 3));
            let solve = |(block, max_rank): (Block<D::Element>, usize)| {
                let level = &tasks[block.key.0].level;
                let seed = mix(mix(settings.seed, level.0 as u64), block.key.1);
                let search = Search { exhaustive_work, max_rank, seed };
                Ok(self.solve(level, &block, search, control)?.map(|own| (block.key, own)))
            };
            let solved: Vec<_> =
                open.into_par_iter().with_max_len(1).map(solve).collect::<Result<_>>()?;
            found.extend(solved.into_iter().flatten());
            if found.len() < count {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The blocks of the levels that may gain a lead.
    fn blocks(&self, tasks: &[Task]) -> Vec<Block<'_, D::Element>> {
        let mut blocks = FxHashMap::default();
        let is_second_visit = tasks.first().is_some_and(|task| self.is_second_visit(task.level.0));
        let empty = |&key: &BlockKey| Block {
            key,
            pairs: Vec::new(),
            retired: Vec::new(),
            generators: Vec::new(),
            is_second_visit,
        };
        for (position, task) in tasks.iter().enumerate().filter(|(_, task)| task.bound > 0) {
            let waiting = &self.waiting[&task.level];
            let key =
                |monomial: &[u64]| (position, self.fine.degree(self.packing.powers(monomial)));
            for pair in &waiting.pairs {
                blocks.entry(key(&self.lcm(pair))).or_insert_with_key(empty).pairs.push(*pair);
            }
            for &lead in &waiting.retired {
                let key = key(self.components[0].leads.get(lead));
                blocks.entry(key).or_insert_with_key(empty).retired.push(lead);
            }
            for generators in &waiting.generators {
                let key = key(&self.packing.pack(&generators.support[0]));
                blocks.entry(key).or_insert_with_key(empty).generators.push(generators);
            }
        }
        let mut blocks: Vec<_> = blocks.into_values().collect();
        blocks.sort_unstable_by_key(|block| block.key);
        blocks
    }
}
