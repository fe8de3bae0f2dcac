//! Matrices whose entries can be assigned to, and operations on their rows and columns.

use super::kinds::*;
use super::{Action, Builtin};
use crate::base::error::{Error, Result};
use crate::language::eval::{Call, Outcome};
use crate::language::operators::arithmetic::combine;
use crate::language::operators::index::position;
use crate::language::syntax::Binary;
use crate::language::value::{Domain, Matrix, MutableMatrix, Value};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["mutableMatrix"],
        signatures: &["mutableMatrix M", "mutableMatrix rows", "mutableMatrix(R, m, n)"],
        summary: "A matrix whose entries are assigned to with N_(i,j) = a; `matrix` makes it a plain one again.",
        example: "N = mutableMatrix(QQ, 2, 2); N_(0, 1) = 5;\nmatrix N",
        rings: ANY,
        action: Action::Computation(mutable_matrix, &["Dense"]),
    },
    Builtin {
        names: &["mutableIdentity"],
        signatures: &["mutableIdentity(R, n)"],
        summary: "The identity as a mutable matrix.",
        example: "mutableIdentity(QQ, 2)",
        rings: ANY,
        action: Action::Computation(
            |call, arguments| match arguments {
                [ring, size] if let Some(domain) = Domain::named(ring) => Ok(
                    Value::mutable_matrix(&Matrix::scalar(&domain.integer(1)?, size.to_usize()?)?),
                ),
                _ => Err(call.mismatch()),
            },
            &["Dense"],
        ),
    },
    Builtin {
        names: &["rowSwap"],
        signatures: &["rowSwap(N, i, j)"],
        summary: "Exchanges two rows of a mutable matrix.",
        example: "rowSwap(mutableIdentity(ZZ, 2), 0, 1)",
        rings: ANY,
        action: Action::Function(|call, arguments| swap(call, arguments, false)),
    },
    Builtin {
        names: &["columnSwap"],
        signatures: &["columnSwap(N, i, j)"],
        summary: "Exchanges two columns of a mutable matrix.",
        example: "columnSwap(mutableIdentity(ZZ, 2), 0, 1)",
        rings: ANY,
        action: Action::Function(|call, arguments| swap(call, arguments, true)),
    },
    Builtin {
        names: &["rowAdd"],
        signatures: &["rowAdd(N, i, a, j)"],
        summary: "Adds a times row j to row i of a mutable matrix.",
        example: "rowAdd(mutableIdentity(ZZ, 2), 0, 5, 1)",
        rings: &[Integral, Nested],
        action: Action::Function(|call, arguments| add(call, arguments, false)),
    },
    Builtin {
        names: &["columnAdd"],
        signatures: &["columnAdd(N, i, a, j)"],
        summary: "Adds a times column j to column i of a mutable matrix.",
        example: "columnAdd(mutableIdentity(ZZ, 2), 0, 5, 1)",
        rings: &[Integral, Nested],
        action: Action::Function(|call, arguments| add(call, arguments, true)),
    },
    Builtin {
        names: &["rowMult"],
        signatures: &["rowMult(N, i, a)"],
        summary: "Multiplies a row of a mutable matrix by a.",
        example: "rowMult(mutableIdentity(ZZ, 2), 0, 5)",
        rings: &[Integral, Nested],
        action: Action::Function(|call, arguments| multiply(call, arguments, false)),
    },
    Builtin {
        names: &["columnMult"],
        signatures: &["columnMult(N, i, a)"],
        summary: "Multiplies a column of a mutable matrix by a.",
        example: "columnMult(mutableIdentity(ZZ, 2), 0, 5)",
        rings: &[Integral, Nested],
        action: Action::Function(|call, arguments| multiply(call, arguments, true)),
    },
    Builtin {
        names: &["rowPermute"],
        signatures: &["rowPermute(N, i, L)"],
        summary: "Puts the rows of a mutable matrix from i on in the order of a permutation.",
        example: "rowPermute(mutableIdentity(ZZ, 3), 1, {1, 0})",
        rings: ANY,
        action: Action::Function(|call, arguments| permute(call, arguments, false)),
    },
    Builtin {
        names: &["columnPermute"],
        signatures: &["columnPermute(N, i, L)"],
        summary: "Puts the columns of a mutable matrix from i on in the order of a permutation.",
        example: "columnPermute(mutableIdentity(ZZ, 3), 1, {1, 0})",
        rings: ANY,
        action: Action::Function(|call, arguments| permute(call, arguments, true)),
    },
];

