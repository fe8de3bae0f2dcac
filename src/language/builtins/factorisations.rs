//! Matrices of numbers as products of simpler ones.

use faer::Mat;
use num_bigint::BigInt;
use num_complex::Complex64;

use super::{Action, Builtin};
use crate::base::error::{Error, Result};
use crate::field::{Field, Scalar};
use crate::language::eval::{Call, Outcome};
use crate::language::operators::scalar_matrices::scalar_rows;
use crate::language::value::{Domain, Matrix, Value};
use crate::linalg::factorisations::{Triangular, singular_values};
use crate::linalg::smith::Diagonalisation;

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["smithNormalForm"],
        signatures: &[
            "smithNormalForm M",
            "smithNormalForm(M, ChangeMatrix => {true, false}, KeepZeroes => false)",
        ],
        summary: "For an integer matrix, (D, P, Q) with D = P*M*Q diagonal, each entry dividing the next, and P and Q invertible.",
        example: "first smithNormalForm matrix {{2, 4}, {6, 8}}",
        rings: &[],
        action: Action::Computation(smith, &["ChangeMatrix", "KeepZeroes"]),
    },
    Builtin {
        names: &["LUdecomposition"],
        signatures: &["LUdecomposition M"],
        summary: "(P, L, U) with id_(target M)_P * L * U = M over a field, where L is lower triangular and U is in echelon form.",
        example: "LUdecomposition matrix(QQ, {{0, 2}, {3, 4}})",
        rings: &[],
        action: Action::Function(triangular),
    },
    Builtin {
        names: &["SVD"],
        signatures: &["SVD M"],
        summary: "(S, U, Vt) over RR or CC: the singular values, descending, and unitary matrices with U * diagonal * Vt = M.",
        example: "first SVD matrix {{3., 0}, {0, 4}}",
        rings: &[],
        action: Action::Computation(singular, &["DivideConquer"]),
    },
];

fn smith(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [Value::Matrix(matrix)] = arguments else { return Err(call.mismatch()) };
    if *matrix.domain() != Domain::Integers || !matrix.is_between_free() {
        return Err(
            Error::missing("Smith normal forms other than those of integer matrices").into()
        );
    }
    let rows = matrix.rows().map(|row| row.iter().filter_map(Value::as_integer).cloned().collect());
    let ((height, width), keeps_zeros) = (matrix.shape(), call.flag("KeepZeroes")? != Some(false));
    let form = Diagonalisation::of(rows.collect(), width, true, &call.control)?;
    let (m, n) =
        if keeps_zeros { (height, width) } else { (form.diagonal.len(), form.diagonal.len()) };
    let build = |shape, entry: &dyn Fn(usize, usize) -> BigInt| {
        Matrix::build(&Domain::Integers, shape, |i, j| Ok(entry(i, j).into())).map(Value::from)
    };
    let wanted = match call.option("ChangeMatrix").map(Value::members).transpose()?.as_deref() {
        None => [true; 2],
        Some([left, right]) => [left.to_bool()?, right.to_bool()?],
        Some(_) => {
            return Err(Error::invalid("ChangeMatrix takes two booleans, for P and for Q").into());
        }
    };
    let mut parts = vec![build((m, n), &|i, j| {
        form.diagonal.get(i).filter(|_| i == j).cloned().unwrap_or_default()
    })?];
    parts.extend(
        wanted[0].then(|| build((m, height), &|i, j| form.left[i][j].clone())).transpose()?,
    );
    parts.extend(
        wanted[1].then(|| build((width, n), &|i, j| form.right[j][i].clone())).transpose()?,
    );
    Ok(Value::argument(parts))
}

/// The one argument, which is a matrix over a field, or a mutable one.
fn over_field(call: &Call, arguments: &[Value]) -> Outcome<(Field, Vec<Vec<Scalar>>, usize)> {
    let [value] = arguments else { return Err(call.mismatch()) };
    let matrix = value.to_matrix()?;
    let Domain::Field(field) = *matrix.domain() else {
        return Err(Error::invalid(format!("{} needs a matrix over a field", call.name()))
            .with_help("write M ** QQ or M ** RR")
            .into());
    };
    Ok((field, scalar_rows(&matrix, field)?, matrix.column_count()))
}

fn like(
    model: &Value,
    field: Field,
    shape: (usize, usize),
    entry: impl Fn(usize, usize) -> Scalar,
) -> Result<Value> {
    let matrix = Matrix::build(&Domain::Field(field), shape, |i, j| {
        Ok(Value::from_scalar(field, entry(i, j)))
    })?;
    Ok(super::linear_algebra::like(model, matrix))
}

fn triangular(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let (field, rows, width) = over_field(call, arguments)?;
    let (height, Triangular { places, lower, upper }) =
        (rows.len(), Triangular::of(field, rows, width, &call.control)?);
    let inner = height.min(width);
    let lower = like(&arguments[0], field, (height, inner), |i, j| lower[i][j].clone())?;
    Ok(Value::sequence([
        Value::list(places),
        lower,
        like(&arguments[0], field, (inner, width), |i, j| upper[i][j].clone())?,
    ]))
}

fn singular(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let (field, rows, width) = over_field(call, arguments)?;
    if !matches!(field, Field::Reals | Field::Complexes) {
        return Err(Error::missing("SVD other than over RR and CC with 53 bits")
            .with_help("write M ** RR")
            .into());
    }
    let entry =
        |i: usize, j: usize| if let Scalar::Float(z) = rows[i][j] { z } else { Complex64::ZERO };
    let (values, u, v) =
        singular_values(&Mat::from_fn(rows.len(), width, entry), field == Field::Reals)?;
    let u = like(&arguments[0], field, (u.nrows(), u.ncols()), |i, j| Scalar::Float(u[(i, j)]))?;
    let adjoint =
        like(&arguments[0], field, (width, width), |i, j| Scalar::Float(v[(j, i)].conj()))?;
    Ok(Value::sequence([Value::list(values), u, adjoint]))
}
