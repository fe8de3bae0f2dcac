//! What the builtins do in R[x], which is kept as one polynomial ring with the variables of R last.
//!
//! A builtin whose answer that would change has its own version here, or else refuses such a ring.

use super::kinds::*;
use super::{Action, Builtin};
use crate::algebra::ideal::Ideal;
use crate::base::error::{Error, Result};
use crate::language::eval::{Call, Outcome};
use crate::language::operators::ring_maps;
use crate::language::value::{Domain, Matrix, Value};
use crate::poly::{Base, Monomial, Polynomial, Ring, Term};

pub(super) const BUILTINS: &[Builtin] = &[Builtin {
    names: &["flattenRing"],
    signatures: &["flattenRing R", "flattenRing I", "flattenRing(R, Result => 1)"],
    summary: "R[x] as one ring over the coefficients of R, or an ideal in that, with the map to it; Result => 3 adds the map back.",
    example: "P = QQ[s][x, y];\ndegree(s*x^2)\ngens first flattenRing P",
    rings: ANY,
    action: Action::Computation(flatten_ring, &["Result"]),
}];

/// The value of a call that has a version of its own in this ring.
pub(super) fn version(call: &mut Call, ring: &Ring, arguments: &[Value]) -> Outcome<Option<Value>> {
    let (own, name) = (ring.own_variable_count(), call.name());
    let variables = || Ok::<_, Error>(ring.generators(&call.control)?.into_iter().take(own));
    Ok(Some(match (name, arguments, ring.base()) {
        ("coefficientRing", [Value::Ring(_)], Base::Ring(base)) => Value::Ring(base.clone()),
        (_, _, Base::Field | Base::Integers) => return Ok(None),
        ("gens", [Value::Ring(_)], _) if call.option("CoefficientRing").is_none() => {
            Value::list(variables()?)
        }
        ("vars", [Value::Ring(_)], _) => Matrix::row(ring, variables()?).into(),
        ("numgens", [Value::Ring(_)], _) => own.into(),
        ("degrees", [Value::Ring(_)], _) => Value::list(&ring.grading().degrees()[..own]),
        ("sub", [value, images @ Value::Matrix(row)], _)
            if row.shape() == (1, own)
                && super::rings::domain_of(value) == Some(Domain::Ring(ring.clone())) =>
        {
            let target = row.domain().clone().join(Domain::Field(ring.field()))?;
            let map = call
                .builtin("map", vec![target.into(), Value::Ring(ring.clone()), images.clone()])?;
            call.apply(&map, value.clone())?
        }
        ("saturate", [value], _) => {
            let by = Ideal::new(ring, variables()?.collect())?;
            call.again(vec![value.clone(), by.into()])?
        }
        ("map", [target, source @ Value::Ring(own), Value::Matrix(row)], _)
            if own.base_ring().is_some() && row.shape() == (1, own.own_variable_count()) =>
        {
            call.again(vec![target.clone(), source.clone(), Value::list(row.entries().to_vec())])?
        }
        ("map", [target, Value::Ring(source), Value::List(images)], _)
            if source.base_ring().is_some()
                && images.len() == source.own_variable_count()
                && !matches!(images.first(), Some(Value::Option(_)))
                && let Some(target) = Domain::named(target) =>
        {
            let source = Domain::Ring(source.clone());
            let namesakes =
                ring_maps::by_name(target.clone(), source.clone(), &call.control)?.images;
            ring_maps::with_images(
                target,
                source,
                &[images, &namesakes[images.len()..]].concat(),
                &call.control,
            )?
            .into()
        }
        ("someTerms", [f @ Value::Polynomial(_), first, count], _) => {
            let terms = call.builtin("terms", vec![f.clone()])?.members()?;
            let range = super::coefficients::places(first, count, terms.len())?;
            let mut chosen = terms.iter().enumerate().filter(|(k, _)| range.contains(&(*k as i64)));
            chosen
                .try_fold(ring.zero(), |sum, (_, term)| sum.add(&term.to_polynomial(ring)?))?
                .into()
        }
        (_, [.., Value::Polynomial(f)], _) if let Some(base) = f.ring().base_ring() => {
            return Ok(of_terms(name, arguments, f, base)?);
        }
        _ => return Ok(None),
    }))
}

