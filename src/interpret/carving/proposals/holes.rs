//! Holes and pockets whose depths count from the face that they start in: those that a callout or
//! the user gives, and those that must be guessed.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::{Evidence, GivenDepth, kind_of};
use crate::drawing::{Depth, HoleNote};
use crate::geometry::figure::{Figure, left_of};
use crate::geometry::{Axis, Point2, heading};
use crate::interpret::carving::feature::{Basis, Feature, Kind, Seen};
use crate::interpret::carving::layout::{Circles, Layout};
use crate::interpret::carving::rays::Ray;
use crate::interpret::carving::regions::{Place, Region, Rim};
use crate::interpret::carving::surfaces::Surfaces;
use crate::interpret::carving::tool::{Sweep, line_of_sight};
use crate::interpret::carving::workpiece::Workpiece;
use crate::support::Sort;

/// The whole angle of a twist drill's point, and of a metric countersink.
const DRILL_POINT: f64 = 118.0_f64.to_radians();
const COUNTERSINK: f64 = FRAC_PI_2;
/// A drawn circle within this share of a stated size is that size.
const SAME_SIZE: f64 = 0.04;
/// Screw heads are between these multiples of their clearance holes, and countersunk ones are the
/// wider. Anything narrower is a chamfer.
const HEADS: [f64; 3] = [1.4, 1.95, 2.5];
/// A counterbore leaves at least this multiple of the hole's diameter under it.
const LEAST_SEAT: f64 = 0.4;

pub(super) fn proposals(evidence: &Evidence, workpiece: &mut Workpiece) -> Vec<Feature> {
    let mut features = Vec::new();
    for layout in &evidence.layouts {
        for note in &layout.view.holes {
            features.extend(called_out(evidence, layout, note, workpiece));
        }
        for given in evidence.given.iter().filter(|given| given.view == layout.index) {
            features.extend(
                region_at(layout, given.spot)
                    .and_then(|it| pocket(evidence, layout, it, Some(given.depth), workpiece)),
            );
        }
        if !evidence.shows_all_floors(layout.frame().towards) && layout.view.section.is_none() {
            for circles in &layout.circles {
                features.extend(heads(evidence, layout, circles, workpiece));
            }
            let regions = layout.regions.iter().filter(|it| it.place == Place::InSight);
            features.extend(
                regions.filter_map(|region| pocket(evidence, layout, region, None, workpiece)),
            );
        }
    }
    features
}

/// Whether a callout, or the user, has settled what a feature would only guess at.
pub(super) fn is_overruled(evidence: &Evidence, feature: &Feature) -> bool {
    let Some(seen) = feature.seen.filter(|_| feature.basis != Basis::Stated) else { return false };
    let (layout, reach) = (&evidence.layouts[seen.view], 4.0 * evidence.tolerance);
    let is_given = |given: &GivenDepth| {
        let region = region_at(layout, given.spot).filter(|_| given.view == seen.view);
        region.is_some_and(|it| {
            (it.filled.bounds.center() - seen.center).norm() <= reach
                && it.pierced.as_ref().unwrap_or(&it.filled).contains(seen.spot)
        })
    };
    let is_called_out = |note: &HoleNote| {
        let [bore, head] = sizes(layout, note, evidence.tolerance);
        let is_sized = |diameter: f64, radius: Option<f64>| {
            radius.is_some_and(|it| (diameter / 2.0 - it).abs() <= reach)
        };
        let has_head =
            note.countersink.is_some() || note.counterbore.is_some_and(|it| it.depth.is_some());
        (note.center - seen.center).norm() <= reach.max(0.1 * bore.unwrap_or(0.0))
            && match feature.kind {
                Kind::Hole(diameter) if is_sized(diameter, bore) => note.depth.is_some(),
                Kind::Hole(diameter)
                | Kind::Counterbore(diameter)
                | Kind::Countersink(diameter) => has_head && is_sized(diameter, head),
                _ => false,
            }
    };
    // What a section or a hidden line shows outranks what is written.
    let is_shown = feature.basis == Basis::Drawn
        && matches!(feature.tools[0].sweeps[0], Sweep::Revolution { .. });
    evidence.given.iter().any(is_given)
        || (!is_shown && layout.view.holes.iter().any(is_called_out))
}

