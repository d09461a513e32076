//! What is written reads back as the same drawing.

use std::path::Path;

use super::*;
use crate::drawing::fixtures::{assert_same, drilled_block, line};
use crate::drawing::{
    Drawing, HiddenLines, Projection, Section, Settings, Side, Stroke, Style, View,
};
use crate::geometry::{Frame, Vector3, fractions};

fn read_back(drawing: &Drawing, name: &str) -> Drawing {
    let bytes = Layout::of(drawing).page.to_bytes(Path::new(name)).unwrap();
    Sheet::from_bytes(name, &bytes).unwrap().reading(&Settings::default()).unwrap().drawing
}

fn assert_reads_back(drawing: &Drawing) {
    for name in ["page.dxf", "page.svg"] {
        let read = read_back(drawing, name);
        assert_same(&read, drawing, 1e-6);
        assert_eq!(
            (read.projection, read.hidden_lines),
            (drawing.projection, drawing.hidden_lines)
        );
        assert!(read.tolerance < 2.0 * drawing.tolerance, "{name}: {}", read.tolerance);
    }
}

#[test]
fn both_projections_read_back() {
    for projection in [Projection::First, Projection::Third] {
        assert_reads_back(&Drawing { projection, ..drilled_block() });
    }
}

#[test]
fn left_out_hidden_lines_read_back_as_that() {
    let mut drawing = Drawing { hidden_lines: HiddenLines::Omitted, ..drilled_block() };
    drawing.views.iter_mut().for_each(|view| view.strokes.retain(|one| one.style == Style::Solid));
    assert_reads_back(&drawing);
}

#[test]
fn added_views_read_back_with_their_directions_and_curves() {
    let mut drawing = drilled_block();
    for towards in [Vector3::new(1.0, 1.0, 0.0), Vector3::new(0.3, -1.0, 0.77), -Vector3::y()] {
        let axes = [Vector2::new(9.0, 3.0), Vector2::new(1.0, -4.0)];
        let wave = fractions(60).map(|t| Point2::new(5.0 + 30.0 * t, 9.0 + 2.0 * (7.0 * t).sin()));
        let mut strokes = vec![
            line([-8.0, 3.0], [50.0, 3.0], Style::Solid),
            line([50.0, 3.0], [20.0, 44.0], Style::Solid),
            line([20.0, 44.0], [-8.0, 3.0], Style::Solid),
        ];
        strokes
            .push(Stroke::new(Curve2::conic([20.0, 22.0].into(), axes, [1.0, 5.0]), Style::Dashed));
        strokes.push(Stroke::new(Curve2::Free { points: wave.collect() }, Style::Solid));
        drawing.views.push(View::new(Frame::facing(towards), strokes));
    }
    assert_reads_back(&drawing);
}

#[test]
fn sections_read_back_with_their_planes() {
    let mut drawing = drilled_block();
    let square = [[0.0, 0.0], [10.0, 0.0], [10.0, 10.0], [0.0, 10.0]].map(Point2::from).to_vec();
    let cut = |height| Some(Section::full(height, vec![square.clone()]));
    drawing.views.push(View { section: cut(-7.0), ..drawing.views[0].clone() });
    (drawing.views[1].section, drawing.views[2].section) = (cut(12.5), cut(41.0));
    assert_eq!(drawing.views[1].side(), Some(Side::Top));
    assert_reads_back(&drawing);
}

#[test]
fn a_users_text_stays_text() {
    let words = r#"</text> & "%%c" \U+0041 ^J Ø"#;
    let mut page = Layout::of(&drilled_block()).page;
    page.text(words, Point2::origin(), LETTERING, Role::Text);
    for name in ["page.dxf", "page.svg"] {
        let sheet = Sheet::from_bytes(name, &page.to_bytes(Path::new(name)).unwrap()).unwrap();
        assert_eq!(sheet.texts.last().unwrap().text, words, "{name}");
    }
}

#[test]
fn every_format_is_the_same_each_time_and_a_pdf_has_all_its_pages() {
    let page = Layout::of(&drilled_block()).page;
    for name in ["page.dxf", "page.svg", "page.pdf"].map(Path::new) {
        assert_eq!(page.to_bytes(name).unwrap(), page.to_bytes(name).unwrap());
    }
    let bytes = pdf(&[page.clone(), page.clone(), Page::paper(A4)]).unwrap();
    assert!(String::from_utf8_lossy(&bytes).contains("/Count 3"));
    assert!(page.to_bytes(Path::new("page.png")).unwrap_err().cause.contains(".svg"));
}

#[test]
fn a_framed_sheet_is_of_a_standard_size_and_reads_back_without_its_lettering() {
    for projection in [Projection::First, Projection::Third] {
        let drawing = Drawing { projection, ..drilled_block() };
        let mut page = Layout::framed(&drawing, 2, "block");
        let paper = page.bounds.size() / page.grain;
        assert!([A4, title_block::A3].iter().any(|it| (it - paper).norm() < 1e-6));
        let says = |words: &str| {
            page.items.iter().any(|(it, _)| matches!(it, Item::Text(text) if text.text == words))
        };
        assert!(["block", "SCALE", "VIEW A", "A"].into_iter().all(says));

        page.items.retain(|(item, _)| !matches!(item, Item::Text(_)));
        for name in ["page.dxf", "page.svg"] {
            let sheet = Sheet::from_bytes(name, &page.to_bytes(Path::new(name)).unwrap()).unwrap();
            let reading = sheet.reading(&Settings::default()).unwrap();
            assert_eq!(reading.drawing.projection, projection);
            assert_same(&reading.drawing, &drawing, 1e-6);
        }
    }
}
