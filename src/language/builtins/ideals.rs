//! Making ideals, operations on them, and their generators.

use std::rc::Rc;

use super::kinds::*;
use super::{Action, Builtin, module_maps};
use crate::algebra::ideal::Ideal;
use crate::api;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::evidence::Answer;
use crate::language::eval::{Call, Outcome};
use crate::language::operators;
use crate::language::operators::compare;
use crate::language::operators::ideal_operators::{derived, ideal_in, monomial_ideal};
use crate::language::operators::number_ideals;
use crate::language::syntax::Binary;
use crate::language::value::Domain;
use crate::language::value::{Matrix, Value, WrittenIdeal};
use crate::poly::{Polynomial, Ring};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["ideal"],
        signatures: &["ideal(f, g, ...)", "ideal L", "ideal M", "ideal \"x2-yz,xy\""],
        summary: "The ideal with these generators; ideals combine with +, *, ^ and :, and f % I is a remainder.",
        example: "R = QQ[x, y]; I = ideal(x^2, x*y);\nI : x\n(x^2 + y) % I",
        rings: ANY,
        action: Action::Unary(ideal),
    },
    Builtin {
        names: &["monomialIdeal"],
        signatures: &["monomialIdeal(m, n, ...)", "monomialIdeal I"],
        summary: "The ideal of these monomials, or of the lead monomials of an ideal.",
        example: "R = QQ[x, y];\nmonomialIdeal ideal(x^2 + y, x*y)",
        rings: &[Integral],
        action: Action::Unary(monomials),
    },
    Builtin {
        names: &["intersect", "intersection"],
        signatures: &[
            "intersect(I, J, ...)",
            "intersect(M, N, ...)",
            "intersect L",
            "intersect(D, E, ...)",
        ],
        summary: "The intersection of ideals, or of spaces of functionals.",
        example: "R = QQ[x, y];\nintersect(ideal x, ideal(x^2, y))",
        rings: GLOBAL,
        action: Action::Computation(intersect, &[]),
    },
    Builtin {
        names: &["quotient"],
        signatures: &["quotient(I, J)", "quotient(M, I)", "quotient(M, N)", "quotient(I, f)"],
        summary: "The ideal I : J of all f for which f*J lies in I.",
        example: "R = QQ[x, y];\nquotient(ideal(x^2, x*y), x)",
        rings: &[Integral, Skew, Nested],
        action: Action::Computation(quotient, &[]),
    },
    Builtin {
        names: &["saturate"],
        signatures: &[
            "saturate(I, J)",
            "saturate(M, J)",
            "saturate(I, f)",
            "saturate(I, L)",
            "saturate I",
        ],
        summary: "The union of the I : J^p; by each item of a list in turn; by default, by all the variables.",
        example: "R = QQ[x, y];\nsaturate ideal(x^2, x*y)",
        rings: &[Integral, Skew, Nested],
        action: Action::Computation(saturate, &[]),
    },
    Builtin {
        names: &["isSubset"],
        signatures: &["isSubset(I, J)", "isSubset(D, E)", "isSubset(L, M)"],
        summary: "Whether an ideal, a space of functionals or a list is contained in another.",
        example: "R = QQ[x, y];\nisSubset(ideal(x^2), ideal x)",
        rings: ANY,
        action: Action::Computation(is_subset, &[]),
    },
    Builtin {
        names: &["trim"],
        signatures: &["trim I", "trim M"],
        summary: "The same ideal, given by minimal generators.",
        example: "R = QQ[x, y];\ntrim ideal(x, x*y, y^2)",
        rings: GLOBAL,
        action: Action::Computation(trim, &[]),
    },
    Builtin {
        names: &["mingens"],
        signatures: &["mingens I", "mingens M"],
        summary: "Minimal generators, as a matrix with one row.",
        example: "R = QQ[x, y];\nmingens ideal(x, x*y, y^2)",
        rings: GLOBAL,
        action: Action::Computation(mingens, &[]),
    },
    Builtin {
        names: &["gb"],
        signatures: &["gb I", "gb M", "gb(I, DegreeLimit => d)"],
        summary: "The reduced Groebner basis, which `gens` writes out.",
        example: "R = QQ[x, y];\ngens gb ideal(x^2 + y^2, x*y)",
        rings: ANY,
        action: Action::Computation(gb, &["DegreeLimit", "ChangeMatrix", "Syzygies"]),
    },
];

