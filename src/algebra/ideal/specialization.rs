//! An ideal over one coefficient domain: its generators and its basis, as far as they are needed.
//!
//! An ideal that is not plainly graded stands for its homogenisation: that of its generators,
//! saturated by h. Intersections, quotients and saturations commute with homogenising.

use crate::field::Field;
use std::any::Any;
use std::borrow::Cow;
use std::cell::Cell;
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::random_section::RandomSection;
use super::regular_sequence::RegularityTest;
use super::reordered::Reordered;
use super::saturation::Saturation;
use super::symmetric::Rival;
use super::{Ideal, Shape, forms};
use crate::base::control::{Control, lock};
use crate::base::error::Result;
use crate::base::evidence::Evidence;
use crate::grading::DegreePolynomial;
use crate::groebner::{F4, Forms, FreeModule, Trace, Truncation};
use crate::linalg::elimination::Domain;
use crate::modular::Run;
use crate::poly::Polynomial;

/// Forms that generate an ideal in the degrees of some truncation. A later list extends an earlier one.
pub(super) type Generators<D> = Vec<Arc<Forms<<D as crate::field::Arithmetic>::Element>>>;

/// By their field and a number that tells them apart, each a `Mutex<Specialization<D>>`.
#[derive(Default)]
pub(super) struct Cache(Mutex<FxHashMap<(Field, usize), Arc<dyn Any + Send + Sync>>>);

pub(super) struct Specialization<D: Domain> {
    pub(super) generators: Generators<D>,
    /// How many generators of each operand have been used.
    pub(super) taken: [usize; 2],
    /// The truncations within which an implicit ideal has given its generators.
    asked: Vec<Truncation>,
    /// In GRevLex. For an intersection or a quotient it is that of a module, whose last
    /// component holds the ideal.
    pub(super) basis: Option<F4<D>>,
    /// How much has passed between `generators` and `basis`, in whichever direction they feed.
    pub(super) passed: usize,
    pub(super) reordered: Option<Reordered<D>>,
    /// For the tangent cone at the origin.
    pub(super) local: Option<F4<D>>,
    pub(super) saturation: Saturation<D>,
    pub(super) regularity: RegularityTest<D>,
    pub(super) random_section: RandomSection<D>,
    pub(super) rival: Rival<D>,
    /// The latest answers. Without them, an operand that is used twice would be walked twice, and a
    /// chain of such operations exponentially often.
    known_generators: Option<Known<Generators<D>>>,
    pub(super) known_numerator: Option<Known<DegreePolynomial>>,
}

pub(super) struct Known<T> {
    truncation: Truncation,
    answer: T,
    reliance: Reliance,
}

/// Which of an ideal's bases one is.
pub(super) enum Purpose {
    Own,
    Reordered,
    Minimising,
    /// One of the steps of a saturation.
    Step(usize),
}

/// Where the specializations of one run are kept.
pub(super) enum Store {
    /// With the ideals, for later questions: by the field, and whether all is proved.
    Kept(Field, bool),
    /// Only as long as the over: by the ideal's address.
    Scratch(Cache),
}

/// What the answers of one run rest on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reliance {
    /// They hold as they are, even over QQ when they were found modulo a prime.
    Nothing,
    /// They are proved over the run's own field.
    Domain,
    RandomCombinations,
}

/// The computations on ideals over the field of one run.
pub(super) struct OverField<'a, D: Domain> {
    pub(super) domain: D,
    pub(super) field: Field,
    pub(super) control: &'a Control,
    pub(super) run: &'a Run,
    store: Store,
    trace: Option<Arc<Trace>>,
    reliance: Cell<Reliance>,
}

impl<'a, D: Domain> OverField<'a, D> {
    pub(super) fn new(domain: D, store: Store, run: &'a Run) -> Self {
        let (field, control, trace) = (run.field(), run.control(), run.trace().cloned());
        Self { domain, field, control, run, store, trace, reliance: Cell::new(Reliance::Nothing) }
    }

