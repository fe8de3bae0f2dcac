//! Visiting the degrees that hold S-polynomials, one weight at a time.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::block::{Block, Found};
use super::group::Group;

use super::{F4, Level, Truncation};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::random::mix;
use crate::linalg::elimination::{Domain, Search};

/// The position of a block's level among those of its weight, and its fine degree.
type BlockKey = (usize, u64);

impl<D: Domain> F4<D> {
    /// Makes the basis right in every degree of the truncation.
    pub(crate) fn advance(&mut self, truncation: &Truncation, control: &Control) -> Result<()> {
        self.advance_while(false, truncation, |_, _| true, control).map(drop)
    }

    /// The same for as long as a test, which is given the next weight, allows it; says whether it
    /// got to the end. With `saturates` it does the first steps of [`Self::saturate`] instead.
    pub(crate) fn advance_while(
        &mut self,
        saturates: bool,
        truncation: &Truncation,
        go_on: impl Fn(&Self, i64) -> bool,
        control: &Control,
    ) -> Result<bool> {
        if saturates {
            self.divisors = vec![self.module.variables() - 1];
        }
        while let Some(weight) = self.next_weight(truncation, control)? {
            if !go_on(self, weight) {
                return Ok(false);
            }
            self.visit(weight, truncation, control)?;
        }
        Ok(true)
    }

    /// Goes on until the minimal generators of the kept part are all there. The basis of that part
    /// may be far from complete then.
    pub(crate) fn eliminate(&mut self, control: &Control) -> Result<()> {
        while let Some(weight) = self.next_weight(&Truncation::Everything, control)? {
            let is_source = |pair: &[u32; 3]| (pair[0] as usize) < self.module.eliminated;
            if self
                .waiting
                .values()
                .all(|at| at.generators.is_empty() && !at.pairs.iter().any(is_source))
            {
                break;
            }
            self.visit(weight, &Truncation::Everything, control)?;
        }
        Ok(())
    }

    /// The least weight at which the truncation holds a pair or a generator that waits.
    pub(super) fn next_weight(
        &mut self,
        truncation: &Truncation,
        control: &Control,
    ) -> Result<Option<i64>> {
        self.pair_leads(truncation, control)?;
        Ok(self
            .waiting
            .keys()
            .find(|level| truncation.holds(&self.module.grading, level, 0))
            .map(|&(weight, _)| weight))
    }

    /// Finds the partners of the leads that have more of the truncation above them. Those at the top,
    /// often the most numerous, need none.
    fn pair_leads(&mut self, truncation: &Truncation, control: &Control) -> Result<()> {
        let levels: Vec<_> = self
            .unpaired
            .keys()
            .filter(|level| truncation.holds(&self.module.grading, level, 1))
            .cloned()
            .collect();
        let leads: Vec<_> =
            levels.iter().flat_map(|level| &self.unpaired[level]).copied().collect();
        let pair = |&(component, lead): &(usize, usize)| {
            control.spend(200 + lead as u64 / 4)?;
            let partners = self.components[component].leads.partners(lead);
            Ok((self.pairs(component, lead, &partners), partners))
        };
        let found: Vec<_> = leads.par_iter().with_min_len(32).map(pair).collect::<Result<_>>()?;
        levels.iter().for_each(|level| drop(self.unpaired.remove(level)));
        for ((component, lead), (pairs, partners)) in leads.into_iter().zip(found) {
            pairs
                .into_iter()
                .for_each(|(level, pair)| self.waiting.entry(level).or_default().pairs.push(pair));
            self.components[component].partners[lead] = Some(partners);
            if component >= self.module.eliminated {
                self.uncounted.push((component, lead));
            }
        }
        Ok(())
    }

    /// A lead's pairs with its partners, but for those that say nothing: two monomials, or, in an
    /// ideal, two coprime leads.
    pub(super) fn pairs(
        &self,
        component: usize,
        lead: usize,
        partners: &[u32],
    ) -> Vec<(Level, [u32; 3])> {
        let (own, is_ideal) = (&self.components[component], self.module.is_ideal(component));
        let is_monomial = |lead: usize| self.groups[own.elements[lead].0 as usize].rows.width == 0;
        let is_empty = |partner: usize| {
            self.is_complete
                || is_monomial(lead) && is_monomial(partner)
                || is_ideal && own.leads.are_coprime(lead, partner)
        };
        let pair = |&partner: &u32| {
            let lcm = own.leads.lcm(lead, partner as usize);
            (
                self.module.packed_level(&self.packing, &lcm),
                [component as u32, lead as u32, partner],
            )
        };
        partners.iter().filter(|&&partner| !is_empty(partner as usize)).map(pair).collect()
    }