/// Puts a question through the public interface, and relies on its answer.
pub(super) fn ask<T>(
    call: &Call,
    ideal: &Ideal,
    question: impl FnOnce(&api::Ideal, &Control) -> Result<Answer<T>>,
) -> Result<T> {
    question(&api::Ideal(ideal.clone()), &call.control).map(|answer| call.control.accept(answer))
}

/// An operation of the public interface, on the ideals that values hold.
fn operate(
    operation: fn(&api::Ideal, &api::Ideal) -> Result<api::Ideal>,
    a: &Ideal,
    b: &Ideal,
) -> Result<Ideal> {
    Ok(operation(&api::Ideal(a.clone()), &api::Ideal(b.clone()))?.0)
}

pub(super) fn of_variables(ring: &Ring) -> Result<Ideal> {
    Ideal::new(ring, (0..ring.variable_count()).map(|index| ring.variable(index)).collect())
}

fn generated(call: &Call, argument: &Value) -> Result<Ideal> {
    match argument {
        Value::String(text) => call.generated(&call.evaluator.read_compact(text)?.concat()),
        Value::Ring(ring) => Ideal::divided_out_of(ring)
            .filter(|_| ring.is_written_as_quotient())
            .map_or_else(|| Ideal::new(ring, Vec::new()), |ideal| Ok(ideal.clone())),
        Value::Ideal(ideal) => Ok(ideal.ideal.clone()),
        _ if argument.is_module() => module_maps::ideal(call, &argument.to_module()?),
        Value::PartialBasis(basis) => Ideal::new(basis.ideal.ring(), basis.elements.clone()),
        Value::GroebnerBasis(ideal) => Ideal::new(ideal.ring(), groebner_basis(call, ideal)?),
        _ => call.ideal_of(argument),
    }
}

fn ideal(call: &mut Call, argument: &Value) -> Outcome<Value> {
    let numbers = match argument {
        Value::Matrix(matrix) | Value::NumberIdeal(matrix) => {
            Some((matrix.domain().clone(), matrix.by_columns().cloned().collect()))
        }
        Value::Integers | Value::Field(_) => {
            Domain::named(argument).map(|domain| (domain, Vec::new()))
        }
        Value::List(_)
        | Value::Sequence(_)
        | Value::Integer(_)
        | Value::Rational(_)
        | Value::Element(..)
        | Value::Residue { .. } => numbers_in(argument),
        _ => None,
    };
    if let Some((domain @ (Domain::Integers | Domain::Field(_)), numbers)) = numbers {
        return Ok(number_ideals::generated(&domain, &numbers)?);
    }
    let ideal = generated(call, argument)?;
    let mut origins: Vec<_> = call.written().iter().map(|expr| call.place(expr)).collect();
    let is_one_each = |items: &[Value]| {
        items.len() == origins.len() && items.iter().all(|f| matches!(f, Value::Polynomial(_)))
    };
    if !is_one_each(argument.items().map_or(std::slice::from_ref(argument), |items| items)) {
        origins.clear();
    }
    Ok(Value::Ideal(Rc::new(WrittenIdeal { ideal, origins, monomial: false })))
}

/// The numbers in a value, with their ring, if it holds nothing else.
fn numbers_in(value: &Value) -> Option<(Domain, Vec<Value>)> {
    let numbers = match value {
        Value::NumberIdeal(row) => row.entries().to_vec(),
        _ if let Some(items) = value.items() => {
            items.iter().map(|item| Some(numbers_in(item)?.1)).collect::<Option<Vec<_>>>()?.concat()
        }
        _ => vec![value.is_number().then(|| value.clone())?],
    };
    Some((Domain::common(&numbers).ok()?, numbers))
}

