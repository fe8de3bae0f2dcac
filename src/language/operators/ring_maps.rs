//! Making, applying, composing and comparing ring maps.

use super::promotion::{into_quotient, normal, promoted};
use super::substitution::{Map, converted};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::field::commutative;
use crate::language::syntax::Binary;
use crate::language::value::{Domain, RingMap, Value};

/// The map with these images, each of which is in the target or can be promoted to it.
pub(crate) fn with_images(
    target: Domain,
    source: Domain,
    images: &[Value],
    control: &Control,
) -> Result<RingMap> {
    let count = if let Domain::Ring(ring) = &source { ring.variable_count() } else { 0 };
    crate::algebra::map::require_image_count(count, images.len())?;
    let image = |(position, image): (usize, &Value)| {
        let promoted = promoted(image, &target, control).and_then(|image| normal(image, control));
        match (promoted, &source) {
            (Err(_), Domain::Ring(ring)) if matches!(image, Value::Polynomial(_)) && control.check().is_ok() => {
                Err(Error::invalid(format!("the image of {} is not in the target of the map", ring.names()[position]))
                    .with_help("the target comes first, as in map(S, R, images); `use S` brings back its variables"))
            }
            (outcome, _) => outcome,
        }
    };
    let images = images.iter().enumerate().map(image).collect::<Result<_>>()?;
    Ok(RingMap::new(target, source, images))
}

/// Each variable to its namesake, or to zero if it has none.
pub(crate) fn by_name(target: Domain, source: Domain, control: &Control) -> Result<RingMap> {
    let Map { target, images } = Map::by_name(&source, target);
    with_images(target, source, &images, control)
}

/// `F x`, for an element, an ideal or a matrix.
pub(crate) fn apply(map: &RingMap, value: &Value, control: &Control) -> Result<Value> {
    let image = |part| apply(map, &part, control);
    let changed = |own: &_| {
        super::complex_operators::changed(
            own,
            &map.target.ring_of_modules()?,
            false,
            &image,
            control,
        )
    };
    if let Some(complex) = super::complex_operators::under(value, changed, control)? {
        return Ok(complex);
    }
    let own = match value {
        _ if value.is_number() => {
            return promoted(&converted(value, &map.target)?, &map.target, control);
        }
        Value::Polynomial(f) => Domain::Ring(f.ring().clone()),
        Value::Ideal(ideal) => Domain::Ring(ideal.ring().clone()),
        Value::Matrix(matrix) | Value::Vector(matrix) => matrix.domain().clone(),
        _ if value.is_module() => Domain::of_modules(value.to_module()?.ring()),
        _ => return Err(value.expected("a polynomial, an ideal or a matrix after the ring map")),
    };
    let moved = match &map.source {
        Domain::Ring(source) => into_quotient(value, source, control)?,
        _ => None,
    };
    if moved.is_none() && matches!(own, Domain::Ring(_) | Domain::Degrees(_)) && own != map.source {
        return Err(Error::invalid("this is not in the source of the map")
            .with_help("`use source F` brings back the variables of the source"));
    }
    Map { target: map.target.clone(), images: map.images.clone() }
        .apply(moved.as_ref().unwrap_or(value), control)
}

fn compose(outer: &RingMap, inner: &RingMap, control: &Control) -> Result<RingMap> {
    if outer.source != inner.target {
        return Err(Error::invalid("the source of the first map is not the target of the second")
            .with_help("F * G applies G first"));
    }
    let images =
        inner.images.iter().map(|image| apply(outer, image, control)).collect::<Result<_>>()?;
    Ok(RingMap::new(outer.target.clone(), inner.source.clone(), images))
}

pub(crate) fn inverse(map: &RingMap, control: &Control) -> Result<RingMap> {
    let inverse = map.of_rings()?.inverse(control)?;
    let images = inverse.images().iter().map(|f| converted(&f.clone().into(), &map.source));
    Ok(RingMap::new(map.source.clone(), map.target.clone(), images.collect::<Result<_>>()?))
}

fn power(map: &RingMap, exponent: i64, control: &Control) -> Result<RingMap> {
    let copy = RingMap::new(map.target.clone(), map.source.clone(), map.images.clone());
    let base = if exponent < 0 { inverse(map, control)? } else { copy };
    if exponent.unsigned_abs() == 1 {
        return Ok(base);
    }
    if map.source != map.target {
        return Err(Error::invalid("only a map from a ring to itself has powers"));
    }
    let identity = by_name(map.source.clone(), map.source.clone(), control)?;
    let exponent = limits::exponent(exponent.unsigned_abs())?;
    commutative::power(&base, exponent, identity, |a, b| compose(a, b, control))
}

pub(super) fn binary(
    operator: Binary,
    a: &Value,
    b: &Value,
    control: &Control,
) -> Result<Option<Value>> {
    Ok(Some(match (operator, a, b) {
        (Binary::Multiply, Value::RingMap(f), Value::RingMap(g)) => compose(f, g, control)?.into(),
        (Binary::Power, Value::RingMap(f), Value::Integer(_)) => {
            power(f, b.to_i64()?, control)?.into()
        }
        _ => return Ok(None),
    }))
}
