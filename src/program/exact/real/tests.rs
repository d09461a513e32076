//! Exact numbers against identities, and against doubles.

use super::*;

fn decimal(text: &str) -> Real {
    Real::from_decimal(text).unwrap()
}

#[test]
fn decimals_are_decimals() {
    assert_eq!(&decimal("0.1") + &decimal(".2"), decimal("3e-1"));
    assert_ne!(decimal("0.3"), decimal("0.30000000000000000000000001"));
}

#[test]
fn turns_add_up_for_numbers_and_for_parameters() {
    let named = |name, value| Real::parameter(name, &Real::from(value));
    for (a, b) in
        [(10.into(), decimal("7.25")), (60.into(), 17.into()), (named("a", 10), named("b", 200))]
    {
        let product = &(&a.cos() * &b.cos()) - &(&a.sin() * &b.sin());
        assert_eq!(product, (&a + &b).cos());
        assert_eq!(&(&a.cos() * &a.cos()) + &(&a.sin() * &a.sin()), Real::ONE);
    }
}

#[test]
fn roots_and_angles_meet() {
    let root = |value: i64| Real::from(value).sqrt().unwrap();
    assert_eq!(root(2).recip().unwrap(), Real::from(45).sin());
    assert_eq!(&root(20) * &root(5), 10.into());
    assert_eq!(Real::atan2(&root(3), &Real::from(-1)), Some(120.into()));
}

#[test]
fn random_expressions_keep_their_values() {
    let mut random = fastrand::Rng::with_seed(8);
    for _ in 0..60 {
        let mut pool = vec![(Real::parameter("w", &3.into()), 3.0_f64)];
        pool.extend((0..3).map(|_| random.i64(-400..400)).map(|n| (n.into(), n as f64)));
        for _ in 0..10 {
            let [(a, x), (b, y)] = [0; 2].map(|_| pool[random.usize(..pool.len())].clone());
            let (real, double) = match random.u8(..6) {
                0 => (&a - &b, x - y),
                1 if (x * y).abs() < 1e4 => (&a * &b, x * y),
                2 if y.abs() > 0.1 => (a.over(&b).unwrap(), x / y),
                3 if x > 0.1 => (a.sqrt().unwrap(), x.sqrt()),
                4 => (a.sin(), x.to_radians().sin()),
                _ => (a.cos(), x.to_radians().cos()),
            };
            let value = real.precise().to_f64().value();
            assert!((value - double).abs() < 1e-6 * (1.0 + double.abs()), "{real} {double}");
            pool.push((real, double));
        }
    }
}

#[test]
fn a_number_that_keeps_growing_is_rounded() {
    let tiny = (0..100).fold(decimal("0.3"), |x, _| &x * &x);
    assert!(tiny.is_rounded() && tiny.sign().is_none());
}
