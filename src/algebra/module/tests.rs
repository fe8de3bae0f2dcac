//! Betti numbers, resolutions and series of seeded random modules, held against each other.

use super::*;
use crate::algebra::betti::{Position, Scope};
use crate::base::random::Random;
use crate::field::Field;
use crate::grading::{Degree, Grading};
use crate::poly::{MonomialOrder, Term};

const GRADINGS: [&[&[i64]]; 4] = [
    &[&[1], &[1], &[1], &[1]],
    &[&[1], &[1], &[2], &[3]],
    &[&[1, 0], &[1, 0], &[0, 1], &[0, 1], &[0, 1]],
    &[&[1, 0], &[1, 0], &[-1, 1], &[0, 1]],
];

/// The cokernel of a homogeneous matrix with one to three terms in each entry.
fn random_module(seed: u64, control: &Control) -> Subquotient {
    let mut random = Random::new(seed);
    let field = [Field::Prime(2), Field::Prime(32003), Field::Rationals][seed as usize % 3];
    let degrees: Vec<Degree> = GRADINGS[seed as usize % 4].iter().map(|&d| d.into()).collect();
    let grading = Grading::new(degrees.clone(), vec![0; degrees[0].len()], None).unwrap();
    let names = (0..degrees.len()).map(|k| format!("x{k}")).collect();
    let order = if seed % 7 == 6 { MonomialOrder::Lex } else { MonomialOrder::GRevLex };
    let ring = Ring::new(field, names, grading.clone(), order).unwrap();
    let step = |random: &mut Random, from: &Degree| {
        grading.add(from, &degrees[random.below(degrees.len() as u64) as usize])
    };
    let low = grading.sub(&grading.zero(), &degrees[0]);
    let target: Vec<_> =
        if seed % 5 < 3 { vec![low.clone()] } else { vec![low.clone(), step(&mut random, &low)] };
    // Syzygies one at a time are slow where fractions grow, and in the lexicographic order.
    let is_costly = field == Field::Rationals || seed % 7 == 6;
    let most = if is_costly { 3 - target.len() as u64 } else { 4 - target.len() as u64 };
    let (terms, mut columns) = (most.min(1 + random.below(4)), Vec::new());
    for _ in 0..3 + random.below(4 - target.len() as u64) {
        let degree = (0..2 + random.below(2)).fold(low.clone(), |from, _| step(&mut random, &from));
        let mut entry = |(row, shift): (usize, &Degree)| {
            let monomials = ring.monomials(&grading.sub(&degree, shift), control).unwrap();
            let term = |_| {
                let monomial =
                    monomials.get(random.below(monomials.len() as u64) as usize)?.clone();
                Some(Term { monomial, coefficient: field.small(random.below(7) as i64 - 3) })
            };
            Some((row, ring.polynomial((0..terms).filter_map(term)).unwrap()))
                .filter(|(_, f)| !f.is_zero())
        };
        columns.push(target.iter().enumerate().filter_map(&mut entry).collect());
    }
    Subquotient::new(None, FreeMap::new(&ring, &target, columns))
}

/// The table of a resolution by one syzygy module after another, which shares no code with `betti`.
fn table_by_syzygies(module: &Subquotient, control: &Control) -> BettiTable {
    let (mut map, mut maps) = (module.pruned(control).unwrap().relations().clone(), Vec::new());
    let generators = map.target.clone();
    while !map.columns.is_empty() {
        let next = map.syzygies(control).unwrap();
        maps.push(std::mem::replace(&mut map, next));
    }
    Complex::free(module.ring(), &generators, maps, None).betti()
}

#[test]
fn betti_numbers_agree_with_syzygies_and_with_the_series() {
    let control = Control::default();
    for seed in 0..60 {
        let given = random_module(seed, &control);
        let (module, grading) = (Module::from(given.clone()), given.ring().grading());
        let table = module.betti_numbers(&Scope::default(), &control).unwrap();
        assert_eq!(table, table_by_syzygies(&given, &control), "seed {seed}");
        let series = module.series(&control).unwrap();
        assert_eq!(&table.alternating_sum(grading), series.numerator(), "seed {seed}");
    }
}

#[test]
fn parts_of_a_table_are_found_without_the_rest() {
    let control = Control::default();
    for seed in 60..84 {
        let given = random_module(seed, &control);
        let ask =
            |scope: &Scope| Module::from(given.clone()).betti_numbers(scope, &control).unwrap();
        let table = ask(&Scope::default());
        let singles = table.iter().step_by(3).flat_map(|(Position { level, degree, .. }, _)| {
            [0, 1].map(|above| Scope {
                only: Some((*level as usize + above, degree.clone())),
                ..Scope::default()
            })
        });
        let max_row = table.regularity().map(|row| row - 1);
        let limits = [
            Scope { max_level: Some(2), ..Scope::default() },
            Scope { max_row, ..Scope::default() },
        ];
        for scope in singles.chain(limits) {
            assert_eq!(ask(&scope), table.within(&scope), "seed {seed}, {scope:?}");
        }
    }
}

#[test]
fn resolutions_are_exact_and_minimal() {
    let control = Control::default();
    for seed in 100..124 {
        let given = random_module(seed, &control).pruned(&control).unwrap();
        let resolution = Module::from(given.clone()).resolution(None, None, &control).unwrap();
        let first = resolution.map(1, &control).unwrap();
        assert!(first.cokernel(&control).unwrap().equals(&given, &control).unwrap(), "seed {seed}");
        for level in 1..resolution.levels().end {
            let [out, into] =
                [level, level + 1].map(|level| resolution.map(level, &control).unwrap().matrix());
            assert!(out.is_homogeneous() && pruning::unit_entry(&out).is_none(), "seed {seed}");
            assert!(out.after(&into, &control).unwrap().is_zero(), "seed {seed}");
            let homology = resolution.homology(level, Finish::AsFound, &control).unwrap();
            assert_eq!(homology.dimension(&control), Ok(-1), "seed {seed}");
        }
    }
}

#[test]
fn lazy_modules_have_the_series_of_their_generators() {
    let control = Control::default();
    for seed in 200..212 {
        let given = random_module(seed, &control);
        let module = Module::from(given.clone());
        let ext = module.ext(1, &given, &control).unwrap();
        for lazy in
            [ext, module.tor(1, &given, &control).unwrap(), given.hom(&given, &control).unwrap()]
        {
            let written = Module::from(lazy.explicit(&control).unwrap());
            assert_eq!(lazy.series(&control), written.series(&control), "seed {seed}");
        }
    }
}
