//! The parts of a polynomial, its derivatives and its homogenisation.

use super::kinds::*;
use super::{Action, Builtin};
use crate::algebra::ideal::Ideal;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::grading::{Degree, DegreePolynomial};
use crate::language::eval::{Call, Outcome};
use crate::language::operators::ideal_operators::{generators, polynomials_in};
use crate::language::value::limits::check_lists;
use crate::language::value::{Domain, Matrix, Value};
use crate::poly::{Polynomial, Ring, Term};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["poly"],
        signatures: &["poly \"x2y-3z\""],
        summary: "A polynomial in the compact notation, where a number after a variable is its exponent.",
        example: "R = QQ[x, y, z];\npoly \"x2y-3/2z(x+y)2\"",
        rings: ANY,
        action: Action::Function(poly),
    },
    Builtin {
        names: &["isHomogeneous"],
        signatures: &["isHomogeneous f", "isHomogeneous I"],
        summary: "Whether a polynomial, or each given generator of an ideal, is homogeneous.",
        example: "R = QQ[x, y, Degrees => {1, 2}];\nisHomogeneous(x^2 - y)",
        rings: ANY,
        action: Action::Computation(is_homogeneous, &[]),
    },
    Builtin {
        names: &["homogenize"],
        signatures: &[
            "homogenize(f, t)",
            "homogenize(f, t, weights)",
            "homogenize(I, t)",
            "homogenize(M, t)",
        ],
        summary: "Makes a polynomial homogeneous with powers of t; of an ideal, all its elements.",
        example: "R = QQ[x, y, t];\nhomogenize(y - x^3 + 1, t)",
        rings: &[Integral, Skew, Local, Nested],
        action: Action::Computation(homogenize, &[]),
    },
    Builtin {
        names: &["diff"],
        signatures: &["diff(x, f)", "diff(vars R, f)", "diff(M, N)"],
        summary: "The derivative of f, with each variable of the first argument read as d/dx.",
        example: "R = QQ[x, y];\ndiff(x, x^3*y)",
        rings: COMMUTATIVE,
        action: Action::Function(diff),
    },
    Builtin {
        names: &["diff'"],
        signatures: &["diff'(M, N)"],
        summary: "The derivatives of the entries of M by those of N, with a block for each entry of M.",
        example: "R = QQ[x, y];\ndiff'(matrix {{x^2*y}}, vars R)",
        rings: COMMUTATIVE,
        action: Action::Function(|call, arguments| swapped(call, arguments, "diff")),
    },
    Builtin {
        names: &["contract'"],
        signatures: &["contract'(M, N)"],
        summary: "The same for contraction.",
        example: "R = QQ[x, y];\ncontract'(matrix {{x^2*y}}, vars R)",
        rings: COMMUTATIVE,
        action: Action::Function(|call, arguments| swapped(call, arguments, "contract")),
    },
    Builtin {
        names: &["terms"],
        signatures: &["terms f"],
        summary: "The list of the terms, lead term first.",
        example: "R = QQ[x, y];\nterms((x + y)^2)",
        rings: ANY,
        action: Action::Function(terms),
    },
    Builtin {
        names: &["exponents"],
        signatures: &["exponents f"],
        summary: "The exponent vector of each term.",
        example: "R = QQ[x, y];\nexponents(x^2 + 3*y)",
        rings: ANY,
        action: Action::Function(exponents),
    },
    Builtin {
        names: &["coefficient"],
        signatures: &["coefficient(m, f)"],
        summary: "The coefficient of a monomial in a polynomial.",
        example: "R = QQ[x, y];\ncoefficient(x*y, (x + y)^2)",
        rings: ANY,
        action: Action::Function(coefficient),
    },
    Builtin {
        names: &["leadTerm"],
        signatures: &["leadTerm f", "leadTerm I", "leadTerm(n, f)"],
        summary: "The greatest term; for an ideal, those of its Groebner basis, as a matrix with one row.",
        example: "R = QQ[x, y];\nleadTerm(y + 2*x^2)",
        rings: ANY,
        action: Action::Computation(lead_term, &[]),
    },
    Builtin {
        names: &["leadMonomial"],
        signatures: &["leadMonomial f"],
        summary: "The monomial of the greatest term.",
        example: "R = QQ[x, y];\nleadMonomial(y + 2*x^2)",
        rings: ANY,
        action: Action::Function(lead_monomial),
    },
    Builtin {
        names: &["leadCoefficient"],
        signatures: &["leadCoefficient f"],
        summary: "The coefficient of the greatest term.",
        example: "R = QQ[x, y];\nleadCoefficient(y + 2*x^2)",
        rings: ANY,
        action: Action::Function(lead_coefficient),
    },
    Builtin {
        names: &["support"],
        signatures: &["support f", "support I", "support M"],
        summary: "The variables that occur.",
        example: "R = QQ[x, y, z];\nsupport(x*z + 1)",
        rings: ANY,
        action: Action::Function(support),
    },
];

