//! Maps between modules as elements of Hom, the summands of a sum, and tests on modules and maps.

use super::kinds::*;
use super::modules::{only_map, written};
use super::{Action, Builtin};
use crate::algebra::module::{Morphism, Subquotient};
use crate::base::error::Error;
use crate::language::eval::{Call, Outcome};
use crate::language::operators;
use crate::language::syntax::Binary;
use crate::language::value::{Matrix, Value};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["homomorphism"],
        signatures: &["homomorphism v", "homomorphism H_{i}"],
        summary: "The map from M to N that an element of H = Hom(M, N) stands for.",
        example: "R = QQ[x, y]; H = Hom(ideal(x, y), R^1/(x, y));\nhomomorphism H_{0}",
        rings: &[Integral, Nested],
        action: Action::Computation(homomorphism, &[]),
    },
    Builtin {
        names: &["homomorphism'"],
        signatures: &["homomorphism' f"],
        summary: "A map as an element of the Hom from its source to its target.",
        example: "R = QQ[x, y];\nhomomorphism' vars R",
        rings: &[Integral, Nested],
        action: Action::Computation(
            |call, arguments| {
                shown(call, only_map(call, arguments)?.as_element_of_hom(&call.control)?)
            },
            &[],
        ),
    },
    Builtin {
        names: &["compose"],
        signatures: &["compose(M, N, P)"],
        summary: "Composition, as a map from Hom(M, N) ** Hom(N, P) to Hom(M, P).",
        example: "R = QQ[x];\ncompose(R^1, R^2, R^1)",
        rings: &[Integral, Nested],
        action: Action::Computation(
            |call, arguments| {
                let [m, n, p] = arguments else { return Err(call.mismatch()) };
                let [m, n, p] = [m, n, p].map(|module| module.to_subquotient(&call.control));
                shown(call, Morphism::composition(&m?, &n?, &p?, &call.control)?)
            },
            &[],
        ),
    },
    Builtin {
        names: &["isIsomorphism"],
        signatures: &["isIsomorphism f"],
        summary: "Whether a map of modules is injective and surjective.",
        example: "R = QQ[x];\nisIsomorphism matrix {{1, x}, {0, 1}}",
        rings: GLOBAL,
        action: Action::Computation(
            |call, arguments| Ok(only_map(call, arguments)?.is_isomorphism(&call.control)?.into()),
            &[],
        ),
    },
    Builtin {
        names: &["pruningMap"],
        signatures: &["N.cache.pruningMap"],
        summary: "For N = prune M, the isomorphism from N to M.",
        example: "R = QQ[x, y]; N = prune coker matrix {{1}, {x}};\nN.cache.pruningMap",
        rings: ANY,
        action: Action::Symbol,
    },
    Builtin {
        names: &["pushForward"],
        signatures: &["pushForward(F, M)"],
        summary: "A graded module over the target of a ring map that keeps degrees, as a finitely generated one over its source.",
        example: "R = QQ[x, y]/(x^2 - y^2); S = QQ[t];\npushForward(map(R, S, {y}), R^1)",
        rings: &[],
        action: Action::Computation(
            |call, arguments| {
                let [given @ Value::RingMap(map), module] = arguments else {
                    return Err(call.mismatch());
                };
                let (module, source) =
                    (module.to_subquotient(&call.control)?, map.source.ring_of_modules()?);
                module.ring().require_same(&map.target.ring_of_modules()?)?;
                let keeps_degrees = source.grading().moduli() == module.ring().grading().moduli()
                    && map.expected_degrees() == source.grading().degrees();
                if !keeps_degrees
                    || !call.builtin("isHomogeneous", vec![given.clone()])?.to_bool()?
                {
                    return Err(Error::missing(
                        "pushForward along a map that does not keep degrees",
                    )
                    .with_help("give the source the Degrees of the images")
                    .into());
                }
                Ok(module.pushed_forward(&map.of_rings()?, &source, &call.control)?.into())
            },
            &[],
        ),
    },
    Builtin {
        names: &["components"],
        signatures: &["components M", "components f", "components C"],
        summary: "The summands that a direct sum was made from; M_[i] is the map from one, and M^[i] the map onto it.",
        example: "R = QQ[x]; M = R^1 ++ R^2;\ncomponents M\nM^[1]",
        rings: ANY,
        action: Action::Function(components),
    },
    Builtin {
        names: &["isDirectSum"],
        signatures: &["isDirectSum M"],
        summary: "Whether a module was made as a direct sum.",
        example: "isDirectSum(QQ^1 ++ QQ^2)",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            Ok(written(call, arguments)?.is_direct_sum().into())
        }),
    },
    Builtin {
        names: &["isSubmodule"],
        signatures: &["isSubmodule M"],
        summary: "Whether a module is written without relations.",
        example: "R = QQ[x];\nisSubmodule image vars R",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            is_written(call, arguments, |module| module.relations().is_zero())
        }),
    },
    Builtin {
        names: &["isQuotientModule"],
        signatures: &["isQuotientModule M"],
        summary: "Whether a module is written as a quotient of a free one.",
        example: "R = QQ[x];\nisQuotientModule coker vars R",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            is_written(call, arguments, |module| module.given_generators().is_none())
        }),
    },
    Builtin {
        names: &["isSubquotient"],
        signatures: &["isSubquotient(M, N)"],
        summary: "Whether M is a quotient of a submodule of N, as both are written in one free module.",
        example: "R = QQ[x];\nisSubquotient(ideal(x)/ideal(x^2), R^1/x^3)",
        rings: GLOBAL,
        action: Action::Computation(
            |call, arguments| {
                let [a, b] = arguments else { return Err(call.mismatch()) };
                let (a, b) = (a.to_subquotient(&call.control)?, b.to_subquotient(&call.control)?);
                Ok(a.is_subquotient(&b, &call.control)?.into())
            },
            &[],
        ),
    },
];

