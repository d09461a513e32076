//! Makes one feature of a step and its copies: its shape in sizes, its turn and its places.

use super::feature::{Feature, Places, Profile, Row, Shape};
use super::patterns::Pattern;
use super::profiles::ProfileSizer;
use super::ruler::{AXES, Ruler};
use super::size::Size;
use super::steps::{Kind, Step};
use crate::geometry::{Frame, Point2, Point3, Tolerance, Vector3, angle_of};
use crate::history::tool::{Op, Rim, Tool};

/// A shape, how it is turned, and where its origin goes.
type Placed = (Shape, [f64; 3], [Size; 3]);

pub(super) struct Designer<'a, 'r> {
    pub step: &'a Step,
    pub pattern: &'a Pattern,
    pub name: &'a str,
    pub ruler: &'a mut Ruler<'r>,
}

impl<'r> Designer<'_, 'r> {
    pub fn feature(mut self) -> Feature {
        let tool = &self.step.tool;
        let (shape, turn, origin) = match &self.step.drilling {
            Some(drilling) => {
                let origin = self.on_axis(drilling.mouth, None);
                let hole = drilling.sized(principal(drilling.direction), self.name, self.ruler);
                (Shape::Hole(hole), self.turn_to(drilling.direction), origin)
            }
            None if tool.chart.is_turned => self.revolution(),
            None => self.extrusion(),
        };
        let [x, y, z] = turn.map(f64::to_radians);
        let turned = nalgebra::Rotation3::from_euler_angles(x, y, z);
        let frame = Frame {
            right: turned * Vector3::x(),
            up: turned * Vector3::y(),
            towards: turned * Vector3::z(),
        };
        let places =
            self.pattern.places(origin, tool.is_round().then_some(frame), self.name, self.ruler);
        let mirrors =
            self.pattern.mirrors.iter().map(|&axis| (axis, self.ruler.middle(axis))).collect();
        let (name, summary, faces) = (self.name.into(), String::new(), Vec::new());
        let mut feature =
            Feature { name, summary, op: tool.op, shape, turn, places, mirrors, bore: None, faces };
        self.name_places(&mut feature);
        feature
    }

    /// Names the sheet's dimensions that place a feature.
    fn name_places(&mut self, feature: &mut Feature) {
        let along: [Vec<&Size>; 3] = [0, 1, 2].map(|axis| match &feature.places {
            Places::Grid(rows) => match &rows[axis] {
                Row::At(places) => places.iter().collect(),
                Row::Even { first, .. } => vec![first],
            },
            Places::List(places) => places.iter().map(|place| &place[axis]).collect(),
            Places::Ring { centre, .. } => vec![&centre[axis]],
        });
        for (axis, sizes) in AXES.iter().zip(along) {
            sizes.into_iter().for_each(|size| {
                self.ruler.name_dimensions(size, &format!("{}_{axis}", self.name))
            });
        }
    }

    fn sizer(&mut self, scales: [usize; 2]) -> ProfileSizer<'_, 'r> {
        ProfileSizer {
            ruler: self.ruler,
            scales,
            name: self.name,
            is_cut: self.step.tool.op == Op::Cut,
            idle_radius: self.step.idle_radius,
        }
    }

    fn turn_of(&self, frame: &Frame) -> [f64; 3] {
        let reach = self.ruler.bounds.size().norm();
        [frame.up.z.atan2(frame.towards.z), 0.0, angle_of(frame.right.xy())]
            .map(|it| self.ruler.angle(it, reach))
    }

    /// The simplest turn that takes z to a direction.
    fn turn_to(&self, direction: Vector3) -> [f64; 3] {
        match principal(direction) {
            Some(0) => [0.0, 90.0 * direction.x.signum(), 0.0],
            Some(1) => [-90.0 * direction.y.signum(), 0.0, 0.0],
            Some(_) => [if direction.z > 0.0 { 0.0 } else { 180.0 }, 0.0, 0.0],
            None => self.turn_of(&Frame::facing(direction)),
        }
    }

    /// A point of the step's axis. `height` is its place along that, if that has a size already.
    fn on_axis(&mut self, point: Point3, height: Option<Size>) -> [Size; 3] {
        let along = principal(self.step.tool.chart.frame.towards);
        [0, 1, 2].map(|axis| match along == Some(axis) {
            true => height.clone().unwrap_or_else(|| self.ruler.station(axis, point[axis])),
            false => self.ruler.centre(axis, point[axis]),
        })
    }

    fn revolution(&mut self) -> Placed {
        let tool @ Tool { chart, figure, range, .. } = &self.step.tool;
        let direction = chart.frame.towards;
        let radial = self.ruler.radial_scale(chart.origin, direction);
        let along = principal(direction).unwrap_or_else(|| self.ruler.free_scale());
        let (bounds, slack) = (figure.bounds, self.ruler.slack);
        let turn =
            if tool.is_round() { self.turn_to(direction) } else { self.turn_of(&chart.frame) };
        let is_box = figure.segments.len() == 4
            && figure
                .segments
                .iter()
                .all(|it| it.bend.is_none() && (it.to - it.from).amin() <= slack);
        if tool.is_round() && is_box && bounds.min.x <= slack {
            let diameter = self.ruler.radius(radial, bounds.max.x, self.name) * 2.0;
            let [low, high] = self.ruler.span(
                along,
                [bounds.min.y, bounds.max.y],
                &format!("{}_height", self.name),
            );
            let origin =
                self.on_axis(chart.join(Point2::new(0.0, bounds.min.y), 0.0), Some(low.clone()));
            let shape = Shape::Extrusion {
                profile: Profile::Circle(diameter),
                depth: high - low,
                rims: [None, None],
            };
            return (shape, turn, origin);
        }
        let corners = self.sizer([radial, along]).outline(figure);
        let sector = [range[0], range[1] - range[0]].map(|it| self.ruler.angle(it, bounds.max.x));
        let shape = Shape::Revolution { corners, sector: (!tool.is_round()).then_some(sector) };
        (shape, turn, self.on_axis(chart.origin, Some(Size::default())))
    }

    fn extrusion(&mut self) -> Placed {
        let Tool { chart, rims, .. } = &self.step.tool;
        let frame = chart.frame;
        let axes = [frame.right, frame.up, frame.towards].map(principal);
        let is_square = axes.iter().all(Option::is_some);
        let scales =
            axes.map(|axis| axis.filter(|_| is_square).unwrap_or_else(|| self.ruler.free_scale()));
        let (profile, flat) = self.profile([scales[0], scales[1]]);
        // The front view looks along y, so its figures are extruded against it.
        let is_backwards = is_square && frame.towards.sum() < 0.0;
        let ends = self.ends(scales[2], is_square, is_backwards);
        let [u, v] = flat;
        let local = [u, v, ends[usize::from(is_backwards)].clone()];
        let origin = match is_square {
            true => [0, 1, 2].map(|axis| {
                local[scales.iter().position(|&it| it == axis).unwrap_or(axis)].clone()
            }),
            false => {
                let [u, v, w] = local.map(|it| self.ruler.value(&it));
                chart.join(Point2::new(u, v), w).coords.map(|it| self.ruler.plain(it)).into()
            }
        };
        let rims = rims.map(|it| {
            it.map(|rim| Rim { size: self.sizer([0, 1]).bevel(rim), is_round: rim.is_round })
        });
        let [low, high] = ends;
        (Shape::Extrusion { profile, depth: high - low, rims }, self.turn_of(&frame), origin)
    }

    /// An extrusion's profile, read on two scales, and the place of its origin on them.
    fn profile(&mut self, scales: [usize; 2]) -> (Profile, [Size; 2]) {
        let Tool { chart, figure, .. } = &self.step.tool;
        let (profile, flat) = match self.pattern.ring {
            Some((centre, _)) => {
                let (centre, own) =
                    (chart.split(centre).0, [0, 1].map(|_| self.ruler.free_scale()));
                let corners = self.sizer(own).outline(&figure.moved(-centre.coords));
                (Profile::Outline(corners), [0, 1].map(|k| self.ruler.centre(scales[k], centre[k])))
            }
            None => self.sizer(scales).profile(figure),
        };
        match profile {
            Profile::Outline(mut corners) if self.pattern.shifts.len() > 1 => {
                let start = corners[0].at.clone();
                corners
                    .iter_mut()
                    .for_each(|it| it.at = [0, 1].map(|k| it.at[k].clone() - start[k].clone()));
                (Profile::Outline(corners), start)
            }
            profile => (profile, flat),
        }
    }

    /// Where an extrusion starts and ends on a scale. A cut goes a little past the part's own ends.
    fn ends(&mut self, scale: usize, is_square: bool, is_backwards: bool) -> [Size; 2] {
        let Tool { range, rims, op, .. } = &self.step.tool;
        let word = if *op == Op::Add { "thickness" } else { "depth" };
        let ends = if is_backwards { [-range[1], -range[0]] } else { *range };
        // A slanting cut that is open at its side runs out in the air, and has no depth to change.
        let mut ends = match !is_square && self.step.kind == Kind::Cut {
            true => ends.map(|end| self.ruler.plain(end)),
            false => self.ruler.span(scale, ends, &format!("{}_{word}", self.name)),
        };
        if *op == Op::Cut {
            let past = self.ruler.overshot(scale, ends.clone());
            let is_plain = |end: usize| rims[end ^ usize::from(is_backwards)].is_none();
            ends =
                [0, 1].map(|end| if is_plain(end) { past[end].clone() } else { ends[end].clone() });
        }
        ends
    }
}

/// The axis that a direction runs along, if it is x, y or z.
pub(super) fn principal(direction: Vector3) -> Option<usize> {
    Tolerance::is_principal(direction).then(|| direction.iamax())
}
