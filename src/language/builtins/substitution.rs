//! Moving values between rings: substitution, evaluation, lifting and promotion.

use super::kinds::*;
use super::{Action, Builtin};
use crate::base::error::{ErrorKind, Result};
use crate::language::eval::{Call, Outcome, Signal};
use crate::language::operators::promotion::{into_quotient, out_of_quotient, promoted};
use crate::language::operators::substitution::{Map, converted};
use crate::language::value::{Domain, Value};
use crate::poly::Origin;

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["sub", "substitute"],
        signatures: &["sub(f, {x => a, ...})", "sub(f, S)", "sub(f, M)"],
        summary: "Replaces variables in a polynomial, an ideal or a matrix: as listed, by name in S, or by a row.",
        example: "R = QQ[x, y];\nsub(x^2 + y, {x => y + 1})\nsub(x^2 + y, ZZ/2[y, x])",
        rings: ANY,
        action: Action::Function(sub),
    },
    Builtin {
        names: &["lift"],
        signatures: &["lift(a, ZZ)", "lift(f, QQ)", "lift(f, R)", "lift(J, R)"],
        summary: "A constant as an element of a smaller ring; from R/I, the normal form in R, or the preimage of an ideal.",
        example: "R = QQ[x];\nlift(x + 2 - x, ZZ)",
        rings: ANY,
        action: Action::Function(lift),
    },
    Builtin {
        names: &["liftable"],
        signatures: &["liftable(f, R)"],
        summary: "Whether lift(f, R) has a value.",
        example: "R = QQ[x]; A = R/ideal(x^2 - 2);\nliftable(x^2, QQ)",
        rings: ANY,
        action: Action::Function(liftable),
    },
    Builtin {
        names: &["promote"],
        signatures: &["promote(a, R)"],
        summary: "A number or a matrix in a larger ring, or anything from R in R/I; also written a_R.",
        example: "R = QQ[x];\nring promote(2, R)",
        rings: ANY,
        action: Action::Function(promote),
    },
];

fn sub(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [value, how @ ..] = arguments else { return Err(call.mismatch()) };
    if let (Value::NumberIdeal(_), [Value::Ring(ring)]) = (value, how) {
        return Ok(promoted(value, &Domain::Ring(ring.clone()), &call.control)?);
    }
    let value = &value.expanded()?.unwrap_or_else(|| value.clone());
    let source = match value {
        Value::Ideal(ideal) => Domain::Ring(ideal.ring().clone()),
        Value::Matrix(matrix) => matrix.domain().clone(),
        Value::Vector(_) | Value::Module(_) | Value::FreeModule(_) => {
            super::rings::domain_of(value).ok_or_else(|| call.mismatch())?
        }
        _ => Domain::of(value).ok_or_else(|| call.mismatch())?,
    };
    // A fraction is substituted into as its numerator and denominator are, unless it only moves.
    let origin = match (&source, how) {
        (_, [target]) if Domain::named(target).is_some_and(|target| target.holds(&source)) => None,
        (Domain::Field(field), _) => Origin::of_fractions(*field),
        _ => None,
    };
    let source = origin.map_or(source, |origin| Domain::Ring(origin.ring.clone()));
    let is_constant = matches!(source, Domain::Integers | Domain::Field(_));
    let map = match how {
        [target] if let Some(target) = Domain::named(target) => Map::by_name(&source, target),
        [Value::List(_) | Value::Option(_)] if is_constant => return Ok(value.clone()),
        // Macaulay2 evaluates at a row of integers in ZZ, lifting any residues.
        [Value::Matrix(row)]
            if row.row_count() == 1 && *row.domain() == Domain::Integers && origin.is_none() =>
        {
            let map = Map::by_images(&source, row.entries().to_vec())?;
            let in_integers = Map { target: Domain::Integers, images: map.images.clone() };
            let value = in_integers
                .apply(value, &call.control)
                .or_else(|_| map.apply(value, &call.control));
            return Ok(value?);
        }
        [Value::Matrix(row)] if row.row_count() == 1 => {
            Map::by_images(&source, row.entries().to_vec())?
        }
        [Value::List(options)] => Map::by_options(&source, options)?,
        [Value::Option(_), ..] => Map::by_options(&source, how)?,
        _ => return Err(call.mismatch()),
    };
    let apply = if origin.is_some() { Map::apply_to_fractions } else { Map::apply };
    Ok(apply(&map, value, &call.control)?)
}

/// Converts a value, or each entry of a matrix or a list.
fn entrywise(
    value: &Value,
    target: &Domain,
    convert: &dyn Fn(&Value, &Domain) -> Result<Value>,
) -> Result<Value> {
    match value {
        Value::Matrix(matrix) => Ok(matrix.map(target, |entry| convert(entry, target))?.into()),
        Value::List(items) => Ok(Value::List(
            items.iter().map(|item| entrywise(item, target, convert)).collect::<Result<_>>()?,
        )),
        Value::Ideal(ideal) if *target == Domain::Ring(ideal.ring().clone()) => Ok(value.clone()),
        _ => convert(value, target),
    }
}

fn lift(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [value, target] = arguments else { return Err(call.mismatch()) };
    let lift = |value: &Value, target: &Domain| match target {
        Domain::Ring(ring) if let Some(lifted) = out_of_quotient(value, ring, &call.control)? => {
            Ok(lifted)
        }
        _ => converted(value, target),
    };
    Ok(entrywise(value, &Domain::named(target).ok_or_else(|| call.mismatch())?, &lift)?)
}

fn liftable(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    if !matches!(arguments, [value, ring] if Domain::of(value).and(Domain::named(ring)).is_some()) {
        return Err(call.mismatch());
    }
    match lift(call, arguments) {
        Err(Signal::Failure(failure)) if failure.error.kind() == ErrorKind::Invalid => {
            Ok(false.into())
        }
        outcome => outcome.map(|_| true.into()),
    }
}

fn promote(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    match arguments {
        [value, Value::Ring(ring)]
            if let Some(image) = into_quotient(value, ring, &call.control)? =>
        {
            Ok(image)
        }
        [value, target] if let Some(target) = Domain::named(target) => {
            Ok(entrywise(value, &target, &|value, target| promoted(value, target, &call.control))?)
        }
        _ => Err(call.mismatch()),
    }
}
