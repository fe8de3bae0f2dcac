//! Rings over ZZ, exterior algebras, Weyl algebras and local orders: their options, and the
//! builtins that have a version of their own there.

use super::kinds::*;
use super::{Action, Builtin};
use crate::algebra::ideal::Ideal;
use crate::algebra::module::Module;
use crate::base::error::Result;
use crate::language::eval::{Call, Outcome};
use crate::language::operators::compare;
use crate::language::operators::ideal_operators::{generators, polynomials_in};
use crate::language::value::{Domain, Matrix, Value};
use crate::poly::{Base, Monomial, Polynomial, Ring};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["SkewCommutative"],
        signatures: &["QQ[a, b, SkewCommutative => true]", "SkewCommutative => {a, b}"],
        summary: "Makes all or some variables anticommute; such a ring has left ideals and modules with their bases, syzygies, resolutions and Hilbert functions.",
        example: "E = QQ[a, b, c, SkewCommutative => true];\nb*a\nbetti res(coker vars E, LengthLimit => 3)",
        rings: ANY,
        action: Action::Symbol,
    },
    Builtin {
        names: &["WeylAlgebra"],
        signatures: &["QQ[x, dx, WeylAlgebra => {x => dx}]", "WeylAlgebra => {x => dx, h}"],
        summary: "Makes dx*x equal to x*dx + 1, or to x*dx + h^2; such a ring has left ideals and modules with their bases and syzygies.",
        example: "W = QQ[x, dx, WeylAlgebra => {x => dx}];\ndx^2*x\ngens gb ideal(x*dx - 1, dx^2 + x*dx - 1)",
        rings: ANY,
        action: Action::Symbol,
    },
    Builtin {
        names: &["Global", "Local"],
        signatures: &[
            "QQ[x, y, Local => true]",
            "QQ{x, y}",
            "MonomialOrder => RevLex, Global => false",
        ],
        summary: "Allows a variable to be below 1; gb, leadTerm, dim, degree, isMember and == then take ideals in the localisation.",
        example: "R = QQ[x, y, Local => true];\nleadTerm(x^2 + x)\ndegree ideal(x^2 - x^3, y)",
        rings: ANY,
        action: Action::Symbol,
    },
    Builtin {
        names: &["antipode"],
        signatures: &["antipode f"],
        summary: "A polynomial with the skew-commutative variables of each term in the opposite order.",
        example: "E = QQ[a, b, SkewCommutative => true];\nantipode(a*b + a)",
        rings: &[Integral, Skew, Local, Nested],
        action: Action::Function(|call, arguments| match arguments {
            [Value::Polynomial(f)] => Ok(f.antipode()?.into()),
            _ => Err(call.mismatch()),
        }),
    },
];

/// The value of a call that has a version of its own in this ring.
pub(super) fn version(call: &mut Call, ring: &Ring, arguments: &[Value]) -> Outcome<Option<Value>> {
    if ring.is_ordinary() {
        return Ok(None);
    }
    let control = &call.control;
    Ok(Some(match (call.name(), arguments) {
        ("coefficientRing", [Value::Ring(_)]) if matches!(ring.base(), Base::Integers) => {
            Value::Integers
        }
        ("leadCoefficient", [Value::Polynomial(f)]) if matches!(ring.base(), Base::Integers) => {
            integer(f, f.terms().first().map(|term| &term.monomial))?
        }
        ("coefficient", [Value::Polynomial(m), Value::Polynomial(f)])
            if matches!(ring.base(), Base::Integers)
                && let [term] = m.terms() =>
        {
            integer(f, Some(&term.monomial))?
        }
        ("char", [Value::Ring(_)]) if ring.is_integral() => {
            let relations = Ideal::relations_of(ring)?;
            match relations.groebner_basis(control)?.first().filter(|f| f.as_constant().is_some()) {
                Some(least) => integer(least, Some(&least.terms()[0].monomial))?,
                None => 0_i64.into(),
            }
        }
        ("dim", [Value::Ring(_)]) if !ring.is_quotient() => {
            (ring.variable_count() - ring.odd_variables().len() + usize::from(ring.is_integral()))
                .into()
        }
        // The leads have the dimension and the multiplicity of the local ring.
        ("dim" | "codim" | "degree", [Value::Ideal(ideal)]) if ring.kinds().eq([Local]) => {
            let plain = ring.ordinary()?;
            let leads =
                ideal.initial_monomials(control)?.into_iter().map(|lead| plain.monomial(lead));
            call.again(vec![Ideal::new(&plain, leads.collect())?.into()])?
        }
        ("dim" | "degree", [Value::Ideal(ideal)]) if !ring.is(Local) => {
            call.again(vec![Module::cyclic(ideal).into()])?
        }
        ("hilbert", [Value::Ideal(ideal), at]) => {
            call.again(vec![Module::cyclic(ideal).into(), at.clone()])?
        }
        ("degree", [Value::Ring(_) | Value::Module(_) | Value::FreeModule(_)])
            if ring.is(Local) =>
        {
            return Err(Local.lacks("this use of degree").into());
        }
        ("isUnit", [f @ Value::Polynomial(_)]) if ring.is_commutative() => {
            compare::equal(&call.ideal(f)?.into(), &1_i64.into(), control)?.into()
        }
        (
            "isHomogeneous",
            [Value::Polynomial(_) | Value::Matrix(_) | Value::Ideal(_) | Value::Module(_)],
        ) if !ring.has_graded_products() => false.into(),
        ("eliminate", [Value::Ideal(ideal), chosen] | [chosen, Value::Ideal(ideal)]) => {
            ring.require_polynomial_ring("elimination")?;
            let places = generators(chosen, control)?
                .into_iter()
                .map(|x| super::maps::variable_in(ring, &x));
            ideal.directly_eliminated(&places.collect::<Result<Vec<_>>>()?, control)?.into()
        }
        ("transpose" | "dual", [Value::Matrix(matrix)])
            if ring.is(Skew) && matrix.is_between_free() =>
        {
            let reversed = |entry: &Value| Ok(entry.to_polynomial(ring)?.antipode()?.into());
            Matrix::map(&matrix.transposed(), matrix.domain(), reversed)?.into()
        }
        ("monomialIdeal", [given])
            if ring.is_integral() && !matches!(given, Value::Ring(_)) && !given.is_module() =>
        {
            let all = polynomials_in(ring, &generators(given, control)?)?;
            if all
                .iter()
                .filter_map(|f| f.terms().first())
                .any(|lead| !ring.coefficient_divides(&lead.coefficient, &ring.field().one()))
            {
                return Err(Integral.lacks("monomial ideals with coefficients").into());
            }
            return Ok(None);
        }
        ("rank", [Value::Matrix(_)]) => {
            return Ok(ring.require_commutative("ranks").map(|()| None)?);
        }
        _ => return Ok(None),
    }))
}

/// The coefficient of a monomial, as an integer.
fn integer(f: &Polynomial, monomial: Option<&Monomial>) -> Result<Value> {
    let field = f.ring().field();
    Domain::Integers
        .promote(&Value::from_scalar(field, monomial.map_or(field.zero(), |m| f.coefficient(m))))
}
