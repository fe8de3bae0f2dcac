//! Exact echelon forms over QQ, by lifting from primes and then proving the lift.
//!
//! A rank modulo a prime is never above the true one. So if every row of the matrix is proved to
//! lie in the span of the lifted rows, they are its echelon form. Luck costs only time here, and
//! the primes need not be random.

use num_bigint::BigInt;
use num_traits::Zero;
use rayon::prelude::*;

use super::certificate::{Reductions, reduce_to_zero};
use super::{Domain, Echelon, EchelonRow, Matrix, Panel, Pivot, Row, Rows, Search, plain};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::field::integer::make_primitive;
use crate::field::lift::{Lifter, Scaled};
use crate::field::prime;

/// Whether rows are long and many enough to repay the remaindering of their coefficients.
pub(super) fn pays(matrix: &Matrix<BigInt>, stages: &[&[Row]]) -> bool {
    let (rows, free) =
        (stages.iter().map(|rows| rows.len() as u64).sum::<u64>(), matrix.free.len() as u64);
    let work = matrix.work() - 4 * matrix.column_count as u64 + rows.min(free) * free;
    rows >= 4 && work >= 16 * (matrix.pivots.len() as u64 + rows.min(free)) && rows * work >= 40_000
}

pub(super) fn echelon(
    matrix: &Matrix<BigInt>,
    stages: &[&[Row]],
    search: Search,
    control: &Control,
) -> Result<Echelon<BigInt>> {
    let mut primes = (3..1 << 28).rev().filter(|&n| prime::is_prime(n));
    let reductions = Reductions::new(matrix);
    let (mut basis, mut rows) = (Vec::<EchelonRow<BigInt>>::new(), Vec::new());
    for (stage, own) in stages.iter().enumerate().filter(|(_, own)| !own.is_empty()) {
        if basis.len() >= search.max_rank.min(matrix.free.len()) {
            break;
        }
        // Charged in advance, so that a job far beyond its allowance stops before it starts.
        control.spend(matrix.work().saturating_mul(2 * own.len() as u64))?;
        rows.extend_from_slice(own);
        rows.sort_unstable_by_key(|row| (row.panel, row.index));
        let mut search = search;
        let mut found = loop {
            let found = lift(&reductions, &rows, &mut primes, search, control)?;
            let is_full = found.len() == search.max_rank.min(matrix.free.len());
            let few = match is_full && found.len() < rows.len() {
                true => independent(&reductions, &rows, &found, &mut primes, control)?,
                false => None,
            };
            if spans(matrix, few.as_deref().unwrap_or(&rows), &found, &mut primes, control)? {
                break found;
            }
            search.max_rank = usize::MAX;
        };
        for row in &mut found {
            row.stage = basis
                .iter()
                .find(|earlier| earlier.pivot == row.pivot)
                .map_or(stage, |earlier| earlier.stage);
        }
        basis = found;
    }
    Ok(Echelon { rows: basis, sampled: false })
}

/// A guess at the echelon form, whose rank the rows have modulo some prime.
fn lift(
    reductions: &Reductions,
    rows: &[Row],
    primes: &mut impl Iterator<Item = u64>,
    search: Search,
    control: &Control,
) -> Result<Vec<EchelonRow<BigInt>>> {
    let mut search = Search { exhaustive_work: 0, ..search };
    let mut best: Option<(Vec<usize>, Lifter)> = None;
    for used in (0usize..).map(|round| 1 + round.min(7)) {
        let round: Vec<_> = primes.by_ref().take(used.next_power_of_two()).collect();
        let each = control.shared_by(round.len());
        let solve = |&p: &u64| {
            let Some(reduction) = reductions.modulo(p, &each)? else { return Ok(None) };
            let found =
                reduction.domain.echelon(&reductions.matrix(&reduction), &[rows], search, &each)?;
            Ok(Some((p, found.rows)))
        };
        for (p, found) in
            round.par_iter().map(solve).collect::<Result<Vec<_>>>()?.into_iter().flatten()
        {
            let pivots: Vec<_> = found.iter().map(|row| row.pivot).collect();
            if pivots.is_empty() {
                return Ok(Vec::new());
            }
            // An unlucky prime has fewer pivots, or later ones.
            let merit = |pivots: &[usize]| (pivots.len(), std::cmp::Reverse(pivots.to_vec()));
            best.take_if(|(known, _)| merit(known) < merit(&pivots));
            let (known, lifter) =
                best.get_or_insert_with(|| (pivots.clone(), Lifter::new(pivots.len())));
            if *known == pivots {
                let residues = |row: EchelonRow<i32>| {
                    row.entries.iter().map(|&entry| entry.rem_euclid(p as i32) as u32).collect()
                };
                lifter.push(p, found.into_iter().map(residues));
            }
        }
        let Some((pivots, lifter)) = &mut best else { continue };
        search.max_rank = pivots.len();
        if let Some(lifted) = lifter.try_finish(control)? {
            let row = |(Scaled { mut numerators, .. }, &pivot)| {
                make_primitive(&mut numerators);
                EchelonRow { pivot, entries: numerators, stage: 0 }
            };
            return Ok(lifted.into_par_iter().zip(&*pivots).map(row).collect());
        }
    }
    unreachable!("the rounds have no end")
}

