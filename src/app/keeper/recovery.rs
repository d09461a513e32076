//! Keeps unsaved work on disk after every change, so that it outlives a crash.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::JoinHandle;

use super::Content;
use crate::app::archive::{self, Archive};
use crate::support::{FileError, read_limited, write_atomically};

const MAX_MEGABYTES: u64 = 1024;
/// As many windows as may have work of one kind kept at once.
const SLOTS: usize = 16;

pub(super) struct Unsaved<T> {
    pub now: T,
    /// As it was opened or last saved.
    pub saved: T,
    pub file: Option<PathBuf>,
}

/// `None` when all is saved.
type State<T> = Option<Unsaved<T>>;

/// One window's place for unsaved work. The system frees its lock however the program ends.
pub(super) struct Recovery<T> {
    slot: PathBuf,
    /// A thread does the writing, so that a slow disk does not hold up the window.
    writer: Option<(Sender<State<T>>, JoinHandle<()>)>,
    faults: Receiver<FileError>,
    _lock: File,
}

impl<T: Content> Unsaved<T> {
    fn write(&self, slot: &Path) -> Result<(), FileError> {
        let pack = || {
            let file = serde_json::to_vec(&self.file).ok()?;
            let (now, saved) = (self.now.pack()?, self.saved.pack()?);
            archive::pack([("now", &now[..]), ("saved", &saved), ("file", &file)]).ok()
        };
        write_atomically(slot, &pack().ok_or_else(|| FileError::new(slot, "cannot be written"))?)
    }

    fn read(slot: &Path) -> Option<Self> {
        let bytes = read_limited(slot, MAX_MEGABYTES).ok()?;
        let mut archive = Archive::open(&bytes, MAX_MEGABYTES).ok()?;
        let now = T::unpack(&archive.member("now").ok()?)?;
        let saved = T::unpack(&archive.member("saved").ok()?)?;
        Some(Self { now, saved, file: serde_json::from_slice(&archive.member("file").ok()?).ok()? })
    }
}

impl<T: Content> Recovery<T> {
    /// A slot that no running window has, and for choice one with work left in it.
    pub fn claim(folder: &Path, kind: &str) -> Option<Self> {
        let folder = folder.join("unsaved");
        std::fs::create_dir_all(&folder).ok()?;
        let mut slots: Vec<_> =
            (0..SLOTS).map(|n| folder.join(format!("{kind}-{n}.zip"))).collect();
        slots.sort_by_key(|slot| !slot.exists());
        let (slot, lock) = slots.into_iter().find_map(|slot| {
            let lock = File::create(slot.with_extension("lock")).ok()?;
            lock.try_lock().ok().map(|()| (slot, lock))
        })?;
        let ((sender, states), (complain, faults), own) = (channel(), channel(), slot.clone());
        let writer = std::thread::spawn(move || write_each(&own, &states, &complain));
        Some(Self { slot, writer: Some((sender, writer)), faults, _lock: lock })
    }

    pub fn left_behind(&self) -> Option<Unsaved<T>> {
        Unsaved::read(&self.slot)
    }

    /// With `None`, there is nothing left to keep.
    pub fn keep(&self, unsaved: Option<Unsaved<T>>) {
        if let Some((sender, _)) = &self.writer {
            _ = sender.send(unsaved);
        }
    }

    /// Why work has stopped being kept, once.
    pub fn new_fault(&self) -> Option<FileError> {
        self.faults.try_recv().ok()
    }
}

/// A state that is overtaken while another is being written is skipped.
fn write_each<T: Content>(slot: &Path, states: &Receiver<State<T>>, complain: &Sender<FileError>) {
    let mut is_failing = false;
    while let Ok(first) = states.recv() {
        let Some(unsaved) = states.try_iter().last().unwrap_or(first) else {
            // At worst, work that was saved is offered once more.
            _ = std::fs::remove_file(slot);
            continue;
        };
        let fault = unsaved.write(slot).err();
        let was_failing = std::mem::replace(&mut is_failing, fault.is_some());
        if let Some(why) = fault.filter(|_| !was_failing) {
            let cause = format!("{}, so unsaved work would not outlive a crash", why.cause);
            _ = complain.send(FileError { cause, ..why });
        }
    }
}

impl<T> Drop for Recovery<T> {
    fn drop(&mut self) {
        if let Some((sender, writer)) = self.writer.take() {
            drop(sender);
            _ = writer.join();
        }
    }
}
