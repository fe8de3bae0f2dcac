//! What the operators do to values, where that needs no scope and calls no function.
//!
//! `dispatch` hands an operation to the file for its kind of operand.

pub(crate) mod arithmetic;
pub(crate) mod betti_operators;
pub(crate) mod compare;
pub(crate) mod complex_operators;
pub(crate) mod direct_sums;
mod dispatch;
pub(crate) mod dual_operators;
mod elements;
pub(crate) mod grading;
pub(crate) mod ideal_operators;
pub(crate) mod index;
pub(crate) mod linear;
pub(crate) mod module_operators;
pub(crate) mod nets;
pub(crate) mod number_ideals;
pub(crate) mod promotion;
pub(crate) mod range;
pub(crate) mod ring_maps;
pub(crate) mod scalar_matrices;
pub(crate) mod sheaf_operators;
pub(crate) mod substitution;
mod table_operators;
mod total;
pub(crate) mod undefined;

pub(crate) use dispatch::{binary, unary};
pub(crate) use elements::Elements;
pub(crate) use total::Total;
