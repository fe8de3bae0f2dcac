//! Builtins for functionals, their spaces, and the dual spaces of ideals.

use super::ideals::ask;
use super::{Action, Builtin};
use crate::base::error::Error;
use crate::base::limits;
use crate::dual::{DualSpace, Functional, Point};
use crate::language::eval::{Call, Outcome};
use crate::language::value::Value;

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["dualSpace"],
        signatures: &["dualSpace(I, m)", "dualSpace(I, p)"],
        summary: "The functionals that kill I: those of degree m at the origin, or all those at the point p.",
        example: "R = QQ[x, y];\ndualSpace(ideal(x^2 - y^2, x*y), 2)\ndualSpace(ideal(y - x^2, x^3), origin R)",
        rings: &[],
        action: Action::BindsFirst(&Action::Computation(dual_space, &[])),
    },
    Builtin {
        names: &["closednessSpace"],
        signatures: &["closednessSpace(I, m)"],
        summary: "The functionals of degree m that phi by each variable takes into the dual space of I.",
        example: "R = QQ[x, y];\nclosednessSpace(ideal(x^2 - y^2, x^3), 3)",
        rings: &[],
        action: Action::BindsFirst(&Action::Computation(closedness_space, &[])),
    },
    Builtin {
        names: &["partial", "∂"],
        signatures: &["partial(a1, ..., an)", "partial(p, (a1, ..., an))"],
        summary: "The functional that reads off one Taylor coefficient, at the origin or at p, in the current ring.",
        example: "R = QQ[x, y];\ndelta = partial(0,1) + partial(2,0);\ndelta(3*x^2 + y)\npartial(point {1, 2}, (3,2))(x^4*y^3 + 3*x^3*y^2)",
        rings: &[],
        action: Action::BindsFirst(&Action::Function(partial)),
    },
    Builtin {
        names: &["span"],
        signatures: &["span {delta, ...}"],
        summary: "The space that functionals at one point span; it has dim, basis, +, intersect, == and isSubset.",
        example: "R = QQ[x, y];\ndim span {partial(1,0), partial(0,1), partial(1,0) - partial(0,1)}",
        rings: &[],
        action: Action::BindsFirst(&Action::Computation(span, &[])),
    },
    Builtin {
        names: &["phi"],
        signatures: &["phi(g, delta)", "phi(g, D)"],
        summary: "The functional that takes f to delta(g*f), or the image of a space; it takes the dual space of I to that of I : g.",
        example: "R = QQ[x, y];\nphi(x, partial(0,1) + partial(2,0))",
        rings: &[],
        action: Action::BindsFirst(&Action::Computation(phi, &[])),
    },
    Builtin {
        names: &["psi"],
        signatures: &["psi(g, delta)"],
        summary: "A functional that phi by g takes to delta.",
        example: "R = QQ[x, y];\npsi(x - 2*y, partial(1,0))",
        rings: &[],
        action: Action::BindsFirst(&Action::Function(psi)),
    },
    Builtin {
        names: &["witness"],
        signatures: &["witness(f, I)"],
        summary: "A functional that kills the graded ideal I but not f, or null if f is in I.",
        example: "R = QQ[x, y, Degrees => {1, 2}];\nwitness(y, ideal(y - x^2, y^2))",
        rings: &[],
        action: Action::BindsFirst(&Action::Computation(witness, &[])),
    },
    Builtin {
        names: &["singularValueGap"],
        signatures: &["singularValueGap(I, m)", "singularValueGap(I, p)", "singularValueGap D"],
        summary: "Over RR and CC, the largest singular value dropped and the smallest kept on the way to hilbert(I, m), multiplicity(I, p) or a space; any Tolerance between them gives the same answer.",
        example: "R = RR[x];\nsingularValueGap(ideal(x^2), point {1e-10})",
        rings: &[],
        action: Action::BindsFirst(&Action::Computation(singular_value_gap, &[])),
    },
];

fn dual_space(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let ([place @ Value::Point(_), ideal] | [ideal, place]) = arguments else {
        return Err(call.mismatch());
    };
    if let Value::Point(_) = place {
        return super::points::functionals(call, arguments, None);
    }
    let ideal = call.ideal(ideal)?;
    let degree = call.degree(ideal.ring(), place)?;
    if let Some(counted) = ideal.counted_dual(&degree, &call.control)? {
        return Ok(Value::DualSpace(counted.into()));
    }
    Ok(ask(call, &ideal, |ideal, control| ideal.dual_space(&degree, control))?.0.into())
}

