//! Making a field from a ring: GF(q), a quotient that is a field, and fields of fractions.

use super::ideal::Ideal;
use super::resultant::coefficients_in;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::field::multivariate::Multivariate;
use crate::field::univariate::Univariate;
use crate::field::{Field, Scalar, defining_polynomial};
use crate::grading::Grading;
use crate::poly::RingKind;
use crate::poly::{Construction, Monomial, MonomialOrder, Origin, Polynomial, Ring, Term};

/// The degree of GF(p^n) over ZZ/p.
const MAX_GALOIS_DEGREE: usize = 1000;

/// GF(p^degree), with a generator of this name.
pub(crate) fn galois_field(
    prime: Field,
    degree: usize,
    name: String,
    control: &Control,
) -> Result<Field> {
    if degree > MAX_GALOIS_DEGREE {
        return Err(Error::too_large(format!("GF(p, n) takes n up to {MAX_GALOIS_DEGREE}")));
    }
    let modulus = defining_polynomial(prime.characteristic(), degree, control)?;
    let line = Ring::standard(prime, vec![name])?;
    let term = |(coefficient, e): (&Scalar, u32)| Term {
        monomial: Monomial::from(&[e][..]),
        coefficient: coefficient.clone(),
    };
    let ring = Ideal::new(&line, vec![line.polynomial(modulus.iter().zip(0..).map(term))?])?
        .quotient_ring();
    let origin = Origin {
        ring,
        construction: Construction::Galois,
        steps: vec![vec![0]],
        text: String::new(),
    };
    Ok(prime.adjoin(modulus, Some(Box::new(origin))))
}

/// The field of fractions of a domain, the same each time.
pub(crate) fn fraction_field(ring: &Ring, control: &Control) -> Result<Field> {
    if let Some(&field) = ring.fractions().get() {
        return Ok(field);
    }
    let field = field_of(ring, Construction::Fractions, control)?;
    Ok(*ring.fractions().get_or_init(|| field))
}

/// The field of a ring's fractions: its independent variables are parameters, and each other one is
/// a root of what a lexicographic basis says of it. Unless fractions are asked for, there must be
/// no parameters.
pub(crate) fn field_of(
    ring: &Ring,
    construction: Construction,
    control: &Control,
) -> Result<Field> {
    let (mut field, relations, count) =
        (ring.field(), Ideal::relations_of(ring)?, ring.variable_count());
    ring.refuse(&[RingKind::Skew, RingKind::Weyl, RingKind::Local], "fields made from a ring")?;
    if ring.is_quotient() {
        ring.refuse(&[RingKind::Integral], "fields made from a quotient ring")?;
    }
    if !field.is_exact() {
        return Err(
            Error::missing(format!("extensions of {field}")).with_help("use a ring over QQ")
        );
    }
    let what = if construction == Construction::Fractions { "a domain" } else { "a field" };
    let refusal = |reason: String| Error::invalid(format!("the ring is not {what}: {reason}"));
    let parameters = match ring.is_quotient() {
        true => relations
            .independent_sets(1, control)?
            .pop()
            .ok_or_else(|| refusal("1 is 0 in it".into()))?,
        false => (0..count).collect(),
    };
    if let (Some(&x), false) = (parameters.first(), construction == Construction::Fractions) {
        let reason = format!("{} satisfies no equation", ring.names()[x]);
        return Err(refusal(reason).with_help("frac R is the field of fractions"));
    }
    let unknowns: Vec<_> = (0..count).filter(|x| !parameters.contains(x)).collect();
    let origin = |steps: &[Vec<usize>]| Origin {
        ring: ring.clone(),
        construction,
        steps: steps.to_vec(),
        text: text(ring),
    };
    let mut steps = Vec::new();
    if !parameters.is_empty() {
        steps.push(parameters.clone());
        field = field.fractions(parameters.len(), Some(Box::new(origin(&steps))));
    }
    let basis = if unknowns.is_empty() {
        Vec::new()
    } else {
        triangular(&relations, &unknowns, &parameters, control)?
    };
    for (position, &x) in unknowns.iter().enumerate().rev() {
        let (so_far, line) = (origin(&steps), Univariate::new(&field, control));
        let mut modulus = Vec::new();
        for f in basis.iter().filter(|f| !unknowns[..position].iter().any(|&y| f.involves(y))) {
            let coefficients = coefficients_in(f, x, control)?;
            let image =
                coefficients.iter().map(|c| so_far.element(field, c)).collect::<Result<_>>()?;
            modulus = line.gcd(&modulus, &line.trim(image))?;
        }
        let one_variable = Multivariate::new(&field, 1, control);
        let factors = one_variable.factor(&one_variable.sparse(&modulus, 0))?;
        if !matches!(factors[..], [(_, 1)]) {
            let least =
                factors.iter().map(|(g, _)| g).min_by_key(|g| g[0].0[0]).expect("a proper ideal");
            let over = ring.polynomial_ring().over(field);
            let factor = over.dressed(least, &[x])?;
            let whole = over.dressed(&one_variable.sparse(&modulus, 0), &[x])?;
            return Err(refusal(format!("{whole} has the factor {factor}"))
                .with_help("divide by an irreducible factor"));
        }
        steps.push(vec![x]);
        field = field.adjoin(modulus, Some(Box::new(origin(&steps))));
    }
    if !parameters.is_empty() && ring.is_quotient() && !relations.is_prime(control)? {
        return Err(refusal("its relations are not prime".into())
            .with_help("minimalPrimes gives the components"));
    }
    Ok(field)
}

/// The basis of an ideal in the lexicographic order that has the parameters last.
fn triangular(
    ideal: &Ideal,
    unknowns: &[usize],
    parameters: &[usize],
    control: &Control,
) -> Result<Vec<Polynomial>> {
    let (ring, order) = (ideal.ring(), [unknowns, parameters].concat());
    let lex = Ring::unnamed(ring.field(), Grading::standard(order.len())?, MonomialOrder::Lex)?;
    let there: Vec<_> = (0..order.len()).map(|x| order.iter().position(|&y| y == x)).collect();
    let back: Vec<_> = order.into_iter().map(Some).collect();
    let generators =
        ideal.generators(control)?.iter().map(|f| f.moved(&lex, &there)).collect::<Result<_>>()?;
    Ideal::new(&lex, generators)?
        .groebner_basis(control)?
        .iter()
        .map(|f| f.moved(ring, &back))
        .collect()
}

/// Such as `QQ[x, y]/(x^2-y^3)`.
fn text(ring: &Ring) -> String {
    let Some(ambient) = ring.ambient() else {
        return format!("{}[{}]", ring.field(), ring.names().join(", "));
    };
    let written = Ideal::divided_out_of(ring).and_then(Ideal::written_generators);
    let relations =
        written.map(|all| Vec::from_iter(all.iter().map(Polynomial::to_string)).join(","));
    format!("{}/({})", text(ambient), relations.as_deref().unwrap_or("..."))
}
