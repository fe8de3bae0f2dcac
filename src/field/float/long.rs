//! A real number with a long binary mantissa. An operation that takes `bits` rounds its exact
//! result to that many, to nearest and ties to even.

use std::cmp::Ordering;

use dashu_int::ops::{DivRem, SquareRootRem};
use dashu_int::{IBig, Sign, Word};
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;

use super::{Magnitude, binade, shifted};

/// Exponents stop here, far outside the range that a field accepts, rather than wrap round.
const SATURATED: i64 = 1 << 60;

/// mantissa 2^exponent.
#[derive(Clone, Debug, Default)]
pub(crate) struct Long {
    pub(super) mantissa: IBig,
    pub(super) exponent: i64,
}

fn length(words: &[Word]) -> i64 {
    let unused = words.last().map_or(0, |top| top.leading_zeros());
    words.len() as i64 * i64::from(Word::BITS) - i64::from(unused)
}

impl Long {
    pub(super) fn new(mantissa: IBig, exponent: i64) -> Self {
        let exponent = if mantissa.is_zero() { 0 } else { exponent.clamp(-SATURATED, SATURATED) };
        Self { mantissa, exponent }
    }

    /// Exactly; 0 for what is not finite.
    pub(crate) fn from_f64(x: f64) -> Self {
        if x == 0.0 || !x.is_finite() {
            return Self::default();
        }
        let exponent = binade(x) - 52;
        Self::new((shifted(x, -exponent) as i64).into(), exponent)
    }

    pub(crate) fn from_integer(n: &BigInt) -> Self {
        let size = crate::field::integer::magnitude(n);
        Self::new(IBig::from_parts((n.sign() == num_bigint::Sign::Minus).into(), size), 0)
    }

    pub(crate) fn from_rational(q: &BigRational, bits: u32) -> Self {
        Self::from_integer(q.numer()).div(&Self::from_integer(q.denom()), bits)
    }

    /// Exactly.
    pub(crate) fn to_rational(&self) -> BigRational {
        let zeros = self.mantissa.trailing_zeros().unwrap_or(0);
        let (sign, odd) = (&self.mantissa >> zeros).into_parts();
        let odd = BigInt::from(BigUint::from_bytes_le(&odd.to_le_bytes()));
        let odd = if sign == Sign::Negative { -odd } else { odd };
        let exponent = self.exponent + zeros as i64;
        BigRational::new_raw(odd << exponent.max(0), BigInt::from(1) << (-exponent).max(0))
    }

    pub(crate) fn to_f64(&self) -> f64 {
        let (leading, exponent) = self.clone().rounded(super::DOUBLE).leading();
        shifted(leading, exponent)
    }

    /// A double and a power of two whose product is within 2^-52 of the number, relatively.
    #[inline]
    pub(super) fn leading(&self) -> (f64, i64) {
        let (sign, words) = self.mantissa.as_sign_words();
        let skipped = words.len().saturating_sub(1 + 64 / Word::BITS as usize);
        let radix = shifted(1.0, Word::BITS.into());
        let size = words[skipped..].iter().rev().fold(0.0, |sum, &word| sum * radix + word as f64);
        let exponent = self.exponent + skipped as i64 * i64::from(Word::BITS);
        (if sign == Sign::Negative { -size } else { size }, exponent)
    }

    pub(crate) fn size(&self) -> Magnitude {
        let (leading, exponent) = self.leading();
        Magnitude::new(leading, exponent)
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.mantissa.is_zero()
    }

    pub(crate) fn is_negative(&self) -> bool {
        self.mantissa.sign() == Sign::Negative
    }

    fn length(&self) -> i64 {
        length(self.mantissa.as_sign_words().1)
    }

    /// The least power of two that exceeds it in size.
    pub(super) fn top(&self) -> i64 {
        self.exponent + self.length()
    }

    /// The bits from its first 1 to its last.
    pub(crate) fn significant_bits(&self) -> u64 {
        self.length() as u64 - self.mantissa.trailing_zeros().unwrap_or(0) as u64
    }

    pub(crate) fn rounded(self, bits: u32) -> Self {
        let Ok(last) = usize::try_from(self.length() - i64::from(bits) - 1) else { return self };
        let (sign, size) = self.mantissa.into_parts();
        let bit = |k: usize| {
            let word = size.as_words().get(k / Word::BITS as usize);
            word.is_some_and(|word| word >> (k % Word::BITS as usize) & 1 == 1)
        };
        let goes_up = bit(last) && (bit(last + 1) || size.trailing_zeros() != Some(last));
        let size = (size >> (last + 1)) + u8::from(goes_up);
        Self::new(IBig::from_parts(sign, size), self.exponent + last as i64 + 1)
    }

