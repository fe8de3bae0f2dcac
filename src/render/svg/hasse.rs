//! The degrees below m, as lattice points and as the Hasse diagram of their order.

use rustc_hash::FxHashMap;

use super::canvas::{BLUE, Canvas, INK, widest};
use super::plane::Plane;
use crate::error::{Error, Result};
use crate::ring::Degree;

/// Finding the order takes the square of this, and a larger diagram is unreadable anyway.
const MAX_DEGREES: usize = 2000;

const LEVEL_HEIGHT: f64 = 56.0;

/// The interval from 0 to m. It carries its own order: for a <= b in it, b - a is in it too.
struct Interval<'a> {
    degrees: &'a [Degree],
    top: usize,
    /// For each degree, those that it covers.
    covered: Vec<Vec<usize>>,
}

impl<'a> Interval<'a> {
    /// `None` if the degrees are not all those below some m.
    fn new(degrees: &'a [Degree]) -> Option<Self> {
        let places: FxHashMap<&[i64], usize> = degrees.iter().map(|d| &d[..]).zip(0..).collect();
        let minus = |a: usize, b: usize| {
            let parts = degrees[a].iter().zip(degrees[b].iter()).map(|(a, b)| a.checked_sub(*b));
            places.get(parts.collect::<Option<Vec<i64>>>()?.as_slice()).copied()
        };
        let all = || 0..degrees.len();
        degrees.windows(2).all(|pair| pair[0].len() == pair[1].len()).then_some(())?;
        let zero = degrees.iter().position(Degree::is_zero)?;
        let top = all().rev().find(|&top| all().all(|other| minus(top, other).is_some()))?;
        let splits = |whole| all().any(|a| a != zero && a != whole && minus(whole, a).is_some());
        let atoms: Vec<usize> = all().filter(|&a| a != zero && !splits(a)).collect();
        let covered = all().map(|b| atoms.iter().filter_map(|&a| minus(b, a)).collect()).collect();
        let is_ordered = all().all(|a| a == zero || minus(zero, a).is_none());
        (is_ordered && places.len() == degrees.len()).then_some(Self { degrees, top, covered })
    }

    /// The degrees by the length of the longest chain below them; `None` if the order has a cycle.
    fn levels(&self) -> Option<Vec<Vec<usize>>> {
        let mut waiting: Vec<usize> = (0..self.degrees.len()).collect();
        let mut placed = vec![false; waiting.len()];
        let mut levels = Vec::new();
        while !waiting.is_empty() {
            let is_ready = |b: &mut usize| self.covered[*b].iter().all(|&a| placed[a]);
            let mut level: Vec<usize> = waiting.extract_if(.., is_ready).collect();
            level.first()?;
            level.sort_by_key(|&b| &self.degrees[b]);
            level.iter().for_each(|&b| placed[b] = true);
            levels.push(level);
        }
        Some(levels)
    }

    fn diagram(&self, levels: &[Vec<usize>]) -> Canvas {
        let labels: Vec<String> = self.degrees.iter().map(Degree::to_string).collect();
        let label_width = widest(&labels) + 10.0;
        let pitch = label_width + 28.0;
        let width = pitch * levels.iter().map(Vec::len).max().unwrap_or(1).max(2) as f64 + 40.0;
        let height = LEVEL_HEIGHT * levels.len() as f64 + 24.0;
        let mut spots = vec![(0.0, 0.0); labels.len()];
        for (rank, level) in levels.iter().enumerate() {
            for (place, &b) in level.iter().enumerate() {
                let x = width / 2.0 + pitch * (place as f64 - (level.len() - 1) as f64 / 2.0);
                spots[b] = (x, height - LEVEL_HEIGHT * (rank as f64 + 0.5));
            }
        }
        let mut canvas = Canvas::new(width, height);
        canvas.text((width / 2.0, 20.0), "middle", INK, "Hasse diagram");
        for (b, covered) in self.covered.iter().enumerate() {
            for &a in covered {
                // An edge that skips levels bows out, so as not to hide behind the labels between.
                let (from, to) = (spots[a], spots[b]);
                let skipped = (from.1 - to.1) / LEVEL_HEIGHT - 1.0;
                let bow = pitch * 0.6 * skipped / (skipped + 1.0);
                let along = |t: f64| {
                    let x = from.0 + t * (to.0 - from.0) + 4.0 * t * (1.0 - t) * bow;
                    (x, from.1 + t * (to.1 - from.1))
                };
                let steps = if skipped < 0.5 { 1 } else { 16 };
                let curve = (0..=steps).map(|step| along(f64::from(step) / f64::from(steps)));
                canvas.path(&curve.collect::<Vec<_>>(), BLUE, 1.2);
            }
        }
        for (&spot, label) in spots.iter().zip(&labels) {
            canvas.tablet(spot, (label_width, 20.0), "#e3f0f9");
            canvas.text(spot, "middle", INK, label);
        }
        canvas
    }

    fn lattice(&self, title: &str) -> Result<Canvas> {
        let points: Vec<[i64; 2]> = self.degrees.iter().map(|d| [d[0], d[1]]).collect();
        let plane = Plane::around(&points, (44.0, 44.0))?;
        let mut canvas = plane.canvas(title);
        canvas.area(&plane.cone(&points, Some(points[self.top])), "#cfe5f5");
        plane.rule(&mut canvas);
        for &point in &points {
            canvas.dot(plane.spot(point), 4.0, INK);
        }
        Ok(canvas)
    }
}

pub(super) fn draw(degrees: &[Degree]) -> Result<String> {
    if degrees.len() > MAX_DEGREES {
        return Err(Error::too_large(format!("a Hasse diagram has at most {MAX_DEGREES} degrees")));
    }
    let not_an_interval = || {
        Error::invalid(
            "this list is not that of all the degrees below some m, in a grading by ZZ^k",
        )
        .with_help("draw the value of degreesBelow(R, m)")
    };
    let interval = Interval::new(degrees).ok_or_else(not_an_interval)?;
    let levels = interval.levels().ok_or_else(not_an_interval)?;
    let top = &degrees[interval.top];
    let title = format!("Degrees below {top}");
    let mut panels = Vec::new();
    if top.len() == 2 {
        panels.push(interval.lattice(&title)?);
    }
    panels.push(interval.diagram(&levels));
    Ok(Canvas::tile(&panels, 2).finish(&title))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_papers_interval_has_its_ten_edges() {
        let degrees = [[0, 0], [1, -2], [0, 1], [1, -1], [0, 2], [0, 3], [1, 0], [1, 1]];
        let degrees = degrees.map(Degree::from_iter);
        let interval = Interval::new(&degrees).unwrap();
        let expected: [&[usize]; 8] = [&[], &[0], &[0], &[2, 1], &[2], &[4], &[4, 3], &[5, 6]];
        assert_eq!(interval.covered, expected);
        assert_eq!(interval.levels().unwrap().len(), 5);
    }

    #[test]
    fn other_lists_are_refused() {
        for list in [&[][..], &[1, 2], &[0, 1, 5], &[0, 0], &[-1, 0, 1]] {
            assert!(
                draw(&list.iter().map(|&d| Degree::from_iter([d])).collect::<Vec<_>>()).is_err()
            );
        }
    }
}
