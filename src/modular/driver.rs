//! Choosing the fields for a question, and deciding when its answer can be believed.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use super::lift::{Rows, Scale, lift_over};
use super::run::Role;
use super::{Fingerprint, Run, extension};
use crate::base::control::{Control, lock};
use crate::base::error::Result;
use crate::base::evidence::Evidence;
use crate::field::Field;

/// The word operations that a question over QQ may spend on an unasked proof: about 10 ms.
const EXACT_ALLOWANCE: u64 = 5_000_000;

/// Runs the questions about one input, and remembers what they have shown of its primes.
#[derive(Clone, Debug)]
pub(crate) struct Driver {
    field: Field,
    input: Fingerprint,
    history: Arc<History>,
}

#[derive(Debug, Default)]
struct History {
    /// Set when exact arithmetic has overrun its allowance, so that it is not tried again.
    is_large: AtomicBool,
    /// The primes that have been outvoted.
    unlucky: Mutex<Vec<u64>>,
}

impl Driver {
    pub(crate) fn new(field: Field, input: Fingerprint) -> Self {
        Self { field, input, history: Arc::default() }
    }

    pub(crate) fn input(&self) -> Fingerprint {
        self.input
    }

    /// The driver for a question that has more input.
    pub(crate) fn with(&self, more: Fingerprint) -> Self {
        Self { input: self.input.with(more), ..self.clone() }
    }

    /// Spares every later question the attempt in exact arithmetic, unless it must be proved.
    pub(crate) fn mark_large(&self) {
        self.history.is_large.store(true, Relaxed);
    }

    /// The answer to a question whose answer has no coefficients.
    pub(crate) fn agree<T: PartialEq + Send>(
        &self,
        control: &Control,
        question: impl Fn(&Run) -> Result<T> + Sync,
    ) -> Result<T> {
        match self.directly(control, &question)? {
            Some(answer) => Ok(answer),
            None if self.field.extension().is_some() => {
                let voted = extension::vote(self.field, self.primes(control), control, &question)?;
                voted.map_or_else(|| Run::own(self.field, control, &question), Ok)
            }
            None => self.vote(self.primes(control), control, &question),
        }
    }

    /// The same for a question that is never conclusive, or that runs poorly on several threads: its
    /// first two primes go side by side.
    pub(crate) fn agree_side_by_side<T: PartialEq + Send>(
        &self,
        control: &Control,
        question: impl Fn(&Run) -> Result<T> + Sync,
    ) -> Result<T> {
        self.agree_with_roots(control, || Ok(1), question)
    }

    /// The same with primes that have roots of unity of some small order, which is asked for only
    /// if primes are needed.
    pub(crate) fn agree_with_roots<T: PartialEq + Send>(
        &self,
        control: &Control,
        order: impl FnOnce() -> Result<u64>,
        question: impl Fn(&Run) -> Result<T> + Sync,
    ) -> Result<T> {
        if self.field.extension().is_some() {
            return self.agree(control, question);
        } else if let Some(answer) = self.directly(control, &question)? {
            return Ok(answer);
        }
        let order = order()?;
        let supply = || self.primes(control).filter(move |p| (p - 1) % order == 0);
        let (mut primes, each) = (supply(), control.shared_by(2));
        let ask = |p: Option<u64>| {
            let field = Field::Prime(p.expect("the supply of primes has no end"));
            Run::ask((self.field, field), Role::RECURRING, &each, &question)
        };
        let (p, q) = (primes.next(), primes.next());
        match rayon::join(|| ask(p), || ask(q)) {
            (Ok(Some(first)), _) if first.is_conclusive => Ok(first.value),
            (Ok(Some(first)), Ok(Some(second))) if first.value == second.value => {
                control.rely_on(&Evidence::PROBABLE);
                Ok(first.value)
            }
            (Err(error), _) | (_, Err(error)) => Err(error),
            _ => self.vote(supply(), control, &question),
        }
    }

