//! Writes a page as SVG, at true size, with one group a layer.

use std::f64::consts::PI;

use super::{CAPITAL, Dashes, HATCH_SPACING, Item, Look, Page};
use crate::geometry::{Curve2, Point2, angle_of, fractions};

pub(super) fn svg(page: &Page) -> String {
    let [left, top] = [page.bounds.min.x, -page.bounds.max.y].map(short);
    let [width, height] = [page.bounds.size().x, page.bounds.size().y].map(short);
    let [spacing, weight] = [HATCH_SPACING, 0.18].map(|length| short(length * page.grain));
    let mut text = format!(
        r##"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" viewBox="{left} {top} {width} {height}" fill="none" stroke-linecap="round" stroke-linejoin="round" font-family="Hack, 'DejaVu Sans Mono', Menlo, Consolas, monospace">
<defs><pattern id="lines" width="{spacing}" height="{spacing}" patternUnits="userSpaceOnUse" patternTransform="rotate(-45)"><rect width="{spacing}" height="{weight}" fill="#000"/></pattern></defs>
<rect x="{left}" y="{top}" width="{width}" height="{height}" fill="#fff"/>
"##
    );
    let mut items: Vec<&(Item, Look)> = page.items.iter().collect();
    // Layers keep the order in which they were first drawn on.
    items
        .sort_by_cached_key(|(_, look)| page.items.iter().position(|(_, l)| l.layer == look.layer));
    for layer in items.chunk_by(|a, b| a.1.layer == b.1.layer) {
        text += &format!("<g id=\"{}\">\n", escaped(&layer[0].1.layer));
        text.extend(layer.iter().map(|(item, look)| element(item, look, page.grain) + "\n"));
        text += "</g>\n";
    }
    text + "</svg>\n"
}

fn element(item: &Item, look: &Look, grain: f64) -> String {
    let [red, green, blue] = look.colour;
    let colour = format!("#{red:02x}{green:02x}{blue:02x}");
    match item {
        Item::Curve(curve) => {
            let (path, width) = (path(curve), short(look.weight * grain));
            let lengths = look.dashes.lengths().iter().map(|x| short(x * grain).to_string());
            let dashes = match look.dashes {
                Dashes::None => String::new(),
                _ => format!(r#" stroke-dasharray="{}""#, lengths.collect::<Vec<_>>().join(" ")),
            };
            format!(r#"<path d="{path}" stroke="{colour}" stroke-width="{width}"{dashes}/>"#)
        }
        Item::Text(text) => format!(
            r#"<text transform="translate({}) rotate({})" font-size="{}" fill="{colour}">{}</text>"#,
            place(text.at),
            short(-text.angle.to_degrees()),
            short(text.height / CAPITAL),
            escaped(&text.text),
        ),
        Item::Area(area) => {
            let path: String = area.outlines.iter().map(|outline| chain(outline) + "Z").collect();
            let fill = if area.filled { &colour } else { "url(#lines)" };
            format!(r#"<path d="{path}" fill="{fill}" fill-rule="evenodd"/>"#)
        }
    }
}

fn path(curve: &Curve2) -> String {
    let Some((_, [major, minor], [_, sweep])) = curve.as_conic() else {
        return chain(&curve.polyline(1.0));
    };
    let [rx, ry, turn] = [major.norm(), minor.norm(), -angle_of(major).to_degrees()].map(short);
    let is_clockwise = u8::from(major.perp(&minor) < 0.0);
    // The ends of half a turn, or of a whole one, do not fix a centre well.
    let ends = fractions((sweep / (0.7 * PI)) as usize + 1).skip(1).map(|t| place(curve.at(t)));
    let arcs: String =
        ends.map(|end| format!("A{rx} {ry} {turn} 0 {is_clockwise} {end}")).collect();
    format!("M{}{arcs}", place(curve.at(0.0)))
}

fn chain(points: &[Point2]) -> String {
    let step = |(index, &at)| format!("{}{}", if index == 0 { 'M' } else { 'L' }, place(at));
    points.iter().enumerate().map(step).collect()
}

fn place(point: Point2) -> String {
    format!("{} {}", short(point.x), short(-point.y))
}

/// Without the noise of the last digits, or the sign of a zero.
fn short(number: f64) -> f64 {
    (number * 1e10).round() / 1e10 + 0.0
}

fn escaped(text: &str) -> String {
    let is_allowed =
        |letter: char| !letter.is_control() && !matches!(letter, '\u{fffe}' | '\u{ffff}');
    let text: String = text.chars().filter(|&letter| is_allowed(letter)).collect();
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
