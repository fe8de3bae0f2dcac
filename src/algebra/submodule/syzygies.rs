//! Syzygies and division, by eliminating the target from the graph of a map.

use super::{Method, Submodule, Vector};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::grading::Degree;
use crate::groebner::Truncation;
use crate::poly::{Monomial, Ring};

/// A map from a free module to the quotient of another by some relations. Clones share everything
/// that has been computed.
#[derive(Clone)]
pub(crate) struct Syzygies {
    /// The submodule of target + source that the (column i, e_i) and the (relation, 0) generate.
    graph: Submodule,
    target_rank: usize,
}

impl Syzygies {
    /// There is one column for each degree of the source. It counts as graded if each column is
    /// homogeneous of its degree, and each relation of any.
    pub(crate) fn new(
        ring: &Ring,
        (target, source): (&[Degree], &[Degree]),
        columns: &[Vector],
        relations: &[Vector],
    ) -> Result<Self> {
        let beside = |(index, column): (usize, &Vector)| {
            column.iter().cloned().chain([(target.len() + index, ring.one())]).collect()
        };
        let generators: Vec<Vector> =
            columns.iter().enumerate().map(beside).chain(relations.iter().cloned()).collect();
        // Schreyer's order on the source keeps the basis of the syzygies small.
        let one = Monomial::one(ring.variable_count());
        let lead = |column: &Vector| {
            let leads =
                column.iter().filter_map(|(_, entry)| Some(&entry.terms().first()?.monomial));
            leads.max_by(|a, b| ring.compare(a, b)).unwrap_or(&one).clone()
        };
        let offsets = target.iter().map(|_| one.clone()).chain(columns.iter().map(lead)).collect();
        let graph = Submodule::in_order(
            ring,
            &[target, source].concat(),
            &generators,
            target.len(),
            offsets,
        )?;
        Ok(Self { graph, target_rank: target.len() })
    }

    pub(crate) fn is_graded(&self) -> bool {
        self.graph.is_graded()
    }

    /// Generators of the kernel, in the source. If the map is graded and the ring ordinary, they are the minimal ones within
    /// the truncation, by ascending degree.
    pub(crate) fn generators(
        &self,
        truncation: &Truncation,
        control: &Control,
    ) -> Result<Vec<Vector>> {
        if let Method::Direct(direct) = &self.graph.0 {
            let basis = direct.groebner_basis(control)?.into_iter();
            let kernel = basis.filter(|(lead, _)| *lead >= self.target_rank);
            return Ok(kernel.map(|(_, vector)| self.halves(vector).1).collect());
        }
        let found = self.graph.minimal_generators(truncation, control)?;
        Ok(found.into_iter().map(|vector| self.halves(vector).1).collect())
    }

    /// For each vector v of the target, q and r with v = (the map) q + r modulo the relations, where
    /// r is the normal form of v by the columns and the relations.
    pub(crate) fn divide(
        &self,
        vectors: &[Vector],
        control: &Control,
    ) -> Result<Vec<(Vector, Vector)>> {
        let divided = |normal_form| {
            let (remainder, negated) = self.halves(normal_form);
            (negated.into_iter().map(|(index, entry)| (index, entry.neg())).collect(), remainder)
        };
        Ok(self.graph.remainders(vectors, control)?.into_iter().map(divided).collect())
    }

    fn halves(&self, mut vector: Vector) -> (Vector, Vector) {
        let mut source =
            vector.split_off(vector.partition_point(|entry| entry.0 < self.target_rank));
        source.iter_mut().for_each(|entry| entry.0 -= self.target_rank);
        (vector, source)
    }
}