fn region_at<'a>(layout: &'a Layout, spot: Point2) -> Option<&'a Region> {
    let mut regions = layout.regions.iter().filter(|it| it.place != Place::Outside);
    regions.find(|it| it.pierced.as_ref().unwrap_or(&it.filled).contains(spot))
}

fn circles_of<'a>(layout: &'a Layout, note: &HoleNote, tolerance: f64) -> Option<&'a Circles> {
    layout.circles.iter().find(|it| {
        (it.center - note.center).norm() <= (4.0 * tolerance).max(0.1 * it.rings[0].radius)
    })
}

/// The radii of a called-out hole and of its head, as they are drawn or else as they are written.
fn sizes(layout: &Layout, note: &HoleNote, tolerance: f64) -> [Option<f64>; 2] {
    let rings = circles_of(layout, note, tolerance).into_iter().flat_map(|it| &it.rings);
    let drawn: Vec<f64> = rings.map(|ring| ring.radius).collect();
    let like = |diameter: f64| {
        drawn.iter().copied().find(|it| (2.0 * it / diameter - 1.0).abs() <= SAME_SIZE)
    };
    let bore = note
        .diameter
        .and_then(like)
        .or(drawn.first().copied())
        .or(note.diameter.map(|it| it / 2.0));
    let head =
        note.counterbore.map(|it| it.diameter).or(note.countersink.map(|it| it.diameter)).and_then(
            |written| match written {
                Some(diameter) => like(diameter).or(Some(diameter / 2.0)),
                None => drawn.iter().copied().find(|&it| Some(it) > bore),
            },
        );
    [bore, head.filter(|&head| Some(head) > bore)]
}

/// The heights of the face that a figure lies in, of the back of that wall, and of the last face.
fn faces_round(
    layout: &Layout,
    rim: impl Iterator<Item = Point2>,
    workpiece: &Workpiece,
) -> Option<[f64; 3]> {
    let hits = rim.map(|point| workpiece.along(&line_of_sight(layout.frame(), point)));
    let mut found: Vec<[f64; 3]> = hits
        .filter(|hits| !hits.is_empty())
        .map(|hits| [0, 1, hits.len() - 1].map(|it| -hits[it].distance))
        .collect();
    found.sort_by_number(|it| it[0]);
    // On a round face the highest side is the one that depths count from.
    let is_flat = |faces: &&[f64; 3]| {
        3 * found.iter().filter(|it| (it[0] - faces[0]).abs() <= workpiece.tolerance()).count()
            > found.len()
    };
    found.iter().rev().find(is_flat).or(found.last()).copied()
}

/// Cuts about one axis, from the viewer's side or from the far one.
struct Drill<'a> {
    layout: &'a Layout<'a>,
    center: Point2,
    /// The heights of the near face, the back of its wall, and the far face.
    faces: [f64; 3],
    beyond: [f64; 2],
}

impl<'a> Drill<'a> {
    fn new(
        evidence: &Evidence,
        layout: &'a Layout<'a>,
        center: Point2,
        radius: f64,
        workpiece: &Workpiece,
    ) -> Option<Self> {
        let reach = 1.01 * radius + 3.0 * evidence.tolerance;
        let rim = (0..8).map(|step| center + heading(0.01 + f64::from(step) * TAU / 8.0) * reach);
        let faces = faces_round(layout, rim, workpiece)?;
        Some(Self { layout, center, faces, beyond: evidence.beyond(layout.frame().towards) })
    }

    /// From a profile of radii and heights towards the viewer, which is closed along the axis.
    fn feature(
        &self,
        kind: Kind,
        basis: Basis,
        profile: &[[f64; 2]],
        spot: f64,
        surfaces: &mut Surfaces,
    ) -> Feature {
        let frame = self.layout.frame();
        let axis = Axis::through(frame.lift(self.center, 0.0), frame.towards);
        let sense = axis.direction().dot(&frame.towards).signum();
        let ends = [[0.0, profile[profile.len() - 1][1]], [0.0, profile[0][1]]];
        let corners: Vec<Point2> = profile
            .iter()
            .chain(&ends)
            .map(|&[radius, height]| Point2::new(radius, height * sense))
            .collect();
        let seen = Seen {
            view: self.layout.index,
            center: self.center,
            spot: self.center + heading(1.0) * spot,
        };
        Feature::new(
            kind,
            basis,
            vec![Sweep::revolution(axis, Figure::polygon(&corners), surfaces).into()],
            Some(seen),
        )
    }

