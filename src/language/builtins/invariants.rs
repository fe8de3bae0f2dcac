//! Dimension, degree, series and the other invariants of R/I.

use std::rc::Rc;

use num_bigint::BigInt;

use super::ideals::ask;
use super::kinds::*;
use super::monomial_bases::basis;
use super::{Action, Builtin};
use crate::algebra::ideal::Ideal;
use crate::algebra::module::Module;
use crate::api;
use crate::base::error::{Error, Result};
use crate::grading::Degree;
use crate::language::eval::{Call, Outcome};
use crate::language::operators::grading::degree_of_vector;
use crate::language::value::Value;

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["dim"],
        signatures: &["dim I", "dim(R/I)", "dim M", "dim D"],
        summary: "The Krull dimension of R/I, which is -1 for the unit ideal; or the dimension of a dual space.",
        example: "R = QQ[x, y, z];\ndim ideal(x*y, x*z)",
        rings: ANY,
        action: Action::Computation(dim, &[]),
    },
    Builtin {
        names: &["codim"],
        signatures: &["codim I", "codim M"],
        summary: "The number of variables less the dimension; infinity for the unit ideal.",
        example: "R = QQ[x, y, z];\ncodim ideal(x*y, x*z)",
        rings: &[Local, Nested],
        action: Action::Computation(codim, &[]),
    },
    Builtin {
        names: &["degree"],
        signatures: &["degree I", "degree M", "degree f", "degree(x, f)"],
        summary: "The degree of R/I; a polynomial's degree in the grading, as a list; or its degree in x.",
        example: "R = QQ[x, y, z];\ndegree ideal(x^2 - y*z, y^3)\ndegree(x^2*y)",
        rings: ANY,
        action: Action::Computation(degree, &[]),
    },
    Builtin {
        names: &["multidegree"],
        signatures: &["multidegree I", "multidegree M"],
        summary: "The class of R/I, as a polynomial in T of degree codim I.",
        example: "R = QQ[a, b, c, d, Degrees => {2:{1,0}, 2:{0,1}}];\nmultidegree ideal(a*c^2 - b*d^2)",
        rings: &[Skew, Nested],
        action: Action::Computation(
            |call, arguments| {
                Ok(only_subject(call, arguments)?
                    .series(&call.control)?
                    .multidegree(&call.control)?
                    .into())
            },
            &[],
        ),
    },
    Builtin {
        names: &["hilbertFunction"],
        signatures: &[
            "hilbertFunction(m, I)",
            "hilbertFunction(m, R/I)",
            "hilbertFunction(m, M)",
            "hilbertFunction(k, D)",
        ],
        summary: "The dimension of (R/I)_m, with Macaulay2's order of arguments; or the number of functionals of order k in the basis of a dual space.",
        example: "R = QQ[x, y, z];\nhilbertFunction(3, ideal(x^2, x*y))",
        rings: &[Skew, Nested],
        action: Action::Computation(hilbert_function, &[]),
    },
    Builtin {
        names: &["hilbertSeries"],
        signatures: &[
            "hilbertSeries I",
            "hilbertSeries M",
            "hilbertSeries(I, Order => n)",
            "hilbertSeries(I, Reduce => true)",
        ],
        summary: "The Hilbert series of R/I as a fraction, or its terms of weight below n.",
        example: "R = QQ[x, y, z]; I = ideal(x^2, x*y);\nhilbertSeries I\nhilbertSeries(I, Order => 4)",
        rings: &[Skew, Nested],
        action: Action::Computation(hilbert_series, &["Order", "Reduce"]),
    },
    Builtin {
        names: &["reduceHilbert"],
        signatures: &["reduceHilbert H"],
        summary: "A Hilbert series with the factors of its denominator cancelled where they divide.",
        example: "R = QQ[x, y, z];\nreduceHilbert hilbertSeries ideal(x^2, x*y)",
        rings: &[Skew, Nested],
        action: Action::Function(reduce_hilbert),
    },
    Builtin {
        names: &["poincare"],
        signatures: &["poincare I", "poincare M"],
        summary: "The numerator of the unreduced Hilbert series.",
        example: "R = QQ[x, y, z];\npoincare ideal(x^2, x*y)",
        rings: &[Skew, Nested],
        action: Action::Computation(poincare, &[]),
    },
    Builtin {
        names: &["hilbertPolynomial"],
        signatures: &[
            "hilbertPolynomial I",
            "hilbertPolynomial M",
            "hilbertPolynomial(I, ray)",
            "hilbertPolynomial(I, Projective => false)",
        ],
        summary: "The Hilbert polynomial, which can be called; one for each residue if it is a quasi-polynomial.",
        example: "R = QQ[a..d];\nP = hilbertPolynomial ideal \"ac-b2,bd-c2,ad-bc\"\nP(5)",
        rings: &[Skew],
        action: Action::Computation(hilbert_polynomial, &["Projective"]),
    },
    Builtin {
        names: &["projectiveHilbertPolynomial"],
        signatures: &["projectiveHilbertPolynomial n", "projectiveHilbertPolynomial(n, d)"],
        summary: "The Hilbert polynomial of projective n-space, or of its d-th twist.",
        example: "projectiveHilbertPolynomial 2",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            let ([n] | [n, _]) = arguments else { return Err(call.mismatch()) };
            let grading = crate::grading::Grading::standard(
                n.to_usize()?.min(crate::base::limits::MAX_VARIABLES) + 1,
            )?;
            let twist = grading
                .degree(&[arguments.get(1).map_or(Ok(0), Value::to_i64)?.saturating_neg()])?;
            if grading.degrees().len() > crate::base::limits::MAX_VARIABLES {
                return Err(Error::too_large("the dimension is above that of any ring").into());
            }
            let series = crate::grading::Series::new(crate::grading::DegreePolynomial::term(
                &grading,
                twist,
                1.into(),
            ));
            Ok(Value::HilbertPolynomial(Rc::new(series.hilbert_polynomial(None, &call.control)?)))
        }),
    },
    Builtin {
        names: &["basis"],
        signatures: &[
            "basis(m, R/I)",
            "basis(low, high, R/I)",
            "basis(R/I)",
            "basis(m, I)",
            "basis(m, M)",
            "basis(m, f)",
            "basis(m, M, Variables => L)",
            "basis D",
        ],
        summary: "The standard monomials of a degree, as a row; for an ideal, polynomials that are a basis of I_m.",
        example: "R = QQ[x, y, z];\nbasis(2, R/ideal(x^2, x*y))",
        rings: &[Integral, Skew, Nested],
        action: Action::Computation(basis, &["Variables"]),
    },
];

