//! Saturation by an ideal: by each generator as a last variable, then the intersection of those.

use std::sync::Arc;

use super::Ideal;
use super::forms::{self, Support};
use super::image::{Evaluation, Generators, feed_intersection, frame_of, intersection_frame};
use crate::control::Control;
use crate::dual::staircase::{Forms, Frame, Goal, Staircase};
use crate::error::Result;
use crate::linalg::elimination::Domain;
use crate::ring::{DegreePolynomial, Monomial};

enum Kind<E> {
    /// Saturation by this variable, which is moved behind the others.
    Variable(usize),
    /// Saturation by g, as by a new last variable y with y - g added to the ideal.
    Form(Forms<E>),
    Intersection,
}

struct Step<D: Domain> {
    kind: Kind<D::Element>,
    staircase: Staircase<D>,
    /// Whether the result differs from the input.
    changed: bool,
    input: Generators<D>,
    /// Generators of the result, once they have been asked for.
    result: Option<Generators<D>>,
}

/// The steps taken so far. They always come in the same order, so an interrupted run resumes.
pub(super) struct Saturation<D: Domain> {
    steps: Vec<Step<D>>,
}

impl<D: Domain> Default for Saturation<D> {
    fn default() -> Self {
        Self { steps: Vec::new() }
    }
}

/// One pass over the steps.
struct Run<'r, D: Domain> {
    evaluation: &'r Evaluation<'r, D>,
    frame: Frame,
    steps: &'r mut Vec<Step<D>>,
    next: usize,
}

/// What a saturation comes to.
#[derive(Clone, Copy)]
enum Outcome {
    Unchanged,
    Unit,
    Step(usize),
}

impl<D: Domain> Saturation<D> {
    pub(super) fn generators(
        &mut self,
        evaluation: &Evaluation<D>,
        ideal: &Ideal,
        base: &Ideal,
        by: &Ideal,
    ) -> Result<Generators<D>> {
        let mut run = Run { evaluation, frame: frame_of(ideal)?, steps: &mut self.steps, next: 0 };
        let outcome = run.saturate(base, by)?;
        run.generators(outcome, base)
    }

    /// The series needs no generators: it is the same in any order, and with y as without.
    pub(super) fn numerator(
        &mut self,
        evaluation: &Evaluation<D>,
        ideal: &Ideal,
        base: &Ideal,
        by: &Ideal,
    ) -> Result<DegreePolynomial> {
        let (frame, control) = (frame_of(ideal)?, evaluation.control);
        let mut run = Run { evaluation, frame: frame.clone(), steps: &mut self.steps, next: 0 };
        let step = match run.saturate(base, by)? {
            Outcome::Unit => return Ok(DegreePolynomial::zero(&frame.grading)),
            Outcome::Step(step) => step,
            // Saturating by h changes nothing either, and counts in this ideal's own frame.
            Outcome::Unchanged => {
                run.step(Kind::Variable(frame.variables() - 1), &[Outcome::Unchanged], base)?
            }
        };
        let Step { kind, staircase, .. } = &mut self.steps[step];
        let numerator = staircase.numerator(control)?;
        let Kind::Form(g) = kind else { return Ok(numerator) };
        let quotient = numerator.over_one_minus(&frame.level(&g.support[0]).1, control)?;
        Ok(quotient.expect("y - g is a nonzerodivisor, so its factor divides the numerator"))
    }
}

