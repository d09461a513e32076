//! One plate, plotted in the manner of each kind of program, is read back exactly.

use epaint_default_fonts::{HACK_REGULAR, UBUNTU_LIGHT};

use crate::drawing::fixtures::pdf::file;
use crate::drawing::fixtures::plotter::{
    CHORDS, LAYERS, Lettering, Manner, PLATE, PLATE_VOLUME, plate, plate_page,
};
use crate::drawing::{Reading, Role, Settings, Sheet, Side, Style, Unit};
use crate::geometry::Curve2;
use crate::{Budget, Options, solve_sheet};

fn sheet_of(manner: Manner) -> Sheet {
    Sheet::from_bytes("plate.pdf", &plate(manner)).unwrap()
}

fn reading_of(manner: Manner) -> Reading {
    sheet_of(manner).reading(&Settings::default()).unwrap()
}

fn size_of(reading: &Reading) -> [f64; 3] {
    let size = |side| {
        reading.drawing.views.iter().find(|view| view.side() == Some(side)).unwrap().bounds().size()
    };
    [size(Side::Front).x, size(Side::Top).y, size(Side::Front).y]
}

#[track_caller]
fn assert_is_the_plate(manner: Manner) {
    let sheet = sheet_of(manner);
    let (reading, solutions) =
        solve_sheet(&sheet, &Settings::default(), &Options::default(), &Budget::default()).unwrap();
    let size = size_of(&reading);
    assert!(
        size.iter().zip(PLATE).all(|(a, b)| (a - b).abs() < 1e-6),
        "{size:?} {:?}",
        reading.assumed
    );
    let volume = solutions.solid(&1.into()).unwrap().volume();
    assert!((volume / PLATE_VOLUME - 1.0).abs() < 1e-6, "{volume}");
}

fn texts_of(sheet: &Sheet) -> Vec<&str> {
    let mut texts: Vec<&str> =
        sheet.dimensions.iter().filter_map(|one| one.text.as_deref()).collect();
    texts.sort_unstable();
    texts
}

#[test]
fn chords_on_a_coarse_grid_become_exact_arcs() {
    assert_is_the_plate(CHORDS);
    let reading = reading_of(CHORDS);
    let front = &reading.drawing.views[0].strokes;
    let radii = front.iter().filter_map(|stroke| Some(stroke.curve.as_conic()?.1[0].norm()));
    assert_eq!(radii.filter(|radius| (radius - 5.0).abs() < 1e-9).count(), 5);
    assert_eq!(front.len(), 9);
}

#[test]
fn layers_give_the_roles_and_separate_dashes_are_joined() {
    assert_is_the_plate(LAYERS);
    let sheet = sheet_of(LAYERS);
    let count = |role| sheet.marks.iter().filter(|mark| mark.role == role).count();
    assert_eq!([Role::Hidden, Role::Centre, Role::Other].map(count), [4, 2, 0]);
    assert_eq!(texts_of(&sheet), ["22", "3.2", "40", "60", "Ø10 THRU"]);
}

#[test]
fn thin_dashes_on_no_layer_are_hidden_lines_and_centre_lines() {
    let manner = Manner { has_layers: false, fills_arrows: false, ..LAYERS };
    assert_is_the_plate(manner);
    let top = &reading_of(manner).drawing.views[1];
    assert_eq!(top.strokes.iter().filter(|stroke| stroke.style == Style::Dashed).count(), 2);
}

#[test]
fn one_pen_for_everything_is_told_apart_by_shapes() {
    assert_is_the_plate(Manner { widths: [0.0; 2], ..CHORDS });
    assert_is_the_plate(Manner { widths: [0.0; 2], plots_dashes: true, ..CHORDS });
}

#[test]
fn circles_tell_the_step_of_a_page_whose_grid_does_not_show() {
    let askew = format!("0.9994 0.0349 -0.0349 0.9994 0 0 cm {}", plate_page(CHORDS));
    let sheet = Sheet::from_bytes("plate.pdf", &file(&[&askew], "")).unwrap();
    assert_eq!(
        sheet.marks.iter().filter(|mark| matches!(mark.curve, Curve2::Arc { .. })).count(),
        5
    );
}

#[test]
fn a_turned_page_is_read_upright() {
    assert_is_the_plate(Manner { is_turned: true, ..CHORDS });
}

#[test]
fn outlines_and_strokes_of_letters_are_read() {
    for font in [UBUNTU_LIGHT, HACK_REGULAR] {
        let manner = Manner { lettering: Lettering::Outlines(font), grid: 0.01, ..CHORDS };
        assert_eq!(texts_of(&sheet_of(manner))[..4], ["22", "3.2", "40", "60"]);
        assert_is_the_plate(manner);
    }
    let manner = Manner { lettering: Lettering::Strokes, title: "", ..CHORDS };
    assert_eq!(texts_of(&sheet_of(manner)), ["10", "22", "3.2", "40", "60"]);
    assert_is_the_plate(manner);
}

