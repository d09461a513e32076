//! The zones of a view: the parts of it that are cut at one height, or not at all.
//!
//! A plain view and a full section are one zone. A half, offset or broken-out section has several,
//! and what lies outside a partial view is in none. A line on a zone's border is optional.

use super::area::sides;
use super::{Linework, Stroke, Style, View};
use crate::geometry::{Curve2, OFF_MIDDLE, Tolerance, Vector2};

/// A line is on a border within this share of its view. Borders are polygons, even along arcs.
const ON_BORDER: f64 = 5e-4;

/// The height at which a zone is cut, or `None` if it is not.
pub(crate) type Zone = Option<f64>;

/// Where a piece of a view lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lie {
    Within,
    OnBorder,
    Outside,
}

/// The borders between the zones of a view.
pub(crate) struct Borders<'a> {
    view: &'a View,
    lines: Linework,
    reach: f64,
    tolerance: f64,
}

impl View {
    /// Each once.
    pub(crate) fn zones(&self) -> Vec<Zone> {
        let mut zones = vec![self.section.as_ref().map(|section| section.height)];
        for step in self.section.iter().flat_map(|section| &section.steps) {
            zones.extend((!zones.contains(&step.height)).then_some(step.height));
        }
        zones
    }

    /// `size` is that of the part, since the view may be yet to be drawn.
    pub(crate) fn borders(&self, size: f64, tolerance: f64) -> Borders<'_> {
        let steps = self.section.iter().flat_map(|section| &section.steps);
        let outlines = steps.map(|step| &step.region).chain(&self.region);
        let line = |[from, to]: [_; 2]| Stroke::new(Curve2::Line { from, to }, Style::Solid);
        let lines = Linework::new(outlines.flat_map(|it| sides(it)).map(line).collect(), tolerance);
        Borders {
            view: self,
            lines,
            reach: (ON_BORDER * size).max(Tolerance(tolerance).mutual()),
            tolerance,
        }
    }
}

impl Borders<'_> {
    pub fn strokes(&self) -> &[Stroke] {
        self.lines.strokes()
    }

    /// Where a piece that crosses no border lies to a zone.
    pub fn lie(&self, piece: &Curve2, zone: Zone) -> Lie {
        if self.strokes().is_empty() {
            return Lie::Within;
        }
        let (middle, way) = (piece.at(OFF_MIDDLE), piece.tangent(OFF_MIDDLE));
        let is_in = |hand: f64| {
            let point = middle + Vector2::new(-way.y, way.x) * hand * self.reach;
            let cut = self.view.section.as_ref().and_then(|section| section.height_at(point));
            self.view.shows(point) && cut == zone
        };
        match [1.0, -1.0].map(is_in) {
            [true, true] => Lie::Within,
            [false, false] => Lie::Outside,
            _ => Lie::OnBorder,
        }
    }

    /// Cuts strokes where they cross a border.
    pub fn split(&self, strokes: Vec<Stroke>) -> Vec<Stroke> {
        let crossings = strokes.iter().flat_map(|stroke| {
            let near = self.lines.near(stroke.curve.bounds()).into_iter();
            near.flat_map(|it| stroke.curve.crossings(&self.strokes()[it].curve, self.tolerance))
        });
        let ends = strokes.iter().flat_map(|stroke| stroke.curve.ends());
        let stops: Vec<_> = crossings.chain(ends).collect();
        Linework::new(strokes, self.tolerance).pieces(&stops)
    }
}
