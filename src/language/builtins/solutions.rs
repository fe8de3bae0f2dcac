//! Builtins that solve: systems, polynomials in one variable, and eigenvalue problems.

use super::kinds::*;
use super::{Action, Builtin};
use crate::algebra::roots;
use crate::algebra::solve::{self, Request};
use crate::base::error::{Error, Result};
use crate::field::float::{DOUBLE, Number, Precise, Wide};
use crate::field::{Field, Format};
use crate::language::eval::{Call, Outcome, bits_of};
use crate::language::value::{Domain, Value};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["solve"],
        signatures: &[
            "solve I",
            "solve(I, Digits => n)",
            "solve(I, Projective => true)",
            "solve(A, B)",
        ],
        summary: "The solutions of a system that has finitely many, each once: the complex ones, or over a finite field those with coordinates in it; for two matrices, some X with A*X == B.",
        example: "R = QQ[x, y];\nsolve ideal(x^2 + y^2 - 1, y - x^2 + 1)",
        rings: &[],
        action: Action::Computation(solve, &["Digits", "Projective"]),
    },
    Builtin {
        names: &["coordinates"],
        signatures: &["coordinates p"],
        summary: "The list of a point's coordinates; those of a real solution are real numbers.",
        example: "R = QQ[x, y];\ncoordinates first solve ideal(x^2 - 2, y - x^3)",
        rings: &[Nested],
        action: Action::Unary(|call, p| match p {
            Value::Point(point) => Ok(Value::list(point.iter().cloned())),
            _ => Err(call.mismatch()),
        }),
    },
    Builtin {
        names: &["isReal"],
        signatures: &["isReal p", "isReal a"],
        summary: "Whether a point or a number is real; for a solution of a system over QQ this is exact.",
        example: "R = QQ[x];\nselect(solve ideal(x^3 - 2), isReal)",
        rings: &[Nested],
        action: Action::Unary(|_, value| Ok(is_real(value)?.into())),
    },
    Builtin {
        names: &["errorBound"],
        signatures: &["errorBound p"],
        summary: "For a solution of a system over QQ, a proved bound on the error in each of its coordinates.",
        example: "R = QQ[x];\nerrorBound first solve(ideal(x^2 - 2), Digits => 30) < 1e-30",
        rings: &[Nested],
        action: Action::Unary(error_bound),
    },
    Builtin {
        names: &["roots"],
        signatures: &["roots f", "roots(f, Precision => n)", "roots(f, Unique => true)"],
        summary: "The complex roots of a polynomial in one variable, each as often as its multiplicity, and right to n bits.",
        example: "R = QQ[x];\nroots(x^3 - x^2 + x - 1)",
        rings: &[Nested],
        action: Action::Computation(roots, &["Precision", "Unique"]),
    },
    Builtin {
        names: &["eigenvalues"],
        signatures: &["eigenvalues M", "eigenvalues(M, Hermitian => true)"],
        summary: "The eigenvalues of a square matrix of numbers, each as often as its multiplicity; real ones if it is Hermitian.",
        example: "eigenvalues matrix {{1, 2}, {3, 4}}",
        rings: &[Nested],
        action: Action::Computation(eigenvalues, &["Hermitian"]),
    },
    Builtin {
        names: &["Digits"],
        signatures: &["solve(I, Digits => n)"],
        summary: "Asks for the solutions of a system over QQ to n significant digits.",
        example: "R = QQ[x];\nsolve(ideal(x^2 - 2), Digits => 40)",
        rings: ANY,
        action: Action::Symbol,
    },
    Builtin {
        names: &["Precision", "Unique"],
        signatures: &["roots(f, Precision => n)", "roots(f, Unique => true)"],
        summary: "Ask for roots to n bits, or for each root once.",
        example: "R = QQ[x];\nroots((x^2 - 2)^2, Precision => 80, Unique => true)",
        rings: ANY,
        action: Action::Symbol,
    },
    Builtin {
        names: &["Hermitian"],
        signatures: &["eigenvalues(M, Hermitian => true)"],
        summary: "Says that a matrix is its own conjugate transpose, so that its eigenvalues are real.",
        example: "eigenvalues(matrix {{2, 1}, {1, 2}}, Hermitian => true)",
        rings: ANY,
        action: Action::Symbol,
    },
];

