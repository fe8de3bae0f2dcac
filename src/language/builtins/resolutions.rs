//! Free resolutions, Betti tables, and the invariants that they give.

use num_bigint::BigInt;

use super::invariants::subject;
use super::kinds::*;
use super::{Action, Builtin};
use crate::algebra::betti::{BettiTable, Scope};
use crate::algebra::module::{Complex, Module, Morphism, euler_characteristics};
use crate::base::error::{Error, Result};
use crate::language::eval::{Call, Outcome};
use crate::language::value::Value;

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["minimalBetti"],
        signatures: &[
            "minimalBetti I",
            "minimalBetti M",
            "minimalBetti(I, LengthLimit => n, DegreeLimit => r)",
        ],
        summary: "The graded Betti numbers of R/I or of a module, up to level n and row r, without the maps of a resolution.",
        example: "R = QQ[a..d];\nminimalBetti ideal \"ac-b2,bd-c2,ad-bc\"",
        rings: &[Skew, Nested],
        action: Action::Computation(minimal_betti, &["LengthLimit", "DegreeLimit", "Weights"]),
    },
    Builtin {
        names: &["bettiNumber"],
        signatures: &["bettiNumber(M, i, m)", "bettiNumber(I, i, m)"],
        summary: "The number of generators of degree m at level i of the minimal resolution, from the degrees below m.",
        example: "R = QQ[a..d];\nbettiNumber(ideal \"ac-b2,bd-c2,ad-bc\", 2, 3)",
        rings: &[Nested],
        action: Action::BindsFirst(&Action::Computation(betti_number, &[])),
    },
    Builtin {
        names: &["res", "resolution", "freeResolution"],
        signatures: &["res I", "res M", "res f", "res(M, LengthLimit => n)"],
        summary: "A free resolution of R/I or of a module, minimal if it is graded and minimally generated; C.dd_i is a map of it.",
        example: "R = QQ[x, y];\nC = res ideal(x^2, x*y, y^3)\nC.dd_2",
        rings: GLOBAL,
        action: Action::Computation(resolution, &["LengthLimit", "DegreeLimit", "FastNonminimal"]),
    },
    Builtin {
        names: &["betti"],
        signatures: &["betti C", "betti f", "betti M", "betti I", "betti(C, Weights => w)"],
        summary: "The table of the degrees in a complex, a map or a presentation; its keys are (level, degree, weight).",
        example: "R = QQ[x, y];\nB = betti res ideal(x^2, x*y, y^3)\nB#(1, {2}, 2)",
        rings: ANY,
        action: Action::Computation(betti, &["Weights", "Minimize"]),
    },
    Builtin {
        names: &["pdim"],
        signatures: &["pdim M", "pdim B"],
        summary: "The projective dimension.",
        example: "R = QQ[x, y, z];\npdim comodule ideal(x*y, x*z)",
        rings: &[Integral, Nested],
        action: Action::Computation(projective_dimension, &[]),
    },
    Builtin {
        names: &["depth"],
        signatures: &["depth M", "depth(R/I)", "depth(I, M)"],
        summary: "The length of a maximal regular sequence on M in the ideal I, by default that of the variables.",
        example: "R = QQ[x, y, z];\ndepth comodule ideal(x*y, x*z)",
        rings: &[],
        action: Action::Computation(depth, &[]),
    },
    Builtin {
        names: &["regularity"],
        signatures: &["regularity I", "regularity M", "regularity C", "regularity B"],
        summary: "The last row of the Betti table; that of an ideal is one more than that of R/I.",
        example: "R = QQ[x, y];\nregularity ideal(x^2, y^3)",
        rings: &[Skew, Nested],
        action: Action::Computation(regularity, &["Weights"]),
    },
    Builtin {
        names: &["genus"],
        signatures: &["genus I", "genus M"],
        summary: "The arithmetic genus of the projective scheme, or of the sheaf.",
        example: "R = QQ[x, y, z];\ngenus ideal(x^4 + y^4 + z^4)",
        rings: &[Nested],
        action: Action::Computation(
            |call, arguments| {
                Ok(genera(call, arguments)?.into_iter().next().unwrap_or(1.into()).into())
            },
            &[],
        ),
    },
    Builtin {
        names: &["genera"],
        signatures: &["genera I", "genera M"],
        summary: "The arithmetic genera of the scheme and of its successive general hyperplane sections.",
        example: "R = QQ[a..d];\ngenera ideal(a^4 + b^4 + c^4 + d^4)",
        rings: &[Nested],
        action: Action::Computation(
            |call, arguments| Ok(Value::list(genera(call, arguments)?)),
            &[],
        ),
    },
    Builtin {
        names: &["euler"],
        signatures: &["euler I", "euler M", "euler F", "euler X", "euler P"],
        summary: "The Euler characteristic of the structure sheaf, of a sheaf or a Hilbert polynomial; for a smooth variety, the topological one.",
        example: "R = QQ[x, y, z];\neuler ideal(x^4 + y^4 + z^4)",
        rings: &[Nested],
        action: Action::Computation(
            |call, arguments| {
                Ok(eulers(call, arguments)?.into_iter().next().unwrap_or_default().into())
            },
            &[],
        ),
    },
    Builtin {
        names: &["eulers"],
        signatures: &["eulers I", "eulers M"],
        summary: "The Euler characteristics of the sheaf and of its successive general hyperplane sections.",
        example: "R = QQ[x, y, z];\neulers ideal(x^4 + y^4 + z^4)",
        rings: &[Nested],
        action: Action::Computation(
            |call, arguments| Ok(Value::list(eulers(call, arguments)?)),
            &[],
        ),
    },
    Builtin {
        names: &["LengthLimit"],
        signatures: &["res(M, LengthLimit => n)"],
        summary: "The option for the last level of a resolution or a Betti table.",
        example: "R = QQ[x]/ideal(x^2);\nres(coker vars R, LengthLimit => 4)",
        rings: ANY,
        action: Action::Symbol,
    },
    Builtin {
        names: &["BettiTally", "ChainComplex", "ChainComplexMap", "GradedModule", "Vector"],
        signatures: &["new BettiTally from {(i, m, w) => n, ...}", "instance(C, ChainComplex)"],
        summary: "The types of Betti tables, which are hash tables, of complexes and their maps, and of vectors.",
        example: "new BettiTally from {(0, {0}, 0) => 1, (1, {2}, 2) => 3}",
        rings: ANY,
        action: Action::Class,
    },
];

