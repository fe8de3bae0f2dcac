//! Maps between polynomial rings or their quotients, given by the images of the variables.

use super::ideal::Ideal;
use super::kernel;
use super::tensor::joined_variables;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::grading::Grading;
use crate::poly::{Base, FineGrading, MonomialOrder, Polynomial, Ring};

/// It need not be well defined until its kernel or a preimage is asked for.
#[derive(Clone)]
pub(crate) struct RingMap {
    source: Ring,
    target: Ring,
    images: Vec<Polynomial>,
}

/// The error for a list of images of the wrong length.
pub(crate) fn require_image_count(variables: usize, images: usize) -> Result<()> {
    if variables == images {
        return Ok(());
    }
    let message = format!("the source has {variables} variables, but there are {images} images");
    Err(Error::invalid(message)
        .with_help("write map(target, source, images), with the target first"))
}

impl RingMap {
    pub(crate) fn new(target: &Ring, source: &Ring, images: Vec<Polynomial>) -> Result<Self> {
        require_image_count(source.variable_count(), images.len())?;
        images.iter().try_for_each(|image| target.require_same(image.ring()))?;
        Ok(Self { source: source.clone(), target: target.clone(), images })
    }

    pub(crate) fn images(&self) -> &[Polynomial] {
        &self.images
    }

    /// A relation of the source that does not go to zero, with its image.
    fn broken_relation(&self, control: &Control) -> Result<Option<[Polynomial; 2]>> {
        for relation in Ideal::relations_of(&self.source)?.generators(control)? {
            let image = relation.substitute(&self.target, &self.images, control)?;
            if !image.is_zero() {
                return Ok(Some([relation, image]));
            }
        }
        Ok(None)
    }

    pub(crate) fn is_well_defined(&self, control: &Control) -> Result<bool> {
        Ok(self.target.field().characteristic() == self.source.field().characteristic()
            && self.broken_relation(control)?.is_none())
    }

    fn require_homomorphism(&self, control: &Control) -> Result<()> {
        let (from, to) = (self.source.field(), self.target.field());
        if from != to {
            return Err(Error::missing(format!(
                "kernels of maps from a ring over {from} to one over {to}"
            ))
            .with_help("make both rings over the same field"));
        }
        let Some([relation, image]) = self.broken_relation(control)? else { return Ok(()) };
        let shown = |f: &Polynomial| match f.terms().len() {
            ..=8 => f.to_string(),
            _ => format!(
                "{}+...",
                f.ring().term(f.terms()[0].monomial.clone(), f.terms()[0].coefficient.clone())
            ),
        };
        let (relation, image) = (shown(&relation), shown(&image));
        Err(Error::invalid(format!("the map is not well defined: {relation} is zero in its source, but goes to {image}"))
            .with_help("map from the polynomial ring instead, or divide the target by the images of the relations"))
    }

    fn lifted_images(&self) -> Vec<Polynomial> {
        self.images.iter().map(Polynomial::lifted).collect()
    }

    pub(crate) fn kernel(&self, control: &Control) -> Result<Ideal> {
        self.preimage(&Ideal::new(&self.target, Vec::new())?, control)
    }

    pub(crate) fn preimage(&self, ideal: &Ideal, control: &Control) -> Result<Ideal> {
        if *ideal.ring() != self.target {
            return Err(Error::invalid("the ideal is not in the target of the map")
                .with_help("move it there with sub(J, target F)"));
        }
        self.require_homomorphism(control)?;
        if !self.source.is_ordinary() || !self.target.is_ordinary() {
            return self.preimage_by_elimination(ideal, control);
        }
        let (source, all) = (self.source.polynomial_ring(), (0..self.images.len()).collect());
        Ok(kernel::kernel(source, all, self.lifted_images(), &ideal.lifted(), control)?
            .seen_in(&self.source))
    }

    /// Over ZZ or between exterior algebras, from the graph.
    fn preimage_by_elimination(&self, ideal: &Ideal, control: &Control) -> Result<Ideal> {
        let (target, source) = (self.target.polynomial_ring(), self.source.polynomial_ring());
        let is_odd = |f: &Polynomial, wanted: bool| {
            f.terms().iter().all(|term| {
                (target.odd_variables().iter().map(|&x| term.monomial[x]).sum::<u32>() % 2 == 1)
                    == wanted
            })
        };
        let keeps_parity = self
            .images
            .iter()
            .enumerate()
            .all(|(x, f)| is_odd(f, source.odd_variables().contains(&x)));
        if source.is_integral() != target.is_integral() || !keeps_parity {
            return Err(Error::missing("kernels of maps between rings of different kinds"));
        }
        let base = if source.is_integral() { Base::Integers } else { Base::Field };
        let (ring, first) =
            (joined_variables(target, source, true)?.with_base(base), target.variable_count());
        let equation = |(i, f)| ring.variable(first + i).sub(&shifted(f, &ring, 0, 0)?);
        let known =
            ideal.lifted().generators(control)?.into_iter().map(|f| shifted(&f, &ring, 0, 0));
        let graph = Ideal::new(
            &ring,
            self.images.iter().enumerate().map(equation).chain(known).collect::<Result<_>>()?,
        )?;
        let found =
            graph.directly_eliminated(&Vec::from_iter(0..first), control)?.generators(control)?;
        let found = found.iter().map(|f| shifted(f, source, first, 0)).collect::<Result<_>>()?;
        let kernel = Ideal::new(&self.source, self.source.reduced(found, control)?)?;
        Ideal::new(&self.source, kernel.minimal_generators(control)?)
    }

