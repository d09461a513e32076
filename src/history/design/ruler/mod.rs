//! Turns coordinates into sizes that keep their sense when a parameter changes.
//!
//! Each coordinate is given its size once, as a station on a scale, so faces that are flush stay
//! flush. The sheet's dimensions are laid off first, and then the sizes of each feature in turn.

mod dimensions;

use super::size::{Parameter, Size, is_in_inches, plainest, rounded, tidied};
use super::stated::Stated;
use crate::geometry::{Bounds3, Point3, Vector3};
use crate::history::target::Target;

pub(super) const AXES: [&str; 3] = ["x", "y", "z"];
/// A parameter can change by this share before the place that it gives runs into another.
pub(super) const LEEWAY: f64 = 0.07;

/// No number is moved further than this to make it plain, however rough the drawing is.
const MOST_ROUNDING: f64 = 1e-3;

/// Axes through one point share a scale of radii if their cosine is above this: about 2.5 degrees.
const SAME_AXIS: f64 = 0.999;

pub(super) struct Ruler<'a> {
    pub parameters: Vec<Parameter>,
    /// The parameters that the sheet gave, and that no feature has yet called by name.
    unnamed: Vec<usize>,
    /// Those for the part's extents, which mean nothing unless a body reaches that far.
    pub overall: Vec<usize>,
    /// The first three are x, y and z.
    scales: Vec<Scale>,
    /// Parameters that like features share, by what they measure.
    shared: Vec<(&'static str, Size)>,
    stated: &'a Stated,
    pub bounds: Bounds3,
    pub slack: f64,
    rounding: f64,
}

#[derive(Default)]
struct Scale {
    /// The places of faces and corners.
    stations: Vec<Size>,
    /// The places of axes, which only by chance are those of faces.
    centres: Vec<Size>,
    /// A place follows the nearer end of the part if it is within this of it, and else its middle.
    /// With none, it stays where it is.
    end_zone: Option<f64>,
    /// If it measures radii, a point and the direction of their axis.
    about: Option<(Point3, Vector3)>,
}

impl<'a> Ruler<'a> {
    /// `corners` and `centres` are all the places along x, y and z that will be asked for.
    /// `round` is the axis of a turned body that is as wide as the part.
    pub fn new(
        target: &Target,
        stated: &'a Stated,
        [corners, centres]: [&[Vec<f64>; 3]; 2],
        round: Option<usize>,
    ) -> Self {
        let mut ruler = Self {
            parameters: Vec::new(),
            unnamed: Vec::new(),
            overall: Vec::new(),
            scales: (0..3).map(|_| Scale::default()).collect(),
            shared: Vec::new(),
            stated,
            bounds: target.bounds,
            slack: target.slack,
            rounding: (target.error / 2.0).min(MOST_ROUNDING),
        };
        for axis in 0..3 {
            let start = ruler.plain(ruler.bounds.min[axis]);
            ruler.fix(axis, start.clone());
            if round.is_some_and(|round| round != axis) {
                let diameter = ruler.diameter("body", ruler.bounds.size()[axis], "diameter");
                ruler.fix(axis, start + diameter);
            }
            ruler.lay_off(axis, &corners[axis], &centres[axis]);
        }
        ruler
    }

    /// Makes a place known to faces and to axes.
    fn fix(&mut self, scale: usize, size: Size) {
        self.scales[scale].centres.push(size.clone());
        self.scales[scale].stations.push(size);
    }

    pub fn value(&self, size: &Size) -> f64 {
        size.value(&self.parameters)
    }

    pub fn plain(&self, value: f64) -> Size {
        tidied(value, self.rounding).into()
    }

    /// Whether a person could have typed a number.
    pub fn is_plain(&self, value: f64) -> bool {
        plainest(value, self.rounding).is_some_and(|it| it == rounded(it, 2) || is_in_inches(it))
    }

    /// An angle in degrees, as plain as it can be without moving anything at a radius.
    pub fn angle(&self, radians: f64, radius: f64) -> f64 {
        tidied(radians.to_degrees(), (self.rounding / radius).to_degrees())
    }

    pub fn parameter(&mut self, name: &str, value: f64) -> Size {
        let value = tidied(value, self.rounding);
        self.parameters.push(Parameter { name: name.into(), value, stated: None });
        Size::parameter(self.parameters.len() - 1)
    }

