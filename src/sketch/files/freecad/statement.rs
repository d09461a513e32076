//! A constraint, as the file states it.

use roxmltree::Node;

use super::number;

/// The number of an operand that is not there.
const UNUSED: i64 = -2000;

/// Geometry and one of its points, or 0 for the whole of it.
pub(super) type Operand = (i64, i64);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Type {
    Unknown,
    Coincident,
    Horizontal,
    Vertical,
    Parallel,
    Tangent,
    Distance,
    DistanceX,
    DistanceY,
    Angle,
    Perpendicular,
    Radius,
    Equal,
    OnObject,
    Symmetric,
    Alignment,
    Refraction,
    Block,
    Diameter,
    Weight,
}

/// In the order of their numbers.
const TYPES: [(Type, &str); 20] = [
    (Type::Unknown, "of an unknown type"),
    (Type::Coincident, "coincident"),
    (Type::Horizontal, "horizontal"),
    (Type::Vertical, "vertical"),
    (Type::Parallel, "parallel"),
    (Type::Tangent, "tangent"),
    (Type::Distance, "distance"),
    (Type::DistanceX, "horizontal distance"),
    (Type::DistanceY, "vertical distance"),
    (Type::Angle, "angle"),
    (Type::Perpendicular, "perpendicular"),
    (Type::Radius, "radius"),
    (Type::Equal, "equal"),
    (Type::OnObject, "point on object"),
    (Type::Symmetric, "symmetric"),
    (Type::Alignment, "internal alignment"),
    (Type::Refraction, "refraction"),
    (Type::Block, "block"),
    (Type::Diameter, "diameter"),
    (Type::Weight, "weight"),
];

pub(super) struct Statement {
    pub id: String,
    pub kind: Type,
    pub what: &'static str,
    pub operands: Vec<Operand>,
    pub value: Option<f64>,
    /// Which part of an ellipse an alignment is to: its two axes, and then its two foci, from 1.
    pub part: usize,
    pub is_reference: bool,
}

impl Statement {
    /// From its place in the list and its element. None if it is switched off.
    pub fn of((place, node): (usize, Node)) -> Option<Self> {
        let name = node.attribute("Name").filter(|name| !name.is_empty());
        let whole = |name| number(node, name).map_or(0, |value| value as usize);
        let (kind, what) = *TYPES.get(whole("Type")).unwrap_or(&TYPES[0]);
        (node.attribute("IsActive") != Some("0")).then(|| Self {
            id: name.map_or_else(|| format!("Constraint{place}"), String::from),
            kind,
            what,
            operands: operands(node),
            value: number(node, "Value"),
            part: whole("InternalAlignmentType"),
            is_reference: node.attribute("IsDriving") == Some("0"),
        })
    }
}

/// Newer documents list the operands; older ones have an attribute for each.
fn operands(node: Node) -> Vec<Operand> {
    let numbers = |name| {
        node.attribute(name)?
            .split_whitespace()
            .map(|n| n.parse::<i32>().ok().map(i64::from))
            .collect::<Option<Vec<_>>>()
    };
    let listed =
        || Some(numbers("ElementIds")?.into_iter().zip(numbers("ElementPositions")?).collect());
    let pairs = [["First", "FirstPos"], ["Second", "SecondPos"], ["Third", "ThirdPos"]];
    let first = |name| numbers(name)?.first().copied();
    let apart = || {
        pairs
            .map(|[index, part]| (first(index).unwrap_or(UNUSED), first(part).unwrap_or(0)))
            .to_vec()
    };
    let mut operands: Vec<Operand> = listed().unwrap_or_else(apart);
    operands.retain(|&(index, _)| index != UNUSED);
    operands
}
