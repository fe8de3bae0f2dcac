//! What `map`, `basis`, `intersect` and others, whose entries are elsewhere, do with modules.

use crate::algebra::module::{FreeMap, Module, Morphism, Subquotient};
use crate::base::error::{Error, Result};
use crate::grading::Degree;
use crate::groebner::Truncation;
use crate::language::eval::{Call, Outcome};
use crate::language::operators::grading::reduced;
use crate::language::operators::ideal_operators::ideal_in;
use crate::language::operators::{self, module_operators};
use crate::language::value::{Domain, Ends, Function, Matrix, Value};

/// The entries of a map, given as a matrix, rows, a function of two indices, or a scalar.
fn entries(
    call: &mut Call,
    given: &Value,
    domain: &Domain,
    (rows, columns): (usize, Option<usize>),
) -> Outcome<Matrix> {
    let matrix = match (given, columns) {
        (Value::Matrix(matrix), _) => (**matrix).clone(),
        (Value::List(items), Some(columns))
            if items.iter().all(|item| matches!(item, Value::Option(_))) =>
        {
            let mut sparse = std::collections::BTreeMap::new();
            for (place, entry) in given.to_pairs()? {
                let Some([i, j]) = place.items().map(|pair| &pair[..]) else {
                    return Err(place.expected("a pair (i, j)").into());
                };
                sparse.insert(
                    (operators::index::position(i, rows)?, operators::index::position(j, columns)?),
                    entry,
                );
            }
            Matrix::build(domain, (rows, columns), |i, j| {
                Ok(sparse.remove(&(i, j)).unwrap_or(0_i64.into()))
            })?
        }
        (Value::List(_), _) => {
            match call.apply(&Value::Function(Function::Builtin("matrix")), given.clone())? {
                Value::Matrix(matrix) => (*matrix).clone(),
                _ => return Err(call.mismatch()),
            }
        }
        (Value::Function(_), Some(columns)) => {
            let count = crate::language::value::limits::item_count(rows.checked_mul(columns))?;
            let all = (0..count)
                .map(|k| call.apply(given, Value::sequence([k / columns, k % columns])))
                .collect::<Outcome<Vec<_>>>()?;
            Matrix::build(domain, (rows, columns), |i, j| Ok(all[i * columns + j].clone()))?
        }
        (_, Some(columns)) if given.is_zero() => {
            Matrix::build(domain, (rows, columns), |_, _| Ok(0_i64.into()))?
        }
        _ if Domain::of(given).is_some() => Matrix::scalar(given, rows)?,
        _ => return Err(call.mismatch()),
    };
    let wanted = (rows, columns.unwrap_or(matrix.column_count()));
    if matrix.shape() != wanted {
        let ((m, n), (p, q)) = (matrix.shape(), wanted);
        return Err(Error::invalid(format!(
            "a map between these modules needs a {p} x {q} matrix, not a {m} x {n} one"
        ))
        .into());
    }
    Ok(matrix.map(domain, |entry| Ok(entry.clone()))?)
}

