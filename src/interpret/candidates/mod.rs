//! From views to every vertex, edge and face that a fitting solid could have.

mod blends;
mod cuts;
mod faces;
mod guesses;
mod imprint;
mod lines;
mod meetings;
mod overlay;
mod overlays;
mod planes;
mod regions;
mod turned;

use rayon::prelude::*;

pub(super) use self::{faces::edged_patches, imprint::imprint, regions::Walks};
pub(crate) use overlay::covers;
pub(crate) use overlays::{Overlays, curve_in};

use crate::geometry::{Curve3, Surface, Tolerance};
use crate::solid::{Complex, Edge, EdgeId, SurfaceId, grazes};
use crate::support::{Arena, Budget, Exhausted};

#[derive(Debug)]
pub(crate) struct Candidates {
    /// The faces, cut where they cross.
    pub complex: Complex,
    /// For each edge that may be sharp, how far that rests on guesses. A cut never may.
    pub penalty: Arena<EdgeId, Option<u32>>,
    /// Every curve that the views agree on, including those that bound no face.
    pub agreed: Vec<Curve3>,
    /// False if two views left more slopes open than could be tried.
    pub has_every_slope: bool,
}

/// What an edge costs in the ranking when no view shows its slope.
const UNSEEN_SLOPE_PENALTY: u32 = 3;

impl Candidates {
    pub fn find(overlays: &Overlays, budget: &Budget) -> Result<Self, Exhausted> {
        budget.begin("Matching lines across the views")?;
        let (slopes, has_every_slope) = lines::unseen_slopes(overlays);
        let mut curves = lines::straight_lines(overlays, budget)?;
        curves.extend(slopes.iter().cloned());

        budget.begin("Finding surfaces")?;
        let blends = blends::Blends::of(overlays);
        let planes = planes::planes(overlays, &curves, blends.planes, budget)?
            .into_iter()
            .map(Surface::Plane);
        let turned = turned::turned_surfaces(overlays, blends.turned, budget)?
            .into_iter()
            .map(Surface::Turned);
        let surfaces: Arena<SurfaceId, Surface> = planes.chain(turned).collect();

        budget.begin("Finding edges")?;
        let mut smooth_on = vec![None; curves.len()];
        for (curve, surface) in meetings::curved_meetings(&surfaces, overlays, budget)? {
            curves.push(curve);
            smooth_on.push(surface);
        }
        let imprinted = imprint::imprint(&curves, &[], overlays.tolerance, budget)?;
        let is_kept = |&id: &EdgeId| {
            let smooth_on =
                imprinted.origins[id].curves.iter().filter_map(|&curve| smooth_on[curve].as_ref());
            budget.check().is_ok()
                && is_agreed(overlays, &imprinted.wireframe.edges[id].curve, smooth_on)
        };
        let edges: Vec<EdgeId> = Vec::from_iter(imprinted.wireframe.edges.ids())
            .into_par_iter()
            .filter(is_kept)
            .collect();
        let agreed =
            edges.iter().map(|&edge| imprinted.wireframe.edges[edge].curve.clone()).collect();

        budget.begin("Finding faces")?;
        let mut patches =
            faces::edged_patches(surfaces.entries(), &imprinted.wireframe, &edges, budget)?;
        for faces::EdgedPatch { patch, edges, .. } in &mut patches {
            let origins =
                |edge: EdgeId| imprinted.origins[edge].curves.iter().map(|&it| &curves[it]);
            edges.retain(|&edge| origins(edge).any(|curve| may_lie_on(curve, &patch.surface)));
        }
        let faces = faces::closed_faces(patches, &imprinted.wireframe, budget)?;
        let complex = cuts::uncrossed(
            &Complex::new(imprinted.wireframe, faces),
            &imprinted.origins,
            &curves,
            budget,
        )?;

        let penalty = |edge: &Edge| {
            budget.check()?;
            let is_along = |slope: &Curve3| {
                edge.curve.points(2).all(|point| slope.distance(point) <= overlays.tolerance)
            };
            let unseen = if slopes.iter().any(is_along) { UNSEEN_SLOPE_PENALTY } else { 0 };
            Ok(overlays.penalty(&edge.curve).map(|penalty| penalty + unseen))
        };
        let penalty = complex.wireframe.edges.iter().map(penalty).collect::<Result<_, _>>()?;
        Ok(Self { complex, penalty, agreed, has_every_slope })
    }
}

/// Where two surfaces meet, a third may pass within the tolerance, and would be cut into slivers.
/// If it truly has that curve, it has been traced on it too.
fn may_lie_on(curve: &Curve3, surface: &Surface) -> bool {
    !matches!(curve, Curve3::Traced { trace, .. } if !trace.on.contains(surface))
}

/// A sharp edge needs its line in every view. A seam or a smooth join needs one where it is an outline.
fn is_agreed<'a>(
    overlays: &Overlays,
    curve: &Curve3,
    mut smooth_on: impl Iterator<Item = &'a Surface>,
) -> bool {
    let has_outlines = |surface: &Surface| {
        let mut complete = overlays.all.iter().filter(|overlay| overlay.is_complete);
        complete.all(|overlay| {
            !grazes(surface, curve, &overlay.frame, overlays.tolerance) || overlay.covers(curve)
        })
    };
    overlays.bounds.grown(Tolerance(overlays.tolerance).mutual()).contains(curve.at(0.5))
        && (smooth_on.any(has_outlines) || overlays.penalty(curve).is_some())
}
