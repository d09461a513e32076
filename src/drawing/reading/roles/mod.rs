//! Gives every curve a role: by its pen, then by its looks, then by what the user says.

mod arrowheads;
mod breaks;
mod centre_marks;
mod cutting_lines;
mod dashes;
mod detail_circles;
mod dimensions;
mod hatching;
mod loose_lines;
mod projection_symbol;
mod sorted;

pub(super) use self::sorted::{Break, CuttingLine, Sorted};
use super::choices::Roles;
use crate::drawing::{Pattern, Role, Settings, Sheet};

pub(super) fn sort(sheet: &Sheet, settings: &Settings, roles: Roles) -> Sorted {
    let mut sorted = Sorted::new(sheet, settings);
    if sorted.is_too_dense() {
        return sorted;
    }
    projection_symbol::set_aside(sheet, &mut sorted);
    cutting_lines::set_aside(sheet, &mut sorted);
    if roles != Roles::AsFiled {
        detail_circles::set_aside(sheet, &mut sorted);
        dimensions::set_aside(sheet, &mut sorted);
        breaks::mend(sheet, &mut sorted);
        sorted.dashing = dashes::join(&mut sorted, roles);
        centre_marks::set_aside(sheet, &mut sorted);
        loose_lines::set_aside(sheet, &mut sorted);
        hatching::set_aside(sheet, &mut sorted);
    }
    if roles == Roles::FaintIsHidden {
        hide_faint_lines(sheet, &mut sorted);
    }
    sorted
}

fn hide_faint_lines(sheet: &Sheet, sorted: &mut Sorted) {
    let pen = |mark: usize| &sheet.marks[mark].pen;
    let dotted = (0..sheet.marks.len()).filter(|&mark| pen(mark).pattern == Pattern::Dotted);
    let lines = sorted.of_part();
    let heaviest = lines.iter().map(|&mark| pen(mark).weight).fold(0.0, f64::max);
    let thin = lines.into_iter().filter(|&mark| pen(mark).weight < heaviest);
    if sorted.assign(dotted, Role::Hidden) > 0 {
        sorted.assumed.push("Dotted lines are taken as hidden lines.".into());
    } else if sorted.assign(thin, Role::Hidden) > 0 {
        sorted.assumed.push("The thinner lines are taken as hidden lines.".into());
    }
}
