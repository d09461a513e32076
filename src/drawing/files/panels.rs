//! Sets the files of single views side by side on one sheet, laid out in third angle.

use crate::drawing::{Panel, Sheet, Side, Unit, ViewName};
use crate::geometry::Vector2;
use crate::support::FileError;

pub(super) fn join(mut sheets: Vec<(ViewName, Sheet)>) -> Result<Sheet, FileError> {
    sheets.sort_by_key(|(name, _)| (*name == ViewName::EitherSide, *name));
    let Some((_, first)) = sheets.first() else {
        return Err(FileError::new("the drawing", "has no files"));
    };
    let mut whole = Sheet { file: first.file.clone(), unit: first.unit, ..Sheet::default() };
    let millimetres = |unit: Option<Unit>| unit.map_or(1.0, Unit::millimetres);
    let per_unit = millimetres(whole.unit);
    let scale_of = |sheet: &Sheet| millimetres(sheet.unit) / per_unit;
    let sizes = sheets.iter().map(|(_, sheet)| sheet.bounds().size() * scale_of(sheet));
    let largest = sizes.fold(Vector2::zeros(), |all, size| all.sup(&size));
    let pitch = largest.add_scalar(0.25 * largest.max());
    let has_right = sheets.iter().any(|(name, _)| *name == ViewName::Of(Side::Right));
    for (name, mut sheet) in sheets {
        let cell = cell_of(name, has_right).component_mul(&pitch);
        if whole
            .panels
            .iter()
            .any(|panel| cell_of(panel.name, has_right) == cell_of(name, has_right))
        {
            let cause = format!("is a second file for the {} view", name.name());
            return Err(FileError::new(&sheet.file, cause));
        }
        let scale = scale_of(&sheet);
        let shift = cell - sheet.bounds().center().coords * scale;
        sheet.transform(scale, shift);
        whole.panels.push(Panel { name, bounds: sheet.bounds(), file: sheet.file });
        whole.marks.append(&mut sheet.marks);
        whole.texts.append(&mut sheet.texts);
        whole.hatches.append(&mut sheet.hatches);
        whole.dimensions.append(&mut sheet.dimensions);
        whole.leaders.append(&mut sheet.leaders);
        whole.warnings.append(&mut sheet.warnings);
    }
    whole.warnings.dedup();
    Ok(whole)
}

fn cell_of(name: ViewName, has_right: bool) -> Vector2 {
    let [column, row] = match name {
        ViewName::Of(Side::Front) => [0.0, 0.0],
        ViewName::Of(Side::Top) => [0.0, 1.0],
        ViewName::Of(Side::Bottom) => [0.0, -1.0],
        ViewName::Of(Side::Back) => [2.0, 0.0],
        ViewName::Of(Side::Left) => [-1.0, 0.0],
        ViewName::EitherSide if has_right => [-1.0, 0.0],
        ViewName::Of(Side::Right) | ViewName::EitherSide => [1.0, 0.0],
    };
    Vector2::new(column, row)
}
