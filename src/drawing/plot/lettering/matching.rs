//! Tells a letter by its shape: by how far the middle lines of its strokes are from those of each
//! letter of the alphabet, in place and in direction, once both are stretched to one box.

use std::sync::LazyLock;

use kurbo::BezPath;

use super::alphabet::ALPHABET;
use crate::drawing::plot::ink::{Fill, Path, pieces_of};
use crate::geometry::{Bounds2, Point2, Vector2, passes_right_of};

/// How many points stand for a shape.
const SAMPLES: f64 = 48.0;
/// A stroke at right angles to another is as far from it as this share of the box.
const CROSSWISE: f64 = 0.22;
/// What a shape pays for being e times as wide as a letter, for its height.
const STRETCH: f64 = 0.045;
/// What it pays for a top or a foot that is off by the height of a capital.
const MISPLACED: f64 = 0.1;
/// Drawings hold more digits than letters, so B, S and G must be plainly no 8, 5 or 6.
const RARER: f64 = 1.12;
/// Beyond this cost, a shape is no letter of the alphabet.
pub(super) const UNLIKE: f64 = 0.115;

/// The middle lines of a letter's strokes, in short links.
#[derive(Clone, Default)]
pub(super) struct Skeleton(pub Vec<[Point2; 2]>);

/// A skeleton in the unit box: even points along it, each with its direction.
struct Samples {
    points: Vec<(Point2, Vector2)>,
    bounds: Bounds2,
}

static LETTERS: LazyLock<Vec<(char, Samples)>> = LazyLock::new(|| {
    let samples = |path: &str| {
        let path = kurbo::Affine::scale(0.1) * BezPath::from_svg(path).ok()?;
        let paths =
            pieces_of(&path).into_iter().map(|pieces| Skeleton::of_path(&Path { pieces, nib: 0 }));
        Some(Samples::of(&Skeleton(paths.flat_map(|skeleton| skeleton.0).collect())))
    };
    ALPHABET.iter().filter_map(|&(letter, path)| Some((letter, samples(path)?))).collect()
});

impl Skeleton {
    pub fn of_path(path: &Path) -> Self {
        Self(path.points().windows(2).map(|link| [link[0], link[1]]).collect())
    }

    /// Each side of a stroke is moved in to its middle. The sides that close its ends are dropped.
    pub fn of_fill(fill: &Fill) -> Self {
        let sides: Vec<[Point2; 2]> = fill.sides().filter(|[from, to]| from != to).collect();
        let is_inked = |point: Point2| {
            sides.iter().filter(|&&[a, b]| passes_right_of(a, b, point)).count() % 2 == 1
        };
        let size = fill.bounds().size().max();
        let inward = |&[from, to]: &[Point2; 2]| {
            let left = Vector2::new(from.y - to.y, to.x - from.x).normalize();
            if is_inked(from.lerp(&to, 0.5) + left * 1e-3 * size) { left } else { -left }
        };
        let inwards: Vec<Vector2> = sides.iter().map(inward).collect();
        let length = |[from, to]: &[Point2; 2]| (to - from).norm();
        let area: f64 = sides
            .iter()
            .zip(&inwards)
            .map(|(side, way)| -way.dot(&(side[0] - sides[0][0])) * length(side) / 2.0)
            .sum();
        let half = area.abs() / sides.iter().map(length).sum::<f64>();
        let moved = sides.iter().zip(&inwards).filter_map(|(side, way)| {
            let is_end = length(side) < 3.0 * half
                && is_inked(side[0].lerp(&side[1], 0.5) + way * 3.5 * half);
            (!is_end).then(|| side.map(|end| end + way * half))
        });
        let moved: Vec<[Point2; 2]> = moved.collect();
        Self(if moved.is_empty() { sides } else { moved })
    }

    pub fn bounds(&self) -> Bounds2 {
        Bounds2::of(self.0.iter().flatten().copied())
    }

    #[must_use]
    pub fn mapped(&self, map: impl Fn(Point2) -> Point2) -> Self {
        Self(self.0.iter().map(|link| link.map(&map)).collect())
    }

    /// The likeliest of the allowed letters, and its cost. Capitals stand from 0 to 1.
    pub fn nearest(&self, is_allowed: impl Fn(char) -> bool) -> Option<(char, f64)> {
        let own = Samples::of(self);
        let mut best = None;
        for (letter, samples) in LETTERS.iter().filter(|(letter, _)| is_allowed(*letter)) {
            let least = best.map_or(UNLIKE, |(_, cost)| cost);
            let weight = if letter.is_ascii_uppercase() { RARER } else { 1.0 };
            let misfit = own.misfit(samples);
            if misfit < least {
                let cost = weight
                    * (misfit + (own.distance_to(samples) + samples.distance_to(&own)) / 2.0);
                best = if cost < least { Some((*letter, cost)) } else { best };
            }
        }
        best
    }
}

impl Samples {
    fn of(skeleton: &Skeleton) -> Self {
        let bounds = skeleton.bounds();
        let size = Self::box_of(bounds);
        let unit = skeleton.mapped(|point| (point - bounds.center()).component_div(&size).into());
        let step = unit.0.iter().map(|[from, to]| (to - from).norm()).sum::<f64>() / SAMPLES;
        let (mut points, mut due) = (Vec::new(), step / 2.0);
        for [from, to] in unit.0.into_iter().filter(|_| step.is_normal()) {
            let length = (to - from).norm();
            while due < length {
                points.push((from.lerp(&to, due / length), (to - from) / length));
                due += step;
            }
            due -= length;
        }
        Self { points, bounds }
    }

    /// A thin shape is not stretched to the full, which would make much of its every wobble.
    fn box_of(bounds: Bounds2) -> Vector2 {
        bounds.size().map(|side| side.max(0.35 * bounds.size().max()))
    }

    /// How ill the boxes agree.
    fn misfit(&self, other: &Self) -> f64 {
        let [own, theirs] = [self, other].map(|samples| Self::box_of(samples.bounds));
        let off = (self.bounds.min.y - other.bounds.min.y).abs()
            + (self.bounds.max.y - other.bounds.max.y).abs();
        STRETCH * (own.x / own.y * theirs.y / theirs.x).ln().abs()
            + MISPLACED * (off - 0.2).max(0.0)
    }

    /// The root of the mean square, which lets one missing stroke tell.
    fn distance_to(&self, other: &Self) -> f64 {
        let nearest = |(at, way): &(Point2, Vector2)| {
            let squares = other
                .points
                .iter()
                .map(|(to, its)| (to - at).norm_squared() + (CROSSWISE * way.perp(its)).powi(2));
            squares.fold(1.0, f64::min)
        };
        (self.points.iter().map(nearest).sum::<f64>() / self.points.len() as f64).sqrt()
    }
}
