//! Writes one shop drawing as PDF, in the manner of each kind of CAD program, for tests.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::fmt::Write;

use skrifa::MetadataProvider;
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::pen::PathElement;

use crate::geometry::{Curve2, Point2, Vector2, fractions, heading};

const POINTS_A_MILLIMETRE: f64 = 72.0 / 25.4;
/// Of capitals and of arrowheads, in millimetres.
const LETTERING: f64 = 3.0;
/// The plate is 60 by 40 by 3.2, with corners of radius 5 and a hole of diameter 10.
pub(crate) const PLATE: [f64; 3] = [60.0, 3.2, 40.0];
pub(crate) const PLATE_VOLUME: f64 = 3.2 * (60.0 * 40.0 - (100.0 - 25.0 * PI) - 25.0 * PI);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Lettering {
    Text,
    /// Filled, in the shapes of this font file.
    Outlines(&'static [u8]),
    /// Digits of straight pen strokes.
    Strokes,
    None,
}

/// The habits of a program.
#[derive(Clone, Copy)]
pub(crate) struct Manner {
    /// The step of its coordinates, in points.
    pub grid: f64,
    /// Of outlines and of all other lines.
    pub widths: [f64; 2],
    pub has_layers: bool,
    pub has_beziers: bool,
    pub plots_dashes: bool,
    pub fills_arrows: bool,
    pub has_ordinates: bool,
    pub lettering: Lettering,
    /// Drawn size over true size.
    pub scale: f64,
    /// The millimetres in one unit of its dimensions.
    pub unit: f64,
    /// What the title block says.
    pub title: &'static str,
    pub is_turned: bool,
}

/// Short lines on a coarse grid, with pens and no layers.
pub(crate) const CHORDS: Manner = Manner {
    grid: 0.1,
    widths: [0.35, 0.18],
    has_layers: false,
    has_beziers: false,
    plots_dashes: false,
    fills_arrows: true,
    has_ordinates: false,
    lettering: Lettering::Text,
    scale: 2.0,
    unit: 1.0,
    title: "SCALE 2:1",
    is_turned: false,
};
/// Layers, Bézier curves and separate dashes.
pub(crate) const LAYERS: Manner = Manner {
    grid: 0.18,
    widths: [0.5, 0.25],
    has_layers: true,
    has_beziers: true,
    plots_dashes: true,
    ..CHORDS
};

#[derive(Clone, Copy, PartialEq)]
enum Line {
    Visible,
    Hidden,
    Centre,
    Dimension,
    Border,
}

struct Plotter {
    manner: Manner,
    content: String,
}

/// A whole file, with one page.
pub(crate) fn plate(manner: Manner) -> Vec<u8> {
    file(
        &[&plate_page(manner)],
        if manner.is_turned { "/Rotate 90 /MediaBox [0 0 595 842]" } else { "" },
    )
}

/// A file of these content streams, on A4 unless the entries of its pages say otherwise.
pub(crate) fn file(pages: &[&str], entries: &str) -> Vec<u8> {
    let layers = ["Visible", "Hidden", "Center Lines", "Dimensions", "Border"];
    let kids: Vec<String> = (0..pages.len()).map(|page| format!("{} 0 R", 9 + 2 * page)).collect();
    let mut objects = vec![
        "<< /Type /Catalog /Pages 2 0 R /OCProperties << /OCGs [4 0 R 5 0 R 6 0 R 7 0 R 8 0 R] /D << >> >> >>".into(),
        format!("<< /Type /Pages /Kids [{}] /Count {} /MediaBox [0 0 842 595] >>", kids.join(" "), pages.len()),
        "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>".into(),
    ];
    objects.extend(layers.map(|name| format!("<< /Type /OCG /Name ({name}) >>")));
    for content in pages {
        let resources = "/Font << /F 3 0 R >> /Properties << /L0 4 0 R /L1 5 0 R /L2 6 0 R /L3 7 0 R /L4 8 0 R >>";
        objects.push(format!("<< /Type /Page /Parent 2 0 R /Resources << {resources} >> /Contents {} 0 R {entries} >>", objects.len() + 2));
        objects.push(format!("<< /Length {} >>\nstream\n{content}\nendstream", content.len()));
    }
    of_objects(&objects.into_iter().map(String::into_bytes).collect::<Vec<_>>(), "")
}

/// A file of these objects, numbered from 1, of which the first is the catalogue.
pub(crate) fn of_objects(objects: &[Vec<u8>], trailer: &str) -> Vec<u8> {
    let (mut bytes, size) = (b"%PDF-1.5\n".to_vec(), objects.len() + 1);
    let mut index = format!("xref\n0 {size}\n0000000000 65535 f \n");
    for (number, object) in (1..).zip(objects) {
        _ = writeln!(index, "{:010} 00000 n ", bytes.len());
        bytes.extend([format!("{number} 0 obj\n").as_bytes(), object, b"\nendobj\n"].concat());
    }
    let end = format!(
        "{index}trailer\n<< /Size {size} /Root 1 0 R {trailer} >>\nstartxref\n{}\n%%EOF\n",
        bytes.len()
    );
    [bytes, end.into_bytes()].concat()
}

/// The content stream of the plate's three views, in third angle.
pub(crate) fn plate_page(manner: Manner) -> String {
    let content = if manner.is_turned { "0 1 -1 0 595 0 cm\n" } else { "" }.into();
    let mut pen = Plotter { manner, content };
    let [width, thickness, height] = PLATE;
    let view = |x: f64, y: f64| {
        move |a: f64, b: f64| Point2::new(x, y) + Vector2::new(a, b) * manner.scale
    };
    let (front, top, right) = (view(50.13, 55.27), view(50.13, 160.41), view(205.77, 55.27));
    pen.lines(
        Line::Border,
        &[[10.0, 10.0], [287.0, 10.0], [287.0, 200.0], [10.0, 200.0], [10.0, 10.0]]
            .map(Point2::from),
    );
    pen.lines(Line::Border, &[[197.0, 10.0], [197.0, 28.0], [287.0, 28.0]].map(Point2::from));
    pen.text(manner.title, Point2::new(242.0, 17.0), 0.0);

    let centres = [front(55.0, 35.0), front(5.0, 35.0), front(5.0, 5.0), front(55.0, 5.0)];
    for (corner, turn) in (0..4).zip([0.0, FRAC_PI_2, PI, 3.0 * FRAC_PI_2]) {
        let out = heading(turn + FRAC_PI_2) * 5.0 * manner.scale;
        pen.arc(centres[corner], 5.0 * manner.scale, turn, FRAC_PI_2);
        pen.lines(Line::Visible, &[centres[corner] + out, centres[(corner + 1) % 4] + out]);
    }
    pen.arc(front(22.0, 17.0), 5.0 * manner.scale, 0.0, TAU);
    pen.lines(Line::Centre, &[front(13.0, 17.0), front(31.0, 17.0)]);
    pen.lines(Line::Centre, &[front(22.0, 8.0), front(22.0, 26.0)]);
    pen.lines(
        Line::Visible,
        &[
            top(0.0, 0.0),
            top(width, 0.0),
            top(width, thickness),
            top(0.0, thickness),
            top(0.0, 0.0),
        ],
    );
    pen.lines(
        Line::Visible,
        &[
            right(0.0, 0.0),
            right(thickness, 0.0),
            right(thickness, height),
            right(0.0, height),
            right(0.0, 0.0),
        ],
    );
    for side in [-5.0, 5.0] {
        pen.lines(Line::Hidden, &[top(22.0 + side, 0.0), top(22.0 + side, thickness)]);
        pen.lines(Line::Hidden, &[right(0.0, 17.0 + side), right(thickness, 17.0 + side)]);
    }

    if manner.has_ordinates {
        for (x, y) in [(0.0, 5.0), (22.0, 8.0), (width, 5.0)] {
            pen.lines(
                Line::Dimension,
                &[front(x, y) - Vector2::y(), Point2::new(front(x, y).x, 42.0)],
            );
            pen.text(&pen.number(x), Point2::new(front(x, y).x, 37.5), 0.0);
        }
        return pen.content;
    }
    pen.dimension([front(0.0, 5.0), front(width, 5.0)], 0, 36.0);
    pen.dimension([front(0.0, 5.0), front(22.0, 8.0)], 0, 45.0);
    pen.dimension([front(5.0, 0.0), front(5.0, height)], 1, 35.0);
    pen.dimension([top(width, 0.0), top(width, thickness)], 1, top(width, 0.0).x + 14.0);
    let tip = front(22.0, 17.0) + heading(0.8) * 5.0 * manner.scale;
    let bend = tip + heading(0.8) * 14.0;
    pen.lines(Line::Dimension, &[tip, bend, bend + Vector2::x() * 30.0]);
    pen.arrow(tip, heading(0.8));
    pen.text(&format!("Ø{} THRU", pen.number(10.0)), bend + Vector2::new(15.0, 1.0), 0.0);
    pen.content
}

impl Plotter {
    fn number(&self, millimetres: f64) -> String {
        ((millimetres / self.manner.unit * 1e3).round() / 1e3).to_string()
    }

    fn put(&mut self, points: &[Point2], operator: &str) {
        for x in points.iter().flat_map(|point| [point.x, point.y]) {
            _ = write!(
                self.content,
                "{:.3} ",
                (x * POINTS_A_MILLIMETRE / self.manner.grid).round() * self.manner.grid
            );
        }
        _ = writeln!(self.content, "{operator}");
    }

    fn stroke(&mut self, line: Line, pattern: &[f64], path: impl FnOnce(&mut Self)) {
        let width = self.manner.widths[usize::from(line != Line::Visible)] * POINTS_A_MILLIMETRE;
        let pattern: Vec<String> =
            pattern.iter().map(|length| format!("{:.2}", length * POINTS_A_MILLIMETRE)).collect();
        let layer = if self.manner.has_layers {
            format!("/OC /L{} BDC", line as u8)
        } else {
            "/Line BMC".into()
        };
        _ = writeln!(self.content, "{layer} {width:.3} w [{}] 0 d", pattern.join(" "));
        path(self);
        self.content.push_str("S EMC\n");
    }

    fn chain(&mut self, points: &[Point2]) {
        self.put(&points[..1], "m");
        points[1..].iter().for_each(|&point| self.put(&[point], "l"));
    }

    fn lines(&mut self, line: Line, points: &[Point2]) {
        let pattern: &[f64] = match line {
            Line::Hidden => &[1.6, 0.8],
            Line::Centre => &[7.0, 1.0, 1.0, 1.0],
            _ => &[],
        };
        if pattern.is_empty() || !self.manner.plots_dashes {
            return self.stroke(line, pattern, |pen| pen.chain(points));
        }
        // Stretched a little, so that the line ends on a whole dash.
        let (whole, period) =
            (Curve2::Line { from: points[0], to: points[1] }, pattern.iter().sum::<f64>());
        let repeats = ((whole.length() - pattern[0]) / period).round().max(1.0);
        let (total, mut done) = (repeats * period + pattern[0], 0.0);
        for (step, length) in
            pattern.iter().cycle().take(repeats as usize * pattern.len() + 1).enumerate()
        {
            if step % 2 == 0 {
                self.stroke(line, &[], |pen| {
                    pen.chain(&[done, done + length].map(|at| whole.at(at / total)))
                });
            }
            done += length;
        }
    }

    fn arc(&mut self, center: Point2, radius: f64, start: f64, sweep: f64) {
        let at = |angle: f64| center + heading(angle) * radius;
        self.stroke(Line::Visible, &[], |pen| {
            if !pen.manner.has_beziers {
                return pen.chain(&Vec::from_iter(
                    fractions((sweep * 8.0) as usize).map(|t| at(start + sweep * t)),
                ));
            }
            pen.put(&[at(start)], "m");
            for from in (0..(sweep / FRAC_PI_2).round() as u8)
                .map(|quarter| start + f64::from(quarter) * FRAC_PI_2)
            {
                let (to, handle) = (from + FRAC_PI_2, 0.5523 * radius);
                pen.put(
                    &[at(from) + heading(to) * handle, at(to) + heading(from) * handle, at(to)],
                    "c",
                );
            }
        });
    }

    fn arrow(&mut self, tip: Point2, back: Vector2) {
        let (base, side) =
            (tip + back * LETTERING, Vector2::new(-back.y, back.x) * LETTERING / 6.0);
        if self.manner.fills_arrows {
            self.chain(&[tip, base + side, base - side]);
            self.content.push_str("f\n");
        } else {
            self.lines(Line::Dimension, &[base + side, tip, base - side]);
        }
    }

    /// Along x (`axis` 0) or y, with its line at `place` on the other axis.
    fn dimension(&mut self, points: [Point2; 2], axis: usize, place: f64) {
        let (along, across) = (Vector2::ith(axis, 1.0), Vector2::ith(1 - axis, 1.0));
        let tips = points.map(|point| point + across * (place - point[1 - axis]));
        for (point, tip) in points.into_iter().zip(tips) {
            let out = (tip - point).normalize();
            self.lines(Line::Dimension, &[point + out, tip + out * 2.0]);
        }
        let length = (tips[1] - tips[0]).norm();
        let is_tight = length < 4.0 * LETTERING;
        let (inwards, beyond) =
            if is_tight { (-along, along * 2.0 * LETTERING) } else { (along, Vector2::zeros()) };
        self.lines(Line::Dimension, &[tips[0] - beyond, tips[1] + beyond * 3.0]);
        self.arrow(tips[0], inwards);
        self.arrow(tips[1], -inwards);
        let middle = if is_tight { tips[1] + beyond * 2.0 } else { tips[0].lerp(&tips[1], 0.5) };
        self.text(
            &self.number(length / self.manner.scale),
            middle + Vector2::new(-along.y, along.x),
            FRAC_PI_2 * axis as f64,
        );
    }

    /// With the middle of its baseline at a point.
    fn text(&mut self, text: &str, middle: Point2, angle: f64) {
        let (along, up) = (heading(angle), heading(angle + FRAC_PI_2));
        let mut at = middle - along * 0.4 * LETTERING * text.chars().count() as f64;
        match self.manner.lettering {
            Lettering::None => {}
            Lettering::Text => {
                let size = LETTERING / 0.72 * POINTS_A_MILLIMETRE;
                _ = write!(
                    self.content,
                    "BT /F {size:.2} Tf {:.4} {:.4} {:.4} {:.4} ",
                    along.x, along.y, up.x, up.y
                );
                self.put(&[at], &format!("Tm ({}) Tj ET", text.replace('Ø', "\\330")));
            }
            Lettering::Strokes => {
                for letter in text.chars() {
                    let place = |corner: &[u8]| {
                        at + (along * f64::from(corner[0] - b'0')
                            + up * f64::from(corner[1] - b'0'))
                            * LETTERING
                            / 8.0
                    };
                    for stroke in strokes_of(letter).split_whitespace() {
                        self.lines(
                            Line::Dimension,
                            &Vec::from_iter(stroke.as_bytes().chunks(2).map(place)),
                        );
                    }
                    at += along * LETTERING * if letter == '.' { 0.4 } else { 0.85 };
                }
            }
            Lettering::Outlines(font) => {
                for letter in text.chars() {
                    at += along
                        * self.outline(font, letter, |x, y| {
                            at + along * f64::from(x) + up * f64::from(y)
                        });
                }
            }
        }
    }

    /// Fills a letter, and tells how wide it is.
    fn outline(&mut self, font: &[u8], letter: char, place: impl Fn(f32, f32) -> Point2) -> f64 {
        let (font, size) =
            (skrifa::FontRef::new(font).unwrap(), Size::new(LETTERING as f32 * 100.0 / 0.71));
        let glyph = font.charmap().map(letter).unwrap();
        let mut elements: Vec<PathElement> = Vec::new();
        font.outline_glyphs().get(glyph).unwrap().draw(size, &mut elements).unwrap();
        let (place, mut last) = (|x: f32, y: f32| place(x / 100.0, y / 100.0), Point2::origin());
        for element in elements {
            let (points, operator) = match element {
                PathElement::MoveTo { x, y } => (vec![place(x, y)], "m"),
                PathElement::LineTo { x, y } => (vec![place(x, y)], "l"),
                PathElement::QuadTo { cx0, cy0, x, y } => {
                    let [a, b] =
                        [last, place(x, y)].map(|end| end.lerp(&place(cx0, cy0), 2.0 / 3.0));
                    (vec![a, b, place(x, y)], "c")
                }
                PathElement::CurveTo { cx0, cy0, cx1, cy1, x, y } => {
                    (vec![place(cx0, cy0), place(cx1, cy1), place(x, y)], "c")
                }
                PathElement::Close => (Vec::new(), "h"),
            };
            last = points.last().copied().unwrap_or(last);
            self.put(&points, operator);
        }
        self.content.push_str("f\n");
        f64::from(font.glyph_metrics(size, LocationRef::default()).advance_width(glyph).unwrap())
            / 100.0
    }
}

/// Each stroke as its corners, in digits of x and y on a grid that is 8 high.
fn strokes_of(letter: char) -> &'static str {
    match letter {
        '0' => "100107184857514010",
        '1' => "163830",
        '2' => "07184857550050",
        '3' => "071848575544 24445351401001",
        '4' => "40480252",
        '6' => "4828060110405153450504",
        '.' => "1011",
        _ => "",
    }
}
