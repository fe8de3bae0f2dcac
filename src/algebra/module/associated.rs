//! The associated primes of a module and its primary submodules, by the method of Eisenbud, Huneke
//! and Vasconcelos: a prime of codimension c is associated just if it is a component of Ext^c(M, S).

use super::{Finish, Module, Subquotient};
use crate::algebra::ideal::Ideal;
use crate::base::control::Control;
use crate::base::error::Result;

impl Subquotient {
    /// By ascending codimension.
    pub(crate) fn associated_primes(&self, control: &Control) -> Result<Vec<Ideal>> {
        let (ring, module) = (self.ring(), self.in_default_order(control)?.pruned(control)?);
        let free = Self::free(module.ring(), &[ring.grading().zero()]);
        let dual =
            Module::from(module).resolution(None, None, control)?.hom_into(&free, control)?;
        let mut primes = Vec::new();
        for level in dual.levels().rev() {
            let (ext, dimension) = (
                dual.homology(level, Finish::Prune, control)?,
                ring.variable_count() as i64 + level,
            );
            if dimension < 0 || ext.dimension(control)? < dimension {
                continue;
            }
            for prime in ext.annihilator(control)?.minimal_primes(control)? {
                if prime.dimension(control)? == dimension {
                    let moved = prime
                        .generators(control)?
                        .into_iter()
                        .map(|f| f.placed_in(ring.polynomial_ring()));
                    let prime =
                        Ideal::new(ring, ring.reduced(moved.collect::<Result<_>>()?, control)?)?;
                    primes.push(Ideal::new(ring, prime.minimal_generators(control)?)?);
                }
            }
        }
        Ok(primes)
    }

    /// A primary submodule for each associated prime, in their order. Their intersection is zero.
    pub(crate) fn primary_decomposition(&self, control: &Control) -> Result<Vec<Self>> {
        let (primes, mut found) = (self.associated_primes(control)?, Vec::new());
        // What the components so far leave has only the later primes, so each exponent is tested alone.
        let mut rest = self.clone();
        for prime in &primes {
            let generators = prime.generators(control)?;
            for exponent in (0..).map(|k| 1 << k) {
                let powers =
                    generators.iter().map(|f| f.pow(exponent, control)).collect::<Result<_>>()?;
                let mut component = self.times(powers, control)?;
                for embedded in self.modulo(&component)?.associated_primes(control)?.iter().skip(1)
                {
                    component = component
                        .saturation(embedded, control)?
                        .intersection(self, control)?
                        .explicit(control)?;
                }
                let smaller = rest.intersection(&component, control)?.explicit(control)?;
                if !smaller.annihilator(control)?.is_subset(prime, control)? {
                    rest = smaller;
                    found.push(component.trimmed(control)?);
                    break;
                }
            }
        }
        Ok(found)
    }
}
