//! Betti numbers and free resolutions of modules.
//!
//! A graded module over a polynomial ring goes to `algebra::betti`, and one that is not graded goes
//! there homogenised. Over a quotient ring, syzygies are taken one step at a time.

use super::free_map::FreeMap;
use super::pruning::unit_entry;
use super::span::moved;
use super::{Complex, Module, Shape, Subquotient};
use crate::algebra::betti::{Basis, BettiTable, Position, Scope};
use crate::algebra::ideal::Ideal;
use crate::algebra::submodule::Vector;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::field::{Field, Scalar, rational};
use crate::grading::{Degree, Grading};
use crate::groebner::Truncation;
use crate::poly::{MonomialOrder, Polynomial, Ring, Term};

impl Subquotient {
    /// The same module over the polynomial ring, presented in the order that resolves best.
    pub(super) fn in_default_order(&self, control: &Control) -> Result<Self> {
        self.ring().require_ordinary("this computation")?;
        let (presented, own) = (self.presented(control)?, self.ring().polynomial_ring());
        let ring = match own.order() {
            MonomialOrder::GRevLex if !self.ring().is_quotient() => return Ok(presented),
            MonomialOrder::GRevLex => own.clone(),
            _ => Ring::new(
                own.field(),
                own.names().into(),
                own.grading().clone(),
                MonomialOrder::GRevLex,
            )?,
        };
        let relations = moved(presented.relations().lifted_span(control)?, &ring)?;
        Ok(Self::new(None, FreeMap::new(&ring, self.degrees(), relations)))
    }

    /// The module as one over a graded ring in one more variable, which is regular on it.
    fn homogenised(&self, control: &Control) -> Result<Self> {
        let plain = self.in_default_order(control)?;
        let (own, basis) = (plain.ring(), plain.relations().groebner_basis(control)?);
        let grading = Grading::weighted(&[own.grading().weights(), &[1]].concat())?;
        let names = [own.names(), &[String::new()]].concat();
        let ring = Ring::new(own.field(), names, grading, MonomialOrder::GRevLex)?;
        let column = |vector: Vector| -> Result<Vector> {
            let weight = |term: &Term| own.grading().weight(&term.monomial);
            let top = vector.iter().flat_map(|(_, f)| f.terms()).map(weight).max().unwrap_or(0);
            let raised = |term: Term| {
                let power = limits::exponent((top - weight(&term)) as u64)?;
                Ok(Term {
                    monomial: term.monomial.iter().copied().chain([power]).collect(),
                    ..term
                })
            };
            let entry = |(row, f): (usize, Polynomial)| {
                Ok((
                    row,
                    ring.polynomial(
                        f.into_terms().into_iter().map(raised).collect::<Result<Vec<_>>>()?,
                    )?,
                ))
            };
            vector.into_iter().map(entry).collect()
        };
        let columns = basis.columns.into_iter().map(column).collect::<Result<_>>()?;
        Ok(Self::new(
            None,
            FreeMap::new(&ring, &vec![ring.grading().zero(); self.degrees().len()], columns),
        ))
    }
}

/// Scales each column to coprime integers, if it is over QQ, and the next map's rows to match.
fn clear_denominators(maps: &mut [FreeMap]) -> Result<()> {
    let mut factors = Vec::new();
    for FreeMap { ring, columns, .. } in
        maps.iter_mut().filter(|map| map.ring.field() == Field::Rationals)
    {
        let field = ring.field();
        let below = std::mem::take(&mut factors);
        for column in columns {
            for (row, entry) in column.iter_mut().filter(|_| !below.is_empty()) {
                *entry = entry.scale(&below[*row])?;
            }
            let scalars = column.iter().flat_map(|(_, f)| f.terms()).map(|term| &term.coefficient);
            let rationals =
                scalars.filter_map(|a| if let Scalar::Rational(q) = a { Some(q) } else { None });
            let first = field.integer(&rational::primitive_multiple(rationals)[0]);
            let factor = field.div(&first, &column[0].1.terms()[0].coefficient)?;
            for (_, entry) in column.iter_mut() {
                *entry = entry.scale(&factor)?;
            }
            factors.push(field.inv(&factor)?);
        }
    }
    Ok(())
}

impl Module {
    fn is_resolved_stepwise(&self) -> bool {
        self.ring().is_quotient() || !self.ring().is_ordinary()
    }

