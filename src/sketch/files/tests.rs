//! Reading and writing sketch files, well formed and not.

use std::io::{Cursor, Write};
use std::path::Path;

use crate::sketch::Sketch;
use crate::sketch::tests::analysed;

fn parse(name: &str, bytes: &[u8]) -> Result<Sketch, String> {
    let all = Sketch::parse_all(Path::new(name), bytes);
    all.map(|mut all| all.remove(0).1).map_err(|why| why.to_string())
}

fn counts(sketch: &Sketch) -> (usize, usize, bool, bool) {
    let analysis = analysed(sketch);
    assert_eq!(analysis.conflicting(), [""; 0]);
    (analysis.freedom(), analysis.redundancy(), analysis.is_special(), analysis.is_partial())
}

#[test]
fn every_sample_survives_saving_and_says_what_it_should() {
    let expected = [
        ("flat-triangle", "a, b and c are in line"),
        ("k33-on-a-circle", "lie on one conic"),
        ("linkage", "Nothing fixes"),
        ("plate", "Nothing fixes the dy from a to h, so h can move"),
        ("prism-concurrent", "meet in a point"),
        ("rectangle-widths-differ", "the others make the dx from d to c 60, not 62"),
        ("stewart-platform", "Fully dimensioned"),
        ("truncated-pyramid", "only because its corners are specially placed"),
        ("truss", "Fully dimensioned"),
    ];
    for (name, words) in expected {
        let path = format!("{}/samples/sketches/{name}.json", env!("CARGO_MANIFEST_DIR"));
        let (_, sketch) = Sketch::read_all(path).unwrap().remove(0);
        assert_eq!(Sketch::from_json(&sketch.to_json()).unwrap(), sketch);
        let report =
            crate::sketch::Report { analysis: &analysed(&sketch), details: true }.to_string();
        assert!(report.contains(words), "{name}: {report}");
    }
}

#[test]
fn a_truncated_pyramid_lifts_only_while_its_edges_meet() {
    let mut sketch =
        Sketch::from_json(include_str!("../../../samples/sketches/truncated-pyramid.json"))
            .unwrap();
    let lifting = analysed(&sketch).lifting.unwrap();
    assert_eq!((lifting.freedom, lifting.in_general), (4, false));
    // d is halfway to the apex, and e and f are 0.6 of the way.
    let heights = lifting.heights.unwrap();
    assert!(
        (heights[4] / heights[5] - 1.0).abs() < 1e-9
            && (heights[4] / heights[3] - 1.2).abs() < 1e-9
    );
    sketch.points[3.into()].at.x += 0.5;
    let lifting = analysed(&sketch).lifting.unwrap();
    assert_eq!((lifting.freedom, lifting.heights), (3, None));
}

