//! The data of a kernel, and the changes to it that leave the kernel as it is.

use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits::MAX_VARIABLE_DEGREE;
use crate::modular::{Driver, Fingerprint};
use crate::poly::{FineGrading, Polynomial, Ring, Term};

/// A parameter is not solved for if its value could expand to more terms than this.
const MAX_EXPANSION: f64 = 50_000.0;

/// The images of some variables in a polynomial ring of parameters, modulo nonzero relations.
#[derive(Clone)]
pub(super) struct Parametrisation {
    pub(super) target: Ring,
    pub(super) images: Vec<Polynomial>,
    pub(super) relations: Vec<Polynomial>,
}

/// A bound on the terms of f once each variable is replaced by a polynomial of such a length.
pub(super) fn expansion_bound(f: &Polynomial, length: impl Fn(usize) -> usize) -> f64 {
    let factor =
        |(i, &e): (usize, &u32)| if e == 0 { 1.0 } else { (length(i) as f64).powf(e.into()) };
    f.terms().iter().map(|term| term.monomial.iter().enumerate().map(factor).product::<f64>()).sum()
}

impl Parametrisation {
    fn polynomials(&self) -> impl Iterator<Item = &Polynomial> {
        self.images.iter().chain(&self.relations)
    }

    fn changed(
        &self,
        target: &Ring,
        change: impl Fn(&Polynomial) -> Result<Polynomial>,
    ) -> Result<Self> {
        let images = self.images.iter().map(&change).collect::<Result<_>>()?;
        let mut relations: Vec<_> = self.relations.iter().map(&change).collect::<Result<_>>()?;
        relations.retain(|f| !f.is_zero());
        Ok(Self { target: target.clone(), images, relations })
    }

    pub(super) fn driver(&self) -> Driver {
        Driver::new(self.target.field(), Fingerprint::of(self.polynomials()))
    }

    fn grading_of_parameters(&self, control: &Control) -> Result<FineGrading> {
        FineGrading::of(self.target.variable_count(), self.polynomials(), control)
    }

    /// The finest grading of the variables that are mapped. The kernel is homogeneous in it.
    pub(super) fn fine_grading(&self, control: &Control) -> Result<FineGrading> {
        Ok(self.grading_of_parameters(control)?.of_images(&self.images))
    }

    /// The weight of each image, or of its heaviest term; 1 for a constant.
    pub(super) fn image_weights(&self) -> Vec<i64> {
        let weight = |f: &Polynomial| {
            let weights = f.terms().iter().map(|term| self.target.grading().weight(&term.monomial));
            weights.max().unwrap_or(1).clamp(1, MAX_VARIABLE_DEGREE)
        };
        self.images.iter().map(weight).collect()
    }

    /// The same over the parameters that occur, weighted so that all is homogeneous if it can be.
    pub(super) fn regraded(&self, control: &Control) -> Result<Self> {
        let terms = || self.polynomials().flat_map(Polynomial::terms);
        let own = self.target.grading().weights();
        let weights = self.grading_of_parameters(control)?.positive_weights(own);
        let (mut places, mut kept) = (Vec::new(), Vec::new());
        for (i, &weight) in weights.as_deref().unwrap_or(own).iter().enumerate() {
            let occurs = terms().any(|term| term.monomial[i] > 0);
            places.push(occurs.then_some(kept.len()));
            kept.extend(occurs.then_some(weight));
        }
        let target = Ring::weighted(self.target.field(), &kept)?;
        self.changed(&target, |f| f.moved(&target, &places))
    }

    /// Without the parameters that a relation gives in terms of the others. If that leaves no
    /// relation, the kernel is prime.
    pub(super) fn simplified(&self, control: &Control) -> Result<Self> {
        let (ring, mut map) = (&self.target, self.clone());
        while let Some((relation, term)) = map.solvable(control)? {
            let field = ring.field();
            let factor = field.neg(&field.inv(&term.coefficient)?);
            let variable = ring.monomial(term.monomial.clone());
            let value = map.relations[relation].scale(&factor)?.add(&variable)?;
            let (mut values, place) = (ring.generators(control)?, position(&term));
            values[place] = value;
            map = map.changed(ring, |f| match f.terms().iter().any(|t| t.monomial[place] > 0) {
                true => f.substitute(ring, &values, control),
                false => Ok(f.clone()),
            })?;
        }
        map.regraded(control)
    }

    /// A relation with a linear term whose variable it has nowhere else, and that term.
    fn solvable(&self, control: &Control) -> Result<Option<(usize, Term)>> {
        for (index, relation) in self.relations.iter().enumerate() {
            control.check()?;
            let terms = relation.terms();
            for term in terms.iter().rev().filter(|term| term.monomial.total_degree() == 1) {
                let place = position(term);
                let length = |i| if i == place { terms.len() - 1 } else { 1 };
                let growth = |f: &Polynomial| expansion_bound(f, length) - f.terms().len() as f64;
                if terms.iter().filter(|other| other.monomial[place] > 0).count() == 1
                    && self.polynomials().map(growth).sum::<f64>() <= MAX_EXPANSION
                {
                    return Ok(Some((index, term.clone())));
                }
            }
        }
        Ok(None)
    }

    /// With one more variable, last, the map whose kernel is the homogenisation of this one's:
    /// 1 is one more image, and a new parameter scales them all.
    pub(super) fn homogenised(&self) -> Result<Self> {
        let count = self.target.variable_count();
        let weights = [self.target.grading().weights(), &[1]].concat();
        let target = Ring::weighted(self.target.field(), &weights)?;
        let places: Vec<_> = (0..count).map(Some).collect();
        let mut map = self.changed(&target, |f| f.moved(&target, &places))?;
        map.images.push(target.one());
        let scale = &target.variable(count).into_terms()[0];
        map.images = map.images.iter().map(|f| f.mul_term(scale)).collect::<Result<_>>()?;
        Ok(map)
    }
}

/// The variable of a linear term.
fn position(term: &Term) -> usize {
    term.monomial.iter().position(|&e| e == 1).unwrap_or(0)
}
