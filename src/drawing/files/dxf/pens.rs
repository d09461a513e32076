//! The layer, linetype and weight of an entity, which it may take from its layer or its block.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::document::Document;
use super::tags::Record;
use crate::drawing::sheet::names::{pattern_of, role_of};
use crate::drawing::{Pen, Role};

/// An entity's properties, with BYLAYER and BYBLOCK resolved.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Properties<'a> {
    pub layer: &'a [u8],
    pub linetype: &'a [u8],
    /// In hundredths of a millimetre.
    pub weight: i64,
    pub is_frozen: bool,
    /// Frozen, or on a layer that is switched off.
    pub is_off: bool,
    /// On a layer that shows on the screen alone.
    pub is_unplotted: bool,
    /// Set inside a dimension, whatever the layers say.
    pub role: Option<Role>,
}

/// One shared pen for each ink.
#[derive(Default)]
pub(super) struct Pens<'a>(BTreeMap<Properties<'a>, (Arc<Pen>, Role)>);

impl<'a> Properties<'a> {
    /// The ink of an entity in a block that is inserted with this one.
    pub fn of(&self, record: Record<'a>, document: &Document<'a>) -> Self {
        const BY_LAYER: i64 = -1;
        const BY_BLOCK: i64 = -2;
        let layer = match record.bytes(8) {
            b"" | b"0" if !self.layer.is_empty() => self.layer,
            b"" => b"0",
            own => own,
        };
        let entry = document.entry("LAYER", layer).unwrap_or(Record(&[]));
        let linetype = match record.bytes(6) {
            own if own.is_empty() || own.eq_ignore_ascii_case(b"BYLAYER") => entry.bytes(6),
            own if own.eq_ignore_ascii_case(b"BYBLOCK") => self.linetype,
            own => own,
        };
        let weight = match record.number(370).map_or(BY_LAYER, |weight| weight as i64) {
            BY_LAYER => entry.integer(370),
            BY_BLOCK => self.weight,
            own => own,
        };
        // Freezing a block's layer hides all of the block; switching it off, only what is on it.
        let is_frozen = self.is_frozen || entry.integer(70) & 1 == 1;
        let is_off = is_frozen || entry.integer(62) < 0;
        let is_unplotted = entry.number(290) == Some(0.0);
        Self {
            layer,
            linetype,
            weight: weight.max(0),
            is_frozen,
            is_off,
            is_unplotted,
            role: self.role,
        }
    }
}

impl<'a> Pens<'a> {
    pub fn get(&mut self, properties: &Properties<'a>, document: &Document) -> (Arc<Pen>, Role) {
        let make = || {
            let linetype = document.decode(properties.linetype);
            let lengths =
                document.entry("LTYPE", properties.linetype).map(|entry| entry.numbers(49));
            let pen = Pen {
                layer: document.decode(properties.layer),
                pattern: pattern_of(&linetype, &lengths.unwrap_or_default()),
                linetype,
                weight: properties.weight as f64 / 100.0,
            };
            let role = if properties.is_off || properties.is_unplotted {
                Some(Role::Construction)
            } else {
                properties.role
            };
            let role = role.unwrap_or_else(|| role_of(&pen));
            (Arc::new(pen), role)
        };
        self.0.entry(*properties).or_insert_with(make).clone()
    }
}
