//! The operators on ideals and rings.

use std::rc::Rc;

use super::promotion;
use crate::algebra::ideal::Ideal;
use crate::algebra::tensor::tensor_product;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::field::Field;
use crate::grading::Degree;
use crate::language::syntax::Binary;
use crate::language::value::limits::{check_lists, item_count};
use crate::language::value::{Domain, FreeModule, Matrix, Value, WrittenIdeal};
use crate::poly::{Polynomial, Ring};

/// The numbers and polynomials in a value: the entries of lists and matrices, and the generators
/// of ideals.
pub(crate) fn generators(value: &Value, control: &Control) -> Result<Vec<Value>> {
    Ok(match value {
        Value::List(items) | Value::Sequence(items) => {
            let mut all = Vec::new();
            for item in items.iter() {
                all.extend(generators(item, control)?);
                item_count(Some(all.len()))?;
            }
            all
        }
        Value::Matrix(matrix) | Value::NumberIdeal(matrix) => {
            matrix.by_columns().cloned().collect()
        }
        Value::Ideal(ideal) => ideal.generators(control)?.into_iter().map(Value::from).collect(),
        _ => vec![value.clone()],
    })
}

/// The ideal that a value is, or generates, in a given ring.
pub(crate) fn ideal_in(ring: &Ring, value: &Value, control: &Control) -> Result<Ideal> {
    match value {
        Value::Ideal(ideal) => ring.require_same(ideal.ring()).map(|()| ideal.ideal.clone()),
        Value::GroebnerBasis(ideal) => ring.require_same(ideal.ring()).map(|()| ideal.clone()),
        _ => Ideal::new(ring, polynomials_in(ring, &generators(value, control)?)?),
    }
}

pub(crate) fn polynomials_in(ring: &Ring, values: &[Value]) -> Result<Vec<Polynomial>> {
    values.iter().map(|value| value.to_polynomial(ring)).collect()
}

/// The `monomialIdeal` of the lead monomials of an ideal, with its generators in Macaulay2's order.
pub(crate) fn monomial_ideal(ideal: &Ideal, control: &Control) -> Result<Value> {
    ideal.ring().require_polynomial_ring("monomialIdeal")?;
    let mut monomials = ideal.initial_monomials(control)?;
    monomials.sort_by(|a, b| a.iter().rev().cmp(b.iter().rev()));
    let ring = ideal.ring();
    let ideal = Ideal::new(ring, monomials.into_iter().map(|m| ring.monomial(m)).collect())?;
    Ok(Value::Ideal(Rc::new(WrittenIdeal { ideal, origins: Vec::new(), monomial: true })))
}

/// An ideal made from these operands: a `monomialIdeal` if the ideals among them are, and the
/// rest are monomials or exponents.
pub(crate) fn derived(ideal: Ideal, operands: &[&Value], control: &Control) -> Result<Value> {
    let is_monomial = |value: &&Value| match value {
        Value::Ideal(ideal) => ideal.monomial,
        Value::Polynomial(f) => f.terms().len() == 1,
        _ => matches!(value, Value::Integer(_)),
    };
    if operands.iter().all(is_monomial) && operands.iter().any(|v| matches!(v, Value::Ideal(_))) {
        return monomial_ideal(&ideal, control);
    }
    Ok(ideal.into())
}

