//! Forces unlucky primes on the modular methods over QQ.

use super::Ideal;
use super::queries::Queries;
use super::questions::{ask, ask_for_terms};
use super::specialization::{OverField, Store};
use crate::base::control::{Control, Settings};
use crate::base::error::Result;
use crate::field::{Field, prime};
use crate::groebner::Truncation;
use crate::linalg::elimination::{Modular, Narrow};
use crate::modular::{Fingerprint, Rows, Run, Scale, lift_over};
use crate::poly::{Monomial, Polynomial, Ring, Term};

/// Does a job on an ideal over a small prime field, with the state that the ideal keeps.
pub(super) fn over<T: PartialEq + Send>(
    ideal: &Ideal,
    job: impl Fn(&OverField<Modular<Narrow>>) -> Result<T> + Sync,
) -> T {
    let question = |run: &Run| {
        let domain = Modular(Narrow::new(run.field().characteristic()).unwrap());
        job(&OverField::new(domain, Store::Kept(run.field(), false), run))
    };
    ideal.0.driver.agree(&Control::default(), question).unwrap()
}

fn ring() -> Ring {
    Ring::standard(Field::Rationals, ["x", "y", "z"].map(String::from).to_vec()).unwrap()
}

fn polynomial(ring: &Ring, terms: &[(i64, [u32; 3])]) -> Polynomial {
    let term = |(c, exponents): &(i64, [u32; 3])| Term {
        monomial: exponents[..].into(),
        coefficient: ring.field().small(*c),
    };
    ring.polynomial(terms.iter().map(term)).unwrap()
}

/// (x + y, x + (n + 1) y + n z) is (x - z, y + z), but modulo a factor of n it is only (x + y).
fn two_planes(ring: &Ring, n: i64) -> Ideal {
    let first = polynomial(ring, &[(1, [1, 0, 0]), (1, [0, 1, 0])]);
    let second = polynomial(ring, &[(1, [1, 0, 0]), (n + 1, [0, 1, 0]), (n, [0, 0, 1])]);
    Ideal::new(ring, vec![first, second]).unwrap()
}

fn term_lists((_, rows): (Vec<Monomial>, Rows<Monomial>)) -> Vec<Vec<Term>> {
    let term = |(monomial, coefficient)| Term { monomial, coefficient };
    rows.into_iter().map(|row| row.into_iter().map(term).collect()).collect()
}

fn primes_after(forced: &[u64]) -> impl Iterator<Item = u64> {
    forced.iter().copied().chain((1000..).filter(|&n| prime::is_prime(n)))
}

#[test]
fn an_unlucky_prime_is_outvoted_and_not_asked_again() {
    for forced in [[101, 103], [103, 101]] {
        let (control, ideal) = (Control::default(), two_planes(&ring(), 101));
        let leads =
            |queries: &dyn Queries| Ok(queries.leads(&ideal, &Truncation::Everything)?.len());
        assert_eq!(
            ideal.0.driver.vote(primes_after(&forced), &control, &|run: &Run| ask(run, &leads)),
            Ok(2)
        );
        assert_eq!(ideal.0.driver.unlucky_primes(), [101]);
        assert!(control.take_evidence().is_probable());
    }
}

#[test]
fn a_lift_sets_unlucky_primes_aside() {
    let (ring, control) = (ring(), Control::default());
    let ideal = two_planes(&ring, 101 * 107);
    let basis = |queries: &dyn Queries| {
        Ok((
            ideal.sorted_leads(None, |all| queries.leads(&ideal, all))?,
            queries.groebner_basis(&ideal)?,
        ))
    };
    let lists =
        lift_over(primes_after(&[101, 103, 109, 107]), Scale::Kept, &control, &|run: &Run| {
            ask_for_terms(run, &basis)
        })
        .map(term_lists)
        .unwrap();
    let texts: Vec<_> =
        lists.into_iter().map(|terms| ring.polynomial(terms).unwrap().to_string()).collect();
    assert_eq!(texts, ["y+z", "x-z"]);
}

