//! Answers with coefficients: over QQ, lifted from as many primes as their size takes.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::One;
use rayon::prelude::*;

use super::Ideal;
use super::decide::{Fingerprint, ask_modulo};
use super::image::{Cache, Store};
use super::oracle::{Oracle, TermLists};
use crate::control::{Control, Note, Progress};
use crate::error::Result;
use crate::field::lift::{Extension, reconstruct};
use crate::field::{Field, Scalar};
use crate::ring::{Monomial, Polynomial, Term};

/// An answer at one prime, with the corners behind it. Only answers with the same corners are
/// images of one answer over QQ.
pub(super) type Shaped = (Vec<Monomial>, TermLists);

/// The coefficients of one polynomial, modulo the product of some primes.
type Residues = BTreeMap<Monomial, BigInt>;
type Guess = Option<Vec<Term>>;

/// The primes that gave one shape, and what they gave.
struct Lift {
    corners: Vec<Monomial>,
    modulus: BigInt,
    residues: Vec<Residues>,
    /// The polynomials that have been reconstructed, and that every later prime has confirmed.
    guesses: Vec<Guess>,
    /// The size of the modulus at which to try the others again.
    next_try: u64,
}

impl Lift {
    fn new((corners, lists): &Shaped) -> Self {
        let (residues, guesses) = (vec![BTreeMap::new(); lists.len()], vec![None; lists.len()]);
        Self { corners: corners.clone(), modulus: BigInt::one(), residues, guesses, next_try: 0 }
    }

    /// Takes in one more prime, and says whether it confirmed a guess at every polynomial.
    fn extend(&mut self, p: u64, lists: TermLists, control: &Control) -> Result<bool> {
        let (extension, modulus) = (Extension::new(&self.modulus, p), &self.modulus * p);
        let is_due = modulus.bits() >= self.next_try;
        let update = |((known, guess), terms): ((&mut Residues, &mut Guess), Vec<Term>)| {
            control.check()?;
            let image: BTreeMap<_, _> =
                terms.into_iter().map(|term| (term.monomial, term.coefficient)).collect();
            let residue = |monomial: &Monomial| match image.get(monomial) {
                Some(&Scalar::Residue(residue)) => residue,
                _ => 0,
            };
            for monomial in image.keys() {
                known.entry(monomial.clone()).or_default();
            }
            known
                .iter_mut()
                .for_each(|(monomial, number)| extension.apply(number, residue(monomial)));
            let agrees = |term: &Term| {
                Field::Prime(p).convert(&term.coefficient, Field::Rationals)
                    == Ok(Scalar::Residue(residue(&term.monomial)))
            };
            guess.take_if(|terms| terms.len() != known.len() || !terms.iter().all(agrees));
            Ok(guess.is_some())
        };
        let confirmed: Vec<_> = self
            .residues
            .par_iter_mut()
            .zip(&mut self.guesses)
            .zip(lists)
            .map(update)
            .collect::<Result<_>>()?;
        if is_due {
            // A failed try costs about as much as a successful one, so they come geometrically.
            self.next_try = modulus.bits() * 9 / 8;
            self.residues
                .par_iter()
                .zip(&mut self.guesses)
                .filter(|(_, guess)| guess.is_none())
                .try_for_each(|(known, guess)| {
                    let term = |(monomial, q): (&Monomial, _)| Term {
                        monomial: monomial.clone(),
                        coefficient: Scalar::Rational(q),
                    };
                    *guess = reconstruct(known.values(), &modulus)
                        .map(|fractions| known.keys().zip(fractions).map(term).collect());
                    control.check()
                })?;
        }
        self.modulus = modulus;
        Ok(confirmed.iter().all(|&confirmed| confirmed))
    }
}

impl Ideal {
    /// The polynomials that a question yields.
    pub(super) fn lift(
        &self,
        input: Fingerprint,
        control: &Control,
        question: impl Fn(&dyn Oracle) -> Result<Shaped> + Sync,
    ) -> Result<Vec<Polynomial>> {
        let lists = match self.ask_directly(control, &question)? {
            Some((_, lists)) => lists,
            None => lift_over(self.primes(input, control), control, &question)?,
        };
        lists.into_iter().map(|terms| self.ring().polynomial(terms)).collect()
    }
}

/// Lifts until a fresh prime confirms the whole answer.
pub(super) fn lift_over(
    mut primes: impl Iterator<Item = u64>,
    control: &Control,
    question: &(impl Fn(&dyn Oracle) -> Result<Shaped> + Sync),
) -> Result<TermLists> {
    let mut lifts: Vec<Lift> = Vec::new();
    let mut used = 0;
    loop {
        // The first two primes are those that every question about this ideal asks.
        let store =
            |p| if used == 0 { Store::Kept(p, false) } else { Store::Scratch(Cache::default()) };
        let round: Vec<_> = primes
            .by_ref()
            .take(if used == 0 { 2 } else { rayon::current_num_threads().min(used) })
            .collect();
        let each = control.shared_by(round.len());
        let answers: Vec<_> = round
            .par_iter()
            .map(|&p| ask_modulo(p, store(p), &each, question))
            .collect::<Result<_>>()?;
        for (&p, (answer, _)) in round.iter().zip(answers) {
            used += 1;
            control.report(Progress {
                stage: format!("prime {used} of a lift to QQ"),
                ..Progress::default()
            });
            let same_shape =
                |lift: &Lift| lift.corners == answer.0 && lift.residues.len() == answer.1.len();
            let mut lift = lifts
                .iter()
                .position(same_shape)
                .map_or_else(|| Lift::new(&answer), |known| lifts.swap_remove(known));
            if lift.extend(p, answer.1, control)? {
                control.note(Note::Unproved);
                return Ok(lift.guesses.into_iter().flatten().collect());
            }
            lifts.push(lift);
        }
    }
}
