//! The choices of a carving in words, each with its faces.

use super::choices::{Alternative, Choice};
use super::feature::{Basis, Kind};
use super::surfaces::Surfaces;
use crate::drawing::Drawing;
use crate::geometry::BoxIndex;
use crate::interpret::Guess;
use crate::solid::{FaceId, Solid};

impl Choice {
    /// What a solid that has one of the alternatives rests on.
    pub fn guess(
        &self,
        chosen: usize,
        solid: &Solid,
        surfaces: &Surfaces,
        drawing: &Drawing,
    ) -> Guess {
        let alternative = &self.alternatives[chosen];
        let (first, count) = (&alternative.features[0], alternative.features.len());
        let view = first.seen.map(|seen| (&drawing.views[seen.view], seen));
        let place =
            view.map(|(view, _)| format!(" in the {} view", view.name())).unwrap_or_default();
        let sentence = match (first.basis, count) {
            (Basis::Implied, _) => {
                "A stretch of the part is taken to be round about its centre line.".into()
            }
            _ if self.is_pictured && chosen == 0 => format!(
                "Only the pictorial view shows more of {} feature{}{place}. It looks like {}.",
                if count == 1 { "one".into() } else { format!("{count} like") },
                if count == 1 { "" } else { "s" },
                alternative.words()
            ),
            (_, 1) => format!(
                "Nothing settles one feature{place}. It is taken as {}.",
                alternative.words()
            ),
            _ => format!(
                "Nothing settles {count} like features{place}. Each is taken as {}.",
                alternative.words()
            ),
        };
        let takes_depth = matches!(
            first.kind,
            Kind::Hole(_) | Kind::Counterbore(_) | Kind::Countersink(_) | Kind::Pocket
        );
        let spots = alternative
            .features
            .iter()
            .filter_map(|it| it.seen)
            .filter(|_| takes_depth || self.alternatives.len() > 1);
        Guess {
            sentence,
            depth: alternative.depth,
            alternatives: self.alternatives.iter().map(Alternative::words).collect(),
            chosen,
            places: spots
                .map(|seen| drawing.views[seen.view].sheet_from_view * seen.spot)
                .collect(),
            takes_depth,
            faces: alternative.faces(solid, surfaces),
        }
    }
}

impl Alternative {
    /// Such as "a Ø6 counterbore, 3.4 deep".
    pub fn words(&self) -> String {
        let short = |length: f64| (length * 100.0).round() / 100.0;
        let depth = self
            .depth
            .map_or_else(|| "right through".into(), |depth| format!("{} deep", short(depth)));
        match self.features[0].kind {
            Kind::Hole(diameter) => format!("a Ø{} hole, {depth}", short(diameter)),
            Kind::Counterbore(diameter) => format!("a Ø{} counterbore, {depth}", short(diameter)),
            Kind::Countersink(diameter) => format!("a Ø{} countersink", short(diameter)),
            Kind::Pocket | Kind::Outline if self.depth.is_none() => {
                "an opening, right through".into()
            }
            Kind::Pocket | Kind::Outline => format!("a pocket, {depth}"),
            Kind::Turning => "a turned face".into(),
            Kind::Chamfer(width) => format!("a chamfer of {}", short(width)),
            Kind::Fillet(radius) => format!("a fillet of radius {}", short(radius)),
        }
    }

    /// The faces of a solid that its tools have left.
    fn faces(&self, solid: &Solid, surfaces: &Surfaces) -> Vec<FaceId> {
        let (wireframe, tolerance) = (&solid.complex().wireframe, 4.0 * surfaces.tolerance);
        let cut: Vec<_> = self
            .features
            .iter()
            .flat_map(|it| it.tools.iter())
            .flat_map(|tool| tool.faces(tolerance))
            .collect();
        let index = BoxIndex::new(cut.iter().map(|&(_, bounds)| bounds));
        let own = solid.faces().filter(|(_, face)| {
            // The corners of a facet are on the true surface, where its middle is not.
            let corners =
                || face.sides().flat_map(|&side| [0.0, 0.01].map(|t| wireframe.at(side, t)));
            let holds = |place: usize| {
                let (surface, bounds) = cut[place];
                corners().all(|corner| {
                    bounds.contains(corner)
                        && surfaces.all[surface].distance(corner).abs() <= tolerance
                })
            };
            index.any_near(face.bounds.center(), 0.0, holds)
        });
        own.map(|(id, _)| id).collect()
    }
}
