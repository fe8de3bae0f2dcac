//! Functions of numbers.

use num_bigint::BigInt;
use num_complex::Complex64;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::kinds::*;
use super::{Action, Builtin};
use crate::base::error::Result;
use crate::field::float::Precise;
use crate::field::{Field, Format, integer, primality, rational};
use crate::language::eval::{Call, Outcome};
use crate::language::operators;
use crate::language::operators::arithmetic::combine;
use crate::language::operators::compare;
use crate::language::syntax::{Binary, Unary};
use crate::language::value::limits::item_count;
use crate::language::value::{Domain, Value};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["binomial"],
        signatures: &["binomial(n, k)"],
        summary: "The binomial coefficient; n may be negative, or a polynomial.",
        example: "binomial(40, 20)",
        rings: ANY,
        action: Action::Function(binomial),
    },
    Builtin {
        names: &["gcd"],
        signatures: &["gcd(a, b, ...)", "gcd L"],
        summary: "The greatest common divisor of numbers or of polynomials.",
        example: "gcd(12, 18)",
        rings: &[Integral, Nested],
        action: Action::Unary(|call, value| divisibility(call, value, false)),
    },
    Builtin {
        names: &["lcm"],
        signatures: &["lcm(a, b, ...)", "lcm L"],
        summary: "The least common multiple of numbers or of polynomials.",
        example: "lcm {4, 6, 10}",
        rings: &[Integral, Nested],
        action: Action::Unary(|call, value| divisibility(call, value, true)),
    },
    Builtin {
        names: &["abs"],
        signatures: &["abs a"],
        summary: "The absolute value.",
        example: "abs(-3/4)",
        rings: ANY,
        action: Action::Unary(abs),
    },
    Builtin {
        names: &["floor"],
        signatures: &["floor a"],
        summary: "The greatest integer that is at most a.",
        example: "floor(7/2)",
        rings: ANY,
        action: Action::Unary(|_, value| Ok(real(value)?.floor().to_integer().into())),
    },
    Builtin {
        names: &["ceiling"],
        signatures: &["ceiling a"],
        summary: "The least integer that is at least a.",
        example: "ceiling(7/2)",
        rings: ANY,
        action: Action::Unary(|_, value| Ok(real(value)?.ceil().to_integer().into())),
    },
    Builtin {
        names: &["even"],
        signatures: &["even n"],
        summary: "Whether an integer is even.",
        example: "even 4",
        rings: ANY,
        action: Action::Unary(|_, value| Ok(whole(value)?.is_even().into())),
    },
    Builtin {
        names: &["odd"],
        signatures: &["odd n"],
        summary: "Whether an integer is odd.",
        example: "odd 4",
        rings: ANY,
        action: Action::Unary(|_, value| Ok(whole(value)?.is_odd().into())),
    },
    Builtin {
        names: &["isPrime"],
        signatures: &["isPrime n", "isPrime f", "isPrime I"],
        summary: "Whether an integer, a polynomial or an ideal is prime; for an integer from 2^64 on, a true answer is probable and not proved.",
        example: "isPrime 32003",
        rings: &[Nested],
        action: Action::Computation(is_prime, &[]),
    },
    Builtin {
        names: &["numerator"],
        signatures: &["numerator a", "numerator H"],
        summary: "The numerator of a fraction or of a Hilbert series.",
        example: "numerator(6/4)",
        rings: ANY,
        action: Action::Unary(numerator),
    },
    Builtin {
        names: &["denominator"],
        signatures: &["denominator a", "denominator H"],
        summary: "The denominator of a fraction; that of a Hilbert series is a product, which `value` expands.",
        example: "denominator(6/4)",
        rings: ANY,
        action: Action::Unary(denominator),
    },
    Builtin {
        names: &["pi"],
        signatures: &["pi"],
        summary: "The number pi, in floating point.",
        example: "pi/4",
        rings: ANY,
        action: Action::Constant(|| std::f64::consts::PI.into()),
    },
    Builtin {
        names: &["ii"],
        signatures: &["ii"],
        summary: "The square root of -1, in floating point.",
        example: "(1 + ii)^2",
        rings: ANY,
        action: Action::Constant(|| Value::Complex(Complex64::I)),
    },
    Builtin {
        names: &["infinity"],
        signatures: &["infinity"],
        summary: "The value that is greater than every number.",
        example: "min {infinity, 3}",
        rings: ANY,
        action: Action::Constant(|| Value::Infinity { negative: false }),
    },
];

pub(super) fn whole(value: &Value) -> Result<&BigInt> {
    value.as_integer().ok_or_else(|| value.expected("an integer"))
}

