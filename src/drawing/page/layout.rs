//! Lays a drawing's views out on a page, with all that is needed to read them back.

use nalgebra::Matrix2;

use super::title_block::{A3, TitleBlock};
use super::{A4, LETTERING, Look, Page, cutting_line, grain_to_fit};
use crate::drawing::captions::{self, AddedView};
use crate::drawing::{Drawing, Placing, Projection, Reading, Role, Sheet, Side, Text, View};
use crate::geometry::{Bounds2, Curve2, Frame, Point2, Tolerance, Vector2, Vector3, fractions};

/// Between views on paper, in millimetres: room for captions, arrows and cutting-plane marks.
const GAP: f64 = 44.0;
/// From a view to the marks round it, on paper.
const CLEARANCE: f64 = 4.0;

/// A drawing on a page, at true size.
pub(crate) struct Layout {
    pub page: Page,
    /// For each view, what to add to its coordinates to get the page's.
    #[cfg(feature = "window")]
    pub shifts: Vec<Vector2>,
}

/// A view's place in the layout.
struct PlacedView {
    /// `None` for a view that is oblique, or from the same side as an earlier one.
    side: Option<Side>,
    view: View,
    /// Names an added view or a section.
    letter: String,
    shift: Vector2,
}

impl Layout {
    /// The views alone, with a footnote.
    pub fn of(drawing: &Drawing) -> Self {
        let (mut page, slots) = arranged(drawing, drawing.views.len());
        let foot = Bounds2::around(slots.iter().map(PlacedView::bounds)).min;
        let note = captions::note(drawing.projection, drawing.hidden_lines);
        page.text(&note, foot - Vector2::y() * 0.8 * GAP * page.grain, 2.5, Role::Text);
        page.fit_bounds();
        Self {
            page,
            #[cfg(feature = "window")]
            shifts: slots.iter().map(|slot| slot.shift).collect(),
        }
    }

    /// A sheet with a border and a title block. Each view after the first `given` has an arrow
    /// and a letter.
    pub fn framed(drawing: &Drawing, given: usize, title: &str) -> Page {
        let (mut page, _) = arranged(drawing, given);
        page.fit_bounds();
        page.frame(&title_block(drawing, title));
        page
    }

    /// A sheet as it is, with the views that `drawing` has after those of the reading. It gets a
    /// border and a title block unless those views find room inside its own. `None` unless the
    /// sheet is one file whose views are all principal and upright.
    pub fn beside(
        (sheet, reading): (&Sheet, &Reading),
        drawing: &Drawing,
        title: &str,
    ) -> Option<Page> {
        let (old, mut slots) = (&reading.drawing.views, slots(drawing, drawing.views.len()));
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
        // Lettering that suits A4 would crowd a sheet that was drawn for larger paper.
        page.grain = grain_to_fit(sheet.bounds().size() * reading.millimetres, A3);
        page.fit_bounds();
        let (paper, within) = (page.bounds, Bounds2::around(page.boxes()));
        arrange_added(&mut slots, within, &page);
        draw(&mut page, &slots, old.len());
        page.fit_bounds();
        if page.bounds != paper || !reading.roles.contains(&Role::Frame) {
            page.frame(&title_block(drawing, title));
        }
        Some(page)
    }
}

fn title_block<'a>(drawing: &Drawing, title: &'a str) -> TitleBlock<'a> {
    TitleBlock { title, projection: drawing.projection, hidden_lines: drawing.hidden_lines }
}

/// All the views in their places, at the largest scale that suits A4.
fn arranged(drawing: &Drawing, given: usize) -> (Page, Vec<PlacedView>) {
    let mut slots = slots(drawing, given);
    let part = slots.iter().filter(|slot| slot.side.is_some()).map(|slot| slot.extent().size());
    let part = part.fold(Vector2::zeros(), |all, size| all.sup(&size));
    let grain = grain_to_fit(part * 2.0, A4.add_scalar(-1.6 * GAP));
    let principal = arrange_principal(&mut slots, drawing.projection, GAP * grain);
    let taken = arrange_derived(&mut slots, principal, drawing.projection, GAP * grain);
    let mut page = Page { grain, ..Page::paper(Vector2::zeros()) };
    arrange_added(&mut slots, taken, &page);
    draw(&mut page, &slots, 0);
    (page, slots)
}

