//! Lays a drawing's views out on a page, with all that is needed to read them back.

use nalgebra::Matrix2;

use super::{A4, LETTERING, Look, Page, grain_to_fit};
use crate::drawing::captions::{self, AddedView};
use crate::drawing::{Drawing, Projection, Reading, Role, Sheet, Side, Text, View};
use crate::geometry::{Bounds2, Curve2, Frame, Point2, Vector2, Vector3};

/// Between views on paper, in millimetres: room for captions, arrows and cutting-plane marks.
const GAP: f64 = 44.0;
/// From a view to the marks round it, on paper.
const CLEARANCE: f64 = 4.0;
/// Of an arrow or a cutting-plane mark, on paper.
const MARK_LENGTH: f64 = 8.0;

/// A drawing on a page, at true size.
pub(crate) struct Layout {
    pub page: Page,
    /// For each view, what to add to its coordinates to get the page's.
    pub shifts: Vec<Vector2>,
}

/// A view's place in the layout.
struct Slot {
    /// `None` for an added view: one that is oblique, or from the same side as an earlier one.
    side: Option<Side>,
    view: View,
    /// Names an added view or a section.
    letter: String,
    shift: Vector2,
}

impl Layout {
    pub fn of(drawing: &Drawing) -> Self {
        let mut slots = slots(drawing);
        let part = slots.iter().filter(|slot| slot.side.is_some()).map(|slot| slot.extent().size());
        let part = part.fold(Vector2::zeros(), |all, size| all.sup(&size));
        let grain = grain_to_fit(part * 2.0, A4.add_scalar(-1.6 * GAP));
        let principal = arrange_principal(&mut slots, drawing.projection, GAP * grain);
        arrange_added(&mut slots, principal, grain);
        let mut page = Page { grain, ..Page::paper(Vector2::zeros()) };
        for slot in &slots {
            draw_view(&mut page, slot);
            draw_captions(&mut page, slot, &slots);
            draw_pointer(&mut page, slot, &slots);
        }
        let foot = Bounds2::around(slots.iter().map(Slot::bounds)).min;
        let note = captions::note(drawing.projection, drawing.hidden_lines);
        page.text(&note, foot - Vector2::y() * 0.8 * GAP * grain, 2.5, Role::Text);
        page.fit_bounds();
        Self { page, shifts: slots.iter().map(|slot| slot.shift).collect() }
    }

    /// A sheet as it is, and beside it the views that `drawing` has after those of the reading.
    /// `None` unless the sheet is one file whose views are all principal and upright.
    pub fn beside(sheet: &Sheet, reading: &Reading, drawing: &Drawing) -> Option<Page> {
        let (old, mut slots) = (&reading.drawing.views, slots(drawing));
        let is_upright = |view: &View| view.sheet_from_view.isometry.rotation.angle() == 0.0;
        if !sheet.panels.is_empty()
            || old.len() != reading.views.len()
            || !old.iter().all(is_upright)
        {
            return None;
        }
        let (own, added) = slots.split_at_mut(old.len());
        for slot in own.iter_mut() {
            slot.shift =
                slot.view.sheet_from_view.isometry.translation.vector * reading.millimetres;
        }
        let taken = own.iter().filter(|slot| !slot.letter.is_empty()).count();
        for (slot, place) in added.iter_mut().zip(taken..) {
            (slot.side, slot.letter) = (None, captions::letter(place));
        }
        let mut page =
            Page::of_sheet(sheet, reading.millimetres, |mark| Some(reading.roles[mark].into()));
        arrange_added(&mut slots, page.bounds.grown(-GAP * page.grain / 4.0), page.grain);
        for slot in &slots[old.len()..] {
            draw_view(&mut page, slot);
            draw_captions(&mut page, slot, &slots);
            draw_pointer(&mut page, slot, &slots);
        }
        page.fit_bounds();
        Some(page)
    }
}

