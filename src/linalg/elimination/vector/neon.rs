//! The registers of 64-bit ARM processors.

use std::arch::aarch64::{int32x2_t, int32x4_t, int64x2_t};

use pulp::aarch64::Neon;
use pulp::cast;

use super::super::narrow::Narrow;
use super::passes::Registers;

impl Registers for Neon {
    type Sum = [int64x2_t; 2];
    type Factor = int32x4_t;
    const WIDTH: usize = 4;

    #[inline(always)]
    fn enable<T>(self, job: impl FnOnce() -> T) -> T {
        self.vectorize(job)
    }

    #[inline(always)]
    fn factor(self, first: &[i32], _: &[i32]) -> int32x4_t {
        cast([first[0], first[1], first[2], first[3]])
    }

    #[inline(always)]
    fn splat(self, first: i32, _: i32) -> int32x4_t {
        cast([first; 4])
    }

    #[inline(always)]
    fn mul_add(self, [low, high]: Self::Sum, a: int32x4_t, b: int32x4_t) -> Self::Sum {
        let neon = self.neon;
        [
            neon.vmlal_s32(low, neon.vget_low_s32(a), neon.vget_low_s32(b)),
            neon.vmlal_high_s32(high, a, b),
        ]
    }

    #[inline(always)]
    fn fold(self, sum: Self::Sum, carry: i32) -> Self::Sum {
        let (neon, carry): (_, int32x2_t) = (self.neon, cast([carry; 2]));
        let fold = |sum| {
            let low = neon.vandq_s64(sum, cast([0xffff_ffff_i64; 2]));
            neon.vmlal_s32(low, neon.vshrn_n_s64::<32>(sum), carry)
        };
        [fold(sum[0]), fold(sum[1])]
    }

    #[inline(always)]
    fn residues(self, sum: Self::Sum, kernel: &Narrow, lanes: &mut [i32]) {
        kernel.balance_all(&cast::<_, [i64; 4]>(sum), lanes);
    }
}