/// `map(M, N, entries)`, where N may be left empty or be a rank; `map M`; and `map f`.
pub(super) fn map(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let own_target;
    let (target, source, given) = match arguments {
        [module] if module.is_module() => {
            return Ok(module_operators::identity(module, &call.control)?);
        }
        [given @ Value::Matrix(matrix)]
            if matrix.given_ends().is_some_and(|ends| !ends.source.is_free()) =>
        {
            return Ok(given.clone());
        }
        [given @ Value::Matrix(matrix)] => {
            own_target = matrix.target_module();
            (&own_target, &Value::Null, given)
        }
        [target, source, given] if target.is_module() => (target, source, given),
        _ => return Err(call.mismatch()),
    };
    let count = |value: &Value| match value {
        Value::Null => Ok(None),
        Value::FreeModule(free) => Ok(Some(free.degrees.len())),
        Value::Integer(_) => value.to_usize().map(Some),
        _ => Ok(Some(value.to_subquotient(&call.control)?.degrees().len())),
    };
    let shape = (count(target)?.unwrap_or(0), count(source)?);
    if let (Value::FreeModule(free), false) = (target, matches!(source, Value::Module(_)))
        && !matches!(free.domain, Domain::Ring(_))
        && !free.provenance.is_known()
        && !matches!(source, Value::FreeModule(source) if source.provenance.is_known())
    {
        return Ok(entries(call, given, &free.domain, shape)?.into());
    }
    let target = target.to_subquotient(&call.control)?;
    let (ring, grading) = (target.ring(), target.ring().grading());
    let map = entries(call, given, &Domain::of_modules(ring), shape)?
        .columns_in(ring, target.degrees())?;
    let degree = match (call.option("Degree"), given) {
        (Some(degree), _) => call.degree(ring, degree)?,
        (None, Value::Polynomial(f)) if source.is_module() => {
            f.degree().unwrap_or_else(|| grading.zero())
        }
        (None, Value::Matrix(matrix)) if source.is_module() => matrix.ends_in(ring).degree,
        (None, _) => grading.zero(),
    };
    let source = match source.is_module() {
        true => source.to_subquotient(&call.control)?,
        false => Subquotient::free(
            ring,
            &map.source.iter().map(|own| grading.sub(own, &degree)).collect::<Vec<_>>(),
        ),
    };
    ring.require_same(source.ring())?;
    Ok(reduced(
        Matrix::of_morphism(&Morphism { target, source, columns: map.columns, degree })?,
        &call.control,
    )?
    .into())
}

/// The ring of a module, a vector or a complex.
pub(super) fn domain(value: &Value) -> Option<Domain> {
    match value {
        Value::Module(module) => Some(Domain::of_modules(module.ring())),
        Value::Vector(matrix) | Value::ModuleBasis(matrix, _) => Some(matrix.domain().clone()),
        Value::ComplexMap(map) => Some(Domain::of_modules(map.source.ring())),
        Value::ChainComplex(complex)
        | Value::GradedModule(complex)
        | Value::Differential(complex) => Some(Domain::of_modules(complex.ring())),
        _ => None,
    }
}

pub(super) fn generators(call: &Call, module: &Value) -> Result<Value> {
    match module {
        Value::FreeModule(_) => module_operators::identity(module, &call.control),
        _ => Ok(Matrix::of_map(&module.to_subquotient(&call.control)?.generators())?.into()),
    }
}

pub(super) fn minimal_generators(call: &Call, module: &Value) -> Result<Value> {
    let module = match module {
        Value::ModuleBasis(basis, _) => basis.morphism()?.image(&call.control)?,
        _ => module.to_subquotient(&call.control)?,
    };
    let generators = module.minimal_generators(&Truncation::Everything, &call.control)?;
    Ok(Matrix::of_map(&generators)?.into())
}

/// The vectors of a module's free module that are its minimal generators within a bound.
pub(super) fn generators_below(
    call: &Call,
    module: &Module,
    bound: &crate::algebra::ideal::Bound,
) -> Result<Value> {
    let FreeMap { ring, target, columns, .. } = module.generators_below(bound, &call.control)?;
    let vector =
        |column| Ok(Matrix::of_map(&FreeMap::new(&ring, &target, vec![column]))?.into_vector());
    Ok(Value::list(columns.into_iter().map(vector).collect::<Result<Vec<_>>>()?))
}

/// The basis of the span of the columns of a matrix, or of a module's generators and relations.
pub(super) fn groebner_basis(call: &Call, value: &Value) -> Result<Value> {
    if call.option("DegreeLimit").is_some() {
        return Err(Error::missing("DegreeLimit for the basis of a module")
            .with_help("f % m computes as much of it as f needs"));
    }
    let module = match value {
        Value::Matrix(matrix) => matrix.morphism()?.image(&call.control)?,
        _ => value.to_subquotient(&call.control)?,
    };
    let source = Subquotient::free(module.ring(), module.degrees());
    let given =
        Matrix::of_morphism(&Morphism::new(module.whole(), source, module.generators().columns))?;
    Ok(Value::ModuleBasis(
        Matrix::of_map(&module.groebner_basis(&call.control)?)?.into(),
        given.into(),
    ))
}

