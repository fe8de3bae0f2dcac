//! Random numbers, forms and matrices, from a seed that makes them the same on every run.

use num_bigint::BigInt;
use num_complex::Complex64;
use num_traits::Signed;

use super::kinds::*;
use super::{Action, Builtin};
use crate::base::error::{Error, Result};
use crate::base::random::Random;
use crate::field::float::{Long, Precise};
use crate::field::{Field, Format, Scalar, prime, rational};
use crate::grading::Degree;
use crate::language::eval::{Call, Outcome};
use crate::language::operators::Total;
use crate::language::syntax::Binary;
use crate::language::value::{Domain, Matrix, Value};
use crate::poly::{Polynomial, Ring, Term};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["random"],
        signatures: &[
            "random(m, R)",
            "random(m, I)",
            "random n",
            "random(a, b)",
            "random K",
            "random L",
            "random(R^m, R^n)",
        ],
        summary: "A dense form of degree m, an integer below n or from a to b, a scalar, a shuffle, or a matrix.",
        example: "R = ZZ/101[x, y];\ndegree random(2, R)",
        rings: ANY,
        action: Action::Computation(random, &["Height"]),
    },
    Builtin {
        names: &["setRandomSeed"],
        signatures: &["setRandomSeed n", "setRandomSeed \"text\""],
        summary: "Restarts the random values; they differ from Macaulay2's for the same seed.",
        example: "setRandomSeed 1; a = random 100;\nsetRandomSeed 1; a == random 100",
        rings: ANY,
        action: Action::Function(set_seed),
    },
];

fn set_seed(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let seed = match arguments {
        [] => call.control.settings().seed,
        [Value::Integer(n)] => prime::residue(n, u64::MAX),
        [Value::String(text)] => text.bytes().map(u64::from).fold(0, crate::base::random::mix),
        _ => return Err(call.mismatch()),
    };
    *call.random() = Random::new(seed);
    Ok(Value::Null)
}

/// From 0 to `bound - 1`. The spare word makes the bias of the remainder negligible.
fn below(bound: &BigInt, random: &mut Random) -> Result<BigInt> {
    if !bound.is_positive() {
        return Err(Error::invalid("there is no integer in this range")
            .with_help("random n is from 0 to n - 1"));
    }
    let bytes: Vec<_> =
        (0..bound.bits() / 64 + 2).flat_map(|_| random.next().to_le_bytes()).collect();
    Ok(BigInt::from_bytes_le(num_bigint::Sign::Plus, &bytes) % bound)
}

fn fraction(random: &mut Random) -> f64 {
    (random.next() >> 11) as f64 / (1_u64 << 53) as f64
}

/// Draws values; `height` bounds integers, numerators and denominators.
struct Sampler<'r, 'c, 'a> {
    call: &'r mut Call<'c, 'a>,
    height: BigInt,
}

impl Sampler<'_, '_, '_> {
    fn scalar(&mut self, field: Field) -> Result<Scalar> {
        let random = self.call.random();
        Ok(match field {
            Field::Rationals => Scalar::Rational(rational::ratio(
                below(&self.height, random)? + 1,
                below(&self.height, random)? + 1,
            )),
            Field::Prime(p) => Scalar::Residue(random.below(p)),
            Field::Extension(_) if field.order().is_some() => field.sample(random, 0),
            Field::Extension(step) => field.embed(&self.scalar(step.base())?, step.base()),
            Field::Reals => Scalar::Float(fraction(random).into()),
            Field::Complexes => Scalar::Float(Complex64::new(fraction(random), fraction(random))),
            Field::Precise(Format { bits, is_complex }) => {
                let bound = BigInt::from(1) << bits;
                let mut part = || below(&bound, random).map(|n| Long::from_integer(&n));
                let (re, im) = (part()?, if is_complex { part()? } else { Long::default() });
                field.precise(Precise { re, im, bits }.shifted(-i64::from(bits)))?
            }
        })
    }

    fn form(&mut self, ring: &Ring, degree: &Degree) -> Result<Polynomial> {
        let monomials = ring.monomials(degree, &self.call.control)?;
        let term = |monomial| {
            let coefficient = match ring.is_integral() {
                true => ring.field().integer(&below(&self.height, self.call.random())?),
                false => self.scalar(ring.field())?,
            };
            Ok(Term { monomial, coefficient })
        };
        ring.polynomial(monomials.into_iter().map(term).collect::<Result<Vec<_>>>()?)
    }

    /// An element of the domain, of the given degree if that is a polynomial ring.
    fn element(&mut self, domain: &Domain, degree: impl FnOnce(&Ring) -> Degree) -> Result<Value> {
        Ok(match domain {
            Domain::Ring(ring) => self.form(ring, &degree(ring))?.into(),
            Domain::Field(field) => Value::from_scalar(*field, self.scalar(*field)?),
            _ => below(&self.height, self.call.random())?.into(),
        })
    }
}

fn random(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let height = call.option("Height").map_or(Ok(10), Value::to_i64)?.into();
    let control = call.control.clone();
    let mut sampler = Sampler { call, height };
    Ok(match arguments {
        [Value::Integer(bound)] => below(bound, call.random())?.into(),
        [Value::Integer(low), Value::Integer(high)] => {
            (below(&(high - low + 1), call.random())? + low).into()
        }
        [Value::Real(bound)] => (fraction(call.random()) * bound.rounded).into(),
        [Value::Real(low), Value::Real(high)] => {
            let share = fraction(call.random());
            ((1.0 - share) * low.rounded + share * high.rounded).into()
        }
        [Value::List(items)] => {
            let mut items = items.to_vec();
            for last in (1..items.len()).rev() {
                items.swap(last, call.random().below(last as u64 + 1) as usize);
            }
            Value::list(items)
        }
        [Value::Integers] => sampler.element(&Domain::Integers, |ring| ring.grading().zero())?,
        [Value::Field(field)] => Value::from_scalar(*field, sampler.scalar(*field)?),
        [degree, Value::Ring(ring)] => {
            let degree = sampler.call.degree(ring, degree)?;
            sampler.form(ring, &degree)?.into()
        }
        [degree, Value::Ideal(ideal)] => {
            let ring = ideal.ring();
            let degree = sampler.call.degree(ring, degree)?;
            let mut total = Total::Value(ring.zero().into());
            for generator in ideal.generators(&control)? {
                let Some(own) = generator.degree() else { continue };
                let factor = sampler.form(ring, &ring.grading().sub(&degree, &own))?;
                total.push(Binary::Add, &factor.mul(&generator, &control)?.into(), &control)?;
            }
            total.finish()?
        }
        [Value::FreeModule(target), Value::FreeModule(source)]
            if target.domain == source.domain =>
        {
            let shape = (target.degrees.len(), source.degrees.len());
            let entry = |i: usize, j: usize| {
                sampler.element(&target.domain, |ring| {
                    ring.grading().sub(&source.degrees[j], &target.degrees[i])
                })
            };
            let matrix = Matrix::build(&target.domain, shape, entry)?;
            match &target.domain {
                Domain::Ring(ring) => matrix.between(ring, &target.degrees, &source.degrees).into(),
                _ => matrix.into(),
            }
        }
        _ => return Err(call.mismatch()),
    })
}
