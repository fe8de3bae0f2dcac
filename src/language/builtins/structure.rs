//! What kind of thing a value is, and which rings lie under it.

use super::kinds::*;
use super::{Action, Builtin};

use crate::language::eval::{Call, Outcome};
use crate::language::operators::ideal_operators::generators;
use crate::language::value::{Domain, Value};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["isIdeal"],
        signatures: &["isIdeal value"],
        summary: "Whether a value is an ideal.",
        example: "R = QQ[x];\nisIdeal ideal x",
        rings: ANY,
        action: Action::Unary(|call, value| {
            let module =
                value.is_module().then(|| value.to_subquotient(&call.control)).transpose()?;
            let is_in_ring = module
                .is_some_and(|module| module.ambient().len() == 1 && module.relations().is_zero());
            Ok((is_in_ring || value.class().descends_from("Ideal")).into())
        }),
    },
    Builtin {
        names: &["isModule"],
        signatures: &["isModule value"],
        summary: "Whether a value is a module.",
        example: "isModule QQ^2",
        rings: ANY,
        action: Action::Unary(|_, value| Ok(value.class().descends_from("Module").into())),
    },
    Builtin {
        names: &["isSkewCommutative"],
        signatures: &["isSkewCommutative R"],
        summary: "Whether some variables of a ring anticommute.",
        example: "isSkewCommutative(QQ[a, b, SkewCommutative => true])",
        rings: ANY,
        action: Action::Unary(|call, value| is_ring_of(call, value, &[Skew]).map(Value::from)),
    },
    Builtin {
        names: &["isWeylAlgebra"],
        signatures: &["isWeylAlgebra R"],
        summary: "Whether a ring is a Weyl algebra.",
        example: "isWeylAlgebra(QQ[x])",
        rings: ANY,
        action: Action::Unary(|call, value| is_ring_of(call, value, &[Weyl]).map(Value::from)),
    },
    Builtin {
        names: &["commonRing"],
        signatures: &["commonRing L"],
        summary: "The least ring that holds all these numbers, polynomials and matrices.",
        example: "commonRing {1, 1/2}",
        rings: ANY,
        action: Action::Unary(common_ring),
    },
    Builtin {
        names: &["isFinite"],
        signatures: &["isFinite a"],
        summary: "Whether a value is a number other than infinity.",
        example: "isFinite 1e300",
        rings: ANY,
        action: Action::Unary(|_, value| Ok(value.is_number().into())),
    },
    Builtin {
        names: &["isInfinite"],
        signatures: &["isInfinite a"],
        summary: "Whether a value is infinity or its negative.",
        example: "isInfinite(-infinity)",
        rings: ANY,
        action: Action::Unary(|_, value| Ok(matches!(value, Value::Infinity { .. }).into())),
    },
    Builtin {
        names: &["zero"],
        signatures: &["zero a"],
        summary: "The same as a == 0.",
        example: "zero(2 - 2)",
        rings: ANY,
        action: Action::Unary(|call, value| {
            call.evaluator.binary(crate::language::syntax::Binary::Equal, value, &0_i64.into())
        }),
    },
    Builtin {
        names: &["isFinitePrimeField"],
        signatures: &["isFinitePrimeField R"],
        summary: "Whether a ring is ZZ/p.",
        example: "isFinitePrimeField(ZZ/7)",
        rings: ANY,
        action: Action::Unary(|_, value| {
            Ok(matches!(value, Value::Field(crate::field::Field::Prime(_))).into())
        }),
    },
];

fn common_ring(call: &mut Call, value: &Value) -> Outcome<Value> {
    Ok(Domain::common(&generators(value, &call.control)?)?.into())
}

/// Whether a ring is of one of these kinds.
pub(super) fn is_ring_of(
    call: &Call,
    value: &Value,
    kinds: &[crate::poly::RingKind],
) -> Outcome<bool> {
    let domain = Domain::named(value).ok_or_else(|| call.mismatch())?;
    Ok(matches!(domain, Domain::Ring(ring) if kinds.iter().any(|&kind| ring.is(kind))))
}
