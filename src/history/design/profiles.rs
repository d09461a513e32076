//! A figure as the plainest profile that it is, in sizes.

use std::f64::consts::{FRAC_PI_2, PI};

use super::bevels::{Vertex, as_bevel, bend_of, constant_along, vertices};
use super::feature::{Corner, Profile};
use super::ruler::{AXES, LEEWAY, Ruler};
use super::size::Size;
use crate::geometry::figure::{Figure, Segment};
use crate::geometry::{Bounds2, Point2, Vector2, angle_of};
use crate::history::tool::Rim;

/// More parameters than this for the corners of one outline would be a list of coordinates.
const MOST_MEASURED: usize = 6;
/// How far a cut reaches beyond the part, in millimetres, so that it leaves no film.
const OVERSHOOT: f64 = 1.0;

/// Sizes one figure, whose x and y are read on two scales.
pub(super) struct ProfileSizer<'a, 'r> {
    pub ruler: &'a mut Ruler<'r>,
    pub scales: [usize; 2],
    pub name: &'a str,
    pub is_cut: bool,
    /// A radius out in the air, which is no size of the part.
    pub idle_radius: Option<f64>,
}

impl ProfileSizer<'_, '_> {
    /// The profile, and the place of its origin. An outline's is the scales' own.
    pub fn profile(&mut self, figure: &Figure) -> (Profile, [Size; 2]) {
        let known =
            self.rectangle(figure).or_else(|| self.slot(figure)).or_else(|| self.polygon(figure));
        known.unwrap_or_else(|| (Profile::Outline(self.outline(figure)), Default::default()))
    }

    fn span(&mut self, k: usize, bounds: &Bounds2, word: &str) -> [Size; 2] {
        self.ruler.span(
            self.scales[k],
            [bounds.min[k], bounds.max[k]],
            &format!("{}_{word}", self.name),
        )
    }

    /// Both spans of a box. The longer is its length.
    fn spans(&mut self, bounds: &Bounds2) -> [[Size; 2]; 2] {
        let longer = bounds.size().imax();
        [0, 1].map(|k| self.span(k, bounds, if k == longer { "length" } else { "width" }))
    }

    fn middle(&mut self, k: usize, [low, high]: [Size; 2]) -> Size {
        let middle = (low + high) * 0.5;
        self.ruler.centre_on(self.scales[k], middle.clone());
        middle
    }

    fn rectangle(&mut self, figure: &Figure) -> Option<(Profile, [Size; 2])> {
        let (corners, slack) = (vertices(figure, self.ruler.slack), self.ruler.slack);
        let radius = |it: &Vertex| {
            it.broken.map_or(0.0, |rim| if rim.is_round { rim.size } else { f64::NAN })
        };
        let is_corner = |it: &Vertex| {
            it.bend == 0.0
                && (radius(it) - radius(&corners[0])).abs() <= slack
                && figure.bounds.corners().any(|corner| (corner - it.at).norm() <= 2.0 * slack)
        };
        if corners.len() != 4 || !corners.iter().all(is_corner) {
            return None;
        }
        let mut spans = self.spans(&figure.bounds);
        let radius = corners[0].broken.map(|rim| self.bevel(rim));
        if self.is_cut && radius.is_none() {
            spans = [0, 1].map(|k| self.ruler.overshot(self.scales[k], spans[k].clone()));
        }
        let size = spans.clone().map(|[low, high]| high - low);
        Some((Profile::Rectangle { size, radius }, spans.map(|[low, _]| low)))
    }

