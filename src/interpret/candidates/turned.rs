//! The cylinders, cones, spheres and tori that a face could lie on.
//!
//! An arc gives an axis and a cylinder. A line or an arc that another view shows beside that axis
//! gives the profile of a cone, a sphere or a torus, if something else in the drawing agrees.

use std::f64::consts::PI;

use super::blends::{rough_fillet, turned_about};
use super::overlay::{Overlay, is_slanted};
use super::overlays::Overlays;
use super::planes::widest_across;
use crate::drawing::Stroke;
use crate::geometry::{
    Axis, Curve2, OFF_MIDDLE, Point2, PointPool, Profile, Tolerance, Turned, Vector2, Vector3,
    fractions,
};
use crate::support::{Budget, Exhausted};

/// Over a wider angle than this, an arc is a true one: no other curve stays so close to a circle.
const TELLING_SWEEP: f64 = 0.7;

pub(super) fn turned_surfaces(
    overlays: &Overlays,
    blends: Vec<Turned>,
    budget: &Budget,
) -> Result<Vec<Turned>, Exhausted> {
    let tolerance = overlays.tolerance;
    let mut found = Distinct { all: Vec::new(), size: overlays.bounds.size().norm(), tolerance };
    for overlay in &overlays.all {
        for (axis, radii) in axes(overlay, tolerance) {
            budget.check()?;
            radii.iter().for_each(|&radius| found.add(Turned::cylinder(axis, radius)));
            for (end, side, across) in overlays.pairs().filter(|pair| std::ptr::eq(pair.0, overlay))
            {
                let lathe = Lathe { axis, radii: &radii, end, side, across, tolerance };
                side.drawn()
                    .iter()
                    .flat_map(|stroke| lathe.turn(stroke))
                    .for_each(|turned| found.add(turned));
            }
        }
    }
    for (square_on, other, _) in overlays.pairs() {
        budget.check()?;
        for cylinder in slanted_cylinders(square_on, other, tolerance) {
            found.add(cylinder);
            slanted_cones(&cylinder, square_on, tolerance).for_each(|cone| found.add(cone));
        }
    }
    blends.into_iter().for_each(|turned| found.add(turned));
    Ok(found.all)
}

/// The centres of an overlay's arcs, each with the radii about it.
fn axes(overlay: &Overlay, tolerance: f64) -> Vec<(Axis, Vec<f64>)> {
    let mut centers = PointPool::new(tolerance);
    let mut axes: Vec<(Axis, Vec<f64>)> = Vec::new();
    let arcs = overlay.curves().filter_map(|curve| match *curve {
        Curve2::Arc { center, radius, sweep, .. }
            if sweep > TELLING_SWEEP || !is_scrap(curve, overlay, tolerance) =>
        {
            Some((center, radius))
        }
        _ => None,
    });
    let rough = overlay.curves().enumerate().filter_map(|(place, curve)| match curve {
        Curve2::Line { .. } | Curve2::Arc { .. } => None,
        _ => rough_fillet(overlay, place, tolerance),
    });
    for (center, radius) in arcs.chain(rough) {
        let place = centers.insert(center);
        if place == axes.len() {
            axes.push((
                Axis::through(overlay.frame.lift(center, 0.0), overlay.frame.towards),
                Vec::new(),
            ));
        }
        axes[place].1.push(radius);
    }
    axes
}

/// Whether an arc lies on the circle of a longer one beside it. Programs fit such arcs to edges that
/// run round a cylinder, and a second cylinder so close to the first would cut it into slivers.
fn is_scrap(arc: &Curve2, overlay: &Overlay, tolerance: f64) -> bool {
    let near =
        overlay.work.near(arc.bounds()).into_iter().map(|it| &overlay.work.strokes()[it].curve);
    near.filter(|other| matches!(other, Curve2::Arc { .. }) && other.length() > arc.length()).any(
        |other| {
            let is_on =
                |t: f64| other.offset(arc.at(t)).abs() <= Tolerance(tolerance).constructed();
            fractions(4).all(is_on)
        },
    )
}

