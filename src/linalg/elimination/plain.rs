//! Echelon forms of plain dense matrices, on the same kernels as the matrices of F4.

use super::{Domain, EchelonRow, Matrix, Panel, Row, Rows, Search};
use crate::base::control::Control;
use crate::base::error::Result;

/// The reduced echelon form of a matrix that is given row by row. Every row is reduced, so the
/// rank is proved. Modulo a prime, each row of the result is 1 at its pivot.
pub(crate) fn echelon<D: Domain>(
    domain: &D,
    entries: Vec<D::Element>,
    width: usize,
    control: &Control,
) -> Result<Vec<EchelonRow<D::Element>>> {
    let Some(height) = entries.len().checked_div(width) else { return Ok(Vec::new()) };
    let rows = Rows { width, entries, leads: Vec::new(), starts: vec![0; height] };
    let columns: Vec<_> = (0..width as u32).collect();
    let panels = vec![Panel { rows: &rows, columns: columns.clone().into() }];
    let matrix = Matrix {
        column_count: width,
        panels,
        pivots: Vec::new().into(),
        free: columns,
        tiers: &[],
    };
    let all: Vec<_> = (0..height as u32).map(|index| Row { panel: 0, index, lead: 0 }).collect();
    let search = Search { exhaustive_work: u64::MAX, max_rank: usize::MAX, seed: 0 };
    Ok(domain.echelon(&matrix, &[&all], search, control)?.rows)
}
