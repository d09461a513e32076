//! What kind of feature each tool is, and the order in which a person would make them.

use super::holes::Drilling;

use super::bevels::{WIDEST_CHAMFER, as_bevel};
use crate::geometry::figure::{Segment, left_of};
use crate::geometry::{OFF_MIDDLE, Point2, Point3, fractions, lerp};
use crate::history::target::Target;
use crate::history::tool::{Op, Tool};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Boss,
    Rib,
    /// Walled all round, with a floor.
    Pocket,
    /// Walled all round, and right through.
    Cutout,
    /// Open at a side.
    Cut,
    /// Turned, round its axis.
    Groove,
    /// Turned right to its axis, in a form that no drills make.
    Bore,
    Hole,
    Chamfer,
    Fillet,
}

pub(super) struct Step {
    pub tool: Tool,
    pub kind: Kind,
    pub drilling: Option<Drilling>,
    pub landmarks: Vec<(Point3, f64)>,
    /// The greatest radius of a turned cut, if that is out in the air.
    pub idle_radius: Option<f64>,
}

impl Kind {
    pub fn word(self) -> &'static str {
        match self {
            Self::Boss => "boss",
            Self::Rib => "rib",
            Self::Pocket => "pocket",
            Self::Cutout => "cutout",
            Self::Cut => "cut",
            Self::Groove => "groove",
            Self::Bore => "bore",
            Self::Hole => "hole",
            Self::Chamfer => "chamfer",
            Self::Fillet => "fillet",
        }
    }

    fn of(tool: &Tool, target: &Target) -> Self {
        let largest = WIDEST_CHAMFER * target.bounds.size().max();
        let bevel = as_bevel(&tool.figure, target.slack).map(|(_, rim)| rim);
        let (middle, gap) =
            (lerp(tool.range[0], tool.range[1], OFF_MIDDLE), 2.0 * target.tolerance());
        let is_solid = |flat, along| target.holds(tool.chart.join(flat, along)) != Some(false);
        let beside = |segment: &Segment, way: f64| {
            let at = segment.curve().at(OFF_MIDDLE);
            at + left_of(segment.tangent(at)) * way
        };
        let segments = || tool.figure.segments.iter();
        let is_walled = || {
            segments().all(|side| {
                [middle, tool.range[0] + gap, tool.range[1] - gap]
                    .iter()
                    .any(|&along| is_solid(beside(side, -gap), along))
            })
        };
        let has_floor = || {
            [tool.range[0] - gap, tool.range[1] + gap].iter().any(|&end| {
                segments()
                    .any(|side| target.holds(tool.chart.join(beside(side, gap), end)) == Some(true))
            })
        };
        match (tool.op, bevel) {
            (_, Some(rim)) if rim.is_round => Self::Fillet,
            (Op::Cut, Some(rim)) if rim.size <= largest => Self::Chamfer,
            (Op::Add, _) if tool.figure.segments.len() == 3 && !tool.chart.is_turned => Self::Rib,
            (Op::Add, _) => Self::Boss,
            _ if tool.is_round() && segments().any(|it| it.from.x.max(it.to.x) <= target.slack) => {
                Self::Bore
            }
            _ if tool.chart.is_turned
                && segments().filter(|it| it.bend.is_none()).count() == 3
                && segments().len() == 3 =>
            {
                Self::Chamfer
            }
            _ if tool.chart.is_turned => Self::Groove,
            _ if !is_walled() => Self::Cut,
            _ if has_floor() => Self::Pocket,
            _ => Self::Cutout,
        }
    }
}

impl Step {
    fn new(tool: Tool, target: &Target) -> Self {
        let drilling = Drilling::of(&tool, target);
        let kind = if drilling.is_some() { Kind::Hole } else { Kind::of(&tool, target) };
        let bounds = tool.figure.bounds;
        let outside = Point2::new(bounds.max.x + 2.0 * target.tolerance(), bounds.center().y);
        let is_air = |t: f64| {
            target.holds(tool.chart.join(outside, lerp(tool.range[0], tool.range[1], t)))
                != Some(true)
        };
        let is_idle = tool.op == Op::Cut && tool.chart.is_turned && fractions(7).all(is_air);
        Self {
            landmarks: landmarks(&tool),
            idle_radius: is_idle.then_some(bounds.max.x),
            tool,
            kind,
            drilling,
        }
    }

    /// Whether two steps of one shape are also entered from the same side, and go as far.
    pub fn is_drilled_like(&self, other: &Self) -> bool {
        self.drilling.iter().zip(&other.drilling).all(|(a, b)| {
            a.direction.dot(&b.direction) > 0.0 && a.hole.is_through == b.hole.is_through
        })
    }

    /// By kind, and then the largest first.
    fn rank(&self) -> (Kind, i64) {
        (self.kind, -(self.tool.bounds.size().product().ln() * 100.0) as i64)
    }

    /// Whether it makes no difference which of the two comes first.
    fn commutes_with(&self, other: &Self, target: &Target) -> bool {
        let (a, b) = (&self.tool, &other.tool);
        let share = |tool: &Tool| {
            target.skin_of(tool).into_iter().any(|at| a.contains(at) && b.contains(at))
        };
        a.op == b.op
            || !a.bounds.grown(-target.slack).overlaps(&b.bounds)
            || !(share(a) || share(b))
    }
}

/// Bodies, then cuts, then holes, then chamfers and fillets, as far as that builds the same.
pub(super) fn in_order(tools: Vec<Tool>, target: &Target) -> Vec<Step> {
    let mut steps: Vec<Step> = Vec::new();
    for step in tools.into_iter().map(|tool| Step::new(tool, target)) {
        let passes = |it: &&Step| it.rank() > step.rank() && it.commutes_with(&step, target);
        let place = steps.len() - steps.iter().rev().take_while(passes).count();
        // Something must be there before anything is cut from it.
        steps.insert(place.max(usize::from(step.tool.op == Op::Cut)).min(steps.len()), step);
    }
    steps
}

/// Points by which two tools are compared, each with a distance: the radius there for a revolution,
/// whose points lie on its axis, and the inset of the rim for an extrusion.
fn landmarks(tool: &Tool) -> Vec<(Point3, f64)> {
    let flat = tool.figure.segments.iter().flat_map(|it| [it.from, it.curve().at(0.5)]);
    match tool.is_round() {
        true => flat.map(|at| (tool.chart.join(Point2::new(0.0, at.y), 0.0), at.x)).collect(),
        false => flat
            .flat_map(|at| {
                [0, 1]
                    .map(|end| (tool.chart.join(at, tool.range[end]), tool.inset(tool.range[end])))
            })
            .collect(),
    }
}
