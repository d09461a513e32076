//! Lines beside an axis, taken for the profile of something bored or turned about it.

use std::f64::consts::PI;

use super::spindles::{Spindle, spindles};
use super::{Evidence, ascending};
use crate::drawing::{HiddenLines, Style};
use crate::geometry::figure::{Figure, Segment};
use crate::geometry::{Bounds2, Curve2, OFF_MIDDLE, Point2, Tolerance, Vector2, Vector3};
use crate::interpret::carving::feature::{Basis, Feature, Kind};
use crate::interpret::carving::layout::{Layout, Ring};
use crate::interpret::carving::rays::Ray;
use crate::interpret::carving::surfaces::Surfaces;
use crate::interpret::carving::tool::{Sweep, Tool, heights};
use crate::support::{Budget, Exhausted, Sort};

/// With no circle or centre line to show for it, no hole is deeper than this many diameters.
const DEEPEST: f64 = 20.0;
/// A draft or a rounded edge changes a radius by less than this share.
const SAME_RADIUS: f64 = 0.02;
/// A circle that is drawn over more than this angle is more than a round end.
const MOSTLY: f64 = 1.2 * PI;

pub(super) fn proposals(
    evidence: &Evidence,
    surfaces: &mut Surfaces,
    budget: &Budget,
) -> Result<Vec<Feature>, Exhausted> {
    let mut features = Vec::new();
    for spindle in spindles(evidence) {
        budget.check()?;
        for layout in &evidence.layouts {
            let Some(lathe) = Lathe::new(evidence, &spindle, layout) else { continue };
            features.extend(lathe.turned_outline(surfaces));
            for segment in lathe.profile() {
                features.extend(lathe.cuts(segment, surfaces));
            }
        }
    }
    Ok(features)
}

/// A spindle as one view shows it from the side.
struct Lathe<'a> {
    evidence: &'a Evidence<'a>,
    spindle: &'a Spindle,
    layout: &'a Layout<'a>,
    across: Vector3,
    /// A radius that clears the stock.
    clear: f64,
}

impl<'a> Lathe<'a> {
    fn new(
        evidence: &'a Evidence<'a>,
        spindle: &'a Spindle,
        layout: &'a Layout<'a>,
    ) -> Option<Self> {
        layout.showing(spindle.axis.direction())?;
        let across = spindle.axis.direction().cross(&layout.frame().towards);
        let clear = 1.05 * spindle.axis.window(&evidence.stock).max.x;
        Some(Self { evidence, spindle, layout, across, clear })
    }

    /// A point of the view as its distance to one hand of the axis, and its height along it.
    fn unroll(&self, point: Point2, hand: f64) -> Point2 {
        let (point, axis) = (self.layout.frame().lift(point, 0.0), &self.spindle.axis);
        Point2::new((point - axis.at(0.0)).dot(&self.across) * hand, axis.frame.height(point))
    }

    fn roll(&self, point: Point2, hand: f64) -> Point2 {
        self.layout.frame().project(self.spindle.axis.at(point.y) + self.across * hand * point.x)
    }

    /// What lies to one hand of the axis of a segment that runs along it, rising.
    fn beside(&self, segment: &Segment, hand: f64) -> Option<Segment> {
        let tolerance = self.evidence.tolerance;
        let mut own = segment.mapped(|point| self.unroll(point, hand));
        own = if own.from.y < own.to.y { own } else { own.reversed() };
        let is_beside = own.from.x.min(own.to.x) > -2.0 * tolerance
            && own.from.x.max(own.to.x) > 2.0 * tolerance;
        for end in [&mut own.from, &mut own.to] {
            // A drawn radius is more exact than a difference of two places, and fits the end view.
            let drawn = self
                .spindle
                .radii
                .iter()
                .chain(&[0.0])
                .find(|radius| (*radius - end.x).abs() <= 2.0 * tolerance);
            end.x = drawn.copied().unwrap_or(end.x);
        }
        (is_beside && own.to.y - own.from.y > 2.0 * tolerance).then_some(own)
    }

    fn is_mirrored(&self, own: &Segment, hand: f64) -> bool {
        let (curve, reach) = (own.curve(), self.evidence.tolerance);
        [0.15, OFF_MIDDLE, 0.85]
            .iter()
            .all(|&t| self.layout.drawn.comes_within(self.roll(curve.at(t), -hand), reach))
    }

