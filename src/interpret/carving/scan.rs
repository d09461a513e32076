//! Lays the probes of a drawing out in rows and columns, and reads off what its views claim.

use std::f64::consts::PI;

use super::figure::left_of;
use super::probes::{Band, Claim, Grid, Pair, Probe, Probes};
use super::tool::{line_of_sight, shadow};
use crate::drawing::{Drawing, HiddenLines, Linework, Stroke, Style, View};
use crate::geometry::{Bounds2, Bounds3, Curve2, OFF_MIDDLE, Point2, Vector2, lerp};
use crate::support::{Budget, Exhausted, Sort};
use smallvec::SmallVec;

/// No row is wider than this share of the part's size, or twice this share of its view.
const WIDEST_ROW: f64 = 1.0 / 16.0;
/// A stroke that meets a row at less than this sine is left to the columns.
const SHALLOW: f64 = 0.45;
/// Wrong hatching counts as a line of its area over this share of the part's size.
const HATCH_PITCH: f64 = 0.04;
/// A spline is trusted to this share of the part's size.
const SPLINE_ERROR: f64 = 1e-3;
/// No feature is proposed that is narrower than this many tolerances, so two lines that run that
/// close are one edge.
pub(super) const FINEST: f64 = 4.0;

impl Probes {
    /// Each view gets at `most` so many rows, and columns. Past that the narrowest are merged.
    pub fn new(
        drawing: &Drawing,
        most: usize,
        stock: &Bounds3,
        tolerance: f64,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let mut probes = Self::default();
        for (index, view) in drawing.views.iter().enumerate() {
            let size = stock.size().max();
            let drawn = Linework::new(
                view.strokes.iter().map(|it| loosened(it, size)).collect(),
                tolerance,
            );
            let room = shadow(stock, &view.frame);
            let stops = [0, 1].map(|axis| corners(drawing, view, axis, room, size));
            let lines = stops.each_ref().map(|stops| rows(stops, most, size, tolerance));
            let first = probes.rays.len();
            let is_doubled = doubled(&drawn, tolerance);
            let mut scan = Scan {
                probes: &mut probes,
                drawing,
                index,
                drawn: &drawn,
                is_doubled,
                stops,
                size,
                tolerance,
            };
            scan.all(&lines, budget)?;
            let bands = probes.bands(first, &lines[1]);
            probes.views.push(Grid { frame: view.frame, drawn, bands });
        }
        Ok(probes)
    }

    fn bands(&self, first: usize, rows: &[Row]) -> Vec<(f64, Band)> {
        let tops = rows.iter().map(|row| row.at).chain([f64::INFINITY]);
        let mut bands: Vec<(f64, Band)> = tops.map(|top| (top, Vec::new())).collect();
        for (place, probe) in self.rays.iter().enumerate().skip(first) {
            bands[rows.partition_point(|row| row.at < probe.at.y)].1.push((probe.at.x, place));
        }
        for (_, band) in &mut bands {
            band.sort_by_number(|it| it.0);
        }
        bands
    }
}

fn loosened(stroke: &Stroke, size: f64) -> Stroke {
    let least = if matches!(stroke.curve, Curve2::Free { .. }) { SPLINE_ERROR * size } else { 0.0 };
    let mut stroke = stroke.clone();
    stroke.slack = stroke.slack.max(least);
    stroke
}

/// For each stroke, whether it is in sight and another runs close beside it all the way.
fn doubled(drawn: &Linework, tolerance: f64) -> Vec<bool> {
    let (strokes, reach) = (drawn.strokes(), FINEST * tolerance);
    let is_doubled = |(own, stroke): (usize, &Stroke)| {
        let has_fellow = |at: Point2| {
            let others = drawn.near(Bounds2::of([at]).grown(reach)).into_iter();
            let mut others = others.filter(|&it| it != own).map(|it| &strokes[it]);
            others.any(|it| it.style == Style::Solid && it.curve.distance(at) <= reach)
        };
        stroke.style == Style::Solid
            && stroke.curve.length() > 4.0 * reach
            && [0.25, OFF_MIDDLE, 0.75].into_iter().all(|t| has_fellow(stroke.curve.at(t)))
    };
    strokes.iter().enumerate().map(is_doubled).collect()
}

/// A row or a column.
#[derive(Clone, Copy)]
struct Row {
    at: f64,
    width: f64,
}

