//! Radicals, primes and primary components of ideals.

use super::kinds::*;
use super::{Action, Builtin};
use crate::algebra::ideal::Ideal;
use crate::base::error::{Error, Result};
use crate::language::eval::{Call, Outcome};
use crate::language::operators::ideal_operators::{derived, monomial_ideal};
use crate::language::value::Value;
use crate::poly::Monomial;

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["radical"],
        signatures: &["radical I"],
        summary: "The ideal of all the elements of which some power lies in I.",
        example: "R = QQ[x, y];\nradical ideal(x^2*y, (x - y)^3)",
        rings: &[Nested],
        action: Action::Computation(radical, &["Unmixed", "CompleteIntersection"]),
    },
    Builtin {
        names: &["minimalPrimes", "decompose", "minprimes"],
        signatures: &["minimalPrimes I", "minimalPrimes(I, CodimensionLimit => c)"],
        summary: "The least primes that hold I, one for each irreducible component, by falling dimension.",
        example: "R = QQ[x, y, z];\nminimalPrimes ideal(x*z - y^2, x^3 - y*z)",
        rings: &[Nested],
        action: Action::Computation(
            |call, arguments| several(call, arguments, |ideal| ideal.minimal_primes(&call.control)),
            &["CodimensionLimit", "Verbosity"],
        ),
    },
    Builtin {
        names: &["associatedPrimes", "ass"],
        signatures: &[
            "associatedPrimes I",
            "associatedPrimes M",
            "associatedPrimes(I, CodimensionLimit => c)",
        ],
        summary: "The minimal and the embedded primes of I, in the order of its primary decomposition.",
        example: "R = QQ[x, y];\nassociatedPrimes ideal(x^2, x*y)",
        rings: &[Nested],
        action: Action::Computation(
            |call, arguments| {
                if let [value] = arguments
                    && value.is_module()
                {
                    let module = value.to_subquotient(&call.control)?;
                    return several(call, &[Value::Ring(module.ring().clone())], |_| {
                        module.associated_primes(&call.control)
                    });
                }
                several(call, arguments, |ideal| ideal.associated_primes(&call.control))
            },
            &["CodimensionLimit"],
        ),
    },
    Builtin {
        names: &["primaryDecomposition"],
        signatures: &["primaryDecomposition I", "primaryDecomposition M"],
        summary: "Primary ideals with distinct radicals, none to spare, whose intersection is I.",
        example: "R = QQ[x, y];\nprimaryDecomposition ideal(x^2, x*y)",
        rings: &[Nested],
        action: Action::Computation(
            |call, arguments| {
                if let [value] = arguments
                    && value.is_module()
                {
                    return Ok(Value::list(
                        value
                            .to_subquotient(&call.control)?
                            .primary_decomposition(&call.control)?,
                    ));
                }
                if let [Value::Ring(ring)] = arguments {
                    let (relations, control) = (Ideal::relations_of(ring)?, &call.control);
                    let whole =
                        crate::algebra::module::Module::cyclic(&relations).explicit(control)?;
                    let components = relations.primary_decomposition(control)?.into_iter();
                    return Ok(Value::list(
                        components
                            .map(|component| {
                                whole.times(component.primary.generators(control)?, control)
                            })
                            .collect::<Result<Vec<_>>>()?,
                    ));
                }
                several(call, arguments, |ideal| {
                    let components = ideal.primary_decomposition(&call.control)?;
                    Ok(components.into_iter().map(|component| component.primary).collect())
                })
            },
            &[],
        ),
    },
    Builtin {
        names: &["isPrimary"],
        signatures: &["isPrimary Q", "isPrimary(Q, P)", "isPrimary(M, N)"],
        summary: "Whether an ideal has exactly one associated prime, and whether that is P.",
        example: "R = QQ[x, y];\nisPrimary ideal(x^2, x*y)",
        rings: &[Nested],
        action: Action::Computation(is_primary, &[]),
    },
    Builtin {
        names: &["topComponents"],
        signatures: &["topComponents I"],
        summary: "The intersection of the primary components of the greatest dimension.",
        example: "R = QQ[x, y];\ntopComponents ideal(x^3, x^2*y)",
        rings: &[Nested],
        action: Action::Computation(
            |call, arguments| one(call, arguments, |ideal| ideal.top_components(&call.control)),
            &[],
        ),
    },
    Builtin {
        names: &["removeLowestDimension"],
        signatures: &["removeLowestDimension I"],
        summary: "The intersection of the primary components that are not of the least dimension.",
        example: "R = QQ[x, y];\nremoveLowestDimension ideal(x^3, x^2*y)",
        rings: &[Nested],
        action: Action::Computation(
            |call, arguments| {
                one(call, arguments, |ideal| ideal.without_lowest_dimension(&call.control))
            },
            &[],
        ),
    },
    Builtin {
        names: &["localize"],
        signatures: &["localize(I, P)"],
        summary: "The intersection of the primary components of I that lie in the prime P.",
        example: "R = QQ[x, y];\nlocalize(ideal(x^2*y), ideal x)",
        rings: &[Nested],
        action: Action::Computation(localize, &[]),
    },
    Builtin {
        names: &["radicalContainment"],
        signatures: &["radicalContainment(f, I)", "radicalContainment(J, I)"],
        summary: "Whether a power of f lies in I; for an ideal, the position of the first generator of which none does, or null.",
        example: "R = QQ[x, y];\nradicalContainment(x + y, ideal(x^2, y^3))",
        rings: &[Nested],
        action: Action::Computation(radical_containment, &[]),
    },
    Builtin {
        names: &["independentSets"],
        signatures: &["independentSets I", "independentSets(I, Limit => n)"],
        summary: "The products of dim I variables in which no leading monomial of I can be written.",
        example: "R = QQ[x, y, z];\nindependentSets ideal(x*y, x*z^2 - y)",
        rings: &[Nested],
        action: Action::Computation(independent_sets, &["Limit"]),
    },
    Builtin {
        names: &["irreducibleDecomposition"],
        signatures: &["irreducibleDecomposition I"],
        summary: "The ideals of powers of variables, none to spare, whose intersection is a monomial ideal.",
        example: "R = QQ[x, y];\nirreducibleDecomposition monomialIdeal(x^2, x*y, y^3)",
        rings: &[Nested],
        action: Action::Computation(
            |call, arguments| {
                let ideal = of_monomials(call, arguments)?;
                several(call, arguments, |_| ideal.irreducible_decomposition(&call.control))
            },
            &[],
        ),
    },
    Builtin {
        names: &["standardPairs"],
        signatures: &["standardPairs I"],
        summary: "The maximal families outside a monomial ideal, each a monomial times any powers of some variables.",
        example: "R = QQ[x, y];\nstandardPairs monomialIdeal(x^2, x*y)",
        rings: &[Nested],
        action: Action::Computation(standard_pairs, &[]),
    },
];

