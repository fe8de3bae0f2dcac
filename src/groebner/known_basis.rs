//! A basis that was found by other means, for the leads and normal forms that it gives.

use super::group::Group;
use super::{F4, Forms, FreeModule};
use crate::base::error::Result;
use crate::linalg::elimination::{Domain, Rows};

impl<D: Domain> F4<D> {
    /// From the elements of a reduced basis, each one row whose monomials descend. They need not be
    /// homogeneous, and like a dehomogenised basis it cannot be advanced.
    pub(crate) fn known(
        domain: D,
        module: FreeModule,
        elements: Vec<Forms<D::Element>>,
    ) -> Result<Self> {
        let mut basis = Self::new(domain, module);
        let monomials = elements.iter().flat_map(|element| &element.support);
        let heaviest = monomials.map(|monomial| basis.module.level(monomial).0).max();
        basis.widen_for(basis.largest_exponent(heaviest.unwrap_or(0))?);
        for Forms { support, entries: mut leads } in elements {
            let (entries, packing) = (leads.split_off(1), basis.packing);
            basis.install(Group {
                level: basis.module.level(&support[0]),
                leads: packing.pack(&support[0]).to_vec(),
                support: support[1..].iter().flat_map(|monomial| packing.pack(monomial)).collect(),
                cost: Group::<D::Element>::cost(entries.len(), &[0]),
                rows: Rows { width: entries.len(), entries, leads, starts: vec![0] },
                is_dense: true,
                is_minimal: vec![true],
                index: Default::default(),
            });
        }
        Ok(basis)
    }
}
