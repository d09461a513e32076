//! What the workspace computes off the window's thread.

use std::sync::Arc;

use crate::app::viewport::DisplayMesh;
use crate::drawing::{Layout, Settings, Sheet};
use crate::interpret::{Options, solve_sheet};
use crate::program::{
    Influence, Program, ProgramError, Proof, Report, Shortening, SourceFile, SurfaceMesh,
};
use crate::solid::Solid;
use crate::support::Budget;

/// All that is known of the two texts.
pub(super) struct Compared {
    pub programs: [Result<Program, ProgramError>; 2],
    /// Absent unless both programs run.
    pub proof: Option<(Proof, Report)>,
    /// Why the chosen parameters could not be left open.
    pub refusal: Option<ProgramError>,
}

/// The parts, which take longer to build than most proofs do.
pub(super) struct BuiltParts {
    pub parts: [Option<DisplayMesh>; 2],
    /// What is only in the first, only in the second, and in both.
    pub difference: Option<[DisplayMesh; 3]>,
}

/// A question about one of the programs.
pub(super) enum ProgramQuestion {
    Shorten,
    Influence(String),
    FitDrawing(Arc<Sheet>, Box<Settings>),
    FitSolid(Solid),
    Views,
}

pub(super) enum ProgramAnswer {
    Shorter(Box<Shortening>),
    /// With the part, and the faces of it that move.
    Influence(Box<Influence>, Box<[DisplayMesh; 2]>),
    Sentence(String),
    /// The part's three views, as a DXF file.
    Views(Vec<u8>),
}

pub(super) fn shape(surface: &SurfaceMesh) -> DisplayMesh {
    DisplayMesh::of_mesh(surface.mesh(), surface.lines())
}

pub(super) fn prove(
    sources: &[SourceFile; 2],
    open: &[String],
    tolerance: f64,
    budget: &Budget,
) -> Compared {
    let programs =
        sources.each_ref().map(|source| Program::from_text(&source.path, &source.text, budget));
    let (mut proof, mut refusal) = (None, None);
    if let [Ok(first), Ok(second)] = &programs {
        let for_all = (!open.is_empty()).then(|| first.compare_for_all(second, open, budget));
        let for_all = for_all.and_then(|proof| proof.map_err(|why| refusal = Some(why)).ok());
        proof = Some(for_all.unwrap_or_else(|| first.compare_to_show(second, tolerance, budget)));
    }
    Compared { programs, proof: proof.map(|proof| (proof.clone(), proof.report())), refusal }
}

pub(super) fn build(
    programs: &[Option<Program>; 2],
    proof: Option<&Proof>,
    budget: &Budget,
) -> BuiltParts {
    let part =
        |program: &Option<Program>| Some(shape(&program.as_ref()?.surface(None, budget).ok()?));
    let difference = proof.and_then(Proof::surfaces).map(|surfaces| surfaces.each_ref().map(shape));
    BuiltParts { parts: programs.each_ref().map(part), difference }
}

pub(super) fn answer(
    program: &Program,
    question: ProgramQuestion,
    budget: &Budget,
) -> ProgramAnswer {
    try_to_answer(program, question, budget)
        .unwrap_or_else(|why| ProgramAnswer::Sentence(why.to_string()))
}

fn try_to_answer(
    program: &Program,
    question: ProgramQuestion,
    budget: &Budget,
) -> Result<ProgramAnswer, Box<dyn std::error::Error>> {
    Ok(match question {
        ProgramQuestion::Shorten => ProgramAnswer::Shorter(Box::new(program.shortened(budget)?)),
        ProgramQuestion::Influence(name) => {
            let influence = program.influence(&name, budget)?;
            let moves =
                |face| influence.faces.binary_search_by_key(&face, |moving| moving.index).is_ok();
            let part = shape(&influence.surface);
            let moving = part.faces(|face| moves(face.into()));
            ProgramAnswer::Influence(Box::new(influence), Box::new([part, moving]))
        }
        ProgramQuestion::FitDrawing(sheet, settings) => {
            let (_, solutions) = solve_sheet(&sheet, &settings, &Options::default(), budget)?;
            ProgramAnswer::Sentence(program.fit_to_drawing(&solutions, budget)?.summary)
        }
        ProgramQuestion::FitSolid(solid) => {
            ProgramAnswer::Sentence(program.fit_to_solid(&solid, budget)?.summary)
        }
        ProgramQuestion::Views => ProgramAnswer::Views(
            Layout::of(&program.solid(budget)?.three_views())
                .page
                .to_bytes("views.dxf".as_ref())?,
        ),
    })
}
