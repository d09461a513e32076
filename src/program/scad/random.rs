//! OpenSCAD's `rands`. With a seed it is the Mersenne Twister, drawn on as GNU's C++ library does.

use rand_mt::Mt;

use super::value::Value;
use crate::program::limits;
use crate::program::run::Run;
use crate::program::run::number::Number;
use crate::program::source::Stop;

pub(super) fn rands<'a>(run: &mut Run, values: &[Value]) -> Result<Value<'a>, Stop> {
    let numbers: Option<Vec<f64>> =
        values.iter().map(|value| Some(run.settle(value.number()?))).collect();
    let [from, to, count, seed] = match numbers.as_deref() {
        Some(&[from, to, count, seed]) => [from, to, count, seed],
        Some([_, _, _]) => return Err(run.unsupported("a random number without a seed")),
        _ => return Ok(Value::Undefined),
    };
    if ![from, to, count, seed].iter().all(|number| number.is_finite()) {
        return Err(run.unsupported("`rands` of what is not finite"));
    }
    let count = count.abs() as usize;
    if count > limits::ITEMS {
        return Err(run.site.too_many("values in a list", limits::ITEMS));
    }
    run.spend(count)?;
    let (low, high, mut twister) = (from.min(to), from.max(to), Mt::new(hashed(seed)));
    let mut share = || {
        let [lower, upper] = [twister.next_u32(), twister.next_u32()].map(f64::from);
        ((lower + upper * 2_f64.powi(32)) / 2_f64.powi(64)).min(1_f64.next_down())
    };
    Ok((0..count).map(|_| Number::from_double(share() * (high - low) + low).into()).collect())
}

/// A double as a fraction modulo the prime 2^31 - 1, which leaves small whole seeds as they are.
fn hashed(seed: f64) -> u32 {
    const PRIME: u128 = (1 << 31) - 1;
    let (bits, fraction_bits) = (seed.abs().to_bits(), f64::MANTISSA_DIGITS - 1);
    let (exponent, fraction) = (bits >> fraction_bits, bits & ((1 << fraction_bits) - 1));
    let digits = fraction | u64::from(exponent > 0) << fraction_bits;
    // 2^31 is 1, so any power of two is one of the first 31.
    let shift = (exponent.max(1) as i64 - 1075).rem_euclid(31);
    let size = ((u128::from(digits) << shift) % PRIME) as u32;
    if seed < 0.0 { size.wrapping_neg() } else { size }
}
