//! Varieties and sheaves, with their cohomology.

use super::kinds::*;
use super::{Action, Builtin};
use crate::algebra::classical;
use crate::algebra::sheaf::{Sheaf, Variety};
use crate::base::error::Error;
use crate::language::eval::{Call, Outcome};
use crate::language::operators::module_operators::level;
use crate::language::operators::sheaf_operators::{require_same_variety, sheaf_of};
use crate::language::value::{Symbol, Value};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["Proj"],
        signatures: &["Proj R"],
        summary: "The projective scheme of a graded ring; it has a dim, codim, degree, genus, euler, hilbertPolynomial, ideal and singularLocus.",
        example: "X = Proj(QQ[x, y, z]/(x^4 + y^4 + z^4));\n(dim X, degree X, genus X)",
        rings: &[],
        action: Action::Function(|call, arguments| scheme(call, arguments, true)),
    },
    Builtin {
        names: &["Spec"],
        signatures: &["Spec R"],
        summary: "The affine scheme of a ring.",
        example: "X = Spec(QQ[x, y]/(y^2 - x^3));\ndim singularLocus X",
        rings: &[],
        action: Action::Function(|call, arguments| scheme(call, arguments, false)),
    },
    Builtin {
        names: &["variety"],
        signatures: &["variety F", "variety I"],
        summary: "The variety that a sheaf lives on; or the Proj of R/I.",
        example: "R = QQ[x, y, z];\ndim variety ideal(x*y)",
        rings: &[],
        action: Action::Function(|call, arguments| match arguments {
            [Value::Ideal(ideal)] => scheme(call, &[Value::Ring(ideal.quotient_ring())], true),
            [value] if let Some(sheaf) = value.as_sheaf() => Ok(Value::Variety(sheaf.variety)),
            _ => scheme(call, arguments, true),
        }),
    },
    Builtin {
        names: &["Grassmannian"],
        signatures: &[
            "Grassmannian(k, n)",
            "Grassmannian(k, n, R)",
            "Grassmannian(k, n, CoefficientRing => K, Variable => q)",
        ],
        summary: "The ideal of the Pluecker relations for k-planes in projective n-space, by default over ZZ in variables p_(i, ...).",
        example: "Grassmannian(1, 3)",
        rings: &[Integral],
        action: Action::Computation(grassmannian, &["CoefficientRing", "Variable"]),
    },
    Builtin {
        names: &["tangentCone"],
        signatures: &["tangentCone I"],
        summary: "The ideal of the lowest forms of the elements of I.",
        example: "R = QQ[x, y];\ntangentCone ideal(y^2 - x^2 - x^3)",
        rings: &[],
        action: Action::Computation(
            |call, arguments| match arguments {
                [Value::Ideal(ideal)] => Ok(classical::tangent_cone(ideal, &call.control)?.into()),
                _ => Err(call.mismatch()),
            },
            &[],
        ),
    },
    Builtin {
        names: &["OO"],
        signatures: &["OO_X", "OO_X(n)", "OO_X^{m, n}"],
        summary: "The structure sheaf, its twists, and sums of those.",
        example: "X = Proj(QQ[x, y, z]);\nHH^2 OO_X(-4)",
        rings: ANY,
        action: Action::Symbol,
    },
    Builtin {
        names: &["sheaf"],
        signatures: &["sheaf M", "M~", "sheaf(X, M)", "sheaf X"],
        summary: "The sheaf of a module, by default on the Proj of its ring; F(n) twists it, ++, ** and / combine sheaves, and module F is M.",
        example: "R = QQ[a..d]; F = sheaf module monomialCurveIdeal(R, {1, 3, 4});\nHH^1 F(1)",
        rings: &[],
        action: Action::Computation(sheaf, &[]),
    },
    Builtin {
        names: &["cohomology"],
        signatures: &[
            "HH^i F",
            "HH^i F(>= n)",
            "HH^i F(*)",
            "HH^i M",
            "HH^i(M, Degree => n)",
            "cohomology(i, F)",
        ],
        summary: "The cohomology of a sheaf, a module that is that of its twists from n on, or the local cohomology of a module from degree n on.",
        example: "X = Proj(QQ[x, y, z]/(x^3 + y^3 + z^3));\ncohomology(1, OO_X)\nhilbertFunction(-2, HH^1 OO_X(>= -2))",
        rings: &[Integral, Skew, Weyl, Nested],
        action: Action::Computation(cohomology, &["Degree"]),
    },
    Builtin {
        names: &["cotangentSheaf"],
        signatures: &["cotangentSheaf X", "cotangentSheaf(p, X)"],
        summary: "The sheaf of differentials, or its p-th exterior power.",
        example: "X = Proj(QQ[x, y, z]/(x^4 + y^4 + z^4));\ncotangentSheaf X",
        rings: &[],
        action: Action::Computation(
            |call, arguments| Ok(forms(call, arguments)?.into()),
            &["Minimize"],
        ),
    },
    Builtin {
        names: &["tangentSheaf"],
        signatures: &["tangentSheaf X"],
        summary: "The dual of the sheaf of differentials.",
        example: "HH^0 tangentSheaf Proj(QQ[x, y, z])",
        rings: &[],
        action: Action::Computation(
            |call, arguments| match arguments {
                [_] => call.builtin("dual", vec![forms(call, arguments)?.into()]),
                _ => Err(call.mismatch()),
            },
            &["Minimize"],
        ),
    },
    Builtin {
        names: &["hh"],
        signatures: &["hh^(p, q) X"],
        summary: "A Hodge number: the dimension of HH^q of the p-forms.",
        example: "X = Proj(QQ[a..d]/(a^3 + b^3 + c^3 + d^3));\nhh^(1, 1) X",
        rings: &[],
        action: Action::Computation(hodge_number, &[]),
    },
    Builtin {
        names: &["sheafHom"],
        signatures: &["sheafHom(F, G)"],
        summary: "The sheaf of homomorphisms; Hom(F, G) is the space of its sections.",
        example: "X = Proj(QQ[x, y]);\nsheafHom(OO_X(1), OO_X(3))",
        rings: &[],
        action: Action::Computation(
            |call, arguments| sheaf_ext(call, &[&[0_i64.into()], arguments].concat()),
            &[],
        ),
    },
    Builtin {
        names: &["sheafExt"],
        signatures: &["sheafExt^i(F, G)"],
        summary: "The i-th Ext sheaf; Ext^i(F, G) is the global Ext, and Ext^i(F, G(>= n)) the module of those into the twists.",
        example: "R = QQ[x, y, z]; X = Proj R;\nsheafExt^1(sheaf(R^1/x), OO_X(-3))",
        rings: &[],
        action: Action::Computation(sheaf_ext, &[]),
    },
    Builtin {
        names: &[
            "Variety",
            "AffineVariety",
            "ProjectiveVariety",
            "CoherentSheaf",
            "SheafOfRings",
            "SumOfTwists",
            "LowerBound",
        ],
        signatures: &["instance(X, ProjectiveVariety)"],
        summary: "The types of varieties, of sheaves, and of F(>= n) and its bound.",
        example: "instance(Proj(QQ[x]), Variety)",
        rings: ANY,
        action: Action::Class,
    },
];