fn poly(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [Value::String(text)] = arguments else { return Err(call.mismatch()) };
    match <[Value; 1]>::try_from(call.evaluator.read_compact(text)?.concat()) {
        Ok([only]) => Ok(only),
        Err(_) => Err(Error::invalid("the string holds more than one polynomial")
            .with_help("`ideal` and `matrix` read several")
            .into()),
    }
}

fn is_homogeneous(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let of_lifted = |ideal: &Ideal| match ideal.given_generators() {
        Some(generators) => Ok(generators.iter().all(Polynomial::is_homogeneous)),
        None if !ideal.ring().is_ordinary() => {
            Ok(ideal.groebner_basis(&call.control)?.iter().all(Polynomial::is_homogeneous))
        }
        None => ideal.is_graded(&call.control),
    };
    let of_ring = |ring: &Ring| of_lifted(&Ideal::relations_of(ring)?);
    let of_domain =
        |domain: &Domain| if let Domain::Ring(ring) = domain { of_ring(ring) } else { Ok(true) };
    let of_ideal =
        |ideal: &Ideal| Ok::<_, Error>(of_ring(ideal.ring())? && of_lifted(&ideal.lifted())?);
    Ok(match arguments {
        [Value::Polynomial(f)] => f.is_homogeneous() && of_ring(f.ring())?,
        [Value::Ring(ring)] => of_ring(ring)?,
        [Value::RingMap(map)] => {
            let fits = |(image, degree): (&Value, Degree)| match image {
                Value::Polynomial(f) => {
                    f.is_homogeneous() && f.degree().is_none_or(|own| own == degree)
                }
                _ => true,
            };
            map.images.iter().zip(map.expected_degrees()).all(fits)
                && of_domain(&map.source)?
                && of_domain(&map.target)?
        }
        [Value::Ideal(ideal)] => of_ideal(ideal)?,
        [Value::Module(module)] => module.is_homogeneous(&call.control)?,
        [Value::Matrix(matrix) | Value::Vector(matrix)] => match matrix.domain() {
            Domain::Ring(ring) => of_ring(ring)? && matrix.morphism()?.is_homogeneous(),
            _ => true,
        },
        [Value::ChainComplex(complex)] => complex.is_homogeneous(&call.control)?,
        [Value::Field(_) | Value::Integers | Value::FreeModule(_)] => true,
        [number] if number.is_number() => true,
        _ => return Err(call.mismatch()),
    }
    .into())
}

fn homogenize(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let ([value, Value::Polynomial(t)] | [value, Value::Polynomial(t), _]) = arguments else {
        return Err(call.mismatch());
    };
    let ring = t.ring();
    ring.require_polynomial_ring("homogenize")?;
    let variable = t.as_variable().ok_or_else(|| arguments[1].expected("a variable"))?;
    let mut weights = match arguments.get(2) {
        Some(weights) => weights.to_integers()?,
        None if ring.grading().length() == 1 => {
            ring.grading().degrees().iter().map(|d| d[0]).collect()
        }
        None => {
            return Err(Error::invalid("in a multigraded ring, homogenize needs weights")
                .with_help("write homogenize(f, t, {1, 1, 0, ...}), with one for each variable")
                .into());
        }
    };
    weights.resize(ring.variable_count(), 0);
    let each = |f: &Polynomial| f.homogenize(variable, &weights);
    Ok(match value {
        Value::Ideal(ideal) => {
            ring.require_same(ideal.ring())?;
            let basis = super::ideals::groebner_basis(call, ideal)?;
            let result = Ideal::new(ring, basis.iter().map(each).collect::<Result<_>>()?)?;
            // A Groebner basis suffices only if the order compares these weights first.
            if arguments.len() == 2 {
                result
            } else {
                result.saturation(&Ideal::new(ring, vec![(**t).clone()])?)?
            }
            .into()
        }
        Value::Matrix(matrix) => homogenize_columns(matrix, t, &weights, &call.control)?.into(),
        _ => each(&value.to_polynomial(ring)?)?.into(),
    })
}