/// The one argument as an ideal; a ring stands for its zero ideal.
fn subject(call: &Call, arguments: &[Value]) -> Outcome<Ideal> {
    match arguments {
        [Value::Ideal(ideal)] => Ok(ideal.ideal.clone()),
        [Value::Ring(ring)] => Ok(Ideal::new(ring, Vec::new())?),
        [module, ..] if module.class_name() == "Module" => {
            let error = Error::missing(format!("{} for modules", call.name()));
            Err(error.with_help("it takes an ideal, such as the annihilator").into())
        }
        _ => Err(call.mismatch()),
    }
}

fn of_monomials(call: &Call, arguments: &[Value]) -> Outcome<Ideal> {
    let ideal = subject(call, arguments)?;
    if ideal.generators(&call.control)?.iter().all(|f| f.terms().len() < 2) {
        return Ok(ideal);
    }
    let error = Error::invalid(format!("{} takes an ideal of monomials", call.name()));
    Err(error.with_help("monomialIdeal I is the ideal of the leading monomials").into())
}

/// As in Macaulay2, the zero ideal is shown with the generator 0.
fn answer(call: &Call, ideal: Ideal, subject: &Value) -> Result<Value> {
    let ideal = match ideal.written_generators() {
        Some([]) => Ideal::new(ideal.ring(), vec![ideal.ring().zero()])?,
        _ => ideal,
    };
    derived(ideal, &[subject], &call.control)
}

