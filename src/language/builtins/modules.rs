//! Making modules, and taking them apart.

use super::kinds::*;
use super::{Action, Builtin};
use crate::algebra::module::{FreeMap, Module, Morphism, Solver, Subquotient};
use crate::base::error::Result;
use crate::groebner::Truncation;
use crate::language::eval::{Call, Outcome};
use crate::language::operators::grading::{reduced, require_alike};
use crate::language::operators::{self, module_operators};
use crate::language::syntax::Binary;
use crate::language::value::{Matrix, Value};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["module"],
        signatures: &["module I", "module R"],
        summary: "An ideal or a ring as a module; modules combine with +, /, ++, ** and :, and R^{1, -2} is a free one.",
        example: "R = QQ[x, y];\nM = module ideal(x^2, x*y)\nM/(x*M)",
        rings: ANY,
        action: Action::Function(|call, arguments| Ok(only(call, arguments)?.into())),
    },
    Builtin {
        names: &["comodule"],
        signatures: &["comodule I", "comodule M"],
        summary: "The module R^1/I; or, for a submodule, the quotient by it.",
        example: "R = QQ[x, y];\nbasis(2, comodule ideal(x^2))",
        rings: GLOBAL,
        action: Action::Function(comodule),
    },
    Builtin {
        names: &["coker", "cokernel"],
        signatures: &["coker f"],
        summary: "The target of a map modulo its image.",
        example: "R = QQ[x, y];\nM = coker matrix {{x, y}, {y, 0}}\nhilbertFunction(1, M)",
        rings: GLOBAL,
        action: Action::Function(cokernel),
    },
    Builtin {
        names: &["image"],
        signatures: &["image f"],
        summary: "The submodule of the target that the columns generate.",
        example: "R = QQ[x, y];\nimage matrix {{x, y}, {y, 0}}",
        rings: GLOBAL,
        action: Action::Function(|call, arguments| {
            Ok(only_map(call, arguments)?.image(&call.control)?.into())
        }),
    },
    Builtin {
        names: &["subquotient"],
        signatures: &["subquotient(g, r)", "subquotient(F, g, r)"],
        summary: "The module that the columns of g generate modulo those of r; either may be left empty.",
        example: "R = QQ[x, y];\nprune subquotient(vars R, matrix {{x^2, x*y, y^2}})",
        rings: GLOBAL,
        action: Action::Function(subquotient),
    },
    Builtin {
        names: &["syz"],
        signatures: &["syz f", "syz(f, DegreeLimit => d)"],
        summary: "Generators of the relations among the columns; minimal ones if the matrix is homogeneous.",
        example: "R = QQ[x, y, z];\nsyz vars R",
        rings: GLOBAL,
        action: Action::Computation(syzygies, &["DegreeLimit"]),
    },
    Builtin {
        names: &["modulo"],
        signatures: &["modulo(f, g)"],
        summary: "Generators of the vectors that f sends into the image of g.",
        example: "R = QQ[x, y];\nmodulo(vars R, matrix {{x^2}})",
        rings: GLOBAL,
        action: Action::Computation(modulo, &[]),
    },
    Builtin {
        names: &["quotientRemainder"],
        signatures: &["quotientRemainder(f, g)"],
        summary: "The pair (f // g, f % g); for a matrix g, these satisfy f = g*(f // g) + f % g.",
        example: "R = QQ[x, y];\nquotientRemainder(matrix {{x^3 + y}}, matrix {{x^2, x*y}})",
        rings: ANY,
        action: Action::Computation(quotient_remainder, &[]),
    },
    Builtin {
        names: &["remainder"],
        signatures: &["remainder(f, g)"],
        summary: "The same as f % g.",
        example: "R = QQ[x, y];\nremainder(matrix {{x^2 + y}}, matrix {{x}})",
        rings: ANY,
        action: Action::Function(|call, arguments| match arguments {
            [a, b] => call.evaluator.binary(Binary::Remainder, a, b),
            _ => Err(call.mismatch()),
        }),
    },
    Builtin {
        names: &["relations"],
        signatures: &["relations M"],
        summary: "The matrix of the relations, in the free module that M is written in.",
        example: "R = QQ[x, y];\nrelations(ideal(x, y)/ideal(x^2))",
        rings: GLOBAL,
        action: Action::Computation(
            |call, arguments| Ok(Matrix::of_map(written(call, arguments)?.relations())?.into()),
            &[],
        ),
    },
    Builtin {
        names: &["cover"],
        signatures: &["cover M", "cover f"],
        summary: "The free module on the generators of M, or the map between such modules.",
        example: "R = QQ[x, y];\ndegrees cover module ideal(x^2, y)",
        rings: ANY,
        action: Action::Computation(cover, &[]),
    },
    Builtin {
        names: &["coverMap"],
        signatures: &["coverMap M"],
        summary: "The map onto M from the free module on its generators.",
        example: "R = QQ[x, y];\nsource coverMap module ideal(x, y)",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            let module = written(call, arguments)?;
            let source = Subquotient::free(module.ring(), module.degrees());
            Ok(Matrix::of_morphism(&Morphism { source, ..Morphism::identity(&module) })?.into())
        }),
    },
    Builtin {
        names: &["super"],
        signatures: &["super M", "super f"],
        summary: "The quotient of a free module that M is a submodule of, or a map with its target so enlarged.",
        example: "R = QQ[x, y];\nsuper basis(2, module ideal x)",
        rings: GLOBAL,
        action: Action::Computation(whole, &[]),
    },
    Builtin {
        names: &["prune", "minimalPresentation"],
        signatures: &["prune M", "prune f", "prune C", "prune F", "minimalPresentation(R/I)"],
        summary: "An isomorphic cokernel; if M is graded, with the fewest generators and relations; maps, complexes and sheaves are pruned likewise.",
        example: "R = QQ[x, y];\nprune coker matrix {{1, x}, {x, y^2}}",
        rings: GLOBAL,
        action: Action::Computation(prune, &["Exclude"]),
    },
    Builtin {
        names: &["fittingIdeal"],
        signatures: &["fittingIdeal(i, M)"],
        summary: "The ideal of the minors of a presentation whose size is i less than the number of generators.",
        example: "R = QQ[x, y];\nfittingIdeal(1, module ideal(x^2, x*y, y^2))",
        rings: &[Integral, Nested],
        action: Action::Computation(fitting_ideal, &[]),
    },
    Builtin {
        names: &["truncate"],
        signatures: &["truncate(d, M)", "truncate(d, I)", "truncate x"],
        summary: "The submodule or ideal of the elements of degree at least d; or a number rounded towards zero.",
        example: "R = QQ[x, y];\ntruncate(2, ideal(x, y^3))",
        rings: &[],
        action: Action::Computation(truncate, &[]),
    },
    Builtin {
        names: &["vector"],
        signatures: &["vector {a, b, ...}", "vector f"],
        summary: "An element of a free module; f_j is a column of a matrix, and M_j a generator of a module.",
        example: "R = QQ[x, y];\nmatrix {{x, y}, {y, 0}} * vector {y, -x}",
        rings: ANY,
        action: Action::Function(vector),
    },
    Builtin {
        names: &["inducedMap"],
        signatures: &["inducedMap(M, N)", "inducedMap(M, N, f)"],
        summary: "The map from N to M that the identity, or f, induces on the free modules that they are written in.",
        example: "R = QQ[x, y];\ninducedMap(module ideal(x, y), module ideal(x^2))",
        rings: GLOBAL,
        action: Action::Computation(induced_map, &["Verify"]),
    },
    Builtin {
        names: &["inducesWellDefinedMap"],
        signatures: &["inducesWellDefinedMap(M, N, f)"],
        summary: "Whether inducedMap(M, N, f) has a value.",
        example: "R = QQ[x];\ninducesWellDefinedMap(R^1/x^2, R^1/x, id_(R^1))",
        rings: GLOBAL,
        action: Action::Function(|call, arguments| match induced_map(call, arguments) {
            Err(crate::language::eval::Signal::Failure(failure))
                if failure.error.message() == "no map is induced" =>
            {
                Ok(false.into())
            }
            outcome => outcome.map(|_| true.into()),
        }),
    },
    Builtin {
        names: &["directSum"],
        signatures: &["directSum(M, N, ...)", "directSum L", "directSum(a => M, b => N)"],
        summary: "The direct sum of modules, matrices, complexes or their maps, whose summands may have labels.",
        example: "R = QQ[x];\ndegrees directSum {R^1, R^{1}, R^{2}}",
        rings: ANY,
        action: Action::Function(direct_sum),
    },
    Builtin {
        names: &["isFreeModule"],
        signatures: &["isFreeModule M"],
        summary: "Whether a module is written as a free one; prune it first to ask whether a graded module is free.",
        example: "R = QQ[x, y];\nisFreeModule prune module ideal x",
        rings: ANY,
        action: Action::Computation(
            |call, arguments| match arguments {
                [value] if !value.is_module() => Ok(false.into()),
                [Value::FreeModule(_)] => Ok(true.into()),
                _ => Ok(written(call, arguments)?.is_free().into()),
            },
            &[],
        ),
    },
];

