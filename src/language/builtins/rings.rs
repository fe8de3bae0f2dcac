//! Questions about rings, and about the generators of rings, ideals and free modules.

use super::kinds::*;
use super::{Action, Builtin};
use crate::base::error::Result;
use crate::field::Field;
use crate::grading::Grading;
use crate::language::eval::{Call, Outcome, grading};
use crate::language::operators::range::LETTERS;
use crate::language::value::{Domain, Matrix, Symbol, Value};
use crate::poly::{Origin, Ring};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["QQ"],
        signatures: &["QQ", "QQ[x, y, Degrees => ...]"],
        summary: "The rational numbers; brackets after a field make a polynomial ring and bind its variables.",
        example: "R = QQ[x1..x3, y_0, y_1];\ngens R",
        rings: ANY,
        action: Action::Constant(|| Value::Field(Field::Rationals)),
    },
    Builtin {
        names: &["ZZ"],
        signatures: &["ZZ", "ZZ/p"],
        summary: "The integers; ZZ/p is the field with p elements, for any prime below 2^64.",
        example: "R = ZZ/7[x];\n(x + 1)^7",
        rings: ANY,
        action: Action::Constant(|| Value::Integers),
    },
    Builtin {
        names: &["RR"],
        signatures: &["RR", "RR_n", "RR[x, y]"],
        summary: "The real numbers, in floating point with 53 bits, or with n.",
        example: "R = RR[x, y];\n(x + 0.5*y)^2",
        rings: ANY,
        action: Action::Constant(|| Value::Field(Field::Reals)),
    },
    Builtin {
        names: &["CC"],
        signatures: &["CC", "CC_n", "CC[x, y]"],
        summary: "The complex numbers, in floating point with 53 bits, or with n.",
        example: "R = CC[x, y];\n(x + ii*y)*(x - ii*y)",
        rings: ANY,
        action: Action::Constant(|| Value::Field(Field::Complexes)),
    },
    Builtin {
        names: &["use"],
        signatures: &["use R"],
        summary: "Binds the names of a ring's variables to that ring again.",
        example: "R = QQ[x]; S = ZZ/5[x];\nuse R; ring x",
        rings: ANY,
        action: Action::Function(use_ring),
    },
    Builtin {
        names: &["ring"],
        signatures: &["ring f", "ring I", "ring M"],
        summary: "The ring that a value belongs to.",
        example: "R = QQ[x, y];\nring ideal x",
        rings: ANY,
        action: Action::Function(ring),
    },
    Builtin {
        names: &["gens", "generators"],
        signatures: &["gens R", "gens I", "gens M", "gens gb I"],
        summary: "The variables of a ring, as a list; the generators of an ideal, as a matrix with one row.",
        example: "R = QQ[x, y];\ngens R\ngens ideal(x^2, y)",
        rings: ANY,
        action: Action::Computation(gens, &["CoefficientRing"]),
    },
    Builtin {
        names: &["vars"],
        signatures: &["vars R", "vars(0..n)"],
        summary: "The variables of a ring, as a matrix with one row; or the names a, b, c, ... by position.",
        example: "R = QQ[vars(0..2)];\nvars R",
        rings: ANY,
        action: Action::Unary(vars),
    },
    Builtin {
        names: &["numgens"],
        signatures: &["numgens R", "numgens I", "numgens M"],
        summary: "The number of variables of a ring, or of generators of an ideal.",
        example: "R = QQ[x, y];\nnumgens ideal(x, y)^2",
        rings: ANY,
        action: Action::Computation(numgens, &[]),
    },
    Builtin {
        names: &["degrees"],
        signatures: &["degrees R", "degrees I", "degrees M"],
        summary: "The degrees of the variables of a ring, or of the generators of an ideal.",
        example: "R = QQ[x, y, Degrees => {1, 2}];\ndegrees ideal(x^3, y)",
        rings: ANY,
        action: Action::Computation(degrees, &[]),
    },
    Builtin {
        names: &["degreeLength"],
        signatures: &["degreeLength R"],
        summary: "The number of coordinates in a degree.",
        example: "degreeLength(QQ[x, y, DegreeRank => 2])",
        rings: ANY,
        action: Action::Function(degree_length),
    },
    Builtin {
        names: &["degreesRing"],
        signatures: &["degreesRing R", "degreesRing n"],
        summary: "The ring of Hilbert numerators and multidegrees; `use` binds its variables T or T_0, T_1, ...",
        example: "R = QQ[x, y]; use degreesRing R;\npoincare ideal x == 1 - T",
        rings: ANY,
        action: Action::Function(degrees_ring),
    },
    Builtin {
        names: &["heft"],
        signatures: &["heft R"],
        summary: "A linear form that is positive on the degree of every variable, or null if there is none.",
        example: "heft(QQ[x, y, Degrees => {{1,0}, {-2,1}}])",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            Ok(only_ring(call, arguments)?
                .grading()
                .heft()
                .map_or(Value::Null, |heft| Value::list(heft.to_vec())))
        }),
    },
    Builtin {
        names: &["char"],
        signatures: &["char R"],
        summary: "The characteristic.",
        example: "char(ZZ/101[x])",
        rings: ANY,
        action: Action::Function(characteristic),
    },
    Builtin {
        names: &["coefficientRing"],
        signatures: &["coefficientRing R"],
        summary: "The field of coefficients.",
        example: "coefficientRing(ZZ/101[x])",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            Ok(Value::Field(match arguments {
                [Value::Field(field)] if let Some(origin) = Origin::of(*field) => {
                    origin.ring.field()
                }
                [Value::Field(_) | Value::Integers] => {
                    return Err(crate::base::error::Error::invalid(
                        "this ring has no coefficients",
                    )
                    .into());
                }
                _ => only_ring(call, arguments)?.field(),
            }))
        }),
    },
    Builtin {
        names: &["index"],
        signatures: &["index x"],
        summary: "The position of a variable in its ring, or null for any other polynomial.",
        example: "R = QQ[x, y];\nindex y",
        rings: ANY,
        action: Action::Function(index),
    },
];

