//! Sums, products, quotients and comparisons of modules.

use super::free_map::{FreeMap, negated};
use super::span::Solver;
use super::{Finish, Module, Morphism, Provenance, Subquotient};
use crate::algebra::ideal::Ideal;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::grading::Degree;
use crate::groebner::Truncation;
use crate::poly::{Monomial, Polynomial};

impl Subquotient {
    fn require_same_ambient(&self, other: &Self) -> Result<()> {
        self.ring().require_same(other.ring())?;
        if self.ambient() == other.ambient() {
            return Ok(());
        }
        Err(Error::invalid("these modules lie in different free modules")
            .with_help("compare `degrees ambient` of each; ++ is the direct sum"))
    }

    fn has_relations_of(&self, other: &Self, control: &Control) -> Result<bool> {
        Ok(self.relations() == other.relations()
            || self.kills(other.relations(), control)? && other.kills(self.relations(), control)?)
    }

    fn require_siblings(&self, other: &Self, control: &Control) -> Result<()> {
        self.require_same_ambient(other)?;
        if self.has_relations_of(other, control)? {
            return Ok(());
        }
        Err(Error::invalid("these are submodules of different modules")
            .with_help("their relations must agree"))
    }

    fn holds(&self, vectors: &FreeMap, control: &Control) -> Result<bool> {
        Ok(self.given_generators().is_none()
            || self.upper(control)?.contains(&super::span::lifted(&vectors.columns), control)?)
    }

    pub(crate) fn is_zero(&self, control: &Control) -> Result<bool> {
        self.kills(&self.generators(), control)
    }

    /// Whether it is a submodule of the other: with the same relations, in the same free module.
    pub(crate) fn is_subset(&self, other: &Self, control: &Control) -> Result<bool> {
        self.ring().require_same(other.ring())?;
        Ok(self.ambient() == other.ambient()
            && self.has_relations_of(other, control)?
            && other.holds(&self.generators(), control)?)
    }

    /// Whether it is a quotient of a submodule of the other, in the same free module.
    pub(crate) fn is_subquotient(&self, other: &Self, control: &Control) -> Result<bool> {
        self.ring().require_same(other.ring())?;
        Ok(self.ambient() == other.ambient()
            && self.kills(other.relations(), control)?
            && other.holds(&self.generators().beside(self.relations()), control)?)
    }

    pub(crate) fn equals(&self, other: &Self, control: &Control) -> Result<bool> {
        Ok(self == other
            || self.is_subset(other, control)? && self.holds(&other.generators(), control)?)
    }

    pub(crate) fn sum(&self, other: &Self, control: &Control) -> Result<Self> {
        self.require_siblings(other, control)?;
        Ok(self.with_generators(self.generators().beside(&other.generators())))
    }

    /// This module with all of the other among its relations.
    pub(crate) fn modulo(&self, other: &Self) -> Result<Self> {
        self.require_same_ambient(other)?;
        let mut relations = other.generators().beside(self.relations());
        if other.relations() != self.relations() {
            relations = relations.beside(other.relations());
        }
        Ok(Self::new(self.given_generators().cloned(), relations))
    }

    pub(crate) fn direct_sum(&self, other: &Self) -> Result<Self> {
        self.ring().require_same(other.ring())?;
        let has_generators = self.given_generators().or(other.given_generators()).is_some();
        Ok(Self::new(
            has_generators.then(|| self.generators().direct_sum(&other.generators())),
            self.relations().direct_sum(other.relations()),
        ))
    }

    /// Its generators are the products of those of the factors, with the second's running fastest.
    pub(crate) fn tensor(&self, other: &Self, control: &Control) -> Result<Self> {
        self.ring().require_same(other.ring())?;
        let (first, second) = match self.is_free() || other.is_free() {
            true => (self.clone(), other.clone()),
            false if let Err(error) = self.ring().require_commutative("tensor products") => {
                return Err(error);
            }
            false => (self.presented(control)?, other.presented(control)?),
        };
        let (a, b) = (first.generators(), second.generators());
        let relations =
            a.tensor(second.relations(), control)?.beside(&first.relations().tensor(&b, control)?);
        Ok(Self::new(Some(a.tensor(&b, control)?), relations))
    }

    /// The submodule that these polynomials carry it to.
    pub(crate) fn times(&self, factors: Vec<Polynomial>, control: &Control) -> Result<Self> {
        factors.iter().try_for_each(|f| self.ring().require_same(f.ring()))?;
        Ok(self.with_generators(
            FreeMap::row(self.ring(), factors).tensor(&self.generators(), control)?,
        ))
    }

    pub(crate) fn intersection(&self, other: &Self, control: &Control) -> Result<Module> {
        self.require_siblings(other, control)?;
        let projection =
            Morphism::new(other.whole().modulo(other)?, self.clone(), self.generators().columns);
        Ok(Module::homology(projection, None, Finish::Trim))
    }