fn only(call: &Call, arguments: &[Value]) -> Outcome<Module> {
    let [value] = arguments else { return Err(call.mismatch()) };
    Ok(value.to_module()?)
}

/// The one argument, which is a module, by its generators and relations.
pub(super) fn written(call: &Call, arguments: &[Value]) -> Outcome<Subquotient> {
    match arguments {
        [value] if value.is_module() => Ok(value.to_subquotient(&call.control)?),
        _ => Err(call.mismatch()),
    }
}

/// The one argument, which is a matrix or stands for a 1 x 1 one.
pub(super) fn only_map(call: &Call, arguments: &[Value]) -> Outcome<Morphism> {
    Ok(match arguments {
        [Value::Matrix(matrix)] => matrix.morphism()?,
        [Value::Polynomial(_)] => Matrix::from_entries((1, 1), arguments)?.morphism()?,
        _ => return Err(call.mismatch()),
    })
}

fn comodule(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    match arguments {
        [Value::Ideal(ideal)] => Ok(Module::cyclic(ideal).into()),
        [Value::NumberIdeal(row)] => cokernel(call, &[Value::Matrix(row.clone())]),
        [Value::Matrix(_)] => cokernel(call, arguments),
        [Value::Ring(ring)]
            if let Some(ideal) = crate::algebra::ideal::Ideal::divided_out_of(ring) =>
        {
            Ok(Module::cyclic(ideal).into())
        }

        _ => {
            let module = written(call, arguments)?;
            Ok(module.whole().modulo(&module)?.into())
        }
    }
}

