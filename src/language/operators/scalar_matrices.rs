//! Matrices of numbers as rows of scalars: their inverses, and linear systems.

use super::elements::Elements;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::field::{Field, Scalar};
use crate::language::value::{Domain, Matrix, Value};
use crate::linalg::minors::Minors;
use crate::linalg::systems;

/// The field that the entries lie in, if they are numbers or constants; QQ for integers.
pub(crate) fn field_of(matrix: &Matrix) -> Option<Field> {
    let is_constant =
        |entry: &Value| matches!(entry, Value::Polynomial(f) if f.as_constant().is_some());
    match matrix.domain() {
        Domain::Integers => Some(Field::Rationals),
        Domain::Field(field) => Some(*field),
        Domain::Ring(ring) if !ring.is_quotient() && matrix.entries().iter().all(is_constant) => {
            Some(ring.field())
        }
        _ => None,
    }
}

pub(crate) fn scalar_rows(matrix: &Matrix, field: Field) -> Result<Vec<Vec<Scalar>>> {
    matrix.rows().map(|row| row.iter().map(|entry| entry.to_scalar(field)).collect()).collect()
}

/// A solution X over a field of A X = B; see [`systems::solution`].
pub(crate) fn solution(
    a: &Matrix,
    b: &Matrix,
    field: Field,
    control: &Control,
) -> Result<Option<Matrix>> {
    let rows = scalar_rows(a, field)?.into_iter().zip(scalar_rows(b, field)?);
    let shape = (a.column_count(), b.column_count());
    let rows =
        systems::solution(field, rows.map(|(a, b)| [a, b].concat()).collect(), shape, control)?;
    let matrix = |rows: Vec<Vec<Scalar>>| {
        Matrix::build(&Domain::Field(field), shape, |i, j| {
            Ok(Value::from_scalar(field, rows[i][j].clone()))
        })
    };
    rows.map(matrix).transpose()
}

pub(crate) fn inverse(matrix: &Matrix, control: &Control) -> Result<Matrix> {
    // The adjugate needs a commutative ring, and a determinant whose inverse plain division finds.
    let is_special = matches!(matrix.domain(), Domain::Ring(ring) if ring.is_quotient() || !ring.is_commutative());
    if is_special || !matrix.is_between_free() {
        return Matrix::of_morphism(&matrix.morphism()?.inverse(control)?);
    }
    super::grading::of_inverse(matrix, inverse_entries(matrix, control)?)
}

fn inverse_entries(matrix: &Matrix, control: &Control) -> Result<Matrix> {
    let (size, domain) = (matrix.require_square()?, matrix.domain());
    let Some(field) = field_of(matrix) else {
        let entries = Minors::new(&Elements { domain, control }, matrix.entries(), size, control)
            .inverse()?;
        return Matrix::build(domain, matrix.shape(), |i, j| Ok(entries[i * size + j].clone()));
    };
    let none = || Error::invalid("this matrix has no inverse over its ring");
    let inverse = solution(matrix, &Matrix::scalar(&1_i64.into(), size)?, field, control)?
        .ok_or_else(none)?;
    inverse
        .map(domain, |entry| Ok(entry.clone()))
        .map_err(|_| none().with_help("it has one over QQ: write inverse(M ** QQ)"))
}
