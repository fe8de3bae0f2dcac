//! The rings that numbers and polynomials lie in, and promotion from one to a larger one.

use std::sync::LazyLock;

use super::Value;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::field::{Field, Format};
use crate::grading::{DegreePolynomial, Grading, Series};
use crate::poly::{Base, Origin, Polynomial, Ring};

#[derive(Clone, PartialEq)]
pub(crate) enum Domain {
    Integers,
    Field(Field),
    Ring(Ring),
    Degrees(Grading),
}

impl Domain {
    /// The ring that a number or a polynomial lies in.
    pub(crate) fn of(value: &Value) -> Option<Self> {
        Some(match value {
            Value::Integer(_) => Self::Integers,
            Value::Rational(_) => Self::Field(Field::Rationals),
            Value::Real(_) => Self::Field(Field::Reals),
            Value::Complex(_) => Self::Field(Field::Complexes),
            Value::Precise(z) => Self::Field(z.format.field()),
            Value::Residue { prime, .. } => Self::Field(Field::Prime(*prime)),
            Value::Element(step, _) => Self::Field(Field::Extension(step)),
            Value::Polynomial(f) => Self::Ring(f.ring().clone()),
            Value::DegreePolynomial(f) => Self::Degrees(f.grading().clone()),
            _ => return None,
        })
    }

    /// The ring that a value is.
    pub(crate) fn named(value: &Value) -> Option<Self> {
        Some(match value {
            Value::Integers => Self::Integers,
            Value::Field(field) => Self::Field(*field),
            Value::Ring(ring) => Self::Ring(ring.clone()),
            Value::DegreesRing(grading) => Self::Degrees(grading.clone()),
            _ => return None,
        })
    }

    /// The smallest ring that holds all these values.
    pub(crate) fn common<'a>(values: impl IntoIterator<Item = &'a Value>) -> Result<Self> {
        let (mut domain, mut constants) = (Self::Integers, None::<Format>);
        for value in values {
            match value.is_constant().then(|| value.format()).flatten() {
                Some(own) => constants = Some(constants.map_or(own, |known| known.join(own))),
                None => {
                    let own =
                        Self::of(value).ok_or_else(|| value.expected("a number or a polynomial"));
                    domain = domain.join(own?)?;
                }
            }
        }
        match (constants, &domain) {
            (None, _) => Ok(domain),
            (Some(own), Self::Field(Field::Precise(format))) => {
                Ok(Self::Field(Format { bits: format.bits, ..own.join(*format) }.field()))
            }
            (Some(own), _) => domain.join(Self::Field(own.field())),
        }
    }

    /// The larger of two rings. Whether an element of the other fits it, `promote` finds out.
    pub(crate) fn join(self, other: Self) -> Result<Self> {
        use Field::Rationals;
        match (self, other) {
            (a, b @ Self::Ring(_)) | (b @ Self::Ring(_), a) if a.holds(&b) => Ok(a),
            (Self::Ring(a), Self::Ring(b)) | (Self::Ring(b), Self::Ring(a)) if a.is_over(&b) => {
                Ok(Self::Ring(a))
            }
            (Self::Ring(a), Self::Ring(b)) => a.require_same(&b).map(|()| Self::Ring(a)),
            (Self::Integers, larger) | (larger, Self::Integers) => Ok(larger),
            (Self::Field(a), Self::Field(b)) => match (a, b) {
                (Rationals, larger) | (larger, Rationals) => Ok(Self::Field(larger)),
                _ if let Some((a, b)) = a.format().zip(b.format()) => {
                    Ok(Self::Field(a.join(b).field()))
                }
                _ if a.contains(b) => Ok(Self::Field(a)),
                _ if b.contains(a) => Ok(Self::Field(b)),
                _ => Err(Error::invalid(format!("elements of {a} and of {b} cannot be combined"))),
            },
            (Self::Field(_), larger) | (larger, Self::Field(_)) => Ok(larger),
            (Self::Degrees(a), Self::Degrees(_)) => Ok(Self::Degrees(a)),
            _ => Err(Error::invalid("a polynomial in T belongs to the degrees ring, not this one")
                .with_help("move it with sub(p, T => t), after `use ring p`")),
        }
    }

    /// The value as an element of this ring.
    pub(crate) fn promote(&self, value: &Value) -> Result<Value> {
        Ok(match (self, value) {
            _ if Self::of(value).as_ref() == Some(self) => value.clone(),
            (Self::Integers, _) => {
                value.as_integer().ok_or_else(|| value.expected("an integer"))?.clone().into()
            }
            (Self::Field(field), _) => Value::from_scalar(*field, value.to_scalar(*field)?),
            (Self::Ring(ring), _) => value.to_polynomial(ring)?.into(),
            (Self::Degrees(grading), _) => value.to_degree_polynomial(grading)?.into(),
        })
    }

    /// The ring that this one was made from; `None` for ZZ.
    pub(crate) fn base(&self) -> Option<Self> {
        Some(match self {
            Self::Integers => return None,
            Self::Ring(ring) => {
                match (ring.ambient().filter(|_| ring.is_written_as_quotient()), ring.base()) {
                    (Some(base), _) | (_, Base::Ring(base)) => Self::Ring(base.clone()),
                    (_, Base::Field) => Self::Field(ring.field()),
                    (_, Base::Integers) => Self::Integers,
                }
            }
            Self::Field(field) if let Some(origin) = Origin::of(*field) => {
                Self::Ring(origin.ring.clone())
            }
            Self::Field(field) if !field.is_exact() => Self::Field(Field::Rationals),
            Self::Field(_) | Self::Degrees(_) => Self::Integers,
        })
    }

    pub(crate) fn degree_length(&self) -> usize {
        match self {
            Self::Ring(ring) => ring.grading().length(),
            _ => 0,
        }
    }

    pub(crate) fn integer(&self, n: i64) -> Result<Value> {
        self.promote(&n.into())
    }
}

