//! Each kind of section is cut where its marks or its hatching say.

use super::*;
use crate::drawing::Section;
use crate::drawing::area::encloses;

fn hatch(sheet: &mut Sheet, min: [f64; 2], max: [f64; 2]) {
    let outline = crate::drawing::area::rectangle(Bounds2::of([min.into(), max.into()]));
    sheet.hatches.push(Hatch { outlines: vec![outline], filled: false });
}

/// One end of a cutting line on the part's own layer: a stroke, an arrow from it, and a letter.
fn cutting_end(sheet: &mut Sheet, [outer, inner]: [[f64; 2]; 2], sight: [f64; 2], letter: &str) {
    let (sight, at) = (Vector2::from(sight), Point2::from(outer));
    let (tip, side) = (at + sight * 9.0, Vector2::new(sight.y, -sight.x) * 0.7);
    draw(sheet, [inner, outer, tip.into()]);
    let head = vec![tip, tip - sight * 4.0 + side, tip - sight * 4.0 - side];
    sheet.hatches.push(Hatch { outlines: vec![head], filled: true });
    write(sheet, letter, (tip + sight * 3.0).into());
}

fn section(reading: &Reading) -> (&View, &Section) {
    reading.drawing.views.iter().find_map(|view| Some((view, view.section.as_ref()?))).unwrap()
}

/// How far from the origin the cut is at a point of its view, if it is cut there.
fn cut_at(section: &Section, point: [f64; 2]) -> Option<f64> {
    let step = section
        .steps
        .iter()
        .find(|step| encloses(std::slice::from_ref(&step.region), point.into()));
    step.map_or(Some(section.height), |step| step.height)
        .map(|height| (height.abs() * 1e6).round() / 1e6)
}

#[test]
fn separate_hatching_lines_make_a_section_at_the_lettered_mark() {
    let mut sheet = redrawn(plain(), |one| {
        vec![if one.curve.at(0.5).y > 50.0 { mark(one.curve, Role::Visible) } else { one }]
    });
    for step in 0..8 {
        let y = 61.0 + 3.5 * f64::from(step);
        draw(&mut sheet, [[0.0, y], [12.0, y + 12.0]]);
    }
    draw(&mut sheet, [[-14.0, 14.0], [-6.0, 14.0]]);
    write(&mut sheet, "A", [-14.0, 17.0]);
    let section = read(&sheet).drawing.views[1].section.clone().unwrap();
    let hatched = crate::geometry::Bounds2::of(section.hatched.concat());
    assert!((section.height - 14.0).abs() < 1e-9);
    assert!((hatched.size() - Vector2::new(12.0, 40.0)).norm() < 1e-2, "{hatched:?}");
}

#[test]
fn a_section_is_seen_as_its_arrows_point_wherever_it_stands() {
    for (sight, side) in [(1.0, Side::Front), (-1.0, Side::Back)] {
        for corner in [[0.0, -40.0], [130.0, 120.0]] {
            let mut sheet = plate();
            write(&mut sheet, "FRONT", [34.0, -6.0]);
            write(&mut sheet, "THIRD ANGLE", [0.0, -90.0]);
            cutting_end(&mut sheet, [[-8.0, 55.0], [3.0, 55.0]], [0.0, sight], "B");
            cutting_end(&mut sheet, [[88.0, 55.0], [77.0, 55.0]], [0.0, sight], "B");
            let far = [corner[0] + 80.0, corner[1] + 10.0];
            rectangle(&mut sheet, corner, far);
            hatch(&mut sheet, corner, far);
            write(&mut sheet, "B-B", [corner[0] + 36.0, corner[1] - 8.0]);
            let reading = read(&sheet);
            let (cut, how) = section(&reading);
            assert_eq!((reading.views.len(), cut.side()), (3, Some(side)));
            assert_eq!(cut_at(how, [0.0, 0.0]), Some(15.0));
            assert_eq!(view(&reading, Side::Top).strokes.len(), 4);
            let boxed = Settings { views: reading.views.clone(), ..Settings::default() };
            assert_eq!(sheet.reading(&boxed).unwrap().drawing.views.len(), 3);
        }
    }
}

#[test]
fn an_offset_section_has_a_step_for_each_leg() {
    let mut sheet = plate();
    hatch(&mut sheet, [0.0, 0.0], [80.0, 10.0]);
    cutting_end(&mut sheet, [[-8.0, 50.0], [-2.0, 50.0]], [0.0, 1.0], "A");
    cutting_end(&mut sheet, [[88.0, 75.0], [82.0, 75.0]], [0.0, 1.0], "A");
    sheet
        .marks
        .extend(chain([[-2.0, 50.0], [30.0, 50.0], [30.0, 75.0], [82.0, 75.0]], Role::Centre));
    let reading = read(&sheet);
    let how = section(&reading).1;
    assert_eq!([29.0, 31.0].map(|x| cut_at(how, [x, 5.0])), [Some(10.0), Some(35.0)]);
}

