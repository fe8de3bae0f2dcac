//! Matrices as maps of graded modules, and modules as values.
//!
//! A field, or ZZ, serves as the ring with no variables, so that vector spaces are modules too.

use std::rc::Rc;
use std::sync::{LazyLock, Mutex};

use rustc_hash::FxHashMap;

use super::{Domain, FreeModule, Matrix, Value};
use crate::algebra::module::{FreeMap, Module, Morphism, Subquotient, negated};
use crate::base::control::{Control, lock};
use crate::base::error::{Error, Result};
use crate::field::Field;
use crate::grading::{Degree, Grading};
use crate::poly::{Base, MonomialOrder, Polynomial, Ring};

/// What a matrix maps, where that is not what its entries suggest.
#[derive(Clone, PartialEq)]
pub(crate) struct Ends {
    pub(crate) target: Subquotient,
    pub(crate) source: Subquotient,
    /// What the map adds to degrees.
    pub(crate) degree: Degree,
}

/// The rings without variables, by their field; that of ZZ has none.
static BARE: LazyLock<Mutex<FxHashMap<Option<Field>, Ring>>> = LazyLock::new(Mutex::default);

impl Domain {
    /// The ring that modules over this domain are computed in.
    pub(crate) fn ring_of_modules(&self) -> Result<Ring> {
        let (field, base) = match self {
            Self::Ring(ring) => return Ok(ring.clone()),
            Self::Field(field) => (Some(*field), Base::Field),
            Self::Integers => (None, Base::Integers),
            Self::Degrees(_) => return Err(Error::missing("modules over the degrees ring")),
        };
        let grading = Grading::new(Vec::new(), Vec::new(), None)?;
        let ring = Ring::new(
            field.unwrap_or(Field::Rationals),
            Vec::new(),
            grading,
            MonomialOrder::GRevLex,
        )?;
        Ok(lock(&BARE).entry(field).or_insert(ring.with_base(base)).clone())
    }

    /// The inverse of [`Self::ring_of_modules`].
    pub(crate) fn of_modules(ring: &Ring) -> Self {
        let field = (!ring.is_integral()).then(|| ring.field());
        match ring.variable_count() == 0 && lock(&BARE).get(&field) == Some(ring) {
            true => field.map_or(Self::Integers, Self::Field),
            false => Self::Ring(ring.clone()),
        }
    }

    fn entry(&self, f: &Polynomial) -> Value {
        match (self, f.as_constant()) {
            (Self::Field(field), Some(constant)) => Value::from_scalar(*field, constant),
            (Self::Integers, Some(constant)) => Value::from_scalar(Field::Rationals, constant),
            _ => f.clone().into(),
        }
    }
}

/// Degrees of one ring as those of another, if it has the same kind or is a ring over the first.
pub(crate) fn carried(degrees: &[Degree], from: &Ring, to: &Ring) -> Option<Vec<Degree>> {
    let (own, moduli) = (from.grading().moduli(), to.grading().moduli());
    let zeros =
        vec![0; moduli.strip_suffix(own).filter(|rest| rest.is_empty() || to.is_over(from))?.len()];
    Some(degrees.iter().map(|degree| [&zeros[..], degree].concat()[..].into()).collect())
}

impl Matrix {
    /// The matrix of a map between free modules.
    pub(crate) fn of_map(map: &FreeMap) -> Result<Self> {
        Self::of_morphism(&Morphism::between_free(map))
    }

    pub(crate) fn of_morphism(map: &Morphism) -> Result<Self> {
        let Morphism { target, source, columns, degree } = map.clone();
        let domain = Domain::of_modules(target.ring());
        let zero = domain.integer(0)?;
        let entry = |row: usize, column: usize| {
            let found = columns[column].binary_search_by_key(&row, |entry| entry.0);
            Ok(found.map_or_else(|_| zero.clone(), |place| domain.entry(&columns[column][place].1)))
        };
        Ok(Self::build(&domain, (target.degrees().len(), columns.len()), entry)?.with_ends(Ends {
            target,
            source,
            degree,
        }))
    }

