//! Reads the triangles of STL (text and binary) and OBJ files.

use std::path::Path;

use crate::geometry::Point3;
use crate::support::{FileError, Place};

/// Hidden lines are found exactly, which takes too long beyond this.
const MAX_TRIANGLES: usize = 100_000;
const MAX_COORDINATE: f64 = 1e9;
const STL_HEADER: usize = 84;
const STL_RECORD: usize = 50;

type Triangles = Vec<[Point3; 3]>;

/// The content tells the format; `file` is for messages.
pub(crate) fn triangles(file: &Path, bytes: &[u8]) -> Result<Triangles, FileError> {
    let triangles = if bytes.contains(&0) {
        binary_stl(file, bytes)?
    } else {
        let text = String::from_utf8_lossy(bytes);
        let text = text.trim_start_matches('\u{feff}');
        let is_stl = text.trim_start().get(..5).is_some_and(|s| s.eq_ignore_ascii_case("solid"));
        let mut reader = TextReader::default();
        for (number, line) in text.split(if text.contains('\n') { '\n' } else { '\r' }).enumerate()
        {
            let words: Vec<&str> =
                line.split_whitespace().take_while(|w| !w.starts_with('#')).collect();
            let read = if is_stl { reader.stl_line(&words) } else { reader.obj_line(&words) };
            read.map_err(|cause| FileError::new(file, cause).at(Place::Line(number + 1)))?;
        }
        reader.triangles
    };
    if triangles.is_empty() {
        return Err(FileError::new(file, "has no triangles in it: expected an STL or OBJ model"));
    }
    Ok(triangles)
}

fn too_many() -> String {
    format!("has more than {MAX_TRIANGLES} triangles. Export it with a coarser mesh")
}

fn binary_stl(file: &Path, bytes: &[u8]) -> Result<Triangles, FileError> {
    let word = |at: usize| bytes.get(at..).and_then(|rest| rest.first_chunk::<4>()).copied();
    let count = word(STL_HEADER - 4).map_or(0, u32::from_le_bytes) as usize;
    let room = bytes.len().saturating_sub(STL_HEADER) / STL_RECORD;
    if count > room {
        let cause = format!("is cut short, or no STL: it has room for {room} of {count} triangles");
        return Err(FileError::new(file, cause));
    }
    if count > MAX_TRIANGLES {
        return Err(FileError::new(file, too_many()));
    }
    let triangle = |index: usize| {
        let start = STL_HEADER + index * STL_RECORD;
        let number = |at: usize| word(start + at).map_or(f32::NAN, f32::from_le_bytes).into();
        let corners = [12, 24, 36].map(|at| Point3::from([at, at + 4, at + 8].map(number)));
        let is_sound = corners.iter().flat_map(|at| at.iter()).all(|x| x.abs() <= MAX_COORDINATE);
        let fault = || FileError::new(file, "a corner is out of range").at(Place::Byte(start as _));
        is_sound.then_some(corners).ok_or_else(fault)
    };
    (0..count).map(triangle).collect()
}

#[derive(Default)]
struct TextReader {
    /// Of the open facet in STL, and of the whole file in OBJ.
    corners: Vec<Point3>,
    triangles: Triangles,
}

impl TextReader {
    fn stl_line(&mut self, words: &[&str]) -> Result<(), String> {
        match words.first().map(|word| word.to_ascii_lowercase()).as_deref() {
            Some("vertex") => self.corners.push(point(&words[1..])?),
            Some("endloop") => {
                let corners = std::mem::take(&mut self.corners);
                self.add_polygon(&corners)?;
            }
            _ => {}
        }
        Ok(())
    }

    fn obj_line(&mut self, words: &[&str]) -> Result<(), String> {
        match words {
            ["v", rest @ ..] => self.corners.push(point(rest)?),
            ["f", rest @ ..] => {
                let corners: Result<Vec<_>, _> =
                    rest.iter().map(|word| self.corner(word)).collect();
                self.add_polygon(&corners?)?;
            }
            _ => {}
        }
        Ok(())
    }

    /// Vertices count from 1, or back from the latest.
    fn corner(&self, word: &str) -> Result<Point3, String> {
        let number = word.split('/').next().and_then(|number| number.parse::<isize>().ok());
        let base = |number: isize| if number < 0 { self.corners.len() + 1 } else { 0 };
        let place = number.and_then(|n| base(n).checked_add_signed(n)?.checked_sub(1));
        let corner = place.and_then(|place| self.corners.get(place)).copied();
        corner.ok_or_else(|| format!("{word:.20} is not one of the vertices so far"))
    }

    /// A fan may fold back over a concave polygon, but its rim is the polygon's all the same.
    fn add_polygon(&mut self, corners: &[Point3]) -> Result<(), String> {
        if corners.len() < 3 {
            return Err("a face needs three corners".into());
        }
        self.triangles.extend(corners[1..].windows(2).map(|pair| [corners[0], pair[0], pair[1]]));
        if self.triangles.len() > MAX_TRIANGLES { Err(too_many()) } else { Ok(()) }
    }
}

fn point(words: &[&str]) -> Result<Point3, String> {
    let number = |axis: usize| {
        let word = words.get(axis).ok_or("a vertex needs three coordinates")?;
        let number = word.parse().ok().filter(|x: &f64| x.abs() <= MAX_COORDINATE);
        number.ok_or_else(|| format!("{word:.20} is not a number within {MAX_COORDINATE:e} of 0"))
    };
    Ok(Point3::new(number(0)?, number(1)?, number(2)?))
}
