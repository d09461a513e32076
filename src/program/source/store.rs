//! Where a program's files come from: the disk, or a revision of the git repository that holds
//! them.

use std::path::{Component, Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Arc;

use crate::support::{FileError, keep, read_limited};

#[derive(Clone, Debug, Default)]
pub(in crate::program) enum Store {
    #[default]
    Disk,
    Git(Arc<Revision>),
}

#[derive(Clone, Debug)]
pub(in crate::program) struct Revision {
    /// As the user spelt it.
    name: String,
    root: PathBuf,
    commit: String,
}

/// What a path leads to at a revision.
enum Entry {
    Blob {
        repository: PathBuf,
        id: String,
        bytes: u64,
    },
    /// The repository has no say in it, as with a library elsewhere or in an ignored folder.
    OnDisk,
    Absent,
}

impl Store {
    /// A revision of the repository that a file is in, or was in.
    pub fn at_revision(file: &Path, name: &str) -> Result<Self, FileError> {
        let whole = resolved(file);
        let folder = whole.ancestors().skip(1).find(|folder| folder.is_dir()).unwrap_or(&whole);
        let root = git_line(folder, &["rev-parse", "--show-toplevel"])
            .ok_or_else(|| FileError::new(file, "is in no git repository, or git cannot be run"))?;
        let wanted = format!("{name}^{{commit}}");
        let commit = git_line(folder, &["rev-parse", "--verify", "--end-of-options", &wanted])
            .ok_or_else(|| {
                FileError::new(file, format!("its repository has no revision {name}"))
            })?;
        let root = resolved(Path::new(&root));
        Ok(Self::Git(Arc::new(Revision { name: name.into(), root, commit })))
    }

    fn entry(&self, path: &Path) -> Entry {
        match self {
            Self::Disk => Entry::OnDisk,
            Self::Git(revision) => revision.entry(&resolved(path)),
        }
    }

    /// The one name of the file at a path, if there is such a file.
    pub fn locate(&self, path: &Path) -> Option<PathBuf> {
        match self.entry(path) {
            Entry::Blob { .. } => Some(resolved(path)),
            Entry::OnDisk => path.canonicalize().ok().filter(|path| !path.is_dir()),
            Entry::Absent => None,
        }
    }

    pub fn read(&self, path: &Path, megabytes: u64) -> Result<Vec<u8>, FileError> {
        let fault = |cause: &str| FileError::new(self.name(path), cause);
        keep(path);
        match self.entry(path) {
            Entry::OnDisk => read_limited(path, megabytes),
            Entry::Absent => Err(fault("does not exist")),
            Entry::Blob { bytes, .. } if bytes > megabytes << 20 => {
                Err(fault(&format!("is larger than the limit of {megabytes} MB")))
            }
            Entry::Blob { repository, id, .. } => git(&repository, &["cat-file", "blob", &id])
                .ok_or_else(|| fault("cannot be read from git")),
        }
    }

    /// A file's name for a person, with its revision as git writes it.
    pub fn name(&self, path: &Path) -> String {
        match self {
            Self::Disk => path.display().to_string(),
            Self::Git(revision) => format!("{}:{}", revision.name, path.display()),
        }
    }

    /// Equal for two programs only if any file named from beside them is the same file.
    pub fn surroundings(&self, path: &Path) -> String {
        let commit = if let Self::Git(revision) = self { &revision.commit } else { "" };
        format!("{commit} {:?}", resolved(path).parent())
    }
}

impl Revision {
    fn entry(&self, path: &Path) -> Entry {
        /// Links that lead on past this many go round in a ring.
        const MOST_LINKS: usize = 16;
        let mut path = path.to_owned();
        for _ in 0..MOST_LINKS {
            match self.follow(&path) {
                Ok(entry) => return entry,
                Err(target) => path = target,
            }
        }
        Entry::Absent
    }

    /// The entry, or else the path to which a link on the way leads.
    fn follow(&self, path: &Path) -> Result<Entry, PathBuf> {
        let Ok(inner) = path.strip_prefix(&self.root) else { return Ok(Entry::OnDisk) };
        // Git lists a path only if no link or submodule lies on the way, so the longest listed
        // wins.
        for start in inner.ancestors().filter(|start| *start != Path::new("")) {
            let Some([mode, id, size]) = self.listing(start) else { continue };
            let (at, rest) = (self.root.join(start), inner.strip_prefix(start).unwrap_or(inner));
            match mode.as_str() {
                "120000" => {
                    let target = git_line(&self.root, &["cat-file", "blob", &id]);
                    let folder = at.parent().unwrap_or(&self.root);
                    return Err(tidied(&folder.join(target.unwrap_or_default()).join(rest)));
                }
                "160000" => return Ok(Self { root: at, commit: id, ..self.clone() }.entry(path)),
                "100644" | "100755" if start == inner => {
                    let bytes = size.parse().unwrap_or(u64::MAX);
                    return Ok(Entry::Blob { repository: self.root.clone(), id, bytes });
                }
                _ => break,
            }
        }
        let ignored = git(&self.root, &["check-ignore", "--", &inner.to_string_lossy()]);
        Ok(if ignored.is_some() { Entry::OnDisk } else { Entry::Absent })
    }

    /// The mode, id and size of what the commit has at a path.
    fn listing(&self, path: &Path) -> Option<[String; 3]> {
        let path = path.to_string_lossy();
        let arguments = ["--literal-pathspecs", "ls-tree", "--long", &self.commit, "--", &path];
        let line = git_line(&self.root, &arguments)?;
        let [mode, _, id, size] = *line.split_whitespace().collect::<Vec<_>>().first_chunk()?;
        Some([mode, id, size].map(String::from))
    }
}

fn git(folder: &Path, arguments: &[&str]) -> Option<Vec<u8>> {
    let mut git = Command::new("git");
    // A hook or an alias sets these for the folder that it started in, which need not be this one.
    git.env_remove("GIT_DIR").env_remove("GIT_WORK_TREE").env_remove("GIT_INDEX_FILE");
    let output = git.current_dir(folder).args(arguments).stdin(Stdio::null()).output().ok()?;
    output.status.success().then_some(output.stdout)
}

fn git_line(folder: &Path, arguments: &[&str]) -> Option<String> {
    Some(String::from_utf8(git(folder, arguments)?).ok()?.lines().next()?.into())
}

/// Absolute, and with the links resolved that lead to a repository. Those within one belong to
/// today's revision, and are left.
fn resolved(path: &Path) -> PathBuf {
    let path = tidied(&std::path::absolute(path).unwrap_or_else(|_| path.into()));
    let repository = path.ancestors().filter(|folder| folder.join(".git").exists()).last();
    let start = repository.or_else(|| path.ancestors().find(|start| start.is_dir()));
    let joined =
        |start: &Path| Some(start.canonicalize().ok()?.join(path.strip_prefix(start).ok()?));
    tidied(&start.and_then(joined).unwrap_or_else(|| path.clone()))
}

/// Without `.` and `..`.
fn tidied(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for component in path.components() {
        if component == Component::ParentDir { _ = tidy.pop() } else { tidy.push(component) }
    }
    tidy
}