fn monomials(call: &mut Call, argument: &Value) -> Outcome<Value> {
    let mut ideal = generated(call, argument)?;
    if !matches!(argument, Value::Ideal(_) | Value::String(_)) && !argument.is_module() {
        // Of polynomials, as opposed to an ideal, Macaulay2 takes only their own lead monomials.
        let ring = ideal.ring().clone();
        let lead = |f: &Polynomial| Some(ring.monomial(f.terms().first()?.monomial.clone()));
        ideal =
            Ideal::new(&ring, ideal.generators(&call.control)?.iter().filter_map(lead).collect())?;
    }
    Ok(monomial_ideal(&ideal, &call.control)?)
}

/// The result of an operation. It is lazy, unless the call has options, which hold only now.
pub(super) fn result(call: &Call, mut ideal: Ideal, operands: &[Value]) -> Outcome<Value> {
    if call.control.settings() != call.evaluator.control.settings() {
        ideal = Ideal::new(ideal.ring(), ideal.generators(&call.control)?)?;
    }
    Ok(derived(ideal, &operands.iter().collect::<Vec<_>>(), &call.control)?)
}

fn intersect(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let operands = match arguments {
        [Value::List(items)] => Value::spliced(items),
        _ => Value::spliced(arguments),
    };
    if let [Value::DualSpace(first), rest @ ..] = &operands[..] {
        let mut common = first.written(&call.control)?;
        for operand in rest {
            let Value::DualSpace(space) = operand else { return Err(call.mismatch()) };
            common = common.intersection(&space.written(&call.control)?, &call.control)?;
        }
        return Ok(common.reported(&call.control).into());
    }
    if operands.iter().any(Value::is_module) {
        return module_maps::intersect(call, &operands);
    }
    let ideals = operands.iter().map(|operand| match operand {
        Value::Ideal(ideal) => Ok(ideal.ideal.clone()),
        _ => Err(call.mismatch()),
    });
    let mut ideals = ideals.collect::<Outcome<Vec<_>>>()?;
    // In pairs, so that the lazy ideal is only logarithmically deep.
    while ideals.len() > 1 {
        let meet = |pair: &[Ideal]| {
            pair[1..]
                .iter()
                .try_fold(pair[0].clone(), |a, b| operate(api::Ideal::intersection, &a, b))
        };
        ideals = ideals.chunks(2).map(meet).collect::<Result<_>>()?;
    }
    result(call, ideals.pop().ok_or_else(|| call.mismatch())?, &operands)
}

fn quotient(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    if let [module, by] = arguments
        && module.is_module()
    {
        return Ok(operators::binary(Binary::Colon, module, by, &call.control)?);
    }
    if let [Value::Matrix(_), Value::Matrix(_) | Value::GroebnerBasis(_) | Value::ModuleBasis(..)] =
        arguments
    {
        return Ok(operators::binary(
            Binary::Quotient,
            &arguments[0],
            &arguments[1],
            &call.control,
        )?);
    }
    let [Value::Ideal(ideal), by] = arguments else { return Err(call.mismatch()) };
    result(
        call,
        operate(api::Ideal::quotient, ideal, &ideal_in(ideal.ring(), by, &call.control)?)?,
        arguments,
    )
}

fn saturate(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    if let [module, by @ ..] = arguments
        && (module.is_module() || matches!(module, Value::Vector(_)))
    {
        return module_maps::saturate(call, module, by);
    }
    let [Value::Ideal(ideal), rest @ ..] = arguments else { return Err(call.mismatch()) };
    let by = |ideal: Ideal, by| {
        operate(api::Ideal::saturation, &ideal, &ideal_in(ideal.ring(), by, &call.control)?)
    };
    let saturation = match rest {
        [] => operate(api::Ideal::saturation, ideal, &of_variables(ideal.ring())?)?,
        [Value::List(each)] => each.iter().try_fold(ideal.ideal.clone(), by)?,
        [only] => by(ideal.ideal.clone(), only)?,
        _ => return Err(call.mismatch()),
    };
    result(call, saturation, arguments)
}

