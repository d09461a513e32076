//! A pictorial view at any scale, place and slant chooses between rivals.

use super::*;
use crate::geometry::{Frame, Vector3};

fn picture_of(solid: &Solid, towards: [f64; 3]) -> Vec<Curve2> {
    let view = solid.project(Frame::facing(Vector3::from(towards).normalize())).into_view();
    let map = nalgebra::Rotation2::new(0.3).into_inner() * 0.4;
    let in_sight = view.strokes.iter().filter(|it| it.style == Style::Solid);
    in_sight.map(|it| it.curve.mapped(&map, [200.0, 150.0].into())).collect()
}

fn windowed() -> Drawing {
    plate(vec![circle([12.0, 12.0], 4.0), rectangle([30.0, 10.0], [50.0, 30.0])])
}

#[test]
fn a_picture_gives_the_depth_of_a_pocket_and_leaves_a_window_open() {
    for (towards, depth) in
        [([1.0, -1.0, 1.0], 3.0), ([-0.5, -0.8, 0.9], 7.0), ([1.0, 1.0, 1.0], 10.0)]
    {
        let typed = Given { at: [40.0, 20.0].into(), answer: Answer::Depth(depth) };
        let meant = solved(&windowed(), &[typed]).solid(&1.into()).unwrap();
        let mut drawing = windowed();
        drawing.notes.pictures.push(picture_of(&meant, towards));
        let solutions = solved(&drawing, &[]);
        let error = (solutions.solid(&1.into()).unwrap().volume() - meant.volume()) / 400.0;
        assert!(error.abs() < 0.5, "{depth} is off by {error}");
        let says_so =
            solutions.guessed(&1.into()).iter().any(|it| it.to_string().contains("pictorial"));
        assert_eq!(says_so, depth < 10.0);
    }
}

#[test]
fn a_picture_tells_a_part_from_its_mirror_image() {
    let blind = |at: [f64; 2]| {
        let mut drawing = plate(vec![circle(at, 7.0), circle([60.0 - at[0], 20.0], 3.0)]);
        drawing.views[0].holes.push(note(at, 14.0, Depth::Blind(3.0)));
        drawing
    };
    let picture = picture_of(&likeliest(&blind([12.0, 10.0])), [1.0, -1.0, 1.0]);
    let [own, mirrored] = [[12.0, 10.0], [12.0, 30.0]].map(|at| {
        let mut drawing = blind(at);
        drawing.notes.pictures.push(picture.clone());
        carved(&drawing, &[]).pictured.unwrap()
    });
    assert!(own > 0.98 && mirrored < 0.9, "{own} {mirrored}");
}

#[test]
fn a_picture_of_another_part_changes_nothing() {
    let mut drawing = windowed();
    drawing.notes.pictures.push(picture_of(&likeliest(&drilled_block()), [1.0, -1.0, 1.0]));
    assert_volume(&likeliest(&drawing), PLATE - 160.0 * PI - 4000.0);
}
