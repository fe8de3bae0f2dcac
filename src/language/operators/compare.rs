//! Equality (`==`), identity (`===`) and order.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHasher};

use super::undefined::undefined;
use crate::algebra::ideal::Ideal;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::field::{Field, Scalar, prime};
use crate::language::syntax::Binary;
use crate::language::value::{Domain, Function, Matrix, Value};
use crate::language::value::{Key, dictionary_order};
use crate::poly::Polynomial;

type Test = fn(&Value, &Value, &Control) -> Result<bool>;

fn pairwise(a: &[Value], b: &[Value], test: Test, control: &Control) -> Result<bool> {
    if a.len() != b.len() {
        return Ok(false);
    }
    a.iter().zip(b).try_fold(true, |so_far, (a, b)| Ok(so_far && test(a, b, control)?))
}

/// Whether two values are mathematically equal. Values with nothing in common are an error.
pub(crate) fn equal(a: &Value, b: &Value, control: &Control) -> Result<bool> {
    use Value::{Array, List, Sequence};
    if let Some(equal) = super::dual_operators::equal(a, b, control)? {
        return Ok(equal);
    }
    if let Some(equal) = super::complex_operators::equal(a, b, control)? {
        return Ok(equal);
    }
    if let Some(equal) = super::sheaf_operators::equal(a, b, control)? {
        return Ok(equal);
    }
    if let Some(equal) = super::module_operators::equal(a, b, control)? {
        return Ok(equal);
    }
    match (a, b) {
        (Value::Point(a), Value::Point(b)) => {
            Ok(!a.is_apart_from(b) && pairwise(a, b, equal, control)?)
        }
        (Value::Integer(a), Value::Integer(b)) => Ok(a == b),
        _ if let Some(order) = exactly(a, b) => Ok(order.is_eq()),
        (List(_), List(_)) if !a.class().is_same_type(&b.class()) => Ok(false),
        (Value::MutableMatrix(_), _) => equal(&Value::Matrix(a.to_matrix()?), b, control),
        (_, Value::MutableMatrix(_)) => equal(b, a, control),
        (List(a), List(b))
        | (Sequence(a), Sequence(b))
        | (Array(a), Array(b))
        | (Value::Option(a), Value::Option(b)) => pairwise(a, b, equal, control),
        (Value::Ideal(a), Value::Ideal(b)) => a.equals(b, control),
        (Value::NumberIdeal(_), _) | (_, Value::NumberIdeal(_))
            if let Some(equal) = super::number_ideals::binary(Binary::Equal, a, b, control)? =>
        {
            equal.to_bool()
        }
        (Value::Ideal(ideal), numbers @ Value::NumberIdeal(_))
        | (numbers @ Value::NumberIdeal(_), Value::Ideal(ideal)) => ideal
            .equals(&super::ideal_operators::ideal_in(ideal.ring(), numbers, control)?, control),
        (map @ Value::RingMap(own), Value::Integer(n))
        | (Value::Integer(n), map @ Value::RingMap(own))
            if *n == 1.into() =>
        {
            same(
                map,
                &super::ring_maps::by_name(own.source.clone(), own.source.clone(), control)?.into(),
                control,
            )
        }
        (Value::Ideal(ideal), number @ Value::Integer(_))
        | (number @ Value::Integer(_), Value::Ideal(ideal)) => ideal
            .equals(&Ideal::new(ideal.ring(), vec![number.to_polynomial(ideal.ring())?])?, control),
        (Value::Ring(ring), Value::Integer(_)) | (Value::Integer(_), Value::Ring(ring))
            if a.is_zero() || b.is_zero() =>
        {
            Ok(ring.element(ring.one(), control)?.is_zero())
        }
        (Value::Ideal(ideal), Value::Ring(ring)) | (Value::Ring(ring), Value::Ideal(ideal)) => {
            ideal.equals(&Ideal::new(ring, vec![ring.one()])?, control)
        }
        (Value::Matrix(a), Value::Matrix(b)) => {
            Ok(a.shape() == b.shape() && pairwise(a.entries(), b.entries(), equal, control)?)
        }
        (Value::Matrix(matrix), scalar) | (scalar, Value::Matrix(matrix))
            if Domain::of(scalar).is_some() =>
        {
            if scalar.is_zero() {
                return Ok(matrix.entries().iter().all(Value::is_zero));
            }
            let diagonal = Matrix::scalar(scalar, matrix.row_count())?;
            equal(&Value::Matrix(Rc::clone(matrix)), &diagonal.into(), control)
        }
        (Value::Series(a), Value::Series(b)) => {
            let denominator = |series| Value::denominator_of(series);
            Ok(a.numerator().mul(&denominator(b)?, control)?
                == b.numerator().mul(&denominator(a)?, control)?)
        }
        (Value::HilbertPolynomial(a), Value::HilbertPolynomial(b)) => {
            Ok(a.to_string() == b.to_string())
        }
        (Value::Infinity { .. }, other) | (other, Value::Infinity { .. }) if other.is_number() => {
            Ok(false)
        }
        _ if Domain::of(a).is_some() && Domain::of(b).is_some() => {
            let domain = Domain::common([a, b])?;
            same(&domain.promote(a)?, &domain.promote(b)?, control)
        }
        // A name without a value is more likely a slip than a question.
        (Value::Symbol(_), Value::Symbol(_)) => same(a, b, control),
        (Value::Symbol(_), _) | (_, Value::Symbol(_)) => Err(undefined(Binary::Equal, a, b)),
        (Value::Null, _) | (_, Value::Null) => same(a, b, control),
        _ if std::mem::discriminant(a) == std::mem::discriminant(b) => same(a, b, control),
        _ if a.is_type() && b.is_type() => Ok(false),
        _ => match (a.expanded()?, b.expanded()?) {
            (None, None) => Err(undefined(Binary::Equal, a, b)),
            (x, y) => equal(x.as_ref().unwrap_or(a), y.as_ref().unwrap_or(b), control),
        },
    }
}

