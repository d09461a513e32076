//! Where a drawn view differs from the picture of a solid.

use rayon::prelude::*;

use crate::drawing::{Drawing, HiddenLines, Linework, Stroke, Style, View, joined};
use crate::geometry::Curve2;
use crate::solid::{Picture, Solid};

/// A stretch of a view that is not drawn as the solid would have it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Mismatch {
    pub curve: Curve2,
    /// What the view has there.
    pub drawn: Option<Style>,
    /// What the solid calls for.
    pub due: Option<Style>,
}

impl Solid {
    /// The first place where the solid does not fit a drawing, with the view's index.
    pub(crate) fn first_mismatch(&self, drawing: &Drawing) -> Option<(usize, Mismatch)> {
        drawing.views.par_iter().enumerate().find_map_first(|(index, view)| {
            let found =
                self.picture_for(view).mismatches(view, drawing.hidden_lines, drawing.tolerance);
            Some((index, found.into_iter().next()?))
        })
    }
}

impl Picture {
    /// Every piece in which a view departs from this picture.
    pub fn mismatches(
        &self,
        view: &View,
        hidden_lines: HiddenLines,
        tolerance: f64,
    ) -> Vec<Mismatch> {
        let tolerance = tolerance.max(self.tolerance);
        let work = |strokes: Vec<Stroke>| Linework::new(joined(strokes, tolerance), tolerance);
        let [drawn, lines, smooth] =
            [&view.strokes, &self.lines, &self.smooth].map(|strokes| work(strokes.clone()));
        let all = [&drawn, &lines, &smooth].into_iter().flat_map(Linework::strokes);
        let points: Vec<_> = all.flat_map(|stroke| stroke.curve.ends()).collect();
        let may_omit = hidden_lines == HiddenLines::Omitted || !view.is_plain();

        let surplus = drawn.pieces(&points).into_iter().filter_map(|piece| {
            let (due, allowed) = (lines.style_along(&piece), smooth.style_along(&piece));
            let fits = match (hidden_lines, piece.style) {
                (HiddenLines::Solid, _) => due.or(allowed).is_some(),
                (_, Style::Solid) => due.max(allowed) == Some(Style::Solid),
                (_, Style::Dashed) => due.or(allowed) == Some(Style::Dashed),
            };
            (!fits).then_some(Mismatch { curve: piece.curve, drawn: Some(piece.style), due })
        });
        let missing = lines.pieces(&points).into_iter().filter_map(|piece| {
            let fits =
                (may_omit && piece.style == Style::Dashed) || drawn.style_along(&piece).is_some();
            (!fits).then_some(Mismatch { curve: piece.curve, drawn: None, due: Some(piece.style) })
        });
        surplus.chain(missing).filter(|found| !drawn.blurs(&found.curve)).collect()
    }
}