    /// A counterbore or a countersink. It is cut only where its hole goes on below it.
    fn head(
        &self,
        (kind, basis): (Kind, Basis),
        [bore, head]: [f64; 2],
        [side, slope]: [f64; 2],
        is_near: bool,
        surfaces: &mut Surfaces,
    ) -> Feature {
        let (outside, face, inwards) = if is_near {
            (self.beyond[1], self.faces[0], -1.0)
        } else {
            (self.beyond[0], self.faces[2], 1.0)
        };
        let foot = face + inwards * (side + slope);
        let profile = [[head, outside], [head, face + inwards * side], [bore, foot]];
        let frame = self.layout.frame();
        let origin =
            frame.lift(self.center + heading(1.0) * 0.5 * bore, foot + inwards * 0.05 * bore);
        Feature {
            air: vec![Ray { origin, way: frame.towards }],
            ..self.feature(kind, basis, &profile, (bore + head) / 2.0, surfaces)
        }
    }
}

fn called_out(
    evidence: &Evidence,
    layout: &Layout,
    note: &HoleNote,
    workpiece: &mut Workpiece,
) -> Vec<Feature> {
    let [Some(bore), head] = sizes(layout, note, evidence.tolerance) else { return Vec::new() };
    let circles = circles_of(layout, note, evidence.tolerance);
    let rings = || {
        circles
            .into_iter()
            .flat_map(|it| &it.rings)
            .filter(|ring| ring.in_sight > 1.0)
            .map(|ring| ring.radius)
    };
    let mouth = rings().filter(|&it| it <= head.unwrap_or(bore) * HEADS[0]).fold(bore, f64::max);
    let center = circles.map_or(note.center, |it| it.center);
    let Some(drill) = Drill::new(evidence, layout, center, mouth, workpiece) else {
        return Vec::new();
    };
    let (surfaces, [low, high]) = (&mut workpiece.surfaces, drill.beyond);
    let profiles = match note.depth {
        Some(Depth::Through) => {
            vec![vec![[bore, high], [bore, low]], vec![[bore, high], [bore, drill.faces[1]]]]
        }
        Some(Depth::Blind(depth)) => {
            let (floor, point) = (drill.faces[0] - depth, bore / (DRILL_POINT / 2.0).tan());
            vec![
                vec![[bore, high], [bore, floor], [0.0, floor - point]],
                vec![[bore, high], [bore, floor]],
            ]
        }
        None => Vec::new(),
    };
    let mut features: Vec<Feature> = profiles
        .iter()
        .map(|it| drill.feature(Kind::Hole(2.0 * bore), Basis::Stated, it, 0.5 * bore, surfaces))
        .collect();
    if let Some(Depth::Blind(depth)) = note.depth {
        // A callout is often for the like holes in the far face too, which only a section shows.
        let (floor, point) = (drill.faces[2] + depth, bore / (DRILL_POINT / 2.0).tan());
        for profile in
            [&[[bore, low], [bore, floor], [0.0, floor + point]][..], &[[bore, low], [bore, floor]]]
        {
            features.push(drill.feature(
                Kind::Hole(2.0 * bore),
                Basis::Drawn,
                profile,
                0.5 * bore,
                surfaces,
            ));
        }
    }
    let shape = head.and_then(|head| match (note.counterbore, note.countersink) {
        (Some(bored), _) => Some((head, Kind::Counterbore(2.0 * head), [bored.depth?, 0.0])),
        (_, sunk) => Some((
            head,
            Kind::Countersink(2.0 * head),
            [0.0, (head - bore) / (sunk?.angle.unwrap_or(COUNTERSINK) / 2.0).tan()],
        )),
    });
    if let Some((head, kind, depths)) = shape {
        let is_near = rings().any(|radius| radius == head);
        let cut = drill.head((kind, Basis::Stated), [bore, head], depths, is_near, surfaces);
        // A head that no view shows explains no line, so it comes with its hole.
        match is_near {
            true => features.push(cut),
            false => features.iter_mut().for_each(|it| {
                *it = Feature::new(
                    it.kind,
                    it.basis,
                    [&it.tools[..], &cut.tools[..]].concat(),
                    it.seen,
                )
            }),
        }
    }
    features
}

