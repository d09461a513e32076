//! Holes and pockets that are sunk square to a sloping face. One view shows the face edge on, and
//! another shows them foreshortened, so the view that looks straight at it can be drawn.

use nalgebra::Matrix2;

use super::{Evidence, kind_of, prisms};
use crate::drawing::{Stroke, Style, View};
use crate::geometry::figure::left_of;
use crate::geometry::{Curve2, Frame, Point2, Point3, Vector2};
use crate::interpret::carving::feature::{Basis, Feature, Seen};
use crate::interpret::carving::layout::Layout;
use crate::interpret::carving::regions::{Place, Region};
use crate::interpret::carving::surfaces::Surfaces;
use crate::interpret::carving::tool::Sweep;
use crate::support::{Budget, Exhausted, Sort};

/// Of the slopes of a part, the longest are tried.
const MOST_SLOPES: usize = 3;
/// A slope is longer than this share of the part, and off each axis by more than this sine.
const SHORTEST: f64 = 0.2;
const LEAST_SLANT: f64 = 0.15;

/// A face as a view shows it edge on.
struct Slope {
    /// Looking straight at it, with its line level.
    frame: Frame,
    height: f64,
    /// From where to where it reaches across that frame.
    span: [f64; 2],
}

pub(super) fn proposals(
    evidence: &Evidence,
    surfaces: &mut Surfaces,
    budget: &Budget,
) -> Result<Vec<Feature>, Exhausted> {
    let mut slopes: Vec<Slope> =
        evidence.layouts.iter().flat_map(|it| slopes(evidence, it)).collect();
    slopes.sort_by_number_descending(|it| it.span[1] - it.span[0]);
    slopes.retain(|slope| {
        evidence.layouts.iter().all(|it| it.frame().towards.dot(&slope.frame.towards) < 0.999)
    });
    let mut features = Vec::new();
    for slope in slopes.iter().take(MOST_SLOPES) {
        for witness in evidence.layouts.iter().filter(|it| slope.is_seen_by(it)) {
            let view = slope.true_shape(witness, evidence.tolerance);
            let mut layout =
                Layout::new(witness.index, &view, &evidence.stock, evidence.tolerance, budget)?;
            layout.regions.retain(|it| it.place == Place::InSight);
            let back =
                |point: Point2| witness.frame().project(slope.frame.lift(point, slope.height));
            let mut found = prisms::of_view(evidence, &layout, surfaces, budget)?;
            found.extend(
                layout
                    .regions
                    .iter()
                    .filter_map(|it| slope.recess(evidence, &layout, it, surfaces)),
            );
            for mut feature in found {
                feature.seen = feature.seen.map(|it| Seen {
                    center: back(it.center),
                    spot: back(it.spot),
                    ..it
                });
                features.push(feature);
            }
        }
    }
    Ok(features)
}

/// The long slanted lines of a view's outline.
fn slopes(evidence: &Evidence, layout: &Layout) -> Vec<Slope> {
    let is_outside = |point: Point2| {
        layout.regions.iter().any(|it| it.place == Place::Outside && it.filled.contains(point))
    };
    let slope = |stroke: &Stroke| {
        let Curve2::Line { from, to } = stroke.curve else { return None };
        let (way, middle) = ((to - from).normalize(), stroke.curve.at(0.5));
        if way.amin() < LEAST_SLANT || (to - from).norm() < SHORTEST * evidence.size() {
            return None;
        }
        let out = [left_of(way), -left_of(way)]
            .into_iter()
            .find(|out| is_outside(middle + out * 4.0 * evidence.tolerance))?;
        let (towards, up) = (layout.frame().raise(out), layout.frame().towards);
        let frame = Frame { right: up.cross(&towards), up, towards };
        let [from, to]: [Point3; 2] = [from, to].map(|end| layout.frame().lift(end, 0.0));
        let span = super::ascending([from, to].map(|end| frame.project(end).x));
        Some(Slope { frame, height: frame.height(from), span })
    };
    layout.drawn.strokes().iter().filter_map(slope).collect()
}