    /// The answer to a question that, modulo any prime, either proves it or gives up.
    pub(crate) fn prove<T>(
        &self,
        control: &Control,
        question: impl Fn(&Run) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let field = match self.field {
            Field::Rationals => self.primes(control).next().map_or(self.field, Field::Prime),
            field if field.is_exact() => field,
            _ => return Ok(None),
        };
        Ok(Run::ask((self.field, field), Role::RECURRING, control, &question)?
            .and_then(|outcome| outcome.value))
    }

    /// The answer to a question that yields a shape, such as leading monomials, and rows of
    /// coefficients. Runs with equal shapes must be images of one answer, so each row must be
    /// normalised: monic, say.
    pub(crate) fn lift<S: PartialEq + Send, K: Ord + Clone + Send + Sync>(
        &self,
        control: &Control,
        question: impl Fn(&Run) -> Result<(S, Rows<K>)> + Sync,
    ) -> Result<(S, Rows<K>)> {
        self.lift_as(Scale::Kept, control, question)
    }

    /// The same; the scale applies to rows that had to be lifted.
    pub(crate) fn lift_as<S: PartialEq + Send, K: Ord + Clone + Send + Sync>(
        &self,
        scale: Scale,
        control: &Control,
        question: impl Fn(&Run) -> Result<(S, Rows<K>)> + Sync,
    ) -> Result<(S, Rows<K>)> {
        match self.directly(control, &question)? {
            Some(answer) => Ok(answer),
            None if self.field.extension().is_some() => {
                let lifted = extension::lift(self.field, self.primes(control), control, &question)?;
                lifted.map_or_else(|| Run::own(self.field, control, &question), Ok)
            }
            None => lift_over(self.primes(control), scale, control, &question),
        }
    }

    /// The answer in the input's own arithmetic; `None` over an infinite field when that is too costly.
    fn directly<T>(
        &self,
        control: &Control,
        question: &impl Fn(&Run) -> Result<T>,
    ) -> Result<Option<T>> {
        let own = |control: &Control| Run::own(self.field, control, question);
        match self.field {
            Field::Prime(_) => own(control).map(Some),
            Field::Extension(_) if self.field.order().is_some() => own(control).map(Some),
            Field::Rationals | Field::Extension(_) if control.settings().certify => {
                own(control).map(Some)
            }
            Field::Rationals | Field::Extension(_) if self.history.is_large.load(Relaxed) => {
                Ok(None)
            }
            Field::Rationals | Field::Extension(_) => {
                let answer = control.within(EXACT_ALLOWANCE, own)?;
                self.history.is_large.store(answer.is_none(), Relaxed);
                Ok(answer)
            }
            Field::Reals | Field::Complexes | Field::Precise(_) => Err(self.field.inexact()),
        }
    }

    pub(crate) fn unlucky_primes(&self) -> Vec<u64> {
        lock(&self.history.unlucky).clone()
    }

    /// Distinct primes without end, the same for every question.
    pub(crate) fn primes(&self, control: &Control) -> impl Iterator<Item = u64> + use<> {
        let unlucky = self.unlucky_primes();
        self.input.primes(control.settings().seed).filter(move |p| !unlucky.contains(p))
    }

    /// The first answer that is conclusive, or that two of these primes give.
    pub(crate) fn vote<T: PartialEq + Send>(
        &self,
        mut primes: impl Iterator<Item = u64>,
        control: &Control,
        question: &(impl Fn(&Run) -> Result<T> + Sync),
    ) -> Result<T> {
        let mut earlier: Vec<(u64, T)> = Vec::new();
        loop {
            control.check()?;
            let p = primes.next().expect("the supply of primes has no end");
            let fields = (self.field, Field::Prime(p));
            let Some(outcome) = Run::ask(fields, Role::RECURRING, control, question)? else {
                continue;
            };
            if outcome.is_conclusive {
                return Ok(outcome.value);
            }
            if earlier.iter().any(|(_, answer)| *answer == outcome.value) {
                let outvoted = earlier.iter().filter(|(_, answer)| *answer != outcome.value);
                lock(&self.history.unlucky).extend(outvoted.map(|&(p, _)| p));
                control.rely_on(&Evidence::PROBABLE);
                return Ok(outcome.value);
            }
            earlier.push((p, outcome.value));
        }
    }
}
