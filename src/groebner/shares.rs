//! The numerator of a basis's series, lead by lead.
//!
//! A lead c takes from it a share: T^(deg c) times the numerator of (earlier leads) : c. A whole
//! share can cost exponentially more than the few terms that a question needs. So only those are
//! found, question after question, until that has cost as much as the whole share does.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::leads::Leads;
use super::numerator::{Count, Horizon};
use super::packing::Packing;
use super::{F4, FreeModule, Truncation};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::grading::{Degree, DegreePolynomial};
use crate::linalg::elimination::Domain;
use crate::poly::Monomial;

/// The work that a whole share may take at once, and that of a look at a lead.
const FIRST_TRY: u64 = 2000;
const LOOK: u64 = 250;

/// A paired lead whose share is not yet in the numerator that is kept.
#[derive(Clone, Copy)]
pub(super) struct Uncounted {
    component: usize,
    lead: usize,
    /// The work on parts of its share, and that at which the whole is tried again.
    spent: u64,
    next_try: u64,
}

impl Uncounted {
    pub(super) fn new(component: usize, lead: usize) -> Self {
        Self { component, lead, spent: 0, next_try: 0 }
    }
}

/// What some leads take from the numerator.
struct Shares {
    whole: DegreePolynomial,
    /// Right up to the horizon, for the leads that are left.
    partial: DegreePolynomial,
    left: Vec<Uncounted>,
}

/// The shares of some leads of one component, by parts that threads can take.
fn shares<'a>(
    (module, packing): (&FreeModule, Packing),
    (leads, partners): (&Leads, impl Fn(usize) -> &'a [u32] + Sync),
    some: &[Uncounted],
    horizon: Horizon,
    control: &Control,
) -> Result<Vec<Shares>> {
    let zero = || DegreePolynomial::zero(&module.grading);
    let part = |some: &[Uncounted]| {
        let (mut count, mut left) = (Count::new(module, packing, control), Vec::new());
        // Leads whose quotients have variables of the same degrees share those factors.
        let mut by_factors = FxHashMap::<(bool, Vec<&Degree>), DegreePolynomial>::default();
        for mut entry in some.iter().copied() {
            let (lead, mut factors, mut rest) = (leads.get(entry.lead), Vec::new(), Vec::new());
            for &partner in partners(entry.lead) {
                let excess = || packing.excess(leads.get(partner as usize), lead);
                match packing.variable(excess()) {
                    Some(lane) => factors.push(&module.degrees[lane]),
                    None => rest.extend(excess()),
                }
            }
            factors.sort_unstable();
            let runs = factors.chunk_by(|a, b| a == b).map(|run| run.len() as u64 + 1);
            // Other leads have the same factors, so a term of their product costs little.
            let expansion = runs.fold(4, u64::saturating_mul);
            let allowed = horizon.map_or(u64::MAX, |_| entry.spent.max(FIRST_TRY));
            let is_due = horizon.is_none() || entry.spent >= entry.next_try;
            let degree = count.degree(lead);
            let whole = match is_due && expansion <= allowed {
                true if rest.is_empty() => {
                    let sum = by_factors.entry((true, factors)).or_insert_with(zero);
                    sum.add_term(degree, 1.into());
                    continue;
                }
                true => count.whole(&rest, allowed)?,
                false => None,
            };
            let sum = by_factors.entry((whole.is_some(), factors)).or_insert_with(zero);
            let own = match whole {
                Some(whole) => whole,
                None => {
                    let (own, work) = count.up_to(&rest, count.lowered(horizon, &degree))?;
                    entry.spent += LOOK + work;
                    entry.next_try = if is_due { 2 * allowed } else { entry.next_try };
                    left.push(entry);
                    own
                }
            };
            sum.add_multiple(&1.into(), &degree, &own)?;
        }
        let (mut whole, mut partial) = (zero(), zero());
        let mut count = Count::new(module, packing, control);
        for ((is_whole, factors), sum) in by_factors {
            let total = if is_whole { &mut whole } else { &mut partial };
            count.add_product(total, (&factors, sum), horizon.filter(|_| !is_whole))?;
        }
        Ok(Shares { whole, partial, left })
    };
    some.par_chunks(256).map(part).collect()
}

/// The numerator of the ideal of some monomials, which lack the lanes for h and the component.
pub(crate) fn monomial_numerator(
    module: &FreeModule,
    monomials: &[Monomial],
    control: &Control,
) -> Result<DegreePolynomial> {
    let largest = monomials.iter().flat_map(|monomial| monomial.iter().copied()).max();
    let packing = Packing::new(module.variables() + 1, largest.unwrap_or(0));
    let packed = monomials.iter().map(|own| (module.grading.weight(own), packing.pack(own)));
    let (mut packed, mut leads): (Vec<_>, _) = (packed.collect(), Leads::new(packing));
    packed.sort_unstable();
    for (_, monomial) in packed {
        control.spend(200 + leads.len() as u64 / 4)?;
        if leads.reducer(&monomial).is_none() {
            leads.push(&monomial, 0);
        }
    }
    let pair = |lead| control.check().map(|()| leads.partners(lead));
    let partners: Vec<_> =
        (0..leads.len()).into_par_iter().with_min_len(32).map(pair).collect::<Result<_>>()?;
    let all: Vec<_> = (0..leads.len()).map(|lead| Uncounted::new(0, lead)).collect();
    let found = shares((module, packing), (&leads, |lead| &partners[lead]), &all, None, control)?;
    found.iter().try_fold(module.numerator(), |rest, own| rest.add(&own.whole.neg()))
}

