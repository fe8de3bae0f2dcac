//! The narrow kernel's inner loops in vector instructions, chosen at run time through pulp.

#[cfg(target_arch = "aarch64")]
mod neon;
mod passes;
mod plain;
#[cfg(target_arch = "x86_64")]
mod x86;

use super::kernel::{Combination, Lanes};
use super::narrow::{Narrow, Sums};
use passes::Registers;

/// A kind of registers that this processor has.
#[derive(Clone, Copy, Debug)]
pub(super) enum Vector {
    #[cfg(target_arch = "x86_64")]
    Short(x86::Short),
    #[cfg(target_arch = "x86_64")]
    Avx512(pulp::x86::V4),
    #[cfg(target_arch = "x86_64")]
    Avx2(pulp::x86::V3),
    #[cfg(target_arch = "aarch64")]
    Neon(pulp::aarch64::Neon),
    Plain(plain::Plain),
}

macro_rules! with_registers {
    ($vector:expr, |$registers:ident| $body:expr) => {
        match $vector {
            #[cfg(target_arch = "x86_64")]
            Vector::Short($registers) => $body,
            #[cfg(target_arch = "x86_64")]
            Vector::Avx512($registers) => $body,
            #[cfg(target_arch = "x86_64")]
            Vector::Avx2($registers) => $body,
            #[cfg(target_arch = "aarch64")]
            Vector::Neon($registers) => $body,
            Vector::Plain($registers) => $body,
        }
    };
}

impl Vector {
    /// The fastest first.
    pub(super) fn available() -> impl Iterator<Item = Self> {
        let each = [
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V3::try_new().map(x86::Short).map(Self::Short),
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V4::try_new().map(Self::Avx512),
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V3::try_new().map(Self::Avx2),
            #[cfg(target_arch = "aarch64")]
            pulp::aarch64::Neon::try_new().map(Self::Neon),
            Some(Self::Plain(plain::Plain)),
        ];
        each.into_iter().flatten()
    }

    /// The lanes in a register, and the bits of each sum.
    pub(super) fn shape(self) -> (usize, u32) {
        fn shape<R: Registers>(_: R) -> (usize, u32) {
            (R::WIDTH, (8 * size_of::<R::Sum>() / R::WIDTH) as u32)
        }
        with_registers!(self, |registers| shape(registers))
    }

    #[inline]
    pub(super) fn accumulate(
        self,
        kernel: &Narrow,
        sums: &mut Sums,
        columns: &[u32],
        rows: &Combination<i32>,
    ) {
        with_registers!(self, |registers| passes::accumulate(
            registers, kernel, sums, columns, rows
        ))
    }

    #[inline]
    pub(super) fn take(self, kernel: &Narrow, sums: &mut Sums, column: u32) -> Lanes<i32> {
        with_registers!(self, |registers| passes::take(registers, kernel, sums, column))
    }

    /// Runs a job, which must be inlined, for the compiler to vectorise.
    #[inline(always)]
    pub(super) fn enable(self, job: impl FnOnce()) {
        with_registers!(self, |registers| registers.enable(job))
    }
}
