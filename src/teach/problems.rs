//! Sets the problems of descriptive geometry: true length, true shape, a section, an intersection.

use fastrand::Rng;

use super::auxiliary::Auxiliary;
use super::board::{FRONT, THIRD, TOLERANCE, TOP};
use super::exercise::Problem;
use super::parts::{are_on_grid, is_on_grid, pick};
use super::{Board, Exercise, Level, faults};
use crate::drawing::area::{encloses, rectangle, sides};
use crate::drawing::{Linework, Side, Stroke, Style, joined};
use crate::geometry::{Bounds2, Curve2, Point2, Point3, Polyhedron, Surface, Vector3};
use crate::solid::Solid;

/// A true length exceeds what any view shows by this many millimetres, so that no guess will do.
const LEAST_FORESHORTENING: f64 = 2.0;
/// The length of the level prism, and the height of the upright one.
const PRISMS: [f64; 2] = [60.0, 50.0];
/// A line or a face to construct is at least this many millimetres long.
const LEAST_SIZE: f64 = 20.0;

impl Exercise {
    /// A line between two corners of the sloping face that no principal view is square to.
    pub(super) fn set_true_length(&mut self, rng: &mut Rng) -> Option<()> {
        let (edges, normal) = sloping_face(&self.part)?;
        let corners = edges.concat();
        let pairs = corners.iter().flat_map(|&a| corners.iter().map(move |&b| [a, b]));
        let is_fit = |&[a, b]: &[Point3; 2]| {
            let (way, front) = (b - a, (b - a).xz().norm());
            let shown = front.max(way.xy().norm()).max(way.yz().norm());
            let is_on_face = lies_on(&edges, [a, b]);
            way.x > 0.0
                && front >= LEAST_SIZE
                && way.norm() - shown >= LEAST_FORESHORTENING
                && is_on_face
        };
        let ends = pick(&Vec::from_iter(pairs.filter(is_fit)), rng)?;
        self.add_auxiliary(&[ends], normal, Problem::Line(ends));
        Some(())
    }

    /// A face that is no mere rectangle, and beyond the easy level has a slot in it.
    pub(super) fn set_true_shape(&mut self) -> Option<()> {
        let (edges, normal) = sloping_face(&self.part)?;
        let fewest = if self.level == Level::Easy { 5 } else { 7 };
        (edges.len() >= fewest)
            .then(|| self.add_auxiliary(&edges, normal, Problem::Face(edges.clone())))
    }

    fn add_auxiliary(&mut self, edges: &[[Point3; 2]], normal: Vector3, problem: Problem) {
        let auxiliary = Auxiliary::of(&edges.concat(), normal);
        let seen = edges.iter().map(|ends| {
            let [from, to] = ends.map(|end| auxiliary.frame().project(end));
            Stroke::new(Curve2::Line { from, to }, Style::Solid)
        });
        let [front, top] = [FRONT, TOP].map(|view| self.key.views[view].strokes.clone());
        self.board.auxiliary = Some(auxiliary);
        self.key = self.board.drawing([front, top, seen.collect()], TOLERANCE);
        self.ask_for_third_view(problem);
    }

    fn ask_for_third_view(&mut self, problem: Problem) {
        self.given = self.key.clone();
        self.given.views[THIRD].section = None;
        self.leave_open(THIRD);
        (self.shown, self.problem) = (vec![self.part.clone()], Some(problem));
    }

    /// A plane that runs along no face, and through the middle of a hole if the part has any.
    pub(super) fn set_section(&mut self, rng: &mut Rng) -> Option<()> {
        let faces = &self.part.boundary().faces;
        let holes = faces.iter().filter(|face| matches!(face.surface, Surface::Turned(_)));
        let is_clean = |&x: &f64| {
            let mut ends = faces.iter().flat_map(|face| [face.bounds.min.x, face.bounds.max.x]);
            let mut middles = holes.clone().map(|hole| hole.bounds.center().x);
            ends.all(|end| (end - x).abs() > 1.0)
                && (self.level == Level::Easy || middles.any(|middle| (middle - x).abs() < 1.0))
        };
        let steps = (1..(self.board.size.x / Board::GRID) as i32).map(f64::from);
        let x = pick(&Vec::from_iter(steps.map(|step| step * Board::GRID).filter(is_clean)), rng)?;
        let section = self.part.project_section(Side::Right.frame(), x).into_view();
        let mut outside = self.key.views[THIRD].clone();
        outside.strokes.retain(|stroke| stroke.style == Style::Solid);
        let is_telling =
            !faults::faults(&section, &faults::picture(&outside, TOLERANCE)).is_empty();
        (is_telling && section.strokes.len() > 6 && are_on_grid(&section.strokes)).then(|| {
            self.key.views[THIRD] = section;
            self.board.lay_out(&mut self.key);
            self.ask_for_third_view(Problem::Section(x));
        })
    }

