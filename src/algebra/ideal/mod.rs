//! Ideals as lazy expressions: a node knows its operands, and computes only what a question needs.

mod closedness;

mod direct;
mod dual_spaces;
mod finite_pieces;
mod forms;
mod from_basis;
mod generators;
mod germ;
mod implicit;
mod invariants;
mod lazy_dual;
mod local;
mod membership;
mod questions;
mod quotient_ring;
mod specialization;

mod numerator;
mod own_basis;
mod queries;
mod random_section;
mod regular_sequence;
mod reordered;
mod saturation;
mod size;
mod symmetric;
mod symmetries;
use crate::groebner::Identity;
use crate::modular::{Driver, Fingerprint};
#[cfg(test)]
mod tests;

use std::sync::{Arc, Mutex, OnceLock};

use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits::{MAX_GENERATORS, MAX_NESTING};
use crate::base::memo::Memo;
use crate::grading::Series;
use crate::poly::{Polynomial, Ring};
pub(crate) use implicit::{Bound, Implicit};
pub(crate) use lazy_dual::LazyDual;

/// How an ideal was made.
pub(crate) enum Shape {
    Generated(Vec<Polynomial>),
    Sum(Ideal, Ideal),
    Product(Ideal, Ideal),
    Intersection(Ideal, Ideal),
    Quotient(Ideal, Ideal),
    Saturation(Ideal, Ideal),
    /// A kernel, a preimage or an elimination.
    Implicit(Arc<dyn Implicit>),
}

/// An ideal of a [`Ring`]. Clones share everything that has been computed.
///
/// In a quotient ring the node is that of the preimage, and its operands lie in the polynomial ring.
#[derive(Clone)]
pub(crate) struct Ideal(Arc<Node>, Option<Arc<quotient_ring::View>>);

struct Node {
    ring: Ring,
    shape: Shape,
    depth: usize,
    /// Whether the pieces are finite and every polynomial that went into it is homogeneous.
    /// Otherwise the engine works with its homogenisation, in all degrees at once.
    is_plainly_graded: bool,
    driver: Driver,
    identity: Identity,
    specializations: specialization::Cache,
    /// The sum of the two operands, whose series gives that of a quotient or an intersection.
    operand_sum: OnceLock<Ideal>,
    /// The same ideal by homogeneous generators, or the reason that there are none.
    regraded: Memo<Result<Ideal>>,
    series: Memo<Series>,
    symmetries: symmetries::Known,
    size_by_terms: Memo<size::Size>,
    minimal_generators: Memo<Vec<Polynomial>>,
    groebner_basis: Memo<Vec<Polynomial>>,
    /// In a ring that is not ordinary.
    span: Memo<super::submodule::Submodule>,
    pieces: Mutex<closedness::Pieces>,
    local: Mutex<Option<local::LocalCache>>,
}

impl std::fmt::Debug for Ideal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Ideal")
            .field("generators", &self.given_generators())
            .finish_non_exhaustive()
    }
}

impl Ideal {
    /// The ideal with these generators, which are kept as given: zeros and repeats too.
    pub(crate) fn new(ring: &Ring, generators: Vec<Polynomial>) -> Result<Self> {
        generators.iter().try_for_each(|generator| ring.require_same(generator.ring()))?;
        require_generator_count(generators.len())?;
        if ring.is_quotient() {
            return Self::generated_in_quotient(ring, generators);
        }
        let is_graded =
            ring.grading().heft().is_some() && generators.iter().all(Polynomial::is_homogeneous);
        let fingerprint = Fingerprint::of(&generators);
        Ok(Self::node(ring, Shape::Generated(generators), 0, is_graded, fingerprint))
    }

    fn node(
        ring: &Ring,
        shape: Shape,
        depth: usize,
        is_plainly_graded: bool,
        fingerprint: Fingerprint,
    ) -> Self {
        Self(
            Arc::new(Node {
                ring: ring.clone(),
                shape,
                depth,
                is_plainly_graded,
                driver: Driver::new(ring.field(), fingerprint),
                identity: Identity::new(),
                specializations: specialization::Cache::default(),
                operand_sum: OnceLock::new(),
                regraded: Memo::default(),
                series: Memo::default(),
                symmetries: symmetries::Known::default(),
                size_by_terms: Memo::default(),
                minimal_generators: Memo::default(),
                groebner_basis: Memo::default(),

                span: Memo::default(),
                pieces: Mutex::default(),
                local: Mutex::default(),
            }),
            None,
        )
    }

