//! One line of sight through each piece of a view, with all that could lie along it.

use super::candidates::covers;
use super::logic::Literal;
use super::model::Model;
use crate::drawing::{Linework, Stroke, Style, View, joined};
use crate::geometry::{
    Bounds2, Bounds3, BoxIndex, Curve2, Curve3, OFF_MIDDLE, Plane, Point2, Point3, Surface, Vector2,
};
use crate::solid::{EdgeId, FaceId, behind, points_under};
use crate::support::{Budget, Exhausted};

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
    pub edge: Option<EdgeId>,
    /// If any is true the line of sight meets the solid here.
    pub faces: Vec<Literal>,
    /// If any is true there is an edge or an outline here, which needs a line.
    pub required: Vec<Literal>,
    /// If any is true a line may be drawn: the above, or a smooth join.
    pub allowed: Vec<Literal>,
}

/// A curve that the view shows if the solid has the right elements.
struct Mark {
    curve: Curve3,
    image: Stroke,
    faces: Vec<FaceId>,
    event: Event,
}

/// Looks at the candidates as one view does.
pub(crate) struct Viewer<'a> {
    model: &'a Model,
    view: &'a View,
    index: usize,
    knife: Option<Plane>,
    marks: Vec<Mark>,
    near_marks: BoxIndex<2>,
    drawn: Linework,
    room: Bounds3,
    tolerance: f64,
}

impl<'a> Viewer<'a> {
    pub fn new(model: &'a Model, view: &'a View, index: usize) -> Self {
        let tolerance = model.scaffold.wire.tolerance;
        let knife = view
            .section
            .as_ref()
            .map(|section| Plane { normal: view.frame.towards, offset: section.height });
        let marks = marks(model, view, knife.as_ref());
        let near_marks = BoxIndex::new(
            marks.iter().map(|mark| mark.image.curve.bounds().grown(mark.image.reach(tolerance))),
        );
        let drawn = Linework::new(joined(view.strokes.clone(), tolerance), tolerance);
        let room = model.scaffold.bounds().grown(10.0 * tolerance);
        Self { model, view, index, knife, marks, near_marks, drawn, room, tolerance }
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
        let is_undrawn = |mark: &&Mark| !covers(&self.drawn, &self.view.frame, &mark.curve);
        let undrawn: Vec<&Mark> = self.marks.iter().filter(is_undrawn).collect();
        let images = undrawn.iter().filter(|_| blanks_in_depth).map(|mark| mark.image.clone());
        let blanks = Linework::new(joined(images.collect(), self.tolerance), self.tolerance);
        let all = Linework::new([self.drawn.strokes(), blanks.strokes()].concat(), self.tolerance);
        let mut points = all.nodes();
        points.extend(self.marks.iter().flat_map(|mark| mark.image.curve.ends()));

        let drawn = self.drawn.pieces(&points).into_iter().map(|piece| (Some(piece.style), piece));
        let blank = blanks
            .pieces(&points)
            .into_iter()
            .filter(|piece| self.drawn.style_along(piece).is_none());
        let mut sightlines = Vec::new();
        for (style, piece) in drawn.chain(blank.map(|piece| (None, piece))) {
            budget.check()?;
            if self.drawn.blurs(&piece.curve) {
                continue;
            }
            sightlines.push(Sightline {
                view: self.index,
                events: self.events(&piece),
                curve: piece.curve,
                style,
            });
        }
        let lone = |mark: &&Mark| Sightline {
            view: self.index,
            curve: mark.image.curve.clone(),
            style: None,
            events: vec![mark.event.clone()],
        };
        sightlines.extend(
            undrawn
                .iter()
                .filter(|mark| !blanks_in_depth && !mark.event.required.is_empty())
                .map(lone),
        );
        Ok(sightlines)
    }

