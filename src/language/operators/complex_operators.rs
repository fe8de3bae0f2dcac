//! The operators on chain complexes and their maps.

use super::module_operators::{base_change, level};
use crate::algebra::module::{Complex, ComplexMap, FreeMap, Morphism, Subquotient};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::field::commutative;
use crate::language::syntax::Binary;
use crate::language::value::{Domain, Matrix, Value};
use crate::poly::Ring;

/// A map over another ring, by what `image` makes of matrices. With `is_tensor` the generators of
/// its ends keep just their own relations, and otherwise they stay vectors of a free module.
pub(crate) fn changed(
    map: &Morphism,
    ring: &Ring,
    is_tensor: bool,
    image: &dyn Fn(Value) -> Result<Value>,
    control: &Control,
) -> Result<Morphism> {
    let end = |end: &Subquotient| {
        base_change(&if is_tensor { end.presented(control)? } else { end.clone() }, ring, image)
    };
    let (target, mut source) = (end(&map.target)?, end(&map.source)?);
    let columns = image(Matrix::of_map(&map.matrix())?.into())?
        .to_matrix()?
        .columns_in(ring, target.degrees())?;
    if source.is_free() {
        source = Subquotient::free(
            ring,
            &FreeMap { source: source.degrees().into(), ..columns.clone() }.regraded().source,
        );
    }
    Morphism::new(target, source, columns.columns).reduced(control)
}

/// A complex, a graded module or a map of complexes under a functor; `None` for any other value.
pub(crate) fn under(
    value: &Value,
    functor: impl Fn(&Morphism) -> Result<Morphism>,
    control: &Control,
) -> Result<Option<Value>> {
    Ok(Some(match value {
        Value::ChainComplex(complex) => Value::ChainComplex(complex.under(functor, control)?),
        Value::GradedModule(complex) => Value::GradedModule(complex.under(functor, control)?),
        _ if value.is_complex_map() => {
            value.to_complex_map(control)?.under(functor, control)?.into()
        }
        _ => return Ok(None),
    }))
}

/// `X[n]`; a module stands for the complex that has it at level 0.
pub(crate) fn shifted(value: &Value, by: &Value, control: &Control) -> Result<Value> {
    let by = level(by)?;
    Ok(match value {
        Value::ChainComplex(complex) => Value::ChainComplex(complex.shifted(by, control)?),
        Value::GradedModule(complex) => Value::GradedModule(complex.shifted(by, control)?),
        _ if value.is_complex_map() => value.to_complex_map(control)?.shifted(by, control)?.into(),
        _ if value.is_module() => {
            Value::ChainComplex(Complex::new(-by, value.to_subquotient(control)?, Vec::new()))
        }
        _ => return super::betti_operators::moved(value, -by, 0, control),
    })
}

/// A map; or an element as that multiple of the identity of the source of another.
fn beside(value: &Value, other: &ComplexMap, control: &Control) -> Result<ComplexMap> {
    if value.is_complex_map() {
        return value.to_complex_map(control);
    }
    let factor = value.to_polynomial(other.source.ring())?;
    let model = if factor.is_zero() { other.clone() } else { ComplexMap::identity(&other.source)? };
    model.each(|map| map.times(&factor, control)?.reduced(control))
}

/// Two maps, of which one may be given as an element.
fn pair(a: &Value, b: &Value, control: &Control) -> Result<Option<[ComplexMap; 2]>> {
    let is_operand = |value: &Value| value.is_complex_map() || Domain::of(value).is_some();
    let Some(map) = [a, b]
        .into_iter()
        .find(|value| value.is_complex_map())
        .filter(|_| is_operand(a) && is_operand(b))
    else {
        return Ok(None);
    };
    let map = map.to_complex_map(control)?;
    Ok(Some([beside(a, &map, control)?, beside(b, &map, control)?]))
}

fn difference(f: &ComplexMap, g: &ComplexMap, control: &Control) -> Result<ComplexMap> {
    f.plus(&g.each(|map| Ok(map.clone().negated()))?, control)
}

