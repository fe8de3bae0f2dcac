//! Subsets, permutations, partitions and compositions, one after another.

use std::iter::successors;

/// The sets of `size` positions below `n`, ordered by their last position first.
pub(crate) fn subsets(n: usize, size: usize) -> impl Iterator<Item = Vec<usize>> {
    successors((size <= n).then(|| (0..size).collect()), move |last: &Vec<usize>| {
        let rising = (0..size).find(|&i| last[i] + 1 < last.get(i + 1).copied().unwrap_or(n))?;
        Some(
            (0..rising)
                .chain([last[rising] + 1])
                .chain(last[rising + 1..].iter().copied())
                .collect(),
        )
    })
}

/// The orders of some items, by their positions and in lexicographic order. Items of one class
/// keep their order among themselves, so each arrangement of the classes comes once.
pub(crate) fn permutations(classes: Vec<usize>) -> impl Iterator<Item = Vec<usize>> {
    successors(Some((0..classes.len()).collect()), move |last: &Vec<usize>| {
        (0..last.len()).rev().find_map(|place| {
            let mut rest = last[place..].to_vec();
            rest.sort_unstable();
            let leads_its_class =
                |k: usize| rest[..k].iter().all(|&other| classes[other] != classes[rest[k]]);
            let chosen = (0..rest.len()).find(|&k| rest[k] > last[place] && leads_its_class(k))?;
            rest[..=chosen].rotate_right(1);
            Some([&last[..place], &rest].concat())
        })
    })
}

/// The partitions of `n` into parts of at most `most`, in descending lexicographic order.
pub(crate) fn partitions(n: usize, most: usize) -> impl Iterator<Item = Vec<usize>> {
    let greedy = |sum: usize, part: usize| {
        std::iter::repeat_n(part, sum / part).chain(Some(sum % part).filter(|&rest| rest > 0))
    };
    let first = (n == 0 || most > 0).then(|| greedy(n, most.max(1)).collect());
    successors(first, move |last: &Vec<usize>| {
        let lowered = last.iter().rposition(|&part| part > 1)?;
        let rest = greedy(last[lowered..].iter().sum(), last[lowered] - 1);
        Some(last[..lowered].iter().copied().chain(rest).collect())
    })
}

/// The lists of `length` natural numbers with this sum, ordered by their last entry first.
pub(crate) fn compositions(length: usize, sum: usize) -> impl Iterator<Item = Vec<usize>> {
    let first = (length > 0 || sum == 0)
        .then(|| (0..length).map(|k| if k == 0 { sum } else { 0 }).collect());
    successors(first, move |last: &Vec<usize>| {
        let nonzero = last.iter().position(|&entry| entry > 0).filter(|&k| k + 1 < length)?;
        let mut next = last.clone();
        next[nonzero] = 0;
        next[nonzero + 1] += 1;
        next[0] = last[nonzero] - 1;
        Some(next)
    })
}

/// The member that stands for the set of another, in a forest of disjoint sets.
pub(crate) fn root(parents: &mut [usize], mut member: usize) -> usize {
    while parents[member] != member {
        parents[member] = parents[parents[member]];
        member = parents[member];
    }
    member
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_counts_are_the_known_ones() {
        let counts: Vec<_> = (0..10).map(|n| partitions(n, n).count()).collect();
        assert_eq!(counts, [1, 1, 2, 3, 5, 7, 11, 15, 22, 30]);
        assert_eq!([partitions(3, 0).count(), partitions(7, 2).count()], [0, 4]);
        assert_eq!(
            [(0, 0), (0, 1), (3, 0), (4, 5)].map(|(k, n)| compositions(k, n).count()),
            [1, 0, 1, 56]
        );
        assert_eq!([(0, 0), (2, 3), (7, 3)].map(|(n, k)| subsets(n, k).count()), [1, 0, 35]);
        assert_eq!(permutations(vec![2, 0, 0, 1, 1]).count(), 30);
    }
}
