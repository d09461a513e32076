//! The one model of a document: its name, undo, saving, the question before changes are lost, and
//! recovery after a crash.
//!
//! A workspace owns its content and changes it freely. A [`Keeper`] looks at it once a frame.

mod recovery;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use egui::{Context, Id, Key, KeyboardShortcut, Modifiers, Ui, ViewportCommand};

use self::recovery::{Recovery, Unsaved};
use super::command::{Command, Menu, icons};
use super::keyboard::is_typed;
use super::prompt::{FilePrompt, SaveChoice, ask_to_save};
use super::undo::UndoStack;
use super::{memory, notice};
use crate::support::{FileError, has_ending};

/// Typing that pauses for this many seconds starts a new step of undo.
const TYPING_PAUSE: f64 = 1.0;

const SAVE: Command = Command::new(Menu::File, "Save work", icons::ICON_SAVE).ctrl(Key::S);
const SAVE_AS: Command =
    Command::new(Menu::File, "Save as…", icons::ICON_SAVE_AS).ctrl_shift(Key::S);
const UNDO: Command = Command::new(Menu::Edit, "Undo", icons::ICON_UNDO).ctrl(Key::Z);
const REDO: Command = Command::new(Menu::Edit, "Redo", icons::ICON_REDO).ctrl(Key::Y);
const SHIFTED_UNDO: KeyboardShortcut =
    KeyboardShortcut::new(Modifiers::COMMAND.plus(Modifiers::SHIFT), Key::Z);

/// All of a document that the user would mind losing. It is compared once a frame.
pub(super) trait Content: Clone + PartialEq + Send + 'static {
    /// What it is called until it has a file. With a folder, that is where Save first looks.
    fn name(&self) -> String;

    /// The endings of the files that can hold all of it, the usual one first. Content with none is
    /// never saved or asked about, and is simply there again in the next run.
    fn endings(&self) -> &'static [&'static str] {
        &[]
    }

    /// Writes it to a file with one of those endings. It may take the file's name.
    fn save(&mut self, file: &Path) -> Result<(), FileError> {
        Err(FileError::new(file, "cannot hold this kind of work"))
    }

    /// Its bytes for recovery, made off the window's thread. Content that is never recovered needs
    /// neither this nor `unpack`.
    fn pack(&self) -> Option<Vec<u8>> {
        None
    }

    fn unpack(_bytes: &[u8]) -> Option<Self> {
        None
    }
}

/// What has happened to the content since the last frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Change {
    /// By its workspace.
    Edited,
    /// It is in another state of its history.
    Undone,
    Replaced,
    Saved,
}

/// A document as the window's frame sees it.
pub(super) trait Keeping {
    /// Its file's name, or its own. It is empty while nothing is open.
    fn title(&self) -> String;

    fn is_unsaved(&self) -> bool;

    /// Save, Undo and Redo.
    fn buttons(&mut self, ui: &mut Ui);
}

#[derive(Clone, Copy)]
enum DocumentAction {
    Undo,
    Redo,
    Save,
    SaveAs,
}

/// A step that would lose changes, and so waits until they are saved or discarded.
enum Leaving<T> {
    For(T, Option<PathBuf>),
    Close,
}

/// Keeps the undo steps, the saved state and the recovery copy of one document.
pub(super) struct Keeper<T: Content> {
    /// The content as it was in the last frame, and as it was opened or last saved.
    seen: T,
    saved: T,
    /// Where Save writes without asking.
    file: Option<PathBuf>,
    history: UndoStack<T>,
    gesture: Gesture,
    action: Option<DocumentAction>,
    leaving: Option<Leaving<T>>,
    saving: FilePrompt,
    recovery: Option<Recovery<T>>,
    /// The user has yet to hear that it was recovered.
    is_recovered: bool,
}

/// Tells when changes are all of one drag or one burst of typing.
#[derive(Default)]
struct Gesture {
    is_dragging: bool,
    was_pressed: bool,
    typed_at: Option<f64>,
}

