//! Inhomogeneous bases in any order, from the bases of homogenised generators.
//!
//! If the order ignores the last variable, setting that to 1 in a complete basis gives a Groebner
//! basis of what the generators were made from. It need not be minimal or reduced.

use super::{F4, Forms, NormalForms};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::linalg::elimination::{Domain, Remainder};

impl<D: Domain> F4<D> {
    /// The basis with its last variable set to 1, and only its minimal leads. It serves for leads,
    /// normal forms and [`Self::reduced_elements`], and cannot be advanced.
    pub(crate) fn dehomogenised(self) -> Self {
        let (packing, h) = (self.packing, self.module.variables() - 1);
        let mask = packing.power(h, packing.largest());
        let mut basis = Self::new(self.domain, self.module);
        basis.repack(packing);
        basis.is_sampled = self.is_sampled;
        basis.groups = self.groups;
        let mut candidates = vec![(Vec::new(), Vec::new()); basis.components.len()];
        for (number, group) in basis.groups.iter_mut().enumerate() {
            group.index.take();
            for list in [&mut group.leads, &mut group.support] {
                list.iter_mut().zip(mask.iter().cycle()).for_each(|(word, mask)| *word &= !mask);
            }
            for (index, lead) in group.leads.chunks_exact(packing.words).enumerate() {
                let (leads, elements) = &mut candidates[packing.component(lead)];
                leads.extend_from_slice(lead);
                elements.push((number as u32, index as u32));
            }
        }
        for (leads, elements) in candidates {
            let mut minimal = packing.minimal(&leads);
            minimal.sort_unstable();
            minimal.into_iter().for_each(|position| basis.enter(elements[position]));
        }
        basis
    }

    /// The elements that lead in a kept component, one by one, each with its lead first and its
    /// tail in normal form.
    pub(crate) fn reduced_elements(&mut self, control: &Control) -> Result<Vec<Forms<D::Element>>> {
        let kept = self.components[self.module.eliminated..].iter();
        let elements = kept.flat_map(|component| component.elements.clone()).collect();
        let (mut leads, mut tails) = (Vec::new(), Vec::new());
        for mut forms in self.forms_of(elements) {
            let width = forms.support.len();
            for (index, row) in forms.entries.chunks_exact_mut(width).enumerate() {
                leads.push((forms.support[index].clone(), std::mem::take(&mut row[index])));
            }
            tails.push(forms);
        }
        let NormalForms { support, rows } = self.normal_forms(tails, control)?;
        let domain = &self.domain;
        let element = |((lead, factor), tail): (_, Remainder<_>)| {
            let mut product = D::Sum::default();
            domain.add_product(&mut product, &factor, &tail.scale);
            let first = (lead, domain.total(product).unwrap_or_default());
            let rest = support
                .iter()
                .zip(tail.entries)
                .filter(|(_, entry)| *entry != D::Element::default());
            let rest = rest.map(|(monomial, entry)| (monomial.clone(), entry));
            let (support, entries) = [first].into_iter().chain(rest).unzip();
            Forms { support, entries }
        };
        Ok(leads.into_iter().zip(rows).map(element).collect())
    }
}
