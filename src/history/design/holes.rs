//! Holes by kind: drilled, counterbored and countersunk, from either end.

use super::ruler::Ruler;
use super::size::{Size, tidied};
use crate::geometry::figure::Figure;
use crate::geometry::{Bounds2, Point2, Point3, Vector3};
use crate::history::target::Target;
use crate::history::tool::{Op, Tool};

/// It goes down from the origin.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::history) struct Hole<T> {
    /// The first is the narrowest, and goes the whole way.
    pub stages: Vec<HoleStage<T>>,
    pub is_through: bool,
}

/// What one drill cuts. One of no depth is a countersink.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::history) struct HoleStage<T> {
    pub diameter: T,
    /// To the shoulder of its point.
    pub depth: T,
    /// The whole angle in degrees, unless it is flat.
    pub point: Option<T>,
    /// It comes from the other end.
    pub is_far: bool,
}

/// A hole on a feature's own z axis, as a table lists it.
#[derive(Clone, Debug)]
pub(in crate::history) struct TabledHole {
    pub hole: Hole<f64>,
    /// Of its mouth.
    pub height: f64,
    pub faces_up: bool,
}

/// A hole where it lies in the part.
#[derive(Clone, Debug)]
pub(super) struct Drilling {
    pub hole: Hole<f64>,
    pub mouth: Point3,
    /// Out of the mouth.
    pub direction: Vector3,
}

/// What there is at one end of the narrowest cylinder.
#[derive(Default)]
struct End {
    stages: Vec<HoleStage<f64>>,
    point: Option<f64>,
    height: f64,
}

impl<T> Hole<T> {
    pub fn map<U>(&self, mut map: impl FnMut(&T) -> U) -> Hole<U> {
        let stage = |it: &HoleStage<T>| HoleStage {
            diameter: map(&it.diameter),
            depth: map(&it.depth),
            point: it.point.as_ref().map(&mut map),
            is_far: it.is_far,
        };
        Hole { stages: self.stages.iter().map(stage).collect(), is_through: self.is_through }
    }
}

impl HoleStage<f64> {
    pub fn is_countersink(&self) -> bool {
        self.depth == 0.0
    }

    fn tip(&self) -> f64 {
        self.depth
            + self.point.map_or(0.0, |angle| self.diameter / 2.0 / (angle.to_radians() / 2.0).tan())
    }
}

impl Hole<f64> {
    /// The figure that each stage revolves.
    pub fn sections(&self) -> impl Iterator<Item = Figure> {
        self.stages.iter().map(|stage| {
            let radius = stage.diameter / 2.0;
            let mut corners =
                [[0.0, stage.tip()], [radius, stage.depth], [radius, 0.0], [0.0, 0.0]];
            if stage.is_far {
                corners.reverse();
            }
            let height =
                |depth: f64| if stage.is_far { depth - self.stages[0].depth } else { -depth };
            Figure::polygon(&corners.map(|[x, depth]| Point2::new(x, height(depth))))
        })
    }
}

impl Drilling {
    /// `None` unless a tool is a hole that drills can make.
    pub fn of(tool: &Tool, target: &Target) -> Option<Self> {
        let (segments, slack) = (&tool.figure.segments, target.slack);
        if tool.op != Op::Cut || !tool.is_round() || segments.iter().any(|it| it.bend.is_some()) {
            return None;
        }
        let axis = segments.iter().position(|it| it.from.x.max(it.to.x) <= slack)?;
        let points: Vec<Point2> = (1..=segments.len())
            .map(|step| segments[(axis + step) % segments.len()].from)
            .collect();
        let cylinders =
            (1..points.len()).filter(|&at| (points[at].x - points[at - 1].x).abs() <= slack);
        let narrowest = cylinders.min_by(|&a, &b| points[a].x.total_cmp(&points[b].x))?;
        let radius = points[narrowest].x;
        let downwards: Vec<Point2> = points[..narrowest].iter().rev().copied().collect();
        let ends = [End::of(&downwards, -1.0, slack)?, End::of(&points[narrowest..], 1.0, slack)?];
        let is_solid_at = |radius: f64, height: f64| {
            target.holds(tool.chart.join(Point2::new(radius, height), 1.0)) == Some(true)
        };
        let rank = |end: &End, sense: f64| {
            let is_open = end.point.is_none()
                && !is_solid_at(radius / 2.0, end.height + sense * 2.0 * target.tolerance());
            (
                is_open,
                end.stages.iter().fold(0.0, |most: f64, it| most.max(it.diameter)) + sense * slack,
            )
        };
        let ranks = [rank(&ends[0], -1.0), rank(&ends[1], 1.0)];
        let [low, high] = ends;
        let (near, far, sense) =
            if ranks[1] > ranks[0] { (high, low, 1.0) } else { (low, high, -1.0) };
        let (depth, is_through) = ((near.height - far.height).abs(), ranks[0].0 && ranks[1].0);
        let main = HoleStage { diameter: 2.0 * radius, depth, point: far.point, is_far: false };
        let others = far.stages.into_iter().map(|stage| HoleStage { is_far: true, ..stage });
        let stages: Vec<_> = [main].into_iter().chain(near.stages).chain(others).collect();
        // A cone is cut right to its tip, which must be in the hole or in the air.
        let is_harmless = |stage: &HoleStage<f64>| {
            let tip = if stage.is_far {
                far.height + sense * stage.tip()
            } else {
                near.height - sense * stage.tip()
            };
            stage.tip() <= stages[0].tip() + slack || is_through && !is_solid_at(0.0, tip)
        };
        ((ranks[0].0 || ranks[1].0) && stages.iter().all(is_harmless)).then(|| Self {
            hole: Hole { stages: stages.clone(), is_through },
            mouth: tool.chart.join(Point2::new(0.0, near.height), 0.0),
            direction: tool.chart.frame.towards * sense,
        })
    }

