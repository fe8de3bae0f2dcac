//! Factorisations, as Macaulay2's unexpanded products of powers.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::kinds::*;
use super::{Action, Builtin};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::field::{Field, Scalar, primality};
use crate::language::eval::{Call, Outcome};
use crate::language::syntax::Binary;
use crate::language::value::Value;
use crate::poly::{Origin, Polynomial};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["factor"],
        signatures: &["factor f", "factor n", "factor(f/g)"],
        summary: "A polynomial or a number as a Product of Powers of irreducibles, any constant last; `value` multiplies it out.",
        example: "R = QQ[x, y];\nF = factor(2*x^3 - 2*x*y^2)\nF#1#0\nfactor 360",
        rings: &[Integral, Nested],
        action: Action::Function(factor),
    },
    Builtin {
        names: &["Product", "Power", "Divide", "Expression"],
        signatures: &["new Product from L", "instance(F, Product)"],
        summary: "The types of what `factor` gives: lists that stand for a product, a power or a quotient.",
        example: "instance(factor 12, Product)",
        rings: ANY,
        action: Action::Class,
    },
];

fn expression(class: &'static str, parts: Vec<Value>) -> Value {
    Value::typed_list(Value::Class(class), parts)
}

fn product(powers: impl Iterator<Item = (Value, u32)>) -> Value {
    let power = |(base, exponent)| expression("Power", vec![base, i64::from(exponent).into()]);
    expression("Product", powers.map(power).collect())
}

fn of_integer(n: &BigInt, control: &Control) -> Result<Value> {
    let mut factors =
        if n.is_zero() { vec![(n.clone(), 1)] } else { primality::prime_factors(n, control)? };
    factors.extend(n.is_negative().then(|| ((-1).into(), 1)));
    Ok(product(factors.into_iter().map(|(p, exponent)| (p.into(), exponent))))
}

fn of_polynomial(f: &Polynomial, control: &Control) -> Result<Value> {
    let found = f.factor(control)?;
    let constant = (!found.constant.is_one()).then(|| (f.ring().constant(found.constant), 1));
    Ok(product(found.factors.into_iter().chain(constant).map(|(g, exponent)| (g.into(), exponent))))
}

fn factor(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let control = &call.control;
    Ok(match arguments {
        [Value::Integer(n)] => of_integer(n, control)?,
        [Value::Rational(q)] => expression(
            "Divide",
            vec![of_integer(q.numer(), control)?, of_integer(q.denom(), control)?],
        ),
        [Value::Polynomial(f)] => of_polynomial(f, control)?,
        [Value::Element(step, a)]
            if let Some(origin) = Origin::of_fractions(Field::Extension(step)) =>
        {
            let [top, bottom] =
                origin.parts(Field::Extension(step), &Scalar::Extended(a.clone()), control)?;
            expression(
                "Divide",
                vec![of_polynomial(&top, control)?, of_polynomial(&bottom, control)?],
            )
        }
        _ => return Err(call.mismatch()),
    })
}

/// What a product, a power or a quotient comes to; any other value is itself.
pub(super) fn multiplied_out(call: &mut Call, value: &Value) -> Outcome<Value> {
    let Some((class, parts)) = value.as_expression() else { return Ok(value.clone()) };
    let operator = match class {
        "Power" => Binary::Power,
        "Divide" => Binary::Divide,
        "Sum" => Binary::Add,
        _ => Binary::Multiply,
    };
    let mut result = None;
    for part in parts {
        let part = multiplied_out(call, part)?;
        result = Some(match result {
            Some(so_far) => call.evaluator.binary(operator, &so_far, &part)?,
            None => part,
        });
    }
    Ok(result.unwrap_or_else(|| i64::from(class != "Sum").into()))
}