/// As many of the rows as an echelon form has, independent beside the pivots, if the next prime shows
/// some. When no rank can be higher, they span what all the rows do.
fn independent(
    reductions: &Reductions,
    rows: &[Row],
    basis: &[EchelonRow<BigInt>],
    primes: &mut impl Iterator<Item = u64>,
    control: &Control,
) -> Result<Option<Vec<Row>>> {
    let Some(p) = primes.next() else { return Ok(None) };
    let Some(reduction) = reductions.modulo(p, control)? else { return Ok(None) };
    let rests = reduction.domain.remainders(&reductions.matrix(&reduction), rows, control)?;
    let columns = basis.iter().flat_map(|own| rests.iter().map(|rest| rest.entries[own.pivot]));
    let chosen = plain::echelon(&reduction.domain, columns.collect(), rows.len(), control)?;
    Ok((chosen.len() == basis.len()).then(|| chosen.iter().map(|own| rows[own.pivot]).collect()))
}

/// Whether the pivots and these rows of a reduced echelon form leave nothing of the given rows.
fn spans(
    matrix: &Matrix<BigInt>,
    rows: &[Row],
    basis: &[EchelonRow<BigInt>],
    primes: &mut impl Iterator<Item = u64>,
    control: &Control,
) -> Result<bool> {
    let mut is_free = vec![true; matrix.free.len()];
    basis.iter().for_each(|row| is_free[row.pivot] = false);
    let places: Vec<_> = (0..is_free.len()).filter(|&place| is_free[place]).collect();
    let is_reduced = |row: &EchelonRow<BigInt>| {
        basis.iter().all(|other| row.entries[other.pivot].is_zero() != (other.pivot == row.pivot))
    };
    if !basis.iter().all(is_reduced) {
        return Ok(false);
    }
    let added = Rows {
        width: places.len(),
        entries: basis
            .iter()
            .flat_map(|row| places.iter().map(|&place| row.entries[place].clone()))
            .collect(),
        leads: basis.iter().map(|row| row.entries[row.pivot].clone()).collect(),
        starts: vec![0; basis.len()],
    };
    let free: Vec<_> = places.iter().map(|&place| matrix.free[place]).collect();
    let panel = Panel { rows: &added, columns: free.clone().into() };
    let pivot = |(index, row): (usize, &EchelonRow<BigInt>)| Pivot {
        row: Row {
            panel: matrix.panels.len() as u32,
            index: index as u32,
            lead: matrix.free[row.pivot],
        },
        settled: 0..if index + 1 == basis.len() { places.len() as u32 } else { 0 },
    };
    let extended = matrix.extended([panel].into_iter(), basis.iter().enumerate().map(pivot), free);
    reduce_to_zero(&extended, rows, primes, control)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::random::Random;

    /// Rows that are combinations of three, with entries of about 100 bits, and one more row.
    fn dense(extra: impl Fn(usize) -> BigInt) -> Rows<BigInt> {
        let mut random = Random::new(1);
        let three: Vec<_> = (0..3 * 9).map(|_| BigInt::from(random.next() as i64) << 30).collect();
        let mut entries = Vec::new();
        for _ in 0..20 {
            let factors = [0; 3].map(|_| random.below(99) as i64 - 49);
            entries.extend(
                (0..9).map(|j| (0..3).map(|i| &three[9 * i + j] * factors[i]).sum::<BigInt>()),
            );
        }
        entries.extend((0..9).map(|j| &three[j] + extra(j)));
        Rows { width: 9, entries, leads: Vec::new(), starts: vec![0; 21] }
    }

    #[test]
    fn a_row_that_vanishes_at_the_first_primes_still_counts() {
        let first: BigInt =
            (3..1u64 << 28).rev().filter(|&n| prime::is_prime(n)).take(30).product();
        for (factor, rank) in [(BigInt::ZERO, 3), (first, 4)] {
            let (rows, columns): (_, Vec<_>) = (dense(|j| &factor * j), (0..9).collect());
            let panels = vec![Panel { rows: &rows, columns: (&columns).into() }];
            let matrix = Matrix {
                column_count: 9,
                panels,
                pivots: Vec::new().into(),
                free: columns.clone(),
                tiers: &[],
            };
            let all: Vec<_> = (0..21).map(|index| Row { panel: 0, index, lead: 0 }).collect();
            let (search, control) =
                (Search { exhaustive_work: 0, max_rank: 9, seed: 0 }, Control::default());
            assert!(!pays(&matrix, &[&all]));
            let direct =
                super::super::Integers.echelon(&matrix, &[&all], search, &control).unwrap().rows;
            let lifted = echelon(&matrix, &[&all], search, &control).unwrap().rows;
            assert_eq!(lifted.len(), rank);
            assert!(lifted.iter().zip(&direct).all(|(a, b)| a.entries == b.entries));
            // With the rank as its bound, only that many rows are checked.
            let bounded = echelon(&matrix, &[&all], Search { max_rank: rank, ..search }, &control);
            assert!(
                bounded
                    .unwrap()
                    .rows
                    .iter()
                    .map(|row| &row.entries)
                    .eq(direct.iter().map(|row| &row.entries))
            );
        }
    }
}