/// The matrix of a map, in normal form.
pub(super) fn shown(call: &Call, map: Morphism) -> Outcome<Value> {
    Ok(Matrix::of_morphism(&map.reduced(&call.control)?)?.into())
}

fn homomorphism(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [Value::Matrix(element) | Value::Vector(element)] = arguments else {
        return Err(call.mismatch());
    };
    let map = element.morphism()?.homomorphism(&call.control)?.ok_or_else(|| {
        Error::invalid("this is not one element of a module that Hom has made")
            .with_help("take H = Hom(M, N), and then H_{0}")
    })?;
    shown(call, map)
}

fn is_written(call: &Call, arguments: &[Value], test: fn(&Subquotient) -> bool) -> Outcome<Value> {
    Ok((matches!(arguments, [value] if value.is_module()) && test(&written(call, arguments)?))
        .into())
}

fn components(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [value] = arguments else { return Err(call.mismatch()) };
    let control = &call.control.clone();
    let count = |end: &Value| match end.as_complex() {
        Some(complex) => Ok(complex.summand_labels().len()),
        None => end.to_subquotient(control).map(|module| module.summands().len()),
    };
    let is_map = matches!(value, Value::Matrix(_)) || value.is_complex_map();
    let [target, source] = ["target", "source"]
        .map(|end| if is_map { call.builtin(end, vec![value.clone()]) } else { Ok(value.clone()) });
    let (rows, columns) = (count(&target?)?, count(&source?)?);
    if rows != columns || rows == 1 {
        return Ok(Value::list([value.clone()]));
    }
    let part = |k: usize| {
        let label = Value::Array(vec![k.into()].into());
        let restricted = operators::binary(Binary::Subscript, value, &label, control)?;
        match is_map {
            true => Ok(operators::binary(Binary::Power, &restricted, &label, control)?),
            false => call.builtin("source", vec![restricted]),
        }
    };
    let parts = (0..rows).map(part).collect::<Outcome<Vec<_>>>()?;
    // A map between sums is a sum of maps only if it has nothing off the diagonal.
    let is_sum = !is_map
        || operators::compare::equal(&call.builtin("directSum", parts.clone())?, value, control)?;
    Ok(Value::list(if is_sum { parts } else { vec![value.clone()] }))
}