/// Raises each column to the greatest weight among its entries.
fn homogenize_columns(
    matrix: &Matrix,
    t: &Polynomial,
    weights: &[i64],
    control: &Control,
) -> Result<Matrix> {
    let (ring, variable) = (t.ring(), t.as_variable().unwrap_or_default());
    let homogeneous = |f: &Polynomial| f.homogenize(variable, weights);
    let entries: Vec<_> =
        polynomials_in(ring, matrix.entries())?.iter().map(homogeneous).collect::<Result<_>>()?;
    let weight = |f: &Polynomial| {
        let exponents = f.terms().first()?.monomial.iter();
        Some(exponents.zip(weights).map(|(&e, &w)| i128::from(e) * i128::from(w)).sum::<i128>())
    };
    let width = matrix.column_count();
    Matrix::build(&Domain::Ring(ring.clone()), matrix.shape(), |i, j| {
        let (f, top) =
            (&entries[i * width + j], entries[j..].iter().step_by(width).filter_map(weight).max());
        let gap = top.zip(weight(f)).map_or(0, |(top, own)| top - own);
        let power =
            gap.checked_div(weights[variable].into()).and_then(|power| u32::try_from(power).ok());
        let power = power.filter(|&power| i128::from(power) * i128::from(weights[variable]) == gap);
        let power = power.ok_or_else(|| {
            Error::invalid("no power of the variable makes this column homogeneous")
        })?;
        Ok(f.mul(&t.pow(power, control)?, control)?.into())
    })
}

/// The derivative of `f` by the operator that `by` stands for.
pub(super) fn derivative(by: &Polynomial, f: &Polynomial, control: &Control) -> Result<Polynomial> {
    by.terms().iter().try_fold(f.ring().zero(), |sum, term| {
        sum.add(&f.derivative(&term.monomial, control)?.scale(&term.coefficient)?)
    })
}

fn diff(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    pairwise(call, arguments, derivative)
}

/// `diff` or `contract` of the first matrix by the second, with the blocks going by the first.
fn swapped(call: &mut Call, arguments: &[Value], name: &'static str) -> Outcome<Value> {
    let [Value::Matrix(of), Value::Matrix(by)] = arguments else { return Err(call.mismatch()) };
    let result =
        call.builtin(name, vec![arguments[1].clone(), arguments[0].clone()])?.to_matrix()?;
    let places = |outer: usize, inner: usize| {
        Vec::from_iter((0..outer * inner).map(|k| k % inner * outer + k / inner))
    };
    Ok(result
        .submatrix(
            &places(of.row_count(), by.row_count()),
            &places(of.column_count(), by.column_count()),
        )?
        .into())
}

/// Each entry of the first argument acting on each entry of the second.
pub(super) fn pairwise(
    call: &Call,
    arguments: &[Value],
    act: fn(&Polynomial, &Polynomial, &Control) -> Result<Polynomial>,
) -> Outcome<Value> {
    let as_matrix = |value: &Value| match value {
        Value::Matrix(matrix) => Ok(std::rc::Rc::clone(matrix)),
        _ => Matrix::from_entries((1, 1), std::slice::from_ref(value)).map(Into::into),
    };
    let [a, b] = arguments else { return Err(call.mismatch()) };
    let (by, of) = (as_matrix(a)?, as_matrix(b)?);
    let domain = by.domain().clone().join(of.domain().clone())?;
    let Domain::Ring(ring) = &domain else { return Err(call.mismatch()) };
    let ((m, n), (p, q)) = (by.shape(), of.shape());
    let result = Matrix::build(&domain, (m * p, n * q), |i, j| {
        let (by, f) =
            (by.get(i / p, j / q).to_polynomial(ring)?, of.get(i % p, j % q).to_polynomial(ring)?);
        Ok(act(&by, &f, &call.control)?.into())
    })?;
    let result = result.with_ends(crate::language::operators::grading::acting(&by, &of, ring)?);
    let has_matrix = arguments.iter().any(|value| matches!(value, Value::Matrix(_)));
    Ok(if has_matrix { result.into() } else { result.get(0, 0).clone() })
}

fn term_value(ring: &Ring, term: &Term) -> Polynomial {
    ring.term(term.monomial.clone(), term.coefficient.clone())
}

