//! Cuts faces where they cross, so that together they close cells (Masuda and Numao).

use std::collections::{BTreeMap, HashMap};

use rayon::prelude::*;

use super::faces::{edged_patches, without_twins};
use super::imprint::{Origin, imprint};
use crate::geometry::{Bounds3, Curve3, Point3, Surface, Tolerance, meet};
use crate::solid::{Complex, EdgeId, Face, FaceId, Wireframe};
use crate::support::{Arena, Budget, Exhausted};

/// The same faces, cut where they cross or touch, on a wireframe that has only their edges.
pub(super) fn uncrossed(
    rough: &Complex,
    origins: &Arena<EdgeId, Origin>,
    curves: &[Curve3],
    budget: &Budget,
) -> Result<Complex, Exhausted> {
    let (mut curves, seeds) = used_stretches(rough, origins, curves);
    curves.extend(cuts(rough, budget)?);
    let wireframe = imprint(&curves, &seeds, rough.wireframe.tolerance, budget)?.wireframe;

    let surfaces: BTreeMap<_, _> =
        rough.faces.iter().map(|face| (face.surface, &face.patch.surface)).collect();
    let edges: Vec<EdgeId> = wireframe.edges.ids().collect();
    let is_in_rough = |face: &Face| {
        let point = face.inner_point(&wireframe);
        let mut near = rough.faces_near(Bounds3::of([point])).map(|old| &rough.faces[old]);
        near.any(|old| old.surface == face.surface && old.contains(&rough.wireframe, point))
    };
    let patches = edged_patches(surfaces.into_iter(), &wireframe, &edges, budget)?;
    let faces = patches.par_iter().map(|edged| {
        budget.check()?;
        let in_time = edged.faces(&wireframe).take_while(|_| budget.check().is_ok());
        let kept = Vec::from_iter(in_time.filter(is_in_rough));
        budget.check().map(|()| kept)
    });
    let faces = faces.collect::<Result<Vec<_>, _>>()?.concat();
    let faces = without_twins(faces, &wireframe);
    Ok(Complex::new(wireframe, faces))
}

/// The edges between faces, joined up again where only dropped edges had parted them, and the
/// vertices that remain.
fn used_stretches(
    rough: &Complex,
    origins: &Arena<EdgeId, Origin>,
    curves: &[Curve3],
) -> (Vec<Curve3>, Vec<Point3>) {
    let wireframe = &rough.wireframe;
    let mut degree = wireframe.vertices.map(|_| 0);
    let mut stretches: Vec<(usize, [f64; 2])> = Vec::new();
    let mut is_passed = wireframe.vertices.map(|_| false);
    for (id, edge) in wireframe.edges.entries().filter(|&(id, _)| rough.coedges[id].len() >= 2) {
        edge.ends.iter().for_each(|&end| degree[end] += 1);
        let Origin { curves, span } = &origins[id];
        match stretches.last_mut() {
            Some((curve, last)) if *curve == curves[0] && last[1] == span[0] => {
                (last[1], is_passed[edge.ends[0]]) = (span[1], true);
            }
            _ => stretches.push((curves[0], *span)),
        }
    }
    let remaining = wireframe
        .vertices
        .entries()
        .filter(|&(id, _)| degree[id] > if is_passed[id] { 2 } else { 0 });
    (
        stretches.into_iter().map(|(curve, [from, to])| curves[curve].part(from, to)).collect(),
        remaining.map(|(_, &point)| point).collect(),
    )
}

/// The curves that run through the inside of two faces.
fn cuts(rough: &Complex, budget: &Budget) -> Result<Vec<Curve3>, Exhausted> {
    let wireframe = &rough.wireframe;
    let room = rough.bounds().grown(0.01 * rough.bounds().size().norm());
    let sides = rough.faces.map(|face| face.sides().count());
    let through = |meetings: &mut HashMap<_, _>, (id, small): (FaceId, &Face)| {
        budget.check()?;
        let mut cuts = Vec::new();
        // Most pairs only share an edge, and the face with fewer sides shows that sooner.
        for other in
            rough.faces_near(small.bounds).filter(|&other| (sides[other], other) > (sides[id], id))
        {
            let large = &rough.faces[other];
            if small.surface == large.surface
                || keeps_to_one_side(small, &large.patch.surface, wireframe)
            {
                continue;
            }
            budget.check()?;
            let [a, b] =
                if small.surface < large.surface { [small, large] } else { [large, small] };
            let curves: &Vec<Curve3> =
                meetings.entry((a.surface, b.surface)).or_insert_with(|| {
                    meet(&a.patch.surface, &b.patch.surface, &room, wireframe.tolerance)
                });
            let in_small = curves.iter().flat_map(|curve| small.clip(wireframe, curve));
            cuts.extend(in_small.flat_map(|part| large.clip(wireframe, &part)));
        }
        Ok(cuts)
    };
    let all = Vec::from_iter(rough.faces.entries()).into_par_iter().map_init(HashMap::new, through);
    Ok(all.collect::<Result<Vec<_>, _>>()?.concat())
}

/// A quick and safe "no" to whether a plane passes through the inside of a face.
fn keeps_to_one_side(face: &Face, surface: &Surface, wireframe: &Wireframe) -> bool {
    let Surface::Plane(plane) = surface else { return false };
    let corners = face.sides().flat_map(|side| {
        let edge = &wireframe.edges[side.edge];
        let is_straight = edge.curve.is_straight();
        edge.bounds
            .corners()
            .filter(move |_| !is_straight)
            .chain(edge.ends.map(|end| wireframe.vertices[end]))
    });
    let (low, high) = corners
        .map(|corner| plane.distance(corner))
        .fold((0.0, 0.0), |(low, high), x| (x.min(low), x.max(high)));
    // A curved face can touch a slanted plane inside its rim, without crossing it.
    let can_touch =
        matches!(face.patch.surface, Surface::Turned(_)) && !Tolerance::is_principal(plane.normal);
    !can_touch && (low >= -wireframe.tolerance || high <= wireframe.tolerance)
}
