//! An ideal over one coefficient domain: its generators and its staircase, as far as they are needed.
//!
//! An ideal that is not plainly graded stands for its homogenisation: that of its generators,
//! saturated by h. Intersections, quotients and saturations commute with homogenising.

use std::any::Any;
use std::cell::Cell;
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::saturation::Saturation;
use super::section::Section;
use super::{Ideal, Shape, forms};
use crate::control::{Control, lock};
use crate::dual::staircase::{Forms, Frame, Goal, Staircase};
use crate::error::Result;
use crate::linalg::elimination::Domain;
use crate::ring::DegreePolynomial;

/// Forms that generate an ideal in the degrees of some goal. A later list extends an earlier one.
pub(super) type Generators<D> = Vec<Arc<Forms<<D as Domain>::Element>>>;

/// Images by a number that tells them apart, each a `Mutex<Image<D>>`.
#[derive(Default)]
pub(super) struct Cache(Mutex<FxHashMap<(u64, bool), Arc<dyn Any + Send + Sync>>>);

pub(super) struct Image<D: Domain> {
    pub(super) generators: Generators<D>,
    /// How many generators of each operand have been used.
    taken: [usize; 2],
    /// In the ring's order. For an intersection or a quotient it is that of a module, whose last
    /// component holds the ideal.
    pub(super) staircase: Option<Staircase<D>>,
    /// How much has passed between `generators` and `staircase`, in whichever direction they feed.
    passed: usize,
    pub(super) saturation: Saturation<D>,
    pub(super) section: Section<D>,
    /// The latest answers. Without them, an operand that is used twice would be walked twice, and a
    /// chain of such operations exponentially often.
    known_generators: Option<Known<Generators<D>>>,
    pub(super) known_numerator: Option<Known<DegreePolynomial>>,
}

pub(super) struct Known<T> {
    goal: Goal,
    answer: T,
    reliance: Reliance,
}

/// Where an evaluation keeps its images.
pub(super) enum Store {
    /// With the ideals, for later questions: by the prime (0 for QQ), and whether all is proved.
    Kept(u64, bool),
    /// Only as long as the evaluation: by the ideal's address.
    Scratch(Cache),
}

/// What the answers of an evaluation rest on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reliance {
    /// They hold as they are, even over QQ when they were found modulo a prime.
    Nothing,
    /// They are proved over the evaluation's own domain.
    Domain,
    RandomCombinations,
}

/// The evaluation of ideals over one domain.
pub(super) struct Evaluation<'a, D: Domain> {
    pub(super) domain: D,
    pub(super) control: &'a Control,
    store: Store,
    reliance: Cell<Reliance>,
}

/// The frame in which an ideal's own staircase is built.
pub(super) fn frame_of(ideal: &Ideal) -> Result<Frame> {
    forms::frame(
        ideal.ring(),
        Some(ideal.ring().grading().weights()).filter(|_| !ideal.is_plainly_graded()),
    )
}

/// Adds (f, f) for f in the first list and (g, 0) for g in the second. What then has a first
/// component of zero has an element of the intersection in the second.
pub(super) fn feed_intersection<D: Domain>(
    staircase: &mut Staircase<D>,
    first: &[Arc<Forms<D::Element>>],
    second: &[Arc<Forms<D::Element>>],
) {
    first.iter().for_each(|f| staircase.add(f.beside(&f.in_component(1))));
    second.iter().for_each(|g| staircase.add(g.in_component(0)));
}

pub(super) fn intersection_frame(frame: Frame) -> Frame {
    Frame { shifts: vec![frame.shifts[0].clone(); 2], ..frame }
}

impl<'a, D: Domain> Evaluation<'a, D> {
    pub(super) fn new(domain: D, store: Store, control: &'a Control) -> Self {
        Self { domain, control, store, reliance: Cell::new(Reliance::Nothing) }
    }

    pub(super) fn reliance(&self) -> Reliance {
        self.reliance.get()
    }

    pub(super) fn rely_on(&self, staircase: &Staircase<D>) {
        let own =
            if staircase.is_sampled() { Reliance::RandomCombinations } else { Reliance::Domain };
        self.reliance.set(self.reliance.get().max(own));
    }

