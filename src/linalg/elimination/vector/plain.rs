//! Registers as arrays, for any processor. Tests compare the others with these.

use super::super::narrow::Narrow;
use super::passes::Registers;

#[derive(Clone, Copy, Debug)]
pub(in super::super) struct Plain;

impl Registers for Plain {
    type Sum = [i64; 8];
    type Factor = [i32; 8];
    const WIDTH: usize = 8;

    #[inline(always)]
    fn enable<T>(self, job: impl FnOnce() -> T) -> T {
        job()
    }

    #[inline(always)]
    fn factor(self, first: &[i32], _: &[i32]) -> [i32; 8] {
        std::array::from_fn(|lane| first[lane])
    }

    #[inline(always)]
    fn splat(self, first: i32, _: i32) -> [i32; 8] {
        [first; 8]
    }

    #[inline(always)]
    fn mul_add(self, mut sum: [i64; 8], a: [i32; 8], b: [i32; 8]) -> [i64; 8] {
        for lane in 0..8 {
            sum[lane] += i64::from(a[lane]) * i64::from(b[lane]);
        }
        sum
    }

    #[inline(always)]
    fn fold(self, sum: [i64; 8], carry: i32) -> [i64; 8] {
        sum.map(|sum| (sum >> 32) * i64::from(carry) + (sum & 0xffff_ffff))
    }

    #[inline(always)]
    fn residues(self, sum: [i64; 8], kernel: &Narrow, lanes: &mut [i32]) {
        kernel.balance_all(&sum, lanes);
    }
}