/// Whether two values are of one type and written alike.
pub(crate) fn same(a: &Value, b: &Value, control: &Control) -> Result<bool> {
    use Value::{Array, List, Option, Sequence};
    let same_ideal = |a: &Ideal, b: &Ideal| -> Result<bool> {
        Ok(a.ring() == b.ring() && a.generators(control)? == b.generators(control)?)
    };
    Ok(match (a, b) {
        (Value::Integer(a), Value::Integer(b)) => a == b,
        (Value::String(a), Value::String(b)) => a == b,
        (Value::Rational(a), Value::Rational(b)) => {
            a.numer() == b.numer() && a.denom() == b.denom()
        }
        (Value::Point(a), Value::Point(b)) if a.is_apart_from(b) => false,
        (Value::Real(a), Value::Real(b)) => a.rounded == b.rounded,
        (Value::Precise(a), Value::Precise(b)) => a.format == b.format && a.rounded == b.rounded,
        (Value::Residue { value: a, prime: p }, Value::Residue { value: b, prime: q }) => {
            (a, p) == (b, q)
        }
        (Value::Element(k, a), Value::Element(l, b)) => (k, a) == (l, b),
        (List(_), List(_)) if !a.class().is_same_type(&b.class()) => false,
        (List(a), List(b))
        | (Sequence(a), Sequence(b))
        | (Array(a), Array(b))
        | (Option(a), Option(b)) => pairwise(a, b, same, control)?,
        (Value::Polynomial(a), Value::Polynomial(b)) => a == b,
        (Value::Ring(a), Value::Ring(b)) => a == b,
        (Value::FreeModule(a), Value::FreeModule(b)) => a == b,
        (Value::Ideal(a), Value::Ideal(b)) => same_ideal(a, b)?,
        (Value::Module(a), Value::Module(b)) => a.explicit(control)? == b.explicit(control)?,
        (Value::RingMap(f), Value::RingMap(g)) => {
            f.source == g.source
                && f.target == g.target
                && pairwise(&f.images, &g.images, same, control)?
        }
        (Value::Monoid(a), Value::Monoid(b)) => a == b,
        (Value::Variety(_) | Value::StructureSheaf(_) | Value::Sheaf(_), _) => {
            a.class_name() == b.class_name() && Key::of(a, control)? == Key::of(b, control)?
        }
        (Value::Matrix(a), Value::Matrix(b)) | (Value::NumberIdeal(a), Value::NumberIdeal(b)) => {
            let ends = |matrix: &Matrix| {
                matrix.domain().ring_of_modules().ok().map(|ring| matrix.ends_in(&ring))
            };
            a.shape() == b.shape()
                && pairwise(a.entries(), b.entries(), same, control)?
                && ends(a) == ends(b)
        }
        (
            Value::Function(_)
            | Value::HashTable(_)
            | Value::MutableList(_)
            | Value::MutableMatrix(_)
            | Value::Type(_)
            | Value::File(_),
            _,
        )
        | (Value::Symbol(_), Value::Function(Function::Builtin(_))) => {
            (matches!(b, Value::Symbol(_) | Value::Function(_))
                || std::mem::discriminant(a) == std::mem::discriminant(b))
                && Key::of(a, control)? == Key::of(b, control)?
        }
        // The text of any other value determines it.
        _ => {
            std::mem::discriminant(a) == std::mem::discriminant(b)
                && a.text(control)? == b.text(control)?
        }
    })
}

/// The distinct values, in order of first occurrence, each with its number of occurrences.
pub(crate) fn count_distinct(values: &[Value], control: &Control) -> Result<Vec<(Value, usize)>> {
    let mut distinct: Vec<(Value, usize)> = Vec::new();
    let mut buckets: FxHashMap<u64, Vec<usize>> = FxHashMap::default();
    'values: for value in values {
        let mut hasher = FxHasher::default();
        value.text(control)?.hash(&mut hasher);
        let bucket = buckets.entry(hasher.finish()).or_default();
        for &position in bucket.iter() {
            if same(&distinct[position].0, value, control)? {
                distinct[position].1 += 1;
                continue 'values;
            }
        }
        bucket.push(distinct.len());
        distinct.push((value.clone(), 1));
    }
    Ok(distinct)
}

