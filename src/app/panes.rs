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

/// How panes are first laid out, each with its share of the room. It is known by its address, so it
/// must be a `static`.
pub(super) enum Plan {
    Pane(&'static str),
    Row(&'static [(f32, Plan)]),
    Column(&'static [(f32, Plan)]),
}

/// The panes of one frame, which are known by their names. They are filled in the order that suits
/// their owner.
pub(super) struct Panes {
    plan: &'static Plan,
    places: Vec<(&'static str, Rect)>,
}

/// What the user has made of a plan. The window remembers one for each.
#[derive(Clone)]
struct Arrangement {
    tree: Tree<&'static str>,
    maximised: Option<&'static str>,
    last_pointed_at: Option<&'static str>,
}

impl Plan {
    fn id(&'static self) -> Id {
        Id::unique(std::ptr::from_ref(self))
    }

    fn arranged(&'static self) -> Arrangement {
        let mut tiles = Tiles::default();
        let root = self.plant(&mut tiles);
        let tree = Tree::new(self.id(), root, tiles);
        Arrangement { tree, maximised: None, last_pointed_at: None }
    }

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
    /// Shares out the rest of `ui` among the panes that are wanted.
    pub fn lay_out(ui: &mut Ui, plan: &'static Plan, is_wanted: impl Fn(&str) -> bool) -> Self {
        gesture(ui.ctx(), "Drag a gap", "Resize the panes");
        let is_reset = RESET.offer(ui.ctx());
        let known = ui.data(|data| data.get_temp(plan.id())).filter(|_| !is_reset);
        let mut now: Arrangement = known.unwrap_or_else(|| plan.arranged());
        if MAXIMISE.when(now.last_pointed_at.is_some()).on(now.maximised.is_some()).offer(ui.ctx())
        {
            now.maximised = now.last_pointed_at.filter(|_| now.maximised.is_none());
        }
        now.maximised = now.maximised.filter(|name| is_wanted(name));

        let whole = ui.available_rect_before_wrap();
        ui.painter().rect_filled(whole, 0.0, Inks::of(ui).backdrop);
        let places = Vec::from_iter(now.maximised.map(|name| (name, whole.shrink(GAP))));
        let mut panes = Self { plan, places };
        if now.maximised.is_none() {
            for tile in Vec::from_iter(now.tree.tiles.tile_ids()) {
                let is_visible = now.tree.tiles.get_pane(&tile).is_none_or(|name| is_wanted(name));
                now.tree.set_visible(tile, is_visible);
            }
            now.tree
                .ui(&mut panes, &mut ui.new_child(UiBuilder::new().max_rect(whole.shrink(GAP))));
        }
        ui.advance_cursor_after_rect(whole);
        let pointed_at = panes.places.iter().find(|(_, place)| ui.rect_contains_pointer(*place));
        now.last_pointed_at = pointed_at.map(|&(name, _)| name).or(now.last_pointed_at);
        ui.data_mut(|data| data.insert_temp(plan.id(), now));
        panes
    }

    /// Draws a pane with its name and its tools at the top, and gives its body if it is in sight.
    pub fn pane(&self, ui: &mut Ui, name: &str, tools: impl FnOnce(&mut Ui)) -> Option<Ui> {
        self.headed(ui, name, |ui| {
            ui.label(strong(name));
            ui.add_space(6.0);
            tools(ui);
        })
    }

    /// The same with a header that is all the caller's, such as a row of tabs.
    pub fn headed(&self, ui: &mut Ui, name: &str, header: impl FnOnce(&mut Ui)) -> Option<Ui> {
        let &(name, place) = self.places.iter().find(|(own, _)| *own == name)?;
        let inks = Inks::of(ui);
        ui.painter().rect(place, 7.0, inks.panel, (1.0, inks.border), StrokeKind::Inside);
        let (top, body) = place.split_top_bottom_at_y(place.top() + HEADER);
        let mut child = |part, rect: Rect, layout| {
            let own =
                UiBuilder::new().scope_id(self.plan.id().with((name, part))).sense(Sense::empty());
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

    /// The same for words and widgets, which stand clear of the pane's edge.
    pub fn panel(&self, ui: &mut Ui, name: &str, header: impl FnOnce(&mut Ui)) -> Option<Ui> {
        let mut body = self.headed(ui, name, header)?;
        let room = body.max_rect().shrink2(vec2(5.0, 2.0));
        Some(body.new_child(UiBuilder::new().max_rect(room)))
    }

    fn corner(&self, ui: &mut Ui, name: &'static str) {
        let (id, context) = (self.plan.id(), ui.ctx().clone());
        let Some(mut now) = context.data(|data| data.get_temp::<Arrangement>(id)) else { return };
        let (symbol, verb) = match now.maximised {
            Some(_) => (icons::ICON_CLOSE_FULLSCREEN, "Restore"),
            None => (icons::ICON_OPEN_IN_FULL, "Maximise"),
        };
        // It is quieter than the pane's own tools.
        ui.visuals_mut().widgets.inactive.fg_stroke.color = Inks::of(ui).faint;
        if icon_button(ui, symbol, &format!("{verb} {name}")).clicked() {
            now.maximised = now.maximised.is_none().then_some(name);
            context.data_mut(|data| data.insert_temp(id, now));
        }
    }
}

impl Behavior<&'static str> for Panes {
    fn pane_ui(&mut self, ui: &mut Ui, _: TileId, name: &mut &'static str) -> UiResponse {
        self.places.push((name, ui.max_rect()));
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