/// The leading term of each column.
pub(super) fn leading_terms(matrix: &Matrix) -> Result<Value> {
    let map = matrix.morphism()?;
    Ok(Matrix::of_morphism(&Morphism { columns: map.matrix().leading_terms().columns, ..map })?
        .into())
}

/// The map from a free module onto a basis of some graded pieces, or of the whole module.
pub(super) fn basis(
    call: &Call,
    module: &Module,
    degrees: Option<&[Degree]>,
    variables: Option<&[usize]>,
    order: impl Fn(&crate::poly::Monomial, &crate::poly::Monomial) -> std::cmp::Ordering,
) -> Result<Value> {
    let target = module.explicit(&call.control)?;
    let mut columns = match variables {
        Some(variables) => target.partial_basis(variables, degrees, &call.control)?,
        None => target.basis(degrees, &call.control)?,
    }
    .columns;
    columns.sort_by(|a, b| {
        a[0].0
            .cmp(&b[0].0)
            .then_with(|| order(&a[0].1.terms()[0].monomial, &b[0].1.terms()[0].monomial))
    });
    let map = FreeMap::new(module.ring(), target.degrees(), columns);
    let ends = Ends {
        source: Subquotient::free(module.ring(), &map.source),
        target,
        degree: module.ring().grading().zero(),
    };
    Ok(Matrix::of_map(&map)?.with_ends(ends).into())
}

pub(super) fn intersect(call: &Call, operands: &[Value]) -> Outcome<Value> {
    let (first, rest) = operands
        .split_first()
        .filter(|_| operands.iter().all(Value::is_module))
        .ok_or_else(|| call.mismatch())?;
    let meet = |a: Value, b: &Value| -> Result<Value> {
        Ok(a.to_subquotient(&call.control)?
            .intersection(&b.to_subquotient(&call.control)?, &call.control)?
            .into())
    };
    Ok(rest.iter().try_fold(first.clone(), meet)?)
}

pub(super) fn saturate(call: &Call, module: &Value, by: &[Value]) -> Outcome<Value> {
    let module = match module {
        Value::Vector(column) => column.morphism()?.image(&call.control)?,
        _ => module.to_subquotient(&call.control)?,
    };
    let ring = module.ring().clone();
    let each = match by {
        [] => vec![Value::list(ring.generators(&call.control)?)],
        [Value::List(each)] => each.to_vec(),
        [_] => by.to_vec(),
        _ => return Err(call.mismatch()),
    };
    let step = |module: Subquotient, by: &Value| {
        module.saturation(&ideal_in(&ring, by, &call.control)?, &call.control)
    };
    Ok(each.iter().try_fold(module, step)?.into())
}

/// The ideal that a submodule of R^1 is, or that R^1 was divided by.
pub(super) fn ideal(call: &Call, module: &Module) -> Result<crate::algebra::ideal::Ideal> {
    let module = module.explicit(&call.control)?;
    match (module.ambient().len(), module.relations().is_zero()) {
        (1, true) => {
            ideal_in(module.ring(), &Matrix::of_map(&module.generators())?.into(), &call.control)
        }
        _ => Err(Error::invalid("only a submodule of a free module of rank 1 is an ideal")
            .with_help("ann M is the ideal that kills M")),
    }
}

/// The distance between the outermost modules of a complex that have generators, or the dimension of
/// a module over the field.
pub(super) fn length(call: &Call, value: &Value) -> Result<Value> {
    if let Value::ChainComplex(complex) = value {
        let mut levels = complex.levels().filter(|&level| complex.outline(level).0 > 0);
        let first = levels.next();
        return Ok(first.zip(levels.next_back()).map_or(0, |(first, last)| last - first).into());
    }
    let module = value.to_module()?;
    if !module.is_homogeneous(&call.control)? {
        return Err(Error::missing("the length of a module that is not homogeneous")
            .with_help("in dimension 0, degree M is its dimension over the field"));
    }
    Ok(match module.dimension(&call.control)? {
        1.. => Value::Infinity { negative: false },
        _ => module
            .series(&call.control)?
            .reduced(&call.control)?
            .numerator()
            .iter()
            .map(|term| term.1)
            .sum::<num_bigint::BigInt>()
            .into(),
    })
}