fn cokernel(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    // The cokernel of a row is the ring modulo an ideal, which has faster methods of its own.
    match arguments {
        [Value::Ideal(_)] => comodule(call, arguments),
        [value @ Value::Matrix(matrix)] if matrix.is_row_of_ring() => {
            Ok(Module::cyclic(&call.ideal(value)?).into())
        }
        _ => Ok(only_map(call, arguments)?.cokernel(&call.control)?.into()),
    }
}

/// Two maps into one free module, of which one may be left out.
fn into_one_target(call: &Call, pair: &[Value]) -> Outcome<[Option<FreeMap>; 2]> {
    let given = |value: &Value| match value {
        Value::Null => Ok(None),
        Value::Matrix(matrix) => Ok(Some(matrix.free_map()?)),
        _ => Err(call.mismatch()),
    };
    let [first, second] = pair else { return Err(call.mismatch()) };
    let mut maps = [given(first)?, given(second)?];
    if let [Some(first), Some(second)] = &mut maps {
        first.ring.require_same(&second.ring)?;
        let [a, b] = [&*first, second].map(|map| Subquotient::free(&map.ring, &map.target));
        require_alike(&a, &b, "the targets of these matrices")?;
        second.target.clone_from(&first.target);
    }
    Ok(maps)
}

fn subquotient(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let (free, pair) = match arguments {
        [free @ Value::FreeModule(_), pair @ ..] => {
            (Some(free.to_subquotient(&call.control)?), pair)
        }
        pair => (None, pair),
    };
    let [generators, relations] = into_one_target(call, pair)?;
    let either = generators
        .as_ref()
        .or(relations.as_ref())
        .map(|map| Subquotient::free(&map.ring, &map.target));
    if let (Some(free), Some(own)) = (&free, &either) {
        free.ring().require_same(own.ring())?;
        require_alike(free, own, "the free module and the target of the matrices")?;
    }
    let free = free.or(either).ok_or_else(|| call.mismatch())?;
    let placed = |map: FreeMap| FreeMap { target: free.ambient().into(), ..map };
    Ok(Subquotient::new(
        generators.map(placed),
        relations.map_or_else(|| free.relations().clone(), placed),
    )
    .into())
}

