//! Making matrices and taking them apart; determinants, minors and Jacobians.

use std::rc::Rc;

use super::combinatorics::combinations;
use super::kinds::*;
use super::linear_algebra::like;
use super::multilinear::ideal_of_nonzero;
use super::{Action, Builtin};
use crate::base::error::{Error, Result};
use crate::language::eval::{Call, Outcome};
use crate::language::operators;
use crate::language::operators::Elements;
use crate::language::operators::Total;
use crate::language::operators::index::positions;
use crate::language::operators::promotion;
use crate::language::syntax::Binary;
use crate::language::value::limits::item_count;
use crate::language::value::{Domain, Matrix, Value};
use crate::linalg::minors::Minors;
use crate::poly::Ring;

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["matrix"],
        signatures: &["matrix {{a, b}, {c, d}}", "matrix(R, rows)", "matrix \"x,y;z,x2\""],
        summary: "The matrix with these rows of entries or of blocks; M_(i,j), M_{j} and M^{i} select from it.",
        example: "M = matrix {{1, 2}, {3, 4}};\nM^2 | M_{0}",
        rings: ANY,
        action: Action::Function(matrix),
    },
    Builtin {
        names: &["genericMatrix"],
        signatures: &["genericMatrix(R, x, m, n)", "genericMatrix(R, m, n)"],
        summary: "An m x n matrix of the variables from x on, filled column by column.",
        example: "R = QQ[a..f];\ngenericMatrix(R, a, 2, 3)",
        rings: ANY,
        action: Action::Function(generic),
    },
    Builtin {
        names: &["genericSymmetricMatrix"],
        signatures: &["genericSymmetricMatrix(R, x, n)", "genericSymmetricMatrix(R, n)"],
        summary: "A symmetric n x n matrix of the variables from x on.",
        example: "R = QQ[a..f];\ngenericSymmetricMatrix(R, a, 3)",
        rings: ANY,
        action: Action::Function(generic_symmetric),
    },
    Builtin {
        names: &["id"],
        signatures: &["id_(R^n)"],
        summary: "The identity matrix.",
        example: "id_(QQ^2)",
        rings: ANY,
        action: Action::Symbol,
    },
    Builtin {
        names: &["transpose"],
        signatures: &["transpose M", "transpose L"],
        summary: "A matrix, or a list of lists, with rows and columns exchanged.",
        example: "transpose matrix {{1, 2, 3}}",
        rings: ANY,
        action: Action::Function(transpose),
    },
    Builtin {
        names: &["entries"],
        signatures: &["entries M"],
        summary: "The list of the rows, each a list.",
        example: "entries matrix {{1, 2}, {3, 4}}",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            if let [Value::Vector(column)] = arguments {
                return Ok(Value::list(column.in_ambient(&call.control)?.entries().to_vec()));
            }
            Ok(Value::list(
                only_matrix(call, arguments)?.rows().map(|row| Value::list(row.to_vec())),
            ))
        }),
    },
    Builtin {
        names: &["submatrix"],
        signatures: &["submatrix(M, rows, columns)", "submatrix(M, columns)"],
        summary: "The rows and columns at the listed positions; an empty place keeps them all.",
        example: "submatrix(matrix {{1, 2, 3}, {4, 5, 6}}, {1}, {0, 2})",
        rings: ANY,
        action: Action::Function(submatrix),
    },
    Builtin {
        names: &["det", "determinant"],
        signatures: &["det M"],
        summary: "The determinant.",
        example: "R = QQ[a..d];\ndet matrix {{a, b}, {c, d}}",
        rings: COMMUTATIVE,
        action: Action::Computation(det, &[]),
    },
    Builtin {
        names: &["minors"],
        signatures: &["minors(k, M)", "minors(k, M, Limit => n)"],
        summary: "The ideal of the k x k minors.",
        example: "R = QQ[a..d];\nminors(2, matrix {{a, b, c}, {b, c, d}})",
        rings: COMMUTATIVE,
        action: Action::Computation(minors, &["Limit"]),
    },
    Builtin {
        names: &["jacobian"],
        signatures: &["jacobian I", "jacobian M", "jacobian f"],
        summary: "The matrix of first derivatives, with one row for each variable.",
        example: "R = QQ[x, y];\njacobian ideal(x^2*y, x + y)",
        rings: COMMUTATIVE,
        action: Action::Function(jacobian),
    },
    Builtin {
        names: &["trace"],
        signatures: &["trace M"],
        summary: "The sum of the diagonal.",
        example: "trace matrix {{1, 2}, {3, 4}}",
        rings: ANY,
        action: Action::Function(trace),
    },
    Builtin {
        names: &["rank"],
        signatures: &["rank M", "rank source M"],
        summary: "The rank of a matrix with exact entries, or of a free module.",
        example: "rank matrix {{1, 2}, {2, 4}}",
        rings: ANY,
        action: Action::Computation(rank, &[]),
    },
    Builtin {
        names: &["numRows", "numrows"],
        signatures: &["numRows M"],
        summary: "The number of rows.",
        example: "numRows matrix {{1, 2, 3}}",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            Ok(only_matrix(call, arguments)?.row_count().into())
        }),
    },
    Builtin {
        names: &["numColumns", "numcols"],
        signatures: &["numColumns M"],
        summary: "The number of columns.",
        example: "numColumns matrix {{1, 2, 3}}",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            Ok(only_matrix(call, arguments)?.column_count().into())
        }),
    },
    Builtin {
        names: &["source"],
        signatures: &["source M", "source F"],
        summary: "The module that a matrix maps from, with one generator for each column; or the source of a ring map.",
        example: "numgens source matrix {{1, 2, 3}}",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            if let [Value::RingMap(map)] = arguments {
                return Ok(map.source.clone().into());
            }
            Ok(only_matrix(call, arguments)?.source_module())
        }),
    },
    Builtin {
        names: &["target"],
        signatures: &["target M", "target F"],
        summary: "The module that a matrix maps to, with one generator for each row; or the target of a ring map.",
        example: "numgens target matrix {{1, 2, 3}}",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            if let [Value::RingMap(map)] = arguments {
                return Ok(map.target.clone().into());
            }
            match arguments {
                [Value::GroebnerBasis(ideal)] => {
                    return Ok(Value::Ring(ideal.ring().clone()).to_module()?.into());
                }
                [Value::ModuleBasis(basis, _)] => return Ok(basis.target_module()),
                _ => {}
            }
            Ok(only_matrix(call, arguments)?.target_module())
        }),
    },
];

