//! From residues to rationals: Chinese remaindering and rational reconstruction.

pub(crate) mod remaindering;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use rayon::prelude::*;

use super::integer::{gcd, lcm};
use super::prime;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::random::Random;
use remaindering::{Primes, Remaindering};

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

/// A fraction is believed only if it is this many bits shorter than the modulus. A residue of no
/// such fraction has a chance of about 2^-64, for each bit of the modulus, to look like one.
const MARGIN: u64 = 64;

/// The numerator and the positive denominator of a fraction with this residue, if one is far
/// shorter than the modulus. It shows as a huge quotient in Euclid's algorithm (Monagan), however
/// its size is shared between the two, and even if the residue is wrong at a few of the primes.
pub(crate) fn fraction(residue: BigUint, modulus: &BigUint) -> Option<(BigInt, BigInt)> {
    let room = modulus.bits().checked_sub(MARGIN)?;
    if residue.bits() < room {
        return Some((residue.into(), BigInt::one()));
    }
    let negated = modulus - &residue;
    if negated.bits() < room {
        return Some((-BigInt::from(negated), BigInt::one()));
    }
    let (mut r, mut next_r) = (BigInt::from(modulus.clone()), BigInt::from(residue));
    let (mut t, mut next_t) = (BigInt::zero(), BigInt::one());
    while next_r.bits() + next_t.bits() > room {
        if next_r.is_zero() {
            return None;
        }
        // The quotients of a batch of steps fit half a word, so it cannot pass the one sought.
        if let Some(steps) = euclid_steps(r.magnitude(), next_r.magnitude()) {
            (r, next_r) = apply_steps(steps, &r, &next_r);
            (t, next_t) = apply_steps(steps, &t, &next_t);
        } else {
            let (quotient, rest) = r.div_rem(&next_r);
            let cofactor = t - quotient * &next_t;
            (r, next_r, t, next_t) = (next_r, rest, next_t, cofactor);
        }
    }
    Some(if next_t.is_negative() { (-next_r, -next_t) } else { (next_r, next_t) })
}

/// The matrix of as many steps of Euclid's algorithm on `a >= b` as their leading words decide.
fn euclid_steps(a: &BigUint, b: &BigUint) -> Option<[i64; 4]> {
    let shift = a.bits().saturating_sub(62);
    let leading = |n: &BigUint| {
        let mut digits = n.iter_u64_digits().skip((shift / 64) as usize).map(u128::from);
        let window = digits.next().unwrap_or(0) | digits.next().unwrap_or(0) << 64;
        (window >> (shift % 64)) as i64
    };
    let (mut x, mut y) = (leading(a), leading(b));
    let [mut p, mut q, mut r, mut s] = [1, 0, 0, 1];
    // The true quotient lies between these two, so it is known while they agree.
    while y + r > 0 && y + s > 0 {
        let quotient = (x + p) / (y + r);
        if quotient != (x + q) / (y + s) {
            break;
        }
        [p, q, r, s] = [r, s, p - quotient * r, q - quotient * s];
        (x, y) = (y, x - quotient * y);
    }
    (q != 0).then_some([p, q, r, s])
}

fn apply_steps([p, q, r, s]: [i64; 4], a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
    (a * p + b * q, a * r + b * s)
}

/// Fractions over one positive denominator, which need not be the least.
#[derive(Clone, Debug)]
pub(crate) struct Scaled {
    pub(crate) numerators: Vec<BigInt>,
    pub(crate) denominator: BigInt,
}

impl Scaled {
    /// In lowest terms. One long gcd, with the product of the numerators, finds all that can cancel.
    pub(crate) fn fractions(self) -> Vec<BigRational> {
        let Self { numerators, denominator } = self;
        let proper = numerators.iter().filter(|n| !n.is_zero() && **n != denominator);
        let shared =
            gcd(&proper.fold(BigInt::one(), |product, n| product * n % &denominator), &denominator);
        let reduce = |n: BigInt| {
            if n.is_zero() || n == denominator {
                return BigRational::from_integer(n / &denominator);
            }
            let common = gcd(&n, &shared);
            BigRational::new_raw(n / &common, &denominator / common)
        };
        numerators.into_iter().map(reduce).collect()
    }
}

enum Row {
    /// The residues at each prime. A short list ends in zeros.
    Pending(Vec<Vec<u32>>),
    Lifted(Scaled),
}

/// Rows of rational numbers, known modulo more and more primes below 2^31.
pub(crate) struct Lifter {
    primes: Primes,
    rows: Vec<Row>,
    /// The denominator of the latest row. The next mostly shares it, and so takes half the primes.
    denominator: BigInt,
    /// The number of primes at which to try again.
    next_try: usize,
}

impl Lifter {
    pub(crate) fn new(rows: usize) -> Self {
        let rows = (0..rows).map(|_| Row::Pending(Vec::new())).collect();
        Self { primes: Primes::default(), rows, denominator: BigInt::one(), next_try: 2 }
    }

    /// Whether this row still needs residues.
    pub(crate) fn is_pending(&self, row: usize) -> bool {
        matches!(self.rows[row], Row::Pending(_))
    }

    /// Takes the residues of every row at one more prime.
    pub(crate) fn push(&mut self, p: u64, rows: impl Iterator<Item = Vec<u32>>) {
        self.primes.push(p);
        for (row, residues) in self.rows.iter_mut().zip(rows) {
            if let Row::Pending(known) = row {
                known.push(residues);
            }
        }
    }

