//! The independent blocks of a sparse floating-point matrix.

use std::collections::BTreeMap;

use crate::base::combinatorics::root;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::field::float::Number;

pub(super) type Row<T> = Vec<(usize, T)>;

/// Rows that share no column with any other row, with their columns numbered from 0.
#[derive(Default)]
pub(crate) struct Block<T> {
    pub(super) rows: Vec<Row<T>>,
    /// The positions of the columns in the whole matrix.
    pub(super) columns: Vec<usize>,
}

impl<T: Number> Block<T> {
    pub(super) fn dense(&self, control: &Control) -> Result<Vec<Vec<T>>> {
        // The matrix, its factors and the workspace.
        control.reserve(
            3 * size_of::<T>()
                * self.rows.len().max(self.columns.len().min(1 << 10))
                * self.columns.len(),
        )?;
        let dense = |row: &Row<T>| {
            let mut dense = vec![T::default(); self.columns.len()];
            row.iter().for_each(|(column, entry)| dense[*column] = entry.clone());
            dense
        };
        Ok(self.rows.iter().map(dense).collect())
    }
}

/// Splits a matrix into independent blocks. Besides the time saved, zeros that the structure of
/// the equations forces then stay exact.
pub(super) fn blocks<T: Number>(rows: Vec<Row<T>>, width: usize) -> Vec<Block<T>> {
    let mut parents: Vec<usize> = (0..width).collect();
    for pair in rows.iter().flat_map(|row| row.windows(2)) {
        let joined = root(&mut parents, pair[1].0);
        parents[joined] = root(&mut parents, pair[0].0);
    }
    let mut blocks: BTreeMap<usize, Block<T>> = BTreeMap::new();
    let mut places = Vec::new();
    for column in 0..width {
        let columns = &mut blocks.entry(root(&mut parents, column)).or_default().columns;
        places.push(columns.len());
        columns.push(column);
    }
    for mut row in rows.into_iter().filter(|row| !row.is_empty()) {
        let block = blocks.entry(root(&mut parents, row[0].0)).or_default();
        row.iter_mut().for_each(|entry| entry.0 = places[entry.0]);
        block.rows.push(row);
    }
    blocks.into_values().collect()
}
