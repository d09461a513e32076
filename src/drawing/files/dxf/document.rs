//! The sections of a DXF file, sorted into what entities refer to by name.

use std::collections::BTreeMap;

use encoding_rs::Encoding;

use super::escapes::unescape;
use super::tags::{Record, Tag};
use crate::drawing::Unit;
use crate::drawing::files::Fault;

/// Named records. Names are in upper case, since DXF ignores case in them.
type Table<T> = BTreeMap<Vec<u8>, T>;

pub(super) struct Document<'a> {
    header: Record<'a>,
    encoding: &'static Encoding,
    tables: BTreeMap<&'a str, Table<Record<'a>>>,
    blocks: Table<Block<'a>>,
    entities: Vec<Record<'a>>,
    layouts: Vec<Record<'a>>,
}

/// Model space or a paper space.
pub(super) struct Layout<'a> {
    /// The place of its tab, and the name on that.
    pub tab: (i64, String),
    pub entities: Vec<Record<'a>>,
}

pub(super) struct Block<'a> {
    pub head: Record<'a>,
    pub entities: Vec<Record<'a>>,
}

impl<'a> Document<'a> {
    pub fn new(tags: &'a [Tag<'a>], is_unicode: bool) -> Result<Self, Fault> {
        let mut document = Self {
            header: Record(&[]),
            encoding: encoding_rs::UTF_8,
            tables: BTreeMap::new(),
            blocks: Table::new(),
            entities: Vec::new(),
            layouts: Vec::new(),
        };
        let (mut section, mut block): (&[u8], _) = (b"", None);
        for record in Record::split(tags) {
            let name = || record.bytes(2).to_ascii_uppercase();
            match (section, record.kind()) {
                (_, "SECTION") => {
                    section = record.bytes(2);
                    if section == b"HEADER" {
                        document.header = record;
                    }
                }
                (_, "ENDSEC") => section = b"",
                (b"TABLES", kind) => {
                    document.tables.entry(kind).or_default().insert(name(), record);
                }
                (b"BLOCKS", "BLOCK") => {
                    record.check_numbers()?;
                    block = Some((name(), Block { head: record, entities: Vec::new() }));
                }
                (b"BLOCKS", "ENDBLK") => document.blocks.extend(block.take()),
                (b"BLOCKS", _) => block.iter_mut().for_each(|(_, open)| open.entities.push(record)),
                (b"OBJECTS", "LAYOUT") => document.layouts.push(record),
                (b"ENTITIES", _) => document.entities.push(record),
                _ => {}
            }
        }
        if !is_unicode {
            document.encoding = document.code_page();
        }
        Ok(document)
    }

    /// Model space, the current paper space, and every other one.
    pub fn spaces(&self) -> Vec<Layout<'a>> {
        let mut spaces = vec![Vec::new(), Vec::new()];
        let mut space = 0;
        for &record in &self.entities {
            if !matches!(record.kind(), "VERTEX" | "SEQEND" | "ATTRIB") {
                space = usize::from(record.integer(67) == 1);
            }
            spaces[space].push(record);
        }
        let others = self.blocks.iter().filter(|(name, _)| name.starts_with(b"*PAPER_SPACE"));
        let others = others.map(|(name, block)| (&name[..], block.entities.clone()));
        let all = [&b"*MODEL_SPACE"[..], b"*PAPER_SPACE"].into_iter().zip(spaces).chain(others);
        all.map(|(block, entities)| Layout {
            tab: self.tab_of(block).unwrap_or_default(),
            entities,
        })
        .collect()
    }

    /// A layout's own values come after those of its page setup, which have the same codes.
    fn tab_of(&self, block: &[u8]) -> Option<(i64, String)> {
        let handle = self.entry("BLOCK_RECORD", block)?.bytes(5);
        let is_its =
            |layout: &&Record| layout.all(330).any(|tag| tag.bytes.eq_ignore_ascii_case(handle));
        let layout = self.layouts.iter().find(is_its)?;
        Some((layout.all(71).last()?.number as i64, self.decode(layout.all(1).last()?.bytes)))
    }

    pub fn entry(&self, table: &str, name: &[u8]) -> Option<Record<'a>> {
        self.tables.get(table)?.get(&name.to_ascii_uppercase()).copied()
    }

    pub fn block(&self, name: &[u8]) -> Option<&Block<'a>> {
        self.blocks.get(&name.to_ascii_uppercase())
    }

    pub fn unit(&self) -> Option<Unit> {
        match self.variable("$INSUNITS")?.number as i64 {
            1 => Some(Unit::Inch),
            2 => Some(Unit::Foot),
            4 => Some(Unit::Millimetre),
            5 => Some(Unit::Centimetre),
            6 => Some(Unit::Metre),
            9 => Some(Unit::Mil),
            10 => Some(Unit::Yard),
            13 => Some(Unit::Micrometre),
            14 => Some(Unit::Decimetre),
            _ => None,
        }
    }

    /// Files from 2007 on are UTF-8 whatever code page they name, and so are many older ones.
    /// Text in a legacy code page is almost never valid UTF-8 by chance.
    pub fn decode(&self, bytes: &[u8]) -> String {
        match str::from_utf8(bytes) {
            Ok(text) => unescape(text),
            Err(_) => unescape(&self.encoding.decode_without_bom_handling(bytes).0),
        }
    }

    fn variable(&self, name: &str) -> Option<&Tag<'a>> {
        self.header.0.iter().skip_while(|tag| tag.code != 9 || !tag.is(name)).nth(1)
    }

    fn code_page(&self) -> &'static Encoding {
        let name = self.variable("$DWGCODEPAGE").map_or(&[][..], |tag| tag.bytes);
        let name = String::from_utf8_lossy(name).to_lowercase();
        let label = match name.trim_start_matches("ansi_").trim_start_matches("dos") {
            "932" => "shift_jis".into(),
            "936" => "gbk".into(),
            "949" => "euc-kr".into(),
            "950" => "big5".into(),
            "866" => "ibm866".into(),
            number if number.parse::<u16>().is_ok() => format!("windows-{number}"),
            other => other.to_owned(),
        };
        Encoding::for_label(label.as_bytes()).unwrap_or(encoding_rs::WINDOWS_1252)
    }
}
