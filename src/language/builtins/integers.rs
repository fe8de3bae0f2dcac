//! Divisibility among integers, rounding, and the parts and sizes of numbers.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::kinds::*;
use super::numbers::{abs, real, whole};
use super::{Action, Builtin};
use crate::field::Format;
use crate::field::float::{Number, Precise};
use crate::field::{Field, integer, primality, rational};
use crate::language::eval::{Call, Outcome};
use crate::language::operators::compare;
use crate::language::operators::ideal_operators::generators;
use crate::language::value::Value;
use crate::language::value::limits::item_count;

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["nextPrime"],
        signatures: &["nextPrime n"],
        summary: "The least prime that is at least n.",
        example: "nextPrime 1000",
        rings: ANY,
        action: Action::Unary(|call, value| {
            Ok(primality::next_prime(real(value)?.ceil().to_integer(), &call.control)?.into())
        }),
    },
    Builtin {
        names: &["gcdCoefficients"],
        signatures: &["gcdCoefficients(a, b)"],
        summary: "The list {d, r, s} of the greatest common divisor of two integers and factors with d = r*a + s*b.",
        example: "gcdCoefficients(12, 18)",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            let [Value::Integer(a), Value::Integer(b)] = arguments else {
                return Err(call.mismatch());
            };
            let found = a.extended_gcd(b);
            Ok(Value::list([found.gcd, found.x, found.y]))
        }),
    },
    Builtin {
        names: &["mod"],
        signatures: &["mod(a, p)"],
        summary: "An integer as an element of ZZ/p.",
        example: "mod(10, 7)",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            let [a, p] = arguments else { return Err(call.mismatch()) };
            let field = Field::modulo(whole(p)?)?;
            Ok(Value::from_scalar(field, field.integer(whole(a)?)))
        }),
    },
    Builtin {
        names: &["powermod"],
        signatures: &["powermod(a, n, m)"],
        summary: "The remainder of a^n on division by m.",
        example: "powermod(2, 100, 1001)",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            let [a, n, m] = arguments else { return Err(call.mismatch()) };
            Ok(integer::power_modulo(whole(a)?, whole(n)?, &whole(m)?.abs(), &call.control)?.into())
        }),
    },
    Builtin {
        names: &["round"],
        signatures: &["round a", "round(n, a)"],
        summary: "The nearest integer, the even one in a tie; or the nearest number with n decimals.",
        example: "round(7/2)",
        rings: ANY,
        action: Action::Function(round),
    },
    Builtin {
        names: &["norm"],
        signatures: &["norm a", "norm L", "norm M", "norm f"],
        summary: "The greatest absolute value of a number, an item, an entry or a coefficient.",
        example: "norm {3, -4}",
        rings: ANY,
        action: Action::Function(norm),
    },
    Builtin {
        names: &["realPart"],
        signatures: &["realPart z"],
        summary: "The real part.",
        example: "realPart((1 + ii)^2 + 3)",
        rings: ANY,
        action: Action::Unary(|_, z| Ok(parts(z)?.0)),
    },
    Builtin {
        names: &["imaginaryPart"],
        signatures: &["imaginaryPart z"],
        summary: "The imaginary part.",
        example: "imaginaryPart((1 + ii)^2 + 3)",
        rings: ANY,
        action: Action::Unary(|_, z| Ok(parts(z)?.1)),
    },
    Builtin {
        names: &["conjugate"],
        signatures: &["conjugate z", "conjugate P"],
        summary: "The complex conjugate, or the conjugate of a partition.",
        example: "conjugate(1 + ii)",
        rings: ANY,
        action: Action::Unary(conjugate),
    },
];

/// The real part and the imaginary part.
fn parts(z: &Value) -> Outcome<(Value, Value)> {
    Ok(match z {
        Value::Integer(_) | Value::Rational(_) | Value::Real(_) => (z.clone(), 0_i64.into()),
        Value::Complex(z) => (z.re.into(), z.im.into()),
        Value::Precise(z) => {
            let (field, z) = (
                Format { is_complex: false, ..z.format }.field(),
                z.rounded.to_number::<Precise>(),
            );
            let part = |part| {
                field.precise(Precise::exactly(part)).map(|part| Value::from_scalar(field, part))
            };
            (part(z.re)?, part(z.im)?)
        }
        _ => return Err(z.expected("a real or a complex number").into()),
    })
}

fn conjugate(_: &mut Call, value: &Value) -> Outcome<Value> {
    Ok(match value {
        Value::Complex(z) => Value::Complex(z.conj()),
        Value::Precise(z) => {
            let field = z.format.field();
            Value::from_scalar(field, field.precise(z.rounded.to_number::<Precise>().conjugate())?)
        }
        _ if value.class().descends_from("Partition") => {
            let parts = value.to_integers()?;
            let longest = item_count(
                usize::try_from(parts.iter().fold(0, |most, &part| part.max(most))).ok(),
            )?;
            let count = |size: usize| parts.partition_point(|&part| part > size as i64).into();
            value.with_items((0..longest).map(count).collect())
        }
        _ => parts(value)?.0,
    })
}

fn round(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    match arguments {
        [value] => Ok(rational::nearest_integer(&real(value)?).into()),
        [places, value @ Value::Real(_)] => {
            // Past this many places, rounding leaves a double as it is, or makes it zero.
            let scale =
                BigRational::from(BigInt::from(10)).pow(places.to_i64()?.clamp(-400, 400) as i32);
            let rounded = Value::from(
                BigRational::from(rational::nearest_integer(&(real(value)? * &scale))) / scale,
            );
            Ok(Value::from_scalar(Field::Reals, rounded.to_scalar(Field::Reals)?))
        }
        _ => Err(call.mismatch()),
    }
}

fn norm(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let ([value] | [Value::Infinity { negative: false }, value]) = arguments else {
        return Err(call.mismatch());
    };
    let mut greatest = None;
    for entry in generators(value, &call.control)? {
        let numbers = match &entry {
            Value::Polynomial(f) => {
                let coefficients = f.terms().iter().map(|term| term.coefficient.clone());
                let field = f.ring().field();
                coefficients.chain([field.zero()]).map(|c| Value::from_scalar(field, c)).collect()
            }
            _ => vec![entry],
        };
        for number in numbers {
            let size = abs(call, &number)?;
            if greatest
                .as_ref()
                .map_or(Ok(true), |known| compare::order(&size, known).map(|order| order.is_gt()))?
            {
                greatest = Some(size);
            }
        }
    }
    Ok(greatest.unwrap_or_else(|| BigInt::zero().into()))
}
