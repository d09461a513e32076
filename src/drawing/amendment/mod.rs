//! Changes to the lines of a view, made on the sheet that the view was read from.

mod dxf;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use super::{Linework, Mark, Page, Pattern, Pen, Reading, Role, Sheet, Stroke, Style, joined};
use crate::geometry::{Curve2, fractions};
use crate::support::{FileError, has_ending};

/// However far healing has moved some line, no other counts as moved by more than this share of its
/// view.
const FARTHEST: f64 = 3e-3;

/// The marks that are to go from a sheet, and those that are to come.
#[derive(Default)]
pub(crate) struct Amendment {
    erased: Vec<usize>,
    drawn: Vec<Mark>,
}

/// A sheet with an amendment made, as a file.
pub(crate) struct Amended {
    pub bytes: Vec<u8>,
    /// It is the user's own file but for those lines, so it is to be read with the same settings.
    /// Otherwise it was drawn anew at true size, with a layer for each role.
    #[cfg(feature = "window")]
    pub is_own_file: bool,
}

impl Amendment {
    /// Rubs out what the views have along some curves, and then draws some strokes. Each comes with
    /// the index of its view.
    pub fn new(
        sheet: &Sheet,
        reading: &Reading,
        gone: &[(usize, Curve2)],
        come: &[(usize, Stroke)],
    ) -> Self {
        let (mut amendment, drawing) = (Self::default(), &reading.drawing);
        for (index, (view, origins)) in drawing.views.iter().zip(reading.origins(sheet)).enumerate()
        {
            let moved = origins.iter().map(|origin| origin.error).fold(0.0, f64::max);
            let reach = drawing.tolerance + moved.min(FARTHEST * view.bounds().size().max());
            let own = gone.iter().filter(|it| it.0 == index);
            let own = own.map(|(_, curve)| Stroke::new(view.on_sheet(curve), Style::Solid));
            amendment.rub_out(
                own.collect(),
                reach * view.sheet_from_view.scaling(),
                sheet,
                &reading.roles,
            );
        }
        amendment.drawn.extend(come.iter().map(|(view, stroke)| {
            let role = if stroke.style == Style::Solid { Role::Visible } else { Role::Hidden };
            let curve = drawing.views[*view].on_sheet(&stroke.curve);
            Mark { curve, pen: usual_pen(sheet, &reading.roles, role), role }
        }));
        amendment
    }

    /// A mark that runs on beyond the curves is drawn again without that stretch.
    fn rub_out(&mut self, curves: Vec<Stroke>, reach: f64, sheet: &Sheet, roles: &[Role]) {
        let ends: Vec<_> = curves.iter().flat_map(|it| it.curve.ends()).collect();
        let rubber = Linework::new(curves, reach);
        for (place, mark) in sheet.marks.iter().enumerate() {
            if roles[place].style().is_none() || rubber.near(mark.curve.bounds()).is_empty() {
                continue;
            }
            let whole = Linework::new(vec![Stroke::new(mark.curve.clone(), Style::Solid)], reach);
            let (under, kept): (Vec<_>, Vec<_>) = whole
                .pieces(&ends)
                .into_iter()
                .partition(|piece| rubber.style_along(piece).is_some());
            if !under.is_empty() || fractions(4).all(|t| rubber.touches(mark.curve.at(t))) {
                self.erased.push(place);
                let kept = joined(kept, reach).into_iter();
                self.drawn.extend(kept.map(|it| Mark {
                    curve: it.curve,
                    pen: mark.pen.clone(),
                    role: roles[place],
                }));
            }
        }
    }

    /// The amended sheet, in the format that a file's name ends in. `original` is the sheet's own
    /// file.
    pub fn written(
        &self,
        sheet: &Sheet,
        reading: &Reading,
        original: &[u8],
        file: &Path,
    ) -> Result<Amended, FileError> {
        let is_dxf = has_ending(file, &["dxf"]);
        if let Some(bytes) = is_dxf.then(|| dxf::amended(original, sheet, self)).flatten() {
            return Ok(Amended {
                bytes,
                #[cfg(feature = "window")]
                is_own_file: true,
            });
        }
        let kept = sheet
            .marks
            .iter()
            .zip(&reading.roles)
            .enumerate()
            .filter(|(at, _)| !self.erased.contains(at));
        let kept = kept.map(|(_, (mark, &role))| Mark { role, ..mark.clone() });
        let amended =
            Sheet { marks: kept.chain(self.drawn.iter().cloned()).collect(), ..sheet.clone() };
        let page = Page::of_sheet(&amended, reading.millimetres, |mark| {
            Some(amended.marks[mark].role.into())
        });
        Ok(Amended {
            bytes: page.to_bytes(file)?,
            #[cfg(feature = "window")]
            is_own_file: false,
        })
    }
}

/// The pen that draws most lines of a role, and says that they are that.
fn usual_pen(sheet: &Sheet, roles: &[Role], role: Role) -> Arc<Pen> {
    let mut counts: BTreeMap<_, (usize, &Arc<Pen>)> = BTreeMap::new();
    for (mark, _) in
        sheet.marks.iter().zip(roles).filter(|(mark, read)| [mark.role, **read] == [role; 2])
    {
        counts.entry((&mark.pen.layer, &mark.pen.linetype)).or_insert((0, &mark.pen)).0 += 1;
    }
    let usual = counts.into_values().max_by_key(|(count, _)| *count).map(|(_, pen)| pen.clone());
    usual.unwrap_or_else(|| {
        let (linetype, pattern) = match role {
            Role::Hidden => ("HIDDEN", Pattern::Dashed),
            _ => ("Continuous", Pattern::Continuous),
        };
        Arc::new(Pen { layer: "0".into(), linetype: linetype.into(), pattern, weight: 0.0 })
    })
}
