//! The flags that say where a drawing is and how to read it, and the report of how it was read.

use std::fmt;
use std::path::PathBuf;

use serde::Serialize;
use serde::de::{DeserializeOwned, IntoDeserializer, value};

use super::outcome::Failure;
use crate::drawing::{
    HiddenLines, Note, Projection, Reading, Role, Settings, Sheet, Side, Source, Unit, ViewBox,
    ViewName,
};
use crate::geometry::{Curve2, Point2};
use crate::support::FileError;

const VIEW_FILES: &str = "One file a view";
const READING: &str = "Reading the drawing";

/// A drawing and how to read it. Flatten this into a command.
#[derive(clap::Args, Clone, Debug)]
pub(super) struct DrawingArguments {
    /// The sheet: a PDF, DXF, DWG or SVG file
    #[arg(value_name = "DRAWING")]
    pub sheet: Option<PathBuf>,
    #[command(flatten)]
    pub flags: ReadingFlags,
}

/// All of [`DrawingArguments`] but the sheet, for a command that names its own files.
#[derive(clap::Args, Clone, Debug)]
pub(super) struct ReadingFlags {
    /// The front view
    #[arg(long, value_name = "FILE", help_heading = VIEW_FILES)]
    front: Option<PathBuf>,
    /// The view from above
    #[arg(long, value_name = "FILE", help_heading = VIEW_FILES)]
    top: Option<PathBuf>,
    /// The view from the right
    #[arg(long, value_name = "FILE", help_heading = VIEW_FILES)]
    right: Option<PathBuf>,
    /// The view from the left
    #[arg(long, value_name = "FILE", help_heading = VIEW_FILES)]
    left: Option<PathBuf>,
    /// The view from behind
    #[arg(long, value_name = "FILE", help_heading = VIEW_FILES)]
    back: Option<PathBuf>,
    /// The view from below
    #[arg(long, value_name = "FILE", help_heading = VIEW_FILES)]
    bottom: Option<PathBuf>,
    /// The view from the right or the left, whichever has a solid
    #[arg(long, value_name = "FILE", help_heading = VIEW_FILES)]
    side: Option<PathBuf>,

    /// Which page of a PDF, from 1; auto is the first that has views
    #[arg(long, value_name = "N", default_value = "auto", value_parser = auto(page), help_heading = READING)]
    page: Auto<usize>,
    /// Which part of a sheet that has the views of several, from 1; auto is the largest
    #[arg(long, value_name = "N", default_value = "auto", value_parser = auto(page), help_heading = READING)]
    part: Auto<usize>,
    /// How the views are laid out: auto, first or third (angle)
    #[arg(long, default_value = "auto", value_parser = auto(word::<Projection>), help_heading = READING)]
    projection: Auto<Projection>,
    /// How hidden edges are drawn: auto, dashed, solid or omitted
    #[arg(long, value_name = "HOW", default_value = "auto", value_parser = auto(word::<HiddenLines>), help_heading = READING)]
    hidden_lines: Auto<HiddenLines>,
    /// Points closer than this are one point; auto is the tightest that closes the drawing
    #[arg(long, value_name = "MM", default_value = "auto", value_parser = auto(length), help_heading = READING)]
    tolerance: Auto<f64>,
    /// What the file's numbers are in: auto, um, mm, cm, dm, m, mil, in, ft or yd
    #[arg(long, alias = "unit", default_value = "auto", value_parser = auto(word::<Unit>), help_heading = READING)]
    units: Auto<Unit>,
    /// Drawn size to true size, such as 2:1; auto asks the dimensions
    #[arg(long, default_value = "auto", value_parser = auto(ratio), help_heading = READING)]
    scale: Auto<f64>,
    /// Box and name a view by two corners on the sheet, such as front=0,0,90,60 (once a view)
    #[arg(long = "view", value_name = "SIDE=X,Y,X,Y", value_parser = view_box, help_heading = READING)]
    boxes: Vec<ViewBox>,
    /// Give a layer a role: visible, hidden, centre, construction, frame, dimension, text, hatch,
    /// cut or other
    #[arg(long = "layer", value_name = "NAME=ROLE", value_parser = layer_role, help_heading = READING)]
    layers: Vec<(String, Role)>,
    /// Give a role to the curve nearest to a point of the sheet, such as 40,12.5=hidden
    #[arg(long = "line", value_name = "X,Y=ROLE", value_parser = line_role, allow_hyphen_values = true, help_heading = READING)]
    lines: Vec<(Point2, Role)>,
    /// Give the depth of the hole or pocket at a point of the sheet, such as 40,12.5=6
    #[arg(long = "depth", value_name = "X,Y=MM", value_parser = depth, allow_hyphen_values = true, help_heading = READING)]
    depths: Vec<(Point2, f64)>,
}

