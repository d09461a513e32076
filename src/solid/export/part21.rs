//! The syntax of a STEP file (ISO 10303-21): numbered entities, numbers and text.

use std::fmt::{self, Display, Write};

use crate::geometry::{Point3, Vector3};

/// The entities of a file so far.
#[derive(Default)]
pub(super) struct Exchange {
    data: String,
    count: usize,
}

/// The name by which one entity refers to another.
#[derive(Clone, Copy)]
pub(super) struct Ref(usize);

impl Display for Ref {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

impl Exchange {
    pub fn add(&mut self, entity: impl Display) -> Ref {
        self.count += 1;
        _ = writeln!(self.data, "#{}={entity};", self.count);
        Ref(self.count)
    }

    pub fn point(&mut self, point: Point3) -> Ref {
        self.add(format!("CARTESIAN_POINT('',{})", list(point.iter().copied().map(real))))
    }

    pub fn direction(&mut self, way: Vector3) -> Ref {
        self.add(format!("DIRECTION('',{})", list(way.normalize().iter().copied().map(real))))
    }

    /// Axes at a point, from their z and x directions.
    pub fn placement(&mut self, origin: Point3, z: Vector3, x: Vector3) -> Ref {
        let (origin, z, x) = (self.point(origin), self.direction(z), self.direction(x));
        self.add(format!("AXIS2_PLACEMENT_3D('',{origin},{z},{x})"))
    }

    /// The whole file. It bears no time, so that the same solid gives the same bytes.
    pub fn finish(self, name: &str) -> Vec<u8> {
        let header = [
            "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('A solid from its views'),'2;1');",
            &format!("FILE_NAME({},'',(''),(''),'Trivue','Trivue','');", text(name)),
            "FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));\nENDSEC;\nDATA;",
        ];
        format!("{}\n{}ENDSEC;\nEND-ISO-10303-21;\n", header.join("\n"), self.data).into_bytes()
    }
}

pub(super) fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    format!("({})", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(","))
}

/// A real always has its point.
pub(super) fn real(value: f64) -> String {
    let digits = format!("{:.13}", value);
    let digits = digits.trim_end_matches('0');
    if digits == "-0." { "0.".into() } else { digits.into() }
}

pub(super) fn boolean(value: bool) -> &'static str {
    if value { ".T." } else { ".F." }
}

/// A string literal. Whatever is not printable ASCII goes by its code point.
pub(super) fn text(words: &str) -> String {
    let escaped = words.chars().map(|letter| match letter {
        '\'' | '\\' => format!("{letter}{letter}"),
        ' '..='~' => letter.to_string(),
        '\0'..='\u{ffff}' => format!("\\X2\\{:04X}\\X0\\", u32::from(letter)),
        _ => format!("\\X4\\{:08X}\\X0\\", u32::from(letter)),
    });
    format!("'{}'", escaped.collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_cannot_end_its_string() {
        assert_eq!(text("a');\n\\部😀"), r"'a'');\X2\000A\X0\\\\X2\90E8\X0\\X4\0001F600\X0\'");
    }

    #[test]
    fn reals_keep_their_point() {
        assert_eq!([100.0, -0.0, -2.5, 1e-7].map(real), ["100.", "0.", "-2.5", "0.0000001"]);
    }
}