#[test]
fn ordinates_give_the_size() {
    let reading = reading_of(Manner { has_ordinates: true, title: "", ..CHORDS });
    assert_eq!(reading.millimetres, 0.5);
}

#[test]
fn dimensions_outrank_the_title_block() {
    let reading = reading_of(Manner { scale: 1.5, title: "SCALE 1:1", ..CHORDS });
    assert!((size_of(&reading)[0] - 60.0).abs() < 1e-9);
    assert!(
        reading.assumed[0].ends_with("the scale is 1.5:1, though the sheet says 1:1."),
        "{:?}",
        reading.assumed
    );
}

#[test]
fn a_page_that_was_shrunk_to_fit_is_still_true_to_size() {
    assert_is_the_plate(Manner { scale: 1.414, ..CHORDS });
}

#[test]
fn inches_are_known_by_the_scale_that_they_make() {
    let manner = Manner { unit: 25.4, title: "", ..CHORDS };
    assert_eq!(sheet_of(manner).unit, Some(Unit::Inch));
    // Three decimals of an inch are good to 0.013 mm.
    assert!((size_of(&reading_of(manner))[0] - 60.0).abs() < 0.013);
}

#[test]
fn without_numbers_the_title_block_gives_the_size_or_else_nothing_does() {
    let bare = plate_page(Manner { lettering: Lettering::None, ..CHORDS });
    let read = |page: &str| {
        Sheet::from_bytes("plate.pdf", &file(&[page], ""))
            .unwrap()
            .reading(&Settings::default())
            .unwrap()
    };
    assert!(read(&bare).assumed[0].starts_with("The true size is unknown"));
    assert_eq!(read(&format!("{bare} BT /F 10 Tf 650 50 Td (SCALE 2:1) Tj ET")).millimetres, 0.5);
}

#[test]
fn a_hexagon_stays_a_hexagon_and_thin_slanted_lines_hatch_it() {
    let hexagon = "1.4 w 100 100 m 160 100 l 190 152 l 160 204 l 100 204 l 70 152 l h S 0.5 w";
    let hatching: String =
        (0..4).map(|n| 100 + 8 * n).map(|x| format!("{x} 100 m {} 204 l S ", x + 28)).collect();
    let sheet =
        Sheet::from_bytes("nut.pdf", &file(&[&format!("{hexagon} {hatching}")], "")).unwrap();
    assert!(sheet.marks.iter().all(|mark| matches!(mark.curve, Curve2::Line { .. })));
    let roles: Vec<Role> = sheet.marks.iter().map(|mark| mark.role).collect();
    assert_eq!(roles, [[Role::Visible; 6].as_slice(), &[Role::Hatch; 4]].concat());
}

/// The roles of some thin lines on a page with a square of 100 points.
fn roles_by_a_square(thin: &str) -> Vec<Role> {
    let page = format!("1.4 w 100 100 100 100 re S 0.5 w {thin}");
    let sheet = Sheet::from_bytes("block.pdf", &file(&[&page], "")).unwrap();
    sheet.marks[4..].iter().map(|mark| mark.role).collect()
}

#[test]
fn the_points_of_two_drilled_holes_are_no_hatching() {
    let hole = |x: u16| format!("q 1 0 0 1 {x} 100 cm 0 0 m 0 50 l 7 54.04 l 14 50 l 14 0 l S Q ");
    assert_eq!(roles_by_a_square(&[130, 150].map(hole).concat()), [Role::Visible; 8]);
}

#[test]
fn two_extension_lines_from_one_edge_do_not_hold_each_other() {
    assert_eq!(roles_by_a_square("200 110 m 200 80 l S 200 97 m 200 80 l S"), [Role::Other; 2]);
}

#[test]
fn a_centre_mark_beside_a_number_is_no_letter() {
    let hole = "1 w 108 100 m 108 104.4 104.4 108 100 108 c 95.6 108 92 104.4 92 100 c \
                92 95.6 95.6 92 100 92 c 104.4 92 108 95.6 108 100 c S 0.5 w";
    let arms: String = ["93 93", "107 93", "107 107", "93 107"]
        .map(|end| format!("100 100 m {end} l S "))
        .concat();
    let page = format!("{hole} {arms} BT /F 14 Tf 116 95 Td (6) Tj ET");
    let sheet = Sheet::from_bytes("hole.pdf", &file(&[&page], "")).unwrap();
    assert_eq!(Vec::from_iter(sheet.texts.iter().map(|text| text.text.as_str())), ["6"]);
}

