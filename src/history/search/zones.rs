//! What a tool would get right and wrong in each zone of a family, as the search now stands.

use std::ops::Range;

use super::family::{FaceRole, Family};
use super::progress::Progress;
use crate::geometry::Bounds3;
use crate::history::target::Target;
use crate::history::tool::Op;
use crate::support::Partition;

/// How to weigh one kind of waste against another. No one set suits every part.
#[derive(Clone, Copy, Debug)]
pub(super) struct Weights {
    /// The waste in taking a few walls out of a longer chain, for each wall that is left of it.
    pub breaking_a_chain: f64,
    /// The waste in adding and not cutting.
    pub adding: f64,
    /// What it is worth to add all that is left to build.
    pub bulk: f64,
}

/// What the search asks of a family in one turn.
#[derive(Clone, Copy)]
pub(super) struct Request<'a> {
    pub target: &'a Target<'a>,
    pub progress: &'a Progress,
    pub weights: Weights,
    /// Faces that some other tool is waiting to make.
    pub is_reserved: &'a [bool],
    pub only_holes: bool,
}

/// A family's zones, as they stand for adding or for cutting.
pub(super) struct Zones<'a> {
    pub family: &'a Family,
    /// The boxes of tools that must not be proposed again.
    pub barred: &'a [Bounds3],
    pub request: Request<'a>,
    pub op: Op,
    /// For each zone, how many unsettled witnesses the tool would get right.
    pub right: Vec<u32>,
    /// Whether it would get any wrong.
    pub is_wrong: Vec<bool>,
    /// For each cell, the slab and the face of each open pair that the tool would part.
    pub pairs: Vec<Vec<(usize, usize)>>,
    /// For each face, the open walls that are joined to it through others.
    pub chains: Vec<usize>,
}

impl<'a> Zones<'a> {
    /// `members` are the unsettled witnesses in the family, each with its zone.
    pub fn new(
        family: &'a Family,
        members: &[(usize, usize)],
        barred: &'a [Bounds3],
        request: Request<'a>,
        op: Op,
    ) -> Self {
        let Request { target, progress, .. } = request;
        let (mut right, mut is_wrong) = (vec![0; family.zones()], vec![false; family.zones()]);
        let mut pairs = vec![Vec::new(); family.cells.all.len()];
        for &(index, zone) in members {
            if progress.witnesses.all[index].is_inside != op.fills() {
                is_wrong[zone] = true;
                continue;
            }
            right[zone] += 1;
            let face = progress.open_face(index);
            let face = face.filter(|&it| family.roles[it].is_some() && !request.is_reserved[it]);
            pairs[zone / family.slabs()].extend(face.map(|face| (zone % family.slabs(), face)));
        }
        let is_link = |face: &usize| {
            let role = family.roles[*face];
            progress.open[*face] > 0
                && (role == Some(FaceRole::Wall) || family.chart.is_turned && role.is_some())
        };
        let mut linked = Partition::new(target.faces.len());
        for face in (0..target.faces.len()).filter(is_link) {
            let beside = target.faces[face].neighbours.iter().copied().filter(is_link);
            beside.for_each(|other| linked.join(face, other));
        }
        let chains = (0..target.faces.len()).map(|face| linked.find(face)).collect();
        Self { family, barred, request, op, right, is_wrong, pairs, chains }
    }

    pub fn zones(&self, cell: usize, slabs: &Range<usize>) -> Range<usize> {
        let first = cell * self.family.slabs();
        first + slabs.start..first + slabs.end
    }

    pub fn right_in(&self, cell: usize, slabs: &Range<usize>) -> u32 {
        self.right[self.zones(cell, slabs)].iter().sum()
    }

    pub fn faces_in(&self, cell: usize, slabs: &Range<usize>) -> impl Iterator<Item = usize> {
        self.pairs[cell].iter().filter(|(slab, _)| slabs.contains(slab)).map(|&(_, face)| face)
    }
}
