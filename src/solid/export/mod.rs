//! Solids as files for other programs.

mod meshes;
mod part21;
mod step;
#[cfg(test)]
mod tests;

use std::path::Path;

use super::{Fineness, Mesh, Solid};
use crate::support::{FileError, write_atomically};

/// A file format for a solid. All are in millimetres.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// Binary STL
    #[default]
    Stl,
    /// Wavefront OBJ, with normals
    Obj,
    /// 3D Manufacturing Format
    #[value(name = "3mf")]
    ThreeMf,
    /// STEP AP214, with the true surfaces, for editing in a CAD program
    #[value(alias = "stp")]
    Step,
}

impl Format {
    /// The usual ending of a file's name, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Stl => "stl",
            Self::Obj => "obj",
            Self::ThreeMf => "3mf",
            Self::Step => "step",
        }
    }
}

/// The share of the true volume by which a mesh of no stated fineness may be off.
const VOLUME_ERROR: f64 = 8e-4;

impl Solid {
    /// Writes the solid to a file. With no fineness given, a mesh is made fine enough to be
    /// within 0.1 % of the true volume.
    ///
    /// # Errors
    /// If the file cannot be written, or no closed mesh was found. The old file is then untouched.
    pub fn export(
        &self,
        path: &Path,
        format: Format,
        fineness: Option<Fineness>,
    ) -> Result<(), FileError> {
        let bytes = self
            .encode(&path.file_stem().unwrap_or_default().to_string_lossy(), format, fineness)
            .map_err(|why| FileError::new(path, format!("not written: {why}")))?;
        write_atomically(path, &bytes)
    }

    /// Whether it can be written as a closed mesh of the right volume.
    pub(crate) fn has_sound_mesh(&self) -> bool {
        self.closed_mesh(None).is_ok()
    }

    fn encode(
        &self,
        name: &str,
        format: Format,
        fineness: Option<Fineness>,
    ) -> std::io::Result<Vec<u8>> {
        let mesh = || self.closed_mesh(fineness);
        match format {
            Format::Stl => Ok(meshes::stl(&mesh()?)),
            Format::Obj => meshes::obj(&mesh()?),
            Format::ThreeMf => meshes::three_mf(&mesh()?),
            Format::Step => step::step(self, name),
        }
    }

    fn closed_mesh(&self, fineness: Option<Fineness>) -> std::io::Result<Mesh> {
        let is_true = |mesh: &Mesh| (mesh.volume() / self.volume - 1.0).abs() <= VOLUME_ERROR;
        let mesh = match fineness {
            Some(fineness) => Some(self.mesh(fineness)),
            None => [3.0, 1.5, 0.5]
                .into_iter()
                .map(|degrees| self.mesh(Fineness::degrees(degrees)))
                .find(is_true),
        };
        let fault =
            || std::io::Error::other("no closed mesh of the right volume was found for this solid");
        mesh.filter(Mesh::is_closed).ok_or_else(fault)
    }
}
