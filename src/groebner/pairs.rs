//! Pairing the leads: which S-pairs wait, and in which degrees.

use rayon::prelude::*;

use super::packing::Packed;
use super::shares::Uncounted;
use super::{F4, Level, Truncation};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::linalg::elimination::Domain;

impl<D: Domain> F4<D> {
    pub(super) fn lcm(&self, &[component, a, b]: &[u32; 3]) -> Packed {
        self.components[component as usize].leads.lcm(a as usize, b as usize)
    }

    /// Finds the partners of the leads that have more of the truncation above them. Those at the top,
    /// often the most numerous, need none.
    pub(super) fn pair_leads(&mut self, truncation: &Truncation, control: &Control) -> Result<()> {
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
            for run in pairs.chunk_by(|a, b| a.0 == b.0) {
                let waiting = self.waiting.entry(run[0].0.clone()).or_default();
                waiting.pairs.extend(run.iter().map(|&(_, pair)| pair));
            }
            self.components[component].partners[lead] = Some(partners);
            if component >= self.module.eliminated {
                self.uncounted.push(Uncounted::new(component, lead));
            }
        }
        Ok(())
    }

    /// A lead's pairs with its partners, but for those that say nothing: two monomials, or, in an
    /// ideal, two coprime leads.
    fn pairs(&self, component: usize, lead: usize, partners: &[u32]) -> Vec<(Level, [u32; 3])> {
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
}
