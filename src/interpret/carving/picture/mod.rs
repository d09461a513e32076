//! A pictorial view as a witness. It is not to scale and its direction is not given, so it shapes
//! no feature. Once the part's [`pose`] in it is found, it tells which of two rivals it shows.

mod pose;

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;

use self::pose::{Hulls, Pose};
use super::choices::{Alternative, Choice};
use super::feature::{Basis, Feature};
use super::figure::left_of;
use super::search::Search;
use super::tool::{Sweep, heights, line_of_sight, shadow};
use super::workpiece::Workpiece;
use crate::geometry::{Bounds3, Curve2, Point2, Point3, Vector2};
use crate::support::{Exhausted, Sort};

/// The picture's lines are sampled at this many points.
const SAMPLES: usize = 1200;
/// A thread takes this many of them at a time.
const BATCH: usize = 100;
/// A line is explained by an edge within these shares of the part's size: while the pose is sought,
/// and once it is found.
const ROUGHLY: f64 = 0.012;
const CLOSELY: f64 = 0.004;
/// A picture of which less is explained shows something else, such as an assembly.
const RECOGNISED: f64 = 0.7;
/// One rival is preferred if it is better by a line of this share of its size, and by this many samples.
const TELLING: f64 = 0.3;
const LEAST_TELLING: f64 = 6.0;
/// Edges that the picture lacks are sought in a grid of this many cells a side.
const CELLS: u8 = 24;
/// Only the largest guesses are put to a picture.
const MOST_SETTLED: usize = 4;
/// A floor is tried at this many depths.
const DEPTHS: u8 = 24;

/// A picture, and how it shows the part.
struct Picture {
    /// Points of its lines, evenly spaced, each with the direction across the line.
    samples: Vec<(Point2, Vector2)>,
    /// Of all its lines.
    length: f64,
    pose: Pose,
}

impl Picture {
    fn new(curves: &[Curve2], points: &[Point3], workpiece: &Workpiece) -> Option<Self> {
        let corners: Vec<Point2> = curves.iter().flat_map(|it| it.polyline(0.1)).collect();
        let (samples, hulls) = (samples(curves), Hulls::new(points, &corners));
        // Where the outline is sure of the pose, the lines within must not pull it away.
        let merit = |pose: &Pose, stride: usize, reach: f64| {
            let some = samples.iter().step_by(stride);
            let share = explained(some, pose, reach, workpiece) as f64 * stride as f64
                / samples.len() as f64;
            share - 20.0 * pose.misfit
        };
        let mut poses: Vec<(f64, Pose)> =
            hulls.poses().into_par_iter().map(|it| (merit(&it, 12, ROUGHLY), it)).collect();
        poses.sort_by_number_descending(|it| it.0);
        let improved = poses.par_iter().take(4).map(|&(_, pose)| {
            let near = hulls.improved(pose, &[0.05], |it| merit(it, 12, ROUGHLY));
            let pose = hulls.improved(near, &[0.02, 0.008], |it| merit(it, 8, CLOSELY));
            (merit(&pose, 2, CLOSELY), pose)
        });
        let (_, pose) =
            improved.collect::<Vec<_>>().into_iter().max_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(Self { samples, length: curves.iter().map(Curve2::length).sum(), pose })
    }

    fn explained(&self, workpiece: &Workpiece) -> usize {
        let chunks = self.samples.par_chunks(BATCH);
        chunks.map(|some| explained(some.iter(), &self.pose, CLOSELY, workpiece)).sum()
    }

    /// Those less the length, in samples, of the edges in a box for which it has no line.
    fn merit(&self, place: &Bounds3, workpiece: &Workpiece) -> f64 {
        let (room, reach) = (shadow(place, &self.pose.frame), 2.0 * reach(CLOSELY, workpiece));
        let cell = room.size().max() / f64::from(CELLS);
        let point = |[x, y]: [u8; 2]| room.min + Vector2::new(f64::from(x), f64::from(y)) * cell;
        let spots = (0..=CELLS).into_par_iter().flat_map_iter(|y| (0..=CELLS).map(move |x| [x, y]));
        let face = |spot| workpiece.first_face(&line_of_sight(&self.pose.frame, point(spot)));
        let faces: BTreeMap<[u8; 2], _> = spots.map(|spot| (spot, face(spot))).collect();
        let drawn: Vec<Point2> = self.samples.iter().map(|it| self.pose.place(it.0)).collect();
        let is_undrawn = |&(&[x, y], own): &(&[u8; 2], _)| {
            [[x + 1, y], [x, y + 1]].iter().any(|next| faces.get(next).is_some_and(|it| it != own))
                && drawn.iter().all(|it| (it - point([x, y])).norm() > reach + cell)
        };
        self.explained(workpiece) as f64
            - faces.iter().filter(is_undrawn).count() as f64 * cell / self.pitch()
    }

