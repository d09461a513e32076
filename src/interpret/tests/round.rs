//! Parts with curved faces. The drawings are written out line by line and the volumes are formulas.

use std::f64::consts::PI;

use super::*;
use crate::drawing::Style::{Dashed, Solid as Full};
use crate::geometry::{Frame, Vector3};
use crate::interpret::Reason;
use crate::solid::Fineness;

/// The solid of this volume, which must also mesh well and come back from its own views.
fn expect(drawing: &Drawing, volume: f64) -> Solid {
    let all = solids(&solved(drawing));
    let volumes: Vec<f64> = all.iter().map(Solid::volume).collect();
    let solid = all.into_iter().find(|solid| is_close(solid.volume(), volume));
    let solid = solid.unwrap_or_else(|| panic!("{volume} is not among {volumes:?}"));
    let mesh = solid.mesh(Fineness::degrees(6.0));
    assert!(mesh.is_closed() && (mesh.volume() / volume - 1.0).abs() < 0.01, "{}", mesh.volume());
    assert!(
        solids(&solved(&solid.three_views())).iter().any(|again| is_close(again.volume(), volume))
    );
    solid
}

fn surfaces(solid: &Solid) -> Vec<&'static str> {
    let mut names: Vec<_> = solid.boundary().faces.iter().map(|face| face.surface.name()).collect();
    names.sort_unstable();
    names
}

fn rounded_rectangle([width, height]: [f64; 2], r: f64) -> Vec<Stroke> {
    let (x, y) = (width - r, height - r);
    let corners = [([x, y], 0.0), ([r, y], 90.0), ([r, r], 180.0), ([x, r], 270.0)];
    let arcs = corners.map(|(center, start)| arc(Full, center, r, [start, start + 90.0]));
    let sides = [
        [[r, 0.0], [x, 0.0]],
        [[width, r], [width, y]],
        [[r, height], [x, height]],
        [[0.0, r], [0.0, y]],
    ];
    [arcs.concat(), sides.map(|side| path(Full, &side)).concat()].concat()
}

fn ring() -> Drawing {
    let tubes = [5.0, 35.0].map(|x| circle(Dashed, [x, 5.0], 5.0)).concat();
    let side = [rounded_rectangle([40.0, 10.0], 5.0), tubes].concat();
    drawing([
        side.clone(),
        [20.0, 10.0].map(|radius| circle(Full, [20.0, 20.0], radius)).concat(),
        side,
    ])
}

#[test]
fn three_circles_are_a_ball() {
    let view = circle(Full, [10.0, 10.0], 10.0);
    let ball = expect(&drawing([view.clone(), view.clone(), view]), 4000.0 * PI / 3.0);
    assert!(is_close(ball.area(), 400.0 * PI));
    assert_eq!(surfaces(&ball), ["sphere"]);
}

#[test]
fn a_cone_keeps_its_apex() {
    let side = path(Full, &[[0.0, 0.0], [6.0, 0.0], [3.0, 4.0], [0.0, 0.0]]);
    let cone = expect(&drawing([side.clone(), circle(Full, [3.0, 3.0], 3.0), side]), 12.0 * PI);
    assert!(is_close(cone.area(), 24.0 * PI));
    assert_eq!(surfaces(&cone), ["cone", "plane"]);
}

#[test]
fn a_ring_is_one_torus() {
    let ring = expect(&ring(), 2.0 * PI * PI * 15.0 * 25.0);
    assert!(is_close(ring.area(), 4.0 * PI * PI * 15.0 * 5.0));
    assert_eq!(surfaces(&ring), ["torus"]);
}

#[test]
fn rounds_meet_in_ball_corners_with_or_without_tangent_lines() {
    let sizes = [[40.0, 20.0], [40.0, 30.0], [30.0, 20.0]];
    let volume = 32.0 * 22.0 * 12.0
        + 8.0 * (32.0 * 22.0 + 32.0 * 12.0 + 22.0 * 12.0)
        + PI * 16.0 * 66.0
        + PI * 256.0 / 3.0;
    let block = expect(&drawing(sizes.map(|size| rounded_rectangle(size, 4.0))), volume);
    assert_eq!(block.face_count(), 26);
    let with_tangents = sizes.map(|[w, h]| {
        let bands =
            [rectangle(Full, [4.0, 0.0], [w - 4.0, h]), rectangle(Full, [0.0, 4.0], [w, h - 4.0])];
        [rounded_rectangle([w, h], 4.0), bands.concat()].concat()
    });
    let solutions = solved(&drawing(with_tangents));
    assert!(is_close(solutions.solid(&1.into()).unwrap().volume(), volume));
}

#[test]
fn equal_rods_cross_in_ellipses() {
    // What two rods have in common: a circle along each, and a crossed square from above.
    let top = [
        rectangle(Full, [0.0, 0.0], [20.0, 20.0]),
        path(Full, &[[0.0, 0.0], [20.0, 20.0]]),
        path(Full, &[[0.0, 20.0], [20.0, 0.0]]),
    ];
    let side = circle(Full, [10.0, 10.0], 10.0);
    let common = expect(&drawing([side.clone(), top.concat(), side]), 16_000.0 / 3.0);
    assert!(is_close(common.area(), 1600.0));
}

