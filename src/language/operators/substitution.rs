//! Values under a substitution, and calls of polynomials.

use super::arithmetic::combine;
use super::elements::Elements;
use super::ideal_operators::polynomials_in;
use crate::algebra::ideal::Ideal;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::field::{Field, rational};
use crate::field::{commutative, prime};
use crate::grading::DegreePolynomial;
use crate::language::syntax::Binary;
use crate::language::value::{Domain, Matrix, Value};
use crate::poly::{HilbertPolynomial, Polynomial};

/// A ring map: the image of each variable, all in one target.
pub(crate) struct Map {
    pub(crate) target: Domain,
    pub(crate) images: Vec<Value>,
}

fn variable_names(domain: &Domain) -> Vec<String> {
    match domain {
        Domain::Ring(ring) => ring.names().to_vec(),
        Domain::Degrees(grading) => (0..grading.length())
            .map(|k| DegreePolynomial::variable(grading, k).to_string())
            .collect(),
        Domain::Integers | Domain::Field(_) => Vec::new(),
    }
}

fn variable(domain: &Domain, index: usize) -> Value {
    match domain {
        Domain::Ring(ring) => ring.variable(index).into(),
        Domain::Degrees(grading) => DegreePolynomial::variable(grading, index).into(),
        Domain::Integers | Domain::Field(_) => 0_i64.into(),
    }
}

impl Map {
    /// Each variable to its namesake, or to zero if it has none.
    pub(crate) fn by_name(source: &Domain, target: Domain) -> Self {
        let known = variable_names(&target);
        let image = |name: String| {
            let own = known.iter().position(|k| *k == name).map(|k| variable(&target, k));
            own.or_else(|| target.coefficient_named(&name)).unwrap_or(0_i64.into())
        };
        Self { images: variable_names(source).into_iter().map(image).collect(), target }
    }

    pub(crate) fn by_images(source: &Domain, images: Vec<Value>) -> Result<Self> {
        let count = variable_names(source).len();
        if images.len() != count {
            let message =
                format!("the ring has {count} variables, but there are {} values", images.len());
            return Err(Error::invalid(message).with_help(
                "give one value for each, or use sub(f, x => a); a product is written with *",
            ));
        }
        let coefficients = match source {
            Domain::Ring(ring) => Domain::Field(ring.field()),
            _ => Domain::Integers,
        };
        Ok(Self { target: Domain::common(&images)?.join(coefficients)?, images })
    }

    pub(crate) fn by_options(source: &Domain, options: &[Value]) -> Result<Self> {
        let images = (0..variable_names(source).len()).map(|k| variable(source, k)).collect();
        Self::by_images(
            source,
            Self { target: source.clone(), images }.with_options(source, options)?.images,
        )
    }

    /// With the images that options `x => value` give in place of its own.
    pub(crate) fn with_options(self, source: &Domain, options: &[Value]) -> Result<Self> {
        let names = variable_names(source);
        let mut images = vec![None; names.len()];
        for option in Value::spliced(options) {
            let Value::Option(pair) = &option else {
                return Err(option.expected("an option x => value"));
            };
            if let (Value::Polynomial(key), Domain::Ring(ring)) = (&pair[0], source) {
                ring.require_same(key.ring())?;
            }
            let name = pair[0].as_symbol().map(|symbol| symbol.to_string());
            let index = names.iter().position(|known| Some(known) == name.as_ref());
            let index =
                index.ok_or_else(|| pair[0].expected("one of the ring's variables before =>"))?;
            if images[index].replace(pair[1].clone()).is_some() {
                return Err(Error::invalid(format!("{} is given two values", names[index])));
            }
        }
        let images = images.into_iter().zip(self.images).map(|(given, own)| given.unwrap_or(own));
        Ok(Self { target: self.target, images: images.collect() })
    }

