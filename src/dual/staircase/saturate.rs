//! Saturating an ideal by the last variable, while its staircase is built.
//!
//! In the reverse lexicographic order, a power of the last variable that divides a corner divides
//! its whole relation. Each such relation is divided as soon as it appears, which spares the
//! degrees that only the removed components would need. A complete staircase with no such corner
//! proves that the ideal is saturated.

use super::{Goal, Staircase};
use crate::control::Control;
use crate::error::Result;
use crate::linalg::elimination::Domain;
use crate::ring::DegreePolynomial;

impl<D: Domain> Staircase<D> {
    /// Completes the staircase of the saturation. The frame must have one component, and nothing
    /// else may have advanced it. `changed` is set if the ideal grows.
    pub(crate) fn saturate(&mut self, changed: &mut bool, control: &Control) -> Result<()> {
        let last = self.frame.variables() - 1;
        while let Some(weight) = self.next_weight(&Goal::Everything, control)? {
            let mark = self.mark();
            self.visit(weight, &Goal::Everything, control)?;
            let mut divided = Vec::new();
            for group in &self.groups[mark..] {
                let corners = group.corners.chunks_exact(self.packing.words);
                let powers: Vec<_> =
                    corners.map(|corner| self.packing.exponent(corner, last)).collect();
                for &power in
                    powers.chunk_by(|a, b| a == b).map(|run| &run[0]).filter(|&&power| power > 0)
                {
                    let mut forms = group.forms(&self.packing, |index| powers[index] == power);
                    forms
                        .iter_mut()
                        .flat_map(|forms| &mut forms.support)
                        .for_each(|monomial| monomial[last] -= power);
                    divided.extend(forms);
                }
            }
            if let Some(lowest) =
                divided.iter().map(|forms| self.frame.level(&forms.support[0]).0).min()
            {
                *changed = true;
                self.rewind(lowest);
                divided.into_iter().for_each(|forms| self.add(forms));
            }
        }
        Ok(())
    }

    /// Forgets what was found from this weight on, keeping its minimal relations as generators.
    fn rewind(&mut self, weight: i64) {
        self.regular = None;
        let kept = self.groups.partition_point(|group| group.level.0 < weight);
        for group in self.groups.split_off(kept) {
            if let Some(forms) = group.forms(&self.packing, |index| group.is_minimal[index]) {
                self.add(forms);
            }
        }
        let component = &mut self.components[0];
        let corners = component.relations.partition_point(|&(group, _)| (group as usize) < kept);
        component.relations.truncate(corners);
        component.partners.truncate(corners);
        component.corners = component.corners.rebuilt(self.packing, corners);
        self.unpaired.clear();
        self.counted = DegreePolynomial::constant(&self.frame.grading, 1.into());
        self.uncounted = (0..corners).collect();
        self.waiting.values_mut().for_each(|waiting| waiting.pairs.clear());
        self.waiting.retain(|_, waiting| !waiting.generators.is_empty());
        for corner in 0..corners {
            let partners = self.components[0].partners[corner].as_deref().unwrap_or_default();
            for (level, pair) in
                self.pairs(0, corner, partners).into_iter().filter(|(level, _)| level.0 >= weight)
            {
                self.waiting.entry(level).or_default().pairs.push(pair);
            }
        }
    }
}