/// A value, or `auto`. Clap gives a bare `Option` another meaning.
#[derive(Clone, Copy, Debug)]
struct Auto<T>(Option<T>);

impl DrawingArguments {
    /// The sheet, and the settings to read it with.
    pub fn open(&self) -> Result<(Sheet, Settings), Failure> {
        if let Some(folder) = self.sheet.as_ref().filter(|path| path.is_dir()) {
            let cause = "is a folder, not a file; `trivue batch` solves all the drawings in one";
            return Err(FileError::new(folder, cause).into());
        }
        self.flags.open(self.sheet.clone())
    }
}

impl ReadingFlags {
    /// That sheet or else the files of single views, and the settings to read them with.
    pub fn open(&self, sheet: Option<PathBuf>) -> Result<(Sheet, Settings), Failure> {
        let sheet = Sheet::open(&self.source(sheet)?)?;
        let settings = self.settings(&sheet)?;
        Ok((sheet, settings))
    }

    pub fn names_a_page(&self) -> bool {
        self.page.0.is_some()
    }

    /// The same flags, with that page if one is given.
    pub fn on_page(&self, page: Option<usize>) -> Self {
        Self { page: Auto(page.or(self.page.0)), ..self.clone() }
    }

    pub fn source(&self, sheet: Option<PathBuf>) -> Result<Source, Failure> {
        let files = [&self.front, &self.top, &self.right, &self.left, &self.back, &self.bottom];
        let named = Side::ALL.map(ViewName::Of).into_iter().zip(files);
        let named = named.chain([(ViewName::EitherSide, &self.side)]);
        let views: Vec<_> = named.filter_map(|(name, file)| Some((name, file.clone()?))).collect();
        let usage = |text: &str| Err(Failure::Usage(text.into()));
        match (sheet, views.len()) {
            (Some(sheet), 0) => Ok(match self.page.0 {
                Some(page) => Source::Page(sheet, page),
                None => Source::Sheet(sheet),
            }),
            (None, 2..) if self.page.0.is_some() => {
                usage("--page is for one sheet, not for one file a view")
            }
            (Some(_), _) => usage("give one sheet or one file a view, not both"),
            (None, 0) => usage("give a drawing, or one file a view with --front, --top and --side"),
            (None, 1) => usage("one view is not enough: give at least two"),
            (None, _) => Ok(Source::Views(views)),
        }
    }

    fn settings(&self, sheet: &Sheet) -> Result<Settings, Failure> {
        let mut settings = Settings {
            projection: self.projection.0,
            hidden_lines: self.hidden_lines.0,
            tolerance: self.tolerance.0,
            unit: self.units.0,
            scale: self.scale.0,
            views: self.boxes.clone(),
            part: self.part.0,
            ..Settings::default()
        };
        self.depths.iter().for_each(|&(at, depth)| settings.set_depth(at, depth));
        for (name, role) in &self.layers {
            settings.layers.insert(layer_named(sheet, name)?, *role);
        }
        for &(point, role) in &self.lines {
            let curves = sheet.marks.iter().map(|mark| &mark.curve);
            let nearer = |a: &&Curve2, b: &&Curve2| a.distance(point).total_cmp(&b.distance(point));
            curves.min_by(nearer).into_iter().for_each(|curve| settings.set_line_role(curve, role));
        }
        Ok(settings)
    }
}

fn layer_named(sheet: &Sheet, name: &str) -> Result<String, Failure> {
    let layers = sheet.layers();
    let found = layers.iter().find(|layer| layer.to_lowercase() == name.to_lowercase());
    found.map(|&layer| layer.to_owned()).ok_or_else(|| {
        let (file, layers) = (sheet.file.display(), layers.join(", "));
        Failure::Usage(format!("{file} has no lines on a layer {name:?}; its layers are {layers}"))
    })
}