    /// Lifts the rows that it can, and gives them all once it has them all.
    pub(crate) fn try_finish(&mut self, control: &Control) -> Result<Option<Vec<Scaled>>> {
        let count = self.primes.list().len();
        if count < self.next_try {
            return Ok(None);
        }
        // A failed try costs a long gcd, so they come geometrically, and more rarely once it is very long.
        self.next_try = count + 1 + count / if count < 512 { 24 } else { 8 };
        let remaindering = Remaindering::new(&self.primes);
        let mut ripe = Vec::new();
        for row in &mut self.rows {
            control.check()?;
            let Row::Pending(residues) = row else { continue };
            let Some(denominator) = probe(residues, &self.primes, &remaindering, &self.denominator)
            else {
                break;
            };
            self.denominator.clone_from(&denominator);
            ripe.push((row, denominator));
        }
        ripe.into_par_iter().try_for_each(|(row, denominator)| {
            if let Row::Pending(residues) = row
                && let Some(lifted) = lift_row(residues, &remaindering, denominator, control)?
            {
                *row = Row::Lifted(lifted);
            }
            Ok(())
        })?;
        if (0..self.rows.len()).any(|row| self.is_pending(row)) {
            return Ok(None);
        }
        let lifted = |row| if let Row::Lifted(scaled) = row { Some(scaled) } else { None };
        Ok(self.rows.drain(..).map(lifted).collect())
    }
}

/// The denominator of one combination of a row's entries, which is about as hard as the hardest.
fn probe(
    residues: &[Vec<u32>],
    primes: &Primes,
    remaindering: &Remaindering,
    hint: &BigInt,
) -> Option<BigInt> {
    let mut random = Random::new(0);
    let weights: Vec<_> = (0..residues.last()?.len()).map(|_| 1 + random.below(255)).collect();
    let combine = |(row, p): (&Vec<u32>, &u64)| {
        row.iter().zip(&weights).map(|(&residue, weight)| u64::from(residue) * weight).sum::<u64>()
            % p
    };
    let sums: Vec<_> = residues.iter().zip(primes.list()).map(combine).collect();
    let with = |factor: &BigInt| {
        let residue = remaindering.number(sums.iter().copied(), &remaindering.scales(factor));
        let (numerator, more) = fraction(residue, remaindering.modulus())?;
        Some(factor / gcd(&numerator, factor) * more)
    };
    with(hint).or_else(|| if hint.is_one() { None } else { with(&BigInt::one()) })
}

/// The row over a multiple of this denominator, which lacks small factors at most.
fn lift_row(
    residues: &[Vec<u32>],
    remaindering: &Remaindering,
    denominator: BigInt,
    control: &Control,
) -> Result<Option<Scaled>> {
    let (scales, length) = (remaindering.scales(&denominator), residues.last().map_or(0, Vec::len));
    control.spend((length * residues.len() * (8 + residues.len() / 4)) as u64)?;
    let entry = |place: usize| {
        control.check().ok()?;
        let own = residues.iter().map(|row| row.get(place).copied().unwrap_or(0).into());
        if own.clone().all(|residue| residue == 0) {
            return Some((BigInt::ZERO, BigInt::one()));
        }
        fraction(remaindering.number(own, &scales), remaindering.modulus())
    };
    let entries: Option<Vec<_>> = (0..length).into_par_iter().with_min_len(64).map(entry).collect();
    control.check()?;
    Ok(entries.map(|entries| {
        let lacking = entries.iter().filter(|(_, more)| !more.is_one());
        let lacking = lacking.fold(BigInt::one(), |all, (_, more)| lcm(&all, more));
        let numerator =
            |(n, more): (BigInt, BigInt)| if more == lacking { n } else { n * (&lacking / more) };
        Scaled {
            numerators: entries.into_iter().map(numerator).collect(),
            denominator: denominator * &lacking,
        }
    }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::{Field, Scalar};

    /// The lifted rows, with the number of primes that they took. One prime may give nonsense.
    fn lifted(rows: &[Vec<BigRational>], faulty: Option<usize>) -> (Vec<Vec<BigRational>>, usize) {
        let mut lifter = Lifter::new(rows.len());
        for (index, p) in (1 << 24..).filter(|&p| prime::is_prime(p)).enumerate() {
            let residue = |q| match Field::Prime(p).rational(q) {
                Ok(Scalar::Residue(residue)) if faulty != Some(index) => residue as u32,
                _ => 7,
            };
            lifter.push(p, rows.iter().map(|row| row.iter().map(residue).collect()));
            if let Some(found) = lifter.try_finish(&Control::default()).unwrap() {
                return (found.into_iter().map(Scaled::fractions).collect(), index + 1);
            }
        }
        unreachable!()
    }

    #[test]
    fn fractions_return_once_the_modulus_is_large_enough() {
        let power = |base: i32, exponent| BigInt::from(base).pow(exponent);
        let long = [(-power(3, 2000), power(7, 900)), (5.into(), 14.into()), (0.into(), 1.into())];
        let rows =
            [long.map(|(a, b)| BigRational::new(a, b)).to_vec(), vec![BigRational::one()], vec![]];
        let (found, primes) = lifted(&rows, None);
        assert_eq!(found, rows);
        // The first fraction has 5,697 bits, and a prime 24.
        assert!((238..260).contains(&primes), "{primes}");
        assert_eq!(lifted(&rows, Some(1)).0, rows);
    }
}
