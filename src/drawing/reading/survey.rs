//! What is known of a sheet before its views are named.

use super::callouts::{self, PointedCallout};
use super::choices::Roles;
use super::roles::{self, Sorted};
use super::views::{self, FoundViews, oblique};
use crate::drawing::{Settings, Sheet};
use crate::support::FileError;

/// A sheet with its views found.
pub(super) struct Survey<'a> {
    pub sheet: &'a Sheet,
    pub settings: &'a Settings,
    pub sorted: Sorted,
    pub found: FoundViews,
    pub added: Vec<oblique::Added>,
    pub remarks: Vec<PointedCallout>,
}

impl<'a> Survey<'a> {
    pub fn new(sheet: &'a Sheet, settings: &'a Settings, roles: Roles) -> Result<Self, FileError> {
        let mut sorted = roles::sort(sheet, settings, roles);
        if sorted.is_too_dense() {
            return Err(FileError::new(
                &sheet.file,
                "has too many lines on top of each other to be read",
            ));
        }
        let added = oblique::take(sheet, &mut sorted);
        let found = views::find(sheet, settings, &mut sorted)?;
        let remarks = callouts::remarks(sheet, &sorted);
        Ok(Self { sheet, settings, sorted, found, added, remarks })
    }
}
