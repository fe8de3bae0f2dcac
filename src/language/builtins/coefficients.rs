//! The monomials and coefficients of polynomials, and their parts by degree.

use std::rc::Rc;

use super::kinds::*;
use super::{Action, Builtin};
use crate::base::error::{Error, Result};
use crate::language::eval::{Call, Outcome};
use crate::language::operators::ideal_operators::polynomials_in;
use crate::language::operators::index::position;
use crate::language::value::limits::check_lists;
use crate::language::value::{Domain, Matrix, Value};
use crate::poly::{Monomial, Polynomial, Ring, Term};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["coefficients"],
        signatures: &[
            "coefficients f",
            "coefficients M",
            "coefficients(M, Variables => L, Monomials => L)",
        ],
        summary: "A matrix of monomials in these variables, and the matrix of coefficients that it must be multiplied by.",
        example: "R = QQ[x, y];\ncoefficients((x + 2*y)^2, Variables => {x})",
        rings: ANY,
        action: Action::Computation(coefficients, &["Variables", "Monomials"]),
    },
    Builtin {
        names: &["monomials"],
        signatures: &["monomials f", "monomials(M, Variables => L)"],
        summary: "The monomials that occur, as a matrix with one row.",
        example: "R = QQ[x, y];\nmonomials((x + 2*y)^2)",
        rings: ANY,
        action: Action::Computation(monomials, &["Variables"]),
    },
    Builtin {
        names: &["part"],
        signatures: &[
            "part(d, f)",
            "part(low, high, f)",
            "part(d, weights, f)",
            "part(low, high, weights, f)",
        ],
        summary: "The terms of one degree, or of the degrees between two; an empty place is no bound.",
        example: "R = QQ[x, y];\npart(1, 2, (x + 1)^3)",
        rings: ANY,
        action: Action::Function(part),
    },
    Builtin {
        names: &["weightRange"],
        signatures: &["weightRange(weights, f)", "weightRange f"],
        summary: "The least and the greatest weight of a term.",
        example: "R = QQ[x, y];\nweightRange({1, 5}, x^2 + y)",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            let [weights @ .., Value::Polynomial(f)] = arguments else {
                return Err(call.mismatch());
            };
            let weights = weights_of(call, f.ring(), weights)?;
            let all = || {
                f.terms()
                    .iter()
                    .map(|term| num_bigint::BigInt::from(term.monomial.weight_by(&weights)))
            };
            let range =
                all().min().zip(all().max()).ok_or_else(|| Error::invalid("zero has no terms"))?;
            Ok(Value::sequence([range.0, range.1]))
        }),
    },
    Builtin {
        names: &["size"],
        signatures: &["size f"],
        summary: "The number of terms.",
        example: "R = QQ[x, y];\nsize((x + y)^3)",
        rings: ANY,
        action: Action::Function(|call, arguments| match arguments {
            [Value::Polynomial(f)] => Ok(f.terms().len().into()),
            [Value::DegreePolynomial(f)] => Ok(f.iter().count().into()),
            _ => Err(call.mismatch()),
        }),
    },
    Builtin {
        names: &["someTerms"],
        signatures: &["someTerms(f, i, n)"],
        summary: "The sum of n terms from position i on; a negative i counts from the end.",
        example: "R = QQ[x];\nsomeTerms((x + 1)^3, 1, 2)",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            let [Value::Polynomial(f), first, count] = arguments else {
                return Err(call.mismatch());
            };
            let range = places(first, count, f.terms().len())?;
            Ok(f.terms_with(|k, _| range.contains(&(k as i64))).into())
        }),
    },
    Builtin {
        names: &["listForm"],
        signatures: &["listForm f"],
        summary: "The terms as pairs of an exponent vector and a coefficient.",
        example: "R = QQ[x, y];\nlistForm(x^2 + 3*y)",
        rings: &[Integral, Skew, Weyl, Local],
        action: Action::Function(|call, arguments| {
            let [Value::Polynomial(f)] = arguments else { return Err(call.mismatch()) };
            check_lists(f.terms().len(), f.ring().variable_count())?;
            let exponents = |term: &Term| Value::list(term.monomial.iter().map(|&e| i64::from(e)));
            Ok(Value::list(
                f.terms()
                    .iter()
                    .map(|term| Value::sequence([exponents(term), coefficient(f, term)])),
            ))
        }),
    },
    Builtin {
        names: &["standardForm"],
        signatures: &["standardForm f"],
        summary: "The coefficients in a hash table, each under the table of its nonzero exponents.",
        example: "R = QQ[x, y];\nstandardForm(x^2 + 3*y)",
        rings: &[Integral, Skew, Weyl, Local],
        action: Action::Function(|call, arguments| {
            let [Value::Polynomial(f)] = arguments else { return Err(call.mismatch()) };
            let pair = |term: &Term| {
                let powers = term.monomial.iter().enumerate().filter(|(_, e)| **e > 0);
                let powers = powers.map(|(k, &e)| (k.into(), i64::from(e).into()));
                Ok((Value::hash_table(powers, &call.control)?, coefficient(f, term)))
            };
            Ok(Value::hash_table(
                f.terms().iter().map(pair).collect::<Result<Vec<_>>>()?,
                &call.control,
            )?)
        }),
    },
    Builtin {
        names: &["indices"],
        signatures: &["indices f", "indices M"],
        summary: "The positions of the variables that occur.",
        example: "R = QQ[x, y, z];\nindices(x*z + 1)",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            let (matrix, ring) = polynomial_matrix(call, arguments)?;
            let all = polynomials_in(&ring, matrix.entries())?;
            let occurs = |&k: &usize| {
                all.iter().flat_map(Polynomial::terms).any(|term| term.monomial[k] > 0)
            };
            Ok(Value::list((0..ring.variable_count()).filter(occurs)))
        }),
    },
    Builtin {
        names: &["isConstant"],
        signatures: &["isConstant f"],
        summary: "Whether a polynomial is a constant.",
        example: "R = QQ[x];\nisConstant(x + 1 - x)",
        rings: ANY,
        action: Action::Function(|call, arguments| match arguments {
            [Value::Polynomial(f)] => Ok(f.as_constant().is_some().into()),
            [number] if number.is_number() => Ok(true.into()),
            _ => Err(call.mismatch()),
        }),
    },
    Builtin {
        names: &["isUnit"],
        signatures: &["isUnit f"],
        summary: "Whether an element has an inverse in its ring.",
        example: "R = QQ[x];\nisUnit(2_R)",
        rings: COMMUTATIVE,
        action: Action::Function(|call, arguments| match arguments {
            [Value::Integer(n)] => Ok((n.bits() == 1).into()),
            [number] if number.is_number() => Ok((!number.is_zero()).into()),
            [Value::Polynomial(f)] if !f.ring().is_quotient() => {
                Ok((!f.is_zero() && f.as_constant().is_some()).into())
            }
            [f @ Value::Polynomial(_)] => {
                let ideal = call.ideal(f)?.into();
                Ok(crate::language::operators::compare::equal(
                    &ideal,
                    &1_i64.into(),
                    &call.control,
                )?
                .into())
            }
            _ => Err(call.mismatch()),
        }),
    },
    Builtin {
        names: &["topCoefficients"],
        signatures: &["topCoefficients f"],
        summary: "The highest power of the first variable that occurs, and its coefficient.",
        example: "R = QQ[x, y];\ntopCoefficients((y + 1)*x^2 + x)",
        rings: &[Integral],
        action: Action::Function(|call, arguments| {
            let [Value::Polynomial(f)] = arguments else { return Err(call.mismatch()) };
            let (power, coefficient) = f.top_coefficient();
            Ok(Value::sequence([f.ring().monomial(power), coefficient]))
        }),
    },
];