pub(super) fn binary(
    operator: Binary,
    a: &Value,
    b: &Value,
    control: &Control,
) -> Result<Option<Value>> {
    use Binary::{Add, Multiply, Power, Subtract, Tensor};
    let is_own = |value: &Value| value.as_complex().is_some() || value.is_complex_map();
    if !is_own(a) && !is_own(b) {
        return Ok(None);
    }
    let as_map = |value: &Value| {
        value.as_complex().map_or_else(|| value.to_complex_map(control), ComplexMap::identity)
    };
    Ok(Some(match (operator, a, b) {
        (Power, _, Value::Integer(_)) if let Some(complex) = a.as_complex() => {
            complex.module(-level(b)?)?.into()
        }
        (Power, _, Value::Integer(_)) => {
            let (mut map, exponent) = (a.to_complex_map(control)?, b.to_i64()?);
            if exponent < 0 {
                let inverse = |level| map.at(level - map.degree)?.inverse(control);
                map = ComplexMap::new(&map.source, &map.target, -map.degree, inverse)?;
            }
            let (one, exponent) =
                (ComplexMap::identity(&map.source)?, limits::exponent(exponent.unsigned_abs())?);
            if exponent == 1 {
                map
            } else {
                commutative::power(&map, exponent, one, |f, g| f.after(g, control))?
            }
            .into()
        }
        (Multiply, factor, map) | (Multiply, map, factor)
            if map.is_complex_map() && Domain::of(factor).is_some() =>
        {
            let map = map.to_complex_map(control)?;
            let factor = factor.to_polynomial(map.source.ring())?;
            map.each(|map| map.times(&factor, control)?.reduced(control))?.into()
        }
        (Add | Subtract | Multiply, ..) if let Some([f, g]) = pair(a, b, control)? => {
            match operator {
                Add => f.plus(&g, control)?,
                Subtract => difference(&f, &g, control)?,
                _ => f.after(&g, control)?,
            }
            .into()
        }
        (Tensor, ..) if let (Some(c), Some(d)) = (a.as_complex(), b.as_complex()) => match (a, b) {
            (Value::GradedModule(_), Value::GradedModule(_)) => {
                Value::GradedModule(c.product(d, control)?)
            }
            _ => Value::ChainComplex(c.product(d, control)?),
        },
        (Tensor, ..) if is_own(a) && is_own(b) => as_map(a)?.tensor(&as_map(b)?, control)?.into(),
        (Tensor, _, module) if module.is_module() => {
            let identity = Morphism::identity(&module.to_subquotient(control)?);
            return under(a, |map| map.tensor(&identity, control)?.reduced(control), control);
        }
        (Tensor, module, _) if module.is_module() => {
            let identity = Morphism::identity(&module.to_subquotient(control)?);
            return under(b, |map| identity.tensor(map, control)?.reduced(control), control);
        }
        (Tensor, _, ring) if let Some(domain) = Domain::named(ring) => {
            let (own, image) =
                (domain.ring_of_modules()?, |matrix| super::binary(Tensor, &matrix, ring, control));
            return under(a, |map| changed(map, &own, true, &image, control), control);
        }
        (Tensor, Value::RingMap(by), _) => {
            let (own, image) = (by.target.ring_of_modules()?, |matrix| {
                super::ring_maps::apply(by, &matrix, control)
            });
            return under(b, |map| changed(map, &own, true, &image, control), control);
        }
        _ => return Ok(None),
    }))
}

pub(super) fn subscript(a: &Value, b: &Value) -> Result<Option<Value>> {
    Ok(Some(match (a, b) {
        (Value::Symbol(symbol), _)
            if &*symbol.name == "id"
                && let Some(complex) = b.as_complex() =>
        {
            ComplexMap::identity(complex)?.into()
        }
        (_, Value::Integer(_)) if let Some(complex) = a.as_complex() => {
            complex.module(level(b)?)?.into()
        }
        (Value::ComplexMap(map), Value::Integer(_)) => {
            Matrix::of_morphism(&map.at(level(b)?)?)?.into()
        }
        _ => return Ok(None),
    }))
}

pub(super) fn equal(a: &Value, b: &Value, control: &Control) -> Result<Option<bool>> {
    Ok(Some(match (a.as_complex(), b.as_complex()) {
        (Some(c), Some(d)) => c.equals(d, control)?,
        (Some(complex), _) | (_, Some(complex)) if a.is_zero() || b.is_zero() => {
            complex.levels().try_fold(true, |all, level| {
                Ok::<_, Error>(all && complex.module(level)?.is_zero(control)?)
            })?
        }
        _ if let Some([f, g]) = pair(a, b, control)? => {
            f.is_parallel_to(&g) && difference(&f, &g, control)?.all(|map| map.is_zero(control))?
        }
        _ => return Ok(None),
    }))
}