    pub(crate) fn is_injective(&self, control: &Control) -> Result<bool> {
        let (kernel, zero) = (self.kernel(control)?, Ideal::new(&self.source, Vec::new())?);
        // No algebra holds one of larger dimension.
        let is_larger = self.source.is_ordinary()
            && self.target.is_ordinary()
            && zero.dimension(control)? > self.target.variable_count() as i64;
        Ok(!is_larger && kernel.is_subset(&zero, control)?)
    }

    /// The finest grading of the source that the map respects, for some grading of the target.
    pub(crate) fn fine_grading(&self, control: &Control) -> Result<FineGrading> {
        kernel::fine_grading(self.lifted_images(), &Ideal::relations_of(&self.target)?, control)
    }

    /// The ideal of the graph, in the product of the two rings. That has these names and this
    /// grading, and an order that eliminates the variables of the target, which come first.
    pub(crate) fn graph(
        &self,
        names: Vec<String>,
        grading: Grading,
        control: &Control,
    ) -> Result<Ideal> {
        self.require_homomorphism(control)?;
        [&self.source, &self.target]
            .iter()
            .try_for_each(|ring| ring.require_ordinary("graphs of maps"))?;
        let first = self.target.variable_count();
        let is_first: Vec<_> = (0..names.len()).map(|i| i < first).collect();
        let order = MonomialOrder::eliminating(&is_first, grading.weights());
        let ring = Ring::new(self.target.field(), names, grading, order)?;
        let mut relations = Vec::new();
        for (own, offset) in [(&self.target, 0), (&self.source, first)] {
            for relation in Ideal::relations_of(own)?.generators(control)? {
                relations.push(shifted(&relation, &ring, 0, offset)?);
            }
        }
        let equation = |(i, f)| ring.variable(first + i).sub(&shifted(f, &ring, 0, 0)?);
        let equations = self.images.iter().enumerate().map(equation).collect::<Result<_>>()?;
        let product = Ideal::new(&ring, relations)?.quotient_ring();
        Ideal::new(&product, product.reduced(equations, control)?)
    }

    /// For a surjective map, an element of the source over each variable of the target.
    pub(crate) fn section(&self, control: &Control) -> Result<Option<Vec<Polynomial>>> {
        let (first, count) =
            (self.target.variable_count(), self.target.variable_count() + self.images.len());
        let graph =
            self.graph(vec![String::new(); count], Grading::standard(count)?, control)?.lifted();
        let variables: Vec<_> = (0..first).map(|i| graph.ring().variable(i)).collect();
        let forms = graph.remainders(&variables, control)?;
        if forms
            .iter()
            .flat_map(Polynomial::terms)
            .any(|term| term.monomial[..first].iter().any(|&e| e > 0))
        {
            return Ok(None);
        }
        let forms = forms.iter().map(|f| shifted(f, self.source.polynomial_ring(), first, 0));
        self.source.reduced(forms.collect::<Result<_>>()?, control).map(Some)
    }

    pub(crate) fn inverse(&self, control: &Control) -> Result<Self> {
        let fault = |what| Error::invalid(format!("the map is not {what}, so it has no inverse"));
        let images = self.section(control)?.ok_or_else(|| fault("surjective"))?;
        let inverse = Self::new(&self.source, &self.target, images)?;
        let back = self.images.iter().map(|f| f.substitute(&self.source, &inverse.images, control));
        if inverse.broken_relation(control)?.is_some()
            || back.collect::<Result<Vec<_>>>()? != self.source.generators(control)?
        {
            return Err(fault("injective"));
        }
        Ok(inverse)
    }
}

/// A polynomial with its variables from `from` on moved to those of a ring from `to` on.
fn shifted(f: &Polynomial, ring: &Ring, from: usize, to: usize) -> Result<Polynomial> {
    let place = |i: usize| i.checked_sub(from).map(|i| i + to);
    f.moved(ring, &(0..f.ring().variable_count()).map(place).collect::<Vec<_>>())
}
