//! Arithmetic on numbers and polynomials, each operand promoted to the ring that holds both.

use std::rc::Rc;

use num_bigint::BigInt;
use num_complex::Complex64;
use num_rational::BigRational;
use num_traits::{CheckedEuclid, Signed, ToPrimitive, Zero};

use crate::algebra::fields::fraction_field;
use crate::base::control::Control;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits;
use crate::field::float::Precise;
use crate::field::integer::{self, check_bits};
use crate::field::{Field, Format, Scalar, commutative, prime, rational};
use crate::grading::DegreePolynomial;
use crate::language::syntax::Binary::{
    self, Add, Divide, Multiply, Power, Quotient, Remainder, Subtract,
};
use crate::language::value::{Domain, Matrix, PreciseNumber, Real, Value};
use crate::poly::Polynomial;
use crate::poly::RingKind::{Local, Skew, Weyl};

/// The size up to which a decimal keeps its exact value, so that a long iteration stays cheap.
const MAX_EXACT_BITS: u64 = 1 << 12;

pub(crate) fn is_arithmetic(operator: Binary) -> bool {
    matches!(operator, Add | Subtract | Multiply | Divide | Quotient | Remainder | Power)
}

fn division_by_zero() -> Error {
    Error::invalid("division by zero").with_help("check the divisor")
}

/// `a operator b` for an arithmetic operator and two numbers or polynomials.
pub(crate) fn combine(operator: Binary, a: &Value, b: &Value, control: &Control) -> Result<Value> {
    match (a, b) {
        _ if operator == Power => return power(a, b, control),
        (Value::Integer(a), Value::Integer(b)) => return integers(operator, a, b),
        (Value::Polynomial(f), Value::Polynomial(g))
            if f.ring() == g.ring() && operator != Divide =>
        {
            return polynomials(operator, f, g, control).map(Value::from);
        }
        _ => {}
    }
    match Domain::common([a, b])? {
        Domain::Ring(ring) if operator == Divide => {
            fraction(&a.to_polynomial(&ring)?, &b.to_polynomial(&ring)?, control)
        }
        Domain::Ring(ring) => {
            polynomials(operator, &a.to_polynomial(&ring)?, &b.to_polynomial(&ring)?, control)
                .map(Value::from)
        }
        Domain::Degrees(grading) => {
            let (f, g) = (a.to_degree_polynomial(&grading)?, b.to_degree_polynomial(&grading)?);
            degree_polynomials(operator, &f, &g, control).map(Value::from)
        }
        Domain::Field(field) => {
            let value = scalars(operator, field, &a.to_scalar(field)?, &b.to_scalar(field)?)?;
            Ok(with_exact_value(value, || {
                let (a, b) = (a.as_exact()?.into(), b.as_exact()?.into());
                combine(operator, &a, &b, control).ok()?.as_exact()
            }))
        }
        Domain::Integers => Err(b.expected("an integer")),
    }
}

/// Attaches its exact value to a real number that has one of modest size.
fn with_exact_value(value: Value, exact: impl FnOnce() -> Option<BigRational>) -> Value {
    let is_modest = |q: &BigRational| q.numer().bits() + q.denom().bits() <= MAX_EXACT_BITS;
    let exact = || exact().filter(is_modest).map(Rc::new);
    match value {
        Value::Real(Real { rounded, .. }) => Value::Real(Real { rounded, exact: exact() }),
        Value::Precise(z) => {
            Value::Precise(Rc::new(PreciseNumber { exact: exact(), ..(*z).clone() }))
        }
        _ => value,
    }
}

fn integers(operator: Binary, a: &BigInt, b: &BigInt) -> Result<Value> {
    Ok(Value::Integer(match operator {
        Add => a + b,
        Subtract => a - b,
        Multiply => check_bits((a.bits() + b.bits()) as f64).map(|()| a * b)?,
        Divide if b.is_zero() => return Err(division_by_zero()),
        Divide => return Ok(rational::ratio(a.clone(), b.clone()).into()),
        // Macaulay2 keeps a == (a // b) * b + a % b even for b = 0.
        Quotient => a.checked_div_euclid(b).unwrap_or_default(),
        _ => a.checked_rem_euclid(b).unwrap_or_else(|| a.clone()),
    }))
}

