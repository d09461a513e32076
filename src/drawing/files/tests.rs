//! What each format can say, and how damaged or oversized files are refused.

use std::f64::consts::PI;

use super::*;
use crate::drawing::fixtures::{assert_same, drilled_block};
use crate::drawing::{DimensionKind, Layout, Settings, Unit};
use crate::geometry::Point2;

/// A DXF file from tags written as `code value`, with `|` between them.
fn dxf(header: &str, tables: &str, blocks: &str, entities: &str) -> Vec<u8> {
    let parts =
        [("HEADER", header), ("TABLES", tables), ("BLOCKS", blocks), ("ENTITIES", entities)];
    let tags =
        parts.map(|(name, tags)| format!("0 SECTION|2 {name}|{tags}|0 ENDSEC|")).concat() + "0 EOF";
    let tags = tags.split('|').filter_map(|tag| tag.trim().split_once(' '));
    tags.flat_map(|(code, value)| format!("{code:>3}\n{value}\n").into_bytes()).collect()
}

fn entities(tags: &str) -> Vec<u8> {
    dxf("", "", "", tags)
}

fn svg(body: &str) -> Vec<u8> {
    let root = r#"<svg xmlns="http://www.w3.org/2000/svg" width="10cm" height="10cm" viewBox="0 0 200 200" fill="none">"#;
    format!("{root}{body}</svg>").into_bytes()
}

fn sheet(bytes: &[u8]) -> Sheet {
    Sheet::from_bytes("part", bytes).unwrap()
}

fn refusal(bytes: &[u8]) -> String {
    Sheet::from_bytes("part", bytes).unwrap_err().to_string()
}

fn sample(name: &str) -> Vec<u8> {
    Layout::of(&drilled_block()).page.to_bytes(Path::new(name)).unwrap()
}

#[track_caller]
fn assert_through(curve: &Curve2, points: &[[f64; 2]]) {
    assert!(points.iter().all(|&point| curve.distance(point.into()) < 1e-6), "{curve:?}");
}

const LINE: &str = "0 LINE|10 0|20 0|11 1|21 0";

#[test]
fn mirrored_arcs_and_bulges_bend_the_right_way() {
    let marks = sheet(&entities(
        "0 ARC|10 5|20 0|40 2|50 0|51 90|210 0|220 0|230 -1|\
         0 LWPOLYLINE|70 1|10 0|20 0|42 -1|10 4|20 0|\
         0 POLYLINE|0 VERTEX|10 0|20 0|42 1|0 VERTEX|10 4|20 0|0 SEQEND|\
         0 ELLIPSE|10 0|20 0|11 0|21 4|40 0.5|41 0|42 1.5707963267948966|230 -1",
    ))
    .marks;
    assert_through(&marks[0].curve, &[[-7.0, 0.0], [-5.0, 2.0]]);
    assert_through(&marks[1].curve, &[[0.0, 0.0], [2.0, 2.0], [4.0, 0.0]]);
    assert_through(&marks[2].curve, &[[2.0, 0.0]]);
    assert_through(&marks[3].curve, &[[2.0, -2.0]]);
    assert_through(&marks[4].curve, &[[0.0, 4.0], [2.0, 0.0]]);
    assert!((marks[0].curve.length() - PI).abs() < 1e-9);
}

#[test]
fn a_block_lends_its_layer_linetype_and_place() {
    let tables = "0 LTYPE|2 L7|49 2|49 -1|0 LAYER|2 Ice|70 1|0 LAYER|2 Off|62 -7";
    let blocks = "0 BLOCK|2 b|10 1|20 0|0 LINE|8 0|6 ByBlock|10 1|20 0|11 2|21 0|0 ENDBLK";
    let inserts =
        "0 INSERT|2 B|6 l7|10 10|20 0|41 3|50 90|70 2|44 5|0 INSERT|2 B|8 Ice|0 INSERT|2 B|8 Off";
    let marks = sheet(&dxf("", tables, blocks, inserts)).marks;
    assert_through(&marks[1].curve, &[[10.0, 5.0], [10.0, 8.0]]);
    let roles: Vec<Role> = marks.iter().map(|mark| mark.role).collect();
    assert_eq!(roles, [Role::Hidden, Role::Hidden, Role::Construction, Role::Construction]);
}

