//! What stands between the brackets of a construction of a ring like a given one.

use crate::poly::{Commutation, MonomialOrder, Ring, RingKind};

fn list(entries: &[i64]) -> String {
    format!("{entries:?}").replace('[', "{").replace(']', "}")
}

/// Whether a range goes from one name straight to the other: `x..y`, or `p_3..p_4`.
fn is_successor(name: &str, next: &str) -> bool {
    let numbered = |name: &'_ str| {
        let (stem, index) = name.split_once('_')?;
        Some((stem.to_string(), index.parse::<i64>().ok()?))
    };
    match (name.as_bytes(), next.as_bytes()) {
        ([a], [b]) => a + 1 == *b,
        _ => numbered(name)
            .zip(numbered(next))
            .is_some_and(|(a, b)| a.0 == b.0 && a.1.checked_add(1) == Some(b.1)),
    }
}

/// Only what differs from the defaults; or in full, with runs shortened, as `describe` has it.
pub(super) fn ring_contents(ring: &Ring, in_full: bool) -> String {
    let grading = ring.grading();
    let mut parts = ring.names().to_vec();
    if in_full {
        let range = |run: &[String]| match run {
            [first, .., last] => format!("{first}..{last}"),
            _ => run.concat(),
        };
        parts = ring.names().chunk_by(|a, b| is_successor(a, b)).map(range).collect();
        let repeated = |run: &[crate::grading::Degree]| {
            let degree = if let [only] = run[0][..] { only.to_string() } else { list(&run[0]) };
            if run.len() == 1 { degree } else { format!("{}:{degree}", run.len()) }
        };
        let degrees: Vec<_> = grading.degrees().chunk_by(|a, b| a == b).map(repeated).collect();
        parts.push(format!("Degrees => {{{}}}", degrees.join(", ")));
        let run = |run: &[i64]| {
            if run.len() == 1 { run[0].to_string() } else { format!("{}:{}", run.len(), run[0]) }
        };
        let runs =
            |heft: &[i64]| heft.chunk_by(|a, b| a == b).map(run).collect::<Vec<_>>().join(", ");
        parts.extend(grading.heft().map(|heft| format!("Heft => {{{}}}", runs(heft))));
    } else if grading.degrees().iter().any(|degree| **degree != [1]) {
        let degrees: Vec<_> = grading.degrees().iter().map(|degree| list(degree)).collect();
        parts.push(format!("Degrees => {{{}}}", degrees.join(", ")));
    }
    if grading.moduli().iter().any(|&modulus| modulus != 0) {
        parts.push(format!("DegreeModuli => {}", list(grading.moduli())));
    }
    if ring.order() != MonomialOrder::GRevLex {
        parts.push(format!("MonomialOrder => {}", ring.order()));
    }
    if ring.is(RingKind::Local) {
        parts.push("Global => false".into());
    }
    match ring.commutation() {
        Commutation::Commutative => {}
        Commutation::Skew(odd) => parts.push(format!(
            "SkewCommutative => {}",
            list(&Vec::from_iter(odd.iter().map(|&x| x as i64)))
        )),
        Commutation::Weyl { pairs, homogeniser } => {
            let name = |x: usize| ring.names()[x].clone();
            let pairs = pairs.iter().map(|&(x, d)| format!("{{{}, {}}}", name(x), name(d)));
            parts.push(format!(
                "WeylAlgebra => {{{}}}",
                Vec::from_iter(pairs.chain(homogeniser.map(name))).join(", ")
            ));
        }
    }
    parts.join(", ")
}