fn scalars(operator: Binary, field: Field, a: &Scalar, b: &Scalar) -> Result<Value> {
    let result = match operator {
        Add => field.add(a, b),
        Subtract => field.sub(a, b),
        Multiply => field.mul(a, b),
        _ if b.is_zero() => return Err(division_by_zero()),
        Remainder => field.zero(),
        _ => field.div(a, b)?,
    };
    checked(field, result)
}

fn checked(field: Field, scalar: Scalar) -> Result<Value> {
    check_bits(scalar.bits() as f64)?;
    field.require_in_range(&scalar)?;
    Ok(Value::from_scalar(field, scalar))
}

fn polynomials(
    operator: Binary,
    f: &Polynomial,
    g: &Polynomial,
    control: &Control,
) -> Result<Polynomial> {
    match operator {
        Add => f.add(g),
        Subtract => f.sub(g),
        Multiply => f.mul(g, control),
        Quotient if g.is_zero() => Ok(g.clone()),
        Remainder if g.is_zero() => Ok(f.clone()),
        _ if let Some((quotient, remainder)) = divided(f, g, control)? => {
            Ok(if operator == Remainder { remainder } else { quotient })
        }
        Quotient => {
            let row = Matrix::row(g.ring(), [g.clone()]).into();
            match super::binary(Quotient, &f.clone().into(), &row, control)? {
                Value::Matrix(quotient) => quotient.get(0, 0).to_polynomial(f.ring()),
                quotient => quotient.to_polynomial(f.ring()),
            }
        }
        _ => {
            let ideal = crate::algebra::ideal::Ideal::new(f.ring(), vec![g.clone()])?;
            Ok(ideal.remainders(std::slice::from_ref(f), control)?.remove(0))
        }
    }
}