/// A matrix, or what a mutable one holds now.
fn only_matrix(call: &Call, arguments: &[Value]) -> Outcome<Rc<Matrix>> {
    let [value] = arguments else { return Err(call.mismatch()) };
    value.to_matrix().map_err(|_| call.mismatch())
}

/// The rows of a list of lists, which must have one length.
fn rows_of(rows: &[Value]) -> Result<Vec<Vec<Value>>> {
    let row = |row: &Value| match row.items() {
        Some(items) => Ok(Value::spliced(items)),
        None => Err(row
            .expected("a row in braces")
            .with_help("a matrix with one row is matrix {{a, b}}")),
    };
    rows.iter().map(row).collect()
}

fn width(rows: &[Vec<Value>]) -> Result<usize> {
    let width = rows.first().map_or(0, Vec::len);
    match rows.iter().position(|row| row.len() != width) {
        None => Ok(width),
        Some(k) => Err(Error::invalid(format!(
            "row {k} has length {}, but row 0 has length {width}",
            rows[k].len()
        ))
        .with_help("all the rows must have one length")),
    }
}

pub(super) fn matrix(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let rows = match arguments {
        [value] if let Ok(matrix) = value.to_matrix() => return Ok(Value::Matrix(matrix)),
        [Value::RingMap(map)] => return Ok(map.matrix()?.into()),
        [element] if Domain::of(element).is_some() => vec![arguments.to_vec()],
        [Value::Vector(column)] => return Ok(Value::Matrix(column.clone())),
        [Value::List(columns)] if matches!(columns.first(), Some(Value::Vector(_))) => {
            return Ok(Value::Matrix(operators::module_operators::side_by_side(
                columns,
                &call.control,
            )?));
        }
        [Value::String(text)] => call.evaluator.read_compact(text)?,
        [Value::List(rows)] | [_, Value::List(rows)] => {
            let is_repeated = |row: &Value| matches!(row, Value::Sequence(r) if r.iter().all(|i| i.items().is_some()));
            rows_of(&if rows.iter().any(is_repeated) {
                Value::spliced(rows)
            } else {
                rows.to_vec()
            })?
        }
        _ => return Err(call.mismatch()),
    };
    if rows.iter().flatten().any(|entry| matches!(entry, Value::Matrix(_))) {
        return blocks(call, &rows);
    }
    let domain = match arguments {
        [ring, _] => Domain::named(ring).ok_or_else(|| call.mismatch())?,
        _ => Domain::common(rows.iter().flatten())?,
    };
    Ok(Matrix::build(&domain, (rows.len(), width(&rows)?), |i, j| Ok(rows[i][j].clone()))?.into())
}

