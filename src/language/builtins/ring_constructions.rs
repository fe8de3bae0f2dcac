//! Monoids, rings made from other rings, and questions about the kind of a ring.

use super::kinds::*;
use super::{Action, Builtin};
use crate::algebra::tensor::{product_of_variables, with_relations_of};
use crate::base::error::Error;
use crate::language::eval::{Call, Outcome};
use crate::language::syntax::Binary;
use crate::language::value::{Domain, Symbol, Value, entries_of};
use crate::poly::{Commutation, Comparison, Ring};

const RING_OPTIONS: &[&str] = &[
    "Degrees",
    "DegreeRank",
    "Heft",
    "MonomialOrder",
    "MonomialSize",
    "Weights",
    "Variables",
    "VariableBaseName",
    "SkewCommutative",
    "WeylAlgebra",
    "Global",
    "Local",
    "Join",
];

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["monoid"],
        signatures: &["monoid [variables, options]", "monoid R"],
        summary: "Variables with their degrees and order; K M is the ring over K, whose variables are not bound until it is named.",
        example: "M = monoid [a, b, Degrees => {1, 2}];\ndegrees(QQ M)",
        rings: ANY,
        action: Action::Unary(|call, value| match value {
            Value::Ring(ring) => Ok(ring
                .refuse(&[Nested], "monoids")
                .map(|()| Value::Monoid(ring.polynomial_ring().clone()))?),
            Value::Array(_) | Value::List(_) => Ok(Value::Monoid(call.evaluator.monoid_of(value)?)),
            _ => Err(call.mismatch()),
        }),
    },
    Builtin {
        names: &["newRing"],
        signatures: &["newRing(R, Degrees => ..., MonomialOrder => ..., Variables => ...)"],
        summary: "A copy of a ring, with other degrees, another order or other names.",
        example: "R = QQ[x, y];\ndegrees newRing(R, Degrees => {2, 3})",
        rings: &[Integral, Skew, Weyl, Local],
        action: Action::Computation(new_ring, RING_OPTIONS),
    },
    Builtin {
        names: &["tensor"],
        signatures: &["tensor(R, S, options)", "tensor(A, B)", "R ** S"],
        summary: "The tensor product. That of rings has the product order, and the degrees of both side by side unless Join => false.",
        example: "R = QQ[x, y]; S = QQ[u];\ndegrees tensor(R, S)",
        rings: ANY,
        action: Action::Computation(tensor, RING_OPTIONS),
    },
    Builtin {
        names: &["baseName"],
        signatures: &["baseName x"],
        summary: "The name of a variable.",
        example: "R = QQ[p_1..p_3];\nbaseName R_1",
        rings: ANY,
        action: Action::Unary(|_, value| {
            Ok(value.as_symbol().ok_or_else(|| value.expected("a variable"))?.into())
        }),
    },
    Builtin {
        names: &["describe"],
        signatures: &["describe R"],
        summary: "A ring written out, rather than by its name.",
        example: "R = QQ[x, y, Degrees => {1, 2}];\ndescribe R",
        rings: ANY,
        action: Action::Unary(|call, value| Ok(value.external(&call.control)?.into())),
    },
    Builtin {
        names: &["isRing"],
        signatures: &["isRing value"],
        summary: "Whether a value is a ring.",
        example: "isRing QQ",
        rings: ANY,
        action: Action::Unary(|_, value| Ok(Domain::named(value).is_some().into())),
    },
    Builtin {
        names: &["isCommutative"],
        signatures: &["isCommutative R"],
        summary: "Whether a ring is neither skew-commutative nor a Weyl algebra.",
        example: "isCommutative QQ",
        rings: ANY,
        action: Action::Unary(|call, value| {
            Ok((!super::structure::is_ring_of(call, value, &[Skew, Weyl])?).into())
        }),
    },
];

fn new_ring(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [Value::Ring(model)] = arguments else { return Err(call.mismatch()) };
    let ring = call.evaluator.ring_like(model, &call.options_among(&RING_OPTIONS[..12]))?;
    Ok(Value::Ring(with_relations_of(ring, &[model], &call.control)?))
}

fn tensor(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let options = call.options_among(&RING_OPTIONS[..12]);
    match arguments {
        [Value::Ring(a), Value::Ring(b)] | [Value::Monoid(a), Value::Monoid(b)] => {
            let is_separate = !matches!(call.option("Join"), Some(Value::Boolean(false)));
            let ring =
                call.evaluator.ring_like(&product_of_variables(a, b, is_separate)?, &options)?;
            Ok(match arguments[0] {
                Value::Monoid(_) => Value::Monoid(ring),
                _ => Value::Ring(with_relations_of(ring, &[a, b], &call.control)?),
            })
        }
        _ if !options.is_empty() => {
            Err(Error::invalid("only a tensor product of two rings takes options").into())
        }
        [Value::List(factors)] => tensor(call, factors),
        [first, rest @ ..] => rest.iter().try_fold(first.clone(), |product, factor| {
            call.evaluator.binary(Binary::Tensor, &product, factor)
        }),
        [] => Err(call.mismatch()),
    }
}

/// `options R`: those that would make its polynomial ring.
pub(super) fn options(call: &Call, ring: &Ring) -> Outcome<Value> {
    ring.refuse(&[Nested], "options")?;
    let (grading, name) = (ring.grading(), |name: &str| Value::from(Symbol::global(name)));
    let option = |key, value| Value::option(name(key), value);
    let mut order = vec![option("MonomialSize", 32_i64.into())];
    for comparison in ring.order().comparisons(grading.weights()) {
        let block = match comparison {
            Comparison::Weights { weights, .. } => option("Weights", Value::list(weights)),
            Comparison::Lex(range) => option("Lex", range.len().into()),
            Comparison::InverseLex(range) => option("RevLex", range.len().into()),
            // It always follows the weights of its block.
            Comparison::ReverseLex(_) => {
                option("GRevLex", order.pop().unwrap_or_default().members()?[1].clone())
            }
            Comparison::Position { is_up } => {
                option("Position", name(if is_up { "Up" } else { "Down" }))
            }
        };
        order.push(block);
    }
    let variable = |x: usize| name(&ring.names()[x]);
    let pairs = match ring.commutation() {
        Commutation::Weyl { pairs, homogeniser } => pairs
            .iter()
            .map(|&(x, d)| Value::list([variable(x), variable(d)]))
            .chain(homogeniser.map(variable))
            .collect(),
        _ => Vec::new(),
    };
    let all = [
        ("Variables", Value::list((0..ring.variable_count()).map(variable))),
        ("Degrees", Value::list(grading.degrees())),
        ("DegreeRank", grading.length().into()),
        ("Heft", grading.heft().map_or(Value::Null, |heft| Value::list(heft.to_vec()))),
        ("MonomialOrder", Value::list(order)),
        ("Global", (!ring.is(Local)).into()),
        ("Inverses", false.into()),
        ("SkewCommutative", Value::list(ring.odd_variables().to_vec())),
        ("WeylAlgebra", Value::list(pairs)),
    ];
    Ok(Value::table_of(
        Value::Class("OptionTable"),
        entries_of(all.map(|(key, value)| (name(key), value)), &call.control)?,
    ))
}
