//! The finest grading that the generators respect, which splits each degree into blocks.

use crate::base::random::Random;
use crate::poly::Monomial;

/// Fine degrees are only compared, so they are kept modulo a prime. A collision merges two blocks,
/// which costs time and changes no result.
const P: u64 = (1 << 31) - 1;

/// With more variables and components than this, keeping the kernel would cost more than it saves.
const MAX_COORDINATES: usize = 1024;

#[derive(Clone, Debug)]
pub(super) struct FineGrading {
    variables: usize,
    /// A basis of the linear forms that vanish on all exponent differences so far. The coordinates
    /// are the variables, then the components.
    kernel: Vec<Vec<u64>>,
    /// One random form in that kernel.
    form: Vec<u64>,
    /// A further grading by a cyclic group: its order, and the degrees of the first variables.
    cyclic: (u64, Vec<u64>),
}

impl FineGrading {
    pub(super) fn new(variables: usize, components: usize) -> Self {
        let size = variables + components;
        let basis = if size > MAX_COORDINATES { 0..0 } else { 0..size };
        let kernel = basis.map(|i| (0..size).map(|j| u64::from(i == j)).collect()).collect();
        Self { variables, kernel, form: Vec::new(), cyclic: (1, Vec::new()) }
    }

    /// Adds a grading that the caller knows the generators to respect.
    pub(super) fn refine(&mut self, order: u64, classes: Vec<u64>) {
        self.cyclic = (order, classes);
    }

    /// Its rank without the cyclic part, counting one for the components.
    pub(super) fn rank(&self) -> usize {
        self.kernel.len()
    }

    /// Coarsens the grading until these monomials, each ending in its component, have one degree.
    pub(super) fn respect(&mut self, support: &[Monomial]) {
        let mut difference = Vec::new();
        for pair in support.windows(2) {
            difference.clear();
            let exponents = pair[0].iter().zip(pair[1].iter()).take(self.variables).enumerate();
            difference.extend(
                exponents
                    .filter(|(_, (a, b))| a != b)
                    .map(|(i, (&a, &b))| (i, (P + u64::from(a) - u64::from(b)) % P)),
            );
            let [from, to] = [0, 1].map(|k| self.variables + pair[k][self.variables] as usize);
            difference.extend([(from, 1), (to, P - 1)]);
            let value = |form: &[u64]| {
                difference.iter().map(|&(i, step)| form[i] * step % P).sum::<u64>() % P
            };
            let Some(position) = self.kernel.iter().position(|form| value(form) != 0) else {
                continue;
            };
            let pivot = self.kernel.swap_remove(position);
            let scale = value(&pivot);
            for form in &mut self.kernel {
                let own = value(form);
                if own != 0 {
                    form.iter_mut()
                        .zip(&pivot)
                        .for_each(|(a, b)| *a = (*a * scale + b * (P - own)) % P);
                }
            }
            self.form.clear();
        }
    }

    /// Must be called between `respect` and `degree`.
    pub(super) fn settle(&mut self) {
        if self.form.is_empty() && !self.kernel.is_empty() {
            let mut random = Random::new(0);
            self.form = vec![0; self.kernel[0].len()];
            for basis in &self.kernel {
                let factor = random.below(P);
                self.form.iter_mut().zip(basis).for_each(|(a, b)| *a = (*a + factor * b) % P);
            }
        }
    }

    /// The fine degree of a monomial with these nonzero lanes.
    pub(super) fn degree(&self, powers: impl Iterator<Item = (usize, u32)>) -> u64 {
        if self.form.is_empty() {
            return 0;
        }
        let ((order, classes), mut class) = (&self.cyclic, 0);
        let (mut sum, mut component) = (0, 0);
        for (lane, e) in powers {
            if lane == self.variables {
                component = e as usize;
            } else {
                sum = (sum + self.form[lane] * u64::from(e)) % P;
                class += classes.get(lane).map_or(0, |own| own * u64::from(e));
            }
        }
        (sum + self.form[self.variables + component]) % P * order + class % order
    }
}
