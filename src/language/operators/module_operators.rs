//! The operators on modules, vectors and complexes, and division by a matrix.

use std::rc::Rc;

use super::grading::{reduced, require_alike};
use super::ideal_operators::{generators, ideal_in, polynomials_in};
use super::index::{position, positions};
use crate::algebra::module::{FreeMap, Module, Morphism, Subquotient};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::language::syntax::Binary;
use crate::language::value::limits::check_lists;
use crate::language::value::{Derived, Domain, Function, Matrix, Value};
use crate::poly::Ring;

fn is_element(value: &Value) -> bool {
    Domain::of(value).is_some()
}

/// `Ext^i`, `HH^i` and their kin, as the builtin with its first argument given. `Tor_i` is that already.
fn raised(name: &'static str, index: &Value, control: &Control) -> Result<Option<Value>> {
    let first = match name {
        "Ext" | "sheafExt" | "hh" => index.clone(),
        "homology" if matches!(index, Value::Integer(_)) => {
            super::binary(Binary::Multiply, &(-1_i64).into(), index, control)?
        }
        _ => return Ok(None),
    };
    let function = Value::Function(Function::Builtin(name));
    Ok(Some(Value::Function(Function::Derived(Rc::new(Derived::Partial { function, first })))))
}

pub(crate) fn binary(
    operator: Binary,
    a: &Value,
    b: &Value,
    control: &Control,
) -> Result<Option<Value>> {
    use Binary::{Add, Colon, Divide, Multiply, Power, Quotient, Remainder, Subtract, Tensor};
    let is_like_module = |value: &Value| value.is_module() || matches!(value, Value::Ideal(_));
    let module = |value: &Value| value.to_subquotient(control);
    let as_matrix = |value: &Value| {
        if let Value::Vector(column) = value {
            Value::Matrix(Rc::clone(column))
        } else {
            value.clone()
        }
    };
    Ok(Some(match (operator, a, b) {
        (
            Power,
            Value::Function(Function::Builtin(name)),
            Value::Integer(_) | Value::Sequence(_),
        ) => {
            return raised(name, b, control);
        }
        (Multiply, Value::Ring(_) | Value::Ideal(_), Value::Vector(column)) => {
            let cyclic = column.morphism()?.image(control)?;
            if let Value::Ring(ring) = a {
                ring.require_same(cyclic.ring()).map(|()| cyclic)?
            } else {
                multiple(a, &cyclic, control)?
            }
            .into()
        }
        (Add | Subtract | Binary::Stack | Tensor, Value::Vector(_), Value::Vector(_))
        | (Multiply | Divide, Value::Vector(_), _)
        | (Multiply, _, Value::Vector(_))
        | (Remainder | Quotient, Value::Vector(_), _)
            if operator != Multiply
                || is_element(a)
                || is_element(b)
                || matches!(a, Value::Matrix(_)) =>
        {
            match super::binary(operator, &as_matrix(a), &as_matrix(b), control)? {
                Value::Matrix(column) => Value::Vector(column),
                other => other,
            }
        }
        (Quotient, _, Value::Matrix(divisor)) if is_element(a) || matches!(a, Value::Matrix(_)) => {
            divide(a, divisor, control)?.0
        }
        (Quotient, _, Value::GroebnerBasis(ideal)) => super::binary(
            operator,
            a,
            &Matrix::row(ideal.ring(), ideal.generators(control)?).into(),
            control,
        )?,
        (Quotient, Value::Matrix(dividend), Value::ModuleBasis(_, given))
            if dividend.row_count() == given.row_count() =>
        {
            let map = given.morphism()?;
            let dividend =
                Morphism { target: map.target.clone(), ..dividend.morphism_in(map.target.ring())? };
            Matrix::of_morphism(&map.divide(&dividend, control)?.0)?.into()
        }
        (Remainder, _, Value::Matrix(divisor) | Value::ModuleBasis(divisor, _)) => {
            return remainder(a, divisor, control);
        }
        (Remainder, _, Value::Module(_)) => {
            return remainder(a, &Matrix::of_map(&span(&module(b)?))?, control);
        }
        (Tensor, ..) if is_like_module(a) && is_like_module(b) => {
            module(a)?.tensor(&module(b)?, control)?.into()
        }
        (Tensor, given, ring) | (Tensor, ring, given)
            if given.is_module()
                && let Some(domain) = Domain::named(ring) =>
        {
            if *given.to_module()?.ring() == domain.ring_of_modules()? {
                return Ok(Some(given.clone()));
            }
            let promoted = |matrix: Value| super::binary(Tensor, &matrix, ring, control);
            base_change(&module(given)?.presented(control)?, &domain.ring_of_modules()?, promoted)?
                .into()
        }
        (Tensor, Value::RingMap(map), Value::Matrix(matrix)) => {
            let (ring, image) = (map.target.ring_of_modules()?, |part| {
                super::ring_maps::apply(map, &part, control)
            });
            Matrix::of_morphism(&super::complex_operators::changed(
                &matrix.morphism()?,
                &ring,
                true,
                &image,
                control,
            )?)?
            .into()
        }
        (Tensor, Value::RingMap(map), given) if given.is_module() => {
            super::ring_maps::apply(map, &module(given)?.presented(control)?.into(), control)?
        }
        (Tensor, Value::Matrix(_), other) if other.is_module() => {
            super::binary(operator, a, &identity(b, control)?, control)?
        }
        (Tensor, other, Value::Matrix(_)) if other.is_module() => {
            super::binary(operator, &identity(a, control)?, b, control)?
        }
        (Add, ..) if a.is_module() && b.is_module() => module(a)?.sum(&module(b)?, control)?.into(),
        (Multiply, ..) if b.is_module() && (is_element(a) || matches!(a, Value::Ideal(_))) => {
            multiple(a, &module(b)?, control)?.into()
        }
        (Colon, ..) if a.is_module() && b.is_module() => {
            module(a)?.conductor(&module(b)?, control)?.into()
        }
        (Colon, ..) if a.is_module() => {
            let module = module(a)?;
            module.quotient(&ideal_in(module.ring(), b, control)?, control)?.into()
        }
        (Divide, Value::Ideal(_), Value::Ideal(_)) => module(a)?.modulo(&module(b)?)?.into(),
        (Divide, ..) if a.is_module() && !matches!(b, Value::Function(_)) => {
            quotient(a, b, control)?
        }
        (Power, _, Value::Integer(_)) if a.is_module() => {
            let module = module(a)?;
            let count = b.to_usize()?;
            check_lists(count, module.ring().grading().length())?;
            Subquotient::free(module.ring(), &vec![module.ring().grading().zero(); count])
                .tensor(&module, control)?
                .into()
        }
        (Power, Value::FreeModule(_) | Value::Module(_), Value::List(_)) => {
            super::binary(Power, &identity(a, control)?, b, control)?
        }
        _ => return Ok(None),
    }))
}

