//! A matrix without its coefficients, which is the same at every lucky prime.

use super::Generators;
use super::group::Group;
use crate::linalg::elimination::{Matrix, Panel, Pivot, Row};

/// Where a panel's coefficients are.
#[derive(Clone, Copy)]
pub(super) enum Source {
    Group(u32),
    /// By their position among those of the matrix.
    Generators(u32),
}

pub(super) struct Layout {
    pub(super) column_count: usize,
    /// Each with the start of its columns in `places`.
    pub(super) panels: Vec<(Source, usize)>,
    pub(super) places: Vec<u32>,
    pub(super) pivots: Vec<Pivot>,
    pub(super) free: Vec<u32>,
    /// The monomials of the free columns, descending.
    pub(super) standard: Vec<u64>,
    /// The rows to reduce.
    pub(super) stages: Vec<Vec<Row>>,
    /// As in [`Matrix`].
    pub(super) tiers: Vec<u32>,
}

impl Layout {
    pub(super) fn matrix<'a, E>(
        &'a self,
        groups: &'a [Group<E>],
        generators: &[&'a Generators<E>],
    ) -> Matrix<'a, E> {
        let panel = |&(source, start): &(Source, usize)| {
            let rows = match source {
                Source::Group(number) => &groups[number as usize].rows,
                Source::Generators(position) => &generators[position as usize].rows,
            };
            Panel { rows, columns: self.places[start..][..rows.width].into() }
        };
        Matrix {
            column_count: self.column_count,
            panels: self.panels.iter().map(panel).collect(),
            pivots: (&self.pivots).into(),
            free: self.free.clone(),
            tiers: &self.tiers,
        }
    }

    pub(super) fn bytes(&self) -> usize {
        4 * self.places.len() + 16 * self.panels.len() + 32 * self.column_count
    }
}