fn only_ring<'v>(call: &Call, arguments: &'v [Value]) -> Outcome<&'v Ring> {
    match arguments {
        [Value::Ring(ring) | Value::Monoid(ring)] => Ok(ring),
        _ => Err(call.mismatch()),
    }
}

fn variables(ring: &Ring) -> impl Iterator<Item = crate::poly::Polynomial> {
    (0..ring.variable_count()).map(|index| ring.variable(index))
}

fn use_ring(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    match arguments {
        [Value::Ring(ring)] => call.evaluator.use_ring(ring),
        [Value::DegreesRing(grading)] => call.evaluator.use_degrees_ring(grading),
        [Value::Field(field)] => call.evaluator.use_field(*field),
        [Value::Integers] => {}
        _ => return Err(call.mismatch()),
    }
    Ok(arguments[0].clone())
}

/// The ring that a value belongs to.
pub(super) fn domain_of(value: &Value) -> Option<Domain> {
    match value {
        Value::Ideal(ideal) => Some(Domain::of_modules(ideal.ring())),
        Value::GroebnerBasis(ideal) => Some(Domain::Ring(ideal.ring().clone())),
        _ if let Some(domain) = super::module_maps::domain(value) => Some(domain),
        Value::PartialBasis(basis) => Some(Domain::Ring(basis.ideal.ring().clone())),
        Value::Functional(d) => Some(Domain::Ring(d.ring().clone())),
        Value::DualSpace(space) => Some(Domain::Ring(space.ring().clone())),
        Value::Matrix(matrix) | Value::NumberIdeal(matrix) => Some(matrix.domain().clone()),
        Value::MutableMatrix(matrix) => Some(matrix.domain.clone()),
        Value::FreeModule(module) => Some(module.domain.clone()),
        _ => Domain::of(value),
    }
}

fn ring(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [value] = arguments else { return Err(call.mismatch()) };
    Ok(domain_of(value.expanded()?.as_ref().unwrap_or(value))
        .ok_or_else(|| call.mismatch())?
        .into())
}

/// The variables of a ring, and of each ring under it that is above a given one.
fn generators_over(ring: &Ring, bottom: &Value) -> Result<Value> {
    let (bottom, mut all) = (Domain::named(bottom), Vec::new());
    for domain in std::iter::successors(Some(Domain::Ring(ring.clone())), Domain::base) {
        match domain {
            _ if Some(&domain) == bottom.as_ref() => return Ok(Value::list(all)),
            Domain::Ring(own) if !own.is_quotient() => {
                for x in variables(&own).take(own.own_variable_count()) {
                    let x = if own == *ring.polynomial_ring() {
                        x.read_in(ring)
                    } else {
                        Value::from(x).to_polynomial(ring)?
                    };
                    all.push(x);
                }
            }
            _ => {}
        }
    }
    Err(crate::base::error::Error::invalid(
        "the CoefficientRing is not among the rings under this one",
    ))
}

