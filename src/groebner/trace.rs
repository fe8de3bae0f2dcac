//! What F4 learns at one prime, for the others to replay (after Traverso).
//!
//! A matrix is known by a hash of all the monomials and zero patterns that led to it. So a prime
//! that departs from the others finds nothing from there on, and computes in full.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, Weak};

use rustc_hash::FxHashMap;

use super::layout::Layout;
use crate::base::control::lock;
use crate::base::random::mix;

/// Beyond this, only ranks are remembered.
const MAX_BYTES: usize = 96 << 20;

/// The matrices of all the bases in one question.
#[derive(Default)]
pub(crate) struct Trace(Mutex<Known>);

#[derive(Default)]
struct Known {
    matrices: FxHashMap<u64, Learnt>,
    bytes: usize,
}

#[derive(Clone, Default)]
pub(super) struct Learnt {
    pub(super) layout: Option<Arc<Layout>>,
    rank: usize,
    /// How many primes have found that rank by themselves.
    witnesses: usize,
}

impl Learnt {
    /// The rank, once two primes agree on it. No prime can find too much.
    pub(super) fn rank(&self) -> Option<usize> {
        (self.witnesses >= 2).then_some(self.rank)
    }
}

/// Tells the bases of one input from those of any other, which may well have the same monomials.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Identity(u64);

impl Identity {
    pub(crate) fn new() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Relaxed))
    }

    /// For one of several bases of the same input.
    pub(crate) fn part(self, number: u64) -> Self {
        Self(mix(self.0, number))
    }
}

/// One basis's place in a trace. It does nothing once the question has been answered.
#[derive(Clone, Default)]
pub(super) struct Replay {
    trace: Weak<Trace>,
    history: u64,
}

impl Replay {
    pub(super) fn new(trace: &Arc<Trace>, identity: Identity) -> Self {
        Self { trace: Arc::downgrade(trace), history: identity.0 }
    }

    pub(super) fn is_active(&self) -> bool {
        self.trace.strong_count() > 0
    }

    /// Takes in something that later matrices depend on.
    pub(super) fn note(&mut self, words: impl Iterator<Item = u64>) {
        if self.is_active() {
            self.history = words.fold(mix(self.history, 0), mix);
        }
    }

    pub(super) fn key(&self, block: impl Iterator<Item = u64>) -> u64 {
        block.fold(self.history, mix)
    }

    pub(super) fn recall(&self, key: u64) -> Learnt {
        let trace = self.trace.upgrade();
        trace.and_then(|trace| lock(&trace.0).matrices.get(&key).cloned()).unwrap_or_default()
    }

    /// Records a rank that was found without the trace's help.
    pub(super) fn learn(&self, key: u64, rank: usize, layout: impl FnOnce() -> Arc<Layout>) {
        let Some(trace) = self.trace.upgrade() else { return };
        let Known { matrices, bytes } = &mut *lock(&trace.0);
        let learnt = matrices.entry(key).or_default();
        if rank > learnt.rank {
            (learnt.rank, learnt.witnesses) = (rank, 0);
        }
        learnt.witnesses += usize::from(rank == learnt.rank);
        if rank > 0 && learnt.layout.is_none() && *bytes < MAX_BYTES {
            *bytes += learnt.layout.insert(layout()).bytes();
        }
    }
}
