//! Arithmetic modulo a prime below 2^64, on residues in `0..p`.

use num_bigint::{BigInt, Sign};

#[inline]
pub(crate) fn add(a: u64, b: u64, p: u64) -> u64 {
    let (sum, carried) = a.overflowing_add(b);
    if carried || sum >= p { sum.wrapping_sub(p) } else { sum }
}

#[inline]
pub(crate) fn neg(a: u64, p: u64) -> u64 {
    if a == 0 { 0 } else { p - a }
}

#[inline]
pub(crate) fn mul(a: u64, b: u64, p: u64) -> u64 {
    match a.checked_mul(b) {
        Some(product) => product % p,
        None => (u128::from(a) * u128::from(b) % u128::from(p)) as u64,
    }
}

pub(crate) fn pow(mut base: u64, mut exponent: u64, p: u64) -> u64 {
    let mut power = 1;
    while exponent > 0 {
        if exponent & 1 == 1 {
            power = mul(power, base, p);
        }
        base = mul(base, base, p);
        exponent >>= 1;
    }
    power
}

/// The inverse of a residue that is not zero, by Euclid's algorithm.
pub(crate) fn inverse(a: u64, p: u64) -> u64 {
    let (mut r, mut next_r, mut t, mut next_t) = (p, a, 0i128, 1i128);
    while next_r != 0 {
        let q = r / next_r;
        (r, next_r, t, next_t) = (next_r, r - q * next_r, next_t, t - i128::from(q) * next_t);
    }
    (if t < 0 { t + i128::from(p) } else { t }) as u64
}

/// The representative of least size; 1 rather than -1 modulo 2.
#[inline]
pub(crate) fn balanced(a: u64, p: u64) -> i64 {
    if a > p / 2 { a.wrapping_sub(p) as i64 } else { a as i64 }
}

pub(crate) fn residue(n: &BigInt, p: u64) -> u64 {
    let digits = n.iter_u64_digits().rev();
    let size = if digits.len() > 4 && p >> 32 == 0 {
        // Horner's rule without a division per digit: the running value stays below 2^98.
        let word = (u64::MAX % p + 1) % p;
        let (word, two_words) = (u128::from(word), u128::from(word * word % p));
        let step = |rest: u128, digit| {
            (rest >> 64) * two_words + u128::from(rest as u64) * word + u128::from(digit)
        };
        (digits.fold(0, step) % u128::from(p)) as u64
    } else {
        digits.fold(0, |rest, digit| match rest {
            0 => digit % p,
            _ => ((u128::from(rest) << 64 | u128::from(digit)) % u128::from(p)) as u64,
        })
    };
    if n.sign() == Sign::Minus { neg(size, p) } else { size }
}

/// Miller and Rabin's test. No composite below 2^64 passes it for the first twelve primes.
pub(crate) fn is_prime(n: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if n < 2 || BASES.iter().any(|&base| n.is_multiple_of(base)) {
        return BASES.contains(&n);
    }
    let twos = (n - 1).trailing_zeros();
    BASES.iter().all(|&base| {
        let first = pow(base, (n - 1) >> twos, n);
        let squares = std::iter::successors(Some(first), |&x| Some(mul(x, x, n)));
        first == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strong_pseudoprimes_are_composite() {
        assert!([0, 1, 561, 3215031751, 3825123056546413051].iter().all(|&n| !is_prime(n)));
        assert!([2, 37, 32003, (1 << 61) - 1, u64::MAX - 58].iter().all(|&n| is_prime(n)));
    }
}
