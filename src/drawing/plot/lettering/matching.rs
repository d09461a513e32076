//! Tells a letter by its shape: by how far the middle lines of its strokes are from those of each
//! letter of the alphabet, in place and in direction, once both are stretched to one box.

use std::sync::LazyLock;

use kurbo::BezPath;

use super::alphabet::ALPHABET;
use crate::drawing::plot::ink::{Fill, Path, pieces_of, thinned};
use crate::geometry::{Bounds2, Point2, Vector2, fractions, passes_right_of};
use crate::support::Sort;

/// How many points stand for a shape.
const SAMPLES: usize = 48;
/// So few of them pick a shortlist of letters, which are then compared in full.
const FEW: usize = 16;
const SHORTLIST: usize = 6;
/// No stroke is wider than this many times the mean. A wider place is a joint, or a stroke seen end on.
const WIDEST: f64 = 1.8;
/// A stroke at right angles to another is as far from it as this share of the box.
const CROSSWISE: f32 = 0.15;
/// What a shape pays for being e times as wide as a letter, for its height.
const STRETCH: f64 = 0.045;
/// What it pays for a top or a foot that is off by the height of a capital.
const MISPLACED: f64 = 0.1;
/// Drawings hold more digits than letters, so B, S and G must be plainly no 8, 5 or 6.
const RARER: f64 = 1.05;
/// Beyond this cost, a shape is no letter of the alphabet.
pub(super) const UNLIKE: f64 = 0.13;

/// The middle lines of a letter's strokes, in short links.
#[derive(Clone, Default)]
pub(super) struct Skeleton(pub Vec<[Point2; 2]>);

/// A skeleton in the unit box: even points along it, each with its direction.
struct Samples {
    columns: Columns<SAMPLES>,
    few: Columns<FEW>,
    bounds: Bounds2,
}

/// The x, the y and the two parts of the direction are kept apart, to be compared four at a time.
type Columns<const N: usize> = [[f32; N]; 4];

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

    /// Each piece of the outline is moved half way to the other side of its stroke.
    pub fn of_fill(fill: &Fill) -> Self {
        let size = fill.bounds().size().max();
        let outlines = fill.outlines.iter().map(|outline| thinned(outline, size / 150.0)).collect();
        let sides: Vec<[Point2; 2]> =
            Fill { outlines }.sides().filter(|[from, to]| from != to).collect();
        let is_inked = |point: Point2| {
            sides.iter().filter(|&&[a, b]| passes_right_of(a, b, point)).count() % 2 == 1
        };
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
        let widest = WIDEST * 2.0 * area.abs() / sides.iter().map(length).sum::<f64>();
        let width_at = |point: Point2, way: Vector2| {
            let hits = sides.iter().filter_map(|[from, to]| {
                let (to_side, side) = (from - point, to - from);
                let (far, along) =
                    (to_side.perp(&side) / way.perp(&side), to_side.perp(&way) / way.perp(&side));
                (far > 1e-3 * size && (0.0..=1.0).contains(&along)).then_some(far)
            });
            hits.fold(f64::INFINITY, f64::min)
        };
        let mut moved = Vec::new();
        for (side @ [from, to], &way) in sides.iter().zip(&inwards) {
            let cuts: Vec<Point2> = fractions((14.0 * length(side) / size) as usize + 1)
                .map(|t| from.lerp(to, t))
                .collect();
            for piece in cuts.windows(2) {
                let width = width_at(piece[0].lerp(&piece[1], 0.5), way);
                moved.extend(
                    (width <= widest)
                        .then(|| [piece[0], piece[1]].map(|end| end + way * width / 2.0)),
                );
            }
        }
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
        let cost = |(letter, samples): &(char, Samples), distance: f64| {
            (own.misfit(samples) + distance) * if letter.is_ascii_uppercase() { RARER } else { 1.0 }
        };
        let mut letters = Vec::from_iter(LETTERS.iter().filter(|(letter, _)| is_allowed(*letter)));
        letters.retain(|it| cost(it, 0.0) < UNLIKE);
        letters.sort_by_number(|it| cost(it, distance(&own.few, &it.1.few)));
        let likely = letters.into_iter().take(SHORTLIST);
        let costs = likely.map(|it| (it.0, cost(it, distance(&own.columns, &it.1.columns))));
        costs.filter(|it| it.1 < UNLIKE).min_by(|a, b| a.1.total_cmp(&b.1))
    }
}

impl Samples {
    fn of(skeleton: &Skeleton) -> Self {
        let bounds = skeleton.bounds();
        let size = Self::box_of(bounds);
        let unit = skeleton.mapped(|point| (point - bounds.center()).component_div(&size).into());
        let step = unit.0.iter().map(|[from, to]| (to - from).norm()).sum::<f64>() / SAMPLES as f64;
        let (mut columns, mut count, mut due) = ([[0.0; SAMPLES]; 4], 0, step / 2.0);
        for [from, to] in unit.0 {
            let length = (to - from).norm();
            while due < length && count < SAMPLES {
                let (at, way) = (from.lerp(&to, due / length), (to - from) / length);
                for (column, value) in columns.iter_mut().zip([at.x, at.y, way.x, way.y]) {
                    column[count] = value as f32;
                }
                (count, due) = (count + 1, due + step);
            }
            due -= length;
        }
        let few =
            columns.map(|all| std::array::from_fn(|at| all[(2 * at + 1) * SAMPLES / (2 * FEW)]));
        Self { columns, few, bounds }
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
}

/// The cubic mean of the way from each point of one shape to the other's nearest, so that one
/// missing stroke tells. It is taken both ways round, and the two are averaged.
fn distance<const N: usize>([xs, ys, rights, ups]: &Columns<N>, other: &Columns<N>) -> f64 {
    // Unlike `min`, this is one instruction for several numbers.
    let least = |a: f32, b: f32| if a < b { a } else { b };
    let (mut own, mut theirs) = ([1.0f32; N], [1.0f32; N]);
    for (place, nearest) in theirs.iter_mut().enumerate() {
        let [x, y, right, up] = other.each_ref().map(|column| column[place]);
        let mut squares = [0.0f32; N];
        for at in 0..N {
            let (dx, dy, turn) =
                (xs[at] - x, ys[at] - y, CROSSWISE * (rights[at] * up - ups[at] * right));
            squares[at] = dx * dx + dy * dy + turn * turn;
            own[at] = least(squares[at], own[at]);
        }
        let lanes = squares
            .as_chunks::<4>()
            .0
            .iter()
            .fold([1.0; 4], |a, b| [0, 1, 2, 3].map(|k| least(a[k], b[k])));
        *nearest = least(least(lanes[0], lanes[1]), least(lanes[2], lanes[3]));
    }
    let mean = |squares: [f32; N]| {
        f64::from(squares.iter().map(|square| square * square.sqrt()).sum::<f32>() / N as f32)
            .cbrt()
    };
    mean(own).midpoint(mean(theirs))
}