#[test]
fn the_scale_is_the_dimensions_and_not_the_headers() {
    let header = "9 $INSUNITS|70 1|9 $DIMLFAC|40 0.01";
    let dimension = "0 DIMENSION|5 2F|3 S|70 32|1 %%c<>|13 0|23 0|14 6|24 8|50 90";
    let own = format!("{LINE}|{dimension}|1001 ACAD|1000 DSTYLE|1002 {{|1070 144|1040 0.5|1002 }}");
    let millimetres = |tags: &str| {
        sheet(&dxf(header, "0 DIMSTYLE|2 S|144 2", "", tags)).millimetres(&Settings::default())
    };
    assert_eq!([LINE, &format!("{LINE}|{dimension}"), &own].map(millimetres), [25.4, 50.8, 12.7]);
    let read = &sheet(&entities(&own)).dimensions[0];
    assert!(
        matches!(read.kind, DimensionKind::Linear { .. }) && (read.measured - 8.0).abs() < 1e-9
    );
    assert_eq!((read.text.as_deref(), read.handle.as_str()), (Some("Ø<>"), "2F"));
}

#[test]
fn code_pages_line_ends_and_byte_order_marks_change_nothing() {
    let text = dxf("9 $DWGCODEPAGE|3 ANSI_932", "", "", &format!("{LINE}|8 かくれ線"));
    let text = String::from_utf8(text).unwrap();
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let forms: [Vec<u8>; 6] = [
        encoding_rs::SHIFT_JIS.encode(&text).0.into_owned(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        format!("\u{feff}\n{text}\n\n").into(),
        utf16(&format!("\u{feff}{text}")),
        text.replace("かくれ線", r"\U+304B\U+304F\U+308C\U+7DDA").into(),
    ];
    for form in forms {
        assert_eq!(sheet(&form), sheet(text.as_bytes()));
        assert_eq!(sheet(&form).marks[0].role, Role::Hidden);
    }
}

fn in_other_formats() -> [Vec<u8>; 2] {
    use acadrust::io::{dwg::dwg_writer::DwgWriter, dxf::DxfReader, dxf::DxfWriter};
    let document =
        DxfReader::from_reader(std::io::Cursor::new(sample("a.dxf"))).unwrap().read().unwrap();
    [DxfWriter::new_binary(&document).write_to_vec(), DwgWriter::write_to_vec(&document)]
        .map(Result::unwrap)
}

#[test]
fn binary_dxf_and_dwg_read_like_text() {
    for bytes in in_other_formats() {
        assert_same(
            &sheet(&bytes).reading(&Settings::default()).unwrap().drawing,
            &drilled_block(),
            1e-9,
        );
    }
}

#[test]
fn svg_units_transforms_styles_and_reuse() {
    let read = sheet(&svg(
        r##"<style>line{stroke:#000} g > .h{stroke-dasharray:4 2} #no{display:none}</style>
        <defs><line id="l" x2="10"/><symbol id="s" viewBox="0 0 1 1"><line x2="1"/></symbol></defs>
        <g transform="translate(20 40) rotate(90)"><use class="h" href="#l" x="10"/></g>
        <use href="#s" x="20" width="40" height="40"/><line id="no" x2="9"/><rect width="5" height="5"/>
        <g stroke="red"><path d="m0 200h20a10 10 0 0 0 20 0v-20z" style="stroke-dasharray:9,1,1,1"/></g>"##,
    ));
    assert_eq!((read.unit, read.marks.len()), (Some(Unit::Millimetre), 6));
    assert_through(&read.marks[0].curve, &[[10.0, 75.0], [10.0, 70.0]]);
    assert_through(&read.marks[1].curve, &[[10.0, 100.0], [30.0, 100.0]]);
    assert_through(&read.marks[3].curve, &[[10.0, 0.0], [15.0, -5.0], [20.0, 0.0]]);
    assert_eq!(
        [0, 1, 3].map(|mark| read.marks[mark].role),
        [Role::Hidden, Role::Visible, Role::Centre]
    );
}

#[test]
fn an_svg_arc_takes_the_centre_that_its_flags_choose() {
    for (flags, center, quarters) in
        [("0 1", 0.0, 1.0), ("1 0", 0.0, 3.0), ("0 0", 10.0, 1.0), ("1 1", 10.0, 3.0)]
    {
        let read = sheet(&svg(&format!(r#"<path stroke="red" d="M20 0A20 20 0 {flags} 0 20"/>"#)));
        let (at, _, [_, sweep]) = read.marks[0].curve.as_conic().unwrap();
        assert!((at - Point2::new(center, 100.0 - center)).norm() < 1e-9, "{flags}");
        assert!((sweep - quarters * PI / 2.0).abs() < 1e-9, "{flags}");
    }
}

#[test]
fn an_svg_path_of_dashes_is_one_line() {
    let roles = |data: &str| {
        let read = sheet(&svg(&format!(r#"<path stroke="red" d="{data}"/>"#)));
        read.marks.iter().map(|mark| mark.role).collect::<Vec<_>>()
    };
    assert_eq!(roles("M0 0h6m3 0h6m3 0h2"), [Role::Hidden]);
    assert_eq!(roles("M0 0h20m2 0h2m2 0h20"), [Role::Centre]);
    assert_eq!(roles("M0 0h6m3 0h6m0 3h6"), [Role::Visible; 3]);
    assert_eq!(roles("M0 0h10m20 0h10"), [Role::Visible; 2]);
}

#[test]
fn each_refusal_names_its_cause_and_place() {
    let block =
        |name: usize, inner: usize| format!("0 BLOCK|2 {name}|0 INSERT|2 {inner}|0 ENDBLK|");
    let deep: String = (0..40).map(|level| block(level, level + 1)).collect();
    let array = "0 INSERT|2 E|70 30000|71 30000";
    let cases = [
        (b" \n".to_vec(), "part: is empty"),
        (b"%PDF-1.7".to_vec(), "is a damaged PDF"),
        (b"%!PS-Adobe-3.0".to_vec(), "Convert it to PDF"),
        (b"\x89PNG\r\n".to_vec(), "is a picture"),
        (b"Dear reader".to_vec(), "is not a PDF, DXF"),
        (b"AC1024\0\0\0\0\0\0\0".to_vec(), "cannot be read as DWG"),
        (entities("0 3DSOLID"), "has no lines in it. It holds 3D objects"),
        (entities(LINE)[..110].to_vec(), "is cut short"),
        (entities("0 LINE|10 nan"), "line 26: \"nan\" is not a number"),
        (entities("0 CIRCLE|40 1e300"), "line 24: a coordinate"),
        (entities("0 SPLINE|71 3|10 0|20 0"), "do not agree"),
        (entities("0 INSERT|2 X"), "\"X\" is inserted but not defined"),
        (dxf("", "", &(block(0, 1) + &block(1, 0)), "0 INSERT|2 0"), "\"0\" is inside itself"),
        (dxf("", "", &deep, "0 INSERT|2 0"), "deeper than the limit of 32"),
        (dxf("", "", "0 BLOCK|2 E|0 ENDBLK", array), "limit of 500000 entities"),
        (svg(r##"<g id="a"><use href="#a"/></g>"##), "is inside itself"),
        (svg(&("<g>".repeat(9999) + &"</g>".repeat(9999))), "deeper than the limit of 128"),
        (svg("\n<line x1='NaN'/>"), "line 2, column 1: x1=\"NaN\" is not a number"),
        (svg("<g>")[..100].to_vec(), "is cut short"),
    ];
    for (bytes, cause) in cases {
        assert!(refusal(&bytes).contains(cause), "{cause}: {}", refusal(&bytes));
    }
}

#[test]
fn damaged_copies_are_read_or_refused_by_name() {
    const WORDS: [&[u8]; 8] = [b"-", b"1e11", b"0", b"1e-300", b"\n", b"nan", b"\xff", b"99999"];
    let mut random = fastrand::Rng::with_seed(5);
    let [binary, _] = in_other_formats();
    let (mut read, mut refused) = (0, 0);
    for whole in [sample("a.dxf"), sample("a.svg"), binary] {
        for _ in 0..250 {
            let mut bytes = whole.clone();
            for _ in 0..random.usize(1..4) {
                let at = random.usize(..bytes.len() - 8);
                bytes.splice(at..at + random.usize(..8), WORDS[random.usize(..8)].iter().copied());
            }
            let settings = Settings::default();
            match Sheet::from_bytes("part", &bytes)
                .and_then(|sheet| Ok(sheet.readings(&settings)?.count()))
            {
                Ok(count) => read += usize::from(count > 0),
                Err(why) => refused += usize::from(why.to_string().starts_with("part")),
            }
        }
    }
    assert!(read + refused == 750 && read > 50 && refused > 50, "{read} read, {refused} refused");
}

#[test]
fn what_does_not_show_or_plot_is_not_drawn() {
    let unseen = r##"<path d="M0 0L9 9" stroke-width="0"/><path d="M0 0L9 9" stroke="white"/>
        <g stroke-opacity="0"><path d="M0 0L9 9"/></g><use href="#gone"/>
        <switch><g/><path d="M0 0L9 9"/></switch><clipPath id="c"><rect width="40" height="9"/></clipPath>"##;
    let read = sheet(&svg(&format!(
        r##"<g stroke="black">{unseen}<path clip-path="url(#c)" d="M20 4H90"/></g>"##
    )));
    assert_eq!(read.marks.len(), 1);
    assert!((read.marks[0].curve.length() - 10.0).abs() < 1e-9);
    let unseen =
        "0 ARC|40 5|50 30|51 30|0 ATTRIB|1 secret|40 2|70 1|0 SPLINE|8 Screen|71 3|10 0|20 0";
    let read = sheet(&dxf("", "0 LAYER|2 Screen|290 0", "", &format!("{unseen}|{LINE}|8 Screen")));
    assert_eq!(
        (read.marks.len(), read.marks[0].role, read.texts.len()),
        (1, Role::Construction, 0)
    );
}

#[test]
fn a_bad_spline_refuses_the_file_only_if_it_is_in_a_view() {
    let with_spline_at = |x: f64| {
        let square = |y: f64| {
            format!("0 LWPOLYLINE|70 1|10 0|20 {y}|10 9|20 {y}|10 9|20 {0}|10 0|20 {0}", y + 5.0)
        };
        let spline = format!("0 SPLINE|71 3|10 {x}|20 2");
        sheet(&entities(&[square(0.0), square(9.0), spline].join("|")))
            .reading(&Settings::default())
    };
    assert!(with_spline_at(50.0).is_ok());
    assert!(with_spline_at(4.0).unwrap_err().to_string().contains("do not agree"));
}

#[test]
fn a_layout_shows_the_model_at_its_own_size_through_each_viewport() {
    let model = "0 CIRCLE|10 0|20 0|40 5|0 CIRCLE|10 500|20 0|40 7|0 CIRCLE|10 900|20 0|40 30";
    let port = |id: u8, y: f64, target: f64| {
        format!("0 VIEWPORT|67 1|69 {id}|10 100|20 {y}|40 60|41 60|12 {target}|22 0|45 30")
    };
    let paper = [port(1, 0.0, 900.0), port(2, 0.0, 0.0), port(3, 80.0, 0.0)].join("|");
    let read = sheet(&entities(&format!("{model}|{paper}")));
    assert_eq!(read.marks.len(), 2);
    assert_through(&read.marks[0].curve, &[[55.0, 0.0], [45.0, 0.0]]);
    assert_through(&read.marks[1].curve, &[[55.0, 40.0], [45.0, 40.0]]);
}

#[test]
fn a_multileader_has_its_note_and_its_tip() {
    let read = sheet(&entities(
        r"0 MULTILEADER|300 CONTEXT_DATA{|10 30|20 20|41 3|304 %%c5 {\fAIGDT;x}8|12 31|22 21|302 LEADER{|10 28|20 20|304 LEADER_LINE{|10 4|20 3|305 }|303 }|301 }",
    ));
    assert_eq!(read.leaders[0].path, [Point2::new(4.0, 3.0), Point2::new(28.0, 20.0)]);
    assert_eq!(read.leaders[0].text.as_deref(), Some("Ø5 ↧8"));
}

#[test]
fn a_clockwise_edge_of_a_hatch_closes_its_path_whichever_way_its_angles_run() {
    for [start, end] in [[90, 0], [270, 360]] {
        let lines = "72 1|10 5|20 0|11 0|21 0|72 1|10 0|20 0|11 0|21 5";
        let hatch =
            format!("0 HATCH|92 0|{lines}|72 2|10 0|20 0|40 5|50 {start}|51 {end}|73 0|75 0");
        let bounds = sheet(&entities(&format!("{LINE}|{hatch}"))).hatches[0].bounds();
        assert!(bounds.min.coords.norm() < 1e-9, "{start}: {bounds:?}");
    }
}

#[test]
fn layouts_with_one_view_each_are_named_by_their_tabs_or_by_their_sizes() {
    let rectangle = |[x, y]: [u32; 2]| {
        format!("0 LWPOLYLINE|70 1|10 0|20 0|10 {x}|20 0|10 {x}|20 {y}|10 0|20 {y}|")
    };
    for (tabs, sizes) in [
        (["Top", "Front view", "Left"], [[60, 40], [60, 30], [40, 30]]),
        (["A", "B", "C"], [[40, 30], [60, 30], [60, 40]]),
    ] {
        let each = |of: &dyn Fn(usize) -> String| (0..3).map(of).collect::<String>();
        let records = each(&|at| format!("0 BLOCK_RECORD|5 A{at}|2 *Paper_Space{at}|"));
        let blocks =
            each(&|at| format!("0 BLOCK|2 *Paper_Space{at}|{}0 ENDBLK|", rectangle(sizes[at])));
        let layouts =
            each(&|at| format!("0 LAYOUT|1 Setup|1 {}|71 {}|330 A{at}|", tabs[at], at + 1));
        let file = dxf("", &records, &blocks, &format!("0 ENDSEC|0 SECTION|2 OBJECTS|{layouts}"));
        let views = sheet(&file).reading(&Settings::default()).unwrap().drawing.views;
        let mut lengths: Vec<_> = views
            .iter()
            .flat_map(|view| view.frame.raise(view.bounds().size()).abs().data.0)
            .collect();
        lengths.iter_mut().flatten().for_each(|length| *length = length.round());
        assert_eq!(lengths.len(), 3);
        assert!(lengths.iter().all(|own| {
            (0..3).all(|axis| {
                own[axis] == 0.0 || lengths.iter().any(|it| it != own && it[axis] == own[axis])
            })
        }));
        assert_eq!(lengths[0] == [60.0, 0.0, 30.0] && views[2].name() == "left", tabs[0] == "Top");
    }
}

#[test]
fn a_plot_that_was_imported_has_its_dimensions_read() {
    use crate::drawing::fixtures::plotter::{CHORDS, plate};
    let plotted = sheet(&plate(CHORDS));
    let look = |mark: usize| {
        Some(crate::drawing::Look::from(Role::Visible).weighted(plotted.marks[mark].pen.weight))
    };
    let page =
        crate::drawing::Page::of_sheet(&plotted, 1.0, look).to_bytes(Path::new("a.dxf")).unwrap();
    let imported =
        sheet(String::from_utf8(page).unwrap().replace("VISIBLE", "PDF_Geometry").as_bytes());
    let [own, due] = [imported, plotted].map(|it| it.reading(&Settings::default()).unwrap());
    assert_eq!((own.millimetres, own.views.len()), (due.millimetres, due.views.len()));
    assert!(own.millimetres != 1.0 && own.assumed.concat().contains("read as a plotted page"));
}
