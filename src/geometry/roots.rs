//! Where a signed distance vanishes along a curve, whether it crosses zero or only touches it.
//!
//! A touch is ill-conditioned as a root but well-conditioned as an extremum. So the extrema come
//! first: one within the tolerance is a single root, and between them the function is monotone.

use super::{Tolerance, fractions};

/// A distance in millimetres that is as near to zero as coordinates of a few hundred can show.
const ZERO: f64 = 1e-13;

/// A dip that is not quite convex may be this many times as deep as its flanks say.
const FLANK_MARGIN: f64 = 4.0;

/// The `t` in 0..=1 where `distance` vanishes, ascending, or `None` if it does so throughout.
/// Neighbouring extrema must be at least two of the `steps` apart.
pub(crate) fn roots(
    distance: impl Fn(f64) -> f64,
    steps: usize,
    tolerance: f64,
) -> Option<Vec<f64>> {
    // A sample just inside each end shows the slope there.
    let nudge = 1e-3 / steps as f64;
    let inner = fractions(steps).skip(1).take(steps - 1);
    let places = [0.0, nudge].into_iter().chain(inner).chain([1.0 - nudge, 1.0]);
    let samples: Vec<(f64, f64)> = places.map(|t| (t, distance(t))).collect();
    if samples.iter().all(|(_, value)| value.abs() <= tolerance) {
        return None;
    }

    let mut knots = vec![samples[0]];
    for window in samples.windows(3) {
        let [(from, before), (t, value), (to, after)] = [window[0], window[1], window[2]];
        let sign = match (before > value && value <= after, before < value && value >= after) {
            (true, _) => 1.0,
            (_, true) => -1.0,
            _ => continue,
        };
        // An extremum that has already passed zero separates its two roots well enough.
        let has_passed = sign * value < -tolerance;
        // A dip is no deeper than its flanks, carried on, and most end far from zero.
        let ratio = (to - t) / (t - from);
        let depth = ((before - value).abs() * ratio).max((after - value).abs() / ratio);
        if has_passed || sign * value - FLANK_MARGIN * depth > tolerance {
            knots.push((t, value));
        } else {
            let t = least(|t| sign * distance(t), from, to);
            knots.push((t, distance(t)));
        }
    }
    knots.push(samples[samples.len() - 1]);

    let is_zero = |(_, value): (f64, f64)| value.abs() <= tolerance;
    let mut found: Vec<f64> = knots.iter().filter(|&&knot| is_zero(knot)).map(|k| k.0).collect();
    for pair in knots.windows(2) {
        if !is_zero(pair[0]) && !is_zero(pair[1]) && pair[0].1 * pair[1].1 < 0.0 {
            found.push(crossing(&distance, pair[0], pair[1]));
        }
    }
    found.sort_by(f64::total_cmp);
    Some(found)
}

/// Where a function with one dip in the range is least, by golden section.
pub(crate) fn least(f: impl Fn(f64) -> f64, mut from: f64, mut to: f64) -> f64 {
    const RATIO: f64 = 0.618_033_988_749_895;
    let sample = |t: f64| (t, f(t));
    let mut low = sample(to - RATIO * (to - from));
    let mut high = sample(from + RATIO * (to - from));
    while to - from > Tolerance::CONVERGED {
        if low.1 < high.1 {
            (to, high) = (high.0, low);
            low = sample(to - RATIO * (to - from));
        } else {
            (from, low) = (low.0, high);
            high = sample(from + RATIO * (to - from));
        }
    }
    f64::midpoint(from, to)
}

/// The root between two samples of opposite sign, by the Illinois method.
pub(crate) fn crossing(f: impl Fn(f64) -> f64, mut old: (f64, f64), mut new: (f64, f64)) -> f64 {
    for _ in 0..100 {
        let t = (old.0 * new.1 - new.0 * old.1) / (new.1 - old.1);
        let value = f(t);
        if value.abs() < ZERO || (t - new.0).abs() < 4.0 * f64::EPSILON {
            return t;
        }
        old = if value * new.1 < 0.0 { new } else { (old.0, old.1 / 2.0) };
        new = (t, value);
    }
    new.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_two_crossings_between_neighbouring_samples() {
        let found = roots(|t| (t - 0.3).powi(2) - 1e-4, 4, 1e-9).unwrap();
        assert_eq!(found.len(), 2);
        assert!((found[0] - 0.29).abs() < 1e-9 && (found[1] - 0.31).abs() < 1e-9);
    }

    #[test]
    fn a_touch_within_the_tolerance_is_one_root() {
        for lift in [-1e-7, 0.0, 1e-7] {
            let found = roots(|t| (t - 0.03).powi(2) + lift, 4, 1e-6).unwrap();
            assert_eq!(found.len(), 1);
            assert!((found[0] - 0.03).abs() < 1e-7);
        }
    }

    #[test]
    fn a_dip_far_from_zero_is_not_searched() {
        let calls = std::cell::Cell::new(0);
        let distance = |t: f64| {
            calls.set(calls.get() + 1);
            (t - 0.4).powi(2) + 5.0
        };
        assert_eq!(roots(distance, 8, 1e-6), Some(Vec::new()));
        assert!(calls.get() < 16, "{calls:?}");
    }

    #[test]
    fn zero_throughout_is_not_a_list_of_roots() {
        assert_eq!(roots(|t| 1e-9 * t, 4, 1e-6), None);
    }
}
