//! Saturating an ideal by the last variable, while its basis is built. With the homogenising
//! variable last, this is F4 on inhomogeneous input.
//!
//! In the reverse lexicographic order, a power of the last variable that divides a lead divides
//! its whole element. Each such element is divided as soon as it appears, and F4 goes on from the
//! degree to which it falls. Elements whose leads it divides retire, and are reduced once more. A
//! complete basis with no such lead proves that the ideal is saturated.

use rustc_hash::FxHashSet;

use super::group::Group;
use super::packing::Packed;
use super::{Component, F4, Truncation};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::linalg::elimination::Domain;

impl<D: Domain> F4<D> {
    /// Completes the basis of the saturation, and says whether the ideal grew. The module must have
    /// one component, and nothing else may have advanced it. [`Self::reduce_tails`] is left to do.
    ///
    /// Elements are also divided by the `others` where they can be, so the result lies between the
    /// saturations by the last variable and by all these.
    pub(crate) fn saturate(&mut self, others: &[usize], control: &Control) -> Result<bool> {
        self.divide_by(others);
        self.advance(&Truncation::Everything, control)?;
        if self.has_fallen && !self.is_complete {
            self.forget_retired();
            self.pair_leads(&Truncation::Everything, control)?;
        }
        Ok(self.has_fallen)
    }

    /// Makes the next steps those of [`Self::saturate`], which must take the last of them.
    pub(crate) fn divide_by(&mut self, others: &[usize]) {
        self.divisors = [others, &[self.module.variables() - 1]].concat();
    }

    /// The greatest common divisor of some monomials, in the variables that are divided by.
    pub(super) fn divisor_of<'m>(&self, monomials: impl Iterator<Item = &'m [u64]>) -> Packed {
        let mut common = Packed::from_elem(0, self.packing.words);
        for &variable in &self.divisors {
            common
                .iter_mut()
                .zip(self.packing.power(variable, self.packing.largest()))
                .for_each(|(word, lane)| *word |= lane);
        }
        for monomial in monomials {
            if common.iter().all(|&word| word == 0) {
                break;
            }
            common = self
                .packing
                .excess(&common, monomial)
                .zip(&common)
                .map(|(excess, word)| word - excess)
                .collect();
        }
        common
    }

    /// On a second visit to a weight, an S-polynomial may be reduced by an element of that same
    /// weight, which may retire later. Its remainder then counts as a generator.
    pub(super) fn is_second_visit(&self, weight: i64) -> bool {
        !self.divisors.is_empty() && self.groups.iter().any(|group| group.level.0 == weight)
    }

    /// Divides new groups, each by the one divisor of its rows, and installs them.
    pub(super) fn install_divided(&mut self, mut groups: Vec<Group<D::Element>>) {
        let packing = self.packing;
        let is_second_visit = groups.first().is_some_and(|own| self.is_second_visit(own.level.0));
        for group in &mut groups {
            if is_second_visit {
                group.is_minimal.fill(true);
            }
            let divisor = self.divisor_of(
                [&group.leads, &group.support]
                    .into_iter()
                    .flat_map(|list| list.chunks_exact(packing.words)),
            );
            if divisor.iter().any(|&word| word != 0) {
                for list in [&mut group.leads, &mut group.support] {
                    list.iter_mut()
                        .zip(divisor.iter().cycle())
                        .for_each(|(word, less)| *word -= less);
                }
                group.level = self.module.packed_level(&packing, group.lead(0, &packing));
                group.is_minimal.fill(true);
                (self.has_fallen, self.has_stale_tails) = (true, true);
            }
        }
        groups.sort_by_key(|group| group.level.0);
        for group in groups {
            let (number, weight, count) = (self.groups.len() as u32, group.level.0, group.len());
            let own = &self.components[0];
            let is_heavier =
                |&lead: &usize| self.groups[own.elements[lead].0 as usize].level.0 > weight;
            let leads = || group.leads.chunks_exact(packing.words);
            let is_multiple =
                |&old: &usize| leads().any(|new| packing.divides(new, own.leads.get(old)));
            let mut retiring: Vec<_> =
                own.leads.active().filter(is_heavier).filter(is_multiple).collect();
            let redundant =
                leads().zip(own.leads.len()..).filter(|(new, _)| own.leads.reducer(new).is_some());
            retiring.extend(redundant.map(|(_, position)| position));
            self.store(group);
            (0..count as u32).for_each(|index| self.enter((number, index)));
            for lead in retiring {
                let own = &mut self.components[0];
                let (number, index) = own.elements[lead];
                let group = &mut self.groups[number as usize];
                own.leads.retire(lead);
                group.is_minimal[index as usize] = false;
                self.waiting.entry(group.level.clone()).or_default().retired.push(lead);
            }
        }
    }

    /// Keeps only the leads that are left, in the order that a graded ideal would have found them.
    fn forget_retired(&mut self) {
        let own = std::mem::replace(&mut self.components[0], Component::new(self.packing));
        let mut active: Vec<_> = own.leads.active().collect();
        active.sort_by_key(|&lead| {
            (self.groups[own.elements[lead].0 as usize].level.0, own.leads.get(lead))
        });
        (self.counted, self.uncounted) = (self.module.numerator(), Vec::new());
        self.is_complete = true;
        active.into_iter().for_each(|lead| self.enter(own.elements[lead]));
    }

    /// Makes a saturated basis a reduced one. Leads, series and normal forms do not need that.
    pub(crate) fn reduce_tails(&mut self, control: &Control) -> Result<()> {
        if !self.has_stale_tails {
            return Ok(());
        }
        let mut reduced = Self::new(self.domain.clone(), self.module.clone());
        (reduced.is_complete, reduced.replay) = (true, self.replay.clone());
        let own = &self.components[0];
        for forms in self.forms_of(own.elements.clone()) {
            control.check()?;
            reduced.add(forms);
        }
        reduced.advance(&Truncation::Everything, control)?;
        let is_minimal = |&lead: &usize| {
            self.groups[own.elements[lead].0 as usize].is_minimal[own.elements[lead].1 as usize]
        };
        let minimal: FxHashSet<_> = own
            .leads
            .active()
            .filter(is_minimal)
            .map(|lead| self.packing.unpack(own.leads.get(lead)))
            .collect();
        for group in &mut reduced.groups {
            let leads = group.leads.chunks_exact(reduced.packing.words);
            group.is_minimal =
                leads.map(|lead| minimal.contains(&reduced.packing.unpack(lead))).collect();
        }
        (reduced.is_sampled, reduced.has_fallen) = (self.is_sampled, true);
        *self = reduced;
        Ok(())
    }
}
