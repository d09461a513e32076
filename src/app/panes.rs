//! Panes side by side and one over another, which the user resizes and maximises.

use egui::scroll_area::ScrollBarVisibility::AlwaysHidden;
use egui::{Align, Id, Key, Layout, Rect, Sense, StrokeKind, Ui, UiBuilder, vec2};
use egui_tiles::{Behavior, Linear, LinearDir, ResizeState, TileId, Tiles, Tree, UiResponse};

use super::command::{Command, Menu, gesture, icons};
use super::theme::Inks;
use super::widgets::{icon_button, leading, strong, trailing};

const GAP: f32 = 6.0;
const HEADER: f32 = 34.0;
const NARROWEST: f32 = 150.0;

const MAXIMISE: Command = Command::new(Menu::View, "Maximise a pane", icons::ICON_OPEN_IN_FULL)
    .ctrl(Key::M)
    .hint("The one that the pointer was last in");
const RESET: Command = Command::new(Menu::View, "Reset the panes", icons::ICON_VIEW_QUILT);

/// How panes are first laid out, each with its share of the room.
pub(super) enum Plan {
    Pane(&'static str),
    Row(&'static [(f32, Plan)]),
    Column(&'static [(f32, Plan)]),
}

/// A workspace's panes, which are known by their names.
pub(super) struct Panes {
    plan: &'static Plan,
    tree: Tree<&'static str>,
    maximised: Option<&'static str>,
    last_pointed_at: Option<&'static str>,
    places: Places,
}

/// Where the panes are in this frame. They are filled afterwards, in the order that suits their owner.
#[derive(Default)]
struct Places(Vec<(&'static str, Rect)>);

impl Plan {
    fn plant(&self, tiles: &mut Tiles<&'static str>) -> TileId {
        let (direction, parts) = match self {
            Self::Pane(name) => return tiles.insert_pane(name),
            Self::Row(parts) => (LinearDir::Horizontal, parts),
            Self::Column(parts) => (LinearDir::Vertical, parts),
        };
        let mut linear = Linear::new(direction, Vec::new());
        for (share, part) in *parts {
            let child = part.plant(tiles);
            linear.add_child(child);
            linear.shares.set_share(child, *share);
        }
        tiles.insert_container(linear)
    }
}

impl Panes {
    pub fn new(plan: &'static Plan) -> Self {
        let mut tiles = Tiles::default();
        let root = plan.plant(&mut tiles);
        let tree = Tree::new(Id::unique(std::ptr::from_ref(plan)), root, tiles);
        Self { plan, tree, maximised: None, last_pointed_at: None, places: Places::default() }
    }

    /// Shares out the rest of `ui` among the panes that are wanted.
    pub fn lay_out(&mut self, ui: &mut Ui, is_wanted: impl Fn(&str) -> bool) {
        gesture(ui.ctx(), "Drag a gap", "Resize the panes");
        if MAXIMISE.on(self.maximised.is_some()).offer(ui.ctx()) {
            let first = self.places.0.first().map(|&(name, _)| name);
            self.maximised = self.last_pointed_at.or(first).filter(|_| self.maximised.is_none());
        }
        if RESET.offer(ui.ctx()) {
            *self = Self::new(self.plan);
        }
        self.maximised = self.maximised.filter(|name| is_wanted(name));
        let whole = ui.available_rect_before_wrap();
        ui.painter().rect_filled(whole, 0.0, Inks::of(ui).backdrop);
        self.places = Places(Vec::from_iter(self.maximised.map(|name| (name, whole.shrink(GAP)))));
        if self.maximised.is_none() {
            for tile in Vec::from_iter(self.tree.tiles.tile_ids()) {
                let is_visible = self.tree.tiles.get_pane(&tile).is_none_or(|name| is_wanted(name));
                self.tree.set_visible(tile, is_visible);
            }
            let mut room = ui.new_child(UiBuilder::new().max_rect(whole.shrink(GAP)));
            self.tree.ui(&mut self.places, &mut room);
        }
        ui.advance_cursor_after_rect(whole);
    }

    /// Draws a pane with its name and its tools at the top, and gives its body if it is in sight.
    pub fn pane(&mut self, ui: &mut Ui, name: &str, tools: impl FnOnce(&mut Ui)) -> Option<Ui> {
        self.headed(ui, name, |ui| {
            ui.label(strong(name));
            ui.add_space(6.0);
            tools(ui);
        })
    }

    /// The same with a header that is all the caller's, such as a row of tabs.
    pub fn headed(&mut self, ui: &mut Ui, name: &str, header: impl FnOnce(&mut Ui)) -> Option<Ui> {
        let &(name, place) = self.places.0.iter().find(|(own, _)| *own == name)?;
        let inks = Inks::of(ui);
        ui.painter().rect(place, 7.0, inks.panel, (1.0, inks.border), StrokeKind::Inside);
        if ui.ctx().rect_contains_pointer(ui.layer_id(), place) {
            self.last_pointed_at = Some(name);
        }
        let (top, body) = place.split_top_bottom_at_y(place.top() + HEADER);
        let mut child = |part, rect: Rect, layout| {
            let own = UiBuilder::new().scope_id(Id::unique((name, part))).sense(Sense::empty());
            let mut child = ui.new_child(own.max_rect(rect).layout(layout));
            child.shrink_clip_rect(rect.expand(2.0));
            child
        };
        let mut head =
            child("head", top.shrink2(vec2(8.0, 2.0)), Layout::left_to_right(Align::Center));
        head.spacing_mut().item_spacing.x = 2.0;
        // In a narrow pane, tools that do not fit are scrolled to.
        let tools = egui::ScrollArea::horizontal().scroll_bar_visibility(AlwaysHidden);
        leading(&mut head, |ui| _ = tools.show(ui, header));
        trailing(&mut head, |ui| self.corner(ui, name));
        let body = body.shrink(5.0).with_min_y(body.top());
        Some(child("body", body, Layout::top_down(Align::Min)))
    }

    fn corner(&mut self, ui: &mut Ui, name: &'static str) {
        let (symbol, verb) = match self.maximised {
            Some(_) => (icons::ICON_CLOSE_FULLSCREEN, "Restore"),
            None => (icons::ICON_OPEN_IN_FULL, "Maximise"),
        };
        // It is quieter than the pane's own tools.
        ui.visuals_mut().widgets.inactive.fg_stroke.color = Inks::of(ui).faint;
        if icon_button(ui, symbol, &format!("{verb} {name}")).clicked() {
            self.maximised = self.maximised.is_none().then_some(name);
        }
    }
}

impl Behavior<&'static str> for Places {
    fn pane_ui(&mut self, ui: &mut Ui, _: TileId, name: &mut &'static str) -> UiResponse {
        self.0.push((name, ui.max_rect()));
        UiResponse::None
    }

    fn tab_title_for_pane(&mut self, name: &&'static str) -> egui::WidgetText {
        (*name).into()
    }

    fn gap_width(&self, _: &egui::Style) -> f32 {
        GAP
    }

    fn min_size(&self) -> f32 {
        NARROWEST
    }

    fn resize_stroke(&self, style: &egui::Style, state: ResizeState) -> egui::Stroke {
        match state {
            ResizeState::Idle => egui::Stroke::NONE,
            _ => egui::Stroke::new(2.0, style.visuals.selection.stroke.color),
        }
    }
}