/// The questions about the terms of `f`, the last argument, whose coefficients lie in `base`.
fn of_terms(name: &str, arguments: &[Value], f: &Polynomial, base: &Ring) -> Result<Option<Value>> {
    let (ring, terms) = (f.ring(), f.nested_terms(base));
    let whole = |(monomial, coefficient): &(Monomial, Polynomial)| {
        let one = Term { monomial: monomial.clone(), coefficient: ring.field().one() };
        coefficient.aligned_in(ring)?.mul_term(&one).map(Value::from)
    };
    let exponents = |monomial: &Monomial| {
        Value::list(monomial[..ring.own_variable_count()].iter().map(|&e| i64::from(e)))
    };
    Ok(Some(match (name, arguments, terms.first()) {
        ("terms", [_], _) => Value::list(terms.iter().map(whole).collect::<Result<Vec<_>>>()?),
        ("terms", [over, _], _) if Domain::named(over) == Some(Domain::Field(ring.field())) => {
            Value::list(
                f.terms()
                    .iter()
                    .map(|term| ring.term(term.monomial.clone(), term.coefficient.clone())),
            )
        }
        ("terms" | "leadTerm", [_, _], _) => {
            return Err(Nested.lacks(&format!("this use of {name}")));
        }
        ("isConstant", [_], _) => terms.iter().all(|(monomial, _)| monomial.is_one()).into(),
        ("part", [Value::List(_), _], _)
            if !terms.iter().all(|(_, coefficient)| coefficient.is_homogeneous()) =>
        {
            return Err(Nested.lacks("parts by degree whose coefficients are not homogeneous"));
        }
        ("size", [_], _) => terms.len().into(),
        ("exponents", [_], _) => Value::list(terms.iter().map(|(monomial, _)| exponents(monomial))),
        ("leadTerm", [_], Some(lead)) => whole(lead)?,
        ("leadMonomial", [_], Some((monomial, _))) => ring.monomial(monomial.clone()).into(),
        ("leadCoefficient", [_], lead) => {
            lead.map_or(base.zero(), |(_, coefficient)| coefficient.clone()).into()
        }
        ("coefficient", [Value::Polynomial(m), _], _)
            if m.ring() == ring
                && let [(wanted, _)] = &m.nested_terms(base)[..] =>
        {
            terms
                .iter()
                .find(|(monomial, _)| monomial == wanted)
                .map_or(base.zero(), |(_, c)| c.clone())
                .into()
        }
        _ => return Ok(None),
    }))
}

/// The parts that the option `Result` asks for, each as the name of its type; null stands for any.
fn wanted(call: &Call) -> Result<Vec<Option<String>>> {
    let name = |value: &Value| match value {
        Value::Null | Value::Class("Thing") => Ok(None),
        Value::Class(name) => Ok(Some(name.to_string())),
        _ => Err(value.expected("a type in the Result")),
    };
    match call.option("Result") {
        None => Ok(vec![None; 2]),
        Some(count @ Value::Integer(_)) => Ok(vec![None; count.to_usize()?.min(4)]),
        Some(given) => given.arguments().iter().map(name).collect(),
    }
}

fn flatten_ring(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let (ring, ideal) = match arguments {
        [Value::Ring(ring)] => (ring, None),
        [Value::Ideal(ideal)] => (ideal.ring(), Some(ideal)),
        _ => return Err(call.mismatch()),
    };
    let (control, wanted) = (&call.control, wanted(call)?);
    let is_ideal = match wanted.first().filter(|_| wanted.len() <= 3).map(Option::as_deref) {
        Some(None | Some("Nothing")) => ideal.is_some(),
        Some(Some(name @ ("Ring" | "Ideal"))) => name == "Ideal",
        _ => {
            return Err(Error::invalid(
                "a Result is 1, 2, 3, or types such as (Ring, Nothing, RingMap)",
            )
            .into());
        }
    };
    let plain = match ring.base_ring() {
        Some(_) => ring.polynomial_ring().of_kind(ring),
        None => ring.polynomial_ring().clone(),
    };
    let mut all: Vec<_> = Ideal::relations_between(ring.polynomial_ring(), ring, control)?
        .into_iter()
        .rev()
        .flatten()
        .collect();
    all.extend(ideal.map(|ideal| ideal.generators(control)).transpose()?.unwrap_or_default());
    let whole = Ideal::new(&plain, all.into_iter().map(|f| f.read_in(&plain)).collect())?;
    let is_flat = ideal.is_none() && ring.base_ring().is_none() && ring.ancestors().count() <= 2;
    let flat = match is_ideal {
        true => plain,
        false if is_flat => ring.clone(),
        false => whole.checked_quotient_ring(control)?,
    };
    let [old, new] = [ring, &flat].map(|ring| Domain::Ring(ring.clone()));
    let parts = [
        if is_ideal { whole.into() } else { Value::Ring(flat) },
        ring_maps::by_name(new.clone(), old.clone(), control)?.into(),
        ring_maps::by_name(old, new, control)?.into(),
    ];
    let shown = |(part, class): (Value, Option<String>)| {
        if class.as_deref() == Some("Nothing") { Value::Null } else { part }
    };
    Ok(Value::argument(parts.into_iter().zip(wanted).map(shown).collect()))
}
