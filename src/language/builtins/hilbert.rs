//! The paper's Hilbert function, its tables, and the order on degrees.

use std::rc::Rc;

use super::ideals::ask;
use super::kinds::*;
use super::{Action, Builtin};
use crate::algebra::module::Module;
use crate::api;
use crate::base::error::Error;
use crate::grading::Degree;
use crate::language::eval::call::written_items;
use crate::language::eval::{Call, Outcome};
use crate::language::operators::ideal_operators::ideal_in;
use crate::language::value::limits::MAX_TABLE;
use crate::language::value::{Column, Domain, HilbertTable, Layout, Matrix, Value};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["hilbert"],
        signatures: &["hilbert(I, m)", "hilbert(I, a..b)", "hilbert({I, J}, a..b)"],
        summary: "The dimension of (R/I)_m, or a table of it over a range or a box of degrees.",
        example: "R = QQ[x, y, z]; I = ideal(x^2, x*y);\nhilbert(I, 3)\nhilbert({I, I : x}, 0..4)",
        rings: &[Skew, Nested],
        action: Action::BindsFirst(&Action::Computation(hilbert, &[])),
    },
    Builtin {
        names: &["hilbertTable"],
        signatures: &["hilbertTable(I, m)", "hilbertTable({I, J}, m)"],
        summary: "The table of the Hilbert function at all the degrees below m.",
        example: "R = QQ[x1..x4, Degrees => {{1,-2}, {0,1}, {1,0}, {0,1}}];\nhilbertTable(ideal(x3 - x1*x2^2), (1,1))",
        rings: &[Skew, Nested],
        action: Action::BindsFirst(&Action::Computation(hilbert_table, &[])),
    },
    Builtin {
        names: &["degreesBelow"],
        signatures: &["degreesBelow(R, m)"],
        summary: "The degrees below m, in a linear extension of the grading's partial order.",
        example: "R = QQ[x, y, Degrees => {{1,0}, {1,1}}];\ndegreesBelow(R, (2,1))",
        rings: &[Nested],
        action: Action::BindsFirst(&Action::Function(degrees_below)),
    },
    Builtin {
        names: &["weightCone"],
        signatures: &["weightCone R"],
        summary: "The matrix B whose rows give the half-spaces B*m >= 0 that cut out the weight cone.",
        example: "weightCone(QQ[x1..x4, Degrees => {{1,-2}, {0,1}, {1,0}, {0,1}}])",
        rings: &[Nested],
        action: Action::BindsFirst(&Action::Function(weight_cone)),
    },
    Builtin {
        names: &["isMember"],
        signatures: &["isMember(f, I)", "isMember(x, L)"],
        summary: "Whether a polynomial lies in an ideal, or a value in a list.",
        example: "R = QQ[x, y];\nisMember(x^2 - y^2, ideal(x - y))",
        rings: ANY,
        action: Action::BindsFirst(&Action::Computation(is_member, &[])),
    },
    Builtin {
        names: &["saturationIndex"],
        signatures: &["saturationIndex(I, J)", "saturationIndex I"],
        summary: "The least p for which I : J^p is saturated; J is the ideal of the variables if left out.",
        example: "R = QQ[x, t];\nsaturationIndex(ideal(x*t^3), t)",
        rings: &[Nested],
        action: Action::BindsFirst(&Action::Computation(saturation_index, &[])),
    },
];

/// The ideal, or each of a list of ideals.
fn subjects(call: &Call, value: &Value) -> Outcome<Vec<Module>> {
    let subject = |value| super::invariants::subject(call, value);
    match value {
        Value::List(items) if items.iter().any(|item| matches!(item, Value::Polynomial(_))) => Err(
            Error::invalid("expected an ideal or a list of ideals, found a list of polynomials")
                .with_help("make it an ideal first, with ideal L")
                .into(),
        ),
        Value::List(items) if !items.is_empty() => items.iter().map(subject).collect(),
        _ => Ok(vec![subject(value)?]),
    }
}

