//! A page of lines, lettering and hatching, to be saved as DXF, SVG or PDF.

mod cutting_line;
mod dxf;
mod layout;
mod pdf;
#[cfg(feature = "window")]
mod printing;
mod svg;
mod title_block;

use std::path::Path;

use nalgebra::{Matrix2, Rotation2};

pub(super) use self::dxf::{curve_entity, linetype};
pub(crate) use self::layout::Layout;
pub(crate) use self::pdf::pdf;
#[cfg(feature = "window")]
pub(crate) use self::printing::Ink;
use super::{Hatch, Role, Sheet, Text};
use crate::geometry::{Bounds2, Curve2, Point2, Vector2};
use crate::support::{FileError, write_atomically};

/// The height of ordinary lettering on paper, in millimetres (ISO 3098).
pub(crate) const LETTERING: f64 = 3.5;
/// A4 on its side, in millimetres.
pub(crate) const A4: Vector2 = Vector2::new(297.0, 210.0);
/// Between hatching lines on paper, in millimetres.
const HATCH_SPACING: f64 = 2.5;
/// The height of a capital as a share of the font's size.
const CAPITAL: f64 = 0.73;

/// Red, green and blue.
pub(crate) type Colour = [u8; 3];

/// What is drawn on one page, in millimetres with y upwards.
///
/// DXF and SVG keep the page's own coordinates, so that a part drawn at true size reads back at
/// true size. PDF is for print, and is scaled to paper.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Page {
    pub bounds: Bounds2,
    /// How many of the page's units print as one millimetre. Weights, dashes and arrowheads are
    /// sized for paper.
    pub grain: f64,
    items: Vec<(Item, Look)>,
}

#[derive(Clone, Debug, PartialEq)]
enum Item {
    Curve(Curve2),
    Text(Text),
    Area(Hatch),
}

/// How something is drawn. A [`Role`] converts to its usual look.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Look {
    /// Its name is one that reads back as the role.
    layer: String,
    dashes: Dashes,
    /// In millimetres on paper.
    weight: f64,
    colour: Colour,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dashes {
    None,
    Even,
    Chain,
}

impl Page {
    /// An empty sheet of paper, of this size in millimetres.
    pub fn paper(size: Vector2) -> Self {
        let bounds = Bounds2 { min: Point2::origin(), max: size.into() };
        Self { bounds, grain: 1.0, items: Vec::new() }
    }

    /// A sheet as it was read, in its own coordinates times `millimetres`. A mark with no look is
    /// left out.
    pub fn of_sheet(sheet: &Sheet, millimetres: f64, look: impl Fn(usize) -> Option<Look>) -> Self {
        let mut drawn = Self::paper(Vector2::zeros());
        for (place, mark) in sheet.marks.iter().enumerate() {
            drawn.items.extend(look(place).map(|look| (Item::Curve(mark.curve.clone()), look)));
        }
        let texts = sheet.texts.iter().map(|text| (Item::Text(text.clone()), Role::Text.into()));
        let areas = sheet.hatches.iter().map(|area| (Item::Area(area.clone()), Role::Hatch.into()));
        drawn.items.extend(texts.chain(areas));
        let mut page = Self::paper(Vector2::zeros());
        page.place(&drawn, millimetres, Vector2::zeros());
        page.grain = grain_to_fit(sheet.bounds().size() * millimetres, A4);
        page.fit_bounds();
        page
    }

    pub fn curve(&mut self, curve: Curve2, look: impl Into<Look>) {
        self.items.push((Item::Curve(curve), look.into()));
    }

    pub fn line(&mut self, from: Point2, to: Point2, look: impl Into<Look>) {
        self.curve(Curve2::Line { from, to }, look);
    }

    pub fn rectangle(&mut self, Bounds2 { min, max }: Bounds2, look: impl Into<Look>) {
        let (look, corners) =
            (look.into(), [min, [max.x, min.y].into(), max, [min.x, max.y].into()]);
        (0..4).for_each(|side| self.line(corners[side], corners[(side + 1) % 4], look.clone()));
    }

    /// One line of lettering that starts at a point, with capitals `height` millimetres high on
    /// paper. Every letter is [`Text::LETTER_WIDTH`] heights wide.
    pub fn text(&mut self, text: &str, at: Point2, height: f64, look: impl Into<Look>) {
        let text = text.chars().map(|letter| if letter.is_control() { ' ' } else { letter });
        let text = Text { text: text.collect(), at, height: height * self.grain, angle: 0.0 };
        self.items.push((Item::Text(text), look.into()));
    }

    /// Lettering whose middle is at a point.
    pub fn label(&mut self, text: &str, middle: Point2, height: f64, look: impl Into<Look>) {
        let size = Vector2::new(text.chars().count() as f64 * Text::LETTER_WIDTH, 1.0) * height;
        self.text(text, middle - size * self.grain / 2.0, height, look);
    }

    pub fn arrow(&mut self, from: Point2, tip: Point2, look: impl Into<Look>) {
        let look: Look = look.into();
        let back = (from - tip).try_normalize(0.0).unwrap_or_default() * LETTERING * self.grain;
        let barb = |angle: f64| tip + Rotation2::new(angle) * back;
        self.line(from, tip + back / 2.0, look.clone());
        self.fill(vec![vec![tip, barb(0.2), barb(-0.2)]], look);
    }

