//! What each operator does to each kind of value, where that needs no scope.

use std::cmp::Ordering;
use std::rc::Rc;

use num_traits::Signed;

use super::number_ideals;
use super::undefined::undefined;
use super::{
    arithmetic, compare, dual_operators, ideal_operators, index, linear, promotion, ring_maps,
};
use super::{nets, table_operators};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::field::integer;
use crate::language::macaulay2;
use crate::language::syntax::{Binary, Unary};
use crate::language::value::limits::{check_text, item_count};
use crate::language::value::{Domain, Function, Symbol, Value};

fn is_element(value: &Value) -> bool {
    value.is_number() || matches!(value, Value::Polynomial(_) | Value::DegreePolynomial(_))
}

pub(crate) fn binary(operator: Binary, a: &Value, b: &Value, control: &Control) -> Result<Value> {
    let joins = matches!(
        operator,
        Binary::Equal | Binary::NotEqual | Binary::Colon | Binary::Bar | Binary::Stack
    );
    if (joins || arithmetic::is_arithmetic(operator))
        && let Some([a, b]) = promotion::in_one_ring(a, b, control)?
    {
        return binary(operator, &a, &b, control);
    }
    if arithmetic::is_arithmetic(operator) && is_element(a) && is_element(b) {
        return arithmetic::combine(operator, a, b, control);
    }
    control.check()?;
    if [a, b].iter().any(|operand| matches!(operand, Value::NumberIdeal(_)))
        && !matches!(operator, Binary::Option | Binary::Same | Binary::NotSame)
    {
        if let Some(value) = number_ideals::binary(operator, a, b, control)? {
            return Ok(value);
        }
        let operands = number_ideals::extended(&[a.clone(), b.clone()], None, control)?;
        if let Some([a, b]) =
            operands.as_deref().filter(|_| !matches!(operator, Binary::Item | Binary::HasItem))
        {
            return binary(operator, a, b, control);
        }
    }
    let order = || compare::order(a, b);
    Ok(match operator {
        Binary::Option => Value::option(a.clone(), b.clone()),
        Binary::Equal => compare::equal(a, b, control)?.into(),
        Binary::NotEqual => (!compare::equal(a, b, control)?).into(),
        Binary::Same => compare::same(a, b, control)?.into(),
        Binary::NotSame => (!compare::same(a, b, control)?).into(),
        Binary::Less => order()?.is_lt().into(),
        Binary::AtMost => order()?.is_le().into(),
        Binary::Greater => order()?.is_gt().into(),
        Binary::AtLeast => order()?.is_ge().into(),
        Binary::Compare if let Some(order) = table_operators::inclusion(a, b)? => Symbol::global(
            order.map_or("incomparable", |order| ["<", "==", ">"][(order as i8 + 1) as usize]),
        )
        .into(),
        Binary::Compare => Symbol::global(match order()? {
            Ordering::Less => "<",
            Ordering::Equal => "==",
            Ordering::Greater => ">",
        })
        .into(),
        Binary::TensorPower => match b.to_usize() {
            Ok(count @ 1..) => (1..count).try_fold(a.clone(), |power, _| {
                power.check_size()?;
                binary(Binary::Tensor, &power, a, control)
            })?,
            Ok(0) if a.is_module() => binary(
                Binary::Power,
                &Domain::of_modules(a.to_module()?.ring()).into(),
                &1_i64.into(),
                control,
            )?,
            Ok(0) if let Some(sheaf) = a.as_sheaf() => sheaf.variety.structure_sheaf().into(),
            _ => return Err(Error::missing("tensor powers with an exponent that is not positive")),
        },
        Binary::Power
            if let Value::Array(indices) = b
                && let Some(map) = super::direct_sums::part(a, indices, true, control)? =>
        {
            map
        }
        Binary::Subscript
            if let Value::Array(indices) = b
                && let Some(map) = super::direct_sums::part(a, indices, false, control)? =>
        {
            map
        }
        Binary::DirectSum
            if let Some(sum) = super::direct_sums::sum(&[a.clone(), b.clone()], control)? =>
        {
            sum
        }
        Binary::Subscript => index::subscript(a, b, control)?,
        Binary::Item => index::item(a, b, control)?,
        Binary::HasItem => index::has_item(a, b, control)?.into(),
        _ => {
            let families = [
                on_scalars,
                super::betti_operators::binary,
                table_operators::binary,
                on_lists,
                ring_maps::binary,
                on_mutable_matrices,
                dual_operators::binary,
                super::sheaf_operators::binary,
                super::complex_operators::binary,
                super::module_operators::binary,
                ideal_operators::binary,
                linear::binary,
                on_expanded,
            ];
            let value = families.iter().find_map(|f| f(operator, a, b, control).transpose());
            return value.unwrap_or_else(|| Err(undefined(operator, a, b)));
        }
    })
}

