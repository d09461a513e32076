//! Each tool must leave just the freedom that a draughtsman would count, and no redundancy.

use super::*;
use crate::drawing::drafting::{Figure, chain_through, corner_at};
use crate::support::Budget;

const TOLERANCE: f64 = 1e-6;

fn curves(sketch: &Sketch) -> Vec<Curve2> {
    sketch.curve_items().into_iter().map(|item| sketch.curve_of(item)).collect()
}

fn draw(sketch: &Sketch, figure: Figure, points: &[[f64; 2]]) -> Sketch {
    let points = Vec::from_iter(points.iter().map(|&point| point.into()));
    sketch.altered(&Alteration::Draw(figure.through(&points).unwrap()))
}

fn plate() -> Sketch {
    draw(&Sketch::default(), Figure::Rectangle, &[[0.0, 0.0], [40.0, 20.0]])
}

fn dimensioned(sketch: &Sketch) -> Sketch {
    sketch.fixed(&sketch.analyse(&Budget::default()).unwrap().fixes)
}

fn fillet(sketch: &Sketch, corner: [f64; 2], radius: f64) -> Sketch {
    let corner = corner_at(&curves(sketch), corner.into(), 0.1).unwrap();
    sketch.altered(&Alteration::fillet(&curves(sketch), corner, radius, TOLERANCE).unwrap())
}

fn trim(sketch: &Sketch, at: [f64; 2]) -> Sketch {
    let place = crate::drawing::drafting::curve_at(&curves(sketch), at.into(), 0.1).unwrap();
    sketch.altered(&Alteration::trim(&curves(sketch), place, at.into(), TOLERANCE))
}

/// Its freedom. It must hold as it is drawn, and survive its own file.
#[track_caller]
fn freedom(sketch: &Sketch) -> usize {
    let analysis =
        Sketch::from_json(&sketch.to_json()).unwrap().analyse(&Budget::default()).unwrap();
    let mut moves = sketch.points.ids().map(|id| (analysis.solved().at(id) - sketch.at(id)).norm());
    assert!(moves.all(|step| step < 1e-5), "{}", sketch.to_json());
    assert!(analysis.redundancy() == 0 && !analysis.is_special(), "{}", sketch.to_json());
    analysis.freedom()
}

#[test]
fn a_rectangle_is_square_and_a_line_between_its_middles_adds_nothing() {
    assert_eq!((freedom(&plate()), plate().points.len()), (2, 4));
    let divided = draw(&dimensioned(&plate()), Figure::Line, &[[20.0, 0.0], [20.0, 20.0]]);
    assert_eq!(freedom(&divided), 0);
}

#[test]
fn a_fillet_brings_its_radius_and_keeps_the_overall_sizes() {
    let loose = fillet(&plate(), [40.0, 20.0], 5.0);
    assert_eq!((freedom(&loose), loose.points.len()), (2, 6));
    let corners = [[0.0, 0.0], [40.0, 0.0], [40.0, 20.0], [0.0, 20.0]].into_iter();
    let mut rounded = corners.fold(dimensioned(&plate()), |it, corner| fillet(&it, corner, 5.0));
    assert_eq!(freedom(&rounded), 0);
    let width = rounded.constraints.ids().find(|&id| rounded.constraints[id].value == 40.0);
    rounded.constraints[width.unwrap()].value = 50.0;
    let wider = curves(rounded.analyse(&Budget::default()).unwrap().solved());
    let length: f64 = wider.iter().map(Curve2::length).sum();
    assert!((length - 100.0 - 10.0 * std::f64::consts::PI).abs() < 1e-6, "{length}");
}