/// The places along one direction of a view at which any view has a corner, ascending.
fn corners(drawing: &Drawing, view: &View, axis: usize, room: Bounds2, size: f64) -> Vec<f64> {
    let way = view.frame.raise(Vector2::ith(axis, 1.0));
    let margin = 0.02 * size;
    let mut stops =
        vec![room.min[axis] - margin, room.min[axis], room.max[axis], room.max[axis] + margin];
    for other in &drawing.views {
        let along = other.frame.flatten(way);
        let curves =
            other.strokes.iter().map(|stroke| &stroke.curve).filter(|_| along.norm() > 0.999_999);
        let corners = curves.flat_map(|curve| curve.extremes().into_iter().chain(curve.ends()));
        stops.extend(corners.map(|corner| corner.coords.dot(&along)));
    }
    stops.sort_by(f64::total_cmp);
    stops
}

/// At least one between each two stops, and one for each crowd of stops that are too close for that.
fn rows(stops: &[f64], most: usize, size: f64, tolerance: f64) -> Vec<Row> {
    let mut rows = Vec::new();
    let widest = WIDEST_ROW * size.min(2.0 * (stops[stops.len() - 1] - stops[0]));
    let length = |gap: &[f64]| gap[1] - gap[0];
    let is_narrow = |gap: &[f64]| length(gap) <= 6.0 * tolerance;
    let gaps: Vec<&[f64]> = stops.windows(2).collect();
    for run in gaps.chunk_by(|a, b| is_narrow(a) && is_narrow(b)) {
        let gap =
            run.iter().copied().max_by(|a, b| length(a).total_cmp(&length(b))).unwrap_or(run[0]);
        if is_narrow(gap) {
            let width = run[run.len() - 1][1] - run[0][0];
            let has_room = width > 6.0 * tolerance && length(gap) > 3.0 * tolerance;
            rows.extend(has_room.then_some(Row { at: gap[0].midpoint(gap[1]), width }));
            continue;
        }
        let parts = ((gap[1] - gap[0]) / widest).ceil().min(most as f64);
        let at = |part: usize| lerp(gap[0], gap[1], (part as f64 + OFF_MIDDLE) / parts);
        rows.extend(
            (0..parts as usize).map(|part| Row { at: at(part), width: (gap[1] - gap[0]) / parts }),
        );
    }
    let mut least = size / 4000.0;
    while rows.len() > most {
        rows.dedup_by(|next, kept| {
            let is_merged = kept.width + next.width < least;
            if is_merged {
                let at = if kept.width < next.width { next.at } else { kept.at };
                *kept = Row { at, width: kept.width + next.width };
            }
            is_merged
        });
        least *= 1.2;
    }
    rows
}

/// A place where a row passes a stroke.
#[derive(Clone, Copy)]
struct Passage {
    at: f64,
    stroke: usize,
    sine: f64,
    /// How far along the row the true edge may be.
    reach: f64,
    /// It stands for several strokes that are too close to be told apart.
    is_fine: bool,
}

/// Lays out the probes of one view.
struct Scan<'a> {
    probes: &'a mut Probes,
    drawing: &'a Drawing,
    index: usize,
    drawn: &'a Linework,
    /// For each stroke.
    is_doubled: Vec<bool>,
    /// The [`corners`] across the view and up it.
    stops: [Vec<f64>; 2],
    size: f64,
    tolerance: f64,
}

