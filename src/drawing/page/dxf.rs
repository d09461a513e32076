//! Writes a page as DXF 2010, in millimetres, with one layer a role.

use std::f64::consts::{FRAC_PI_4, TAU};

use acadrust::entities::hatch::{
    BoundaryEdge, BoundaryPath, HatchPattern, HatchPatternLine, PolylineEdge,
};
use acadrust::entities::{self, EntityType};
use acadrust::io::dxf::DxfWriter;
use acadrust::tables::linetype::LineTypeElement;
use acadrust::tables::{Layer, LineType};
use acadrust::types::{self, Color, DxfVersion, LineWeight};
use acadrust::{CadDocument, DxfError};

use super::{Dashes, HATCH_SPACING, Item, Look, Page};
use crate::drawing::{Hatch, Text};
use crate::geometry::{Curve2, Point2, Tolerance, heading};

/// The only weights that DXF allows, in hundredths of a millimetre.
const WEIGHTS: [i16; 23] = [
    5, 9, 13, 15, 18, 20, 25, 30, 35, 40, 50, 53, 60, 70, 80, 90, 100, 106, 120, 140, 158, 200, 211,
];

pub(super) fn dxf(page: &Page) -> Result<Vec<u8>, String> {
    let bytes = document(page).and_then(|document| DxfWriter::new(&document).write_to_vec());
    bytes.map_err(|why| why.to_string())
}

fn document(page: &Page) -> Result<CadDocument, DxfError> {
    const MILLIMETRES: i16 = 4;
    let mut document = CadDocument::with_version(DxfVersion::AC1024);
    let header = &mut document.header;
    (header.insertion_units, header.measurement) = (MILLIMETRES, 1);
    header.linetype_scale = page.grain;
    header.model_space_extents_min = in_space(page.bounds.min);
    header.model_space_extents_max = in_space(page.bounds.max);
    for dashes in [Dashes::Even, Dashes::Chain] {
        let linetype = LineType { handle: document.allocate_handle(), ..linetype(dashes) };
        document.line_types.add(linetype)?;
    }
    for (item, look) in &page.items {
        if !document.layers.contains(&look.layer) {
            let layer = Layer {
                handle: document.allocate_handle(),
                line_type: name_of(look.dashes).into(),
                line_weight: weight(look),
                ..Layer::new(&look.layer)
            };
            document.layers.add(layer)?;
        }
        document.add_entity(entity(item, look, page.grain))?;
    }
    Ok(document)
}

fn name_of(dashes: Dashes) -> &'static str {
    match dashes {
        Dashes::None => "Continuous",
        Dashes::Even => "HIDDEN",
        Dashes::Chain => "CENTER",
    }
}

pub(in crate::drawing) fn linetype(dashes: Dashes) -> LineType {
    let mut linetype = LineType::new(name_of(dashes));
    for pair in dashes.lengths().chunks_exact(2) {
        linetype.add_element(LineTypeElement::dash(pair[0]));
        linetype.add_element(LineTypeElement::space(pair[1]));
    }
    LineType { pattern_length: dashes.lengths().iter().sum(), ..linetype }
}

fn weight(look: &Look) -> LineWeight {
    let is_enough = |&weight: &i16| f64::from(weight) >= (look.weight * 100.0).round();
    LineWeight::Value(WEIGHTS.into_iter().find(is_enough).unwrap_or(WEIGHTS[WEIGHTS.len() - 1]))
}

fn entity(item: &Item, look: &Look, grain: f64) -> EntityType {
    let mut entity = match item {
        Item::Curve(curve) => curve_entity(curve),
        Item::Text(text) => text_entity(text),
        Item::Area(area) => EntityType::Hatch(hatch_entity(area, grain).into()),
    };
    let common = entity.common_mut();
    common.layer.clone_from(&look.layer);
    (common.linetype, common.line_weight) = (name_of(look.dashes).into(), weight(look));
    // Black is left to the layer, whose colour turns white on a dark screen.
    if let [r, g, b] = look.colour
        && look.colour != [0; 3]
    {
        common.color = Color::Rgb { r, g, b };
    }
    entity
}

pub(in crate::drawing) fn curve_entity(curve: &Curve2) -> EntityType {
    match *curve {
        Curve2::Line { from, to } => {
            EntityType::Line(entities::Line::from_points(in_space(from), in_space(to)))
        }
        Curve2::Arc { center, radius, sweep, .. } if sweep >= TAU - Tolerance::ROUNDING => {
            EntityType::Circle(entities::Circle::from_center_radius(in_space(center), radius))
        }
        Curve2::Arc { center, radius, start, sweep } => {
            let [start, end] = [start, start + sweep].map(|angle| angle.rem_euclid(TAU));
            let arc =
                entities::Arc::from_center_radius_angles(in_space(center), radius, start, end);
            EntityType::Arc(arc)
        }
        Curve2::Ellipse { center, major, minor, start, sweep } => {
            let first = if major.perp(&minor) > 0.0 { start } else { -start - sweep };
            let (axis, ratio) = (in_space(major.into()), minor.norm() / major.norm());
            EntityType::Ellipse(entities::Ellipse {
                start_parameter: first.rem_euclid(TAU),
                end_parameter: first.rem_euclid(TAU) + sweep,
                ..entities::Ellipse::from_center_axes(in_space(center), axis, ratio)
            })
        }
        Curve2::Free { ref points } => EntityType::LwPolyline(entities::LwPolyline {
            plinegen: true,
            ..entities::LwPolyline::from_points(points.iter().copied().map(in_plane).collect())
        }),
    }
}

fn text_entity(text: &Text) -> EntityType {
    // Two per cent signs would start a code, and so would a backslash before `U+`.
    let plain = text.text.replace("%%", "%%%%%%").replace("\\U+", "\\U+005CU+");
    let plain: String = plain.chars().filter(|letter| !letter.is_control()).collect();
    let entity = entities::Text::with_value(plain, in_space(text.at));
    EntityType::Text(entity.with_height(text.height).with_rotation(text.angle))
}

fn hatch_entity(area: &Hatch, grain: f64) -> entities::Hatch {
    let mut pattern = HatchPattern::new("ANSI31");
    pattern.add_line(HatchPatternLine {
        angle: FRAC_PI_4,
        base_point: in_plane(Point2::origin()),
        offset: in_plane((heading(3.0 * FRAC_PI_4) * HATCH_SPACING * grain).into()),
        dash_lengths: Vec::new(),
    });
    let mut hatch =
        if area.filled { entities::Hatch::solid() } else { entities::Hatch::with_pattern(pattern) };
    for outline in &area.outlines {
        let mut path = BoundaryPath::external();
        path.flags.set_polyline(true);
        let points = outline.iter().copied().map(in_plane).collect();
        path.add_edge(BoundaryEdge::Polyline(PolylineEdge::new(points, true)));
        hatch.add_path(path);
    }
    hatch
}

fn in_plane(point: Point2) -> types::Vector2 {
    types::Vector2::new(point.x, point.y)
}

fn in_space(point: Point2) -> types::Vector3 {
    types::Vector3::new(point.x, point.y, 0.0)
}
