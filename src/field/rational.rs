//! Sums and products of rationals, with fewer and faster gcds than `Ratio`'s operators take.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::integer::{gcd, lcm, make_primitive};

/// The fraction in lowest terms. The denominator must not be zero.
pub(crate) fn ratio(numerator: BigInt, denominator: BigInt) -> BigRational {
    let common = gcd(&numerator, &denominator);
    let common = if denominator.is_negative() { -common } else { common };
    BigRational::new_raw(numerator / &common, denominator / common)
}

pub(crate) fn add(a: &BigRational, b: &BigRational) -> BigRational {
    if a.denom().is_one() && b.denom().is_one() {
        return BigRational::from_integer(a.numer() + b.numer());
    }
    let shared = gcd(a.denom(), b.denom());
    let a_part = a.denom() / &shared;
    let numerator = a.numer() * (b.denom() / &shared) + b.numer() * &a_part;
    if numerator.is_zero() {
        return BigRational::zero();
    }
    // Only a factor of both denominators can cancel.
    let common = gcd(&numerator, &shared);
    BigRational::new_raw(numerator / &common, a_part * (b.denom() / common))
}

pub(crate) fn mul(a: &BigRational, b: &BigRational) -> BigRational {
    if a.denom().is_one() && b.denom().is_one() {
        return BigRational::from_integer(a.numer() * b.numer());
    }
    let (first, second) = (gcd(a.numer(), b.denom()), gcd(b.numer(), a.denom()));
    BigRational::new_raw(
        (a.numer() / &first) * (b.numer() / &second),
        (a.denom() / second) * (b.denom() / first),
    )
}

/// The coprime integers that are a positive multiple of this vector.
pub(crate) fn primitive_multiple<'a>(
    vector: impl Iterator<Item = &'a BigRational> + Clone,
) -> Vec<BigInt> {
    let denominator = vector.clone().fold(BigInt::one(), |common, q| lcm(&common, q.denom()));
    let mut integers: Vec<_> = vector.map(|q| q.numer() * (&denominator / q.denom())).collect();
    make_primitive(&mut integers);
    integers
}

/// Scales rational coefficients by a positive number to coprime integers; leaves any others alone.
pub(crate) fn to_coprime_integers<'a>(coefficients: impl Iterator<Item = &'a mut super::Scalar>) {
    let rational =
        |a: &'a mut super::Scalar| if let super::Scalar::Rational(q) = a { Some(q) } else { None };
    let rationals: Vec<_> = coefficients.filter_map(rational).collect();
    let integers = primitive_multiple(rationals.iter().map(|q| &**q));
    rationals.into_iter().zip(integers).for_each(|(q, n)| *q = n.into());
}

/// The even one in a tie.
pub(crate) fn nearest_integer(q: &BigRational) -> BigInt {
    let above = q + BigRational::new_raw(1.into(), 2.into());
    let nearest = above.floor().to_integer();
    if above.is_integer() && nearest.bit(0) { nearest - 1 } else { nearest }
}

/// The first convergent of a double's continued fraction that rounds to it.
pub(crate) fn simplest(x: f64) -> Option<BigRational> {
    let mut rest = BigRational::from_float(x.abs())?;
    let (mut last, mut before) = ((BigInt::one(), BigInt::zero()), (BigInt::zero(), BigInt::one()));
    loop {
        let term = rest.to_integer();
        (before, last) = (last.clone(), (&term * last.0 + before.0, &term * last.1 + before.1));
        let convergent = BigRational::new_raw(last.0.clone(), last.1.clone());
        if rest.is_integer() || convergent.to_f64() == Some(x.abs()) {
            return Some(if x < 0.0 { -convergent } else { convergent });
        }
        rest = rest.fract().recip();
    }
}
