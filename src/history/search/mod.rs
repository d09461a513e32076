//! Finds steps that build the solid, from the last back to the first.
//!
//! The last step can be any tool that adds only where the solid is, or cuts only where it is not.
//! What came before it does not show where it reaches, which leaves the next tool more room: once
//! its holes are drilled, a plate can be extruded whole. Tools are made of the zones that the
//! solid's own faces bound, as in the zone graphs of Xu and others (2021).

mod carrier;
mod cells;
mod contour;
mod family;
mod greedy;
mod progress;
mod proposals;
mod rims;
mod survey;
mod tidy;
mod waste;
mod zones;

use self::family::{FaceRole, Family, Scope, beyond};
use self::greedy::{Search, length};
use self::progress::Progress;
use self::zones::Weights;
use super::target::Target;
use super::tool::Tool;
use super::witnesses::Witnesses;
use crate::geometry::Bounds2;
use crate::support::{Budget, Exhausted};

/// The search is made with each of these, and the shortest result is kept.
const WEIGHTS: [Weights; 5] = [
    Weights { breaking_a_chain: 0.3, adding: 1.0, bulk: 1.0 },
    Weights { breaking_a_chain: 0.3, adding: 4.0, bulk: 20.0 },
    Weights { breaking_a_chain: 0.05, adding: 4.0, bulk: 1.0 },
    Weights { breaking_a_chain: 0.8, adding: -0.5, bulk: 1.0 },
    Weights { breaking_a_chain: 0.0, adding: 10.0, bulk: 12.0 },
];
/// What it costs, in sides, to make one round or slanting face with one more tool.
const SPLICE: f64 = 5.0;
/// After this effort, which takes a few seconds, no shorter history is sought, and after twice as
/// much none at all. It is counted and not timed, so that every machine gives the same script.
const MOST_EFFORT: usize = 3_000_000;

/// Steps from first to last, or else the faces that no step was found to make.
pub(super) type Outcome = Result<Vec<Tool>, Vec<usize>>;

/// The shortest steps that are found to get all the witnesses right.
/// `effort` goes on counting from one call to the next.
pub(super) fn steps(
    target: &Target,
    witnesses: &Witnesses,
    effort: &mut usize,
    budget: &Budget,
) -> Result<Outcome, Exhausted> {
    let revolutions = Family::revolutions(target);
    let mut drilled = Search::new(target, witnesses, budget);
    drilled.survey(&revolutions)?;
    drilled.drill(WEIGHTS[0])?;
    let rimmed = rims::rimmed(target);
    let mut best = Attempt::new(drilled.progress.clone(), target);
    'attempts: for scope in scopes(target, &revolutions) {
        if scope.is_thorough && best.cost.is_finite() {
            break;
        }
        let extrusions = Family::extrusions(target, &drilled.progress, scope);
        let mut start = drilled.clone();
        start.survey(&extrusions)?;
        for rimmed in [&rimmed[..], &[]].into_iter().skip(usize::from(rimmed.is_empty())) {
            for weights in WEIGHTS {
                let progress = start.clone().finish(weights, rimmed, best.cost)?;
                *effort += progress.effort;
                best = best.or(Attempt::new(progress, target));
                if *effort > MOST_EFFORT * if best.cost.is_finite() { 1 } else { 2 } {
                    break 'attempts;
                }
            }
            if best.cost.is_finite() {
                break;
            }
        }
    }
    let Attempt { progress, cost } = best;
    Ok(match cost.is_finite() {
        true => Ok(tidy::tidied(progress.tools, target, &progress.witnesses)),
        false => Err(progress.faces_left(target)),
    })
}

/// The plain families; wider ones if a turned body has had its sides cut off; and then all.
fn scopes(target: &Target, revolutions: &[Family]) -> Vec<Scope> {
    let overhang = |family: &Family| {
        let own = target.faces.iter().zip(&family.roles).filter(|it| *it.1 == Some(FaceRole::Wall));
        let corners = own.filter(|it| it.0.is_outward).flat_map(|it| it.0.corners());
        let flat = Bounds2::of(corners.map(|at| family.chart.split(at).0));
        let whole = family.chart.swept(flat, [0.0; 2]);
        let over = (whole.max - target.bounds.max).max().max((target.bounds.min - whole.min).max());
        Some(over).filter(|&over| !flat.is_empty() && over > target.tolerance())
    };
    let margin = revolutions
        .iter()
        .filter_map(overhang)
        .reduce(f64::max)
        .map(|it| beyond(it, target.bounds.size().min()));
    let wide = margin.map(|margin| Scope { margin, is_thorough: false });
    [Some(Scope::default()), wide, Some(Scope { margin: 0.0, is_thorough: true })]
        .into_iter()
        .flatten()
        .collect()
}

/// A search that has ended.
struct Attempt {
    progress: Progress,
    /// Its length with its splices. That is infinite if it is stuck.
    cost: f64,
}

impl Attempt {
    fn new(mut progress: Progress, target: &Target) -> Self {
        progress.tools.reverse();
        let Progress { tools, witnesses, unbuilt, .. } = &progress;
        let cost = match unbuilt {
            0 => length(tools) + SPLICE * witnesses.splices(tools, target) as f64,
            _ => f64::INFINITY,
        };
        Self { progress, cost }
    }

    /// The cheaper, or of two that are stuck the one with less left to build.
    fn or(self, other: Self) -> Self {
        if (other.cost, other.progress.unbuilt) < (self.cost, self.progress.unbuilt) {
            other
        } else {
            self
        }
    }
}
