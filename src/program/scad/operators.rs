//! OpenSCAD's operators on numbers, vectors and matrices. What is undefined gives `undef`.

use super::value::Value;
use crate::program::run::Run;
use crate::program::run::number::{Arithmetic, Comparison, Number};
use crate::program::source::Stop;

pub(super) fn arithmetic<'a>(
    run: &mut Run,
    a: &Value<'a>,
    operator: Arithmetic,
    b: &Value<'a>,
) -> Result<Value<'a>, Stop> {
    use Arithmetic::{Add, Divide, Multiply, Subtract};
    run.spend(1)?;
    match (a, operator, b) {
        (Value::Number(a), _, Value::Number(b)) => Ok(run.arithmetic(a, operator, b).into()),
        (Value::List(a, _), Add | Subtract, Value::List(b, _)) => {
            a.iter().zip(b.iter()).map(|(a, b)| arithmetic(run, a, operator, b)).collect()
        }
        (Value::List(a, _), Multiply | Divide, Value::Number(_)) => {
            a.iter().map(|a| arithmetic(run, a, operator, b)).collect()
        }
        (Value::Number(_), Multiply | Divide, Value::List(b, _)) => {
            b.iter().map(|b| arithmetic(run, a, operator, b)).collect()
        }
        (Value::List(rows, 2), Multiply, Value::List(..)) => {
            let rows = rows.iter().map(|row| row_times(run, row, b));
            Ok(rows.collect::<Result<Option<_>, _>>()?.unwrap_or_default())
        }
        (Value::List(..), Multiply, Value::List(..)) => {
            Ok(row_times(run, a, b)?.unwrap_or_default())
        }
        _ => Ok(Value::Undefined),
    }
}

/// A vector times a vector or a matrix.
fn row_times<'a>(
    run: &mut Run,
    row: &Value<'a>,
    other: &Value<'a>,
) -> Result<Option<Value<'a>>, Stop> {
    let (Some(row), Some(other)) = (row.items(), other.items()) else { return Ok(None) };
    let columns = other.first().and_then(Value::items).map(<[_]>::len);
    run.spend(row.len() * columns.unwrap_or(1))?;
    let dot = |column: Option<usize>| {
        let products = row.iter().zip(other).map(|(a, b)| {
            let b = column.map_or(Some(b), |column| b.items()?.get(column))?;
            Some(a.number()?.times(b.number()?))
        });
        let sum = products
            .into_iter()
            .try_fold(Number::from(0), |sum, product| Some(sum.plus(&product?)));
        sum.filter(|_| row.len() == other.len() && !row.is_empty()).map(Value::Number)
    };
    Ok(columns.map_or_else(|| dot(None), |columns| (0..columns).map(Some).map(dot).collect()))
}

/// `None` where values of these kinds have no order.
pub(super) fn compare(
    run: &mut Run,
    a: &Value,
    comparison: Comparison,
    b: &Value,
) -> Result<Option<bool>, Stop> {
    run.spend(1)?;
    let asks_equality = matches!(comparison, Comparison::Equal | Comparison::Unequal);
    let equal_if =
        |is_equal: bool| asks_equality.then_some(is_equal == (comparison == Comparison::Equal));
    Ok(match (a, b) {
        (Value::Number(a), Value::Number(b)) => Some(run.compare(a, comparison, b)),
        (Value::Boolean(a), Value::Boolean(b)) => Some(comparison.holds(a.partial_cmp(b))),
        (Value::Text(a), Value::Text(b)) => Some(comparison.holds(a.partial_cmp(b))),
        (Value::List(a, _), Value::List(b, _)) => {
            for (a, b) in a.iter().zip(b.iter()) {
                if !are_equal(run, a, b)? {
                    return if asks_equality {
                        Ok(equal_if(false))
                    } else {
                        compare(run, a, comparison, b)
                    };
                }
            }
            Some(comparison.holds(a.len().partial_cmp(&b.len())))
        }
        (Value::Range(_), Value::Range(_)) | (Value::Function(..), Value::Function(..)) => {
            return Err(run.unsupported("a comparison of ranges or of functions"));
        }
        _ => equal_if(a.is_undefined() && b.is_undefined()),
    })
}

pub(super) fn are_equal(run: &mut Run, a: &Value, b: &Value) -> Result<bool, Stop> {
    Ok(compare(run, a, Comparison::Equal, b)? == Some(true))
}

pub(super) fn item<'a>(run: &mut Run, list: &Value<'a>, index: &Value<'a>) -> Value<'a> {
    let item = whole(run, index).and_then(|index| match list {
        Value::List(items, _) => items.get(index).cloned(),
        Value::Text(text) => text.chars().nth(index).map(|c| Value::Text(c.to_string().into())),
        Value::Range(range) => range.get(index).cloned().map(Value::Number),
        _ => None,
    });
    item.unwrap_or_default()
}

/// A number as an index or a count: its fraction dropped, and not negative.
pub(super) fn whole(run: &mut Run, value: &Value) -> Option<usize> {
    let whole = run.truncate(value.number()?);
    let whole = run.settle(&whole);
    (whole >= 0.0).then_some(whole as usize)
}
