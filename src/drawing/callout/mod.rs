//! What the text of a dimension or a note says: "4X Ø8 THRU", "(48)", "2 x 45°", "<> TYP".

mod general;
mod hole;
mod screws;
mod tokens;

pub(crate) use self::hole::Hole;
pub(crate) use self::screws::Screw;
use self::tokens::{PLACES, SIZE_SIGNS, TIMES, Token, is_at, tokens};
use super::{Depth, Unit};

/// The series of threads whose size is no plain number.
const THREADS: &[&str] = &["UNC", "UNF", "BSP"];

/// The parts of a callout.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Callout {
    /// A number that is written in place of the measured one, and a unit of its last digit.
    pub value: Option<(f64, f64)>,
    /// With `value`, the limits of the size, as in "20.1/19.9".
    pub other_limit: Option<f64>,
    /// The unit that is written after `value`.
    pub unit: Option<Unit>,
    /// How many features it is for. None means just this one.
    pub count: Option<usize>,
    /// "TYP": it is for all features of this size.
    pub typical: bool,
    pub reference: bool,
    /// It names a screw thread, such as M10 or 1/4-20 UNC.
    pub thread: bool,
    /// It starts with the sign for a diameter, or names a thread.
    pub round: bool,
    /// It goes on to give the angle of a chamfer.
    pub chamfer: bool,
    /// The diameter of the circle that its holes stand on.
    pub pitch: Option<f64>,
    /// It is for a slot, with the length if it gives one. `value` is then the width.
    pub slot: Option<Option<f64>>,
    /// It starts with the sign for a radius.
    pub radius: bool,
    /// It goes on to give a second diameter.
    pub says_more: bool,
    /// What it says if it is for a hole.
    pub hole: Hole,
}

impl Callout {
    /// `is_angle` tells "2 x 45°" for two angles from the same for a chamfer of 2.
    pub fn parse(text: &str, is_angle: bool) -> Self {
        let mut tokens = tokens(text);
        let mut callout = Self {
            typical: tokens.iter().any(|token| token.is(&["TYP", "TYPICAL", "ALL"])),
            reference: tokens.iter().any(|token| token.is(&["REF"])),
            thread: tokens.iter().any(|token| token.is(THREADS)),
            ..Self::default()
        };
        callout.pitch = take_pitch(&mut tokens);
        callout.slot = take_slot(&mut tokens);
        // "2X R" gives no size. It says that the ends of a slot are half circles.
        callout.reference |=
            matches!(&tokens[..], [.., Token::Word(_), last] | [last] if last.is(&["R"]));
        let more = take_second_size(&mut tokens);
        callout.says_more = !more.is_empty();
        let whole = [&tokens[..], &more].concat();
        callout.hole = hole_of(whole);
        callout.chamfer = !is_angle && take_chamfer(&mut tokens);
        callout.count = take_count(&mut tokens);
        if tokens.iter().any(|token| token.is(&["BOTH"])) && !callout.hole.is_detailed() {
            callout.count = callout.count.or(Some(2));
        }
        // "4X 20 (=80)" ends in its own sum.
        let sum = tokens.iter().position(|token| token.is(&["="]));
        tokens.truncate(sum.filter(|_| callout.count.is_some()).unwrap_or(tokens.len()));
        let measured = tokens.iter().position(|token| *token == Token::Measured);
        let Some(main) =
            measured.or(tokens.iter().position(|token| matches!(token, Token::Number(..))))
        else {
            return callout;
        };
        let count = |signs: &[&str]| tokens[..main].iter().filter(|token| token.is(signs)).count();
        callout.reference |= count(&["(", "["]) > count(&[")", "]"]);
        // After the value, these letters are a tolerance class, as in "20 g6".
        callout.thread |= tokens[..main].last().is_some_and(|token| token.is(&["M", "G"]));
        callout.radius = count(&["R", "SR"]) > 0 || is_at(&tokens, main + 1, &["R", "RAD"]);
        callout.round = callout.thread || count(&["Ø"]) > 0;
        // A thread's size, or a name such as L1, is not the size that is drawn.
        let named =
            main > 0 && matches!(&tokens[main - 1], Token::Word(w) if w == "#" || is_name(w));
        let is_count = is_at(&tokens, main + 1, TIMES) && is_at(&tokens, main + 2, &["R"]);
        if let (Token::Number(value, digit), false) =
            (&tokens[main], named || is_count || callout.thread)
        {
            let rest = &tokens[main + 1..];
            callout.value = Some(with_minutes(*value, *digit, rest));
            callout.unit = rest.first().filter(|_| !is_angle).and_then(unit_named);
            if let [slash, Token::Number(limit, _), ..] = rest
                && slash.is(&["/"])
            {
                callout.other_limit =
                    Some(*limit).filter(|limit| (limit / value - 1.0).abs() < 0.2);
            }
        }
        callout
    }

