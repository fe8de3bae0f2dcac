//! From residues to rationals: Chinese remaindering and rational reconstruction.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::integer::{apply_steps, euclid_steps};
use super::{prime, rational};

/// Extends numbers known modulo `modulus` by their residues at one more prime.
pub(crate) struct Extension<'a> {
    modulus: &'a BigInt,
    p: u64,
    inverse: u64,
}

impl<'a> Extension<'a> {
    /// `p` must not divide `modulus`.
    pub(crate) fn new(modulus: &'a BigInt, p: u64) -> Self {
        Self { modulus, p, inverse: prime::inverse(prime::residue(modulus, p), p) }
    }

    pub(crate) fn apply(&self, number: &mut BigInt, residue: u64) {
        let gap = prime::add(residue, prime::neg(prime::residue(number, self.p), self.p), self.p);
        *number += self.modulus * prime::mul(gap, self.inverse, self.p);
    }
}

/// A fraction is believed only if it is this many bits shorter than the modulus, which a random
/// residue seldom is. The caller still confirms it at a fresh prime.
const MARGIN: u64 = 12;

/// Small fractions with these residues, if the modulus is large enough to show them.
///
/// The coefficients of one polynomial mostly share a denominator, so each residue is first
/// multiplied by the denominator so far, and is then often a small integer already.
pub(crate) fn reconstruct<'a>(
    residues: impl Iterator<Item = &'a BigInt>,
    modulus: &BigInt,
) -> Option<Vec<BigRational>> {
    let half = modulus.bits().checked_sub(MARGIN)? / 2;
    let mut denominator = BigInt::one();
    residues
        .map(|residue| {
            let (numerator, more) =
                fraction((residue * &denominator).mod_floor(modulus), modulus, half);
            denominator *= more;
            (denominator.bits() <= half).then(|| rational::ratio(numerator, denominator.clone()))
        })
        .collect()
}

/// Wang's algorithm: the first remainder of at most `bits` bits, and its cofactor.
fn fraction(residue: BigInt, modulus: &BigInt, bits: u64) -> (BigInt, BigInt) {
    let (mut r, mut next_r) = (modulus.clone(), residue);
    let (mut t, mut next_t) = (BigInt::zero(), BigInt::one());
    while next_r.bits() > bits {
        // A batch of steps removes at most 64 bits, so it cannot pass the remainder sought.
        let far = next_r.bits() > bits + 64;
        if let Some(steps) = far.then(|| euclid_steps(r.magnitude(), next_r.magnitude())).flatten()
        {
            (r, next_r) = apply_steps(steps, &r, &next_r);
            (t, next_t) = apply_steps(steps, &t, &next_t);
        } else {
            let (quotient, rest) = r.div_rem(&next_r);
            let cofactor = t - quotient * &next_t;
            (r, next_r, t, next_t) = (next_r, rest, next_t, cofactor);
        }
    }
    (next_r, next_t)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::{Field, Scalar};

    #[test]
    fn fractions_return_once_the_modulus_is_large_enough() {
        let big = BigInt::from(3).pow(200);
        let fractions =
            [(-&big, BigInt::from(7).pow(90)), (5.into(), 14.into()), (0.into(), 1.into())]
                .map(|(a, b)| BigRational::new(a, b));
        let (mut modulus, mut residues) = (BigInt::one(), vec![BigInt::zero(); 3]);
        for p in (1 << 30..).filter(|&p| prime::is_prime(p)).take(24) {
            assert!(
                modulus.bits() > 500
                    || reconstruct(residues.iter(), &modulus).as_deref() != Some(&fractions)
            );
            let extension = Extension::new(&modulus, p);
            for (number, fraction) in residues.iter_mut().zip(&fractions) {
                let Ok(Scalar::Residue(residue)) = Field::Prime(p).rational(fraction) else {
                    panic!()
                };
                extension.apply(number, residue);
            }
            modulus *= p;
        }
        assert_eq!(reconstruct(residues.iter(), &modulus).unwrap(), fractions);
    }
}
