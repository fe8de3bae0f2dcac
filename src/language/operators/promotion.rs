//! Moving values between a ring and its quotients.

use super::ideal_operators::{ideal_in, polynomials_in};
use crate::algebra::ideal::Ideal;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::field::Field;
use crate::language::value::{Domain, Matrix, Value};
use crate::poly::{Polynomial, Ring};

fn ring_of(value: &Value) -> Option<&Ring> {
    match value {
        Value::Polynomial(f) => Some(f.ring()),
        Value::Ideal(ideal) => Some(ideal.ring()),
        Value::Matrix(matrix) if let Domain::Ring(ring) = matrix.domain() => Some(ring),
        _ => None,
    }
}

/// A polynomial, matrix or ideal with each polynomial replaced by its normal form in `ring`.
fn reduced(value: &Value, ring: &Ring, control: &Control) -> Result<Value> {
    let reduce = |all: Vec<Polynomial>| ring.reduced(all, control);
    Ok(match value {
        Value::Polynomial(f) => ring.element((**f).clone(), control)?.into(),
        Value::Ideal(ideal) => Ideal::new(ring, reduce(ideal.generators(control)?)?)?.into(),
        Value::Matrix(matrix) if let Domain::Ring(own) = matrix.domain() => {
            let (entries, width) =
                (reduce(polynomials_in(own, matrix.entries())?)?, matrix.column_count());
            let entry = |i: usize, j: usize| Ok(entries[i * width + j].clone().into());
            Matrix::build(&Domain::Ring(ring.clone()), matrix.shape(), entry)?.like(matrix)?.into()
        }
        _ => value.clone(),
    })
}

/// The image in `ring` of a value from one of its ambient rings, or from its coefficients;
/// `None` for any other value.
pub(crate) fn into_quotient(
    value: &Value,
    ring: &Ring,
    control: &Control,
) -> Result<Option<Value>> {
    if ring_of(value).is_some_and(|own| ring.is_over(own)) {
        let target = Domain::Ring(ring.clone());
        return Ok(Some(match value {
            Value::Ideal(ideal) => {
                let generators = ideal
                    .generators(control)?
                    .into_iter()
                    .map(|f| Value::from(f).to_polynomial(ring));
                Ideal::new(ring, generators.collect::<Result<_>>()?)?.into()
            }
            Value::Matrix(matrix) => matrix.map(&target, |entry| target.promote(entry))?.into(),
            _ => target.promote(value)?,
        }));
    }
    let own = ring_of(value).filter(|&own| ring.ancestors().skip(1).any(|ambient| ambient == own));
    own.map(|_| reduced(value, ring, control)).transpose()
}

/// Two operands in one ring, if one is in a quotient of the other's.
pub(crate) fn in_one_ring(a: &Value, b: &Value, control: &Control) -> Result<Option<[Value; 2]>> {
    let (Some(first), Some(second)) = (ring_of(a), ring_of(b)) else { return Ok(None) };
    Ok(match into_quotient(a, second, control)? {
        Some(a) => Some([a, b.clone()]),
        None => into_quotient(b, first, control)?.map(|b| [a.clone(), b]),
    })
}

/// A value as an element of a larger ring, or of a quotient of its own.
pub(crate) fn promoted(value: &Value, target: &Domain, control: &Control) -> Result<Value> {
    match target {
        // Asked for outright, it is the double's own value, not that of the decimal as typed.
        Domain::Field(Field::Rationals) if let Some(exact) = value.binary_value() => {
            Ok(exact.into())
        }
        Domain::Ring(ring) if matches!(value, Value::NumberIdeal(_)) => {
            Ok(ideal_in(ring, value, control)?.into())
        }
        Domain::Ring(ring) if let Some(image) = into_quotient(value, ring, control)? => Ok(image),
        Domain::Ring(ring) if value.is_number() && ring.field().is_exact() => {
            reduced(&target.promote(value)?, ring, control)
        }
        _ => target.promote(value),
    }
}

/// A value from a quotient of `ring`, back in it: the normal form, or the preimage of an ideal.
/// `None` for any other value.
pub(crate) fn out_of_quotient(
    value: &Value,
    ring: &Ring,
    control: &Control,
) -> Result<Option<Value>> {
    let Some(own) =
        ring_of(value).filter(|own| own.ancestors().skip(1).any(|ambient| ambient == ring))
    else {
        return Ok(None);
    };
    Ok(Some(match value {
        Value::Ideal(ideal) if let Some(written) = ideal.written_generators() => {
            let mut all = written.to_vec();
            for quotient in own.ancestors().take_while(|&quotient| quotient != ring) {
                let relations = Ideal::divided_out_of(quotient)
                    .ok_or_else(|| Error::invalid("this ring is no quotient"))?;
                all.extend(relations.generators(control)?);
            }
            Ideal::new(ring, all.into_iter().map(|f| f.read_in(ring)).collect())?.into()
        }
        Value::Ideal(ideal) => ideal.seen_in(ring).into(),
        _ => reduced(value, ring, control)?,
    }))
}

/// A value in normal form, where it may have been made from bare variables or monomials of a
/// quotient ring. A variable that a name holds is reduced only now, when it is read.
pub(crate) fn normal(value: Value, control: &Control) -> Result<Value> {
    match &value {
        Value::QuotientVariable(ring, index) => variable(ring, *index, control),
        Value::Polynomial(_) | Value::Matrix(_)
            if let Some(ring) = ring_of(&value).filter(|ring| ring.is_quotient()) =>
        {
            reduced(&value, ring, control)
        }
        Value::List(items) => Ok(Value::List(
            items.iter().map(|item| normal(item.clone(), control)).collect::<Result<_>>()?,
        )),
        _ => Ok(value),
    }
}

/// A variable as an element of its ring.
pub(crate) fn variable(ring: &Ring, index: usize, control: &Control) -> Result<Value> {
    Ok(if ring.is_quotient() {
        ring.generators(control)?.swap_remove(index)
    } else {
        ring.variable(index)
    }
    .into())
}

/// What reading a name gives.
pub(crate) fn read(value: Value, control: &Control) -> Result<Value> {
    if matches!(value, Value::QuotientVariable(..)) { normal(value, control) } else { Ok(value) }
}
