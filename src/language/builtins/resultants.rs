//! Resultants and discriminants.

use super::kinds::*;
use super::maps::variable_in;
use super::{Action, Builtin};
use crate::algebra::resultant::{coefficients_in, resultant};
use crate::base::error::Error;
use crate::language::eval::{Call, Outcome};
use crate::language::value::{Domain, Matrix, Value};
use crate::poly::{Monomial, Polynomial};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["resultant"],
        signatures: &["resultant(f, g, x)"],
        summary: "The determinant of sylvesterMatrix(f, g, x), which vanishes where f and g share a root in x.",
        example: "R = QQ[x, a, b];\nresultant(x^2 - a, x^3 - b, x)",
        rings: &[Integral, Nested],
        action: Action::Computation(of_two, &[]),
    },
    Builtin {
        names: &["discriminant"],
        signatures: &["discriminant(f, x)"],
        summary: "The resultant of f and its derivative in x; as in Macaulay2, it is not divided by the leading coefficient.",
        example: "R = QQ[x, p, q];\ndiscriminant(x^3 + p*x + q, x)",
        rings: &[Integral, Nested],
        action: Action::Computation(discriminant, &[]),
    },
    Builtin {
        names: &["sylvesterMatrix"],
        signatures: &["sylvesterMatrix(f, g, x)"],
        summary: "The coefficients in x of the shifts of f, and then of those of g, row by row.",
        example: "R = QQ[x, a, b];\nsylvesterMatrix(x^2 - a, x - b, x)",
        rings: &[Integral, Nested],
        action: Action::Function(sylvester),
    },
];

/// The polynomials, and the position of the variable that comes after them.
fn polynomials<const N: usize>(
    call: &Call,
    arguments: &[Value],
) -> Outcome<([Polynomial; N], usize)> {
    let [values @ .., variable @ Value::Polynomial(x)] = arguments else {
        return Err(call.mismatch());
    };
    let all =
        values.iter().map(|value| value.to_polynomial(x.ring())).collect::<Result<Vec<_>, _>>()?;
    Ok((all.try_into().map_err(|_| call.mismatch())?, variable_in(x.ring(), variable)?))
}

fn of_two(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let ([f, g], variable) = polynomials(call, arguments)?;
    Ok(resultant(&f, &g, variable, &call.control)?.into())
}

fn discriminant(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let ([f], variable) = polynomials(call, arguments)?;
    let derivative =
        f.derivative(&Monomial::variable(f.ring().variable_count(), variable), &call.control)?;
    Ok(resultant(&f, &derivative, variable, &call.control)?.into())
}

fn sylvester(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let ([f, g], variable) = polynomials(call, arguments)?;
    let (a, b) = (
        coefficients_in(&f, variable, &call.control)?,
        coefficients_in(&g, variable, &call.control)?,
    );
    let (Some(m), Some(n)) = (a.len().checked_sub(1), b.len().checked_sub(1)) else {
        return Err(Error::invalid("zero has no degree, so it has no Sylvester matrix").into());
    };
    let entry = |i: usize, j: usize| {
        let (own, shift) = if i < n { (&a, i) } else { (&b, i - n) };
        let coefficient = j.checked_sub(shift).and_then(|k| own.iter().rev().nth(k));
        Ok(coefficient.cloned().unwrap_or_else(|| f.ring().zero()).into())
    };
    Ok(Matrix::build(&Domain::Ring(f.ring().clone()), (m + n, m + n), entry)?.into())
}
