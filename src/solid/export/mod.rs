//! Solids as files for other programs.

mod meshes;
mod part21;
mod step;
#[cfg(test)]
mod tests;

use std::path::Path;

use super::{Fineness, Mesh, Solid};
use crate::support::{Budget, Exhausted, FileError, write_atomically};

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

/// Why a solid was not written.
#[derive(Debug, thiserror::Error)]
pub(crate) enum ExportError {
    #[error(transparent)]
    File(#[from] FileError),
    #[error(transparent)]
    Exhausted(#[from] Exhausted),
}

impl ExportError {
    /// Either cause, as a fault of the file that was to be written.
    pub fn of_file(self, path: &Path) -> FileError {
        match self {
            Self::File(why) => why,
            Self::Exhausted(why) => FileError::new(path, why),
        }
    }
}

/// The share of the true volume by which a mesh of no stated fineness may be off.
const VOLUME_ERROR: f64 = 8e-4;
/// Faces that meet only to within the tolerance leave the volume open, by a skin this share of the
/// tolerance thick.
const SKIN: f64 = 0.1;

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
        self.export_within(path, format, fineness, &Budget::default())
            .map_err(|why| why.of_file(path))
    }

    /// Like [`Self::export`], but gives up when the budget runs out.
    pub(crate) fn export_within(
        &self,
        path: &Path,
        format: Format,
        fineness: Option<Fineness>,
        budget: &Budget,
    ) -> Result<(), ExportError> {
        Ok(write_atomically(path, &self.encode(path, format, fineness, budget)?)?)
    }

    /// Whether it can be written as a closed mesh of the right volume, within the budget.
    pub(crate) fn has_sound_mesh(&self, budget: &Budget) -> Result<bool, Exhausted> {
        Ok(self.sound_mesh(budget)?.is_some())
    }

    fn encode(
        &self,
        path: &Path,
        format: Format,
        fineness: Option<Fineness>,
        budget: &Budget,
    ) -> Result<Vec<u8>, ExportError> {
        budget.check()?;
        let unwritten = |why: &str| FileError::new(path, format!("not written: {why}"));
        let mesh = || -> Result<Mesh, ExportError> {
            let fault = || unwritten("no closed mesh of the right volume was found for this solid");
            Ok(self.closed_mesh(fineness, budget)?.ok_or_else(fault)?)
        };
        let bytes = match format {
            Format::Stl => Ok(meshes::stl(&mesh()?)),
            Format::Obj => meshes::obj(&mesh()?),
            Format::ThreeMf => meshes::three_mf(&mesh()?),
            Format::Step => {
                step::step(self, &path.file_stem().unwrap_or_default().to_string_lossy())
            }
        };
        Ok(bytes.map_err(|why| unwritten(&why.to_string()))?)
    }

    fn closed_mesh(
        &self,
        fineness: Option<Fineness>,
        budget: &Budget,
    ) -> Result<Option<Mesh>, Exhausted> {
        Ok(match fineness {
            Some(fineness) => Some(self.mesh_within(fineness, budget)?).filter(Mesh::is_closed),
            None => self.sound_mesh(budget)?.cloned(),
        })
    }

    fn sound_mesh(&self, budget: &Budget) -> Result<Option<&Mesh>, Exhausted> {
        if self.sound_mesh.get().is_none() {
            _ = self.sound_mesh.set(match self.mesh_of_its_volume(budget)? {
                Some(mesh) if !mesh.is_closed() => self.coarser_mesh(budget)?,
                found => found,
            });
        }
        Ok(self.sound_mesh.get().and_then(Option::as_ref))
    }

    /// Facets that are smaller than the gaps between rounded faces can tangle, where larger ones
    /// close.
    fn coarser_mesh(&self, budget: &Budget) -> Result<Option<Mesh>, Exhausted> {
        for degrees in [4.0, 6.0, 10.0] {
            let mesh = self.mesh_within(Fineness::degrees(degrees), budget)?;
            if (mesh.volume() / self.volume() - 1.0).abs() > VOLUME_ERROR {
                break;
            }
            if mesh.is_closed() {
                return Ok(Some(mesh));
            }
        }
        Ok(None)
    }

    /// The coarsest of a few meshes that has the solid's own volume.
    fn mesh_of_its_volume(&self, budget: &Budget) -> Result<Option<Mesh>, Exhausted> {
        let skin = SKIN * self.complex.wireframe.tolerance * self.area() / self.volume();
        let mut coarser = None::<f64>;
        for degrees in [3.0, 1.5, 0.5] {
            let mesh = self.mesh_within(Fineness::degrees(degrees), budget)?;
            let error = mesh.volume() / self.volume() - 1.0;
            if error.abs() <= VOLUME_ERROR {
                return Ok(Some(mesh));
            }
            // Half the step leaves a quarter of the facets' error. What else is left is the solid's own.
            let Some(of_facets) = coarser.replace(error).map(|before| (before - error) / 3.0)
            else {
                continue;
            };
            let own = (error - of_facets).abs();
            if own > VOLUME_ERROR.max(skin) {
                break;
            }
            if own <= skin && of_facets.abs() <= VOLUME_ERROR {
                return Ok(Some(mesh));
            }
        }
        Ok(None)
    }
}