#[test]
fn a_lift_survives_a_prime_that_changes_only_coefficients() {
    let (ring, control) = (ring(), Control::default());
    let line =
        Ideal::new(&ring, vec![polynomial(&ring, &[(3, [1, 0, 0]), (101 * 999_983, [0, 1, 0])])])
            .unwrap();
    let ideal = line.power(2, &control).unwrap().quotient(&line).unwrap();
    let basis = |queries: &dyn Queries| {
        Ok((
            ideal.sorted_leads(None, |all| queries.leads(&ideal, all))?,
            queries.groebner_basis(&ideal)?,
        ))
    };
    let lists = lift_over(primes_after(&[101, 3]), Scale::Kept, &control, &|run: &Run| {
        ask_for_terms(run, &basis)
    })
    .map(term_lists)
    .unwrap();
    assert_eq!(ring.polynomial(lists.concat()).unwrap().to_string(), "x+(100998283/3)*y");
}

#[test]
fn the_primes_depend_on_the_input_and_the_seed() {
    let ring = ring();
    let first = |input: Fingerprint, seed| input.primes(seed).take(2).collect::<Vec<_>>();
    let own = two_planes(&ring, 5).0.driver.input();
    let primes = first(own, 0);
    assert_ne!(primes, first(own, 1));
    // An input built from those very primes draws others, alone or as a second operand.
    let hostile = two_planes(&ring, (primes[0] * primes[1]) as i64).0.driver.input();
    for input in [hostile, own.with(hostile)] {
        assert!(first(input, 0).iter().all(|p| !primes.contains(p)));
    }
}

#[test]
fn a_certified_answer_never_comes_from_an_unproved_one() {
    let ideal = two_planes(&ring(), 101);
    ideal.0.driver.mark_large();
    let (quick, certified) =
        (Control::default(), Control::new(Settings { certify: true, ..Settings::default() }));
    assert_eq!(ideal.groebner_basis(&quick).unwrap().len(), 2);
    assert!(quick.take_evidence().is_probable());
    assert_eq!(ideal.groebner_basis(&certified).unwrap().len(), 2);
    assert!(certified.take_evidence().is_proved());
}

/// With the evidence of a job that is too large for exact arithmetic.
fn is_proved<T>(
    ideal: &Ideal,
    question: impl Fn(&Control) -> crate::base::error::Result<T>,
) -> (T, bool) {
    ideal.0.driver.mark_large();
    let control = Control::default();
    (question(&control).unwrap(), control.take_evidence().is_proved())
}

#[test]
fn one_prime_proves_a_size_that_meets_its_lower_bound() {
    let ring = ring();
    let ideal = |list: &[&[(i64, [u32; 3])]]| {
        Ideal::new(&ring, list.iter().map(|terms| polynomial(&ring, terms)).collect()).unwrap()
    };
    // x (y + z) and x (y - z): a plane and a line, like the ideal of their terms.
    let plane = ideal(&[&[(1, [1, 1, 0]), (1, [1, 0, 1])], &[(1, [1, 1, 0]), (-1, [1, 0, 1])]]);
    assert_eq!(is_proved(&plane, |control| plane.dimension(control)), (2, true));
    assert_eq!(is_proved(&plane, |control| plane.degree(control)), (1.into(), true));
    // (x + y) y and (x + y) z: the terms do not show the plane.
    let hidden = ideal(&[&[(1, [1, 1, 0]), (1, [0, 2, 0])], &[(1, [1, 0, 1]), (1, [0, 1, 1])]]);
    assert_eq!(is_proved(&hidden, |control| hidden.dimension(control)), (2, false));
}

#[test]
fn one_prime_proves_the_degrees_in_which_generators_are_regular() {
    // x y and x z have a syzygy in degree 3, and no section by a coordinate is regular.
    let ring = ring();
    let generators = [[1, 1, 0], [1, 0, 1]].map(|exponents| polynomial(&ring, &[(1, exponents)]));
    let ideal = Ideal::new(&ring, generators.to_vec()).unwrap();
    let value = |m| is_proved(&ideal, |control| ideal.hilbert(&[m][..].into(), control));
    assert_eq!([value(2), value(3)], [(4.into(), true), (5.into(), false)]);
}
