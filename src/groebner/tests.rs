//! Whole computations on each kernel, and by each shortcut, against published numbers of solutions.

use std::sync::Arc;

use super::{F4, Forms, FreeModule, Identity, Trace};
use crate::base::control::Control;
use crate::field::Field;
use crate::grading::Series;
use crate::linalg::elimination::{Domain, Modular, Narrow, Wide};
use crate::poly::{Monomial, Ring};

/// Polynomials whose terms are a coefficient and a list of variables.
type System = Vec<Vec<(i64, Vec<usize>)>>;

/// The cyclic n-roots; there are 156 for n = 6.
fn cyclic(n: usize) -> System {
    let sum = |k| (0..n).map(|i| (1, (i..i + k).map(|j| j % n).collect())).collect();
    (1..n).map(sum).chain([vec![(1, (0..n).collect()), (-1, vec![])]]).collect()
}

/// Noonburg's system, with 3^n - 2n solutions.
fn noonburg(n: usize) -> System {
    let cubes = |i| (0..n).filter(move |&j| j != i).map(move |j| (10, vec![i, j, j]));
    (0..n).map(|i| cubes(i).chain([(-11, vec![i]), (10, vec![])]).collect()).collect()
}

/// The number of solutions, and the reduced basis.
fn solved<D: Domain>(
    domain: D,
    field: Field,
    system: &System,
    trace: Option<(&Arc<Trace>, Identity)>,
) -> (usize, Vec<String>) {
    let (n, control) = (system.len(), Control::default());
    let ring = Ring::standard(field, vec![String::new(); n]).unwrap();
    let module = FreeModule::over(&ring, Some(&vec![1; n])).unwrap();
    let mut basis = F4::new(domain.clone(), module)
        .traced(trace.map(|t| t.0), trace.map_or(Identity::new(), |t| t.1));
    for terms in system {
        let monomial = |variables: &Vec<usize>| {
            let mut monomial = Monomial::one(n + 2);
            variables.iter().for_each(|&variable| monomial[variable] += 1);
            monomial[n] = (terms[0].1.len() - variables.len()) as u32;
            monomial
        };
        let (support, entries) = terms
            .iter()
            .map(|(c, variables)| (monomial(variables), domain.element(&field.small(*c))))
            .unzip();
        basis.add(Forms { support, entries });
    }
    basis.saturate(&[], &control).unwrap();
    basis.reduce_tails(&control).unwrap();
    let (_, degree) = Series::new(basis.numerator(&control).unwrap())
        .codimension_and_degree(&control)
        .unwrap()
        .unwrap();
    let text = |form: Forms<D::Element>| {
        let scalars: Vec<_> = form.entries.into_iter().map(|entry| domain.scalar(entry)).collect();
        format!("{:?} {scalars:?}", form.support)
    };
    let mut elements: Vec<_> = basis
        .elements_since(0)
        .flat_map(|forms| forms.split().map(text).collect::<Vec<_>>())
        .collect();
    elements.sort();
    (degree.try_into().unwrap(), elements)
}

#[test]
fn every_kernel_gives_the_same_basis_of_the_cyclic_roots() {
    for p in [32003, 33_554_393, (1 << 31) - 1] {
        let (field, system) = (Field::Prime(p), cyclic(6));
        let expected = solved(Modular(Wide::new(p)), field, &system, None);
        assert_eq!(expected.0, 156);
        for kernel in Narrow::variants(p) {
            assert_eq!(solved(Modular(kernel), field, &system, None), expected);
        }
    }
}

#[test]
fn a_basis_outgrows_lanes_of_four_bits() {
    // Idle variables make the tightest packing worth having. The basis has exponents above 7.
    let idle = (6..9).map(|variable| vec![(1, vec![variable])]);
    let system = cyclic(6).into_iter().chain(idle).collect();
    let field = Field::Prime(32003);
    let (count, elements) = solved(Modular(Narrow::new(32003).unwrap()), field, &system, None);
    assert_eq!((count, elements.len()), (156, 45 + 3));
}

#[test]
fn short_rows_give_the_basis_that_batches_do() {
    // The wide prime has no short rows.
    let (system, p) = (noonburg(6), 32003);
    let narrow = solved(Modular(Narrow::new(p).unwrap()), Field::Prime(p), &system, None);
    let wide = (1 << 61) - 1;
    let other = solved(Modular(Wide::new(wide)), Field::Prime(wide), &system, None);
    assert_eq!((narrow.0, other.0), (717, 717));
    assert_eq!(narrow.1.len(), other.1.len());
}

#[test]
fn a_replay_gives_what_a_fresh_run_does_even_at_an_unlucky_prime() {
    let (system, trace, identity) = (cyclic(5), Arc::default(), Identity::new());
    for p in [1_000_003, 1_000_033, 1_000_037, 5, 1_000_039] {
        let run = |trace| solved(Modular(Narrow::new(p).unwrap()), Field::Prime(p), &system, trace);
        assert_eq!(run(Some((&trace, identity))), run(None));
    }
}
