//! The maps of multilinear algebra, which rearrange the entries of a matrix or the factors of a product.

use super::homomorphisms::shown;
use super::kinds::*;
use super::{Action, Builtin};
use crate::algebra::module::{FreeMap, Morphism, Subquotient, negated, tensor_degrees};
use crate::base::error::{Error, Result};
use crate::language::eval::{Call, Outcome};
use crate::language::value::{Ends, Matrix, Value};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["reshape"],
        signatures: &["reshape(F, G, f)"],
        summary: "The map from G to F with the entries of f, column by column.",
        example: "reshape(ZZ^2, ZZ^2, matrix {{1, 2, 3, 4}})",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            let [target, source, Value::Matrix(matrix)] = arguments else {
                return Err(call.mismatch());
            };
            let (target, source) = (free(call, target)?, free(call, source)?);
            let (all, height) = (Vec::from_iter(matrix.by_columns()), target.degrees().len());
            rearranged(matrix, target, source, |i, j| all[j * height + i])
        }),
    },
    Builtin {
        names: &["adjoint"],
        signatures: &["adjoint(f, F, G)"],
        summary: "For f from F ** G to H, all free, the map from F to Hom(G, H).",
        example: "adjoint(matrix {{1, 2, 3, 4, 5, 6}}, ZZ^2, ZZ^3)",
        rings: COMMUTATIVE,
        action: Action::Function(|call, arguments| {
            let (matrix, first, second) = with_two_modules(call, arguments)?;
            let (ring, (height, width), count) =
                (first.ring(), matrix.shape(), second.degrees().len());
            require_factors(width, &first, &second)?;
            let target = tensor_degrees(
                ring,
                &negated(ring, second.degrees()),
                matrix.ends_in(ring).target.degrees(),
            )?;
            rearranged(matrix, Subquotient::free(ring, &target), first.clone(), |i, j| {
                matrix.get(i % height, j * count + i / height)
            })
        }),
    },
    Builtin {
        names: &["adjoint'"],
        signatures: &["adjoint'(f, G, H)"],
        summary: "For f from F to Hom(G, H), all free, the map from F ** G to H.",
        example: "adjoint'(matrix {{1}, {2}, {3}, {4}}, ZZ^2, ZZ^2)",
        rings: COMMUTATIVE,
        action: Action::Function(|call, arguments| {
            let (matrix, second, target) = with_two_modules(call, arguments)?;
            let (ring, height, count) =
                (target.ring(), target.degrees().len(), second.degrees().len());
            require_factors(matrix.row_count(), &second, &target)?;
            let source =
                tensor_degrees(ring, matrix.ends_in(ring).source.degrees(), second.degrees())?;
            rearranged(matrix, target.clone(), Subquotient::free(ring, &source), |i, j| {
                matrix.get(j % count * height + i, j / count)
            })
        }),
    },
    Builtin {
        names: &["flip"],
        signatures: &["flip(F, G)"],
        summary: "The isomorphism from F ** G to G ** F.",
        example: "flip(ZZ^2, ZZ^2)",
        rings: COMMUTATIVE,
        action: Action::Function(flip),
    },
    Builtin {
        names: &["wedgeProduct"],
        signatures: &["wedgeProduct(p, q, F)"],
        summary: "The product from the p-th exterior power of a free module times the q-th to the (p+q)-th.",
        example: "wedgeProduct(1, 1, QQ^2)",
        rings: COMMUTATIVE,
        action: Action::Function(|call, arguments| {
            let [p, q, module] = arguments else { return Err(call.mismatch()) };
            let (module, sizes) = (free(call, module)?, (p.to_usize()?, q.to_usize()?));
            Ok(Matrix::of_map(&FreeMap::wedge_product(
                module.ring(),
                module.degrees(),
                sizes,
                &call.control,
            )?)?
            .into())
        }),
    },
];

fn free(call: &Call, value: &Value) -> Outcome<Subquotient> {
    match value {
        Value::FreeModule(_) => Ok(value.to_subquotient(&call.control)?),
        _ => Err(call.mismatch()),
    }
}

fn with_two_modules<'v>(
    call: &Call,
    arguments: &'v [Value],
) -> Outcome<(&'v Matrix, Subquotient, Subquotient)> {
    let [Value::Matrix(matrix), a, b] = arguments else { return Err(call.mismatch()) };
    let (a, b) = (free(call, a)?, free(call, b)?);
    a.ring().require_same(b.ring())?;
    Ok((matrix, a, b))
}

fn require_factors(rank: usize, a: &Subquotient, b: &Subquotient) -> Result<()> {
    if a.degrees().len().checked_mul(b.degrees().len()) == Some(rank) {
        return Ok(());
    }
    Err(Error::invalid("the size of the matrix is not the product of the ranks of these modules"))
}

/// A map between free modules that has all the entries of a matrix.
fn rearranged<'m>(
    matrix: &Matrix,
    target: Subquotient,
    source: Subquotient,
    entry: impl Fn(usize, usize) -> &'m Value,
) -> Outcome<Value> {
    if !matrix.is_between_free() {
        return Err(Error::missing("this for a map between modules that are not free").into());
    }
    target.ring().require_same(source.ring())?;
    require_factors(matrix.entries().len(), &target, &source)?;
    let (ring, shape) = (target.ring(), (target.degrees().len(), source.degrees().len()));
    let built = Matrix::build(&crate::language::value::Domain::of_modules(ring), shape, |i, j| {
        Ok(entry(i, j).clone())
    })?;
    Ok(built.with_ends(Ends { degree: matrix.ends_in(ring).degree, target, source }).into())
}

fn flip(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [a, b] = arguments else { return Err(call.mismatch()) };
    let (a, b, control) =
        (a.to_subquotient(&call.control)?, b.to_subquotient(&call.control)?, &call.control);
    let (mut map, m, n) =
        (Morphism::identity(&a.tensor(&b, control)?), a.degrees().len(), b.degrees().len());
    map.columns.iter_mut().flatten().for_each(|entry| entry.0 = entry.0 % n * m + entry.0 / n);
    shown(call, Morphism { target: b.tensor(&a, control)?, ..map })
}
