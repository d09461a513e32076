//! Sorting by a length, an angle or any other floating-point number.

/// Stable sorts, in the order of [`f64::total_cmp`], that work each key out once.
///
/// They all share one sort of whole numbers. A comparison at each call would have the whole
/// algorithm compiled anew there.
pub(crate) trait Sort<T> {
    fn sort_by_number(&mut self, key: impl FnMut(&T) -> f64);

    fn sort_by_number_descending(&mut self, mut key: impl FnMut(&T) -> f64) {
        self.sort_by_number(|item| -key(item));
    }
}

impl<T> Sort<T> for [T] {
    fn sort_by_number(&mut self, mut key: impl FnMut(&T) -> f64) {
        self.sort_by_cached_key(|item| rank(key(item)));
    }
}

/// A number's bits ascend with its size, so those of a negative one are turned over.
fn rank(number: f64) -> i64 {
    let bits = number.to_bits().cast_signed();
    if bits < 0 { bits ^ i64::MAX } else { bits }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_is_the_total_one_and_equals_keep_theirs() {
        let numbers = [2.0, -0.0, f64::NAN, -3.5, 0.0, 2.0, f64::NEG_INFINITY, -1e-300, -3.5];
        let mut places: [Vec<usize>; 4] = std::array::from_fn(|_| (0..numbers.len()).collect());
        places[0].sort_by_number(|&place| numbers[place]);
        places[1].sort_by(|&a, &b| numbers[a].total_cmp(&numbers[b]));
        places[2].sort_by_number_descending(|&place| numbers[place]);
        places[3].sort_by(|&a, &b| numbers[b].total_cmp(&numbers[a]));
        assert_eq!([&places[0], &places[2]], [&places[1], &places[3]]);
    }
}