/// Joins blocks. A scalar among them is that multiple of the identity, or a zero block of any shape.
fn blocks(call: &Call, rows: &[Vec<Value>]) -> Outcome<Value> {
    let shape =
        |value: &Value| if let Value::Matrix(block) = value { Some(block.shape()) } else { None };
    let join = |operator, parts: Vec<Value>| {
        let (first, rest) =
            parts.split_first().ok_or_else(|| Error::invalid("a row of blocks is empty"))?;
        rest.iter()
            .try_fold(first.clone(), |a, b| operators::binary(operator, &a, b, &call.control))
    };
    let mut strips = Vec::new();
    for row in rows {
        let height = row.iter().find_map(shape).map_or(1, |shape| shape.0);
        let block = |(j, value): (usize, &Value)| {
            if shape(value).is_some() {
                return Ok(value.clone());
            }
            let above = rows.iter().find_map(|row| shape(row.get(j)?)).filter(|_| value.is_zero());
            let entry = |i, j| Ok(if i == j { value.clone() } else { 0_i64.into() });
            Ok(Matrix::build(
                &Domain::common([value])?,
                (height, above.map_or(height, |s| s.1)),
                entry,
            )?
            .into())
        };
        strips.push(join(Binary::Bar, row.iter().enumerate().map(block).collect::<Result<_>>()?)?);
    }
    Ok(join(Binary::Stack, strips)?)
}

/// The ring, the position of the first variable, and the remaining arguments.
pub(super) fn generic_start<'v>(
    call: &Call,
    arguments: &'v [Value],
) -> Outcome<(&'v Ring, usize, &'v [Value])> {
    match arguments {
        [Value::Ring(ring), Value::Polynomial(x), sizes @ ..]
            if let Some(first) = x.as_variable() =>
        {
            ring.require_same(x.ring())?;
            Ok((ring, first, sizes))
        }
        [Value::Ring(ring), sizes @ ..] => Ok((ring, 0, sizes)),
        _ => Err(call.mismatch()),
    }
}

pub(super) fn of_variables(
    ring: &Ring,
    shape: (usize, usize),
    position: impl Fn(usize, usize) -> usize,
) -> Outcome<Value> {
    let entry = |i, j| match position(i, j) {
        index if index < ring.variable_count() => Ok(ring.variable(index).into()),
        _ => Err(Error::invalid("the ring has too few variables for this matrix")
            .with_help("add variables, or start from an earlier one")),
    };
    Ok(Matrix::build(&Domain::Ring(ring.clone()), shape, entry)?.into())
}

fn generic(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let (ring, first, [rows, columns]) = generic_start(call, arguments)? else {
        return Err(call.mismatch());
    };
    let shape = (rows.to_usize()?, columns.to_usize()?);
    of_variables(ring, shape, |i, j| first + j * shape.0 + i)
}

fn generic_symmetric(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let (ring, first, [size]) = generic_start(call, arguments)? else {
        return Err(call.mismatch());
    };
    let n = size.to_usize()?;
    of_variables(ring, (n, n), |i, j| {
        let (i, j) = (i.min(j), i.max(j));
        first + i * n - i * (i + 1) / 2 + j
    })
}

