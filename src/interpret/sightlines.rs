//! One line of sight through each piece of a view, with all that could lie along it.

use super::candidates::covers;
use super::logic::Literal;
use super::model::Model;
use crate::drawing::{Borders, Lie, Linework, Stroke, Style, View, Zone, joined};
use crate::geometry::{
    Bounds2, Bounds3, BoxIndex, Curve2, Curve3, OFF_MIDDLE, Plane, Point2, Point3, Surface,
    Tolerance, Vector2,
};
use crate::solid::{EdgeId, FaceId, behind, points_under};
use crate::support::{Budget, Exhausted, Sort};

/// A piece of a view along which nothing changes, and what lies behind it.
#[derive(Clone, Debug)]
pub(crate) struct Sightline {
    /// The view's index in its drawing.
    pub view: usize,
    pub curve: Curve2,
    /// What is drawn there. A piece with nothing is where a candidate would draw a line.
    pub style: Option<Style>,
    /// Nearest first.
    pub events: Vec<Event>,
}

/// A place where a line of sight meets a candidate edge or passes through a candidate face.
#[derive(Clone, Debug, Default)]
pub(crate) struct Event {
    #[cfg_attr(not(feature = "window"), expect(dead_code, reason = "only the window reads it"))]
    pub edge: Option<EdgeId>,
    /// If any is true the line of sight meets the solid here.
    pub faces: Vec<Literal>,
    /// If any is true there is an edge or an outline here, which needs a line.
    pub required: Vec<Literal>,
    /// If any is true a line may be drawn: the above, or a smooth join.
    pub allowed: Vec<Literal>,
}

/// A curve that the view shows if the solid has the right elements.
struct Contour {
    curve: Curve3,
    image: Stroke,
    faces: Vec<FaceId>,
    event: Event,
}

/// Looks at the candidates as one zone of a view does.
pub(crate) struct Viewer<'a> {
    model: &'a Model,
    view: &'a View,
    index: usize,
    cutting_plane: Option<Plane>,
    borders: Borders<'a>,
    contours: Vec<Contour>,
    near_contours: BoxIndex<2>,
    drawn: Linework,
    room: Bounds3,
    tolerance: f64,
}

impl<'a> Viewer<'a> {
    /// One for each zone of a view.
    pub fn all(
        model: &'a Model,
        view: &'a View,
        index: usize,
        budget: &Budget,
    ) -> Result<Vec<Self>, Exhausted> {
        view.zones().into_iter().map(|zone| Self::new(model, view, index, zone, budget)).collect()
    }

    fn new(
        model: &'a Model,
        view: &'a View,
        index: usize,
        zone: Zone,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let tolerance = model.complex.wireframe.tolerance;
        let cutting_plane = zone.map(|offset| Plane { normal: view.frame.towards, offset });
        let contours = contours(model, view, cutting_plane.as_ref(), budget)?;
        let near_contours = BoxIndex::new(
            contours
                .iter()
                .map(|contour| contour.image.curve.bounds().grown(contour.image.reach(tolerance))),
        );
        let drawn = Linework::new(joined(view.strokes.clone(), tolerance), tolerance);
        let room = model.complex.bounds().grown(Tolerance(tolerance).clear());
        Ok(Self {
            model,
            view,
            index,
            cutting_plane,
            borders: view.borders(room.size().max(), tolerance),
            contours,
            near_contours,
            drawn,
            room,
            tolerance,
        })
    }

