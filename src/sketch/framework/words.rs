//! A framework's construction and its pure condition, in words and in brackets.

use super::{Bar, Bracket, Factor, MOST_TERMS, Meaning, Step};
use crate::sketch::model::Sketch;
use crate::support::{MOST_LISTED, counted, listed};

impl Sketch {
    /// One step of a construction.
    pub(crate) fn step_in_words(&self, step: &Step, first: bool) -> String {
        let (points, dimensions) = (self.point_list(&step.points), self.id_list(&step.dimensions));
        match (first, step.points.len()) {
            (true, _) if step.dimensions.is_empty() => format!("Start from {points}"),
            (true, _) => format!("Start from {points}, by {dimensions}"),
            (false, 1) => format!("Place {points} by {dimensions}"),
            (false, _) => format!("Place {points} at once: {dimensions} must be solved together"),
        }
    }

    /// When a factor of the pure condition vanishes.
    pub(crate) fn meaning(&self, factor: &Factor) -> String {
        let lines = |bars: &[Bar]| listed(bars.iter().map(|&bar| self.line_name(bar)));
        match &factor.meaning {
            Meaning::Flat(points) if points.len() == 3 => {
                format!("{} are in line", self.point_list(points))
            }
            Meaning::Flat(points) => format!("{} are in one plane", self.point_list(points)),
            Meaning::Concurrent(bars) => {
                format!("the bars {} meet in a point or are parallel", lines(bars))
            }
            Meaning::Conic(points) => format!("{} lie on one conic", self.point_list(points)),
            Meaning::Complex(bars) => {
                format!(
                    "the bars {} lie in one linear complex, as when all meet one line",
                    lines(bars)
                )
            }
            Meaning::Stress(bars) => {
                format!("the bars {} can bear a stress with no load", lines(bars))
            }
        }
    }

    /// The names within a bracket: of points, or of bars.
    pub(crate) fn bracket_names(&self, bracket: &Bracket) -> Vec<String> {
        match bracket {
            Bracket::Points(points) => {
                points.iter().map(|&point| self.name(point).to_owned()).collect()
            }
            Bracket::Lines(lines) => lines.iter().map(|&line| self.line_name(line)).collect(),
        }
    }

    /// A factor in brackets, such as `[a b e][c d f] - [a b f][c d e]`, cut short if it is long.
    pub(crate) fn formula(&self, factor: &Factor) -> String {
        let Some(polynomial) = &factor.polynomial else {
            return format!("(not written out: beyond the limit of {MOST_TERMS} terms)");
        };
        let mut text = String::new();
        for (coefficient, product) in polynomial.terms().take(MOST_LISTED) {
            text += if coefficient < 0 { " - " } else { " + " };
            text.extend((coefficient.abs() != 1).then(|| coefficient.abs().to_string()));
            text.extend(product.iter().map(|b| format!("[{}]", self.bracket_names(b).join(" "))));
        }
        let more = polynomial.terms().len().saturating_sub(MOST_LISTED);
        text.extend((more > 0).then(|| format!(" and {}", counted(more, "more term"))));
        text.trim_start_matches(" + ").to_owned()
    }
}