#[test]
fn a_notch_is_trimmed_out_of_a_circle_and_an_edge() {
    let drawn = draw(&dimensioned(&plate()), Figure::Circle, &[[15.0, 0.0], [19.0, 0.0]]);
    assert_eq!(freedom(&drawn), 2);
    for order in [[[15.0, -4.0], [16.0, 0.0]], [[16.0, 0.0], [15.0, -4.0]]] {
        let notched = order.into_iter().fold(drawn.clone(), |sketch, at| trim(&sketch, at));
        assert_eq!(freedom(&notched), 2);
        assert_eq!(chain_through(&curves(&notched), 0, TOLERANCE).len(), 6);
    }
}

#[test]
fn an_overhang_is_trimmed_with_its_end() {
    let crossed = draw(&plate(), Figure::Line, &[[10.0, 0.0], [10.0, 30.0]]);
    let trimmed = trim(&crossed, [10.0, 25.0]);
    assert_eq!((freedom(&crossed), freedom(&trimmed), trimmed.points.len()), (4, 3, 6));
}

#[test]
fn an_offset_follows_its_original_and_does_not_bind_it() {
    let rounded = fillet(&plate(), [40.0, 20.0], 8.0);
    for chosen in [vec![0, 1, 2, 3, 4], vec![0], vec![4]] {
        let inside = Point2::new(30.0, 10.0);
        let offset = Alteration::offset(&curves(&rounded), &chosen, inside, Some(2.0), TOLERANCE);
        assert_eq!(freedom(&rounded.altered(&offset.unwrap())), 2, "{chosen:?}");
    }
}

#[test]
fn a_mirror_image_follows_its_original() {
    let half = draw(&fillet(&plate(), [40.0, 20.0], 8.0), Figure::Circle, &[[24., 7.], [27., 7.]]);
    let axis = [[0.0, 0.0], [0.0, 20.0]].map(Point2::from);
    let mirror = Alteration::mirror(&curves(&half), &[0, 1, 2, 3, 4, 5], axis, TOLERANCE);
    let whole = half.altered(&mirror.unwrap());
    assert_eq!((freedom(&half), freedom(&whole), curves(&whole).len()), (5, 5, 11));
}

/// One use of any tool on a coarse grid, where things coincide all the time.
fn any_alteration(curves: &[Curve2], rng: &mut fastrand::Rng) -> Option<Alteration> {
    let [a, b] = [(); 2].map(|()| Point2::from([(); 2].map(|()| 10.0 * f64::from(rng.i32(0..5)))));
    let place = rng.u32(..curves.len().max(1) as u32) as usize;
    let (curve, chain) = (curves.get(place)?, chain_through(curves, place, TOLERANCE));
    match rng.u8(..8) {
        0 => Figure::Line.through(&[a, b]).map(Alteration::Draw),
        1 => Figure::Rectangle.through(&[a, b]).map(Alteration::Draw),
        2 => Figure::Circle.through(&[a, b]).map(Alteration::Draw),
        3 => Alteration::offset(curves, &chain, a, Some(2.0), TOLERANCE).ok(),
        4 => Alteration::mirror(curves, &chain, [a, b], TOLERANCE).ok(),
        5 => {
            Alteration::fillet(curves, corner_at(curves, curve.at(0.0), 0.1)?, 3.0, TOLERANCE).ok()
        }
        _ => Some(Alteration::trim(curves, place, curve.at(rng.f64()), TOLERANCE)),
    }
}

#[test]
fn whatever_is_drawn_is_in_the_sketch_and_holds_there() {
    for seed in 0..40 {
        let (mut sketch, mut rng) = (plate(), fastrand::Rng::with_seed(seed));
        for _ in 0..4 {
            let Some(alteration) = any_alteration(&curves(&sketch), &mut rng) else { continue };
            sketch = sketch.altered(&alteration);
            let (now, added) = (curves(&sketch), alteration.additions());
            let mut points =
                added.iter().flat_map(|(_, curve)| [0.0, 0.3, 1.0].map(|t| curve.at(t)));
            assert!(points.all(|at| now.iter().any(|it| it.distance(at) < 1e-4)), "{alteration:?}");
            freedom(&sketch);
        }
    }
}
