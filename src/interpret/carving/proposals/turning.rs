//! Lines beside an axis, taken for the profile of something bored or turned about it.

use std::f64::consts::PI;

use super::{Evidence, ascending, overlap};
use crate::drawing::Style;
use crate::geometry::{Axis, Bounds2, Curve2, OFF_MIDDLE, Point2, Tolerance, Vector2, Vector3};
use crate::interpret::carving::feature::{Basis, Feature, Kind};
use crate::interpret::carving::figure::{Figure, Segment, left_of};
use crate::interpret::carving::regions::{Layout, Place, Ring};
use crate::interpret::carving::surfaces::{Surfaces, is_same_axis};
use crate::interpret::carving::tool::{Sweep, Tool, heights};
use crate::support::{Budget, Exhausted};

/// A region with more lines than this is not searched for the two sides of a hole.
const MOST_FLANKS: usize = 40;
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

/// An axis, and the radii of the arcs that are drawn about it.
struct Spindle {
    axis: Axis,
    radii: Vec<f64>,
    /// It has a centre line or a whole circle, so even one side of a profile speaks for it.
    is_sure: bool,
}

fn spindles(evidence: &Evidence) -> Vec<Spindle> {
    let mut all: Vec<Spindle> = Vec::new();
    let mut add = |axis: Axis, radii: Vec<f64>, is_sure: bool| match all
        .iter_mut()
        .find(|known| is_same_axis(&known.axis, &axis, evidence.tolerance))
    {
        Some(known) => {
            (known.radii, known.is_sure) =
                ([&known.radii[..], &radii].concat(), known.is_sure || is_sure)
        }
        None => all.push(Spindle { axis, radii, is_sure }),
    };
    for layout in &evidence.layouts {
        for circles in
            layout.circles.iter().filter(|it| it.rings.iter().any(|ring| ring.drawn > 0.3))
        {
            let axis =
                Axis::through(layout.frame().lift(circles.center, 0.0), layout.frame().towards);
            let radii = circles.rings.iter().map(|ring| ring.radius).collect();
            add(axis, radii, circles.rings.iter().any(|ring| ring.is_whole()));
        }
    }
    for layout in &evidence.layouts {
        let drawn = layout.view.centre_lines.iter().map(|&[from, to]| (from, to - from, None));
        for (point, way, radius) in drawn.chain(hole_middles(layout, evidence.tolerance)) {
            let Some(mut way) = way.try_normalize(evidence.tolerance) else { continue };
            if way.amin() < 1e-3 {
                way = Vector2::ith(way.iamax(), 1.0);
            }
            for height in depths_of_axis(evidence, layout, point, way, radius) {
                add(
                    Axis::through(layout.frame().lift(point, height), layout.frame().raise(way)),
                    Vec::new(),
                    radius.is_none(),
                );
            }
        }
    }
    all
}

/// The lines midway between two sides of an empty region of a section, or of a slanted hidden
/// one, each with half the width.
fn hole_middles(layout: &Layout, tolerance: f64) -> Vec<(Point2, Vector2, Option<f64>)> {
    let mut middles = Vec::new();
    for region in &layout.regions {
        let is_void = layout
            .view
            .section
            .as_ref()
            .is_some_and(|it| region.place == Place::InSight && !it.is_hatched(region.spot));
        let lines = region.filled.segments.iter().filter(|it| it.bend.is_none());
        let lines = lines.filter(|it| is_void || (it.to - it.from).amin() > 4.0 * tolerance);
        let lines: Vec<&Segment> =
            lines.filter(|_| is_void || region.place == Place::Hidden).take(MOST_FLANKS).collect();
        for (place, a) in lines.iter().enumerate() {
            let way = a.tangent(a.from);
            let range =
                |line: &Segment| ascending([line.from, line.to].map(|end| end.coords.dot(&way)));
            for b in &lines[..place] {
                let [first, second] = [b.from, b.to].map(|end| way.perp(&(end - a.from)));
                let shortest = a.curve().length().min(b.curve().length());
                if (first - second).abs() <= 2.0 * tolerance
                    && first > 8.0 * tolerance
                    && overlap(range(a), range(b)) > 0.3 * shortest
                {
                    middles.push((a.from + left_of(way) * first / 2.0, way, Some(first / 2.0)));
                }
            }
        }
    }
    middles
}

/// How far behind a view an axis lies that it shows from the side: at the cut, at the middle of
/// what another view shows of the same width, or at the middle of the part.
fn depths_of_axis(
    evidence: &Evidence,
    layout: &Layout,
    point: Point2,
    way: Vector2,
    radius: Option<f64>,
) -> Vec<f64> {
    let (towards, tolerance) = (layout.frame().towards, evidence.tolerance);
    if let Some(section) = &layout.view.section {
        return vec![section.height_at(point).unwrap_or(section.height)];
    }
    let mut depths = Vec::new();
    for other in &evidence.layouts {
        let Some(deep) = other.showing(towards) else { continue };
        let is_parallel = |[from, to]: &&[Point2; 2]| (to - from).dot(&deep).abs() <= tolerance;
        let axes = other
            .view
            .centre_lines
            .iter()
            .filter(is_parallel)
            .filter(|_| other.showing(layout.frame().raise(way)).is_some() || way.amin() > 0.0);
        depths.extend(axes.map(|ends| ends[0].coords.dot(&deep)).take(8));
        let bent = other
            .drawn
            .strokes()
            .iter()
            .map(|it| &it.curve)
            .filter(|it| !matches!(it, Curve2::Line { .. }));
        for curve in bent.filter(|_| way.amin() > 0.0) {
            let (middle, half) = match curve.as_conic() {
                Some((center, [a, b], _)) => (center, a.dot(&deep).hypot(b.dot(&deep))),
                None => (curve.bounds().center(), curve.bounds().size().dot(&deep.abs()) / 2.0),
            };
            let is_as_wide =
                radius.is_some_and(|radius| (half - radius).abs() <= 0.02 * radius + tolerance);
            depths.extend(is_as_wide.then(|| middle.coords.dot(&deep)));
        }
    }
    // A line that runs through the centre of some circles is their axis, and stands for no other.
    let line = Axis::through(layout.frame().lift(point, 0.0), layout.frame().raise(way));
    let is_taken = evidence.end_views(&line).any(|end| {
        let mut centers = end.circles.iter().map(|it| end.frame().lift(it.center, 0.0));
        centers.any(|it| way.perp(&(layout.frame().project(it) - point)).abs() <= 2.0 * tolerance)
    });
    depths.extend(
        (!is_taken || radius.is_some()).then(|| evidence.stock.center().coords.dot(&towards)),
    );
    super::distinct(depths, tolerance)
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
            Feature::new(
                kind,
                if radius == self.clear { outside } else { basis },
                vec![self.tool(own, radius, surfaces)],
                seen.filter(|_| radius < self.clear),
            )
        };
        let can_be_drilled = (basis == Basis::Drawn
            || own.to.y - own.from.y < DEEPEST * 2.0 * most)
            && !self.rings(least).any(|it| it.is_a_round);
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
        outline.sort_by(|a, b| a.from.y.total_cmp(&b.from.y));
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
