//! MULTILEADER entities: a note and the lines that point from it.

use super::document::Document;
use super::lettering::{lines_of, without_formatting};
use super::tags::{Record, Tag};
use crate::drawing::{Leader, Text};

/// Its groups repeat their codes in nested parts, each opened by a tag such as `LEADER{`.
pub(super) fn read(document: &Document, record: Record) -> (Vec<Leader>, Vec<Text>) {
    let context = parts(record.0, "CONTEXT_DATA{", 301).next().unwrap_or(Record(&[]));
    let head = Record(context.0.split(|tag| tag.code == 302).next().unwrap_or_default());
    let note = without_formatting(&document.decode(head.bytes(304)));
    let angle = crate::geometry::angle_of(head.point(13).coords);
    let texts = lines_of(
        &note,
        Text { text: String::new(), at: head.point(12), height: head.real(41), angle },
        0,
    );
    let mut leaders = Vec::new();
    for branch in parts(context.0, "LEADER{", 303) {
        for line in parts(branch.0, "LEADER_LINE{", 305) {
            let path = [line.points(10), vec![branch.point(10)]].concat();
            let text = Some(note.clone()).filter(|note| !note.is_empty());
            leaders.extend((path.len() > 1).then_some(Leader { path, text }));
        }
    }
    (leaders, texts)
}

fn parts<'a>(
    tags: &'a [Tag<'a>],
    opening: &'a str,
    closing: i16,
) -> impl Iterator<Item = Record<'a>> {
    let after = tags.split(move |tag| tag.is(opening)).skip(1);
    after.filter_map(move |rest| rest.split(|tag| tag.code == closing).next().map(Record))
}
