//! Ideals of ZZ and of fields. Beside anything from a polynomial ring, such an ideal stands for the
//! one that it generates there.

use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::arithmetic::combine;
use super::ideal_operators::ideal_in;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::field::{Field, integer, primality};
use crate::language::syntax::Binary;
use crate::language::value::limits::item_count;
use crate::language::value::{Domain, Matrix, Value};
use crate::poly::Ring;

/// The ideal of these numbers.
pub(crate) fn generated(domain: &Domain, numbers: &[Value]) -> Result<Value> {
    let row = Matrix::build(domain, (1, numbers.len()), |_, j| Ok(numbers[j].clone()))?;
    Ok(Value::NumberIdeal(Rc::new(row)))
}

/// The generator that is a natural number: in a field, 0 or 1.
fn generator(row: &Matrix) -> BigInt {
    match row.domain() {
        Domain::Integers => integer::content(row.entries().iter().filter_map(Value::as_integer)),
        _ => row.entries().iter().any(|entry| !entry.is_zero()).into(),
    }
}

fn principal(domain: &Domain, generator: BigInt) -> Result<Value> {
    generated(domain, &[generator.into()])
}

/// The row of generators of an ideal of numbers, or of the one that a number generates.
fn row_of(value: &Value) -> Option<Rc<Matrix>> {
    match value {
        Value::NumberIdeal(row) => Some(Rc::clone(row)),
        _ if value.is_number() => {
            Matrix::from_entries((1, 1), std::slice::from_ref(value)).ok().map(Rc::new)
        }
        _ => None,
    }
}

/// The common ring of two ideals of numbers, and their generators there.
fn generators_of(a: &Value, b: &Value) -> Result<Option<(Domain, BigInt, BigInt)>> {
    let Some((a, b)) = row_of(a).zip(row_of(b)) else { return Ok(None) };
    let domain = a.domain().clone().join(b.domain().clone())?;
    let in_common =
        |row: &Matrix| row.map(&domain, |entry| Ok(entry.clone())).map(|row| generator(&row));
    let (m, n) = (in_common(&a)?, in_common(&b)?);
    Ok(Some((domain, m, n)))
}

fn quotient(m: &BigInt, n: &BigInt) -> BigInt {
    if n.is_zero() { BigInt::one() } else { m / integer::gcd(m, n) }
}

fn polynomial_ring_of(value: &Value) -> Option<Ring> {
    let domain = match value {
        Value::Ideal(ideal) => return Some(ideal.ring().clone()),
        _ if value.is_module() => return Some(value.to_module().ok()?.ring().clone()),
        Value::Matrix(matrix) => matrix.domain().clone(),
        Value::List(items) => return items.iter().find_map(polynomial_ring_of),
        _ => Domain::of(value).or_else(|| Domain::named(value))?,
    };
    if let Domain::Ring(ring) = domain { Some(ring) } else { None }
}

pub(crate) fn are_among(values: &[Value]) -> bool {
    let is_one = |value: &Value| matches!(value, Value::NumberIdeal(_));
    values.iter().any(|value| {
        is_one(value) || matches!(value, Value::List(items) if items.first().is_some_and(is_one))
    })
}

/// The values with their ideals of numbers extended to the polynomial ring of the others, or else
/// to `fallback`; `None` if there is neither.
pub(crate) fn extended(
    values: &[Value],
    fallback: Option<&Ring>,
    control: &Control,
) -> Result<Option<Vec<Value>>> {
    let Some(ring) = values.iter().find_map(polynomial_ring_of).or(fallback.cloned()) else {
        return Ok(None);
    };
    let extend = |value: &Value| match value {
        Value::NumberIdeal(_) => ideal_in(&ring, value, control).map(Value::from),
        _ => Ok(value.clone()),
    };
    let each = |value: &Value| match value {
        Value::List(items) => {
            Ok(value.with_items(items.iter().map(extend).collect::<Result<_>>()?))
        }
        _ => extend(value),
    };
    values.iter().map(each).collect::<Result<_>>().map(Some)
}