    /// Inks what an odd number of the outlines enclose.
    pub fn fill(&mut self, outlines: Vec<Vec<Point2>>, look: impl Into<Look>) {
        self.items.push((Item::Area(Hatch { outlines, filled: true }), look.into()));
    }

    /// Hatches what an odd number of the outlines enclose.
    pub fn hatch(&mut self, outlines: Vec<Vec<Point2>>) {
        self.items.push((Item::Area(Hatch { outlines, filled: false }), Role::Hatch.into()));
    }

    /// Copies another page onto this one, with `point * scale + shift` for each of its points.
    pub fn place(&mut self, other: &Self, scale: f64, shift: Vector2) {
        let map = |point: &Point2| point * scale + shift;
        let moved = |item: &Item| match item {
            Item::Curve(curve) => Item::Curve(curve.mapped(&(Matrix2::identity() * scale), shift)),
            Item::Text(text) => {
                Item::Text(Text { at: map(&text.at), height: text.height * scale, ..text.clone() })
            }
            Item::Area(area) => Item::Area(Hatch {
                outlines: area.outlines.iter().map(|all| all.iter().map(map).collect()).collect(),
                filled: area.filled,
            }),
        };
        self.items.extend(other.items.iter().map(|(item, look)| (moved(item), look.clone())));
    }

    /// Makes the page just hold what is on it, with a margin.
    pub fn fit_bounds(&mut self) {
        const MARGIN: f64 = 10.0;
        let drawn = Some(Bounds2::around(self.boxes())).filter(|bounds| !bounds.is_empty());
        self.bounds = drawn.unwrap_or(Bounds2::of([Point2::origin()])).grown(MARGIN * self.grain);
    }

    /// The box round each thing on the page.
    fn boxes(&self) -> impl Iterator<Item = Bounds2> {
        self.items.iter().map(|(item, _)| match item {
            Item::Curve(curve) => curve.bounds(),
            Item::Text(text) => Bounds2::of([text.at, text.at + (text.center() - text.at) * 2.0]),
            Item::Area(area) => area.bounds(),
        })
    }

    /// The page in the format that a file's name ends in: `.dxf`, `.svg` or `.pdf`.
    pub fn to_bytes(&self, file: &Path) -> Result<Vec<u8>, FileError> {
        let extension = file.extension().unwrap_or_default().to_ascii_lowercase();
        let bytes = match extension.to_str() {
            Some("dxf") => dxf::dxf(self),
            Some("svg") => Ok(svg::svg(self).into_bytes()),
            Some("pdf") => pdf(std::slice::from_ref(self)),
            _ => Err("its name must end in .dxf, .svg or .pdf".into()),
        };
        bytes.map_err(|why| FileError::new(file, format!("cannot be written: {why}")))
    }

    pub fn save(&self, file: &Path) -> Result<(), FileError> {
        write_atomically(file, &self.to_bytes(file)?)
    }
}

/// The grain of the largest standard scale (ISO 5455) at which a size fits on paper.
pub(crate) fn grain_to_fit(size: Vector2, paper: Vector2) -> f64 {
    let least = size.component_div(&paper).max().clamp(1e-9, 1e12);
    let power = 10f64.powi(least.log10().floor() as i32);
    let mut grains = [1.0, 2.0, 5.0].into_iter().map(|digit| digit * power);
    grains.find(|&grain| grain >= least).unwrap_or(10.0 * power)
}

impl From<Role> for Look {
    fn from(role: Role) -> Self {
        let (layer, dashes, weight) = match role {
            Role::Visible => ("VISIBLE", Dashes::None, 0.5),
            Role::Hidden => ("HIDDEN", Dashes::Even, 0.25),
            Role::Centre => ("CENTRE", Dashes::Chain, 0.18),
            Role::Construction => ("CONSTRUCTION", Dashes::None, 0.13),
            Role::Frame => ("FRAME", Dashes::None, 0.35),
            Role::Dimension => ("DIMENSION", Dashes::None, 0.18),
            Role::Text => ("TEXT", Dashes::None, 0.25),
            Role::Hatch => ("HATCH", Dashes::None, 0.18),
            Role::Cut => ("CUTTING", Dashes::None, 0.7),
            Role::Other => ("ANNOTATION", Dashes::None, 0.25),
        };
        Self { layer: layer.into(), dashes, weight, colour: [0; 3] }
    }
}

impl From<super::Style> for Look {
    fn from(style: super::Style) -> Self {
        Self::from(if style == super::Style::Solid { Role::Visible } else { Role::Hidden })
    }
}

impl Look {
    #[must_use]
    pub fn coloured(self, colour: Colour) -> Self {
        Self { colour, ..self }
    }

    /// With a width of this many millimetres on paper.
    #[must_use]
    pub fn weighted(self, weight: f64) -> Self {
        Self { weight, ..self }
    }

    #[must_use]
    pub fn dashed(self, dashes: Dashes) -> Self {
        Self { dashes, ..self }
    }
}

impl Dashes {
    /// Dashes and gaps by turns, in millimetres on paper.
    fn lengths(self) -> &'static [f64] {
        match self {
            Self::None => &[],
            Self::Even => &[3.0, 1.2],
            Self::Chain => &[9.0, 1.2, 1.2, 1.2],
        }
    }
}

#[cfg(test)]
mod tests;