    /// The lines and arcs of the view that could be a profile about the axis.
    fn profile(&self) -> Vec<Segment> {
        let Spindle { axis, radii, is_sure } = self.spindle;
        let view = self.layout.view;
        let depth = view.frame.height(axis.at(0.0));
        let is_in_cut = view
            .section
            .as_ref()
            .is_some_and(|it| (it.height - depth).abs() <= 4.0 * self.evidence.tolerance);
        let is_one_sided =
            *is_sure && is_in_cut && view.section.as_ref().is_some_and(|it| !it.steps.is_empty());
        let mut profile = Vec::new();
        for stroke in self.layout.drawn.strokes() {
            let segments = Segment::along(&stroke.curve, self.evidence.tolerance);
            // A spline that needs several arcs is where two faces meet, and no profile.
            if segments.len() > 1 && !matches!(stroke.curve, Curve2::Arc { .. }) {
                continue;
            }
            for (segment, hand) in segments.iter().flat_map(|it| [(it, 1.0), (it, -1.0)]) {
                let Some(own) = self.beside(segment, hand) else { continue };
                let meets_a_circle = radii.contains(&own.from.x) || radii.contains(&own.to.x);
                let is_plain =
                    own.bend.is_none() && (own.to.x - own.from.x).abs() <= self.evidence.tolerance;
                // In an end view's circles a hidden bore has been seen already, or it is not there.
                let needs_a_circle = is_plain
                    && stroke.style == Style::Dashed
                    && !radii.is_empty()
                    && !self.evidence.drawing.may_omit(view);
                if meets_a_circle
                    || is_one_sided
                    || (!needs_a_circle && self.is_mirrored(&own, hand))
                {
                    profile.push(own);
                }
            }
        }
        profile
    }

    /// Whether the stock is deep enough behind the view to hold a whole circle about the axis.
    fn has_room_for(&self, radius: f64) -> bool {
        let frame = self.layout.frame();
        let ([low, high], middle) =
            (heights(&self.evidence.stock, frame.towards), frame.height(self.spindle.axis.at(0.0)));
        (middle - low).min(high - middle) >= radius - 4.0 * self.evidence.tolerance
    }

    /// Whether the view's outline runs along a piece of profile on both hands.
    fn is_outline(&self, own: &Segment) -> bool {
        [1.0, -1.0].iter().all(|&hand| {
            let middle = self.roll(own.curve().at(OFF_MIDDLE), hand);
            self.layout
                .outline
                .iter()
                .any(|it| it.curve().distance(middle) <= 2.0 * self.evidence.tolerance)
        })
    }

    /// Those of a radius that the views along the axis have about it.
    fn rings(&self, radius: f64) -> impl Iterator<Item = &Ring> {
        let axis = &self.spindle.axis;
        let reach = (2.0 * self.evidence.tolerance).max(SAME_RADIUS * radius);
        let about = self.evidence.end_views(axis).flat_map(move |end| {
            let center = end.frame().project(axis.at(0.0));
            end.circles.iter().filter(move |it| (it.center - center).norm() <= reach)
        });
        about.flat_map(|it| &it.rings).filter(move |it| (it.radius - radius).abs() <= reach)
    }

    /// Whether a view along the axis has only about half a circle of some radius, as a plate with
    /// a round end has.
    fn is_a_round_end(&self, radius: f64) -> bool {
        self.rings(radius).any(|it| it.drawn < MOSTLY)
    }

    /// Whether a stretch is about as wide as the whole part, which a view along the axis shows to
    /// be longer, and without such a circle. It is then the side of a plate.
    fn is_a_plate(&self, radius: f64) -> bool {
        let ([low, high], axis) = (heights(&self.evidence.stock, self.across), &self.spindle.axis);
        let is_oblong = |end: &Layout| {
            let center = end.frame().project(axis.at(0.0));
            end.outline.iter().any(|it| (it.from - center).norm() > 1.5 * radius)
        };
        2.0 * radius > (1.0 - SAME_RADIUS) * (high - low)
            && self.evidence.end_views(axis).any(is_oblong)
            && self.rings(radius).all(|it| it.drawn < MOSTLY)
    }

    /// Whether an uncut view has only lines in sight for a piece of profile, as no bore has.
    fn is_in_sight(&self, own: &Segment) -> bool {
        let drawn = &self.layout.drawn;
        let mut strokes = [1.0, -1.0]
            .into_iter()
            .flat_map(|hand| drawn.through(self.roll(own.curve().at(OFF_MIDDLE), hand)));
        self.layout.view.section.is_none()
            && self.evidence.drawing.hidden_lines != HiddenLines::Solid
            && strokes.all(|it| drawn.strokes()[it].style == Style::Solid)
    }

    /// Rays from just outside the corner that a slope or an arc takes off, on each hand that draws it.
    fn beyond_corner(&self, own: &Segment) -> Vec<Ray> {
        let (axis, middle) = (&self.spindle.axis, own.curve().at(OFF_MIDDLE));
        let radius = own.from.x.max(own.to.x) + 4.0 * self.evidence.tolerance;
        let hands = [1.0, -1.0]
            .into_iter()
            .filter(|&hand| self.layout.drawn.touches(self.roll(middle, hand)));
        hands
            .map(|hand| Ray {
                origin: axis.at(middle.y) + self.across * hand * radius,
                way: axis.direction(),
            })
            .collect()
    }