pub(crate) fn binary(
    operator: Binary,
    a: &Value,
    b: &Value,
    control: &Control,
) -> Result<Option<Value>> {
    let generates =
        |v: &Value| v.is_number() || matches!(v, Value::Ideal(_) | Value::Polynomial(_));
    Ok(Some(match (operator, a, b) {
        (Binary::Add | Binary::Multiply | Binary::Colon, Value::Ideal(ideal), other)
        | (Binary::Add | Binary::Multiply, other, Value::Ideal(ideal))
            if generates(other) =>
        {
            let (i, j) = (ideal_in(ideal.ring(), a, control)?, ideal_in(ideal.ring(), b, control)?);
            let result = match operator {
                Binary::Add => i.sum(&j)?,
                Binary::Multiply => i.product(&j, control)?,
                _ => i.quotient(&j)?,
            };
            if operator != Binary::Colon && !matches!(other, Value::Ideal(_)) {
                return Ok(Some(result.into()));
            }
            derived(result, &[a, b], control)?
        }
        (Binary::Multiply, Value::Ideal(_), Value::Ring(ring)) => {
            let image = promotion::into_quotient(a, ring, control)?;
            ideal_in(ring, image.as_ref().unwrap_or(a), control)?.into()
        }
        (Binary::Multiply, Value::Ring(ring), _) if generates(b) => {
            ideal_in(ring, b, control)?.into()
        }
        (Binary::Power, Value::Ideal(ideal), Value::Integer(_)) => {
            let power = ideal.power(limits::exponent(b.to_usize()? as u64)?, control)?;
            derived(power, &[a], control)?
        }
        (Binary::Power, Value::Ideal(ideal), Value::Array(exponents)) => {
            derived(bracket_power(ideal, exponents, control)?, &[a], control)?
        }
        (Binary::Subtract, Value::Ideal(first), Value::Ideal(second))
            if first.monomial && second.monomial =>
        {
            let all = first.generators(control)?;
            let kept = second.remainders(&all, control)?.into_iter().filter(|rest| !rest.is_zero());
            monomial_ideal(&Ideal::new(first.ring(), kept.collect())?, control)?
        }
        (Binary::Tensor, Value::Ring(first), Value::Ring(second)) => {
            Value::Ring(tensor_product(first, second, control)?)
        }
        (Binary::Tensor, Value::Monoid(first), Value::Monoid(second)) => {
            Value::Monoid(tensor_product(first, second, control)?)
        }
        (Binary::Remainder, _, Value::Ideal(ideal)) => return remainder(a, ideal, control),
        (Binary::Remainder, _, Value::GroebnerBasis(ideal)) => return remainder(a, ideal, control),
        (Binary::Remainder, _, Value::PartialBasis(basis)) => {
            let (ring, grading) = (basis.ideal.ring(), basis.ideal.ring().grading());
            let given = polynomials_in(ring, &generators(a, control)?)?;
            let mut terms = given.iter().flat_map(Polynomial::terms);
            if !terms.all(|term| basis.bound.holds(grading, &grading.degree_of(&term.monomial))) {
                return Err(Error::missing(
                    "remainders of terms above the DegreeLimit of the basis",
                )
                .with_help("f % I computes as much of the basis as f needs"));
            }
            return remainder(a, &basis.ideal, control);
        }
        (Binary::Divide, Value::Integers, Value::Integer(p)) => Value::Field(Field::modulo(p)?),
        (Binary::Divide, Value::Ring(ring), _) if !matches!(b, Value::Function(_)) => {
            let by = promotion::into_quotient(b, ring, control)?;
            Value::Ring(
                ideal_in(ring, by.as_ref().unwrap_or(b), control)?
                    .checked_quotient_ring(control)?,
            )
        }
        (Binary::Power, ..) if let Some(domain) = Domain::named(a) => free_module(domain, b)?,
        _ => return Ok(None),
    }))
}

/// `I^[n]`, or with an exponent for each variable: the variables are replaced by their powers.
fn bracket_power(ideal: &Ideal, exponents: &[Value], control: &Control) -> Result<Ideal> {
    let (ring, exponents) = (ideal.ring(), Value::spliced(exponents));
    let own = ring.own_variable_count();
    if exponents.len() != 1 && exponents.len() != own {
        return Err(Error::invalid("a bracket power takes one exponent, or one for each variable"));
    }
    let power =
        |(x, e): (&Polynomial, &Value)| x.pow(limits::exponent(e.to_usize()? as u64)?, control);
    let images: Vec<_> = ring
        .generators(control)?
        .iter()
        .zip(exponents.iter().cycle().take(own).chain(std::iter::repeat(&1_i64.into())))
        .map(power)
        .collect::<Result<_>>()?;
    let image = |f: &Polynomial| f.substitute(ring, &images, control);
    Ideal::new(ring, ideal.generators(control)?.iter().map(image).collect::<Result<_>>()?)
}

fn remainder(value: &Value, ideal: &Ideal, control: &Control) -> Result<Option<Value>> {
    let ring = ideal.ring();
    let reduce = |values: &[Value]| ideal.remainders(&polynomials_in(ring, values)?, control);
    Ok(match value {
        Value::Matrix(matrix) => {
            let (entries, width) = (reduce(matrix.entries())?, matrix.column_count());
            let entry = |i: usize, j: usize| Ok(entries[i * width + j].clone().into());
            let reduced = Matrix::build(&Domain::Ring(ring.clone()), matrix.shape(), entry)?;
            Some(reduced.with_ends(matrix.ends_in(ring)).into())
        }
        _ if Domain::of(value).is_some() => {
            reduce(std::slice::from_ref(value))?.pop().map(Value::from)
        }
        _ => None,
    })
}

/// R^n, or R^{d, e, ...}, whose generators have the degrees -d, -e, ...
fn free_module(domain: Domain, exponent: &Value) -> Result<Value> {
    let length = domain.degree_length();
    let degrees = match exponent {
        Value::List(twists) => {
            let degree = |twist: &Value| match twist.to_integers()? {
                entries if entries.len() == length => {
                    Ok(entries.iter().map(|e| e.saturating_neg()).collect())
                }
                _ => Err(Error::invalid(format!("each twist here must have {length} coordinates"))),
            };
            let degrees =
                Value::spliced(twists).iter().map(degree).collect::<Result<Vec<Degree>>>()?;
            match &domain {
                Domain::Ring(ring) => degrees
                    .iter()
                    .map(|degree| ring.grading().degree(degree))
                    .collect::<Result<_>>()?,
                _ => degrees,
            }
        }
        _ => {
            let rank = exponent.to_usize()?;
            check_lists(rank, length)?;
            vec![Degree::zero(length); rank]
        }
    };
    Ok(Value::FreeModule(Rc::new(FreeModule::new(domain, degrees))))
}