/// An axis as one overlay shows it end on and another from the side.
struct Lathe<'a> {
    axis: Axis,
    radii: &'a [f64],
    end: &'a Overlay,
    side: &'a Overlay,
    /// The direction in the side view that is square to the axis.
    across: Vector3,
    tolerance: f64,
}

impl Lathe<'_> {
    /// The surfaces that a curve of the side view could be the outline of, from either hand.
    fn turn(&self, Stroke { curve, slack, .. }: &Stroke) -> Vec<Turned> {
        let is_profile = match curve {
            Curve2::Line { .. } => *slack == 0.0 && is_slanted(curve.ends(), self.tolerance),
            _ => matches!(curve, Curve2::Arc { .. }),
        };
        let hands = [1.0, -1.0].into_iter().filter(|_| is_profile);
        let reached = hands.filter(|&hand| {
            curve.polyline(0.5).iter().any(|&p| self.unroll(p, hand).x > self.tolerance)
        });
        reached.filter_map(|hand| self.surface(curve, hand)).collect()
    }

    fn surface(&self, curve: &Curve2, hand: f64) -> Option<Turned> {
        let is_supported = || self.meets_a_circle(curve, hand) || self.is_mirrored(curve);
        let (is_outline, profile) = match *curve {
            Curve2::Arc { center, radius, .. } => {
                let center = self.unroll(center, hand);
                let is_outline = if center.x.abs() <= self.tolerance {
                    self.has_rims(curve, Point2::new(0.0, center.y), radius, hand)
                } else {
                    self.has_rims(curve, center, radius, hand)
                        && self.has_crests(curve, center, radius, hand)
                        && is_supported()
                };
                (is_outline, Curve2::circle(center, radius))
            }
            _ => {
                let [from, to] = curve.ends().map(|end| self.on_its_circle(self.unroll(end, hand)));
                // A lone line that runs on across the axis is a flat face.
                let is_across = from.x.min(to.x) < -Tolerance(self.tolerance).clear();
                (
                    if is_across { self.is_mirrored(curve) } else { is_supported() },
                    Curve2::Line { from, to },
                )
            }
        };
        is_outline.then(|| turned_about(self.axis, &profile, self.tolerance))
    }

    /// A point of the side view as its distance to one hand of the axis and its height.
    fn unroll(&self, point: Point2, hand: f64) -> Point2 {
        let point = self.side.frame.lift(point, 0.0);
        Point2::new(
            (point - self.axis.at(0.0)).dot(&self.across) * hand,
            self.axis.frame.height(point),
        )
    }

    fn roll(&self, point: Point2, hand: f64) -> Point2 {
        self.side.frame.project(self.axis.at(point.y) + self.across * hand * point.x)
    }

    fn has_circle(&self, radius: f64) -> bool {
        self.radii.iter().any(|drawn| (drawn - radius).abs() <= Tolerance(self.tolerance).mutual())
    }

    /// A point of a profile, moved onto the circle that is drawn for it, if one is. A cone must
    /// meet that circle's cylinder, though its outline may be that of a neighbour a hair away.
    fn on_its_circle(&self, point: Point2) -> Point2 {
        let gap = |radius: &f64| (radius - point.x).abs();
        let nearest = self.radii.iter().copied().min_by(|a, b| gap(a).total_cmp(&gap(b)));
        Point2::new(nearest.filter(|_| self.has_circle(point.x)).unwrap_or(point.x), point.y)
    }

    fn meets_a_circle(&self, curve: &Curve2, hand: f64) -> bool {
        let marks = self.side.nodes.points().iter().copied().chain(curve.extremes());
        let mut on_circles = marks.filter(|&mark| self.has_circle(self.unroll(mark, hand).x));
        // A boss that ends just where a round begins would pass for the crest of a torus.
        let is_crest = |mark: Point2| {
            let from_axis = |point| self.unroll(point, hand).x;
            curve.as_conic().is_some_and(|(center, ..)| {
                (from_axis(center) - from_axis(mark)).abs() <= Tolerance(self.tolerance).mutual()
            })
        };
        on_circles.any(|mark| curve.distance(mark) <= self.tolerance && !is_crest(mark))
    }

    fn is_mirrored(&self, curve: &Curve2) -> bool {
        [0.1, OFF_MIDDLE, 0.9]
            .iter()
            .all(|&t| self.side.work.touches(self.roll(self.unroll(curve.at(t), 1.0), -1.0)))
    }

    /// Whether a point of an arc's circle is off the axis and well within the arc.
    fn passes(&self, arc: &Curve2, point: Point2, hand: f64) -> bool {
        let is_whole = matches!(*arc, Curve2::Arc { sweep, .. } if sweep > 1.99 * PI);
        point.x > self.tolerance
            && (is_whole || (0.01..0.99).contains(&arc.nearest(self.roll(point, hand))))
    }

    /// Where a round profile is upright, the end view shows a circle.
    fn has_rims(&self, arc: &Curve2, center: Point2, radius: f64, hand: f64) -> bool {
        let rims = [radius, -radius].map(|reach| center + Vector2::x() * reach);
        // A groove's rim can be hidden from the end, but a ball's is then no evidence of it.
        let may_be_left_out =
            !self.end.is_complete && center.x != 0.0 && arc.length() < 1.5 * PI * radius;
        may_be_left_out
            || rims.iter().all(|&rim| !self.passes(arc, rim, hand) || self.has_circle(rim.x))
    }

    /// Where it is level, the side view shows a line. Without this and the rims, any two like
    /// holes would pass for a torus.
    fn has_crests(&self, arc: &Curve2, center: Point2, radius: f64, hand: f64) -> bool {
        let crests = [radius, -radius].map(|reach| center + Vector2::y() * reach);
        let is_drawn = |crest: Point2| {
            self.side
                .work
                .touches(self.roll(crest - Vector2::x() * radius.min(crest.x) / 3.0, hand))
        };
        !self.side.is_complete
            || crests.iter().all(|&crest| !self.passes(arc, crest, hand) || is_drawn(crest))
    }
}

