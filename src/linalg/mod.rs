//! Linear algebra: echelon forms, kernels and ranks.

pub(crate) mod ranks;
