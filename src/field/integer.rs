//! Big-integer routines that num-bigint lacks or does slowly.

use dashu_int::UBig;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits::MAX_INTEGER_BITS;

/// The absolute value, as dashu's integer.
pub(super) fn magnitude(n: &BigInt) -> UBig {
    UBig::from_le_bytes(&n.magnitude().to_bytes_le())
}

/// The greatest common divisor, by dashu's Lehmer method: num-bigint's own goes bit by bit.
pub(crate) fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (a, b) = if a.magnitude() < b.magnitude() { (b, a) } else { (a, b) };
    match b.magnitude().to_u64() {
        Some(0) => return a.abs(),
        Some(1) => return BigInt::one(),
        Some(word) => return super::prime::residue(a, word).gcd(&word).into(),
        None => {}
    }
    BigUint::from_bytes_le(&dashu_int::ops::Gcd::gcd(magnitude(a), magnitude(b)).to_le_bytes())
        .into()
}

pub(crate) fn lcm(a: &BigInt, b: &BigInt) -> BigInt {
    if a.is_zero() { BigInt::zero() } else { (a / gcd(a, b) * b).abs() }
}

/// The least common multiple of positive numbers; `u64::MAX` if it does not fit.
pub(crate) fn saturating_lcm(numbers: impl Iterator<Item = u64>) -> u64 {
    numbers.fold(1, |all, n| (all / all.gcd(&n)).saturating_mul(n))
}

/// The greatest common divisor of them all; 0 if all are 0.
pub(crate) fn content<'a>(numbers: impl IntoIterator<Item = &'a BigInt>) -> BigInt {
    let mut common = BigInt::zero();
    for n in numbers {
        common = gcd(&common, n);
        if common.is_one() {
            break;
        }
    }
    common
}

/// Divides the entries by their greatest common divisor.
pub(crate) fn make_primitive(vector: &mut [BigInt]) {
    let common = content(vector.iter());
    if common > BigInt::one() {
        vector.iter_mut().for_each(|entry| *entry /= &common);
    }
}

/// n (n - 1) ... (n - k + 1) / k!, for any integer n.
pub(crate) fn binomial(n: &BigInt, k: u64) -> BigInt {
    let k = match n.to_u64() {
        Some(n) if n < k => return BigInt::zero(),
        Some(n) => k.min(n - k),
        None => k,
    };
    (0..k).fold(BigInt::one(), |value, i| value * (n - i) / (i + 1))
}

/// Fails if an integer of this many bits is past the limit.
pub(crate) fn check_bits(bits: f64) -> Result<()> {
    if bits > MAX_INTEGER_BITS as f64 {
        return Err(Error::too_large(format!(
            "this number would be too large: the limit is {MAX_INTEGER_BITS} bits"
        ))
        .with_help("work modulo a prime, or in floating point"));
    }
    Ok(())
}

pub(crate) fn power(a: &BigInt, n: &BigInt) -> Result<BigInt> {
    if n.is_zero() || a.magnitude() <= &One::one() {
        return Ok(a.pow(if n.is_zero() { 0 } else { 2 - u32::from(n.bit(0)) }));
    }
    let size = a.abs().to_f64().filter(|a| a.is_finite()).map_or(a.bits() as f64, f64::log2);
    check_bits(size * n.to_f64().unwrap_or(f64::INFINITY))?;
    Ok(a.pow(n.to_u32().unwrap_or(u32::MAX)))
}

/// The product of the integers in a range, by halves so that the factors stay balanced.
fn range_product(first: &BigInt, count: u64, control: &Control) -> Result<BigInt> {
    if count <= 16 {
        return Ok((0..count).map(|k| first + k).product());
    }
    control.check()?;
    let half = count / 2;
    Ok(range_product(first, half, control)?
        * range_product(&(first + half), count - half, control)?)
}

pub(crate) fn factorial(n: usize, control: &Control) -> Result<BigInt> {
    check_bits(n as f64 * (n as f64 / std::f64::consts::E).max(1.0).log2())?;
    range_product(&BigInt::one(), n as u64, control)
}

/// The binomial coefficient of any two integers, within the limit on size.
pub(crate) fn checked_binomial(n: &BigInt, k: &BigInt, control: &Control) -> Result<BigInt> {
    if k.is_negative() || !n.is_negative() && k > n {
        return Ok(BigInt::zero());
    }
    let k = if n.is_negative() { k.clone() } else { k.clone().min(n - k) };
    check_bits(k.to_f64().unwrap_or(f64::INFINITY) * (n.abs() + &k).bits() as f64)?;
    let count = k.to_u64().unwrap_or_default();
    Ok(range_product(&(n - &k + 1), count, control)? / factorial(count as usize, control)?)
}

/// The residue of a^n modulo a natural number, where a negative n needs a unit.
pub(crate) fn power_modulo(
    a: &BigInt,
    n: &BigInt,
    modulus: &BigInt,
    control: &Control,
) -> Result<BigInt> {
    if modulus.is_zero() {
        return Err(Error::invalid("the modulus is zero"));
    }
    let base = if n.is_negative() { a.modinv(modulus) } else { Some(a.mod_floor(modulus)) };
    let base = base.ok_or_else(|| Error::invalid("the base has no inverse for this modulus"))?;
    (0..n.bits()).rev().try_fold(BigInt::one() % modulus, |power, bit| {
        control.check()?;
        let square = &power * &power % modulus;
        Ok(if n.magnitude().bit(bit) { square * &base % modulus } else { square })
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::random::Random;

    #[test]
    fn gcd_matches_the_binary_algorithm() {
        let mut random = Random::new(7);
        let mut draw =
            || (0..random.below(7)).fold(BigInt::from(-1), |n, _| (n << 61) + random.next());
        for _ in 0..500 {
            let common = draw();
            let (a, b) = (draw() * &common, draw() * &common);
            assert_eq!(gcd(&a, &b), a.gcd(&b));
        }
    }
}
