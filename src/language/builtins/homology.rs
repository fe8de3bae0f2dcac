//! Hom, Ext, Tor, duals, and chain complexes with their homology.

use super::kinds::*;
use super::{Action, Builtin};
use crate::algebra::module::{Complex, Finish, FreeMap, Module, Morphism};
use crate::base::error::{Error, Result};
use crate::language::eval::{Call, Outcome};
use crate::language::operators::grading::{reduced, require_alike};
use crate::language::operators::{self, module_operators};
use crate::language::syntax::Binary;
use crate::language::value::{Matrix, Value};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["Hom"],
        signatures: &["Hom(M, N)", "Hom(f, N)", "Hom(M, f)", "Hom(C, N)"],
        summary: "The module of homomorphisms, or the induced map or complex; an ideal or a ring stands for its module.",
        example: "R = QQ[x, y]; I = ideal(x^2, x*y);\nhilbertFunction(0, Hom(I, comodule I))",
        rings: &[Integral, Nested],
        action: Action::Computation(hom, &[]),
    },
    Builtin {
        names: &["dual"],
        signatures: &["dual M", "dual f", "dual C", "dual I", "dual(I, a)"],
        summary: "Hom into the ring; for a matrix, the transpose; for a monomialIdeal, the Alexander dual.",
        example: "R = QQ[x, y];\ndegrees dual R^{1, 2}",
        rings: &[Integral, Skew, Nested],
        action: Action::Computation(dual, &[]),
    },
    Builtin {
        names: &["Ext"],
        signatures: &["Ext^i(M, N)", "Ext^i(f, N)", "Ext^i(M, f)", "Ext^i(F, G)"],
        summary: "The i-th Ext module, minimally presented if it is graded; or the map between two; or for sheaves the global Ext.",
        example: "R = QQ[x, y];\nExt^2(coker vars R, R)",
        rings: &[Integral, Nested],
        action: Action::Computation(derived, &[]),
    },
    Builtin {
        names: &["Tor"],
        signatures: &["Tor_i(M, N)", "Tor_i(f, N)", "Tor_i(M, f)"],
        summary: "The i-th Tor module, or the map between two.",
        example: "R = QQ[x, y]; k = coker vars R;\ndegrees Tor_1(k, k)",
        rings: &[Integral, Nested],
        action: Action::Computation(derived, &[]),
    },
    Builtin {
        names: &["homology", "HH"],
        signatures: &["homology(f, g)", "HH_i C", "HH^i C", "HH C", "HH_i g"],
        summary: "The kernel of f modulo the image of g, or the homology of a complex at level i, at -i, or at all; `help cohomology` has sheaves and modules.",
        example: "R = QQ[x, y];\nprune HH_1 koszul matrix {{x^2, x*y}}",
        rings: GLOBAL,
        action: Action::Computation(homology, &["Degree"]),
    },
    Builtin {
        names: &["chainComplex"],
        signatures: &["chainComplex(f, g, ...)", "chainComplex L"],
        summary: "The complex with these maps; C_i is its module at level i, C.dd_i the map out of it, and C[n] a shift.",
        example: "R = QQ[x, y];\nC = chainComplex(vars R, syz vars R)\nC.dd_2",
        rings: ANY,
        action: Action::Computation(chain_complex, &[]),
    },
    Builtin {
        names: &["dd"],
        signatures: &["C.dd", "C.dd_i"],
        summary: "The maps of a complex, and the one out of level i.",
        example: "R = QQ[x, y];\nC = res ideal(x, y);\nC.dd",
        rings: ANY,
        action: Action::Symbol,
    },
    Builtin {
        names: &["koszul"],
        signatures: &["koszul f", "koszul(i, f)"],
        summary: "The Koszul complex on the entries of a row, or its map out of level i.",
        example: "R = QQ[x, y, z];\nkoszul(2, vars R)",
        rings: &[Integral, Nested],
        action: Action::Computation(koszul, &[]),
    },
];

fn hom(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let control = &call.control;
    let matrix = |map: Morphism| Ok(reduced(Matrix::of_morphism(&map)?, control)?.into());
    let [first, second] = arguments else { return Err(call.mismatch()) };
    // Hom(I, R/I) is meant over R.
    let other = |ring: &crate::poly::Ring| module_over(second, ring)?.explicit(control);
    match (first, second) {
        (Value::Matrix(f), Value::Matrix(g)) => {
            let (f, g) = (f.morphism()?, g.morphism()?);
            let [outer, inner] = [
                matrix(g.hom_from(&f.source, control)?)?,
                matrix(f.hom_into(&g.source, control)?)?,
            ];
            Ok(operators::binary(Binary::Multiply, &outer, &inner, control)?)
        }
        (Value::Matrix(f), _) => {
            let map = f.morphism()?;
            matrix(map.hom_into(&other(map.target.ring())?, control)?)
        }
        (_, Value::Matrix(f)) => {
            matrix(f.morphism()?.hom_from(&first.to_subquotient(control)?, control)?)
        }
        (Value::ChainComplex(complex), _) => {
            let hom = complex.hom_into(&other(complex.ring())?, control)?;
            Ok(Value::ChainComplex(hom.under(|map| map.clone().reduced(control), control)?))
        }
        _ => {
            let module = first.to_subquotient(control)?;
            Ok(module.hom(&other(module.ring())?, control)?.into())
        }
    }
}

/// The module that a value is; a quotient of the ring is a cyclic module over it.
fn module_over(value: &Value, ring: &crate::poly::Ring) -> Result<Module> {
    match value {
        Value::Ring(quotient)
            if quotient.ambient() == Some(ring)
                && let Some(ideal) = crate::algebra::ideal::Ideal::divided_out_of(quotient) =>
        {
            Ok(Module::cyclic(ideal))
        }
        _ => value.to_module(),
    }
}

