//! Putting a question about ideals to the modular driver.

use super::Ideal;
use super::queries::{Queries, TermLists};
use super::specialization::{Cache, OverField, Reliance, Store};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::evidence::Evidence;
use crate::linalg::elimination::with_domain;
use crate::modular::{Driver, Rows, Run};
use crate::poly::{Monomial, Polynomial, Term};

/// Polynomials over one field, with the leading monomials behind them. Only answers with the same
/// leading monomials are images of one answer over QQ.
pub(super) type Shaped = (Vec<Monomial>, TermLists);

/// Answers a question over the field of one run.
pub(super) fn ask<T>(run: &Run, question: &dyn Fn(&dyn Queries) -> Result<T>) -> Result<T> {
    let (field, control) = (run.field(), run.control());
    let store = match run.is_recurring() {
        true => Store::Kept(field, control.settings().certify),
        false => Store::Scratch(Cache::default()),
    };
    let queries: Box<dyn Queries> =
        with_domain!(field, |domain| Box::new(OverField::new(domain, store, run)));
    let answer = question(&*queries)?;
    match queries.reliance() {
        Reliance::Nothing => run.conclude(),
        Reliance::Domain => {}
        Reliance::RandomCombinations => control.rely_on(&Evidence::PROBABLE),
    }
    Ok(answer)
}

/// The same, in the form that the driver lifts.
pub(super) fn ask_for_terms(
    run: &Run,
    question: &dyn Fn(&dyn Queries) -> Result<Shaped>,
) -> Result<(Vec<Monomial>, Rows<Monomial>)> {
    let (shape, lists) = ask(run, question)?;
    let row = |terms: Vec<Term>| terms.into_iter().map(|t| (t.monomial, t.coefficient)).collect();
    Ok((shape, lists.into_iter().map(row).collect()))
}

impl Ideal {
    /// The answer to a question whose answer has no coefficients.
    pub(super) fn agree<T: PartialEq + Send>(
        &self,
        control: &Control,
        question: impl Fn(&dyn Queries) -> Result<T> + Sync,
    ) -> Result<T> {
        self.0.driver.agree_side_by_side(control, |run| ask(run, &question))
    }

    /// The same for a question about the series, whose primes suit a symmetry if there is one.
    pub(super) fn agree_on_series<T: PartialEq + Send>(
        &self,
        control: &Control,
        question: impl Fn(&dyn Queries) -> Result<T> + Sync,
    ) -> Result<T> {
        let order = || Ok(self.rotation(control)?.map_or(1, |rotation| rotation.order()));
        self.0.driver.agree_with_roots(control, order, |run| ask(run, &question))
    }

    /// The polynomials of this ideal's ring that a question yields.
    pub(super) fn lift(
        &self,
        driver: &Driver,
        control: &Control,
        question: impl Fn(&dyn Queries) -> Result<Shaped> + Sync,
    ) -> Result<Vec<Polynomial>> {
        let (_, rows) = driver.lift(control, |run| ask_for_terms(run, &question))?;
        let term = |(monomial, coefficient)| Term { monomial, coefficient };
        rows.into_iter().map(|row| self.ring().polynomial(row.into_iter().map(term))).collect()
    }
}