/// The module whose invariants a value has: R/I for an ideal I.
pub(super) fn subject(call: &Call, value: &Value) -> Outcome<Module> {
    Ok(match value {
        Value::Ideal(ideal) => Module::cyclic(ideal),
        Value::Ring(ring) => Module::cyclic(&Ideal::new(ring, Vec::new())?),
        _ if value.is_module() => value.to_module()?,
        _ => return Err(call.mismatch()),
    })
}

fn only_subject(call: &Call, arguments: &[Value]) -> Outcome<Module> {
    let [value] = arguments else { return Err(call.mismatch()) };
    subject(call, value)
}

/// The degree and the lead coefficient of a Hilbert polynomial in one variable; `None` for zero.
fn leading(value: &Value) -> Result<Option<(u32, Value)>> {
    match value.expanded()? {
        Some(Value::Polynomial(f)) if f.ring().variable_count() == 1 => {
            Ok(f.terms().first().map(|term| {
                (term.monomial[0], Value::from_scalar(f.ring().field(), term.coefficient.clone()))
            }))
        }
        _ => Err(Error::invalid("this Hilbert polynomial is not one polynomial in one variable")
            .with_help("ask the ideal itself for its dim or degree")),
    }
}

fn dim(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    Ok(match arguments {
        [Value::Field(_)] => 0,
        [Value::Integers] => 1,
        [Value::DualSpace(space)] => space.dimension() as i64,
        [value @ Value::HilbertPolynomial(_)] => {
            leading(value)?.map_or(-1, |(degree, _)| degree.into())
        }
        [Value::Ideal(ideal)] => ask(call, ideal, api::Ideal::dimension)?,
        _ => only_subject(call, arguments)?.dimension(&call.control)?,
    }
    .into())
}

