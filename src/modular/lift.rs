//! Answers with coefficients: over QQ, lifted from as many primes as their size takes.

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;

use super::Run;
use super::run::Role;
use crate::base::control::{Control, Progress};
use crate::base::error::Result;
use crate::base::evidence::Evidence;
use crate::field::lift::{Lifter, Scaled};
use crate::field::{Field, Scalar};
use crate::groebner::Trace;

/// Rows of coefficients, each under a key such as a monomial or a position. Zeros may be left out,
/// and a row may come back in another order.
pub(crate) type Rows<K> = Vec<Vec<(K, Scalar)>>;

/// What a run costs however small its question, in word operations.
const RUN_OVERHEAD: u64 = 150_000;

/// The form of a lifted row.
#[derive(Clone, Copy)]
pub(crate) enum Scale {
    /// As the runs gave it, in lowest terms.
    Kept,
    /// Times some positive number that leaves integers, which spares a gcd for each.
    Cleared,
}

/// The primes that gave one shape, and what they gave.
struct Lift<S, K> {
    shape: S,
    /// For each row, the keys that any prime has had, as they were met.
    keys: Vec<Vec<K>>,
    lifter: Lifter,
}

/// Rows as a prime gave them. A round's runs wait in this form, which takes far less memory.
type Residues<K> = Vec<Vec<(K, u32)>>;

fn residues<K>(rows: Rows<K>) -> Residues<K> {
    let residue = |(key, scalar)| match scalar {
        Scalar::Residue(residue) => (key, residue as u32),
        _ => unreachable!("a run modulo a prime gives residues"),
    };
    let row = |row: Vec<_>| {
        let mut own = Vec::with_capacity(row.len());
        own.extend(row.into_iter().map(residue));
        own
    };
    rows.into_iter().map(row).collect()
}

/// The residues of a row in the order of its keys, which gain those that they lack.
fn aligned<K: Ord + Clone>(keys: &mut Vec<K>, row: Vec<(K, u32)>) -> Vec<u32> {
    if keys.is_empty() {
        keys.extend(row.iter().map(|term| term.0.clone()));
    }
    if keys.iter().eq(row.iter().map(|term| &term.0)) {
        return row.iter().map(|term| term.1).collect();
    }
    let mut own: BTreeMap<_, _> = row.into_iter().collect();
    let mut residues: Vec<_> = keys.iter().map(|key| own.remove(key).unwrap_or(0)).collect();
    residues.extend(own.values());
    keys.extend(own.into_keys());
    residues
}

impl<S, K: Ord + Clone + Send + Sync> Lift<S, K> {
    fn push(&mut self, p: u64, rows: Residues<K>) {
        let lifter = &self.lifter;
        let residues = self.keys.par_iter_mut().zip(rows).enumerate().with_min_len(16).map(
            |(index, (keys, row))| {
                if lifter.is_pending(index) { aligned(keys, row) } else { Vec::new() }
            },
        );
        let residues: Vec<_> = residues.collect();
        self.lifter.push(p, residues.into_iter());
    }

    fn finish(self, lifted: Vec<Scaled>, scale: Scale, control: &Control) -> Result<(S, Rows<K>)> {
        let row = |(keys, scaled): (Vec<K>, Scaled)| {
            control.check()?;
            let fractions = match scale {
                Scale::Kept => scaled.fractions(),
                Scale::Cleared => scaled.numerators.into_iter().map(Into::into).collect(),
            };
            Ok(keys.into_iter().zip(fractions.into_iter().map(Scalar::Rational)).collect())
        };
        Ok((self.shape, self.keys.into_par_iter().zip(lifted).map(row).collect::<Result<_>>()?))
    }
}

/// Lifts until every row is far shorter than the product of the primes. From time to time, exact
/// arithmetic gets the work that the runs have cost by their number alone: it wins when a small
/// question has huge coefficients.
pub(crate) fn lift_over<S: PartialEq + Send, K: Ord + Clone + Send + Sync>(
    mut primes: impl Iterator<Item = u64>,
    scale: Scale,
    control: &Control,
    question: &(impl Fn(&Run) -> Result<(S, Rows<K>)> + Sync),
) -> Result<(S, Rows<K>)> {
    let mut lifts: Vec<Lift<S, K>> = Vec::new();
    let (mut used, trace) = (0, Arc::new(Trace::default()));
    loop {
        if used >= 64 && usize::is_power_of_two(used) {
            let exactly = |control: &Control| Run::own(Field::Rationals, control, question);
            if let Some(answer) = control.within(used as u64 * RUN_OVERHEAD, exactly)? {
                return Ok(answer);
            }
        }
        // The size of a round does not depend on the threads, so nor do the primes that are used.
        let round: Vec<_> = primes
            .by_ref()
            .take(if used < 8 { 2 } else { (used / 16).next_power_of_two().clamp(2, 8) })
            .collect();
        let each = control.shared_by(round.len());
        // The first two primes are those that every question about this input asks.
        let role = Role { is_recurring: used == 0, trace: Some(Arc::clone(&trace)), point: None };
        let ask = |&p: &u64| {
            let outcome =
                Run::ask((Field::Rationals, Field::Prime(p)), role.clone(), &each, question)?;
            Ok(outcome.map(|outcome| (outcome.value.0, residues(outcome.value.1))))
        };
        let outcomes: Vec<_> = round.par_iter().with_max_len(1).map(ask).collect::<Result<_>>()?;
        used += round.len();
        control.report(Progress {
            stage: format!("prime {used} of a lift to QQ"),
            ..Progress::default()
        });
        for (p, outcome) in round.into_iter().zip(outcomes) {
            let Some((shape, rows)) = outcome else { continue };
            let known =
                lifts.iter().position(|lift| lift.shape == shape && lift.keys.len() == rows.len());
            let position = known.unwrap_or_else(|| {
                lifts.push(Lift {
                    shape,
                    keys: vec![Vec::new(); rows.len()],
                    lifter: Lifter::new(rows.len()),
                });
                lifts.len() - 1
            });
            lifts[position].push(p, rows);
        }
        for position in 0..lifts.len() {
            if let Some(lifted) = lifts[position].lifter.try_finish(control)? {
                control.rely_on(&Evidence::PROBABLE);
                return lifts.swap_remove(position).finish(lifted, scale, control);
            }
        }
    }
}
