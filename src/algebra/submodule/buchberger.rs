//! Buchberger's algorithm for left submodules, in the rings that F4 does not take.
//!
//! Pairs are pruned as by Gebauer and Moeller, and taken by their sugar. Over ZZ the basis is a
//! strong one, as in Kandri-Rody and Kapur: a lead includes its coefficient, and each two elements
//! also give the combination whose leading coefficient is the gcd of theirs.

use std::collections::BTreeMap;

use num_integer::Integer;

use super::rows::{Place, Row, Space, integer_of};
use crate::base::control::{Control, Progress};
use crate::base::error::Result;
use crate::field::integer;
use crate::poly::{Monomial, Term};

enum Task {
    /// The combination of two elements that cancels their leads, with the lcm of those.
    Cancel(usize, usize, Term),
    Gcd(usize, usize),
    /// An element times an odd variable of its lead.
    Annihilate(usize, usize),
    Add(Row),
}

pub(super) struct Buchberger {
    pub(super) space: Space,
    /// Each with its sugar.
    elements: Vec<(Row, i64)>,
    /// The elements whose leads no other divides.
    active: Vec<usize>,
    /// By sugar, by the place where the work starts, and by age.
    tasks: BTreeMap<(i64, Place, usize), Task>,
    queued: usize,
}

fn lcm_of(a: &Monomial, b: &Monomial) -> Monomial {
    a.iter().zip(b.iter()).map(|(a, b)| *a.max(b)).collect()
}

impl Buchberger {
    pub(super) fn new(space: Space) -> Self {
        Self { space, elements: Vec::new(), active: Vec::new(), tasks: BTreeMap::new(), queued: 0 }
    }

    fn queue(&mut self, sugar: i64, place: Place, task: Task) {
        self.queued += 1;
        self.tasks.insert((sugar, place, self.queued), task);
    }

    /// Notes a generator, for [`Self::complete`].
    pub(super) fn add(&mut self, row: Row) {
        if let Some(lead) = row.first() {
            let place = self.space.place(lead.0, &lead.1.monomial);
            self.queue(self.space.weight(&row), place, Task::Add(row));
        }
    }

    fn lead(&self, index: usize) -> &(usize, Term) {
        &self.elements[index].0[0]
    }

    /// The basis so far, by ascending leads.
    fn basis(&self) -> Vec<usize> {
        let mut basis = self.active.clone();
        basis.sort_by_cached_key(|&k| self.space.place(self.lead(k).0, &self.lead(k).1.monomial));
        basis
    }

    /// How many elements have been found.
    pub(super) fn age(&self) -> usize {
        self.elements.len()
    }

    /// The elements of the reduced basis that were found since an [`Self::age`].
    pub(super) fn reduced_since(&self, age: usize, control: &Control) -> Result<Vec<Row>> {
        let reduced = |index: usize| {
            let (lead, tail) = self.elements[index].0.split_at(1);
            Ok([lead, &self.remainder(tail, control)?].concat())
        };
        self.basis().into_iter().filter(|&index| index >= age).map(reduced).collect()
    }

    /// The normal form, once the basis is complete as far as the weight of the row.
    pub(super) fn remainder(&self, row: &[(usize, Term)], control: &Control) -> Result<Row> {
        self.space.remainder(row, |component, term| self.reducer(component, term), control)
    }

    /// Over ZZ the one with the least coefficient, which in a complete basis divides the others.
    fn reducer(&self, component: usize, term: &Term) -> Option<&Row> {
        let rows = self.active.iter().map(|&index| &self.elements[index].0);
        rows.filter(|row| row[0].0 == component && row[0].1.monomial.divides(&term.monomial))
            .min_by_key(|row| {
                let size = self.space.ring.is_integral().then(|| integer_of(&row[0].1.coefficient));
                (size, row.len())
            })
    }

    fn lcm(&self, a: usize, b: usize) -> Term {
        let (a, b, ring) = (&self.lead(a).1, &self.lead(b).1, &self.space.ring);
        let coefficient = match ring.is_integral() {
            true => ring
                .field()
                .integer(&integer::lcm(integer_of(&a.coefficient), integer_of(&b.coefficient))),
            false => ring.field().one(),
        };
        Term { monomial: lcm_of(&a.monomial, &b.monomial), coefficient }
    }

    fn queue_pair(&mut self, a: usize, b: usize, task: Task) {
        let (component, monomial) = (self.lead(a).0, self.lcm(a, b).monomial);
        let weight = |monomial: &Monomial| self.space.ring.grading().weight(monomial);
        let excess = |k: usize| self.elements[k].1 - weight(&self.lead(k).1.monomial);
        let sugar = excess(a).max(excess(b)).saturating_add(weight(&monomial));
        self.queue(sugar, self.space.place(component, &monomial), task);
    }

