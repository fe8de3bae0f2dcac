//! Rings that present something anew, and the rings that lie under a ring.

use super::kinds::*;
use super::{Action, Builtin};
use crate::algebra::ideal::Ideal;
use crate::algebra::module::Subquotient;
use crate::algebra::presentations::{subring, symmetric_algebra, with_fewer_variables};
use crate::base::error::{Error, Result};
use crate::language::eval::{Call, Outcome};
use crate::language::operators::index::position;
use crate::language::operators::ring_maps::with_images;
use crate::language::syntax::Binary;
use crate::language::value::{Domain, Symbol, Value};
use crate::poly::Ring;

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["symmetricAlgebra"],
        signatures: &[
            "symmetricAlgebra M",
            "symmetricAlgebra(M, Variables => L)",
            "symmetricAlgebra f",
            "symmetricAlgebra(B, A, f)",
        ],
        summary: "The ring over R with a variable for each generator of a module and its linear relations; or the ring map that a matrix gives.",
        example: "R = QQ[x, y];\nideal symmetricAlgebra image vars R",
        rings: &[Integral, Nested],
        action: Action::Computation(symmetric, &["Variables", "VariableBaseName", "MonomialSize"]),
    },
    Builtin {
        names: &["minPres"],
        signatures: &["minPres I", "minimalPresentation(R/I)", "minPres(I, Exclude => {i, ...})"],
        summary: "The same quotient without the variables that a generator can be solved for.",
        example: "R = QQ[x, y, z];\nminPres ideal(z - x*y, z^2 - x^3)",
        rings: &[],
        action: Action::Computation(smaller, &["Exclude"]),
    },
    Builtin {
        names: &["minimalPresentationMap", "minimalPresentationMapInv"],
        signatures: &["A.minimalPresentationMap", "I.cache.minimalPresentationMap"],
        summary: "After minPres, the map from the old ring to the new one, and the map back.",
        example: "A = QQ[x, y]/(y - x^2); B = minPres A;\nA.minimalPresentationMap",
        rings: ANY,
        action: Action::Symbol,
    },
    Builtin {
        names: &["selectVariables"],
        signatures: &["selectVariables(L, R)"],
        summary: "The polynomial ring in the variables at these positions, with the map into R.",
        example: "R = QQ[a..d];\nselectVariables({0, 2}, R)",
        rings: &[Integral],
        action: Action::Function(select_variables),
    },
    Builtin {
        names: &["baseRing"],
        signatures: &["baseRing R"],
        summary: "The ring that R was made from.",
        example: "baseRing(QQ[x])",
        rings: ANY,
        action: Action::Function(|call, arguments| match arguments {
            [ring] if let Some(base) = Domain::named(ring).as_ref().and_then(Domain::base) => {
                Ok(base.into())
            }
            _ => Err(call.mismatch()),
        }),
    },
    Builtin {
        names: &["isAffineRing"],
        signatures: &["isAffineRing R"],
        summary: "Whether a ring is a field, or is commutative and finitely generated over one.",
        example: "isAffineRing(ZZ[x])",
        rings: ANY,
        action: Action::Unary(|call, value| match Domain::named(value) {
            Some(Domain::Ring(ring)) => Ok((ring.is_commutative() && !ring.is_integral()).into()),
            Some(domain) => Ok(matches!(domain, Domain::Field(_)).into()),
            None => Err(call.mismatch()),
        }),
    },
];

fn algebra(call: &mut Call, module: &Subquotient) -> Outcome<Ring> {
    let (count, mut options) = (module.degrees().len(), call.options_as_values());
    options.insert(0, Value::option(Symbol::global("Variables").into(), count.into()));
    if call.option("Variables").is_some_and(|given| !matches!(given, Value::Integer(_))) {
        options.remove(0);
    }
    let names = call.evaluator.monoid_of(&Value::list(options))?.names().to_vec();
    if names.len() != count {
        return Err(Error::invalid(format!(
            "{count} generators cannot take {} names",
            names.len()
        ))
        .into());
    } else if let Some(name) = names.iter().find(|name| module.ring().names().contains(name)) {
        let error =
            Error::missing(format!("a variable {name} over coefficients that have one too"));
        return Err(error.with_help("choose other names with VariableBaseName").into());
    }
    Ok(symmetric_algebra(module, names, &call.control)?)
}