pub(crate) fn order(a: &Value, b: &Value) -> Result<Ordering> {
    use Value::{Infinity, List, Sequence};
    let unordered = || {
        Error::invalid(format!("{} and {} have no order", a.kind(), b.kind())).with_help(match a {
            Value::Ideal(_) => "inclusion is isSubset(I, J)",
            _ => "numbers, strings, polynomials and lists of them can be compared",
        })
    };
    let extreme = |negative| if negative { Ordering::Less } else { Ordering::Greater };
    Ok(match (a, b) {
        (Value::Integer(a), Value::Integer(b)) => a.cmp(b),
        _ if let Some(order) = exactly(a, b) => order,
        (Infinity { negative: a }, Infinity { negative: b }) => b.cmp(a),
        (Infinity { negative }, _) if b.is_number() => extreme(*negative),
        (_, Infinity { negative }) if a.is_number() => extreme(!negative),
        (Value::String(a), Value::String(b)) => dictionary_order(a, b),
        (Value::Boolean(a), Value::Boolean(b)) => a.cmp(b),
        (Value::Symbol(a), Value::Symbol(b)) => {
            order(&a.to_string().into(), &b.to_string().into())?
        }
        (List(a), List(b)) | (Sequence(a), Sequence(b)) => {
            let mut orders = a.iter().zip(b.iter()).map(|(a, b)| order(a, b));
            orders
                .find(|order| *order != Ok(Ordering::Equal))
                .unwrap_or(Ok(a.len().cmp(&b.len())))?
        }
        (Value::Polynomial(f), Value::Polynomial(g)) => order_polynomials(f, g)?,
        _ => match Domain::common([a, b]).map_err(|_| unordered())? {
            Domain::Ring(ring) => {
                order_polynomials(&a.to_polynomial(&ring)?, &b.to_polynomial(&ring)?)?
            }
            Domain::Field(field) => {
                order_scalars(&a.to_scalar(field)?, &b.to_scalar(field)?, field)
            }
            _ => return Err(unordered()),
        },
    })
}

/// The order of a floating-point number and an exact one, neither rounded to meet the other.
fn exactly(a: &Value, b: &Value) -> Option<Ordering> {
    let (x, y) = match (a, b) {
        (Value::Integer(_) | Value::Rational(_), _) => {
            b.binary_value().and_then(|y| Some((a.as_exact()?, y)))?
        }
        (_, Value::Integer(_) | Value::Rational(_)) => (a.binary_value()?, b.as_exact()?),
        _ => return None,
    };
    Some((x.numer() * y.denom()).cmp(&(y.numer() * x.denom())))
}

fn order_scalars(a: &Scalar, b: &Scalar, field: Field) -> Ordering {
    let p = field.characteristic();
    match (a, b) {
        (Scalar::Rational(a), Scalar::Rational(b)) => {
            (a.numer() * b.denom()).cmp(&(b.numer() * a.denom()))
        }
        (Scalar::Residue(a), Scalar::Residue(b)) => {
            prime::balanced(*a, p).cmp(&prime::balanced(*b, p))
        }
        (Scalar::Precise(a), Scalar::Precise(b)) => a.re.compare(&b.re).then(a.im.compare(&b.im)),
        (Scalar::Float(a), Scalar::Float(b)) => {
            (a.re, a.im).partial_cmp(&(b.re, b.im)).unwrap_or(Ordering::Equal)
        }
        // An extension has no natural order; this one is at least the same in every run.
        _ => {
            let (a, b) = (field.text(a), field.text(b));
            (a.len(), a).cmp(&(b.len(), b))
        }
    }
}

/// Term by term: by the monomial, then by the coefficient.
fn order_polynomials(f: &Polynomial, g: &Polynomial) -> Result<Ordering> {
    let ring = f.ring();
    ring.require_same(g.ring())?;
    let mut orders = f.terms().iter().zip(g.terms()).map(|(s, t)| {
        ring.compare(&s.monomial, &t.monomial)
            .then_with(|| order_scalars(&s.coefficient, &t.coefficient, ring.field()))
    });
    Ok(orders.find(|order| order.is_ne()).unwrap_or(f.terms().len().cmp(&g.terms().len())))
}

/// A stable merge sort that stops at the first pair without an order.
pub(crate) fn sorted_by<T: Clone, E>(
    values: &[T],
    order: &mut impl FnMut(&T, &T) -> std::result::Result<Ordering, E>,
) -> std::result::Result<Vec<T>, E> {
    if values.len() <= 1 {
        return Ok(values.to_vec());
    }
    let (left, right) = values.split_at(values.len() / 2);
    let mut right = sorted_by(right, order)?.into_iter().peekable();
    let mut merged = Vec::with_capacity(values.len());
    for value in sorted_by(left, order)? {
        while let Some(next) = right.peek()
            && order(next, &value)?.is_lt()
        {
            merged.extend(right.next());
        }
        merged.push(value);
    }
    merged.extend(right);
    Ok(merged)
}
