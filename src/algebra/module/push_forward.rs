//! A module over the target of a ring map, as one over its source.

use super::free_map::reduced;
use super::{FreeMap, Solver, Subquotient};
use crate::algebra::map::RingMap;
use crate::algebra::submodule::Vector;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::grading::Grading;
use crate::groebner::Truncation;
use crate::poly::{Polynomial, Ring};

fn each(
    columns: &[Vector],
    change: impl Fn(&Polynomial) -> Result<Polynomial>,
) -> Result<Vec<Vector>> {
    let entry = |(row, f): &(usize, Polynomial)| Ok((*row, change(f)?));
    columns.iter().map(|column| column.iter().map(entry).collect()).collect()
}

impl Subquotient {
    /// The map must keep degrees, and the module be finitely generated over its source.
    pub(crate) fn pushed_forward(
        &self,
        map: &RingMap,
        source: &Ring,
        control: &Control,
    ) -> Result<Self> {
        let (own, module) = (self.ring(), self.presented(control)?.graded(control)?);
        let (first, degrees) =
            (own.variable_count(), [own.grading().degrees(), source.grading().degrees()].concat());
        let graph = map.graph(
            vec![String::new(); degrees.len()],
            Grading::new(degrees, own.grading().moduli().into(), None)?,
            control,
        )?;
        let ring = graph.lifted().ring().clone();
        let mut columns = each(&module.relations().columns, |f| f.placed_in(&ring))?;
        for f in graph.lifted().generators(control)? {
            columns.extend((0..module.degrees().len()).map(|row| vec![(row, f.clone())]));
        }
        let relations = FreeMap::new(&ring, module.degrees(), columns).without_zeros();

        // By Nakayama, a basis of the fibre over the origin generates.
        let fibre = module.modulo(&module.times(map.images().to_vec(), control)?)?;
        if super::Module::from(fibre.clone()).dimension(control)? > 0 {
            return Err(Error::invalid(
                "the module is not finitely generated over the source of the map",
            ));
        }
        let basis = fibre.basis(None, control)?;
        let generators =
            FreeMap::new(&ring, module.degrees(), each(&basis.columns, |f| f.placed_in(&ring))?);
        let kernel = Solver::new(&generators, Some(&relations), control)?
            .kernel(&Truncation::Everything, control)?;
        let mut kept = kernel.groebner_basis(control)?.columns;
        kept.retain(|column| column.iter().all(|(_, f)| !(0..first).any(|x| f.involves(x))));
        let places: Vec<_> = (0..ring.variable_count()).map(|x| x.checked_sub(first)).collect();
        let columns =
            reduced(source, each(&kept, |f| f.moved(source.polynomial_ring(), &places))?, control)?;
        Self::new(None, FreeMap::new(source, &basis.source, columns)).pruned(control)
    }
}
