//! Cuts curves where they meet, into a wireframe whose edges meet only at their ends.

use std::collections::HashMap;

use crate::geometry::{Bounds3, BoxIndex, Curve3, Point3, PointPool, Tolerance};
use crate::solid::{Edge, EdgeId, VertexId, Wireframe};
use crate::support::{Arena, Budget, Exhausted, Sort};

pub(crate) struct Imprint {
    pub wireframe: Wireframe,
    pub origins: Arena<EdgeId, Origin>,
}

/// Where an edge came from.
pub(crate) struct Origin {
    /// The curves that run along it, ascending.
    pub curves: Vec<usize>,
    /// The stretch of the first of them that it is.
    pub span: [f64; 2],
}

/// Edges come in the order of their curves, and along each curve. The `seeds` become vertices.
pub(crate) fn imprint(
    curves: &[Curve3],
    seeds: &[Point3],
    tolerance: f64,
    budget: &Budget,
) -> Result<Imprint, Exhausted> {
    let boxes: Vec<Bounds3> = curves.iter().map(|curve| curve.bounds().grown(tolerance)).collect();
    let vertices = vertices(curves, &boxes, seeds, tolerance, budget)?;
    let points = vertices.points();
    let index = BoxIndex::new(points.iter().map(|&point| Bounds3::of([point])));
    let wireframe = Wireframe {
        vertices: points.iter().copied().collect(),
        edges: Arena::default(),
        tolerance,
    };
    let mut imprinter = Imprinter {
        imprinted: Imprint { wireframe, origins: Arena::default() },
        between: HashMap::new(),
    };
    for (place, curve) in curves.iter().enumerate() {
        budget.check()?;
        let near = index
            .overlapping(boxes[place])
            .into_iter()
            .map(|vertex| (curve.nearest(points[vertex]), vertex));
        let on_curve =
            near.filter(|&(t, vertex)| (curve.at(t) - points[vertex]).norm() <= tolerance);
        let ends = [0.0, 1.0].into_iter().filter_map(|t| Some((t, vertices.find(curve.at(t))?)));
        let mut stops: Vec<(f64, usize)> = on_curve.chain(ends).collect();
        stops.sort_by_number(|it| it.0);
        stops.dedup_by_key(|&mut (_, vertex)| vertex);
        for pair in stops.windows(2).filter(|pair| pair[0].0 < pair[1].0) {
            imprinter.add(
                place,
                curve,
                [pair[0].0, pair[1].0],
                [pair[0].1, pair[1].1].map(VertexId::from),
            );
        }
    }
    Ok(imprinter.imprinted)
}

fn vertices(
    curves: &[Curve3],
    boxes: &[Bounds3],
    seeds: &[Point3],
    tolerance: f64,
    budget: &Budget,
) -> Result<PointPool<3>, Exhausted> {
    let mut pool = PointPool::new(tolerance);
    let stops = curves.iter().flat_map(|curve| {
        [0.0, 1.0].into_iter().chain(curve.quarter_places()).map(|t| curve.at(t))
    });
    seeds.iter().copied().chain(stops).for_each(|point| _ = pool.insert(point));
    let index = BoxIndex::new(boxes.iter().copied());
    for (place, curve) in curves.iter().enumerate() {
        for other in index.overlapping(boxes[place]).into_iter().filter(|&other| other > place) {
            budget.check()?;
            curve
                .crossings(&curves[other], tolerance)
                .into_iter()
                .for_each(|point| _ = pool.insert(point));
        }
    }
    Ok(pool)
}

struct Imprinter {
    imprinted: Imprint,
    between: HashMap<[VertexId; 2], Vec<EdgeId>>,
}

impl Imprinter {
    /// Adds a stretch of a curve as an edge, unless an earlier curve has made that edge.
    fn add(&mut self, place: usize, curve: &Curve3, span: [f64; 2], ends: [VertexId; 2]) {
        let Imprint { wireframe, origins } = &mut self.imprinted;
        let curve = match curve {
            Curve3::Line { .. } => {
                Curve3::Line { from: wireframe.vertices[ends[0]], to: wireframe.vertices[ends[1]] }
            }
            _ => curve.part(span[0], span[1]),
        };
        let known = self.between.entry([ends[0].min(ends[1]), ends[0].max(ends[1])]).or_default();
        let middle = curve.at(0.5);
        match known.iter().find(|&&edge| {
            wireframe.edges[edge].curve.distance(middle) <= Tolerance(wireframe.tolerance).mutual()
        }) {
            Some(&edge) => origins[edge].curves.push(place),
            None => {
                known.push(wireframe.edges.add(Edge::new(curve, ends)));
                origins.add(Origin { curves: vec![place], span });
            }
        }
    }
}
