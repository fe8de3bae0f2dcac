//! Linear algebra: echelon forms, kernels and ranks.

pub(crate) mod dense;
pub(crate) mod elimination;
pub(crate) mod factorisations;
pub(crate) mod minors;
pub(crate) mod numerical;
pub(crate) mod ranks;
pub(crate) mod smith;
pub(crate) mod systems;