/// The generators of a module together with its relations.
fn span(module: &Subquotient) -> FreeMap {
    module.generators().beside(module.relations())
}

pub(crate) fn identity(module: &Value, control: &Control) -> Result<Value> {
    Ok(match module {
        Value::FreeModule(free)
            if !matches!(free.domain, Domain::Ring(_)) && !free.provenance.is_known() =>
        {
            Matrix::scalar(&free.domain.integer(1)?, free.degrees.len())?
        }
        _ => Matrix::of_morphism(&Morphism::identity(&module.to_subquotient(control)?))?,
    }
    .into())
}

/// The module over another ring whose generators and relations are the images of this one's.
pub(crate) fn base_change(
    module: &Subquotient,
    ring: &Ring,
    image: impl Fn(Value) -> Result<Value>,
) -> Result<Subquotient> {
    let ambient = crate::language::value::carried(module.ambient(), module.ring(), ring);
    let ambient = ambient.unwrap_or_else(|| vec![ring.grading().zero(); module.ambient().len()]);
    let moved = |map: &FreeMap| match image(Matrix::of_map(map)?.into())? {
        Value::Matrix(matrix) => matrix.columns_in(ring, &ambient),
        other => Err(other.expected("a matrix")),
    };
    Ok(Subquotient::new(
        module.given_generators().map(moved).transpose()?,
        moved(module.relations())?,
    ))
}

fn multiple(factors: &Value, module: &Subquotient, control: &Control) -> Result<Subquotient> {
    module.times(polynomials_in(module.ring(), &generators(factors, control)?)?, control)
}

