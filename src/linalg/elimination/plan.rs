//! Choosing the batches that find the span of some rows, as the threads ask for them.
//!
//! The choices change the time alone: the span, and whether it is proved, are always the same.

use std::ops::Range;

use super::kernel::LANES;

/// What one batch's lanes hold.
#[derive(Clone)]
pub(super) enum Load {
    /// One of these rows each.
    Each(Range<usize>),
    /// Random combinations of one in `stride` of some rows; each turn has others.
    Mixed { lanes: usize, rows: Range<usize>, stride: usize, turn: usize },
}

impl Load {
    pub(super) fn lanes(&self) -> usize {
        match self {
            Self::Each(rows) => rows.len(),
            Self::Mixed { lanes, .. } => *lanes,
        }
    }
}

/// How random combinations stand in for the rows.
///
/// While many rows are being found, batches mix the cheapest tier that still has some, and of that
/// only a sample, as the rows often outweigh the pivots. Only combinations of all the rows can show
/// that none is left.
pub(super) struct Mixing {
    /// Where the later tiers end, the last first.
    ends: Vec<usize>,
    tier: Range<usize>,
    /// The lanes that the tier has been given, and those that were independent.
    tried: usize,
    gained: usize,
    /// About how many rows a batch mixes, for as long as that is enough.
    sample: usize,
    is_sample_enough: bool,
    /// How many more combinations of all the rows must turn out dependent.
    doubt: usize,
    /// Whether the rank is expected to meet its bound.
    is_bound_sharp: bool,
    /// Whether more independent rows are expected.
    is_rich: bool,
}

/// A tier with fewer rows joins the next.
const SMALLEST_TIER: usize = 12;

impl Mixing {
    /// `ends` are those of the tiers but the last, ascending.
    pub(super) fn new(
        mut ends: Vec<usize>,
        sample: usize,
        doubt: usize,
        is_bound_sharp: bool,
    ) -> Self {
        ends.reverse();
        let (tier, is_rich) = (0..0, is_bound_sharp);
        Self {
            ends,
            tier,
            tried: 0,
            gained: 0,
            sample,
            is_sample_enough: true,
            doubt,
            is_bound_sharp,
            is_rich,
        }
    }

    /// Goes on to the next tier; after a poor one, to all the rows.
    fn advance(&mut self, rows: usize, is_poor: bool) {
        let start = self.tier.end;
        while self.ends.pop_if(|end| is_poor || *end < start + SMALLEST_TIER).is_some() {}
        self.tier = self.ends.pop().map_or(0..rows, |end| start..end);
        (self.tried, self.gained, self.is_sample_enough) = (0, 0, true);
    }

    fn load(&mut self, lanes: usize, rows: usize, turn: usize) -> Load {
        if !self.is_rich {
            return Load::Mixed { lanes, rows: 0..rows, stride: 1, turn };
        }
        if self.tried >= self.tier.len() && self.tier.len() < rows {
            self.advance(rows, false);
        }
        let lanes =
            if self.tier.len() < rows { lanes.min(self.tier.len() - self.tried) } else { lanes };
        self.tried += lanes;
        let stride = if self.is_sample_enough { (self.tier.len() / self.sample).max(1) } else { 1 };
        Load::Mixed { lanes, rows: self.tier.clone(), stride, turn }
    }

    fn record(
        &mut self,
        some: &Range<usize>,
        rows: usize,
        stride: usize,
        lanes: usize,
        gained: usize,
    ) {
        let (wasted, is_all) = (lanes - gained, some.len() == rows);
        if is_all && stride == 1 {
            self.doubt = self.doubt.saturating_sub(wasted);
            self.is_rich = wasted == 0;
        } else if is_all && 4 * wasted >= lanes {
            (self.is_sample_enough, self.is_rich) = (false, self.is_bound_sharp);
        } else if !is_all && *some == self.tier {
            self.gained += gained;
            let is_poor = 3 * self.gained < self.tier.len();
            if stride > 1 && 4 * wasted >= lanes && 2 * gained >= lanes {
                self.is_sample_enough = false;
            } else if wasted > 0 && (stride == 1 || 4 * wasted >= lanes) {
                self.is_rich = self.is_bound_sharp || !is_poor;
                self.advance(rows, is_poor);
            }
        }
    }
}