/// How a sheet was read, as a command's report gives it under the key `reading`.
#[derive(Clone, Debug, Serialize)]
pub(super) struct ReadingReport {
    projection: Projection,
    hidden_lines: HiddenLines,
    tolerance: f64,
    millimetres_per_unit: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    other_unit: Option<Unit>,
    views: Vec<ViewBox>,
    parts: usize,
    healed: Vec<Note>,
    assumed: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    layout_faults: Vec<String>,
    #[serde(skip)]
    summary: String,
}

impl From<&Reading> for ReadingReport {
    fn from(reading: &Reading) -> Self {
        Self {
            projection: reading.drawing.projection,
            hidden_lines: reading.drawing.hidden_lines,
            tolerance: reading.drawing.tolerance,
            millimetres_per_unit: reading.millimetres,
            other_unit: reading.other_unit,
            views: reading.views.clone(),
            parts: reading.parts,
            healed: reading.healed.clone(),
            assumed: reading.assumed.clone(),
            layout_faults: reading.layout_faults.clone(),
            summary: reading.summary(),
        }
    }
}

impl fmt::Display for ReadingReport {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.layout_faults.iter().try_for_each(|sentence| writeln!(f, "{sentence}"))?;
        writeln!(f, "{}", self.summary)?;
        let mut sentences = self.assumed.iter().chain(self.healed.iter().map(|note| &note.text));
        sentences.try_for_each(|sentence| writeln!(f, "  {sentence}"))
    }
}

fn auto<T>(
    parse: fn(&str) -> Result<T, String>,
) -> impl Fn(&str) -> Result<Auto<T>, String> + Clone {
    move |text| Ok(Auto(if text == "auto" { None } else { Some(parse(text)?) }))
}

/// A flag takes the same words as a saved file.
pub(super) fn word<T: DeserializeOwned>(text: &str) -> Result<T, String> {
    let text = text.to_lowercase().replace("center", "centre");
    T::deserialize(text.into_deserializer())
        .map_err(|why: value::Error| why.to_string().replace("variant", "word"))
}

fn numbers<const N: usize>(text: &str, between: char) -> Option<[f64; N]> {
    let number = |part: &str| part.trim().parse().ok().filter(|x: &f64| x.is_finite());
    text.split(between).map(number).collect::<Option<Vec<f64>>>()?.try_into().ok()
}

pub(super) fn length(text: &str) -> Result<f64, String> {
    let length = numbers(text, ',').map(|[length]| length).filter(|&length| length >= 0.0);
    length.ok_or_else(|| "expected auto, or millimetres such as 0.05".into())
}

fn page(text: &str) -> Result<usize, String> {
    text.parse()
        .ok()
        .filter(|&page| page > 0)
        .ok_or_else(|| "expected auto, or a number from 1".into())
}

fn ratio(text: &str) -> Result<f64, String> {
    let ratio = numbers(text, ':').map(|[drawn, real]| drawn / real);
    let ratio = ratio.or(numbers(text, ':').map(|[ratio]| ratio));
    ratio
        .filter(|ratio| ratio.is_normal() && *ratio > 0.0)
        .ok_or("expected a scale such as 2:1".into())
}

fn view_box(text: &str) -> Result<ViewBox, String> {
    let parts = text.split_once('=').and_then(|(side, rest)| Some((side, numbers(rest, ',')?)));
    let (side, [x0, y0, x1, y1]) = parts.ok_or("expected a box such as front=0,0,90,60")?;
    Ok(ViewBox::new(word(side)?, Point2::new(x0, y0), Point2::new(x1, y1)))
}

fn layer_role(text: &str) -> Result<(String, Role), String> {
    let (name, role) =
        text.rsplit_once('=').ok_or("expected a layer and a role, such as L2=hidden")?;
    Ok((name.to_owned(), word(role)?))
}

fn line_role(text: &str) -> Result<(Point2, Role), String> {
    let parts = text.split_once('=').and_then(|(point, role)| Some((numbers(point, ',')?, role)));
    let ([x, y], role) = parts.ok_or("expected a point and a role, such as 40,12.5=hidden")?;
    Ok((Point2::new(x, y), word(role)?))
}

fn depth(text: &str) -> Result<(Point2, f64), String> {
    let parts = text
        .split_once('=')
        .and_then(|(point, depth)| Some((numbers(point, ',')?, numbers(depth, ',')?)));
    let ([x, y], [depth]) = parts
        .filter(|(_, [depth])| *depth > 0.0)
        .ok_or("expected a point and a depth above 0, such as 40,12.5=6")?;
    Ok((Point2::new(x, y), depth))
}
