//! The operators on matrices.

use super::arithmetic::combine;
use super::elements::Elements;
use super::grading;
use super::index::positions;
use super::scalar_matrices::inverse;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::field::commutative::{self, CommutativeRing};
use crate::language::syntax::Binary::{self, Add, Divide, Multiply, Subtract};
use crate::language::value::{Domain, Matrix, Value};

pub(crate) fn binary(
    operator: Binary,
    a: &Value,
    b: &Value,
    control: &Control,
) -> Result<Option<Value>> {
    let is_scalar = |value| Domain::of(value).is_some();
    let entrywise = |operator, matrix: &Matrix, element: &Value| {
        let domain = matrix.domain().clone().join(Domain::common([element])?)?;
        let each = if operator == Binary::Tensor { Multiply } else { operator };
        let result = Matrix::build(&domain, matrix.shape(), |i, j| {
            // A scalar multiplies from the left, whichever side it stands on.
            let (a, b) = if operator == Multiply {
                (element, matrix.get(i, j))
            } else {
                (matrix.get(i, j), element)
            };
            combine(each, a, b, control)
        })?;
        grading::of_entrywise(operator, matrix, element, result, control)
    };
    let scaled = |matrix: &Matrix, factor: &Value| entrywise(Multiply, matrix, factor);
    let matrix = match (operator, a, b) {
        (_, Value::Matrix(a), Value::Matrix(b)) => {
            return Ok(matrices(operator, a, b, control)?.map(Value::from));
        }
        (Multiply | Binary::Tensor, Value::Matrix(matrix), factor)
        | (Multiply | Binary::Tensor, factor, Value::Matrix(matrix))
            if is_scalar(factor) =>
        {
            entrywise(operator, matrix, factor)?
        }
        (Binary::Tensor, Value::Matrix(matrix), ring) if let Some(domain) = Domain::named(ring) => {
            if matrix.is_between_free() {
                matrix.map(&domain, |entry| match entry {
                    Value::Polynomial(_) => super::promotion::promoted(entry, &domain, control),
                    _ => Ok(entry.clone()),
                })?
            } else {
                let image = |part| super::binary(operator, &part, ring, control);
                Matrix::of_morphism(&super::complex_operators::changed(
                    &matrix.morphism()?,
                    &domain.ring_of_modules()?,
                    true,
                    &image,
                    control,
                )?)?
            }
        }
        (Divide, Value::Matrix(matrix), _) if b.is_number() => {
            scaled(matrix, &combine(Divide, &1_i64.into(), b, control)?)?
        }
        (Binary::Quotient | Binary::Remainder, Value::Matrix(matrix), _) if is_scalar(b) => {
            entrywise(operator, matrix, b)?
        }
        // A scalar beside a matrix stands for that multiple of the identity.
        (Add | Subtract | Binary::Bar | Binary::Stack, Value::Matrix(matrix), other)
        | (Add | Subtract | Binary::Bar | Binary::Stack, other, Value::Matrix(matrix))
            if is_scalar(other) =>
        {
            let other = match operator {
                Binary::Bar => Matrix::scalar(other, matrix.row_count())?,
                Binary::Stack => Matrix::scalar(other, matrix.column_count())?,
                _ if other.is_zero() => scaled(matrix, other)?,
                _ => Matrix::scalar(other, matrix.require_square()?)?,
            };
            let other = grading::of_scalar(operator, matrix, other)?;
            let (a, b) = if is_scalar(a) { (&other, &**matrix) } else { (&**matrix, &other) };
            return Ok(matrices(operator, a, b, control)?.map(Value::from));
        }
        (Binary::Power, Value::Matrix(matrix), Value::List(_)) => matrix.submatrix(
            &positions(b, matrix.row_count())?,
            &positions(&Value::Null, matrix.column_count())?,
        )?,
        (Binary::Power, Value::Matrix(matrix), Value::Integer(n)) if *n == (-1).into() => {
            inverse(matrix, control)?
        }
        (Binary::Power, Value::Matrix(matrix), Value::Integer(_)) => {
            let one = Matrix::scalar(&matrix.domain().integer(1)?, matrix.require_square()?)?;
            let one = grading::on_target(matrix, one)?;
            let n = b.to_i64()?;
            let inverted = (n < 0).then(|| inverse(matrix, control)).transpose()?;
            let (base, exponent) = (inverted.as_ref().unwrap_or(matrix), n.unsigned_abs());
            commutative::power(base, limits::exponent(exponent)?, one, |a, b| {
                product(a, b, control)
            })?
        }
        _ => return Ok(None),
    };
    Ok(Some(matrix.into()))
}

pub(super) fn matrices(
    operator: Binary,
    a: &Matrix,
    b: &Matrix,
    control: &Control,
) -> Result<Option<Matrix>> {
    let domain = a.domain().clone().join(b.domain().clone())?;
    let ((m, n), (p, q)) = (a.shape(), b.shape());
    let (shape, fits) = match operator {
        Add | Subtract => ((m, n), (m, n) == (p, q)),
        Multiply => ((m, q), n == p),
        Binary::Bar => ((m, n + q), m == p),
        Binary::Stack => ((m + p, n), n == q),
        Binary::DirectSum => ((m + p, n + q), true),
        Binary::Tensor => ((m * p, n * q), true),
        _ => return Ok(None),
    };
    if !fits {
        let symbol = operator.symbol();
        return Err(Error::invalid(format!(
            "{symbol} cannot combine a {m} x {n} and a {p} x {q} matrix"
        ))
        .with_help("check their sizes; transpose swaps rows and columns"));
    }
    if operator == Multiply {
        return product(a, b, control).map(Some);
    }
    let entry = |i: usize, j: usize| match operator {
        Add | Subtract => combine(operator, a.get(i, j), b.get(i, j), control),
        Binary::Tensor => combine(Multiply, a.get(i / p, j / q), b.get(i % p, j % q), control),
        _ if i < m && j < n => Ok(a.get(i, j).clone()),
        // The second block sits in the bottom right corner.
        _ if i + p >= shape.0 && j + q >= shape.1 => {
            Ok(b.get(i + p - shape.0, j + q - shape.1).clone())
        }
        _ => Ok(0_i64.into()),
    };
    grading::of_pair(operator, (a, b), Matrix::build(&domain, shape, entry)?, control).map(Some)
}

/// The sizes must fit.
fn product(a: &Matrix, b: &Matrix, control: &Control) -> Result<Matrix> {
    let domain = a.domain().clone().join(b.domain().clone())?;
    let ring = Elements { domain: &domain, control };
    // Modules are left modules, so where the order matters the entry of the inner map comes first.
    let entry = |i, j| ring.dot((0..a.column_count()).map(|k| (b.get(k, j), a.get(i, k))));
    let product = Matrix::build(&domain, (a.row_count(), b.column_count()), entry)?;
    grading::of_pair(Multiply, (a, b), product, control)
}