    /// Leaves the front view blank where the prisms overlap.
    pub(super) fn set_intersection(&mut self, prisms: &Prisms) {
        let edges = self.part.edges().map(|(_, curve, _)| curve.ends());
        let is_shared = |[a, b]: &[Point3; 2]| {
            let middle = nalgebra::center(a, b);
            is_on_rim(&prisms.upright, middle.xy()) && is_on_rim(&prisms.level, middle.yz())
        };
        self.problem =
            Some(Problem::Intersection(edges.filter(is_shared).collect(), prisms.level.clone()));
        let [wide, high] =
            [&prisms.upright, &prisms.level].map(|it| Bounds2::of(it.iter().copied()));
        let overlap =
            Bounds2::of([[wide.min.x, high.min.y].into(), [wide.max.x, high.max.y].into()]);
        let front = &mut self.given.views[FRONT].strokes;
        let rim =
            Vec::from_iter(sides(&rectangle(overlap)).map(|[from, to]| Curve2::Line { from, to }));
        let cuts = front
            .iter()
            .flat_map(|it| rim.iter().flat_map(|side| it.curve.crossings(side, TOLERANCE)));
        let work = Linework::new(front.clone(), TOLERANCE);
        let mut pieces = work.pieces(&[work.nodes(), cuts.collect()].concat());
        pieces.retain(|piece| !overlap.grown(TOLERANCE).contains(piece.curve.at(0.5)));
        *front = joined(pieces, TOLERANCE);
        self.open = Some(FRONT);
        self.shown.extend((self.level == Level::Easy).then(|| self.part.clone()));
    }
}

/// The edges and the normal of the part's one sloping face, if that is steep and large enough to
/// leave room for its view.
fn sloping_face(part: &Solid) -> Option<(Vec<[Point3; 2]>, Vector3)> {
    let mut slopes = part.boundary().faces.iter().filter_map(|face| {
        let normal =
            face.surface.normal(Point3::origin()) * if face.is_outward { 1.0 } else { -1.0 };
        (normal.amax() < 1.0 - TOLERANCE).then_some((face, normal))
    });
    let (face, normal) = slopes.next().filter(|_| slopes.next().is_none())?;
    let rim = part
        .edges()
        .filter(|&(edge, ..)| part.coedges(edge).any(|coedge| face.pieces.contains(&coedge.face)));
    let is_fit =
        normal.x >= normal.z - TOLERANCE && face.bounds.size().min() >= LEAST_SIZE - TOLERANCE;
    is_fit.then(|| (rim.map(|(_, curve, _)| curve.ends()).collect(), normal))
}

/// Whether the line between two corners of a sloping face stays on it, as the top view shows.
fn lies_on(edges: &[[Point3; 2]], [a, b]: [Point3; 2]) -> bool {
    crate::geometry::fractions(23).skip(1).take(22).all(|t| {
        let at = a.lerp(&b, t).xy();
        let passing =
            edges.iter().filter(|[p, q]| crate::geometry::passes_right_of(p.xy(), q.xy(), at));
        passing.count() % 2 == 1
    })
}

fn is_on_rim(outline: &[Point2], point: Point2) -> bool {
    sides(outline).any(|[from, to]| Curve2::Line { from, to }.distance(point) <= TOLERANCE)
}

/// An upright prism by its outline in the top view, and a level one through it by that in the
/// right view.
pub(super) struct Prisms {
    upright: Vec<Point2>,
    level: Vec<Point2>,
}

impl Prisms {
    /// Easy ones are symmetric, so that the front hides the back. Hard ones stand askew.
    pub fn random(level: Level, rng: &mut Rng) -> Self {
        let mut grid =
            |steps: std::ops::RangeInclusive<i32>| Board::GRID * f64::from(rng.i32(steps));
        let upright = match level {
            Level::Hard => [[10.0, 10.0], [20.0, 0.0], [50.0, 30.0], [40.0, 40.0]],
            _ => [[10.0, 20.0], [30.0, 0.0], [50.0, 20.0], [30.0, 40.0]],
        };
        let (low, high, middle) = (grid(2..=3), grid(7..=8), grid(2..=8));
        let corners = match level {
            Level::Easy => {
                let half = grid(2..=3);
                vec![[20.0, low], [20.0 + half, middle], [20.0, high], [20.0 - half, middle]]
            }
            _ => vec![[grid(1..=2), middle], [grid(3..=7), low], [grid(3..=7), high]],
        };
        let mut level: Vec<Point2> = corners.into_iter().map(Point2::from).collect();
        // A corner in line with its neighbours is none.
        let all = level.clone();
        level.retain(|&corner| {
            let others = Vec::from_iter(all.iter().copied().filter(|&other| other != corner));
            !is_on_rim(&others, corner) && !encloses(&[others], corner)
        });
        Self { upright: upright.map(Point2::from).into(), level }
    }

    /// Both as one solid, if every corner of it can be drawn on the squared paper.
    pub fn solid(&self) -> Option<Solid> {
        const LEAST_AREA: f64 = 200.0;
        let [length, height] = PRISMS;
        let upright =
            self.upright.iter().flat_map(|at| [0.0, height].map(|z| Point3::new(at.x, at.y, z)));
        let level =
            self.level.iter().flat_map(|at| [0.0, length].map(|x| Point3::new(x, at.x, at.y)));
        let [upright, level] =
            [Vec::from_iter(upright), level.collect()].map(|it| Polyhedron::hull(&it));
        let both = (level.volume() >= LEAST_AREA * length).then(|| upright.union(&level))?;
        Solid::from_triangles(&both.triangles()).ok().filter(is_on_grid)
    }
}
