//! Counts, lists and numbers as they are written in a sentence.

/// A list in a sentence is cut short after this many items.
pub(crate) const MOST_LISTED: usize = 12;

/// "1 point", "2 points".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// "a", "a and b", "a, b and c".
pub(crate) fn listed<S: AsRef<str>>(items: impl IntoIterator<Item = S>) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.as_ref().to_owned()).collect();
    if items.len() > MOST_LISTED {
        let more = items.split_off(MOST_LISTED - 1).len();
        items.push(format!("{more} more"));
    }
    match items.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// To three decimals without trailing zeros, or to two figures if that would show nothing.
pub(crate) fn number(value: f64) -> String {
    let decimals = match value.abs() {
        small if (1e-7..5e-4).contains(&small) => 1 - small.log10().floor() as i32,
        _ => 3,
    };
    let text = format!("{value:.*}", decimals as usize);
    let text = text.trim_end_matches('0').trim_end_matches('.');
    if text == "-0" { "0" } else { text }.to_owned()
}

/// The text with a capital first.
pub(crate) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_short_but_a_small_one_is_not_zero() {
        let shown = [60.0, 12.3456, -1e-12, 0.00031, 100.0].map(number);
        assert_eq!(shown, ["60", "12.346", "0", "0.00031", "100"]);
    }
}