fn transpose(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [Value::List(rows)] = arguments else {
        return only_matrix(call, arguments).map(|matrix| like(&arguments[0], matrix.transposed()));
    };
    let rows: Vec<_> = rows.iter().map(|row| Ok(row.members()?.to_vec())).collect::<Result<_>>()?;
    Ok(Value::list((0..width(&rows)?).map(|j| Value::list(rows.iter().map(|row| row[j].clone())))))
}

fn submatrix(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let (matrix, rows, columns) = match arguments {
        [Value::Matrix(matrix), columns] => (matrix, &Value::Null, columns),
        [Value::Matrix(matrix), rows, columns] => (matrix, rows, columns),
        _ => return Err(call.mismatch()),
    };
    let (rows, columns) =
        (positions(rows, matrix.row_count())?, positions(columns, matrix.column_count())?);
    Ok(matrix.submatrix(&rows, &columns)?.into())
}

fn det(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let matrix = only_matrix(call, arguments)?;
    let all: Vec<_> = (0..matrix.require_square()?).collect();
    let ring = Elements { domain: matrix.domain(), control: &call.control };
    Ok(Minors::new(&ring, matrix.entries(), all.len(), &call.control).get(&all, &all)?)
}

fn minors(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [size, Value::Matrix(matrix)] = arguments else { return Err(call.mismatch()) };
    let size = size.to_i64()?.max(0) as usize;
    let (rows, columns) =
        (combinations(matrix.row_count(), size)?, combinations(matrix.column_count(), size)?);
    item_count(rows.len().checked_mul(columns.len()))?;
    let elements = Elements { domain: matrix.domain(), control: &call.control };
    let mut minors = Minors::new(&elements, matrix.entries(), matrix.column_count(), &call.control);
    let (limit, mut generators) = (
        call.option("Limit").filter(|limit| limit.is_number()).map(Value::to_usize).transpose()?,
        Vec::new(),
    );
    for (rows, columns) in
        columns.iter().flat_map(|columns| rows.iter().map(move |rows| (rows, columns)))
    {
        if Some(generators.len()) == limit {
            break;
        }
        generators.extend(Some(minors.get(rows, columns)?).filter(|minor| !minor.is_zero()));
    }
    ideal_of_nonzero(call, matrix, generators)
}

fn jacobian(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let ideal = match arguments {
        [matrix @ Value::Matrix(own)] if let Domain::Ring(ring) = own.domain() => {
            let variables =
                Matrix::row(ring, (0..ring.own_variable_count()).map(|k| ring.variable(k)));
            return super::polynomials::pairwise(
                call,
                &[variables.transposed().into(), matrix.clone()],
                super::polynomials::derivative,
            );
        }
        [Value::Ring(ring)] => {
            let relations = call.builtin("presentation", arguments.to_vec())?;
            let lifted = jacobian(call, &[relations])?;
            return Ok(promotion::into_quotient(&lifted, ring, &call.control)?.unwrap_or(lifted));
        }
        [value] => call.ideal(value)?,
        _ => return Err(call.mismatch()),
    };
    jacobian(call, &[Matrix::row(ideal.ring(), ideal.generators(&call.control)?).into()])
}

fn trace(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let matrix = only_matrix(call, arguments)?;
    let mut total = Total::Value(matrix.domain().integer(0)?);
    (0..matrix.require_square()?)
        .try_for_each(|i| total.push(Binary::Add, matrix.get(i, i), &call.control))?;
    Ok(total.finish()?)
}

fn rank(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    if let [Value::FreeModule(module)] = arguments {
        return Ok(module.degrees.len().into());
    }
    if let [Value::Module(module)] = arguments {
        return Ok(module.rank(&call.control)?.into());
    }
    if let [Value::Matrix(matrix)] = arguments
        && (!matrix.is_between_free()
            || matches!(matrix.domain(), Domain::Ring(ring) if ring.is_quotient()))
    {
        return Ok(Value::from(matrix.morphism()?.image(&call.control)?)
            .to_module()?
            .rank(&call.control)?
            .into());
    }
    Ok(super::linear_algebra::rank(call, &*only_matrix(call, arguments)?)?.into())
}