pub(super) fn real(value: &Value) -> Result<BigRational> {
    value.binary_value().or_else(|| value.as_exact()).ok_or_else(|| value.expected("a real number"))
}

fn binomial(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [n, k] = arguments else { return Err(call.mismatch()) };
    let (k, control) = (whole(k)?, &call.control);
    if k.is_negative() {
        return Ok(0_i64.into());
    }
    if let Some(n) = n.as_integer() {
        return Ok(integer::checked_binomial(n, k, control)?.into());
    }
    let mut product = Domain::common([n])?.integer(1)?;
    for i in 0..item_count(k.to_usize())? {
        control.check()?;
        let factor = combine(Binary::Subtract, n, &i.into(), control)?;
        product = combine(Binary::Multiply, &product, &factor, control)?;
        product = combine(Binary::Divide, &product, &(i + 1).into(), control)?;
    }
    Ok(product)
}

fn divisibility(call: &Call, argument: &Value, multiple: bool) -> Outcome<Value> {
    let items = Value::spliced(argument.items().map_or(std::slice::from_ref(argument), |all| all));
    match &items[..] {
        [ideal @ Value::Ideal(_)] if multiple => return super::monomial_ideals::lcm(call, ideal),
        // As in Macaulay2, a list of one item is not normalised.
        [only] if matches!(argument, Value::List(_)) && Domain::of(only).is_some() => {
            return Ok(only.clone());
        }
        _ => {}
    }
    let (domain, control) = (Domain::common(&items)?, &call.control);
    let mut result = domain.integer(multiple.into())?;
    for item in &items {
        control.check()?;
        let gcd = match &domain {
            Domain::Ring(ring) => {
                result.to_polynomial(ring)?.gcd(&item.to_polynomial(ring)?, control)?.into()
            }
            Domain::Integers | Domain::Field(Field::Rationals) => {
                let (a, b) = (real(&result)?, real(item)?);
                let denominator = integer::lcm(a.denom(), b.denom());
                domain.promote(
                    &rational::ratio(integer::gcd(a.numer(), b.numer()), denominator).into(),
                )?
            }
            _ => return Err(call.mismatch()),
        };
        result = if multiple && !gcd.is_zero() {
            let factor = if matches!(domain, Domain::Ring(_)) {
                item.clone()
            } else {
                real(item)?.abs().into()
            };
            let cofactor = combine(Binary::Divide, &factor, &gcd, control)?;
            domain.promote(&combine(Binary::Multiply, &result, &cofactor, control)?)?
        } else {
            gcd
        };
    }
    Ok(result)
}

pub(super) fn abs(call: &mut Call, value: &Value) -> Outcome<Value> {
    Ok(match value {
        Value::Complex(z) => z.norm().into(),
        Value::Precise(z) => {
            let size = Precise::exactly(value.to_precise(z.format.bits)?.abs(z.format.bits));
            Value::from_precise(size, Format { is_complex: false, ..z.format })?
        }
        Value::Integer(_) | Value::Rational(_) | Value::Real(_) | Value::Infinity { .. } => {
            let is_negative = compare::order(value, &0_i64.into())?.is_lt();
            operators::unary(
                if is_negative { Unary::Minus } else { Unary::Plus },
                value,
                &call.control,
            )?
        }
        _ => return Err(call.mismatch()),
    })
}

fn is_prime(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [value] = arguments else { return Err(call.mismatch()) };
    Ok(match value {
        Value::Ideal(ideal) => ideal.is_prime(&call.control)?,
        Value::Polynomial(f) => call.ideal(value)?.is_prime(&call.control)? && !f.is_zero(),
        _ => primality::is_prime(whole(value)?, &call.control)?,
    }
    .into())
}

fn numerator(call: &mut Call, value: &Value) -> Outcome<Value> {
    match value {
        Value::Series(series) => Ok(series.numerator().clone().into()),
        Value::Polynomial(_) => Ok(value.clone()),
        _ if let Some([top, _]) = value.fraction_parts(&call.control)? => Ok(top),
        _ => Ok(value.as_exact().ok_or_else(|| call.mismatch())?.numer().clone().into()),
    }
}

fn denominator(call: &mut Call, value: &Value) -> Outcome<Value> {
    match value {
        Value::Series(series) => Ok(Value::Denominator(series.clone())),
        Value::Polynomial(f) => Ok(f.ring().one().into()),
        _ if let Some([_, bottom]) = value.fraction_parts(&call.control)? => Ok(bottom),
        _ => Ok(value.as_exact().ok_or_else(|| call.mismatch())?.denom().clone().into()),
    }
}