/// Cylinders whose axes slant within the plane of `square_on`. That view gives the axis, from two
/// parallel outlines or from one and the shape of a square end. The other gives its depth.
fn slanted_cylinders(square_on: &Overlay, other: &Overlay, tolerance: f64) -> Vec<Turned> {
    let frame = square_on.frame;
    let drawn = square_on.drawn().iter().map(|stroke| &stroke.curve);
    let lines = drawn.filter(|curve| matches!(curve, Curve2::Line { .. }));
    let slanted: Vec<&Curve2> = lines.filter(|line| is_slanted(line.ends(), tolerance)).collect();
    let mut cylinders = Vec::new();
    let wide = widths(other, frame.towards)
        .into_iter()
        .filter(|width| width.radius > Tolerance(tolerance).clear());
    for Width { height, radius, narrowing } in wide {
        for outline in &slanted {
            let way = outline.tangent(0.5);
            let lean = frame.raise(way).dot(&other.frame.towards).abs();
            let is_square_end = narrowing.is_some_and(|narrowing| {
                (narrowing - lean).abs() * radius <= Tolerance(tolerance).mutual()
            });
            for hand in [1.0, -1.0] {
                let is_opposite = |second: &&Curve2| {
                    second.ends().iter().all(|&end| {
                        (outline.offset(end) - 2.0 * radius * hand).abs()
                            <= Tolerance(tolerance).mutual()
                    })
                };
                if is_square_end || slanted.iter().any(is_opposite) {
                    let point = outline.at(0.5) + Vector2::new(-way.y, way.x) * radius * hand;
                    cylinders.push(Turned::cylinder(
                        Axis::through(frame.lift(point, height), frame.raise(way)),
                        radius,
                    ));
                }
            }
        }
    }
    cylinders
}

