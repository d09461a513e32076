//! Edges, faces and critical sets in a designer's words: by feature, and with no coordinates.

use super::element::{ElementId, circle, rounded};
use super::feature::whereabouts;
use super::{Ambiguity, Element, Fact};
use crate::geometry::{Surface, Tolerance, Vector3};
use crate::interpret::{Count, Solutions};
use crate::support::capitalised;

/// More facts than this about one place are counted by their kinds, and not told one by one.
const MOST_TOLD: usize = 4;

/// The facts of a critical set that are about one place, or say the same of like places.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Distinction {
    /// Such as "20 pockets, shallow".
    pub subject: String,
    /// Such as "Each has a horizontal face."
    pub statement: String,
    pub facts: Vec<Fact>,
}

impl Element {
    /// Such as "sloping face" or "Ø8 edge".
    pub(super) fn kind(self, solutions: &Solutions) -> String {
        let complex = &solutions.model.complex;
        let lie = |way: Vector3, [upright, level]: [&'static str; 2]| match way {
            _ if Tolerance::is_parallel(way, Vector3::z()) => upright,
            _ if Tolerance::is_square(way, Vector3::z()) => level,
            _ => "sloping",
        };
        match self.0 {
            ElementId::Edge(edge) => match &complex.wireframe.edges[edge].curve {
                line if line.is_straight() => {
                    format!("{} edge", lie(line.tangent(0.0), ["vertical", "horizontal"]))
                }
                curve => {
                    circle(curve).map_or("curved edge".into(), |(_, size)| format!("Ø{size} edge"))
                }
            },
            ElementId::Face(face) => match complex.faces[face].patch.surface {
                Surface::Plane(plane) => {
                    format!("{} face", lie(plane.normal, ["horizontal", "vertical"]))
                }
                surface @ Surface::Turned(turned) => match turned.as_cylinder() {
                    Some(radius) => format!("Ø{} cylinder", rounded(2.0 * radius)),
                    None => surface.name().into(),
                },
            },
        }
    }

    /// Such as "the horizontal face in pocket 3 at the front". It must be one of the drawing's.
    pub(crate) fn name(self, solutions: &Solutions, places: &[Ambiguity]) -> String {
        let (model, kind) = (&solutions.model, self.kind(solutions));
        match places.iter().find(|it| it.holds(self, solutions) && !it.feature.is_body()) {
            Some(place) => format!("the {kind} in {}", place.name),
            None => {
                format!("the {kind} {}", whereabouts(self.bounds(model), model.complex.bounds()))
            }
        }
    }
}

/// Some facts about the solid of this number, by place, with like places together.
pub(crate) fn distinctions(
    facts: &[Fact],
    number: &Count,
    solutions: &Solutions,
    places: &[Ambiguity],
) -> Vec<Distinction> {
    let Some(solid) = solutions.assignment(number) else { return Vec::new() };
    let mut by_place = vec![Vec::new(); places.len()];
    for &fact in facts {
        // An element that is in doubt is beside a cell that is.
        if let Some(at) = places.iter().position(|it| it.holds(fact.element, solutions)) {
            by_place[at].push(fact);
        }
    }
    let mut groups: Vec<(_, Vec<&Ambiguity>, Vec<Fact>)> = Vec::new();
    for (place, facts) in places.iter().zip(by_place).filter(|(_, facts)| !facts.is_empty()) {
        let way = place.way_in(&solutions.model, |literal| literal.holds(&solid));
        let key = (place.like, way, counted(&facts, solutions));
        match groups.iter_mut().find(|(known, ..)| *known == key) {
            Some((_, like, all)) => {
                like.push(place);
                all.extend(facts);
            }
            None => groups.push((key, vec![place], facts)),
        }
    }
    let distinction =
        |((_, way, counted), like, facts): ((_, &str, String), Vec<&Ambiguity>, Vec<_>)| {
            let (subject, statement) = match like[..] {
                [one] if facts.len() <= MOST_TOLD => {
                    (capitalised(&one.name), format!("It {}.", told(&facts, one, solutions)))
                }
                [one] => (capitalised(&one.name), format!("It {counted}.")),
                _ => (like[0].feature.counted(like.len()), format!("Each {counted}.")),
            };
            Distinction { subject: format!("{subject}, {way}"), statement, facts }
        };
    groups.into_iter().map(distinction).collect()
}

/// As in "has the sloping face at the top and lacks the vertical edge at its front left".
fn told(facts: &[Fact], place: &Ambiguity, solutions: &Solutions) -> String {
    let one = |fact: &Fact| {
        let within = whereabouts(fact.element.bounds(&solutions.model), place.bounds);
        let within = within.replacen("the", "its", 1);
        format!("{} the {} {within}", verb(fact.present), fact.element.kind(solutions))
    };
    listed(facts.iter().map(one).collect())
}

/// As in "has 3 sloping faces and lacks a vertical edge".
fn counted(facts: &[Fact], solutions: &Solutions) -> String {
    let mut kinds: Vec<_> =
        facts.iter().map(|it| (!it.present, it.element.kind(solutions))).collect();
    kinds.sort();
    let run = |run: &[(bool, String)]| match (verb(!run[0].0), &run[0].1, run.len()) {
        (verb, kind, 1) => format!("{verb} a {kind}"),
        (verb, kind, count) if kind == "torus" => format!("{verb} {count} tori"),
        (verb, kind, count) => format!("{verb} {count} {kind}s"),
    };
    listed(kinds.chunk_by(|a, b| a == b).map(run).collect())
}

fn verb(is_present: bool) -> &'static str {
    if is_present { "has" } else { "lacks" }
}

fn listed(mut clauses: Vec<String>) -> String {
    let last = clauses.pop().unwrap_or_default();
    if clauses.is_empty() { last } else { format!("{} and {last}", clauses.join(", ")) }
}
