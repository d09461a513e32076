//! The records of a SolveSpace file, by kind and by handle.

use std::collections::{BTreeMap, HashMap};

/// The fields of one record. Those that are zero are left out of the file.
#[derive(Default)]
pub(super) struct Record {
    pub name: String,
    pub numbers: HashMap<String, f64>,
}

impl Record {
    pub fn number(&self, field: &str) -> f64 {
        self.numbers.get(field).copied().unwrap_or(0.0)
    }

    pub fn whole(&self, field: &str) -> u32 {
        self.number(field) as u32
    }
}

/// Records of each kind, by handle.
#[derive(Default)]
pub(super) struct Document {
    pub groups: BTreeMap<u32, Record>,
    pub requests: BTreeMap<u32, Record>,
    pub entities: BTreeMap<u32, Record>,
    pub constraints: BTreeMap<u32, Record>,
}

impl Document {
    /// Whether a group has any geometry of its own but workplanes.
    pub fn draws(&self, group: u32) -> bool {
        const WORKPLANE_REQUEST: u32 = 100;
        let mut own = self.requests.values().filter(|request| request.whole("group.v") == group);
        own.any(|request| request.whole("type") != WORKPLANE_REQUEST)
    }
}

pub(super) fn parse(text: &str) -> Result<Document, (usize, String)> {
    if !text.lines().next().is_some_and(|first| first.contains("SolveSpaceREV")) {
        return Err((1, "it does not begin as a SolveSpace file does".into()));
    }
    let (mut document, mut record) = (Document::default(), Record::default());
    for (number, line) in (1..).zip(text.lines().map(str::trim)) {
        let list = match line {
            "AddGroup" => &mut document.groups,
            "AddRequest" => &mut document.requests,
            "AddEntity" => &mut document.entities,
            "AddConstraint" => &mut document.constraints,
            _ => {
                read_field(line, &mut record).map_err(|cause| (number, cause))?;
                continue;
            }
        };
        list.insert(record.whole("h.v"), std::mem::take(&mut record));
    }
    match record.numbers.is_empty() {
        true => Ok(document),
        false => Err((text.lines().count(), "the file ends in the middle of a record".into())),
    }
}

fn read_field(line: &str, record: &mut Record) -> Result<(), String> {
    let Some((key, value)) = line.split_once('=') else { return Ok(()) };
    let Some(("Group" | "Request" | "Entity" | "Constraint", field)) = key.split_once('.') else {
        return Ok(());
    };
    let number = match field {
        "name" => {
            record.name = value.into();
            return Ok(());
        }
        _ if field.ends_with(".v") => u32::from_str_radix(value, 16).ok().map(f64::from),
        "type" | "valA" | "other" | "other2" | "reference" | "allDimsReference"
        | "relaxConstraints" => value.parse().ok(),
        _ if field.starts_with("act") => value.parse().ok(),
        _ => return Ok(()),
    };
    let number = number
        .filter(|n: &f64| n.is_finite())
        .ok_or_else(|| format!("{key} is {value:?}, which is no number"))?;
    record.numbers.insert(field.into(), number);
    Ok(())
}