impl Gesture {
    /// Call it every frame. Says whether a change goes on from the last one.
    fn goes_on(&mut self, context: &Context, is_changed: bool) -> bool {
        let (now, is_pressed) = context.input(|input| (input.time, input.pointer.any_down()));
        let goes_on = self.is_dragging || self.typed_at.is_some_and(|at| now - at < TYPING_PAUSE);
        // A change is seen a frame after it is made, so the button is taken as it was then.
        let was_pressed = std::mem::replace(&mut self.was_pressed, is_pressed);
        self.is_dragging = was_pressed && (self.is_dragging || is_changed);
        let typed_at = is_changed.then_some(now).or(self.typed_at);
        self.typed_at = typed_at.filter(|_| context.text_edit_focused() && !is_pressed);
        goes_on
    }
}

impl<T: Content> Keeper<T> {
    /// Unsaved work is kept in `folder`, in files named for its `kind`. If an earlier run left some
    /// there, `content` becomes that.
    pub fn new(kind: &str, folder: Option<&Path>, content: &mut T) -> Self {
        let mut keeper = Self {
            seen: content.clone(),
            saved: content.clone(),
            file: None,
            history: UndoStack::default(),
            gesture: Gesture::default(),
            action: None,
            leaving: None,
            saving: FilePrompt::default(),
            recovery: folder.and_then(|folder| Recovery::claim(folder, kind)),
            is_recovered: false,
        };
        let left = keeper.recovery.as_ref().and_then(Recovery::left_behind);
        if let Some(Unsaved { now, saved, file }) = left {
            (*content, keeper.seen, keeper.saved, keeper.file) = (now.clone(), now, saved, file);
            keeper.is_recovered = keeper.is_unsaved();
            if keeper.is_recovered {
                keeper.history.record(keeper.saved.clone());
            }
        }
        keeper
    }

    /// Where Save writes without asking.
    pub fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// Starts on other content, once unsaved changes have been saved or discarded.
    pub fn replace(&mut self, content: T, file: Option<PathBuf>) {
        self.leaving = Some(Leaving::For(content, file));
    }

    /// Whether a replacement or the closing of the window waits for the user.
    pub fn is_leaving(&self) -> bool {
        self.leaving.is_some()
    }

    /// Does what Save does, for a button of the workspace's own.
    pub fn save(&mut self) {
        self.action = Some(DocumentAction::Save);
    }

    /// Makes a change that is not the user's work. It is made in every kept state too, so that it
    /// leaves nothing to save or to undo.
    pub fn amend(&mut self, content: &mut T, amend: impl Fn(&mut T)) {
        let present = [content, &mut self.seen, &mut self.saved];
        present.into_iter().chain(self.history.states()).for_each(amend);
        self.update_recovery();
    }

    /// Notices edits, and does any undoing, saving or replacing that was asked for. Call it every
    /// frame, whether or not the workspace is shown.
    pub fn update(&mut self, context: &Context, content: &mut T) -> Option<Change> {
        if std::mem::take(&mut self.is_recovered) {
            notice::tell(context, Ok(format!("Recovered your unsaved work on {}.", self.title())));
        }
        if let Some(why) = self.recovery.as_ref().and_then(Recovery::new_fault) {
            notice::tell(context, Err(why));
        }
        let edited = self.notice_edit(context, content);
        self.hold_closing(context);
        let change = self.act(context, content).or_else(|| self.leave(context, content));
        let change = change.or(edited)?;
        self.seen.clone_from(content);
        self.update_recovery();
        context.request_repaint();
        Some(change)
    }

    fn notice_edit(&mut self, context: &Context, content: &T) -> Option<Change> {
        let is_changed = *content != self.seen;
        let goes_on = self.gesture.goes_on(context, is_changed);
        let old = is_changed.then(|| std::mem::replace(&mut self.seen, content.clone()))?;
        if !goes_on {
            self.history.record(old);
        }
        Some(Change::Edited)
    }

    fn update_recovery(&self) {
        let Some(recovery) = &self.recovery else { return };
        recovery.keep((self.seen != self.saved).then(|| Unsaved {
            now: self.seen.clone(),
            saved: self.saved.clone(),
            file: self.file.clone(),
        }));
    }