/// R/I for an ideal; any other value is the module that it says.
fn resolved(call: &Call, value: &Value) -> Outcome<Module> {
    match value {
        Value::Ideal(ideal) => Ok(Module::cyclic(ideal)),
        _ if value.is_module() => Ok(value.to_module()?),
        Value::Ring(_) => Err(Error::invalid("a ring is free over itself")
            .with_help("give the ideal I, or the module R^1/I")
            .into()),
        _ => Err(call.mismatch()),
    }
}

fn limit(call: &Call, name: &str) -> Result<Option<i64>> {
    let given = call
        .option(name)
        .filter(|value| !matches!(value, Value::Null | Value::Infinity { negative: false }));
    let number = |value: &Value| match &value.to_integers()?[..] {
        &[only] => Ok(only.clamp(-1 << 60, 1 << 60)),
        _ => Err(value.expected("one integer as a limit")),
    };
    given.map(number).transpose()
}

fn scope(call: &Call) -> Result<Scope> {
    let length =
        |n: i64| usize::try_from(n).map_err(|_| Error::invalid("a LengthLimit cannot be negative"));
    Ok(Scope {
        max_level: limit(call, "LengthLimit")?.map(length).transpose()?,
        max_row: limit(call, "DegreeLimit")?,
        only: None,
    })
}

/// The table under the call's `Weights`, if it has any.
fn weighted(call: &Call, table: BettiTable) -> Result<BettiTable> {
    match call.option("Weights").filter(|value| !matches!(value, Value::Null)) {
        Some(weights) => table.weighted(&weights.to_integers()?),
        None => Ok(table),
    }
}

fn minimal_betti(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [value] = arguments else { return Err(call.mismatch()) };
    let table = resolved(call, value)?.betti_numbers(&scope(call)?, &call.control)?;
    Ok(Value::betti(&weighted(call, table)?, &call.control)?)
}

fn betti_number(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [value, level, degree] = arguments else { return Err(call.mismatch()) };
    let module = resolved(call, value)?;
    let degree = call.degree(module.ring(), degree)?;
    let Ok(level) = usize::try_from(level.to_i64()?) else { return Ok(0_i64.into()) };
    let table = module
        .betti_numbers(&Scope { only: Some((level, degree)), ..Scope::default() }, &call.control)?;
    Ok(table.iter().map(|(_, count)| count).sum::<i64>().into())
}