/// Booleans, bits, infinity, strings and functions.
fn on_scalars(operator: Binary, a: &Value, b: &Value, control: &Control) -> Result<Option<Value>> {
    use Value::{Infinity, Integer};
    let is_text = |value: &Value| matches!(value, Value::String(_) | Integer(_));
    let is_block = |value: &Value| is_text(value) || matches!(value, Value::Net(_));
    Ok(Some(match (operator, a, b) {
        (Binary::Xor, Value::Boolean(a), Value::Boolean(b)) => (a != b).into(),
        (Binary::Bar, Integer(a), Integer(b)) => (a | b).into(),
        (Binary::BitAnd, Integer(a), Integer(b)) => (a & b).into(),
        (Binary::BitXor, Integer(a), Integer(b)) => (a ^ b).into(),
        (Binary::ShiftLeft | Binary::ShiftRight, Integer(n), Integer(by)) => {
            let size = b.to_i64()?.unsigned_abs();
            if by.is_negative() == (operator == Binary::ShiftLeft) {
                return Ok(Some((n >> size).into()));
            }
            integer::check_bits(n.bits() as f64 + size as f64)?;
            (n << size).into()
        }
        (Binary::Stack, ..) if is_block(a) && is_block(b) => {
            nets::stacked(&[a.text(control)?, b.text(control)?])?
        }
        (Binary::Bar, Value::Net(_), _) | (Binary::Bar, _, Value::Net(_))
            if is_block(a) && is_block(b) =>
        {
            nets::beside(&[a.text(control)?, b.text(control)?])?
        }
        (Binary::Bar, ..) if is_text(a) && is_text(b) => {
            let (a, b) = (a.text(control)?, b.text(control)?);
            check_text(a.len() + b.len())?;
            (a + &b).into()
        }
        (Binary::Compose, Value::Function(f), Value::Function(g)) => {
            let parts = |f: &Function| match f {
                Function::Composition(parts) => parts.to_vec(),
                _ => vec![f.clone()],
            };
            let parts = [parts(f), parts(g)].concat();
            item_count(Some(parts.len()))?;
            Value::Function(Function::Composition(Rc::new(parts)))
        }
        (Binary::Power, Infinity { .. }, _) | (Binary::Power, _, Infinity { .. }) => {
            return Ok(power_with_infinity(a, b));
        }
        (_, Infinity { .. }, _) | (_, _, Infinity { .. }) => {
            return Ok(with_infinity(operator, a, b));
        }
        _ => return Ok(None),
    }))
}

/// The limit of the powers; `None` where there is none.
fn power_with_infinity(base: &Value, exponent: &Value) -> Option<Value> {
    let versus = |value: &Value, n: i64| compare::order(value, &n.into()).ok();
    let is_large = versus(base, 1)?.is_gt() || versus(base, -1)?.is_lt();
    match versus(exponent, 0)? {
        _ if versus(base, 1)?.is_eq() => Some(1_i64.into()),
        Ordering::Equal => Some(1_i64.into()),
        _ if versus(base, -1)?.is_eq() => None,
        sign if is_large != sign.is_gt() => Some(0_i64.into()),
        _ if versus(base, 0)?.is_gt() => Some(Value::Infinity { negative: false }),
        _ => Some(Value::Infinity { negative: exponent.as_integer()?.bit(0) }),
    }
}

/// `None` where the result is indeterminate.
fn with_infinity(operator: Binary, a: &Value, b: &Value) -> Option<Value> {
    let float = |value: &Value| match value {
        Value::Infinity { negative } => Some(f64::INFINITY * if *negative { -1.0 } else { 1.0 }),
        _ => compare::order(value, &0_i64.into())
            .ok()
            .filter(|_| value.is_number())
            .map(|sign| f64::from(sign as i8)),
    };
    let (a, b) = (float(a)?, float(b)?);
    let result = match operator {
        Binary::Add => a + b,
        Binary::Subtract => a - b,
        Binary::Multiply => a * b,
        Binary::Divide if b != 0.0 => a / b,
        _ => return None,
    };
    let value =
        if result == 0.0 { 0_i64.into() } else { Value::Infinity { negative: result < 0.0 } };
    (!result.is_nan()).then_some(value)
}

