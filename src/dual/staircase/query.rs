//! Reading a staircase: its corners, relations, series and normal forms.
//!
//! All speak of the ideal in the last component, and are right within the goals reached.

use super::build::Builder;
use super::count::Count;
use super::{Forms, Generators, Staircase};
use crate::control::Control;
use crate::error::Result;
use crate::linalg::elimination::{Domain, Remainder};
use crate::ring::{DegreePolynomial, Monomial};

/// What is left of some forms: each a row over the same standard monomials.
pub(crate) struct NormalForms<E> {
    pub(crate) support: Vec<Monomial>,
    pub(crate) rows: Vec<Remainder<E>>,
}

impl<D: Domain> Staircase<D> {
    pub(super) fn last_component(&self) -> usize {
        self.components.len() - 1
    }

    /// The corners, each still ending in its component.
    pub(crate) fn corners(&self) -> impl Iterator<Item = Monomial> {
        let packed = self.components[self.last_component()].corners.monomials();
        packed.chunks_exact(self.packing.words).map(|corner| self.packing.unpack(corner))
    }

    /// A mark of how much has been found, for [`Self::relations_since`].
    pub(crate) fn mark(&self) -> usize {
        self.groups.len()
    }

    pub(crate) fn relations_since(&self, mark: usize) -> impl Iterator<Item = Forms<D::Element>> {
        let groups =
            self.groups[mark..].iter().filter(|group| group.component == self.last_component());
        groups.filter_map(|group| group.forms(&self.packing, |_| true))
    }

    /// Minimal generators, if the frame has one component.
    pub(crate) fn minimal_relations(&self) -> impl Iterator<Item = Forms<D::Element>> {
        self.groups
            .iter()
            .filter_map(|group| group.forms(&self.packing, |index| group.is_minimal[index]))
    }

    /// The numerator of the Hilbert series over the frame's variables.
    pub(crate) fn numerator(&mut self, control: &Control) -> Result<DegreePolynomial> {
        let last = &self.components[self.last_component()];
        if !self.uncounted.is_empty() {
            let with_partners =
                |&corner: &usize| (corner, last.partners[corner].as_deref().unwrap_or_default());
            let corners: Vec<_> = self.uncounted.iter().map(with_partners).collect();
            let count = Count { frame: &self.frame, packing: self.packing, control };
            self.counted = self.counted.add(&count.shares(&last.corners, &corners)?.neg())?;
            self.uncounted.clear();
        }
        // A corner without partners has nothing of any goal above it, so it removes only itself.
        let mut numerator = self.counted.clone();
        for ((_, degree), corners) in &self.unpaired {
            let count = corners
                .iter()
                .filter(|&&(component, _)| component == self.last_component())
                .count();
            numerator.add_term(degree.clone(), -num_bigint::BigInt::from(count));
        }
        Ok(numerator)
    }

    /// The normal forms of forms that all have one weight.
    pub(crate) fn normal_forms(
        &mut self,
        forms: Vec<Forms<D::Element>>,
        control: &Control,
    ) -> Result<NormalForms<D::Element>> {
        if let Some(first) = forms.first() {
            self.make_room(self.frame.level(&first.support[0]).0)?;
        }
        let forms: Vec<Generators<_>> = forms.into_iter().map(Into::into).collect();
        let mut builder = Builder::new(self);
        let rows: Vec<_> = forms.iter().flat_map(|forms| builder.generators(forms)).collect();
        let (matrix, standard) = builder.finish(control)?;
        let support = standard
            .chunks_exact(self.packing.words)
            .map(|monomial| self.packing.unpack(monomial))
            .collect();
        Ok(NormalForms { support, rows: self.domain.remainders(&matrix, &rows, control)? })
    }
}