fn mutable_matrix(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let matrix = match arguments {
        [ring, rows, columns] if let Some(domain) = Domain::named(ring) => Matrix::build(
            &domain,
            (rows.to_usize()?, columns.to_usize()?),
            |_, _| Ok(0_i64.into()),
        )?
        .into(),
        _ => super::matrices::matrix(call, arguments)?,
    };
    Ok(Value::mutable_matrix(&*matrix.to_matrix()?))
}

/// The rows of a mutable matrix, or its columns.
struct Lines<'a> {
    matrix: &'a MutableMatrix,
    are_columns: bool,
}

impl Lines<'_> {
    fn places(&self, index: &Value) -> Result<Vec<(usize, usize)>> {
        let (rows, columns) = self.matrix.shape;
        Ok(if self.are_columns {
            let j = position(index, columns)?;
            (0..rows).map(|i| (i, j)).collect()
        } else {
            let i = position(index, rows)?;
            (0..columns).map(|j| (i, j)).collect()
        })
    }

    fn get(&self, index: &Value) -> Result<Vec<Value>> {
        Ok(self.places(index)?.into_iter().map(|(i, j)| self.matrix.get(i, j)).collect())
    }

    fn set(&self, call: &Call, index: &Value, entries: &[Value]) -> Result<()> {
        let mut places = self.places(index)?.into_iter().zip(entries);
        places.try_for_each(|(at, entry)| self.matrix.set(at, entry, &call.control))
    }

    fn multiple(&self, call: &Call, factor: &Value, index: &Value) -> Result<Vec<Value>> {
        let factor = self.matrix.domain.promote(factor)?;
        self.get(index)?
            .iter()
            .map(|entry| combine(Binary::Multiply, &factor, entry, &call.control))
            .collect()
    }
}

fn swap(call: &Call, arguments: &[Value], are_columns: bool) -> Outcome<Value> {
    let [Value::MutableMatrix(matrix), i, j] = arguments else { return Err(call.mismatch()) };
    let lines = Lines { matrix, are_columns };
    let (first, second) = (lines.get(i)?, lines.get(j)?);
    lines.set(call, i, &second)?;
    lines.set(call, j, &first)?;
    Ok(arguments[0].clone())
}

fn add(call: &Call, arguments: &[Value], are_columns: bool) -> Outcome<Value> {
    let [Value::MutableMatrix(matrix), i, factor, j] = arguments else {
        return Err(call.mismatch());
    };
    let lines = Lines { matrix, are_columns };
    let pairs = lines.get(i)?.into_iter().zip(lines.multiple(call, factor, j)?);
    let sums = pairs.map(|(a, b)| combine(Binary::Add, &a, &b, &call.control));
    lines.set(call, i, &sums.collect::<Result<Vec<_>>>()?)?;
    Ok(arguments[0].clone())
}

fn multiply(call: &Call, arguments: &[Value], are_columns: bool) -> Outcome<Value> {
    let [Value::MutableMatrix(matrix), i, factor] = arguments else { return Err(call.mismatch()) };
    let lines = Lines { matrix, are_columns };
    lines.set(call, i, &lines.multiple(call, factor, i)?)?;
    Ok(arguments[0].clone())
}

fn permute(call: &Call, arguments: &[Value], are_columns: bool) -> Outcome<Value> {
    let [Value::MutableMatrix(matrix), start, order @ Value::List(_)] = arguments else {
        return Err(call.mismatch());
    };
    let (lines, start, order) =
        (Lines { matrix, are_columns }, start.to_usize()? as i64, order.to_integers()?);
    let mut sorted = order.clone();
    sorted.sort_unstable();
    if !sorted.into_iter().eq(0..order.len() as i64) {
        return Err(Error::invalid("this list is not a permutation of 0, 1, ...").into());
    }
    let moved = order
        .iter()
        .map(|&k| lines.get(&start.saturating_add(k).into()))
        .collect::<Result<Vec<_>>>()?;
    moved.iter().zip(0..).try_for_each(|(line, k)| lines.set(call, &(start + k).into(), line))?;
    Ok(arguments[0].clone())
}
