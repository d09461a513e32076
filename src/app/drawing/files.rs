//! Opens a drawing, and reads it again when it changes. The open drawing is replaced only once the
//! new file has been read without error.

use std::path::{Path, PathBuf};

use egui::{Context, Ui};

use super::DrawingSpace;
use super::document::{Document, view_named_by};
use super::work_file::WORK_ENDING;
use crate::app::job::Job;
use crate::app::theme::Inks;
use crate::app::{memory, name_of, notice};
use crate::support::{FileError, has_ending};

#[derive(Default)]
pub(super) struct Files {
    reading: Option<Job<Result<Read, FileError>>>,
    watching: Option<Job<bool>>,
    /// The files that were last read, until they take the open drawing's place.
    opened: Option<Opened>,
    /// All the files of the set of views that the open drawing is one of.
    set: Vec<PathBuf>,
}

enum Read {
    Other(Document, Opened),
    Again(Document),
}

struct Opened {
    paths: Vec<PathBuf>,
    set: Vec<PathBuf>,
}

impl Files {
    pub fn open(&mut self, context: &Context, paths: &[PathBuf]) {
        let paths = paths.to_vec();
        self.read(context, move || {
            let document = Document::open(&paths)?;
            let set = match &paths[..] {
                // Saved work is the user's own, even if its sheet is blank.
                [work] if has_ending(work, &[WORK_ENDING]) => Vec::new(),
                [one] => document.sheet().map(|_| set_of(one))?,
                _ => document.sheet().map(|_| Vec::new())?,
            };
            Ok(Read::Other(document, Opened { paths, set }))
        });
    }

    pub fn reload(&mut self, context: &Context, document: &Document) {
        let document = document.clone();
        self.read(context, move || {
            let fresh = document.reloaded()?;
            fresh.sheet().map(|_| Read::Again(fresh))
        });
    }

    fn read(
        &mut self,
        context: &Context,
        read: impl FnOnce() -> Result<Read, FileError> + Send + 'static,
    ) {
        self.reading = Some(Job::start(context, move |budget| {
            _ = budget.begin("Reading the file");
            read()
        }));
    }

    pub fn watch(&mut self, context: &Context, document: &Document) {
        self.watching = document.is_on_disk().then(|| Job::wait(context, document.watch()));
    }

    /// The drawing that is about to be opened has no file.
    pub fn forget(&mut self) {
        (self.reading, self.opened) = (None, None);
    }

    /// Call it when another drawing has taken the open one's place.
    pub fn arrive(&mut self, context: &Context) {
        let opened = self.opened.take();
        if let Some([file]) = opened.as_ref().map(|opened| &opened.paths[..]) {
            memory::note(context, file);
        }
        self.set = opened.map(|opened| opened.set).unwrap_or_default();
    }

    pub fn is_reading(&self) -> bool {
        self.reading.is_some()
    }

    /// Its progress, while it reads.
    pub fn show(&self, ui: &mut Ui) {
        if let Some(job) = &self.reading {
            job.show(ui);
        }
    }

    /// Where the open file is one view of several, offers to open them all.
    pub fn offer_set(&mut self, ui: &mut Ui) {
        if self.set.is_empty() {
            return;
        }
        ui.horizontal_wrapped(|ui| {
            let names = Vec::from_iter(self.set.iter().map(|file| name_of(file))).join(", ");
            ui.colored_label(Inks::of(ui).hint, format!("This is one of a set of views: {names}."));
            if ui.button("Open them together").clicked() {
                self.open(ui.ctx(), &self.set.clone());
            }
        });
    }
}

impl DrawingSpace {
    /// Takes in a file that has been read, and reads one again that has changed.
    pub(super) fn take_files(&mut self, context: &Context) {
        if !self.files.is_reading() && Job::finish(&mut self.files.watching) == Some(true) {
            self.files.watch(context, &self.document);
            self.files.reload(context, &self.document);
        }
        self.files.reading.take_if(|job| job.is_cancelled());
        match Job::finish(&mut self.files.reading) {
            Some(Ok(Read::Other(document, opened))) => {
                let work = opened.paths.first().filter(|file| has_ending(file, &[WORK_ENDING]));
                self.keeper.replace(document, work.cloned());
                self.files.opened = Some(opened);
            }
            Some(Ok(Read::Again(fresh))) => {
                notice::tell(context, Ok(format!("Read {} again.", fresh.name())));
                match self.keeper.file() {
                    // The work file holds a copy of the drawing, which is now out of date.
                    Some(_) => self.document.refresh(&fresh),
                    None => self.keeper.amend(&mut self.document, |state| state.refresh(&fresh)),
                }
            }
            Some(Err(why)) => notice::tell(context, Err(why)),
            None => {}
        }
    }
}

/// The files that are named like this one but for their views, itself among them. None if it is
/// alone.
fn set_of(file: &Path) -> Vec<PathBuf> {
    let family = |file: &Path| {
        let stem = file.file_stem()?.to_string_lossy().to_lowercase();
        let part = stem.strip_suffix(view_named_by(file).ok()?.name())?.to_owned();
        Some((part, file.extension()?.to_ascii_lowercase()))
    };
    let (Some(own), Ok(file)) = (family(file), std::path::absolute(file)) else {
        return Vec::new();
    };
    let beside = file.parent().and_then(|folder| folder.read_dir().ok()).into_iter().flatten();
    let mut set: Vec<_> = beside.flatten().map(|entry| entry.path()).collect();
    set.retain(|other| family(other).as_ref() == Some(&own));
    set.sort();
    if set.len() > 1 { set } else { Vec::new() }
}