#[test]
fn a_slanted_hole_is_a_cylinder() {
    // At 45 degrees through a plate, so that its mouths are ellipses 6 by 6 root 2.
    let half = 3.0 * 2.0_f64.sqrt();
    let walls =
        [-half, half].map(|dx| path(Dashed, &[[10.0 + dx, 0.0], [20.0 + dx, 10.0]])).concat();
    let mouth = |x: f64, style| {
        let axes = [crate::Vector2::x() * half, crate::Vector2::y() * 3.0];
        vec![Stroke::new(Curve2::conic([x, 8.0].into(), axes, [0.0, 2.0 * PI]), style)]
    };
    let outlines = [5.0, 11.0].map(|y| path(Dashed, &[[10.0, y], [20.0, y]])).concat();
    let views = [
        [rectangle(Full, [0.0, 0.0], [30.0, 10.0]), walls].concat(),
        [
            rectangle(Full, [0.0, 0.0], [30.0, 16.0]),
            mouth(20.0, Full),
            mouth(10.0, Dashed),
            outlines,
        ]
        .concat(),
        [rectangle(Full, [0.0, 0.0], [16.0, 10.0]), rectangle(Dashed, [5.0, 0.0], [11.0, 10.0])]
            .concat(),
    ];
    expect(&drawing(views), 4800.0 - PI * 3.0 * half * 10.0);
}

#[test]
fn a_round_and_a_flat_reading_are_both_listed() {
    // Two cavities, one above the other. From above one is round and one square, but which?
    let square = rectangle(Dashed, [10.0, 10.0], [20.0, 20.0]);
    let top =
        [rectangle(Full, [0.0, 0.0], [30.0, 30.0]), square, circle(Dashed, [15.0, 15.0], 5.0)];
    let cavities =
        [[2.0, 4.0], [6.0, 10.0]].map(|[low, high]| rectangle(Dashed, [10.0, low], [20.0, high]));
    let side = [rectangle(Full, [0.0, 0.0], [30.0, 12.0]), cavities.concat()].concat();
    let both = drawing([side.clone(), top.concat(), side]);
    // Each of the four corners can be the round one in either cavity.
    assert_eq!(solved(&both).count(), 16);
    expect(&both, 10_800.0 - 200.0 - 100.0 * PI);
    expect(&both, 10_800.0 - 400.0 - 50.0 * PI);
}

#[test]
fn either_the_round_or_the_square_pockets_are_the_deep_ones() {
    let top = [
        rectangle(Full, [0.0, 0.0], [50.0, 50.0]),
        circle(Full, [15.0, 15.0], 5.0),
        circle(Full, [35.0, 35.0], 5.0),
    ];
    let squares = [[10.0, 30.0], [30.0, 10.0]]
        .map(|[x, y]| rectangle(Full, [x, y], [x + 10.0, y + 10.0]))
        .concat();
    let pockets = [10.0, 30.0]
        .map(|x| [2.0, 6.0].map(|floor| rectangle(Dashed, [x, floor], [x + 10.0, 10.0])).concat());
    let side = [rectangle(Full, [0.0, 0.0], [50.0, 10.0]), pockets.concat()].concat();
    let both = drawing([side.clone(), [top.concat(), squares].concat(), side]);
    assert_eq!(solved(&both).count(), 2);
    expect(&both, 25_000.0 - 1600.0 - 200.0 * PI);
    expect(&both, 25_000.0 - 800.0 - 400.0 * PI);

    // Any one of four floor circles tells them apart, and so does either lower cylinder.
    let solutions = solved(&both);
    let round = [crate::Kinds::Edges, crate::Kinds::Faces].map(|kinds| {
        let sets = crate::critical_sets(&solutions, &1.into(), kinds, &Budget::default()).unwrap();
        let words = sets.iter().flatten().filter_map(|fact| fact.element.describe(&solutions));
        words.filter(|words| words.contains('Ø')).count()
    });
    assert_eq!(round, [4, 2]);
}

#[test]
fn random_plates_with_holes_bosses_and_rounds_come_back() {
    for seed in 0..12 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (corner, thickness) = (f64::from(random.u8(2..=6)), f64::from(random.u8(6..=12)));
        let side = rectangle(Full, [0.0, 0.0], [70.0, thickness]);
        let mut views = [side.clone(), rounded_rectangle([70.0, 70.0], corner), side];
        let mut volume = (4900.0 - (4.0 - PI) * corner * corner) * thickness;
        let mut rows = [15.0, 35.0, 55.0];
        random.shuffle(&mut rows);
        for (x, y) in [15.0, 35.0, 55.0].into_iter().zip(rows) {
            let radius = f64::from(random.u8(4..=16)) / 2.0;
            let (style, low, high, sign) = match random.u8(..3) {
                0 => (Full, thickness, thickness + f64::from(random.u8(2..=15)), 1.0),
                1 => (Dashed, 0.0, thickness, -1.0),
                _ => (Dashed, f64::from(random.u8(1..=5)), thickness, -1.0),
            };
            views[0].extend(rectangle(style, [x - radius, low], [x + radius, high]));
            views[1].extend(circle(Full, [x, y], radius));
            views[2].extend(rectangle(style, [y - radius, low], [y + radius, high]));
            volume += sign * PI * radius * radius * (high - low);
        }
        expect(&drawing(views), volume);
    }
}

