//! Rebuilds a page's dimensions and leaders, and sets their lines aside.

use std::collections::BTreeSet;

use super::arrows::Arrow;
use super::gauges::{Gauge, Pairing};
use super::leaders::Pointer;
use super::lettering::Phrase;
use super::ordinates::Ordinate;
use super::size::Size;
use super::traces::Traces;
use crate::drawing::{Dimension, DimensionKind, Leader, Role};
use crate::geometry::{Bounds2, Curve2, Point2, Vector2, angle_of};

/// An extension line runs past its arrowhead, and stops short of the part, by at most this many
/// millimetres.
const EXTENSION_GAP: f64 = 4.0;
/// The letter of a cutting plane is within this many of its heights of its arrow.
const LABEL_REACH: f64 = 3.0;

/// What was read from a page's arrowheads and lettering.
pub(super) struct Annotations<'a> {
    pub arrows: &'a [Arrow],
    pub phrases: &'a [Phrase],
    pub pointers: &'a [Pointer],
    pub ordinates: &'a [Ordinate],
    pub pairings: &'a [Pairing],
    pub size: &'a Size,
}

impl Annotations<'_> {
    /// Gives their roles to the lines at every arrowhead.
    pub fn set_aside(&self, traces: &mut Traces) {
        let measuring = self.measuring_arrows();
        for (at, arrow) in self.arrows.iter().enumerate() {
            if let Some(lines) =
                self.cutting_plane(arrow, traces).filter(|_| !measuring.contains(&at))
            {
                traces.assign(lines, Role::Cut);
            } else if arrow.length > 0.0 || measuring.contains(&at) {
                let extensions: Vec<usize> = extensions(arrow, traces).map(|(id, _)| id).collect();
                traces.assign(arrow.shafts.iter().copied().chain(extensions), Role::Dimension);
            }
        }
        for pairing in self.held() {
            if let Gauge::Ordinate(ends) = pairing.gauge {
                traces.assign(
                    ends.iter().flat_map(|&end| self.ordinates[end].lines.clone()),
                    Role::Dimension,
                );
            }
            if let Gauge::Span(span) = pairing.gauge {
                let [from, to] = span.map(|end| self.arrows[end].tip);
                let between = traces.lines_from(from).filter(|&(id, end)| {
                    (end - to).norm() <= traces.touch()
                        && traces[id].nib == self.arrows[span[0]].nib(traces)
                });
                traces.assign(between.map(|(id, _)| id).collect::<Vec<_>>(), Role::Dimension);
            }
        }
        for pointer in
            self.pointers.iter().filter(|pointer| self.arrows[pointer.arrow].length > 0.0)
        {
            traces.assign(pointer.lines.iter().copied(), Role::Dimension);
        }
    }

    fn held(&self) -> impl Iterator<Item = &Pairing> {
        self.size.agreed.iter().map(|&(at, _)| &self.pairings[at])
    }

    /// The arrows of the dimensions whose numbers agree with their lengths.
    pub fn measuring_arrows(&self) -> BTreeSet<usize> {
        let arrows = self.held().flat_map(|pairing| match pairing.gauge {
            Gauge::Span(span) => span.to_vec(),
            Gauge::Radius(pointer) | Gauge::Diameter(pointer) => vec![self.pointers[pointer].arrow],
            Gauge::Ordinate(_) => Vec::new(),
        });
        arrows.collect()
    }

    /// An arrow with a letter by it, and the stroke that it stands square on.
    fn cutting_plane(&self, arrow: &Arrow, traces: &Traces) -> Option<Vec<usize>> {
        let [_, tail] =
            traces[arrow.shafts[0]].line_from(arrow.tip).filter(|_| arrow.length > 0.0)?;
        let is_labelled = |phrase: &Phrase| {
            phrase.is_label()
                && phrase.distance(arrow.tip).min(phrase.distance(tail))
                    <= LABEL_REACH * phrase.height
        };
        let is_square = |&id: &usize| {
            traces[id].line().is_some()
                && traces[id].curve.tangent(0.5).dot(&arrow.back).abs() < 0.05
        };
        let strokes = |end: Point2| traces.at(end).filter(is_square).collect::<Vec<_>>();
        let strokes =
            [tail, arrow.tip].map(strokes).into_iter().find(|strokes| !strokes.is_empty())?;
        let is_short = (tail - arrow.tip).norm() <= 6.0 * arrow.length;
        (is_short && self.phrases.iter().any(is_labelled))
            .then(|| [strokes, arrow.shafts.clone()].concat())
    }

    /// In millimetres on paper. A plain number in the middle of a dimension line is kept even if it
    /// disagrees, as on a broken view, unless it was told by its shapes. Also tells which are exact.
    pub fn dimensions(&self, traces: &Traces) -> (Vec<Dimension>, Vec<usize>) {
        let mut kept: Vec<(&Pairing, f64)> =
            self.size.agreed.iter().map(|&(at, scale)| (&self.pairings[at], scale)).collect();
        let measuring = self.measuring_arrows();
        for pairing in self.pairings.iter().take_while(|pairing| pairing.remoteness < 1.0) {
            let (Gauge::Span(span), Some(&(_, scale))) = (pairing.gauge, kept.first()) else {
                continue;
            };
            let [first, second] = span.map(|end| &self.arrows[end]);
            let is_one_line = first.shafts[0] == second.shafts[0]
                && first.back.dot(&(second.tip - first.tip)) > 0.0;
            let is_free = is_one_line
                && !span.iter().any(|end| measuring.contains(end))
                && kept.iter().all(|(other, _)| {
                    other.phrase != pairing.phrase && other.gauge != pairing.gauge
                });
            if is_free && !self.phrases[pairing.phrase].is_guessed {
                kept.push((pairing, scale));
            }
        }
        let dimension = |(number, &(pairing, scale)): (usize, &(&Pairing, f64))| {
            let (kind, phrase) =
                (self.kind_of(pairing.gauge, traces)?, &self.phrases[pairing.phrase]);
            let is_shared =
                kept.iter().filter(|(other, _)| other.phrase == pairing.phrase).count() > 1;
            let own = phrase.numbers().swap_remove(pairing.place);
            let text = match pairing.gauge {
                Gauge::Radius(pointer) | Gauge::Diameter(pointer) => {
                    self.note_of(&self.pointers[pointer])
                }
                Gauge::Span(_) if is_shared => own.text,
                Gauge::Span(_) | Gauge::Ordinate(_) => phrase.text.clone(),
            };
            let said = pairing.value * scale * self.size.unit.millimetres();
            let is_exact = (said - pairing.length).abs() <= 2.0 * traces.grid + 0.01;
            let (measured, handle) =
                (if is_exact { said } else { kind.measure() }, format!("{:X}", number + 1));
            Some((
                Dimension {
                    kind,
                    measured,
                    factor: scale.recip(),
                    text: Some(text),
                    text_at: own.center,
                    handle,
                },
                is_exact,
            ))
        };
        let (dimensions, are_exact): (Vec<_>, Vec<_>) =
            kept.iter().enumerate().filter_map(dimension).unzip();
        (dimensions, (0..are_exact.len()).filter(|&at| are_exact[at]).collect())
    }

    fn kind_of(&self, gauge: Gauge, traces: &Traces) -> Option<DimensionKind> {
        let on_circle = |pointer: usize| {
            let (center, radius) = self.pointers[pointer].circle?;
            Some((center, (self.pointers[pointer].path[0] - center).try_normalize(0.0)? * radius))
        };
        match gauge {
            Gauge::Span(span) => {
                let [first, second] = span.map(|end| &self.arrows[end]);
                let points = [first, second].map(|arrow| origin_of(arrow, traces));
                let way = Some(second.tip - first.tip).filter(|way| way.amin() > 2.0 * traces.grid);
                Some(DimensionKind::Linear {
                    points,
                    angle: angle_of(way.unwrap_or(squared(first.back))),
                    line_at: first.tip,
                })
            }
            Gauge::Ordinate(ends) => {
                let axis = self.ordinates[ends[0]].axis;
                let [origin, point] = ends.map(|end| {
                    landmark_by(self.ordinates[end].foot, Vector2::ith(axis, 1.0), traces)
                });
                Some(DimensionKind::Ordinate { origin, point, axis })
            }
            Gauge::Radius(pointer) => on_circle(pointer)
                .map(|(center, out)| DimensionKind::Radius { center, point: center + out }),
            Gauge::Diameter(pointer) => on_circle(pointer).map(|(center, out)| {
                DimensionKind::Diameter { points: [center + out, center - out] }
            }),
        }
    }

    /// The pointers that are no dimension, one for each place that a note points at.
    pub fn leaders(&self, traces: &Traces) -> Vec<Leader> {
        let measuring = self.measuring_arrows();
        let stated: BTreeSet<usize> = self.held().map(|pairing| pairing.phrase).collect();
        let is_leader = |pointer: &&Pointer| {
            let arrow = &self.arrows[pointer.arrow];
            !measuring.contains(&pointer.arrow)
                && !pointer.note.iter().any(|phrase| stated.contains(phrase))
                && traces[arrow.shafts[0]].role != Some(Role::Cut)
                && (pointer.circle.is_some() || extensions(arrow, traces).next().is_none())
        };
        let leader = |pointer: &Pointer| Leader {
            path: pointer.path.clone(),
            text: Some(self.note_of(pointer)),
        };
        self.pointers.iter().filter(is_leader).map(leader).collect()
    }

    fn note_of(&self, pointer: &Pointer) -> String {
        let lines: Vec<&str> =
            pointer.note.iter().map(|&phrase| self.phrases[phrase].text.as_str()).collect();
        lines.join("\n")
    }
}