impl Scan<'_> {
    fn all(&mut self, [columns, rows]: &[Vec<Row>; 2], budget: &Budget) -> Result<(), Exhausted> {
        let mut grid = Vec::new();
        for row in rows {
            budget.check()?;
            let probe = |column: &Row| {
                let probe = self.probe(Point2::new(column.at, row.at))?;
                self.ask_for_hatching(probe, row.width * column.width);
                Some(probe)
            };
            grid.push(columns.iter().map(probe).collect::<Vec<_>>());
        }
        for (row, probes) in rows.iter().zip(&grid) {
            self.along(0, *row, probes.iter().flatten().copied().collect());
        }
        for (place, column) in columns.iter().enumerate() {
            budget.check()?;
            self.along(1, *column, grid.iter().filter_map(|row| row[place]).collect());
        }
        Ok(())
    }

    fn view(&self) -> &View {
        &self.drawing.views[self.index]
    }

    /// `None` on a stroke, or where the view does not show the part.
    fn probe(&mut self, at: Point2) -> Option<usize> {
        let view = self.view();
        if self.drawn.touches(at) || !view.shows(at) {
            return None;
        }
        let height = view.section.as_ref().and_then(|section| section.height_at(at));
        let probe = Probe {
            ray: line_of_sight(&view.frame, at),
            view: self.index,
            at,
            cut: height.map(|height| 2.0 * self.tolerance - height),
            looks_deep: false,
            pairs: SmallVec::new(),
        };
        self.probes.rays.push(probe);
        Some(self.probes.rays.len() - 1)
    }

    fn ask_for_hatching(&mut self, probe: usize, area: f64) {
        let Probe { at, cut, .. } = self.probes.rays[probe];
        let Some(section) = self.view().section.as_ref().filter(|_| cut.is_some()) else { return };
        // The outline of a hatching is only a polygon near the strokes that bound it.
        if !section.hatched.is_empty() && !self.drawn.comes_within(at, SPLINE_ERROR * self.size) {
            let (claim, weight) =
                (Claim::Hatched(section.is_hatched(at)), area / (HATCH_PITCH * self.size));
            self.ask(Pair { probes: [probe; 2], claim, weight, stroke: None });
        }
    }

    /// Pairs the probes of a row (`axis` 0) or a column, with more of them beside each stroke
    /// that those of the grid do not pin down.
    fn along(&mut self, axis: usize, row: Row, mut probes: Vec<usize>) {
        let point =
            |at: f64| if axis == 0 { Point2::new(at, row.at) } else { Point2::new(row.at, at) };
        let (Some(&first), Some(&last)) = (probes.first(), probes.last()) else { return };
        let passages = self.passages([first, last].map(|probe| self.probes.rays[probe].at), axis);
        probes.retain(|&probe| {
            let at = self.probes.rays[probe].at[axis];
            !passages.iter().any(|it| it.is_fine && (it.at - at).abs() < it.reach)
        });
        let places: Vec<f64> =
            probes.iter().map(|&probe| self.probes.rays[probe].at[axis]).collect();
        let gap_of = |passage: &Passage| places.partition_point(|&place| place < passage.at);
        for run in passages.chunk_by(|a, b| gap_of(a) == gap_of(b)) {
            let is_square = |it: &Passage| {
                it.sine > 0.999_999
                    && !it.is_fine
                    && matches!(self.drawn.strokes()[it.stroke].curve, Curve2::Line { .. })
            };
            // Where rows were merged, an edge at another corner could pass for this one.
            let is_alone = |it: &Passage| {
                let (stops, next) =
                    (&self.stops[axis], gap_of(it).clamp(1, places.len().max(2) - 1));
                let mut ends = places.get(next - 1..=next).unwrap_or_default().iter();
                ends.all(|&end| {
                    let far = it.at + FINEST.copysign(end - it.at) * self.tolerance;
                    let [a, b] = [far, end].map(|at| stops.partition_point(|&stop| stop < at));
                    a == b || (end - it.at).abs() < FINEST * self.tolerance
                })
            };
            if !matches!(run, [only] if is_square(only) && is_alone(only)) {
                let steep = run.iter().filter(|passage| passage.sine >= SHALLOW);
                let beside = steep.flat_map(|it| [it.at - it.reach, it.at + it.reach]);
                probes.extend(beside.filter_map(|at| self.probe(point(at))));
            }
        }
        let place = |probes: &Probes, probe: usize| probes.rays[probe].at[axis];
        probes.sort_by_number(|&it| place(self.probes, it));
        for pair in probes.windows(2) {
            let [from, to] = [0, 1]
                .map(|end| passages.partition_point(|it| it.at < place(self.probes, pair[end])));
            self.probes.neighbours.push([pair[0], pair[1]]);
            self.ask_between([pair[0], pair[1]], &passages[from..to], row.width);
        }
    }

    fn passages(&self, [from, to]: [Point2; 2], axis: usize) -> Vec<Passage> {
        let line = Curve2::Line { from, to };
        let mut passages = Vec::new();
        for place in self.drawn.near(line.bounds()).into_iter().filter(|_| from != to) {
            let stroke = &self.drawn.strokes()[place];
            for point in crossings(&stroke.curve, &line, self.tolerance) {
                let sine = stroke.curve.tangent(stroke.curve.nearest(point))[1 - axis].abs();
                let reach = 1.5 * stroke.reach(self.tolerance) / sine.max(SHALLOW);
                passages.push(Passage {
                    at: point[axis],
                    stroke: place,
                    sine,
                    reach,
                    is_fine: false,
                });
            }
        }
        passages.sort_by_number(|it| it.at);
        // Strokes that lie on each other are one, and the linework has the one that shows first.
        passages.dedup_by(|next, kept| {
            let is_same = next.at - kept.at <= 2.0 * self.tolerance;
            if is_same && next.stroke < kept.stroke {
                *kept = *next;
            }
            is_same
        });
        let are_one = |a: &Passage, b: &Passage| {
            (self.is_doubled[a.stroke] || self.is_doubled[b.stroke])
                && (b.at - a.at) * a.sine.min(b.sine).max(SHALLOW) <= FINEST * self.tolerance
        };
        let merged = |run: &[Passage]| {
            let [first, last] = [run[0], run[run.len() - 1]];
            let reach = (last.at - first.at) / 2.0 + first.reach.max(last.reach);
            Passage { at: first.at.midpoint(last.at), reach, is_fine: run.len() > 1, ..first }
        };
        passages.chunk_by(are_one).map(merged).collect()
    }

    fn ask_between(&mut self, probes: [usize; 2], passages: &[Passage], width: f64) {
        let (view, [a, b]) = (self.view(), probes.map(|probe| &self.probes.rays[probe]));
        let is_wireframe = self.drawing.hidden_lines == HiddenLines::Solid;
        if a.cut != b.cut || !view.shows(nalgebra::center(&a.at, &b.at)) {
            return;
        }
        let (claim, weight) = match passages {
            [] if self.drawing.may_omit(view) => (Claim::NoEdgeInSight, width),
            [] => (Claim::NoEdge, width),
            [only] if only.sine >= SHALLOW => match self.drawn.strokes()[only.stroke].style {
                _ if only.is_fine && is_wireframe => return,
                _ if only.is_fine => (Claim::FineEdge, width * only.sine),
                _ if is_wireframe => (Claim::AnyEdge, width * only.sine),
                Style::Solid => (Claim::EdgeInSight, width * only.sine),
                Style::Dashed if self.may_be_an_axis(only.stroke) => {
                    (Claim::HiddenEdgeOrAxis, width * only.sine)
                }
                Style::Dashed => (Claim::HiddenEdge, width * only.sine),
            },
            _ => return,
        };
        self.ask(Pair { probes, claim, weight, stroke: passages.first().map(|it| it.stroke) });
    }

    /// Whether a line runs midway between the two sides of a circle that another view shows.
    fn may_be_an_axis(&self, stroke: usize) -> bool {
        let (line, frame) = (&self.drawn.strokes()[stroke].curve, &self.view().frame);
        let Curve2::Line { from, to } = *line else { return false };
        let way = (to - from).normalize();
        let is_end_on = |view: &&View| view.frame.towards.dot(&frame.raise(way)).abs() > 0.999;
        self.drawing.views.iter().filter(is_end_on).any(|end| {
            end.strokes.iter().any(|circle| {
                let Curve2::Arc { center, radius, sweep, .. } = circle.curve else { return false };
                let has_side = |hand: f64| {
                    self.drawn.touches(line.at(OFF_MIDDLE) + left_of(way) * hand * radius)
                };
                sweep > 1.9 * PI
                    && line.offset(frame.project(end.frame.lift(center, 0.0))).abs()
                        <= 2.0 * self.tolerance
                    && has_side(1.0)
                    && has_side(-1.0)
            })
        })
    }

    fn ask(&mut self, pair: Pair) {
        let Probes { rays, pairs, .. } = &mut *self.probes;
        let looks_deep = !matches!(
            pair.claim,
            Claim::EdgeInSight | Claim::FineEdge | Claim::NoEdgeInSight | Claim::Hatched(_)
        );
        let [a, b] = pair.probes;
        for probe in [a].into_iter().chain((a != b).then_some(b)) {
            rays[probe].pairs.push(pairs.len());
            rays[probe].looks_deep |= looks_deep;
        }
        pairs.push(pair);
    }
}

/// Where a curve passes a line, or ends within the tolerance of it.
fn crossings(curve: &Curve2, line: &Curve2, tolerance: f64) -> Vec<Point2> {
    let Curve2::Free { points } = curve else { return curve.crossings(line, tolerance) };
    let links = points
        .windows(2)
        .filter(|link| (line.offset(link[0]) > 0.0) != (line.offset(link[1]) > 0.0));
    links
        .flat_map(|link| {
            Curve2::Line { from: link[0], to: link[1] }.crossings(line, 1e-6 * tolerance)
        })
        .collect()
}