/// Draws the views from the `first` on.
fn draw(page: &mut Page, slots: &[PlacedView], first: usize) {
    for slot in &slots[first..] {
        draw_view(page, slot);
        draw_captions(page, slot, slots);
        draw_pointer(page, slot, slots);
    }
}

impl PlacedView {
    /// In the view's coordinates. An empty view, such as one left for a student, is a point.
    fn extent(&self) -> Bounds2 {
        Some(self.view.bounds())
            .filter(|all| !all.is_empty())
            .unwrap_or(Bounds2::of([Point2::origin()]))
    }

    fn bounds(&self) -> Bounds2 {
        Bounds2 { min: self.extent().min + self.shift, max: self.extent().max + self.shift }
    }

    /// It stands apart from the others, and only its caption says where it is seen from.
    fn is_added(&self) -> bool {
        self.side.is_none() && self.view.placing == Placing::Own
    }

    /// It is a section that its cutting line accounts for, wherever it stands.
    fn is_removed(&self) -> bool {
        let is_bare = self.view.section.as_ref().is_some_and(|it| it.shows_only_cut);
        self.is_added() && is_bare && self.view.side().is_some()
    }

    fn captions(&self) -> Vec<String> {
        let section = self.view.section.as_ref().filter(|_| !self.letter.is_empty());
        let cut = section.map(|_| format!("SECTION {0}-{0}", self.letter));
        match (self.side, self.view.placing) {
            (Some(side), _) => {
                let named = (!self.letter.is_empty()).then(|| format!("VIEW {}", self.letter));
                [side.name().to_uppercase()].into_iter().chain(cut.or(named)).collect()
            }
            (_, Placing::Own) if self.is_removed() => cut.into_iter().collect(),
            (_, Placing::Own) => {
                let (letter, towards) = (self.letter.clone(), self.view.frame.towards);
                vec![AddedView { letter, towards, cut: section.map(|it| it.height) }.to_string()]
            }
            _ => Vec::new(),
        }
    }
}

fn slots(drawing: &Drawing, given: usize) -> Vec<PlacedView> {
    let mut slots: Vec<PlacedView> = Vec::new();
    let mut letters = (0..).map(captions::letter);
    for view in &drawing.views {
        let side = view.side().filter(|&side| slots.iter().all(|slot| slot.side != Some(side)));
        let has_own_place = view.placing == Placing::Own;
        // What is broken out has no cutting line.
        let is_marked = view.section.as_ref().is_some_and(|it| it.break_lines.is_empty());
        let is_lettered = has_own_place && (side.is_none() || is_marked || slots.len() >= given);
        let letter = is_lettered.then(|| letters.next()).flatten().unwrap_or_default();
        // A caption gives only a direction, so the view must be turned as that direction implies.
        let view = turned(
            view,
            if has_own_place { Frame::facing(view.frame.towards) } else { view.frame },
        );
        slots.push(PlacedView { side, view, letter, shift: Vector2::zeros() });
    }
    slots
}

/// The same view in another frame with the same direction.
fn turned(view: &View, frame: Frame) -> View {
    let turn = Matrix2::from_columns(&[view.frame.right, view.frame.up].map(|v| frame.flatten(v)));
    let mut view = View { frame, ..view.clone() };
    view.transform(&turn, Vector2::zeros());
    view
}

