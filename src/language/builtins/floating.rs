//! Floating-point numbers: their precision, and the elementary functions.

use super::kinds::*;
use super::numbers::real;
use super::{Action, Builtin};
use crate::base::error::{Error, Result};
use crate::field::Format;
use crate::field::float::{DOUBLE, Elementary, Long, Number, Precise};
use crate::language::eval::{Call, Outcome, bits_of};
use crate::language::value::{Domain, Matrix, Value};

macro_rules! elementary {
    ($name:literal, $function:ident, $summary:literal, $example:literal) => {
        Builtin {
            names: &[$name],
            signatures: &[concat!($name, " a")],
            summary: $summary,
            example: $example,
            rings: ANY,
            action: Action::Unary(|call, a| evaluate(call, a, |z| Elementary::$function.of(z))),
        }
    };
}

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["defaultPrecision"],
        signatures: &["defaultPrecision = n"],
        summary: "The bits of RR, CC, pi, decimals, solutions, and functions of exact numbers; 53 at first.",
        example: "defaultPrecision = 100;\nsqrt 2",
        rings: ANY,
        action: Action::Constant(|| i64::from(DOUBLE).into()),
    },
    Builtin {
        names: &["precision"],
        signatures: &["precision a", "precision R"],
        summary: "The bits of a floating-point number, matrix, polynomial or ring; infinity for an exact one.",
        example: "precision(RR_100[x])",
        rings: ANY,
        action: Action::Unary(precision),
    },
    Builtin {
        names: &["numeric"],
        signatures: &["numeric a", "numeric(n, a)"],
        summary: "A number, or the numbers in a list or matrix, in floating point with n bits.",
        example: "numeric(100, pi)",
        rings: ANY,
        action: Action::Function(|call, arguments| match arguments {
            [a] => Ok(numeric(a, None, call.default_precision())?),
            [bits, a] => Ok(numeric(a, Some(bits_of(bits)?), DOUBLE)?),
            _ => Err(call.mismatch()),
        }),
    },
    Builtin {
        names: &["toRR"],
        signatures: &["toRR a", "toRR(n, a)"],
        summary: "A real number in floating point with n bits.",
        example: "toRR(80, 1/3)",
        rings: ANY,
        action: Action::Function(to_real),
    },
    Builtin {
        names: &["toCC"],
        signatures: &["toCC a", "toCC(n, a)", "toCC(a, b)", "toCC(n, a, b)"],
        summary: "A number, or a + b*ii, as a complex one with n bits.",
        example: "toCC(80, 1/3, 2)",
        rings: ANY,
        action: Action::Function(to_complex),
    },
    Builtin {
        names: &["sqrt"],
        signatures: &["sqrt a"],
        summary: "The square root, in floating point.",
        example: "sqrt 2",
        rings: ANY,
        action: Action::Unary(|call, a| evaluate(call, a, |z| Ok(z.square_root()))),
    },
    Builtin {
        names: &["log"],
        signatures: &["log a", "log(b, a)"],
        summary: "The natural logarithm, or that to base b.",
        example: "log(2, 1024)",
        rings: ANY,
        action: Action::Function(log),
    },
    elementary!("exp", Exp, "The exponential function.", "exp 1"),
    elementary!("sin", Sin, "The sine of an angle in radians.", "sin 1"),
    elementary!("cos", Cos, "The cosine of an angle in radians.", "cos pi"),
    elementary!("tan", Tan, "The tangent of an angle in radians.", "tan 1"),
    elementary!("asin", Asin, "The inverse sine.", "asin(1/2)"),
    elementary!("acos", Acos, "The inverse cosine.", "acos 0"),
    elementary!("atan", Atan, "The inverse tangent.", "4 * atan 1"),
    elementary!("sinh", Sinh, "The hyperbolic sine.", "sinh 1"),
    elementary!("cosh", Cosh, "The hyperbolic cosine.", "cosh 1"),
    elementary!("tanh", Tanh, "The hyperbolic tangent.", "tanh 1"),
    Builtin {
        names: &["atan2"],
        signatures: &["atan2(y, x)"],
        summary: "The angle of the point (x, y), from -pi to pi.",
        example: "atan2(1, -1)",
        rings: ANY,
        action: Action::Function(atan2),
    },
];

/// That of the floating-point numbers among these, or else real at the default precision.
fn format_of(call: &Call, values: &[&Value]) -> Format {
    let own = values.iter().filter_map(|value| value.format()).reduce(Format::join);
    own.unwrap_or(Format { bits: call.default_precision(), is_complex: false })
}