    /// The sightlines of the drawn pieces, then of the candidates that are not wholly drawn.
    ///
    /// With `blanks_in_depth` the blank stretches are cut into pieces and looked through like the
    /// rest. Without, each is one lone event, which is all that it takes to forbid it.
    pub fn sightlines(
        &self,
        blanks_in_depth: bool,
        budget: &Budget,
    ) -> Result<Vec<Sightline>, Exhausted> {
        let is_undrawn = |contour: &&Contour| {
            budget.check().is_ok() && !covers(&self.drawn, &self.view.frame, &contour.curve)
        };
        // Where only the cut is drawn, a blank says nothing.
        let shows_all = self.view.section.as_ref().is_none_or(|it| !it.shows_only_cut);
        let undrawn: Vec<&Contour> =
            self.contours.iter().filter(|_| shows_all).filter(is_undrawn).collect();
        budget.check()?;
        let images =
            undrawn.iter().filter(|_| blanks_in_depth).map(|contour| contour.image.clone());
        let blanks = Linework::new(joined(images.collect(), self.tolerance), self.tolerance);
        let all = Linework::new(
            [self.drawn.strokes(), blanks.strokes(), self.borders.strokes()].concat(),
            self.tolerance,
        );
        let mut points = all.nodes_within(budget)?;
        points.extend(self.contours.iter().flat_map(|contour| contour.image.curve.ends()));

        let drawn = self
            .drawn
            .pieces_within(&points, budget)?
            .into_iter()
            .map(|piece| (Some(piece.style), piece));
        let blank = blanks
            .pieces_within(&points, budget)?
            .into_iter()
            .filter(|piece| self.drawn.style_along(piece).is_none());
        let mut sightlines = Vec::new();
        for (style, piece) in drawn.chain(blank.map(|piece| (None, piece))) {
            budget.check()?;
            let zone = self.cutting_plane.map(|plane| plane.offset);
            if self.drawn.blurs(&piece.curve) || self.borders.lie(&piece.curve, zone) != Lie::Within
            {
                continue;
            }
            sightlines.push(Sightline {
                view: self.index,
                events: self.events(&piece),
                curve: piece.curve,
                style,
            });
        }
        let lone = |contour: &&Contour| Sightline {
            view: self.index,
            curve: contour.image.curve.clone(),
            style: None,
            events: vec![contour.event.clone()],
        };
        sightlines.extend(
            undrawn
                .iter()
                .filter(|contour| !blanks_in_depth && !contour.event.required.is_empty())
                .map(lone),
        );
        Ok(sightlines)
    }

    /// What a section's hatching says of the cells on both sides of a piece.
    pub fn hatching(&self, curve: &Curve2) -> Vec<Literal> {
        let Some((section, plane)) = self.view.section.as_ref().zip(self.cutting_plane) else {
            return Vec::new();
        };
        let says = |point: Point2| {
            let at_cut = self.view.frame.lift(point, plane.offset);
            let cell = self.model.cell(self.model.cells.behind(
                &self.model.complex,
                at_cut,
                &self.view.frame,
            ));
            if section.is_hatched(point) { cell } else { !cell }
        };
        self.beside(curve).map(says).into()
    }

    /// A point on each side of a curve, clear of a hatching's own chords.
    fn beside(&self, curve: &Curve2) -> [Point2; 2] {
        let way = curve.tangent(OFF_MIDDLE);
        let step = Tolerance(self.tolerance)
            .clear()
            .max((1e-3 * self.room.size().norm()).min(0.02 * curve.length()));
        [step, -step].map(|step| curve.at(OFF_MIDDLE) + Vector2::new(-way.y, way.x) * step)
    }

    fn events(&self, piece: &Stroke) -> Vec<Event> {
        let frame = &self.view.frame;
        let near = self
            .near_contours
            .overlapping(Bounds2::of([piece.curve.at(OFF_MIDDLE)]).grown(piece.slack));
        let under = near.into_iter().map(|place| &self.contours[place]).flat_map(|contour| {
            let points = points_under(piece, &contour.curve, &contour.image, frame, self.tolerance);
            points.into_iter().map(move |point| (point, contour))
        });
        let under: Vec<(Point3, &Contour)> = under.collect();
        // A drawn spline is only near its curve, so the line of sight is laid through the curve.
        let Some(&(exact, _)) = under.first() else { return Vec::new() };
        let origin = frame.lift(frame.project(exact), 0.0);

        let mut events: Vec<(f64, Event)> =
            under.iter().map(|(at, contour)| (frame.height(*at), contour.event.clone())).collect();
        let covering = |literal| Event { faces: vec![literal], ..Event::default() };
        events.extend(
            self.crossed(origin, &under)
                .into_iter()
                .map(|(at, face)| (at, covering(self.model.face(face)))),
        );
        if let Some((section, plane)) = self.view.section.as_ref().zip(self.cutting_plane)
            && self.beside(&piece.curve).iter().all(|&point| section.is_hatched(point))
        {
            events.push((plane.offset - self.tolerance, covering(self.model.truth())));
        }
        events.sort_by_number_descending(|it| it.0);
        // What lies behind the last contour hides nothing.
        let needed = events
            .iter()
            .rposition(|(_, event)| !event.allowed.is_empty())
            .map_or(0, |last| last + 1);
        events.into_iter().take(needed).map(|(_, event)| event).collect()
    }