    /// The one parameter of all features that have this value in this role.
    pub fn shared(&mut self, role: &'static str, value: f64, name: &str) -> Size {
        let own = self.shared.iter().filter(|(own, _)| *own == role).map(|(_, size)| size);
        self.among(own, value).unwrap_or_else(|| {
            let size = self.parameter(name, value);
            self.shared.push((role, size.clone()));
            size
        })
    }

    /// Like [`Self::shared`], for a size that the sheet may state as a diameter.
    pub fn diameter(&mut self, role: &'static str, value: f64, name: &str) -> Size {
        let size = self.shared(role, value, name);
        self.quote(&size, value);
        size
    }

    /// Notes the text with which the sheet states a diameter, at the parameter that stands for it.
    pub fn quote(&mut self, size: &Size, diameter: f64) {
        let reach = self.stated.tolerance.max(self.slack);
        let text = self.stated.diameters.iter().find(|it| (it.0 - diameter).abs() <= reach);
        for &place in size.terms.keys() {
            self.parameters[place].stated = text.map(|it| it.1.clone());
        }
    }

    fn among<'s>(&self, mut sizes: impl Iterator<Item = &'s Size>, value: f64) -> Option<Size> {
        sizes.find(|size| (self.value(size) - value).abs() <= self.slack).cloned()
    }

    pub fn known(&self, scale: usize, place: f64) -> Option<Size> {
        self.among(self.scales[scale].stations.iter(), place)
    }

    fn is_beyond(&self, scale: usize, place: f64) -> bool {
        scale < 3
            && !(self.bounds.min[scale] - self.slack..self.bounds.max[scale] + self.slack)
                .contains(&place)
    }

    /// A scale of its own, for a direction that is not x, y or z.
    pub fn free_scale(&mut self) -> usize {
        self.scales.push(Scale::default());
        self.scales.len() - 1
    }

    /// The scale of distances from an axis.
    pub fn radial_scale(&mut self, origin: Point3, direction: Vector3) -> usize {
        let is_same = |&(at, way): &(Point3, Vector3)| {
            (at - origin).norm() <= self.slack && way.dot(&direction) > SAME_AXIS
        };
        self.scales.iter().position(|it| it.about.as_ref().is_some_and(is_same)).unwrap_or_else(
            || {
                let stations = vec![Size::default()];
                self.scales.push(Scale {
                    stations,
                    about: Some((origin, direction)),
                    ..Scale::default()
                });
                self.scales.len() - 1
            },
        )
    }

    pub fn is_radial(&self, scale: usize) -> bool {
        self.scales[scale].about.is_some()
    }

    pub fn middle(&self, axis: usize) -> Size {
        let [low, high] = [self.bounds.min[axis], self.bounds.max[axis]]
            .map(|end| self.known(axis, end).unwrap_or_else(|| self.plain(end)));
        (low + high) * 0.5
    }

    /// A place as a constant distance from what it should move with: an end of the part, its
    /// middle, or the nearest radius.
    fn anchored(&self, scale: usize, place: f64) -> Size {
        let from = match self.scales[scale].end_zone {
            Some(zone) if place - self.bounds.min[scale] < zone => None,
            Some(zone) if self.bounds.max[scale] - place < zone => {
                self.known(scale, self.bounds.max[scale])
            }
            Some(_) => Some(self.middle(scale)),
            None if self.is_radial(scale) => self.nearest(scale, place),
            None => None,
        };
        let from = from.unwrap_or_default();
        from.clone() + self.plain(place - self.value(&from))
    }

    fn nearest(&self, scale: usize, place: f64) -> Option<Size> {
        let gap = |size: &&Size| (self.value(size) - place).abs();
        self.scales[scale].stations.iter().min_by(|a, b| gap(a).total_cmp(&gap(b))).cloned()
    }

    /// Makes a size the station at its place, unless there is one.
    pub fn settle(&mut self, scale: usize, size: Size) -> Size {
        self.known(scale, self.value(&size)).unwrap_or_else(|| {
            self.scales[scale].stations.push(size.clone());
            size
        })
    }

    /// The place of a face or a corner, with no parameter of its own.
    pub fn station(&mut self, scale: usize, place: f64) -> Size {
        self.known(scale, place).unwrap_or_else(|| self.settle(scale, self.anchored(scale, place)))
    }

    /// The place of an axis.
    pub fn centre(&mut self, scale: usize, place: f64) -> Size {
        self.among(self.scales[scale].centres.iter(), place)
            .unwrap_or_else(|| self.anchored(scale, place))
    }

    /// Has the axes at a place follow this size.
    pub fn centre_on(&mut self, scale: usize, size: Size) {
        self.scales[scale].centres.push(size);
    }

    /// A place with a parameter for its distance from the nearest known one that is a
    /// plain number away, if there is one.
    pub fn measured(&mut self, scale: usize, place: f64, name: &str) -> Size {
        let gap = |size: &Size| (self.value(size) - place).abs();
        let stations = self.scales[scale].stations.iter();
        let fit =
            stations.filter(|it| self.is_plain(gap(it)) && !self.is_crowded(scale, place, gap(it)));
        let from = fit.min_by(|a, b| gap(a).total_cmp(&gap(b))).cloned();
        let Some(from) =
            from.filter(|_| self.known(scale, place).is_none() && !self.is_beyond(scale, place))
        else {
            return self.station(scale, place);
        };
        let way = place - self.value(&from);
        let size = from + self.parameter(name, way.abs()) * way.signum();
        self.settle(scale, size)
    }

    /// A place as a parameter's distance from a known one. If a small change of that parameter
    /// would run it into a third place, the gap between those two is the parameter instead.
    fn laid_from(&mut self, scale: usize, from: Size, place: f64, name: &str) -> Size {
        let way = place - self.value(&from);
        if self.is_crowded(scale, place, way) {
            return self.measured(scale, place, &format!("{name}_margin"));
        }
        let size = from + self.parameter(name, way.abs()) * way.signum();
        self.settle(scale, size)
    }

    fn is_crowded(&self, scale: usize, place: f64, way: f64) -> bool {
        self.nearest(scale, place)
            .is_some_and(|it| (self.value(&it) - place).abs() < LEEWAY * way.abs())
    }

    /// The radius of a cylinder, with a parameter for its diameter.
    pub fn radius(&mut self, scale: usize, radius: f64, name: &str) -> Size {
        let is_shared = self
            .among(self.shared.iter().filter(|it| it.0 == "body").map(|it| &it.1), 2.0 * radius);
        if self.known(scale, radius).is_some()
            || is_shared.is_none() && self.is_crowded(scale, radius, radius)
        {
            return self.measured(scale, radius, &format!("{name}_step"));
        }
        let size = self.diameter("body", 2.0 * radius, &format!("{name}_diameter")) * 0.5;
        self.settle(scale, size)
    }

    /// Two places, ascending, with a parameter for the length between unless both are known.
    pub fn span(&mut self, scale: usize, [low, high]: [f64; 2], name: &str) -> [Size; 2] {
        let known = [low, high].map(|end| match self.is_beyond(scale, end) {
            true => Some(self.station(scale, end)),
            false => self.known(scale, end),
        });
        match known {
            [Some(low), Some(high)] => {
                self.name_if_stated(&(high.clone() - low.clone()), name);
                [low, high]
            }
            [Some(from), None] => [from.clone(), self.laid_from(scale, from, high, name)],
            [None, Some(from)] => [self.laid_from(scale, from.clone(), low, name), from],
            [None, None] if scale < 3 => {
                let (middle, way) = (low.midpoint(high), (high - low) / 2.0);
                let centre = self.among(self.scales[scale].centres.iter(), middle);
                let centre = centre.or(self.among([self.middle(scale)].iter(), middle));
                if [low, high].iter().any(|&end| self.is_crowded(scale, end, 2.0 * way)) {
                    return [low, high]
                        .map(|end| self.measured(scale, end, &format!("{name}_margin")));
                }
                if let Some(centre) = centre {
                    let half = self.parameter(name, high - low) * 0.5;
                    return [-half.clone(), half]
                        .map(|way| self.settle(scale, centre.clone() + way));
                }
                self.station(scale, if middle < self.bounds.center()[scale] { low } else { high });
                self.span(scale, [low, high], name)
            }
            [None, None] => {
                let from = self.station(scale, low);
                [from.clone(), self.laid_from(scale, from, high, name)]
            }
        }
    }

    /// Names a size if it is just one of the sheet's dimensions, and says whether it is.
    pub fn name_if_stated(&mut self, size: &Size, name: &str) -> bool {
        let is_stated = |&place: &usize| {
            *size == Size::parameter(place) && self.parameters[place].stated.is_some()
        };
        let is_lone = size.terms.keys().any(is_stated);
        if is_lone {
            self.name_dimensions(size, name);
        }
        is_lone
    }

    /// Gives a name to the sheet's dimensions in a size, where they have none.
    pub fn name_dimensions(&mut self, size: &Size, name: &str) {
        for place in self.unnamed.extract_if(.., |place| size.terms.contains_key(place)) {
            self.parameters[place].name = name.into();
        }
    }
}
