//! Elimination in the matrices of F4: a triangular solve, then a dense echelon form.

mod certificate;
mod dense;
mod extended;
mod integers;
mod kernel;
mod modular;
mod multimodular;
mod narrow;
mod pages;
pub(crate) mod plain;
mod plan;
mod short_rows;
mod solver;
pub(crate) mod sparse;
mod vector;

use std::borrow::Cow;
use std::ops::Range;

use crate::base::control::Control;
use crate::base::error::Result;
use crate::field::{Arithmetic, Scalar};
pub(crate) use extended::Extended;
pub(crate) use integers::Integers;
pub(crate) use kernel::Wide;
pub(crate) use modular::Modular;
pub(crate) use narrow::Narrow;

/// Evaluates an expression with a name bound to the [`Domain`] of an exact field. It returns an
/// error from the enclosing function for a field of floating-point numbers.
macro_rules! with_domain {
    ($field:expr, |$domain:ident| $body:expr) => {{
        use $crate::field::Field;
        use $crate::linalg::elimination::{Extended, Integers, Modular, Narrow, Wide};
        match $field {
            Field::Rationals => {
                let $domain = Integers;
                $body
            }
            Field::Prime(p) => match Narrow::new(p) {
                Some(kernel) => {
                    let $domain = Modular(kernel);
                    $body
                }
                None => {
                    let $domain = Modular(Wide::new(p));
                    $body
                }
            },
            Field::Extension(extension) => {
                let $domain = Extended(extension);
                $body
            }
            field @ (Field::Reals | Field::Complexes | Field::Precise(_)) => {
                return Err(field.inexact());
            }
        }
    }};
}
pub(crate) use with_domain;

/// Dense rows of one width, each with one more entry in front of them: its lead.
#[derive(Clone, Debug)]
pub(crate) struct Rows<E> {
    pub(crate) width: usize,
    pub(crate) entries: Vec<E>,
    /// One per row, or none at all for rows without leads.
    pub(crate) leads: Vec<E>,
    /// For each row, a place before which all its entries are zero. They never decrease.
    pub(crate) starts: Vec<u32>,
}

impl<E> Rows<E> {
    pub(crate) fn row(&self, index: usize) -> &[E] {
        &self.entries[index * self.width..][..self.width]
    }
}

/// Some [`Rows`] laid over the columns of a matrix. No coefficient is copied.
pub(crate) struct Panel<'a, E> {
    pub(crate) rows: &'a Rows<E>,
    /// The column of each place, from the start of the first row in use.
    pub(crate) columns: Cow<'a, [u32]>,
}

/// One row of a matrix.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    pub(crate) panel: u32,
    pub(crate) index: u32,
    /// The column of its lead, if the panel's rows have leads.
    pub(crate) lead: u32,
}

/// A row that clears its lead's column.
#[derive(Clone)]
pub(crate) struct Pivot {
    pub(crate) row: Row,
    /// The places from this row's start to that of the next pivot in its panel. No later row of the
    /// panel reaches them, so all the earlier ones can be added there in one pass.
    pub(crate) settled: Range<u32>,
}

/// Pivot rows in triangular form, and the columns that they leave free.
pub(crate) struct Matrix<'a, E> {
    pub(crate) column_count: usize,
    pub(crate) panels: Vec<Panel<'a, E>>,
    /// In the order of elimination: no row has an entry in the lead column of an earlier one.
    pub(crate) pivots: Cow<'a, [Pivot]>,
    /// The other columns, in the order of the result.
    pub(crate) free: Vec<u32>,
    /// A hint: numbers of panels, ascending. Rows in the panels below one of them take less work to
    /// reduce than the later ones, and are more often independent.
    pub(crate) tiers: &'a [u32],
}

impl<E> Matrix<'_, E> {
    /// The same matrix with more panels and later pivots, which leave these columns free.
    fn extended<'m>(
        &'m self,
        panels: impl Iterator<Item = Panel<'m, E>>,
        pivots: impl Iterator<Item = Pivot>,
        free: Vec<u32>,
    ) -> Matrix<'m, E> {
        let own = self
            .panels
            .iter()
            .map(|panel| Panel { rows: panel.rows, columns: (&*panel.columns).into() });
        let pivots = self.pivots.iter().cloned().chain(pivots).collect();
        Matrix {
            column_count: self.column_count,
            panels: own.chain(panels).collect(),
            pivots,
            free,
            tiers: self.tiers,
        }
    }

    /// The multiply-adds that it takes to reduce one dense row.
    pub(crate) fn work(&self) -> u64 {
        let length = |Pivot { row, settled }: &Pivot| {
            self.panels[row.panel as usize].rows.width as u64 - u64::from(settled.start)
        };
        self.pivots.iter().map(length).sum::<u64>() + 4 * self.column_count as u64
    }
}

/// How hard [`Domain::echelon`] must look.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Search {
    /// Random combinations stand in for the rows only if reducing them all takes more multiply-adds.
    pub(crate) exhaustive_work: u64,
    /// A proved bound on the rank.
    pub(crate) max_rank: usize,
    pub(crate) seed: u64,
}

/// One row of a reduced echelon form, over the free columns.
pub(crate) struct EchelonRow<E> {
    pub(crate) pivot: usize,
    pub(crate) entries: Vec<E>,
    /// The first stage whose rows, with those before, have this pivot.
    pub(crate) stage: usize,
}

pub(crate) struct Echelon<E> {
    /// By pivot.
    pub(crate) rows: Vec<EchelonRow<E>>,
    /// Whether random combinations might have missed a row; the chance is below 2^-64.
    pub(crate) sampled: bool,
}

/// A row reduced to the free columns, times `scale`.
pub(crate) struct Remainder<E> {
    pub(crate) entries: Vec<E>,
    pub(crate) scale: E,
}

/// Coefficients that rows can be eliminated over: a field, or the integers standing for QQ.
///
/// The default element is zero, and zero has no other form.
pub(crate) trait Domain:
    Arithmetic<Element: Default + PartialEq + Sync> + Clone + Sync
{
    /// The quotient, in the field.
    fn ratio(&self, numerator: &Self::Element, denominator: &Self::Element) -> Scalar;

    /// The reduced echelon form of what the pivots leave of some rows. Each stage's rows are
    /// sorted by panel and index.
    fn echelon(
        &self,
        matrix: &Matrix<Self::Element>,
        stages: &[&[Row]],
        search: Search,
        control: &Control,
    ) -> Result<Echelon<Self::Element>>;

    /// What the pivots leave of each row.
    fn remainders(
        &self,
        matrix: &Matrix<Self::Element>,
        rows: &[Row],
        control: &Control,
    ) -> Result<Vec<Remainder<Self::Element>>>;
}
