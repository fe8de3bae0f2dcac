//! The registers of x86 processors: AVX2, AVX2 with sums of 32 bits, and AVX-512.

use std::arch::x86_64::__m512i;
use std::arch::x86_64::{__m256i, _MM_HINT_T0};

use pulp::cast;
use pulp::x86::V3;
use pulp::x86::V4;

use super::super::narrow::{Narrow, ROUNDER};
use super::passes::Registers;

#[inline(always)]
fn first<const N: usize>(lanes: &[i32]) -> [i32; N] {
    *lanes.first_chunk().expect("a register's lanes are all there")
}

impl Registers for V3 {
    type Sum = __m256i;
    /// In the low halves of 64-bit slots.
    type Factor = __m256i;
    const WIDTH: usize = 4;

    #[inline(always)]
    fn enable<T>(self, job: impl FnOnce() -> T) -> T {
        self.vectorize(job)
    }

    #[inline(always)]
    fn factor(self, lanes: &[i32], _: &[i32]) -> __m256i {
        self.avx2._mm256_cvtepu32_epi64(cast(first::<4>(lanes)))
    }

    #[inline(always)]
    fn splat(self, entry: i32, _: i32) -> __m256i {
        self.avx._mm256_set1_epi32(entry)
    }

    #[inline(always)]
    fn mul_add(self, sum: __m256i, a: __m256i, b: __m256i) -> __m256i {
        self.avx2._mm256_add_epi64(sum, self.avx2._mm256_mul_epi32(a, b))
    }

    #[inline(always)]
    fn fold(self, sum: __m256i, carry: i32) -> __m256i {
        let low = self.avx2._mm256_blend_epi32::<0xaa>(sum, self.avx._mm256_setzero_si256());
        self.mul_add(low, self.avx2._mm256_shuffle_epi32::<0xf5>(sum), self.splat(carry, 0))
    }

    #[inline(always)]
    fn residues(self, sum: __m256i, kernel: &Narrow, lanes: &mut [i32]) {
        let (avx, avx2) = (self.avx, self.avx2);
        // AVX2 cannot convert 64-bit integers, so the halves are converted apart.
        let halves = avx2._mm256_permutevar8x32_epi32(sum, cast([0, 2, 4, 6, 1, 3, 5, 7]));
        let (low, high) =
            (avx._mm256_castsi256_si128(halves), avx2._mm256_extracti128_si256::<1>(halves));
        let offset = self.sse2._mm_xor_si128(low, cast([i32::MIN; 4]));
        let unsigned = avx._mm256_add_pd(avx._mm256_cvtepi32_pd(offset), cast([2f64.powi(31); 4]));
        let estimate = self.fma._mm256_fmadd_pd(
            avx._mm256_cvtepi32_pd(high),
            cast([2f64.powi(32); 4]),
            unsigned,
        );
        let quotient =
            self.fma._mm256_fmadd_pd(estimate, cast([kernel.inverse; 4]), cast([ROUNDER; 4]));
        let rest = self.mul_add(sum, cast(quotient), self.splat(-kernel.p, 0));
        let packed = avx2._mm256_permutevar8x32_epi32(rest, cast([0, 2, 4, 6, 1, 3, 5, 7]));
        lanes[..4].copy_from_slice(&cast::<_, [i32; 4]>(avx._mm256_castsi256_si128(packed)));
    }

    #[inline(always)]
    fn prefetch(self, sum: *const __m256i) {
        self.sse._mm_prefetch::<_MM_HINT_T0>(sum.cast());
    }
}

/// For residues of 16 bits: one instruction adds the products of two rows in eight lanes.
#[derive(Clone, Copy, Debug)]
pub(in super::super) struct Short(pub(super) V3);

impl Short {
    /// The low halves of the slots of two registers, side by side.
    #[inline(always)]
    fn pairs(self, first: __m256i, second: __m256i) -> __m256i {
        let avx2 = self.0.avx2;
        avx2._mm256_blend_epi16::<0xaa>(first, avx2._mm256_slli_epi32::<16>(second))
    }
}

impl Registers for Short {
    type Sum = __m256i;
    type Factor = __m256i;
    const WIDTH: usize = 8;
    const ROWS: usize = 2;

    #[inline(always)]
    fn enable<T>(self, job: impl FnOnce() -> T) -> T {
        self.0.vectorize(job)
    }

    #[inline(always)]
    fn factor(self, a: &[i32], b: &[i32]) -> __m256i {
        self.pairs(cast(first::<8>(a)), cast(first::<8>(b)))
    }

    #[inline(always)]
    fn splat(self, a: i32, b: i32) -> __m256i {
        self.pairs(self.0.avx._mm256_set1_epi32(a), self.0.avx._mm256_set1_epi32(b))
    }

    #[inline(always)]
    fn mul_add(self, sum: __m256i, a: __m256i, b: __m256i) -> __m256i {
        self.0.avx2._mm256_add_epi32(sum, self.0.avx2._mm256_madd_epi16(a, b))
    }

    #[inline(always)]
    fn fold(self, sum: __m256i, carry: i32) -> __m256i {
        // The low half is read with a sign, so the high half is rounded to the nearest.
        let avx2 = self.0.avx2;
        let rounded = avx2._mm256_add_epi32(sum, cast([1 << 15; 8]));
        avx2._mm256_madd_epi16(avx2._mm256_blend_epi16::<0xaa>(sum, rounded), self.splat(1, carry))
    }

    #[inline(always)]
    fn residues(self, sum: __m256i, kernel: &Narrow, lanes: &mut [i32]) {
        let sums: [i32; 8] = cast(sum);
        for lane in 0..8 {
            lanes[lane] = kernel.balance(sums[lane].into(), sums[lane]);
        }
    }

    #[inline(always)]
    fn prefetch(self, sum: *const __m256i) {
        self.0.prefetch(sum);
    }
}

impl Registers for V4 {
    type Sum = __m512i;
    /// In the low halves of 64-bit slots.
    type Factor = __m512i;
    const WIDTH: usize = 8;

    #[inline(always)]
    fn enable<T>(self, job: impl FnOnce() -> T) -> T {
        self.vectorize(job)
    }

    #[inline(always)]
    fn factor(self, lanes: &[i32], _: &[i32]) -> __m512i {
        self.avx512f._mm512_cvtepu32_epi64(cast(first::<8>(lanes)))
    }

    #[inline(always)]
    fn splat(self, entry: i32, _: i32) -> __m512i {
        cast([entry; 16])
    }

    #[inline(always)]
    fn mul_add(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
        self.avx512f._mm512_add_epi64(sum, self.avx512f._mm512_mul_epi32(a, b))
    }

    #[inline(always)]
    fn fold(self, sum: __m512i, carry: i32) -> __m512i {
        let low = self.avx512f._mm512_and_si512(sum, cast([0xffff_ffff_i64; 8]));
        self.mul_add(low, self.avx512f._mm512_srli_epi64::<32>(sum), self.splat(carry, 0))
    }

    #[inline(always)]
    fn residues(self, sum: __m512i, kernel: &Narrow, lanes: &mut [i32]) {
        kernel.balance_all(&cast::<_, [i64; 8]>(sum), lanes);
    }

    #[inline(always)]
    fn prefetch(self, sum: *const __m512i) {
        self.sse._mm_prefetch::<_MM_HINT_T0>(sum.cast());
    }
}