fn on_lists(operator: Binary, a: &Value, b: &Value, control: &Control) -> Result<Option<Value>> {
    use Binary::{Add, Divide, Multiply, Quotient, Remainder, Subtract};
    let operate = |a, b| binary(operator, a, b, control);
    let items: Vec<Value> = match (operator, a, b) {
        (Binary::Colon, Value::Integer(count), _) => {
            let count = if count.is_negative() { 0 } else { item_count(count.try_into().ok())? };
            return Ok(Some(Value::Sequence(vec![b.clone(); count].into())));
        }
        (Binary::Bar, Value::List(first), Value::List(second))
        | (Binary::Bar, Value::Sequence(first), Value::Sequence(second))
        | (Binary::Bar, Value::Array(first), Value::Array(second)) => {
            return Ok(Some(a.with_items([&first[..], second].concat())));
        }
        (Add | Subtract, Value::List(a), Value::List(b)) => {
            if a.len() != b.len() {
                let message =
                    format!("these lists have different lengths, {} and {}", a.len(), b.len());
                return Err(Error::invalid(message).with_help("lists add as vectors; | joins them"));
            }
            a.iter().zip(b.iter()).map(|(a, b)| operate(a, b)).collect::<Result<_>>()?
        }
        (Multiply, _, Value::List(items))
            if is_element(a) || matches!(a, Value::Matrix(_) | Value::Ideal(_)) =>
        {
            items.iter().map(|item| operate(a, item)).collect::<Result<_>>()?
        }
        (Divide | Quotient | Remainder, Value::List(items), _) if is_element(b) => {
            items.iter().map(|item| operate(item, b)).collect::<Result<_>>()?
        }
        (Binary::Tensor, Value::List(a), Value::List(b)) => {
            item_count(a.len().checked_mul(b.len()))?;
            let pairs = a.iter().flat_map(|x| b.iter().map(move |y| [x.clone(), y.clone()]));
            pairs.map(Value::sequence).collect()
        }
        _ => return Ok(None),
    };
    Ok(Some(if matches!(a, Value::List(_)) { a } else { b }.with_items(items)))
}

/// As on the matrices that they hold now.
fn on_mutable_matrices(
    operator: Binary,
    a: &Value,
    b: &Value,
    control: &Control,
) -> Result<Option<Value>> {
    if !matches!(a, Value::MutableMatrix(_)) && !matches!(b, Value::MutableMatrix(_)) {
        return Ok(None);
    }
    let [a, b] =
        [a, b].map(|value| value.to_matrix().map_or_else(|_| value.clone(), Value::Matrix));
    let result = linear::binary(operator, &a, &b, control)?;
    result.map(|result| Ok(Value::mutable_matrix(&*result.to_matrix()?))).transpose()
}

/// Arithmetic on a Hilbert polynomial or a denominator, as the plain polynomial that it is.
fn on_expanded(operator: Binary, a: &Value, b: &Value, control: &Control) -> Result<Option<Value>> {
    match (a.expanded()?, b.expanded()?) {
        (None, None) => Ok(None),
        (x, y) => {
            binary(operator, x.as_ref().unwrap_or(a), y.as_ref().unwrap_or(b), control).map(Some)
        }
    }
}

pub(crate) fn unary(operator: Unary, value: &Value, control: &Control) -> Result<Value> {
    let undefined = || {
        let plain =
            || Error::invalid(format!("{} is not defined for {}", operator.symbol(), value.kind()));
        macaulay2::lacking(operator.symbol(), std::slice::from_ref(value))
            .unwrap_or_else(plain)
            .with_help(match (operator, value) {
                (Unary::Length, Value::Ideal(_)) => "numgens I counts the generators",
                (Unary::Length, Value::Matrix(_)) => "numRows and numColumns give its size",
                _ => "check the operand, and the parentheses around it",
            })
    };
    Ok(match (operator, value) {
        _ if let Some(value) = super::sheaf_operators::unary(operator, value, control)? => value,
        (Unary::Plus, _) if Domain::of(value).is_some() => value.clone(),
        (Unary::Plus, Value::Infinity { .. } | Value::Matrix(_)) => value.clone(),
        (Unary::Minus, Value::Polynomial(f)) => f.neg().into(),
        (Unary::Minus, Value::Ideal(_)) => return Err(undefined()),
        (Unary::Minus, _) => {
            binary(Binary::Multiply, &(-1_i64).into(), value, control).map_err(|_| undefined())?
        }
        (Unary::Not, Value::Boolean(truth)) => (!truth).into(),
        (Unary::Length, Value::String(text)) => text.len().into(),
        (Unary::Length, Value::HashTable(table)) => table.len().into(),
        (Unary::Length, Value::Type(class)) => class.fields.len().into(),
        (Unary::Length, Value::MutableList(list)) => list.len().into(),
        (Unary::Length, Value::Option(pair)) => pair.len().into(),
        (Unary::Length, Value::Table(table)) => table.degrees.len().into(),
        (Unary::Length, _) => value.items().ok_or_else(undefined)?.len().into(),
        (Unary::Factorial, Value::Integer(_)) => {
            integer::factorial(value.to_usize()?, control)?.into()
        }
        (Unary::Components, Value::NumberIdeal(row)) => Value::list(row.entries().to_vec()),
        (Unary::Components, Value::Ideal(ideal)) => Value::list(ideal.generators(control)?),
        (Unary::Components, Value::Module(_) | Value::FreeModule(_)) => {
            let identity = super::module_operators::identity(value, control)?;
            let generator = |k: usize| index::subscript(&identity, &k.into(), control);
            Value::list(
                (0..identity.to_matrix()?.column_count())
                    .map(generator)
                    .collect::<Result<Vec<_>>>()?,
            )
        }
        (Unary::Components, Value::Ring(ring)) => {
            Value::list(ring.generators(control)?.into_iter().take(ring.own_variable_count()))
        }
        _ => return Err(undefined()),
    })
}