    /// What lies between a piece of profile and a radius.
    fn tool(&self, own: Segment, radius: f64, surfaces: &mut Surfaces) -> Tool {
        let corners = [own.to.y, own.from.y].map(|height| Point2::new(radius, height));
        Sweep::revolution(self.spindle.axis, Figure::closing(vec![own], &corners), surfaces).into()
    }

    /// The inside bored out, the outside turned off, and for a slope or an arc just its corner.
    fn cuts(&self, own: Segment, surfaces: &mut Surfaces) -> Vec<Feature> {
        let [least, most] = ascending([own.from.x, own.to.x]);
        let is_plain = most - least <= self.evidence.tolerance;
        let seen = self.evidence.seen_along(&self.spindle.axis, f64::midpoint(least, 0.9 * most));
        let bore = if is_plain { Kind::Hole(2.0 * most) } else { Kind::Countersink(2.0 * most) };
        let corner = (!is_plain).then_some((most, Kind::Turning));
        let basis = if self.spindle.is_sure || !self.spindle.radii.is_empty() {
            Basis::Drawn
        } else {
            Basis::Usual
        };
        let is_a_boss = is_plain
            && self.spindle.is_sure
            && self.has_room_for(most)
            && self.is_outline(&own)
            && !self.is_a_round_end(most);
        let outside = match (self.is_a_plate(most), is_a_boss) {
            (true, _) => Basis::Unlikely,
            (false, true) => Basis::Implied,
            (false, false) => basis,
        };
        let cut = |(radius, kind)| {
            let tools = vec![self.tool(own, radius, surfaces)];
            if radius == self.clear {
                return Feature::new(kind, outside, tools, None);
            }
            let air = if radius > 0.0 { self.beyond_corner(&own) } else { Vec::new() };
            Feature { air, ..Feature::new(kind, basis, tools, seen) }
        };
        let can_be_drilled = (basis == Basis::Drawn
            || own.to.y - own.from.y < DEEPEST * 2.0 * most)
            && !self.rings(least).any(|it| it.is_a_round)
            && ((is_plain && self.rings(most).next().is_some()) || !self.is_in_sight(&own));
        let drilled = can_be_drilled.then_some((0.0, bore));
        let mut cuts: Vec<_> = drilled
            .into_iter()
            .chain([(self.clear, Kind::Turning)])
            .chain(corner)
            .map(cut)
            .collect();
        // No view has the circle of a slanted hole, and its sides end short of a round or sloping face.
        if is_plain && can_be_drilled && !Tolerance::is_principal(self.spindle.axis.direction()) {
            for ends in [[most, most], [most, 0.0], [0.0, most]] {
                let longer = Segment::line(
                    own.from - Vector2::y() * ends[0],
                    own.to + Vector2::y() * ends[1],
                );
                cuts.push(Feature::new(
                    bore,
                    Basis::Drawn,
                    vec![self.tool(longer, 0.0, surfaces)],
                    None,
                ));
            }
        }
        cuts
    }

    /// All outside the view's outline, if that is the same on both hands. Where no view looks
    /// along the axis, only its centre line says that the part is round.
    fn turned_outline(&self, surfaces: &mut Surfaces) -> Option<Feature> {
        let (Evidence { stock, tolerance, .. }, axis) = (self.evidence, &self.spindle.axis);
        let [low, high] = heights(stock, self.across);
        let is_central =
            (axis.at(0.0).coords.dot(&self.across) - (low + high) / 2.0).abs() <= 4.0 * tolerance;
        let outline = self.layout.outline.iter().filter(|_| is_central && self.spindle.is_sure);
        let mut outline: Vec<Segment> = outline.filter_map(|it| self.beside(it, 1.0)).collect();
        outline.sort_by_number(|it| it.from.y);
        let span = Bounds2::of(outline.iter().flat_map(|it| [it.from, it.to]));
        let is_a_graph =
            outline.windows(2).all(|pair| (pair[1].from.y - pair[0].to.y).abs() <= 4.0 * tolerance);
        if outline.is_empty() || !is_a_graph || !self.has_room_for(0.8 * span.max.x) {
            return None;
        }
        let mut chain: Vec<Segment> = Vec::new();
        for mut next in outline {
            match chain.last().map(|last| last.to) {
                Some(end) if (next.from - end).norm() <= 4.0 * tolerance => next.from = end,
                Some(end) => chain.push(Segment::line(end, next.from)),
                None => {}
            }
            chain.push(next);
        }
        let corners = [span.max.y, span.min.y].map(|height| Point2::new(self.clear, height));
        let sweep = Sweep::revolution(*axis, Figure::closing(chain, &corners), surfaces);
        let has_end_view = self.evidence.end_views(axis).next().is_some();
        Some(Feature::new(
            Kind::Turning,
            if has_end_view { Basis::Through } else { Basis::Implied },
            vec![sweep.into()],
            None,
        ))
    }
}