    fn insert(&mut self, row: Row, sugar: i64, control: &Control) -> Result<()> {
        let (ring, new) = (self.space.ring.clone(), self.elements.len());
        control.reserve(row.len() * (64 + 4 * ring.variable_count()))?;
        let sugar = sugar.max(self.space.weight(&row));
        self.elements.push((self.space.normalised(row)?, sugar));
        let (component, lead) = self.lead(new).clone();

        let mut tasks = std::mem::take(&mut self.tasks);
        tasks.retain(|_, task| match task {
            Task::Cancel(a, b, lcm) if self.lead(*a).0 == component => {
                !ring.term_divides(&lead, lcm) || [*a, *b].iter().any(|&k| self.lcm(k, new) == *lcm)
            }
            _ => true,
        });
        self.tasks = tasks;

        let partners = self.active.iter().filter(|&&k| self.lead(k).0 == component);
        let pairs: Vec<_> = partners.map(|&k| (k, self.lcm(k, new))).collect();
        for (old, lcm) in &pairs {
            control.check()?;
            let replaces = |(other, smaller): &(usize, Term)| {
                ring.term_divides(smaller, lcm) && (smaller != lcm || other < old)
            };
            if !pairs.iter().any(replaces) {
                self.queue_pair(*old, new, Task::Cancel(*old, new, lcm.clone()));
            }
            let (a, b) = (&self.lead(*old).1.coefficient, &lead.coefficient);
            if !ring.coefficient_divides(a, b) && !ring.coefficient_divides(b, a) {
                self.queue_pair(*old, new, Task::Gcd(*old, new));
            }
        }
        for &x in ring.odd_variables().iter().filter(|&&x| lead.monomial[x] > 0) {
            let place = self.space.place(component, &lead.monomial);
            self.queue(sugar + ring.grading().weights()[x], place, Task::Annihilate(new, x));
        }
        let mut active = std::mem::take(&mut self.active);
        active
            .retain(|&k| self.lead(k).0 != component || !ring.term_divides(&lead, &self.lead(k).1));
        active.push(new);
        self.active = active;
        Ok(())
    }

    /// The sum of the multiples of some elements that have these leads.
    fn combination(&self, parts: [(usize, Term); 2], control: &Control) -> Result<Row> {
        let multiple = |(index, lead): (usize, Term)| {
            self.space.multiple_with_lead(&self.elements[index].0, &lead, control)
        };
        let [a, b] = parts.map(multiple);
        Ok([a?, b?].concat())
    }

    /// The terms of the element that a task asks for, in no order.
    fn start(&self, task: Task, control: &Control) -> Result<Row> {
        let (ring, field) = (&self.space.ring, self.space.ring.field());
        match task {
            Task::Add(row) => Ok(row),
            Task::Cancel(a, b, lcm) => {
                let opposite = Term { coefficient: field.neg(&lcm.coefficient), ..lcm.clone() };
                self.combination([(a, lcm), (b, opposite)], control)
            }
            Task::Gcd(a, b) => {
                let [m, n] = [a, b].map(|k| integer_of(&self.lead(k).1.coefficient));
                let (bezout, monomial) = (m.extended_gcd(n), self.lcm(a, b).monomial);
                let term = |n| Term { monomial: monomial.clone(), coefficient: field.integer(&n) };
                let (gcd, component) = (term(bezout.gcd), self.lead(a).0);
                if self.reducer(component, &gcd).is_some_and(|by| ring.term_divides(&by[0].1, &gcd))
                {
                    return Ok(Vec::new());
                }
                self.combination([(a, term(bezout.x * m)), (b, term(bezout.y * n))], control)
            }
            Task::Annihilate(index, x) => {
                let monomial = Monomial::variable(ring.variable_count(), x);
                let factor = Term { monomial, coefficient: field.one() };
                self.space.multiple(&factor, &self.elements[index].0, control)
            }
        }
    }

    /// Does all the work whose sugar is at most this. After an error the state is not to be used.
    pub(super) fn complete(&mut self, most: i64, control: &Control) -> Result<()> {
        while let Some(entry) = self.tasks.first_entry().filter(|entry| entry.key().0 <= most) {
            let ((sugar, ..), task) = entry.remove_entry();
            let row = self.remainder(&self.start(task, control)?, control)?;
            if !row.is_empty() {
                self.insert(row, sugar, control)?;
                let (rows, columns) = (self.active.len(), self.tasks.len());
                control.report(Progress { stage: format!("degree {sugar}"), rows, columns });
            }
        }
        Ok(())
    }
}
