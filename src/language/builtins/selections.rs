//! Parts of polynomials, matrices and ideals that are picked by degree or by their monomials.

use super::kinds::*;
use super::{Action, Builtin};
use crate::algebra::ideal::Ideal;
use crate::algebra::monomial_ideals::{monomial_subideal, polarisation};
use crate::base::error::{Error, Result};
use crate::grading::Degree;
use crate::language::eval::{Call, Outcome};
use crate::language::operators::ideal_operators::monomial_ideal;
use crate::language::syntax;
use crate::language::value::{Matrix, Value};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["content"],
        signatures: &["content f", "content(f, x)"],
        summary: "The ideal of the coefficients, or of those as a polynomial in x.",
        example: "R = ZZ[x, y];\ntrim content(4*x + 6*y)",
        rings: COMMUTATIVE,
        action: Action::Function(content),
    },
    Builtin {
        names: &["generator"],
        signatures: &["generator I", "generator M"],
        summary: "The one generator of a principal ideal or a cyclic module.",
        example: "R = QQ[x];\ngenerator ideal(x^2, x^3)",
        rings: GLOBAL,
        action: Action::Function(generator),
    },
    Builtin {
        names: &["parts"],
        signatures: &["parts f"],
        summary: "A polynomial as an unexpanded sum of its homogeneous parts, by ascending degree.",
        example: "R = QQ[x, y];\nparts (x + y + 1)^2",
        rings: &[Integral, Skew, Local, Nested],
        action: Action::Function(|call, arguments| {
            let [Value::Polynomial(f)] = arguments else { return Err(call.mismatch()) };
            Ok(Value::typed_list(
                Value::Class("Sum"),
                f.components().into_iter().map(|(_, part)| part.into()).collect(),
            ))
        }),
    },
    Builtin {
        names: &["leadComponent"],
        signatures: &["leadComponent v", "leadComponent M"],
        summary: "The row of the leading term of a vector, or of each column that is not zero.",
        example: "R = QQ[x, y];\nleadComponent vector {x^2, y}",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            let [value @ (Value::Matrix(matrix) | Value::Vector(matrix))] = arguments else {
                return Err(call.mismatch());
            };
            let mut rows = matrix
                .morphism()?
                .matrix()
                .leading_terms()
                .columns
                .into_iter()
                .flatten()
                .map(|entry| entry.0);
            Ok(match value {
                Value::Vector(_) => rows.next().map_or(Value::Null, Value::from),
                _ => Value::list(rows),
            })
        }),
    },
    Builtin {
        names: &["submatrixByDegrees"],
        signatures: &[
            "submatrixByDegrees(M, d, e)",
            "submatrixByDegrees(M, (low, high), (low, high))",
        ],
        summary: "The rows and the columns whose degrees are these, or lie between these bounds; a bound may be left empty.",
        example: "R = QQ[x, y];\nsubmatrixByDegrees(matrix {{x, y^2, x*y}}, 0, 2)",
        rings: ANY,
        action: Action::Function(by_degrees),
    },
    Builtin {
        names: &["monomialSubideal"],
        signatures: &["monomialSubideal I"],
        summary: "The ideal of all the monomials in I.",
        example: "R = QQ[x, y];\nmonomialSubideal ideal(x^2 + y^2, x*y)",
        rings: &[],
        action: Action::Computation(
            |call, arguments| {
                let [Value::Ideal(ideal)] = arguments else { return Err(call.mismatch()) };
                Ok(monomial_ideal(&monomial_subideal(ideal, &call.control)?, &call.control)?)
            },
            &[],
        ),
    },
    Builtin {
        names: &["polarize"],
        signatures: &["polarize I", "polarize(I, VariableBaseName => \"z\")"],
        summary: "The squarefree monomial ideal in which z_{i, 0}*...*z_{i, e-1} stands for the e-th power of variable i.",
        example: "R = QQ[x, y];\npolarize monomialIdeal(x^2, x*y)",
        rings: &[],
        action: Action::Computation(polarize, &["VariableBaseName"]),
    },
    Builtin {
        names: &["isSupportedInZeroLocus"],
        signatures: &["isSupportedInZeroLocus(B, M)", "isSupportedInZeroLocus(B, I)"],
        summary: "Whether a power of the ideal B kills a module, or R/I.",
        example: "R = QQ[x, y];\nisSupportedInZeroLocus(ideal(x, y), R^1/(x^2, y))",
        rings: &[Nested],
        action: Action::Computation(
            |call, arguments| {
                let [Value::Ideal(locus), value] = arguments else { return Err(call.mismatch()) };
                let annihilator =
                    super::invariants::subject(call, value)?.annihilator(&call.control)?;
                Ok((annihilator.saturation(locus)?.dimension(&call.control)? < 0).into())
            },
            &[],
        ),
    },
];

