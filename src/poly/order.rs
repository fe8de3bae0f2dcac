//! Monomial orders, as lists of comparisons that are made in turn.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use crate::base::error::{Error, Result};

/// The order of a polynomial's terms.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum MonomialOrder {
    /// By the grading's weights, then reverse lexicographic.
    #[default]
    GRevLex,
    Lex,
    /// Any other. Made by [`MonomialOrder::new`], which checks it.
    Comparisons(Arc<[Comparison]>),
}

/// One way to compare monomials, which may end in a tie.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    /// The greater weight wins. The weights are those of the variables from `first` on.
    Weights { first: usize, weights: Vec<i64> },
    /// The greater exponent wins, at the first of these variables in which they differ.
    Lex(Range<usize>),
    /// The smaller exponent wins, at the first: Macaulay2's `RevLex`.
    InverseLex(Range<usize>),
    /// The smaller exponent wins, at the last: how GRevLex breaks ties.
    ReverseLex(Range<usize>),
    /// In a free module, the later component wins, or else the earlier.
    Position { is_up: bool },
}

impl Comparison {
    /// GRevLex on the variables from `first` on that have these weights.
    pub(crate) fn graded_reverse(first: usize, weights: &[i64]) -> [Self; 2] {
        let range = first..first + weights.len();
        [Self::Weights { first, weights: weights.to_vec() }, Self::ReverseLex(range)]
    }

    /// Appends numbers whose lexicographic order is this comparison.
    pub(crate) fn extend_key(&self, exponents: &[u32], component: usize, key: &mut Vec<i64>) {
        let each = |range: &Range<usize>| exponents[range.clone()].iter().map(|&e| i64::from(e));
        match self {
            Self::Weights { first, weights } => key.push(weight(&exponents[*first..], weights)),
            Self::Lex(range) => key.extend(each(range)),
            Self::InverseLex(range) => key.extend(each(range).map(|e| -e)),
            Self::ReverseLex(range) => key.extend(each(range).rev().map(|e| -e)),
            Self::Position { is_up } => key.push(component as i64 * if *is_up { 1 } else { -1 }),
        }
    }

    fn compare(&self, a: &[u32], b: &[u32]) -> Ordering {
        match self {
            Self::Weights { first, weights } => {
                weight(&a[*first..], weights).cmp(&weight(&b[*first..], weights))
            }
            Self::Lex(range) => a[range.clone()].cmp(&b[range.clone()]),
            Self::InverseLex(range) => b[range.clone()].cmp(&a[range.clone()]),
            Self::ReverseLex(range) => {
                b[range.clone()].iter().rev().cmp(a[range.clone()].iter().rev())
            }
            Self::Position { .. } => Ordering::Equal,
        }
    }
}

fn weight(exponents: &[u32], weights: &[i64]) -> i64 {
    exponents.iter().zip(weights).map(|(&e, weight)| i64::from(e) * weight).sum()
}

/// The comparison by comparison order of two monomials.
pub(super) fn compare(comparisons: &[Comparison], a: &[u32], b: &[u32]) -> Ordering {
    let mut outcomes = comparisons.iter().map(|comparison| comparison.compare(a, b));
    outcomes.find(|outcome| outcome.is_ne()).unwrap_or(Ordering::Equal)
}

impl MonomialOrder {
    /// The order of a ring whose variables have these weights. The comparisons must tell any two
    /// monomials apart, and their weights must be at most 2^20 in size.
    pub(crate) fn new(comparisons: Vec<Comparison>, weights: &[i64]) -> Result<Self> {
        let order = Self::global_or_local(comparisons, weights);
        if order.is_local(weights.len()) {
            return Err(Error::missing("local orders here, in which a variable is below 1")
                .with_help(
                    "put positive Weights first; multiplicity and dualSpace work at a point",
                ));
        }
        Ok(order)
    }

    /// Whether one of so many variables is below 1.
    pub(crate) fn is_local(&self, count: usize) -> bool {
        let Self::Comparisons(comparisons) = self else { return false };
        let one = super::Monomial::one(count);
        (0..count).any(|x| compare(comparisons, &super::Monomial::variable(count, x), &one).is_le())
    }