    /// How many of the samples over a box are not explained.
    fn left_over(&self, place: &Bounds3, workpiece: &Workpiece) -> usize {
        let room = shadow(place, &self.pose.frame);
        let left_in = |some: &[(Point2, Vector2)]| {
            let near = || some.iter().filter(|it| room.contains(self.pose.place(it.0)));
            near().count() - explained(near(), &self.pose, CLOSELY, workpiece)
        };
        self.samples.par_chunks(BATCH).map(left_in).sum()
    }

    /// The length on the part from one sample to the next.
    fn pitch(&self) -> f64 {
        self.length * self.pose.scale / self.samples.len() as f64
    }

    fn share(&self, workpiece: &Workpiece) -> f64 {
        self.explained(workpiece) as f64 / self.samples.len() as f64
    }
}

fn samples(curves: &[Curve2]) -> Vec<(Point2, Vector2)> {
    let pitch = curves.iter().map(Curve2::length).sum::<f64>() / SAMPLES as f64;
    let (mut samples, mut next) = (Vec::new(), pitch / 2.0);
    for curve in curves.iter().filter(|_| pitch > 0.0) {
        let length = curve.length();
        while next < length {
            samples.push((curve.at(next / length), left_of(curve.tangent(next / length))));
            next += pitch;
        }
        next -= length;
    }
    samples
}

fn reach(share: f64, workpiece: &Workpiece) -> f64 {
    share * workpiece.stock.bounds.size().norm() + 2.0 * workpiece.tolerance()
}

/// How many samples have different faces on their two sides.
fn explained<'a>(
    samples: impl Iterator<Item = &'a (Point2, Vector2)>,
    pose: &Pose,
    share: f64,
    workpiece: &Workpiece,
) -> usize {
    let reach = reach(share, workpiece);
    let is_an_edge = |&&(point, across): &&(Point2, Vector2)| {
        let [a, b] = [reach, -reach].map(|side| {
            workpiece.first_face(&line_of_sight(&pose.frame, pose.place(point) + across * side))
        });
        a != b
    };
    samples.filter(is_an_edge).count()
}

