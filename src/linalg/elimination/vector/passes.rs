//! The inner loops of the narrow kernel, for registers of any width.

use std::hint::black_box;

use super::super::kernel::{Combination, LANES, Lanes};
use super::super::narrow::{Narrow, Sums};

/// The most rows that one pass over the columns adds. Each is read as a stream, and processors
/// follow only so many of those.
const DEPTH: usize = 8;

/// How many places ahead the sums are fetched into the cache.
const AHEAD: usize = 8;

/// The few instructions that the loops are made of.
pub(super) trait Registers: Copy {
    /// Any bits must be a value of it, and zero bits the sums zero.
    type Sum: Copy;
    type Factor: Copy;
    /// The lanes in a `Sum`.
    const WIDTH: usize;
    /// The rows that one multiplication takes: 1, or 2.
    const ROWS: usize = 1;

    /// Runs a job, which must be inlined, with these instructions allowed.
    fn enable<T>(self, job: impl FnOnce() -> T) -> T;
    /// The first `WIDTH` lanes of the multipliers of two rows.
    fn factor(self, first: &[i32], second: &[i32]) -> Self::Factor;
    /// The entries of two rows, in every lane.
    fn splat(self, first: i32, second: i32) -> Self::Factor;
    fn mul_add(self, sum: Self::Sum, a: Self::Factor, b: Self::Factor) -> Self::Sum;
    /// The low half of each sum plus `carry` times the high half.
    fn fold(self, sum: Self::Sum, carry: i32) -> Self::Sum;
    /// Writes the residues of folded sums into the first `WIDTH` lanes.
    fn residues(self, sum: Self::Sum, kernel: &Narrow, lanes: &mut [i32]);
    fn prefetch(self, _: *const Self::Sum) {}
}

/// The sums as `N` registers a column.
#[inline(always)]
fn table<R: Registers, const N: usize>(sums: &mut Sums) -> &mut [[R::Sum; N]] {
    let words = sums.words_mut();
    let (start, count) = (words.as_mut_ptr().cast(), size_of_val(words) / size_of::<[R::Sum; N]>());
    // SAFETY: the words are aligned for any register, and any bits are a `Sum`.
    unsafe { std::slice::from_raw_parts_mut(start, count) }
}

/// Calls a function with the number of registers a column as a constant.
macro_rules! by_registers {
    ($sums:ident, $function:ident $arguments:tt) => {
        match $sums.lanes().div_ceil(R::WIDTH) {
            1 => $function::<R, 1> $arguments,
            3 if const { 3 * R::WIDTH <= LANES } => $function::<R, 3> $arguments,
            4 if const { 4 * R::WIDTH <= LANES } => $function::<R, 4> $arguments,
            _ => $function::<R, 2> $arguments,
        }
    };
}

#[inline]
pub(super) fn accumulate<R: Registers>(
    registers: R,
    kernel: &Narrow,
    sums: &mut Sums,
    columns: &[u32],
    combination: &Combination<i32>,
) {
    by_registers!(sums, accumulate_in(registers, kernel, sums, columns, combination))
}

fn accumulate_in<R: Registers, const N: usize>(
    registers: R,
    kernel: &Narrow,
    sums: &mut Sums,
    columns: &[u32],
    combination: &Combination<i32>,
) {
    let Combination { entries, offsets, multipliers } = *combination;
    let carry = if sums.must_fold() { Some(kernel.carry) } else { None };
    let depth = (kernel.run.min(DEPTH) / R::ROWS) * R::ROWS;
    let table = table::<R, N>(sums);
    let mut done = 0;
    while done < offsets.len() {
        let count = depth.min(offsets.len() - done);
        let (offsets, multipliers) = (&offsets[done..][..count], &multipliers[done..]);
        let rows = Combination { entries, offsets, multipliers };
        macro_rules! by_height {
            ($($height:literal)*) => {
                match count.div_ceil(R::ROWS) {
                    $($height if const { $height * R::ROWS <= DEPTH } => registers.enable(
                        #[inline(always)]
                        || pass::<R, N, $height>(registers, carry, table, columns, &rows),
                    ),)*
                    _ => unreachable!("a pass has from 1 to DEPTH rows"),
                }
            };
        }
        by_height!(1 2 3 4 5 6 7 8);
        done += count;
    }
}