#[test]
fn the_slanted_leg_of_an_aligned_section_is_a_view_of_its_own() {
    let mut sheet = plate();
    hatch(&mut sheet, [0.0, 0.0], [80.0, 10.0]);
    cutting_end(&mut sheet, [[-8.0, 65.0], [-2.0, 65.0]], [0.0, 1.0], "A");
    cutting_end(&mut sheet, [[88.0, 101.0], [84.0, 98.0]], [-0.6, 0.8], "A");
    let reading = read(&sheet);
    assert_size(section(&reading).0, [40.0, 10.0]);
    let leg = &reading.drawing.views[2];
    assert_size(leg, [40.0, 10.0]);
    assert!((leg.frame.towards - crate::Vector3::new(0.6, -0.8, 0.0)).norm() < 1e-9);
}

#[test]
fn hatching_on_one_side_of_an_axis_is_a_half_section() {
    let mut sheet = plate();
    circle(&mut sheet, [40.0, 65.0], 20.0);
    draw(&mut sheet, [[50.0, 0.0], [50.0, 10.0]]);
    hatch(&mut sheet, [50.0, 0.0], [80.0, 10.0]);
    sheet.marks.extend(chain([[40.0, -3.0], [40.0, 13.0]], Role::Centre));
    let reading = read(&sheet);
    assert_eq!([39.0, 41.0].map(|x| cut_at(section(&reading).1, [x, 5.0])), [None, Some(25.0)]);
}

#[test]
fn a_broken_out_section_is_cut_through_its_hole_and_loses_its_break_line() {
    let mut sheet = plate();
    circle(&mut sheet, [20.0, 52.0], 6.0);
    let jagged = [[11.0, 10.0], [10.0, 6.0], [12.0, 1.5], [21.0, 1.0], [29.0, 2.0], [30.5, 10.0]];
    let hole = [[23.0, 10.0], [23.0, 4.0], [17.0, 4.0], [17.0, 10.0]];
    draw(&mut sheet, jagged);
    draw(&mut sheet, hole);
    let outline = jagged.into_iter().chain(hole).map(Point2::from).collect();
    sheet.hatches.push(Hatch { outlines: vec![outline], filled: false });
    let reading = read(&sheet);
    let (cut, how) = section(&reading);
    assert_eq!([[20.0, 7.0], [14.0, 3.0]].map(|at| cut_at(how, at)), [Some(12.0); 2]);
    assert!(how.height > 0.0 && cut_at(how, [60.0, 5.0]) == Some(how.height));
    assert_eq!(cut.strokes.len(), 7);
}

#[test]
fn a_section_that_is_shorter_than_the_part_stays_in_line_and_shows_only_its_cut() {
    let mut sheet = Sheet::default();
    draw(
        &mut sheet,
        [
            [0.0, 20.0],
            [0.0, 35.0],
            [40.0, 35.0],
            [40.0, 60.0],
            [60.0, 60.0],
            [60.0, 0.0],
            [40.0, 0.0],
            [40.0, 20.0],
            [0.0, 20.0],
        ],
    );
    cutting_end(&mut sheet, [[10.0, 45.0], [10.0, 39.0]], [1.0, 0.0], "C");
    cutting_end(&mut sheet, [[10.0, 10.0], [10.0, 16.0]], [1.0, 0.0], "C");
    rectangle(&mut sheet, [90.0, 20.0], [96.0, 35.0]);
    hatch(&mut sheet, [90.0, 20.0], [96.0, 35.0]);
    let reading = read(&sheet);
    let (cut, how) = section(&reading);
    assert!(how.shows_only_cut);
    assert_eq!(reading.drawing.projection, Projection::First);
    assert!((cut.bounds().min.y - 20.0).abs() < 1e-9);
}

