//! Lengths, transforms and view boxes.

use nalgebra::Matrix3;
use roxmltree::Node;
use svgtypes::{Length, LengthListParser, LengthUnit, Transform, ViewBox};

use crate::drawing::Unit;
use crate::drawing::files::Fault;
use crate::geometry::Vector2;

/// CSS fixes a pixel at a 96th of an inch.
const PIXELS_A_MILLIMETRE: f64 = 96.0 / 25.4;

/// In user units, or `None` for a length that depends on a font or on its container.
pub(super) fn in_pixels(length: Length) -> Option<f64> {
    let pixels = match length.unit {
        LengthUnit::None | LengthUnit::Px => 1.0,
        LengthUnit::Mm => PIXELS_A_MILLIMETRE,
        LengthUnit::Cm => 10.0 * PIXELS_A_MILLIMETRE,
        LengthUnit::In => 96.0,
        LengthUnit::Pt => 96.0 / 72.0,
        LengthUnit::Pc => 16.0,
        _ => return None,
    };
    Some(length.number * pixels)
}

/// An attribute in user units; 0 if it is left out.
pub(super) fn length(node: Node, name: &str) -> Result<f64, Fault> {
    let Some(text) = node.attribute(name) else { return Ok(0.0) };
    let Some(Ok(length)) = LengthListParser::from(text.trim()).next() else {
        let text: String = text.chars().take(40).collect();
        return Err(Fault::new(format!("{name}={text:?} is not a number")));
    };
    let whole = node.ancestors().find_map(view_box).map_or(Vector2::zeros(), |(_, size)| size);
    let whole = if name.contains('y') || name == "height" { whole.y } else { whole.x };
    let is_share = length.unit == LengthUnit::Percent;
    Ok(in_pixels(length).unwrap_or(length.number * if is_share { whole / 100.0 } else { 16.0 }))
}

pub(super) fn transform(text: &str) -> Result<Matrix3<f64>, Fault> {
    let plain = text.replace("px", "").replace("deg", "").replace("none", "");
    let Transform { a, b, c, d, e, f } =
        plain.parse().map_err(|why| Fault::new(format!("a transform cannot be read: {why}")))?;
    Ok(Matrix3::new(a, c, e, b, d, f, 0.0, 0.0, 1.0))
}

/// The sheet has its origin at the page's lower left corner. It is in millimetres if the page's
/// size has a unit, and otherwise in the file's user units.
pub(super) fn page(root: Node) -> (Matrix3<f64>, Option<Unit>) {
    let given = ["width", "height"].map(|name| root.attribute(name)?.trim().parse::<Length>().ok());
    let has_unit =
        given.iter().flatten().any(|&x| x.unit != LengthUnit::None && in_pixels(x).is_some());
    let [width, height] = given.map(|length| length.and_then(in_pixels));
    let (size, page_from_user) = match view_box(root) {
        Some((corner, size)) if has_unit => {
            let scale = width.map(|x| x / size.x).or(height.map(|y| y / size.y)).unwrap_or(1.0);
            let port = Vector2::new(size.x * scale, height.unwrap_or(size.y * scale));
            (port, fit(root, corner, size, port))
        }
        Some((corner, size)) => (size, Matrix3::new_translation(&-corner)),
        None => (Vector2::new(0.0, height.unwrap_or(0.0)), Matrix3::identity()),
    };
    let scale = if has_unit { 1.0 / PIXELS_A_MILLIMETRE } else { 1.0 };
    let upright = Matrix3::new(scale, 0.0, 0.0, 0.0, -scale, scale * size.y, 0.0, 0.0, 1.0);
    (upright * page_from_user, has_unit.then_some(Unit::Millimetre))
}

/// An inner `svg`, or a `symbol`, in the port that an element gives it.
pub(super) fn nested(port: Node, content: Node) -> Result<Matrix3<f64>, Fault> {
    let shift = Matrix3::new_translation(&Vector2::new(length(port, "x")?, length(port, "y")?));
    let Some((corner, size)) = view_box(content) else { return Ok(shift) };
    let outer = port.ancestors().skip(1).find_map(view_box).map_or(size, |(_, size)| size);
    let side = |name: &str, whole: f64| {
        let given = [port, content].into_iter().find(|node| node.has_attribute(name));
        given.map_or(Ok(whole), |node| length(node, name))
    };
    let port = Vector2::new(side("width", outer.x)?, side("height", outer.y)?);
    Ok(shift * fit(content, corner, size, port))
}

fn view_box(node: Node) -> Option<(Vector2, Vector2)> {
    let ViewBox { x, y, w, h } = node.attribute("viewBox")?.parse().ok()?;
    Some((Vector2::new(x, y), Vector2::new(w, h)))
}

/// Maps a view box into a port, as `preserveAspectRatio` says.
fn fit(node: Node, corner: Vector2, size: Vector2, port: Vector2) -> Matrix3<f64> {
    let rule = node.attribute("preserveAspectRatio").unwrap_or_default();
    let stretch = port.component_div(&size);
    let even = if rule.contains("slice") { stretch.max() } else { stretch.min() };
    let scales = if rule.contains("none") { stretch } else { Vector2::repeat(even) };
    let share = |[low, high]: [&str; 2]| match (rule.contains(low), rule.contains(high)) {
        (true, _) => 0.0,
        (_, true) => 1.0,
        _ => 0.5,
    };
    let shares = Vector2::new(share(["xMin", "xMax"]), share(["YMin", "YMax"]));
    let spare = (port - size.component_mul(&scales)).component_mul(&shares);
    Matrix3::new_nonuniform_scaling(&scales)
        .prepend_translation(&-corner)
        .append_translation(&spare)
}