/// A loop over `0..count`, at most 8, written out: the compiler gives up on the longer ones.
macro_rules! unrolled {
    ($index:ident < $count:ident, $body:block) => {
        unrolled!($index, $count, $body, 0 1 2 3 4 5 6 7)
    };
    ($index:ident, $count:ident, $body:block, $($value:literal)*) => {
        $(if const { $value < $count } {
            let $index = $value % $count;
            $body
        })*
    };
}

/// Adds rows by `H` multiplications a register, to two columns at a time, which share the loads
/// of the factors.
#[inline(always)]
fn pass<R: Registers, const N: usize, const H: usize>(
    registers: R,
    carry: Option<i32>,
    table: &mut [[R::Sum; N]],
    columns: &[u32],
    rows: &Combination<i32>,
) {
    const NONE: Lanes<i32> = [0; LANES];
    let mut factors = [[registers.splat(0, 0); N]; H];
    let mut streams = [[std::ptr::null::<i32>(); 2]; H];
    for k in 0..H {
        // An odd row out is paired with itself, times zero.
        let (first, last) = (k * R::ROWS, ((k + 1) * R::ROWS).min(rows.offsets.len()) - 1);
        let second = if last > first { &rows.multipliers[last] } else { &NONE };
        for (n, factor) in factors[k].iter_mut().enumerate() {
            let lane = n * R::WIDTH;
            *factor = registers.factor(&rows.multipliers[first][lane..], &second[lane..]);
        }
        let stream = |row: usize| rows.entries[rows.offsets[row]..][..columns.len()].as_ptr();
        streams[k] = [stream(first), stream(last)];
    }
    // If the compiler sees how the factors were widened, it multiplies in 64 bits.
    let factors = black_box(&factors);
    let (mut left, places) = (0, columns.len());
    while left < places {
        if left + AHEAD + 1 < places {
            for later in [columns[left + AHEAD], columns[left + AHEAD + 1]] {
                let later = table.as_ptr().wrapping_add(later as usize).cast::<R::Sum>();
                registers.prefetch(later);
                if size_of::<[R::Sum; N]>() > 64 {
                    registers.prefetch(later.wrapping_add(N - 1));
                }
            }
        }
        // A last column is done twice, to the same effect.
        let right = if left + 1 < places { left + 1 } else { left };
        let (i, j) = (columns[left] as usize, columns[right] as usize);
        let (mut a, mut b) = (table[i], table[j]);
        unrolled!(k < H, {
            let [first, second] = streams[k];
            // SAFETY: each stream began as a slice with an entry for every place.
            let (x, y) = unsafe {
                let x = registers.splat(*first.add(left), *second.add(left));
                (x, registers.splat(*first.add(right), *second.add(right)))
            };
            let mut n = 0;
            while n < N {
                a[n] = registers.mul_add(a[n], x, factors[k][n]);
                b[n] = registers.mul_add(b[n], y, factors[k][n]);
                n += 1;
            }
        });
        if let Some(carry) = carry {
            let mut n = 0;
            while n < N {
                (a[n], b[n]) = (registers.fold(a[n], carry), registers.fold(b[n], carry));
                n += 1;
            }
        }
        (table[i], table[j]) = (a, b);
        left += 2;
    }
}

#[inline]
pub(super) fn take<R: Registers>(
    registers: R,
    kernel: &Narrow,
    sums: &mut Sums,
    column: u32,
) -> Lanes<i32> {
    by_registers!(sums, take_from(registers, kernel, sums, column))
}

fn take_from<R: Registers, const N: usize>(
    registers: R,
    kernel: &Narrow,
    sums: &mut Sums,
    column: u32,
) -> Lanes<i32> {
    let own = &mut table::<R, N>(sums)[column as usize];
    registers.enable(
        #[inline(always)]
        || {
            let mut lanes = [0; LANES];
            for (n, sum) in own.iter().enumerate() {
                let folded = registers.fold(*sum, kernel.carry);
                registers.residues(folded, kernel, &mut lanes[n * R::WIDTH..]);
            }
            // SAFETY: zero bits are a `Sum`.
            *own = unsafe { std::mem::zeroed() };
            lanes
        },
    )
}