/// So many places among some terms from a first one, which counts from the end if it is negative.
pub(super) fn places(first: &Value, count: &Value, length: usize) -> Result<std::ops::Range<i64>> {
    let first = first.to_i64()?;
    let first = if first < 0 { first + length as i64 } else { first };
    Ok(first
        ..first
            .saturating_add(Some(count.to_i64()?).filter(|&count| count >= 0).unwrap_or(i64::MAX)))
}

fn coefficient(f: &Polynomial, term: &Term) -> Value {
    Value::from_scalar(f.ring().field(), term.coefficient.clone())
}

/// The matrix that the only argument is, or is the one entry of, and its ring.
fn polynomial_matrix(call: &Call, arguments: &[Value]) -> Outcome<(Rc<Matrix>, Ring)> {
    let matrix = match arguments {
        [Value::Matrix(matrix)] => Rc::clone(matrix),
        [Value::Polynomial(_)] => Matrix::from_entries((1, 1), arguments)?.into(),
        _ => return Err(call.mismatch()),
    };
    let Domain::Ring(ring) = matrix.domain().clone() else { return Err(call.mismatch()) };
    Ok((matrix, ring))
}

/// For each entry, row by row, its monomials in the call's `Variables` with their coefficients.
fn collected(
    call: &Call,
    matrix: &Matrix,
    ring: &Ring,
) -> Result<Vec<Vec<(Monomial, Polynomial)>>> {
    let chosen = call.option("Variables").filter(|chosen| !matches!(chosen, Value::Null));
    let is_own = |k| chosen.is_none() && k < ring.own_variable_count();
    let mut is_chosen: Vec<_> = (0..ring.variable_count()).map(is_own).collect();
    for variable in
        chosen.map(Value::members).transpose()?.iter().flat_map(|all| Value::spliced(all))
    {
        let index = match &variable {
            Value::Integer(_) => position(&variable, ring.variable_count())?,
            _ => variable
                .to_polynomial(ring)?
                .as_variable()
                .ok_or_else(|| variable.expected("a variable"))?,
        };
        is_chosen[index] = true;
    }
    if is_chosen.contains(&false) {
        ring.require_commutative("coefficients in some of the variables")?;
    }
    let entries = polynomials_in(ring, matrix.entries())?;
    entries.iter().map(|f| call.control.check().map(|()| f.collected(&is_chosen))).collect()
}