/// Stands each view that is drawn from a principal one where that puts it, and gives the box of
/// them all.
fn arrange_derived(
    slots: &mut [PlacedView],
    mut taken: Bounds2,
    projection: Projection,
    gap: f64,
) -> Bounds2 {
    for place in 0..slots.len() {
        let (own, mut principal) =
            (&slots[place].view, slots.iter().filter(|it| it.side.is_some()));
        match own.placing {
            Placing::Own if slots[place].is_removed() => {
                let level =
                    principal.find(|it| it.side == own.side()).map_or(0.0, |twin| twin.shift.y);
                slots[place].shift = Vector2::new(taken.max.x + gap - own.bounds().min.x, level);
            }
            Placing::Own => continue,
            Placing::Turned { into, about } => {
                let Some(leg) = principal.find(|it| it.side == Some(into)) else { continue };
                slots[place].shift =
                    leg.shift + (leg.view.frame.project(about) - own.frame.project(about));
            }
            Placing::Auxiliary => {
                let is_parent = |it: &&PlacedView| {
                    Tolerance::is_square(it.view.frame.towards, own.frame.towards)
                };
                let Some(parent) = principal.find(is_parent) else { continue };
                let (mut slot, away) = unfolded(own, parent, projection);
                let is_in_the_way = |slot: &PlacedView, other: &PlacedView| {
                    other.bounds().grown(gap / 2.0).overlaps(&slot.bounds())
                };
                while slots[..place]
                    .iter()
                    .any(|other| !other.is_added() && is_in_the_way(&slot, other))
                {
                    slot.shift += away * gap / 4.0;
                }
                slots[place] = slot;
            }
        }
        taken = Bounds2::around([taken, slots[place].bounds()]);
    }
    taken
}

/// An auxiliary view in line with its parent and on top of it, and the way that it is to move off.
fn unfolded(view: &View, parent: &PlacedView, projection: Projection) -> (PlacedView, Vector2) {
    let (own, sign) = (parent.view.frame, if projection == Projection::Third { 1.0 } else { -1.0 });
    let away = own.flatten(view.frame.towards) * sign;
    let along = Vector2::new(away.y, -away.x);
    let [right, up] =
        [0, 1].map(|axis| own.raise(along) * along[axis] - own.towards * sign * away[axis]);
    let view = turned(view, Frame { right, up, ..view.frame });
    let between = parent.bounds().center() - view.bounds().center();
    let shift = along * parent.shift.dot(&along) + away * between.dot(&away);
    (PlacedView { side: None, view, letter: String::new(), shift }, away)
}

/// Stands the principal views in line round the front view, and gives the box of them all.
fn arrange_principal(slots: &mut [PlacedView], projection: Projection, gap: f64) -> Bounds2 {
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
    let boxes = slots.iter().filter(|slot| slot.side.is_some()).map(PlacedView::bounds);
    Bounds2::around(boxes.chain([Bounds2::of([Point2::origin()])]))
}

/// Stands each added view, with its origin and its caption, in an empty part of a box that holds
/// the other views and all that is on the page. Those that find none go in columns to its right.
fn arrange_added(slots: &mut [PlacedView], within: Bounds2, page: &Page) {
    let (grain, gap) = (page.grain, GAP * page.grain);
    let is_loose = |slot: &PlacedView| slot.is_added() && !slot.is_removed();
    let views = slots.iter().filter(|it| !is_loose(it)).map(|it| it.bounds().grown(0.7 * gap));
    let mut taken: Vec<Bounds2> =
        page.boxes().map(|it| it.grown(3.0 * CLEARANCE * grain)).chain(views).collect();
    let mut column = within.max + Vector2::x() * gap;
    let mut widest: f64 = 0.0;
    for slot in slots.iter_mut().filter(|slot| is_loose(slot)) {
        let room = Bounds2::around([slot.extent(), Bounds2::of([Point2::origin()])]);
        let caption =
            slot.captions().concat().len() as f64 * Text::LETTER_WIDTH * LETTERING * grain;
        let off_center = (room.center() - slot.extent().center()).x.abs();
        let width = room.size().x.max(caption + 2.0 * off_center);
        let size = Vector2::new(width, room.size().y + 3.0 * CLEARANCE * grain);
        let corner = if let Some(empty) = empty_place(size, within, &taken) {
            taken.push(empty.grown(gap / 2.0));
            Point2::new(empty.min.x, empty.max.y)
        } else {
            if column.y < within.max.y && column.y - room.size().y < within.min.y - gap {
                column = Point2::new(column.x + widest + gap / 2.0, within.max.y);
                widest = 0.0;
            }
            let corner = column;
            column.y -= room.size().y + gap;
            widest = widest.max(width);
            corner
        };
        slot.shift = corner + Vector2::x() * width / 2.0 - Point2::new(room.center().x, room.max.y);
    }
}

