//! Ranks, inverses, echelon forms and linear systems.

use super::kinds::*;
use super::{Action, Builtin};
use crate::base::error::Error;
use crate::field::Field;
use crate::language::eval::{Call, Outcome};
use crate::language::operators::Elements;
use crate::language::operators::ideal_operators::polynomials_in;
use crate::language::operators::ring_maps;
use crate::language::operators::scalar_matrices::{self, field_of, scalar_rows};
use crate::language::syntax::Binary;
use crate::language::value::{Domain, Matrix, Value};
use crate::linalg::{minors, systems};
use crate::poly::PolynomialMatrix;

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["inverse"],
        signatures: &["inverse M", "inverse F"],
        summary: "The inverse of a square matrix over its own ring, or of a map of rings; also written M^-1.",
        example: "inverse matrix(QQ, {{2, 1}, {7, 4}})",
        rings: ANY,
        action: Action::Function(|call, arguments| match arguments {
            [value] if value.to_matrix().is_ok() => {
                call.evaluator.binary(Binary::Power, value, &(-1_i64).into())
            }
            [Value::RingMap(map)] => Ok(ring_maps::inverse(map, &call.control)?.into()),
            _ => Err(call.mismatch()),
        }),
    },
    Builtin {
        names: &["reducedRowEchelonForm"],
        signatures: &["reducedRowEchelonForm M"],
        summary: "The reduced row echelon form of a matrix over an exact field.",
        example: "reducedRowEchelonForm matrix(QQ, {{1, 2, 3}, {2, 4, 8}})",
        rings: &[Nested],
        action: Action::Function(echelon_form),
    },
    Builtin {
        names: &["rowRankProfile"],
        signatures: &["rowRankProfile M"],
        summary: "The positions of the rows that do not depend on those before them.",
        example: "rowRankProfile mutableMatrix matrix(QQ, {{1, 2}, {2, 4}, {0, 1}})",
        rings: &[Nested],
        action: Action::Unary(|call, value| pivots(call, &value.to_matrix()?.transposed())),
    },
    Builtin {
        names: &["columnRankProfile"],
        signatures: &["columnRankProfile M"],
        summary: "The positions of the columns that do not depend on those before them.",
        example: "columnRankProfile mutableMatrix matrix(QQ, {{1, 2, 0}, {2, 4, 1}})",
        rings: &[Nested],
        action: Action::Unary(|call, value| pivots(call, &*value.to_matrix()?)),
    },
];

/// A matrix that is mutable if `model` is.
pub(super) fn like(model: &Value, matrix: Matrix) -> Value {
    if matches!(model, Value::MutableMatrix(_)) {
        Value::mutable_matrix(&matrix)
    } else {
        matrix.into()
    }
}

fn exact_field(call: &Call, matrix: &Matrix) -> Outcome<Field> {
    match matrix.domain() {
        Domain::Field(field) if field.is_exact() => Ok(*field),
        Domain::Integers => Ok(Field::Rationals),
        _ => {
            Err(Error::missing(format!("`{}` over anything but an exact field", call.name()))
                .into())
        }
    }
}

fn echelon_form(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [value] = arguments else { return Err(call.mismatch()) };
    let matrix = value.to_matrix()?;
    let field = exact_field(call, &matrix)?;
    let rows = systems::reduced_rows(field, &scalar_rows(&matrix, field)?, &call.control)?;
    let entry = |i: usize, j: usize| {
        Ok(Value::from_scalar(field, rows.get(i).map_or(field.zero(), |(_, row)| row[j].clone())))
    };
    Ok(like(value, Matrix::build(&Domain::Field(field), matrix.shape(), entry)?))
}

fn pivots(call: &Call, matrix: &Matrix) -> Outcome<Value> {
    let field = exact_field(call, matrix)?;
    let rows = systems::reduced_rows(field, &scalar_rows(matrix, field)?, &call.control)?;
    Ok(Value::list(rows.into_iter().map(|(pivot, _)| pivot)))
}

/// `solve(A, B)`: some X with A X = B, or null.
pub(super) fn solve_linear(call: &Call, left: &Value, right: &Value) -> Outcome<Value> {
    let (a, b) = (left.to_matrix()?, right.to_matrix()?);
    if a.row_count() != b.row_count() {
        let (m, n) = (a.row_count(), b.row_count());
        return Err(Error::invalid(format!("the two sides have {m} and {n} rows")).into());
    }
    let domain = a.domain().clone().join(b.domain().clone())?;
    let field = match &domain {
        Domain::Field(field) => *field,
        Domain::Integers => Field::Rationals,
        _ => {
            return Err(Error::missing("`solve` for matrices of polynomials")
                .with_help("B // A divides one by another")
                .into());
        }
    };
    let Some(solution) = scalar_matrices::solution(&a, &b, field, &call.control)? else {
        return if field.is_exact() {
            Ok(Value::Null)
        } else {
            Err(Error::invalid("the matrix is singular").into())
        };
    };
    match solution.map(&domain, |entry| Ok(entry.clone())) {
        Ok(solution) => Ok(like(left, solution)),
        Err(_) if rank(call, &a)? == a.column_count() => Ok(Value::Null),
        Err(_) => Err(Error::missing("`solve` over ZZ for a system with free unknowns")
            .with_help("solve(A ** QQ, B) solves it over QQ")
            .into()),
    }
}

/// Over the field of fractions of its ring.
pub(super) fn rank(call: &Call, matrix: &Matrix) -> Outcome<usize> {
    let (domain, control) = (matrix.domain(), &call.control);
    let coefficients =
        if let Domain::Ring(ring) = domain { Some(ring.field()) } else { field_of(matrix) };
    if coefficients.is_some_and(|field| !field.is_exact()) {
        return Err(Error::missing(
            "`rank` in floating point, where rounding errors would decide it",
        )
        .with_help("give the entries as fractions")
        .into());
    }
    Ok(match (field_of(matrix), domain) {
        (Some(field), _) => systems::rank(field, &scalar_rows(matrix, field)?, control)?,
        (_, Domain::Ring(ring)) => {
            ring.require_polynomial_ring("the rank of a matrix")?;
            let rows = matrix.rows().map(|row| polynomials_in(ring, row));
            PolynomialMatrix::new(ring, rows.collect::<Result<_, _>>()?).rank(control)?
        }
        _ => {
            let rows = matrix.rows().map(<[Value]>::to_vec).collect();
            minors::eliminate(&Elements { domain, control }, rows, control)?.0
        }
    })
}
