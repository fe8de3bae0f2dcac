//! Visiting the degrees that hold conditions, one weight at a time.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::build::Builder;
use super::group::Group;
use super::packing::Packed;
use super::{Generators, Goal, Level, Staircase};
use crate::control::{Control, Progress};
use crate::error::Result;
use crate::field::random::mix;
use crate::linalg::elimination::{Domain, Search};

/// The conditions of one degree of the finest grading. No other block shares a monomial with it.
struct Block<'a, E> {
    lcms: Vec<Packed>,
    generators: Vec<&'a Generators<E>>,
}

/// The position of a block's level among those of its weight, and its fine degree.
type BlockKey = (usize, u64);

/// What one block yields.
struct Found<E> {
    groups: Vec<Group<E>>,
    sampled: bool,
    work: u64,
}

impl<D: Domain> Staircase<D> {
    /// Makes the staircase right in every degree of the goal.
    pub(crate) fn advance(&mut self, goal: &Goal, control: &Control) -> Result<()> {
        while let Some(weight) = self.next_weight(goal, control)? {
            self.visit(weight, goal, control)?;
        }
        Ok(())
    }

    /// The least weight at which the goal holds a condition that has not been imposed.
    pub(super) fn next_weight(&mut self, goal: &Goal, control: &Control) -> Result<Option<i64>> {
        self.pair_corners(goal, control)?;
        Ok(self
            .waiting
            .keys()
            .find(|level| goal.holds(&self.frame.grading, level, 0))
            .map(|&(weight, _)| weight))
    }

    /// Finds the partners of the corners that have more of the goal above them. Those at the top,
    /// often the most numerous, need none.
    fn pair_corners(&mut self, goal: &Goal, control: &Control) -> Result<()> {
        let levels: Vec<_> = self
            .unpaired
            .keys()
            .filter(|level| goal.holds(&self.frame.grading, level, 1))
            .cloned()
            .collect();
        let corners: Vec<_> =
            levels.iter().flat_map(|level| &self.unpaired[level]).copied().collect();
        let pair = |&(component, corner): &(usize, usize)| {
            control.spend(200 + corner as u64 / 4)?;
            let partners = self.components[component].corners.partners(corner);
            Ok((self.pairs(component, corner, &partners), partners))
        };
        let found: Vec<_> = corners.par_iter().with_min_len(32).map(pair).collect::<Result<_>>()?;
        levels.iter().for_each(|level| drop(self.unpaired.remove(level)));
        for ((component, corner), (pairs, partners)) in corners.into_iter().zip(found) {
            pairs
                .into_iter()
                .for_each(|(level, pair)| self.waiting.entry(level).or_default().pairs.push(pair));
            self.components[component].partners[corner] = Some(partners);
            if component == self.last_component() {
                self.uncounted.push(corner);
            }
        }
        Ok(())
    }

    /// A corner's pairs with its partners, but for those that say nothing: two monomials, or, in the
    /// last component, two coprime corners.
    pub(super) fn pairs(
        &self,
        component: usize,
        corner: usize,
        partners: &[u32],
    ) -> Vec<(Level, [u32; 3])> {
        let (own, is_ideal) = (&self.components[component], component == self.last_component());
        let is_monomial =
            |corner: usize| self.groups[own.relations[corner].0 as usize].rows.width == 0;
        let is_empty = |partner: usize| {
            is_monomial(corner) && is_monomial(partner)
                || is_ideal && own.corners.are_coprime(corner, partner)
        };
        let pair = |&partner: &u32| {
            let lcm = self.packing.unpack(&own.corners.lcm(corner, partner as usize));
            (self.frame.level(&lcm), [component as u32, corner as u32, partner])
        };
        partners.iter().filter(|&&partner| !is_empty(partner as usize)).map(pair).collect()
    }