fn symmetric(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let (target, source, matrix) = match arguments {
        [module] if module.is_module() => {
            return Ok(Value::Ring(algebra(call, &module.to_subquotient(&call.control)?)?));
        }
        [Value::Matrix(matrix)] => (&Value::Null, &Value::Null, matrix),
        [target, source, Value::Matrix(matrix)] => (target, source, matrix),
        _ => return Err(call.mismatch()),
    };
    let map = matrix.morphism()?;
    let mut end = |given: &Value, module: &Subquotient| match given {
        Value::Null => algebra(call, module),
        Value::Ring(ring) if ring.own_variable_count() == module.degrees().len() => {
            Ok(ring.clone())
        }
        _ => Err(given.expected("a ring with a variable for each generator").into()),
    };
    let (target, source) = (end(target, &map.target)?, end(source, &map.source)?);
    let variables = call.builtin("vars", vec![Value::Ring(target.clone())])?;
    let images = call.evaluator.binary(
        Binary::Multiply,
        &variables,
        &crate::language::value::Matrix::of_map(&map.matrix())?.into(),
    )?;
    call.builtin("map", vec![Value::Ring(target), Value::Ring(source), images])
}

/// `minimalPresentation` of a ring or an ideal.
pub(super) fn smaller(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let (ideal, owner) = match arguments {
        [Value::Ideal(ideal)] => (
            ideal.ideal.clone(),
            call.evaluator.binary(Binary::Item, &arguments[0], &Symbol::global("cache").into())?,
        ),
        [Value::Ring(ring)] => (Ideal::new(ring, Vec::new())?, arguments[0].clone()),
        _ => return Err(call.mismatch()),
    };
    let (old, control) = (ideal.ring(), &call.control.clone());
    old.refuse(&[Integral, Skew, Weyl, Local, Nested], "minimal presentations of rings")?;
    let excluded =
        call.option("Exclude").map_or(Ok(Vec::new()), |given| variables_in(old, given))?;
    let found = with_fewer_variables(&ideal, &excluded, control)?;
    let (value, new) = match &arguments[0] {
        Value::Ring(_) => {
            let ring = found.ideal.quotient_ring();
            (Value::Ring(ring.clone()), ring)
        }
        _ => (found.ideal.clone().into(), found.ideal.ring().clone()),
    };
    let [old_domain, new_domain] = [old, &new].map(|ring| Domain::Ring(ring.clone()));
    let forth: Vec<_> = found.images.into_iter().map(Value::from).collect();
    let back: Vec<_> =
        found.kept.iter().map(|&x| old.polynomial_ring().variable(x).into()).collect();
    let maps = [
        (
            "minimalPresentationMap",
            with_images(new_domain.clone(), old_domain.clone(), &forth, control)?,
        ),
        ("minimalPresentationMapInv", with_images(old_domain, new_domain, &back, control)?),
    ];
    for (name, map) in maps {
        call.evaluator.store(Binary::Item, &owner, &Symbol::global(name).into(), &map.into())?;
    }
    Ok(value)
}

/// The positions of some variables, each given as itself or by its position.
pub(super) fn variables_in(ring: &Ring, list: &Value) -> Result<Vec<usize>> {
    let place = |item: &Value| match item {
        Value::Integer(_) => position(item, ring.variable_count()),
        _ => item.to_polynomial(ring)?.as_variable().ok_or_else(|| item.expected("a variable")),
    };
    Value::spliced(&list.members()?).iter().map(place).collect()
}

fn select_variables(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [list @ Value::List(_), Value::Ring(ring)] = arguments else { return Err(call.mismatch()) };
    ring.require_polynomial_ring("selectVariables")?;
    let kept = variables_in(ring, list)?;
    if kept.array_windows().any(|[a, b]| a >= b) {
        return Err(Error::invalid("the positions must ascend").into());
    }
    let (part, images) = (
        Domain::Ring(subring(ring, &kept)?.of_kind(ring)),
        kept.iter().map(|&x| ring.variable(x).into()),
    );
    let map = with_images(
        Domain::Ring(ring.clone()),
        part.clone(),
        &Vec::from_iter(images),
        &call.control,
    )?;
    Ok(Value::sequence([Value::from(part), map.into()]))
}