fn solve(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let system = match arguments {
        [system] => system,
        [left, right] => return super::linear_algebra::solve_linear(call, left, right),
        _ => return Err(call.mismatch()),
    };
    let ideal = call.ideal(system)?;
    let bits =
        call.option("Digits").map(|digits| bits_for(digits, ideal.ring().field())).transpose()?;
    let request = Request {
        bits: bits.unwrap_or(call.default_precision()),
        is_projective: call.flag("Projective")?.unwrap_or(false),
    };
    Ok(Value::list(solve::solve(&ideal, request, &call.control)?))
}

/// The bits that hold so many significant digits, and no fewer than a double has.
fn bits_for(digits: &Value, field: Field) -> Result<u32> {
    let digits = Some(digits.to_i64()?)
        .filter(|&n| n > 0)
        .ok_or_else(|| Error::invalid("Digits must be positive"))?;
    let bits =
        Format::checked_bits(((digits as f64 * std::f64::consts::LOG2_10).ceil() + 3.0) as i64)?
            .max(DOUBLE);
    match field.format() {
        Some(format) if bits > format.bits => {
            Err(Error::invalid(format!("a system over {field} does not determine {digits} digits"))
                .with_help(format!("work over QQ, or over CC_{bits}")))
        }
        _ => Ok(bits),
    }
}

fn is_real(value: &Value) -> Result<bool> {
    match (value, value.format()) {
        (Value::Point(point), _) => {
            match point.solution().and_then(|solution| solution.is_real()) {
                Some(is_real) => Ok(is_real),
                None => point.iter().try_fold(true, |so_far, a| Ok(is_real(a)? && so_far)),
            }
        }
        (_, Some(format)) => Ok(value.to_precise(format.bits)?.is_real()),
        _ => value
            .as_exact()
            .map(|_| true)
            .ok_or_else(|| value.expected("a point or a complex number")),
    }
}

fn error_bound(_: &mut Call, p: &Value) -> Outcome<Value> {
    let bound = p.as_solution().and_then(|solution| solution.error_bound());
    let bound = bound.ok_or_else(|| {
        Error::invalid("only a solution of a system over QQ has a proved bound on its error")
    })?;
    // A short number that is no smaller, in a format that has room for its exponent.
    let exponent = if bound.is_zero() { 0 } else { bound.exponent() };
    let above =
        Wide::new((bound.shifted(4 - exponent).to_f64().ceil()).into(), exponent - 4).to_precise();
    let bits = if exponent.abs() < 1000 { DOUBLE } else { 64 };
    Ok(Value::from_precise(above, Format { bits, is_complex: false })?)
}

fn numbers(values: Vec<Precise>, format: Format) -> Outcome<Value> {
    Ok(Value::list(
        values.into_iter().map(|z| Value::from_precise(z, format)).collect::<Result<Vec<_>>>()?,
    ))
}

fn roots(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [Value::Polynomial(f)] = arguments else { return Err(call.mismatch()) };
    f.ring().require_polynomial_ring("roots")?;
    let own = f.ring().field().format().map_or(call.default_precision(), |format| format.bits);
    let given = call.option("Precision").filter(|bits| bits.to_i64() != Ok(-1));
    let bits = given.map_or(Ok(own), bits_of)?;
    let mut all = roots::roots(f, bits, &call.control)?;
    if call.flag("Unique")? == Some(true) {
        all.dedup();
    }
    numbers(all, Format { bits, is_complex: true })
}

fn eigenvalues(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [matrix] = arguments else { return Err(call.mismatch()) };
    let matrix = matrix.to_matrix()?;
    let field = match matrix.domain() {
        Domain::Integers | Domain::Field(Field::Rationals) => Field::Rationals,
        Domain::Field(field) if !field.is_exact() => *field,
        _ => return Err(Error::invalid("eigenvalues needs a matrix over ZZ, QQ, RR or CC").into()),
    };
    matrix.require_square()?;
    let row =
        |row: &[Value]| row.iter().map(|entry| entry.to_scalar(field)).collect::<Result<Vec<_>>>();
    let rows = matrix.rows().map(row).collect::<Result<Vec<_>>>()?;
    let is_hermitian = call.flag("Hermitian")? == Some(true);
    if is_hermitian && !roots::is_hermitian(&rows, field) {
        return Err(Error::invalid("the matrix is not Hermitian")
            .with_help("leave out the option")
            .into());
    }
    let bits = field.format().map_or(call.default_precision(), |format| format.bits);
    let mut values = roots::eigenvalues(&rows, field, bits, &call.control)?;
    values.iter_mut().filter(|_| is_hermitian).for_each(|z| z.im = Default::default());
    numbers(values, Format { bits, is_complex: !is_hermitian })
}