    /// The same as [`Self::new`], where a variable may be below 1.
    pub(crate) fn global_or_local(mut comparisons: Vec<Comparison>, weights: &[i64]) -> Self {
        if !comparisons.iter().any(|comparison| matches!(comparison, Comparison::Position { .. })) {
            comparisons.push(Comparison::Position { is_up: true });
        }
        let named = [Self::GRevLex, Self::Lex].into_iter();
        let mut same = named.filter(|order| order.comparisons(weights) == comparisons);
        same.next().unwrap_or_else(|| Self::Comparisons(comparisons.into()))
    }

    /// An order in which every monomial with one of the chosen variables is above all those without,
    /// and which is GRevLex on the latter.
    pub(crate) fn eliminating(is_chosen: &[bool], weights: &[i64]) -> Self {
        let chosen =
            is_chosen.iter().zip(weights).map(|(&is, &weight)| if is { weight } else { 0 });
        let first = Comparison::Weights { first: 0, weights: chosen.collect() };
        Self::Comparisons([first].into_iter().chain(Self::GRevLex.comparisons(weights)).collect())
    }

    /// The order on the monomials in some of the variables, which ascend and have these weights.
    pub(crate) fn restricted(&self, kept: &[usize], weights: &[i64]) -> Self {
        let Self::Comparisons(comparisons) = self else { return self.clone() };
        let place = |x: usize| kept.partition_point(|&other| other < x);
        let within = |range: &Range<usize>| place(range.start)..place(range.end);
        let restricted = |comparison: &Comparison| match comparison {
            Comparison::Weights { first, weights } => {
                let own = within(&(*first..first + weights.len()));
                Comparison::Weights {
                    first: own.start,
                    weights: kept[own].iter().map(|x| weights[x - first]).collect(),
                }
            }
            Comparison::Lex(range) => Comparison::Lex(within(range)),
            Comparison::InverseLex(range) => Comparison::InverseLex(within(range)),
            Comparison::ReverseLex(range) => Comparison::ReverseLex(within(range)),
            Comparison::Position { .. } => comparison.clone(),
        };
        Self::global_or_local(comparisons.iter().map(restricted).collect(), weights)
    }

    /// The whole list, with the position, in a ring whose variables have these weights.
    pub(crate) fn comparisons(&self, weights: &[i64]) -> Vec<Comparison> {
        let position = Comparison::Position { is_up: true };
        match self {
            Self::GRevLex => {
                Comparison::graded_reverse(0, weights).into_iter().chain([position]).collect()
            }
            Self::Lex => vec![Comparison::Lex(0..weights.len()), position],
            Self::Comparisons(comparisons) => comparisons.to_vec(),
        }
    }
}

impl super::Ring {
    /// The numbers by which the first so many blocks of the order compare monomials. A list of
    /// weights is one block, and so is GRevLex or Lex on some variables.
    pub(crate) fn key_in_blocks(&self, blocks: usize) -> impl Fn(&[u32]) -> Vec<i64> + use<> {
        let (mut comparisons, mut count) = (self.order().comparisons(self.grading().weights()), 0);
        comparisons.retain(|comparison| {
            count += usize::from(!matches!(
                comparison,
                Comparison::ReverseLex(_) | Comparison::Position { .. }
            ));
            count <= blocks
        });
        move |exponents| {
            let mut key = Vec::new();
            comparisons.iter().for_each(|comparison| comparison.extend_key(exponents, 0, &mut key));
            key
        }
    }
}

/// What follows `MonomialOrder =>` in a ring that has this order.
impl fmt::Display for MonomialOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let comparisons = match self {
            Self::GRevLex => return f.write_str("GRevLex"),
            Self::Lex => return f.write_str("Lex"),
            Self::Comparisons(comparisons) => comparisons,
        };
        let mut blocks: Vec<String> = Vec::new();
        for comparison in comparisons.iter() {
            let block = match comparison {
                Comparison::Weights { weights, .. } => {
                    let weights: Vec<_> = weights.iter().map(i64::to_string).collect();
                    format!("Weights => {{{}}}", weights.join(", "))
                }
                Comparison::Lex(range) => format!("Lex => {}", range.len()),
                Comparison::InverseLex(range) => format!("RevLex => {}", range.len()),
                // It always follows the weights of its block.
                Comparison::ReverseLex(_) => {
                    blocks.pop().unwrap_or_default().replace("Weights", "GRevLex")
                }
                Comparison::Position { is_up } => {
                    format!("Position => {}", if *is_up { "Up" } else { "Down" })
                }
            };
            blocks.push(block);
        }
        blocks.pop_if(|last| last == "Position => Up");
        write!(f, "{{{}}}", blocks.join(", "))
    }
}
