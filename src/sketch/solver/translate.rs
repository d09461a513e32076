//! What each constraint, arc and body means, as equations.

use std::collections::HashSet;
use std::f64::consts::{FRAC_PI_2, PI};

use nalgebra::Matrix3;

use super::equation::Measure::{Across, Along, Cross, Heading, Length, Spread, Unknown};
use super::equation::{Arm, Equation, Measure, Position, Sideways};
use crate::geometry::{Vector3, finest_tolerance};
use crate::sketch::model::{CircleId, Constraint, Kind, PointId, Quantity, Sketch};
use crate::support::Partition;

/// A line shorter than this share of the sketch's size counts as that long, so that one which has
/// collapsed still has some weight and some room to move.
pub(in crate::sketch) const SHORTEST_ARM: f64 = 1e-3;

/// Turns constraints into equations. Where one can hold in two ways, such as on either side of a
/// line, the way in which it is drawn is meant.
pub(in crate::sketch) struct Translator<'a> {
    sketch: &'a Sketch,
    drawn: Vec<f64>,
    size: f64,
    /// For each point, the first of the points that coincide with it.
    leader: Vec<PointId>,
    /// For each circle, the leaders that are held on it.
    on_circle: Vec<Vec<PointId>>,
    /// A leader, and the leaders of a line that it is held on.
    on_line: HashSet<[PointId; 3]>,
}

impl<'a> Translator<'a> {
    pub fn new(sketch: &'a Sketch) -> Self {
        let mut same = Partition::new(sketch.points.len());
        for (_, constraint) in sketch.driving().filter(|(_, c)| c.is_coincidence()) {
            same.join(constraint.points[0], constraint.points[1]);
        }
        let leader: Vec<PointId> = sketch.points.ids().map(|p| same.find(p).into()).collect();
        let lead = |point: PointId| leader[usize::from(point)];
        let ends = sketch.circles.iter().map(|circle| circle.ends.into_iter().flatten().map(lead));
        let mut on_circle: Vec<Vec<PointId>> = ends.map(Iterator::collect).collect();
        let mut on_line = HashSet::new();
        for (_, constraint) in sketch.driving() {
            match (constraint.kind, &constraint.points[..]) {
                (Kind::OnCircle, &[p]) => {
                    on_circle[usize::from(constraint.circles[0])].push(lead(p))
                }
                (Kind::OnLine | Kind::Midpoint, &[p, a, b]) => {
                    on_line.extend([[p, a, b].map(lead), [p, b, a].map(lead)]);
                }
                _ => (),
            }
        }
        Self { sketch, drawn: sketch.unknowns(), size: sketch.size(), leader, on_circle, on_line }
    }

