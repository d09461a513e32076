//! The trade's words for a region that some solids fill and others leave empty, and for where it
//! is.

use std::fmt;

use super::element::rounded;
use crate::geometry::{Bounds3, Surface, Vector3};
use crate::solid::{Complex, FaceId};

/// What is nearer than this share of the part's size to its middle is in the middle.
const MIDDLE: f64 = 0.1;
/// A face closes a side of a region if its normal leans that way by more than this.
const FACING: f64 = 0.3;

/// Faces go right round a cylinder if their box spans this share of its diameter both ways.
const WHOLE_DIAMETER: f64 = 0.99;

/// A face between a region and something that all the solids agree on.
pub(super) struct Wall {
    pub face: FaceId,
    /// Whether the normal of its surface points out of the region.
    pub is_outward: bool,
    /// Whether there is material beyond it.
    pub is_closed: bool,
    /// Whether it carries on a face that every solid has.
    pub is_flush: bool,
}

/// What a region is, seen as a feature of the part: a pocket, a slot, a boss and so on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FormFeature {
    kind: Kind,
    /// If a cylinder goes all round it.
    diameter: Option<f64>,
    /// A pocket or a hole is still there when the region is filled.
    is_sunk: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Cavity,
    Pocket,
    Opening,
    Notch,
    Slot,
    Corner,
    Step,
    Web,
    Boss,
    Body,
}

impl FormFeature {
    /// Tells a region by which of its six sides are mostly material.
    pub(super) fn of(walls: &[Wall], complex: &Complex) -> Self {
        let mut closure = [[0.0; 2]; 3];
        for wall in walls {
            let face = &complex.faces[wall.face];
            let normal = face.patch.surface.normal(face.inner_point(&complex.wireframe));
            let (out, size) = (if wall.is_outward { normal } else { -normal }, face.bounds.size());
            for axis in (0..3).filter(|&axis| out[axis].abs() > FACING) {
                let area = size[(axis + 1) % 3] * size[(axis + 2) % 3];
                closure[axis][usize::from(out[axis] > 0.0)] +=
                    if wall.is_closed { area } else { -area };
            }
        }
        let closed = closure.map(|sides| sides.iter().filter(|&&area| area > 0.0).count());
        let pairs = closed.iter().filter(|&&sides| sides == 2).count();
        let kind = match (closed.iter().sum::<usize>(), pairs) {
            _ if walls.iter().all(|wall| wall.is_closed) => Kind::Cavity,
            (5.., _) => Kind::Pocket,
            (4, 2) => Kind::Opening,
            (4, _) => Kind::Notch,
            (3, 1) => Kind::Slot,
            (3, _) => Kind::Corner,
            (2, 1) => Kind::Web,
            (2, _) => Kind::Step,
            (1, _) => Kind::Boss,
            _ => Kind::Body,
        };
        let is_sunk = walls.iter().all(|wall| wall.is_closed || !wall.is_flush);
        let sides = walls.iter().filter(|wall| wall.is_closed == (kind != Kind::Boss));
        Self { kind, diameter: diameter(sides, complex), is_sunk }
    }

    /// The region is so much of the part that it is no help in finding a place.
    pub fn is_body(&self) -> bool {
        self.kind == Kind::Body
    }

    /// How it is made, when none, some or all of the region is material.
    pub(super) fn way(&self, filled: usize, of: usize) -> &'static str {
        let words = match self.kind {
            Kind::Cavity => ["hollow", "partly hollow", "solid"],
            Kind::Pocket if self.is_sunk => ["deep", "partly deep", "shallow"],
            Kind::Opening => ["cut through", "partly cut", "closed"],
            Kind::Boss | Kind::Web => ["absent", "partly present", "present"],
            _ => ["cut out", "partly cut", "filled"],
        };
        words[usize::from(filled > 0) + usize::from(filled == of)]
    }

    /// Such as "64 pockets".
    pub fn counted(&self, count: usize) -> String {
        let one = self.to_string();
        match (count, one.strip_suffix('y')) {
            (1, _) => format!("1 {one}"),
            (_, Some(stem)) => format!("{count} {stem}ies"),
            _ if one.ends_with(['s', 'h']) => format!("{count} {one}es"),
            _ => format!("{count} {one}s"),
        }
    }
}

/// That of the one cylinder which some walls go right round.
fn diameter<'a>(walls: impl Iterator<Item = &'a Wall>, complex: &Complex) -> Option<f64> {
    let faces = walls.map(|wall| &complex.faces[wall.face]);
    let round = faces.filter_map(|face| match face.patch.surface {
        Surface::Turned(turned) => Some((face, 2.0 * turned.as_cylinder()?)),
        Surface::Plane(_) => None,
    });
    let round: Vec<_> = round.collect();
    let &(first, diameter) = round.first()?;
    let size = Bounds3::around(round.iter().map(|(face, _)| face.bounds)).size();
    let spans = size.iter().filter(|&&across| across >= WHOLE_DIAMETER * diameter).count();
    let is_one = round.iter().all(|(face, _)| face.surface == first.surface);
    (is_one && round.len() >= 4 && spans >= 2).then(|| rounded(diameter))
}

impl fmt::Display for FormFeature {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (self.kind, self.diameter) {
            (Kind::Pocket | Kind::Opening, Some(diameter)) => write!(f, "Ø{diameter} hole"),
            (Kind::Boss, Some(diameter)) => write!(f, "Ø{diameter} boss"),
            (kind, _) => f.write_str(match kind {
                Kind::Cavity => "cavity",
                Kind::Pocket => "pocket",
                Kind::Opening => "opening",
                Kind::Notch => "notch",
                Kind::Slot => "slot",
                Kind::Corner => "corner",
                Kind::Step => "step",
                Kind::Web => "web",
                Kind::Boss => "boss",
                Kind::Body => "body",
            }),
        }
    }
}

/// Where a box is in a part, as in "at the upper front left" or "in the middle".
pub(super) fn whereabouts(place: Bounds3, part: Bounds3) -> String {
    let off: Vector3 = (place.center() - part.center()).component_div(&part.size());
    match [off.x, off.y, off.z].map(|share| i8::from(share > MIDDLE) - i8::from(share < -MIDDLE)) {
        [0, 0, 0] => "in the middle".into(),
        [0, 0, 1] => "at the top".into(),
        [0, 0, _] => "at the bottom".into(),
        steps => format!("at the {}", bearing(steps)),
    }
}

/// A direction, as in "upper front left".
pub(super) fn bearing([x, y, z]: [i8; 3]) -> String {
    let words = [(z, "lower", "upper"), (y, "front", "back"), (x, "left", "right")];
    let named = words.into_iter().filter(|&(step, ..)| step != 0);
    Vec::from_iter(named.map(|(step, low, high)| if step < 0 { low } else { high })).join(" ")
}