    /// The depth that it gives a hole, if that does not go through.
    pub fn depth(&self) -> Option<f64> {
        match self.hole.depth.or(self.hole.thread_depth)? {
            Depth::Blind(depth) => Some(depth),
            Depth::Through => None,
        }
    }

    /// For "4X 20" on a dimension that measures 80, takes the count as one of equal steps.
    pub fn take_steps(&mut self, measured: f64) -> Option<usize> {
        let (step, digit) = self.value?;
        self.count
            .take_if(|count| (measured / *count as f64 - step).abs() <= digit / 2.0 && *count > 1)
    }
}

/// The measured value stands as a diameter of 0, which any other is wider than.
fn hole_of(mut tokens: Vec<Token>) -> Hole {
    take_count(&mut tokens);
    let sized = |token: Token| match token {
        Token::Measured => vec![Token::Word("Ø".into()), Token::Number(0.0, 1.0)],
        other => vec![other],
    };
    let hole = Hole::parse(&tokens.into_iter().flat_map(sized).collect::<Vec<_>>());
    Hole { diameter: hole.diameter.filter(|&diameter| diameter > 0.0), ..hole }
}

fn is_name(word: &str) -> bool {
    word.len() == 1
        && word.chars().all(|letter| letter.is_ascii_alphabetic())
        && !SIZE_SIGNS.contains(&word)
}

fn unit_named(token: &Token) -> Option<Unit> {
    let names: [(&[&str], Unit); 3] = [
        (&["MM"], Unit::Millimetre),
        (&["CM"], Unit::Centimetre),
        (&["IN", "\"", "″"], Unit::Inch),
    ];
    names.into_iter().find(|(words, _)| token.is(words)).map(|(_, unit)| unit)
}

/// All from the second diameter on, as in "Ø10 THRU ⌴ Ø18 ↧8".
fn take_second_size(tokens: &mut Vec<Token>) -> Vec<Token> {
    let is_first = |at: usize| {
        tokens[at] == Token::Measured
            || (at > 0 && tokens[at - 1].is(SIZE_SIGNS) && !matches!(tokens[at], Token::Word(_)))
    };
    let after = (0..tokens.len()).skip_while(|&at| !is_first(at));
    let second = after.into_iter().find(|&at| tokens[at].is(&["Ø"]) && !tokens[at - 1].is(&["/"]));
    second.map_or_else(Vec::new, |at| tokens.split_off(at))
}

/// "ON Ø70 PCD" or "PCD 70", where that is not all that there is.
fn take_pitch(tokens: &mut Vec<Token>) -> Option<f64> {
    let word = tokens.iter().position(|token| token.is(&["PCD"]))?;
    let is_sign = |at: &usize| tokens[*at].is(&["Ø", "=", ":", "MM"]);
    let value = |at: usize| Some((at, tokens[at].number()?));
    let after = (word + 1..tokens.len())
        .find(|at| !is_sign(at))
        .filter(|&at| !is_at(tokens, at + 1, TIMES));
    let (at, pitch) =
        after.and_then(value).or_else(|| value((0..word).rfind(|at| !is_sign(at))?))?;
    let start = at.min(word) - usize::from(at < word && at > 0 && tokens[at - 1].is(&["Ø"]));
    let rest = [&tokens[..start], &tokens[at.max(word) + 1..]].concat();
    rest.iter()
        .any(|token| !matches!(token, Token::Word(_)))
        .then(|| *tokens = rest)
        .map(|()| pitch)
}