    fn act(&mut self, context: &Context, content: &mut T) -> Option<Change> {
        let (endings, was_asking) = (content.endings(), self.saving.is_asking());
        let holds_it = |file: &PathBuf| has_ending(file, endings);
        let file = match self.action.take() {
            Some(DocumentAction::Undo) => {
                return self.history.undo(content).then_some(Change::Undone);
            }
            Some(DocumentAction::Redo) => {
                return self.history.redo(content).then_some(Change::Undone);
            }
            Some(DocumentAction::Save) if self.file.as_ref().is_some_and(holds_it) => {
                self.file.clone()
            }
            Some(DocumentAction::Save | DocumentAction::SaveAs) => {
                let name = self.file.clone().unwrap_or_else(|| content.name().into());
                let ending = endings.first()?;
                let name = if holds_it(&name) { name } else { name.with_extension(ending) };
                self.saving = FilePrompt::save("Save your work", endings, &name);
                self.saving.show(context)
            }
            None if was_asking => self.saving.show(context),
            None => None,
        }?;
        let written = content.save(&file);
        notice::tell(context, written.clone().map(|()| format!("Saved {}.", file.display())));
        written.ok()?;
        memory::note(context, &file);
        (self.saved, self.file, self.gesture) = (content.clone(), Some(file), Gesture::default());
        Some(Change::Saved)
    }

    /// Keeps the window open while there are unsaved changes. If several documents have some, only
    /// the first asks. Once it has its answer it closes the window again, and the next one asks.
    fn hold_closing(&mut self, context: &Context) {
        if self.is_unsaved() && context.input(|input| input.viewport().close_requested()) {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            let (id, pass) = (Id::unique("closing"), context.cumulative_pass_nr());
            if context.data(|data| data.get_temp(id)) != Some(pass) {
                context.data_mut(|data| data.insert_temp(id, pass));
                self.leaving = Some(Leaving::Close);
            }
        }
    }

    fn leave(&mut self, context: &Context, content: &mut T) -> Option<Change> {
        if self.leaving.is_none() || self.saving.is_asking() {
            return None;
        }
        if self.is_unsaved() {
            match ask_to_save(context, &self.title())? {
                SaveChoice::Save => self.action = Some(DocumentAction::Save),
                SaveChoice::Stay => self.leaving = None,
                SaveChoice::Discard => return self.go(context, content),
            }
            context.request_repaint();
            return None;
        }
        self.go(context, content)
    }

    fn go(&mut self, context: &Context, content: &mut T) -> Option<Change> {
        match self.leaving.take()? {
            Leaving::For(next, file) => {
                if let Some(file) = &file {
                    memory::note(context, file);
                }
                (*content, self.saved, self.file) = (next.clone(), next, file);
                (self.history, self.gesture) = Default::default();
                Some(Change::Replaced)
            }
            Leaving::Close => {
                context.send_viewport_cmd(ViewportCommand::Close);
                // Another document may yet keep the window open, so this can still be undone.
                let old = self.is_unsaved().then(|| std::mem::replace(content, self.saved.clone()));
                self.history.record(old?);
                Some(Change::Undone)
            }
        }
    }
}

impl<T: Content> Keeping for Keeper<T> {
    fn title(&self) -> String {
        super::name_of(&self.file.clone().unwrap_or_else(|| self.seen.name().into()))
    }

    fn is_unsaved(&self) -> bool {
        self.seen != self.saved && !self.seen.endings().is_empty()
    }

    fn buttons(&mut self, ui: &mut Ui) {
        let can_save = !self.seen.endings().is_empty();
        let actions = [
            (SAVE.when(can_save).icon(ui), DocumentAction::Save),
            (SAVE_AS.when(can_save).offer(ui.ctx()), DocumentAction::SaveAs),
            (UNDO.when(self.history.can_undo()).icon(ui), DocumentAction::Undo),
            (REDO.when(self.history.can_redo()).icon(ui), DocumentAction::Redo),
            (is_typed(ui.ctx(), SHIFTED_UNDO), DocumentAction::Redo),
        ];
        if let Some((_, action)) = actions.into_iter().find(|(is_asked, _)| *is_asked) {
            self.action = Some(action);
            ui.ctx().request_repaint();
        }
    }
}

/// The buttons of [`Keeping::buttons`] where there is no document, so that the bar keeps its shape.
pub(super) fn idle_buttons(ui: &mut Ui) {
    for command in [SAVE, UNDO, REDO] {
        command.when(false).icon(ui);
    }
}
