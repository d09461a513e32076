//! What the lines leave open once they are explained: for each feature, the few others that would
//! explain as much.

use std::collections::HashSet;
use std::sync::Arc;

use super::feature::{Basis, Feature, Kind};
use super::search::Search;
use super::tool::{Sweep, heights, line_of_sight};
use super::workpiece::Checkpoint;
use crate::drawing::{Answer, Given};
use crate::geometry::Bounds3;
use crate::support::{Exhausted, Sort};

/// Beside the likeliest way to make a feature, this many others are offered.
const MOST_ALTERNATIVES: usize = 3;
/// No more rivals than this are cut to see whether they differ.
const MOST_TRIES: usize = 10;
/// After this many probes, the features that are left get no alternatives.
const EFFORT: usize = 3_000_000;

/// Like features that the sheet does not settle.
#[derive(Clone, Debug)]
pub(super) struct Choice {
    /// The likeliest is first, and is the one that the workpiece has.
    pub alternatives: Vec<Alternative>,
    /// Where they differ, for each of the like features.
    pub places: Vec<Bounds3>,
    /// A pictorial view speaks for the first.
    pub is_pictured: bool,
}

/// One way to make them.
#[derive(Clone, Debug)]
pub(super) struct Alternative {
    pub features: Vec<Arc<Feature>>,
    /// From the face that it starts in, unless it goes through or is not seen along its depth.
    pub depth: Option<f64>,
}

