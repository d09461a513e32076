//! Cuts space into cells until two formulas agree or no face is left to cut along.
//!
//! A cell where the formulas have become equal is dropped at once, so the work goes only where the
//! programs differ.

use std::cell::LazyCell;
use std::ops::ControlFlow;

use super::Trouble;
use super::body::Body;
use super::cell::Cell;
use super::formula::{Atom, Formula};
use super::point::{Plane, Point};
use crate::geometry::Bounds3;
use crate::support::Budget;

/// A cell, what the formulas still say in it, and the faces that may pass through it.
struct OpenCell {
    cell: Cell,
    formulas: [Formula; 2],
    /// Sorted by body.
    crossing: Vec<Crossing>,
}

struct Crossing {
    body: usize,
    faces: Vec<usize>,
    /// Both formulas have this body, so it is less likely to tell them apart.
    is_shared: bool,
}

/// Visits convex cells that together cover all places where the formulas may differ. No body is
/// left in the formulas that come with each.
pub(super) fn visit_differences(
    bodies: &[Body],
    formulas: [Formula; 2],
    budget: &Budget,
    mut visit: impl FnMut(Cell, &[Formula; 2]) -> ControlFlow<()>,
) -> Result<(), Trouble> {
    let mut waiting = vec![OpenCell::whole(bodies, formulas)];
    while let Some(mut piece) = waiting.pop() {
        budget.check()?;
        piece.simplify(bodies);
        if piece.formulas[0] == piece.formulas[1] {
            continue;
        }
        if !piece.crossing.is_empty() {
            waiting.extend(piece.divide(bodies)?);
        } else if visit(piece.cell, &piece.formulas).is_break() {
            break;
        }
    }
    Ok(())
}

/// The convex cells that make up a region. The rim of an ellipse counts as outside.
pub(super) fn cells_of(
    bodies: &[Body],
    region: Formula,
    budget: &Budget,
) -> Result<Vec<Cell>, Trouble> {
    let known = region.given(&mut |atom| (!matches!(atom, Atom::Body(_))).then_some(false));
    let mut cells = Vec::new();
    visit_differences(bodies, [known, Formula::NOTHING], budget, |cell, _| {
        cells.push(cell);
        ControlFlow::Continue(())
    })?;
    Ok(cells)
}

impl OpenCell {
    fn whole(bodies: &[Body], formulas: [Formula; 2]) -> Self {
        let crossing = bodies.iter().enumerate().map(|(index, body)| Crossing {
            body: index,
            faces: (0..body.faces.len()).collect(),
            is_shared: false,
        });
        let cell = Cell::around(Bounds3::around(bodies.iter().map(|body| body.bounds)));
        Self { cell, formulas, crossing: crossing.collect() }
    }

    /// Gives a value to each body that no longer crosses the cell, and forgets those not needed.
    fn simplify(&mut self, bodies: &[Body]) {
        if self.crossing.iter().any(|crossing| crossing.faces.is_empty()) {
            let inner = LazyCell::new(|| Point::among(&self.cell.corners));
            let mut value = |atom| {
                let Atom::Body(body) = atom else { return None };
                let at =
                    self.crossing.binary_search_by_key(&body, |crossing| crossing.body).ok()?;
                self.crossing[at].faces.is_empty().then(|| bodies[body].contains(&inner))
            };
            self.formulas = self.formulas.each_ref().map(|formula| formula.given(&mut value));
        }
        let atoms = self.formulas.each_ref().map(Formula::atoms);
        self.crossing.retain_mut(|crossing| {
            let [first, second] = atoms
                .each_ref()
                .map(|atoms| atoms.binary_search(&Atom::Body(crossing.body)).is_ok());
            crossing.is_shared = first && second;
            first || second
        });
    }

    fn divide(mut self, bodies: &[Body]) -> Result<Vec<Self>, Trouble> {
        if let Some(plane) = self.halving_plane(bodies)
            && let Some(cells) = self.cell.split(&plane, None)?
        {
            return Ok(self.share_out(bodies, &plane, cells).into());
        }
        let simplest = self.crossing.iter_mut().min_by_key(|c| (c.is_shared, c.faces.len()));
        let Some(Crossing { body, faces, .. }) = simplest else { return Ok(vec![self]) };
        while !faces.is_empty() {
            // From the middle, so that a ring of faces is halved and not peeled.
            let plane = &bodies[*body].faces[faces.remove(faces.len() / 2)].plane;
            if let Some(cells) = self.cell.split(plane, Some(*body))? {
                return Ok(self.share_out(bodies, plane, cells).into());
            }
        }
        Ok(vec![self])
    }

    /// A plane square to an axis that leaves far fewer faces on each side, if there are many.
    fn halving_plane(&self, bodies: &[Body]) -> Option<Plane> {
        const FEW_FACES: usize = 40;
        const SAMPLES: usize = 256;
        let count: usize = self.crossing.iter().map(|crossing| crossing.faces.len()).sum();
        if count <= FEW_FACES {
            return None;
        }
        let within = self.cell.bounds();
        let faces =
            self.crossing.iter().flat_map(|c| c.faces.iter().map(|&f| &bodies[c.body].faces[f]));
        let boxes: Vec<Bounds3> = faces
            .step_by(count.div_ceil(SAMPLES) | 1)
            .map(|face| face.bounds.common(&within))
            .collect();
        let trial = |axis: usize| {
            let mut middles: Vec<f64> = boxes.iter().map(|bounds| bounds.center()[axis]).collect();
            let median = *middles.select_nth_unstable_by(boxes.len() / 2, f64::total_cmp).1;
            // Short numbers keep the integers of the new corners short.
            let at = (median * 1024.0).round() / 1024.0;
            let below = boxes.iter().filter(|bounds| bounds.min[axis] < at).count();
            (below.max(boxes.iter().filter(|bounds| bounds.max[axis] > at).count()), axis, at)
        };
        let (larger_side, axis, at) = (0..3).map(trial).min_by_key(|trial| trial.0)?;
        (4 * larger_side <= 3 * boxes.len()).then(|| Plane::square_to(axis, at))
    }

    fn share_out(&self, bodies: &[Body], plane: &Plane, cells: [Cell; 2]) -> [Self; 2] {
        let bounds = cells.each_ref().map(Cell::bounds);
        let mut halves =
            cells.map(|cell| Self { cell, formulas: self.formulas.clone(), crossing: Vec::new() });
        for crossing in &self.crossing {
            let (body, mut kept) = (&bodies[crossing.body], [Vec::new(), Vec::new()]);
            for &face in &crossing.faces {
                let reach = body.reach(face, plane);
                for side in (0..2).filter(|&side| reach[side]) {
                    if body.faces[face].bounds.overlaps(&bounds[side]) {
                        kept[side].push(face);
                    }
                }
            }
            for (half, faces) in halves.iter_mut().zip(kept) {
                half.crossing.push(Crossing { faces, ..*crossing });
            }
        }
        halves
    }
}