    /// The elements of the whole quotient that the ideal carries into this module.
    pub(crate) fn quotient(&self, ideal: &Ideal, control: &Control) -> Result<Module> {
        self.ring().require_same(ideal.ring())?;
        self.ring().require_commutative("quotients of modules")?;
        let (whole, column) =
            (self.whole(), FreeMap::row(self.ring(), ideal.generators(control)?).transposed());
        let target =
            Self::free(self.ring(), &column.target).tensor(&whole.modulo(self)?, control)?;
        let products = column.tensor(&whole.generators(), control)?;
        Ok(Module::homology(Morphism::new(target, whole, products.columns), None, Finish::Trim))
    }

    pub(crate) fn saturation(&self, ideal: &Ideal, control: &Control) -> Result<Self> {
        let mut module = self.clone();
        loop {
            let larger = module.quotient(ideal, control)?.explicit(control)?;
            if module.holds(&larger.generators(), control)? {
                return Ok(larger);
            }
            module = larger;
        }
    }

    pub(crate) fn annihilator(&self, control: &Control) -> Result<Ideal> {
        self.ring().require_commutative("annihilators of modules")?;
        let (ring, generators) = (self.ring(), self.generators());
        // The part of the ideal so far that kills the next generator too.
        let mut ideal = FreeMap::row(ring, vec![ring.one()]);
        for index in 0..generators.columns.len() {
            let multiples = ideal.tensor(&generators.filtered(|k| k == index), control)?;
            if !self.kills(&multiples, control)? {
                let mut kernel = Solver::new(&multiples, Some(self.relations()), control)?
                    .kernel(&Truncation::Everything, control)?;
                kernel.target.clone_from(&ideal.source);
                ideal = ideal.after(&kernel, control)?.minimal(
                    None,
                    &Truncation::Everything,
                    control,
                )?;
            }
        }
        Ideal::new(ring, ideal.columns.into_iter().flatten().map(|(_, f)| f).collect())
    }

    /// The ideal of all that carries the other module into this one.
    pub(crate) fn conductor(&self, other: &Self, control: &Control) -> Result<Ideal> {
        other.modulo(self)?.annihilator(control)
    }

    pub(super) fn hom_from_free(&self, degrees: &[Degree], control: &Control) -> Result<Self> {
        Self::free(self.ring(), &negated(self.ring(), degrees)).tensor(self, control)
    }

    /// Hom into another module, as the maps from the generators that respect the relations.
    pub(crate) fn hom(&self, other: &Self, control: &Control) -> Result<Module> {
        self.ring().require_same(other.ring())?;
        self.ring().require_commutative("Hom")?;
        let (presentation, made) = (self.presentation(control)?, Provenance::of_hom(self, other));
        if presentation.is_zero() {
            return Ok(other.hom_from_free(self.degrees(), control)?.with_provenance(made).into());
        }
        Ok(Module::kernel_made(
            Morphism::between_free(&presentation).hom_into(other, control)?,
            made,
        ))
    }

    /// The submodule of the elements whose degrees are at least this one in every coordinate.
    pub(crate) fn truncation(&self, least: &Degree, control: &Control) -> Result<Self> {
        let (graded, ring) = (self.graded(control)?, self.ring());
        let grading = ring.grading();
        if grading.degrees().iter().any(|d| d.iter().any(|&e| e < 0))
            || grading.moduli().iter().any(|&m| m != 0)
        {
            return Err(Error::missing(
                "truncations where a degree has a negative or a torsion coordinate",
            ));
        }
        let generators = graded.generators();
        let mut multiples = FreeMap::zero(ring, self.ambient(), &[]);
        for (index, degree) in generators.source.iter().enumerate() {
            let (mut found, mut pending) =
                (Vec::new(), vec![(Monomial::one(ring.variable_count()), 0)]);
            while let Some((monomial, first)) = pending.pop() {
                control.check()?;
                let own = grading.add(degree, &grading.degree_of(&monomial));
                let short: Vec<_> = (0..own.len()).filter(|&k| own[k] < least[k]).collect();
                let helps =
                    |&variable: &usize| short.iter().any(|&k| grading.degrees()[variable][k] > 0);
                for variable in (first..ring.variable_count()).filter(helps) {
                    pending.push((
                        monomial.mul(&Monomial::variable(monomial.len(), variable))?,
                        variable,
                    ));
                }
                if short.is_empty() {
                    found.push(ring.polynomial_ring().monomial(monomial));
                }
                ring.require_listable(&(found.len() + pending.len()).into())?;
            }
            let factors = FreeMap::row(ring, ring.reduced(found, control)?);
            multiples =
                multiples.beside(&factors.tensor(&generators.filtered(|k| k == index), control)?);
        }
        Ok(self.with_generators(multiples.minimal(
            Some(self.relations()),
            &Truncation::Everything,
            control,
        )?))
    }
}
