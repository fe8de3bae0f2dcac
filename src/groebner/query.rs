//! Reading a basis: its leads, elements and normal forms.
//!
//! All speak of the kept components, and are right within the truncations reached.

use super::preprocessing::Preprocessing;
use super::{F4, Forms, Generators};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits;
use crate::linalg::elimination::{Domain, Remainder};
use crate::poly::Monomial;

/// What is left of some forms: each a row over the same standard monomials.
pub(crate) struct NormalForms<E> {
    pub(crate) support: Vec<Monomial>,
    pub(crate) rows: Vec<Remainder<E>>,
}

impl<D: Domain> F4<D> {
    /// The leads, each still ending in its component.
    pub(crate) fn leads(&self) -> impl Iterator<Item = Monomial> {
        self.leads_from(self.module.eliminated)
    }

    /// The same with those of the eliminated components.
    pub(crate) fn all_leads(&self) -> impl Iterator<Item = Monomial> {
        self.leads_from(0)
    }

    fn leads_from(&self, first: usize) -> impl Iterator<Item = Monomial> {
        let kept = self.components[first..].iter();
        let packed = kept.flat_map(|own| own.leads.monomials().chunks_exact(self.packing.words));
        packed.map(|lead| self.packing.unpack(lead))
    }

    fn is_kept(&self, group: &super::Group<D::Element>) -> bool {
        self.packing.component(group.lead(0, &self.packing)) >= self.module.eliminated
    }

    /// A mark of how much has been found, for [`Self::elements_since`].
    pub(crate) fn mark(&self) -> usize {
        self.groups.len()
    }

    pub(crate) fn elements_since(&self, mark: usize) -> impl Iterator<Item = Forms<D::Element>> {
        debug_assert!(!self.has_stale_tails);
        let groups = self.groups[mark..].iter().filter(|group| self.is_kept(group));
        groups.filter_map(|group| group.forms(&self.packing, |_| true))
    }

    /// Some elements, each given by its group and row, group by group.
    pub(super) fn forms_of(
        &self,
        mut elements: Vec<(u32, u32)>,
    ) -> impl Iterator<Item = Forms<D::Element>> {
        elements.sort_unstable();
        self.groups.iter().zip(0..).filter_map(move |(group, number)| {
            group.forms(&self.packing, |row| elements.binary_search(&(number, row as u32)).is_ok())
        })
    }

    /// Minimal generators.
    pub(crate) fn minimal_elements(&self) -> impl Iterator<Item = Forms<D::Element>> {
        self.groups
            .iter()
            .filter(|group| self.is_kept(group))
            .filter_map(|group| group.forms(&self.packing, |index| group.is_minimal[index]))
    }

    /// The normal forms of some forms. Unless the basis is dehomogenised, they must have one weight.
    pub(crate) fn normal_forms(
        &mut self,
        forms: Vec<Forms<D::Element>>,
        control: &Control,
    ) -> Result<NormalForms<D::Element>> {
        if let [only] = &forms[..]
            && let Some(found) = self.high_normal_form(&only.support, &only.entries, control)?
        {
            return Ok(found);
        }
        self.by_matrix(forms, control)
    }

    pub(super) fn by_matrix(
        &mut self,
        forms: Vec<Forms<D::Element>>,
        control: &Control,
    ) -> Result<NormalForms<D::Element>> {
        let exponents =
            forms.iter().flat_map(|forms| &forms.support).flat_map(|monomial| monomial.iter());
        let mut largest = exponents.copied().max().unwrap_or(0);
        let forms: Vec<Generators<_>> = forms.into_iter().map(Into::into).collect();
        let forms: Vec<_> = forms.iter().collect();
        loop {
            self.widen_for(largest);
            let mut preprocessing = Preprocessing::new(self);
            let rows: Vec<_> = forms
                .iter()
                .enumerate()
                .flat_map(|(position, forms)| preprocessing.generators(position, forms))
                .collect();
            let Some(layout) = preprocessing.finish(vec![rows], Vec::new(), control)? else {
                largest = limits::exponent(u64::from(self.packing.largest()) + 1)?;
                continue;
            };
            let (matrix, rows) = (layout.matrix(&self.groups, &forms), &layout.stages[0]);
            let standard = layout.standard.chunks_exact(self.packing.words);
            let support: Vec<_> = standard.map(|monomial| self.packing.unpack(monomial)).collect();
            limits::exponent(
                support.iter().flat_map(|m| m.iter()).copied().max().unwrap_or(0).into(),
            )?;
            return Ok(NormalForms {
                support,
                rows: self.domain.remainders(&matrix, rows, control)?,
            });
        }
    }
}
