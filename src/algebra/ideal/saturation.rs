//! Saturation by an ideal: by each generator as a last variable, then the intersection of those.

use std::sync::Arc;

use super::Ideal;
use super::forms::{self, Support};
use super::own_basis::{feed_intersection, intersection_module, module_of};
use super::specialization::{Generators, OverField, Purpose};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::grading::DegreePolynomial;
use crate::groebner::{F4, Forms, FreeModule, Truncation};
use crate::linalg::elimination::Domain;
use crate::poly::Monomial;

enum Kind<E> {
    /// Saturation by this variable, which is moved behind the others. On the way it divides by
    /// the second list too, whose variables come later in the same product.
    Variable(usize, Vec<usize>),
    /// Saturation by g, as by a new last variable y with y - g added to the ideal.
    Form(Forms<E>),
    Intersection,
}

struct Step<D: Domain> {
    kind: Kind<D::Element>,
    basis: F4<D>,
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
struct Pass<'r, D: Domain> {
    over: &'r OverField<'r, D>,
    ideal: &'r Ideal,
    module: FreeModule,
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
        over: &OverField<D>,
        ideal: &Ideal,
        base: &Ideal,
        by: &Ideal,
    ) -> Result<Generators<D>> {
        let mut run =
            Pass { over, ideal, module: module_of(ideal)?, steps: &mut self.steps, next: 0 };
        let outcome = run.saturate(base, by)?;
        run.generators(outcome, base)
    }

    /// The series needs no generators: it is the same in any order, and with y as without.
    pub(super) fn numerator(
        &mut self,
        over: &OverField<D>,
        ideal: &Ideal,
        base: &Ideal,
        by: &Ideal,
    ) -> Result<DegreePolynomial> {
        let (module, control) = (module_of(ideal)?, over.control);
        let mut run = Pass { over, ideal, module: module.clone(), steps: &mut self.steps, next: 0 };
        let step = match run.saturate(base, by)? {
            Outcome::Unit => return Ok(DegreePolynomial::zero(&module.grading)),
            Outcome::Step(step) => step,
            // Saturating by h changes nothing either, and counts in this ideal's own module.
            Outcome::Unchanged => run.step(
                Kind::Variable(module.variables() - 1, Vec::new()),
                &[Outcome::Unchanged],
                base,
            )?,
        };
        let Step { kind, basis, .. } = &mut self.steps[step];
        let numerator = basis.numerator(control)?;
        let Kind::Form(g) = kind else { return Ok(numerator) };
        let quotient = numerator.over_one_minus(&module.level(&g.support[0]).1, control)?;
        Ok(quotient.expect("y - g is a nonzerodivisor, so its factor divides the numerator"))
    }
}

impl<D: Domain> Pass<'_, D> {
    fn saturate(&mut self, base: &Ideal, by: &Ideal) -> Result<Outcome> {
        let h = self.module.variables() - 1;
        // A finished step does not look at its input again, but its answer still rests on it.
        self.generators(Outcome::Unchanged, base)?;
        let mut parts = Vec::new();
        for g in self.over.divisors(by)? {
            let kinds = match &g.support[..] {
                [monomial] => {
                    let all: Vec<_> = (0..h).filter(|&variable| monomial[variable] > 0).collect();
                    (0..all.len()).map(|k| Kind::Variable(all[k], all[k + 1..].to_vec())).collect()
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
            let basis = self.start(&kind, &inputs);
            let changed = matches!(kind, Kind::Intersection);
            self.steps.push(Step { kind, basis, changed, input: inputs[0].clone(), result: None });
        }
        let (step, control) = (&mut self.steps[self.next], self.over.control);
        match &step.kind {
            Kind::Intersection => step.basis.advance(&Truncation::Everything, control)?,
            Kind::Variable(_, later) => {
                let moved: Vec<_> = later.iter().map(|variable| variable - 1).collect();
                step.changed = step.basis.saturate(&moved, control)?;
            }
            Kind::Form(_) => step.changed = step.basis.saturate(&[], control)?,
        }
        self.over.rely_on(&step.basis);
        self.next += 1;
        Ok(self.next - 1)
    }

    fn start(&self, kind: &Kind<D::Element>, inputs: &[Generators<D>]) -> F4<D> {
        let (domain, mut module) = (&self.over.domain, self.module.clone());
        let new = |module| self.over.start(self.ideal, Purpose::Step(self.next), module);
        let variables = module.variables();
        let with_y = |e: u32| {
            move |monomial: &Monomial| monomial[..variables].iter().copied().chain([e, 0]).collect()
        };
        let forms: Vec<_> = match kind {
            Kind::Intersection => {
                let mut basis = new(intersection_module(module));
                feed_intersection(&mut basis, &inputs[0], &inputs[1]);
                return basis;
            }
            &Kind::Variable(variable, _) => {
                module.weights[variable..].rotate_left(1);
                module.degrees[variable..].rotate_left(1);
                let moved = |monomial: &Monomial| {
                    let mut monomial = monomial.clone();
                    monomial[variable..variables].rotate_left(1);
                    monomial
                };
                inputs[0].iter().map(|forms| forms.with_monomials(moved)).collect()
            }
            Kind::Form(g) => {
                let (weight, degree) = module.level(&g.support[0]);
                module.weights.push(weight);
                module.degrees.push(degree);
                let minus_y = Forms {
                    support: vec![with_y(1)(&Monomial::one(variables))],
                    entries: vec![domain.negative(&domain.one())],
                };
                let definition = g.with_monomials(with_y(0)).beside(&minus_y);
                inputs[0]
                    .iter()
                    .map(|forms| forms.with_monomials(with_y(0)))
                    .chain([definition])
                    .collect()
            }
        };
        let mut basis = new(module);
        forms.into_iter().for_each(|forms| basis.add(forms));
        basis
    }

    fn generators(&mut self, outcome: Outcome, base: &Ideal) -> Result<Generators<D>> {
        let (domain, variables) = (&self.over.domain, self.module.variables());
        let step = match outcome {
            Outcome::Unchanged => {
                return self.over.saturated_generators(base, &Truncation::Everything);
            }
            Outcome::Unit => return Ok(vec![Arc::new(forms::one(domain, variables + 1))]),
            Outcome::Step(step) => &mut self.steps[step],
        };
        if let Some(known) = step.result.as_ref().or(Some(&step.input).filter(|_| !step.changed)) {
            return Ok(known.clone());
        }
        step.basis.reduce_tails(self.over.control)?;
        let elements = step.basis.minimal_elements();
        let result: Vec<_> = match &step.kind {
            Kind::Intersection => {
                step.basis.elements_since(0).map(|forms| forms.in_component(0)).collect()
            }
            &Kind::Variable(variable, _) => {
                let restored = |monomial: &Monomial| {
                    let mut monomial = monomial.clone();
                    monomial[variable..variables].rotate_right(1);
                    monomial
                };
                elements.map(|forms| forms.with_monomials(restored)).collect()
            }
            Kind::Form(g) => elements
                .map(|forms| substitute(domain, &forms, g, self.over.control))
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
        let mut sums = vec![D::Sum::default(); support.monomials.len()];
        for (entry, (places, factors)) in row.iter().zip(&images) {
            places
                .iter()
                .zip(*factors)
                .for_each(|(&place, factor)| domain.add_product(&mut sums[place], entry, factor));
        }
        entries.extend(sums.into_iter().map(|sum| domain.total(sum).unwrap_or_default()));
    }
    Ok(Forms { support: support.monomials, entries })
}