/// An operation between an ideal of numbers and another, or a number.
pub(crate) fn binary(
    operator: Binary,
    a: &Value,
    b: &Value,
    control: &Control,
) -> Result<Option<Value>> {
    let products = |a: &[Value], b: &[Value]| {
        let pairs = a.iter().flat_map(|x| b.iter().map(move |y| (x, y)));
        pairs.map(|(x, y)| combine(Binary::Multiply, x, y, control)).collect::<Result<Vec<_>>>()
    };
    match (operator, a, b) {
        (Binary::Divide, Value::Integers, Value::NumberIdeal(row))
            if *row.domain() == Domain::Integers =>
        {
            return Ok(Some(Value::Field(Field::modulo(&generator(row))?)));
        }
        (Binary::Subscript, Value::NumberIdeal(row), _) => {
            return Ok(Some(row.get(0, super::index::position(b, row.column_count())?).clone()));
        }
        (Binary::Power, Value::NumberIdeal(row), Value::Integer(_)) => {
            let power = integer::power(&generator(row), &b.to_usize()?.into())?;
            return principal(row.domain(), power).map(Some);
        }
        _ => {}
    }
    let (Some((domain, m, n)), Some(x), Some(y)) = (generators_of(a, b)?, row_of(a), row_of(b))
    else {
        return Ok(None);
    };
    Ok(Some(match operator {
        Binary::Equal => (m == n).into(),
        Binary::NotEqual => (m != n).into(),
        Binary::Add => generated(&domain, &[x.entries(), y.entries()].concat())?,
        Binary::Multiply => {
            item_count(x.column_count().checked_mul(y.column_count()))?;
            generated(&domain, &products(x.entries(), y.entries())?)?
        }
        Binary::Colon => principal(&domain, quotient(&m, &n))?,
        Binary::Remainder if a.is_number() && n.is_zero() => a.clone(),
        Binary::Remainder if a.is_number() && domain != Domain::Integers => domain.integer(0)?,
        // The remainder of least size, as a Groebner basis over ZZ leaves it.
        Binary::Remainder if let Value::Integer(dividend) = a => {
            let half: BigInt = (&n - 1) / 2;
            (num_integer::Integer::mod_floor(&(dividend + &half), &n) - half).into()
        }
        _ => return Ok(None),
    }))
}

/// The value of the builtin of this name on ideals of numbers, if it has one.
pub(crate) fn builtin(name: &str, arguments: &[Value], control: &Control) -> Result<Option<Value>> {
    if let [Value::List(items)] = arguments {
        return if name == "intersect" { builtin(name, items, control) } else { Ok(None) };
    }
    let [Value::NumberIdeal(row), rest @ ..] = arguments else { return Ok(None) };
    let (domain, n) = (row.domain(), generator(row));
    let least = || generated(domain, &Vec::from_iter((!n.is_zero()).then(|| n.clone().into())));
    Ok(Some(match (name, rest) {
        ("gens", []) => Value::Matrix(Rc::clone(row)),
        ("numgens", []) => row.column_count().into(),
        ("isHomogeneous", []) => true.into(),
        ("trim" | "gb", []) => least()?,
        ("leadTerm", []) if n > BigInt::one() => return builtin("mingens", arguments, control),
        ("mingens", []) => builtin("gens", &[least()?], control)?.unwrap_or_default(),
        ("dim", []) if n.is_one() => (-1_i64).into(),
        ("dim", []) => i64::from(n.is_zero() && *domain == Domain::Integers).into(),
        ("codim", []) if n.is_one() => Value::Infinity { negative: false },
        ("codim", []) => i64::from(!n.is_zero()).into(),
        ("isPrime", []) => (n.is_zero() || primality::is_prime(&n, control)?).into(),
        ("radical", []) if n.is_zero() => least()?,
        ("radical", []) => principal(
            domain,
            primality::prime_factors(&n, control)?.into_iter().map(|(p, _)| p).product(),
        )?,
        ("intersect", []) => arguments[0].clone(),
        (_, [other, more @ ..])
            if let Some((domain, m, n)) = generators_of(&arguments[0], other)? =>
        {
            match (name, more) {
                ("intersect", _) => {
                    let both = principal(&domain, integer::lcm(&m, &n))?;
                    return builtin(name, &[&[both], more].concat(), control);
                }
                ("isSubset", []) => (integer::gcd(&m, &n) == n).into(),
                ("quotient", []) => principal(&domain, quotient(&m, &n))?,
                ("saturate", []) => {
                    let mut rest = quotient(&m, &n);
                    while !rest.is_zero() && !integer::gcd(&rest, &n).is_one() {
                        control.check()?;
                        rest = quotient(&rest, &n);
                    }
                    principal(&domain, rest)?
                }
                _ => return Ok(None),
            }
        }
        _ => return Ok(None),
    }))
}
