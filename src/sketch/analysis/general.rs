//! Ranks in general position, which keeps the relations and lets the values vary.

use serde::Serialize;

use crate::sketch::algebra::{Elimination, Field, Modular, Row, tidy};
use crate::sketch::framework;
use crate::sketch::model::{Kind, PointId, Sketch};
use crate::sketch::solver::equation::{Equation, Measure};
use crate::sketch::solver::rank::{Linearised, Ranks, general_pivot, special_pivot, whole_motions};
use crate::sketch::solver::system::System;
use crate::sketch::solver::translate::{SHORTEST_ARM, Translator};
use crate::support::{Budget, Exhausted};

/// How the general ranks were found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Method {
    /// By counting: Laman's theorem for plane bars, Tay's for bodies.
    PebbleGame,
    /// By exact elimination at a random point.
    Modular,
    /// By floating-point elimination at random points near the sketch.
    Numerical,
}

/// The general ranks, by the surest method that applies. `sketch` stands where `kept` holds, and
/// `kept` is `system` less any relations that contradict the others.
pub(in crate::sketch) fn ranks(
    sketch: &Sketch,
    system: &System,
    kept: &System,
    budget: &Budget,
) -> Result<(Ranks, Method), Exhausted> {
    Ok(if let Some(ranks) = framework::count(sketch, system, budget)? {
        (ranks, Method::PebbleGame)
    } else if let Some(ranks) = modular(sketch, system, budget)? {
        (ranks, Method::Modular)
    } else {
        (numerical(sketch, system, kept, budget)?, Method::Numerical)
    })
}

/// Applies where the relations are linear, so that a random point on them can be found exactly.
pub(in crate::sketch) fn modular(
    sketch: &Sketch,
    system: &System,
    budget: &Budget,
) -> Result<Option<Ranks>, Exhausted> {
    if !suits_modular(sketch, system) {
        return Ok(None);
    }
    let count = sketch.unknowns().len();
    let origin = vec![Modular::ZERO; count];
    let relations = system.equations.iter().filter(|equation| equation.relation);
    let relations = relations.map(|equation| modular_row(sketch, equation, &origin)).collect();
    let at = Elimination::new(relations, count, 0.0, budget)?
        .random_null_vector(&mut fastrand::Rng::with_seed(0));

    let bars = sketch.bodies.iter().flat_map(|body| body_bars(&body.points, sketch.axes));
    let equations: Vec<Equation> =
        bars.chain(system.equations.iter().filter(|e| e.owner.is_some()).cloned()).collect();
    let rows: Vec<_> =
        equations.iter().map(|equation| modular_row(sketch, equation, &at)).collect();
    let owners: Vec<_> = equations.iter().map(|equation| equation.owner).collect();
    Ok(Some(Ranks::of(&rows, &owners, &whole_motions(sketch, &at), 0.0, budget)?.0))
}

fn suits_modular(sketch: &Sketch, system: &System) -> bool {
    let rational = |equation: &Equation| match equation.terms[..] {
        [(_, Measure::Length(_))] => true,
        ref terms => terms.iter().all(|(_, measure)| match measure {
            Measure::Unknown(_) => true,
            Measure::Heading(_) => !equation.relation,
            _ => false,
        }),
    };
    // One fixed point can stand at the origin. Where two stand is a fact that the prime would lose.
    let fixed = sketch.driving().filter(|(_, constraint)| constraint.kind == Kind::Fixed).count();
    let has_relations = system.equations.iter().any(|equation| equation.relation);
    fixed <= 1
        && sketch.circles.is_empty()
        && (sketch.bodies.is_empty() || !has_relations)
        && system.equations.iter().filter(|equation| equation.owner.is_some()).all(rational)
}

/// In general position a body is rigid once each point has bars to the first few.
fn body_bars(points: &[PointId], axes: usize) -> impl Iterator<Item = Equation> {
    let pairs = points.iter().enumerate().flat_map(move |(at, &point)| {
        points[..at.min(axes)].iter().map(move |&anchor| [anchor, point])
    });
    pairs.map(|arm| Equation::new([(1.0, Measure::Length(arm))], 0.0))
}

/// A multiple of the gradient of an equation that suits the modular method.
fn modular_row(sketch: &Sketch, equation: &Equation, at: &[Modular]) -> Row<Modular> {
    let mut row = Vec::new();
    for &(weight, measure) in &equation.terms {
        let weight = Modular::new(weight as i64);
        let (Measure::Length(arm) | Measure::Heading(arm)) = measure else {
            if let Measure::Unknown(index) = measure {
                row.push((index, weight));
            }
            continue;
        };
        let ends = |axis| arm.map(|point| sketch.coordinate(point, axis));
        let mut slope: Vec<_> = (0..sketch.axes).map(ends).map(|[a, b]| at[b] - at[a]).collect();
        if let (Measure::Heading(_), &[x, y]) = (measure, &slope[..]) {
            let per_square = Modular::ONE / (x * x + y * y);
            slope = vec![-y * per_square, x * per_square];
        } else if slope.iter().all(|&part| part == Modular::ZERO) {
            slope[0] = Modular::ONE;
        }
        for (axis, part) in slope.into_iter().enumerate() {
            let [from, to] = ends(axis);
            row.extend([(to, weight * part), (from, -weight * part)]);
        }
    }
    let mut row = tidy(row);
    row.retain(|&(_, value)| value != Modular::ZERO);
    row
}

