//! Proving that rows of integers reduce to zero, with arithmetic modulo primes alone.
//!
//! Modulo each prime, a row s is a sum of multiples q_i of the pivot rows P_i. Suppose that an
//! integer D and integers n_i have n_i = D q_i modulo the product M of the primes, and are so small
//! that every entry of D s - sum n_i P_i is below M in size. Those entries are then zero.

use num_bigint::{BigInt, BigUint};
use num_traits::One;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::kernel::{Kernel, LANES, Lanes};
use super::{Matrix, Modular, Narrow, Panel, Row, Rows};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::field::integer::lcm;
use crate::field::lift::fraction;
use crate::field::lift::remaindering::{Primes, Remaindering, add_multiples, paired};
use crate::field::prime;

/// A matrix of integers, ready to be reduced modulo many primes.
pub(super) struct Reductions<'a> {
    matrix: &'a Matrix<'a, BigInt>,
    /// The distinct tables of coefficients, each with the rows of it that are in use.
    tables: Vec<&'a Rows<BigInt>>,
    table_of_panel: Vec<usize>,
    /// The size of the largest coefficient.
    bits: u64,
    words: u64,
}

/// The tables modulo one prime, with monic rows.
pub(super) struct Reduction {
    pub(super) domain: Modular<Narrow>,
    tables: Vec<Rows<i32>>,
    /// For each table, the leads that its rows had and their inverses.
    leads: Vec<Vec<[u64; 2]>>,
}

impl<'a> Reductions<'a> {
    pub(super) fn new(matrix: &'a Matrix<'a, BigInt>) -> Self {
        let (mut tables, mut numbers) = (Vec::new(), FxHashMap::default());
        let number = |panel: &Panel<'a, BigInt>| {
            *numbers.entry(std::ptr::from_ref(panel.rows)).or_insert_with(|| {
                tables.push(panel.rows);
                tables.len() - 1
            })
        };
        let table_of_panel = matrix.panels.iter().map(number).collect();
        let sizes = || {
            tables.iter().flat_map(|rows| rows.entries.iter().chain(&rows.leads)).map(BigInt::bits)
        };
        let (bits, words) = (sizes().max().unwrap_or(0), sizes().map(|bits| bits / 64 + 4).sum());
        Self { matrix, tables, table_of_panel, bits, words }
    }

    /// `None` if the prime, which must be below 2^28, divides a lead.
    pub(super) fn modulo(&self, p: u64, control: &Control) -> Result<Option<Reduction>> {
        control.spend(self.words)?;
        let kernel = Narrow::new(p).expect("the prime is small");
        let (word, mut powers) = (prime::pow(2, 64, p), vec![1]);
        (0..self.bits / 64).for_each(|k| powers.push(powers[k as usize] * word % p));
        let residue = |n: &BigInt, factor: u64| {
            let sum: u128 =
                n.iter_u64_digits().zip(&powers).map(|(a, &b)| u128::from(a) * u128::from(b)).sum();
            let size = (((sum >> 64) as u64 % p * word + sum as u64 % p) % p) * factor % p;
            if n.sign() == num_bigint::Sign::Minus { prime::neg(size, p) } else { size }
        };
        let (mut tables, mut all_leads) = (Vec::new(), Vec::new());
        for rows in &self.tables {
            let leads = rows.leads.iter().map(|lead| residue(lead, 1));
            let leads = leads.map(|lead| (lead != 0).then(|| [lead, prime::inverse(lead, p)]));
            let Some(leads) = leads.collect::<Option<Vec<_>>>() else { return Ok(None) };
            let mut entries = Vec::with_capacity(rows.entries.len());
            for index in 0..rows.starts.len() {
                let factor = leads.get(index).map_or(1, |[_, inverse]| *inverse);
                let element =
                    |n: &BigInt| if n.bits() == 0 { 0 } else { kernel.element(residue(n, factor)) };
                entries.extend(rows.row(index).iter().map(element));
            }
            tables.push(Rows {
                width: rows.width,
                entries,
                leads: vec![1; leads.len()],
                starts: rows.starts.clone(),
            });
            all_leads.push(leads);
        }
        Ok(Some(Reduction { domain: Modular(kernel), tables, leads: all_leads }))
    }

    pub(super) fn matrix<'m>(&'m self, reduction: &'m Reduction) -> Matrix<'m, i32> {
        let Matrix { column_count, panels, pivots, free, tiers } = self.matrix;
        let panel = |(panel, &table): (&'m Panel<BigInt>, &usize)| Panel {
            rows: &reduction.tables[table],
            columns: (&*panel.columns).into(),
        };
        let panels = panels.iter().zip(&self.table_of_panel).map(panel).collect();
        Matrix {
            column_count: *column_count,
            panels,
            pivots: (&**pivots).into(),
            free: free.clone(),
            tiers,
        }
    }

    /// The multiples of the pivot rows, as integers have them, that each row is a sum of.
    fn quotients(
        &self,
        reduction: &Reduction,
        rows: &[Row],
        control: &Control,
    ) -> Result<Option<Vec<Lanes<i32>>>> {
        let (domain, matrix) = (&reduction.domain, self.matrix(reduction));
        control.spend(matrix.work())?;
        let Some(mut quotients) = domain.quotients(&matrix, rows, control)? else {
            return Ok(None);
        };
        let lead = |row: &Row| {
            reduction.leads[self.table_of_panel[row.panel as usize]].get(row.index as usize)
        };
        let own: Lanes<_> =
            std::array::from_fn(|lane| rows.get(lane).and_then(lead).map_or(1, |[lead, _]| *lead));
        let p = domain.0.prime();
        for (lanes, pivot) in quotients.iter_mut().zip(matrix.pivots.iter()) {
            let inverse = lead(&pivot.row).map_or(1, |[_, inverse]| *inverse);
            for (entry, own) in lanes.iter_mut().zip(own).filter(|(entry, _)| **entry != 0) {
                *entry = (domain.0.residue(*entry) * own % p * inverse % p) as i32;
            }
        }
        Ok(Some(quotients))
    }
}

