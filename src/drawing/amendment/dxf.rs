//! Changes a few lines of a DXF or DWG file, and leaves its layers, blocks and dimensions as they
//! are.

use std::io::Cursor;

use acadrust::CadDocument;
use acadrust::entities::{EntityCommon, EntityType};
use acadrust::io::dxf::{DxfReader, DxfWriter};
use acadrust::types::{Handle, LineWeight, Vector3};

use crate::drawing::files::dwg;
use crate::drawing::files::dxf::shapes;
use crate::drawing::page::{Dashes, curve_entity, linetype};
use crate::drawing::{Amendment, Mark, Pattern, Sheet};
use crate::geometry::{Curve2, Point2, Tolerance, fractions};

/// The file as DXF with an amendment made. `None` unless it reads back as just that, which it does
/// not if a line that is to go lies in a block, or the sheet is seen through viewports.
pub(super) fn amended(original: &[u8], sheet: &Sheet, amendment: &Amendment) -> Option<Vec<u8>> {
    // The reader and the writer are not ours, so a panic in them is a file that they cannot take.
    let bytes = std::panic::catch_unwind(|| {
        let mut document = match dwg::is_dwg(original) {
            true => dwg::document(original).ok()?,
            false => DxfReader::from_reader(Cursor::new(original.to_vec())).ok()?.read().ok()?,
        };
        let erased: Vec<&Mark> = amendment.erased.iter().map(|&mark| &sheet.marks[mark]).collect();
        erase(&mut document, &erased)?;
        amendment.drawn.iter().try_for_each(|mark| draw(&mut document, mark))?;
        DxfWriter::new(&document).write_to_vec().ok()
    });
    let bytes = bytes.ok()??;
    let read = Sheet::from_bytes(&sheet.file, &bytes).ok()?;
    let has = |mark: &Mark| {
        read.marks
            .iter()
            .any(|it| it.pen.pattern == mark.pen.pattern && is_same(&it.curve, &mark.curve))
    };
    let is_right = read.marks.len() + amendment.erased.len()
        == sheet.marks.len() + amendment.drawn.len()
        && (read.unit, read.texts.len(), read.dimensions.len())
            == (sheet.unit, sheet.texts.len(), sheet.dimensions.len())
        && amendment.drawn.iter().all(has);
    is_right.then_some(bytes)
}

/// A polyline that loses a side becomes its other sides.
fn erase(document: &mut CadDocument, marks: &[&Mark]) -> Option<()> {
    let is_erased = |curve: &Curve2, common: &EntityCommon| {
        marks.iter().any(|mark| mark.pen.layer == common.layer && is_same(&mark.curve, curve))
    };
    let entities =
        document.model_space_entities().map(|entity| (entity.common().clone(), curves_of(entity)));
    let touched: Vec<_> =
        entities.filter(|(common, curves)| curves.iter().any(|it| is_erased(it, common))).collect();
    for (common, curves) in touched {
        document.remove_entity(common.handle)?;
        for curve in curves.iter().filter(|curve| !is_erased(curve, &common)) {
            let mut entity = curve_entity(curve);
            *entity.common_mut() = EntityCommon { handle: Handle::NULL, ..common.clone() };
            document.add_entity(entity).ok()?;
        }
    }
    Some(())
}

fn draw(document: &mut CadDocument, Mark { curve, pen, .. }: &Mark) -> Option<()> {
    if pen.pattern == Pattern::Dashed && !document.line_types.contains(&pen.linetype) {
        let handle = document.allocate_handle();
        document
            .line_types
            .add(acadrust::tables::LineType { handle, ..linetype(Dashes::Even) })
            .ok()?;
    }
    let layer = document.layers.get(&pen.layer);
    let is_by_layer =
        layer.is_some_and(|layer| layer.line_type.eq_ignore_ascii_case(&pen.linetype));
    let weight = LineWeight::Value((pen.weight * 100.0).round() as i16);
    let has_own_weight = pen.weight > 0.0 && layer.is_none_or(|layer| layer.line_weight != weight);

    let mut entity = curve_entity(curve);
    let common = entity.common_mut();
    common.layer.clone_from(&pen.layer);
    if !is_by_layer {
        common.linetype.clone_from(&pen.linetype);
    }
    if has_own_weight {
        common.line_weight = weight;
    }
    document.add_entity(entity).ok().map(drop)
}

fn curves_of(entity: &EntityType) -> Vec<Curve2> {
    let flat = |point: Vector3| Point2::new(point.x, point.y);
    match entity {
        EntityType::Line(line) => vec![Curve2::Line { from: flat(line.start), to: flat(line.end) }],
        EntityType::Circle(circle) => vec![Curve2::circle(flat(circle.center), circle.radius)],
        EntityType::Arc(arc) => {
            let [start, sweep] = shapes::sweep(arc.start_angle, arc.end_angle);
            vec![Curve2::Arc { center: flat(arc.center), radius: arc.radius, start, sweep }]
        }
        EntityType::LwPolyline(polyline) => {
            let vertices = polyline
                .vertices
                .iter()
                .map(|it| (Point2::new(it.location.x, it.location.y), it.bulge));
            shapes::polyline(&vertices.collect::<Vec<_>>(), polyline.is_closed)
        }
        _ => Vec::new(),
    }
}

fn is_same(a: &Curve2, b: &Curve2) -> bool {
    let reach = Tolerance::REWRITTEN * a.bounds().size().max();
    let lies_on = |a: &Curve2, b: &Curve2| fractions(4).all(|t| b.distance(a.at(t)) <= reach);
    lies_on(a, b) && lies_on(b, a)
}