fn syzygies(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let matrix = match arguments {
        [Value::Matrix(matrix)] => matrix,
        [Value::GroebnerBasis(ideal)] => {
            return call
                .again(vec![Matrix::row(ideal.ring(), ideal.generators(&call.control)?).into()]);
        }
        [Value::ModuleBasis(_, given)] => {
            return Ok(Matrix::of_map(
                &given.morphism()?.kernel().explicit(&call.control)?.generators(),
            )?
            .into());
        }
        _ => return Err(call.mismatch()),
    };
    let map = matrix.free_map()?;
    let truncation = match call.option("DegreeLimit") {
        Some(top) => Truncation::below(map.ring.grading(), [call.degree(&map.ring, top)?]),
        None => Truncation::Everything,
    };
    let kernel = Solver::new(&map, None, &call.control)?.kernel(&truncation, &call.control)?;
    Ok(Matrix::of_map(&FreeMap::new(&map.ring, &matrix.source().degrees, kernel.columns))?.into())
}

fn modulo(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let kernel = match into_one_target(call, arguments)? {
        [Some(map), relations] => Solver::new(&map, relations.as_ref(), &call.control)?
            .kernel(&Truncation::Everything, &call.control)?,
        [None, relations] => relations.ok_or_else(|| call.mismatch())?,
    };
    Ok(Matrix::of_map(&kernel)?.into())
}

fn quotient_remainder(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [dividend, divisor] = arguments else { return Err(call.mismatch()) };
    let by = |operator| operators::binary(operator, dividend, divisor, &call.control);
    let pair = match (dividend, divisor) {
        (Value::Matrix(_) | Value::Polynomial(_), Value::Matrix(divisor)) => {
            module_operators::divide(dividend, divisor, &call.control)?
        }
        _ => (by(Binary::Quotient)?, by(Binary::Remainder)?),
    };
    Ok(Value::sequence(<[Value; 2]>::from(pair)))
}

fn cover(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let cover = |module: &Subquotient| Subquotient::free(module.ring(), module.degrees());
    Ok(match arguments {
        [Value::FreeModule(_)] => arguments[0].clone(),
        [Value::Matrix(matrix)] if matrix.is_between_free() => arguments[0].clone(),
        [Value::Matrix(matrix)] => {
            let map = matrix.morphism()?;
            Matrix::of_morphism(&Morphism {
                target: cover(&map.target),
                source: cover(&map.source),
                ..map
            })?
            .into()
        }
        _ => cover(&written(call, arguments)?).into(),
    })
}