    /// A Groebner basis of a presentation over the polynomial ring. The module must be graded.
    fn presenting_basis(&self, truncation: &Truncation, control: &Control) -> Result<Basis> {
        if let (Shape::Cyclic(ideal), Truncation::Everything) = (&self.0.shape, truncation)
            && self.ring().order() == MonomialOrder::GRevLex
        {
            let (ideal, zero) = (ideal.lifted(), self.ring().grading().zero());
            ideal.hilbert(&zero, control)?;
            let elements =
                ideal.groebner_basis(control)?.into_iter().map(|f| (0, vec![(0, f)])).collect();
            return Basis::new(ideal.ring(), &[zero], elements);
        }
        let module = self.explicit(control)?.graded(control)?.in_default_order(control)?;
        Basis::new(
            module.ring(),
            module.degrees(),
            module.lower(control)?.groebner_basis(truncation, control)?,
        )
    }

    /// The degrees of the forms that it was made as the quotient by, if they are a regular sequence.
    /// An ideal can often prove that without a Groebner basis.
    fn regular_degrees(&self, control: &Control) -> Result<Option<Vec<Degree>>> {
        let Some(ideal) = self.as_cyclic().map(Ideal::lifted) else { return Ok(None) };
        let (count, given) =
            (self.ring().variable_count(), ideal.given_generators().unwrap_or_default());
        let degrees: Vec<_> = given.iter().filter_map(Polynomial::degree).collect();
        let may_be = (1..=count).contains(&degrees.len()) && self.has_series(control)?;
        Ok((may_be && ideal.dimension(control)? == (count - degrees.len()) as i64)
            .then_some(degrees))
    }

    /// The Betti numbers as a module over the polynomial ring.
    pub(super) fn ambient_betti_numbers(
        &self,
        scope: &Scope,
        control: &Control,
    ) -> Result<BettiTable> {
        if let (Shape::Ideal(ideal), false) = (&self.0.shape, self.ring().is_quotient()) {
            let zero = self.ring().grading().zero();
            if ideal.hilbert(&zero, control)? == 1.into() {
                let scope = Scope {
                    max_level: scope.max_level.map(|level| level + 1),
                    max_row: scope.max_row.map(|row| row - 1),
                    only: scope.only.clone().map(|(level, degree)| (level + 1, degree)),
                };
                let table = Self::cyclic(ideal).ambient_betti_numbers(&scope, control)?;
                let above = table.iter().filter(|(at, _)| at.level > 0);
                return Ok(above
                    .map(|(at, count)| (Position { level: at.level - 1, ..at.clone() }, count))
                    .collect());
            }
        }
        if *scope == Scope::default()
            && let Some(degrees) = self.regular_degrees(control)?
        {
            return BettiTable::koszul(&degrees, self.ring().grading(), control);
        }
        let top = scope
            .only
            .iter()
            .map(|(_, degree)| Truncation::below(self.ring().grading(), [degree.clone()]))
            .next();
        self.presenting_basis(&top.unwrap_or(Truncation::Everything), control)?
            .betti_numbers(scope, control)
    }

    /// The graded Betti numbers of a minimal free resolution.
    pub(crate) fn betti_numbers(&self, scope: &Scope, control: &Control) -> Result<BettiTable> {
        self.ring().require_finite_pieces()?;
        let find = |control: &Control| {
            if !self.is_resolved_stepwise() {
                return self.ambient_betti_numbers(scope, control);
            }
            let length = scope.only.as_ref().map(|only| only.0).or(scope.max_level);
            let minimal = Self::from(self.explicit(control)?.graded(control)?.pruned(control)?);
            Ok(minimal.resolution(length, None, control)?.betti().within(scope))
        };
        match self.0.betti.known(control) {
            Some(table) => Ok(table.within(scope)),
            None if *scope == Scope::default() => self.0.betti.get(control, find),
            None => find(control),
        }
    }

    /// A free resolution that starts from the module's generators, and is minimal from there on if
    /// the module is graded. It ends at a length, and at a row of the Betti table, if they are given.
    pub(crate) fn resolution(
        &self,
        length: Option<usize>,
        max_row: Option<i64>,
        control: &Control,
    ) -> Result<Complex> {
        let complex = self.unpadded_resolution(length, max_row, control)?;
        let has_ended = length.is_none_or(|length| complex.levels().count() <= length);
        Ok(complex.padded((0, has_ended.into())))
    }