fn gens(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    Ok(match arguments {
        [Value::Ring(ring)] if let Some(bottom) = call.option("CoefficientRing") => {
            generators_over(ring, bottom)?
        }
        [Value::Ring(ring)] => Value::list(variables(ring)),
        [Value::DegreesRing(grading)] => Value::list(
            (0..grading.length()).map(|k| crate::grading::DegreePolynomial::variable(grading, k)),
        ),
        [Value::Field(field)] => Value::list(Value::generators_of(*field)),
        [Value::Integers] => Value::List(Vec::new().into()),
        [Value::DualSpace(space)] => Value::list(space.written(&call.control)?.basis()),
        [module] if module.is_module() => super::module_maps::generators(call, module)?,
        [Value::ModuleBasis(basis, _)] => Value::Matrix(basis.clone()),
        [Value::Ideal(ideal)] => Matrix::row(ideal.ring(), ideal.generators(&call.control)?).into(),
        [Value::PartialBasis(basis)] => {
            Matrix::row(basis.ideal.ring(), basis.elements.clone()).into()
        }
        [Value::GroebnerBasis(ideal)] => {
            Matrix::row(ideal.ring(), super::ideals::groebner_basis(call, ideal)?).into()
        }
        _ => return Err(call.mismatch()),
    })
}

fn vars(call: &mut Call, argument: &Value) -> Outcome<Value> {
    let name = |position: &Value| -> Result<Value> {
        Ok(Symbol::global(&match position.to_i64()? {
            k @ 0..52 => LETTERS[k as usize..][..1].to_string(),
            k @ 52.. => format!("x{}", k - 52),
            k => format!("X{}", k.unsigned_abs()),
        })
        .into())
    };
    Ok(match argument {
        Value::Ring(ring) => Matrix::row(ring, variables(ring)).into(),
        Value::Integer(_) => name(argument)?,
        Value::List(items) | Value::Sequence(items) => {
            argument.with_items(Value::spliced(items).iter().map(name).collect::<Result<_>>()?)
        }
        _ => return Err(call.mismatch()),
    })
}

fn numgens(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    Ok(match arguments {
        [Value::Ideal(ideal)] => ideal.generators(&call.control)?.len(),
        [Value::FreeModule(module)] => module.degrees.len(),
        [Value::Module(module)] if module.as_cyclic().is_some() => 1,
        [Value::Module(module)] => module.explicit(&call.control)?.degrees().len(),
        [Value::DegreesRing(grading)] => grading.length(),
        [Value::Field(field)] => Value::generators_of(*field).len(),
        [Value::Integers] => 0,
        _ => only_ring(call, arguments)?.variable_count(),
    }
    .into())
}

fn degrees(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    Ok(match arguments {
        [Value::Ideal(ideal)] => {
            let row = Matrix::row(ideal.ring(), ideal.generators(&call.control)?);
            Value::list(&row.source().degrees)
        }
        [Value::FreeModule(module)] => Value::list(&module.degrees),
        [Value::Module(module)] => Value::list(module.explicit(&call.control)?.degrees()),
        [Value::Matrix(matrix)] => {
            Value::list([matrix.target(), matrix.source()].map(|free| Value::list(&free.degrees)))
        }
        _ => Value::list(only_ring(call, arguments)?.grading().degrees()),
    })
}

fn degree_length(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    match arguments {
        [Value::Field(_) | Value::Integers] => Ok(0_i64.into()),
        _ => Ok(only_ring(call, arguments)?.grading().length().into()),
    }
}

fn degrees_ring(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    Ok(Value::DegreesRing(match arguments {
        [length @ Value::Integer(_)] => {
            let length = length.to_usize()?;
            Grading::new(grading::default_degrees(length, length)?, vec![0; length], None)?
        }
        _ => only_ring(call, arguments)?.grading().clone(),
    }))
}

fn characteristic(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    Ok(match arguments {
        [Value::Field(field)] => field.characteristic(),
        [Value::Integers] => 0,
        _ => only_ring(call, arguments)?.field().characteristic(),
    }
    .into())
}

fn index(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [Value::Polynomial(f)] = arguments else { return Err(call.mismatch()) };
    Ok(f.as_variable().map_or(Value::Null, Value::from))
}
