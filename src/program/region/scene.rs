//! Turns terms into bodies, and formulas over them.

use std::collections::{BTreeMap, BTreeSet};

use super::body::{Body, Shell};
use super::boundary::Boundary;
use super::cell::Cell;
use super::formula::{Atom, Formula};
use super::hull::{hull, section};
use super::oval::{standard_diameters, tangent_planes};
use super::partition::cells_of;
use super::point::{Map, Plane, PlaneKey, Point, PointKey};
use super::twins::Twins;
use super::{Trouble, offset, primitives, sweep};
use crate::program::exact::affine::{Affine, corner_angle, scale};
use crate::program::exact::real::Real;
use crate::program::limits;
use crate::program::term::likeness::Likeness;
use crate::program::term::{CornerStyle, Op, Shape, Term};
use crate::support::Budget;

/// Sides of the polygons within and around an ellipse. They differ from it by 0.03 % of its radius.
pub(super) const OVAL_FACETS: usize = 128;

/// The bodies of one or two programs. What both use is there once.
pub(super) struct Scene<'a> {
    pub bodies: Vec<Body>,
    /// For each [`Atom::Unknown`], the term that could not be modelled.
    pub unknowns: Vec<Term>,
    /// No coordinate was irrational.
    pub is_exact: bool,
    pub oval_facets: usize,
    /// Where a tolerance is given, the bodies of the first program that stand for the second's.
    pub twins: Twins,
    budget: &'a Budget,
    faces: usize,
    built: BTreeMap<(Term, Affine), Formula>,
    by_faces: BTreeMap<Vec<[PointKey; 2]>, usize>,
    ellipses: BTreeMap<Vec<PlaneKey>, usize>,
    units: BTreeMap<Shape, Shell>,
}

/// `None` stands for something that cannot be modelled.
type Modelled<T> = Result<Option<T>, Trouble>;