fn terms(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    match arguments {
        [Value::Polynomial(f)] => {
            Ok(Value::list(f.terms().iter().map(|term| term_value(f.ring(), term))))
        }
        [Value::DegreePolynomial(f)] => Ok(Value::list(
            f.terms()
                .into_iter()
                .map(|(d, c)| DegreePolynomial::term(f.grading(), d.clone(), c.clone())),
        )),
        _ => Err(call.mismatch()),
    }
}

fn exponents(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let vector = |term: &Term| Value::list(term.monomial.iter().map(|&e| i64::from(e)));
    match arguments {
        [Value::Polynomial(f)] => {
            check_lists(f.terms().len(), f.ring().variable_count())?;
            Ok(Value::list(f.terms().iter().map(vector)))
        }
        [Value::DegreePolynomial(f)] => Ok(Value::list(f.terms().into_iter().map(|term| term.0))),
        _ => Err(call.mismatch()),
    }
}

fn coefficient(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let not_a_monomial = || {
        Error::invalid("the first argument is not a monomial")
            .with_help("write coefficient(x^2*y, f)")
    };
    match arguments {
        [monomial, Value::Polynomial(f)] => match monomial.to_polynomial(f.ring())?.terms() {
            [term] if term.coefficient.is_one() => {
                Ok(Value::from_scalar(f.ring().field(), f.coefficient(&term.monomial)))
            }
            _ => Err(not_a_monomial().into()),
        },
        [monomial, Value::DegreePolynomial(f)] => {
            match monomial.to_degree_polynomial(f.grading())?.terms()[..] {
                [(degree, one)] if *one == 1.into() && degree.len() == f.grading().length() => {
                    let found = f.iter().find(|term| term.0 == degree);
                    Ok(found.map(|term| term.1.clone()).unwrap_or_default().into())
                }
                _ => Err(not_a_monomial().into()),
            }
        }
        _ => Err(call.mismatch()),
    }
}

fn lead(f: &Polynomial) -> Polynomial {
    f.terms().first().map_or_else(|| f.clone(), |term| term_value(f.ring(), term))
}

fn lead_term(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    match arguments {
        [Value::Polynomial(f)] => Ok(lead(f).into()),
        [blocks @ Value::Integer(_), value] => super::bases::leading_part(call, blocks, value),
        [Value::PartialBasis(basis)] => {
            Ok(Matrix::row(basis.ideal.ring(), basis.elements.iter().map(lead)).into())
        }
        [value @ (Value::Ideal(_) | Value::GroebnerBasis(_))] => {
            let ideal = call.ideal(value)?;
            Ok(Matrix::row(
                ideal.ring(),
                super::ideals::groebner_basis(call, &ideal)?.iter().map(lead),
            )
            .into())
        }
        [Value::Matrix(matrix) | Value::ModuleBasis(matrix, _)] => {
            Ok(super::module_maps::leading_terms(matrix)?)
        }
        [Value::Vector(column)] => {
            Ok(Value::Vector(super::module_maps::leading_terms(column)?.to_matrix()?))
        }
        _ => Err(call.mismatch()),
    }
}

fn lead_monomial(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [Value::Polynomial(f)] = arguments else { return Err(call.mismatch()) };
    let term = f.terms().first().ok_or_else(|| Error::invalid("zero has no lead monomial"))?;
    Ok(f.ring().monomial(term.monomial.clone()).into())
}

fn lead_coefficient(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [Value::Polynomial(f)] = arguments else { return Err(call.mismatch()) };
    let field = f.ring().field();
    Ok(Value::from_scalar(
        field,
        f.terms().first().map_or(field.zero(), |term| term.coefficient.clone()),
    ))
}

fn support(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [value @ (Value::Polynomial(_) | Value::Ideal(_) | Value::Matrix(_))] = arguments else {
        return Err(call.mismatch());
    };
    let values = generators(value, &call.control)?;
    let Domain::Ring(ring) = Domain::common(&values)? else {
        return Ok(Value::List(Vec::new().into()));
    };
    let all = polynomials_in(&ring, &values)?;
    let occurs = |&index: &usize| {
        all.iter().flat_map(Polynomial::terms).any(|term| term.monomial[index] > 0)
    };
    Ok(Value::list((0..ring.variable_count()).filter(occurs).map(|index| ring.variable(index))))
}