    /// The columns over a ring that the entries can be promoted to, with these degrees for the rows.
    pub(crate) fn columns_in(&self, ring: &Ring, target: &[Degree]) -> Result<FreeMap> {
        let column = |j: usize| {
            let entries = (0..self.row_count()).filter(|&i| !self.get(i, j).is_zero());
            let mut column = entries
                .map(|i| Ok((i, self.get(i, j).to_polynomial(ring)?)))
                .collect::<Result<Vec<_>>>()?;
            column.retain(|(_, f)| !f.is_zero());
            Ok(column)
        };
        Ok(FreeMap::new(ring, target, (0..self.column_count()).map(column).collect::<Result<_>>()?))
    }

    /// What it maps as a matrix over this ring, which is its own or a larger one.
    pub(crate) fn ends_in(&self, ring: &Ring) -> Ends {
        if let Some(ends) = self.given_ends().filter(|ends| ends.target.ring() == ring) {
            return ends.clone();
        }
        let zero = ring.grading().zero();
        let degrees = |free: FreeModule| match free.domain {
            Domain::Ring(_) if free.degrees.iter().all(|degree| degree.len() == zero.len()) => {
                free.degrees
            }
            _ => vec![zero.clone(); free.degrees.len()],
        };
        let [target, source] =
            [self.target(), self.source()].map(|free| Subquotient::free(ring, &degrees(free)));
        Ends { target, source, degree: zero }
    }

    pub(crate) fn morphism_in(&self, ring: &Ring) -> Result<Morphism> {
        let Ends { target, source, degree } = self.ends_in(ring);
        Ok(Morphism {
            columns: self.columns_in(ring, target.degrees())?.columns,
            target,
            source,
            degree,
        })
    }

    pub(crate) fn morphism(&self) -> Result<Morphism> {
        self.morphism_in(&self.domain().ring_of_modules()?)
    }

    /// The map, which must be one between free modules.
    pub(crate) fn free_map(&self) -> Result<FreeMap> {
        self.require_free()?;
        Ok(self.morphism()?.matrix())
    }

    pub(crate) fn is_between_free(&self) -> bool {
        self.given_ends().is_none_or(|ends| ends.target.is_free() && ends.source.is_free())
    }

    /// Whether it maps a free module to a ring with variables, so that it stands for an ideal.
    pub(crate) fn is_row_of_ring(&self) -> bool {
        let has_ring = matches!(self.domain(), Domain::Ring(_));
        has_ring
            && self.is_between_free()
            && matches!(&self.target().degrees[..], [only] if only.is_zero())
    }

    fn require_free(&self) -> Result<()> {
        if self.is_between_free() {
            return Ok(());
        }
        Err(Error::invalid("this needs a map between free modules")
            .with_help("cover f is the map between the free modules on the generators"))
    }

    pub(crate) fn target_module(&self) -> Value {
        self.given_ends().map_or_else(|| self.target().into(), |ends| ends.target.clone().into())
    }

    pub(crate) fn source_module(&self) -> Value {
        self.given_ends().map_or_else(|| self.source().into(), |ends| ends.source.clone().into())
    }

    /// The same columns, as vectors of the free module that the target is written in.
    pub(crate) fn in_ambient(&self, control: &Control) -> Result<Self> {
        match self.given_ends() {
            Some(ends) if ends.target.given_generators().is_some() => {
                let map = self.morphism()?;
                let columns = ends.target.remainders(&map.images(control)?, control)?.columns;
                Self::of_morphism(&Morphism { target: ends.target.whole(), columns, ..map })
            }
            _ => Ok(self.clone()),
        }
    }

    /// This matrix, whose entries are the images of another's, with the degrees of that one. In
    /// another ring those of the columns follow the entries.
    pub(crate) fn like(self, other: &Self) -> Result<Self> {
        let Some(ends) = other.given_ends() else { return Ok(self) };
        if self.domain() == other.domain() {
            return Ok(self.with_ends(ends.clone()));
        }
        if !other.is_between_free() {
            return Err(Error::missing(
                "a change of ring for a map between modules that are not free",
            )
            .with_help("cover f is its matrix"));
        }
        let Domain::Ring(ring) = self.domain().clone() else { return Ok(self) };
        let [target, source] =
            [&ends.target, &ends.source].map(|end| carried(end.degrees(), end.ring(), &ring));
        let Some((target, source)) = target.zip(source) else { return Ok(self) };
        let zero = FreeMap::zero(&ring, &target, &source);
        let map =
            FreeMap { columns: self.columns_in(&ring, &zero.target)?.columns, ..zero }.regraded();
        Ok(self.between(&ring, &map.target, &map.source))
    }

