//! A grading by a finitely generated abelian group, with its weight cone and its order on degrees.

pub(crate) mod cone;
pub(crate) mod count;
mod degree;
mod degree_polynomial;
mod series;

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use num_integer::Integer;

use crate::base::error::{Error, Result};
use crate::base::limits::{
    MAX_DEGREE, MAX_DEGREE_LENGTH, MAX_VARIABLE_DEGREE, MAX_VARIABLES, exponent,
};
use crate::field::integer::saturating_lcm;
use cone::DualCone;
use count::Counter;
pub(crate) use degree::Degree;
pub(crate) use degree_polynomial::DegreePolynomial;
pub(crate) use series::Series;

/// The degrees of a ring's variables: the columns of the paper's matrix A. Cheap to clone.
#[derive(Clone, Debug)]
pub(crate) struct Grading(Arc<Definition>);

#[derive(Debug)]
struct Definition {
    degrees: Vec<Degree>,
    /// One per coordinate; 0 for a free one.
    moduli: Vec<i64>,
    cone: DualCone,
    heft: Option<Vec<i64>>,
    weights: Vec<i64>,
    counter: Mutex<Option<Counter>>,
}

impl PartialEq for Grading {
    fn eq(&self, other: &Self) -> bool {
        self.degrees() == other.degrees()
            && self.moduli() == other.moduli()
            && self.heft() == other.heft()
    }
}

fn free_part(degree: &Degree, moduli: &[i64]) -> Degree {
    degree
        .iter()
        .zip(moduli)
        .map(|(&entry, &modulus)| if modulus == 0 { entry } else { 0 })
        .collect()
}

fn reduce(degree: &mut Degree, moduli: &[i64]) {
    for (entry, &modulus) in degree.iter_mut().zip(moduli).filter(|&(_, &modulus)| modulus != 0) {
        *entry = entry.rem_euclid(modulus);
    }
}

fn is_heft(form: &[i64], degrees: &[Degree]) -> bool {
    degrees.iter().all(|degree| degree.dot(form) > 0)
}

/// Macaulay2's choice of a linear form that is positive on every degree, if there is one.
fn find_heft(degrees: &[Degree], cone: &DualCone, length: usize) -> Option<Vec<i64>> {
    let first = |sign| (0..length).map(|i| if i == 0 { sign } else { 0 }).collect();
    let sum: Vec<i64> = (0..length).map(|i| cone.rays.iter().map(|ray| ray[i]).sum()).collect();
    let common = sum.iter().fold(0, |common, entry| entry.gcd(&common)).max(1);
    let central = sum.iter().map(|entry| entry / common).collect();
    [first(1), first(-1), central].into_iter().find(|form: &Vec<i64>| is_heft(form, degrees))
}

impl Grading {
    /// One degree per variable, and one modulus per coordinate of a degree, 0 for a free one.
    /// Without a `heft`, one is found whenever the graded pieces are finite.
    pub(crate) fn new(
        mut degrees: Vec<Degree>,
        moduli: Vec<i64>,
        heft: Option<Vec<i64>>,
    ) -> Result<Self> {
        Self::check_shape(&degrees, &moduli)?;
        let length = moduli.len();
        degrees.iter_mut().for_each(|degree| reduce(degree, &moduli));
        let mut free: Vec<_> = degrees.iter().map(|degree| free_part(degree, &moduli)).collect();
        free.sort();
        free.dedup();
        let cone = DualCone::of(&free, length)?;
        let heft = match heft {
            None => find_heft(&free, &cone, length),
            Some(form)
                if form.len() == length
                    && form.iter().all(|entry| entry.unsigned_abs() < 1 << 50)
                    && is_heft(&form, &free) =>
            {
                Some(form)
            }
            Some(_) => {
                return Err(Error::invalid("the heft vector must be positive on the degree of every variable")
                    .with_help("give one entry per coordinate of a degree, or leave out Heft to have one found"));
            }
        };
        let heft = heft.map(|form| free_part(&Degree::from(&form[..]), &moduli).to_vec());
        let weights: Vec<_> =
            degrees.iter().map(|degree| heft.as_ref().map_or(1, |form| degree.dot(form))).collect();
        if weights.iter().any(|&weight| weight > MAX_VARIABLE_DEGREE.into()) {
            return Err(Error::too_large(
                "the weight of a variable, heft times degree, is above 2^20",
            )
            .with_help("use smaller degrees, or give a smaller Heft"));
        }
        let weights = weights.into_iter().map(|weight| weight as i64).collect();
        Ok(Self(Arc::new(Definition {
            degrees,
            moduli,
            cone,
            heft,
            weights,
            counter: Mutex::default(),
        })))
    }