/// A box of this size that touches nothing taken, as near to the upper right as there is one.
fn empty_place(size: Vector2, within: Bounds2, taken: &[Bounds2]) -> Option<Bounds2> {
    const STEPS: usize = 32;
    let play = Some(within.size() - size).filter(|play| play.min() >= 0.0)?;
    let shares = fractions(STEPS).flat_map(|y| fractions(STEPS).map(move |x| Vector2::new(x, y)));
    let corners = shares.map(|share| within.max - play.component_mul(&share));
    let mut places = corners.map(|max| Bounds2 { min: max - size, max });
    places.find(|place| !taken.iter().any(|it| it.overlaps(place)))
}

fn draw_view(page: &mut Page, slot: &PlacedView) {
    let mut view = Page::paper(Vector2::zeros());
    if let Some(section) = &slot.view.section {
        view.hatch(section.hatched.clone());
        section
            .break_lines
            .iter()
            .for_each(|line| view.curve(line.clone(), Look::from(Role::Visible).weighted(0.25)));
    }
    slot.view.strokes.iter().for_each(|stroke| view.curve(stroke.curve.clone(), stroke.style));
    slot.view.centre_lines.iter().for_each(|&[from, to]| view.line(from, to, Role::Centre));
    if slot.is_added() && !slot.is_removed() {
        let look =
            Look { layer: captions::origin_layer(&slot.letter), ..Role::Construction.into() };
        view.curve(Curve2::circle(Point2::origin(), captions::ORIGIN_RADIUS * page.grain), look);
    }
    page.place(&view, 1.0, slot.shift);
}

fn draw_captions(page: &mut Page, slot: &PlacedView, slots: &[PlacedView]) {
    let points_below = |other: &PlacedView| {
        let is_here = host(other, slots).is_some_and(|host| std::ptr::eq(host, slot));
        let way = slot.view.frame.flatten(other.view.frame.towards);
        let is_cut = other.side.is_some() && other.view.section.is_some();
        is_here && if is_cut { way.x != 0.0 } else { way.y < -0.1 }
    };
    let drop = if slots.iter().any(points_below) { 20.0 } else { 2.0 * CLEARANCE };
    let bounds = slot.bounds();
    let middle = Point2::new(bounds.center().x, bounds.min.y - drop * page.grain);
    for (caption, row) in slot.captions().iter().zip([0.0, 1.6]) {
        page.label(
            caption,
            middle - Vector2::y() * row * LETTERING * page.grain,
            LETTERING,
            Role::Text,
        );
    }
}

/// The principal view in which the direction of a lettered view shows best.
fn host<'a>(slot: &PlacedView, slots: &'a [PlacedView]) -> Option<&'a PlacedView> {
    let showing = |host: &PlacedView| host.view.frame.flatten(slot.view.frame.towards).norm();
    let hosts = slots.iter().filter(|host| host.side.is_some() && showing(host) > 0.1);
    hosts.min_by(|a, b| showing(b).total_cmp(&showing(a))).filter(|_| !slot.letter.is_empty())
}

/// Shows on another view where a lettered view is seen from, or cut.
fn draw_pointer(page: &mut Page, slot: &PlacedView, slots: &[PlacedView]) {
    let Some(host) = host(slot, slots) else { return };
    let way = host.view.frame.flatten(slot.view.frame.towards);
    let around = host.bounds().grown(CLEARANCE * page.grain);
    if slot.view.section.is_some() && way.norm() > 1.0 - Tolerance::ROUNDING {
        let is_its_leg = |it: &&View| matches!(it.placing, Placing::Turned { into, .. } if Some(into) == slot.side);
        let leg = slots.iter().map(|it| &it.view).find(is_its_leg);
        let within = Bounds2::of(around.corners().map(|at| at - host.shift));
        let path = cutting_line::path(&slot.view, leg, &host.view.frame, within);
        let path: Vec<Point2> = path.into_iter().map(|at| at + host.shift).collect();
        cutting_line::draw(page, &path, &slot.letter);
    } else {
        let reach = around.span(around.center(), way).map_or(0.0, |[_, out]| out);
        cutting_line::point_at(page, around.center() + way * reach, way, &slot.letter);
    }
}