/// The level or upright direction that is nearest.
fn squared(way: Vector2) -> Vector2 {
    Vector2::ith(way.iamax(), 1.0)
}

/// The extension lines at an arrow's tip, each with its end that is towards the part.
pub(super) fn extensions<'a>(
    arrow: &'a Arrow,
    traces: &'a Traces,
) -> impl Iterator<Item = (usize, Point2)> + 'a {
    traces.at(arrow.tip).filter_map(|id| {
        let [near, far] =
            traces[id].line_from(arrow.tip).filter(|_| traces[id].nib == arrow.nib(traces))?;
        let is_across = (far - near).normalize().dot(&arrow.back).abs() < 0.3;
        // An edge of the part in the same nib would end at a corner.
        let is_open = |end: Point2| {
            traces
                .lines_from(end)
                .all(|(_, other)| (other - end).normalize().dot(&arrow.back).abs() < 0.3)
        };
        let is_passed = (near - arrow.tip).norm() <= EXTENSION_GAP
            && (near - arrow.tip).norm() > traces.touch();
        (is_across && (is_passed && is_open(near) || is_open(near) && is_open(far)))
            .then_some((id, far))
    })
}

/// The point of the part that an arrow's extension line comes from.
fn origin_of(arrow: &Arrow, traces: &Traces) -> Point2 {
    let feet = extensions(arrow, traces).map(|(_, foot)| foot);
    let foot = feet
        .max_by(|a, b| (a - arrow.tip).norm().total_cmp(&(b - arrow.tip).norm()))
        .unwrap_or(arrow.tip);
    landmark_by(foot, arrow.back, traces)
}

/// The nearest corner, centre or extreme of the part that is as far `along` as a point is.
fn landmark_by(foot: Point2, along: Vector2, traces: &Traces) -> Point2 {
    let landmarks = |reach: f64| {
        let near = traces
            .within(Bounds2::of([foot]).grown(reach))
            .into_iter()
            .filter(|&id| traces[id].is_of_part());
        let points = near.flat_map(|id| landmarks(&traces[id].curve));
        let in_line =
            points.filter(|point| along.dot(&(point - foot)).abs() <= 1.5 * traces.grid + 0.01);
        in_line.min_by(|a, b| (a - foot).norm().total_cmp(&(b - foot).norm()))
    };
    // It may stop at the end of a centre line, well short of the centre.
    landmarks(EXTENSION_GAP).or_else(|| landmarks(5.0 * EXTENSION_GAP)).unwrap_or(foot)
}

fn landmarks(curve: &Curve2) -> Vec<Point2> {
    let center = curve.as_conic().map(|(center, ..)| center);
    center.into_iter().chain(curve.extremes()).chain(curve.ends()).collect()
}