/// A module over a submodule, some vectors, or its multiple by an ideal or by some elements.
fn quotient(a: &Value, b: &Value, control: &Control) -> Result<Value> {
    let vectors = b.items().map_or(std::slice::from_ref(b), |items| items);
    let has_vectors = vectors.iter().any(|item| matches!(item, Value::Vector(_)));
    if let (Value::FreeModule(free), false) = (a, has_vectors || b.is_module())
        && let (Domain::Ring(ring), [only]) = (&free.domain, &free.degrees[..])
        && only.is_zero()
    {
        return Ok(Module::cyclic(&ideal_in(ring, b, control)?).into());
    }
    if let (Value::Module(module), false) = (a, has_vectors || b.is_module())
        && let Some(ideal) = module.as_cyclic()
    {
        return Ok(Module::cyclic(&ideal.sum(&ideal_in(ideal.ring(), b, control)?)?).into());
    }
    let module = a.to_subquotient(control)?;
    let by = match b {
        _ if b.is_module() => match b.to_subquotient(control)? {
            by if by.ring() == module.ring()
                && by.ambient() == module.ambient()
                && module.kills(by.relations(), control)? =>
            {
                module.with_generators(by.generators())
            }
            by => by,
        },
        _ if has_vectors => {
            let map = side_by_side(vectors, control)?.morphism_in(module.ring())?;
            require_alike(&map.target, &module, "the module and that of the vectors")?;
            Morphism { target: module.clone(), ..map }.image(control)?
        }
        _ => multiple(b, &module, control)?,
    };
    Ok(module.modulo(&by)?.into())
}

/// The matrix whose columns are these vectors, of which there is at least one.
pub(crate) fn side_by_side(vectors: &[Value], control: &Control) -> Result<Rc<Matrix>> {
    let column = |value: &Value| match value {
        Value::Vector(column) => Ok(Rc::clone(column)),
        _ => Err(value.expected("a vector")),
    };
    if let [only] = vectors {
        return column(only);
    }
    let (left, right) = vectors.split_at(vectors.len() / 2);
    let [left, right] =
        [side_by_side(left, control)?, side_by_side(right, control)?].map(Value::Matrix);
    let Value::Matrix(joined) = super::binary(Binary::Bar, &left, &right, control)? else {
        unreachable!("matrices join to a matrix")
    };
    Ok(joined)
}

/// The dividend and the divisor as maps into one module. An element stands for its multiple of the identity.
fn division(dividend: &Value, divisor: &Matrix) -> Result<(Morphism, Morphism)> {
    let domain = match dividend {
        Value::Matrix(matrix) => matrix.domain().clone(),
        _ => Domain::common([dividend])?,
    };
    let ring = domain.join(divisor.domain().clone())?.ring_of_modules()?;
    let divisor = divisor.morphism_in(&ring)?;
    let dividend = match dividend {
        Value::Matrix(matrix) => matrix.morphism_in(&ring)?,
        _ => {
            let columns = Matrix::scalar(dividend, divisor.target.degrees().len())?
                .columns_in(&ring, divisor.target.degrees())?
                .columns;
            let degree =
                dividend.to_polynomial(&ring)?.degree().unwrap_or_else(|| ring.grading().zero());
            Morphism { columns, degree, ..Morphism::identity(&divisor.target) }
        }
    };
    require_alike(
        &dividend.target,
        &divisor.target,
        "the targets of the dividend and the divisor",
    )?;
    Ok((dividend, divisor))
}

/// The remainder of an element by a row is an element.
fn remainder_value(dividend: &Value, remainder: &Morphism) -> Result<Value> {
    let matrix = Matrix::of_morphism(remainder)?;
    Ok(if is_element(dividend) && matrix.shape() == (1, 1) {
        matrix.get(0, 0).clone()
    } else {
        matrix.into()
    })
}

/// Q and R with dividend = divisor * Q + R.
pub(crate) fn divide(
    dividend: &Value,
    divisor: &Matrix,
    control: &Control,
) -> Result<(Value, Value)> {
    let (map, divisor) = division(dividend, divisor)?;
    let (quotient, remainder) = divisor.divide(&map, control)?;
    Ok((
        reduced(Matrix::of_morphism(&quotient)?, control)?.into(),
        remainder_value(dividend, &remainder)?,
    ))
}

fn remainder(dividend: &Value, divisor: &Matrix, control: &Control) -> Result<Option<Value>> {
    // A row reduces each entry of any matrix, as its ideal does.
    let is_row = divisor.row_count() == 1
        && divisor.is_between_free()
        && matches!(divisor.domain(), Domain::Ring(_));
    if is_row || !is_element(dividend) && !matches!(dividend, Value::Matrix(_)) {
        let (Domain::Ring(ring), true) = (divisor.domain(), is_row) else { return Ok(None) };
        return super::ideal_operators::binary(
            Binary::Remainder,
            dividend,
            &ideal_in(ring, &divisor.clone().into(), control)?.into(),
            control,
        );
    }
    let (map, divisor) = division(dividend, divisor)?;
    remainder_value(dividend, &divisor.remainder(&map, control)?).map(Some)
}

