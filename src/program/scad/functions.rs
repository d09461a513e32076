//! OpenSCAD's built-in functions. One given arguments that it cannot use returns `undef`.

use super::operators::{are_equal, whole};
use super::value::Value;
use crate::program::limits;
use crate::program::number::{Arithmetic, Comparison, Number};
use crate::program::run::Run;
use crate::program::source::Stop;

pub(super) fn call<'a>(run: &mut Run, name: &str, values: &[Value<'a>]) -> Result<Value<'a>, Stop> {
    if let Some(function) = of_one_number(name) {
        let [Value::Number(number)] = values else { return Ok(Value::Undefined) };
        return Ok(function(run, number).into());
    }
    run.spend(
        values.iter().filter(|_| name != "len").map(|v| v.items().map_or(0, <[_]>::len)).sum(),
    )?;
    Ok(match (name, values) {
        ("pow", [Value::Number(a), Value::Number(b)]) => {
            run.arithmetic(a, Arithmetic::Power, b).into()
        }
        ("atan2", [Value::Number(y), Value::Number(x)]) => run.atan2(y, x).into(),
        ("log", [Value::Number(number)]) => run.log10(number).into(),
        ("log", [Value::Number(base), Value::Number(number)]) => {
            let (number, base) = (run.ln(number), run.ln(base));
            run.divide(&number, &base).into()
        }
        ("min" | "max", _) => {
            extreme(run, name == "max", values).map(Value::Number).unwrap_or_default()
        }
        ("norm", [vector]) => norm(run, vector).map(Value::Number).unwrap_or_default(),
        ("cross", [a, b]) => cross(a, b).unwrap_or_default(),
        ("len", [Value::List(items, _)]) => items.len().into(),
        ("len", [Value::Text(text)]) => text.chars().count().into(),
        ("concat", _) => concat(run, values)?,
        ("str", _) => text(run, values)?,
        ("chr", _) => characters(run, values)?,
        ("ord", [Value::Text(text)]) => {
            text.chars().next().map(|c| (c as usize).into()).unwrap_or_default()
        }
        ("lookup", [Value::Number(key), table]) => {
            lookup(run, key, table).map(Value::Number).unwrap_or_default()
        }
        ("search", [wanted, within, options @ ..]) => search(run, wanted, within, options)?,
        ("is_undef", [value]) => Value::Boolean(value.is_undefined()),
        ("is_num", [value]) => {
            Value::Boolean(value.number().is_some_and(|number| !number.is_nan()))
        }
        ("is_list", [value]) => Value::Boolean(value.items().is_some()),
        ("is_bool", [value]) => Value::Boolean(matches!(value, Value::Boolean(_))),
        ("is_string", [value]) => Value::Boolean(matches!(value, Value::Text(_))),
        ("is_function", [value]) => Value::Boolean(matches!(value, Value::Function(..))),
        ("version", []) => [2021, 1, 0].into_iter().map(Value::from).collect(),
        ("version_num", []) => 20_210_100.into(),
        ("pow" | "atan2" | "log" | "norm" | "cross" | "len" | "ord" | "lookup" | "search", _) => {
            Value::Undefined
        }
        _ => return Err(run.unsupported(format!("the function `{name}`"))),
    })
}

fn of_one_number(name: &str) -> Option<fn(&mut Run, &Number) -> Number> {
    Some(match name {
        "sin" => |_, angle| angle.sin(),
        "cos" => |_, angle| angle.cos(),
        "tan" => Run::tan,
        "asin" => Run::asin,
        "acos" => Run::acos,
        "atan" => |run, tangent| run.atan2(tangent, &1.into()),
        "abs" => Run::abs,
        "floor" => Run::floor,
        "ceil" => Run::ceil,
        "round" => Run::round,
        "sqrt" => Run::sqrt,
        "exp" => |_, number| number.exp(),
        "ln" => Run::ln,
        "sign" => |run, number| {
            (i64::from(run.is_negative(&number.negated())) - i64::from(run.is_negative(number)))
                .into()
        },
        _ => return None,
    })
}

fn numbers<'v>(values: &'v [Value]) -> Option<Vec<&'v Number>> {
    values.iter().map(Value::number).collect()
}

fn extreme(run: &mut Run, is_max: bool, values: &[Value]) -> Option<Number> {
    let values = if let [Value::List(items, _)] = values { items } else { values };
    let choose = if is_max { Run::larger } else { Run::smaller };
    numbers(values)?.into_iter().cloned().reduce(|a, b| choose(run, &a, &b))
}