pub(super) struct Plan {
    mixing: Option<Mixing>,
    rows: usize,
    /// The rows given out, or the turns.
    given: usize,
    /// At most how many more rows are independent.
    room: usize,
    /// The lanes of the batches under way.
    busy: usize,
    threads: usize,
    grain: usize,
}

impl Plan {
    pub(super) fn new(
        rows: usize,
        room: usize,
        mixing: Option<Mixing>,
        threads: usize,
        grain: usize,
    ) -> Self {
        Self { mixing, rows, given: 0, room: room.min(rows), busy: 0, threads, grain }
    }

    /// Whether no batch is needed, given that none is under way.
    pub(super) fn is_done(&self) -> bool {
        self.room == 0 || self.mixing.as_ref().map_or(self.given == self.rows, |m| m.doubt == 0)
    }

    /// Whether a row could have been missed, once it is done.
    pub(super) fn is_sampled(&self) -> bool {
        self.mixing.is_some() && self.room > 0
    }

    /// The next batch, unless those under way may be enough.
    pub(super) fn next(&mut self) -> Option<Load> {
        let wanted = match &self.mixing {
            _ if self.is_done() => 0,
            None => (self.rows - self.given + self.busy).min(self.room.next_multiple_of(LANES)),
            Some(mixing) if mixing.is_rich => self.room,
            Some(mixing) => self.room.min(mixing.doubt.max(self.threads * self.grain)),
        };
        let share = wanted.div_ceil(self.threads).min(wanted.saturating_sub(self.busy));
        let lanes = share.next_multiple_of(self.grain).min(LANES);
        let load = match &mut self.mixing {
            _ if lanes == 0 => return None,
            None => Load::Each(self.given..self.rows.min(self.given + lanes)),
            Some(mixing) => mixing.load(lanes, self.rows, self.given),
        };
        self.given += if self.mixing.is_some() { 1 } else { load.lanes() };
        self.busy += load.lanes();
        Some(load)
    }

    /// Takes note that so many of a batch's rows were independent.
    pub(super) fn record(&mut self, load: &Load, gained: usize) {
        self.busy -= load.lanes();
        self.room = self.room.saturating_sub(gained);
        if let (Some(mixing), Load::Mixed { lanes, rows, stride, .. }) = (&mut self.mixing, load) {
            mixing.record(rows, self.rows, *stride, *lanes, gained);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Rows of which those at multiples of `gap` are independent, and the others zero.
    #[test]
    fn every_independent_row_is_found_before_the_plan_is_done() {
        let settings =
            [1, 2, 5].into_iter().flat_map(|threads| [1, 3, 40, 1000].map(|gap| (threads, gap)));
        for ((threads, gap), is_sharp) in settings.flat_map(|own| [(own, false), (own, true)]) {
            let (rows, rank) = (500, 500usize.div_ceil(gap));
            let mixing = Mixing::new(vec![3, 40, 41, 200], 48, 5, is_sharp);
            let mut plan =
                Plan::new(rows, if is_sharp { rank } else { 600 }, Some(mixing), threads, 4);
            let mut missing: Vec<_> = (0..rows).step_by(gap).collect();
            while !plan.is_done() {
                let loads: Vec<_> = (0..threads).filter_map(|_| plan.next()).collect();
                assert!(!loads.is_empty());
                for load in loads {
                    let Load::Mixed { lanes, rows, stride, turn } = load.clone() else { panic!() };
                    let mut left = lanes;
                    missing.retain(|row| {
                        let is_found =
                            left > 0 && rows.contains(row) && row % stride == turn % stride;
                        left -= usize::from(is_found);
                        !is_found
                    });
                    plan.record(&load, lanes - left);
                }
            }
            assert!(missing.is_empty());
            assert_eq!(plan.is_sampled(), !is_sharp && gap > 1);
        }
    }
}