/// The counterbores and countersinks that two circles about one centre may stand for.
fn heads(
    evidence: &Evidence,
    layout: &Layout,
    circles: &Circles,
    workpiece: &mut Workpiece,
) -> Vec<Feature> {
    let whole: Vec<f64> = circles
        .rings
        .iter()
        .filter(|ring| ring.in_sight > 0.6 * TAU)
        .map(|ring| ring.radius)
        .collect();
    let note = layout
        .view
        .holes
        .iter()
        .find(|note| (note.center - circles.center).norm() <= 0.1 * circles.rings[0].radius);
    let mut features = Vec::new();
    for (bore, head) in whole
        .windows(2)
        .map(|pair| (pair[0], pair[1]))
        .filter(|(bore, head)| (HEADS[0]..HEADS[2]).contains(&(head / bore)))
    {
        let Some(drill) = Drill::new(evidence, layout, circles.center, head, workpiece) else {
            continue;
        };
        let wall = drill.faces[0] - drill.faces[1];
        let has_room = wall >= 2.0 * bore * (1.0 + LEAST_SEAT);
        let is_bored =
            note.is_some_and(|it| it.counterbore.is_some()) || (has_room && head / bore < HEADS[1]);
        let depth = if has_room { 2.0 * bore } else { wall / 2.0 };
        let shapes = [
            (Kind::Counterbore(2.0 * head), [depth, 0.0], is_bored),
            (Kind::Countersink(2.0 * head), [0.0, head - bore], !is_bored),
        ];
        for (kind, depths, is_usual) in shapes {
            let basis = if is_usual { Basis::Usual } else { Basis::Possible };
            features.push(drill.head(
                (kind, basis),
                [bore, head],
                depths,
                true,
                &mut workpiece.surfaces,
            ));
        }
    }
    features
}

/// A region, sunk to a given depth or else half way through the wall that it lies in, unless
/// it is too narrow for that. In bent sheet it leaves a floor of the sheet's thickness.
fn pocket(
    evidence: &Evidence,
    layout: &Layout,
    region: &Region,
    depth: Option<f64>,
    workpiece: &mut Workpiece,
) -> Option<Feature> {
    if depth.is_none() && evidence.is_a_strip(region) {
        return None;
    }
    let outside = region.filled.segments.iter().take(16).map(|segment| {
        let middle = segment.curve().at(0.5);
        middle - left_of(segment.tangent(middle)) * 4.0 * evidence.tolerance
    });
    let [face, back, _] = faces_round(layout, outside, workpiece)?;
    let [low, high] = evidence.beyond(layout.frame().towards);
    let width = region.filled.widest_spot().map_or(region.width, |(_, width)| width);
    let usual =
        ((face - back) / 2.0).min(width * if region.rim == Rim::Hemmed { 0.5 } else { 2.0 });
    // Where bent sheet seems thicker than it is, the region is the inside of a tray.
    let hollow = evidence
        .gauge()
        .map(|gauge| face - back - gauge)
        .filter(|&it| it > 4.0 * evidence.tolerance);
    let floor = (face - depth.or(hollow).unwrap_or(usual)).max(low);
    let sweep = Sweep::of_figure(
        *layout.frame(),
        region.filled.clone(),
        [floor, high],
        &mut workpiece.surfaces,
    );
    let seen =
        Seen { view: layout.index, center: region.filled.bounds.center(), spot: region.spot };
    let basis = match (depth, hollow) {
        (Some(_), _) => Basis::Stated,
        (None, Some(_)) => Basis::Usual,
        (None, None) => Basis::Invented,
    };
    let kind = kind_of(&region.filled, evidence.tolerance);
    let feature = Feature::new(kind, basis, vec![sweep.into()], Some(seen));
    Some(if depth.or(hollow).is_some() {
        feature
    } else {
        evidence.sited(feature, layout, region, width)
    })
}