    fn combine(&self, other: &Self, shape: fn(Self, Self) -> Shape) -> Result<Self> {
        self.ring().require_same(other.ring())?;
        if self.ring().is_quotient() {
            return Ok(self.lifted().combine(&other.lifted(), shape)?.seen_in(self.ring()));
        }
        let depth = 1 + self.0.depth.max(other.0.depth);
        if depth > MAX_NESTING {
            return Err(Error::too_large(format!(
                "an ideal may be built by at most {MAX_NESTING} nested operations"
            ))
            .with_help(
                "apply `trim` to an intermediate result, which replaces it by its generators",
            ));
        }
        let is_graded = self.is_plainly_graded() && other.is_plainly_graded();
        let fingerprint = self.0.driver.input().with(other.0.driver.input());
        Ok(Self::node(
            self.ring(),
            shape(self.clone(), other.clone()),
            depth,
            is_graded,
            fingerprint,
        ))
    }

    pub(crate) fn ring(&self) -> &Ring {
        self.1.as_ref().map_or(&self.0.ring, |view| &view.ring)
    }

    pub(crate) fn shape(&self) -> &Shape {
        &self.0.shape
    }

    fn is_plainly_graded(&self) -> bool {
        self.0.is_plainly_graded
    }

    /// The generators, if they are known without computing and the ring is no quotient.
    pub(crate) fn given_generators(&self) -> Option<&[Polynomial]> {
        match self.shape() {
            Shape::Generated(generators) if self.1.is_none() => Some(generators),
            _ => None,
        }
    }

    /// The one given generator that is not zero, if there is just one.
    fn principal_generator(&self) -> Option<&Polynomial> {
        let mut nonzero = self.given_generators()?.iter().filter(|generator| !generator.is_zero());
        nonzero.next().filter(|_| nonzero.next().is_none())
    }

    pub(crate) fn sum(&self, other: &Self) -> Result<Self> {
        self.ring().require_same(other.ring())?;
        match (self.written_generators(), other.written_generators()) {
            (Some(first), Some(second)) => Self::new(self.ring(), [first, second].concat()),
            _ => self.combine(other, Shape::Sum),
        }
    }

    pub(crate) fn product(&self, other: &Self, control: &Control) -> Result<Self> {
        self.ring().require_same(other.ring())?;
        let (Some(first), Some(second)) = (self.written_generators(), other.written_generators())
        else {
            return self
                .representative()?
                .combine(&other.representative()?, Shape::Product)?
                .extended_to(self.ring());
        };
        require_generator_count(first.len().saturating_mul(second.len()))?;
        let products = first.iter().flat_map(|f| {
            second.iter().map(move |g| control.check().and_then(|()| f.mul(g, control)))
        });
        Self::new(self.ring(), products.collect::<Result<_>>()?)
    }

    /// As in Macaulay2, one generator for each multiset of the generators.
    pub(crate) fn power(&self, exponent: u32, control: &Control) -> Result<Self> {
        let generators = match (exponent, self.written_generators()) {
            (0, _) => return Self::new(self.ring(), vec![self.ring().one()]),
            (1, _) | (_, Some([])) => return Ok(self.clone()),
            (_, Some([only])) => return Self::new(self.ring(), vec![only.pow(exponent, control)?]),
            (_, Some(generators)) => generators,
            (_, None) => {
                return Self::new(self.ring(), self.generators(control)?)?.power(exponent, control);
            }
        };
        (1..generators.len()).try_fold(1, |count: usize, k| {
            let count = count * (exponent as usize + k) / k;
            require_generator_count(count).map(|()| count)
        })?;
        // Each product so far, with the number of factors that it still lacks.
        let mut partial = vec![(self.ring().one(), exponent)];
        for (index, generator) in generators.iter().enumerate() {
            let mut powers = vec![self.ring().one()];
            for k in 0..exponent as usize {
                powers.push(powers[k].mul(generator, control)?);
            }
            let mut longer = Vec::new();
            for (product, lacking) in partial {
                let least = if index + 1 == generators.len() { lacking } else { 0 };
                for k in (least.max(1)..=lacking).rev() {
                    control.check()?;
                    longer.push((product.mul(&powers[k as usize], control)?, lacking - k));
                }
                if least == 0 {
                    longer.push((product, lacking));
                }
            }
            partial = longer;
        }
        Self::new(self.ring(), partial.into_iter().map(|(product, _)| product).collect())
    }

    pub(crate) fn intersection(&self, other: &Self) -> Result<Self> {
        self.combine(other, Shape::Intersection)
    }

    pub(crate) fn quotient(&self, divisor: &Self) -> Result<Self> {
        self.divide(divisor, Shape::Quotient)
    }

    pub(crate) fn saturation(&self, divisor: &Self) -> Result<Self> {
        self.divide(divisor, Shape::Saturation)
    }

    fn divide(&self, divisor: &Self, shape: fn(Self, Self) -> Shape) -> Result<Self> {
        self.ring().require_same(divisor.ring())?;
        Ok(self.lifted().combine(&divisor.representative()?, shape)?.seen_in(self.ring()))
    }
}

fn require_generator_count(count: usize) -> Result<()> {
    if count <= MAX_GENERATORS {
        return Ok(());
    }
    Err(Error::too_large(format!("an ideal may have at most {MAX_GENERATORS} generators"))
        .with_help("use a lower power, or `trim` the factors first"))
}
