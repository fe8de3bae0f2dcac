//! Permutations of the variables that permute some polynomials, up to sign.
//!
//! They are sought as automorphisms of a graph of variables, terms and polynomials, by refining colours
//! and singling out one variable after another (McKay). Each is then checked on the polynomials,
//! and any set of them will do, so the search may give up.

use rustc_hash::FxHashMap;

use super::{Monomial, Polynomial, Ring, Term};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::random::mix;
use crate::field::{Field, Scalar, prime};

pub(crate) struct Symmetry {
    /// Where each variable goes.
    pub(crate) variables: Vec<usize>,
    /// Where each polynomial goes.
    pub(crate) images: Vec<usize>,
    is_negated: Vec<bool>,
}

impl Symmetry {
    /// Acts on a polynomial with one variable for each of those that are permuted. It keeps the
    /// relations among them.
    pub(crate) fn apply(&self, f: &Polynomial) -> Result<Polynomial> {
        let ring = f.ring();
        let image = |term: &Term| {
            let (mut monomial, mut is_odd) = (Monomial::one(self.images.len()), false);
            for (i, &e) in term.monomial.iter().enumerate().filter(|&(_, &e)| e > 0) {
                monomial[self.images[i]] = e;
                is_odd ^= self.is_negated[i] && e % 2 == 1;
            }
            let c = &term.coefficient;
            Term { monomial, coefficient: if is_odd { ring.field().neg(c) } else { c.clone() } }
        };
        ring.polynomial(f.terms().iter().map(image))
    }

    /// What a permutation of the variables does to the polynomials, if it permutes them.
    fn induced(ring: &Ring, list: &[Polynomial], permutation: Vec<usize>) -> Result<Option<Self>> {
        let support =
            |f: &Polynomial| f.terms().iter().map(|t| t.monomial.clone()).collect::<Vec<_>>();
        let mut unused = FxHashMap::<_, Vec<usize>>::default();
        list.iter().enumerate().for_each(|(i, f)| unused.entry(support(f)).or_default().push(i));
        let places: Vec<_> = permutation.iter().copied().map(Some).collect();
        let (mut images, mut is_negated) = (Vec::new(), Vec::new());
        for f in list {
            let image = f.moved(ring, &places)?;
            let (negative, candidates) = (image.neg(), unused.entry(support(&image)).or_default());
            let is_match = |&i: &usize| list[i] == image || list[i] == negative;
            let Some(position) = candidates.iter().position(is_match) else { return Ok(None) };
            let found = candidates.remove(position);
            images.push(found);
            is_negated.push(list[found] != image);
        }
        Ok(Some(Self { variables: permutation, images, is_negated }))
    }
}

/// The variables are the first vertices.
struct Graph<'a> {
    ring: &'a Ring,
    list: &'a [Polynomial],
    variables: usize,
    /// Two vertices and a label.
    edges: Vec<(usize, usize, u64)>,
    /// The edges that the refinements have visited, and how many they may.
    work: usize,
    allowed: usize,
    control: &'a Control,
}

type Colours = Vec<u64>;

fn sorted(colours: &[u64]) -> Colours {
    let mut colours = colours.to_vec();
    colours.sort_unstable();
    colours
}

