//! The device that the interpreter paints on. It keeps what shows, as a [`Plot`].

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use hayro_interpret::font::{Glyph, GlyphRun, PositionedGlyph};
use hayro_interpret::hayro_cmap::BfString;
use hayro_interpret::hayro_syntax::object::{self, Dict};
use hayro_interpret::pattern::Pattern as Tiles;
use hayro_interpret::{
    BlendMode, ClipPath, Device, DrawMode, DrawProps, FillRule, Image, ImageDrawProps, Paint,
    SoftMask, StrokeProps,
};
use kurbo::{Affine, BezPath, Rect, Shape, Vec2};

use super::clip::Clip;
use crate::drawing::files::Fault;
use crate::drawing::plot::{Fill, Letter, Nib, Path, Piece, Plot, outlines_of, pieces_of};
use crate::drawing::sheet::names;
use crate::drawing::{Hatch, Pattern};
use crate::geometry::{Bounds2, Point2, Vector2};

/// Of subpaths and letters on a page, counted each time that a form repeats one.
const MAX_PATHS: usize = 200_000;
/// Of the lines and curves in them.
const MAX_SEGMENTS: usize = 2_000_000;
/// Of the tests of a link against the edge of a clip.
const MAX_CLIPPING: usize = 200_000_000;
/// Forms can repeat work that paints nothing, which only the clock sees.
const MAX_TIME: Duration = Duration::from_secs(20);
/// The height of a capital in a font's own units, of which 1,000 are its size.
const CAPITAL: f64 = 720.0;
/// A filled shape up to this many millimetres is an arrowhead or a letter, and its rim is no line.
const SMALL_FILL: f64 = 10.0;
/// Ink that is this light in every channel, or this faint, does not show on paper.
const WHITE: u8 = 250;
const FAINT: u8 = 8;

pub(super) struct Recorder {
    plot: Plot,
    nibs: BTreeMap<Nib, usize>,
    clips: Vec<Clip>,
    /// For each open span of marked content, its layer if it names one.
    layers: Vec<Option<String>>,
    last_fill: Option<BezPath>,
    paths: usize,
    segments: usize,
    clipping: usize,
    started: Instant,
}

impl Recorder {
    pub fn new(paper: Rect) -> Self {
        let outlines = outlines_of(&paper.to_path(0.1));
        Self {
            plot: Plot::blank(Bounds2::of(outlines.concat())),
            nibs: BTreeMap::new(),
            clips: vec![Clip::new(&outlines, false)],
            layers: Vec::new(),
            last_fill: None,
            paths: 0,
            segments: 0,
            clipping: 0,
            started: Instant::now(),
        }
    }

    pub fn finish(self) -> Plot {
        self.plot
    }

    /// Unwinds out of the interpreter when a limit is passed.
    fn spend(&mut self, paths: usize, segments: usize) {
        self.paths += paths;
        self.segments += segments;
        let cause = if self.paths > MAX_PATHS {
            format!("has more than the limit of {MAX_PATHS} paths and letters, with repeats")
        } else if self.segments > MAX_SEGMENTS {
            format!("has more than the limit of {MAX_SEGMENTS} segments, with repeats")
        } else if self.clipping > MAX_CLIPPING {
            "has too many lines under too intricate a clip to be read".into()
        } else if self.started.elapsed() > MAX_TIME {
            format!("takes more than the limit of {} s to paint", MAX_TIME.as_secs())
        } else {
            return;
        };
        std::panic::resume_unwind(Box::new(Fault::new(cause)));
    }

    fn shows(&mut self, point: Point2) -> bool {
        self.clipping += self.clips.iter().map(Clip::cost).sum::<usize>();
        self.clips.iter().all(|clip| clip.contains(point))
    }

    fn stroke(&mut self, path: &BezPath, props: &DrawProps, stroke: &StrokeProps) {
        let Some(colour) = ink_of(&props.paint) else { return };
        if self.last_fill.take().is_some_and(|fill| fill == *path) {
            return;
        }
        let width = f64::from(stroke.line_width) * props.transform.determinant().abs().sqrt();
        let nib = Nib {
            layer: self.layers.iter().rev().flatten().next().cloned().unwrap_or_default(),
            microns: (width * 1e3).round() as u32,
            colour,
            pattern: pattern_of(&stroke.dash_array),
        };
        let nib = *self.nibs.entry(nib).or_insert_with_key(|nib| {
            self.plot.nibs.push(nib.clone());
            self.plot.nibs.len() - 1
        });
        for pieces in pieces_of(&(props.transform * path)) {
            self.spend(1, 0);
            for path in self.clipped(Path { pieces, nib }) {
                self.plot.paths.push(path);
            }
        }
    }

    fn clipped(&mut self, whole: Path) -> Vec<Path> {
        let (bounds, mut paths) = (whole.bounds(), vec![whole]);
        for clip in self.clips.iter().filter(|clip| !clip.holds(bounds)) {
            let cut = |path: Path| {
                let (points, nib) = (path.points(), path.nib);
                self.clipping += points.len() * clip.cost();
                let stretches =
                    (self.clipping <= MAX_CLIPPING).then(|| clip.cut(&points)).flatten();
                let stretch = |points| Path { pieces: vec![Piece::Lines(points)], nib };
                stretches.map_or(vec![path], |all| all.into_iter().map(stretch).collect())
            };
            paths = paths.into_iter().flat_map(cut).collect();
        }
        paths
    }

