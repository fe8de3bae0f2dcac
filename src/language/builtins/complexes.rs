//! Maps of complexes and graded modules, and what the builtins whose entries are elsewhere do with
//! those and with complexes.

use super::betti_tables::of_table;
use super::kinds::*;
use super::{Action, Builtin};
use crate::algebra::module::{Complex, ComplexMap, Morphism, Subquotient};
use crate::base::error::Result;
use crate::language::eval::{Call, Outcome};
use crate::language::operators::betti_operators::{entries, table};
use crate::language::operators::complex_operators::under;
use crate::language::operators::grading::require_alike;
use crate::language::operators::module_operators::level;
use crate::language::value::{Domain, Matrix, Value};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["extend"],
        signatures: &["extend(D, C, f)"],
        summary: "The map of complexes from C to D that is f at level 0; g_i is its part at level i, and such maps add and compose.",
        example: "R = QQ[x, y];\ng = extend(res ideal(x, y), res ideal(x^2, y^2), id_(R^1))\ng_2",
        rings: GLOBAL,
        action: Action::Computation(
            |call, arguments| {
                let [
                    Value::ChainComplex(target),
                    Value::ChainComplex(source),
                    Value::Matrix(start),
                ] = arguments
                else {
                    return Err(call.mismatch());
                };
                Ok(ComplexMap::extending(
                    target,
                    source,
                    &start.morphism_in(source.ring())?,
                    &call.control,
                )?
                .into())
            },
            &["Verify"],
        ),
    },
    Builtin {
        names: &["cone"],
        signatures: &["cone g"],
        summary: "The mapping cone of a map of complexes.",
        example: "R = QQ[x, y];\ncone extend(res ideal(x, y), res ideal x, id_(R^1))",
        rings: GLOBAL,
        action: Action::Computation(
            |call, arguments| {
                Ok(Value::ChainComplex(only_map(call, arguments)?.cone(&call.control)?))
            },
            &[],
        ),
    },
    Builtin {
        names: &["nullhomotopy"],
        signatures: &["nullhomotopy g"],
        summary: "A map s of one more degree with g = dd*s + s*dd, if there is one.",
        example: "R = QQ[x, y]; C = res ideal(x, y);\ns = nullhomotopy(x*id_C);\ns*C.dd + C.dd*s == x",
        rings: GLOBAL,
        action: Action::Computation(
            |call, arguments| Ok(only_map(call, arguments)?.null_homotopy(&call.control)?.into()),
            &[],
        ),
    },
    Builtin {
        names: &["gradedModule"],
        signatures: &["gradedModule(M, N, ...)", "gradedModule C"],
        summary: "Modules at the levels 0, 1, ..., or those of a complex without its maps; HH C is one too.",
        example: "R = QQ[x];\ngradedModule(R^1, R^2)",
        rings: ANY,
        action: Action::Function(graded_module),
    },
    Builtin {
        names: &["complete"],
        signatures: &["complete C"],
        summary: "The complex itself: mgd fills in its parts when they are asked for.",
        example: "R = QQ[x];\ncomplete res ideal x",
        rings: ANY,
        action: Action::Function(|call, arguments| match arguments {
            [value] if value.as_complex().is_some() || value.is_complex_map() => Ok(value.clone()),
            _ => Err(call.mismatch()),
        }),
    },
];

fn only_map(call: &Call, arguments: &[Value]) -> Outcome<ComplexMap> {
    let [value] = arguments else { return Err(call.mismatch()) };
    Ok(value.to_complex_map(&call.control)?)
}

fn graded_module(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let items = match arguments {
        [value] if let Some(complex) = value.as_complex() => {
            return Ok(Value::GradedModule(Complex::of_modules(complex.levels(), |level| {
                complex.module(level)
            })?));
        }
        [Value::List(items)] => items,
        _ => arguments,
    };
    if items.is_empty() || !items.iter().all(Value::is_module) {
        return Err(call.mismatch());
    }
    let modules =
        items.iter().map(|item| item.to_subquotient(&call.control)).collect::<Result<Vec<_>>>()?;
    modules.iter().try_for_each(|module| module.ring().require_same(modules[0].ring()))?;
    Ok(Value::GradedModule(Complex::of_modules(0..modules.len() as i64, |level| {
        Ok(modules[level as usize].clone())
    })?))
}

pub(super) fn is_homological(value: &Value) -> bool {
    value.as_complex().is_some() || value.is_complex_map() || value.as_table("BettiTally").is_some()
}