fn is_subset(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    match arguments {
        [Value::Ideal(a), Value::Ideal(b)] => {
            Ok(ask(call, a, |a, control| a.is_subset(&api::Ideal(b.ideal.clone()), control))?
                .into())
        }
        [a, b] if a.is_module() || b.is_module() => {
            let control = &call.control;
            Ok(a.to_subquotient(control)?.is_subset(&b.to_subquotient(control)?, control)?.into())
        }
        [Value::DualSpace(a), Value::DualSpace(b)] => {
            let (a, b) = (a.written(&call.control)?, b.written(&call.control)?);
            Ok(a.is_subset(&b, &call.control)?.into())
        }
        [a, b] if let (Ok(a), Ok(b)) = (a.members(), b.members()) => {
            let count = |values: &[Value]| {
                compare::count_distinct(values, &call.control).map(|all| all.len())
            };
            Ok((count(&[&a[..], &b].concat())? == count(&b)?).into())
        }
        _ => Err(call.mismatch()),
    }
}

fn trim(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    if arguments.iter().any(Value::is_module) {
        return Ok(super::modules::written(call, arguments)?.trimmed(&call.control)?.into());
    }
    if let [Value::Ring(ring)] = arguments {
        let relations = Ideal::relations_of(ring)?;
        return Ok(Value::Ring(
            Ideal::new(relations.ring(), relations.minimal_generators(&call.control)?)?
                .checked_quotient_ring(&call.control)?,
        ));
    }
    let [Value::Ideal(ideal)] = arguments else { return Err(call.mismatch()) };
    let trimmed = Ideal::new(ideal.ring(), ideal.minimal_generators(&call.control)?)?;
    Ok(derived(trimmed, &[&arguments[0]], &call.control)?)
}

fn mingens(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    if let [module @ (Value::Module(_) | Value::FreeModule(_) | Value::ModuleBasis(_, _))] =
        arguments
    {
        return Ok(module_maps::minimal_generators(call, module)?);
    }
    if let [Value::PartialBasis(basis)] = arguments {
        return Ok(Matrix::row(
            basis.ideal.ring(),
            basis.ideal.generators_below(&basis.bound, &call.control)?,
        )
        .into());
    }
    let [value @ (Value::Ideal(_) | Value::GroebnerBasis(_))] = arguments else {
        return Err(call.mismatch());
    };
    let ideal = call.ideal(value)?;
    Ok(Matrix::row(ideal.ring(), ideal.minimal_generators(&call.control)?).into())
}

/// With the scaling that Macaulay2 gives it.
pub(super) fn groebner_basis(call: &Call, ideal: &Ideal) -> Result<Vec<Polynomial>> {
    Ok(ask(call, ideal, api::Ideal::groebner_basis)?
        .into_iter()
        .map(|f| if ideal.ring().is_integral() { f.0 } else { f.0.primitive() })
        .collect())
}

pub(super) fn gb(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let ideal = match arguments {
        [value @ Value::Ideal(_)] => call.ideal(value)?,
        [value @ Value::Matrix(matrix)] if matrix.is_row_of_ring() => call.ideal(value)?,
        [value @ (Value::Matrix(_) | Value::Module(_) | Value::FreeModule(_))] => {
            return Ok(module_maps::groebner_basis(call, value)?);
        }
        _ => return Err(call.mismatch()),
    };
    if let Some(part) = super::bases::limited(call, &ideal)? {
        return Ok(part);
    }
    // Computed now, so that `time gb I` and the call's options mean what they say.
    if ideal.ring().is_ordinary() {
        ideal.initial_monomials(&call.control)?;
    } else {
        ideal.groebner_basis(&call.control)?;
    }
    Ok(Value::GroebnerBasis(ideal))
}