#[test]
fn round_parts_fit_their_own_slanted_views_and_sections() {
    let side = path(Full, &[[0.0, 0.0], [20.0, 0.0], [14.0, 9.0], [6.0, 9.0], [0.0, 0.0]]);
    let frustum = drawing([
        side.clone(),
        [10.0, 4.0].map(|radius| circle(Full, [10.0, 10.0], radius)).concat(),
        side,
    ]);
    let rounded = drawing(
        [[40.0, 20.0], [40.0, 30.0], [30.0, 20.0]].map(|size| rounded_rectangle(size, 4.0)),
    );
    for mut drawing in [frustum, rounded, ring()] {
        let part = solved(&drawing).solid(&1.into()).unwrap();
        for from in
            [Vector3::new(1.0, 1.0, 0.0), Vector3::new(0.0, 1.0, 1.0), Vector3::new(1.0, -1.0, 1.0)]
        {
            drawing.views.push(part.project(Frame::facing(from)).into_view());
        }
        drawing
            .views
            .push(part.project_section(Side::Back.frame(), part.bounds().center().y).into_view());
        assert!(is_close(solids(&solved(&drawing))[0].volume(), part.volume()));
    }
}

#[test]
fn a_curve_that_no_surface_explains_is_named() {
    let wave = (0..=20)
        .map(|step| Point2::new(f64::from(step), 5.0 + (f64::from(step) * PI / 10.0).sin()));
    let square = rectangle(Full, [0.0, 0.0], [20.0, 20.0]);
    let front =
        [square.clone(), vec![Stroke::new(Curve2::Free { points: wave.collect() }, Full)]].concat();
    let solutions = solved(&drawing([front, square.clone(), square]));
    assert_eq!(solutions.count(), 0);
    assert_eq!(
        solutions.unexplained().iter().map(|line| (line.view, line.reason)).collect::<Vec<_>>(),
        [(0, Reason::NoSurface)]
    );
}

fn of_file(name: &str) -> Solutions {
    super::solved_sheet(&crate::drawing::fixtures::opened(&format!("drawings/{name}.dxf"))).1
}

#[test]
fn machined_parts_with_slivers_scraps_and_touching_faces_are_solved() {
    let parts = [
        ("boss-at-a-round", 91_233.185),
        ("sliver-between-holes", 213_995.01),
        ("hole-touches-wall", 177_013.726),
        ("scraps-on-circles", 126_004.361),
        ("scraps-on-a-spline", 28_215.953),
        ("cup-of-rounded-splines", 12_626.969),
        ("keyway-in-two-views", 32_350.019),
    ];
    for (name, volume) in parts {
        let solutions = of_file(name);
        let solid = solutions.solid(&1.into()).unwrap();
        assert!((solid.volume() / volume - 1.0).abs() < 1e-4, "{name}");
        assert!(solid.mesh(Fineness::SCREEN).is_closed(), "{name}");
        assert_eq!(
            solutions.caveats().contains(&crate::Caveat::NoThickness),
            name == "hole-touches-wall"
        );
    }
}

#[test]
fn in_two_views_a_centre_line_makes_a_bar_round() {
    let steps = [[0.0, 0.0], [20.0, 0.0], [20.0, 30.0], [0.0, 30.0], [0.0, 0.0]];
    let bar = || [path(Full, &steps), rectangle(Full, [20.0, 5.0], [60.0, 25.0])].concat();
    let mut drawing = drawing([bar(), bar()]);
    let simplest = |drawing: &Drawing| solved(drawing).solid(&1.into()).unwrap().volume();
    let square = 20.0 * 30.0 * 30.0 + 40.0 * 20.0 * 20.0;
    assert!(is_close(simplest(&drawing), square));
    drawing.views[0].centre_lines.push([[-3.0, 15.0], [63.0, 15.0]].map(Point2::from));
    assert!(is_close(simplest(&drawing), square * PI / 4.0));
}

#[test]
fn the_size_of_a_part_has_no_margin_round_its_meeting_curves() {
    let size = of_file("cross-hole-in-two-views").solid(&1.into()).unwrap().size();
    assert!((size - Vector3::new(70.0, 30.0, 30.0)).amax() < 2e-3, "{size}");
}

#[test]
fn a_withheld_solid_gives_way_to_a_finer_reading_and_not_to_another_projection() {
    let size = of_file("groove-with-shaky-ends").solid(&1.into()).unwrap().size();
    assert!((size - Vector3::new(30.0, 30.0, 50.0)).amax() < 1e-3, "{size}");
}
