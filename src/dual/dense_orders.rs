//! The large steps at a point in doubles, when the tables of Phi are dense. One factorisation then
//! serves all the orders, where each would otherwise start afresh.

use num_complex::Complex64;

use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::evidence::Gap;
use crate::field::{Field, Scalar};
use crate::linalg::numerical::gram::SparseRow;
use crate::linalg::numerical::gram::commuting::{Commuting, Equations};
use crate::linalg::ranks::{Kernel, MAX_SIDE, Ranks, Vector, tolerance, transpose};

/// With fewer unknowns, the general method takes a few milliseconds.
const FEWEST_UNKNOWNS: usize = 192;

/// Tables with fewer than one nonzero entry in so many are likely to fall apart into blocks.
const SPARSEST: usize = 8;

#[derive(Default)]
pub(super) struct DenseOrders {
    /// The number of functionals after each order.
    totals: Vec<usize>,
    commuting: Commuting,
    /// Set once a step was in doubt. The later ones hold it, and would be too.
    is_abandoned: bool,
}

impl DenseOrders {
    pub(super) fn record(&mut self, total: usize) {
        self.totals.push(total);
    }

    /// The functionals of the next order, from the tables of Phi and the equations that the
    /// generators give; `None` if it is for the general method to find them.
    pub(super) fn next<A: Ranks>(
        &mut self,
        (ranks, field): (&A, Field),
        phi: &[Vec<Vector<A>>],
        vanishing: &[Vector<A>],
        control: &Control,
    ) -> Result<Option<Kernel<A>>> {
        let (Field::Reals | Field::Complexes, &[.., before, _], false) =
            (field, &self.totals[..], self.is_abandoned)
        else {
            return Ok(None);
        };
        let (tables, width) = (&phi[..before], phi.len() * phi[0].len());
        let entries: usize = tables.iter().flatten().map(Vec::len).sum();
        if !(FEWEST_UNKNOWNS..=MAX_SIDE).contains(&width) || SPARSEST * entries < before * width {
            return Ok(None);
        }
        let doubles = |rows: &[Vector<A>]| -> Vec<SparseRow> {
            let double =
                |(k, entry): &(usize, A::Element)| (*k, ranks.scalar(entry.clone()).to_number());
            rows.iter().map(|row| row.iter().map(double).collect()).collect()
        };
        let (tables, others) =
            (tables.iter().map(|own| doubles(own)).collect::<Vec<_>>(), doubles(vanishing));
        let equations = Equations { tables: &tables, others: &others, sizes: &self.totals };
        let tolerance = tolerance(field, control);
        let Some(basis) = self.commuting.solve(&equations, tolerance, control)? else {
            (self.is_abandoned, self.commuting) = (true, Commuting::default());
            return Ok(None);
        };
        let rows = |mirror: bool| -> Vec<Vector<A>> {
            let element = |(k, z): (usize, &Complex64)| {
                (k, ranks.element(&Scalar::Float(if mirror { z.conj() } else { *z })))
            };
            let row = |vector: &Vec<Complex64>| {
                vector
                    .iter()
                    .enumerate()
                    .filter(|(_, z)| **z != Complex64::ZERO)
                    .map(element)
                    .collect()
            };
            basis.vectors.iter().map(row).collect()
        };
        Ok(Some(Kernel {
            values: transpose(&rows(false), width),
            coordinates: rows(true),
            evidence: Gap::new(&basis.values, tolerance).into(),
        }))
    }
}