fn norm(run: &mut Run, vector: &Value) -> Option<Number> {
    let squares = numbers(vector.items()?)?.into_iter().map(|entry| entry.times(entry));
    Some(run.sqrt(&squares.fold(0.into(), |sum: Number, square| sum.plus(&square))))
}

fn cross<'a>(a: &Value, b: &Value) -> Option<Value<'a>> {
    let (a, b) = (numbers(a.items()?)?, numbers(b.items()?)?);
    let minor = |(i, j): (usize, usize)| Value::Number(a[i].times(b[j]).minus(&a[j].times(b[i])));
    match (a.len(), b.len()) {
        (2, 2) => Some(minor((0, 1))),
        (3, 3) => Some([(1, 2), (2, 0), (0, 1)].into_iter().map(minor).collect()),
        _ => None,
    }
}

fn concat<'a>(run: &Run, values: &[Value<'a>]) -> Result<Value<'a>, Stop> {
    let lists = || values.iter().map(|value| value.items().unwrap_or(std::slice::from_ref(value)));
    if lists().map(<[_]>::len).sum::<usize>() > limits::ITEMS {
        return Err(run.site.too_many("values in a list", limits::ITEMS));
    }
    Ok(lists().flatten().cloned().collect())
}

fn text<'a>(run: &mut Run, values: &[Value]) -> Result<Value<'a>, Stop> {
    let mut text = String::new();
    for value in values {
        match value {
            Value::Text(own) => run.spend(own.len()).map(|()| text.push_str(own))?,
            _ => value.write(&mut text, false, run)?,
        }
    }
    Ok(Value::Text(text.into()))
}

fn characters<'a>(run: &mut Run, values: &[Value]) -> Result<Value<'a>, Stop> {
    let mut text = String::new();
    for value in values {
        let codes = value.iterated(run)?;
        let codes = codes.iter().filter_map(|code| u32::try_from(whole(run, code)?).ok());
        text.extend(codes.filter(|&code| code > 0).filter_map(char::from_u32));
    }
    Ok(Value::Text(text.into()))
}

/// Interpolates between the nearest entries below and above the key.
fn lookup(run: &mut Run, key: &Number, table: &Value) -> Option<Number> {
    use Comparison::{AtLeast, AtMost, Greater, Less};
    let rows: Vec<Vec<&Number>> =
        table.items()?.iter().filter_map(|row| numbers(row.items()?)).collect();
    let mut rows = rows.iter().filter(|row| row.len() == 2);
    let mut low = rows.next()?;
    let mut high = low;
    for row in rows {
        let mut is = |a, comparison, b| run.compare(a, comparison, b);
        if is(row[0], AtMost, key) && (is(row[0], Greater, low[0]) || is(low[0], Greater, key)) {
            low = row;
        }
        if is(row[0], AtLeast, key) && (is(row[0], Less, high[0]) || is(high[0], Less, key)) {
            high = row;
        }
    }
    if run.compare(key, AtMost, low[0]) {
        return Some(high[1].clone());
    }
    if run.compare(key, AtLeast, high[0]) {
        return Some(low[1].clone());
    }
    let share = run.divide(&key.minus(low[0]), &high[0].minus(low[0]));
    Some(high[1].times(&share).plus(&low[1].times(&Number::from(1).minus(&share))))
}

fn search<'a>(
    run: &mut Run,
    wanted: &Value<'a>,
    within: &Value<'a>,
    options: &[Value],
) -> Result<Value<'a>, Stop> {
    let [most, column] = [(0, 1), (1, 0)].map(|(at, default)| {
        options.get(at).and_then(|value| whole(run, value)).unwrap_or(default)
    });
    let (rows, keys) = (within.iterated(run)?, wanted.iterated(run)?);
    let is_text = matches!(wanted, Value::Text(_));
    let mut results = Vec::new();
    for key in keys.iter() {
        let mut found = Vec::new();
        for (index, row) in rows.iter().enumerate() {
            let cell = row.items().and_then(|cells| cells.get(column));
            // A character is looked for at the start of each cell.
            let is_match = match (key, cell) {
                (Value::Text(key), Some(Value::Text(cell))) if is_text => cell.starts_with(&**key),
                _ => {
                    (column == 0 && are_equal(run, key, row)?)
                        || cell.map_or(Ok(false), |c| are_equal(run, key, c))?
                }
            };
            if is_match && (most == 0 || found.len() < most) {
                found.push(Value::from(index));
            }
        }
        match wanted {
            Value::Number(_) => results = found,
            _ if most == 1 && (is_text || !found.is_empty()) => results.extend(found),
            _ => results.push(found.into_iter().collect()),
        }
    }
    Ok(results.into_iter().collect())
}
