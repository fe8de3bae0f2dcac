//! Numerical ranks, at any precision.

use std::marker::PhantomData;

use num_complex::Complex64;

use super::blocks::{Block, Row, blocks};
use super::{Kernel, Ranks, transpose};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::evidence::{Evidence, Gap};
use crate::field::float::{DOUBLE, Long, Number, Precise};
use crate::field::{Arithmetic, Field, Scalar};
use crate::linalg::numerical::{Basis, Rotation, Side, add_multiple, gram, householder, singular};

/// The side of the largest square that is factored: a minute's work, in 4 GB.
pub(crate) const MAX_SIDE: usize = 1 << 14;
/// A block of fewer operations than this goes straight to its singular values.
const SMALL: usize = 1 << 18;

/// The size below which a singular value counts as zero in this floating-point field.
///
/// The default is half its digits, which leaves equal room for rounding and for small values.
pub(crate) fn tolerance(field: Field, control: &Control) -> f64 {
    control.settings().tolerance.unwrap_or_else(|| {
        let bits = field.format().map_or(DOUBLE, |format| format.bits);
        let digits = (f64::from(bits) * std::f64::consts::LOG10_2 / 2.0).round().clamp(1.0, 150.0);
        format!("1e-{digits}").parse().expect("it is a number")
    })
}

/// The elements of a floating-point field, and the way that ranks are taken among them.
pub(crate) trait Float: Number {
    fn into_scalar(self, field: Field) -> Scalar;
    fn basis(
        block: &Block<Self>,
        side: Side,
        tolerance: f64,
        control: &Control,
    ) -> Result<Basis<Self>>;
}

impl Float for Complex64 {
    fn into_scalar(self, _: Field) -> Scalar {
        Scalar::Float(self)
    }

    fn basis(
        block: &Block<Self>,
        side: Side,
        tolerance: f64,
        control: &Control,
    ) -> Result<Basis<Self>> {
        let (height, width) = (block.rows.len(), block.columns.len());
        let is_large = height * width * height.min(width) > SMALL
            && (side == Side::Kernel || height <= MAX_SIDE.min(4 * width));
        if is_large && let Some(basis) = gram::basis(&block.rows, width, side, tolerance, control)?
        {
            return Ok(basis);
        }
        singular::basis(block.dense(control)?, width, side, tolerance, control)
    }
}

impl Float for Precise {
    fn into_scalar(self, field: Field) -> Scalar {
        Scalar::Precise(self.at(field.format().map_or(DOUBLE, |format| format.bits)).into())
    }

    fn basis(
        block: &Block<Self>,
        side: Side,
        tolerance: f64,
        control: &Control,
    ) -> Result<Basis<Self>> {
        householder::basis(block.dense(control)?, block.columns.len(), side, tolerance, control)
    }
}

/// Arithmetic over RR or CC, at some precision. Real data stay exactly real.
///
/// The tolerance is absolute. Callers scale each row by the size of the data it came from, never
/// by its own length, which would blow a row of rounding errors up into a condition.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Floating<T> {
    field: Field,
    pub(crate) tolerance: f64,
    numbers: PhantomData<T>,
}

/// Evaluates an expression with a name bound to the [`Floating`] of a floating-point field.
macro_rules! with_floating {
    ($field:expr, $control:expr, |$floating:ident| $body:expr) => {
        match $field {
            field @ $crate::field::Field::Precise(_) => {
                let $floating =
                    $crate::linalg::ranks::Floating::<$crate::field::float::Precise>::new(
                        field, $control,
                    );
                $body
            }
            field => {
                let $floating =
                    $crate::linalg::ranks::Floating::<num_complex::Complex64>::new(field, $control);
                $body
            }
        }
    };
}
pub(crate) use with_floating;

impl<T: Float> Floating<T> {
    pub(crate) fn new(field: Field, control: &Control) -> Self {
        Self { field, tolerance: tolerance(field, control), numbers: PhantomData }
    }

    pub(crate) fn bits(&self) -> u32 {
        self.field.format().map_or(DOUBLE, |format| format.bits)
    }

    /// A double, at this precision.
    pub(crate) fn number(&self, z: Complex64) -> T {
        T::from_precise(&z.to_precise().at(self.bits().max(DOUBLE)))
    }

