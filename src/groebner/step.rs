//! Visiting the degrees that hold S-polynomials, one weight at a time.

use super::block::Found;
use super::solve::Task;
use super::{F4, Level, Truncation};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::grading::DegreePolynomial;
use crate::linalg::elimination::Domain;

/// How far a basis is to be taken.
#[derive(Clone, Copy)]
pub(super) struct Goal<'a> {
    pub(super) truncation: &'a Truncation,
    /// Whether it is enough, at the top of the truncation, to know how many leads there are.
    only_counts: bool,
}

impl<'a> From<&'a Truncation> for Goal<'a> {
    fn from(truncation: &'a Truncation) -> Self {
        Self { truncation, only_counts: false }
    }
}

impl<D: Domain> F4<D> {
    /// Makes the basis right in every degree of the truncation.
    pub(crate) fn advance(&mut self, truncation: &Truncation, control: &Control) -> Result<()> {
        self.pursue(truncation.into(), |_, _| true, control).map(drop)
    }

    /// A numerator that is right within the truncation. The basis need not be.
    pub(crate) fn count(
        &mut self,
        truncation: &Truncation,
        control: &Control,
    ) -> Result<DegreePolynomial> {
        self.count_while(truncation, |_, _| true, control)?;
        self.numerator_within(truncation, control)
    }

    /// Works towards that numerator for as long as a test, which is given the next weight, allows
    /// it; says whether it got to the end.
    pub(crate) fn count_while(
        &mut self,
        truncation: &Truncation,
        go_on: impl Fn(&Self, i64) -> bool,
        control: &Control,
    ) -> Result<bool> {
        self.pursue(Goal { truncation, only_counts: true }, go_on, control)
    }

    fn pursue(
        &mut self,
        goal: Goal,
        go_on: impl Fn(&Self, i64) -> bool,
        control: &Control,
    ) -> Result<bool> {
        while let Some(weight) = self.next_weight(goal, control)? {
            if !go_on(self, weight) {
                return Ok(false);
            }
            self.visit(weight, goal, control)?;
        }
        Ok(true)
    }

    /// Goes on until the minimal generators of the kept part are all there. The basis of that part
    /// may be far from complete then.
    pub(crate) fn eliminate(&mut self, control: &Control) -> Result<()> {
        let may_gain = |own: &Self, _| {
            let is_source = |pair: &[u32; 3]| (pair[0] as usize) < own.module.eliminated;
            own.waiting
                .values()
                .any(|at| !at.generators.is_empty() || at.pairs.iter().any(is_source))
        };
        self.pursue((&Truncation::Everything).into(), may_gain, control).map(drop)
    }

    fn only_counts(&self, goal: Goal, level: &Level) -> bool {
        goal.only_counts && !goal.truncation.holds(&self.module.grading, level, 1)
    }

    /// The levels, by weight, at which a pair or a generator waits that the goal needs.
    fn due(&self, goal: Goal) -> impl Iterator<Item = &Level> {
        let due = self.waiting.iter().filter(move |(level, waiting)| {
            goal.truncation.holds(&self.module.grading, level, 0)
                && (waiting.owed == 0 || !self.only_counts(goal, level))
        });
        due.map(|(level, _)| level)
    }

    pub(super) fn next_weight(&mut self, goal: Goal, control: &Control) -> Result<Option<i64>> {
        self.pair_leads(goal.truncation, control)?;
        Ok(self.due(goal).next().map(|&(weight, _)| weight))
    }

    /// Reduces the S-polynomials of this weight, which [`Self::next_weight`] gave.
    pub(super) fn visit(&mut self, weight: i64, goal: Goal, control: &Control) -> Result<()> {
        self.fine.settle();
        let levels: Vec<_> =
            self.due(goal).take_while(|level| level.0 == weight).cloned().collect();
        for level in &levels {
            self.waiting.entry(level.clone()).and_modify(|waiting| waiting.owed = 0);
        }
        self.lower_generators(&levels, control)?;
        let bounds = self.rank_bounds(&levels, control)?;
        let task =
            |(level, bound)| Task { only_counts: self.only_counts(goal, &level), level, bound };
        let mut tasks: Vec<_> = levels.into_iter().zip(bounds).map(task).collect();
        let found = self.solve_all(&tasks, control)?;
        tasks.iter().for_each(|task| drop(self.waiting.remove(&task.level)));
        for (&(task, _), found) in &found {
            tasks[task].bound = tasks[task].bound.saturating_sub(found.rank() + found.owed);
        }
        self.highest_weight = self.highest_weight.max(weight);
        let mut new = Vec::new();
        for ((task, _), Found { groups, left, owed, sampled, exhaustive_work, work }) in found {
            self.is_sampled |= sampled && tasks[task].bound > 0;
            self.proof_allowance = self.proof_allowance.saturating_sub(exhaustive_work);
            self.work += work;
            new.extend(groups);
            if owed > 0 {
                let waiting = self.waiting.entry(tasks[task].level.clone()).or_default();
                waiting.pairs.extend(left);
                waiting.owed += owed;
            }
        }
        // In descending order, most quotients (earlier leads) : lead are generated by variables.
        new.sort_unstable_by(|a, b| a.leads.cmp(&b.leads));
        if !self.divisors.is_empty() {
            self.install_divided(new);
        } else {
            new.into_iter().for_each(|group| self.install(group));
        }
        Ok(())
    }
}
