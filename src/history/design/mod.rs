//! From bare tools to features that a person can read and change: kinds, patterns and parameters.

mod feature;
mod holes;
mod patterns;
mod profiles;
mod ruler;
mod size;
mod stated;
mod steps;
mod summary;

use std::collections::{BTreeMap, BTreeSet};

pub use self::feature::Feature;
pub(super) use self::feature::{Corner, Places, Profile, Row, Shape};
use self::holes::Drilling;
pub(super) use self::holes::{Hole, Stage};
use self::patterns::{Matcher, Pattern};
use self::profiles::Draughtsman;
use self::ruler::{AXES, Ruler};
pub use self::size::Parameter;
pub(super) use self::size::Size;
pub(crate) use self::stated::Stated;
use self::steps::{Kind, Step};
use super::target::Target;
use super::tool::{Op, Rim, Tool};
use crate::geometry::{Frame, Point2, Point3, Tolerance, Vector3, angle_of};

/// A shape, how it is turned, and where its origin goes.
type Placed = (Shape, [f64; 3], [Size; 3]);

pub(super) fn designed(
    tools: Vec<Tool>,
    target: &Target,
    stated: &Stated,
) -> (Vec<Parameter>, Vec<Feature>) {
    let steps = steps::in_order(tools, target);
    let (corners, centres) = places(&steps);
    let mut ruler = Ruler::new(target, stated, [&corners, &centres], round_axis(&steps, target));
    let mut numbers: BTreeMap<Kind, usize> = BTreeMap::new();
    let mut features = Vec::new();
    for pattern in patterns(&steps, target) {
        let step = &steps[pattern.members[0]];
        let name = if features.is_empty() {
            "base".into()
        } else {
            format!(
                "{}{}",
                step.kind.word(),
                numbers.entry(step.kind).and_modify(|it| *it += 1).or_insert(1)
            )
        };
        let mut feature =
            Designer { step, pattern: &pattern, name: &name, ruler: &mut ruler }.feature();
        feature.summary =
            summary::summary(&feature, step, &ruler.parameters, &target.bounds, target.slack);
        feature.bore =
            (step.kind == Kind::Bore).then(|| Drilling::within(&step.tool, target)).flatten();
        features.push(feature);
    }
    (listed(ruler, &mut features), features)
}

/// Along x, y and z, the places of the steps' corners, and of their axes.
fn places(steps: &[Step]) -> ([Vec<f64>; 3], [Vec<f64>; 3]) {
    let (mut corners, mut centres) = <([Vec<f64>; 3], [Vec<f64>; 3])>::default();
    for Step { tool, .. } in steps {
        let Some(along) = principal(tool.chart.frame.towards) else { continue };
        for axis in 0..3 {
            let place = |flat: Point2| tool.range.map(|end| tool.chart.join(flat, end)[axis]);
            if tool.chart.is_turned && axis != along {
                centres[axis].push(tool.chart.origin[axis]);
                continue;
            }
            for side in &tool.figure.segments {
                corners[axis].extend(place(side.from));
                centres[axis].extend(side.bend.iter().flat_map(|bend| place(bend.center)));
            }
        }
    }
    (corners, centres)
}

/// The axis of a turned body that is as wide as the whole part, both ways.
fn round_axis(steps: &[Step], target: &Target) -> Option<usize> {
    let bodies =
        steps.iter().map(|step| &step.tool).filter(|tool| tool.op == Op::Add && tool.is_round());
    bodies.filter_map(|tool| Some((principal(tool.chart.frame.towards)?, tool))).find_map(
        |(along, tool)| {
            let gaps = (tool.bounds.min - target.bounds.min).abs()
                + (tool.bounds.max - target.bounds.max).abs();
            (0..3).all(|axis| axis == along || gaps[axis] <= target.slack).then_some(along)
        },
    )
}

fn principal(direction: Vector3) -> Option<usize> {
    Tolerance::is_principal(direction).then(|| direction.iamax())
}

/// Steps join a pattern only with those that add or cut in the same run.
fn patterns(steps: &[Step], target: &Target) -> Vec<Pattern> {
    let (all, mut patterns) = (Vec::from_iter(0..steps.len()), Vec::new());
    for run in all.chunk_by(|&a, &b| steps[a].tool.op == steps[b].tool.op) {
        let mut free = run.to_vec();
        while !free.is_empty() {
            let pattern =
                Matcher { steps, free: &free, bounds: target.bounds, slack: target.slack }
                    .pattern();
            free.retain(|step| !pattern.members.contains(step));
            patterns.push(pattern);
        }
    }
    patterns
}