impl Slot {
    /// In the view's coordinates. An empty view, such as one left for a student, is a point.
    fn extent(&self) -> Bounds2 {
        Some(self.view.bounds())
            .filter(|all| !all.is_empty())
            .unwrap_or(Bounds2::of([Point2::origin()]))
    }

    fn bounds(&self) -> Bounds2 {
        Bounds2 { min: self.extent().min + self.shift, max: self.extent().max + self.shift }
    }

    fn caption(&self) -> String {
        let added = || AddedView {
            letter: self.letter.clone(),
            towards: self.view.frame.towards,
            cut: self.view.section.as_ref().map(|section| section.height),
        };
        self.side.map_or_else(|| added().to_string(), |side| side.name().to_uppercase())
    }
}

fn slots(drawing: &Drawing) -> Vec<Slot> {
    let mut slots: Vec<Slot> = Vec::new();
    let mut letters = (0..).map(captions::letter);
    for view in &drawing.views {
        let side = view.side().filter(|&side| slots.iter().all(|slot| slot.side != Some(side)));
        let is_lettered = side.is_none() || view.section.is_some();
        let letter = is_lettered.then(|| letters.next()).flatten().unwrap_or_default();
        slots.push(Slot { side, view: upright(view), letter, shift: Vector2::zeros() });
    }
    slots
}

/// A caption gives only a direction, so the view must be turned as that direction implies.
fn upright(view: &View) -> View {
    let frame = Frame::facing(view.frame.towards);
    let turn = Matrix2::from_columns(&[view.frame.right, view.frame.up].map(|v| frame.flatten(v)));
    let mut view = View { frame, ..view.clone() };
    for stroke in &mut view.strokes {
        stroke.curve = stroke.curve.mapped(&turn, Vector2::zeros());
    }
    let hatched = view.section.iter_mut().flat_map(|section| &mut section.hatched);
    hatched.flatten().for_each(|point| *point = turn * *point);
    view
}

/// Stands the principal views in line round the front view, and gives the box of them all.
fn arrange_principal(slots: &mut [Slot], projection: Projection, gap: f64) -> Bounds2 {
    let principal = || slots.iter().filter(|slot| slot.side.is_some());
    let corners = principal().flat_map(|slot| {
        slot.extent().corners().map(|corner| slot.view.frame.raise(corner.coords).abs())
    });
    let size = corners.fold(Vector3::zeros(), |all, corner| all.sup(&corner));
    let sign = if projection == Projection::Third { 1.0 } else { -1.0 };
    let across = (size.x + size.y) / 2.0 + gap;
    let up = (size.z + size.y) / 2.0 + gap;
    for slot in slots.iter_mut() {
        let center = match slot.side {
            Some(Side::Front) => Vector2::zeros(),
            Some(Side::Top) => Vector2::y() * up,
            Some(Side::Bottom) => Vector2::y() * -up,
            Some(Side::Right) => Vector2::x() * across,
            Some(Side::Left) => Vector2::x() * -across,
            Some(Side::Back) => Vector2::x() * 2.0 * across,
            None => continue,
        };
        let to_center = Vector2::new(size.x, size.z) / 2.0 - slot.view.frame.flatten(size / 2.0);
        slot.shift = center * sign + to_center;
    }
    let boxes = slots.iter().filter(|slot| slot.side.is_some()).map(Slot::bounds);
    Bounds2::around(boxes.chain([Bounds2::of([Point2::origin()])]))
}

/// Stands the added views in columns to the right, each with room for its origin and caption.
fn arrange_added(slots: &mut [Slot], principal: Bounds2, grain: f64) {
    let gap = GAP * grain;
    let mut corner = principal.max + Vector2::x() * gap;
    let mut widest: f64 = 0.0;
    for slot in slots.iter_mut().filter(|slot| slot.side.is_none()) {
        let room = Bounds2::around([slot.extent(), Bounds2::of([Point2::origin()])]);
        let caption = slot.caption().len() as f64 * Text::LETTER_WIDTH * LETTERING * grain;
        let off_center = (room.center() - slot.extent().center()).x.abs();
        let width = room.size().x.max(caption + 2.0 * off_center);
        if corner.y < principal.max.y && corner.y - room.size().y < principal.min.y - gap {
            corner = Point2::new(corner.x + widest + gap / 2.0, principal.max.y);
            widest = 0.0;
        }
        slot.shift = corner + Vector2::x() * width / 2.0 - Point2::new(room.center().x, room.max.y);
        corner.y -= room.size().y + gap;
        widest = widest.max(width);
    }
}