/// Slides the sketch along its relations, and lets it settle on them. Bad luck can only lower the
/// rank, so the highest stands.
///
/// The relations may have several branches, such as a trapezoid and a parallelogram, and the one
/// that is drawn is meant. On it a small slide settles by much less again. Where branches cross
/// none does, and then all count.
pub(in crate::sketch) fn numerical(
    sketch: &Sketch,
    system: &System,
    kept: &System,
    budget: &Budget,
) -> Result<Ranks, Exhausted> {
    /// Shares of the room, for one slide after another.
    const SLIDES: [f64; 10] = [0.1, 0.1, 0.05, 0.05, 0.03, 0.03, 0.02, 0.02, 0.01, 0.003];
    /// On one branch, settling takes at most this many times the square of the slide.
    const BEND: f64 = 2.0;
    let relations = kept.only(|equation| equation.relation);
    let (start, room) = (sketch.unknowns(), room(sketch, system));
    let between = |a: &[f64], b: &[f64]| {
        (0..a.len()).map(|at| (a[at] - b[at]).abs() / room[at]).fold(0.0, f64::max)
    };
    let mut rng = fastrand::Rng::with_seed(0);
    let (mut on_branch, mut strays) = (Vec::new(), Vec::new());
    for share in SLIDES {
        let shake = |(x, room): (&f64, &f64)| x + share * room * f64::random(&mut rng);
        let shaken: Vec<f64> = start.iter().zip(&room).map(shake).collect();
        let slid = relations.along_tangent(&start, &shaken, budget)?;
        let slide = between(&slid, &start);
        let shorter = (share / slide).min(1.0);
        let slid: Vec<f64> =
            start.iter().zip(slid).map(|(old, new)| old + shorter * (new - old)).collect();
        let settled = relations.descend(&slid, usize::MAX, budget)?;
        let placed = sketch.placed(&settled.unknowns);
        if settled.holds && !has_collapsed(sketch, &placed) {
            let has_strayed = between(&settled.unknowns, &slid) > BEND * (shorter * slide).powi(2);
            if has_strayed { strays.push(placed) } else { on_branch.push(placed) }
        }
        if on_branch.len() == 3 {
            break;
        }
    }
    let mut best = ranks_at(sketch, system, special_pivot(start.len()), budget)?;
    if on_branch.len() < 3 {
        on_branch.extend(strays);
    }
    for placed in on_branch {
        let ranks = ranks_at(&placed, system, general_pivot(start.len()), budget)?;
        if ranks.rank >= best.rank {
            best = ranks;
        }
        if best.dependencies.is_empty() {
            break;
        }
    }
    Ok(best)
}

/// A line of no length obeys its relations in any direction, which makes another sketch of it.
fn has_collapsed(before: &Sketch, after: &Sketch) -> bool {
    let length = |sketch: &Sketch, [a, b]: [PointId; 2]| (sketch.at(a) - sketch.at(b)).norm();
    let mut lines = before.constraints.iter().flat_map(|constraint| constraint.segments());
    lines.any(|line| length(after, line) < 0.01 * length(before, line))
}

/// The shapes of bodies and the values of ratios enter the Jacobian, so they are taken afresh.
fn ranks_at(
    sketch: &Sketch,
    system: &System,
    negligible: f64,
    budget: &Budget,
) -> Result<Ranks, Exhausted> {
    let translator = Translator::new(sketch);
    let mut equations = translator.implicit();
    for equation in &system.equations {
        let Some(owner) = equation.owner else { continue };
        let mut equation = equation.clone();
        if sketch.constraints[owner].kind == Kind::Ratio {
            equation.terms[1].0 = -translator.measure(&sketch.constraints[owner]);
        }
        equations.push(equation);
    }
    Ok(Linearised::new(sketch, &System { equations, ..*system }, negligible, budget)?.ranks)
}

/// How far each unknown can move without turning a short line or a small circle inside out.
fn room(sketch: &Sketch, system: &System) -> Vec<f64> {
    let mut room = vec![system.size; sketch.unknowns().len()];
    let spokes =
        sketch.circles.iter().flat_map(|c| c.ends.into_iter().flatten().map(|e| [c.center, e]));
    for [a, b] in sketch.constraints.iter().flat_map(|c| c.segments()).chain(spokes) {
        let length = (sketch.at(a) - sketch.at(b)).norm().max(SHORTEST_ARM * system.size);
        for index in (0..sketch.axes).flat_map(|axis| [a, b].map(|p| sketch.coordinate(p, axis))) {
            room[index] = room[index].min(length);
        }
    }
    for (id, circle) in sketch.circles.entries() {
        room[sketch.radius(id)] = circle.radius;
    }
    room
}
