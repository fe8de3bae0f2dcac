//! Local cohomology at the ideal of the variables, by Grothendieck's local duality: over a
//! polynomial ring S in n variables, H^i(M) is the graded dual of Ext^(n-i)(M, the canonical module).

use std::sync::Arc;

use num_bigint::BigInt;

use super::free_map::reduced;
use super::span::moved;
use super::{Finish, FreeMap, Module, Subquotient};
use crate::algebra::betti::BettiTable;
use crate::algebra::ideal::Ideal;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::grading::Degree;
use crate::poly::Ring;

/// What one resolution over the polynomial ring gives.
pub(super) struct Duality {
    betti: BettiTable,
    /// The dual of H^i, for i from 0 to n.
    duals: Vec<Module>,
}

fn canonical_module(ring: &Ring) -> Subquotient {
    let grading = ring.grading();
    Subquotient::free(
        ring,
        &[grading.degrees().iter().fold(grading.zero(), |sum, d| grading.add(&sum, d))],
    )
}

fn degree(n: i64) -> Degree {
    [n][..].into()
}

/// The error for all the twists of something whose cohomology goes on downwards.
fn endless() -> Error {
    Error::invalid("this module is not finitely generated")
        .with_help("give a least degree, as in F(>= 0)")
}

impl Module {
    fn duality(&self, control: &Control) -> Result<Arc<Duality>> {
        self.0.duality.get(control, |control| {
            let grading = self.ring().grading();
            if grading.moduli() != [0] || grading.degrees().iter().any(|degree| degree[0] <= 0) {
                return Err(Error::missing("cohomology unless the degrees are positive integers"));
            }
            let module = self.explicit(control)?.graded(control)?.in_default_order(control)?;
            let resolution = Self::from(module.pruned(control)?).resolution(None, None, control)?;
            let dual = resolution.hom_into(&canonical_module(module.ring()), control)?;
            let count = module.ring().variable_count() as i64;
            let duals = (0..=count).map(|i| dual.homology(i - count, Finish::Prune, control));
            Ok(Arc::new(Duality {
                betti: resolution.betti(),
                duals: duals.collect::<Result<_>>()?,
            }))
        })
    }

    fn dual_of_cohomology(&self, level: i64, control: &Control) -> Result<Option<Self>> {
        let duality = self.duality(control)?;
        Ok(usize::try_from(level).ok().and_then(|level| duality.duals.get(level)).cloned())
    }

    /// The dimension of one graded piece of the local cohomology.
    pub(crate) fn local_cohomology_rank(
        &self,
        level: i64,
        at: i64,
        control: &Control,
    ) -> Result<BigInt> {
        let dual = self.dual_of_cohomology(level, control)?;
        dual.map_or(Ok(0.into()), |dual| dual.hilbert(&degree(-at), control))
    }

    /// All of it if that is finitely generated, and otherwise the part from a least degree on.
    pub(crate) fn local_cohomology(
        &self,
        level: i64,
        least: Option<i64>,
        control: &Control,
    ) -> Result<Subquotient> {
        let ring = self.ring();
        let Some(dual) = self.dual_of_cohomology(level, control)? else {
            return Ok(Subquotient::free(ring, &[]));
        };
        let mut finite = dual.explicit(control)?;
        if dual.dimension(control)? > 0 {
            finite = finite
                .modulo(&finite.truncation(&degree(1 - least.ok_or_else(endless)?), control)?)?;
        }
        let (count, canonical) = (ring.variable_count() as i64, canonical_module(finite.ring()));
        let found = Self::from(finite)
            .ext(count, &canonical, control)?
            .explicit(control)?
            .presented(control)?;
        let columns = reduced(
            ring,
            moved(found.relations().columns.clone(), ring.polynomial_ring())?,
            control,
        )?;
        Subquotient::new(None, FreeMap::new(ring, found.degrees(), columns)).pruned(control)
    }

    /// A module that agrees with the sections of all the twists of its sheaf from a least degree on.
    pub(crate) fn sections(&self, least: Option<i64>, control: &Control) -> Result<Subquotient> {
        let (ring, duality) = (self.ring(), self.duality(control)?);
        let (mut module, variables) =
            (self.explicit(control)?.presented(control)?, ring.generators(control)?);
        if !duality.duals[0].is_zero(control)? {
            let zero = module.with_generators(FreeMap::zero(ring, module.ambient(), &[]));
            module =
                module.modulo(&zero.saturation(&Ideal::new(ring, variables.clone())?, control)?)?;
        }
        // Hom(J, M) is M together with all that J kills in H^1, so J has to kill the degrees in question.
        if let Some(dual) = duality.duals.get(1)
            && let Some(lowest) = dual.explicit(control)?.degrees().iter().map(|d| d[0]).min()
        {
            let bottom = match dual.dimension(control)? {
                0 => -dual
                    .series(control)?
                    .reduced(control)?
                    .numerator()
                    .iter()
                    .map(|term| term.0[0])
                    .max()
                    .unwrap_or(0),
                _ => least.ok_or_else(endless)?,
            };
            if let Ok(power @ 1..) = u64::try_from(1 - lowest - bottom) {
                let power = crate::base::limits::exponent(power)?;
                let powers =
                    variables.iter().map(|x| x.pow(power, control)).collect::<Result<_>>()?;
                let ideal = Self::of_ideal(&Ideal::new(ring, powers)?).explicit(control)?;
                module = ideal.hom(&module.pruned(control)?, control)?.explicit(control)?;
            }
        }
        module.pruned(control)
    }

    /// A module that agrees, from a least degree on, with the global Ext from its sheaf into the
    /// twists of the other's, by the method of Gregory Smith.
    pub(crate) fn global_ext(
        &self,
        level: i64,
        other: &Self,
        least: Option<i64>,
        control: &Control,
    ) -> Result<Self> {
        let (duality, grading) = (other.duality(control)?, self.ring().grading());
        if grading.degrees().iter().any(|degree| degree[0] != 1) {
            return Err(Error::missing("global Ext on a weighted projective space"));
        }
        // The two differ by the Ext^p(M, H^q(N)) with p + q = level or level + 1. If M starts in
        // degree r, its p-th syzygies start in r + p; and H^q ends in the last row at n - q, less q.
        let first = grading.degrees().len() as i64 - level - 1;
        let rows = duality
            .betti
            .iter()
            .filter(|(at, _)| at.level >= first)
            .map(|(at, _)| at.degree[0] - at.level);
        let mut module = self.clone();
        if let Some(row) = rows.max() {
            let all = || {
                Error::missing("this Ext into all the twists of a sheaf")
                    .with_help("give a least degree, as in G(>= 0)")
            };
            let start = degree(row - least.ok_or_else(all)? - level + 1);
            module = self.explicit(control)?.truncation(&start, control)?.into();
        }
        module.ext(level, &other.explicit(control)?, control)
    }
}