    fn check_shape(degrees: &[Degree], moduli: &[i64]) -> Result<()> {
        let is_large = |entry: &i64| entry.unsigned_abs() > MAX_VARIABLE_DEGREE as u64;
        if degrees.len() > MAX_VARIABLES {
            Err(Error::too_large(format!("a ring may have at most {MAX_VARIABLES} variables")))
        } else if moduli.len() > MAX_DEGREE_LENGTH {
            Err(Error::too_large(format!(
                "a degree may have at most {MAX_DEGREE_LENGTH} coordinates"
            )))
        } else if let Some(odd) = degrees.iter().find(|degree| degree.len() != moduli.len()) {
            Err(Error::invalid(format!(
                "the degree {odd} has length {}, not {}",
                odd.len(),
                moduli.len()
            ))
            .with_help("give every degree, and DegreeModuli if present, the same length"))
        } else if moduli.iter().any(|&modulus| modulus < 0) {
            Err(Error::invalid("a modulus of degrees cannot be negative")
                .with_help("use 0 for a free coordinate"))
        } else if degrees.iter().flat_map(|degree| degree.iter()).chain(moduli).any(is_large) {
            Err(Error::too_large("the degree of a variable has an entry above 2^20")
                .with_help("use smaller degrees"))
        } else {
            Ok(())
        }
    }

    /// Every variable in degree 1.
    pub(crate) fn standard(variables: usize) -> Result<Self> {
        Self::weighted(&vec![1; variables.min(MAX_VARIABLES + 1)])
    }

    /// The grading by ZZ with these degrees.
    pub(crate) fn weighted(weights: &[i64]) -> Result<Self> {
        Self::new(
            weights.iter().map(|&weight| Degree::from(&[weight][..])).collect(),
            vec![0],
            None,
        )
    }

    pub(crate) fn degrees(&self) -> &[Degree] {
        &self.0.degrees
    }

    /// The number of coordinates in a degree.
    pub(crate) fn length(&self) -> usize {
        self.0.moduli.len()
    }

    pub(crate) fn moduli(&self) -> &[i64] {
        &self.0.moduli
    }

    /// A linear form that is positive on every variable. It exists exactly when pieces are finite.
    pub(crate) fn heft(&self) -> Option<&[i64]> {
        self.0.heft.as_deref()
    }

    /// The heft of each variable, or 1 each when there is no heft.
    pub(crate) fn weights(&self) -> &[i64] {
        &self.0.weights
    }

    pub(crate) fn weight(&self, exponents: &[u32]) -> i64 {
        exponents.iter().zip(self.weights()).map(|(&e, weight)| i64::from(e) * weight).sum()
    }

    /// The heft of a degree; 0 when there is no heft.
    pub(crate) fn weight_of_degree(&self, degree: &Degree) -> i128 {
        self.heft().map_or(0, |heft| degree.dot(heft))
    }

    /// Checks a degree that a user gave, and reduces its torsion coordinates.
    pub(crate) fn degree(&self, entries: &[i64]) -> Result<Degree> {
        if entries.len() != self.length() {
            let message = format!(
                "a degree in this ring has length {}, but this one has length {}",
                self.length(),
                entries.len()
            );
            return Err(
                Error::invalid(message).with_help(format!("write a degree like {}", self.zero()))
            );
        }
        if entries.iter().any(|entry| entry.unsigned_abs() > MAX_DEGREE as u64) {
            return Err(Error::too_large("a degree has an entry above the limit of 2^40"));
        }
        let mut degree = Degree::from(entries);
        reduce(&mut degree, self.moduli());
        Ok(degree)
    }

    pub(crate) fn zero(&self) -> Degree {
        Degree::zero(self.length())
    }

    pub(crate) fn degree_of(&self, exponents: &[u32]) -> Degree {
        let mut sum = self.zero();
        for (&e, degree) in exponents.iter().zip(self.degrees()).filter(|&(&e, _)| e > 0) {
            sum.iter_mut()
                .zip(degree.iter())
                .for_each(|(total, entry)| *total += i64::from(e) * entry);
        }
        reduce(&mut sum, self.moduli());
        sum
    }

    /// `a + times * b`. It saturates, far beyond any degree that a monomial has.
    pub(crate) fn add_multiple(&self, a: &Degree, times: i64, b: &Degree) -> Degree {
        let mut sum = a.clone();
        for (a, b) in sum.iter_mut().zip(b.iter()) {
            *a = a.saturating_add(times.saturating_mul(*b));
        }
        self.reduced(sum)
    }

    /// The same degree with its torsion coordinates in their range.
    pub(crate) fn reduced(&self, mut degree: Degree) -> Degree {
        reduce(&mut degree, self.moduli());
        degree
    }

    pub(crate) fn has_torsion(&self) -> bool {
        self.moduli().iter().any(|&modulus| modulus != 0)
    }

    pub(crate) fn add(&self, a: &Degree, b: &Degree) -> Degree {
        self.add_multiple(a, 1, b)
    }

    pub(crate) fn sub(&self, a: &Degree, b: &Degree) -> Degree {
        self.add_multiple(a, -1, b)
    }

    pub(crate) fn free_part(&self, degree: &Degree) -> Degree {
        free_part(degree, self.moduli())
    }