#[test]
fn balloons_are_the_sign_of_an_assembly() {
    let balloon = |item: u8, x: u16| {
        format!(
            "q 1 0 0 1 {x} 520 cm 12 0 m 12 6.6 6.6 12 0 12 c -6.6 12 -12 6.6 -12 0 c -12 -6.6 -6.6 -12 0 -12 c \
             6.6 -12 12 -6.6 12 0 c S 0 -12 m 0 -50 l S BT /F 12 Tf -3.3 -4.3 Td ({item}) Tj ET Q "
        )
    };
    let page = format!("{} 0.5 w {} {}", plate_page(CHORDS), balloon(1, 200), balloon(2, 300));
    let sheet = Sheet::from_bytes("set.pdf", &file(&[&page], "")).unwrap();
    assert!(sheet.warnings[0].contains("balloons for 2 items"));
    assert!(sheet_of(CHORDS).warnings.is_empty());

    let listed = format!("{page} BT /F 10 Tf 600 90 Td (ITEM) Tj 90 0 Td (QTY) Tj ET");
    let sheet = Sheet::from_bytes("set.pdf", &file(&[&listed], "")).unwrap();
    assert!(sheet.reading(&Settings::default()).unwrap_err().cause.contains("shows an assembly"));
}

/// A page of paths alone, as a converter writes it.
fn as_svg(page: &str) -> String {
    let (mut paths, mut path, mut numbers, mut width) =
        (String::new(), String::new(), Vec::new(), "1");
    let mut dashes = "none";
    for word in page.split_whitespace() {
        match word {
            "m" | "l" | "c" => path += &format!("{}{} ", word.to_uppercase(), numbers.join(" ")),
            "h" => path += "Z",
            "w" => (width, dashes) = (numbers[0], "none"),
            "S" | "f" => {
                let paint = match word {
                    "S" => format!(
                        r#"fill="none" stroke="black" stroke-width="{width}" stroke-dasharray="{dashes}""#
                    ),
                    _ => r#"fill="gray" fill-rule="evenodd""#.into(),
                };
                paths += &format!(r#"<path {paint} d="{}"/>"#, std::mem::take(&mut path));
            }
            _ if word.starts_with('[') && word != "[]" => dashes = "5 2",
            _ => {}
        }
        if word.parse::<f64>().is_ok() { numbers.push(word) } else { numbers.clear() }
    }
    let size = r#"width="842pt" height="595pt" viewBox="0 0 842 595""#;
    format!(r#"<svg {size}><g transform="matrix(1 0 0 -1 0 595)">{paths}</g></svg>"#)
}

#[test]
fn an_svg_or_dxf_whose_lettering_is_only_shapes_is_read_at_true_size() {
    let manner = Manner { grid: 0.01, title: "", plots_dashes: true, ..CHORDS };
    let outlined =
        as_svg(&plate_page(Manner { lettering: Lettering::Outlines(UBUNTU_LIGHT), ..manner }));
    let stroked = plate(Manner { lettering: Lettering::Strokes, fills_arrows: false, ..manner });
    let line = |mark: &crate::drawing::Mark| {
        let points = mark.curve.polyline(0.1);
        let weight = (mark.pen.weight * 100.0).round();
        let link = |it: &[crate::geometry::Point2]| {
            let [a, b] = [it[0] * 3.0, it[1] * 3.0];
            format!("0\nLINE\n370\n{weight}\n10\n{}\n20\n{}\n11\n{}\n21\n{}\n", a.x, a.y, b.x, b.y)
        };
        points.windows(2).map(link).collect::<String>()
    };
    let lines: String =
        Sheet::from_bytes("plate.pdf", &stroked).unwrap().marks.iter().map(line).collect();
    let exploded = format!("0\nSECTION\n2\nENTITIES\n{lines}0\nENDSEC\n0\nEOF\n");
    for (name, text) in [("plate.svg", outlined), ("plate.dxf", exploded)] {
        let reading = Sheet::from_bytes(name, text.as_bytes())
            .unwrap()
            .reading(&Settings::default())
            .unwrap();
        let size = size_of(&reading);
        assert!(
            size.iter().zip(PLATE).all(|(a, b)| (a - b).abs() < 1e-6),
            "{name}: {size:?} {:?}",
            reading.assumed
        );
    }
}

#[test]
fn a_tangle_is_refused() {
    let spokes: String =
        (0..12_000).map(|n| format!("0 0 m 500 {:.2} l S ", 400.0 + 0.01 * f64::from(n))).collect();
    let why = Sheet::from_bytes("tangle.pdf", &file(&[&spokes], "")).unwrap_err();
    assert!(why.cause.contains("on top of each other"));
}

#[test]
fn the_sample_is_the_plate() {
    assert!(include_bytes!("../../../samples/shop-plate.pdf")[..] == plate(CHORDS)[..]);
}
