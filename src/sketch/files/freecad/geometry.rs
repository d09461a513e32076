//! A piece of geometry, as the file places it.

use std::f64::consts::PI;

use roxmltree::Node;

use super::number;
use crate::geometry::{Point2, Vector2, heading};

/// The ends of an arc are in counter-clockwise order.
#[derive(Clone, Copy, Debug)]
pub(super) enum Geometry {
    Point(Point2),
    Line([Point2; 2]),
    Circle { center: Point2, radius: f64, ends: Option<[Point2; 2]> },
    Ellipse { center: Point2, axes: [Vector2; 2], ends: Option<[Point2; 2]> },
}

impl Geometry {
    pub fn of(geometry: Node) -> Option<Self> {
        geometry.children().find_map(|node| {
            let place = |prefix: &str| {
                Some(Point2::new(
                    number(node, &format!("{prefix}X"))?,
                    number(node, &format!("{prefix}Y"))?,
                ))
            };
            let tag = node.tag_name().name();
            let conic = |radii: [&str; 2]| {
                let ([x, y], center) = (frame(node), place("Center")?);
                let axes = [x * number(node, radii[0])?, y * number(node, radii[1])?];
                let end = |name| {
                    number(node, name).map(|t| center + axes[0] * t.cos() + axes[1] * t.sin())
                };
                let order = if x.perp(&y) > 0.0 {
                    ["StartAngle", "EndAngle"]
                } else {
                    ["EndAngle", "StartAngle"]
                };
                let ends = if tag.starts_with("Arc") {
                    Some([end(order[0])?, end(order[1])?])
                } else {
                    None
                };
                Some((center, axes, ends))
            };
            Some(match tag {
                "GeomPoint" => Self::Point(place("")?),
                "LineSegment" => Self::Line([place("Start")?, place("End")?]),
                "Circle" | "ArcOfCircle" => {
                    let (center, _, ends) = conic(["Radius"; 2])?;
                    Self::Circle { center, radius: number(node, "Radius")?, ends }
                }
                "Ellipse" | "ArcOfEllipse" => {
                    let (center, axes, ends) = conic(["MajorRadius", "MinorRadius"])?;
                    Self::Ellipse { center, axes, ends }
                }
                _ => return None,
            })
        })
    }

    /// The point that an operand names by its number, or for 0 one that the shape is near.
    pub fn point(&self, part: i64) -> Point2 {
        match (*self, part) {
            (
                Self::Line(ends)
                | Self::Circle { ends: Some(ends), .. }
                | Self::Ellipse { ends: Some(ends), .. },
                1 | 2,
            ) => ends[part as usize - 1],
            (Self::Line([start, end]), _) => start.lerp(&end, 0.5),
            (
                Self::Point(center) | Self::Circle { center, .. } | Self::Ellipse { center, .. },
                _,
            ) => center,
        }
    }
}

/// The directions from which a conic's angles run. Open CASCADE takes the first from the normal
/// alone, so that it swings to y as soon as the normal leans more that way, however little.
fn frame(conic: Node) -> [Vector2; 2] {
    let [x, y, z] =
        ["NormalX", "NormalY", "NormalZ"].map(|name| number(conic, name).unwrap_or(0.0));
    let sense = if z < 0.0 { -1.0 } else { 1.0 };
    let start = if y.abs() > x.abs() { PI / 2.0 } else { 0.0 };
    let first = heading(start + sense * number(conic, "AngleXU").unwrap_or(0.0)) * sense;
    [first, Vector2::new(-first.y, first.x) * sense]
}
