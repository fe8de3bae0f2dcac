//! Standard monomials in some of the variables, or in degrees of which only a start is given. They
//! generate those pieces over the ring of the other variables, or over ZZ.

use super::{FreeMap, Subquotient};
use crate::algebra::ideal::Ideal;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::grading::{Degree, Grading};
use crate::groebner::Truncation;
use crate::poly::{Monomial, MonomialOrder, Ring, RingKind};

impl Subquotient {
    /// The degrees must have one length; without any, it is all of them. As in Macaulay2, a variable
    /// whose degree starts with that many zeros is left out.
    pub(crate) fn partial_basis(
        &self,
        variables: &[usize],
        degrees: Option<&[Degree]>,
        control: &Control,
    ) -> Result<FreeMap> {
        let (ring, grading) = (self.ring(), self.ring().grading());
        ring.refuse(&[RingKind::Weyl, RingKind::Local], "bases")?;
        let length =
            degrees.and_then(<[Degree]>::first).map_or(grading.length(), |first| first.len());
        let start = |degree: &Degree| Degree::from(&degree[..length]);
        let (kept, idle): (Vec<usize>, Vec<_>) = variables
            .iter()
            .partition(|&&x| degrees.is_none() || !start(&grading.degrees()[x]).is_zero());
        let own = kept.iter().map(|&x| start(&grading.degrees()[x])).collect();
        let own = Grading::new(own, grading.moduli()[..length].into(), None)?;
        let part = Ring::new(
            ring.field(),
            kept.iter().map(|&x| ring.names()[x].clone()).collect(),
            own,
            MonomialOrder::GRevLex,
        )?;

        let power = |&x: &usize| Monomial::variable(ring.variable_count(), x).pow(2);
        let mut leads = vec![
            ring.odd_variables().iter().map(power).collect::<Result<Vec<_>>>()?;
            self.degrees().len()
        ];
        let span = self.presented(control)?.lower(control)?;
        for (component, vector) in span.groebner_basis(&Truncation::Everything, control)? {
            let lead =
                vector.iter().filter(|entry| entry.0 == component).map(|entry| &entry.1.terms()[0]);
            let units = lead
                .filter(|lead| ring.coefficient_divides(&lead.coefficient, &ring.field().one()));
            leads[component].extend(units.map(|lead| lead.monomial.clone()));
        }
        let lies_in = |lead: &Monomial, some: &[usize]| {
            some.iter().map(|&x| u64::from(lead[x])).sum::<u64>() == lead.total_degree()
        };
        if leads
            .iter()
            .flatten()
            .any(|lead| !lead.is_one() && idle.iter().any(|&x| lies_in(lead, &[x])))
        {
            return Err(Error::missing(
                "bases in part of a degree where a variable of degree 0 is nilpotent",
            ));
        }

        let mut columns = Vec::new();
        for (component, leads) in leads.iter().enumerate() {
            let leads = leads.iter().filter(|lead| lies_in(lead, &kept));
            let ideal = Ideal::new(
                &part,
                leads.map(|lead| part.monomial(kept.iter().map(|&x| lead[x]).collect())).collect(),
            )?;
            let piece = |degree| {
                ideal.standard_monomials(
                    &part.grading().sub(degree, &start(&self.degrees()[component])),
                    control,
                )
            };
            let found = match degrees {
                Some(degrees) => degrees.iter().map(piece).collect::<Result<Vec<_>>>()?.concat(),
                None => ideal.all_standard_monomials(control)?,
            };
            for exponents in found {
                let mut monomial = Monomial::one(ring.variable_count());
                kept.iter().zip(exponents.iter()).for_each(|(&x, &e)| monomial[x] = e);
                columns.push(vec![(component, ring.monomial(monomial))]);
            }
            ring.require_listable(&columns.len().into())?;
        }
        Ok(FreeMap::new(ring, self.degrees(), columns))
    }
}