    /// Imposes the goal's conditions of this weight, which [`Self::next_weight`] gave.
    pub(super) fn visit(&mut self, weight: i64, goal: &Goal, control: &Control) -> Result<()> {
        self.make_room(weight)?;
        self.fine.settle();
        let of_weight = self
            .waiting
            .keys()
            .skip_while(|level| level.0 < weight)
            .take_while(|level| level.0 == weight);
        let levels: Vec<_> =
            of_weight.filter(|level| goal.holds(&self.frame.grading, level, 0)).cloned().collect();
        let mut bounds = self.rank_bounds(&levels, control)?;
        let blocks = self.blocks(&levels, &bounds);
        let settings = control.settings();
        // Blocks differ widely in size, so only several to a thread keep all the threads busy.
        let control = &control.shared_by(blocks.len() / 3);
        let exhaustive_work = if settings.certify {
            u64::MAX
        } else {
            self.proof_allowance / blocks.len().max(1) as u64
        };
        let solve = |((level, fine), block): (BlockKey, Block<D::Element>)| {
            let seed = mix(mix(settings.seed, weight as u64), fine);
            let search = Search { exhaustive_work, max_rank: bounds[level], seed };
            Ok((level, self.solve(&levels[level], block, search, control)?))
        };
        let found: Vec<_> =
            blocks.into_par_iter().with_max_len(1).map(solve).collect::<Result<_>>()?;
        levels.iter().for_each(|level| drop(self.waiting.remove(level)));
        for (level, found) in &found {
            bounds[*level] -= found.groups.iter().map(Group::len).sum::<usize>();
        }
        let mut new = Vec::new();
        for (level, Found { groups, sampled, work }) in found {
            self.is_sampled |= sampled && bounds[level] > 0;
            self.proof_allowance = self.proof_allowance.saturating_sub(work);
            new.extend(groups);
        }
        // In descending order, most quotients (earlier corners) : corner are generated by variables.
        new.sort_unstable_by(|a, b| a.corners.cmp(&b.corners));
        new.into_iter().for_each(|group| self.install(group));
        Ok(())
    }

    /// The blocks of the levels that may gain a corner.
    fn blocks(&self, levels: &[Level], bounds: &[usize]) -> Vec<(BlockKey, Block<'_, D::Element>)> {
        let mut blocks = BTreeMap::new();
        let empty = || Block { lcms: Vec::new(), generators: Vec::new() };
        for level in (0..levels.len()).filter(|&level| bounds[level] > 0) {
            let waiting = &self.waiting[&levels[level]];
            for &[component, a, b] in &waiting.pairs {
                let lcm = self.components[component as usize].corners.lcm(a as usize, b as usize);
                blocks
                    .entry((level, self.fine.degree(self.packing.powers(&lcm))))
                    .or_insert_with(empty)
                    .lcms
                    .push(lcm);
            }
            for generators in &waiting.generators {
                let fine = self.fine.degree(generators.support[0].iter().copied().enumerate());
                blocks.entry((level, fine)).or_insert_with(empty).generators.push(generators);
            }
        }
        blocks.into_iter().collect()
    }

    fn solve(
        &self,
        level: &Level,
        mut block: Block<D::Element>,
        search: Search,
        control: &Control,
    ) -> Result<Found<D::Element>> {
        block.lcms.sort_unstable();
        block.lcms.dedup();
        let mut builder = Builder::new(self);
        let mut conditions = Vec::new();
        for lcm in &block.lcms {
            control.check()?;
            let is_ideal = self.packing.exponent(lcm, self.frame.variables()) as usize
                == self.last_component();
            let corners = self.component_of(lcm).corners.conditions(lcm, is_ideal);
            conditions.extend(corners.into_iter().map(|corner| builder.multiple(lcm, corner)));
        }
        conditions.sort_unstable_by_key(|row| (row.panel, row.index));
        let generators: Vec<_> =
            block.generators.iter().flat_map(|generators| builder.generators(generators)).collect();
        let (matrix, standard) = builder.finish(control)?;
        let rows = conditions.len() + generators.len();
        let stage = format!("degree {}", level.1);
        control.report(Progress {
            stage,
            rows: rows + matrix.pivots.len(),
            columns: matrix.column_count,
        });
        // Generators come second, so that those which add a corner are minimal.
        let echelon = self.domain.echelon(&matrix, &[&conditions, &generators], search, control)?;
        let groups = Group::from_echelon(&echelon.rows, &standard, level, &self.packing);
        Ok(Found {
            groups,
            sampled: echelon.sampled,
            work: matrix.work().saturating_mul(rows as u64),
        })
    }
}
