//! `text`, whose outlines depend on the fonts at hand. Two texts are the same unknown region when
//! their arguments mean the same.

use super::Machine;
use super::shapes::Made;
use crate::program::exact::affine::{Affine, ORIGIN};
use crate::program::exact::real::Real;
use crate::program::scad::value::{Arguments, six_digits};
use crate::program::term::{Op, Term};

impl Machine<'_> {
    pub fn text(&mut self, arguments: &Arguments) -> Made {
        let given = |name: &str, default| arguments.text(name).unwrap_or(default);
        let text = given("text", "");
        if text.is_empty() {
            return Ok(None);
        }
        let number =
            |name: &str, default: i64| arguments.number(name).cloned().unwrap_or(default.into());
        let (size, spacing) = (number("size", 10), number("spacing", 1));
        let curve_steps = (self.facets(&size)? / 8 + 1).max(2);
        // The size is kept as a .csg file keeps it. What that leaves over is a scale next to 1.
        let (exact_size, size) = (self.finite(&size, "size")?, six_digits(self.run.settle(&size)));
        let kept = Real::from_decimal(&size).filter(|size| !size.is_zero());
        let rest =
            kept.and_then(|kept| exact_size.over(&kept)).ok_or_else(|| self.malformed("size"))?;
        self.finite(&spacing, "spacing")?;
        let spacing = self.run.settle(&spacing);

        let own_script = script_of(text);
        let script = Some(given("script", "")).filter(|&script| Some(script) != own_script);
        // Only the first four letters of a script's name are read.
        let script: String =
            script.unwrap_or("").chars().take(4).flat_map(char::to_lowercase).collect();
        let is_rightwards = script.is_empty()
            && (own_script.is_some() || text.chars().all(is_neutral))
            || script == "lati";
        let direction =
            Some(given("direction", "")).filter(|&way| !(is_rightwards && way == "ltr"));
        let fonts: Vec<_> = self.files.iter().flat_map(|file| &file.fonts).collect();
        let style = [("font", ""), ("language", "en"), ("halign", "left"), ("valign", "baseline")]
            .map(|(name, default)| given(name, default));
        let key = format!(
            "{:?}",
            (text, &size, spacing, curve_steps, script, direction.unwrap_or(""), style, fonts)
        );

        let reach = reach(text, exact_size.near(), spacing);
        let within = reach.map(|reach| Box::new([[-reach, -reach, 0], [reach, reach, 1]]));
        let term = Term::new(Op::Unknown { name: "`text`".into(), key, within }, Vec::new());
        let scale = Affine::onto_box(ORIGIN, &[rest.clone(), rest, Real::ONE]);
        Ok(Some(if scale.is_identity() { term } else { term.mapped(scale) }))
    }
}

/// Digits, punctuation and symbols, which belong to no script and have no direction.
fn is_neutral(c: char) -> bool {
    matches!(c, '«'..='¹' | '»'..='¿' | '×' | '÷' | '‐'..='‧' | '₠'..='₿' | '←'..='⟿')
        || (c.is_ascii() && !c.is_alphabetic())
}

/// The script that OpenSCAD finds for itself, among some that run from left to right.
fn script_of(text: &str) -> Option<&'static str> {
    let mut scripts = text.chars().filter(|&c| !is_neutral(c)).map(|c| match c {
        'A'..='z' | 'À'..='ɏ' => Some("Latn"),
        'Α'..='ω' => Some("Grek"),
        'Ѐ'..='џ' => Some("Cyrl"),
        '一'..='鿿' => Some("Hani"),
        _ => None,
    });
    let first = scripts.next()?;
    first.filter(|_| scripts.all(|script| script == first))
}

/// How far from its origin a text can reach, however it is aligned.
fn reach(text: &str, size: f64, spacing: f64) -> Option<i64> {
    /// In sizes. A wide Latin letter takes about 1.4, and the widest ligature of Unicode about 14.
    const WIDEST: [f64; 2] = [3.0, 16.0];
    const MARGIN: f64 = 2.0;
    let width: f64 = text.chars().map(|c| WIDEST[usize::from(c > '\u{5ff}')]).sum();
    let reach = (size * (width * spacing.abs().max(1.0) + MARGIN)).ceil();
    (reach < 1e6).then_some(reach as i64)
}