    pub(crate) fn apply(&self, value: &Value, control: &Control) -> Result<Value> {
        Ok(match (value, &self.target) {
            (Value::Matrix(matrix), target) if !matrix.is_between_free() => {
                let (ring, image) = (target.ring_of_modules()?, |part| self.apply(&part, control));
                Matrix::of_morphism(&super::complex_operators::changed(
                    &matrix.morphism()?,
                    &ring,
                    false,
                    &image,
                    control,
                )?)?
                .into()
            }
            (Value::Matrix(matrix), target) => {
                matrix.map(target, |entry| self.apply(entry, control))?.into()
            }
            (Value::Vector(column), _) => {
                Value::Vector(self.apply(&Value::Matrix(column.clone()), control)?.to_matrix()?)
            }
            (_, target) if value.is_module() => {
                let (module, ring) = (value.to_subquotient(control)?, target.ring_of_modules()?);
                super::module_operators::base_change(&module, &ring, |matrix| {
                    self.apply(&matrix, control)
                })?
                .into()
            }
            (Value::Ideal(ideal), Domain::Ring(ring)) => {
                let images = polynomials_in(ring, &self.images)?;
                let image = |f: &Polynomial| f.substitute(ring, &images, control);
                Ideal::new(
                    ring,
                    ideal.generators(control)?.iter().map(image).collect::<Result<_>>()?,
                )?
                .into()
            }
            (Value::Ideal(_), _) => {
                return Err(Error::invalid("mgd has ideals only in polynomial rings")
                    .with_help("substitute into gens I to see the values"));
            }
            (Value::Polynomial(f), Domain::Ring(ring)) => {
                f.substitute(ring, &polynomials_in(ring, &self.images)?, control)?.into()
            }
            (Value::Polynomial(f), target) => {
                let coefficient = |c| match Value::from_scalar(f.ring().field(), c) {
                    Value::Residue { value, prime } if *target == Domain::Integers => {
                        prime::balanced(value, prime).into()
                    }
                    other => other,
                };
                let terms = f.terms().iter().map(|term| {
                    (
                        coefficient(term.coefficient.clone()),
                        term.monomial.iter().map(|&e| e.into()).collect(),
                    )
                });
                converted(&self.sum(terms, control)?, target)?
            }
            (Value::DegreePolynomial(f), _) => self.of_degree_polynomial(f, control)?,
            (_, target) => super::promotion::normal(converted(value, target)?, control)?,
        })
    }

    /// The same, but a fraction of elements of the source goes to the fraction of their images.
    pub(crate) fn apply_to_fractions(&self, value: &Value, control: &Control) -> Result<Value> {
        match value {
            Value::Matrix(matrix) => {
                let images =
                    matrix.entries().iter().map(|entry| self.apply_to_fractions(entry, control));
                let (entries, width) = (images.collect::<Result<Vec<_>>>()?, matrix.column_count());
                let domain = Domain::common(&entries)?;
                Ok(Matrix::build(&domain, matrix.shape(), |i, j| {
                    domain.promote(&entries[i * width + j])
                })?
                .into())
            }
            _ if let Some([top, bottom]) = value.fraction_parts(control)? => combine(
                Binary::Divide,
                &self.apply(&top, control)?,
                &self.apply(&bottom, control)?,
                control,
            ),
            _ => self.apply(value, control),
        }
    }

    /// A negative power can leave the target, as T^-1 does at T = 2.
    fn of_degree_polynomial(&self, f: &DegreePolynomial, control: &Control) -> Result<Value> {
        let sum =
            self.sum(f.iter().map(|(degree, c)| (c.clone().into(), degree.to_vec())), control)?;
        Ok(self.target.promote(&sum).unwrap_or(sum))
    }

    /// The sum of the images of terms, each a coefficient and its exponents.
    fn sum(
        &self,
        terms: impl Iterator<Item = (Value, Vec<i64>)>,
        control: &Control,
    ) -> Result<Value> {
        let power = |k: usize, e: i64| combine(Binary::Power, &self.images[k], &e.into(), control);
        commutative::evaluate(&Elements { domain: &self.target, control }, terms, power)
    }
}

/// A number or a constant in another ring, a residue by way of its balanced representative.
pub(crate) fn converted(value: &Value, target: &Domain) -> Result<Value> {
    match value {
        _ if Domain::of(value).as_ref() == Some(target) => Ok(value.clone()),
        Value::Residue { value, prime } => target.promote(&prime::balanced(*value, *prime).into()),
        Value::Polynomial(f) if let Some(constant) = f.as_constant() => {
            converted(&Value::from_scalar(f.ring().field(), constant), target)
        }
        Value::DegreePolynomial(f) if f.iter().all(|term| term.0.is_zero()) => {
            target.promote(&f.iter().map(|term| term.1).sum::<num_bigint::BigInt>().into())
        }
        Value::Real(real)
            if *target == Domain::Field(Field::Rationals)
                && let Some(simplest) = rational::simplest(real.rounded) =>
        {
            Ok(simplest.into())
        }
        Value::Real(real) if *target == Domain::Integers => {
            let exact = num_rational::BigRational::from_float(real.rounded);
            target.promote(&exact.map_or(value.clone(), Value::from))
        }
        _ => target.promote(value),
    }
}

/// `f(1, 2, 3)`
pub(crate) fn evaluate(f: &Polynomial, arguments: &[Value], control: &Control) -> Result<Value> {
    Map::by_images(&Domain::Ring(f.ring().clone()), arguments.to_vec())?
        .apply(&f.clone().into(), control)
}

/// `P(5)`
pub(crate) fn evaluate_hilbert(
    polynomial: &HilbertPolynomial,
    arguments: &[Value],
    control: &Control,
) -> Result<Value> {
    let arguments = if let [Value::List(point)] = arguments { point } else { arguments };
    let integer =
        |value: &Value| value.as_integer().cloned().ok_or_else(|| value.expected("an integer"));
    let value = polynomial
        .evaluate(&arguments.iter().map(integer).collect::<Result<Vec<_>>>()?, control)?;
    Ok(if value.is_integer() { value.to_integer().into() } else { value.into() })
}
