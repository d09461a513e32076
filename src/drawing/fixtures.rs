//! Drawings and sheets for tests, and their comparison.

use super::{Drawing, Mark, Sheet, Side, Source, Stroke, Style, View};
use crate::geometry::{Curve2, Point2, fractions};

pub(crate) fn line(from: [f64; 2], to: [f64; 2], style: Style) -> Stroke {
    Stroke::new(Curve2::Line { from: from.into(), to: to.into() }, style)
}

fn outline(corners: &[[f64; 2]]) -> Vec<Stroke> {
    let next = corners.iter().cycle().skip(1);
    corners.iter().zip(next).map(|(&from, &to)| line(from, to, Style::Solid)).collect()
}

/// 60 by 40 by 30, with one upper edge bevelled and a hole of radius 8 from front to back.
pub(crate) fn drilled_block() -> Drawing {
    let mut front = outline(&[[0.0, 0.0], [60.0, 0.0], [60.0, 18.0], [44.0, 30.0], [0.0, 30.0]]);
    front.push(Stroke::new(Curve2::circle(Point2::new(20.0, 14.0), 8.0), Style::Solid));
    let across = |x, style| line([x, 0.0], [x, 40.0], style);
    let mut top = outline(&[[0.0, 0.0], [60.0, 0.0], [60.0, 40.0], [0.0, 40.0]]);
    top.extend([
        across(44.0, Style::Solid),
        across(12.0, Style::Dashed),
        across(28.0, Style::Dashed),
    ]);
    let along = |z, style| line([0.0, z], [40.0, z], style);
    let mut right = outline(&[[0.0, 0.0], [40.0, 0.0], [40.0, 30.0], [0.0, 30.0]]);
    right.extend([
        along(18.0, Style::Solid),
        along(6.0, Style::Dashed),
        along(22.0, Style::Dashed),
    ]);
    let views = [(Side::Front, front), (Side::Top, top), (Side::Right, right)];
    Drawing::exact(views.map(|(side, strokes)| View::new(side.frame(), strokes)).into())
}

/// A file under `tests`.
pub(crate) fn opened(file: &str) -> Sheet {
    Sheet::open(&Source::Sheet(format!("tests/{file}").into())).unwrap()
}

pub(crate) fn redrawn(sheet: Sheet, redraw: impl FnMut(Mark) -> Vec<Mark>) -> Sheet {
    Sheet { marks: sheet.marks.iter().cloned().flat_map(redraw).collect(), ..sheet }
}

/// The same views and cuts, and each line of either lies on one of its style in the other.
#[track_caller]
pub(crate) fn assert_same(read: &Drawing, meant: &Drawing, within: f64) {
    assert_eq!(read.views.len(), meant.views.len());
    for (read, meant) in read.views.iter().zip(&meant.views) {
        assert!((read.frame.towards - meant.frame.towards).norm() < 1e-9, "{:?}", read.side());
        for (one, other) in [(read, meant), (meant, read)] {
            for stroke in &one.strokes {
                let covers = |point| {
                    let mut alike = other.strokes.iter().filter(|next| next.style >= stroke.style);
                    alike.any(|next| next.curve.distance(point) <= within)
                };
                let is_covered = fractions(7).all(|t| covers(stroke.curve.at(t)));
                assert!(is_covered, "{:?}: {stroke:?}", one.side());
            }
        }
        assert_eq!(read.section.is_some(), meant.section.is_some(), "{:?}", read.side());
        for (read, meant) in read.section.iter().zip(&meant.section) {
            assert!((read.height - meant.height).abs() <= within, "{read:?}");
            let pairs = read.hatched.concat().into_iter().zip(meant.hatched.concat());
            assert!(pairs.map(|(a, b)| (a - b).norm()).all(|gap| gap <= within), "{read:?}");
        }
    }
}
