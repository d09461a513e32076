//! What shows on a page, which page is read, and the files that are refused.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;

use crate::drawing::Sheet;
use crate::drawing::fixtures::pdf::{file, of_objects};
use crate::drawing::fixtures::plotter::{CHORDS, plate, plate_page};

const POINT: f64 = super::MILLIMETRES_A_POINT;

fn refusal(bytes: &[u8]) -> String {
    Sheet::from_bytes("part.pdf", bytes).unwrap_err().to_string()
}

fn stream(entries: &str, data: &[u8]) -> Vec<u8> {
    [format!("<< {entries} /Length {} >>\nstream\n", data.len()).as_bytes(), data, b"\nendstream"]
        .concat()
}

/// One page, whose content is object 4, and in which `/Xn` names object `n`.
fn page_with(streams: Vec<Vec<u8>>, trailer: &str) -> Vec<u8> {
    let names: String =
        (5..4 + streams.len()).map(|number| format!("/X{number} {number} 0 R ")).collect();
    let head = [
        "<< /Type /Catalog /Pages 2 0 R >>".into(),
        "<< /Type /Pages /Kids [3 0 R] /Count 1 >>".into(),
        format!(
            "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 842 595] /Contents 4 0 R /Resources << /XObject << {names}>> >> >>"
        ),
    ];
    of_objects(
        &head.map(String::into_bytes).into_iter().chain(streams).collect::<Vec<_>>(),
        trailer,
    )
}

const FORM: &str = "/Type /XObject /Subtype /Form /BBox [0 0 842 595]";

#[test]
fn only_what_shows_is_read() {
    let content = "q 100 100 200 200 re W n 0 150 m 842 150 l S 0 50 m 842 50 l S Q \
                   q 1 G 0 400 m 500 400 l S Q 900 0 m 900 500 l S q 2 0 0 2 0 0 cm /X5 Do Q";
    let bytes =
        page_with(vec![stream("", content.as_bytes()), stream(FORM, b"200 10 m 200 60 l S")], "");
    let sheet = Sheet::from_bytes("part.pdf", &bytes).unwrap();
    let lengths: Vec<f64> =
        sheet.marks.iter().map(|mark| (mark.curve.length() / POINT).round()).collect();
    assert_eq!(lengths, [200.0, 100.0]);
}

#[test]
fn the_first_page_with_views_is_read_unless_another_is_named() {
    let bytes = file(&["100 100 m 300 100 l S", &plate_page(CHORDS), ""], "");
    assert_eq!(Sheet::from_bytes("set.pdf", &bytes).unwrap().page(), Some((2, 3)));
    assert_eq!(Sheet::from_page("set.pdf", &bytes, 1).unwrap().marks.len(), 1);
    let why = |page| Sheet::from_page("set.pdf", &bytes, page).unwrap_err().to_string();
    assert_eq!(why(3), "set.pdf, page 3: has no lines in it");
    assert_eq!(why(4), "set.pdf: has no page 4: its last is 3");
}

#[test]
fn a_scan_is_called_one() {
    let picture = "/Type /XObject /Subtype /Image /Width 2 /Height 2 /ColorSpace /DeviceGray /BitsPerComponent 8";
    let bytes = page_with(
        vec![stream("", b"842 0 0 595 0 0 cm /X5 Do"), stream(picture, &[0, 255, 255, 0])],
        "",
    );
    assert!(refusal(&bytes).contains("is a scan"));
}

#[test]
fn a_file_with_a_password_is_called_encrypted() {
    let key = "00".repeat(32);
    let lock = format!(
        "/ID [<01> <01>] /Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <{key}> /U <{key}> >>"
    );
    assert!(
        refusal(&page_with(vec![stream("", b"0 0 m 9 9 l S")], &lock)).contains("is encrypted")
    );
}

#[test]
fn files_past_the_limits_are_refused() {
    assert!(refusal(&file(&[""; 201], "")).contains("limit of 200 pages"));

    let mut packer = ZlibEncoder::new(Vec::new(), Compression::fast());
    packer.write_all(&vec![b' '; 16 << 20]).unwrap();
    let blanks = stream("/Filter /FlateDecode", &packer.finish().unwrap());
    assert!(refusal(&page_with(vec![blanks; 17], "")).contains("limit of 256 MB"));

    let repeats =
        |number: usize| stream(FORM, format!("/X{} Do ", number + 1).repeat(20).as_bytes());
    let forms = (4..12).map(repeats).chain([stream(FORM, "0 0 m 9 9 l S ".repeat(50).as_bytes())]);
    assert!(refusal(&page_with(forms.collect(), "")).contains("limit of 200000 paths"));
}

#[test]
fn a_spoiled_file_is_read_or_refused_but_never_panics() {
    let (whole, mut random) = (plate(CHORDS), fastrand::Rng::with_seed(14));
    assert!(refusal(&whole[..60]).contains("damaged"));
    for _ in 0..40 {
        let mut bytes = whole.clone();
        for _ in 0..30 {
            let at = random.usize(9..bytes.len());
            bytes[at] = *random.choice(b"0123456789 -.mlcfS").unwrap();
        }
        match Sheet::from_bytes("part.pdf", &bytes) {
            Ok(sheet) => assert!(sheet.bounds().size().iter().all(|side| side.is_finite())),
            Err(why) => assert!(why.to_string().starts_with("part.pdf: ")),
        }
    }
}
