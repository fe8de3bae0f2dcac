//! Building one block's matrix: a multiple of a relation for every monomial that is not standard.

use super::packing::{Packed, descending};
use super::table::Table;
use super::{Generators, Staircase};
use crate::control::Control;
use crate::error::Result;
use crate::linalg::elimination::{Domain, Matrix, Panel, Pivot, Row};

pub(super) struct Builder<'a, D: Domain> {
    staircase: &'a Staircase<D>,
    columns: Table,
    /// A factor followed by the number of a group; numbered as the panels are.
    shifts: Table,
    panels: Vec<Panel<'a, D::Element>>,
    /// For each panel, the first place whose column is known.
    known_from: Vec<usize>,
    /// Bytes of column numbers that have not been reserved yet.
    unreserved: usize,
}

impl<'a, D: Domain> Builder<'a, D> {
    pub(super) fn new(staircase: &'a Staircase<D>) -> Self {
        let words = staircase.packing.words;
        Self {
            staircase,
            columns: Table::new(words),
            shifts: Table::new(words + 1),
            panels: Vec::new(),
            known_from: Vec::new(),
            unreserved: 0,
        }
    }

    /// The multiple of a corner's relation that leads with this monomial.
    pub(super) fn multiple(&mut self, monomial: &[u64], corner: usize) -> Row {
        let lead = self.columns.number(monomial);
        self.row_leading(lead, corner)
    }

    fn row_leading(&mut self, lead: u32, corner: usize) -> Row {
        let staircase = self.staircase;
        let component = staircase.component_of(self.columns.get(lead));
        let (group_number, index) = component.relations[corner];
        let group = &staircase.groups[group_number as usize];
        let factor =
            self.columns.get(lead).iter().zip(component.corners.get(corner)).map(|(a, b)| a - b);
        let key: Packed = factor.chain([group_number.into()]).collect();
        let panel = self.shifts.number(&key) as usize;
        if panel == self.panels.len() {
            self.panels.push(Panel { rows: &group.rows, columns: vec![0; group.rows.width] });
            self.known_from.push(group.rows.width);
            self.unreserved += 4 * group.rows.width + 200;
        }
        // All the relations of a group share one support, so each product is looked up only once.
        let (start, known) = (group.rows.starts[index as usize] as usize, self.known_from[panel]);
        if start < known {
            let words = staircase.packing.words;
            self.columns.number_products(
                &key,
                &group.support[start * words..],
                &mut self.panels[panel].columns[start..known],
            );
            self.known_from[panel] = start;
        }
        Row { panel: panel as u32, index, lead }
    }

    /// One row for each of some generators. All multiples must have been added before.
    pub(super) fn generators(
        &mut self,
        generators: &'a Generators<D::Element>,
    ) -> impl Iterator<Item = Row> + use<D> {
        let packing = &self.staircase.packing;
        let columns = generators
            .support
            .iter()
            .map(|monomial| self.columns.number(&packing.pack(monomial)))
            .collect();
        let panel = self.panels.len() as u32;
        // A key that no group has keeps the numbers of shifts and panels in step.
        self.shifts.number(&Packed::from_elem(!u64::from(panel), packing.words + 1));
        self.panels.push(Panel { rows: &generators.rows, columns });
        self.known_from.push(0);
        (0..generators.rows.starts.len() as u32).map(move |index| Row { panel, index, lead: 0 })
    }

    /// The matrix, and the monomials of its free columns in descending order.
    pub(super) fn finish(
        mut self,
        control: &Control,
    ) -> Result<(Matrix<'a, D::Element>, Vec<u64>)> {
        let (mut pivots, mut free) = (Vec::new(), Vec::new());
        let mut column = 0;
        while (column as usize) < self.columns.len() {
            if column % 256 == 0 {
                control.reserve(std::mem::take(&mut self.unreserved))?;
                control.spend(50 * (self.columns.len() as u64 - u64::from(column)).min(256))?;
            }
            let monomial = self.columns.get(column);
            let divisor = self.staircase.component_of(monomial).corners.divisors(monomial).next();
            match divisor {
                Some(corner) => pivots.push(self.row_leading(column, corner)),
                None => free.push(column),
            }
            column += 1;
        }
        let (columns, flip) = (&self.columns, self.staircase.flip());
        pivots.sort_unstable_by(|a, b| descending(columns.get(a.lead), columns.get(b.lead), &flip));
        free.sort_unstable_by(|&a, &b| descending(columns.get(a), columns.get(b), &flip));
        let mut ends: Vec<_> = self.panels.iter().map(|panel| panel.rows.width as u32).collect();
        let settle = |row: Row| {
            let start = self.panels[row.panel as usize].rows.starts[row.index as usize];
            Pivot { row, settled: start..std::mem::replace(&mut ends[row.panel as usize], start) }
        };
        let mut pivots: Vec<_> = pivots.into_iter().rev().map(settle).collect();
        pivots.reverse();
        let standard = free.iter().flat_map(|&column| columns.get(column)).copied().collect();
        Ok((Matrix { column_count: columns.len(), panels: self.panels, pivots, free }, standard))
    }
}
