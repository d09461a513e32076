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
    freecad_sketch(&geometry, &[], &constraints.collect::<Vec<String>>())
}

fn freecad_sketch(own: &[&str], outside: &[&str], constraints: &[String]) -> Vec<u8> {
    let listed = |shapes: &[&str]| {
        shapes.iter().map(|shape| format!("<Geometry><{shape}/></Geometry>")).collect::<String>()
    };
    let document = format!(
        r#"<Document><ObjectData><Object name="Sketch"><Properties>
        <Property name="Constraints"><ConstraintList>{}</ConstraintList></Property>
        <Property name="Geometry"><GeometryList>{}</GeometryList></Property>
        <Property name="ExternalGeo"><GeometryList><Axis/><Axis/>{}</GeometryList></Property>
        </Properties></Object></ObjectData></Document>"#,
        constraints.iter().map(|fields| format!("<Constrain {fields}/>")).collect::<String>(),
        listed(own),
        listed(outside),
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

/// From constraints such as `"13 0.1 -3.0 = 4"`: the type, each operand with its point, the value.
fn freecad_counts(own: &[&str], outside: &[&str], constraints: &str) -> (usize, usize, bool, bool) {
    let fields = |entry: &str| {
        let (words, value) = entry.split_once('=').unwrap_or((entry, "0"));
        let (kind, operands) = words.trim().split_once(' ').unwrap();
        let (ids, parts): (Vec<_>, Vec<_>) =
            operands.split(' ').map(|it| it.split_once('.').unwrap()).unzip();
        let (ids, parts) = (ids.join(" "), parts.join(" "));
        format!(
            r#"Type="{kind}" ElementIds="{ids}" ElementPositions="{parts}" Value="{value}" InternalAlignmentType="{value}""#
        )
    };
    let constraints: Vec<String> = constraints.split(';').map(fields).collect();
    counts(&parse("part.FCStd", &freecad_sketch(own, outside, &constraints)).unwrap())
}

const SOUND: (usize, usize, bool, bool) = (0, 0, false, false);
const LEVEL: &str = r#"LineSegment StartX="10" StartY="0" EndX="30" EndY="0""#;
const UPRIGHT: &str = r#"LineSegment StartX="30" StartY="0" EndX="30" EndY="8""#;
const QUARTER: &str = r#"ArcOfCircle CenterX="0" CenterY="0" Radius="10" StartAngle="0" EndAngle="1.5707963267948966""#;

#[test]
fn outside_geometry_is_fixed_whether_the_file_holds_it_or_not() {
    let hole = r#"Circle CenterX="0" CenterY="0" Radius="10""#;
    for outside in [&[QUARTER][..], &[]] {
        assert_eq!(freecad_counts(&[hole], outside, "1 0.3 -3.3; 12 0.0 -3.0"), SOUND);
        assert_eq!(
            freecad_counts(&[hole], outside, "1 0.3 -3.3; 12 0.0 -3.0; 1 0.3 -1.1"),
            (0, 2, false, false)
        );
        assert_eq!(freecad_counts(&[LEVEL], outside, "10 0.1 -3.1; 6 0.0 = 20"), SOUND);
        assert_eq!(
            freecad_counts(&[LEVEL], outside, "13 0.1 -3.0; 2 0.0; 6 0.0 = 20"),
            (1, 0, false, false)
        );
    }
    // Three points in line are on no circle, and a tangent line could be on either.
    let third = r#"GeomPoint X="17" Y="0""#;
    let along = "13 0.1 -3.0; 13 0.2 -3.0; 13 1.1 -3.0; 7 0.1 = 10; 7 0.2 = 30; 7 1.1 = 17";
    assert_eq!(freecad_counts(&[LEVEL, third], &[], along), SOUND);
    assert!(freecad_counts(&[LEVEL], &[], "5 0.0 -3.0").3);
}

#[test]
fn a_block_holds_only_what_is_still_free() {
    let joined = "1 0.2 1.1; 1 0.1 2.1; 2 0.0; 17 0.0; 17 2.0";
    assert_eq!(
        freecad_counts(&[LEVEL, UPRIGHT, QUARTER], &[], &format!("{joined}; 17 1.0")),
        SOUND
    );
    assert_eq!(freecad_counts(&[LEVEL, UPRIGHT, QUARTER], &[], joined), (2, 0, false, false));
}

#[test]
fn a_reference_to_the_origin_does_not_anchor_a_sketch() {
    let constraints = [
        r#"Type="6" First="0" Value="20""#,
        r#"Type="7" First="0" FirstPos="1" Value="10" IsDriving="0""#,
    ];
    let file = freecad_sketch(&[LEVEL], &[], &constraints.map(String::from));
    assert_eq!(counts(&parse("part.FCStd", &file).unwrap()), SOUND);
}

#[test]
fn angles_and_distances_to_round_things_are_read() {
    let crossing = r#"Circle CenterX="26" CenterY="0" Radius="24""#;
    let held = "17 0.0; 13 1.3 -1.0; 11 1.0 = 24";
    assert_eq!(freecad_counts(&[QUARTER, crossing], &[], &format!("{held}; 10 0.0 1.0")), SOUND);
    let ring = r#"Circle CenterX="0" CenterY="0" Radius="7""#;
    assert_eq!(freecad_counts(&[QUARTER, ring], &[], "17 0.0; 1 0.3 1.3; 6 0.0 1.0 = 3"), SOUND);
    assert_eq!(freecad_counts(&[UPRIGHT, ring], &[], "17 0.0; 1 1.3 -1.1; 6 1.0 0.0 = 23"), SOUND);
    let via = "17 0.0; 1 1.1 0.1; 6 1.0 = 20; 9 0.0 1.0 1.1 = -1.5707963267948966";
    assert_eq!(freecad_counts(&[QUARTER, LEVEL], &[], via), SOUND);
}

#[test]
fn an_ellipse_has_five_freedoms() {
    let ellipse = r#"Ellipse CenterX="20" CenterY="4" MajorRadius="10" MinorRadius="4""#;
    let axis = r#"LineSegment StartX="30" StartY="4" EndX="10" EndY="4""#;
    let placed = "7 0.3 = 20; 8 0.3 = 4";
    assert_eq!(freecad_counts(&[ellipse], &[], placed), (3, 0, false, false));
    let sized = format!("{placed}; 15 1.0 0.0 = 1; 2 1.0; 5 0.0 -1.0");
    assert_eq!(freecad_counts(&[ellipse, axis], &[], &sized), (1, 0, false, false));
    assert_eq!(
        freecad_counts(&[ellipse, axis, UPRIGHT], &[], &format!("{sized}; 17 2.0; 5 2.0 0.0")),
        SOUND
    );
}

#[test]
fn an_arc_starts_a_quarter_turn_on_if_its_normal_leans_towards_y() {
    let leaning = format!(r#"{QUARTER} NormalX="0" NormalY="2e-16" NormalZ="1""#);
    let sketch = parse("part.FCStd", &freecad_sketch(&[&leaning], &[], &[])).unwrap();
    assert!(
        (sketch.at(1.into()).y - 10.0).abs() < 1e-9 && (sketch.at(2.into()).x + 10.0).abs() < 1e-9
    );
}

#[test]
fn solvespace_constraints_made_in_3d_measure_in_space() {
    // A line of an earlier group, which stands 5 high on the plane's origin, and the world's z
    // axis.
    let post = "Group.h.v=1\nAddGroup\nRequest.h.v=9\nRequest.type=200\nRequest.group.v=1\nAddRequest\n\
        Entity.h.v=90000\nEntity.type=11000\nEntity.point[0].v=90001\nEntity.point[1].v=90002\nAddEntity\n\
        Entity.h.v=90001\nEntity.type=2000\nAddEntity\n\
        Entity.h.v=90002\nEntity.type=2000\nEntity.actPoint.x=5\nAddEntity\n\
        Entity.h.v=10020\nEntity.type=3000\nEntity.actNormal.w=1\nAddEntity\n";
    let read = |constraint: &str| {
        let file = solvespace_file(&["type=121 entityA.v=60000 entityB.v=10020", constraint]);
        Sketch::parse_all(Path::new("disc.slvs"), &[file, post.into()].concat()).unwrap()
    };
    for (constraint, radius) in [
        ("type=30 ptA.v=50002 ptB.v=90002 valA=13", 12.0),
        ("type=30 ptA.v=50002 ptB.v=90002 valA=13 workplane.v=80020000", 13.0),
        ("type=50 entityA.v=50000 entityB.v=90000", 5.0),
    ] {
        let [(_, sketch)] = &read(constraint)[..] else { panic!("the post is outside geometry") };
        assert_eq!(counts(sketch), SOUND);
        assert!(
            (analysed(sketch).solved.circles[0.into()].radius - radius).abs() < 1e-6,
            "{constraint}"
        );
    }
    assert!(counts(&read("type=20 ptA.v=50002 ptB.v=90002")[0].1).3);
    let unused = read("type=90 entityA.v=40000 valA=18");
    assert!(unused.len() == 2 && analysed(&unused[1].1).is_partial());
}