/// The monomials that occur with their rows: the last row first, and in each the greatest first.
fn occurring(
    parts: &[Vec<(Monomial, Polynomial)>],
    width: usize,
    ring: &Ring,
) -> Vec<(usize, Monomial)> {
    let of_entry = |(k, parts): (usize, &Vec<(Monomial, _)>)| {
        parts.iter().map(|part| (k / width, part.0.clone())).collect::<Vec<_>>()
    };
    let mut all: Vec<_> = parts.iter().enumerate().flat_map(of_entry).collect();
    all.sort_by(|a, b| b.0.cmp(&a.0).then_with(|| ring.compare(&b.1, &a.1)));
    all.dedup();
    all
}

fn placed(monomials: &[(usize, Monomial)], height: usize, ring: &Ring) -> Result<Matrix> {
    Matrix::build(&Domain::Ring(ring.clone()), (height, monomials.len()), |i, j| {
        let (row, monomial) = &monomials[j];
        Ok(if *row == i { ring.monomial(monomial.clone()) } else { ring.zero() }.into())
    })
}

fn monomials(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let (matrix, ring) = polynomial_matrix(call, arguments)?;
    let all = occurring(&collected(call, &matrix, &ring)?, matrix.column_count(), &ring);
    Ok(placed(&all, matrix.row_count(), &ring)?.into())
}

