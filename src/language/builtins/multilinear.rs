//! Special matrices, and the matrices and ideals that are made from submatrices.

use super::combinatorics::combinations;
use super::kinds::*;
use super::linear_algebra::like;
use super::matrices::{generic_start, of_variables};
use super::{Action, Builtin};
use crate::base::combinatorics::compositions;
use crate::base::error::{Error, Result};
use crate::field::commutative::CommutativeRing;
use crate::language::eval::{Call, Outcome};
use crate::language::operators::arithmetic::combine;
use crate::language::operators::index::positions;
use crate::language::operators::{Elements, compare};
use crate::language::syntax::Binary;
use crate::language::value::limits::{check_lists, item_count};
use crate::language::value::{Domain, Matrix, Value};
use crate::linalg::minors::Minors;

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["diagonalMatrix"],
        signatures: &[
            "diagonalMatrix L",
            "diagonalMatrix(R, L)",
            "diagonalMatrix(R, m, n, L)",
            "diagonalMatrix M",
        ],
        summary: "The matrix with these entries, or those of a row or a column, on its diagonal.",
        example: "diagonalMatrix {1, 2}",
        rings: ANY,
        action: Action::Function(diagonal),
    },
    Builtin {
        names: &["genericSkewMatrix"],
        signatures: &["genericSkewMatrix(R, x, n)", "genericSkewMatrix(R, n)"],
        summary: "A skew-symmetric n x n matrix of the variables from x on.",
        example: "R = QQ[a..c];\ngenericSkewMatrix(R, a, 3)",
        rings: ANY,
        action: Action::Function(generic_skew),
    },
    Builtin {
        names: &["submatrix'"],
        signatures: &["submatrix'(M, rows, columns)", "submatrix'(M, columns)"],
        summary: "A matrix without the listed rows and columns; an empty place drops none.",
        example: "submatrix'(matrix {{1, 2, 3}, {4, 5, 6}}, , {1})",
        rings: ANY,
        action: Action::Function(complement),
    },
    Builtin {
        names: &["compress"],
        signatures: &["compress M"],
        summary: "A matrix without its zero columns.",
        example: "compress matrix {{1, 0, 3}}",
        rings: ANY,
        action: Action::Unary(|_, value| {
            let matrix = value.to_matrix()?;
            let rows: Vec<_> = (0..matrix.row_count()).collect();
            let is_kept = |&j: &usize| rows.iter().any(|&i| !matrix.get(i, j).is_zero());
            let columns: Vec<_> = (0..matrix.column_count()).filter(is_kept).collect();
            Ok(like(value, matrix.submatrix(&rows, &columns)?))
        }),
    },
    Builtin {
        names: &["exteriorPower"],
        signatures: &["exteriorPower(k, M)"],
        summary: "The matrix of the k x k minors, with rows and columns in the order of `subsets`; or the exterior power of a module.",
        example: "exteriorPower(2, matrix {{1, 2, 3}, {4, 5, 7}})",
        rings: COMMUTATIVE,
        action: Action::Computation(exterior_power, &[]),
    },
    Builtin {
        names: &["symmetricPower"],
        signatures: &["symmetricPower(k, M)"],
        summary: "The products of k entries of a matrix with one row.",
        example: "R = QQ[x, y];\nsymmetricPower(2, vars R)",
        rings: &[Integral, Skew, Local, Nested],
        action: Action::Function(symmetric_power),
    },
    Builtin {
        names: &["pfaffians"],
        signatures: &["pfaffians(k, M)"],
        summary: "The ideal of the k x k Pfaffians of a skew-symmetric matrix.",
        example: "R = QQ[a..f];\npfaffians(4, genericSkewMatrix(R, a, 4))",
        rings: COMMUTATIVE,
        action: Action::Function(pfaffians),
    },
    Builtin {
        names: &["permanents"],
        signatures: &["permanents(k, M)"],
        summary: "The ideal of the k x k permanents.",
        example: "R = QQ[a..d];\npermanents(2, matrix {{a, b}, {c, d}})",
        rings: COMMUTATIVE,
        action: Action::Function(permanents),
    },
];