fn hilbert(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [subject, at] = arguments else { return Err(call.mismatch()) };
    let modules = subjects(call, subject)?;
    if let Value::Sequence(range) = at
        && range.is_range()
    {
        if range.is_empty() {
            let error = Error::invalid("this range of degrees is empty");
            return Err(error.with_help("put the lower degree first").into());
        }
        let ring = modules[0].ring();
        let degrees =
            range.iter().map(|degree| call.degree(ring, degree)).collect::<Result<_, _>>()?;
        return table(call, &modules, degrees, Layout::Box);
    }
    if let Value::Ideal(ideal) = subject {
        let degree = call.degree(ideal.ring(), at)?;
        return Ok(ask(call, ideal, |ideal, control| ideal.hilbert(&degree, control))?.into());
    }
    let value = |module: &Module| module.hilbert(&call.degree(module.ring(), at)?, &call.control);
    let mut values = modules.iter().map(value).collect::<Result<Vec<_>, _>>()?;
    Ok(if matches!(subject, Value::List(_)) {
        Value::list(values)
    } else {
        values.remove(0).into()
    })
}

fn hilbert_table(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [subject, top] = arguments else { return Err(call.mismatch()) };
    let modules = subjects(call, subject)?;
    let ring = modules[0].ring();
    let top = call.degree(ring, top)?;
    let mut degrees = ring.degrees_below(&top, &call.control)?;
    if degrees.is_empty() {
        degrees.push(top);
    }
    table(call, &modules, degrees, Layout::Below)
}

fn table(call: &Call, modules: &[Module], degrees: Vec<Degree>, layout: Layout) -> Outcome<Value> {
    if degrees.len().saturating_mul(modules.len()) > MAX_TABLE {
        return Err(Error::too_large(format!(
            "this table would have more than {MAX_TABLE} entries"
        ))
        .with_help("hilbertSeries I holds all the values at once")
        .into());
    }
    let written = call.written().first().map_or(&[][..], written_items);
    let mut columns = Vec::new();
    for (position, module) in modules.iter().enumerate() {
        let label = match written.get(position).filter(|_| written.len() == modules.len()) {
            Some(expr) => call.place(expr).text().split_whitespace().collect::<Vec<_>>().join(" "),
            None => format!("#{position}"),
        };
        let grading = module.ring().grading();
        let own =
            degrees.iter().map(|degree| grading.degree(degree)).collect::<Result<Vec<_>, _>>()?;
        columns.push(Column { label, values: module.hilbert_values(&own, &call.control)? });
    }
    let ring = modules[0].ring().clone();
    Ok(Value::Table(Rc::new(HilbertTable { ring, layout, degrees, columns })))
}

fn degrees_below(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [Value::Ring(ring), top] = arguments else { return Err(call.mismatch()) };
    Ok(Value::list(&ring.degrees_below(&call.degree(ring, top)?, &call.control)?))
}

fn weight_cone(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [Value::Ring(ring)] = arguments else { return Err(call.mismatch()) };
    let rows = ring.grading().weight_cone();
    let shape = (rows.len(), ring.grading().length());
    Ok(Matrix::build(&Domain::Integers, shape, |i, j| Ok(rows[i][j].into()))?.into())
}

fn is_member(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    match arguments {
        [f, Value::Ideal(ideal)] => {
            let f = api::Polynomial(f.to_polynomial(ideal.ring())?);
            Ok(ask(call, ideal, |ideal, control| ideal.contains(&f, control))?.into())
        }
        _ => super::lists::member(call, arguments),
    }
}

fn saturation_index(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let (ideal, by) = match arguments {
        [Value::Ideal(ideal)] => (ideal, super::ideals::of_variables(ideal.ring())?),
        [Value::Ideal(ideal), by] => (ideal, ideal_in(ideal.ring(), by, &call.control)?),
        _ => return Err(call.mismatch()),
    };
    Ok(ideal.saturation_index(&by, &call.control)?.into())
}