impl<'a> Scene<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self {
            bodies: Vec::new(),
            unknowns: Vec::new(),
            is_exact: true,
            oval_facets: OVAL_FACETS,
            twins: Twins::default(),
            budget,
            faces: 0,
            built: BTreeMap::new(),
            by_faces: BTreeMap::new(),
            ellipses: BTreeMap::new(),
            units: BTreeMap::new(),
        }
    }

    pub fn has_ellipses(&self) -> bool {
        !self.ellipses.is_empty()
    }

    pub fn add(&mut self, term: &Term) -> Result<Formula, Trouble> {
        self.placed(term, &Affine::identity())
    }

    /// Each shape or swept figure of a term in normal form, with its formula.
    pub fn leaves<'t>(&mut self, term: &'t Term) -> Result<Vec<(&'t Term, Formula)>, Trouble> {
        if !term.op().is_boolean() {
            return Ok(vec![(term, self.add(term)?)]);
        }
        let leaves: Result<Vec<_>, _> = term.parts().iter().map(|part| self.leaves(part)).collect();
        Ok(leaves?.concat())
    }

    fn placed(&mut self, term: &Term, map: &Affine) -> Result<Formula, Trouble> {
        self.budget.check()?;
        let mut parts = |parts: &[Term]| -> Result<Vec<Formula>, Trouble> {
            parts.iter().map(|part| self.placed(part, map)).collect()
        };
        Ok(match term.op() {
            Op::Empty => Formula::NOTHING,
            Op::Union => Formula::any(parts(term.parts())?),
            Op::Intersection => Formula::all(parts(term.parts())?),
            Op::Difference => {
                let [stock, cutters] = [&term.parts()[..1], &term.parts()[1..]].map(parts);
                Formula::all([Formula::any(stock?), Formula::any(cutters?).negated()])
            }
            Op::Transform(inner) => self.placed(&term.parts()[0], &map.after(inner))?,
            _ => self.leaf(term, map)?,
        })
    }

    fn leaf(&mut self, term: &Term, map: &Affine) -> Result<Formula, Trouble> {
        let key = (term.clone(), map.clone());
        if let Some(formula) = self.built.get(&key) {
            return Ok(formula.clone());
        }
        self.is_exact &= !map.numbers().chain(term.op().numbers()).any(Real::is_rounded);
        let formula = match self.model(term, map)? {
            Some(formula) => formula,
            None => self.unknown(term, map)?,
        };
        self.built.insert(key, formula.clone());
        Ok(formula)
    }

    /// Anything at all, within the box that is known to hold it.
    fn unknown(&mut self, term: &Term, map: &Affine) -> Result<Formula, Trouble> {
        let placed = term.clone().mapped(map.clone());
        if let Some(formula) = self.twins.of_unknown(&placed) {
            return Ok(formula);
        }
        self.unknowns.push(term.clone());
        let mut factors = vec![Formula::Atom(Atom::Unknown(self.unknowns.len() - 1))];
        if let Some(place) = Likeness::of(term).enclosing_box() {
            let was_exact = self.is_exact;
            factors.extend(self.shape(&Shape::Cube, &map.after(&place))?);
            self.is_exact = was_exact;
        }
        let formula = Formula::all(factors);
        self.twins.note_unknown(placed, &formula);
        Ok(formula)
    }

    fn model(&mut self, term: &Term, map: &Affine) -> Modelled<Formula> {
        let shell = match term.op() {
            Op::Shape(Shape::Oval, place) => return self.oval(&map.after(place)),
            Op::Shape(shape, place) => return self.shape(shape, &map.after(place)),
            Op::Minkowski { flat } => return self.minkowski(term.parts(), *flat, map),
            Op::Offset(amount, join) => return self.offset(&term.parts()[0], amount, *join, map),
            Op::Projection { cut } => return self.projection(&term.parts()[0], *cut, map),
            Op::Hull => self.hull_of(term.parts())?,
            Op::Revolve { start, angle, steps } => (self.rings(&term.parts()[0], *steps)?)
                .filter(|rings| !straddles_axis(rings))
                .map(|rings| sweep::revolve(&rings, *start, angle, *steps)),
            Op::Sweep(how) => {
                self.rings(&term.parts()[0], 2 * how.slices)?.map(|rings| sweep::sweep(&rings, how))
            }
            _ => None,
        };
        shell.map_or(Ok(None), |shell| self.body(shell.mapped(&Map::new(map))))
    }

    fn shape(&mut self, shape: &Shape, place: &Affine) -> Modelled<Formula> {
        let shell = self.unit(shape)?;
        shell.map_or(Ok(None), |shell| self.body(shell.mapped(&Map::new(place))))
    }

    fn unit(&mut self, shape: &Shape) -> Modelled<Shell> {
        if let Some(shell) = self.units.get(shape) {
            return Ok(Some(shell.clone()));
        }
        let shell = match shape {
            Shape::Cube => primitives::cube(),
            Shape::Cylinder { facets, top } => primitives::cylinder(*facets, top),
            Shape::Sphere { facets } => {
                self.make_room(facets * facets / 2)?;
                primitives::sphere(*facets)
            }
            Shape::Prism(rings) => primitives::prism(rings),
            Shape::Polyhedron(body) => primitives::polyhedron(&body.0, &body.1),
            Shape::Oval => return Ok(None),
        };
        self.units.insert(shape.clone(), shell.clone());
        Ok(Some(shell))
    }

    fn make_room(&self, faces: usize) -> Result<(), Trouble> {
        if self.faces + faces > limits::FACES { Err(Trouble::TooManyFaces) } else { Ok(()) }
    }

    fn body(&mut self, shell: Shell) -> Modelled<Formula> {
        self.make_room(shell.rings.len())?;
        self.faces += shell.rings.len();
        check_reach(&shell.corners)?;
        // Rational shells are never taken for one another, however close they are.
        let key = shell.corners.iter().any(|corner| !corner.is_exact).then(|| shell.key());
        self.is_exact &= key.is_none();
        if let Some(&body) = key.as_ref().and_then(|key| self.by_faces.get(key)) {
            return Ok(Some(Formula::Atom(Atom::Body(body))));
        }
        if let Some(twin) = self.twins.of_shell(&shell, &self.bodies) {
            return Ok(Some(Formula::Atom(Atom::Body(twin))));
        }
        let Some(body) = Body::new(self.twins.flattened(shell, self.bodies.len())) else {
            return Ok(None);
        };
        self.by_faces.extend(key.map(|key| (key, self.bodies.len())));
        self.bodies.push(body);
        Ok(Some(Formula::Atom(Atom::Body(self.bodies.len() - 1))))
    }

    /// Surely the inner polygon, and between it and the outer one whatever the ellipse holds.
    fn oval(&mut self, place: &Affine) -> Modelled<Formula> {
        let (Some(place), facets) = (standard_diameters(place), self.oval_facets) else {
            return Ok(None);
        };
        let half_step = corner_angle(1, 2 * facets);
        let mut around = Affine::turn(2, &half_step);
        let growth = half_step.cos().recip().ok_or(Trouble::TooFine)?;
        around.axes[..2].iter_mut().for_each(|axis| *axis = scale(axis, &growth));
        let inner = self.shape(&Shape::cylinder(facets), &place)?;
        let outer = self.shape(&Shape::cylinder(facets), &place.after(&around))?;
        let (count, key) = (self.ellipses.len(), tangent_planes(&place).ok_or(Trouble::TooFine)?);
        let curved = Formula::Atom(Atom::Curved(*self.ellipses.entry(key).or_insert(count)));
        Ok(inner
            .zip(outer)
            .map(|(inner, outer)| Formula::any([inner, Formula::all([outer, curved])])))
    }

    /// The convex cells of a term, worked out apart from this scene.
    pub fn cells(&mut self, term: &Term) -> Modelled<Vec<Cell>> {
        let mut scene = Scene::new(self.budget);
        let formula = scene.add(term)?;
        self.is_exact &= scene.is_exact;
        if !scene.unknowns.is_empty() || scene.has_ellipses() {
            return Ok(None);
        }
        cells_of(&scene.bodies, formula, self.budget).map(Some)
    }

    /// The outline of a figure, with room for this many faces on each of its sides.
    fn rings(&mut self, figure: &Term, faces_each: usize) -> Modelled<Vec<Vec<Point>>> {
        let Some(cells) = self.cells(figure)? else { return Ok(None) };
        let rings = Boundary::of_cells(&cells, self.budget)?.floor_rings()?;
        self.make_room(faces_each * rings.iter().map(Vec::len).sum::<usize>())?;
        // An outline merges corners that are within the tolerance of one another.
        self.is_exact = false;
        Ok(Some(rings))
    }

    /// Sets of points whose hulls make up the term.
    fn convex_pieces(&mut self, term: &Term) -> Modelled<Vec<Vec<Point>>> {
        let mapped = |points: &[Point], map: &Map| points.iter().map(|at| map.of(at)).collect();
        let pieces: Option<Vec<Vec<Point>>> = match term.op() {
            Op::Shape(
                shape @ (Shape::Cube | Shape::Cylinder { .. } | Shape::Sphere { .. }),
                place,
            ) => self.unit(shape)?.map(|shell| vec![mapped(&shell.corners, &Map::new(place))]),
            Op::Transform(map) => (self.convex_pieces(&term.parts()[0])?)
                .map(|pieces| pieces.iter().map(|piece| mapped(piece, &Map::new(map))).collect()),
            Op::Union => self.pieces_of_each(term.parts())?.map(|each| each.concat()),
            Op::Hull => self.hull_of(term.parts())?.map(|shell| vec![shell.corners]),
            _ => {
                self.cells(term)?.map(|cells| cells.into_iter().map(|cell| cell.corners).collect())
            }
        };
        let Some(mut pieces) = pieces else { return Ok(None) };
        pieces.retain(|piece| !piece.is_empty());
        pieces.iter().try_for_each(|piece| check_reach(piece))?;
        self.is_exact &= pieces.iter().flatten().all(|point| point.is_exact);
        self.faces += pieces.iter().map(Vec::len).sum::<usize>() / 4;
        self.make_room(0).map(|()| Some(pieces))
    }

    fn pieces_of_each(&mut self, terms: &[Term]) -> Modelled<Vec<Vec<Vec<Point>>>> {
        terms.iter().map(|term| self.convex_pieces(term)).collect()
    }

    fn hull_of(&mut self, parts: &[Term]) -> Modelled<Shell> {
        let mut points = Vec::new();
        for part in parts {
            let Some(corners) = self.outermost(part)? else { return Ok(None) };
            points.extend(corners);
        }
        hull(&points, self.budget).map(Some)
    }

    /// Points of a term, among which are all the corners of its hull.
    pub fn outermost(&mut self, term: &Term) -> Modelled<Vec<Point>> {
        let Op::Shape(Shape::Polyhedron(body), place) = term.op() else {
            return Ok(self.convex_pieces(term)?.map(|pieces| pieces.concat()));
        };
        let (map, used) = (Map::new(place), BTreeSet::from_iter(body.1.iter().flatten()));
        let corners: Vec<Point> =
            used.into_iter().map(|&at| map.of(&Point::at(&body.0[at]))).collect();
        self.is_exact &= corners.iter().all(|corner| corner.is_exact);
        check_reach(&corners).map(|()| Some(corners))
    }

    /// The prisms under a solid's convex pieces, or under what the plane z = 0 has of each.
    fn projection(&mut self, solid: &Term, cut: bool, map: &Affine) -> Modelled<Formula> {
        let Some(pieces) = self.convex_pieces(solid)? else { return Ok(None) };
        let levels =
            [0, 1].map(|z| Affine::onto_box([0, 0, z].map(Real::from), &[1, 1, 0].map(Real::from)));
        let (levels, map) = (levels.each_ref().map(Map::new), Map::new(map));
        let mut prisms = Vec::new();
        for piece in pieces {
            let points = if cut { section(&piece, self.budget)? } else { piece };
            let ends: Vec<Point> =
                levels.iter().flat_map(|level| points.iter().map(|at| level.of(at))).collect();
            let prism = hull(&ends, self.budget)?;
            if !prism.rings.is_empty() {
                prisms.push(self.body(prism.mapped(&map))?);
            }
        }
        Ok(prisms.into_iter().collect::<Option<Vec<_>>>().map(Formula::any))
    }

    /// The sum of unions of convex pieces is the union of the sums of the pieces.
    fn minkowski(&mut self, parts: &[Term], flat: bool, map: &Affine) -> Modelled<Formula> {
        let Some(each) = self.pieces_of_each(parts)? else { return Ok(None) };
        let mut each = each.into_iter().filter(|pieces| flat || !pieces.is_empty());
        let mut sums = each.next().unwrap_or_default();
        let height = if flat { Real::ZERO } else { Real::ONE };
        let lower = Map::new(&Affine::onto_box([Real::ZERO; 3], &[Real::ONE, Real::ONE, height]));
        for pieces in each {
            let mut larger = Vec::new();
            for (sum, piece) in sums.iter().flat_map(|sum| pieces.iter().map(move |p| (sum, p))) {
                self.make_room(sum.len() * piece.len() / 4 + larger.len())?;
                let piece: Vec<Point> = piece.iter().map(|at| lower.of(at)).collect();
                let points = sum.iter().flat_map(|a| piece.iter().map(|b| a.plus(b)));
                larger.push(hull(&points.collect::<Vec<_>>(), self.budget)?.corners);
            }
            sums = larger;
        }
        let (map, budget) = (Map::new(map), self.budget);
        let bodies = sums.iter().map(|sum| self.body(hull(sum, budget)?.mapped(&map)));
        Ok(bodies.collect::<Modelled<Vec<_>>>()?.map(Formula::any))
    }

    fn offset(
        &mut self,
        figure: &Term,
        amount: &Real,
        join: CornerStyle,
        map: &Affine,
    ) -> Modelled<Formula> {
        let Some(rings) = self.rings(figure, 6)? else { return Ok(None) };
        let Some(margins) = offset::margins(&rings, amount, join) else { return Ok(None) };
        let whole_map = Map::new(map);
        let margins = margins
            .into_iter()
            .map(|ring| self.body(primitives::prism(&[ring]).mapped(&whole_map)));
        let Some(margins) = margins.collect::<Modelled<Vec<_>>>()? else { return Ok(None) };
        let (figure, margins) = (self.placed(figure, map)?, Formula::any(margins));
        Ok(Some(match amount.near() < 0.0 {
            true => Formula::all([figure, margins.negated()]),
            false => Formula::any([figure, margins]),
        }))
    }
}

fn check_reach(points: &[Point]) -> Result<(), Trouble> {
    let is_near = |point: &Point| point.near.iter().all(|value| value.abs() <= limits::REACH);
    if points.iter().all(is_near) { Ok(()) } else { Err(Trouble::TooFar) }
}

fn straddles_axis(rings: &[Vec<Point>]) -> bool {
    let axis = Plane::square_to(0, 0.0);
    let sides = || rings.iter().flatten().map(|corner| axis.side(corner));
    sides().any(|side| side.is_lt()) && sides().any(|side| side.is_gt())
}

impl Boundary {
    pub fn of(term: &Term, budget: &Budget) -> Result<Self, Trouble> {
        let mut scene = Scene::new(budget);
        let formula = scene.add(term)?;
        let boundary = Self::of_cells(&cells_of(&scene.bodies, formula, budget)?, budget)?;
        let is_true = scene.unknowns.is_empty() && !scene.has_ellipses();
        Ok(Self { is_true, unknown: scene.unknowns.pop(), ..boundary })
    }
}