fn diagonal(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let (given, entries) = match arguments {
        [Value::Matrix(matrix)] => {
            (Some(matrix.domain().clone()), matrix.by_columns().cloned().collect())
        }
        [Value::List(entries)] | [_, _, Value::List(entries)] => (None, Value::spliced(entries)),
        [ring, Value::List(entries)] | [ring, _, _, Value::List(entries)] => {
            (Some(Domain::named(ring).ok_or_else(|| call.mismatch())?), Value::spliced(entries))
        }
        _ => return Err(call.mismatch()),
    };
    let shape = match arguments {
        [.., rows, columns, _] => (rows.to_usize()?, columns.to_usize()?),
        _ => (entries.len(), entries.len()),
    };
    if entries.len() > shape.0.min(shape.1) {
        return Err(Error::invalid("there are more entries than places on the diagonal").into());
    }
    let domain = given.map_or_else(|| Domain::common(&entries), Ok)?;
    let entry = |i: usize, j| {
        Ok(entries.get(i).filter(|_| i == j).cloned().unwrap_or_else(|| 0_i64.into()))
    };
    Ok(Matrix::build(&domain, shape, entry)?.into())
}

fn generic_skew(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let (ring, first, [size]) = generic_start(call, arguments)? else {
        return Err(call.mismatch());
    };
    let n = size.to_usize()?;
    let count = item_count(n.checked_mul(n))?.saturating_sub(n) / 2;
    let row = of_variables(ring, (1, count), |_, k| first + k)?.to_matrix()?;
    let elements = Elements { domain: row.domain(), control: &call.control };
    let above = |i: usize, j: usize| row.get(0, i * n + j - (i + 1) * (i + 2) / 2);
    let entry = |i: usize, j: usize| match i.cmp(&j) {
        std::cmp::Ordering::Less => Ok(above(i, j).clone()),
        std::cmp::Ordering::Equal => elements.integer(0),
        std::cmp::Ordering::Greater => elements.neg(above(j, i)),
    };
    Ok(Matrix::build(row.domain(), (n, n), entry)?.into())
}

fn complement(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let (value, rows, columns) = match arguments {
        [value, columns] => (value, &Value::Null, columns),
        [value, rows, columns] => (value, rows, columns),
        _ => return Err(call.mismatch()),
    };
    let kept = |dropped: &Value, count: usize| -> Result<Vec<usize>> {
        let mut is_kept = vec![true; count];
        if !matches!(dropped, Value::Null) {
            // As in Macaulay2, there is no harm in dropping what lies past the end.
            let present = Value::spliced(&dropped.members()?)
                .into_iter()
                .filter(|k| k.to_usize().map_or(true, |k| k < count));
            positions(&Value::list(present), count)?.into_iter().for_each(|k| is_kept[k] = false);
        }
        Ok((0..count).filter(|&k| is_kept[k]).collect())
    };
    let matrix = value.to_matrix()?;
    Ok(like(
        value,
        matrix
            .submatrix(&kept(rows, matrix.row_count())?, &kept(columns, matrix.column_count())?)?,
    ))
}

/// The subsets of rows and of columns of a size; there are none of a negative size.
fn choices(size: &Value, matrix: &Matrix) -> Result<[Vec<Vec<usize>>; 2]> {
    let size = usize::try_from(size.to_i64()?).unwrap_or(usize::MAX);
    let (rows, columns) =
        (combinations(matrix.row_count(), size)?, combinations(matrix.column_count(), size)?);
    item_count(rows.len().checked_mul(columns.len()))?;
    Ok([rows, columns])
}

fn exterior_power(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    if let [size, module @ (Value::Module(_) | Value::FreeModule(_))] = arguments {
        let size = usize::try_from(size.to_i64()?).unwrap_or(usize::MAX);
        return Ok(module
            .to_subquotient(&call.control)?
            .exterior_power(size, &call.control)?
            .into());
    }
    let [size, Value::Matrix(matrix)] = arguments else { return Err(call.mismatch()) };
    let [rows, columns] = choices(size, matrix)?;
    let elements = Elements { domain: matrix.domain(), control: &call.control };
    let mut minors = Minors::new(&elements, matrix.entries(), matrix.column_count(), &call.control);
    let entry = |i: usize, j: usize| minors.get(&rows[i], &columns[j]);
    let power = Matrix::build(matrix.domain(), (rows.len(), columns.len()), entry)?;
    Ok(crate::language::operators::grading::of_exterior_power(matrix, &rows, &columns, power)?
        .into())
}