fn codim(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let module = only_subject(call, arguments)?;
    // That of a quotient ring is taken in its polynomial ring, and any other in its own ring.
    let whole = match arguments {
        [Value::Ring(ring)] => ring.variable_count() as i64,
        _ if !module.ring().is_quotient() => module.ring().variable_count() as i64,
        _ => Ideal::relations_of(module.ring())?.dimension(&call.control)?,
    };
    Ok(match module.dimension(&call.control)? {
        -1 => Value::Infinity { negative: false },
        dimension => (whole - dimension).into(),
    })
}

fn degree(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    const OF_ZERO: Value = Value::Infinity { negative: true };
    Ok(match arguments {
        [Value::Polynomial(f)] => f.degree().as_ref().map_or(OF_ZERO, Value::from),
        [Value::Vector(column)] => degree_of_vector(column)?.as_ref().map_or(OF_ZERO, Value::from),
        [Value::Matrix(matrix)] => match matrix.given_ends() {
            Some(ends) => (&ends.degree).into(),
            None => (&Degree::zero(matrix.domain().degree_length())).into(),
        },
        [number] if number.is_number() => Value::List(Vec::new().into()),
        [Value::Polynomial(x), f] if let Some(index) = x.as_variable() => {
            let exponents =
                f.to_polynomial(x.ring())?.into_terms().into_iter().map(|t| t.monomial[index]);
            exponents.max().map_or(OF_ZERO, |exponent| i64::from(exponent).into())
        }
        [value @ Value::HilbertPolynomial(_)] => match leading(value)? {
            Some((degree, lead)) => {
                let scale = crate::field::integer::factorial(degree as usize, &call.control)?;
                lead.as_exact().map_or(BigInt::ZERO, |lead| (lead * scale).to_integer()).into()
            }
            None => 0_i64.into(),
        },
        [Value::Ideal(ideal)] => ask(call, ideal, api::Ideal::degree)?.into(),
        _ => only_subject(call, arguments)?.degree(&call.control)?.into(),
    })
}

fn hilbert_function(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [at, value] = arguments else { return Err(call.mismatch()) };
    if let Value::DualSpace(space) = value {
        let space = space.written(&call.control)?;
        let counts = at
            .to_integers()?
            .into_iter()
            .map(|k| k.try_into().map_or(0, |k| space.count_of_order(k)));
        return Ok(if at.is_number() { counts.sum::<usize>().into() } else { Value::list(counts) });
    }
    let module = subject(call, value)?;
    Ok(module.hilbert(&call.degree(module.ring(), at)?, &call.control)?.into())
}

fn hilbert_series(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let series = only_subject(call, arguments)?.series(&call.control)?;
    Ok(
        match call
            .option("Order")
            .filter(|order| !matches!(order, Value::Infinity { negative: false }))
        {
            Some(order) => series.expansion(order.to_i64()?, &call.control)?.into(),
            None if call.flag("Reduce")? == Some(true) => series.reduced(&call.control)?.into(),
            None => series.into(),
        },
    )
}

fn reduce_hilbert(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [Value::Series(series)] = arguments else { return Err(call.mismatch()) };
    Ok(series.reduced(&call.control)?.into())
}

fn poincare(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    if let [Value::ChainComplex(complex)] = arguments {
        return Ok(complex.betti().alternating_sum(complex.ring().grading()).into());
    }
    Ok(only_subject(call, arguments)?.series(&call.control)?.numerator().clone().into())
}

fn hilbert_polynomial(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let ([value] | [value, _]) = arguments else { return Err(call.mismatch()) };
    let module = subject(call, value)?;
    let ray = arguments.get(1).map(|ray| call.degree(module.ring(), ray)).transpose()?;
    let polynomial =
        module.series(&call.control)?.hilbert_polynomial(ray.as_ref(), &call.control)?;
    let value = Value::HilbertPolynomial(Rc::new(polynomial));
    Ok(if call.flag("Projective")? == Some(false) {
        value.expanded()?.unwrap_or(value)
    } else {
        value
    })
}
