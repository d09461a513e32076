//! Questions about lists of numbers.

/// The middle one of some numbers.
pub fn median(numbers: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut numbers: Vec<f64> = numbers.into_iter().collect();
    numbers.sort_by(f64::total_cmp);
    numbers.get(numbers.len() / 2).copied()
}

/// The way from `x` to the nearest of some ascending values.
pub fn miss(values: &[f64], x: f64) -> f64 {
    let after = values.partition_point(|&value| value < x);
    let near = values[after.saturating_sub(1)..].iter().take(2).map(|value| value - x);
    near.min_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(f64::INFINITY)
}
