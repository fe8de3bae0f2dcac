//! The one table of builtins. Help, completion, suggestions and the reference all read it.
//!
//! To add a builtin, add an entry to the `BUILTINS` of its topic.

mod arrangements;
mod bases;
mod betti_tables;
mod coefficients;
mod combinatorics;
mod complexes;
mod components;
mod constants;
mod division;
mod dual_spaces;
mod duality;
mod exchange;
mod factorisations;
mod factors;
mod fields;
mod files;
mod floating;
mod functions;
mod hilbert;
mod homology;
mod homomorphisms;
mod ideals;
mod integers;
mod intercept;
mod invariants;
mod iteration;
mod linear_algebra;
mod lists;
mod maps;
mod matrices;
mod module_maps;
mod modules;
mod monomial_bases;
mod monomial_ideals;
mod multilinear;
mod mutable_matrices;
mod nested_rings;
mod numbers;
mod orders;
mod output;
mod patterns;
mod points;
mod polynomials;
mod presentations;
mod quotient_rings;
mod random;
mod resolutions;
mod resultants;
mod ring_constructions;
mod rings;
mod selections;
mod session;
mod sheaf_versions;
mod sheaves;
mod solutions;
mod sorting;
mod special_rings;
mod strings;
mod structure;
mod substitution;
mod tables;
mod tensor_maps;

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

pub(crate) use super::eval::Builtin;
use super::eval::{Action, Interpreter, Library};

/// What the entries say after `rings`.
mod kinds {
    use crate::poly::RingKind;
    pub(super) use crate::poly::RingKind::{Integral, Local, Nested, Skew, Weyl};

    pub(super) const ANY: &[RingKind] = &[Integral, Skew, Weyl, Local, Nested];
    pub(super) const COMMUTATIVE: &[RingKind] = &[Integral, Local, Nested];
    /// Those whose modules have Groebner bases.
    pub(super) const GLOBAL: &[RingKind] = &[Integral, Skew, Weyl, Nested];
}

pub(crate) struct Topic {
    pub(crate) title: &'static str,
    pub(crate) builtins: &'static [Builtin],
}

pub(crate) static TOPICS: &[Topic] = &[
    Topic { title: "Hilbert functions", builtins: hilbert::BUILTINS },
    Topic { title: "Dual spaces", builtins: dual_spaces::BUILTINS },
    Topic { title: "Points", builtins: points::BUILTINS },
    Topic { title: "Solutions", builtins: solutions::BUILTINS },
    Topic { title: "Ideals", builtins: ideals::BUILTINS },
    Topic { title: "Monomial ideals", builtins: monomial_ideals::BUILTINS },
    Topic { title: "Groebner bases", builtins: bases::BUILTINS },
    Topic { title: "Invariants", builtins: invariants::BUILTINS },
    Topic { title: "Components", builtins: components::BUILTINS },
    Topic { title: "Factors", builtins: factors::BUILTINS },
    Topic { title: "Fields", builtins: fields::BUILTINS },
    Topic { title: "Modules", builtins: modules::BUILTINS },
    Topic { title: "Resolutions", builtins: resolutions::BUILTINS },
    Topic { title: "Homology", builtins: homology::BUILTINS },
    Topic { title: "Maps of modules", builtins: homomorphisms::BUILTINS },
    Topic { title: "Tensor maps", builtins: tensor_maps::BUILTINS },
    Topic { title: "Maps of complexes", builtins: complexes::BUILTINS },
    Topic { title: "Varieties and sheaves", builtins: sheaves::BUILTINS },
    Topic { title: "Inverse systems", builtins: duality::BUILTINS },
    Topic { title: "Rings", builtins: rings::BUILTINS },
    Topic { title: "Rings from rings", builtins: ring_constructions::BUILTINS },
    Topic { title: "Nested rings", builtins: nested_rings::BUILTINS },
    Topic { title: "Presentations of rings", builtins: presentations::BUILTINS },
    Topic { title: "Special rings", builtins: special_rings::BUILTINS },
    Topic { title: "Monomial orders", builtins: orders::BUILTINS },
    Topic { title: "Quotient rings", builtins: quotient_rings::BUILTINS },
    Topic { title: "Ring maps and elimination", builtins: maps::BUILTINS },
    Topic { title: "Resultants", builtins: resultants::BUILTINS },
    Topic { title: "Polynomials", builtins: polynomials::BUILTINS },
    Topic { title: "Terms and coefficients", builtins: coefficients::BUILTINS },
    Topic { title: "Parts by degree", builtins: selections::BUILTINS },
    Topic { title: "Division", builtins: division::BUILTINS },
    Topic { title: "Substitution", builtins: substitution::BUILTINS },
    Topic { title: "Matrices", builtins: matrices::BUILTINS },
    Topic { title: "Submatrices", builtins: multilinear::BUILTINS },
    Topic { title: "Linear algebra", builtins: linear_algebra::BUILTINS },
    Topic { title: "Matrix factorisations", builtins: factorisations::BUILTINS },
    Topic { title: "Mutable matrices", builtins: mutable_matrices::BUILTINS },
    Topic { title: "Lists", builtins: lists::BUILTINS },
    Topic { title: "Sorting", builtins: sorting::BUILTINS },
    Topic { title: "Arranging lists", builtins: arrangements::BUILTINS },
    Topic { title: "Iteration", builtins: iteration::BUILTINS },
    Topic { title: "Combinatorics", builtins: combinatorics::BUILTINS },
    Topic { title: "Hash tables and sets", builtins: tables::BUILTINS },
    Topic { title: "Functions and types", builtins: functions::BUILTINS },
    Topic { title: "Kinds of values", builtins: structure::BUILTINS },
    Topic { title: "Strings", builtins: strings::BUILTINS },
    Topic { title: "Regular expressions", builtins: patterns::BUILTINS },
    Topic { title: "Files", builtins: files::BUILTINS },
    Topic { title: "Numbers", builtins: numbers::BUILTINS },
    Topic { title: "Integers and rounding", builtins: integers::BUILTINS },
    Topic { title: "Floating point", builtins: floating::BUILTINS },
    Topic { title: "Random values", builtins: random::BUILTINS },
    Topic { title: "Input", builtins: exchange::BUILTINS },
    Topic { title: "Output", builtins: output::BUILTINS },
    Topic { title: "Session", builtins: session::BUILTINS },
    Topic { title: "Constants and options", builtins: constants::BUILTINS },
];

pub(crate) fn all() -> impl Iterator<Item = &'static Builtin> {
    TOPICS.iter().flat_map(|topic| topic.builtins)
}

/// Every spelling of every builtin.
pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    all().flat_map(|builtin| builtin.names.iter().copied())
}

pub(crate) fn find(name: &str) -> Option<&'static Builtin> {
    static INDEX: LazyLock<FxHashMap<&str, &Builtin>> = LazyLock::new(|| {
        all().flat_map(|builtin| builtin.names.iter().map(move |&name| (name, builtin))).collect()
    });
    INDEX.get(name).copied()
}

impl Default for Interpreter {
    /// A fresh interpreter that knows every builtin.
    fn default() -> Self {
        Self::new(Library { find, names: || names().collect(), intercept: intercept::intercept })
    }
}