fn whole(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    Ok(match arguments {
        [Value::FreeModule(_)] => arguments[0].clone(),
        [Value::Matrix(matrix)] => matrix.in_ambient(&call.control)?.into(),
        [Value::Vector(column)] => column.in_ambient(&call.control)?.into_vector(),
        _ => written(call, arguments)?.whole().into(),
    })
}

fn prune(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    match arguments {
        [Value::Ring(_) | Value::Ideal(_)] => super::presentations::smaller(call, arguments),
        [Value::Matrix(matrix)] => {
            Ok(Matrix::of_morphism(&matrix.morphism()?.pruned(&call.control)?)?.into())
        }
        _ => Ok(written(call, arguments)?.pruned(&call.control)?.into()),
    }
}

fn fitting_ideal(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let presentation = match arguments {
        [_, Value::Matrix(matrix)] => matrix.free_map()?,
        [_, module] => {
            module.to_subquotient(&call.control)?.pruned(&call.control)?.relations().clone()
        }
        _ => return Err(call.mismatch()),
    };
    let size = (presentation.target.len() as i64).saturating_sub(arguments[0].to_i64()?);
    let minors = Value::Function(crate::language::value::Function::Builtin("minors"));
    call.apply(&minors, Value::sequence([size.into(), Value::from(Matrix::of_map(&presentation)?)]))
}

fn truncate(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    if let [number] = arguments
        && number.is_number()
    {
        let is_negative = operators::compare::order(number, &0_i64.into())?.is_lt();
        let rounding = crate::language::value::Function::Builtin(if is_negative {
            "ceiling"
        } else {
            "floor"
        });
        return call.apply(&Value::Function(rounding), number.clone());
    }
    let [least, value] = arguments else { return Err(call.mismatch()) };
    let module = value.to_subquotient(&call.control)?;
    let truncation = module.truncation(&call.degree(module.ring(), least)?, &call.control)?;
    if value.is_module() {
        return Ok(truncation.into());
    }
    Ok(call.ideal(&Matrix::of_map(&truncation.generators())?.into())?.into())
}

fn vector(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    Ok(match arguments {
        [Value::Vector(_)] => arguments[0].clone(),
        [Value::Matrix(matrix)] if matrix.column_count() == 1 => (**matrix).clone().into_vector(),
        [Value::List(items)] => {
            let entries = Value::spliced(items);
            Matrix::from_entries((entries.len(), 1), &entries)?.into_vector()
        }
        _ => return Err(call.mismatch()),
    })
}

fn induced_map(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let (target, source, by) = match arguments {
        [target, source] => (target, source, None),
        [target, source, Value::Matrix(by)] => (target, source, Some(by)),
        _ => return Err(call.mismatch()),
    };
    let end = |given: &Value, own: Option<Value>| match (given, own) {
        (Value::Null, Some(own)) => own.to_subquotient(&call.control),
        _ => given.to_subquotient(&call.control),
    };
    let (target, source) = (
        end(target, by.map(|by| by.target_module()))?,
        end(source, by.map(|by| by.source_module()))?,
    );
    let by = by.map(|by| by.morphism_in(target.ring())).transpose()?;
    let induced = if call.flag("Verify")? == Some(false) {
        Morphism::induced_on_generators
    } else {
        Morphism::induced
    };
    let map = induced(&target, &source, by.as_ref(), &call.control)?;
    Ok(reduced(Matrix::of_morphism(&map)?, &call.control)?.into())
}

fn direct_sum(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let operands = match arguments {
        [Value::List(items)] => Value::spliced(items),
        _ => arguments.to_vec(),
    };
    let (first, rest) = operands.split_first().ok_or_else(|| call.mismatch())?;
    if let Some(sum) = operators::direct_sums::sum(&operands, &call.control)? {
        return Ok(sum);
    }
    let result: Result<_> = rest
        .iter()
        .try_fold(first.clone(), |a, b| operators::binary(Binary::DirectSum, &a, b, &call.control));
    Ok(result?)
}