    /// Times 2^by.
    pub(crate) fn shifted(self, by: i64) -> Self {
        Self::new(self.mantissa, self.exponent.saturating_add(by))
    }

    pub(crate) fn neg(self) -> Self {
        Self { mantissa: -self.mantissa, ..self }
    }

    pub(crate) fn abs(self) -> Self {
        if self.is_negative() { self.neg() } else { self }
    }

    /// Exactly.
    pub(crate) fn mul(&self, other: &Self) -> Self {
        Self::new(&self.mantissa * &other.mantissa, self.exponent + other.exponent)
    }

    pub(crate) fn add(self, other: Self, bits: u32) -> Self {
        let is_smaller = self.is_zero() || (!other.is_zero() && self.top() < other.top());
        let (large, mut small) = if is_smaller { (other, self) } else { (self, other) };
        if small.is_zero() {
            return large.rounded(bits);
        }
        // Below this place only the sign of the smaller one can affect the rounding.
        let floor = large.exponent.min(large.top() - i64::from(bits)) - 3;
        if small.top() < floor {
            small = Self::new(small.mantissa.signum(), floor);
        }
        let (high, low) =
            if large.exponent < small.exponent { (small, large) } else { (large, small) };
        let sum = (high.mantissa << (high.exponent - low.exponent) as usize) + low.mantissa;
        Self::new(sum, low.exponent).rounded(bits)
    }

    /// The divisor must not be zero.
    pub(crate) fn div(&self, by: &Self, bits: u32) -> Self {
        let room = (i64::from(bits) + 2 + by.length() - self.length()).max(0);
        let (quotient, rest) = (&self.mantissa << room as usize).div_rem(&by.mantissa);
        let sticky = rest.signum() * by.mantissa.signum();
        Self::new((quotient << 1usize) + sticky, self.exponent - by.exponent - room - 1)
            .rounded(bits)
    }

    /// Of its absolute value.
    pub(crate) fn sqrt(&self, bits: u32) -> Self {
        let room = (2 * i64::from(bits) + 4 - self.length()).max(0);
        let room = room + ((self.exponent - room) & 1);
        let (root, rest) = (self.mantissa.clone().into_parts().1 << room as usize).sqrt_rem();
        let mantissa = (root << 1usize) + u8::from(!rest.is_zero());
        Self::new(mantissa.into(), (self.exponent - room) / 2 - 1).rounded(bits)
    }

    pub(crate) fn compare(&self, other: &Self) -> Ordering {
        self.clone().add(other.clone().neg(), 2).mantissa.cmp(&IBig::ZERO)
    }

    /// A short decimal that rounds to this number at this precision, written as doubles are.
    pub(crate) fn text(&self, bits: u32) -> String {
        if self.is_zero() {
            return "0".into();
        }
        let size = self.clone().abs();
        let first = (size.size().log2() * std::f64::consts::LOG10_2).floor() as i64;
        let sure = (f64::from(bits - 1) * std::f64::consts::LOG10_2) as i64;
        let mut last = first + 1 - sure.max(1);
        let digits = loop {
            let power = Self::new(IBig::from(10).pow(last.unsigned_abs() as usize), 0);
            let scaled = |x: &Self, is_up: bool, bits| match is_up {
                true => x.mul(&power).rounded(bits),
                false => x.div(&power, bits),
            };
            let whole = scaled(&size, last < 0, bits + 64).nearest_integer();
            if scaled(&whole, last > 0, bits) == size.clone().rounded(bits) {
                break whole.mantissa.to_string();
            }
            last -= 1;
        };
        let (point, digits) = (last + digits.len() as i64, digits.trim_end_matches('0'));
        let with_point = |at: usize| match digits.len() > at {
            true => format!("{}.{}", &digits[..at], &digits[at..]),
            false => format!("{digits}{}", "0".repeat(at - digits.len())),
        };
        let text = match point {
            -4..=0 => format!("0.{}{digits}", "0".repeat(-point as usize)),
            _ if (1..=sure.max(16)).contains(&point) => with_point(point as usize),
            _ => format!("{}e{}", with_point(1), point - 1),
        };
        if self.is_negative() { format!("-{text}") } else { text }
    }

    /// With exponent 0.
    fn nearest_integer(&self) -> Self {
        let mantissa = match usize::try_from(-self.exponent - 1) {
            Ok(places) => ((&self.mantissa >> places) + 1u8) >> 1usize,
            Err(_) => &self.mantissa << self.exponent as usize,
        };
        Self::new(mantissa, 0)
    }
}

impl PartialEq for Long {
    fn eq(&self, other: &Self) -> bool {
        self.compare(other).is_eq()
    }
}
