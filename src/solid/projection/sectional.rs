//! A solid as one view of a drawing would have it, whatever kind of section or partial view that is.

use crate::drawing::{Lie, Section, View, Zone, joined};
use crate::geometry::{Point2, trimmed};
use crate::solid::{EdgeId, Picture, Solid};
use crate::support::{Budget, Exhausted};

impl Solid {
    /// The solid seen, and cut, as in a view.
    pub(crate) fn picture_for(&self, view: &View) -> Picture {
        self.picture_without(view, &[])
    }

    /// The same, with only the edges that are not `left_out`, which is ascending.
    pub(crate) fn picture_without(&self, view: &View, left_out: &[EdgeId]) -> Picture {
        // A budget with no limit never runs out.
        let picture = self.pieced_together(view, left_out, &Budget::default());
        picture.unwrap_or_else(|_| Picture::blank(view.frame, self.complex.wireframe.tolerance))
    }

    /// Like [`Self::picture_for`], but gives up when the budget runs out.
    pub(crate) fn picture_within(
        &self,
        view: &View,
        budget: &Budget,
    ) -> Result<Picture, Exhausted> {
        self.pieced_together(view, &[], budget)
    }

    fn pieced_together(
        &self,
        view: &View,
        left_out: &[EdgeId],
        budget: &Budget,
    ) -> Result<Picture, Exhausted> {
        let (zones, tolerance) = (view.zones(), self.complex.wireframe.tolerance);
        let borders = view.borders(self.bounds().size().max(), tolerance);
        if borders.strokes().is_empty() {
            return self.project_zone(view, zones[0], left_out, budget);
        }
        let (mut lines, mut smooth, mut hatched) =
            (Vec::new(), borders.strokes().to_vec(), Vec::new());
        for zone in zones {
            let whole = self.project_zone(view, zone, left_out, budget)?;
            for (strokes, are_required) in [(whole.lines, true), (whole.smooth, false)] {
                for piece in borders.split(strokes) {
                    match borders.lie(&piece.curve, zone) {
                        Lie::Within if are_required => lines.push(piece),
                        Lie::Within | Lie::OnBorder => smooth.push(piece),
                        Lie::Outside => {}
                    }
                }
            }
            hatched.extend(whole.section.into_iter().flat_map(|it| within(it.hatched, view, zone)));
        }
        Ok(Picture {
            lines: joined(lines, tolerance),
            smooth,
            section: view.section.clone().map(|section| Section { hatched, ..section }),
            frame: view.frame,
            tolerance,
        })
    }
}

/// What a zone has of an area. Where steps overlap, the earlier counts.
fn within(mut area: Vec<Vec<Point2>>, view: &View, zone: Zone) -> Vec<Vec<Point2>> {
    let Some(section) = &view.section else { return Vec::new() };
    if let Some(region) = &view.region {
        area = trimmed(&area, region, true);
    }
    let mut kept = Vec::new();
    for step in &section.steps {
        if step.height == zone {
            kept.extend(trimmed(&area, &step.region, true));
        }
        area = trimmed(&area, &step.region, false);
    }
    kept.extend(area.into_iter().filter(|_| zone == Some(section.height)));
    kept
}