    pub fn drawn(&self) -> Position<'_> {
        Position { unknowns: &self.drawn, axes: self.sketch.axes }
    }

    /// The equations of one constraint, with no owner yet.
    pub fn constraint(&self, constraint: &Constraint) -> Vec<Equation> {
        let dimension = self.dimension(constraint).filter(|_| !self.is_degenerate(constraint));
        let mut equations = match dimension {
            Some(equation) => vec![Equation { relation: false, ..equation }],
            None => self.relation(constraint),
        };
        for angle in equations.iter_mut().filter(|equation| equation.period.is_some()) {
            angle.scale = self.lever(angle);
        }
        equations
    }

    /// The value that a dimension has as the sketch is drawn.
    pub fn measure(&self, constraint: &Constraint) -> f64 {
        let length =
            |at: usize| self.drawn().arm([at, at + 1].map(|i| constraint.points[i])).norm();
        let Some(equation) = self.dimension(&constraint.clone().valued(0.0)) else { return 0.0 };
        match constraint.kind.quantity() {
            Some(Quantity::Ratio) => length(0) / length(2).max(f64::MIN_POSITIVE),
            Some(Quantity::Degrees) => equation.residual(self.drawn()).to_degrees(),
            _ => equation.residual(self.drawn()),
        }
    }

    /// The equations that hold whatever the constraints are.
    pub fn implicit(&self) -> Vec<Equation> {
        let pins = self.sketch.driving().filter(|(_, constraint)| constraint.kind == Kind::Fixed);
        let fixed: HashSet<PointId> = pins.map(|(_, pin)| pin.points[0]).collect();
        let arcs = self.sketch.circles.ids().flat_map(|id| self.arc(id, &fixed));
        let bodies = self.sketch.bodies.iter().flat_map(|body| self.body(&body.points));
        arcs.chain(bodies.map(|equation| Equation { relation: false, ..equation })).collect()
    }

    /// An arc's ends are on its circle. That needs saying only once if they are one point, or if
    /// the whole arc is fixed where it holds.
    fn arc(&self, id: CircleId, fixed: &HashSet<PointId>) -> Vec<Equation> {
        let circle = &self.sketch.circles[id];
        let Some([start, end]) = circle.ends else { return Vec::new() };
        let equations = [start, end].map(|point| self.on_circle(point, id));
        let gap = equations[0].residual(self.drawn()) - equations[1].residual(self.drawn());
        let is_fixed = [circle.center, start, end].iter().all(|point| fixed.contains(point))
            && gap.abs() <= finest_tolerance(self.size);
        let is_closed = self.leader[usize::from(start)] == self.leader[usize::from(end)];
        equations[..if is_fixed || is_closed { 1 } else { 2 }].into()
    }

    /// At these values a dimension takes away more than one freedom, and so is a relation.
    fn is_degenerate(&self, constraint: &Constraint) -> bool {
        match (constraint.kind, self.sketch.axes) {
            (Kind::Distance, _) | (Kind::LineDistance, 3) => constraint.value == 0.0,
            (Kind::Angle, 3) => constraint.value % 180.0 == 0.0,
            _ => false,
        }
    }

    fn dimension(&self, constraint: &Constraint) -> Option<Equation> {
        let value = constraint.value;
        Some(match (constraint.kind, &constraint.points[..], &constraint.circles[..]) {
            (Kind::Distance, &[a, b], _) => Equation::new([(1.0, Length([a, b]))], value),
            (Kind::Dx, &[a, b], _) => self.linear(0, &[(1.0, b), (-1.0, a)], value),
            (Kind::Dy, &[a, b], _) => self.linear(1, &[(1.0, b), (-1.0, a)], value),
            (Kind::Dz, &[a, b], _) => self.linear(2, &[(1.0, b), (-1.0, a)], value),
            (Kind::Angle, &[a, b, c, d], _) if self.sketch.axes == 2 => {
                Equation::turn(between([a, b], [c, d]), value.to_radians())
            }
            (Kind::Angle, &[a, b, c, d], _) => {
                let unsigned = PI - (PI - value.rem_euclid(360.0).to_radians()).abs();
                Equation::turn([(1.0, Spread([a, b], [c, d]))], unsigned)
            }
            (Kind::Direction, &[a, b], _) => {
                Equation::turn([(1.0, Heading([a, b]))], value.to_radians())
            }
            (Kind::LineDistance, &[p, a, b], _) => {
                Equation::new([self.clearance(p, [a, b])], value)
            }
            (Kind::Radius, _, &[circle]) => Equation::new([(1.0, self.radius(circle))], value),
            (Kind::Diameter, _, &[circle]) => Equation::new([(2.0, self.radius(circle))], value),
            (Kind::Ratio, &[a, b, c, d], _) => {
                Equation::new([(1.0, Length([a, b])), (-value, Length([c, d]))], 0.0)
            }
            (Kind::Difference, &[a, b, c, d], _) => {
                Equation::new([(1.0, Length([a, b])), (-1.0, Length([c, d]))], value)
            }
            _ => return None,
        })
    }

    fn relation(&self, constraint: &Constraint) -> Vec<Equation> {
        let axes = self.sketch.axes;
        let agree = |a, b, on: std::ops::Range<usize>| -> Vec<Equation> {
            on.map(|axis| self.linear(axis, &[(1.0, b), (-1.0, a)], 0.0)).collect()
        };
        let center = |circle: CircleId| self.sketch.circles[circle].center;
        let equal = |a, b| vec![Equation::new([(1.0, a), (-1.0, b)], 0.0)];
        match (constraint.kind, &constraint.points[..], &constraint.circles[..]) {
            (Kind::Horizontal, &[a, b], _) => agree(a, b, axes - 1..axes),
            (Kind::Vertical, &[a, b], _) => agree(a, b, 0..axes - 1),
            (Kind::Coincident | Kind::Distance, &[a, b], _) => agree(a, b, 0..axes),
            (Kind::Concentric, _, &[a, b]) => agree(center(a), center(b), 0..axes),
            (Kind::Fixed, &[a], _) => {
                (0..axes).map(|k| self.linear(k, &[(1.0, a)], self.sketch.at(a)[k])).collect()
            }
            (Kind::Midpoint, &[p, a, b], _) | (Kind::Symmetric, &[a, b, p], _) => {
                (0..axes).map(|k| self.linear(k, &[(2.0, p), (-1.0, a), (-1.0, b)], 0.0)).collect()
            }
            (Kind::Parallel, &[a, b, c, d], _) if axes == 2 => {
                vec![Equation::half_turn(between([a, b], [c, d]), 0.0)]
            }
            (Kind::Parallel | Kind::Angle, &[a, b, c, d], _) => self.in_line(&[[c, d]], [a, b]),
            (Kind::Perpendicular, &[a, b, c, d], _) if axes == 2 => {
                vec![Equation::half_turn(between([a, b], [c, d]), FRAC_PI_2)]
            }
            (Kind::Perpendicular, &[a, b, c, d], _) => {
                vec![Equation::turn([(1.0, Spread([a, b], [c, d]))], FRAC_PI_2)]
            }
            (Kind::Equal, &[a, b, c, d], _) => equal(Length([a, b]), Length([c, d])),
            (Kind::Equal, _, &[a, b]) => equal(self.radius(a), self.radius(b)),
            (Kind::EqualAngle, &[a, b, c, d, e, f, g, h], _) => {
                vec![self.equal_angle(between([a, b], [c, d]), between([e, f], [g, h]))]
            }
            (Kind::OnLine | Kind::LineDistance, &[p, a, b], _) => self.in_line(&[[a, p]], [a, b]),
            (Kind::OnCircle, &[p], &[circle]) => vec![self.on_circle(p, circle)],
            (Kind::OnEllipse, &[p, f, g, q], _) => {
                let string = |at, weight| [f, g].map(|focus| (weight, Length([focus, at])));
                vec![Equation::new([string(p, 1.0), string(q, -1.0)].concat(), 0.0)]
            }
            (Kind::Tangent, &[a, b], &[circle]) => vec![self.tangent_line([a, b], circle)],
            (Kind::Tangent, _, &[a, b]) => vec![self.tangent_circles(a, b)],
            (Kind::Symmetric, &[p, q, a, b], _) => {
                let mut equations = self.in_line(&[[a, p], [a, q]], [a, b]);
                equations.push(Equation::new([(1.0, Along([p, q], [a, b]))], 0.0));
                equations
            }
            _ => unreachable!("every constraint of a sketch has passed `Constraint::fault`"),
        }
    }

    fn linear(&self, axis: usize, points: &[(f64, PointId)], target: f64) -> Equation {
        let term = |&(weight, point)| (weight, Unknown(self.sketch.coordinate(point, axis)));
        Equation::new(points.iter().map(term).collect::<Vec<_>>(), target)
    }

    fn radius(&self, circle: CircleId) -> Measure {
        Unknown(self.sketch.radius(circle))
    }

    /// The sum of some arms runs along a line.
    fn in_line(&self, arms: &[Arm], line: Arm) -> Vec<Equation> {
        let across =
            |&way| arms.iter().map(|&arm| (1.0, Across(arm, line, way))).collect::<Vec<_>>();
        let ways = &[Sideways::First, Sideways::Second][..self.sketch.axes - 1];
        ways.iter().map(|way| Equation::new(across(way), 0.0)).collect()
    }

    /// The distance from a point to a line, positive on the side where the point is drawn.
    fn clearance(&self, point: PointId, line: Arm) -> (f64, Measure) {
        let way = if self.sketch.axes == 2 { Sideways::First } else { Sideways::Outwards };
        let measure = Across([line[0], point], line, way);
        (if measure.value(self.drawn()) < 0.0 { -1.0 } else { 1.0 }, measure)
    }

    fn on_circle(&self, point: PointId, circle: CircleId) -> Equation {
        let spoke = Length([self.sketch.circles[circle].center, point]);
        Equation::new([(1.0, spoke), (-1.0, self.radius(circle))], 0.0)
    }

    /// Where the point of contact is known, tangency is a right angle there. Stated as a distance
    /// it would be singular in every position.
    fn tangent_line(&self, line: Arm, circle: CircleId) -> Equation {
        let center = self.sketch.circles[circle].center;
        let [a, b] = line.map(|end| self.leader[usize::from(end)]);
        let shared = |&&p: &&PointId| p == a || p == b || self.on_line.contains(&[p, a, b]);
        let square = |&p| Equation::half_turn(between(line, [center, p]), FRAC_PI_2);
        let contacts = self.on_circle[usize::from(circle)].iter().filter(shared).map(square);
        self.nearest_to_holding(contacts).unwrap_or_else(|| {
            Equation::new([self.clearance(center, line), (-1.0, self.radius(circle))], 0.0)
        })
    }

    fn tangent_circles(&self, first: CircleId, second: CircleId) -> Equation {
        let [a, b] = [first, second].map(|circle| self.sketch.circles[circle].center);
        let [on_first, on_second] = [first, second].map(|id| &self.on_circle[usize::from(id)]);
        let shared = on_first.iter().filter(|point| on_second.contains(point));
        let contacts = shared.map(|&p| Equation::half_turn(between([a, p], [b, p]), 0.0));
        let apart = |[s, t]: [f64; 2]| {
            let terms =
                [(1.0, Length([a, b])), (-s, self.radius(first)), (-t, self.radius(second))];
            Equation::new(terms, 0.0)
        };
        let outside_or_inside = [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0]].into_iter().map(apart);
        self.nearest_to_holding(contacts)
            .or_else(|| self.nearest_to_holding(outside_or_inside))
            .unwrap_or_else(|| apart([1.0, 1.0]))
    }

    /// The two angles may turn the same way or opposite ways. Where both hold, it is the same.
    fn equal_angle(&self, first: [(f64, Measure); 2], second: [(f64, Measure); 2]) -> Equation {
        let with = |sign: f64| {
            Equation::half_turn([first, second.map(|(w, m)| (sign * w, m))].concat(), 0.0)
        };
        let [same, opposite] = [-1.0, 1.0].map(|sign| with(sign).residual(self.drawn()).abs());
        with(if same <= opposite.max(finest_tolerance(1.0)) { -1.0 } else { 1.0 })
    }

    fn nearest_to_holding(&self, options: impl Iterator<Item = Equation>) -> Option<Equation> {
        let off = |equation: &Equation| equation.residual(self.drawn()).abs();
        options.min_by(|a, b| off(a).total_cmp(&off(b)))
    }

    /// The length that turns an angle's error into millimetres: that of its shortest arm.
    fn lever(&self, equation: &Equation) -> f64 {
        let lengths = equation.directed_arms().map(|arm| self.drawn().arm(arm).norm());
        lengths.fold(self.size, f64::min).max(SHORTEST_ARM * self.size)
    }

    /// Bars hold two or three points of a body far apart, and every other point keeps its place in
    /// their frame. Bars alone would be singular wherever the body has points in line.
    fn body(&self, points: &[PointId]) -> Vec<Equation> {
        let (drawn, axes) = (self.drawn(), self.sketch.axes);
        let Some(&a) = points.first() else { return Vec::new() };
        let farthest = |measure: &dyn Fn(PointId) -> Measure| {
            let reach = points.iter().map(|&point| (point, measure(point).value(drawn)));
            let best = reach.max_by(|p, q| p.1.total_cmp(&q.1));
            best.filter(|&(_, far)| far > finest_tolerance(self.size)).map_or(a, |(point, _)| point)
        };
        let b = farthest(&|p| Length([a, p]));
        let c =
            if axes == 3 { farthest(&|p| Across([a, p], [a, b], Sideways::Outwards)) } else { a };
        let sides = [[a, b], [a, c], if c == a { [a, a] } else { [b, c] }];
        let bars = sides.into_iter().filter(|[from, to]| from != to);
        let bars = bars.map(|arm| Equation::new([(1.0, Length(arm))], drawn.arm(arm).norm()));
        let others = points.iter().filter(|point| ![a, b, c].contains(point));
        bars.chain(others.flat_map(|&point| self.in_frame(point, [a, b, c]))).collect()
    }

    /// `point = a + s * ab + t * ac + h * (ab × ac)`. In the plane, ac is ab turned left.
    fn in_frame(&self, point: PointId, [a, b, c]: [PointId; 3]) -> Vec<Equation> {
        let (drawn, plane) = (self.drawn(), self.sketch.axes == 2);
        let (u, w) = (drawn.arm([a, b]), drawn.arm([a, point]));
        let v = if plane { Vector3::z().cross(&u) } else { drawn.arm([a, c]) };
        let along = if a == b { 0.0 } else { w.dot(&u) / u.norm_squared() };
        let frame = Matrix3::from_columns(&[u, v, u.cross(&v)]);
        let [s, t, h] =
            frame.try_inverse().map_or([along, 0.0, 0.0], |inverse| (inverse * w).into());
        let equation = |axis: usize| {
            let mut equation = self.linear(axis, &[(-1.0, point), (1.0 - s, a), (s, b)], 0.0);
            if plane {
                let t = if axis == 0 { -t } else { t };
                equation.terms.extend(self.linear(1 - axis, &[(t, b), (-t, a)], 0.0).terms);
            } else {
                equation.terms.extend(self.linear(axis, &[(t, c), (-t, a)], 0.0).terms);
                equation.terms.push((h, Cross([a, b], [a, c], axis)));
            }
            equation
        };
        (0..self.sketch.axes).map(equation).collect()
    }
}

/// The angle from one arm to another, counter-clockwise.
fn between(from: Arm, to: Arm) -> [(f64, Measure); 2] {
    [(1.0, Heading(to)), (-1.0, Heading(from))]
}