    /// As a map of degree zero between the free modules with these degrees.
    pub(crate) fn between(self, ring: &Ring, target: &[Degree], source: &[Degree]) -> Self {
        let [target, source] = [target, source].map(|degrees| Subquotient::free(ring, degrees));
        self.with_ends(Ends { target, source, degree: ring.grading().zero() })
    }

    /// The ends of the transpose, where there are degrees to carry.
    pub(super) fn dual_ends(&self) -> Option<Ends> {
        let Domain::Ring(ring) = self.domain() else { return None };
        let Ends { target, source, degree } = self.ends_in(ring);
        let [target, source] =
            [source, target].map(|end| Subquotient::free(ring, &negated(ring, end.degrees())));
        Some(Ends { target, source, degree })
    }

    /// The ends of a submatrix. Its target is free unless it has every row, and its source unless it only lacks rows.
    pub(super) fn ends_of_part(&self, rows: &[usize], columns: &[usize]) -> Option<Ends> {
        let ring = match (self.given_ends(), self.domain()) {
            (Some(ends), _) => ends.target.ring(),
            (None, Domain::Ring(ring)) => ring,
            (None, _) => return None,
        };
        let Ends { target, source, degree } = self.ends_in(ring);
        let part = |end: &Subquotient, kept: &[usize]| {
            Subquotient::free(
                ring,
                &kept.iter().map(|&k| end.degrees()[k].clone()).collect::<Vec<_>>(),
            )
        };
        let is_whole = rows.iter().copied().eq(0..self.row_count());
        let keeps_source = !is_whole && columns.iter().copied().eq(0..self.column_count());
        Some(Ends {
            target: if is_whole { target } else { part(&target, rows) },
            source: if keeps_source { source } else { part(&source, columns) },
            degree,
        })
    }

    /// As an element of the target, for a matrix with one column.
    pub(crate) fn into_vector(self) -> Value {
        Value::Vector(Rc::new(self))
    }
}

impl From<FreeModule> for Value {
    fn from(free: FreeModule) -> Self {
        Self::FreeModule(Rc::new(free))
    }
}

impl From<Module> for Value {
    fn from(module: Module) -> Self {
        match module.given().filter(|given| given.is_free()) {
            Some(free) => FreeModule {
                domain: Domain::of_modules(free.ring()),
                degrees: free.degrees().into(),
                provenance: free.provenance().clone(),
            }
            .into(),
            None => Self::Module(module),
        }
    }
}

impl From<Subquotient> for Value {
    fn from(module: Subquotient) -> Self {
        Module::from(module).into()
    }
}

impl Value {
    pub(crate) fn is_module(&self) -> bool {
        matches!(self, Self::Module(_) | Self::FreeModule(_))
    }

    /// A module; or a ring or an ideal, as a module over the ring.
    pub(crate) fn to_module(&self) -> Result<Module> {
        Ok(match self {
            Self::Module(module) => module.clone(),
            Self::FreeModule(free) => {
                Subquotient::free(&free.domain.ring_of_modules()?, &free.degrees)
                    .with_provenance(free.provenance.clone())
                    .into()
            }
            Self::Ideal(ideal) => Module::of_ideal(ideal),
            Self::NumberIdeal(row) => row.morphism()?.image(&Control::default())?.into(),
            _ => {
                let ring = Domain::named(self)
                    .ok_or_else(|| self.expected("a module"))?
                    .ring_of_modules()?;
                Subquotient::free(&ring, &[ring.grading().zero()]).into()
            }
        })
    }

    pub(crate) fn to_subquotient(&self, control: &Control) -> Result<Subquotient> {
        self.to_module()?.explicit(control)
    }
}