/// Tells small numbers from their residues: x / M is a sum of fractions modulo 1, and only its
/// leading words are needed.
struct Gauge<'a> {
    primes: &'a [u64],
    remaindering: Remaindering<'a>,
    /// For each pair of primes, the leading words of 1 over their product.
    reciprocals: Vec<u64>,
    words: usize,
    /// A number is small if it is this many bits shorter than the modulus.
    room: u64,
}

impl<'a> Gauge<'a> {
    fn new(primes: &'a Primes, room: u64) -> Self {
        // Each of fewer than 2^32 summands is off by less than 2^57 in the last place.
        let (words, mut reciprocals) = ((room + 92).div_ceil(64) as usize, Vec::new());
        for (index, pair) in primes.list().chunks(2).enumerate() {
            reciprocals.extend(
                ((BigUint::one() << (64 * words)) / pair.iter().product::<u64>()).iter_u64_digits(),
            );
            reciprocals.resize((index + 1) * words, 0);
        }
        Self {
            primes: primes.list(),
            remaindering: Remaindering::new(primes),
            reciprocals,
            words,
            room,
        }
    }

    /// A multiple of `denominator` that makes all these quotients small, if the primes show one.
    fn clear(
        &self,
        quotients: &[Vec<Lanes<i32>>],
        mut denominator: BigInt,
        control: &Control,
    ) -> Result<Option<BigInt>> {
        let (modulus, count) = (self.remaindering.modulus(), quotients.first().map_or(0, Vec::len));
        let (mut shares, mut sum) = (vec![0; self.primes.len()], vec![0; self.words]);
        'scan: while denominator.bits() + self.room < modulus.bits() {
            let scales = self.remaindering.scales(&denominator);
            // The last pivots have the longest quotients.
            for (pivot, lane) in
                (0..count).rev().flat_map(|pivot| (0..LANES).map(move |lane| (pivot, lane)))
            {
                let residues = || quotients.iter().map(|own| own[pivot][lane] as u64);
                if residues().all(|residue| residue == 0) {
                    continue;
                }
                control.spend((self.primes.len() * (4 + self.words / 2)) as u64)?;
                let each = residues().zip(&scales).zip(self.primes).zip(&mut shares);
                each.for_each(|(((residue, scale), p), share)| *share = residue * scale % p);
                sum.fill(0);
                add_multiples(&mut sum, &self.reciprocals, paired(self.primes, &shares));
                let sign = ((sum[self.words - 1] as i64) >> 63) as u64;
                let first = sum.iter().rev().enumerate().find(|(_, word)| **word != sign);
                if first.is_none_or(|(k, word)| {
                    64 * k as u64 + u64::from((word ^ sign).leading_zeros()) > self.room
                }) {
                    continue;
                }
                match fraction(self.remaindering.number(residues(), &scales), modulus) {
                    Some((_, more)) if !more.is_one() => denominator *= more,
                    _ => return Ok(None),
                }
                continue 'scan;
            }
            return Ok(Some(denominator));
        }
        Ok(None)
    }
}

/// Whether the pivots leave nothing of any of the rows. True is proved, and so is false.
pub(super) fn reduce_to_zero(
    matrix: &Matrix<BigInt>,
    rows: &[Row],
    supply: &mut impl Iterator<Item = u64>,
    control: &Control,
) -> Result<bool> {
    let reductions = Reductions::new(matrix);
    let room = reductions.bits + u64::from((matrix.pivots.len() + 1).ilog2()) + 4;
    let (mut primes, mut images, mut denominator) = (Primes::default(), Vec::new(), BigInt::one());
    let mut wanted = (2 * room as usize + 64) / 28 + 1;
    let each = control.shared_by(usize::MAX >> 32);
    for round in rows.chunks(4 * LANES) {
        let mut pending: Vec<_> = round.chunks(LANES).map(|batch| (batch, Vec::new())).collect();
        while !pending.is_empty() {
            while images.len() < wanted {
                let new: Vec<_> = supply.by_ref().take(wanted - images.len()).collect();
                control.reserve(
                    new.len() * (4 * 64 * matrix.pivots.len() + reductions.words as usize / 2),
                )?;
                images.extend(
                    new.par_iter()
                        .map(|&p| reductions.modulo(p, control))
                        .collect::<Result<Vec<_>>>()?
                        .into_iter()
                        .flatten(),
                );
                images[primes.list().len()..]
                    .iter()
                    .for_each(|image: &Reduction| primes.push(image.domain.0.prime()));
            }
            for (batch, quotients) in &mut pending {
                let new = images[quotients.len()..]
                    .par_iter()
                    .map(|image| reductions.quotients(image, batch, &each));
                let Some(new) = new.collect::<Result<Option<Vec<_>>>>()? else { return Ok(false) };
                quotients.extend(new);
            }
            let gauge = Gauge::new(&primes, room);
            let clear =
                |(_, quotients): &(_, Vec<_>)| gauge.clear(quotients, denominator.clone(), control);
            let cleared: Vec<_> = pending.par_iter().map(clear).collect::<Result<_>>()?;
            denominator = cleared.iter().flatten().fold(denominator, |all, own| lcm(&all, own));
            let mut outcomes = cleared.iter();
            pending.retain(|_| outcomes.next().is_some_and(Option::is_none));
            if !pending.is_empty() {
                wanted += 1 + wanted / 8;
            }
        }
    }
    Ok(true)
}
