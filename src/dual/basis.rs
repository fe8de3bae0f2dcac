//! The closedness condition as linear algebra, in the coordinates of the functionals already found.
//!
//! A functional d with d(1) = 0 is determined by Phi_1(d), ..., Phi_n(d), and any functionals c_i
//! with Phi_j(c_i) = Phi_i(c_j) arise so. Each c_i must lie in the dual space found so far, so the
//! unknowns are their coordinates there, and no matrix has a column for each monomial.

use crate::base::evidence::Evidence;
use std::collections::BTreeMap;
use std::ops::Range;

use super::dense_orders::DenseOrders;
use super::require_writable;
use super::scale::{magnitude, multinomial};
use crate::base::control::{Control, Progress};
use crate::base::error::{Error, Result};
use crate::field::Scalar;
use crate::linalg::ranks::{Combination, Kernel, Ranks, Vector, with_ranks};
use crate::poly::{Monomial, Polynomial, Ring, Term};

/// The most unknowns in one step; four times as many equations are allowed.
const MAX_UNKNOWNS: usize = 1 << 21;

/// One degree, or one order, of the recursion. Functionals are numbered as they are found.
pub(super) struct Step<'a> {
    /// Such as "degree (1,2)" or "order 3".
    pub(super) name: String,
    /// For each variable i, the functionals that span the space where Phi_i must land.
    pub(super) lower: Vec<Range<usize>>,
    /// Likewise for Phi_i Phi_j.
    pub(super) twice_lower: &'a dyn Fn(usize, usize) -> Range<usize>,
    /// What the new functionals must kill, scaled over RR and CC.
    pub(super) generators: &'a [Polynomial],
    /// Whether every Phi_i may land anywhere, so that the known functionals are solutions again.
    pub(super) cumulative: bool,
}

impl Step<'_> {
    /// The numbering of the unknown coefficient of functional b in Phi_i(d). A cumulative step puts
    /// low orders first, which makes its equations nearly triangular.
    fn unknowns(&self) -> impl Fn(usize, usize) -> usize {
        let mut firsts = vec![0];
        self.lower.iter().for_each(|range| firsts.push(firsts[firsts.len() - 1] + range.len()));
        move |i, b| match self.cumulative {
            true => b * self.lower.len() + i,
            false => firsts[i] + b - self.lower[i].start,
        }
    }
}

/// The functionals found so far, over any field. A call that fails changes nothing.
pub(super) trait Basis: Send {
    fn count(&self) -> usize;

    /// Begins with the evaluation at the origin, if that kills the generators.
    fn start(&mut self, generators: &[Polynomial], control: &Control) -> Result<Evidence>;

    /// Adds the functionals of one step.
    fn extend(&mut self, step: &Step, control: &Control) -> Result<Evidence>;

    /// For each of some functionals d, the coefficients of those in `lower` in Phi_i(d).
    fn phi(&self, i: usize, functionals: Range<usize>, lower: Range<usize>) -> Vec<Vec<Scalar>>;

    /// The symbols of some functionals, which must vanish outside `monomials` if those are given.
    fn write_out(
        &self,
        functionals: Range<usize>,
        monomials: Option<Vec<Monomial>>,
        control: &Control,
    ) -> Result<Vec<Polynomial>>;
}

/// No functionals yet, over the ring's field and at the control's tolerance.
pub(super) fn empty(ring: &Ring, control: &Control) -> Box<dyn Basis> {
    with_ranks!(ring.field(), control, |ranks| {
        let ring = ring.clone();
        Box::new(Table {
            ranks,
            ring,
            phi: vec![],
            last_factors: vec![],
            coordinates: vec![],
            dense: DenseOrders::default(),
        })
    })
}

struct Table<A: Ranks> {
    ranks: A,
    ring: Ring,
    /// `phi[b][i]` holds, for each functional d, the coefficient of b in Phi_i(d).
    phi: Vec<Vec<Vector<A>>>,
    /// For each functional d, the last variable l such that some `phi[b][l]` is 1 at d and 0
    /// elsewhere, or else 0. In R/I, the element dual to d is then a multiple of x_l.
    last_factors: Vec<usize>,
    /// Equations that leave out the solutions of earlier cumulative steps.
    coordinates: Vec<Vector<A>>,
    dense: DenseOrders,
}