    /// What a section's hatching says of the cells on both sides of a piece.
    pub fn hatching(&self, curve: &Curve2) -> Vec<Literal> {
        let Some(section) = &self.view.section else { return Vec::new() };
        let says = |point: Point2| {
            let at_cut = self.view.frame.lift(point, section.height);
            let cell = self.model.cell(self.model.cells.behind(
                &self.model.scaffold,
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
        let step =
            (8.0 * self.tolerance).max((1e-3 * self.room.size().norm()).min(0.02 * curve.length()));
        [step, -step].map(|step| curve.at(OFF_MIDDLE) + Vector2::new(-way.y, way.x) * step)
    }

    fn events(&self, piece: &Stroke) -> Vec<Event> {
        let frame = &self.view.frame;
        let near = self
            .near_marks
            .overlapping(Bounds2::of([piece.curve.at(OFF_MIDDLE)]).grown(piece.slack));
        let under = near.into_iter().map(|place| &self.marks[place]).flat_map(|mark| {
            let points = points_under(piece, &mark.curve, &mark.image, frame, self.tolerance);
            points.into_iter().map(move |point| (point, mark))
        });
        let under: Vec<(Point3, &Mark)> = under.collect();
        // A drawn spline is only near its curve, so the line of sight is laid through the curve.
        let Some(&(exact, _)) = under.first() else { return Vec::new() };
        let origin = frame.lift(frame.project(exact), 0.0);

        let mut events: Vec<(f64, Event)> =
            under.iter().map(|(at, mark)| (frame.height(*at), mark.event.clone())).collect();
        let covering = |literal| Event { faces: vec![literal], ..Event::default() };
        events.extend(
            self.crossed(origin, &under)
                .into_iter()
                .map(|(at, face)| (at, covering(self.model.face(face)))),
        );
        if let Some(section) = &self.view.section
            && self.beside(&piece.curve).iter().all(|&point| section.is_hatched(point))
        {
            events.push((section.height - self.tolerance, covering(self.model.truth())));
        }
        events.sort_by(|a, b| b.0.total_cmp(&a.0));
        // What lies behind the last mark hides nothing.
        let needed = events
            .iter()
            .rposition(|(_, event)| !event.allowed.is_empty())
            .map_or(0, |last| last + 1);
        events.into_iter().take(needed).map(|(_, event)| event).collect()
    }

    /// The faces that a line of sight passes through, other than at the marks, with the heights.
    fn crossed(&self, origin: Point3, marks: &[(Point3, &Mark)]) -> Vec<(f64, FaceId)> {
        let (scaffold, frame) = (&self.model.scaffold, &self.view.frame);
        let limit = self.knife.map_or(f64::INFINITY, |plane| plane.offset - self.tolerance);
        let mut crossed = Vec::new();
        for (face, mut heights) in scaffold.surface_hits(origin, frame.towards, &self.room) {
            for (point, _) in marks.iter().filter(|(_, mark)| mark.faces.contains(&face)) {
                heights.sort_by(|a, b| {
                    (b - frame.height(*point)).abs().total_cmp(&(a - frame.height(*point)).abs())
                });
                heights.pop();
            }
            heights.retain(|&height| {
                height < limit
                    && scaffold.faces[face]
                        .contains(&scaffold.wire, origin + frame.towards * height)
            });
            crossed.extend(heights.into_iter().map(|height| (height, face)));
        }
        crossed
    }
}

fn marks(model: &Model, view: &View, knife: Option<&Plane>) -> Vec<Mark> {
    let (scaffold, wire) = (&model.scaffold, &model.scaffold.wire);
    let mut marks = Vec::new();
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
            if let Some((image, slack)) = curve.seen(&view.frame, wire.tolerance) {
                let image = Stroke { curve: image, style: Style::Dashed, slack };
                marks.push(Mark { curve, image, faces: faces.clone(), event: event.clone() });
            }
        }
    };
    let kept = |curve: &Curve3| {
        knife.map_or_else(|| vec![curve.clone()], |plane| behind(curve, plane, wire.tolerance))
    };
    for (id, edge) in wire.edges.entries() {
        let wings = scaffold.wings[id].iter();
        let faces: Vec<FaceId> = wings.clone().map(|wing| wing.face).collect();
        if let Some(plane) =
            knife.filter(|plane| Surface::Plane(**plane).contains(&edge.curve, wire.tolerance))
        {
            let leaving = wings
                .filter(|wing| scaffold.faces[wing.face].leaves_behind(wire, wing.side, plane));
            let leaving: Vec<FaceId> = leaving.map(|wing| wing.face).collect();
            add(
                vec![edge.curve.clone()],
                leaving.clone(),
                Some(id),
                leaving.iter().map(|&f| model.face(f)).collect(),
                None,
            );
            continue;
        }
        let outlined = wings
            .filter(|&&wing| scaffold.grazes(wing, &view.frame))
            .map(|wing| model.face(wing.face));
        let smooth = Some(model.join(id)).filter(|&join| join != model.edge(id));
        add(kept(&edge.curve), faces, Some(id), outlined.chain([model.edge(id)]).collect(), smooth);
    }
    for (id, face) in scaffold.faces.entries() {
        let mut curves: Vec<Curve3> =
            face.outlines(wire, &view.frame).iter().flat_map(kept).collect();
        curves.extend(knife.into_iter().flat_map(|plane| face.cut_by(wire, plane)));
        if !curves.is_empty() {
            add(curves, vec![id], None, vec![model.face(id)], None);
        }
    }
    marks
}
