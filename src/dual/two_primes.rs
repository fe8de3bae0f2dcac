//! Counting functionals at a rational point modulo primes, where coefficients cannot grow.

use super::{Counter, Orders, Point};
use crate::control::Control;
use crate::error::Result;
use crate::field::random::{Random, mix};
use crate::field::{Field, prime};
use crate::ring::{Polynomial, Ring, Term};

/// The counts on which two primes agree. A count modulo a prime is never below the true one, so
/// when they differ the larger is wrong, and its prime is replaced.
pub(crate) struct TwoPrimes {
    ring: Ring,
    point: Point,
    generators: Vec<Polynomial>,
    random: Random,
    images: Vec<Orders>,
    totals: Vec<usize>,
}

impl TwoPrimes {
    /// The ring must be over QQ. The primes depend on the input, so none is unlucky every time.
    pub(crate) fn new(
        ring: &Ring,
        generators: &[Polynomial],
        point: &Point,
        control: &Control,
    ) -> Self {
        let texts = generators.iter().map(Polynomial::to_string).chain([point.to_string()]);
        let bytes = texts.flat_map(String::into_bytes);
        let hash = bytes.fold(control.settings().seed, |hash, byte| mix(hash, byte.into()));
        Self {
            ring: ring.clone(),
            point: point.clone(),
            generators: generators.to_vec(),
            random: Random::new(hash),
            images: Vec::new(),
            totals: Vec::new(),
        }
    }

    /// The recursion modulo p; an error if p divides a denominator.
    fn image(&self, p: u64, control: &Control) -> Result<Orders> {
        let field = Field::Prime(p);
        let ring = Ring::standard(field, self.ring.names().to_vec())?;
        let reduce = |f: &Polynomial| {
            let terms = f.terms().iter().map(|term| {
                let coefficient = field.convert(&term.coefficient, Field::Rationals)?;
                Ok(Term { monomial: term.monomial.clone(), coefficient })
            });
            ring.polynomial(terms.collect::<Result<Vec<_>>>()?)
        };
        let generators = self.generators.iter().map(reduce).collect::<Result<Vec<_>>>()?;
        Ok(Orders::new(&ring, &generators, &self.point.in_ring(&ring)?, control))
    }
}

impl Counter for TwoPrimes {
    fn totals(&self) -> &[usize] {
        &self.totals
    }

    fn advance(&mut self, control: &Control) -> Result<()> {
        loop {
            while self.images.len() < 2 {
                control.check()?;
                // There are millions of primes of this size, and long sums of products fit a word.
                let candidate = (1 << 26) + self.random.below(1 << 26);
                if prime::is_prime(candidate) {
                    self.images.extend(self.image(candidate, control));
                }
            }
            let order = self.totals.len() as u64;
            let first = self.images[0].total(order, control)?;
            let second = self.images[1].total(order, control)?;
            if first == second {
                self.totals.push(first);
                return Ok(());
            }
            self.images.remove(usize::from(second > first));
        }
    }
}