#[test]
fn bad_json_is_refused_with_the_place_and_the_cause() {
    let with = |constraint: &str| {
        format!(r#"{{"points": {{"a": [0, 0], "b": [4, 0]}}, "constraints": [{constraint}]}}"#)
    };
    let cases = [
        (
            with(r#"{"kind": "distance", "points": ["a", "z"], "value": 4}"#),
            r#"constraint 1 (c1): there is no point "z""#,
        ),
        (
            with(r#"{"id": "w", "kind": "distance", "points": ["a", "b"], "value": -4}"#),
            "(w): a length cannot be negative",
        ),
        (with(r#"{"kind": "distance", "points": ["a", "b"]}"#), "distance needs a value"),
        (
            with(r#"{"kind": "angle", "points": ["a", "b"], "value": 4}"#),
            "angle takes 4 points, not 2 points",
        ),
        (with(r#"{"kind": "horizontal", "points": ["a", "a"]}"#), "one point twice"),
        (with(r#"{"kind": "length"}"#), "line 1, column 72: unknown variant `length`"),
        (
            "{\"points\": {\n\"a\": [0, 0],\n\"a\": [1, 1]}}".into(),
            "line 3, column 3: the name \"a\" is used twice",
        ),
        ("{\"points\": {\n\"a\": [0, 0".into(), "line 2, column 10: EOF"),
        (
            r#"{"points": {"a": [0, 0], "b": [0, 0, 1]}}"#.into(),
            "point \"b\": it has 3 coordinates",
        ),
        (r#"{"points": {"a": [0, 1e30]}}"#.into(), "beyond the limit"),
        (r#"{"points": {}, "constraint": []}"#.into(), "key \"constraint\": it is unknown"),
        (r#"{"version": 2, "points": {}}"#.into(), "up to version 1"),
    ];
    for (text, cause) in cases {
        let message = parse("s.json", text.as_bytes()).unwrap_err();
        assert!(message.starts_with("s.json, ") && message.contains(cause), "{message}");
    }
}

#[test]
fn marks_of_byte_order_are_honoured_and_tiny_sketches_are_sound() {
    let text = "\u{feff}{\"points\": {\"é\": [0, 0]}}";
    let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(parse("s.json", &wide), parse("s.json", text.as_bytes()));
    assert_eq!(counts(&parse("s.json", &wide).unwrap()), (0, 0, false, false));
    assert_eq!(counts(&Sketch::default()), (0, 0, false, false));
}

/// A quarter disc on the origin of a workplane that is not the xy plane, with more constraints.
fn solvespace_file(more: &[&str]) -> Vec<u8> {
    let mut records = vec![
        "Group h.v=2 type=5001 name=disc".to_owned(),
        "Entity h.v=80020000 type=10000 point[0].v=80020002 normal.v=80020001".into(),
        "Entity h.v=80020001 type=3010 actNormal.w=0.5 actNormal.vx=0.5 actNormal.vy=0.5 actNormal.vz=0.5".into(),
        "Entity h.v=80020002 type=2012".into(),
        "Entity h.v=40000 type=14000 point[0].v=40001 point[1].v=40002 point[2].v=40003".into(),
        "Entity h.v=50000 type=11000 point[0].v=50001 point[1].v=50002".into(),
        "Entity h.v=60000 type=11000 point[0].v=60001 point[1].v=60002".into(),
    ];
    records.extend(
        (4..7).map(|request| format!("Request h.v={request} workplane.v=80020000 group.v=2")),
    );
    let points = [
        (40001, 0, 0),
        (40002, 9, 0),
        (40003, 0, 9),
        (50001, 0, 0),
        (50002, 9, 0),
        (60001, 0, 0),
        (60002, 0, 9),
    ];
    records.extend(
        points.map(|(h, u, v)| format!("Entity h.v={h} type=2001 actPoint.y={u} actPoint.z={v}")),
    );
    let joints =
        [(40001, 80020002), (50001, 40001), (60001, 40001), (50002, 40002), (60002, 40003)];
    let joints = joints.map(|(a, b)| format!("type=20 ptA.v={a} ptB.v={b}"));
    let constraints = joints
        .iter()
        .map(String::as_str)
        .chain(["type=80 entityA.v=50000"])
        .chain(more.iter().copied());
    records.extend(
        (1..)
            .zip(constraints)
            .map(|(h, fields)| format!("Constraint h.v={h:x} group.v=2 {fields}")),
    );
    let mut bytes = b"\xb1\xb2\xb3SolveSpaceREVa\r\n".to_vec();
    for (kind, fields) in records.iter().filter_map(|record| record.split_once(' ')) {
        fields.split(' ').for_each(|field| write!(bytes, "{kind}.{field}\r\n").unwrap());
        write!(bytes, "Add{kind}\r\n\r\n").unwrap();
    }
    bytes
}

#[test]
fn a_solvespace_sketch_is_read_in_its_workplane() {
    let read = |more: &[&str]| parse("disc.slvs", &solvespace_file(more)).unwrap();
    assert_eq!(counts(&read(&[])), (2, 0, false, false));
    let sized = [
        "type=90 entityA.v=40000 valA=24",
        "type=120 entityA.v=50000 entityB.v=60000 valA=120 other=1",
    ];
    let solved = analysed(&read(&sized)).solved;
    let tip = solved.points.iter().find(|point| point.name == "r006.2").unwrap().at;
    assert!((tip.x - 6.0).abs() < 1e-6 && (tip.y - 108f64.sqrt()).abs() < 1e-6, "{tip}");
    let length = "type=30 ptA.v=50001 ptB.v=50002 valA=12";
    assert_eq!(counts(&read(&[sized[0], sized[1], length])), (0, 1, false, false));
    assert_eq!(
        counts(&read(&[sized[0], sized[1], &format!("{length} reference=1")])),
        (0, 0, false, false)
    );
    let partial = read(&["type=55 entityA.v=50000 entityB.v=40000"]);
    assert_eq!(
        partial.unsupported,
        ["The constraint c007 (the length of an arc) is not supported"]
    );
    assert!(analysed(&partial).headline().starts_with("Partial verdict"));
    let broken = parse("disc.slvs", &solvespace_file(&["type=30 valA=wide"])).unwrap_err();
    assert!(broken.contains("line ") && broken.contains("Constraint.valA is \"wide\""), "{broken}");
}

/// A slot whose left end is centred on the origin, with more constraints.
fn freecad_file(more: &[&str]) -> Vec<u8> {
    let geometry = [
        r#"ArcOfCircle CenterX="0" CenterY="0" Radius="5" AngleXU="0" StartAngle="1.5707963267949" EndAngle="4.7123889803847""#,
        r#"LineSegment StartX="0" StartY="-5" EndX="30" EndY="-5""#,
        r#"ArcOfCircle CenterX="30" CenterY="0" Radius="5" StartAngle="-1.5707963267949" EndAngle="1.5707963267949""#,
        r#"LineSegment StartX="30" StartY="5" EndX="0" EndY="5""#,
    ];
    let joints = (0..4).map(|at| {
        format!(r#"Type="5" First="{at}" FirstPos="2" Second="{}" SecondPos="1""#, (at + 1) % 4)
    });
    let rest = [
        r#"Type="12" ElementIds="0 2 -2000" ElementPositions="0 0 0""#,
        r#"Type="1" First="0" FirstPos="3" Second="-1" SecondPos="1""#,
        r#"Type="2" First="1""#,
    ];
    let constraints = joints.chain(rest.iter().chain(more).map(|&fields| fields.into()));
    let document = format!(
        r#"<Document><ObjectData><Object name="Sketch"><Properties>
        <Property name="Constraints"><ConstraintList>{}</ConstraintList></Property>
        <Property name="Geometry"><GeometryList>{}</GeometryList></Property>
        </Properties></Object></ObjectData></Document>"#,
        constraints.map(|fields| format!("<Constrain {fields}/>")).collect::<String>(),
        geometry.map(|shape| format!("<Geometry><{shape}/></Geometry>")).concat(),
    );
    archive(&document)
}

fn archive(document: &str) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("Document.xml", zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(document.as_bytes()).unwrap();
    archive.finish().unwrap().into_inner()
}

#[test]
fn a_freecad_sketch_is_read_with_its_tangent_joints() {
    let read = |more: &[&str]| parse("slot.FCStd", &freecad_file(more)).unwrap();
    assert_eq!(counts(&read(&[])), (2, 0, false, false));
    let sized = [
        r#"Type="18" First="0" Value="12""#,
        r#"Name="reach" Type="7" First="2" FirstPos="3" Value="40""#,
    ];
    assert_eq!(counts(&read(&sized)), (0, 0, false, false));
    let longer = read(&[sized[0], sized[1], r#"Name="side" Type="6" First="1" Value="41""#]);
    let analysis = analysed(&longer);
    assert!(["reach", "side"].iter().all(|id| analysis.conflicting().contains(id)));
    assert_eq!(
        counts(&read(&[sized[0], r#"Type="11" First="0" Value="9" IsActive="0""#])),
        (1, 0, false, false)
    );
    let partial = read(&[r#"Type="16" First="1" Second="3" Value="1.5""#]);
    assert_eq!(partial.unsupported, ["The constraint Constraint8 (refraction) is not supported"]);
}

#[test]
fn a_broken_freecad_document_is_refused() {
    let why = |bytes: &[u8]| parse("part.FCStd", bytes).unwrap_err();
    assert!(why(&freecad_file(&[])[..100]).contains("is not a FreeCAD document"));
    assert!(why(&archive("<Document/>")).ends_with("holds no plane sketch"));
    assert!(why(&archive(&"<a>".repeat(100_000))).contains("nested beyond the limit"));
}