impl Search<'_> {
    /// Cuts some features in place of others, and says whether as much is explained as before.
    pub fn exchange(
        &mut self,
        old: &[Arc<Feature>],
        new: &[Arc<Feature>],
        before: &Checkpoint,
    ) -> bool {
        for feature in old {
            self.effort +=
                if self.workpiece.has(feature) { self.workpiece.restore(feature) } else { 0 };
        }
        for feature in new {
            self.effort += self.workpiece.cut(feature.clone());
        }
        self.effort += self.workpiece.drop_grooves();
        self.workpiece.misfit() <= before.misfit + self.price() / 10.0
    }

    /// Puts the likeliest of each choice in the workpiece, and gives the choices, largest first.
    pub fn choices(&mut self) -> Result<Vec<Choice>, Exhausted> {
        let mut features = self.workpiece.features.clone();
        features.retain(|it| it.kind != Kind::Outline && it.basis != Basis::Stated);
        let volume =
            |feature: &Feature| feature.bounds.common(&self.evidence.stock).size().product();
        features.sort_by_number(|it| volume(it));
        // A search that ran out of effort has found too little for its rivals to matter.
        let (mut choices, allowance) =
            (Vec::new(), if self.is_overspent() { 0 } else { self.effort + EFFORT });
        while let Some(first) = features.pop() {
            let mut group = vec![first.clone()];
            group.extend(features.extract_if(.., |other| self.is_like(&first, other)));
            let choice = self.choice_for(group, self.effort < allowance)?;
            let basis = choice.alternatives[0].features[0].basis;
            if choice.alternatives.len() > 1
                || (basis == Basis::Implied && self.is_unseen(&choice.alternatives[0].features[0]))
                || basis >= Basis::Usual
            {
                choices.push(choice);
            }
            self.workpiece.commit();
        }
        Ok(choices)
    }

    /// Whether no view has a circle for a turned feature.
    fn is_unseen(&self, feature: &Feature) -> bool {
        let Sweep::Revolution { axis, walls } = &feature.tools[0].sweeps[0] else { return false };
        let radius = walls.figure.bounds.min.x;
        let layouts = self.evidence.end_views(axis);
        let mut rings = layouts.flat_map(|layout| layout.circles.iter().flat_map(|it| &it.rings));
        !rings.any(|ring| (ring.radius - radius).abs() <= 2.0 * self.evidence.tolerance)
    }

    fn choice_for(
        &mut self,
        group: Vec<Arc<Feature>>,
        seeks_rivals: bool,
    ) -> Result<Choice, Exhausted> {
        let before = self.workpiece.checkpoint();
        self.effort += self.workpiece.restore(&group[0]);
        let mut alternatives =
            vec![Alternative { depth: self.depth_of(&group[0]), features: group.clone() }];
        let rivals = if seeks_rivals { self.equals(&group[0], &before)? } else { Vec::new() };
        let depths: Vec<Option<f64>> = rivals.iter().map(|rival| self.depth_of(rival)).collect();
        self.workpiece.roll_back(&before);
        let mut changes: Vec<Bounds3> = Vec::new();
        for (rival, depth) in rivals.iter().zip(depths) {
            let features = self.for_each_of(&group, rival);
            let explains_as_much =
                self.exchange(&group[..1], &features[..1], &before) && !self.is_parted_by(rival);
            let change = self.workpiece.changed_since(&before);
            let is_same = |known: &Bounds3| {
                (known.min - change.min).amax().max((known.max - change.max).amax())
                    <= 4.0 * self.evidence.tolerance
            };
            let is_named = |known: &Alternative| {
                known.features[0].kind == rival.kind
                    && known
                        .depth
                        .zip(depth)
                        .map_or(known.depth == depth, |(a, b)| (a - b).abs() < 0.1 * a)
            };
            let is_new = !change.is_empty()
                && !changes.iter().any(is_same)
                && !alternatives.iter().any(is_named);
            if explains_as_much && is_new && self.exchange(&group[1..], &features[1..], &before) {
                alternatives.push(Alternative { features, depth });
                changes.push(change);
            }
            self.workpiece.roll_back(&before);
            if alternatives.len() > MOST_ALTERNATIVES {
                break;
            }
        }
        alternatives.sort_by_number(|it| it.features[0].cost());
        if !Arc::ptr_eq(&alternatives[0].features[0], &group[0]) {
            self.exchange(&group, &alternatives[0].features.clone(), &before);
        }
        // Of those that the user could not tell apart by name, only the likeliest is offered.
        let mut named = HashSet::new();
        alternatives.retain(|it| named.insert(it.words()));
        let place = |member: usize| {
            Bounds3::around(alternatives.iter().map(|it| it.features[member].bounds))
                .common(&self.evidence.stock)
        };
        Ok(Choice {
            places: (0..group.len()).map(place).collect(),
            alternatives,
            is_pictured: false,
        })
    }

    /// The proposals that alone make up for a feature which has been taken back, likeliest first.
    pub fn equals(
        &mut self,
        feature: &Arc<Feature>,
        before: &Checkpoint,
    ) -> Result<Vec<Arc<Feature>>, Exhausted> {
        let (rivals, price) = (self.rivals(before, feature), self.price());
        let owed = self.workpiece.misfit() - before.misfit - price / 10.0;
        let effects = self.effects(&rivals, owed - 4.0 * price, 0.05)?;
        let mut equals: Vec<Arc<Feature>> = rivals
            .into_iter()
            .zip(effects)
            .filter(|(_, it)| it.gain > 0.0 && it.gain - it.loss >= owed)
            .map(|(rival, effect)| effect.judge(&rival))
            .collect();
        equals.sort_by_number(|it| it.cost());
        // Levels are many and alike, and would crowd out a depth that is plainly a guess.
        let mut levels = 0;
        equals.retain(|it| {
            it.basis != Basis::Level || {
                levels += 1;
                levels <= 2
            }
        });
        equals.truncate(MOST_TRIES);
        Ok(equals)
    }

    /// A rival of the first of some like features, and its copy for each of the others.
    fn for_each_of(&mut self, group: &[Arc<Feature>], rival: &Arc<Feature>) -> Vec<Arc<Feature>> {
        let mut features = vec![rival.clone()];
        for (first, other) in group[1..].iter().filter_map(|other| group[0].seen.zip(other.seen)) {
            features.extend(self.copies(
                &features[..1],
                other.center - first.center,
                &self.evidence.layouts[first.view],
            ));
        }
        features
    }

    /// How deep a feature that has not been cut would go.
    fn depth_of(&self, feature: &Feature) -> Option<f64> {
        let seen = feature.seen.filter(|_| feature.basis != Basis::Through)?;
        let frame = self.evidence.layouts[seen.view].frame();
        let ([low, high], hits) = (
            heights(&feature.bounds, frame.towards),
            self.workpiece.along(&line_of_sight(frame, seen.spot)),
        );
        let (front, back) = (-hits.first()?.distance, -hits.last()?.distance);
        let tolerance = self.evidence.tolerance;
        (low > back + tolerance || high < front - tolerance)
            .then(|| high.min(front) - low.max(back))
            .filter(|&depth| depth > 0.0)
    }

    /// Puts the alternatives that the user has picked first, and in the workpiece.
    pub fn follow(&mut self, given: &[Given], choices: &mut [Choice]) {
        for choice in choices {
            let seen =
                choice.alternatives.iter().flat_map(|it| &it.features).filter_map(|it| it.seen);
            let spots = seen
                .map(|seen| (&self.evidence.drawing.views[seen.view].sheet_from_view, seen.spot));
            let is_here = |given: &&Given| {
                spots.clone().any(|(sheet_from_view, spot)| {
                    (sheet_from_view.inverse_transform_point(&given.at) - spot).norm()
                        <= 4.0 * self.evidence.tolerance
                })
            };
            let picked = given.iter().rev().filter(is_here).find_map(|given| {
                choice
                    .alternatives
                    .iter()
                    .position(|it| given.answer == Answer::Alternative(it.words()))
            });
            if let Some(picked @ 1..) = picked {
                choice.alternatives[..=picked].rotate_right(1);
                choice.is_pictured = false;
                let before = self.workpiece.checkpoint();
                self.exchange(
                    &choice.alternatives[1].features,
                    &choice.alternatives[0].features,
                    &before,
                );
            }
        }
    }
}
