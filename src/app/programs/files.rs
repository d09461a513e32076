//! The samples, opening programs, and exporting the proof.

use std::path::{Path, PathBuf};

use egui::Context;

use super::Programs;
use super::editor::ProgramEditor;
use crate::app::keeper::{Change, Content, Keeping};
use crate::app::notice;
use crate::app::prompt::FilePrompt;
use crate::program::{Language, SourceFile};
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

pub(super) const BLANK: Sample =
    Sample { title: "", programs: [("first.scad", ""), ("second.scad", "")] };

impl Sample {
    pub fn sources(&self) -> [SourceFile; 2] {
        self.programs.map(|(name, text)| SourceFile { path: name.into(), text: text.into() })
    }
}

impl Content for SourceFile {
    fn name(&self) -> String {
        self.path.display().to_string()
    }

    fn endings(&self) -> &'static [&'static str] {
        &Language::EXTENSIONS
    }

    fn save(&mut self, file: &Path) -> Result<(), FileError> {
        write_atomically(file, self.text.as_bytes()).map(|()| self.path = file.into())
    }

    fn pack(&self) -> Option<Vec<u8>> {
        serde_json::to_vec(&(self.path.to_string_lossy(), &self.text)).ok()
    }

    fn unpack(bytes: &[u8]) -> Option<Self> {
        serde_json::from_slice(bytes).ok().map(|(path, text)| Self { path, text })
    }
}

#[derive(Default)]
pub(super) struct Files {
    opening: FilePrompt,
    /// The side that the program being opened is for.
    opening_side: usize,
    exporting: FilePrompt,
    /// What is yet to take an editor's place, from the last to the next.
    waiting: Vec<Next>,
    /// The side whose editor has been asked to make way.
    yielding: Option<usize>,
}

struct Next {
    side: usize,
    source: SourceFile,
    is_on_disk: bool,
}

impl Files {
    pub fn ask_what_to_open(&mut self, side: usize) {
        self.opening = FilePrompt::open("Open a program", &Language::EXTENSIONS);
        self.opening_side = side;
    }

    pub fn ask_where_to_export(&mut self) {
        self.exporting = FilePrompt::save("Export the proof", &["md"], Path::new("proof.md"));
    }
}

impl Programs {
    /// Two files fill both editors. One file goes beside the user's own program if there is one,
    /// and else replaces the sample.
    pub(super) fn open_files(&mut self, context: &Context, files: &[PathBuf]) {
        let opened = files.iter().take(2).zip(0..).map(|(file, side)| read(file, side));
        let mut opened = match opened.collect::<Result<Vec<_>, _>>() {
            Ok(opened) => opened,
            Err(why) => return notice::tell(context, Err(why)),
        };
        let [_, blank] = BLANK.sources();
        match (&mut opened[..], self.editors.each_ref().map(ProgramEditor::is_users_own)) {
            ([only], [true, _]) => only.side = 1,
            ([_], [false, false]) => {
                opened.push(Next { side: 1, source: blank, is_on_disk: false })
            }
            _ => {}
        }
        self.queue(opened);
    }

    pub(super) fn replace(&mut self, sources: [SourceFile; 2]) {
        let next = |(source, side)| Next { side, source, is_on_disk: false };
        self.queue(sources.into_iter().zip(0..).map(next).collect());
    }

    /// Lines up programs to replace those in the editors. One that would lose changes goes first,
    /// so that if the user cancels, neither editor is replaced.
    fn queue(&mut self, mut waiting: Vec<Next>) {
        waiting.sort_by_key(|next| (self.editors[next.side].keeper.is_unsaved(), 1 - next.side));
        self.files.waiting = waiting;
    }

    /// Call it every frame, in sight or not.
    pub(super) fn keep_files(&mut self, context: &Context) {
        if let Some(file) = self.files.opening.show(context) {
            match read(&file, self.files.opening_side) {
                Ok(next) => self.queue(vec![next]),
                Err(why) => notice::tell(context, Err(why)),
            }
        }
        self.export(context);
        if let Some(Next { side, source, is_on_disk }) =
            self.files.waiting.pop_if(|_| self.files.yielding.is_none())
        {
            let file = is_on_disk.then(|| source.path.clone());
            self.editors[side].keeper.replace(source, file);
            self.files.yielding = Some(side);
        }
        (0..2).for_each(|side| self.keep(context, side));
        if self.files.yielding.take_if(|side| !self.editors[*side].keeper.is_leaving()).is_some() {
            self.files.waiting.clear();
        }
    }

    fn keep(&mut self, context: &Context, side: usize) {
        match self.editors[side].update(context) {
            Some(Change::Replaced) => {
                (self.scene, self.files.yielding) = (None, None);
                self.open_parameters.clear();
            }
            // Another name may mean another language, or other included files.
            Some(Change::Undone | Change::Saved) => {}
            Some(Change::Edited) | None => return,
        }
        self.changed(context, 0.0);
    }

    fn export(&mut self, context: &Context) {
        let proof = self.compared.as_ref().and_then(|compared| compared.proof.as_ref());
        if let Some((file, (proof, _))) = self.files.exporting.show(context).zip(proof) {
            let written = write_atomically(&file, proof.to_markdown().as_bytes());
            notice::tell(context, written.map(|()| format!("Wrote {}.", file.display())));
        }
    }
}

fn read(file: &Path, side: usize) -> Result<Next, FileError> {
    Language::of(file)?;
    Ok(Next { side, source: SourceFile::open(file)?, is_on_disk: true })
}
