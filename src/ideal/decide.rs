//! Choosing the arithmetic for a question, and deciding when its answer can be believed.
//!
//! Over ZZ/p there is one evaluation. Over QQ, a small or certified job is done exactly, which
//! proves it; any other is done modulo random primes until two agree.

use std::sync::atomic::Ordering::Relaxed;

use super::Ideal;
use super::image::{Evaluation, Reliance, Store};
use super::oracle::Oracle;
use crate::control::{Control, Note, lock};
use crate::error::{Error, Result};
use crate::field::random::{Random, mix};
use crate::field::{Field, Scalar, prime};
use crate::linalg::elimination::{Integers, Modular, Narrow, Wide};
use crate::ring::Polynomial;

/// The word operations that a question over QQ may spend on an unasked proof: about 10 ms.
const EXACT_ALLOWANCE: u64 = 5_000_000;

/// Where primes are drawn: 1.5 million of them, and the largest that the fastest kernel takes.
const POOL: std::ops::Range<u64> = 1 << 23..1 << 25;

/// Something to ask of each arithmetic in turn.
pub(super) trait Question<T>: Fn(&dyn Oracle) -> Result<T> + Sync {}
impl<T, F: Fn(&dyn Oracle) -> Result<T> + Sync> Question<T> for F {}

/// A hash of the rational input, from which its primes are drawn.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fingerprint {
    hash: u64,
    /// Whether a coefficient is large enough to be a multiple of a prime of the pool.
    is_tall: bool,
}

impl Fingerprint {
    pub(super) fn of(polynomials: &[Polynomial]) -> Self {
        let (mut hash, mut is_tall) = (0, false);
        for term in polynomials.iter().flat_map(Polynomial::terms) {
            let Scalar::Rational(q) = &term.coefficient else { break };
            let exponents = term.monomial.iter().fold(q.numer().sign() as u64, |hash, &e| {
                hash.wrapping_mul(1_000_003) ^ u64::from(e)
            });
            hash = q
                .numer()
                .iter_u64_digits()
                .chain(q.denom().iter_u64_digits())
                .fold(mix(hash, exponents), mix);
            is_tall |= term.coefficient.bits() >= POOL.start.ilog2().into();
        }
        Self { hash, is_tall }
    }

    /// For a question with a second input. It keeps the primes of the first, and with them all that
    /// has been computed, unless the second could be a multiple of one of them.
    pub(super) fn with(self, other: Self) -> Self {
        if other.is_tall && other.hash != self.hash {
            Self { hash: mix(self.hash, other.hash), is_tall: true }
        } else {
            self
        }
    }

    /// Distinct primes of the pool, without end.
    pub(super) fn primes(self, seed: u64) -> impl Iterator<Item = u64> {
        let (mut random, mut seen) =
            (Random::new(mix(self.hash, seed)), rustc_hash::FxHashSet::default());
        std::iter::repeat_with(move || (POOL.start + random.below(POOL.end - POOL.start)) | 1)
            .filter(move |&n| prime::is_prime(n) && seen.insert(n))
    }
}

/// Asks modulo one prime.
pub(super) fn ask_modulo<T>(
    p: u64,
    store: Store,
    control: &Control,
    question: &impl Question<T>,
) -> Result<(T, Reliance)> {
    let ask = |oracle: &dyn Oracle| Ok((question(oracle)?, oracle.reliance()));
    match Narrow::new(p) {
        Some(kernel) => ask(&Evaluation::new(Modular(kernel), store, control)),
        None => ask(&Evaluation::new(Modular(Wide::new(p)), store, control)),
    }
}

impl Ideal {
    /// The answer in the ring's own arithmetic; `None` over QQ when that is too costly.
    pub(super) fn ask_directly<T>(
        &self,
        control: &Control,
        question: &impl Question<T>,
    ) -> Result<Option<T>> {
        let certify = control.settings().certify;
        let exactly =
            |control: &Control| question(&Evaluation::new(Integers, Store::Kept(0, true), control));
        match self.ring().field() {
            Field::Prime(p) => {
                let (answer, reliance) = ask_modulo(p, Store::Kept(p, certify), control, question)?;
                if reliance == Reliance::RandomCombinations {
                    control.note(Note::Unproved);
                }
                Ok(Some(answer))
            }
            Field::Rationals if certify => exactly(control).map(Some),
            Field::Rationals if self.0.is_large.load(Relaxed) => Ok(None),
            Field::Rationals => {
                let answer = control.within(EXACT_ALLOWANCE, exactly)?;
                self.0.is_large.store(answer.is_none(), Relaxed);
                Ok(answer)
            }
            field => Err(Error::invalid(format!("this question is about all degrees at once, or about leading terms, which floating point cannot decide over {field}"))
                .with_help("use a ring over QQ, or ask about one degree with hilbert or dualSpace")),
        }
    }

    /// The answer to a question whose answer has no coefficients.
    pub(super) fn decide<T: PartialEq + Send>(
        &self,
        control: &Control,
        question: impl Question<T>,
    ) -> Result<T> {
        self.decide_with(self.0.fingerprint, control, question)
    }

    /// The same, for a question with more input than this ideal.
    pub(super) fn decide_with<T: PartialEq + Send>(
        &self,
        input: Fingerprint,
        control: &Control,
        question: impl Question<T>,
    ) -> Result<T> {
        match self.ask_directly(control, &question)? {
            Some(answer) => Ok(answer),
            None => self.vote(self.primes(input, control), control, &question),
        }
    }

    pub(super) fn primes(
        &self,
        input: Fingerprint,
        control: &Control,
    ) -> impl Iterator<Item = u64> + use<> {
        let unlucky = lock(&self.0.unlucky_primes).clone();
        input.primes(control.settings().seed).filter(move |p| !unlucky.contains(p))
    }

    /// The first answer that two of these primes give.
    pub(super) fn vote<T: PartialEq + Send>(
        &self,
        mut primes: impl Iterator<Item = u64>,
        control: &Control,
        question: &impl Question<T>,
    ) -> Result<T> {
        let each = control.shared_by(2);
        let ask = |p: u64| ask_modulo(p, Store::Kept(p, false), &each, question);
        let mut next = || primes.next().expect("the supply of primes has no end");
        let (p, q) = (next(), next());
        let (first, second) = rayon::join(|| ask(p), || ask(q));
        let (first, reliance) = first?;
        if reliance == Reliance::Nothing {
            return Ok(first);
        }
        let (mut earlier, mut latest) = (vec![(p, first)], (q, second?.0));
        while earlier.iter().all(|(_, answer)| *answer != latest.1) {
            let p = next();
            earlier.push(std::mem::replace(&mut latest, (p, ask(p)?.0)));
        }
        lock(&self.0.unlucky_primes)
            .extend(earlier.iter().filter(|(_, answer)| *answer != latest.1).map(|&(p, _)| p));
        control.note(Note::Unproved);
        Ok(latest.1)
    }
}
