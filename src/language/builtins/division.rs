//! Dividing by a variable, pseudo-division, and divided powers.

use super::kinds::*;
use super::{Action, Builtin};
use crate::base::error::Result;
use crate::language::eval::{Call, Outcome};
use crate::language::operators::ideal_operators::polynomials_in;
use crate::language::value::{Matrix, Value};
use crate::poly::Monomial;

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["pseudoRemainder"],
        signatures: &["pseudoRemainder(f, g)"],
        summary: "The remainder of f by g in the first variable of g, with f multiplied by g's lead coefficient at each step.",
        example: "R = QQ[x, y];\npseudoRemainder(x^3 + y, y*x^2 + 1)",
        rings: &[],
        action: Action::Function(|call, arguments| {
            let [Value::Polynomial(f), Value::Polynomial(g)] = arguments else {
                return Err(call.mismatch());
            };
            Ok(f.pseudo_remainder(g, &call.control)?.into())
        }),
    },
    Builtin {
        names: &["divideByVariable"],
        signatures: &["divideByVariable(M, x)", "divideByVariable(M, x, n)"],
        summary: "The matrix with each column divided by the highest power of x that it can be, up to x^n; and the highest of those exponents.",
        example: "R = QQ[x, y];\ndivideByVariable(matrix {{x^2*y, x + y}}, x)",
        rings: &[Integral],
        action: Action::Function(divide_by_variable),
    },
    Builtin {
        names: &["toDividedPowers"],
        signatures: &["toDividedPowers f", "toDividedPowers M"],
        summary: "A polynomial in the basis of divided powers: each term times the factorials of its exponents.",
        example: "R = QQ[x, y];\ntoDividedPowers(x^3*y^2)",
        rings: &[],
        action: Action::Unary(|call, value| rescaled(call, value, false)),
    },
    Builtin {
        names: &["fromDividedPowers"],
        signatures: &["fromDividedPowers f", "fromDividedPowers M"],
        summary: "Undoes toDividedPowers.",
        example: "R = QQ[x, y];\nfromDividedPowers(x^3*y^2)",
        rings: &[],
        action: Action::Unary(|call, value| rescaled(call, value, true)),
    },
];

fn divide_by_variable(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let ([Value::Matrix(matrix), Value::Polynomial(x)]
    | [Value::Matrix(matrix), Value::Polynomial(x), _]) = arguments
    else {
        return Err(call.mismatch());
    };
    let (ring, width) = (x.ring(), matrix.column_count());
    ring.require_polynomial_ring("divideByVariable")?;
    let index = x.as_variable().ok_or_else(|| arguments[1].expected("a variable"))?;
    let most =
        arguments.get(2).map(Value::to_i64).transpose()?.and_then(|most| u32::try_from(most).ok());
    let entries = polynomials_in(ring, matrix.entries())?;
    let least = |j: usize| {
        let terms = entries.iter().skip(j).step_by(width).flat_map(|f| f.terms());
        terms.map(|term| term.monomial[index]).min().unwrap_or(0).min(most.unwrap_or(u32::MAX))
    };
    let exponents: Vec<_> = (0..width).map(least).collect();
    let entry = |i: usize, j: usize| {
        let power =
            ring.monomial(Monomial::variable(ring.variable_count(), index).pow(exponents[j])?);
        Ok(entries[i * width + j].div_rem(&power, &call.control)?.0.into())
    };
    let divided = Matrix::build(matrix.domain(), matrix.shape(), entry)?;
    Ok(Value::sequence([
        divided.into(),
        Value::from(i64::from(exponents.into_iter().max().unwrap_or(0))),
    ]))
}

fn rescaled(call: &Call, value: &Value, divides: bool) -> Outcome<Value> {
    let each = |entry: &Value| -> Result<Value> {
        let Value::Polynomial(f) = entry else { return Ok(entry.clone()) };
        Ok(f.scaled_by_factorials(divides, &call.control)?.into())
    };
    match value {
        Value::Polynomial(_) => Ok(each(value)?),
        Value::Matrix(matrix) => Ok(matrix.map(matrix.domain(), each)?.like(matrix)?.into()),
        _ => Err(call.mismatch()),
    }
}
