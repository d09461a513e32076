//! The flags that say where a drawing is and how to read it.

use std::path::PathBuf;

use super::values::{
    Auto, auto, depth, layer_role, line_role, ordinal, ratio, tolerance, view_box, word,
};
use crate::cli::outcome::Failure;
use crate::drawing::{
    HiddenLines, Projection, Role, Settings, Sheet, Side, Source, Unit, ViewBox, ViewName,
};
use crate::geometry::{Bounds2, Curve2, Point2};
use crate::support::FileError;

const VIEW_FILES: &str = "One file a view";
const READING: &str = "Reading the drawing";

/// A drawing and how to read it.
#[derive(clap::Args, Clone, Debug)]
pub(in crate::cli) struct DrawingArguments {
    /// The sheet: a PDF, DXF, DWG or SVG file
    #[arg(value_name = "DRAWING")]
    sheet: Option<PathBuf>,
    #[command(flatten)]
    flags: ReadingFlags,
}

/// All of [`DrawingArguments`] but the sheet, for a command that names its own files.
#[derive(clap::Args, Clone, Debug)]
pub(in crate::cli) struct ReadingFlags {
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
    /// A side view, if you do not know whether it is from the right or the left
    #[arg(long, value_name = "FILE", help_heading = VIEW_FILES)]
    side: Option<PathBuf>,

    /// The page of a PDF, from 1; auto takes the first that has views
    #[arg(long, value_name = "N", default_value = "auto", value_parser = auto(ordinal), help_heading = READING)]
    page: Auto<usize>,
    /// The part to read, from 1, if the sheet shows several; auto takes the largest
    #[arg(long, value_name = "N", default_value = "auto", value_parser = auto(ordinal), help_heading = READING)]
    part: Auto<usize>,
    /// How the views are laid out: auto, first or third (angle)
    #[arg(long, default_value = "auto", value_parser = auto(word::<Projection>), help_heading = READING)]
    projection: Auto<Projection>,
    /// How hidden edges are drawn: auto, dashed, solid or omitted
    #[arg(long, value_name = "HOW", default_value = "auto", value_parser = auto(word::<HiddenLines>), help_heading = READING)]
    hidden_lines: Auto<HiddenLines>,
    /// Points closer than this count as one; auto takes the least that closes all gaps
    #[arg(long, value_name = "MM", default_value = "auto", value_parser = auto(tolerance), help_heading = READING)]
    tolerance: Auto<f64>,
    /// The unit of the file's coordinates: auto, um, mm, cm, dm, m, mil, in, ft or yd
    #[arg(long, alias = "unit", default_value = "auto", value_parser = auto(word::<Unit>), help_heading = READING)]
    units: Auto<Unit>,
    /// Drawn size to true size, such as 2:1; auto works it out from the dimensions
    #[arg(long, default_value = "auto", value_parser = auto(ratio), help_heading = READING)]
    scale: Auto<f64>,
    /// Say where a view is, by two corners on the sheet, such as front=0,0,90,60; repeat it for
    /// each view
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
    /// Opens the given sheet, or else the files of single views, with the settings to read them by.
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
        warn_of_stray_points(sheet, "--depth", self.depths.iter().map(|it| it.0));
        warn_of_stray_points(sheet, "--line", self.lines.iter().map(|it| it.0));
        self.depths.iter().for_each(|&(at, depth)| settings.set_depth(at, depth));
        for (name, role) in &self.layers {
            settings.layers.insert(layer_named(sheet, name)?, *role);
        }
        for &(point, role) in &self.lines {
            let curves = sheet.marks.iter().map(|mark| &mark.curve);
            let nearer = |a: &&Curve2, b: &&Curve2| a.distance(point).total_cmp(&b.distance(point));
            if let Some(curve) = curves.min_by(nearer) {
                settings.set_line_role(curve, role);
            }
        }
        Ok(settings)
    }
}

/// A point that is off the sheet was measured in other units, or from another corner.
fn warn_of_stray_points(sheet: &Sheet, flag: &str, points: impl Iterator<Item = Point2>) {
    /// Of the sheet's size, so that a point may be just beside its outermost line.
    const MARGIN: f64 = 0.05;
    let drawn = || Bounds2::around(sheet.marks.iter().map(|mark| mark.curve.bounds()));
    for point in
        points.filter(|&point| !drawn().grown(MARGIN * drawn().size().max()).contains(point))
    {
        let (file, x, y) = (sheet.file.display(), point.x, point.y);
        eprintln!(
            "trivue: warning: {flag} {x},{y} is off {file}; `trivue read` shows where its views are"
        );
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
