//! Terms in writing, cut short where they would no longer be read.

use std::fmt::{self, Display, Formatter};

use super::{Op, Shape, Term};
use crate::program::exact::affine::{Affine, ORIGIN, Vector};
use crate::program::exact::real::Real;

const SHOWN_DEPTH: usize = 3;
const SHOWN_PARTS: usize = 5;

impl Display for Term {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(&written(self, SHOWN_DEPTH))
    }
}

fn written(term: &Term, depth: usize) -> String {
    let list = |name: &str| format!("{name}({})", parts(term, depth).join(", "));
    match term.op() {
        Op::Empty => "nullpict".into(),
        Op::Shape(shape, place) => placed(shape, place),
        Op::Transform(map) => format!("{map} × {}", parts(term, depth + 1).concat()),
        Op::Union => list("union"),
        Op::Intersection => list("intersection"),
        Op::Difference => list("difference"),
        Op::Hull => list("hull"),
        Op::Minkowski { .. } => list("minkowski"),
        Op::Offset(amount, _) => list(&format!("offset[{amount}]")),
        Op::Revolve { angle, steps, .. } => list(&format!("revolve[{angle}° in {steps} steps]")),
        Op::Sweep(sweep) => {
            let [x, y] = &sweep.scale;
            list(&format!("extrude[twist {}°, scale {x}, {y}]", sweep.twist))
        }
        Op::Projection { cut: true } => list("section"),
        Op::Projection { cut: false } => list("projection"),
        Op::Unknown { name, .. } => format!("unknown[{name}]"),
        Op::Picture { shown, patches } => {
            let acts = parts(term, depth).into_iter().zip(shown).enumerate();
            let acts = acts.map(|(index, (part, shown))| match (patches, shown) {
                _ if index == SHOWN_PARTS => format!(" + {part}"),
                (false, true) => format!(" + display({part})"),
                (false, false) => format!(" + deldisplay({part})"),
                (true, true) => format!(" + inspatch(nullpict, Rs({part}))"),
                (true, false) => format!(" + inspatch(nullpict, Rd({part}))"),
            });
            format!("nullpict{}", acts.collect::<String>())
        }
    }
}

fn parts(term: &Term, depth: usize) -> Vec<String> {
    let shown = if depth == 0 { 0 } else { SHOWN_PARTS };
    let mut parts: Vec<_> =
        term.parts().iter().take(shown).map(|part| written(part, depth - 1)).collect();
    if term.parts().len() > shown {
        parts.push(format!("… {} more", term.parts().len() - shown));
    }
    parts
}

fn placed(shape: &Shape, place: &Affine) -> String {
    let [x, y, z] = &place.axes;
    let at = tuple(&place.origin);
    let name = match shape {
        Shape::Cube => "octv".into(),
        Shape::Cylinder { facets, top } if top.is_one() => format!("cylinder[{facets}]"),
        Shape::Cylinder { facets, top } => format!("cone[{facets}, top × {top}]"),
        Shape::Sphere { facets } => format!("sphere[{facets}]"),
        Shape::Oval => "oval".into(),
        Shape::Prism(rings) => format!("prism[{}]", rings.iter().map(Vec::len).sum::<usize>()),
        Shape::Polyhedron(body) => format!("polyhedron[{}]", body.1.len()),
    };
    match diagonal(place) {
        Some([x, y, z]) => format!("{name}({x} × {y} × {z} at {at})"),
        None => format!("{name}({}, {}, {} at {at})", tuple(x), tuple(y), tuple(z)),
    }
}

fn tuple([x, y, z]: &Vector) -> String {
    format!("({x}, {y}, {z})")
}

fn diagonal(map: &Affine) -> Option<[&Real; 3]> {
    let is_diagonal = (0..3).all(|i| (0..3).all(|j| i == j || map.axes[i][j].is_zero()));
    is_diagonal.then(|| [0, 1, 2].map(|i| &map.axes[i][i]))
}

impl Display for Affine {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let [x, y, z] = self.axes.each_ref().map(tuple);
        let linear = match diagonal(self) {
            Some(factors) if factors.iter().all(|factor| factor.is_one()) => {
                return write!(f, "move{}", tuple(&self.origin));
            }
            Some([x, y, z]) => format!("scale({x}, {y}, {z})"),
            None => format!("map({x}, {y}, {z})"),
        };
        if self.origin != ORIGIN {
            write!(f, "move{} × ", tuple(&self.origin))?;
        }
        f.write_str(&linear)
    }
}
