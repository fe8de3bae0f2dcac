//! Macaulay's inverse systems, and contraction.

use std::rc::Rc;

use super::kinds::*;
use super::{Action, Builtin};
use crate::algebra::module::{self, FreeMap, contraction};
use crate::base::limits;
use crate::language::eval::{Call, Outcome};
use crate::language::value::{Domain, Matrix, Value};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["inverseSystem"],
        signatures: &[
            "inverseSystem F",
            "inverseSystem(d, I)",
            "inverseSystem(F, DividedPowers => true)",
        ],
        summary: "The ideal of the operators that kill some polynomials; or generators of the polynomials, with exponents up to d, that I kills.",
        example: "R = QQ[x, y, z];\nI = inverseSystem(x^2 + y*z)\ninverseSystem(2, I)",
        rings: &[],
        action: Action::Computation(inverse_system, &["DividedPowers"]),
    },
    Builtin {
        names: &["fromDual"],
        signatures: &["fromDual F"],
        summary: "Generators of all that kills the columns of F under contraction.",
        example: "R = QQ[x, y, z];\nfromDual(x^2 + y*z)",
        rings: &[],
        action: Action::Computation(
            |call, arguments| match arguments {
                [value] => Ok(Matrix::of_map(
                    &columns(call, value)?.apolar(action(call, true)?, &call.control)?,
                )?
                .into()),
                _ => Err(call.mismatch()),
            },
            &["DividedPowers"],
        ),
    },
    Builtin {
        names: &["toDual"],
        signatures: &["toDual(d, I)", "toDual(d, f)"],
        summary: "Generators of the polynomials, with exponents up to d, that I kills under contraction.",
        example: "R = QQ[x, y];\ntoDual(3, ideal(x^2 - y^2, x*y))",
        rings: &[],
        action: Action::Computation(
            |call, arguments| to_dual(call, arguments, true),
            &["DividedPowers"],
        ),
    },
    Builtin {
        names: &["contract"],
        signatures: &["contract(m, f)", "contract(A, B)"],
        summary: "Like diff, but a monomial only lowers exponents, with no factors.",
        example: "R = QQ[x, y];\ncontract(vars R, x^3*y)",
        rings: COMMUTATIVE,
        action: Action::Function(|call, arguments| {
            super::polynomials::pairwise(call, arguments, contraction)
        }),
    },
    Builtin {
        names: &["DividedPowers"],
        signatures: &["inverseSystem(F, DividedPowers => true)"],
        summary: "The option for contraction in place of differentiation, which is right in every characteristic.",
        example: "R = ZZ/2[x, y];\ninverseSystem(x^2 + y^2, DividedPowers => true)",
        rings: ANY,
        action: Action::Symbol,
    },
];

fn action(call: &Call, by_default: bool) -> Outcome<module::Action> {
    let is_divided = call.flag("DividedPowers")?.unwrap_or(by_default);
    Ok(if is_divided { module::Action::Contraction } else { module::Action::Differentiation })
}

fn columns(call: &Call, value: &Value) -> Outcome<FreeMap> {
    let matrix = match value {
        Value::Matrix(matrix) if matches!(matrix.domain(), Domain::Ring(_)) => Rc::clone(matrix),
        Value::Ideal(_) | Value::Polynomial(_) => {
            let ideal = call.ideal(value)?;
            Rc::new(Matrix::row(ideal.ring(), ideal.generators(&call.control)?))
        }
        _ => return Err(call.mismatch()),
    };
    Ok(matrix.free_map()?)
}

fn to_dual(call: &Call, arguments: &[Value], is_divided: bool) -> Outcome<Value> {
    let [bound, value] = arguments else { return Err(call.mismatch()) };
    let bound = limits::exponent(bound.to_usize()? as u64)?;
    Ok(Matrix::of_map(&columns(call, value)?.inverse_system(
        bound,
        action(call, is_divided)?,
        &call.control,
    )?)?
    .into())
}

fn inverse_system(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [value] = arguments else { return to_dual(call, arguments, false) };
    let generators = columns(call, value)?.apolar(action(call, false)?, &call.control)?;
    Ok(match generators.target.len() {
        1 => call.ideal(&Matrix::of_map(&generators)?.into())?.into(),
        _ => module::Morphism::between_free(&generators).image(&call.control)?.into(),
    })
}
