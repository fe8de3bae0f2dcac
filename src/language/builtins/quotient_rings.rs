//! Quotient rings: what they are quotients of, annihilators and singular loci.

use super::kinds::*;
use super::{Action, Builtin};
use crate::algebra::ideal::Ideal;
use crate::algebra::module::Subquotient;
use crate::field::Field;
use crate::language::eval::{Call, Outcome};
use crate::language::value::{Domain, Matrix, Value};
use crate::poly::Origin;

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["ambient"],
        signatures: &["ambient A", "ambient M"],
        summary: "The ring R of a quotient ring A = R/I, whose elements are normal forms; `ideal A` is I.",
        example: "R = QQ[x, y]; A = R/ideal(x^2 - y);\nx^3\nambient A",
        rings: ANY,
        action: Action::Function(ambient),
    },
    Builtin {
        names: &["presentation"],
        signatures: &["presentation A", "presentation M"],
        summary: "All the relations of a quotient ring, as a row over its polynomial ring.",
        example: "R = QQ[x, y]; A = R/ideal(x^2); B = A/ideal(x*y);\npresentation B",
        rings: GLOBAL,
        action: Action::Computation(presentation, &[]),
    },
    Builtin {
        names: &["annihilator", "ann"],
        signatures: &["annihilator f", "annihilator I", "annihilator M"],
        summary: "The ideal of all the elements whose product with f, or with I, is zero.",
        example: "A = QQ[x, y]/ideal(x*y^2);\nannihilator y",
        rings: GLOBAL,
        action: Action::Computation(annihilator, &[]),
    },
    Builtin {
        names: &["singularLocus"],
        signatures: &["singularLocus A", "singularLocus I"],
        summary: "The quotient by the relations and the minors of their Jacobian of the size of the codimension.",
        example: "R = QQ[x, y];\ntrim ideal singularLocus ideal(y^2 - x^3)",
        rings: &[],
        action: Action::Computation(singular_locus, &[]),
    },
    Builtin {
        names: &["isQuotientRing"],
        signatures: &["isQuotientRing R"],
        summary: "Whether a ring was made as a quotient.",
        example: "isQuotientRing(QQ[x]/ideal(x^2))",
        rings: ANY,
        action: Action::Unary(|_, value| {
            let is_quotient = matches!(value, Value::Ring(ring) if ring.is_written_as_quotient());
            Ok((is_quotient || matches!(value, Value::Field(Field::Prime(_)))).into())
        }),
    },
    Builtin {
        names: &["isPolynomialRing"],
        signatures: &["isPolynomialRing R"],
        summary: "Whether a ring is a polynomial ring, and not a quotient of one.",
        example: "isPolynomialRing(QQ[x])",
        rings: ANY,
        action: Action::Unary(|_, value| {
            let is_plain = matches!(value, Value::Ring(ring) if !ring.is_written_as_quotient());
            Ok((is_plain || matches!(value, Value::DegreesRing(_))).into())
        }),
    },
];

fn ambient(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    match arguments {
        [Value::Ring(ring)] => Ok(Value::Ring(
            ring.ambient().filter(|_| ring.is_written_as_quotient()).unwrap_or(ring).clone(),
        )),
        [Value::FreeModule(_)] => Ok(arguments[0].clone()),
        [Value::Module(module)] => {
            Ok(Subquotient::free(module.ring(), module.explicit(&call.control)?.ambient()).into())
        }
        [Value::Matrix(matrix)] if matrix.is_between_free() => Ok(arguments[0].clone()),
        [Value::Matrix(matrix)]
            if let map = matrix.morphism()?
                && map.source.given_generators().is_none() =>
        {
            Ok(Matrix::of_map(&map.images(&call.control)?)?.into())
        }
        [Value::Field(Field::Prime(_))] => Ok(Value::Integers),
        [Value::Field(field)] if let Some(origin) = Origin::of(*field) => {
            Ok(Value::Ring(origin.ring.clone()))
        }
        _ => Err(call.mismatch()),
    }
}

fn presentation(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    if let [Value::Module(_) | Value::FreeModule(_)] = arguments {
        let module = super::modules::written(call, arguments)?;
        return Ok(Matrix::of_map(&*module.presentation(&call.control)?)?.into());
    }
    let (base, ring) = match arguments {
        [Value::Ring(ring)] => (ring.written_polynomial_ring(), ring),
        [Value::Ring(base), Value::Ring(ring)] if ring.ancestors().any(|own| own == base) => {
            (base, ring)
        }
        _ => return Err(call.mismatch()),
    };
    Ok(Matrix::row(base, Ideal::relations_between(base, ring, &call.control)?.concat()).into())
}

fn annihilator(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    if let [module @ (Value::Module(_) | Value::FreeModule(_))] = arguments {
        let ideal = module.to_module()?.annihilator(&call.control)?;
        if let Domain::Ring(_) = Domain::of_modules(ideal.ring()) {
            return Ok(ideal.into());
        }
        let row =
            crate::algebra::module::FreeMap::row(ideal.ring(), ideal.generators(&call.control)?);
        return Ok(Value::NumberIdeal(Matrix::of_map(&row)?.into()));
    }
    let [value @ (Value::Polynomial(_) | Value::Ideal(_))] = arguments else {
        return Err(call.mismatch());
    };
    let ideal = call.ideal(value)?;
    Ok(Ideal::new(ideal.ring(), Vec::new())?.quotient(&ideal)?.into())
}

fn singular_locus(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let ideal = match arguments {
        [Value::Ring(ring)] => Ideal::relations_of(ring)?,
        [Value::Ideal(ideal)] => ideal.lifted(),
        _ => return Err(call.mismatch()),
    };
    let (ring, dimension) = (ideal.ring(), ideal.dimension(&call.control)?);
    if dimension < 0 {
        return Ok(Value::Ring(ideal.quotient_ring()));
    }
    let builtin = |name| Value::Function(crate::language::value::Function::Builtin(name));
    let row = Matrix::row(ring, ideal.generators(&call.control)?);
    let jacobian = call.apply(&builtin("jacobian"), row.into())?;
    let size = Value::from(ring.variable_count() as i64 - dimension);
    let minors = call.apply(&builtin("minors"), Value::sequence([size, jacobian]))?;
    Ok(Domain::Ring(ideal.sum(&call.ideal(&minors)?)?.quotient_ring()).into())
}
