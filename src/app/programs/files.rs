//! Opening, saving and exporting, without ever dropping an edit unasked.

use std::path::{Path, PathBuf};

use egui::{Context, ViewportCommand};

use super::Programs;
use super::editor::Editor;
use crate::app::prompt::{FilePrompt, Parting, ask_to_save};
use crate::program::Language;
use crate::support::{FileError, write_atomically};

pub(super) struct Sample {
    pub title: &'static str,
    /// Names and texts.
    programs: [(&'static str, &'static str); 2],
}

macro_rules! sample {
    ($title:literal, $($name:literal),+) => {
        Sample { title: $title, programs: [$(($name, include_str!(concat!("../../../samples/programs/", $name)))),+] }
    };
}

pub(super) const SAMPLES: [Sample; 4] = [
    sample!("A bracket, tidied with a slip", "bracket.scad", "bracket-slipped.scad"),
    sample!("A bracket, tidied", "bracket.scad", "bracket-tidied.scad"),
    sample!("A block in two languages", "step-block.vs", "step-block.scad"),
    sample!("A lever, posed", "lever.scad", "lever-posed.scad"),
];

impl Sample {
    pub fn editors(&self) -> [Editor; 2] {
        self.programs.map(|(name, text)| Editor::new(name, text))
    }
}

#[derive(Default)]
pub(super) struct Files {
    prompt: Option<(FilePrompt, Purpose)>,
    /// What waits for leave to drop edits.
    leaving: Option<Leaving>,
    may_close: bool,
    /// What came of the last thing done to a file.
    pub notice: Option<Result<String, FileError>>,
}

#[derive(Clone, Copy)]
enum Purpose {
    Open(usize),
    Save(usize),
    Export,
}

enum Leaving {
    For(Box<[Option<Editor>; 2]>),
    Close,
}

impl Files {
    pub fn ask_what_to_open(&mut self, side: usize) {
        self.prompt =
            Some((FilePrompt::open("Open a program", &Language::EXTENSIONS), Purpose::Open(side)));
    }

    pub fn ask_where_to_export(&mut self) {
        self.prompt = Some((
            FilePrompt::save("Export the proof", &["md"], Path::new("proof.md")),
            Purpose::Export,
        ));
    }
}

impl Programs {
    /// One file goes beside the one that was opened before it, and clears away an untouched sample.
    pub(super) fn open_files(&mut self, context: &Context, files: &[PathBuf]) {
        let is_own = |editor: &Editor| editor.is_on_disk || editor.is_changed();
        let opened: Result<Vec<Editor>, _> =
            files.iter().take(2).map(|file| Editor::open(file)).collect();
        let mut opened = match opened {
            Ok(opened) => opened.into_iter(),
            Err(why) => return self.files.notice = Some(Err(why)),
        };
        let editors = match (opened.next(), opened.next()) {
            (only, None) if is_own(&self.editors[0]) => [None, only],
            (only, None) if !is_own(&self.editors[1]) => {
                [only, Some(Editor::new("untitled.scad", ""))]
            }
            both => both.into(),
        };
        self.replace(context, editors);
    }

    pub(super) fn replace(&mut self, context: &Context, editors: [Option<Editor>; 2]) {
        self.files.leaving = Some(Leaving::For(Box::new(editors)));
        context.request_repaint();
    }

    pub(super) fn save(&mut self, context: &Context, side: usize) {
        let path = self.editors[side].source.path.clone();
        if self.editors[side].is_on_disk {
            self.act_on(context, Purpose::Save(side), path);
        } else {
            self.files.prompt = Some((
                FilePrompt::save("Save the program", &Language::EXTENSIONS, &path),
                Purpose::Save(side),
            ));
        }
    }

    pub(super) fn show_file_questions(&mut self, context: &Context) {
        let is_closing = context.input(|input| input.viewport().close_requested());
        if is_closing && !self.files.may_close && self.editors.iter().any(Editor::is_changed) {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            self.files.leaving = Some(Leaving::Close);
        }
        if let Some((mut prompt, purpose)) = self.files.prompt.take() {
            match prompt.show(context) {
                Some(path) => self.act_on(context, purpose, path),
                None => self.files.prompt = prompt.is_asking().then_some((prompt, purpose)),
            }
        } else if let Some(leaving) = self.files.leaving.take() {
            self.try_to_leave(context, leaving);
        }
    }

    fn act_on(&mut self, context: &Context, purpose: Purpose, path: PathBuf) {
        let saved = |()| format!("Saved {}.", path.display());
        self.files.notice = match purpose {
            Purpose::Open(side) => {
                let mut editors = [None, None];
                let refusal = Editor::open(&path).map(|editor| editors[side] = Some(editor)).err();
                refusal.is_none().then(|| self.replace(context, editors));
                refusal.map(Err)
            }
            Purpose::Save(side) => {
                // Another name may mean another language, or other included files.
                self.changed(context, 0.0);
                Some(self.editors[side].save_as(path.clone()).map(saved))
            }
            Purpose::Export => {
                let proof = self.outcome.as_ref().and_then(|outcome| outcome.proof.as_ref());
                proof.map(|(proof, _)| {
                    write_atomically(&path, proof.to_markdown().as_bytes()).map(saved)
                })
            }
        };
    }

    fn try_to_leave(&mut self, context: &Context, leaving: Leaving) {
        let is_lost = |&side: &usize| {
            self.editors[side].is_changed()
                && !matches!(&leaving, Leaving::For(editors) if editors[side].is_none())
        };
        let Some(side) = (0..2).find(is_lost) else { return self.leave(context, leaving) };
        let fault = self.files.notice.iter().find_map(|it| Some(it.as_ref().err()?.to_string()));
        match ask_to_save(context, &self.editors[side].name(), fault) {
            Some(Parting::Save) => self.save(context, side),
            Some(Parting::Discard) => {
                self.editors[side].revert();
                self.changed(context, 0.0);
            }
            Some(Parting::Stay) => return,
            None => {}
        }
        self.files.leaving = Some(leaving);
    }

    fn leave(&mut self, context: &Context, leaving: Leaving) {
        let Leaving::For(editors) = leaving else {
            self.files.may_close = true;
            return context.send_viewport_cmd(ViewportCommand::Close);
        };
        for (old, new) in self.editors.iter_mut().zip(*editors) {
            new.into_iter().for_each(|new| *old = new);
        }
        (self.scene, self.files.notice) = (None, None);
        self.open_parameters.clear();
        self.changed(context, 0.0);
    }
}
