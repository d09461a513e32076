//! OpenSCAD, as version 2021.01 runs it, from source or from its `.csg` export.

mod expression;
mod extrusions;
mod functions;
mod lexer;
mod operations;
mod operators;
mod parser;
mod scope;
mod shapes;
mod statement;
mod syntax;
mod value;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::limits;
use super::run::Run;
use super::source::{Site, Source, Stop};
use super::term::Term;
pub(super) use lexer::{KEYWORDS, scan};
use lexer::{Kind, Token};
use scope::Machine;
use syntax::Block;

/// Runs the first of `sources`, to which every file that it reads is added.
pub(super) fn run(sources: &mut Vec<Source>, run: &mut Run) -> Result<Term, Stop> {
    let mut loader =
        Loader { sources, files: Vec::new(), numbers: BTreeMap::new(), including: Vec::new() };
    loader.load(0)?;
    let Loader { files, sources, .. } = loader;
    files[0].block.list_removable(&mut run.removable);
    Machine::new(&files, sources, run).run_main()
}

/// The tokens of all files, in a spelling that ignores layout and comments.
pub(super) fn fingerprint(sources: &[Source]) -> String {
    let spelt = |source: &Source| {
        let tokens = lexer::tokens(&source.text, 0).unwrap_or_default();
        tokens.iter().map(|token| &source.text[token.site.range()]).collect::<Vec<_>>().join("\n")
    };
    sources.iter().map(spelt).collect::<Vec<_>>().join("\0")
}

/// The program or a library that it uses, with what it includes spliced in.
#[derive(Default)]
struct File {
    block: Block,
    /// Indices of the libraries, in the order named.
    uses: Vec<usize>,
    missing: Vec<String>,
}

struct Loader<'a> {
    sources: &'a mut Vec<Source>,
    files: Vec<File>,
    numbers: BTreeMap<PathBuf, usize>,
    including: Vec<PathBuf>,
}

impl Loader<'_> {
    fn load(&mut self, source: usize) -> Result<usize, Stop> {
        let number = self.files.len();
        self.files.push(File::default());
        let outer = std::mem::take(&mut self.including);
        let mut tokens = Vec::new();
        self.splice(source, number, &mut tokens)?;
        self.including = outer;
        self.files[number].block = parser::parse(&tokens)?;
        Ok(number)
    }

    fn splice(&mut self, source: usize, file: usize, into: &mut Vec<Token>) -> Result<(), Stop> {
        let path = &self.sources[source].path;
        self.including.push(path.canonicalize().unwrap_or_else(|_| path.clone()));
        for token in lexer::tokens(&self.sources[source].text, source)? {
            match &token.kind {
                Kind::Include(name) => {
                    let missing =
                        || Stop::Unsupported(token.site, format!("the missing file {name}"));
                    let path = self.find(name, source).ok_or_else(missing)?;
                    if self.including.contains(&path) {
                        return Err(token.site.error(format!("{name} includes itself")));
                    }
                    let included = self.read(&path, token.site)?;
                    self.splice(included, file, into)?;
                }
                Kind::Use(name) => self.use_library(name, source, file, token.site)?,
                Kind::End if self.including.len() > 1 => {}
                _ => into.push(token),
            }
        }
        self.including.pop();
        Ok(())
    }

    fn use_library(
        &mut self,
        name: &str,
        source: usize,
        file: usize,
        site: Site,
    ) -> Result<(), Stop> {
        let is_font = [".ttf", ".otf"].iter().any(|font| name.to_lowercase().ends_with(font));
        let Some(path) = self.find(name, source).filter(|_| !is_font) else {
            self.files[file].missing.push(name.into());
            return Ok(());
        };
        if !self.numbers.contains_key(&path) {
            self.numbers.insert(path.clone(), self.files.len());
            let library = self.read(&path, site)?;
            self.load(library)?;
        }
        self.files[file].uses.push(self.numbers[&path]);
        Ok(())
    }

    /// Beside the file that names it, or in a folder of `OPENSCADPATH`.
    fn find(&self, name: &str, source: usize) -> Option<PathBuf> {
        let beside = self.sources[source].path.parent().map(Path::to_owned);
        let libraries = std::env::var_os("OPENSCADPATH").unwrap_or_default();
        let mut folders =
            beside.into_iter().chain(std::env::split_paths(&libraries).filter(|p| *p != *""));
        folders.find_map(|folder| folder.join(name).canonicalize().ok())
    }

    fn read(&mut self, path: &Path, site: Site) -> Result<usize, Stop> {
        if self.sources.len() > limits::FILES {
            return Err(site.too_many("included files", limits::FILES));
        }
        self.sources.push(Source::open(path).map_err(|why| site.error(why.to_string()))?);
        Ok(self.sources.len() - 1)
    }
}