/// "SLOT 6 X 20", from which the greater size is taken.
fn take_slot(tokens: &mut Vec<Token>) -> Option<Option<f64>> {
    tokens.iter().any(|token| token.is(&["SLOT"])).then_some(())?;
    let is_size = |at: &usize| {
        tokens[*at].number().is_some()
            && !is_at(tokens, at + 1, &["DEEP"])
            && (*at == 0 || !tokens[at - 1].is(&["DEEP"]))
    };
    let mut sizes: Vec<usize> = (0..tokens.len()).filter(is_size).collect();
    let is_counted = sizes.len() > 2
        || sizes.len() == 2
            && tokens.get(1..3).is_some_and(|next| next[0].is(TIMES) && next[1].is(&["SLOT"]));
    sizes.drain(..usize::from(is_counted));
    let [first, second] = sizes[..] else { return Some(None) };
    let (a, b) = (tokens[first].number()?, tokens[second].number()?);
    if b < a {
        tokens.swap(first, second);
    }
    tokens.drain(first + 1..=second);
    Some(Some(a.max(b)))
}

/// "2 x 45°" or "C2".
fn take_chamfer(tokens: &mut Vec<Token>) -> bool {
    let angle =
        |w: &[Token]| w[0].is(TIMES) && matches!(w[1], Token::Number(..)) && w[2].is(&["°"]);
    match tokens.windows(3).position(angle) {
        Some(at) => tokens.drain(at..at + 3).count() > 0,
        None => tokens.windows(2).any(|w| w[0].is(&["C"]) && !matches!(w[1], Token::Word(_))),
    }
}

/// Whether the tokens start with a bare number.
fn is_bare_number(tokens: &[Token]) -> bool {
    tokens.first().and_then(Token::number).is_some()
}

/// "4X" or "4-Ø" before the value, or "(4X)", "x4" or "4 HOLES" after it.
fn take_count(tokens: &mut Vec<Token>) -> Option<usize> {
    let values = tokens.iter().filter(|token| !matches!(token, Token::Word(_))).count();
    let is = |at: Option<usize>, words| {
        at.and_then(|at| tokens.get(at)).is_some_and(|token| token.is(words))
    };
    let is_thread = tokens.iter().any(|token| token.is(&["M"]));
    let (at, count, sign) =
        tokens.iter().enumerate().filter(|_| values > 1).find_map(|(at, token)| {
            let &Token::Number(count, 1.0) = token else { return None };
            let sized = is(at.checked_sub(1), SIZE_SIGNS);
            let dashed = is(Some(at + 1), &["-"])
                && (is(Some(at + 2), SIZE_SIGNS) || tokens.get(at + 2) == Some(&Token::Measured));
            // In "8 X 90°" and "Ø5 THRU 9 X 4", the sign stands between two sizes.
            let is_first = tokens[..at].iter().all(|token| matches!(token, Token::Word(_)));
            let multiplies =
                is(Some(at + 1), TIMES) && (is_first || !is_bare_number(&tokens[at + 2..]));
            let before = !sized && (multiplies || is(Some(at + 1), PLACES) || dashed);
            // After a depth, it would be the depth of a counterbore.
            let is_last = at + 1 == tokens.len() && values == 2;
            let after = !is_thread && is_last && is(at.checked_sub(1), TIMES);
            (before || after).then(|| (at, count as usize, if before { at + 1 } else { at - 1 }))
        })?;
    tokens.drain(at.min(sign)..=at.max(sign));
    Some(count)
}

