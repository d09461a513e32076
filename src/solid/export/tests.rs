//! Each format is read back by a few plain lines, and must enclose the solid's volume.

use std::io::Read;

use super::*;
use crate::geometry::Point3;

fn pipe_tee() -> Solid {
    let sheet =
        crate::Sheet::from_bytes("tee.dxf", include_bytes!("../../../samples/pipe-tee.dxf"))
            .unwrap();
    let solved =
        crate::solve_sheet(&sheet, &Default::default(), &Default::default(), &Default::default());
    solved.unwrap().1.solid(&1.into()).unwrap()
}

fn encoded(solid: &Solid, format: Format) -> Vec<u8> {
    solid.encode(Path::new("tee"), format, None, &Budget::default()).unwrap()
}

fn volume(points: &[Point3], triangles: impl Iterator<Item = Vec<usize>>) -> f64 {
    triangles
        .map(|at| {
            points[at[0]].coords.dot(&points[at[1]].coords.cross(&points[at[2]].coords)) / 6.0
        })
        .sum()
}

fn stl_volume(bytes: &[u8]) -> f64 {
    let number = |bytes: &[u8; 4]| f64::from(f32::from_le_bytes(*bytes));
    let corners = bytes[84..].chunks(50).flat_map(|facet| facet[12..48].chunks(12));
    let points: Vec<Point3> = corners
        .map(|corner| {
            Point3::from_slice(&corner.as_chunks().0.iter().map(number).collect::<Vec<_>>())
        })
        .collect();
    volume(&points, (0..points.len()).step_by(3).map(|first| vec![first, first + 1, first + 2]))
}

fn obj_volume(bytes: &[u8]) -> f64 {
    let text = std::str::from_utf8(bytes).unwrap();
    let rows =
        |tag| text.lines().filter_map(move |line| line.strip_prefix(tag)).map(|row| row.split(' '));
    let points: Vec<Point3> = rows("v ")
        .map(|row| Point3::from_slice(&row.map(|x| x.parse().unwrap()).collect::<Vec<_>>()))
        .collect();
    let corner = |text: &str| text.split('/').next().unwrap().parse::<usize>().unwrap() - 1;
    volume(&points, rows("f ").map(|row| row.map(corner).collect()))
}

fn three_mf_volume(bytes: &[u8]) -> f64 {
    let mut text = String::new();
    zip::ZipArchive::new(std::io::Cursor::new(bytes))
        .unwrap()
        .by_name("3D/3dmodel.model")
        .unwrap()
        .read_to_string(&mut text)
        .unwrap();
    let model = roxmltree::Document::parse(&text).unwrap();
    let rows = |tag| model.descendants().filter(move |node| node.has_tag_name(tag));
    let points: Vec<Point3> = rows("vertex")
        .map(|row| ["x", "y", "z"].map(|k| row.attribute(k).unwrap().parse().unwrap()).into())
        .collect();
    volume(
        &points,
        rows("triangle").map(|row| {
            ["v1", "v2", "v3"].map(|k| row.attribute(k).unwrap().parse().unwrap()).into()
        }),
    )
}

#[test]
fn every_mesh_format_holds_the_volume_and_the_same_bytes_each_time() {
    let solid = pipe_tee();
    for (format, read) in [
        (Format::Stl, stl_volume as fn(&[u8]) -> f64),
        (Format::Obj, obj_volume),
        (Format::ThreeMf, three_mf_volume),
    ] {
        let bytes = encoded(&solid, format);
        assert!((read(&bytes) / solid.volume() - 1.0).abs() < 1e-3, "{format:?}");
        assert!(bytes == encoded(&solid, format), "{format:?}");
    }
}

#[test]
fn a_spent_budget_stops_the_mesh_and_leaves_no_file() {
    let (solid, folder) = (pipe_tee(), tempfile::tempdir().unwrap());
    let (path, budget) = (folder.path().join("tee.stl"), Budget::default());
    budget.cancel();
    assert_eq!(solid.mesh_within(Fineness::default(), &budget), Err(Exhausted::Cancelled));
    let outcome = solid.export_within(&path, Format::Stl, None, &budget);
    assert!(matches!(outcome, Err(ExportError::Exhausted(_))) && !path.exists());
}

#[test]
fn step_has_one_face_for_each_surface() {
    let text = String::from_utf8(encoded(&pipe_tee(), Format::Step)).unwrap();
    let counts = ["=CYLINDRICAL_SURFACE", "=PLANE", "=ADVANCED_FACE", "=CIRCLE", "=B_SPLINE_CURVE"]
        .map(|entity| text.matches(entity).count());
    assert_eq!(counts, [4, 3, 7, 6, 2]);
}