impl Search<'_> {
    /// Puts first, in each choice, what a pictorial view shows. Gives the share of that view's
    /// lines that the part then explains, if the sheet has one with the part's outline.
    pub fn consult_picture(&mut self, choices: &mut [Choice]) -> Result<Option<f64>, Exhausted> {
        let drawn = &self.evidence.drawing.notes.pictures;
        let points = if drawn.is_empty() { Vec::new() } else { self.points_of_edges() };
        let mut best: Option<(f64, Picture)> = None;
        for curves in drawn.iter().filter(|_| !points.is_empty()) {
            self.budget.check()?;
            let rated = Picture::new(curves, &points, &self.workpiece)
                .map(|it| (it.share(&self.workpiece), it));
            best = best.into_iter().chain(rated).max_by(|a, b| a.0.total_cmp(&b.0));
        }
        let Some((share, picture)) = best else { return Ok(None) };
        for choice in choices.iter_mut().filter(|_| share >= RECOGNISED).take(MOST_SETTLED) {
            self.budget.check()?;
            self.settle(choice, &picture);
        }
        Ok(Some(picture.share(&self.workpiece)))
    }

    /// Points of the part just beside the lines of its views. Its outermost points are among them.
    fn points_of_edges(&self) -> Vec<Point3> {
        let step = 2.0 * self.evidence.tolerance;
        let aside = [[step, step], [step, -step], [-step, step], [-step, -step]].map(Vector2::from);
        let rays = self.evidence.layouts.iter().flat_map(|layout| {
            let points = layout.outline.iter().flat_map(|it| it.curve().polyline(0.2));
            let points = points.chain(layout.edges.iter().map(|it| it.from));
            points.flat_map(move |at| aside.map(|side| line_of_sight(layout.frame(), at + side)))
        });
        let rays: Vec<_> = rays.collect();
        let hits = rays.par_iter().flat_map_iter(|ray| {
            self.workpiece.finished_along(ray).into_iter().map(|hit| ray.at(hit.distance))
        });
        hits.collect()
    }

    fn settle(&mut self, choice: &mut Choice, picture: &Picture) {
        let mut floors = self.floors(choice);
        if floors.is_empty() && choice.alternatives.len() == 1 {
            return;
        }
        let (before, own) = (self.workpiece.checkpoint(), choice.alternatives[0].features.clone());
        let left = picture.left_over(&choice.places[0], &self.workpiece);
        let tried = |search: &mut Self, other: &Alternative| {
            // Among the turns of a thread, or lines that should be hidden, any floor meets a few.
            let is_cleared = |workpiece: &Workpiece| {
                other.features[0].is(&own[0])
                    || 3 * picture.left_over(&choice.places[0], workpiece) <= left
            };
            let fits =
                search.exchange(&own, &other.features, &before) && is_cleared(&search.workpiece);
            let merit = fits.then(|| picture.merit(&choice.places[0], &search.workpiece));
            search.workpiece.roll_back(&before);
            merit.unwrap_or(f64::MIN)
        };
        let telling =
            (TELLING * choice.places[0].size().norm() / picture.pitch()).max(LEAST_TELLING);
        let merits: Vec<f64> = choice.alternatives.iter().map(|it| tried(self, it)).collect();
        let (mut best, mut most) = (0, merits[0]);
        for (place, &merit) in merits.iter().enumerate() {
            (best, most) = if merit >= most + telling { (place, merit) } else { (best, most) };
        }
        let merits: Vec<f64> = floors.iter().map(|it| tried(self, it)).collect();
        // Several depths in a row are within reach of a line, and the middle one is on it.
        let top = merits.iter().copied().fold(most + telling, f64::max);
        let peak: Vec<usize> = (0..merits.len()).filter(|&at| merits[at] >= top).collect();
        if let Some(&at) = peak.get(peak.len() / 2) {
            best = choice.alternatives.len();
            choice.alternatives.push(floors.swap_remove(at));
        }
        if best > 0 {
            choice.alternatives[..=best].rotate_right(1);
            choice.is_pictured = true;
            self.exchange(&own, &choice.alternatives[0].features.clone(), &before);
            self.workpiece.commit();
        }
    }

    /// The pocket among the alternatives whose depth is guessed, at a row of other depths.
    fn floors(&mut self, choice: &Choice) -> Vec<Alternative> {
        let is_guessed =
            |it: &&Alternative| it.depth.is_some() && it.features[0].basis >= Basis::Level;
        let Some(guess) = choice.alternatives.iter().find(is_guessed) else { return Vec::new() };
        let (Sweep::Extrusion { frame, ends, .. }, Some(depth)) =
            (&guess.features[0].tools[0].sweeps[0], guess.depth)
        else {
            return Vec::new();
        };
        let ([low, _], face) = (heights(&self.evidence.stock, frame.towards), ends[0].0 + depth);
        let at_depth = |step: u8| {
            let depth = (face - low) * f64::from(step) / f64::from(DEPTHS);
            let surfaces = &mut self.workpiece.surfaces;
            let deepened = |feature: &Arc<Feature>| {
                let [Sweep::Extrusion { frame, walls, ends }] = &feature.tools[0].sweeps[..] else {
                    return None;
                };
                let sweep =
                    Sweep::extrusion(*frame, walls.clone(), [face - depth, ends[1].0], surfaces);
                Some(Arc::new(Feature::new(
                    feature.kind,
                    feature.basis,
                    vec![sweep.into()],
                    feature.seen,
                )))
            };
            let features = guess.features.iter().map(deepened).collect::<Option<_>>()?;
            Some(Alternative { features, depth: Some(depth) })
        };
        (1..DEPTHS).filter(|_| ends[0].0 > low).filter_map(at_depth).collect()
    }
}