impl<A: Ranks> Table<A> {
    /// The equations Phi_j(c_i) = Phi_i(c_j), which cut out the closedness subspace.
    ///
    /// There is one for each i < j and each functional. At the dual of x_l u with l > j, it follows
    /// from the equations for (i, l) at x_j u and for (j, l) at x_i u, and is left out.
    fn closedness(&self, step: &Step, width: usize, control: &Control) -> Result<Vec<Vector<A>>> {
        let (unknown, plus) = (step.unknowns(), self.ranks.one());
        let minus = self.ranks.negative(&plus);
        let mut sum = Combination::new(&self.ranks, width);
        let (mut rows, mut entries) = (Vec::new(), 0);
        for (i, j) in (0..step.lower.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
            for d in (step.twice_lower)(i, j).filter(|&d| self.last_factors[d] <= j) {
                sum.add_at(&plus, &self.phi[d][j], |b| unknown(i, b));
                sum.add_at(&minus, &self.phi[d][i], |b| unknown(j, b));
                let row = sum.take();
                entries += row.len();
                rows.extend(Some(row).filter(|row| !row.is_empty()));
            }
            control.spend(sum.take_work())?;
            control.reserve(entries * size_of::<(usize, A::Element)>() / 8)?;
            require_solvable(step, rows.len() / 4)?;
        }
        Ok(rows)
    }

    /// The equations d(f) = 0. With f = f(0) + sum of x_i f_i, that is sum of c_i(f_i) = 0.
    fn vanishing(&self, step: &Step, width: usize, control: &Control) -> Result<Vec<Vector<A>>> {
        let split = |term: &Term| {
            let last = term.monomial.iter().rposition(|&e| e > 0)?;
            let mut rest = term.monomial.clone();
            rest[last] -= 1;
            Some((last, rest))
        };
        let terms = step.generators.iter().flat_map(Polynomial::terms);
        let mut values: BTreeMap<_, _> =
            terms.filter_map(split).map(|(_, rest)| (rest, Vec::new())).collect();
        if values.is_empty() {
            return Ok(Vec::new());
        }
        let mut walk = Walk::new(self);
        for (monomial, value) in &mut values {
            value.clone_from(walk.values(monomial, control)?);
        }
        let unknown = step.unknowns();
        let mut sum = Combination::new(&self.ranks, width);
        let row = |f: &Polynomial| {
            for (term, (i, rest)) in f.terms().iter().filter_map(|t| Some((t, split(t)?))) {
                sum.add_at(&self.ranks.element(&term.coefficient), &values[&rest], |b| {
                    unknown(i, b)
                });
            }
            control.spend(sum.take_work()).map(|()| sum.take())
        };
        step.generators.iter().map(row).collect()
    }

    fn solve(&mut self, step: &Step, width: usize, control: &Control) -> Result<Kernel<A>> {
        let (vanishing, stage) = (self.vanishing(step, width, control)?, &step.name);
        if step.cumulative {
            control.report(Progress { stage: stage.clone(), ..Progress::default() });
            let over = (&self.ranks, self.ring.field());
            if let Some(kernel) = self.dense.next(over, &self.phi, &vanishing, control)? {
                return Ok(kernel);
            }
        }
        let mut rows = self.closedness(step, width, control)?;
        rows.extend(vanishing);
        rows.extend_from_slice(&self.coordinates);
        control.report(Progress { stage: stage.clone(), rows: rows.len(), columns: width });
        self.ranks.kernel(rows, width, control)
    }

    /// Badly scaled variables make unit functionals tiny on a monomial that they do not kill.
    fn watch_terms(&self, generators: &[Polynomial], evidence: &mut Evidence) -> Result<()> {
        let size = |(_, entry): &(usize, A::Element)| magnitude(&self.ranks.scalar(entry.clone()));
        // The step is recorded already, so this must not be interrupted.
        let (mut walk, unstoppable) = (Walk::new(self), Control::default());
        for term in generators.iter().flat_map(Polynomial::terms) {
            walk.values(&term.monomial, &unstoppable)?;
            let weight = multinomial(&term.monomial).sqrt();
            let lengths = walk.path.iter().map(|(_, values)| values.iter().map(size));
            evidence.watch(lengths.map(|sizes| weight * sizes.fold(0.0, f64::hypot)));
        }
        Ok(())
    }

    /// Makes a functional of each solution of a step's equations.
    fn record(&mut self, step: &Step, mut values: Vec<Vector<A>>, coordinates: Vec<Vector<A>>) {
        let (known, unknown) = (self.count(), step.unknowns());
        self.phi.resize(known + coordinates.len(), vec![Vec::new(); step.lower.len()]);
        self.last_factors.resize(self.count(), 0);
        if step.cumulative {
            self.last_factors.fill(0);
            self.coordinates.extend(coordinates);
            self.dense.record(self.phi.len());
        }
        for (i, lower) in step.lower.iter().enumerate() {
            for b in lower.clone() {
                let new = std::mem::take(&mut values[unknown(i, b)]);
                self.phi[b][i].extend(new.into_iter().map(|(d, entry)| (known + d, entry)));
                if let [(d, entry)] = &self.phi[b][i][..]
                    && self.ranks.scalar(entry.clone()).is_one()
                {
                    self.last_factors[*d] = i;
                }
            }
        }
    }
}

fn require_solvable(step: &Step, size: usize) -> Result<()> {
    if size <= MAX_UNKNOWNS {
        return Ok(());
    }
    Err(Error::too_large(format!("the closedness conditions at {} are too many", step.name))
        .with_help("ask for a lower degree or order, or for dimensions alone over QQ or ZZ/p"))
}