fn content(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let coefficients = match arguments {
        [f @ Value::Polynomial(_)] => {
            let terms = call.builtin("terms", vec![f.clone()])?.members()?;
            terms
                .iter()
                .map(|term| call.builtin("leadCoefficient", vec![term.clone()]))
                .collect::<Outcome<_>>()?
        }
        [Value::Polynomial(f), x] => {
            let chosen = super::maps::variable_in(f.ring(), x)?;
            let parts =
                f.collected(&Vec::from_iter((0..f.ring().variable_count()).map(|k| k == chosen)));
            return Ok(
                Ideal::new(f.ring(), parts.into_iter().map(|(_, part)| part).collect())?.into()
            );
        }
        _ => return Err(call.mismatch()),
    };
    call.builtin("ideal", vec![Value::List(coefficients)])
}

fn generator(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [value] = arguments else { return Err(call.mismatch()) };
    let count = |call: &mut Call, value: &Value| {
        Ok::<_, crate::language::eval::Signal>(
            call.builtin("numgens", vec![value.clone()])?.to_usize()?,
        )
    };
    let value = if count(call, value)? == 1 {
        value.clone()
    } else {
        call.builtin("trim", vec![value.clone()])?
    };
    if count(call, &value)? != 1 {
        return Err(Error::invalid("trim leaves more than one generator, or none").into());
    }
    call.evaluator.binary(syntax::Binary::Subscript, &value, &0_i64.into())
}

fn by_degrees(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [Value::Matrix(matrix), rows, columns] = arguments else { return Err(call.mismatch()) };
    let chosen = |bounds: &Value, degrees: Vec<Degree>| -> Result<Vec<usize>> {
        let (low, high) = match bounds {
            Value::Sequence(pair) if let [low, high] = &pair[..] => (low, high),
            _ => (bounds, bounds),
        };
        let read = |bound: &Value| {
            if matches!(bound, Value::Null) { Ok(Vec::new()) } else { bound.to_integers() }
        };
        let (low, high) = (read(low)?, read(high)?);
        let fits = |degree: &Degree| {
            degree.iter().zip(&low).all(|(d, low)| low <= d)
                && degree.iter().zip(&high).all(|(d, high)| d <= high)
        };
        Ok((0..degrees.len()).filter(|&k| fits(&degrees[k])).collect())
    };
    let (rows, columns) =
        (chosen(rows, matrix.target().degrees)?, chosen(columns, matrix.source().degrees)?);
    Ok(Matrix::submatrix(matrix, &rows, &columns)?.into())
}

fn polarize(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [value] = arguments else { return Err(call.mismatch()) };
    let (ring, monomials) = super::monomial_ideals::generators(call, value)?;
    let stem =
        call.option("VariableBaseName").map_or(Ok("z".into()), |name| name.text(&call.control))?;
    if !syntax::is_name(&stem) {
        return Err(Error::invalid("VariableBaseName is not a name").into());
    }
    Ok(monomial_ideal(&polarisation(ring, &monomials, &stem)?, &call.control)?)
}