/// The parameters that have an effect, each under a name of its own.
fn listed(mut ruler: Ruler, features: &mut [Feature]) -> Vec<Parameter> {
    let (mut used, mut shaping) = (BTreeSet::new(), BTreeSet::new());
    for feature in features.iter_mut() {
        let (name, adds) = (format!("{}_offset", feature.name), feature.adds());
        let (sizes, own) = feature.sizes();
        for (place, size) in sizes.iter().enumerate() {
            ruler.call(size, &name);
            used.extend(size.terms.keys().copied());
            let reaching = size.terms.iter().filter(|it| adds && (place < own || *it.1 == 1.0));
            shaping.extend(reaching.map(|it| *it.0));
        }
    }
    used.retain(|place| shaping.contains(place) || !ruler.overall.contains(place));
    let mut kept: Vec<usize> = used.into_iter().collect();
    // The part's own sizes come first, and then those of each feature together.
    let owner =
        |name: &str| features.iter().position(|it| name.starts_with(&format!("{}_", it.name)));
    kept.sort_by_key(|&place| owner(&ruler.parameters[place].name));
    for size in features.iter_mut().flat_map(|feature| feature.sizes().0) {
        let term = |(place, &factor): (&usize, &f64)| match kept.iter().position(|it| it == place) {
            Some(new) => Size::parameter(new) * factor,
            None => (ruler.parameters[*place].value * factor).into(),
        };
        *size = size.terms.iter().map(term).fold(Size::from(size.constant), |sum, term| sum + term);
    }
    let name = |at: usize| &ruler.parameters[kept[at]].name;
    let numbered = |at: usize| {
        let namesakes = |count: usize| (0..count).filter(|&other| name(other) == name(at)).count();
        let number =
            if namesakes(kept.len()) > 1 { (namesakes(at) + 1).to_string() } else { String::new() };
        Parameter { name: format!("{}{number}", name(at)), ..ruler.parameters[kept[at]].clone() }
    };
    (0..kept.len()).map(numbered).collect()
}

/// Makes one feature of a step and its copies.
struct Designer<'a, 'r> {
    step: &'a Step,
    pattern: &'a Pattern,
    name: &'a str,
    ruler: &'a mut Ruler<'r>,
}

impl<'r> Designer<'_, 'r> {
    fn feature(mut self) -> Feature {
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
            sizes
                .into_iter()
                .for_each(|size| self.ruler.call(size, &format!("{}_{axis}", self.name)));
        }
    }

    fn draughtsman(&mut self, scales: [usize; 2]) -> Draughtsman<'_, 'r> {
        Draughtsman {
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
        let corners = self.draughtsman([radial, along]).outline(figure);
        let sector = [range[0], range[1] - range[0]].map(|it| self.ruler.angle(it, bounds.max.x));
        let shape = Shape::Revolution { corners, sector: (!tool.is_round()).then_some(sector) };
        (shape, turn, self.on_axis(chart.origin, Some(Size::default())))
    }

    fn extrusion(&mut self) -> Placed {
        let Tool { chart, figure, range, rims, op, .. } = &self.step.tool;
        let frame = chart.frame;
        let axes = [frame.right, frame.up, frame.towards].map(principal);
        let is_square = axes.iter().all(Option::is_some);
        let scales =
            axes.map(|axis| axis.filter(|_| is_square).unwrap_or_else(|| self.ruler.free_scale()));
        let (profile, flat) = match self.pattern.ring {
            Some((centre, _)) => {
                let (centre, own) =
                    (chart.split(centre).0, [0, 1].map(|_| self.ruler.free_scale()));
                let corners = self.draughtsman(own).outline(&figure.moved(-centre.coords));
                (Profile::Outline(corners), [0, 1].map(|k| self.ruler.centre(scales[k], centre[k])))
            }
            None => self.draughtsman([scales[0], scales[1]]).profile(figure),
        };
        let (profile, flat) = match profile {
            Profile::Outline(mut corners) if self.pattern.shifts.len() > 1 => {
                let start = corners[0].at.clone();
                corners
                    .iter_mut()
                    .for_each(|it| it.at = [0, 1].map(|k| it.at[k].clone() - start[k].clone()));
                (Profile::Outline(corners), start)
            }
            profile => (profile, flat),
        };
        // The front view looks along y, so its figures are extruded against it.
        let is_backwards = is_square && frame.towards.sum() < 0.0;
        let word = if *op == Op::Add { "thickness" } else { "depth" };
        let ends = if is_backwards { [-range[1], -range[0]] } else { *range };
        // A slanting cut that is open at its side runs out in the air, and has no depth to change.
        let mut ends = match !is_square && self.step.kind == Kind::Cut {
            true => ends.map(|end| self.ruler.plain(end)),
            false => self.ruler.span(scales[2], ends, &format!("{}_{word}", self.name)),
        };
        if *op == Op::Cut {
            let past = self.ruler.overshot(scales[2], ends.clone());
            let is_plain = |end: usize| rims[end ^ usize::from(is_backwards)].is_none();
            ends =
                [0, 1].map(|end| if is_plain(end) { past[end].clone() } else { ends[end].clone() });
        }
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
            it.map(|rim| Rim { size: self.draughtsman([0, 1]).bevel(rim), is_round: rim.is_round })
        });
        let [low, high] = ends;
        (Shape::Extrusion { profile, depth: high - low, rims }, self.turn_of(&frame), origin)
    }
}