    /// Whether the weight cone holds this degree. Every degree of a monomial passes.
    pub(crate) fn in_cone(&self, degree: &Degree) -> bool {
        if self.has_torsion() {
            self.0.cone.admits(&self.free_part(degree))
        } else {
            self.0.cone.admits(degree)
        }
    }

    /// Whether `a` is below or equal to `b` in the order of the weight cone, which extends the
    /// paper's order by the weight semigroup.
    pub(crate) fn is_below(&self, a: &Degree, b: &Degree) -> bool {
        self.in_cone(&self.sub(b, a))
    }

    /// The rows of the paper's matrix B: the weight cone is where all are nonnegative. A cone that
    /// is not of full dimension has each of its equations twice, with both signs.
    pub(crate) fn weight_cone(&self) -> Vec<Vec<i64>> {
        let is_free = |line: &&Vec<i64>| {
            line.iter().zip(self.moduli()).all(|(&entry, &modulus)| entry == 0 || modulus == 0)
        };
        let both_signs =
            |line: &Vec<i64>| [line.clone(), line.iter().map(|entry| -entry).collect()];
        let equations = self.0.cone.lines.iter().filter(is_free).flat_map(both_signs);
        self.0.cone.rays.iter().cloned().chain(equations).collect()
    }

    pub(crate) fn cone(&self) -> &DualCone {
        &self.0.cone
    }

    pub(crate) fn counter(&self) -> &Mutex<Option<Counter>> {
        &self.0.counter
    }

    /// The distinct degrees of the variables, and how many variables have each.
    pub(crate) fn classes(&self) -> Vec<(Degree, u32)> {
        let mut classes = BTreeMap::new();
        self.degrees().iter().for_each(|degree| *classes.entry(degree.clone()).or_insert(0) += 1);
        classes.into_iter().collect()
    }

    /// The least number that kills the torsion of every degree; it saturates.
    pub(crate) fn torsion_exponent(&self) -> u64 {
        let moduli = self.moduli().iter().filter(|&&modulus| modulus != 0);
        saturating_lcm(moduli.map(|&modulus| modulus as u64))
    }

    /// The exponents of a monomial of degree 0 other than 1. There is one exactly when there is no heft.
    pub(crate) fn exponents_of_degree_zero(&self) -> Result<Option<Vec<u32>>> {
        if self.heft().is_some() {
            return Ok(None);
        }
        let free = |chosen: &[usize]| -> Vec<_> {
            chosen.iter().map(|&i| self.free_part(&self.degrees()[i])).collect()
        };
        let first_with = |degree: &Degree| self.degrees().iter().position(|other| other == degree);
        let mut circuit: Vec<_> =
            self.classes().iter().filter_map(|(degree, _)| first_with(degree)).collect();
        // A minimal set of variables with no heft has exactly one relation, and it is positive.
        for position in (0..circuit.len()).rev() {
            let variable = circuit.remove(position);
            let rest = free(&circuit);
            if find_heft(&rest, &DualCone::of(&rest, self.length())?, self.length()).is_some() {
                circuit.insert(position, variable);
            }
        }
        let columns = free(&circuit);
        let rows: Vec<Degree> =
            (0..self.length()).map(|i| columns.iter().map(|column| column[i]).collect()).collect();
        let mut monomial = vec![0; self.degrees().len()];
        for (&variable, entry) in
            circuit.iter().zip(DualCone::of(&rows, circuit.len())?.lines.concat())
        {
            monomial[variable] = exponent(entry.unsigned_abs())?;
        }
        let power = if self.degree_of(&monomial).is_zero() { 1 } else { self.torsion_exponent() };
        monomial.iter().map(|&e| exponent(power.saturating_mul(e.into())).map(Some)).collect()
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;

    pub(crate) fn grading(degrees: &[&[i64]]) -> Grading {
        Grading::new(
            degrees.iter().map(|&degree| degree.into()).collect(),
            vec![0; degrees[0].len()],
            None,
        )
        .unwrap()
    }

    #[test]
    fn hefts_are_those_of_macaulay2() {
        assert_eq!(grading(&[&[1, 0], &[0, 1], &[1, 1]]).weights(), [1, 1, 2]);
        assert_eq!(grading(&[&[1, 0], &[1, 0], &[-2, 1], &[0, 1]]).heft().unwrap(), [1, 3]);
        assert_eq!(grading(&[&[-2], &[-3]]).heft().unwrap(), [-1]);
    }

    #[test]
    fn the_hirzebruch_cone_has_two_facets() {
        assert_eq!(grading(&[&[1, -2], &[0, 1], &[1, 0], &[0, 1]]).weight_cone(), [[2, 1], [1, 0]]);
    }

    #[test]
    fn infinite_pieces_show_a_monomial_of_degree_zero() {
        for grading in [
            grading(&[&[2], &[-3], &[1]]),
            grading(&[&[1], &[0]]),
            grading(&[&[1, 0], &[0, 1], &[-1, -2]]),
        ] {
            let monomial = grading.exponents_of_degree_zero().unwrap().unwrap();
            assert!(monomial.iter().any(|&e| e > 0) && grading.degree_of(&monomial).is_zero());
        }
    }
}