fn resolution(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let ([value], Scope { max_level, max_row, .. }) = (arguments, scope(call)?) else {
        return Err(call.mismatch());
    };
    if let (Value::Matrix(matrix), None) = (value, max_row) {
        return Ok(matrix.morphism()?.resolution(max_level, &call.control)?.into());
    }
    Ok(Value::ChainComplex(resolved(call, value)?.resolution(max_level, max_row, &call.control)?))
}

fn table_of(call: &Call, value: &Value) -> Outcome<BettiTable> {
    let of_map = |map: Morphism| Complex::new(0, map.target.clone(), vec![map]).betti();
    Ok(match value {
        Value::ChainComplex(complex) => complex.betti(),
        Value::Matrix(matrix) | Value::ModuleBasis(matrix, _) => {
            of_map(Morphism::between_free(&matrix.morphism()?.matrix()))
        }
        Value::GroebnerBasis(ideal) => {
            let basis = crate::algebra::module::FreeMap::row(
                ideal.ring(),
                ideal.groebner_basis(&call.control)?,
            );
            of_map(Morphism::between_free(&basis))
        }
        _ if let Some(table) = value.as_betti() => table,
        _ => of_map(Morphism::between_free(
            &*resolved(call, value)?.explicit(&call.control)?.presentation(&call.control)?,
        )),
    })
}

fn betti(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [value] = arguments else { return Err(call.mismatch()) };
    let table = match (value, call.flag("Minimize")?) {
        (Value::ChainComplex(complex), Some(true)) => complex.minimal_betti(&call.control)?,
        _ => table_of(call, value)?,
    };
    Ok(Value::betti(&weighted(call, table)?, &call.control)?)
}

fn ambiguous(call: &Call) -> crate::language::eval::Signal {
    let name = call.name();
    Error::invalid(format!("the {name} of an ideal could mean two things"))
        .with_help(format!("write {name} comodule I for R/I, or {name} module I for I itself"))
        .into()
}

fn projective_dimension(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    Ok(match arguments {
        [Value::Ideal(_)] => return Err(ambiguous(call)),
        [value] if let Some(table) = value.as_betti() => {
            table.length().map_or(Value::Infinity { negative: true }, Value::from)
        }
        [value] => resolved(call, value)?.projective_dimension(&call.control)?.into(),
        _ => return Err(call.mismatch()),
    })
}

fn depth(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let depth = match arguments {
        [Value::Ideal(_)] => return Err(ambiguous(call)),
        [value] => subject(call, value)?.depth(None, &call.control)?,
        [Value::Ideal(ideal), value] => value.to_module()?.depth(Some(ideal), &call.control)?,
        _ => return Err(call.mismatch()),
    };
    Ok(depth.map_or(Value::Infinity { negative: false }, Value::from))
}

fn regularity(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let table = match arguments {
        [value @ (Value::Ideal(_) | Value::Module(_) | Value::FreeModule(_))] => {
            value.to_module()?.betti_numbers(&Scope::default(), &call.control)?
        }
        [value @ (Value::ChainComplex(_) | Value::HashTable(_))] => table_of(call, value)?,
        _ => return Err(call.mismatch()),
    };
    let rows = weighted(call, table)?.regularity();
    Ok(rows.map_or(Value::Infinity { negative: true }, Value::from))
}

fn eulers(call: &Call, arguments: &[Value]) -> Outcome<Vec<BigInt>> {
    let [value] = arguments else { return Err(call.mismatch()) };
    if let (Value::HilbertPolynomial(polynomial), "euler") = (value, call.name()) {
        return Ok(vec![polynomial.evaluate(&[BigInt::ZERO], &call.control)?.to_integer()]);
    }
    Ok(euler_characteristics(&subject(call, value)?.series(&call.control)?, &call.control)?)
}

/// In dimension d, the genus is (-1)^d (the Euler characteristic - 1).
fn genera(call: &Call, arguments: &[Value]) -> Outcome<Vec<BigInt>> {
    let all = eulers(call, arguments)?;
    let dimensions = (0..all.len()).rev();
    Ok(all
        .into_iter()
        .zip(dimensions)
        .map(|(euler, d)| if d % 2 == 0 { euler - 1 } else { 1 - euler })
        .collect())
}