/// The drill points, countersinks and chamfers of a slanted cylinder: the lines that leave one of
/// its outlines at a slope, and are mirrored at the other.
fn slanted_cones(
    cylinder: &Turned,
    side: &Overlay,
    tolerance: f64,
) -> impl Iterator<Item = Turned> {
    let (axis, reach) = (cylinder.axis, Tolerance(tolerance).constructed());
    let across = axis.direction().cross(&side.frame.towards);
    let lathe = Lathe { axis, radii: &[], end: side, side, across, tolerance };
    side.lines().filter_map(move |ends| {
        let [from, to] = ends.map(|end| lathe.unroll(end, 1.0));
        let is_on_outline = |end: Point2| cylinder.profile.distance(end).abs() <= reach;
        let is_cone = (to - from).amin() > Tolerance(tolerance).clear()
            && (is_on_outline(from) || is_on_outline(to))
            && lathe.is_mirrored(&Curve2::Line { from: ends[0], to: ends[1] });
        is_cone.then(|| turned_about(axis, &Curve2::Line { from, to }, tolerance))
    })
}

/// The middle and half the width of something drawn, along one direction.
struct Width {
    height: f64,
    radius: f64,
    /// For an ellipse, its other half-axis as a share of the radius.
    narrowing: Option<f64>,
}

fn widths(overlay: &Overlay, way: Vector3) -> Vec<Width> {
    let width = |curve: &Curve2| match curve {
        // Where pipes meet, a free curve may be all there is, and it spans the thinner one.
        Curve2::Free { .. } => {
            let bounds = curve.bounds();
            let [low, high] = [bounds.min, bounds.max]
                .map(|corner| overlay.frame.lift(corner, 0.0).coords.dot(&way));
            Some(Width {
                height: f64::midpoint(low, high),
                radius: (high - low).abs() / 2.0,
                narrowing: None,
            })
        }
        _ => {
            let (center, [wide, other]) = widest_across(curve, &overlay.frame, way)?;
            let radius = wide.dot(&way);
            let narrowing = matches!(curve, Curve2::Ellipse { .. }).then(|| other.norm() / radius);
            Some(Width { height: center.coords.dot(&way), radius, narrowing })
        }
    };
    overlay.curves().filter_map(width).collect()
}

/// Surfaces, none of them twice.
struct Distinct {
    all: Vec<Turned>,
    size: f64,
    tolerance: f64,
}

impl Distinct {
    fn add(&mut self, turned: Turned) {
        if !self.all.iter().any(|known| self.is_same(known, &turned)) {
            self.all.push(turned);
        }
    }

    fn is_same(&self, a: &Turned, b: &Turned) -> bool {
        // Each was drawn within the tolerance, so the two may be twice that apart.
        let is_near = |gap: f64| gap.abs() <= Tolerance(self.tolerance).mutual();
        let is_same_profile = match (a.profile, b.profile) {
            (
                Profile::Straight { radius: r, slope: s },
                Profile::Straight { radius: q, slope: t },
            ) => {
                // A cone's slope comes from a short line, and is judged over a tenth of the part.
                is_near((s - t) * self.size / 10.0)
                    && (r - q).abs()
                        <= Tolerance(self.tolerance).mutual() + (s - t).abs() * self.size
            }
            (Profile::Round { center: c, radius: r }, Profile::Round { center: d, radius: q }) => {
                is_near((c - d).norm()) && is_near(r - q)
            }
            _ => false,
        };
        is_same_profile
            && [0.0, self.size]
                .iter()
                .all(|&height| is_near(a.axis.reach(b.axis.at(height)).norm()))
    }
}