    /// A polynomial of the input as the domain can read it: one over an extension is taken to the
    /// run's point.
    pub(super) fn readable<'f>(&self, f: &'f Polynomial) -> Result<Cow<'f, Polynomial>> {
        if f.ring().field().extension().is_none() || f.ring().field() == self.field {
            return Ok(Cow::Borrowed(f));
        }
        self.run.polynomial(f, &self.run.ring(f.ring())).map(Cow::Owned)
    }

    /// An empty basis for one of an ideal's purposes, which the other primes of a lift replay.
    pub(super) fn start(&self, ideal: &Ideal, purpose: Purpose, module: FreeModule) -> F4<D> {
        let part = match purpose {
            Purpose::Own => 0,
            Purpose::Reordered => 1,
            Purpose::Minimising => 2,
            Purpose::Step(step) => 3 + step as u64,
        };
        F4::new(self.domain.clone(), module)
            .traced(self.trace.as_ref(), ideal.0.identity.part(part))
    }

    pub(super) fn reliance(&self) -> Reliance {
        self.reliance.get()
    }

    pub(super) fn rely_on(&self, basis: &F4<D>) {
        let own = if basis.is_sampled() { Reliance::RandomCombinations } else { Reliance::Domain };
        self.reliance.set(self.reliance.get().max(own));
    }

    /// Records what generators that were found outside the engine rest on.
    pub(super) fn rely_on_input(&self, evidence: &Evidence) {
        if !evidence.is_proved() {
            self.reliance.set(Reliance::RandomCombinations);
        }
    }

    pub(super) fn specialization(&self, ideal: &Ideal) -> Arc<Mutex<Specialization<D>>> {
        let (cache, key) = match &self.store {
            Store::Kept(field, proved) => {
                (&ideal.0.specializations, (*field, usize::from(*proved)))
            }
            Store::Scratch(cache) => (cache, (ideal.ring().field(), Arc::as_ptr(&ideal.0).addr())),
        };
        let empty = || Specialization::<D> {
            generators: Vec::new(),
            taken: [0; 2],
            asked: Vec::new(),
            basis: None,
            passed: 0,
            reordered: None,
            local: None,
            saturation: Saturation::default(),
            regularity: RegularityTest::default(),
            random_section: RandomSection::default(),
            rival: Rival::default(),
            known_generators: None,
            known_numerator: None,
        };
        let own =
            Arc::clone(lock(&cache.0).entry(key).or_insert_with(|| Arc::new(Mutex::new(empty()))));
        own.downcast().expect("a prime always gets the same kernel")
    }

    /// The answer in `slot` if it covers the truncation; otherwise a new one, which takes its place.
    pub(super) fn recall<T: Clone>(
        &self,
        ideal: &Ideal,
        truncation: &Truncation,
        slot: fn(&mut Specialization<D>) -> &mut Option<Known<T>>,
        find: impl FnOnce(&Truncation) -> Result<T>,
    ) -> Result<T> {
        let (own, truncation, outer) =
            (self.specialization(ideal), reach(ideal, truncation), self.reliance.get());
        if let Some(known) = slot(&mut lock(&own))
            && known.truncation.covers(ideal.ring().grading(), truncation)
        {
            self.reliance.set(outer.max(known.reliance));
            return Ok(known.answer.clone());
        }
        self.reliance.set(Reliance::Nothing);
        let answer = find(truncation)?;
        let reliance = self.reliance.get();
        self.reliance.set(outer.max(reliance));
        *slot(&mut lock(&own)) =
            Some(Known { truncation: truncation.clone(), answer: answer.clone(), reliance });
        Ok(answer)
    }

    /// Generators within the truncation, of a homogeneous ideal that gives this one when h is 1.
    pub(super) fn generators(
        &self,
        ideal: &Ideal,
        truncation: &Truncation,
    ) -> Result<Generators<D>> {
        self.recall(
            ideal,
            truncation,
            |own| &mut own.known_generators,
            |truncation| {
                let own = self.specialization(ideal);
                let mut own = lock(&own);
                self.find_generators(ideal, &mut own, truncation)?;
                Ok(own.generators.clone())
            },
        )
    }

    /// Generators within the truncation, of the homogenisation itself.
    pub(super) fn saturated_generators(
        &self,
        ideal: &Ideal,
        truncation: &Truncation,
    ) -> Result<Generators<D>> {
        if ideal.is_plainly_graded()
            || !matches!(
                ideal.shape(),
                Shape::Generated(_) | Shape::Sum(..) | Shape::Product(..) | Shape::Implicit(_)
            )
        {
            return self.generators(ideal, truncation);
        }
        self.with_basis(ideal, truncation, |basis| {
            Ok(basis.minimal_elements().map(Arc::new).collect())
        })
    }

    pub(super) fn find_generators(
        &self,
        ideal: &Ideal,
        own: &mut Specialization<D>,
        truncation: &Truncation,
    ) -> Result<()> {
        ideal.ring().require_ordinary("this computation")?;
        match ideal.shape() {
            Shape::Generated(given) if own.generators.is_empty() => {
                let convert = |f: &Polynomial| {
                    forms::homogenised(
                        &self.domain,
                        &self.readable(f)?.into_owned().primitive(),
                        ideal.ring().grading(),
                    )
                };
                own.generators = given
                    .iter()
                    .filter_map(|f| convert(f).transpose())
                    .map(|f| f.map(Arc::new))
                    .collect::<Result<_>>()?;
            }
            Shape::Generated(_) => {}
            Shape::Implicit(source) => {
                own.generators.extend(self.new_generators(
                    ideal,
                    &**source,
                    &mut own.asked,
                    truncation,
                )?);
            }
            Shape::Sum(a, b) => {
                let (a, b) = (self.generators(a, truncation)?, self.generators(b, truncation)?);
                own.generators.extend(a[own.taken[0]..].iter().chain(&b[own.taken[1]..]).cloned());
                own.taken = [a.len(), b.len()];
            }
            Shape::Product(a, b) => {
                let (a, b) = (self.generators(a, truncation)?, self.generators(b, truncation)?);
                let new = (0..a.len()).flat_map(|i| {
                    (if i < own.taken[0] { own.taken[1] } else { 0 }..b.len()).map(move |j| (i, j))
                });
                let products = new.map(|(i, j)| {
                    forms::products(&self.domain, &a[i], &b[j], self.control).map(Arc::new)
                });
                let products: Vec<_> = products.collect::<Result<_>>()?;
                own.generators.extend(products);
                own.taken = [a.len(), b.len()];
            }
            Shape::Intersection(..) | Shape::Quotient(..) => {
                let passed = own.passed;
                let basis = self.advance(ideal, own, truncation)?;
                let found: Vec<_> = basis
                    .elements_since(passed)
                    .map(|forms| Arc::new(forms.in_component(0)))
                    .collect();
                own.passed = basis.mark();
                own.generators.extend(found);
            }
            Shape::Saturation(a, b) => {
                own.generators = own.saturation.generators(self, ideal, a, b)?
            }
        }
        Ok(())
    }
}

/// A homogenisation is known in no degree until it is known in all.
pub(super) fn reach<'g>(ideal: &Ideal, truncation: &'g Truncation) -> &'g Truncation {
    if ideal.is_plainly_graded() { truncation } else { &Truncation::Everything }
}
