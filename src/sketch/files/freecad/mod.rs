//! The sketches of a FreeCAD document, which is a zip archive with a `Document.xml`.
//!
//! A constraint names geometry by its place in the sketch's list (-1 and -2 are the axes, and
//! lower numbers are outside geometry), and a point of it by 1 (start), 2 (end) or 3 (centre).

mod geometry;
mod outside;
mod reader;
mod statement;

use std::io::{Cursor, Read};
use std::path::Path;

use roxmltree::Node;

use super::MOST_MEGABYTES;
use crate::sketch::model::Sketch;
use crate::support::{FileError, Place};
use geometry::Geometry;
use reader::Reader;
use statement::Statement;

/// FreeCAD's own documents are a dozen elements deep.
const DEEPEST: usize = 200;

pub(super) fn read(path: &Path, bytes: &[u8]) -> Result<Vec<(String, Sketch)>, FileError> {
    let text = document_text(bytes)
        .map_err(|why| FileError::new(path, format!("is not a FreeCAD document: {why}")))?;
    let broken = |cause: String| FileError::new(path, cause).at(Place::Item("Document.xml".into()));
    if depth(&text) > DEEPEST {
        return Err(broken(format!("it is nested beyond the limit of {DEEPEST} elements")));
    }
    let document = roxmltree::Document::parse(&text).map_err(|why| broken(why.to_string()))?;
    let objects = document.descendants().filter(|node| node.has_tag_name("Object"));
    let sketches = objects
        .filter(|&o| property(o, "Geometry").is_some() && property(o, "Constraints").is_some());
    let named = sketches.map(|object| {
        let label = property(object, "Label").and_then(|label| label.attribute("value"));
        let name = label.or(object.attribute("name")).unwrap_or("Sketch");
        (name.to_owned(), sketch(object))
    });
    Ok(named.collect())
}

fn sketch(object: Node) -> Sketch {
    let own = list(object, "Geometry");
    let shapes: Vec<Option<Geometry>> = own.iter().copied().map(Geometry::of).collect();
    let statements: Vec<Statement> =
        (1..).zip(list(object, "Constraints")).filter_map(Statement::of).collect();
    // The axes come first. Documents from before FreeCAD 1.0 do not have this list.
    let listed = list(object, "ExternalGeo");
    let outside = match listed.len() {
        0..=2 => outside::inferred(&shapes, &statements),
        _ => (1..)
            .zip(&listed)
            .skip(2)
            .filter_map(|(place, &node)| Some((-place, Geometry::of(node)?)))
            .collect(),
    };
    let mut reader = Reader::new(&shapes, &outside);
    for (index, node) in (0..).zip(own) {
        if reader.element(index).is_none() {
            let kind = node.attribute("type").unwrap_or("unknown").trim_start_matches("Part::Geom");
            reader
                .importer
                .sketch
                .unsupported
                .push(format!("Entity {} ({kind}) is not supported", index + 1));
        }
    }
    statements.iter().for_each(|statement| reader.constrain(statement));
    if listed.len() <= 2 && !outside.is_empty() {
        let note = "The file does not hold its outside geometry, which is placed by the constraints that use it.";
        reader.importer.sketch.notes.push(note.into());
    }
    reader.importer.finish()
}

fn document_text(bytes: &[u8]) -> Result<String, Box<dyn std::error::Error>> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
    let mut text = Vec::new();
    archive.by_name("Document.xml")?.take((MOST_MEGABYTES << 20) + 1).read_to_end(&mut text)?;
    if text.len() as u64 > MOST_MEGABYTES << 20 {
        return Err(
            format!("its Document.xml is larger than the limit of {MOST_MEGABYTES} MB").into()
        );
    }
    Ok(super::decode(&text).0.into_owned())
}

/// How deeply the elements nest, which the parser would pay for in stack.
fn depth(text: &str) -> usize {
    let depths = text.split('<').skip(1).scan(0usize, |depth, tag| {
        let closed = tag.split('>').next().is_some_and(|tag| tag.ends_with('/'));
        if tag.starts_with('/') {
            *depth = depth.saturating_sub(1);
        } else if !closed && !tag.starts_with(['?', '!']) {
            *depth += 1;
        }
        Some(*depth)
    });
    depths.max().unwrap_or(0)
}

/// The element that holds the value of an object's property.
fn property<'a, 'x>(object: Node<'a, 'x>, name: &str) -> Option<Node<'a, 'x>> {
    let properties = object.children().find(|node| node.has_tag_name("Properties"))?;
    properties.children().find(|node| node.attribute("name") == Some(name))?.first_element_child()
}

fn list<'a, 'x>(object: Node<'a, 'x>, name: &str) -> Vec<Node<'a, 'x>> {
    property(object, name).iter().flat_map(Node::children).filter(Node::is_element).collect()
}

fn number(node: Node, name: &str) -> Option<f64> {
    node.attribute(name)?.trim().parse().ok()
}
