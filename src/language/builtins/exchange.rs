//! Reading the polynomial systems of other programs.

use std::rc::Rc;

use super::kinds::*;
use super::{Action, Builtin};
use crate::algebra::ideal::Ideal;
use crate::base::error::{Error, Result};
use crate::exchange::{self, Fault};
use crate::language::eval::{Call, Failure, Outcome, Signal, require_assignable};
use crate::language::syntax::{Place, Span};
use crate::language::value::Value;
use crate::poly::Ring;

pub(super) const BUILTINS: &[Builtin] = &[Builtin {
    names: &["readIdeal"],
    signatures: &["readIdeal \"file\"", "readIdeal(\"file\", CoefficientRing => K)"],
    summary: "The ideal in a file for msolve, Singular, PHCpack, Bertini or SymbolicData, or in a \
              list from Python, Julia, Mathematica or Maple; it makes the ring, and binds its variables.",
    example: "R = QQ[x, y]; export(\"system.ms\", ideal(x^2 - 2, x*y - 1))\nI = readIdeal \"system.ms\"",
    rings: &[Nested],
    action: Action::Computation(read_ideal, &["CoefficientRing"]),
}];

fn read_ideal(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [Value::String(path)] = arguments else { return Err(call.mismatch()) };
    let field = match call.option("CoefficientRing") {
        None => None,
        Some(Value::Field(field)) => Some(*field),
        Some(other) => return Err(other.expected("a field after CoefficientRing").into()),
    };
    let from = call.source();
    let source = call.host().read(path, &from)?;
    let located = |Fault { error, range }| {
        let span = Span { start: range.start, end: range.end };
        let place = Some(Place { source: Rc::clone(&source), span });
        Signal::from(Failure { place, ..error.into() })
    };
    let (ring, generators) = exchange::read(&source.text, field, &call.control).map_err(located)?;
    require_bindable(&ring)?;
    let ideal = Ideal::new(&ring, generators)?;
    call.evaluator.use_ring(&ring);
    Ok(ideal.into())
}

/// A name cannot hold both a variable and a family of them, and constants cannot be assigned to.
fn require_bindable(ring: &Ring) -> Result<()> {
    for name in ring.names() {
        let stem = name.split('_').next().unwrap_or_default();
        require_assignable(stem)?;
        if stem != name && ring.names().iter().any(|other| other == stem) {
            return Err(Error::invalid(format!(
                "the file has both {stem} and {name} as variables"
            ))
            .with_help(format!("rename {stem}, which must hold the indexed names")));
        }
    }
    Ok(())
}