impl<D: Domain> F4<D> {
    /// The numerator of the Hilbert series over the module's variables.
    pub(crate) fn numerator(&mut self, control: &Control) -> Result<DegreePolynomial> {
        self.numerator_within(&Truncation::Everything, control)
    }

    /// Its terms within a truncation.
    pub(super) fn numerator_within(
        &mut self,
        truncation: &Truncation,
        control: &Control,
    ) -> Result<DegreePolynomial> {
        let (grading, minus) = (&self.module.grading, &(-1).into());
        let top = truncation.top_weight(grading);
        self.uncounted.sort_unstable_by_key(|own| (own.component, own.lead));
        let (mut counted, mut left) = (self.counted.clone(), Vec::new());
        let mut more = DegreePolynomial::zero(grading);
        for run in self.uncounted.chunk_by(|a, b| a.component == b.component) {
            let (own, shift) =
                (&self.components[run[0].component], &self.module.shifts[run[0].component].1);
            let partners = |lead: usize| own.partners[lead].as_deref().unwrap_or_default();
            let horizon = top.map(|weight| weight - grading.weight_of_degree(shift));
            let space = (&self.module, self.packing);
            for found in shares(space, (&own.leads, partners), run, horizon, control)? {
                counted.add_multiple(minus, shift, &found.whole)?;
                more.add_multiple(minus, shift, &found.partial)?;
                left.extend(found.left);
            }
        }
        (self.counted, self.uncounted) = (counted, left);
        // A lead without partners has nothing of any truncation above it, so it removes only itself.
        let is_kept = |lead: &&(usize, usize)| lead.0 >= self.module.eliminated;
        let unpaired =
            self.unpaired.iter().map(|(level, own)| (level, own.iter().filter(is_kept).count()));
        let owed = self.waiting.iter().map(|(level, waiting)| (level, waiting.owed));
        for ((_, degree), count) in unpaired.chain(owed).filter(|&(_, count)| count > 0) {
            more.add_term(degree.clone(), minus * count);
        }
        truncation.cut(&self.counted).add(&truncation.cut(&more))
    }
}

#[cfg(test)]
mod tests {
    use super::super::Forms;
    use super::*;
    use crate::base::random::Random;
    use crate::field::Field;
    use crate::grading::tests::grading;
    use crate::linalg::elimination::{Modular, Narrow};
    use crate::poly::{MonomialOrder, Ring};

    /// Checks the counts for some random monomials against listing, and says how many shares are left.
    fn check(degrees: &[&[i64]], count: usize, asked: &[&[i64]]) -> usize {
        let (grading, control) = (grading(degrees), Control::default());
        let (n, mut random) = (degrees.len(), Random::new(count as u64));
        let names = vec![String::new(); n];
        let ring = Ring::new(Field::Prime(101), names, grading.clone(), MonomialOrder::GRevLex);
        let module = FreeModule::over(&ring.unwrap(), None).unwrap();
        let (mut basis, mut leads) =
            (F4::new(Modular(Narrow::new(101).unwrap()), module), Vec::new());
        for _ in 0..count {
            let mut monomial = Monomial::one(n + 2);
            (0..2 + random.below(2)).for_each(|_| monomial[random.below(n as u64) as usize] += 1);
            leads.push(Monomial::from(&monomial[..n]));
            basis.add(Forms { support: vec![monomial], entries: vec![1] });
        }
        for degree in asked.iter().map(|&own| Degree::from(own)) {
            let numerator =
                basis.count(&Truncation::Below(vec![degree.clone()]), &control).unwrap();
            let listed = grading.monomials_outside(&degree, &leads, &control).unwrap().len();
            assert_eq!(numerator.hilbert_value(&degree, &control).unwrap(), listed.into());
        }
        basis.uncounted.len()
    }

    #[test]
    fn low_degrees_are_counted_without_the_whole_series() {
        assert!(check(&[&[1][..]; 50], 200, &[&[2], &[3], &[1]]) > 0);
    }

    #[test]
    fn parts_of_shares_and_whole_ones_give_the_same_counts() {
        let degrees = [&[1, 0][..], &[0, 1], &[2, 1]].repeat(4);
        let asked: Vec<_> = (0..49).map(|k| [k * 5 % 7, k / 7]).collect();
        let asked: Vec<_> = asked.iter().map(|own| &own[..]).collect();
        for count in [10, 25, 40] {
            check(&degrees, count, &asked);
        }
    }
}