impl Slope {
    fn is_seen_by(&self, layout: &Layout) -> bool {
        layout.view.section.is_none()
            && layout.showing(self.frame.up).is_some()
            && layout.frame().towards.dot(&self.frame.towards) > 2.0 * LEAST_SLANT
    }

    /// A region, sunk half way to the next long line behind the face.
    fn recess(
        &self,
        evidence: &Evidence,
        layout: &Layout,
        region: &Region,
        surfaces: &mut Surfaces,
    ) -> Option<Feature> {
        let ledges = evidence.ledges(self.frame.towards).into_iter();
        let long =
            ledges.filter(|it| it.range[1] - it.range[0] > 0.5 * (self.span[1] - self.span[0]));
        let walls =
            long.map(|it| self.height - it.height).filter(|&it| it > 4.0 * evidence.tolerance);
        let depth = walls.reduce(f64::min)?.min(region.width) / 2.0;
        let range = [self.height - depth, evidence.beyond(self.frame.towards)[1]];
        let sweep = Sweep::of_figure(self.frame, region.filled.clone(), range, surfaces);
        let seen =
            Seen { view: layout.index, center: region.filled.bounds.center(), spot: region.spot };
        let kind = kind_of(&region.filled, evidence.tolerance);
        Some(Feature::new(kind, Basis::Level, vec![sweep.into()], Some(seen)))
    }

    /// The lines of a view that lie within the face, as they are seen straight on.
    fn true_shape(&self, witness: &Layout, tolerance: f64) -> View {
        let onto = |point: Point2| {
            let (start, way) = (witness.frame().lift(point, 0.0), witness.frame().towards);
            let distance = (self.height - self.frame.height(start)) / way.dot(&self.frame.towards);
            self.frame.project(start + way * distance)
        };
        let origin = onto(Point2::origin());
        let linear = Matrix2::from_columns(
            &[Vector2::x(), Vector2::y()].map(|way| onto(way.into()) - origin),
        );
        let in_sight = witness.drawn.strokes().iter().filter(|it| it.style == Style::Solid);
        let curves = in_sight.map(|it| it.curve.mapped(&linear, origin.coords));
        let within = curves.filter(|curve| {
            self.span[0] - tolerance < curve.bounds().min.x
                && curve.bounds().max.x < self.span[1] + tolerance
        });
        let curves: Vec<Curve2> = within.map(|curve| rounded(curve, tolerance)).collect();
        let is_a_circle =
            |curve: &&Curve2| matches!(curve, Curve2::Arc { sweep, .. } if *sweep > 6.0);
        // What shows within a hole is its far rim, which does not lie in the face.
        let is_in_a_hole = |curve: &Curve2| {
            let mut circles = curves.iter().filter(is_a_circle).map(Curve2::bounds);
            !is_a_circle(&curve)
                && circles
                    .any(|it| (curve.at(0.5) - it.center()).norm() < it.size().x / 2.0 - tolerance)
        };
        let own = curves.iter().filter(|curve| !is_in_a_hole(curve));
        View::new(self.frame, own.map(|curve| Stroke::new(curve.clone(), Style::Solid)).collect())
    }
}

/// An ellipse that has come out nearly round, as a circle.
fn rounded(curve: Curve2, tolerance: f64) -> Curve2 {
    let (bounds, [from, to]) = (curve.bounds(), curve.ends());
    let (center, radius) = (bounds.center(), bounds.size().mean() / 2.0);
    let is_on = |point: &Point2| ((point - center).norm() - radius).abs() <= 2.0 * tolerance;
    let is_round = (to - from).norm() <= tolerance && curve.polyline(0.2).iter().all(is_on);
    if is_round { Curve2::circle(center, radius) } else { curve }
}