#[test]
fn hatching_lines_fill_a_half_section_up_to_its_axis_and_despite_a_crack() {
    let mut sheet = Sheet::default();
    rectangle(&mut sheet, [0.0, 40.0], [80.0, 90.0]);
    draw(&mut sheet, [[40.0, 0.0], [80.0, 0.0], [80.0, 19.5]]);
    draw(&mut sheet, [[80.0, 20.0], [40.0, 20.0]]);
    draw(&mut sheet, [[40.0, 0.0], [30.0, 0.0]]);
    rectangle(&mut sheet, [0.0, 0.0], [30.0, 20.0]);
    sheet.marks.extend(chain([[40.0, -3.0], [40.0, 23.0]], Role::Centre));
    for x in [42.0, 48.0, 54.0] {
        sheet.marks.extend(chain([[x, 0.0], [x + 20.0, 20.0]], Role::Hatch));
    }
    let reading = read(&sheet);
    let hatched = Bounds2::of(section(&reading).1.hatched.concat());
    assert!((hatched.size() - Vector2::new(40.0, 20.0)).norm() < 0.01, "{hatched:?}");
}

#[test]
fn a_line_that_turns_a_corner_cuts_half_of_the_view_that_it_is_in_line_with() {
    let mut sheet = plate();
    hatch(&mut sheet, [40.0, 0.0], [80.0, 10.0]);
    cutting_end(&mut sheet, [[40.0, 100.0], [40.0, 93.0]], [1.0, 0.0], "A");
    cutting_end(&mut sheet, [[90.0, 60.0], [83.0, 60.0]], [0.0, 1.0], "A");
    let reading = read(&sheet);
    let how = section(&reading).1;
    assert_eq!([39.0, 41.0].map(|x| cut_at(how, [x, 5.0])), [None, Some(20.0)]);
}

/// An angle plate of 60 by 40 by 50, cut through the middle, with a wall of this width behind a
/// slope.
fn braced_angle(walls: &[[f64; 2]]) -> Sheet {
    let mut sheet = Sheet::default();
    let angle = [[0.0, 0.0], [60.0, 0.0], [60.0, 10.0], [10.0, 10.0], [10.0, 50.0], [0.0, 50.0]];
    sheet.marks.extend(chain(angle.into_iter().chain([[0.0, 0.0]]), Role::Visible));
    sheet.hatches.push(Hatch { outlines: vec![angle.map(Point2::from).into()], filled: false });
    draw(&mut sheet, [[60.0, 10.0], [10.0, 50.0]]);
    rectangle(&mut sheet, [0.0, 70.0], [60.0, 110.0]);
    draw(&mut sheet, [[10.0, 70.0], [10.0, 110.0]]);
    walls.concat().into_iter().for_each(|y| draw(&mut sheet, [[10.0, y], [60.0, y]]));
    sheet
}

#[test]
fn a_rib_that_is_cut_along_its_length_is_material_though_it_is_not_hatched() {
    let reading = read(&braced_angle(&[[87.0, 93.0]]));
    assert_says(&reading, "a rib is taken to be cut");
    let (view, how) = section(&reading);
    assert!(how.is_hatched([20.0, 20.0].into()) && view.strokes.len() == 5);
    let behind = read(&braced_angle(&[[74.0, 79.0], [101.0, 106.0]]));
    assert!(!section(&behind).1.is_hatched([20.0, 20.0].into()));
}

#[test]
fn a_shaft_that_sticks_out_of_the_hatching_is_no_bore() {
    for (ends, is_shaft) in [([-15.0, 25.0], true), ([0.0, 10.0], false)] {
        let mut sheet = Sheet::default();
        [60.0, 16.0].into_iter().for_each(|diameter| circle(&mut sheet, [30.0, 80.0], diameter));
        for x in [0.0, 38.0] {
            rectangle(&mut sheet, [x, 0.0], [x + 22.0, 10.0]);
            hatch(&mut sheet, [x, 0.0], [x + 22.0, 10.0]);
        }
        rectangle(&mut sheet, [22.0, ends[0]], [38.0, ends[1]]);
        let reading = read(&sheet);
        let (view, how) = section(&reading);
        assert_eq!(how.is_hatched(view.bounds().center()), is_shaft);
    }
}

#[test]
fn hatching_lines_among_outlines_that_cross_and_graze_still_find_their_region() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..4 {
        let mut sheet = plate();
        for _ in 0..12 {
            let (x, radius) = (45.0 + 30.0 * random.f64(), 1.0 + 3.0 * random.f64());
            circle(&mut sheet, [x, radius], 2.0 * radius);
        }
        draw(&mut sheet, [[40.0, 0.0], [40.0, 10.0]]);
        [2.0, 10.0, 18.0]
            .iter()
            .for_each(|&x| sheet.marks.extend(chain([[x, 0.0], [x + 10.0, 10.0]], Role::Hatch)));
        let reading = read(&sheet);
        assert_eq!(
            [20.0, 79.9].map(|x| section(&reading).1.is_hatched([x, 9.5].into())),
            [true, false]
        );
    }
}