    /// The plain hole that a bore of any form is at its narrowest.
    pub fn within(bore: &Tool, target: &Target) -> Option<TabledHole> {
        let radii = bore.figure.segments.iter().map(|side| side.from.x);
        let radius = radii.filter(|&radius| radius > target.slack).reduce(f64::min)?;
        let Bounds2 { min, max } = bore.figure.bounds;
        let figure = Figure::rectangle(Bounds2 { min, max: Point2::new(radius, max.y) });
        let Self { hole, mouth, direction } = Self::of(&Tool { figure, ..bore.clone() }, target)?;
        let (height, faces_up) =
            (bore.chart.split(mouth).0.y, direction.dot(&bore.chart.frame.towards) > 0.0);
        Some(TabledHole { hole, height, faces_up })
    }

    /// The hole in sizes. `scale` is the one along its axis, if that is x, y or z.
    pub fn sized(&self, scale: Option<usize>, name: &str, ruler: &mut Ruler) -> Hole<Size> {
        let length = self.hole.stages[0].depth;
        let mut stage = |(place, stage): (usize, &HoleStage<f64>)| {
            let [role, depth_role, angle_role] = match place {
                0 => ["", "depth", "point_angle"],
                _ if stage.is_countersink() => ["countersink_", "", "countersink_angle"],
                _ => ["counterbore_", "counterbore_depth", "counterbore_angle"],
            };
            let diameter = ruler.diameter(role, stage.diameter, &format!("{name}_{role}diameter"));
            let between_faces = scale.and_then(|axis| {
                let (start, sense) = if stage.is_far { (length, 1.0) } else { (0.0, -1.0) };
                let [from, to] = [start, start - sense * stage.depth]
                    .map(|depth| (self.mouth - self.direction * depth)[axis]);
                let is_whole_way = place == 0 && self.hole.is_through;
                let to_size =
                    if is_whole_way { ruler.station(axis, to) } else { ruler.known(axis, to)? };
                let depth = (to_size - ruler.station(axis, from)) * (to - from).signum();
                (is_whole_way || depth.terms.len() == 1 && depth.constant == 0.0).then_some(depth)
            });
            let depth = match between_faces {
                _ if stage.is_countersink() => Size::default(),
                Some(depth) => {
                    ruler.name_dimensions(&depth, &format!("{name}_{depth_role}"));
                    depth
                }
                None if place == 0 && self.hole.is_through => ruler.plain(length),
                None => ruler.shared(depth_role, stage.depth, &format!("{name}_{depth_role}")),
            };
            let point = stage.point.map(|angle| {
                let plain = tidied(angle, (ruler.slack / stage.diameter).to_degrees());
                ruler.shared(angle_role, plain, &format!("{name}_{angle_role}"))
            });
            HoleStage { diameter, depth, point, is_far: stage.is_far }
        };
        Hole {
            stages: self.hole.stages.iter().enumerate().map(&mut stage).collect(),
            is_through: self.hole.is_through,
        }
    }
}

impl End {
    /// Reads the corners from the narrowest cylinder's end to the axis. They run up, or down.
    fn of(points: &[Point2], sense: f64, slack: f64) -> Option<Self> {
        let [rest @ .., last, on_axis] = points else { return None };
        let angle = |a: &Point2, b: &Point2| {
            let rise = (b.y - a.y) * sense;
            (rise > slack).then(|| 2.0 * ((b.x - a.x).abs() / rise).atan().to_degrees())
        };
        let mut end = Self { stages: Vec::new(), point: angle(last, on_axis), height: last.y };
        if (on_axis.y - last.y) * sense < -slack || end.point.is_some() && !rest.is_empty() {
            return None;
        }
        let mut was_step = false;
        for pair in points[..points.len() - 1].windows(2) {
            let (widening, point) = (pair[1].x - pair[0].x, angle(&pair[0], &pair[1]));
            let is_step = widening > slack;
            if widening < -slack
                || (pair[1].y - pair[0].y) * sense < -slack
                || was_step && is_step && point.is_some()
            {
                return None;
            }
            let depth =
                Some((last.y - pair[1].y).abs()).filter(|&depth| depth > slack).unwrap_or(0.0);
            end.stages.extend(is_step.then_some(HoleStage {
                diameter: 2.0 * pair[1].x,
                depth,
                point,
                is_far: false,
            }));
            was_step = is_step;
        }
        Some(end)
    }
}