    fn fill(&mut self, path: &BezPath, props: &DrawProps) {
        let outlines = outlines_of(&(props.transform * path));
        self.spend(outlines.len(), 0);
        let bounds = Bounds2::of(outlines.iter().flatten().copied());
        if !self.clips.iter().all(|clip| clip.bounds.overlaps(&bounds)) {
            return;
        }
        if matches!(&props.paint, Paint::Pattern(tiles) if matches!(**tiles, Tiles::Tiling(_))) {
            self.plot.tiled.push(Hatch { outlines, filled: false });
        } else if ink_of(&props.paint).is_some() {
            self.last_fill = (bounds.size().max() <= SMALL_FILL).then(|| path.clone());
            self.plot.fills.push(Fill { outlines });
        }
    }

    fn letter(&mut self, glyph: &PositionedGlyph, transform: Affine) {
        let transform = transform * glyph.transform();
        let (advance, outline) = match &**glyph {
            Glyph::Outline(glyph) => (glyph.advance_width(), Some(glyph)),
            Glyph::Type3(glyph) => (glyph.advance_width(), None),
        };
        let text = glyph.as_unicode().map(|text| match text {
            BfString::Char(letter) => letter.to_string(),
            BfString::String(letters) => letters,
        });
        // A font of drafting signs keeps them under the codes of ordinary letters.
        let font = outline.and_then(|glyph| glyph.font_data()?.postscript_name);
        let is_of_signs = font.is_some_and(|name| name.to_lowercase().contains("gdt"));
        let is_private =
            |letter: char| letter.is_control() || ('\u{e000}'..='\u{f8ff}').contains(&letter);
        let text = text.filter(|text| !is_of_signs && !text.contains(is_private));
        let shape = outline.filter(|_| text.is_none()).map(|glyph| transform * glyph.outline());
        let way = |x, y| {
            let Vec2 { x, y } =
                (transform * kurbo::Point::new(x, y)).to_vec2() - transform.translation();
            Vector2::new(x, y)
        };
        let Some(along) = way(1.0, 0.0).try_normalize(0.0) else { return };
        let letter = Letter {
            text: text.unwrap_or_default(),
            at: Point2::new(transform.translation().x, transform.translation().y),
            along,
            width: way(advance.map_or(0.8 * CAPITAL, f64::from), 0.0).norm(),
            height: along.perp(&way(0.0, CAPITAL)).abs(),
            is_guessed: false,
        };
        if letter.height.is_normal() && letter.width.is_finite() && self.shows(letter.at) {
            self.plot
                .letters
                .push((letter, shape.map(|shape| Fill { outlines: outlines_of(&shape) })));
        }
    }
}

impl<'a> Device<'a> for Recorder {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        self.spend(0, path.elements().len());
        if let DrawMode::Fill(_) | DrawMode::FillAndStroke(..) = mode {
            self.fill(path, &props);
        }
        if let DrawMode::Stroke(stroke) | DrawMode::FillAndStroke(_, stroke) = mode {
            self.stroke(path, &props, stroke);
        }
    }

    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        self.spend(run.glyphs().len(), 0);
        if !matches!(mode, DrawMode::Invisible) && ink_of(&props.paint).is_some() {
            run.glyphs().iter().for_each(|glyph| self.letter(glyph, props.transform));
        }
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        self.spend(1, 0);
        let pixels = f64::from(image.width()) * f64::from(image.height());
        self.plot.pictured += props.transform.determinant().abs() * pixels;
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        self.spend(0, clip.path.elements().len());
        self.clips.push(Clip::new(&outlines_of(&clip.path), clip.fill == FillRule::EvenOdd));
    }

    fn pop_clip(&mut self) {
        self.clips.truncate((self.clips.len() - 1).max(1));
    }

    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}

    fn pop_transparency_group(&mut self) {}

    fn begin_marked_content(&mut self, tag: &[u8], properties: Option<&Dict<'_>>) {
        self.spend(0, 1);
        let name =
            properties.filter(|_| tag == b"OC").and_then(|all| all.get::<object::String>(b"Name"));
        self.layers.push(name.map(|name| decoded(name.as_bytes())));
    }

    fn end_marked_content(&mut self) {
        self.layers.pop();
    }
}

/// The colour, unless it does not show on white paper. A gradient counts as no ink.
fn ink_of(paint: &Paint) -> Option<[u8; 3]> {
    let Paint::Color(colour) = paint else { return None };
    let [red, green, blue, opacity] = colour.to_rgba().to_rgba8();
    (opacity > FAINT && red.min(green).min(blue) < WHITE).then_some([red, green, blue])
}

fn pattern_of(dashes: &[f32]) -> Pattern {
    // An odd number of lengths is run through twice, with dashes and gaps changing places.
    let lengths = dashes.iter().cycle().take(dashes.len() * (1 + dashes.len() % 2));
    let signs = [1.0, -1.0].into_iter().cycle();
    let lengths: Vec<f64> =
        lengths.zip(signs).map(|(&length, sign)| f64::from(length) * sign).collect();
    names::pattern_of("", &lengths)
}

/// A text string is marked as Unicode, or else it is nearly Latin-1.
fn decoded(bytes: &[u8]) -> String {
    let text = std::str::from_utf8(bytes).map(String::from);
    text.unwrap_or_else(|_| encoding_rs::WINDOWS_1252.decode(bytes).0.into_owned())
}