    /// Reduces the truncation's S-polynomials of this weight, which [`Self::next_weight`] gave.
    pub(super) fn visit(
        &mut self,
        weight: i64,
        truncation: &Truncation,
        control: &Control,
    ) -> Result<()> {
        self.fine.settle();
        let of_weight = self
            .waiting
            .keys()
            .skip_while(|level| level.0 < weight)
            .take_while(|level| level.0 == weight);
        let levels: Vec<_> = of_weight
            .filter(|level| truncation.holds(&self.module.grading, level, 0))
            .cloned()
            .collect();
        self.lower_generators(&levels, control)?;
        let mut bounds = self.rank_bounds(&levels, control)?;
        let found = self.solve_all(&levels, &bounds, control)?;
        levels.iter().for_each(|level| drop(self.waiting.remove(level)));
        for ((level, _), found) in &found {
            bounds[*level] =
                bounds[*level].saturating_sub(found.groups.iter().map(Group::len).sum());
        }
        self.highest_weight = self.highest_weight.max(weight);
        let mut new = Vec::new();
        for ((level, _), Found { groups, sampled, exhaustive_work, work }) in found {
            self.is_sampled |= sampled && bounds[level] > 0;
            self.proof_allowance = self.proof_allowance.saturating_sub(exhaustive_work);
            self.work += work;
            new.extend(groups);
        }
        // In descending order, most quotients (earlier leads) : lead are generated by variables.
        new.sort_unstable_by(|a, b| a.leads.cmp(&b.leads));
        if !self.divisors.is_empty() {
            self.install_divided(new);
        } else {
            new.into_iter().for_each(|group| self.install(group));
        }
        Ok(())
    }

    /// What each block of some levels of one weight yields.
    ///
    /// Exponents mostly stay far below the weight, so the packing is widened only for the
    /// generators, and when a block overflows it.
    fn solve_all(
        &mut self,
        levels: &[Level],
        bounds: &[usize],
        control: &Control,
    ) -> Result<BTreeMap<BlockKey, Found<D::Element>>> {
        let Some(&(weight, _)) = levels.first() else { return Ok(BTreeMap::new()) };
        let (largest, settings) = (self.largest_exponent(weight)?, control.settings());
        let generators = levels.iter().flat_map(|level| &self.waiting[level].generators);
        let exponents = generators.flat_map(|own| &own.support).flat_map(|m| m.iter().copied());
        self.widen_for(exponents.max().unwrap_or(0));
        let mut found = BTreeMap::new();
        loop {
            let mut blocks = self.blocks(levels, bounds);
            let count = blocks.len();
            blocks.retain(|(key, _)| !found.contains_key(key));
            // Blocks differ widely in size, so only several to a thread keep all the threads busy.
            let control = &control.shared_by(blocks.len() / 3);
            let exhaustive_work = if settings.certify || self.is_complete {
                u64::MAX
            } else {
                self.proof_allowance / count.max(1) as u64
            };
            let solve = |(key @ (level, fine), block): (BlockKey, Block<D::Element>)| {
                let seed = mix(mix(settings.seed, weight as u64), fine);
                let search = Search { exhaustive_work, max_rank: bounds[level], seed };
                Ok(self
                    .solve((&levels[level], fine), block, search, control)?
                    .map(|own| (key, own)))
            };
            let solved: Vec<_> =
                blocks.into_par_iter().with_max_len(1).map(solve).collect::<Result<_>>()?;
            found.extend(solved.into_iter().flatten());
            if found.len() == count {
                return Ok(found);
            }
            let old = self.packing;
            assert!(!old.holds(largest), "a monomial outgrew its weight");
            self.widen_for(largest);
            let groups = found.values_mut().flat_map(|own| &mut own.groups);
            groups.for_each(|group| group.repack(&old, &self.packing));
        }
    }

    /// The blocks of the levels that may gain a lead.
    fn blocks(&self, levels: &[Level], bounds: &[usize]) -> Vec<(BlockKey, Block<'_, D::Element>)> {
        let mut blocks = BTreeMap::new();
        let is_second_visit = levels.first().is_some_and(|level| self.is_second_visit(level.0));
        let empty = || Block {
            lcms: Vec::new(),
            retired: Vec::new(),
            generators: Vec::new(),
            is_second_visit,
        };
        for level in (0..levels.len()).filter(|&level| bounds[level] > 0) {
            let waiting = &self.waiting[&levels[level]];
            for &[component, a, b] in &waiting.pairs {
                let lcm = self.components[component as usize].leads.lcm(a as usize, b as usize);
                blocks
                    .entry((level, self.fine.degree(self.packing.powers(&lcm))))
                    .or_insert_with(empty)
                    .lcms
                    .push(lcm);
            }
            for &lead in &waiting.retired {
                let fine =
                    self.fine.degree(self.packing.powers(self.components[0].leads.get(lead)));
                blocks.entry((level, fine)).or_insert_with(empty).retired.push(lead);
            }
            for generators in &waiting.generators {
                let fine = self.fine.degree(generators.support[0].iter().copied().enumerate());
                blocks.entry((level, fine)).or_insert_with(empty).generators.push(generators);
            }
        }
        blocks.into_iter().collect()
    }
}
