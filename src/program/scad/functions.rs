//! OpenSCAD's built-in functions. One given arguments that it cannot use returns `undef`.

use super::operators::{are_equal, whole};
use super::random::rands;
use super::value::Value;
use crate::program::limits;
use crate::program::run::Run;
use crate::program::run::number::{Arithmetic, Comparison, Number};
use crate::program::source::Stop;

pub(super) fn call<'a>(run: &mut Run, name: &str, values: &[Value<'a>]) -> Result<Value<'a>, Stop> {
    if let Some(function) = of_one_number(name) {
        let [Value::Number(number)] = values else { return Ok(Value::Undefined) };
        return Ok(function(run, number).into());
    }
    run.spend(
        values
            .iter()
            .filter(|_| name != "len" && !name.starts_with("is_"))
            .map(|v| v.items().map_or(0, <[_]>::len))
            .sum(),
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
        ("min" | "max", [Value::List(items, _)]) if numbers(items).is_none() => {
            return Err(run.unsupported(format!("`{name}` of what is not all numbers")));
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
        ("chr", _) => Value::Text(characters(run, values)?.into()),
        ("ord", [Value::Text(text)]) => {
            text.chars().next().map(|c| (c as usize).into()).unwrap_or_default()
        }
        ("lookup", [Value::Number(key), table]) => {
            lookup(run, key, table).map(Value::Number).unwrap_or_default()
        }
        ("search", [wanted, within, options @ ..]) => search(run, wanted, within, options)?,
        ("rands", _) => rands(run, values)?,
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
        "atan" => Run::atan,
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
    // Nothing is beyond a number that is undefined, and it is beyond nothing.
    let better = |best: Number, next: Number| {
        if best.is_nan() || next.is_nan() { best } else { choose(run, &best, &next) }
    };
    numbers(values)?.into_iter().cloned().reduce(better)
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

fn characters(run: &mut Run, values: &[Value]) -> Result<String, Stop> {
    let mut text = String::new();
    for value in values {
        match value {
            Value::List(..) | Value::Range(_) => {
                let codes = value.iterated(run)?;
                text += &characters(run, &codes)?;
            }
            _ => {
                let code = whole(run, value).and_then(|code| u32::try_from(code).ok());
                text.extend(code.filter(|&code| code > 0).and_then(char::from_u32));
            }
        }
    }
    Ok(text)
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
    let [most, column] = [(0, 1), (1, 0)].map(|(at, default)| match options.get(at) {
        Some(option @ Value::Number(number)) => number.exact().and_then(|_| whole(run, option)),
        other => Some(other.map_or(default, |_| 0)),
    });
    let (most, column) =
        most.zip(column).ok_or_else(|| run.unsupported("`search` with such an option"))?;
    let most = if most == 0 { usize::MAX } else { most };
    let rows = within.items().unwrap_or_default();
    let indices = |found: Vec<usize>| found.into_iter().map(Value::from);
    let mut results = Vec::new();
    match wanted {
        Value::Number(_) => results.extend(indices(rows_with(run, wanted, rows, column, most)?)),
        Value::List(keys, _) => {
            for key in keys.iter() {
                let found = rows_with(run, key, rows, column, most)?;
                results.push(match found[..] {
                    [only] if most == 1 => only.into(),
                    _ => indices(found).collect(),
                });
            }
        }
        Value::Text(letters) => {
            let initials = initials(run, within, column)?;
            run.spend(letters.len() * initials.len() / 8)?;
            for letter in letters.chars() {
                let found = (0..initials.len()).filter(|&at| initials[at] == Some(letter));
                let found = indices(found.take(most).collect());
                if most == 1 { results.extend(found) } else { results.push(found.collect()) }
            }
        }
        _ => return Ok(Value::Undefined),
    }
    Ok(results.into_iter().collect())
}

/// The first few rows that are the key, or have it in a column.
fn rows_with(
    run: &mut Run,
    key: &Value,
    rows: &[Value],
    column: usize,
    most: usize,
) -> Result<Vec<usize>, Stop> {
    let mut found = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let cell = row.items().and_then(|cells| cells.get(column));
        if (column == 0 && are_equal(run, key, row)?)
            || cell.map_or(Ok(false), |cell| are_equal(run, key, cell))?
        {
            found.push(index);
        }
        if found.len() == most {
            break;
        }
    }
    Ok(found)
}

/// What a letter is looked for among: those of a text, or the first of each cell in a column.
fn initials(run: &mut Run, within: &Value, column: usize) -> Result<Vec<Option<char>>, Stop> {
    if let Value::Text(text) = within {
        return Ok(text.chars().map(Some).collect());
    }
    let initial = |row: &Value| match row.items().and_then(|cells| cells.get(column)) {
        Some(Value::Text(cell)) => Ok(cell.chars().next()),
        _ => Err(run.unsupported("`search` for letters in a column that is not all text")),
    };
    within.items().unwrap_or_default().iter().map(initial).collect()
}