    fn slot(&mut self, figure: &Figure) -> Option<(Profile, [Size; 2])> {
        let (size, slack) = (figure.bounds.size(), self.ruler.slack);
        let is_end = |it: &&Segment| {
            it.bend
                .is_some_and(|bend| bend.is_left && (2.0 * bend.radius - size.min()).abs() <= slack)
                && ((it.to - it.from).amax() - size.min()).abs() <= slack
        };
        let count = figure
            .segments
            .iter()
            .filter(|it| constant_along(it, slack) == Some(size.imin()))
            .count();
        let is_long = size.max() * (1.0 - LEEWAY) > size.min();
        if !(figure.segments.len() == 4
            && count == 2
            && figure.segments.iter().filter(is_end).count() == 2
            && is_long)
        {
            return None;
        }
        let (spans, along) = (self.spans(&figure.bounds), size.imax());
        let [length, width] = [along, 1 - along].map(|k| spans[k][1].clone() - spans[k][0].clone());
        for (end, way) in spans[along].clone().into_iter().zip([0.5, -0.5]) {
            self.ruler.centre_on(self.scales[along], end + width.clone() * way);
        }
        let centre = [0, 1].map(|k| self.middle(k, spans[k].clone()));
        Some((Profile::Slot { length, width, is_upright: along == 1 }, centre))
    }

    fn polygon(&mut self, figure: &Figure) -> Option<(Profile, [Size; 2])> {
        let (segments, slack, sides) = (&figure.segments, self.ruler.slack, figure.segments.len());
        let centre =
            Point2::from(segments.iter().map(|it| it.from.coords).sum::<Vector2>() / sides as f64);
        let (radius, half_step) = ((segments[0].from - centre).norm(), PI / sides as f64);
        let is_regular = |it: &Segment| {
            it.bend.is_none()
                && ((it.from - centre).norm() - radius).abs() <= slack / 2.0
                && ((it.to - it.from).norm() - 2.0 * radius * half_step.sin()).abs() <= slack / 2.0
        };
        if sides < 6 || sides % 2 == 1 || !segments.iter().all(is_regular) {
            return None;
        }
        let spin = (angle_of(segments[0].from - centre) + half_step / 2.0)
            .rem_euclid(2.0 * half_step)
            - half_step / 2.0;
        let mut at = [0, 1].map(|k| self.ruler.centre(self.scales[k], centre[k]));
        let across_flats = match segments.iter().find_map(|it| constant_along(it, slack)) {
            Some(k) => {
                let [low, high] = self.span(k, &figure.bounds, "across_flats");
                at[k] = self.middle(k, [low.clone(), high.clone()]);
                high - low
            }
            None => self
                .ruler
                .parameter(&format!("{}_across_flats", self.name), 2.0 * radius * half_step.cos()),
        };
        Some((Profile::Polygon { sides, across_flats, spin: self.ruler.angle(spin, radius) }, at))
    }

    /// The parameter of a chamfer or a fillet. Those of one size share it.
    pub fn bevel(&mut self, rim: Rim) -> Size {
        let (role, word) = if rim.is_round { ("fillet", "radius") } else { ("chamfer", "chamfer") };
        let word = if self.name.starts_with("chamfer") { "size" } else { word };
        let size = self.ruler.shared(role, rim.size, &format!("{}_{word}", self.name));
        if rim.is_round {
            self.ruler.quote(&size, 2.0 * rim.size);
        }
        size
    }

    fn point(&mut self, at: Point2) -> [Size; 2] {
        [0, 1].map(|k| {
            let station = self.ruler.station(self.scales[k], at[k]);
            if let Some(axis) = AXES.get(self.scales[k]) {
                self.ruler.name_dimensions(&station, &format!("{}_{axis}", self.name));
            }
            station
        })
    }

    /// The point that is a bevel's size from a corner, towards another point along x or y.
    fn leg(&mut self, corner: Point2, rim: Rim, towards: Point2) -> [Size; 2] {
        let (mut at, way) = (self.point(corner), towards - corner);
        at[way.iamax()] = at[way.iamax()].clone() + self.bevel(rim) * way[way.iamax()].signum();
        at
    }