    pub(super) fn image(&self, ideal: &Ideal) -> Arc<Mutex<Image<D>>> {
        let (cache, key) = match &self.store {
            Store::Kept(prime, proved) => (&ideal.0.images, (*prime, *proved)),
            Store::Scratch(cache) => (cache, (Arc::as_ptr(&ideal.0).addr() as u64, false)),
        };
        let empty = || Image::<D> {
            generators: Vec::new(),
            taken: [0; 2],
            staircase: None,
            passed: 0,
            saturation: Saturation::default(),
            section: Section::default(),
            known_generators: None,
            known_numerator: None,
        };
        let image =
            Arc::clone(lock(&cache.0).entry(key).or_insert_with(|| Arc::new(Mutex::new(empty()))));
        image.downcast().expect("a prime always gets the same kernel")
    }

    /// The answer in `slot` if it covers the goal; otherwise a new one, which takes its place.
    pub(super) fn recall<T: Clone>(
        &self,
        ideal: &Ideal,
        goal: &Goal,
        slot: fn(&mut Image<D>) -> &mut Option<Known<T>>,
        find: impl FnOnce(&Goal) -> Result<T>,
    ) -> Result<T> {
        let (image, goal, outer) = (self.image(ideal), reach(ideal, goal), self.reliance.get());
        if let Some(known) = slot(&mut lock(&image))
            && known.goal.covers(ideal.ring().grading(), goal)
        {
            self.reliance.set(outer.max(known.reliance));
            return Ok(known.answer.clone());
        }
        self.reliance.set(Reliance::Nothing);
        let answer = find(goal)?;
        let reliance = self.reliance.get();
        self.reliance.set(outer.max(reliance));
        *slot(&mut lock(&image)) =
            Some(Known { goal: goal.clone(), answer: answer.clone(), reliance });
        Ok(answer)
    }

    /// Generators within the goal, of a homogeneous ideal that gives this one when h is 1.
    pub(super) fn generators(&self, ideal: &Ideal, goal: &Goal) -> Result<Generators<D>> {
        self.recall(
            ideal,
            goal,
            |image| &mut image.known_generators,
            |goal| {
                let image = self.image(ideal);
                let mut image = lock(&image);
                self.find_generators(ideal, &mut image, goal)?;
                Ok(image.generators.clone())
            },
        )
    }

    /// Generators within the goal, of the homogenisation itself.
    pub(super) fn saturated_generators(&self, ideal: &Ideal, goal: &Goal) -> Result<Generators<D>> {
        if ideal.is_plainly_graded()
            || !matches!(ideal.shape(), Shape::Generated(_) | Shape::Sum(..) | Shape::Product(..))
        {
            return self.generators(ideal, goal);
        }
        self.with_staircase(ideal, goal, |staircase| {
            Ok(staircase.minimal_relations().map(Arc::new).collect())
        })
    }

    pub(super) fn find_generators(
        &self,
        ideal: &Ideal,
        image: &mut Image<D>,
        goal: &Goal,
    ) -> Result<()> {
        match ideal.shape() {
            Shape::Generated(given) if image.generators.is_empty() => {
                let convert = |f: &crate::ring::Polynomial| {
                    forms::homogenised(&self.domain, &f.clone().primitive(), ideal.ring().grading())
                };
                image.generators = given
                    .iter()
                    .filter_map(|f| convert(f).transpose())
                    .map(|f| f.map(Arc::new))
                    .collect::<Result<_>>()?;
            }
            Shape::Generated(_) => {}
            Shape::Sum(a, b) => {
                let (a, b) = (self.generators(a, goal)?, self.generators(b, goal)?);
                image
                    .generators
                    .extend(a[image.taken[0]..].iter().chain(&b[image.taken[1]..]).cloned());
                image.taken = [a.len(), b.len()];
            }
            Shape::Product(a, b) => {
                let (a, b) = (self.generators(a, goal)?, self.generators(b, goal)?);
                let new = (0..a.len()).flat_map(|i| {
                    (if i < image.taken[0] { image.taken[1] } else { 0 }..b.len())
                        .map(move |j| (i, j))
                });
                let products = new.map(|(i, j)| {
                    forms::products(&self.domain, &a[i], &b[j], self.control).map(Arc::new)
                });
                let products: Vec<_> = products.collect::<Result<_>>()?;
                image.generators.extend(products);
                image.taken = [a.len(), b.len()];
            }
            Shape::Intersection(..) | Shape::Quotient(..) => {
                let passed = image.passed;
                let staircase = self.advance(ideal, image, goal)?;
                let found: Vec<_> = staircase
                    .relations_since(passed)
                    .map(|forms| Arc::new(forms.in_component(0)))
                    .collect();
                image.passed = staircase.mark();
                image.generators.extend(found);
            }
            Shape::Saturation(a, b) => {
                image.generators = image.saturation.generators(self, ideal, a, b)?
            }
        }
        Ok(())
    }

