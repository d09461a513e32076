//! Keeps track of one family's witnesses, and caches its best proposals until those change.

use super::family::Family;
use super::progress::Progress;
use super::proposals::Proposal;
use super::zones::{Request, Zones};
use crate::geometry::Bounds3;
use crate::history::tool::{Op, Tool};

/// A family as one search has come to know it.
#[derive(Clone)]
pub(super) struct Survey<'a> {
    pub family: &'a Family,
    /// The unsettled witnesses in it, each with its zone.
    members: Vec<(usize, usize)>,
    /// How many witnesses have been looked at.
    seen: usize,
    /// Its best proposals, while none of its witnesses has changed.
    best: Option<Vec<Proposal>>,
    /// Tools that turned out wrong in a way that the zones do not show.
    barred: Vec<Bounds3>,
}

impl<'a> Survey<'a> {
    pub fn new(family: &'a Family) -> Self {
        Self { family, members: Vec::new(), seen: 0, best: None, barred: Vec::new() }
    }

    pub fn bar(&mut self, tool: &Tool) {
        self.barred.push(tool.bounds);
        self.forget();
    }

    pub fn forget(&mut self) {
        self.best = None;
    }

    /// Takes in new witnesses, and drops those that have been settled.
    pub fn catch_up(&mut self, progress: &Progress) {
        let before = self.members.len();
        self.members.retain(|&(index, _)| !progress.is_settled[index]);
        let kept = self.members.len();
        let new =
            (self.seen..progress.is_settled.len()).filter(|&index| !progress.is_settled[index]);
        let zone =
            |index: usize| Some((index, self.family.zone_of(progress.witnesses.all[index].point)?));
        self.members.extend(new.filter_map(zone));
        self.seen = progress.is_settled.len();
        if kept != before || kept != self.members.len() {
            self.forget();
        }
    }

    /// Those that waste least.
    pub fn proposals(&mut self, request: Request) -> &[Proposal] {
        self.catch_up(request.progress);
        let best = self.best.take().unwrap_or_else(|| {
            let zones = |op| Zones::new(self.family, &self.members, &self.barred, request, op);
            let mut best = Vec::new();
            zones(Op::Cut).propose(false, &mut best);
            if !request.only_holes {
                let zones = zones(Op::Add);
                zones.propose(false, &mut best);
                if best.is_empty() && !self.family.chart.is_turned {
                    zones.propose(true, &mut best);
                }
            }
            best
        });
        self.best.insert(best)
    }
}