/// A result in the format of its arguments, made complex if it has to be.
fn result(z: Precise, format: Format) -> Result<Value> {
    let is_complex = format.is_complex || !z.is_real();
    Value::from_precise(z, Format { is_complex, ..format })
}

fn evaluate(
    call: &Call,
    a: &Value,
    function: impl Fn(&Precise) -> Result<Precise>,
) -> Outcome<Value> {
    if let Value::Polynomial(_) = a {
        return Err(Error::missing(format!("{} of a polynomial", call.name())).into());
    }
    let format = format_of(call, &[a]);
    // An exact argument keeps all its digits before the point, and more than the result after it.
    let spare = a
        .as_exact()
        .filter(|_| a.format().is_none())
        .map_or(0, |q| 64 + q.numer().bits().min(1 << 16) as u32);
    let z = Precise { bits: format.bits, ..a.to_precise(format.bits + spare)? };
    Ok(result(function(&z)?, format)?)
}

fn log(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [base, a] = arguments else {
        let [a] = arguments else { return Err(call.mismatch()) };
        return if a.is_zero() {
            Ok(Value::Infinity { negative: true })
        } else {
            evaluate(call, a, |z| Elementary::Log.of(z))
        };
    };
    let format = format_of(call, &[base, a]);
    let [base, a] = [base, a].map(|value| Elementary::Log.of(&value.to_precise(format.bits + 64)?));
    let base = Some(base?)
        .filter(|log| !log.vanishes())
        .ok_or_else(|| Error::invalid("there is no logarithm to base 1"))?;
    Ok(result(a?.over(&base), format)?)
}

fn atan2(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [y, x] = arguments else { return Err(call.mismatch()) };
    let format = format_of(call, &[y, x]);
    let [y, x] = [y, x].map(|value| real(value).map(|q| Long::from_rational(&q, format.bits + 64)));
    let (y, x) = (y?, x?);
    let angle = if y.is_zero() && x.is_zero() { y } else { Long::atan2(&y, &x, format.bits)? };
    Ok(result(Precise::exactly(angle), format)?)
}

fn precision(call: &mut Call, value: &Value) -> Outcome<Value> {
    let domain = match value {
        Value::Matrix(matrix) => Some(matrix.domain().clone()),
        _ => Domain::of(value).or_else(|| Domain::named(value)),
    };
    let format = match domain.ok_or_else(|| call.mismatch())? {
        Domain::Field(field) => field.format(),
        Domain::Ring(ring) => ring.field().format(),
        _ => None,
    };
    Ok(format.map_or(Value::Infinity { negative: false }, |format| i64::from(format.bits).into()))
}

/// A floating-point number keeps its precision unless one is given.
fn numeric(a: &Value, bits: Option<u32>, default: u32) -> Result<Value> {
    let each = |items: &[Value]| {
        items.iter().map(|item| numeric(item, bits, default)).collect::<Result<Vec<_>>>()
    };
    if let Some(items) = a.items() {
        return Ok(a.with_items(each(items)?));
    } else if let Value::Matrix(matrix) = a {
        return Ok(Matrix::from_entries(matrix.shape(), &each(matrix.entries())?)?.into());
    }
    let own = a.format().unwrap_or(Format { bits: default, is_complex: false });
    let format = Format { bits: bits.unwrap_or(own.bits), ..own };
    Value::from_precise(a.to_precise(format.bits)?, format)
}

fn to_real(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let (bits, a) = match arguments {
        [a] => (format_of(call, &[a]).bits, a),
        [bits, a] => (bits_of(bits)?, a),
        _ => return Err(call.mismatch()),
    };
    Ok(Value::from_precise(a.to_precise(bits)?, Format { bits, is_complex: false })?)
}

fn to_complex(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let (bits, parts) = match arguments {
        [bits @ Value::Integer(_), parts @ ..] if !parts.is_empty() => (bits_of(bits)?, parts),
        _ => (format_of(call, &arguments.iter().collect::<Vec<_>>()).bits, arguments),
    };
    let part = |a: &Value| real(a).and_then(|_| a.to_precise(bits)).map(|z| z.re);
    let z = match parts {
        [a] => a.to_precise(bits)?,
        [a, b] => Precise { re: part(a)?, im: part(b)?, bits },
        _ => return Err(call.mismatch()),
    };
    Ok(Value::from_precise(z, Format { bits, is_complex: true })?)
}