/// Adds the minutes of an angle such as 22°30'.
fn with_minutes(value: f64, digit: f64, rest: &[Token]) -> (f64, f64) {
    match rest {
        [degrees, Token::Number(minutes, digit), mark, ..]
            if degrees.is(&["°"]) && mark.is(&["'", "′"]) =>
        {
            (value + minutes / 60.0, digit / 60.0)
        }
        _ => (value, digit),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_counts_and_references_are_told_apart() {
        let cases = [
            ("50", Some(50.0), None, false),
            ("12,5 ±0.1", Some(12.5), None, false),
            ("Ø20 H7", Some(20.0), None, false),
            ("1 1/2\"", Some(1.5), None, false),
            ("4X <>", None, Some(4), false),
            ("4x%%c8 THRU", Some(8.0), Some(4), false),
            ("4XR5", Some(5.0), Some(4), false),
            ("6-Ø9", Some(9.0), Some(6), false),
            ("<> (4X)", None, Some(4), false),
            ("R5 x4", Some(5.0), Some(4), false),
            ("<> 3 HOLES", None, Some(3), false),
            ("3 x 20 (=60)", Some(20.0), Some(3), false),
            ("3X 20 (=<>)", Some(20.0), Some(3), false),
            ("20 g6", Some(20.0), None, false),
            ("M8x1", None, None, false),
            ("1/4-20 UNC", None, None, false),
            ("L1", None, None, false),
            ("(<>)", None, None, true),
            ("[48]", Some(48.0), None, true),
            ("48 REF", Some(48.0), None, true),
            ("<> [1.89]", None, None, false),
        ];
        for (text, value, count, reference) in cases {
            let callout = Callout::parse(text, false);
            assert_eq!(
                (callout.value.map(|v| v.0), callout.count, callout.reference),
                (value, count, reference),
                "{text}"
            );
        }
    }

    #[test]
    fn through_all_is_not_for_all_holes() {
        assert!(!Callout::parse("Ø8 THRU ALL", false).typical);
        assert!(Callout::parse("Ø8 ALL HOLES", false).typical);
    }

    #[test]
    fn pitch_circles_slots_and_both_ends_are_read() {
        for text in ["6X Ø8 EQ SP ON Ø70 PCD", "6X Ø8 P.C.D. 70", "6 HOLES Ø8 ON 70 B.C."] {
            let ring = Callout::parse(text, false);
            assert_eq!(
                (ring.count, ring.pitch, ring.hole.counterbore),
                (Some(6), Some(70.0), None),
                "{text}"
            );
        }
        assert_eq!(Callout::parse("Ø70 PCD", false).value, Some((70.0, 1.0)));
        for (text, count) in [("SLOT 6 X 20", None), ("2X 20 X 6 SLOT THRU", Some(2))] {
            let slot = Callout::parse(text, false);
            assert_eq!(
                (slot.value, slot.slot, slot.count),
                (Some((6.0, 1.0)), Some(Some(20.0)), count)
            );
        }
        let ends = Callout::parse("2X R", false);
        assert_eq!((ends.reference, ends.value), (true, None));
        assert_eq!(Callout::parse("2x45° BOTH ENDS", false).count, Some(2));
        assert_eq!(Callout::parse("1½", false).value, Some((1.5, 0.5)));
    }

    #[test]
    fn limits_units_and_counterbores_are_read() {
        assert_eq!(Callout::parse("20.1/19.9", false).other_limit, Some(19.9));
        assert_eq!(Callout::parse("2 cm", false).unit, Some(Unit::Centimetre));
        let bored = Callout::parse("4X <> THRU ⌴ Ø18 ↧8", false);
        assert_eq!(
            (bored.count, bored.depth(), bored.hole.counterbore.map(|it| (it.diameter, it.depth))),
            (Some(4), None, Some((Some(18.0), Some(8.0))))
        );
        let sunk = Callout::parse("Ø6 CSK Ø12 X 90°", false);
        assert_eq!((sunk.says_more, sunk.hole.counterbore, sunk.chamfer), (true, None, false));
    }

    #[test]
    fn chamfers_depths_and_minutes_are_read() {
        let chamfer = Callout::parse("2 x 45%%d", false);
        assert_eq!((chamfer.value, chamfer.count, chamfer.chamfer), (Some((2.0, 1.0)), None, true));
        let angles = Callout::parse("2 x 22°30'", true);
        assert_eq!((angles.value.unwrap().0, angles.count), (22.5, Some(2)));
        for text in ["Ø8 ↧12", "Ø8 x 12 DEEP", "<> DEEP 12"] {
            let hole = Callout::parse(text, false);
            assert_eq!((hole.depth(), hole.count), (Some(12.0), None), "{text}");
        }
    }
}
