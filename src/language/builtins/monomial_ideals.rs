//! Monomial ideals and monomial curves.

use super::{Action, Builtin};
use crate::algebra::ideal::Ideal;
use crate::algebra::monomial_ideals::{
    alexander_dual, borel_closure, borel_moves, least_common_multiple, monomial_curve,
};
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::language::eval::{Call, Outcome};
use crate::language::operators::ideal_operators::monomial_ideal;
use crate::language::value::{Matrix, Value};
use crate::poly::{Monomial, Ring};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["monomialCurveIdeal"],
        signatures: &["monomialCurveIdeal(R, {a, b, ...})"],
        summary: "The ideal of the projective curve (1 : t^a : t^b : ...), in the first variables of R.",
        example: "R = QQ[a..d];\nmonomialCurveIdeal(R, {1, 2, 3})",
        rings: &[],
        action: Action::Computation(
            |call, arguments| {
                let [Value::Ring(ring), exponents @ Value::List(_)] = arguments else {
                    return Err(call.mismatch());
                };
                Ok(monomial_curve(ring, &exponents_in(exponents)?, &call.control)?.into())
            },
            &[],
        ),
    },
    Builtin {
        names: &["isMonomialIdeal"],
        signatures: &["isMonomialIdeal I"],
        summary: "Whether a value is an ideal whose given generators are monomials.",
        example: "R = QQ[x, y];\nisMonomialIdeal ideal(x^2, x*y)",
        rings: &[],
        action: Action::Unary(|call, value| {
            let Value::Ideal(ideal) = value else { return Ok(false.into()) };
            let is_monomial = |f: &crate::poly::Polynomial| matches!(f.terms(), [term] if term.coefficient.is_one());
            Ok((!ideal.ring().is_quotient()
                && ideal.generators(&call.control)?.iter().all(is_monomial))
            .into())
        }),
    },
    Builtin {
        names: &["isSquareFree"],
        signatures: &["isSquareFree I"],
        summary: "Whether no generator of a monomial ideal has a square factor.",
        example: "R = QQ[x, y, z];\nisSquareFree monomialIdeal(x*y, z)",
        rings: &[],
        action: Action::Unary(|call, value| {
            Ok(generators(call, value)?
                .1
                .iter()
                .all(|monomial| monomial.iter().all(|&e| e <= 1))
                .into())
        }),
    },
    Builtin {
        names: &["borel"],
        signatures: &["borel I", "borel M"],
        summary: "The least strongly stable ideal that holds a monomial ideal, or a row of monomials.",
        example: "R = QQ[x, y, z];\nborel monomialIdeal(y*z)",
        rings: &[],
        action: Action::Unary(borel),
    },
    Builtin {
        names: &["isBorel"],
        signatures: &["isBorel I"],
        summary: "Whether a monomial ideal is strongly stable.",
        example: "R = QQ[x, y];\nisBorel monomialIdeal(x^2, x*y)",
        rings: &[],
        action: Action::Unary(|call, value| {
            let (_, all) = generators(call, value)?;
            for moved in all.iter().flat_map(borel_moves) {
                call.control.check()?;
                if !all.iter().any(|generator| generator.divides(&moved)) {
                    return Ok(false.into());
                }
            }
            Ok(true.into())
        }),
    },
];

fn exponents_in(list: &Value) -> Result<Vec<u32>> {
    Value::spliced(&list.members()?)
        .iter()
        .map(|e| limits::exponent(e.to_usize()? as u64))
        .collect()
}

/// The ring and the minimal generators of a `monomialIdeal`.
pub(super) fn generators<'v>(call: &Call, value: &'v Value) -> Outcome<(&'v Ring, Vec<Monomial>)> {
    match value {
        Value::Ideal(ideal) if ideal.monomial => {
            Ok((ideal.ring(), ideal.initial_monomials(&call.control)?))
        }
        _ => Err(call.mismatch()),
    }
}

fn generated(call: &Call, ring: &Ring, monomials: Vec<Monomial>) -> Outcome<Value> {
    let ideal =
        Ideal::new(ring, monomials.into_iter().map(|monomial| ring.monomial(monomial)).collect())?;
    Ok(monomial_ideal(&ideal, &call.control)?)
}

fn borel(call: &mut Call, value: &Value) -> Outcome<Value> {
    if let Value::Matrix(row) = value
        && row.row_count() == 1
    {
        let closed = borel(call, &monomial_ideal(&call.ideal_of(value)?, &call.control)?)?;
        let closed = call.ideal(&closed)?;
        return Ok(Matrix::row(closed.ring(), closed.generators(&call.control)?).into());
    }
    let (ring, monomials) = generators(call, value)?;
    generated(call, ring, borel_closure(monomials, &call.control)?)
}

/// `lcm I`
pub(super) fn lcm(call: &Call, value: &Value) -> Outcome<Value> {
    let (ring, monomials) = generators(call, value)?;
    Ok(ring.monomial(least_common_multiple(ring.variable_count(), &monomials)).into())
}

/// `dual I`, or `dual(I, a)` with a list of exponents or a monomial.
pub(super) fn dual(call: &Call, value: &Value, rest: &[Value]) -> Outcome<Value> {
    let (ring, monomials) = generators(call, value)?;
    let multiple = match rest {
        [] => least_common_multiple(ring.variable_count(), &monomials),
        [exponents @ Value::List(_)] => exponents_in(exponents)?[..].into(),
        [Value::Polynomial(f)] if let [term] = f.terms() => {
            ring.require_same(f.ring()).map(|()| term.monomial.clone())?
        }
        _ => return Err(call.mismatch()),
    };
    if multiple.len() != ring.variable_count() {
        return Err(Error::invalid("the list must have one exponent for each variable").into());
    }
    generated(call, ring, alexander_dual(&monomials, &multiple, &call.control)?)
}
