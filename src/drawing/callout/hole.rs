//! What a note says of a hole: "Ø6.6 THRU ⌴ Ø11 ↧6.5", "M5-6H 10 tief", "Ø3.4 通孔".
//!
//! Many programs draw the signs for diameter, depth and counterbore as strokes, which leaves only
//! the numbers as text. Every standard writes those in one order, so a number with no sign is
//! read by its place.

use super::screws::Screw;
use super::tokens::{TIMES, Token, is_at};
use crate::drawing::evidence::{Counterbore, Countersink, Depth};

/// Lengths are as written, but for the thread's.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Hole {
    pub diameter: Option<f64>,
    pub depth: Option<Depth>,
    pub counterbore: Option<Counterbore>,
    pub countersink: Option<Countersink>,
    pub thread: Option<Screw>,
    pub thread_depth: Option<Depth>,
    /// It has a word or a sign that only a hole has, and is not just a row of numbers.
    pub(super) is_named: bool,
}

/// The part of the hole that the next number is about.
#[derive(Clone, Copy, Default, PartialEq)]
enum Subject {
    #[default]
    Drill,
    Thread,
    Counterbore,
    Countersink,
}

#[derive(Default)]
struct Parser {
    hole: Hole,
    clause: Subject,
}

/// After a number, these make it a class of fit or a tolerance.
const FITS: &[&str] = &["H", "G", "F", "E", "JS", "K", "N", "P", "±", "+", "~"];

impl Hole {
    /// Those that it gives of its bore, its counterbore and its countersink. A mere row of
    /// numbers gives none, since it may be a size and its tolerance.
    pub fn diameters(&self) -> impl Iterator<Item = f64> {
        let counterbore = self.counterbore.and_then(|it| it.diameter);
        let all = [self.diameter, counterbore, self.countersink.and_then(|it| it.diameter)];
        all.into_iter().flatten().filter(|_| self.is_named)
    }

    /// `tokens` has no count in it.
    pub(super) fn parse(tokens: &[Token]) -> Self {
        let mut parser = Parser::default();
        let mut at = 0;
        while at < tokens.len() {
            at += parser.take(&tokens[at..], at.checked_sub(1).map(|before| &tokens[before]));
        }
        let mut hole = parser.hole;
        hole.is_named = hole.thread.is_some()
            || tokens.iter().any(|token| token.is(&["Ø", "THRU", "DEEP", "CBORE", "CSK"]));
        // "M3 clearance" and "M3 countersink" name the screw that passes through a plain hole.
        let is_plain = tokens.iter().any(|token| token.is(&["CLEARANCE"]));
        let names_screw = hole.countersink == Some(Countersink::default());
        if hole.thread.is_some() && (is_plain || names_screw) {
            hole.thread = None;
            hole.depth = hole.depth.or(hole.thread_depth.take());
            hole.depth = hole.depth.or(is_plain.then_some(Depth::Through));
        }
        hole
    }

    /// Whether it is surely of a hole, and says what the views may not. A thread alone may be a
    /// bar's, and changes no shape.
    pub fn shapes_the_part(&self) -> bool {
        let is_deep = self.depth.or(self.thread_depth).is_some();
        self.is_named && (is_deep || self.counterbore.is_some() || self.countersink.is_some())
    }

    /// Whether it says more than a diameter, which a plain dimension does too.
    pub fn is_detailed(&self) -> bool {
        *self != Self { diameter: self.diameter, is_named: self.is_named, ..Self::default() }
    }
}

impl Parser {
    /// Reads the phrase that the tokens start with, and tells how long it is.
    fn take(&mut self, tokens: &[Token], before: Option<&Token>) -> usize {
        if let Some((screw, length)) = Screw::named(tokens) {
            (self.hole.thread, self.clause) = (Some(screw), Subject::Thread);
            return length;
        }
        let next = tokens.get(1).and_then(Token::number);
        match (&tokens[0], next) {
            (&Token::Number(value, _), _) => return self.number(value, tokens, before),
            (sign, Some(depth)) if sign.is(&["DEEP"]) => self.depth(Depth::Blind(depth)),
            (sign, Some(diameter)) if sign.is(&["Ø"]) => self.diameter(diameter),
            (sign, Some(_)) if sign.is(FITS) || sign.is(&["R", "C", "/", "DIN", "ISO"]) => {}
            (word, _) => {
                self.word(word);
                return 1;
            }
        }
        2
    }

    fn word(&mut self, word: &Token) {
        if word.is(&["THRU"]) {
            self.depth(Depth::Through);
        } else if word.is(&["CBORE"]) {
            self.hole.counterbore.get_or_insert_default();
            self.clause = Subject::Counterbore;
        } else if word.is(&["CSK"]) {
            self.sink(None);
        }
    }

    fn number(&mut self, value: f64, tokens: &[Token], before: Option<&Token>) -> usize {
        let follows = |words| before.is_some_and(|before| before.is(words));
        // In "Ø8 12 DEEP" the word is this number's, and in "8 ↧12" it is the next one's.
        let is_depth = is_at(tokens, 1, &["DEEP"]) && self.has_size() && !self.has_depth();
        if is_at(tokens, 1, &["°"]) {
            if self.clause == Subject::Countersink || self.clause == Subject::Counterbore {
                self.sink(Some(value.to_radians()));
            }
            return 2;
        } else if is_depth {
            self.depth(Depth::Blind(value));
            return 2;
        } else if value == 0.0 || follows(&["-"]) {
            // The lower limit of a tolerance.
        } else if !self.has_size() || (self.has_depth() && !follows(TIMES)) {
            self.diameter(value);
        } else if self.clause != Subject::Countersink {
            self.depth(Depth::Blind(value));
        }
        1
    }

