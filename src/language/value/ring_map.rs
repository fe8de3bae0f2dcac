//! A ring map as the language has it, whose rings may also be fields or ZZ.

use super::{Domain, Matrix, Value};
use crate::algebra::ideal::Ideal;
use crate::algebra::map;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::memo::Memo;
use crate::grading::Degree;
use crate::poly::Ring;

pub(crate) struct RingMap {
    pub(crate) target: Domain,
    pub(crate) source: Domain,
    /// Elements of the target, one for each variable of the source.
    pub(crate) images: Vec<Value>,
    /// Where a `DegreeMap` takes the degree of each variable.
    pub(crate) degrees: Option<Vec<Degree>>,
    kernel: Memo<Ideal>,
}

impl From<RingMap> for Value {
    fn from(map: RingMap) -> Self {
        Self::RingMap(map.into())
    }
}

impl RingMap {
    pub(crate) fn new(target: Domain, source: Domain, images: Vec<Value>) -> Self {
        Self { target, source, images, degrees: None, kernel: Memo::default() }
    }

    /// The images, as a row.
    pub(crate) fn matrix(&self) -> Result<Matrix> {
        Matrix::build(&self.target, (1, self.images.len()), |_, j| Ok(self.images[j].clone()))
    }

    /// The same map between rings; a field is the ring without variables.
    pub(crate) fn of_rings(&self) -> Result<map::RingMap> {
        let ring = |domain: &Domain| match domain {
            Domain::Ring(ring) => Ok(ring.clone()),
            Domain::Field(field) => Ring::standard(*field, Vec::new()),
            Domain::Integers => Ok(Ring::standard(crate::field::Field::Rationals, Vec::new())?
                .with_base(crate::poly::Base::Integers)),
            Domain::Degrees(_) => Err(Error::missing("maps of the degrees ring")),
        };
        let (target, source) = (ring(&self.target)?, ring(&self.source)?);
        let images = self.images.iter().map(|image| image.to_polynomial(&target));
        map::RingMap::new(&target, &source, images.collect::<Result<_>>()?)
    }

    /// One lazy ideal for all the questions about this map.
    pub(crate) fn kernel(&self, control: &Control) -> Result<Ideal> {
        self.kernel.get(control, |control| self.of_rings()?.kernel(control))
    }

    /// The degree that each image has if the map is homogeneous. As in Macaulay2, without a
    /// `DegreeMap` it is that of the variable, or zero if the two gradings differ in length.
    pub(crate) fn expected_degrees(&self) -> Vec<Degree> {
        let length = self.target.degree_length();
        match (&self.degrees, &self.source) {
            (Some(degrees), _) => degrees.clone(),
            (None, Domain::Ring(ring)) if ring.grading().length() == length => {
                ring.grading().degrees().to_vec()
            }
            _ => vec![Degree::zero(length); self.images.len()],
        }
    }
}