pub(super) fn scheme(call: &Call, arguments: &[Value], is_projective: bool) -> Outcome<Value> {
    let [Value::Ring(ring)] = arguments else { return Err(call.mismatch()) };
    Ok(Value::Variety(Variety::new(ring, is_projective, &call.control)?))
}

fn grassmannian(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let ([k, n] | [k, n, Value::Ring(_)]) = arguments else { return Err(call.mismatch()) };
    let (size, columns) = (level(k)? + 1, level(n)? + 1);
    if !(1..=columns).contains(&size) {
        return Err(
            Error::invalid("the planes must have a dimension from 0 to that of the space").into()
        );
    }
    let sets = super::combinatorics::combinations(columns as usize, size as usize)?;
    let stem = call
        .option("Variable")
        .map_or(Some(Symbol::global("p")), Value::as_symbol)
        .ok_or_else(|| call.mismatch())?;
    let name = |set: &Vec<usize>| {
        Ok(stem.indexed(
            &Value::argument(set.iter().map(|&j| j.into()).collect()).text(&call.control)?,
        ))
    };
    let ring = match arguments.get(2) {
        Some(ring) => ring.clone(),
        None => {
            let names = Value::list(sets.iter().map(name).collect::<Result<Vec<_>, Error>>()?);
            let (base, monoid) =
                (call.option("CoefficientRing").cloned(), call.evaluator.monoid_of(&names)?);
            call.evaluator.monoid_ring(&base.unwrap_or(Value::Integers), &Value::Monoid(monoid))?
        }
    };
    match ring {
        Value::Ring(ring) if ring.own_variable_count() >= sets.len() => {
            Ok(classical::pluecker_ideal(&ring, &sets, columns as usize, &call.control)?.into())
        }
        _ => Err(Error::invalid(format!("the ring needs {} variables", sets.len())).into()),
    }
}

fn sheaf(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let (on, value) = match arguments {
        [Value::Variety(variety)] => return Ok(Value::StructureSheaf(variety.clone())),
        [Value::Variety(variety), value] => (Some(variety), value),
        [value] => (None, value),
        _ => return Err(call.mismatch()),
    };
    Ok(sheaf_of(value, on, &call.control)?)
}

fn cohomology(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [index @ Value::Integer(_), rest @ ..] = arguments else { return Err(call.mismatch()) };
    let options = call.options_as_values();
    call.builtin("homology", [&[(-level(index)?).into()], rest, &options].concat())
}

fn forms(call: &Call, arguments: &[Value]) -> Outcome<Sheaf> {
    let (size, variety) = match arguments {
        [Value::Variety(variety)] => (1, variety),
        [size, Value::Variety(variety)] => {
            (usize::try_from(level(size)?).unwrap_or(usize::MAX), variety)
        }
        _ => return Err(call.mismatch()),
    };
    let sheaf = variety.forms(size, &call.control)?;
    Ok(if call.flag("Minimize")? == Some(false) { sheaf } else { sheaf.pruned(&call.control)? })
}

fn hodge_number(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [p, q, Value::Variety(variety)] = arguments else { return Err(call.mismatch()) };
    let forms = variety.forms(usize::try_from(level(p)?).unwrap_or(usize::MAX), &call.control)?;
    Ok(forms.cohomology(level(q)?, &call.control)?.into())
}

pub(super) fn sheaf_ext(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [index, a, b] = arguments else { return Err(call.mismatch()) };
    let (f, g) = a.as_sheaf().zip(b.as_sheaf()).ok_or_else(|| call.mismatch())?;
    require_same_variety(&f, &g)?;
    let ext = f.module.ext(level(index)?, &g.module.explicit(&call.control)?, &call.control)?;
    Ok(f.variety.sheaf(ext, &call.control)?.into())
}