/// The quotient and the remainder, where long division gives them. Over ZZ it must be exact.
fn divided(
    f: &Polynomial,
    g: &Polynomial,
    control: &Control,
) -> Result<Option<(Polynomial, Polynomial)>> {
    if f.ring().is_quotient() || f.ring().kinds().any(|kind| matches!(kind, Skew | Weyl | Local)) {
        return Ok(None);
    }
    match f.div_rem(g, control) {
        Ok((_, remainder)) if f.ring().is_integral() && !remainder.is_zero() => Ok(None),
        Err(error) if f.ring().is_integral() && error.kind() == ErrorKind::Invalid => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// A polynomial if `g` divides `f`, and otherwise an element of the ring's field of fractions.
fn fraction(f: &Polynomial, g: &Polynomial, control: &Control) -> Result<Value> {
    if g.is_zero() {
        return Err(division_by_zero());
    } else if let Some(constant) = g.as_constant().filter(|_| !f.ring().is_integral()) {
        return Ok(f.scale(&f.ring().field().inv(&constant)?)?.into());
    }
    f.ring().refuse(&[Skew, Weyl, Local], "fractions")?;
    if let Some((quotient, remainder)) = divided(f, g, control)?
        && remainder.is_zero()
    {
        return Ok(quotient.into());
    }
    let field = fraction_field(f.ring(), control).map_err(|error| match error.message() {
        why if why.starts_with("the ring is not a domain") => {
            Error::missing(format!("fractions here, as {why}"))
                .with_help("f // g divides where it can")
        }
        _ => error,
    })?;
    let [top, bottom] = [f, g].map(|h| Value::from(h.clone()).to_scalar(field));
    scalars(Divide, field, &top?, &bottom?)
}

fn degree_polynomials(
    operator: Binary,
    f: &DegreePolynomial,
    g: &DegreePolynomial,
    control: &Control,
) -> Result<DegreePolynomial> {
    match operator {
        Add => f.add(g),
        Subtract => f.add(&g.neg()),
        Multiply => f.mul(g, control),
        Quotient | Remainder if let Some((quotient, remainder)) = f.div_rem(g, control)? => {
            Ok(if operator == Remainder { remainder } else { quotient })
        }
        _ => {
            let quotient = f.exact_quotient(g, control)?.ok_or_else(|| {
                Error::missing("a division of polynomials in T that is not exact")
                    .with_help("reduceHilbert cancels the factors of a Hilbert series")
            })?;
            Ok(if operator == Remainder { DegreePolynomial::zero(f.grading()) } else { quotient })
        }
    }
}

fn power(base: &Value, exponent: &Value, control: &Control) -> Result<Value> {
    let Some(n) = exponent.as_integer() else { return fractional_power(base, exponent) };
    if n.is_negative() {
        let inverse = combine(Divide, &1_i64.into(), base, control)?;
        return power(&inverse, &(-n).into(), control);
    }
    let small =
        || n.to_u64().ok_or_else(limits::exponent_overflow).and_then(crate::base::limits::exponent);
    Ok(match base {
        Value::Integer(a) => integer::power(a, n)?.into(),
        Value::Rational(q) => {
            BigRational::new_raw(integer::power(q.numer(), n)?, integer::power(q.denom(), n)?)
                .into()
        }
        &Value::Residue { value, prime } => {
            let reduced = if n.is_zero() { 0 } else { prime::residue(&(n - 1), prime - 1) + 1 };
            Value::Residue { value: prime::pow(value, reduced, prime), prime }
        }
        Value::Element(step, a) => Value::Element(step, step.pow(a, n.magnitude(), control)?),
        Value::Real(real) => {
            let rounded = real.rounded.powf(n.to_f64().unwrap_or(f64::INFINITY));
            with_exact_value(checked(Field::Reals, Scalar::Float(rounded.into()))?, || {
                let q = real.exact.as_ref()?;
                let n =
                    n.to_u16().filter(|&n| u64::from(n) <= MAX_EXACT_BITS / q.denom().bits())?;
                Some(q.pow(n.into()))
            })
        }
        Value::Complex(z) => checked(Field::Complexes, Scalar::Float(z.powu(small()?)))?,
        Value::Precise(z) => {
            checked(z.format.field(), z.format.field().pow(&z.rounded, small()?)?)?
        }
        Value::Polynomial(f) if f.ring().is_quotient() && small().is_err() => {
            let step = |power: Polynomial, bit| {
                let square = power.mul(&power, control)?;
                if n.bit(bit) { square.mul(f, control) } else { Ok(square) }
            };
            (0..n.bits()).rev().try_fold(f.ring().one(), step)?.into()
        }
        Value::Polynomial(f) => f.pow(small()?, control)?.into(),
        _ => {
            let one = Domain::common([base])?.integer(1)?;
            commutative::power(base, small()?, one, |a, b| combine(Multiply, a, b, control))?
        }
    })
}

fn fractional_power(base: &Value, exponent: &Value) -> Result<Value> {
    let is_float = |value: &Value| value.is_number() && !matches!(value, Value::Residue { .. });
    if !is_float(base) || !is_float(exponent) {
        return Err(exponent.expected("an integer exponent"));
    }
    // An odd root of a negative real number is the real one.
    if let Value::Rational(q) = exponent
        && q.denom().bit(0)
        && base.binary_value().or_else(|| base.as_exact()).is_some_and(|x| x.is_negative())
    {
        let negative = |value: &Value| combine(Subtract, &0_i64.into(), value, &Control::default());
        let power = fractional_power(&negative(base)?, exponent)?;
        return if q.numer().bit(0) { negative(&power) } else { Ok(power) };
    }
    // A double holds 1/3 so poorly that 64^(1/3) would miss 4.
    if let (Value::Rational(_), Domain::Field(Field::Rationals | Field::Reals)) =
        (exponent, Domain::common([base, exponent])?)
    {
        let working = Format { bits: 128, is_complex: false }.field();
        let power = fractional_power(
            &Value::from_scalar(
                working,
                base.binary_value().map_or(base.clone(), Value::from).to_scalar(working)?,
            ),
            exponent,
        )?;
        let field = if power.binary_value().is_some() { Field::Reals } else { Field::Complexes };
        return checked(field, power.to_scalar(field)?);
    }
    if let Domain::Field(field @ Field::Precise(format)) = Domain::common([base, exponent])? {
        // An error in the exponent grows with the logarithm of the result.
        let working = Format { bits: format.bits + 64, is_complex: true }.field();
        let [z, w] = [base, exponent].map(|value| value.to_scalar(working));
        let power = z?.to_number::<Precise>().raised_to(&w?.to_number())?;
        let field =
            if power.is_real() { field } else { Format { is_complex: true, ..format }.field() };
        return Ok(Value::from_scalar(field, field.precise(power)?));
    }
    let (z, w) = (base.to_complex()?, exponent.to_complex()?);
    if z.im == 0.0 && w.im == 0.0 && (z.re >= 0.0 || w.re.fract() == 0.0) {
        return checked(Field::Reals, Scalar::Float(Complex64::from(z.re.powf(w.re))));
    }
    checked(Field::Complexes, Scalar::Float(if w == 0.5.into() { z.sqrt() } else { z.powc(w) }))
}
