//! Groebner bases as matrices, cut off at a degree, and the parts of a monomial order.

use std::rc::Rc;

use super::kinds::*;
use super::{Action, Builtin};
use crate::algebra::ideal::{Bound, Ideal};
use crate::base::error::{Error, Result};
use crate::base::limits::MAX_DEGREE;
use crate::language::eval::{Call, Outcome};
use crate::language::operators::ideal_operators::polynomials_in;
use crate::language::value::{Domain, Matrix, PartialBasis, Value};
use crate::poly::Polynomial;

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["groebnerBasis"],
        signatures: &["groebnerBasis I"],
        summary: "The reduced Groebner basis as a matrix with one row: gens gb I.",
        example: "R = QQ[x, y, MonomialOrder => Lex];\ngroebnerBasis ideal(x^2 + y^2 - 1, x*y - 1)",
        rings: ANY,
        action: Action::Computation(groebner_basis, &["DegreeLimit", "MGBOptions"]),
    },
    Builtin {
        names: &["forceGB"],
        signatures: &["forceGB M"],
        summary: "The Groebner basis whose elements are the entries of a row; an error if they are not one.",
        example: "R = QQ[x, y];\nx^3 % forceGB matrix {{x^2 - y, y^2}}",
        rings: ANY,
        action: Action::Computation(force, &[]),
    },
    Builtin {
        names: &["getChangeMatrix"],
        signatures: &["getChangeMatrix G"],
        summary: "The matrix that takes the given generators to the elements of their Groebner basis G.",
        example: "R = QQ[x, y];\ngetChangeMatrix gb(ideal(x^2 + y, x*y), ChangeMatrix => true)",
        rings: GLOBAL,
        action: Action::Function(|call, arguments| {
            let [basis @ (Value::GroebnerBasis(_) | Value::ModuleBasis(..))] = arguments else {
                return Err(call.mismatch());
            };
            let elements = call.builtin("gens", vec![basis.clone()])?;
            call.evaluator.binary(crate::language::syntax::Binary::Quotient, &elements, basis)
        }),
    },
    Builtin {
        names: &["DegreeLimit"],
        signatures: &["gb(I, DegreeLimit => d)"],
        summary: "Asks for the part of a homogeneous ideal's Groebner basis whose heft is at most that of d.",
        example: "R = QQ[x, y];\ngens gb(ideal(x^2 + y^2, x*y), DegreeLimit => 2)",
        rings: ANY,
        action: Action::Symbol,
    },
    Builtin {
        names: &["selectInSubring"],
        signatures: &["selectInSubring(n, M)"],
        summary: "The columns of M that have none of the variables which the first n blocks of the order weigh.",
        example: "R = QQ[t, x, y, MonomialOrder => Eliminate 1];\nselectInSubring(1, gens gb ideal(x - t^2, y - t^3))",
        rings: &[Integral, Skew, Weyl, Local],
        action: Action::Function(select_in_subring),
    },
];

/// What `gb` gives under the option DegreeLimit, if the call has it.
pub(super) fn limited(call: &Call, ideal: &Ideal) -> Result<Option<Value>> {
    let limit = call.option("DegreeLimit").filter(|limit| match limit {
        Value::Null | Value::Infinity { negative: false } => false,
        _ => limit.items().is_none_or(|items| !items.is_empty()),
    });
    let Some(limit) = limit else { return Ok(None) };
    ideal.ring().require_ordinary("DegreeLimit")?;
    let weight = super::maps::bound(call, ideal.ring(), limit)?.weight(ideal.ring().grading());
    let bound = Bound::Weight(weight.clamp(-1, MAX_DEGREE.into()) as i64);
    let elements = ideal.basis_below(&bound, |_| true, &call.control)?;
    Ok(Some(Value::PartialBasis(Rc::new(PartialBasis { ideal: ideal.clone(), bound, elements }))))
}

