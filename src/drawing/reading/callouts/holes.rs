//! Gives each callout to the holes that it is for.

use std::f64::consts::TAU;

use super::pointers::PointedCallout;
use crate::drawing::callout::Hole;
use crate::drawing::evidence::{Counterbore, Countersink};
use crate::drawing::{Depth, HoleNote, Style, Unit, View};
use crate::geometry::{Curve2, Point2, PointPool, Tolerance};
use crate::support::{Sort, counted};

/// A stated diameter and a drawn one are the same within this share.
const SAME: f64 = 0.03;
/// A callout that points at a hole is for it even if their sizes are this far apart.
const NEARLY: f64 = 0.1;
/// An arrow may stop at a thread's circle, which is this many times the hole's at most.
const THREAD: f64 = 1.4;

/// The circles about one centre in a view.
struct Bore {
    view: usize,
    center: Point2,
    /// In ascending order.
    diameters: Vec<f64>,
    is_in_sight: bool,
}

/// A callout and the hole that it points at.
struct Aim<'a> {
    remark: &'a PointedCallout,
    /// What it says, with the size of the circle that it points at if it names none that suits.
    hole: Hole,
    bore: usize,
    /// The length of a unit of its numbers.
    millimetres: f64,
}

/// Fills the views' `holes`, and says what was and was not used. Numbers are in units of
/// `millimetres`, unless only another unit makes them agree with the circles.
pub fn attach(remarks: &[PointedCallout], views: &mut [View], millimetres: f64) -> Vec<String> {
    if remarks.is_empty() {
        return Vec::new();
    }
    let bores: Vec<Bore> =
        views.iter().enumerate().flat_map(|(at, view)| bores_of(at, view)).collect();
    let units = [millimetres, 1.0, Unit::Inch.millimetres()];
    let (mut aims, mut assumed) = (Vec::<Aim>::new(), Vec::new());
    let mut owners: Vec<Option<usize>> = vec![None; bores.len()];
    // Those that point at a circle go first, so that no guess by size takes their holes.
    let mut remarks: Vec<&PointedCallout> = remarks.iter().collect();
    remarks.sort_by_cached_key(|remark| pointed_at(remark, &bores, views, millimetres).is_none());
    for remark in remarks {
        let open = |at: &usize| owners[*at].is_none();
        let aim = |millimetres| {
            let pointed = pointed_at(remark, &bores, views, millimetres);
            let bore = pointed.or_else(|| {
                by_size(remark, (0..bores.len()).filter(open), &bores, views, millimetres)
            })?;
            Some(Aim { remark, hole: remark.callout.hole.clone(), bore, millimetres })
        };
        match by_tip(remark, &bores, views, millimetres).or_else(|| units.into_iter().find_map(aim))
        {
            Some(aim) if open(&aim.bore) => {
                owners[aim.bore] = Some(aims.len());
                aims.push(aim);
            }
            Some(aim) => {
                let first = owners[aim.bore].map(|at| &mut aims[at]);
                first.into_iter().for_each(|first| first.add_step(&aim));
            }
            None if !remark.tips.is_empty() && remark.callout.hole.shapes_the_part() => {
                let text = remark.text.split_whitespace().collect::<Vec<_>>().join(" ");
                let sentence =
                    format!("The callout {text:?} is not used: no view shows its hole end on.");
                assumed.extend(Some(sentence).filter(|sentence| !assumed.contains(sentence)));
            }
            _ => {}
        }
    }
    // A callout with no count is for all like holes, so those with counts choose first.
    let mut order: Vec<usize> = (0..aims.len()).collect();
    order.sort_by_key(|&at| aims[at].remark.callout.count.unwrap_or(usize::MAX));
    for at in order {
        for fellow in fellows(&aims[at], &bores, &owners, &views[bores[aims[at].bore].view]) {
            owners[fellow] = Some(at);
        }
    }
    for (bore, aim) in
        bores.iter().zip(&owners).filter_map(|(bore, &owner)| Some((bore, &aims[owner?])))
    {
        views[bore.view].holes.push(note(&aim.hole, bore, aim.millimetres));
    }
    if !aims.is_empty() {
        let holes = counted(owners.iter().flatten().count(), "hole");
        assumed.insert(0, format!("Read {} for {holes}.", counted(aims.len(), "callout")));
    }
    assumed
}

impl Aim<'_> {
    /// Of two callouts on one hole, the wider is for its counterbore.
    fn add_step(&mut self, other: &Self) {
        let [Some(own), Some(its)] = [self.hole.diameter, other.hole.diameter] else { return };
        let [narrow, wide] =
            if own < its { [&self.hole, &other.hole] } else { [&other.hole, &self.hole] };
        if let Some(Depth::Blind(depth)) = wide.depth
            && (own / its - 1.0).abs() > SAME
            && self.millimetres == other.millimetres
        {
            let mut hole = narrow.clone();
            hole.counterbore
                .get_or_insert(Counterbore { diameter: wide.diameter, depth: Some(depth) });
            self.hole = hole;
        }
    }
}