    /// Reads the ideal's staircase in the ring's order, once it is right within the goal.
    pub(super) fn with_staircase<T>(
        &self,
        ideal: &Ideal,
        goal: &Goal,
        read: impl FnOnce(&mut Staircase<D>) -> Result<T>,
    ) -> Result<T> {
        let image = self.image(ideal);
        read(self.advance(ideal, &mut lock(&image), reach(ideal, goal))?)
    }

    fn advance<'i>(
        &self,
        ideal: &Ideal,
        image: &'i mut Image<D>,
        goal: &Goal,
    ) -> Result<&'i mut Staircase<D>> {
        let (frame, control) = (frame_of(ideal)?, self.control);
        let new = |frame| Staircase::new(self.domain.clone(), frame);
        let staircase = match ideal.shape() {
            Shape::Intersection(a, b) => {
                let (a, b) =
                    (self.saturated_generators(a, goal)?, self.saturated_generators(b, goal)?);
                let staircase =
                    image.staircase.get_or_insert_with(|| new(intersection_frame(frame)));
                feed_intersection(staircase, &a[image.taken[0]..], &b[image.taken[1]..]);
                image.taken = [a.len(), b.len()];
                staircase
            }
            Shape::Quotient(a, b) => {
                // The module of (g_1, ..., g_k, 1) and of the ideal in each component: what is zero
                // in the first k components has an element of the quotient in the last.
                let divisors = self.divisors(b)?;
                let levels: Vec<_> = divisors
                    .iter()
                    .map(|g| frame.level(&g.support[0]))
                    .chain(frame.shifts.clone())
                    .collect();
                let a = self.saturated_generators(a, &goal.raised(&frame.grading, &levels))?;
                let staircase = image.staircase.get_or_insert_with(|| {
                    let zero = frame.grading.zero();
                    let shifts = levels
                        .iter()
                        .map(|(weight, degree)| (-weight, frame.grading.sub(&zero, degree)))
                        .collect();
                    let last = forms::one(&self.domain, frame.variables() + 1)
                        .in_component(divisors.len());
                    let mut staircase = new(Frame { shifts, ..frame });
                    staircase.add(
                        divisors
                            .iter()
                            .enumerate()
                            .fold(last, |row, (k, g)| row.beside(&g.in_component(k))),
                    );
                    staircase
                });
                for f in &a[image.taken[0]..] {
                    (0..levels.len())
                        .for_each(|component| staircase.add(f.in_component(component)));
                }
                image.taken[0] = a.len();
                staircase
            }
            _ => {
                self.find_generators(ideal, image, goal)?;
                let staircase = image.staircase.get_or_insert_with(|| new(frame));
                image.generators[image.passed..]
                    .iter()
                    .for_each(|forms| staircase.add(Forms::clone(forms)));
                image.passed = image.generators.len();
                if !ideal.is_plainly_graded() {
                    staircase.saturate(&mut false, control)?;
                }
                staircase
            }
        };
        staircase.advance(goal, control)?;
        self.rely_on(staircase);
        Ok(staircase)
    }

    /// All the generators of an ideal, one by one. A lazy ideal's are made minimal first, since each
    /// will cost a component or a saturation.
    pub(super) fn divisors(&self, ideal: &Ideal) -> Result<Vec<Forms<D::Element>>> {
        let generators = self.generators(ideal, &Goal::Everything)?;
        if ideal.given_generators().is_some() {
            return Ok(generators.iter().flat_map(|forms| forms.split()).collect());
        }
        Ok(self.minimised(ideal, &generators)?.iter().flat_map(Forms::split).collect())
    }

    /// Minimal generators of what these generate, by ascending degree.
    pub(super) fn minimised(
        &self,
        ideal: &Ideal,
        generators: &Generators<D>,
    ) -> Result<Vec<Forms<D::Element>>> {
        let mut staircase = Staircase::new(self.domain.clone(), frame_of(ideal)?);
        let degrees: Vec<_> =
            generators.iter().map(|forms| staircase.frame().level(&forms.support[0]).1).collect();
        generators.iter().for_each(|forms| staircase.add(Forms::clone(forms)));
        staircase.advance(&Goal::below(&staircase.frame().grading, degrees), self.control)?;
        self.rely_on(&staircase);
        Ok(staircase.minimal_relations().collect())
    }
}

/// A homogenisation is known in no degree until it is known in all.
fn reach<'g>(ideal: &Ideal, goal: &'g Goal) -> &'g Goal {
    if ideal.is_plainly_graded() { goal } else { &Goal::Everything }
}