impl<D: Domain> Run<'_, D> {
    fn saturate(&mut self, base: &Ideal, by: &Ideal) -> Result<Outcome> {
        let h = self.frame.variables() - 1;
        // A finished step does not look at its input again, but its answer still rests on it.
        self.generators(Outcome::Unchanged, base)?;
        let mut parts = Vec::new();
        for g in self.evaluation.divisors(by)? {
            let kinds = match &g.support[..] {
                [monomial] => {
                    (0..h).filter(|&variable| monomial[variable] > 0).map(Kind::Variable).collect()
                }
                _ => vec![Kind::Form(g)],
            };
            let (mut outcome, mut changed) = (Outcome::Unchanged, false);
            for kind in kinds {
                let step = self.step(kind, &[outcome], base)?;
                (outcome, changed) = (Outcome::Step(step), changed || self.steps[step].changed);
            }
            // Every part holds the ideal, so one that equals it is the intersection.
            if !changed {
                return Ok(outcome);
            }
            parts.push(outcome);
        }
        let mut parts = parts.into_iter();
        let first = parts.next().unwrap_or(Outcome::Unit);
        parts.try_fold(first, |all, part| {
            self.step(Kind::Intersection, &[all, part], base).map(Outcome::Step)
        })
    }

    /// Finishes the next step, starting it if this is the first run to get here.
    fn step(&mut self, kind: Kind<D::Element>, inputs: &[Outcome], base: &Ideal) -> Result<usize> {
        if self.next == self.steps.len() {
            let inputs: Vec<_> =
                inputs.iter().map(|&input| self.generators(input, base)).collect::<Result<_>>()?;
            let staircase = self.start(&kind, &inputs);
            let changed = matches!(kind, Kind::Intersection);
            self.steps.push(Step {
                kind,
                staircase,
                changed,
                input: inputs[0].clone(),
                result: None,
            });
        }
        let (step, control) = (&mut self.steps[self.next], self.evaluation.control);
        match step.kind {
            Kind::Intersection => step.staircase.advance(&Goal::Everything, control)?,
            _ => step.staircase.saturate(&mut step.changed, control)?,
        }
        self.evaluation.rely_on(&step.staircase);
        self.next += 1;
        Ok(self.next - 1)
    }

    fn start(&self, kind: &Kind<D::Element>, inputs: &[Generators<D>]) -> Staircase<D> {
        let (domain, mut frame) = (&self.evaluation.domain, self.frame.clone());
        let variables = frame.variables();
        let with_y = |e: u32| {
            move |monomial: &Monomial| monomial[..variables].iter().copied().chain([e, 0]).collect()
        };
        let forms: Vec<_> = match kind {
            Kind::Intersection => {
                let mut staircase = Staircase::new(domain.clone(), intersection_frame(frame));
                feed_intersection(&mut staircase, &inputs[0], &inputs[1]);
                return staircase;
            }
            &Kind::Variable(variable) => {
                frame.weights[variable..].rotate_left(1);
                frame.degrees[variable..].rotate_left(1);
                let moved = |monomial: &Monomial| {
                    let mut monomial = monomial.clone();
                    monomial[variable..variables].rotate_left(1);
                    monomial
                };
                inputs[0].iter().map(|forms| forms.with_monomials(moved)).collect()
            }
            Kind::Form(g) => {
                let (weight, degree) = frame.level(&g.support[0]);
                frame.weights.push(weight);
                frame.degrees.push(degree);
                let minus_y = Forms {
                    support: vec![with_y(1)(&Monomial::one(variables))],
                    entries: vec![domain.unit(true)],
                };
                let definition = g.with_monomials(with_y(0)).beside(&minus_y);
                inputs[0]
                    .iter()
                    .map(|forms| forms.with_monomials(with_y(0)))
                    .chain([definition])
                    .collect()
            }
        };
        let mut staircase = Staircase::new(domain.clone(), frame);
        forms.into_iter().for_each(|forms| staircase.add(forms));
        staircase
    }

    fn generators(&mut self, outcome: Outcome, base: &Ideal) -> Result<Generators<D>> {
        let (domain, variables) = (&self.evaluation.domain, self.frame.variables());
        let step = match outcome {
            Outcome::Unchanged => {
                return self.evaluation.saturated_generators(base, &Goal::Everything);
            }
            Outcome::Unit => return Ok(vec![Arc::new(forms::one(domain, variables + 1))]),
            Outcome::Step(step) => &mut self.steps[step],
        };
        if let Some(known) = step.result.as_ref().or(Some(&step.input).filter(|_| !step.changed)) {
            return Ok(known.clone());
        }
        let relations = step.staircase.minimal_relations();
        let result: Vec<_> = match &step.kind {
            Kind::Intersection => {
                step.staircase.relations_since(0).map(|forms| forms.in_component(0)).collect()
            }
            &Kind::Variable(variable) => {
                let restored = |monomial: &Monomial| {
                    let mut monomial = monomial.clone();
                    monomial[variable..variables].rotate_right(1);
                    monomial
                };
                relations.map(|forms| forms.with_monomials(restored)).collect()
            }
            Kind::Form(g) => relations
                .map(|forms| substitute(domain, &forms, g, self.evaluation.control))
                .collect::<Result<_>>()?,
        };
        Ok(step.result.insert(result.into_iter().map(Arc::new).collect()).clone())
    }
}

/// Replaces the last variable by the form g.
fn substitute<D: Domain>(
    domain: &D,
    forms: &Forms<D::Element>,
    g: &Forms<D::Element>,
    control: &Control,
) -> Result<Forms<D::Element>> {
    let y = g.support[0].len() - 1;
    let mut powers = vec![forms::one(domain, y + 1)];
    for k in 0..forms.support.iter().map(|monomial| monomial[y]).max().unwrap_or(0) as usize {
        powers.push(forms::products(domain, &powers[k], g, control)?);
    }
    let (mut support, mut images) = (Support::default(), Vec::new());
    for monomial in &forms.support {
        let (rest, power): (Monomial, _) =
            (monomial[..y].iter().copied().chain([0]).collect(), &powers[monomial[y] as usize]);
        control.spend(30 * (power.support.len() * forms.rows().count()) as u64)?;
        let places: Vec<_> = power
            .support
            .iter()
            .map(|other| Ok(support.number(rest.mul(other)?)))
            .collect::<Result<_>>()?;
        images.push((places, &power.entries));
    }
    let mut entries = Vec::new();
    for row in forms.rows() {
        control.check()?;
        let mut sums = vec![D::Element::default(); support.monomials.len()];
        for (entry, (places, factors)) in row.iter().zip(&images) {
            places
                .iter()
                .zip(*factors)
                .for_each(|(&place, factor)| domain.add_product(&mut sums[place], entry, factor));
        }
        entries.append(&mut sums);
    }
    Ok(Forms { support: support.monomials, entries })
}