    fn unpadded_resolution(
        &self,
        length: Option<usize>,
        max_row: Option<i64>,
        control: &Control,
    ) -> Result<Complex> {
        if self.is_resolved_stepwise() || !self.has_series(control)? {
            if max_row.is_some() && !self.has_series(control)? {
                return Err(Error::invalid("DegreeLimit needs a homogeneous module")
                    .with_help("use LengthLimit"));
            }
            let degrees = self.explicit(control)?.degrees().to_vec();
            let maps = if self.is_resolved_stepwise() {
                self.syzygy_maps(length, control)?
            } else {
                self.dehomogenised_maps(length, control)?
            };
            return Ok(Complex::free(self.ring(), &degrees, maps, max_row));
        }
        let (degrees, is_minimal) = match &self.0.shape {
            Shape::Cyclic(ideal) => {
                let zero = self.ring().grading().zero();
                (vec![zero.clone()], ideal.hilbert(&zero, control)? == 1.into())
            }
            _ => {
                let presentation = self.explicit(control)?.presentation(control)?;
                (presentation.target.clone(), unit_entry(&presentation).is_none())
            }
        };
        if !is_minimal {
            return Ok(Complex::free(
                self.ring(),
                &degrees,
                self.syzygy_maps(length, control)?,
                max_row,
            ));
        }
        let table =
            self.betti_numbers(&Scope { max_level: length, max_row, only: None }, control)?;
        Ok(Complex::resolving(self.clone(), &degrees, &table))
    }

    /// The maps of the minimal resolution of a graded module on minimal generators.
    pub(super) fn minimal_maps(
        &self,
        generators: &[Degree],
        length: usize,
        control: &Control,
    ) -> Result<Vec<FreeMap>> {
        let (mut maps, mut target) = (Vec::new(), generators.to_vec());
        for (source, columns) in
            self.presenting_basis(&Truncation::Everything, control)?.resolution(length, control)?
        {
            let (ring, columns) = (self.ring().clone(), moved(columns, self.ring())?);
            maps.push(FreeMap {
                ring,
                target: std::mem::replace(&mut target, source.clone()),
                source,
                columns,
            });
        }
        clear_denominators(&mut maps).map(|()| maps)
    }

    fn dehomogenised_maps(&self, length: Option<usize>, control: &Control) -> Result<Vec<FreeMap>> {
        let (ring, module) = (self.ring(), self.explicit(control)?);
        let graded = Self::from(module.homogenised(control)?).resolution(length, None, control)?;
        let (mut maps, mut target) = (Vec::new(), module.degrees().to_vec());
        for level in 1..=graded.levels().end - 1 {
            let lowered = |term: Term| Term {
                monomial: term.monomial[..ring.variable_count()].into(),
                ..term
            };
            let entry = |(row, f): (usize, Polynomial)| {
                Ok((row, ring.polynomial(f.into_terms().into_iter().map(lowered))?))
            };
            let columns = graded
                .map(level, control)?
                .columns
                .into_iter()
                .map(|column| column.into_iter().map(entry).collect());
            let map = FreeMap::new(ring, &target, columns.collect::<Result<_>>()?);
            target.clone_from(&map.source);
            maps.push(map);
        }
        Ok(maps)
    }

    fn syzygy_maps(&self, length: Option<usize>, control: &Control) -> Result<Vec<FreeMap>> {
        // By Auslander and Buchsbaum, a minimal resolution that ends has the length by which the
        // depths differ. One that starts from too many generators is minimal from its second step on.
        let finite = || {
            if !self.ring().is_ordinary() {
                let even = self.ring().variable_count() - self.ring().odd_variables().len();
                return Ok(even + 3);
            }
            let ring = Self::cyclic(&Ideal::new(self.ring(), Vec::new())?);
            let most = match self.has_series(control)? {
                true => ring
                    .depth(None, control)?
                    .zip(self.depth(None, control)?)
                    .map_or(0, |(a, b)| a - b),
                false => ring.dimension(control)? + 1,
            };
            Ok(most.max(1) as usize)
        };
        let (mut maps, most) = (Vec::new(), length.map_or_else(finite, Ok)?);
        let mut map = self.explicit(control)?.presentation(control)?.minimal(
            None,
            &Truncation::Everything,
            control,
        )?;
        while !map.columns.is_empty() && maps.len() < most {
            let is_last = length == Some(maps.len() + 1);
            let next = if is_last {
                FreeMap::zero(self.ring(), &map.source, &[])
            } else {
                map.syzygies(control)?
            };
            maps.push(std::mem::replace(&mut map, next));
        }
        if map.columns.is_empty() || length.is_some() {
            return Ok(maps);
        }
        let lack = match self.has_series(control)? {
            true => "infinite resolutions, and this is one",
            false => "resolutions that go on past the dimension of the ring, as this one does",
        };
        Err(Error::missing(lack).with_help("ask for part of it, as with LengthLimit => 5"))
    }
}
