//! A history as a program that runs alone.

mod openscad;
mod python;

use super::History;
use super::design::{Corner, Feature, Places, Profile, Row, Shape, Size};

const COLUMNS: usize = 100;
/// A script that would be longer than this does without the comments and gaps between features.
const MOST_LINES: usize = 120;
const AXES: [&str; 3] = ["x", "y", "z"];

/// A language that a [`History`] can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Script {
    /// Python for build123d. It leaves the solid, with its true surfaces, in `part`.
    Build123d,
    /// OpenSCAD, which makes round faces of facets.
    OpenScad,
}

impl Script {
    /// The usual ending of a file's name, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Build123d => "py",
            Self::OpenScad => "scad",
        }
    }
}

impl History {
    /// The text of a script that builds the solid.
    pub fn script(&self, script: Script) -> String {
        let write = |is_roomy| {
            let mut writer = Writer { history: self, text: String::new(), is_roomy };
            match script {
                Script::Build123d => python::write(&mut writer),
                Script::OpenScad => openscad::write(&mut writer),
            }
            writer.text
        };
        Some(write(true))
            .filter(|text| text.lines().count() <= MOST_LINES)
            .unwrap_or_else(|| write(false))
    }
}

struct Writer<'a> {
    history: &'a History,
    text: String,
    is_roomy: bool,
}

/// What a script's features need defined.
#[derive(Default)]
struct Needs {
    arcs: bool,
    drill: bool,
    countersink: bool,
    mirrors: bool,
    rims: bool,
}

impl Writer<'_> {
    fn line(&mut self, line: &str) {
        self.text.extend([line, "\n"]);
    }

    fn size(&self, size: &Size) -> String {
        size.text(&self.history.parameters)
    }

    fn sizes<'s>(&self, sizes: impl IntoIterator<Item = &'s Size>) -> String {
        sizes.into_iter().map(|size| self.size(size)).collect::<Vec<_>>().join(", ")
    }

    /// The numbers of each corner. A third is the bend of the side that follows.
    fn corners(&self, corners: &[Corner], [open, close]: [char; 2]) -> Vec<String> {
        let corner = |it: &Corner| match it.bend {
            0.0 => format!("{open}{}{close}", self.sizes(&it.at)),
            bend => format!("{open}{}, {bend}{close}", self.sizes(&it.at)),
        };
        corners.iter().map(corner).collect()
    }

    /// Items between a head and a tail: on one line if they fit, and else filling lines between.
    fn list(&mut self, head: &str, items: &[String], tail: &str) {
        let whole = format!("{head}{}{tail}", items.join(", "));
        if whole.chars().count() <= COLUMNS {
            return self.line(&whole);
        }
        let margin = &head[..head.len() - head.trim_start().len()];
        let mut line = head.to_owned();
        for (place, item) in items.iter().enumerate() {
            if place == 0 && self.is_roomy || line.len() + item.len() + 1 > COLUMNS {
                self.line(std::mem::replace(&mut line, format!("{margin}    ")).trim_end());
            }
            line.extend([item, ", "]);
        }
        match self.is_roomy {
            true => self.line(&format!("{}\n{margin}{tail}", line.trim_end())),
            false => self.line(&format!("{}{tail}", line.trim_end_matches([',', ' ']))),
        }
    }

    fn caveat(&mut self, comment: &str) {
        if let Some(sentence) = self.history.caveat() {
            self.line(&format!("{comment} {sentence}\n"));
        }
    }

    /// One to a line, each with what the sheet says of it.
    fn parameters(&mut self, end: &str, comment: &str) {
        for parameter in &self.history.parameters {
            let stated =
                parameter.stated.iter().map(|text| format!("  {comment} on the sheet: {text}"));
            self.line(&format!(
                "{} = {}{end}{}",
                parameter.name,
                parameter.value,
                stated.collect::<String>()
            ));
        }
    }

    fn heading(&mut self, feature: &Feature, comment: &str) {
        if self.is_roomy {
            self.line(&format!("\n{comment} {}", feature.summary));
        }
    }

    /// For a list of places: each coordinate that is the same in all, and for each place the
    /// coordinates that differ.
    fn varying(&self, places: &[[Size; 3]]) -> ([Option<String>; 3], Vec<String>) {
        let differs =
            [0, 1, 2].map(|axis| places.iter().any(|place| place[axis] != places[0][axis]));
        let values = |place: &[Size; 3]| {
            self.sizes((0..3).filter(|&axis| differs[axis]).map(|axis| &place[axis]))
        };
        let fixed = [0, 1, 2].map(|axis| (!differs[axis]).then(|| self.size(&places[0][axis])));
        (fixed, places.iter().map(values).collect())
    }

    fn needs(&self) -> Needs {
        let mut needs = Needs::default();
        for feature in &self.history.features {
            needs.mirrors |= !feature.mirrors.is_empty();
            needs.arcs |= has_arcs(feature);
            match &feature.shape {
                Shape::Hole(hole) => {
                    needs.drill = true;
                    needs.countersink |= hole.stages.iter().any(|stage| stage.depth.is_zero());
                }
                Shape::Extrusion { rims, .. } => needs.rims |= rims.iter().any(Option::is_some),
                Shape::Revolution { .. } => {}
            }
        }
        needs
    }
}

fn has_arcs(feature: &Feature) -> bool {
    match &feature.shape {
        Shape::Extrusion { profile: Profile::Outline(corners), .. }
        | Shape::Revolution { corners, .. } => corners.iter().any(|corner| corner.bend != 0.0),
        _ => false,
    }
}

/// The place of a feature that has only one.
fn lone(places: &Places) -> Option<[&Size; 3]> {
    match places {
        Places::Grid([Row::At(x), Row::At(y), Row::At(z)]) => match (&x[..], &y[..], &z[..]) {
            ([x], [y], [z]) => Some([x, y, z]),
            _ => None,
        },
        _ => None,
    }
}