/// The value of a call with one of those among its arguments, if it has one of its own.
pub(super) fn version(call: &mut Call, arguments: &[Value]) -> Outcome<Option<Value>> {
    let control = &call.control.clone();
    Ok(Some(match (call.name(), arguments) {
        ("prune", [value]) => return Ok(under(value, |map| map.pruned(control), control)?),
        (_, [value]) if let Some(complex) = value.as_complex() => {
            return of_complex(call, value, complex);
        }
        (_, [value]) if value.is_complex_map() => return of_map(call, value),
        ("homology", [index, value]) if value.is_complex_map() => Matrix::of_morphism(
            &value.to_complex_map(control)?.homology(level(index)?, control)?.reduced(control)?,
        )?
        .into(),
        ("Hom", [value, module]) if value.is_complex_map() => value
            .to_complex_map(control)?
            .hom_into(&module.to_subquotient(control)?, control)?
            .into(),
        ("Hom", [module, value]) if module.is_module() => {
            let module = module.to_subquotient(control)?;
            return Ok(under(value, |map| map.hom_from(&module, control), control)?);
        }
        ("map", [target, source, how])
            if let Some((target, source)) = target.as_complex().zip(source.as_complex()) =>
        {
            given_map(call, target, source, how)?.into()
        }
        ("inducedMap", [Value::ChainComplex(target), Value::ChainComplex(source)]) => {
            let induced = |level| {
                Morphism::induced(&target.module(level)?, &source.module(level)?, None, control)?
                    .reduced(control)
            };
            ComplexMap::new(target, source, 0, induced)?.into()
        }
        (_, [before @ .., value]) if value.as_table("BettiTally").is_some() => {
            return of_table(call, before, value);
        }
        ("lift", [value, Value::Integers]) if value.as_table("BettiTally").is_some() => table(
            entries(value)?
                .into_iter()
                .map(|(at, count)| Ok((at, Domain::Integers.promote(&count)?))),
            control,
        )?,
        _ => return Ok(None),
    }))
}

/// `map(D, C, i -> f)`, or `map(D, C, g)` for another map.
fn given_map(
    call: &mut Call,
    target: &Complex,
    source: &Complex,
    how: &Value,
) -> Outcome<ComplexMap> {
    let other = how.is_complex_map().then(|| how.to_complex_map(&call.control)).transpose()?;
    let given = call
        .option("Degree")
        .filter(|degree| !matches!(degree, Value::Null))
        .map(level)
        .transpose()?;
    let (degree, mut maps) =
        (given.or(other.as_ref().map(|map| map.degree)).unwrap_or(0), Vec::new());
    for level in source.levels() {
        let zero = Morphism::zero(target.module(level + degree)?, source.module(level)?);
        let map = match &other {
            _ if !target.levels().contains(&(level + degree)) => zero.clone(),
            Some(other) => other.at(level)?,
            None => match call.apply(how, level.into())? {
                Value::Matrix(matrix) => matrix.morphism_in(source.ring())?,
                value if matches!(value, Value::Null) || value.is_zero() => zero.clone(),
                value => return Err(value.expected("a matrix at each level").into()),
            },
        };
        let cover = |module: &Subquotient| Subquotient::free(module.ring(), module.degrees());
        require_alike(
            &cover(&map.target),
            &cover(&zero.target),
            "the target of a matrix and its place in the complex",
        )?;
        require_alike(
            &cover(&map.source),
            &cover(&zero.source),
            "the source of a matrix and its place in the complex",
        )?;
        maps.push(Morphism { target: zero.target, source: zero.source, ..map });
    }
    Ok(ComplexMap::new(target, source, degree, |level| {
        Ok(maps[(level - source.levels().start) as usize].clone())
    })?)
}

fn of_complex(call: &mut Call, value: &Value, complex: &Complex) -> Outcome<Option<Value>> {
    let (control, levels) = (&call.control.clone(), complex.levels());
    Ok(Some(match call.name() {
        "min" => complex.bounds().0.into(),
        "max" => complex.bounds().1.into(),
        "sum" => complex.total()?.into(),
        "homology" => {
            levels
                .clone()
                .try_for_each(|level| super::homology::require_closed(complex, level, control))?;
            Value::GradedModule(complex.total_homology(control)?)
        }
        "rank" => {
            let mut sum = 0;
            for level in levels {
                let rank = call.again(vec![complex.module(level)?.into()])?.to_i64()?;
                sum += if level % 2 == 0 { rank } else { -rank };
            }
            sum.into()
        }
        "chainComplex" => Value::ChainComplex(complex.clone()),
        "length" | "betti" | "isHomogeneous" | "poincare"
            if matches!(value, Value::GradedModule(_)) =>
        {
            call.again(vec![Value::ChainComplex(complex.clone())])?
        }
        _ => return Ok(None),
    }))
}

fn of_map(call: &mut Call, value: &Value) -> Outcome<Option<Value>> {
    let control = &call.control;
    let map = || value.to_complex_map(control);
    Ok(Some(match call.name() {
        "source" => Value::ChainComplex(map()?.source),
        "target" => Value::ChainComplex(map()?.target),
        "degree" => map()?.degree.into(),
        "isHomogeneous" => map()?.all(|map| Ok(map.is_homogeneous()))?.into(),
        "sum" => Matrix::of_morphism(&map()?.total()?)?.into(),
        "kernel" => Value::ChainComplex(map()?.kernel(control)?),
        "image" => Value::ChainComplex(map()?.image(control)?),
        "coker" => Value::ChainComplex(map()?.cokernel(control)?),
        "transpose" | "dual" => {
            let map = map()?;
            let ring = map.source.ring();

            map.hom_into(&Subquotient::free(ring, &[ring.grading().zero()]), control)?.into()
        }
        "homology" => {
            let map = map()?;
            let (target, source) =
                (map.target.total_homology(control)?, map.source.total_homology(control)?);
            ComplexMap::new(&target, &source, map.degree, |level| {
                map.homology(level, control)?.reduced(control)
            })?
            .into()
        }
        _ => return Ok(None),
    }))
}
