//! Gives every curve a role: by its pen, then by its looks, then by what the user says.

mod dashes;
mod dimensions;
mod hatching;
mod sorted;

pub(super) use self::sorted::Sorted;
use super::choices::Hunch;
use crate::drawing::{Pattern, Role, Settings, Sheet};

pub(super) fn sort(sheet: &Sheet, settings: &Settings, hunch: Hunch) -> Sorted {
    let mut sorted = Sorted::new(sheet, settings);
    if hunch != Hunch::Literal && !sorted.is_too_dense() {
        dimensions::set_aside(sheet, &mut sorted);
        sorted.dashing = dashes::join(&mut sorted, hunch);
        hatching::set_aside(&mut sorted);
    }
    if hunch == Hunch::FaintIsHidden {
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
