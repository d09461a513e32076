//! The directions from which a part has the outline of a picture.
//!
//! A convex outline is known by how far it reaches in each direction. Less its first harmonic, that
//! function does not change when the outline is moved, and its mean gives the scale.

use std::f64::consts::{PI, TAU};

use nalgebra::Rotation3;
use rayon::prelude::*;

use crate::geometry::{Frame, Point2, Point3, Vector2, Vector3, heading};
use crate::support::Sort;

/// An outline's reach is taken in this many directions.
const HEADINGS: usize = 60;
/// The part is first looked at from this many.
const OUTLOOKS: usize = 400;
/// So many of the best are improved.
const SEEDS: usize = 96;
/// An outline that is off by more than this share of its size is another's.
const WORST_MISFIT: f64 = 0.015;
/// Poses within this angle are one.
const SAME_POSE: f64 = 0.04;

/// How a picture shows the part.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pose {
    pub frame: Frame,
    /// The length on the part of a unit of the picture.
    pub scale: f64,
    shift: Vector2,
    /// How far the two outlines are apart, as a share of their size.
    pub misfit: f64,
}

/// The convex outline of some points.
struct Outline {
    center: Vector2,
    radius: f64,
    /// From the centre, as shares of the radius.
    reaches: [f64; HEADINGS],
}

/// A part and a picture, by their outermost points.
pub(super) struct Hulls {
    part: Vec<Point3>,
    picture: Outline,
}

impl Pose {
    /// A point of the picture in the view of this pose.
    pub fn place(&self, point: Point2) -> Point2 {
        point * self.scale + self.shift
    }
}

impl Outline {
    fn of(points: &[Point2]) -> Self {
        static WAYS: std::sync::LazyLock<[Vector2; HEADINGS]> =
            std::sync::LazyLock::new(|| std::array::from_fn(|at| heading(turn(at))));
        let (ways, count) = (&*WAYS, HEADINGS as f64);
        // Point by point, and with no `max`, so that several headings are taken at once.
        let mut reaches = [f64::MIN; HEADINGS];
        for point in points {
            for (reach, way) in reaches.iter_mut().zip(ways) {
                let own = point.x * way.x + point.y * way.y;
                *reach = if own > *reach { own } else { *reach };
            }
        }
        let center =
            ways.iter().zip(reaches).map(|(way, reach)| way * reach).sum::<Vector2>() * 2.0 / count;
        let radius = reaches.iter().sum::<f64>() / count;
        let reaches = std::array::from_fn(|at| (reaches[at] - center.dot(&ways[at])) / radius);
        Self { center, radius, reaches }
    }

    /// From another that is turned back by some headings.
    fn distance(&self, other: &Self, roll: usize) -> f64 {
        let rolled = other.reaches.iter().cycle().skip(roll);
        let squares = self.reaches.iter().zip(rolled).map(|(a, b)| (a - b) * (a - b));
        (squares.sum::<f64>() / HEADINGS as f64).sqrt()
    }
}

impl Hulls {
    pub fn new(part: &[Point3], picture: &[Point2]) -> Self {
        let farthest = |way: Vector3| {
            (0..part.len())
                .max_by(|&a, &b| part[a].coords.dot(&way).total_cmp(&part[b].coords.dot(&way)))
        };
        let mut outermost: Vec<usize> = outlooks().filter_map(farthest).collect();
        outermost.sort_unstable();
        outermost.dedup();
        Self {
            part: outermost.into_iter().map(|at| part[at]).collect(),
            picture: Outline::of(picture),
        }
    }

    /// All that fit. A symmetric part has several, which only the lines within can tell apart.
    pub fn poses(&self) -> Vec<Pose> {
        let mut seeds: Vec<(f64, Frame)> = Vec::from_iter(outlooks())
            .into_par_iter()
            .flat_map_iter(|way| self.rolls(Frame::facing(way)))
            .collect();
        seeds.sort_by_number(|it| it.0);
        let improved = seeds.par_iter().take(SEEDS).map(|&(_, frame)| {
            self.improved(self.pose(frame), &[0.08, 0.04, 0.02, 0.01, 0.005, 0.002], |it| {
                -it.misfit
            })
        });
        let mut poses: Vec<Pose> = Vec::new();
        for pose in improved.collect::<Vec<_>>() {
            let is_same = |known: &Pose| {
                let [a, b] = [known.frame, pose.frame];
                (a.towards - b.towards).norm().max((a.up - b.up).norm()) < SAME_POSE
            };
            poses
                .extend((pose.misfit < WORST_MISFIT && !poses.iter().any(is_same)).then_some(pose));
        }
        poses
    }

    /// Turns a pose about the part's axes, by ever smaller steps, for as long as its merit grows.
    pub fn improved(&self, mut pose: Pose, steps: &[f64], merit: impl Fn(&Pose) -> f64) -> Pose {
        /// Each step is half the last, so more would only wander.
        const MOST_ROUNDS: usize = 3;
        let mut best = merit(&pose);
        for &step in steps {
            for _ in 0..MOST_ROUNDS {
                let before = best;
                for turn in (0..3).flat_map(|axis| [step, -step].map(|it| Vector3::ith(axis, it))) {
                    let next = self.pose(turned(pose.frame, turn));
                    let own = merit(&next);
                    (pose, best) = if own > best { (next, own) } else { (pose, best) };
                }
                if best == before {
                    break;
                }
            }
        }
        pose
    }

    fn outline(&self, frame: &Frame) -> Outline {
        Outline::of(&Vec::from_iter(self.part.iter().map(|&point| frame.project(point))))
    }

    fn pose(&self, frame: Frame) -> Pose {
        let outline = self.outline(&frame);
        let scale = outline.radius / self.picture.radius;
        let shift = outline.center - self.picture.center * scale;
        Pose { frame, scale, shift, misfit: self.picture.distance(&outline, 0) }
    }

    /// The best roll of a frame in each half turn, with its misfit.
    fn rolls(&self, frame: Frame) -> impl Iterator<Item = (f64, Frame)> {
        let outline = self.outline(&frame);
        [0..HEADINGS / 2, HEADINGS / 2..HEADINGS].into_iter().filter_map(move |half| {
            let misfits = half.map(|roll| (self.picture.distance(&outline, roll), roll));
            let (misfit, roll) = misfits.min_by(|a, b| a.0.total_cmp(&b.0))?;
            Some((misfit, turned(frame, frame.towards * turn(roll))))
        })
    }
}

fn turn(headings: usize) -> f64 {
    TAU * headings as f64 / HEADINGS as f64
}

fn turned(Frame { right, up, towards }: Frame, turn: Vector3) -> Frame {
    let rotation = Rotation3::new(turn);
    Frame { right: rotation * right, up: rotation * up, towards: rotation * towards }
}

/// Directions spread evenly over the sphere, along a spiral.
fn outlooks() -> impl Iterator<Item = Vector3> {
    (0..OUTLOOKS).map(|at| {
        let height = (2 * at + 1) as f64 / OUTLOOKS as f64 - 1.0;
        (heading(at as f64 * PI * (3.0 - 5f64.sqrt())) * (1.0 - height * height).sqrt())
            .push(height)
    })
}
