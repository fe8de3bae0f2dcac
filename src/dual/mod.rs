//! Macaulay dual spaces: functionals, their spaces, and the ways to compute those of an ideal.

mod basis;
mod closedness;
mod columns;
mod dense_orders;
mod functional;
mod orders;
mod point;
mod scale;
mod setting;
mod space;
mod units;

pub(crate) use closedness::Closedness;
pub(crate) use functional::{Functional, require_writable};
pub(crate) use orders::Orders;
pub(crate) use point::Point;
pub(crate) use space::DualSpace;
pub(crate) use units::Units;
