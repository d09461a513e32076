//! Whole solution sets against brute force on a small grid of cubes.

use std::collections::{BTreeMap, BTreeSet};

use super::*;
use crate::geometry::{Curve3, Point3, Vector3};
use crate::support::Partition;

const SIZE: [i32; 3] = [3, 2, 2];

type Cube = [i32; 3];

/// One bit for each cube of the grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Cubes(u32);

/// A unit edge of the grid as its first corner and its axis.
type GridEdge = (Cube, usize);

fn grid(size: Cube) -> impl Iterator<Item = Cube> {
    (0..size[0])
        .flat_map(move |x| (0..size[1]).flat_map(move |y| (0..size[2]).map(move |z| [x, y, z])))
}

fn moved(mut cube: Cube, axis: usize, by: i32) -> Cube {
    cube[axis] += by;
    cube
}

fn place(cube: Cube) -> Option<usize> {
    (0..3)
        .all(|k| (0..SIZE[k]).contains(&cube[k]))
        .then(|| ((cube[0] * SIZE[1] + cube[1]) * SIZE[2] + cube[2]) as usize)
}

impl Cubes {
    fn has(self, cube: Cube) -> bool {
        place(cube).is_some_and(|bit| self.0 >> bit & 1 == 1)
    }

    /// The four cubes round an edge, in turn.
    fn round(self, (corner, axis): GridEdge) -> [bool; 4] {
        [(0, 0), (-1, 0), (-1, -1), (0, -1)]
            .map(|(a, b)| self.has(moved(moved(corner, (axis + 1) % 3, a), (axis + 2) % 3, b)))
    }

    fn edges() -> impl Iterator<Item = GridEdge> {
        grid(SIZE.map(|extent| extent + 1))
            .flat_map(|corner| (0..3).map(move |axis| (corner, axis)))
    }

    fn is_allowed(self, options: Options) -> bool {
        let is_contact = |[a, b, c, d]: [bool; 4]| a == c && b == d && a != b;
        let mut pieces = Partition::new(grid(SIZE).count());
        for (cube, next) in
            grid(SIZE).flat_map(|cube| (0..3).map(move |axis| (cube, moved(cube, axis, 1))))
        {
            if self.has(cube) && self.has(next) {
                pieces.join(place(cube).unwrap(), place(next).unwrap());
            }
        }
        (options.allow_pieces
            || pieces.sets().iter().filter(|set| self.0 >> set[0] & 1 == 1).count() == 1)
            && (options.allow_edge_contact
                || !Self::edges().any(|edge| is_contact(self.round(edge))))
    }

    /// The unit lines of the three views. An edge is in sight if no cube beside it is nearer.
    fn lines(self) -> BTreeMap<(Side, GridEdge), Style> {
        let mut lines = BTreeMap::new();
        let is_sharp = |[a, b, c, d]: [bool; 4]| !((a == b && c == d) || (a == d && b == c));
        for (corner, axis) in Self::edges().filter(|&edge| is_sharp(self.round(edge))) {
            for (side, depth, step) in
                [(Side::Front, 1, -1), (Side::Top, 2, 1), (Side::Right, 0, 1)]
            {
                if depth != axis {
                    let nearer =
                        (0..4).map(|k| moved(corner, depth, if step > 0 { k } else { -1 - k }));
                    let is_hidden = nearer
                        .into_iter()
                        .any(|cube| self.has(cube) || self.has(moved(cube, 3 - axis - depth, -1)));
                    let style = lines
                        .entry((side, (moved(corner, depth, -corner[depth]), axis)))
                        .or_insert(Style::Dashed);
                    *style = (*style).max(if is_hidden { Style::Dashed } else { Style::Solid });
                }
            }
        }
        lines
    }

    fn of(solid: &Solid) -> Self {
        let (complex, way) = (solid.complex(), Vector3::new(0.0, 0.0, 1.0));
        let is_inside = |cube: &Cube| {
            let hits = complex.hits(
                Point3::from(cube.map(|k| f64::from(k) + 0.4)),
                way,
                &complex.bounds(),
            );
            hits.iter().filter(|&&(t, face)| t > 0.0 && solid.has_face(face)).count() % 2 == 1
        };
        Self(grid(SIZE).filter(is_inside).map(|cube| 1 << place(cube).unwrap()).sum())
    }
}

fn drawing_of(lines: &BTreeMap<(Side, GridEdge), Style>) -> Drawing {
    drawing([Side::Front, Side::Top, Side::Right].map(|side| {
        let stroke = |(&(_, (corner, axis)), &style): (&(Side, GridEdge), &Style)| {
            let [from, to] =
                [corner, moved(corner, axis, 1)].map(|end| Point3::from(end.map(f64::from)));
            Stroke::new(Curve3::Line { from, to }.seen(&side.frame(), 0.0).unwrap().0, style)
        };
        lines.iter().filter(|((view, _), _)| *view == side).map(stroke).collect()
    }))
}

#[test]
fn the_solids_are_exactly_the_sets_of_cubes_with_those_views() {
    let mut by_views: BTreeMap<_, Vec<Cubes>> = BTreeMap::new();
    (1..1 << grid(SIZE).count())
        .map(Cubes)
        .for_each(|cubes| by_views.entry(cubes.lines()).or_default().push(cubes));
    let mut random = fastrand::Rng::with_seed(5);
    let (mut ambiguous, mut impossible) = (0, 0);
    for (lines, alike) in &by_views {
        if random.usize(..if alike.len() > 1 { 2 } else { 20 }) > 0 {
            continue;
        }
        let options = Options {
            allow_edge_contact: random.bool(),
            allow_pieces: random.bool(),
            ..Options::default()
        };
        let expected: BTreeSet<Cubes> =
            alike.iter().copied().filter(|cubes| cubes.is_allowed(options)).collect();
        let found = solids(&solve(&drawing_of(lines), &options, &Budget::default()).unwrap());
        assert_eq!(found.len(), expected.len(), "{alike:?} with {options:?}");
        assert_eq!(found.iter().map(Cubes::of).collect::<BTreeSet<_>>(), expected);
        ambiguous += usize::from(expected.len() > 1);
        impossible += usize::from(expected.is_empty());
    }
    assert!(ambiguous >= 5 && impossible >= 5, "{ambiguous} ambiguous, {impossible} impossible");
}