fn dual(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    match arguments {
        [Value::Matrix(matrix)] if matrix.is_between_free() => Ok(matrix.transposed().into()),
        [first @ Value::Ideal(ideal), rest @ ..] if ideal.monomial => {
            super::monomial_ideals::dual(call, first, rest)
        }
        [Value::Ideal(ideal)] => {
            hom(call, &[arguments[0].clone(), Value::Ring(ideal.ring().clone())])
        }
        [Value::FreeModule(free)] if free.domain.degree_length() == 0 => Ok(arguments[0].clone()),
        [
            value @ (Value::Matrix(_)
            | Value::Module(_)
            | Value::FreeModule(_)
            | Value::ChainComplex(_)),
        ] => {
            let ring = call.apply(
                &Value::Function(crate::language::value::Function::Builtin("ring")),
                value.clone(),
            )?;
            hom(call, &[value.clone(), ring])
        }
        _ => Err(call.mismatch()),
    }
}

fn derived(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [level @ Value::Integer(_), first, second] = arguments else { return Err(call.mismatch()) };
    let (level, is_ext, control) =
        (module_operators::level(level)?, call.name() == "Ext", &call.control);
    let map = match (first, second) {
        (Value::Matrix(_), Value::Matrix(_)) => return Err(call.mismatch()),
        (Value::Matrix(matrix), _) => {
            let map = matrix.morphism()?;
            let other = module_over(second, map.target.ring())?.explicit(control)?;
            if is_ext {
                map.ext_into(level, &other, control)?
            } else {
                map.tor_with(level, &other, control)?
            }
        }
        (_, Value::Matrix(matrix)) if is_ext => {
            matrix.morphism()?.ext_from(level, &first.to_module()?, control)?
        }
        (_, Value::Matrix(matrix)) => {
            matrix.morphism()?.tor_under(level, &first.to_module()?, control)?
        }
        _ => {
            let (module, functor) =
                (first.to_module()?, if is_ext { Module::ext } else { Module::tor });
            return Ok(functor(
                &module,
                level,
                &module_over(second, module.ring())?.explicit(control)?,
                control,
            )?
            .into());
        }
    };
    super::homomorphisms::shown(call, map)
}

/// The maps, each made to end where the one before starts. Their composites must be zero.
fn composable(call: &Call, matrices: &[Value]) -> Outcome<Vec<Morphism>> {
    let mut maps: Vec<Morphism> = Vec::new();
    for value in matrices {
        let Value::Matrix(matrix) = value else { return Err(call.mismatch()) };
        let mut map = matrix.morphism()?;
        if let Some(before) = maps.last() {
            before.source.ring().require_same(map.target.ring())?;
            require_alike(
                &before.source,
                &map.target,
                "the source of one map and the target of the next",
            )?;
            if map.target != before.source {
                let ring = map.target.ring().clone();
                let inferred = Morphism::between_free(&FreeMap::new(
                    &ring,
                    before.source.degrees(),
                    map.columns,
                ));
                map = Morphism {
                    source: if map.source.is_free() { inferred.source.clone() } else { map.source },
                    ..inferred
                };
            }
        }
        maps.push(map);
    }
    Ok(maps)
}

pub(super) fn require_closed(
    complex: &Complex,
    level: i64,
    control: &crate::base::control::Control,
) -> Result<()> {
    if complex.is_closed_at(level, control)? {
        return Ok(());
    }
    Err(Error::invalid("the composite of the two maps is not zero, so they have no homology"))
}

fn homology(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let (complex, level) = match arguments {
        [level @ Value::Integer(_), module]
            if module.is_module() && module_operators::level(level)? <= 0 =>
        {
            let least = match call.option("Degree") {
                Some(Value::Infinity { negative: true }) => None,
                given => Some(given.map_or(Ok(0), module_operators::level)?),
            };
            return Ok(module
                .to_module()?
                .local_cohomology(-level.to_i64()?, least, &call.control)?
                .into());
        }
        [
            level @ Value::Integer(_),
            Value::ChainComplex(complex) | Value::GradedModule(complex),
        ] => (complex.clone(), module_operators::level(level)?),
        [Value::Matrix(_), Value::Matrix(_)] => {
            let maps = composable(call, arguments)?;
            (Complex::new(0, maps[0].target.clone(), maps), 1)
        }
        _ => return Err(call.mismatch()),
    };
    require_closed(&complex, level, &call.control)?;
    Ok(complex.homology(level, Finish::AsFound, &call.control)?.into())
}

fn chain_complex(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let maps = match arguments {
        [module] if module.is_module() => {
            return Ok(operators::complex_operators::shifted(
                module,
                &0_i64.into(),
                &call.control,
            )?);
        }
        [Value::List(items)] => composable(call, items)?,
        _ => composable(call, arguments)?,
    };
    let end = maps.first().ok_or_else(|| call.mismatch())?.target.clone();
    Ok(Value::ChainComplex(Complex::new(0, end, maps)))
}

fn koszul(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [level @ .., Value::Matrix(row)] = arguments else { return Err(call.mismatch()) };
    if row.row_count() != 1 {
        return Err(Error::invalid("a Koszul complex needs a matrix with one row").into());
    }
    Ok(match level {
        [] => Value::ChainComplex(Complex::koszul(&row.free_map()?, &call.control)?),
        [level] => {
            let level = usize::try_from(module_operators::level(level)?).unwrap_or(usize::MAX);
            Matrix::of_map(&row.free_map()?.koszul(level, &call.control)?)?.into()
        }
        _ => return Err(call.mismatch()),
    })
}