fn symmetric_power(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    if let [size, module @ (Value::Module(_) | Value::FreeModule(_))] = arguments {
        let module = module.to_subquotient(&call.control)?;
        module.ring().require_commutative("symmetric powers of modules")?;
        return Ok(match usize::try_from(size.to_i64()?) {
            Ok(size) => module.symmetric_power(size, &call.control)?,
            Err(_) => crate::algebra::module::Subquotient::free(module.ring(), &[]),
        }
        .into());
    }
    let [size, Value::Matrix(row)] = arguments else { return Err(call.mismatch()) };
    if row.row_count() != 1 {
        return Err(Error::missing("symmetric powers of a matrix with several rows").into());
    }
    let (mut all, length) = (Vec::new(), row.column_count());
    for exponents in
        usize::try_from(size.to_i64()?).into_iter().flat_map(|size| compositions(length, size))
    {
        call.control.check()?;
        check_lists(all.len() + 1, length)?;
        all.push(exponents);
    }
    all.sort_unstable_by(|a, b| b.cmp(a));
    let product = |_, k: usize| {
        let mut powers = row.entries().iter().zip(&all[k]).filter(|(_, exponent)| **exponent > 0);
        powers.try_fold(Value::from(1_i64), |product, (entry, &exponent)| {
            let power = combine(Binary::Power, entry, &exponent.into(), &call.control)?;
            combine(Binary::Multiply, &product, &power, &call.control)
        })
    };
    Ok(Matrix::build(row.domain(), (1, all.len()), product)?.into())
}

/// The ideal of the nonzero ones among these elements of a matrix's ring.
pub(super) fn ideal_of_nonzero(
    call: &Call,
    matrix: &Matrix,
    mut generators: Vec<Value>,
) -> Outcome<Value> {
    generators.retain(|generator| !generator.is_zero());
    let row =
        Matrix::build(matrix.domain(), (1, generators.len()), |_, j| Ok(generators[j].clone()))?;
    Ok(match row.domain() {
        Domain::Integers | Domain::Field(_) => Value::NumberIdeal(row.into()),
        _ => call.ideal_of(&row.into())?.into(),
    })
}

fn pfaffians(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [size, Value::Matrix(matrix)] = arguments else { return Err(call.mismatch()) };
    let (n, control) = (matrix.require_square()?, &call.control);
    let elements = Elements { domain: matrix.domain(), control };
    for (i, j) in (0..n).flat_map(|i| (0..=i).map(move |j| (i, j))) {
        let opposite =
            if i == j { elements.integer(0)? } else { elements.neg(matrix.get(j, i))? };
        if !compare::same(matrix.get(i, j), &opposite, control)? {
            return Err(
                Error::invalid(format!("this matrix is not skew-symmetric at ({i}, {j})")).into()
            );
        }
    }
    let mut expansions = Minors::new(&elements, matrix.entries(), n, control);
    let chosen = combinations(n, usize::try_from(size.to_i64()?).unwrap_or(usize::MAX))?;
    let generators = chosen.iter().map(|rows| expansions.pfaffian(rows)).collect::<Result<_>>()?;
    ideal_of_nonzero(call, matrix, generators)
}

fn permanents(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [size, Value::Matrix(matrix)] = arguments else { return Err(call.mismatch()) };
    let [rows, columns] = choices(size, matrix)?;
    let elements = Elements { domain: matrix.domain(), control: &call.control };
    let mut expansions =
        Minors::new(&elements, matrix.entries(), matrix.column_count(), &call.control);
    let places = columns.iter().flat_map(|columns| rows.iter().map(move |rows| (rows, columns)));
    let generators =
        places.map(|(rows, columns)| expansions.permanent(rows, columns)).collect::<Result<_>>()?;
    ideal_of_nonzero(call, matrix, generators)
}