    fn has_size(&self) -> bool {
        let hole = &self.hole;
        match self.clause {
            Subject::Drill => hole.diameter.is_some(),
            Subject::Thread => true,
            Subject::Counterbore => hole.counterbore.is_some_and(|it| it.diameter.is_some()),
            Subject::Countersink => hole.countersink.is_some_and(|it| it.diameter.is_some()),
        }
    }

    fn has_depth(&self) -> bool {
        match self.clause {
            Subject::Drill => self.hole.depth.is_some(),
            Subject::Thread => self.hole.thread_depth.is_some(),
            Subject::Counterbore => self.hole.counterbore.is_some_and(|it| it.depth.is_some()),
            Subject::Countersink => false,
        }
    }

    fn diameter(&mut self, value: f64) {
        let is_named = matches!(self.clause, Subject::Counterbore | Subject::Countersink);
        if !is_named || self.has_size() {
            let hole = &self.hole;
            let is_drill = hole.diameter.is_none() && hole.thread.is_none_or(|it| value < it.major);
            let is_wider = hole.diameter.is_none_or(|drill| value > drill);
            self.clause = match (is_drill, is_wider, hole.counterbore) {
                (true, ..) => Subject::Drill,
                (_, true, None) => Subject::Counterbore,
                _ => return,
            };
        }
        match self.clause {
            Subject::Drill | Subject::Thread => self.hole.diameter = Some(value),
            Subject::Counterbore => {
                self.hole.counterbore.get_or_insert_default().diameter = Some(value)
            }
            Subject::Countersink => {
                self.hole.countersink.get_or_insert_default().diameter = Some(value)
            }
        }
    }

    fn depth(&mut self, depth: Depth) {
        let hole = &mut self.hole;
        match (self.clause, depth) {
            (Subject::Thread, _) if hole.thread_depth.is_none() => hole.thread_depth = Some(depth),
            (Subject::Counterbore, Depth::Blind(depth)) => {
                hole.counterbore.get_or_insert_default().depth.get_or_insert(depth);
            }
            (Subject::Countersink, Depth::Blind(_)) => {}
            _ => hole.depth = hole.depth.or(Some(depth)),
        }
    }

    /// A wider diameter that turns out to have an angle and no depth was a countersink's.
    fn sink(&mut self, angle: Option<f64>) {
        let is_open = self.clause == Subject::Counterbore;
        let bore = self.hole.counterbore.take_if(|bore| is_open && bore.depth.is_none());
        let sink = self.hole.countersink.get_or_insert_default();
        sink.diameter = sink.diameter.or(bore.and_then(|bore| bore.diameter));
        sink.angle = sink.angle.or(angle);
        self.clause = Subject::Countersink;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::drawing::Callout;

    /// The sizes in a few letters, with 0 for what is left out.
    fn read(text: &str) -> String {
        let Callout { count, hole, .. } = Callout::parse(text, false);
        let depth = |depth| match depth {
            Depth::Through => "thru".into(),
            Depth::Blind(depth) => format!("v{depth}"),
        };
        let pair = |sign, a: Option<f64>, b: Option<f64>| {
            format!("{sign}{}/{}", a.unwrap_or(0.0), b.unwrap_or(0.0))
        };
        let parts = [
            count.map(|count| format!("{count}x")),
            hole.thread.map(|screw| format!("M{:.2}", screw.major)),
            hole.thread_depth.map(depth),
            hole.diameter.map(|diameter| format!("D{diameter}")),
            hole.depth.map(depth),
            hole.counterbore.map(|it| pair("U", it.diameter, it.depth)),
            hole.countersink
                .map(|it| pair("V", it.diameter, it.angle.map(|a| a.to_degrees().round()))),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn holes_are_read_in_each_language_and_with_their_signs_missing() {
        for (text, meant) in [
            ("4X Ø6.6 THRU ALL ⌴ Ø11 ↧6.5", "4x D6.6 thru U11/6.5"),
            ("4 x 6.6 THRU ALL\n11 6.5", "4x D6.6 thru U11/6.5"),
            ("4-Φ6.6通孔 沉孔Φ11深6.5", "4x D6.6 thru U11/6.5"),
            ("Ø6,6 durch DIN 974 - Ø11 X 6,5", "D6.6 thru U11/6.5"),
            ("<MOD-DIAM>5 <HOLE-DEPTH>12", "D5 v12"),
            ("Ø5 -12,00 DEEP", "D5 v12"),
            ("Ø5 H7 12 tief", "D5 v12"),
            ("Ø5 +0.1 -0.05", "D5"),
            ("3XØ4.5THRU ⌵Ø9 X 90°", "3x D4.5 thru V9/90"),
            ("4.5 THRU 9 X 82°", "D4.5 thru V9/82"),
            ("2 x M4 - 6H ↧8\nØ3.3 ↧10", "2x M4.00 v8 D3.3 v10"),
            ("2 x M4 - 6H 8\n3.3 10", "2x M4.00 v8 D3.3 v10"),
            ("6xØ5 ↧15 M6x1 ↧12", "6x M6.00 v12 D5 v15"),
            ("M6x12", "M6.00 v12"),
            ("2XM5X0.8THRU 9 5", "2x M5.00 thru U9/5"),
            ("1/4-20 UNC - 2B THRU", "M6.35 thru"),
            ("2X 6-32 UNC ↧.25", "2x M3.51 v0.25"),
            ("M5 clearance", "thru"),
            ("M5 countersunk", "V0/0"),
            ("R5", ""),
        ] {
            assert_eq!(read(text), meant, "{text}");
        }
    }
}