fn closedness_space(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [ideal, degree] = arguments else { return Err(call.mismatch()) };
    let ideal = call.ideal(ideal)?;
    Ok(ideal.closedness_space(&call.degree(ideal.ring(), degree)?, &call.control)?.into())
}

fn partial(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let ring = call.current_ring()?;
    let ((ring, point), orders) = match arguments {
        [point, orders @ ..] if let Some(solution) = point.as_solution() => {
            (solution.point_in(&ring, &call.control)?, orders)
        }
        [point @ Value::Point(_), orders @ ..] => ((ring.clone(), point.to_point(&ring)?), orders),
        _ => ((ring.clone(), Point::origin(&ring)), arguments),
    };
    let orders = match orders {
        [orders] => orders.to_integers()?,
        _ => Value::list(orders.iter().cloned()).to_integers()?,
    };
    if orders.len() != ring.variable_count() {
        let (given, needed) = (orders.len(), ring.variable_count());
        let message = format!("a derivative in the current ring has {needed} orders, not {given}");
        return Err(Error::invalid(message)
            .with_help("give one order for each variable, or choose the ring with `use R`")
            .into());
    }
    let exponent = |order: i64| match order.try_into() {
        Ok(order) => limits::exponent(order),
        Err(_) => Err(Error::invalid("the order of a derivative cannot be negative")),
    };
    let monomial = orders.into_iter().map(exponent).collect::<Result<_, _>>()?;
    Ok(Functional::at(point, ring.monomial(monomial)).into())
}

fn span(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let items = match arguments {
        [only] => only.items().map_or(arguments, |items| items),
        _ => arguments,
    };
    let mut functionals = Vec::new();
    for item in items.iter().filter(|item| !item.is_zero()) {
        match item {
            Value::Functional(functional) => functionals.push((**functional).clone()),
            Value::DualSpace(space) => functionals.extend(space.written(&call.control)?.basis()),
            _ => return Err(item.expected("a functional").into()),
        }
    }
    let space = match functionals.first() {
        Some(first) => DualSpace::span(first.ring(), first.point(), &functionals, &call.control)?,
        None => call.current_ring().map(|ring| DualSpace::zero(&ring, &Point::origin(&ring)))?,
    };
    Ok(space.reported(&call.control).into())
}

fn phi(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let control = &call.control;
    Ok(match arguments {
        [g, Value::Functional(d)] => d.phi(&g.to_argument(d.ring())?, control)?.into(),
        [g, Value::DualSpace(space)] => space
            .written(control)?
            .phi(&g.to_argument(space.ring())?, control)?
            .reported(control)
            .into(),
        _ => return Err(call.mismatch()),
    })
}

fn psi(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [g, Value::Functional(d)] = arguments else { return Err(call.mismatch()) };
    Ok(d.psi(&g.to_argument(d.ring())?, &call.control)?.into())
}

fn witness(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [f, ideal] = arguments else { return Err(call.mismatch()) };
    let ideal = call.ideal(ideal)?;
    Ok(ideal
        .witness(&f.to_polynomial(ideal.ring())?, &call.control)?
        .map_or(Value::Null, Value::from))
}

fn singular_value_gap(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let require_floating = |ring: &crate::poly::Ring| match ring.field() {
        field if field.is_exact() => {
            Err(Error::invalid(format!("ranks over {field} are exact, so there is no gap"))
                .with_help("singular values decide ranks only in rings over RR and CC"))
        }
        _ => Ok(()),
    };
    let evidence = match arguments {
        [Value::DualSpace(space)] => {
            require_floating(space.ring())?;
            space.written(&call.control)?.evidence().clone()
        }
        [ideal, place] => {
            let ideal = call.ideal(ideal)?;
            require_floating(ideal.ring())?;
            match place {
                Value::Point(_) => {
                    ideal.local_evidence(&place.to_point(ideal.ring())?, &call.control)?
                }
                _ => ideal.graded_evidence(&call.degree(ideal.ring(), place)?, &call.control)?,
            }
        }
        _ => return Err(call.mismatch()),
    };
    let (dropped, kept) =
        evidence.gap().map_or((0.0, f64::INFINITY), |gap| (gap.dropped, gap.kept));
    let kept = if kept.is_finite() { kept.into() } else { Value::Infinity { negative: false } };
    Ok(Value::list([dropped.into(), kept]))
}
