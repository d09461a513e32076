//! From views to every vertex, edge and face that a fitting solid could have.

mod cuts;
mod faces;
mod guesses;
mod lines;
mod meetings;
mod planes;
mod regions;
mod template;
mod turned;
mod weave;

use rayon::prelude::*;

pub(crate) use template::{Templates, covers};

use crate::geometry::{Curve3, Surface};
use crate::solid::{EdgeId, Scaffold, SurfaceId, grazes};
use crate::support::{Arena, Budget, Exhausted};

#[derive(Debug)]
pub(crate) struct Candidates {
    /// The faces, cut where they cross.
    pub scaffold: Scaffold,
    /// For each edge that may be sharp, how far that rests on guesses. A cut never may.
    pub doubt: Arena<EdgeId, Option<u32>>,
    /// Every curve that the views agree on, including those that bound no face.
    pub agreed: Vec<Curve3>,
    /// False if two views left more slopes open than could be tried.
    pub has_every_slope: bool,
}

/// What an edge costs in the ranking when no view shows its slope.
const UNSEEN_SLOPE_DOUBT: u32 = 3;

impl Candidates {
    pub fn find(templates: &Templates, budget: &Budget) -> Result<Self, Exhausted> {
        budget.begin("Matching lines across the views")?;
        let (slopes, has_every_slope) = lines::unseen_slopes(templates);
        let mut curves = lines::straight_lines(templates, budget)?;
        curves.extend(slopes.iter().cloned());

        budget.begin("Finding surfaces")?;
        let planes = planes::planes(templates, &curves, budget)?.into_iter().map(Surface::Plane);
        let turned = turned::turned_surfaces(templates, budget)?.into_iter().map(Surface::Turned);
        let surfaces: Arena<SurfaceId, Surface> = planes.chain(turned).collect();

        budget.begin("Finding edges")?;
        let mut smooth_on = vec![None; curves.len()];
        for (curve, surface) in meetings::curved_meetings(&surfaces, templates, budget)? {
            curves.push(curve);
            smooth_on.push(surface);
        }
        let woven = weave::weave(&curves, &[], templates.tolerance, budget)?;
        let is_kept = |&id: &EdgeId| {
            let smooth_on =
                woven.origins[id].curves.iter().filter_map(|&curve| smooth_on[curve].as_ref());
            budget.check().is_ok() && is_agreed(templates, &woven.wire.edges[id].curve, smooth_on)
        };
        let edges: Vec<EdgeId> =
            Vec::from_iter(woven.wire.edges.ids()).into_par_iter().filter(is_kept).collect();
        let agreed = edges.iter().map(|&edge| woven.wire.edges[edge].curve.clone()).collect();

        budget.begin("Finding faces")?;
        let mut sheets = faces::sheets(surfaces.entries(), &woven.wire, &edges, budget)?;
        for faces::Sheet { patch, edges, .. } in &mut sheets {
            let origins = |edge: EdgeId| woven.origins[edge].curves.iter().map(|&it| &curves[it]);
            edges.retain(|&edge| origins(edge).any(|curve| may_lie_on(curve, &patch.surface)));
        }
        let faces = faces::closed_faces(sheets, &woven.wire, budget)?;
        let scaffold =
            cuts::uncrossed(&Scaffold::new(woven.wire, faces), &woven.origins, &curves, budget)?;

        let doubt = scaffold.wire.edges.map(|edge| {
            let is_along = |slope: &Curve3| {
                edge.curve.points(2).all(|point| slope.distance(point) <= templates.tolerance)
            };
            let unseen = if slopes.iter().any(is_along) { UNSEEN_SLOPE_DOUBT } else { 0 };
            templates.doubt(&edge.curve).map(|doubt| doubt + unseen)
        });
        Ok(Self { scaffold, doubt, agreed, has_every_slope })
    }
}

/// Where two surfaces meet, a third may pass within the tolerance, and would be cut into slivers.
/// If it truly has that curve, it has been traced on it too.
fn may_lie_on(curve: &Curve3, surface: &Surface) -> bool {
    !matches!(curve, Curve3::Traced { trace, .. } if !trace.on.contains(surface))
}

/// A sharp edge needs its line in every view. A seam or a smooth join needs one where it is an outline.
fn is_agreed<'a>(
    templates: &Templates,
    curve: &Curve3,
    mut smooth_on: impl Iterator<Item = &'a Surface>,
) -> bool {
    let has_outlines = |surface: &Surface| {
        let mut complete = templates.all.iter().filter(|template| template.is_complete);
        complete.all(|template| {
            !grazes(surface, curve, &template.frame, templates.tolerance) || template.covers(curve)
        })
    };
    templates.bounds.grown(2.0 * templates.tolerance).contains(curve.at(0.5))
        && (smooth_on.any(has_outlines) || templates.doubt(curve).is_some())
}