/// For a callout with a depth whose first number is part of a name, such as that of an unknown
/// thread: the circle that its arrow is right on.
fn by_tip<'a>(
    remark: &'a PointedCallout,
    bores: &[Bore],
    views: &[View],
    millimetres: f64,
) -> Option<Aim<'a>> {
    let mut hole = remark.callout.hole.clone();
    let is_named = remark.text.starts_with(char::is_alphabetic) && !remark.callout.round;
    let mut all = bores
        .iter()
        .enumerate()
        .filter(|_| is_named && hole.thread.is_none() && hole.depth.is_some());
    let (bore, diameter) = all.find_map(|(at, bore)| {
        let tips = remark
            .tips
            .iter()
            .map(|tip| views[bore.view].sheet_from_view.inverse_transform_point(tip));
        let span = tips.map(|tip| 2.0 * (tip - bore.center).norm()).find(|&span| bore.has(span))?;
        Some((at, bore.nearest(span)?))
    })?;
    hole.diameter = Some(diameter / millimetres);
    Some(Aim { remark, hole, bore, millimetres })
}

/// Circles of which more than half is drawn: less is a fillet or the end of a slot.
fn bores_of(index: usize, view: &View) -> Vec<Bore> {
    let mut centers = PointPool::new(Tolerance::DRAWN_TOUCH * view.bounds().size().max());
    let mut arcs: Vec<(usize, f64, f64, Style)> = (view.strokes.iter())
        .filter_map(|stroke| match stroke.curve {
            Curve2::Arc { center, radius, sweep, .. } => {
                Some((centers.insert(center), 2.0 * radius, sweep, stroke.style))
            }
            _ => None,
        })
        .collect();
    arcs.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let bore = |arcs: &[(usize, f64, f64, Style)]| {
        let circles = arcs.chunk_by(|a, b| b.1 - a.1 <= SAME / 3.0 * a.1);
        let circles =
            circles.filter(|pieces| pieces.iter().map(|arc| arc.2).sum::<f64>() > 0.55 * TAU);
        let diameters: Vec<f64> = circles.map(|pieces| pieces[0].1).collect();
        let is_in_sight = arcs.iter().any(|arc| arc.3 == Style::Solid);
        (!diameters.is_empty()).then(|| Bore {
            view: index,
            center: centers.points()[arcs[0].0],
            diameters,
            is_in_sight,
        })
    };
    arcs.chunk_by(|a, b| a.0 == b.0).filter_map(bore).collect()
}

impl Bore {
    fn has(&self, diameter: f64) -> bool {
        self.diameters.iter().any(|own| (own / diameter - 1.0).abs() <= SAME)
    }

    /// The circle that a stated diameter is meant for, where the two differ a little.
    fn nearest(&self, stated: f64) -> Option<f64> {
        let near =
            self.diameters.iter().copied().filter(|own| (own / stated - 1.0).abs() <= NEARLY);
        near.min_by(|a, b| (a - stated).abs().total_cmp(&(b - stated).abs()))
    }

    /// Whether it has a circle of a size that a callout gives, or `None` if that gives none.
    fn suits(&self, hole: &Hole, millimetres: f64) -> Option<bool> {
        let wider = [
            hole.counterbore.and_then(|it| it.diameter),
            hole.countersink.and_then(|it| it.diameter),
        ];
        let mut stated = wider.into_iter().chain([hole.diameter]).flatten().peekable();
        let is_tapped = hole.thread.map(|screw| {
            self.has(screw.major) || self.diameters.iter().any(|&it| screw.has_minor(it))
        });
        match stated.peek() {
            Some(_) => Some(stated.any(|diameter| self.nearest(diameter * millimetres).is_some())),
            None => is_tapped,
        }
    }

    fn is_like(&self, other: &Self) -> bool {
        self.diameters.len() == other.diameters.len()
            && other.diameters.iter().all(|&it| self.has(it))
    }
}

fn pointed_at(
    remark: &PointedCallout,
    bores: &[Bore],
    views: &[View],
    millimetres: f64,
) -> Option<usize> {
    let hole = &remark.callout.hole;
    let miss = |bore: &Bore, tip: &Point2| {
        let span = 2.0
            * (views[bore.view].sheet_from_view.inverse_transform_point(tip) - bore.center).norm();
        let is_on = span <= THREAD * bore.diameters[bore.diameters.len() - 1];
        let misses = bore.diameters.iter().map(|diameter| (span - diameter).abs());
        // A screw's size may be given for a hole that it only passes through.
        let may_suit = || {
            bore.suits(hole, millimetres).is_none_or(|suits| {
                suits
                    || hole.thread.is_some_and(|screw| {
                        hole.diameter.is_none()
                            && (0.6..THREAD).contains(&(bore.diameters[0] / screw.major))
                    })
            })
        };
        let least = misses.fold(f64::INFINITY, f64::min);
        let is_close = least <= 0.5 * bore.diameters[0] || span <= bore.diameters[0];
        (is_on && is_close && may_suit()).then_some(least)
    };
    let misses = bores.iter().enumerate().flat_map(|(at, bore)| {
        remark.tips.iter().filter_map(move |tip| Some((at, miss(bore, tip)?)))
    });
    misses.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(at, _)| at)
}