/// The columns of the option `Monomials`, each a monomial in one row.
fn given_monomials(given: &Value, height: usize, ring: &Ring) -> Result<Vec<(usize, Monomial)>> {
    let columns: Vec<Vec<Value>> = match given {
        Value::Matrix(matrix) => matrix.transposed().rows().map(<[Value]>::to_vec).collect(),
        _ => Value::spliced(&given.members()?).into_iter().map(|monomial| vec![monomial]).collect(),
    };
    let read = |column: &Vec<Value>| {
        let entries = polynomials_in(ring, column)?;
        let mut terms = entries
            .iter()
            .enumerate()
            .flat_map(|(i, f)| f.terms().iter().map(move |term| (i, term)));
        match (terms.next(), terms.next()) {
            (Some((row, term)), None) if term.coefficient.is_one() && column.len() == height => {
                Ok((row, term.monomial.clone()))
            }
            _ => Err(Error::invalid(
                "each item or column of Monomials must be one monomial, in a row of the matrix",
            )),
        }
    };
    columns.iter().map(read).collect()
}

fn coefficients(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let (matrix, ring) = polynomial_matrix(call, arguments)?;
    let ((height, width), parts) = (matrix.shape(), collected(call, &matrix, &ring)?);
    let basis = match call.option("Monomials").filter(|given| !matches!(given, Value::Null)) {
        Some(given) => given_monomials(given, height, &ring)?,
        None => occurring(&parts, width, &ring),
    };
    let entry = |k: usize, j: usize| {
        let (parts, monomial) = (&parts[basis[k].0 * width + j], &basis[k].1);
        let found = parts.binary_search_by(|part| ring.compare(monomial, &part.0));
        Ok(found.map_or_else(|_| ring.zero(), |at| parts[at].1.clone()).into())
    };
    let coefficients = Matrix::build(matrix.domain(), (basis.len(), width), entry)?;
    let (grading, target) = (ring.grading(), matrix.target().degrees);
    let degrees: Vec<_> = basis
        .iter()
        .map(|(row, monomial)| grading.add(&target[*row], &grading.degree_of(monomial)))
        .collect();
    let monomials = placed(&basis, height, &ring)?.between(&ring, &target, &degrees);
    Ok(Value::sequence([
        monomials,
        coefficients.between(&ring, &degrees, &matrix.source().degrees),
    ]))
}

/// The weights given, or else the first coordinates of the degrees.
fn weights_of(call: &Call, ring: &Ring, given: &[Value]) -> Outcome<Vec<i64>> {
    match given {
        [] if ring.grading().length() == 1 => {
            Ok(ring.grading().degrees().iter().map(|degree| degree[0]).collect())
        }
        [] => Err(Error::invalid("in a multigraded ring, this needs weights or a whole degree")
            .with_help("give a list with one weight for each variable before the polynomial")
            .into()),
        [weights @ (Value::List(_) | Value::Sequence(_))] => Ok(weights.to_integers()?),
        _ => Err(call.mismatch()),
    }
}

fn part(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [bounds @ .., Value::Polynomial(f)] = arguments else { return Err(call.mismatch()) };
    let (low, high, weights) = match bounds {
        [degree @ Value::List(_)] => {
            let degree = call.degree(f.ring(), degree)?;
            return Ok(f
                .terms_with(|_, monomial| f.ring().grading().degree_of(monomial) == degree)
                .into());
        }
        [only] => (only, only, &[][..]),
        [only, Value::List(_) | Value::Sequence(_)] => (only, only, &bounds[1..]),
        [low, high, weights @ ..] => (low, high, weights),
        [] => return Err(call.mismatch()),
    };
    let bound = |value: &Value, absent: i128| match value {
        Value::Null => Ok(absent),
        Value::Infinity { negative } => Ok(if *negative { i128::MIN } else { i128::MAX }),
        _ => value.to_i64().map(i128::from),
    };
    let (range, weights) =
        (bound(low, i128::MIN)?..=bound(high, i128::MAX)?, weights_of(call, f.ring(), weights)?);
    Ok(f.terms_with(|_, monomial| range.contains(&monomial.weight_by(&weights))).into())
}