impl Graph<'_> {
    /// Lets each colour take in those of its neighbours, until no class splits.
    fn refined(&mut self, mut colours: Colours) -> Result<Colours> {
        let mut classes = 0;
        loop {
            self.control.check()?;
            self.work += self.edges.len() + 4 * colours.len();
            let mut next: Colours = colours.iter().map(|&colour| mix(colour, 0)).collect();
            for &(a, b, label) in &self.edges {
                next[a] = next[a].wrapping_add(mix(colours[b], label));
                next[b] = next[b].wrapping_add(mix(colours[a], label));
            }
            colours = next;
            let count = sorted(&colours).chunk_by(|a, b| a == b).count();
            if count <= std::mem::replace(&mut classes, count) {
                return Ok(colours);
            }
        }
    }

    fn singled_out(&mut self, colours: &Colours, variable: usize) -> Result<Colours> {
        let mut colours = colours.clone();
        colours[variable] = mix(colours[variable], 1);
        self.refined(colours)
    }

    fn class(&self, colours: &Colours, colour: u64) -> Vec<usize> {
        (0..self.variables).filter(|&i| colours[i] == colour).collect()
    }

    /// A symmetry that takes the first colouring of `path` to this one. Each step of the path has a
    /// colouring and the variable that is singled out next; the last has all variables apart.
    fn matching(
        &mut self,
        path: &[(Colours, usize)],
        colours: &Colours,
    ) -> Result<Option<Symmetry>> {
        let (own, next) = &path[0];
        if self.work > self.allowed || sorted(own) != sorted(colours) {
            return Ok(None);
        }
        if path.len() == 1 {
            let places: FxHashMap<_, _> = (0..self.variables).map(|i| (colours[i], i)).collect();
            let images = own[..self.variables].iter().map(|colour| places.get(colour).copied());
            let Some(permutation) = images.collect::<Option<Vec<_>>>() else { return Ok(None) };
            self.work += 32 * self.edges.len();
            return Symmetry::induced(self.ring, self.list, permutation);
        }
        for candidate in self.class(colours, own[*next]) {
            let finer = self.singled_out(colours, candidate)?;
            let found =
                stacker::maybe_grow(1 << 16, 1 << 20, || self.matching(&path[1..], &finer))?;
            if found.is_some() || self.work > self.allowed {
                return Ok(found);
            }
        }
        Ok(None)
    }
}

/// Generators of a group of symmetries, from a search that visits about so many edges at most.
/// Coefficients are told apart modulo `p`.
pub(crate) fn symmetries(
    ring: &Ring,
    list: &[Polynomial],
    (p, allowed): (u64, usize),
    control: &Control,
) -> Result<Vec<Symmetry>> {
    let variables = ring.variable_count();
    let (mut colours, mut edges) = (vec![0; variables], Vec::new());
    for f in list {
        let whole = colours.len();
        colours.push(1);
        for Term { monomial, coefficient } in f.terms() {
            let label = match Field::Prime(p).convert(coefficient, ring.field()) {
                Ok(Scalar::Residue(residue)) => residue.min(prime::neg(residue, p)),
                _ => 0,
            };
            let (term, powers) =
                (colours.len(), monomial.iter().enumerate().filter(|(_, e)| **e > 0));
            colours.push(2);
            edges.push((whole, term, label));
            edges.extend(powers.map(|(i, &e)| (term, i, e.into())));
        }
    }
    let mut graph = Graph { ring, list, variables, edges, work: 0, allowed, control };
    let (mut colours, mut path) = (graph.refined(colours)?, Vec::new());
    while let Some(shared) =
        sorted(&colours[..variables]).windows(2).find(|w| w[0] == w[1]).map(|w| w[0])
    {
        if graph.work > allowed {
            return Ok(Vec::new());
        }
        let chosen = graph.class(&colours, shared)[0];
        let finer = graph.singled_out(&colours, chosen)?;
        path.push((std::mem::replace(&mut colours, finer), chosen));
    }
    path.push((colours, 0));
    // From the deepest step up, what is found fixes the variables that were singled out earlier.
    let (mut found, mut orbits): (Vec<Symmetry>, Vec<_>) = (Vec::new(), (0..variables).collect());
    for depth in (0..path.len() - 1).rev() {
        let (colours, chosen) = &path[depth];
        for candidate in graph.class(colours, colours[*chosen]) {
            if orbits[candidate] == orbits[*chosen] || graph.work > allowed {
                continue;
            }
            let finer = graph.singled_out(colours, candidate)?;
            let Some(symmetry) = graph.matching(&path[depth + 1..], &finer)? else {
                continue;
            };
            for (from, &to) in symmetry.variables.iter().enumerate() {
                let (old, new) = (orbits[from], orbits[to]);
                orbits.iter_mut().filter(|orbit| **orbit == old).for_each(|orbit| *orbit = new);
            }
            found.push(symmetry);
        }
    }
    Ok(found)
}