impl<A: Ranks> Basis for Table<A> {
    fn count(&self) -> usize {
        self.phi.len()
    }

    fn start(&mut self, generators: &[Polynomial], control: &Control) -> Result<Evidence> {
        let variables = self.ring.variable_count();
        let constants = generators.iter().map(|f| f.coefficient(&Monomial::one(variables)));
        let rows = constants.filter(|c| !c.is_zero()).map(|c| vec![(0, self.ranks.element(&c))]);
        let kernel = self.ranks.kernel(rows.collect(), 1, control)?;
        self.phi = vec![vec![Vec::new(); variables]; kernel.coordinates.len()];
        self.last_factors = vec![0; self.count()];
        self.dense.record(self.count());
        Ok(kernel.evidence)
    }

    fn extend(&mut self, step: &Step, control: &Control) -> Result<Evidence> {
        let width = step.lower.iter().map(Range::len).sum();
        require_solvable(step, width)?;
        control.spend(16 * width as u64)?;
        let Kernel { values, coordinates, mut evidence } = self.solve(step, width, control)?;
        self.record(step, values, coordinates);
        if !self.ring.field().is_exact() && !step.generators.is_empty() {
            self.watch_terms(step.generators, &mut evidence)?;
        }
        Ok(evidence.at(|| step.name.clone()))
    }

    fn phi(&self, i: usize, functionals: Range<usize>, lower: Range<usize>) -> Vec<Vec<Scalar>> {
        let mut columns = vec![vec![self.ring.field().zero(); lower.len()]; functionals.len()];
        for (row, b) in lower.enumerate() {
            for (d, entry) in self.phi[b][i].iter().filter(|(d, _)| functionals.contains(d)) {
                columns[d - functionals.start][row] = self.ranks.scalar(entry.clone());
            }
        }
        columns
    }

    fn write_out(
        &self,
        functionals: Range<usize>,
        monomials: Option<Vec<Monomial>>,
        control: &Control,
    ) -> Result<Vec<Polynomial>> {
        if functionals.is_empty() {
            return Ok(Vec::new());
        }
        let (variables, explore) = (self.ring.variable_count(), monomials.is_none());
        let mut pending = monomials.unwrap_or_else(|| vec![Monomial::one(variables)]);
        let mut symbols = vec![Vec::new(); functionals.len()];
        let (mut walk, mut terms, mut bits) = (Walk::new(self), 0, 0);
        while let Some(monomial) = pending.pop() {
            let before = terms;
            for (d, value) in walk.values(&monomial, control)? {
                if functionals.contains(d) {
                    let coefficient = self.ranks.scalar(value.clone());
                    (terms, bits) = (terms + 1, bits + coefficient.bits());
                    let monomial = monomial.clone();
                    symbols[d - functionals.start].push(Term { monomial, coefficient });
                }
            }
            require_writable(&self.ring, terms, bits)?;
            // A dual space that kills a monomial kills its multiples.
            if explore && terms > before {
                for i in monomial.iter().rposition(|&e| e > 0).unwrap_or(0)..variables {
                    pending.push(monomial.mul(&Monomial::variable(variables, i))?);
                }
            }
        }
        symbols.into_iter().map(|terms| self.ring.polynomial(terms)).collect()
    }
}

/// Evaluates the functionals on monomials by d(x_i u) = Phi_i(d)(u), one variable at a time.
/// Neighbours in lexicographic order share most of the way.
struct Walk<'a, A: Ranks> {
    table: &'a Table<A>,
    sum: Combination<'a, A>,
    at_one: Vector<A>,
    /// The variables of the last monomial, each with the values on the product up to it.
    path: Vec<(usize, Vector<A>)>,
}

impl<'a, A: Ranks> Walk<'a, A> {
    fn new(table: &'a Table<A>) -> Self {
        let at_one = (0..table.count().min(1)).map(|first| (first, table.ranks.one())).collect();
        Self { table, sum: Combination::new(&table.ranks, table.count()), at_one, path: Vec::new() }
    }

    fn last(&self) -> &Vector<A> {
        self.path.last().map_or(&self.at_one, |(_, values)| values)
    }

    fn values(&mut self, monomial: &Monomial, control: &Control) -> Result<&Vector<A>> {
        let word =
            monomial.iter().enumerate().flat_map(|(i, &e)| std::iter::repeat_n(i, e as usize));
        let shared = word.clone().zip(&self.path).take_while(|(i, step)| *i == step.0).count();
        self.path.truncate(shared);
        for i in word.skip(shared) {
            for (b, value) in self.path.last().map_or(&self.at_one, |(_, values)| values) {
                self.sum.add(value, &self.table.phi[*b][i]);
            }
            self.path.push((i, self.sum.take()));
            control.spend(self.sum.take_work())?;
        }
        Ok(self.last())
    }
}
