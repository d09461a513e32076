//! Details: a spot of a view, drawn again at a larger scale. One that only repeats its view changes
//! nothing. One that shows more, such as an undercut, takes the place of the view's lines there.

use nalgebra::Matrix2;

use crate::drawing::area::{clipped, rectangle};
use crate::drawing::reading::labels;
use crate::drawing::reading::survey::Survey;
use crate::drawing::reading::views::TileKind;
use crate::drawing::{Linework, Stroke, Style, Unit, View};
use crate::geometry::{Bounds2, Curve2, Point2, Vector2, fractions};

/// The enlargements of ISO 5455, and a few that are met with too.
const ZOOMS: [f64; 9] = [2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 20.0];
/// A detail lies on its view within this share of its circle's radius,
const ON_VIEW: f64 = 0.01;
/// for at least this share of the length of its lines.
const LEAST_SHARED: f64 = 0.5;
/// A detail's letter is within this many of its heights of its circle.
const LETTER_REACH: f64 = 6.0;
/// Of the shifts along each axis that put a corner of the detail in line with one of the view.
const MOST_SHIFTS: usize = 10;
/// A detail of more lines than this is not laid on its view.
const MOST_LINES: usize = 200;

/// Where a detail is taken from, in its view's coordinates.
struct DetailCircle {
    view: usize,
    center: Point2,
    radius: f64,
}

/// Says what each detail adds to its view, and draws that in unless it is to be `left_out`. The
/// views are still where they stand on the sheet.
pub fn draw_in(survey: &Survey, views: &mut [View], left_out: bool) -> Vec<String> {
    let Survey { found, sorted, .. } = survey;
    let mut assumed = Vec::new();
    for (island, tile) in
        found.islands.iter().zip(&found.tiles).filter(|(_, it)| it.kind == TileKind::Detail)
    {
        let letter = tile.letter.as_deref().unwrap_or_default();
        let lines = island
            .marks
            .iter()
            .map(|&mark| &sorted.curves[mark])
            .filter(|curve| is_an_edge(curve, island.bounds));
        let lines: Vec<&Curve2> = lines.collect();
        let placed =
            spot_of(letter, survey, views).filter(|_| lines.len() <= MOST_LINES).and_then(|spot| {
                let view = &views[spot.view];
                let unit =
                    survey.settings.unit.or(survey.sheet.unit).map_or(1.0, Unit::millimetres);
                let by_caption =
                    tile.stated_scale.map(|scale| scale / unit / view.sheet_from_view.scaling());
                let stated = Some(tile.zoom).filter(|&zoom| zoom != 1.0).or(by_caption);
                let lines = laid_on(view, &spot, &lines, stated)?;
                Some((spot, lines))
            });
        let Some((spot, lines)) = placed else {
            assumed
                .push(format!("Detail {letter} is not used: no circle on a view has its lines."));
            continue;
        };
        let (view, reach) = (&mut views[spot.view], ON_VIEW * spot.radius);
        let name = view.name();
        assumed.push(match news(view, &spot, &lines) {
            None => format!("Detail {letter} repeats part of the {name} view."),
            Some(_) if left_out => format!(
                "Detail {letter} is left out: the other views lack what it adds to the {name} view."
            ),
            Some(window) => {
                replace(view, window.grown(reach), &lines, reach);
                format!(
                    "Detail {letter} shows more than the {name} view does, and is drawn into it."
                )
            }
        });
    }
    assumed
}

/// False for the freehand line or the circle that a detail is cut out with.
fn is_an_edge(curve: &Curve2, detail: Bounds2) -> bool {
    match *curve {
        Curve2::Arc { center, radius, .. } => {
            !(detail.contains(center) && 2.1 * radius >= detail.size().max())
        }
        _ => matches!(curve, Curve2::Line { .. }),
    }
}

/// The circle on a view that is no line of the part, and has the detail's letter by it.
fn spot_of(
    letter: &str,
    Survey { sheet, sorted, .. }: &Survey,
    views: &[View],
) -> Option<DetailCircle> {
    let labels: Vec<_> =
        sheet.texts.iter().filter(|text| labels::bare_letter(&text.text) == letter).collect();
    let spots = sorted.with_role(|role| role.style().is_none()).into_iter().filter_map(|mark| {
        let circle @ &Curve2::Arc { center, radius, sweep, .. } = &sorted.curves[mark] else {
            return None;
        };
        let gap = labels
            .iter()
            .map(|label| circle.distance(label.center()) / label.height)
            .reduce(f64::min)?;
        let spot = views.iter().enumerate().find_map(|(view, it)| {
            let (center, radius) = (
                it.sheet_from_view.inverse_transform_point(&center),
                radius / it.sheet_from_view.scaling(),
            );
            it.bounds().grown(radius).contains(center).then_some(DetailCircle {
                view,
                center,
                radius,
            })
        });
        spot.filter(|_| sweep > 5.0 && gap <= LETTER_REACH).map(|spot| (gap, spot))
    });
    spots.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, spot)| spot)
}