/// For a callout that points at a hole from the side, or at nothing: a hole of its size, in line
/// with where it points.
fn by_size(
    remark: &PointedCallout,
    open: impl Iterator<Item = usize>,
    bores: &[Bore],
    views: &[View],
    millimetres: f64,
) -> Option<usize> {
    let hole = &remark.callout.hole;
    let off_line = |bore: &Bore| {
        let (own, mut least) = (&views[bore.view], None::<f64>);
        for view in views {
            let Some(shared) = view.frame.towards.cross(&own.frame.towards).try_normalize(0.5)
            else {
                continue;
            };
            let tips =
                remark.tips.iter().map(|tip| view.sheet_from_view.inverse_transform_point(tip));
            for tip in tips.filter(|&tip| view.bounds().grown(bore.diameters[0]).contains(tip)) {
                let off = (view.frame.lift(tip, 0.0) - own.frame.lift(bore.center, 0.0))
                    .dot(&shared)
                    .abs();
                least = Some(least.map_or(off, |least| least.min(off)));
            }
        }
        least
            .filter(|&off| off <= THREAD * bore.diameters[bore.diameters.len() - 1] / 2.0)
            .or(remark.tips.is_empty().then_some(0.0))
    };
    let suiting = open
        .filter(|&at| hole.shapes_the_part() && bores[at].suits(hole, millimetres) == Some(true));
    let rated = suiting.filter_map(|at| Some((at, off_line(&bores[at])?)));
    rated
        .min_by(|a, b| {
            bores[b.0].is_in_sight.cmp(&bores[a.0].is_in_sight).then(a.1.total_cmp(&b.1))
        })
        .map(|(at, _)| at)
}

/// The other holes that a callout is for: like ones in its view that no other callout has, and of
/// too many those that mirror its own.
fn fellows(aim: &Aim, bores: &[Bore], owners: &[Option<usize>], view: &View) -> Vec<usize> {
    let (own, count) = (&bores[aim.bore], aim.remark.callout.count);
    let may_be = |other: &Bore| match count {
        Some(_) => {
            own.is_like(other)
                || other.has(own.diameters[0])
                    && other.suits(&aim.hole, aim.millimetres) == Some(true)
        }
        None => own.is_like(other) && own.is_in_sight == other.is_in_sight,
    };
    let mut all: Vec<usize> = (0..bores.len())
        .filter(|&at| owners[at].is_none() && bores[at].view == own.view && may_be(&bores[at]))
        .collect();
    let place = |bore: &Bore| (bore.center - view.bounds().center()).abs();
    let unlikeness = |&at: &usize| (place(&bores[at]) - place(own)).norm();
    all.sort_by_number(unlikeness);
    all.sort_by_key(|&at| (!own.is_like(&bores[at]), own.is_in_sight != bores[at].is_in_sight));
    all.truncate(count.map_or(usize::MAX, |count| count.saturating_sub(1)));
    all
}

fn note(hole: &Hole, bore: &Bore, millimetres: f64) -> HoleNote {
    let length = |written: Option<f64>| written.map(|written| written * millimetres);
    // The lines outrank a size that is nearly theirs, as they do for any dimension.
    let drawn = |written| {
        length(written)
            .map(|stated| bore.nearest(stated).filter(|_| !bore.has(stated)).unwrap_or(stated))
    };
    let widest = drawn(
        hole.counterbore.and_then(|it| it.diameter).or(hole.countersink.and_then(|it| it.diameter)),
    );
    let depth = hole.depth.or(hole.thread_depth).map(|depth| match depth {
        Depth::Blind(depth) => Depth::Blind(depth * millimetres),
        Depth::Through => Depth::Through,
    });
    HoleNote {
        center: bore.center,
        // A dimension may measure the counterbore where its text shows the drill.
        diameter: drawn(hole.diameter).filter(|&drill| widest.is_none_or(|widest| drill < widest)),
        depth,
        counterbore: hole
            .counterbore
            .map(|it| Counterbore { diameter: drawn(it.diameter), depth: length(it.depth) }),
        countersink: hole.countersink.map(|it| Countersink { diameter: drawn(it.diameter), ..it }),
        thread: hole.thread.map(|screw| screw.major),
    }
}
