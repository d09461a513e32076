//! What lies behind a region of one view and a region of another, which is how a taper is drawn,
//! or a slot that ends on a slope.

use super::{Evidence, kind_of};
use crate::geometry::Vector3;
use crate::interpret::carving::feature::{Basis, Feature, Seen};
use crate::interpret::carving::layout::Layout;
use crate::interpret::carving::regions::{Place, Region};
use crate::interpret::carving::surfaces::Surfaces;
use crate::interpret::carving::tool::{Sweep, Tool};
use crate::support::{Budget, Exhausted, Sort};

/// Of two views, no more pairs than this are proposed, the largest first.
const MOST_PAIRS: usize = 48;

/// A region, and from where to where it reaches along the axis that two views share.
type Spanned<'a> = (&'a Region, [f64; 2]);

/// Two regions go together if they are in line at both ends.
pub(super) fn proposals(
    evidence: &Evidence,
    surfaces: &mut Surfaces,
    budget: &Budget,
) -> Result<Vec<Feature>, Exhausted> {
    let mut features = Vec::new();
    for (place, a) in evidence.layouts.iter().enumerate() {
        for b in &evidence.layouts[..place] {
            budget.check()?;
            let shared = a.frame().towards.cross(&b.frame().towards);
            if shared.amax() < 1.0 - 1e-9 {
                continue;
            }
            let [own, other] = [a, b].map(|layout| shaped_regions(evidence, layout, shared));
            // Two regions in sight are more likely the two faces of something that stands out.
            let is_cut = a.view.section.is_some() || b.view.section.is_some();
            let is_in_line = |(a, b): &(&Spanned, &Spanned)| {
                (0..2).all(|end| (a.1[end] - b.1[end]).abs() <= 2.0 * evidence.tolerance)
                    && (is_hollow(a.0) || is_hollow(b.0) || is_cut)
            };
            let pairs = own.iter().flat_map(|a| other.iter().map(move |b| (a, b)));
            for (own, other) in pairs.filter(is_in_line).take(MOST_PAIRS) {
                features.push(behind_both(evidence, [(a, own.0), (b, other.0)], surfaces));
            }
        }
    }
    Ok(features)
}

fn is_hollow(region: &Region) -> bool {
    region.place == Place::Hidden
}

/// The regions that could be a hollow and are no upright rectangles, for which a depth will do.
fn shaped_regions<'a>(
    evidence: &Evidence,
    layout: &'a Layout,
    shared: Vector3,
) -> Vec<Spanned<'a>> {
    let is_shaped = |region: &&Region| {
        let is_hatched = layout.view.section.as_ref().is_some_and(|it| it.is_hatched(region.spot));
        let mut sides = region.filled.segments.iter();
        region.place != Place::Outside
            && !is_hatched
            && !evidence.is_a_strip(region)
            && sides
                .any(|it| it.bend.is_some() || (it.to - it.from).amin() > 4.0 * evidence.tolerance)
    };
    let way = layout.frame().flatten(shared);
    let span = |region: &Region| {
        let bounds = region.filled.bounds;
        super::ascending([bounds.min, bounds.max].map(|end| end.coords.dot(&way)))
    };
    let mut regions: Vec<_> =
        layout.regions.iter().filter(is_shaped).map(|it| (it, span(it))).collect();
    regions.sort_by_number_descending(|it| it.1[1] - it.1[0]);
    regions
}

fn behind_both(
    evidence: &Evidence,
    both: [(&Layout, &Region); 2],
    surfaces: &mut Surfaces,
) -> Feature {
    let prisms = both.map(|(layout, region)| {
        let frame = *layout.frame();
        Sweep::of_figure(frame, region.filled.clone(), evidence.beyond(frame.towards), surfaces)
    });
    let (layout, region) = both[usize::from(is_hollow(both[0].1))];
    let seen =
        Seen { view: layout.index, center: region.filled.bounds.center(), spot: region.spot };
    let kind = kind_of(&region.filled, evidence.tolerance);
    // Each of the two views bears the other out.
    Feature {
        fallback: Basis::Possible,
        ..Feature::new(kind, Basis::Drawn, vec![Tool::new(prisms.into())], Some(seen))
    }
}
