//! Builtins for points, and for an ideal near a point.

use super::{Action, Builtin};
use crate::algebra::ideal::Ideal;
use crate::base::error::{Error, Result};
use crate::dual::Point;
use crate::language::eval::{Call, Outcome};
use crate::language::value::Value;

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["point"],
        signatures: &["point {a1, ..., an}"],
        summary: "A point with exact or floating coordinates, for use in any ring with that many variables.",
        example: "point {1, -1/2, 0.25}",
        rings: &[],
        action: Action::BindsFirst(&Action::Function(point)),
    },
    Builtin {
        names: &["origin"],
        signatures: &["origin R"],
        summary: "The point of a ring whose coordinates are all 0.",
        example: "origin(QQ[x, y])",
        rings: &[],
        action: Action::BindsFirst(&Action::Function(origin)),
    },
    Builtin {
        names: &["multiplicity"],
        signatures: &["multiplicity(I, p)", "multiplicity p"],
        summary: "The dimension of the dual space at p: 0 off the variety, and infinity at a point that is not isolated; a solution knows its own.",
        example: "R = QQ[x, y];\nmultiplicity(ideal(29/16*x^3 - 2*x*y, y - x^2), origin R)",
        rings: &[],
        action: Action::BindsFirst(&Action::Computation(multiplicity, &[])),
    },
    Builtin {
        names: &["localHilbert"],
        signatures: &["localHilbert(I, p, k)", "localHilbert(I, p, a..b)"],
        summary: "The number of functionals of order exactly k in the dual space at p, or the list of them for several k.",
        example: "R = QQ[x, y];\nlocalHilbert(ideal(x^2, x*y), origin R, 0..4)",
        rings: &[],
        action: Action::BindsFirst(&Action::Computation(local_hilbert, &[])),
    },
    Builtin {
        names: &["localDim"],
        signatures: &["localDim(I, p)"],
        summary: "The largest dimension of a component through p, or -1 off the variety.",
        example: "R = QQ[x, y, z];\nlocalDim(ideal(x*z, y*z), point {0, 0, 1})",
        rings: &[],
        action: Action::BindsFirst(&Action::Computation(local_dim, &[])),
    },
    Builtin {
        names: &["isIsolated"],
        signatures: &["isIsolated(I, p)"],
        summary: "Whether p is a zero of I with no other zeros near it.",
        example: "R = QQ[x, y];\nisIsolated(ideal(x*(x - 1), x*y), point {1, 0})",
        rings: &[],
        action: Action::BindsFirst(&Action::Computation(is_isolated, &[])),
    },
    Builtin {
        names: &["zeroDimensionalDual"],
        signatures: &["zeroDimensionalDual(p, I)"],
        summary: "The whole dual space of I at an isolated zero p, as dualSpace(I, p) gives it.",
        example: "R = QQ[x, y];\nzeroDimensionalDual(origin R, ideal(y - x^2, x^3))",
        rings: &[],
        action: Action::BindsFirst(&Action::Computation(
            |call, arguments| functionals(call, arguments, None),
            &[],
        )),
    },
    Builtin {
        names: &["truncatedDual"],
        signatures: &["truncatedDual(p, I, k)"],
        summary: "The functionals of order at most k in the dual space at p, which need not be isolated.",
        example: "R = QQ[x, y];\ntruncatedDual(point {1, 1}, ideal(y - x^2), 2)",
        rings: &[],
        action: Action::BindsFirst(&Action::Computation(truncated_dual, &[])),
    },
];

fn point(_: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let coordinates = match arguments {
        [only] if !only.is_number() => only.coordinates()?,
        _ => Value::list(arguments.iter().cloned()).coordinates()?,
    };
    Ok(Value::Point(coordinates.into()))
}

fn origin(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [Value::Ring(ring)] = arguments else { return Err(call.mismatch()) };
    Ok(Value::Point(vec![Value::from(0_i64); ring.variable_count()].into()))
}

/// Macaulay2 puts the point first, so either order will do.
fn place<'a>(call: &Call, arguments: &'a [Value]) -> Outcome<(Ideal, &'a Value)> {
    let ([point @ Value::Point(_), ideal] | [point, ideal @ Value::Ideal(_)] | [ideal, point]) =
        arguments
    else {
        return Err(call.mismatch());
    };
    Ok((call.ideal(ideal)?, point))
}

/// An ideal and a point of its ring.
fn ideal_and_point(call: &Call, arguments: &[Value]) -> Outcome<(Ideal, Point)> {
    let (ideal, point) = place(call, arguments)?;
    Ok(point.to_point_for(&ideal.lifted(), &call.control)?)
}

/// The multiplicity of a solution in the very ideal that it was found for, which needs no work.
fn known_multiplicity(call: &Call, arguments: &[Value]) -> Outcome<Option<usize>> {
    let (ideal, point) = place(call, arguments)?;
    Ok(point.as_solution().and_then(|solution| solution.known_multiplicity(&ideal)))
}

/// The functionals up to an order, or all of them.
pub(super) fn functionals(call: &Call, arguments: &[Value], order: Option<u64>) -> Outcome<Value> {
    let (ideal, point) = ideal_and_point(call, arguments)?;
    place(call, arguments)?.1.remark_on_field(ideal.ring(), &call.control)?;
    Ok(match order {
        Some(order) => ideal.truncated_dual(&point, order, &call.control)?.into(),
        None => ideal.local_dual_space(&point, &call.control)?.into(),
    })
}

fn order(value: &Value) -> Result<u64> {
    u64::try_from(value.to_i64()?).map_err(|_| Error::invalid("an order cannot be negative"))
}

fn multiplicity(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    if let [point] = arguments
        && let Some(solution) = point.as_solution()
    {
        return Ok(solution.multiplicity().into());
    } else if let Some(known) = known_multiplicity(call, arguments)? {
        return Ok(known.into());
    }
    let (ideal, point) = ideal_and_point(call, arguments)?;
    let multiplicity = ideal.multiplicity(&point, &call.control)?;
    Ok(multiplicity.map_or(Value::Infinity { negative: false }, Value::from))
}

fn local_hilbert(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [place @ .., orders] = arguments else { return Err(call.mismatch()) };
    let (ideal, point) = ideal_and_point(call, place)?;
    let count = |k: &Value| ideal.local_hilbert(&point, order(k)?, &call.control);
    Ok(match orders.items() {
        Some(orders) => {
            Value::list(Value::spliced(orders).iter().map(count).collect::<Result<Vec<_>>>()?)
        }
        None => count(orders)?.into(),
    })
}

fn local_dim(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    if known_multiplicity(call, arguments)?.is_some() {
        return Ok(0_i64.into());
    }
    let (ideal, point) = ideal_and_point(call, arguments)?;
    Ok(ideal.local_dimension(&point, &call.control)?.into())
}

fn is_isolated(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    if known_multiplicity(call, arguments)?.is_some() {
        return Ok(true.into());
    }
    let (ideal, point) = ideal_and_point(call, arguments)?;
    let multiplicity = ideal.multiplicity(&point, &call.control)?;
    Ok(multiplicity.is_some_and(|count| count.bits() > 0).into())
}

fn truncated_dual(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [place @ .., k] = arguments else { return Err(call.mismatch()) };
    functionals(call, place, Some(order(k)?))
}