fn draw_view(page: &mut Page, slot: &Slot) {
    let mut view = Page::paper(Vector2::zeros());
    if let Some(section) = &slot.view.section {
        view.hatch(section.hatched.clone());
    }
    slot.view.strokes.iter().for_each(|stroke| view.curve(stroke.curve.clone(), stroke.style));
    slot.view.centre_lines.iter().for_each(|&[from, to]| view.line(from, to, Role::Centre));
    if slot.side.is_none() {
        let look =
            Look { layer: captions::origin_layer(&slot.letter), ..Role::Construction.into() };
        view.curve(Curve2::circle(Point2::origin(), 0.8 * page.grain), look);
    }
    page.place(&view, 1.0, slot.shift);
}

fn draw_captions(page: &mut Page, slot: &Slot, slots: &[Slot]) {
    let points_below = |other: &Slot| {
        let is_here = host(other, slots).is_some_and(|host| std::ptr::eq(host, slot));
        let way = slot.view.frame.flatten(other.view.frame.towards);
        is_here && if other.side.is_some() { way.x != 0.0 } else { way.y < -0.1 }
    };
    let drop = if slots.iter().any(points_below) { 20.0 } else { 2.0 * CLEARANCE };
    let bounds = slot.bounds();
    let middle = Point2::new(bounds.center().x, bounds.min.y - drop * page.grain);
    page.label(&slot.caption(), middle, LETTERING, Role::Text);
    if slot.side.is_some() && slot.view.section.is_some() {
        let below = middle - Vector2::y() * 1.6 * LETTERING * page.grain;
        page.label(&format!("SECTION {0}-{0}", slot.letter), below, LETTERING, Role::Text);
    }
}

/// The principal view in which the direction of a lettered view shows best.
fn host<'a>(slot: &Slot, slots: &'a [Slot]) -> Option<&'a Slot> {
    let showing = |host: &Slot| host.view.frame.flatten(slot.view.frame.towards).norm();
    let hosts = slots.iter().filter(|host| host.side.is_some() && showing(host) > 0.1);
    hosts.min_by(|a, b| showing(b).total_cmp(&showing(a))).filter(|_| !slot.letter.is_empty())
}

/// Shows on another view where a lettered view is seen from, or cut.
fn draw_pointer(page: &mut Page, slot: &Slot, slots: &[Slot]) {
    let Some(host) = host(slot, slots) else { return };
    let way = host.view.frame.flatten(slot.view.frame.towards);
    let around = host.bounds().grown(CLEARANCE * page.grain);
    let step = way.normalize() * page.grain;
    let arrow = |page: &mut Page, tip: Point2| {
        page.arrow(tip + step * MARK_LENGTH, tip, Role::Text);
        page.label(&slot.letter, tip + step * (MARK_LENGTH + LETTERING), LETTERING, Role::Text);
    };
    match slot.view.section.as_ref().filter(|_| way.norm() > 1.0 - 1e-9) {
        Some(section) => {
            let on_plane = Point2::from(way * section.height + host.shift);
            let along = Vector2::new(-step.y, step.x);
            for (end, sign) in around.span(on_plane, along).into_iter().flatten().zip([-1.0, 1.0]) {
                let at = |length: f64| on_plane + along * (end + sign * length);
                page.line(at(0.0), at(MARK_LENGTH), Role::Cut);
                arrow(page, at(0.7 * MARK_LENGTH));
            }
        }
        None => {
            let reach = around.span(around.center(), step).map_or(0.0, |[_, out]| out);
            arrow(page, around.center() + step * reach);
        }
    }
}
