//! Ideals as lazy objects, and all that can be asked of them.

pub(crate) mod betti;
pub(crate) mod classical;
pub(crate) mod components;
pub(crate) mod fields;
pub(crate) mod finite;
pub(crate) mod ideal;
pub(crate) mod kernel;
pub(crate) mod map;
pub(crate) mod module;
pub(crate) mod monomial_ideals;
pub(crate) mod presentations;
pub(crate) mod resultant;
pub(crate) mod roots;
pub(crate) mod sheaf;
pub(crate) mod solve;
pub(crate) mod submodule;
pub(crate) mod tensor;