fn one(call: &Call, arguments: &[Value], find: impl Fn(&Ideal) -> Result<Ideal>) -> Outcome<Value> {
    Ok(answer(call, find(&subject(call, arguments)?)?, &arguments[0])?)
}

fn several(
    call: &Call,
    arguments: &[Value],
    find: impl Fn(&Ideal) -> Result<Vec<Ideal>>,
) -> Outcome<Value> {
    let (ideal, mut kept) = (subject(call, arguments)?, Vec::new());
    let least = match limit(call, "CodimensionLimit")? {
        Some(limit) => {
            Some(Ideal::relations_of(ideal.ring())?.dimension(&call.control)?.saturating_sub(limit))
        }
        None => None,
    };
    for found in find(&ideal)? {
        if least.is_none() || Some(found.dimension(&call.control)?) >= least {
            kept.push(answer(call, found, &arguments[0])?);
        }
    }
    Ok(Value::list(kept))
}

/// The value of an option that is a number, or infinity for none.
fn limit(call: &Call, name: &str) -> Result<Option<i64>> {
    let given =
        call.option(name).filter(|value| !matches!(value, Value::Infinity { negative: false }));
    given.map(Value::to_i64).transpose()
}

/// As in Macaulay2, the radical of monomials is listed as a monomial ideal is.
fn radical(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    one(call, arguments, |ideal| {
        let radical = ideal.radical(&call.control)?;
        match ideal.given_generators() {
            Some(given) if given.iter().all(|f| f.terms().len() < 2) => {
                call.ideal(&monomial_ideal(&radical, &call.control)?)
            }
            _ => Ok(radical),
        }
    })
}

fn is_primary(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let control = &call.control;
    Ok(match arguments {
        [module, part] if module.is_module() && part.is_module() => {
            let quotient =
                module.to_subquotient(control)?.modulo(&part.to_subquotient(control)?)?;
            quotient.associated_primes(control)?.len() == 1
        }
        [Value::Ideal(ideal), Value::Ideal(prime)] => {
            ideal.is_primary(control)? && ideal.radical(control)?.equals(prime, control)?
        }
        _ => subject(call, arguments)?.is_primary(control)?,
    }
    .into())
}

fn localize(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [Value::Ideal(ideal), Value::Ideal(prime)] = arguments else { return Err(call.mismatch()) };
    Ok(answer(call, ideal.localised(prime, &call.control)?, &arguments[0])?)
}

fn radical_containment(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [candidates @ (Value::Polynomial(_) | Value::Ideal(_)), Value::Ideal(ideal)] = arguments
    else {
        return Err(call.mismatch());
    };
    let mut first = None;
    for (position, f) in call.ideal(candidates)?.generators(&call.control)?.into_iter().enumerate()
    {
        if ideal.saturation(&Ideal::new(&f.ring().clone(), vec![f])?)?.dimension(&call.control)?
            >= 0
        {
            first = Some(position);
            break;
        }
    }
    Ok(match candidates {
        Value::Ideal(_) => first.map_or(Value::Null, Value::from),
        _ => first.is_none().into(),
    })
}

fn independent_sets(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let ideal = subject(call, arguments)?;
    let limit = limit(call, "Limit")?.and_then(|limit| limit.try_into().ok()).unwrap_or(usize::MAX);
    let product = |set: &Vec<usize>| {
        let monomial: Monomial =
            (0..ideal.ring().variable_count()).map(|x| set.contains(&x).into()).collect();
        ideal.ring().monomial(monomial)
    };
    Ok(Value::list(ideal.independent_sets(limit, &call.control)?.iter().map(product)))
}

fn standard_pairs(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let ideal = of_monomials(call, arguments)?;
    let ring = ideal.ring();
    let pair = |(monomial, free): (Monomial, Vec<usize>)| {
        Value::list([
            ring.monomial(monomial).into(),
            Value::list(free.iter().map(|&x| ring.variable(x))),
        ])
    };
    Ok(Value::list(ideal.standard_pairs(&call.control)?.into_iter().map(pair)))
}
