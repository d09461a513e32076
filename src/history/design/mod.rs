//! From bare tools to features that a person can read and change: kinds, patterns and parameters.

mod bevels;
mod designer;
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

use self::designer::{Designer, principal};
pub use self::feature::Feature;
pub(super) use self::feature::{Corner, Places, Profile, Row, Shape};
use self::holes::Drilling;
pub(super) use self::holes::{Hole, HoleStage, TabledHole};
use self::patterns::{Matcher, Pattern};
use self::ruler::Ruler;
pub use self::size::Parameter;
pub(super) use self::size::Size;
pub(crate) use self::stated::Stated;
use self::steps::{Kind, Step};
use super::target::Target;
use super::tool::{Op, Tool};
use crate::geometry::Point2;

/// The features that some tools come to, and the parameters that size them.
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
            let number = numbers.entry(step.kind).and_modify(|it| *it += 1).or_insert(1);
            format!("{}{number}", step.kind.word())
        };
        let mut feature =
            Designer { step, pattern: &pattern, name: &name, ruler: &mut ruler }.feature();
        feature.summary =
            summary::summary(&feature, step, &ruler.parameters, &target.bounds, target.slack);
        feature.bore =
            (step.kind == Kind::Bore).then(|| Drilling::within(&step.tool, target)).flatten();
        features.push(feature);
    }
    (final_parameters(ruler, &mut features), features)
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
fn final_parameters(mut ruler: Ruler, features: &mut [Feature]) -> Vec<Parameter> {
    let (mut used, mut shaping) = (BTreeSet::new(), BTreeSet::new());
    for feature in features.iter_mut() {
        let (name, adds) = (format!("{}_offset", feature.name), feature.adds());
        let (sizes, own) = feature.sizes();
        for (place, size) in sizes.iter().enumerate() {
            ruler.name_dimensions(size, &name);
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
    renumber(features, &ruler.parameters, &kept);
    with_distinct_names(kept.iter().map(|&place| ruler.parameters[place].clone()).collect())
}

/// Has all sizes refer to the `kept` parameters by their places in that list. Any other parameter
/// is replaced by its value.
fn renumber(features: &mut [Feature], parameters: &[Parameter], kept: &[usize]) {
    let term = |(place, &factor): (&usize, &f64)| match kept.iter().position(|it| it == place) {
        Some(new) => Size::parameter(new) * factor,
        None => (parameters[*place].value * factor).into(),
    };
    for size in features.iter_mut().flat_map(|feature| feature.sizes().0) {
        *size = size.terms.iter().map(term).fold(Size::from(size.constant), |sum, term| sum + term);
    }
}

/// Parameters that share a name are numbered from 1.
fn with_distinct_names(parameters: Vec<Parameter>) -> Vec<Parameter> {
    let numbered = |(place, own): (usize, &Parameter)| {
        let namesakes = |among: &[Parameter]| among.iter().filter(|it| it.name == own.name).count();
        match namesakes(&parameters) {
            1 => own.clone(),
            _ => Parameter {
                name: format!("{}{}", own.name, namesakes(&parameters[..=place])),
                ..own.clone()
            },
        }
    };
    parameters.iter().enumerate().map(numbered).collect()
}