impl From<Domain> for Value {
    fn from(domain: Domain) -> Self {
        match domain {
            Domain::Integers => Self::Integers,
            Domain::Field(field) => Self::Field(field),
            Domain::Ring(ring) => Self::Ring(ring),
            Domain::Degrees(grading) => Self::DegreesRing(grading),
        }
    }
}

impl Value {
    /// This number or polynomial as an element of the ring.
    pub(crate) fn to_polynomial(&self, ring: &Ring) -> Result<Polynomial> {
        match self {
            Self::Polynomial(f) if Origin::find(ring.field(), f.ring()).is_some() => {
                Ok(ring.constant(self.to_scalar(ring.field())?))
            }
            Self::Polynomial(f) if ring.is_over(f.ring()) => {
                ring.element(f.aligned_in(ring)?, &Control::default())
            }
            Self::Polynomial(f)
                if f.ring().is_over(ring)
                    && !(0..f.ring().variable_count() - ring.variable_count())
                        .any(|x| f.involves(x)) =>
            {
                f.aligned_in(ring)
            }
            _ if let Some(f) = self.back_in(ring) => f,
            Self::Polynomial(f) => ring.require_same(f.ring()).map(|()| (**f).clone()),
            _ if self.is_number() && ring.is_integral() => {
                ring.one().scale(&self.to_scalar(ring.field())?)
            }
            _ if self.is_number() => Ok(ring.constant(self.to_scalar(ring.field())?)),
            _ => Err(self.expected("a polynomial")),
        }
    }

    pub(crate) fn to_degree_polynomial(&self, grading: &Grading) -> Result<DegreePolynomial> {
        match (self, self.as_integer()) {
            (Self::DegreePolynomial(f), _) => Ok((**f).clone()),
            (_, Some(n)) => Ok(DegreePolynomial::constant(grading, n.clone())),
            _ => Err(self.expected("an integer or a polynomial in T")),
        }
    }

    /// The plain polynomial that a Hilbert polynomial or an unexpanded denominator is.
    pub(crate) fn expanded(&self) -> Result<Option<Self>> {
        // All Hilbert polynomials in one variable share a ring, so that they can be combined.
        static RING: LazyLock<Result<Ring>> =
            LazyLock::new(|| Ring::standard(Field::Rationals, vec!["i".into()]));
        Ok(match self {
            Self::Denominator(series) => Some(Self::denominator_of(series)?.into()),
            Self::HilbertPolynomial(polynomial) => match polynomial.pieces() {
                [only] if only.ring().variable_count() == 1 => {
                    Some(RING.clone()?.polynomial(only.terms().iter().cloned())?.into())
                }
                [only] => Some(only.clone().into()),
                _ => None,
            },
            _ => None,
        })
    }

    pub(crate) fn denominator_of(series: &Series) -> Result<DegreePolynomial> {
        let factors = series.denominator().iter();
        factors
            .flat_map(|(degree, power)| std::iter::repeat_n(degree, *power as usize))
            .try_fold(DegreePolynomial::constant(series.grading(), 1.into()), |product, degree| {
                product.times_one_minus(degree)
            })
    }

    /// Whether it is a number or a polynomial equal to zero.
    pub(crate) fn is_zero(&self) -> bool {
        match self {
            Self::Polynomial(f) => f.is_zero(),
            Self::DegreePolynomial(f) => f.is_zero(),
            Self::Residue { value, .. } => *value == 0,
            Self::Element(_, element) => element.is_zero(),
            Self::Real(real) => real.rounded == 0.0,
            Self::Complex(z) => z.re == 0.0 && z.im == 0.0,
            Self::Precise(z) => z.rounded.is_zero(),
            _ => self.as_integer().is_some_and(num_traits::Zero::is_zero),
        }
    }
}
