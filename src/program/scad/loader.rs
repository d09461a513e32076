//! Finds and parses the files that a program includes and uses.

use std::collections::BTreeMap;
use std::env;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use super::lexer::{self, Token, TokenKind};
use super::parser;
use super::syntax::Block;
use crate::program::limits;
use crate::program::run::Run;
use crate::program::source::store::Store;
use crate::program::source::{Site, SourceFile, Stop};

/// The program or a library that it uses, with what it includes spliced in.
#[derive(Default)]
pub(super) struct File {
    pub path: PathBuf,
    pub block: Block,
    /// Indices of the libraries, in the order named.
    pub uses: Vec<usize>,
    /// The libraries that were not found, each with the place where it was looked for.
    pub missing: Vec<String>,
    /// Digests of the fonts that it uses.
    pub fonts: Vec<u64>,
}

/// The program is the first file. Every file that can be found is read, even after one that
/// cannot, so that a change in any of them shows.
pub(super) fn load(
    sources: &mut Vec<SourceFile>,
    store: &Store,
    run: &mut Run,
) -> Result<Vec<File>, Stop> {
    let (files, numbers, including) = Default::default();
    let mut loader =
        Loader { sources, store, run, files, numbers, including, missing_include: None };
    loader.load(0)?;
    loader.missing_include.map_or(Ok(loader.files), Err)
}

/// Equal for files that hold the same, wherever they are.
pub(super) fn digest(bytes: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    bytes.hash(&mut hasher);
    hasher.finish()
}

struct Loader<'a> {
    sources: &'a mut Vec<SourceFile>,
    store: &'a Store,
    run: &'a mut Run,
    files: Vec<File>,
    numbers: BTreeMap<PathBuf, usize>,
    including: Vec<PathBuf>,
    /// The first. It could have held anything, so the program's part is unknown.
    missing_include: Option<Stop>,
}

impl Loader<'_> {
    fn load(&mut self, source: usize) -> Result<(), Stop> {
        let number = self.files.len();
        self.files.push(File { path: self.sources[source].path.clone(), ..File::default() });
        let outer = std::mem::take(&mut self.including);
        let mut tokens = Vec::new();
        self.splice(source, number, &mut tokens)?;
        self.including = outer;
        match parser::parse(&tokens) {
            Ok(block) => self.files[number].block = block,
            // The text may make sense only with what is missing.
            Err(_) if self.missing_include.is_some() => {}
            Err(why) => return Err(why),
        }
        Ok(())
    }

    fn splice(&mut self, source: usize, file: usize, into: &mut Vec<Token>) -> Result<(), Stop> {
        let path = &self.sources[source].path;
        self.including.push(self.store.locate(path).unwrap_or_else(|| path.clone()));
        for token in lexer::tokens(&self.sources[source].text, source)? {
            match &token.kind {
                TokenKind::Include(name) => match self.find(name, token.site) {
                    Some(path) if self.including.contains(&path) => {
                        return Err(token.site.error(format!("{name} includes itself")));
                    }
                    Some(path) => {
                        let included = self.read(&path, token.site)?;
                        self.splice(included, file, into)?;
                    }
                    None => {
                        let stop =
                            Stop::Unsupported(token.site, format!("the missing file {name}"));
                        self.missing_include.get_or_insert(stop);
                    }
                },
                TokenKind::Use(name) => self.use_library(name, file, token.site)?,
                TokenKind::End if self.including.len() > 1 => {}
                _ => into.push(token),
            }
        }
        self.including.pop();
        Ok(())
    }

    fn use_library(&mut self, name: &str, file: usize, site: Site) -> Result<(), Stop> {
        let Some(path) = self.find(name, site) else {
            let place = self.store.surroundings(&self.sources[site.file as usize].path);
            self.files[file].missing.push(format!("{name} from {place}"));
            return Ok(());
        };
        if [".ttf", ".otf"].iter().any(|font| name.to_lowercase().ends_with(font)) {
            let font = self.store.read(&path, limits::IMPORTED_MEGABYTES);
            self.files[file].fonts.push(digest(&font.map_err(|why| site.error(why.to_string()))?));
            self.run.reads_unseen_files = true;
            return Ok(());
        }
        if !self.numbers.contains_key(&path) {
            self.numbers.insert(path.clone(), self.files.len());
            let library = self.read(&path, site)?;
            self.load(library)?;
        }
        self.files[file].uses.push(self.numbers[&path]);
        Ok(())
    }

    /// Beside the file that names it, or in a folder of libraries.
    fn find(&mut self, name: &str, site: Site) -> Option<PathBuf> {
        let beside = self.sources[site.file as usize].path.parent().map(Path::to_owned);
        let mut folders = beside.into_iter().chain(library_folders());
        let found = folders.find_map(|folder| self.store.locate(&folder.join(name)));
        if found.is_none() {
            self.run.warnings.insert((site, format!("{name} was not found")));
            self.run.reads_unseen_files = true;
        }
        found
    }

    fn read(&mut self, path: &Path, site: Site) -> Result<usize, Stop> {
        if self.sources.len() > limits::FILES {
            return Err(site.too_many("included files", limits::FILES));
        }
        self.run.budget.check()?;
        self.sources
            .push(SourceFile::read(path, self.store).map_err(|why| site.error(why.to_string()))?);
        Ok(self.sources.len() - 1)
    }
}

/// Those of `OPENSCADPATH`, then the user's own, then those that come with OpenSCAD.
fn library_folders() -> Vec<PathBuf> {
    let (own, installed): (_, &[_]) = match env::consts::OS {
        "windows" => ("Documents/OpenSCAD/libraries", &["C:/Program Files/OpenSCAD/libraries"]),
        "macos" => (
            "Documents/OpenSCAD/libraries",
            &["/Applications/OpenSCAD.app/Contents/Resources/libraries"],
        ),
        _ => (
            ".local/share/OpenSCAD/libraries",
            &["/usr/local/share/openscad/libraries", "/usr/share/openscad/libraries"],
        ),
    };
    let named = env::var_os("OPENSCADPATH").unwrap_or_default();
    let named = env::split_paths(&named).filter(|folder| *folder != *"");
    let own = env::home_dir().map(|home| home.join(own));
    named.chain(own).chain(installed.iter().map(PathBuf::from)).collect()
}