    pub fn outline(&mut self, figure: &Figure) -> Vec<Corner> {
        let slack = self.ruler.slack;
        if let Some((corner, rim)) = as_bevel(figure, slack) {
            let is_corner = |at: Point2| (at - corner).norm() <= 2.0 * slack;
            let corner_of = |side: &Segment| Corner {
                at: if is_corner(side.from) {
                    self.point(corner)
                } else {
                    self.leg(corner, rim, side.from)
                },
                bend: (bend_of(side) / FRAC_PI_2).round() * 90.0 + 0.0,
            };
            return figure.segments.iter().map(corner_of).collect();
        }
        let mut vertices = vertices(figure, slack);
        let lowest = |it: &(usize, &Vertex)| {
            [it.1.at.y, it.1.at.x].map(|place| (place / slack).round() as i64)
        };
        let first = vertices.iter().enumerate().min_by_key(lowest).map_or(0, |it| it.0);
        vertices.rotate_left(first);
        self.measure(&vertices);
        let mut corners = Vec::new();
        for (index, &Vertex { at, broken, bend }) in vertices.iter().enumerate() {
            let [before, after] =
                [vertices.len() - 1, 1].map(|step| vertices[(index + step) % vertices.len()].at);
            let Some(rim) = broken else {
                corners.push(Corner {
                    at: self.point(at),
                    bend: self.ruler.angle(bend, (after - at).norm()),
                });
                continue;
            };
            let bend =
                if rim.is_round { 90.0 * (at - before).perp(&(after - at)).signum() } else { 0.0 };
            corners.push(Corner { at: self.leg(at, rim, before), bend });
            corners.push(Corner { at: self.leg(at, rim, after), bend: 0.0 });
        }
        corners
    }

    /// Gives parameters to an outline's half circles and cylinders, and to the places of its level
    /// and upright sides if those are few.
    fn measure(&mut self, vertices: &[Vertex]) {
        let slack = self.ruler.slack;
        let mut places: Vec<(usize, f64)> = Vec::new();
        for (vertex, next) in vertices.iter().zip(vertices.iter().cycle().skip(1)) {
            let way = next.at - vertex.at;
            let (k, is_square) = (way.iamin(), way.amin() <= slack);
            let is_radial = self.scales.iter().any(|&scale| self.ruler.is_radial(scale));
            if is_square && vertex.bend == 0.0 {
                places.push((k, vertex.at[k]));
            } else if is_square
                && !is_radial
                && (vertex.bend.abs() - PI).abs() * way.norm() <= slack
            {
                let span = self.span(1 - k, &Bounds2::of([vertex.at, next.at]), "diameter");
                self.middle(1 - k, span);
                let foot = self.ruler.station(self.scales[k], vertex.at[k]);
                self.ruler.centre_on(self.scales[k], foot);
            } else if vertices.len() <= MOST_MEASURED {
                places.extend([vertex.at, next.at].iter().flat_map(|at| [(0, at.x), (1, at.y)]));
            }
        }
        // The widest cylinder is first, since a narrower one may have to be measured from it.
        let order = |&(k, place): &(usize, f64)| {
            if self.ruler.is_radial(self.scales[k]) { -place } else { place }
        };
        places.sort_by(|a, b| a.0.cmp(&b.0).then(order(a).total_cmp(&order(b))));
        places.dedup_by(|a, b| a.0 == b.0 && (a.1 - b.1).abs() <= slack);
        places.retain(|&(k, place)| {
            self.ruler.is_plain(place) && self.ruler.known(self.scales[k], place).is_none()
        });
        let flat = places.iter().filter(|it| !self.ruler.is_radial(self.scales[it.0])).count();
        for (k, place) in places {
            let scale = self.scales[k];
            if self.ruler.is_radial(scale) {
                if self.idle_radius.is_none_or(|idle| place < idle - slack) {
                    self.ruler.radius(scale, place, self.name);
                }
            } else if let Some(axis) = AXES.get(scale).filter(|_| flat <= MOST_MEASURED) {
                self.ruler.measured(scale, place, &format!("{}_{axis}", self.name));
            }
        }
    }
}

impl Ruler<'_> {
    /// The ends of a cut, each a little further out if it is at the part's own end.
    pub fn overshot(&self, scale: usize, [low, high]: [Size; 2]) -> [Size; 2] {
        let past = |end: Size, limit: Option<&f64>, way: f64| match limit {
            Some(limit) if (self.value(&end) - limit).abs() <= self.slack => {
                end + (way * OVERSHOOT).into()
            }
            _ => end,
        };
        [
            past(low, self.bounds.min.coords.get(scale), -1.0),
            past(high, self.bounds.max.coords.get(scale), 1.0),
        ]
    }
}
