//! `trivue project`: the views of an STL or OBJ model.

use std::fmt;
use std::path::PathBuf;

use serde::Serialize;

use super::outcome::{Common, Failure, Verdict};
use super::reading::word;
use crate::drawing::{HiddenLines, Layout, Projection, Side, Style};
use crate::teach::Facets;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A closed STL or OBJ model, in millimetres with z up
    model: PathBuf,
    /// The sheet to write: a .dxf, .svg or .pdf file
    #[arg(long, value_name = "SHEET")]
    out: PathBuf,
    /// Any of front, top, right, left, back and bottom
    #[arg(long, default_value = "front,top,right", value_delimiter = ',', value_parser = word::<Side>)]
    views: Vec<Side>,
    /// How to lay the views out: first or third (angle)
    #[arg(long, default_value = "third", value_parser = word::<Projection>)]
    projection: Projection,
    /// How to draw hidden edges: dashed, solid or omitted
    #[arg(long, value_name = "HOW", default_value = "dashed", value_parser = word::<HiddenLines>)]
    hidden_lines: HiddenLines,
    /// Facets that bend by less than this are one curved face; 0 draws them all
    #[arg(long, value_name = "DEGREES", default_value_t = Facets::DEFAULT_CREASE)]
    crease: f64,
    #[command(flatten)]
    common: Common,
}

#[derive(Serialize)]
struct Report {
    file: String,
    views: Vec<ViewReport>,
}

#[derive(Serialize)]
struct ViewReport {
    view: &'static str,
    solid: usize,
    dashed: usize,
}

pub(super) fn run(arguments: &Arguments) -> Result<Verdict, Failure> {
    if !(0.0..=90.0).contains(&arguments.crease) {
        return Err(Failure::Usage("--crease must be from 0 to 90 degrees".into()));
    }
    let sides: Vec<Side> =
        Side::ALL.into_iter().filter(|it| arguments.views.contains(it)).collect();
    let mut drawing = Facets::open(&arguments.model)?.with_crease(arguments.crease).views(&sides);
    (drawing.projection, drawing.hidden_lines) = (arguments.projection, arguments.hidden_lines);
    for strokes in drawing.views.iter_mut().map(|view| &mut view.strokes) {
        match arguments.hidden_lines {
            HiddenLines::Dashed => {}
            HiddenLines::Solid => strokes.iter_mut().for_each(|it| it.style = Style::Solid),
            HiddenLines::Omitted => strokes.retain(|it| it.style == Style::Solid),
        }
    }
    Layout::of(&drawing).page.save(&arguments.out)?;
    let views = drawing.views.iter().map(|view| {
        let count = |style| view.strokes.iter().filter(|stroke| stroke.style == style).count();
        ViewReport { view: view.name(), solid: count(Style::Solid), dashed: count(Style::Dashed) }
    });
    let file = arguments.out.display().to_string();
    arguments.common.print(&Report { file, views: views.collect() })?;
    Ok(Verdict::Yes)
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for ViewReport { view, solid, dashed } in &self.views {
            writeln!(f, "{view:<7}{solid:>5} solid{dashed:>5} dashed")?;
        }
        writeln!(f, "Wrote {}.", self.file)
    }
}