/// A homological degree. It is kept far from overflow.
pub(crate) fn level(value: &Value) -> Result<i64> {
    i32::try_from(value.to_i64()?).map(i64::from).map_err(|_| value.expected("a smaller index"))
}

pub(crate) fn subscript(a: &Value, b: &Value, control: &Control) -> Result<Option<Value>> {
    Ok(Some(match (a, b) {
        (Value::Symbol(symbol), _) if &*symbol.name == "id" && b.is_module() => {
            identity(b, control)?
        }
        (Value::Integer(_), _) if a.is_zero() && b.is_module() => {
            let module = b.to_subquotient(control)?;
            let source = Subquotient::free(module.ring(), &[module.ring().grading().zero()]);
            Matrix::of_morphism(&Morphism::zero(module, source))?.into_vector()
        }
        (_, Value::Integer(_) | Value::List(_)) if a.is_module() => {
            super::index::subscript(&identity(a, control)?, b, control)?
        }
        (Value::Matrix(matrix), Value::Integer(_)) => matrix
            .submatrix(
                &positions(&Value::Null, matrix.row_count())?,
                &[position(b, matrix.column_count())?],
            )?
            .into_vector(),
        (Value::Vector(column), Value::Integer(_)) => {
            let shown = column.in_ambient(control)?;
            shown.get(position(b, shown.row_count())?, 0).clone()
        }
        (Value::Differential(complex), Value::Integer(_)) => {
            Matrix::of_morphism(&complex.map(level(b)?, control)?)?.into()
        }
        _ => return Ok(None),
    }))
}

/// `==`, where one side is a module, a vector, a complex, or a map between modules that are not free.
pub(crate) fn equal(a: &Value, b: &Value, control: &Control) -> Result<Option<bool>> {
    let is_special =
        |value: &Value| matches!(value, Value::Matrix(matrix) if !matrix.is_between_free());
    Ok(Some(match (a, b) {
        (Value::FreeModule(a), Value::FreeModule(b)) => a == b,
        (Value::FreeModule(free), zero) | (zero, Value::FreeModule(free))
            if zero.is_zero() && !matches!(free.domain, Domain::Ring(_)) =>
        {
            free.degrees.is_empty()
        }
        (module, zero) | (zero, module) if module.is_module() && zero.is_zero() => {
            module.to_module()?.is_zero(control)?
        }
        (module, other) | (other, module)
            if module.is_module() && (other.is_module() || matches!(other, Value::Ideal(_))) =>
        {
            module.to_subquotient(control)?.equals(&other.to_subquotient(control)?, control)?
        }
        (Value::Vector(column), other) | (other, Value::Vector(column))
            if other.is_zero() || matches!(other, Value::Vector(_)) =>
        {
            let other = if let Value::Vector(other) = other {
                Value::Matrix(Rc::clone(other))
            } else {
                other.clone()
            };
            super::compare::equal(&Value::Matrix(Rc::clone(column)), &other, control)?
        }
        (Value::Matrix(f), Value::Matrix(g)) if is_special(a) || is_special(b) => {
            let ring = f.domain().clone().join(g.domain().clone())?.ring_of_modules()?;
            let (f, g) = (f.ends_in(&ring), g.ends_in(&ring));
            require_alike(&f.target, &g.target, "")
                .and(require_alike(&f.source, &g.source, ""))
                .is_ok()
                && super::compare::equal(
                    &super::binary(Binary::Subtract, a, b, control)?,
                    &0_i64.into(),
                    control,
                )?
        }
        (Value::Matrix(f), other) | (other, Value::Matrix(f))
            if !f.is_between_free() && is_element(other) =>
        {
            match other.is_zero() {
                true => f.morphism()?.is_zero(control)?,
                false => {
                    let multiple = super::binary(
                        Binary::Multiply,
                        other,
                        &identity(&f.target_module(), control)?,
                        control,
                    )?;
                    super::compare::equal(&Value::Matrix(Rc::clone(f)), &multiple, control)?
                }
            }
        }
        _ => return Ok(None),
    }))
}