    /// The faces that a line of sight passes through, other than at the contours, with the heights.
    fn crossed(&self, origin: Point3, contours: &[(Point3, &Contour)]) -> Vec<(f64, FaceId)> {
        let (complex, frame) = (&self.model.complex, &self.view.frame);
        let limit = self.cutting_plane.map_or(f64::INFINITY, |plane| plane.offset - self.tolerance);
        let mut crossed = Vec::new();
        for (face, mut heights) in complex.surface_hits(origin, frame.towards, &self.room) {
            for (point, _) in contours.iter().filter(|(_, contour)| contour.faces.contains(&face)) {
                heights.sort_by_number_descending(|it| (it - frame.height(*point)).abs());
                heights.pop();
            }
            heights.retain(|&height| {
                height < limit
                    && complex.faces[face]
                        .contains(&complex.wireframe, origin + frame.towards * height)
            });
            crossed.extend(heights.into_iter().map(|height| (height, face)));
        }
        crossed
    }
}

fn contours(
    model: &Model,
    view: &View,
    cutting_plane: Option<&Plane>,
    budget: &Budget,
) -> Result<Vec<Contour>, Exhausted> {
    let (complex, wireframe) = (&model.complex, &model.complex.wireframe);
    let mut contours = Vec::new();
    let mut add = |curves: Vec<Curve3>,
                   faces: Vec<FaceId>,
                   edge,
                   required: Vec<Literal>,
                   smooth: Option<Literal>| {
        let allowed = required.iter().copied().chain(smooth).collect();
        let event = Event {
            edge,
            faces: faces.iter().map(|&face| model.face(face)).collect(),
            required,
            allowed,
        };
        for curve in curves {
            if let Some((image, slack)) = curve.seen(&view.frame, wireframe.tolerance) {
                let image = Stroke { curve: image, style: Style::Dashed, slack };
                contours.push(Contour { curve, image, faces: faces.clone(), event: event.clone() });
            }
        }
    };
    let kept = |curve: &Curve3| {
        cutting_plane
            .map_or_else(|| vec![curve.clone()], |plane| behind(curve, plane, wireframe.tolerance))
    };
    for (id, edge) in wireframe.edges.entries() {
        budget.check()?;
        let coedges = complex.coedges[id].iter();
        let faces: Vec<FaceId> = coedges.clone().map(|coedge| coedge.face).collect();
        if let Some(plane) = cutting_plane
            .filter(|plane| Surface::Plane(**plane).contains(&edge.curve, wireframe.tolerance))
        {
            let leaving = coedges.filter(|coedge| {
                complex.faces[coedge.face].leaves_behind(wireframe, coedge.side, plane)
            });
            let leaving: Vec<FaceId> = leaving.map(|coedge| coedge.face).collect();
            add(
                vec![edge.curve.clone()],
                leaving.clone(),
                Some(id),
                leaving.iter().map(|&f| model.face(f)).collect(),
                None,
            );
            continue;
        }
        let outlined = coedges
            .filter(|&&coedge| complex.grazes(coedge, &view.frame))
            .map(|coedge| model.face(coedge.face));
        let smooth = Some(model.join(id)).filter(|&join| join != model.edge(id));
        add(kept(&edge.curve), faces, Some(id), outlined.chain([model.edge(id)]).collect(), smooth);
    }
    for (id, face) in complex.faces.entries() {
        budget.check()?;
        let mut curves: Vec<Curve3> =
            face.outlines(wireframe, &view.frame).iter().flat_map(kept).collect();
        curves.extend(cutting_plane.into_iter().flat_map(|plane| face.cut_by(wireframe, plane)));
        if !curves.is_empty() {
            add(curves, vec![id], None, vec![model.face(id)], None);
        }
    }
    Ok(contours)
}