fn groebner_basis(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let basis = super::ideals::gb(call, arguments)?;
    match &basis {
        Value::GroebnerBasis(ideal) => {
            Ok(Matrix::row(ideal.ring(), ideal.groebner_basis(&call.control)?).into())
        }
        _ => call.builtin("gens", vec![basis]),
    }
}

fn force(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [Value::Matrix(_)] = arguments else { return Err(call.mismatch()) };
    let basis = super::ideals::gb(call, arguments)?;
    if let Value::GroebnerBasis(ideal) = &basis {
        let (given, ring) = (ideal.generators(&call.control)?, ideal.ring());
        for element in ideal.groebner_basis(&call.control)? {
            let lead = &element.terms()[0];
            if !given
                .iter()
                .filter_map(|f| f.terms().first())
                .any(|term| ring.term_divides(term, lead))
            {
                let message = format!(
                    "forceGB on trust, and this is not a Groebner basis: none of its leading terms divides {}",
                    ring.term(lead.monomial.clone(), lead.coefficient.clone())
                );
                return Err(Error::missing(message).with_help("gb M completes it").into());
            }
        }
    }
    Ok(basis)
}

fn select_in_subring(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [blocks, Value::Matrix(matrix)] = arguments else { return Err(call.mismatch()) };
    let Domain::Ring(ring) = matrix.domain() else { return Ok(arguments[1].clone()) };
    let (key, entries) =
        (ring.key_in_blocks(blocks.to_usize()?), polynomials_in(ring, matrix.entries())?);
    let is_free = |f: &Polynomial| {
        f.terms().iter().all(|term| key(&term.monomial).iter().all(|&entry| entry == 0))
    };
    let (height, width) = matrix.shape();
    let columns: Vec<_> =
        (0..width).filter(|&j| entries.iter().skip(j).step_by(width).all(is_free)).collect();
    Ok(matrix.submatrix(&(0..height).collect::<Vec<_>>(), &columns)?.into())
}

/// `leadTerm(n, f)`: the terms that tie with the leading one in the first n blocks of the order.
pub(super) fn leading_part(call: &mut Call, blocks: &Value, value: &Value) -> Outcome<Value> {
    let blocks = blocks.to_usize()?;
    let part = |f: &Polynomial| {
        let key = f.ring().key_in_blocks(blocks);
        let top = f.terms().first().map(|term| key(&term.monomial));
        let tied = f.terms().iter().take_while(|term| Some(key(&term.monomial)) == top);
        f.ring().sorted_polynomial(tied.cloned().collect())
    };
    let (ring, all) = match value {
        Value::Polynomial(f) => return Ok(part(f)?.into()),
        Value::Matrix(row) if let (1, Domain::Ring(ring)) = (row.row_count(), row.domain()) => {
            (ring.clone(), polynomials_in(ring, row.entries())?)
        }
        Value::Matrix(matrix) if let Domain::Ring(ring) = matrix.domain() => {
            let (leads, key) =
                (matrix.morphism()?.matrix().leading_terms().columns, ring.key_in_blocks(blocks));
            let entry = |i: usize, j: usize| {
                let top = leads[j].first().map(|(_, lead)| key(&lead.terms()[0].monomial));
                Ok(matrix
                    .get(i, j)
                    .to_polynomial(ring)?
                    .terms_with(|_, monomial| Some(key(monomial)) == top)
                    .into())
            };
            return Ok(Matrix::build(matrix.domain(), matrix.shape(), entry)?.like(matrix)?.into());
        }
        Value::PartialBasis(basis) => (basis.ideal.ring().clone(), basis.elements.clone()),
        Value::Ideal(_) | Value::GroebnerBasis(_) => {
            let ideal = call.ideal(value)?;
            (ideal.ring().clone(), ideal.groebner_basis(&call.control)?)
        }
        _ => return Err(call.mismatch()),
    };
    Ok(Matrix::row(&ring, all.iter().map(part).collect::<Result<Vec<_>>>()?).into())
}