/// A detail's lines at the scale and the place at which most of their length is on the view's own.
fn laid_on(
    view: &View,
    spot: &DetailCircle,
    lines: &[&Curve2],
    stated: Option<f64>,
) -> Option<Vec<Curve2>> {
    let (reach, room) =
        (ON_VIEW * spot.radius, Bounds2::of([spot.center]).grown(1.3 * spot.radius));
    let drawn = Linework::new(view.strokes.clone(), reach / 2.0);
    let corners: Vec<Point2> =
        drawn.near(room).into_iter().flat_map(|it| places(&drawn.strokes()[it].curve)).collect();
    let turn = view.sheet_from_view.isometry.rotation.inverse().to_rotation_matrix().into_inner();
    let mut best: Option<(f64, Vec<Curve2>)> = None;
    for (tried, zoom) in stated.into_iter().chain(ZOOMS).enumerate() {
        if tried == 1 && stated.is_some() && best.is_some() {
            break;
        }
        let linear = turn / (zoom * view.sheet_from_view.scaling());
        let own: Vec<Curve2> =
            lines.iter().map(|line| line.mapped(&linear, Vector2::zeros())).collect();
        let bounds = Bounds2::around(own.iter().map(Curve2::bounds));
        // A detail fills most of its circle. Drawn smaller, any corner would lie on any other.
        if bounds.size().max() < spot.radius {
            continue;
        }
        let [across, up] = [0, 1].map(|axis| {
            let within = room.min[axis] - bounds.min[axis]..=room.max[axis] - bounds.max[axis];
            let pairs = own
                .iter()
                .flat_map(places)
                .flat_map(|a| corners.iter().map(move |b| (b - a)[axis]));
            commonest(pairs.filter(|shift| within.contains(shift)).collect(), reach / 4.0)
        });
        for shift in across.iter().flat_map(|&x| up.iter().map(move |&y| Vector2::new(x, y))) {
            let on_view = |curve: &Curve2| {
                fractions(8).filter(|&t| drawn.touches(curve.at(t) + shift)).count() as f64 / 9.0
            };
            let share = own.iter().map(|it| it.length() * on_view(it)).sum::<f64>()
                / own.iter().map(Curve2::length).sum::<f64>();
            if share > best.as_ref().map_or(LEAST_SHARED, |best| best.0) {
                best = Some((
                    share,
                    own.iter().map(|it| it.mapped(&Matrix2::identity(), shift)).collect(),
                ));
            }
        }
    }
    best.map(|(_, lines)| lines)
}

fn places(curve: &Curve2) -> Vec<Point2> {
    curve.ends().into_iter().chain(curve.as_conic().map(|(center, ..)| center)).collect()
}

fn commonest(mut shifts: Vec<f64>, reach: f64) -> Vec<f64> {
    shifts.sort_by(f64::total_cmp);
    let mut runs: Vec<&[f64]> = shifts.chunk_by(|a, b| b - a <= reach).collect();
    runs.sort_by_key(|run| std::cmp::Reverse(run.len()));
    runs.iter().take(MOST_SHIFTS).map(|run| run[run.len() / 2]).collect()
}

/// The box round the lines of a detail that its view lacks. Those at its rim only cut it out.
fn news(view: &View, spot: &DetailCircle, lines: &[Curve2]) -> Option<Bounds2> {
    let drawn = Linework::new(view.strokes.clone(), ON_VIEW * spot.radius);
    let is_new = |line: &&Curve2| {
        !drawn.touches(line.at(0.5))
            && line.ends().iter().all(|end| (end - spot.center).norm() < 0.9 * spot.radius)
    };
    Some(Bounds2::around(lines.iter().filter(is_new).map(Curve2::bounds)))
        .filter(|it| !it.is_empty())
}

/// On a view that is the same on both sides of its middle, the other side is changed alike.
fn replace(view: &mut View, window: Bounds2, lines: &[Curve2], reach: f64) {
    let (middle, drawn) = (view.bounds().center(), Linework::new(view.strokes.clone(), reach));
    let mirrors = (0..2).map(|axis| {
        (
            Matrix2::from_diagonal(&Vector2::ith(axis, -2.0).add_scalar(1.0)),
            Vector2::ith(axis, 2.0 * middle[axis]),
        )
    });
    let is_symmetric = |(linear, shift): &(Matrix2<f64>, Vector2)| {
        view.strokes.iter().all(|it| drawn.touches(linear * it.curve.at(0.3) + shift))
            && !window.contains(linear * window.center() + shift)
    };
    let maps: Vec<_> = [(Matrix2::identity(), Vector2::zeros())]
        .into_iter()
        .chain(mirrors.filter(is_symmetric).take(1))
        .collect();
    for (linear, shift) in maps {
        let window = rectangle(Bounds2::of(window.corners().map(|at| linear * at + shift)));
        let outside = [rectangle(view.bounds().grown(view.bounds().size().max())), window.clone()];
        let kept = |stroke: &Stroke| match stroke.style {
            Style::Solid => clipped(&stroke.curve, &outside)
                .into_iter()
                .map(|it| Stroke::new(it, Style::Solid))
                .collect(),
            _ => vec![stroke.clone()],
        };
        let within = lines
            .iter()
            .flat_map(|line| clipped(&line.mapped(&linear, shift), std::slice::from_ref(&window)));
        view.strokes = view
            .strokes
            .iter()
            .flat_map(kept)
            .chain(within.map(|it| Stroke::new(it, Style::Solid)))
            .collect();
    }
}