    /// An orthonormal basis of the span of the rows, or of their kernel.
    fn orthonormal(
        &self,
        rows: Vec<Row<T>>,
        width: usize,
        side: Side,
        control: &Control,
    ) -> Result<(Vec<Row<T>>, Evidence)> {
        if !rows.iter().flatten().all(|(_, entry)| entry.is_finite()) {
            return Err(Error::too_large("a coefficient is beyond the range of floating point")
                .with_help("rescale the variables, or work over QQ"));
        }
        let (mut basis, mut all_values) = (Vec::new(), Vec::new());
        for block in blocks(rows, width) {
            let (height, width) = (block.rows.len(), block.columns.len());
            if width.min(if side == Side::Span { height } else { width }) > MAX_SIDE {
                return Err(Error::too_large(format!(
                    "this needs the singular values of a {height} x {width} matrix, and the limit is \
                     {MAX_SIDE} columns"
                ))
                .with_help("work over QQ or ZZ/p, or ask for a lower degree or order"));
            }
            let Basis { vectors, values } = T::basis(&block, side, self.tolerance, control)?;
            basis.extend(vectors.into_iter().map(|vector| {
                let entries = block.columns.iter().copied().zip(vector);
                entries.filter(|(_, entry)| !entry.vanishes()).collect::<Row<T>>()
            }));
            all_values.extend(values);
        }
        Ok((basis, Gap::new(&all_values, self.tolerance).into()))
    }

    /// The reduced echelon form of orthonormal rows, without the entries below the tolerance.
    ///
    /// Rotations keep the unfinished rows orthonormal, so the tolerance keeps its meaning.
    pub(crate) fn echelon(
        &self,
        rows: Vec<Row<T>>,
        width: usize,
        control: &Control,
    ) -> Result<Vec<Row<T>>> {
        let mut echelon = Vec::new();
        for block in blocks(rows, width) {
            let (mut rows, mut pivots) = (block.dense(control)?, Vec::new());
            for column in 0..block.columns.len() {
                let Some((first, others)) = rows[pivots.len()..].split_first_mut() else { break };
                for other in others {
                    let Some(rotation) = Rotation::clearing(&first[column], &other[column]) else {
                        continue;
                    };
                    control.check()?;
                    first
                        .iter_mut()
                        .zip(&mut *other)
                        .skip(column)
                        .for_each(|(a, b)| rotation.apply(a, b));
                    other[column] = T::default();
                }
                if first[column].size().to_f64() > self.tolerance {
                    pivots.push(column);
                } else {
                    first[column] = T::default();
                }
            }
            for (position, &pivot) in pivots.iter().enumerate().rev() {
                control.check()?;
                let (above, below) = rows.split_at_mut(position);
                let (row, leading) = (&below[0], &below[0][pivot]);
                for other in above {
                    let factor = other[pivot].over(leading).negated();
                    add_multiple(&mut other[pivot..], &factor, &row[pivot..]);
                    other[pivot] = T::default();
                }
                let chop = |part: Long| {
                    Some(part)
                        .filter(|part| (part.size() * leading.size()).to_f64() > self.tolerance)
                        .unwrap_or_default()
                };
                let tail = (pivot + 1..row.len()).filter_map(|column| {
                    let Precise { re, im, bits } = row[column].over(leading).to_precise();
                    let entry = T::from_precise(&Precise { re: chop(re), im: chop(im), bits });
                    (!entry.vanishes()).then_some((block.columns[column], entry))
                });
                echelon.push(
                    std::iter::once((block.columns[pivot], self.one()))
                        .chain(tail)
                        .collect::<Row<T>>(),
                );
            }
        }
        echelon.sort_by_key(|row| row[0].0);
        Ok(echelon)
    }
}

impl<T: Float> Arithmetic for Floating<T> {
    type Element = T;
    type Sum = T;

    fn element(&self, scalar: &Scalar) -> T {
        scalar.to_number()
    }

    fn scalar(&self, entry: T) -> Scalar {
        entry.into_scalar(self.field)
    }

    fn one(&self) -> T {
        self.number(Complex64::ONE)
    }

    fn negative(&self, entry: &T) -> T {
        entry.negated()
    }

    #[inline]
    fn add_product(&self, sum: &mut T, a: &T, b: &T) {
        *sum = sum.plus(&a.times(b));
    }

    #[inline]
    fn total(&self, sum: T) -> Option<T> {
        Some(sum).filter(|sum| !sum.vanishes())
    }

    fn cost(a: &T, _: &T) -> u64 {
        a.cost()
    }
}

impl<T: Float> Ranks for Floating<T> {
    /// The basis is orthonormal.
    fn kernel(&self, rows: Vec<Row<T>>, width: usize, control: &Control) -> Result<Kernel<Self>> {
        let (mut basis, evidence) = self.orthonormal(rows, width, Side::Kernel, control)?;
        let values = transpose(&basis, width);
        basis.iter_mut().flatten().for_each(|(_, entry)| *entry = entry.conjugate());
        Ok(Kernel { values, coordinates: basis, evidence })
    }

    /// The basis is orthonormal.
    fn span(
        &self,
        rows: Vec<Row<T>>,
        width: usize,
        control: &Control,
    ) -> Result<(Vec<Row<T>>, Evidence)> {
        self.orthonormal(rows, width, Side::Span, control)
    }
}
