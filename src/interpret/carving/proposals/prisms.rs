//! Regions of a view, cut along its line of sight: right through, or as far as another view shows.

use super::{Evidence, Ledge, SLENDER_POCKET, ascending, distinct, kind_of, overlap};
use crate::geometry::figure::{Figure, Segment};
use crate::geometry::{Bounds2, Curve2, Point2, Vector2, Vector3};
use crate::interpret::carving::feature::{Basis, Feature, Kind, Seen};
use crate::interpret::carving::layout::Layout;
use crate::interpret::carving::regions::{Place, Region, Rim, TELLING_SWEEP};
use crate::interpret::carving::surfaces::Surfaces;
use crate::interpret::carving::tool::{Sweep, Tool, Walls, heights};
use crate::support::{Budget, Exhausted, Sort};

/// Of each kind of end for one region, at most this many are tried.
const MOST_ENDS: usize = 16;
/// The share of the stock, on each side, in which no floor is guessed to lie.
const SKIN: f64 = 0.18;
/// A line is a floor for a region if it runs under this share of it.
const SHOWN: f64 = 0.3;

pub(super) fn proposals(
    evidence: &Evidence,
    surfaces: &mut Surfaces,
    budget: &Budget,
) -> Result<Vec<Feature>, Exhausted> {
    let mut features = Vec::new();
    for layout in &evidence.layouts {
        features.extend(of_view(evidence, layout, surfaces, budget)?);
    }
    Ok(features)
}

pub(super) fn of_view(
    evidence: &Evidence,
    layout: &Layout,
    surfaces: &mut Surfaces,
    budget: &Budget,
) -> Result<Vec<Feature>, Exhausted> {
    let (depths, mut features) = (Depths::new(evidence, layout), Vec::new());
    for region in &layout.regions {
        budget.check()?;
        depths.cut(region, surfaces, &mut features);
    }
    Ok(features)
}

/// What the other views show of the depths behind one.
struct Depths<'a> {
    evidence: &'a Evidence<'a>,
    layout: &'a Layout<'a>,
    beyond: [f64; 2],
    floors: Vec<Ledge>,
    /// Nearly every floor has its mirror image.
    is_symmetric: bool,
    /// The middle planes of bores across the line of sight, at which a hole into them ends.
    bores: Vec<Ledge>,
    /// Lines that run along the line of sight. Their heights are places across it.
    walls: Vec<(Vector3, Vec<Ledge>)>,
}

impl<'a> Depths<'a> {
    fn new(evidence: &'a Evidence<'a>, layout: &'a Layout<'a>) -> Self {
        let towards = layout.frame().towards;
        let [low, high] = heights(&evidence.stock, towards);
        let is_inner = |it: &Ledge| {
            low + evidence.tolerance < it.height && it.height < high - evidence.tolerance
        };
        let floors: Vec<Ledge> = evidence.ledges(towards).into_iter().filter(is_inner).collect();
        let levels = distinct(floors.iter().map(|it| it.height).collect(), evidence.tolerance);
        let has_twin = |level: &&f64| {
            levels.iter().any(|it| (it + **level - low - high).abs() <= 2.0 * evidence.tolerance)
        };
        let is_symmetric = 10 * levels.iter().filter(has_twin).count() >= 9 * levels.len();
        let others = evidence.layouts.iter().filter(|other| other.showing(towards).is_some());
        let bores = others.flat_map(|other| {
            let across = towards.cross(&other.frame().towards);
            other.circles.iter().filter_map(move |circles| {
                let radius = circles.rings.iter().find(|ring| ring.drawn > 3.0)?.radius;
                let center = other.frame().lift(circles.center, 0.0).coords;
                let range = [-radius, radius].map(|reach| center.dot(&across) + reach);
                Some(Ledge { height: center.dot(&towards), across, range })
            })
        });
        let walls = [layout.frame().right, layout.frame().up].map(|way| {
            let along =
                evidence.ledges(way).into_iter().filter(|it| it.across.dot(&towards).abs() > 0.5);
            let upright = along.map(|it| Ledge {
                range: ascending(it.range.map(|end| end * it.across.dot(&towards))),
                ..it
            });
            (way, upright.collect())
        });
        Self {
            evidence,
            layout,
            beyond: evidence.beyond(towards),
            floors,
            is_symmetric,
            bores: bores.collect(),
            walls: walls.into(),
        }
    }

    fn cut(&self, region: &Region, surfaces: &mut Surfaces, features: &mut Vec<Feature>) {
        let frame = *self.layout.frame();
        let figures = match (region.place, &region.pierced) {
            (Place::Outside, Some(pierced)) => vec![pierced],
            (_, pierced) => [&region.filled].into_iter().chain(pierced).collect(),
        };
        let ranges = self.ranges(region);
        let seen = Seen {
            view: self.layout.index,
            center: region.filled.bounds.center(),
            spot: region.spot,
        };
        for (place, figure) in figures.into_iter().enumerate() {
            let kind = match region.place {
                Place::Outside => Kind::Outline,
                _ => kind_of(figure, self.evidence.tolerance),
            };
            let walls = Walls::extruded(figure.clone(), &frame, 0.0, surfaces);
            let width = figure.widest_spot().map_or(region.width, |(_, width)| width);
            // A cut right round an island would set it loose.
            let holds = |range: &[f64; 2]| place == 0 || *range != self.beyond;
            for &(range, basis) in ranges.iter().filter(|(range, _)| holds(range)) {
                let sweep = Sweep::extrusion(frame, walls.clone(), range, surfaces);
                let feature = Feature::new(kind, basis, vec![sweep.into()], Some(seen));
                let feature = if kind == Kind::Outline {
                    feature
                } else {
                    self.evidence.sited(feature, self.layout, region, width)
                };
                if let Some(far) =
                    self.twin_of(range).filter(|_| basis == Basis::Drawn && place == 0)
                {
                    let far = Sweep::extrusion(frame, walls.clone(), far, surfaces);
                    let tools = vec![feature.tools[0].clone(), far.into()];
                    let site = feature.site.clone();
                    features.push(Feature { site, ..Feature::new(kind, basis, tools, Some(seen)) });
                }
                features.push(self.weighed(feature, region, range));
            }
            for floor in self.shaped_floors(region, surfaces) {
                let prism = Sweep::extrusion(frame, walls.clone(), self.beyond, surfaces);
                let feature = Feature::new(
                    kind,
                    Basis::Drawn,
                    vec![Tool::new(vec![prism, floor])],
                    Some(seen),
                );
                let mut feature = self.evidence.sited(feature, self.layout, region, width);
                // Its floor may well follow a sloping face.
                feature.site.iter_mut().for_each(|site| {
                    (site.is_blind, site.is_level) = (true, false);
                    site.deepest = site.deepest.min(SLENDER_POCKET * width);
                });
                features.push(feature);
            }
        }
    }

    /// The heights between which a region may be cut.
    fn ranges(&self, region: &Region) -> Vec<([f64; 2], Basis)> {
        let ([low, high], tolerance) = (self.beyond, self.evidence.tolerance);
        // The lines of an island stand on something, so what is round it is hardly open.
        let is_open = region.place == Place::Outside || !self.layout.has_lines_within(region);
        let section = self.layout.view.section.as_ref();
        // What a section shows empty is more often bored along the cut than sawn across it.
        let is_void = region.place != Place::Outside
            && section.is_some_and(|it| it.height_at(region.spot).is_some())
            && region.filled.as_disc(2.0 * tolerance).is_none();
        let through = match (is_open, is_void) {
            (false, _) => Basis::Unlikely,
            (true, true) => Basis::Usual,
            (true, false) if region.place == Place::Inferred => Basis::Possible,
            (true, false) => Basis::Through,
        };
        let mut ranges = vec![(self.beyond, through)];
        if region.place == Place::Outside && section.is_none() {
            return ranges;
        }
        let is_a_strip = self.evidence.is_a_strip(region);
        ranges.retain(|_| !is_a_strip);
        let under = |ledges: &[Ledge], share: f64| {
            let spans = |it: &&Ledge| {
                let own = self.extent(&region.filled.bounds, it.across);
                overlap(own, it.range) >= share * (own[1] - own[0]) - tolerance
            };
            distinct(ledges.iter().filter(spans).map(|it| it.height).collect(), tolerance)
        };
        let shown = under(&self.floors, SHOWN);
        let open = |floor: f64| [[floor, high], [low, floor]];
        let ends = shown
            .iter()
            .copied()
            .take(MOST_ENDS)
            .chain(under(&self.bores, 0.9).into_iter().take(4));
        let drawn = |range| {
            (
                range,
                if self.passes_its_twin(range, &shown) { Basis::Unlikely } else { Basis::Drawn },
            )
        };
        ranges.extend(ends.flat_map(open).map(drawn));
        for wall in self.walls_of(region) {
            let within = shown.iter().copied().filter(|floor| (wall[0]..wall[1]).contains(floor));
            let stops = distinct(within.take(4).chain(wall).collect(), tolerance);
            for (place, &from) in stops.iter().enumerate() {
                ranges.extend(stops[place + 1..].iter().map(|&to| ([from, to], Basis::Drawn)));
            }
        }
        if region.place != Place::Hidden
            && !is_a_strip
            && !self.evidence.shows_all_floors(self.layout.frame().towards)
        {
            let mut levels = distinct(self.floors.iter().map(|it| it.height).collect(), tolerance);
            let partly_shown = under(&self.floors, 0.25);
            levels.retain(|level| {
                let is_among = |all: &[f64]| all.iter().any(|it| (it - level).abs() <= tolerance);
                self.is_deep(*level) || (is_among(&partly_shown) && !is_among(&shown))
            });
            levels.sort_by_number(|it| (it - (low + high) / 2.0).abs());
            let sides = if section.is_some() { 2 } else { 1 };
            let open = levels
                .into_iter()
                .take(MOST_ENDS)
                .flat_map(|level| open(level).into_iter().take(sides));
            let floors: Vec<f64> = self.floors.iter().map(|it| it.height).collect();
            let open = open.filter(|&range| !self.passes_its_twin(range, &floors));
            ranges.extend(open.map(|range| (range, Basis::Level)));
        }
        ranges
    }

    /// The mirror image of a cut from the near face, if the part is the same on both sides.
    fn twin_of(&self, [floor, to]: [f64; 2]) -> Option<[f64; 2]> {
        let ([low, high], reach) = (self.beyond, 2.0 * self.evidence.tolerance);
        let twin = low + high - floor;
        (self.is_symmetric && to == high && twin + reach < floor).then_some([low, twin])
    }

    /// Whether a cut from one face goes past the middle, to a floor whose mirror image is drawn
    /// too. Such a part is more likely cut alike from both faces.
    fn passes_its_twin(&self, [from, to]: [f64; 2], floors: &[f64]) -> bool {
        let (middle, reach) =
            (self.beyond[0].midpoint(self.beyond[1]), 2.0 * self.evidence.tolerance);
        let floor = if to == self.beyond[1] { from } else { to };
        from + reach < middle
            && middle < to - reach
            && floors.iter().any(|twin| (twin + floor - 2.0 * middle).abs() <= reach)
    }

    /// A floor in sight and well down is likely enough even if no line needs it. A skim off a
    /// face is less likely than the chamfer round that face, which has the same lines. A window
    /// has an outline of its own.
    fn weighed(&self, feature: Feature, region: &Region, [from, to]: [f64; 2]) -> Feature {
        let [low, high] = heights(&self.evidence.stock, self.layout.frame().towards);
        match feature.basis {
            Basis::Through if region.rim == Rim::Hemmed && feature.kind != Kind::Outline => {
                Feature { fallback: Basis::Unlikely, ..feature }
            }
            Basis::Drawn if to.min(high) - from.max(low) < SKIN * (high - low) => {
                Feature { basis: Basis::Possible, ..feature }
            }
            Basis::Drawn if to == self.beyond[1] && self.is_deep(from) => {
                Feature { fallback: Basis::Level, ..feature }
            }
            _ => feature,
        }
    }

    /// Whether a level is well within the stock. One near its faces is more likely a chamfer's.
    fn is_deep(&self, level: f64) -> bool {
        let [low, high] = heights(&self.evidence.stock, self.layout.frame().towards);
        (SKIN..1.0 - SKIN).contains(&((level - low) / (high - low)))
    }

    /// The ranges of height over which another view has a line behind one side of a region.
    fn walls_of(&self, region: &Region) -> Vec<[f64; 2]> {
        let tolerance = self.evidence.tolerance;
        let mut found: Vec<[f64; 2]> = Vec::new();
        for (way, walls) in &self.walls {
            let sides = self.extent(&region.filled.bounds, *way);
            for wall in walls
                .iter()
                .filter(|it| sides.iter().any(|side| (side - it.height).abs() <= 2.0 * tolerance))
            {
                let is_known = found
                    .iter()
                    .any(|it| (0..2).all(|end| (it[end] - wall.range[end]).abs() <= tolerance));
                found.extend((!is_known).then_some(wall.range));
            }
        }
        found.truncate(MOST_ENDS / 2);
        found
    }

    /// From where to where a box of this view reaches along a direction in space.
    fn extent(&self, bounds: &Bounds2, way: Vector3) -> [f64; 2] {
        let way = self.layout.frame().flatten(way);
        let (middle, half) =
            (bounds.center().coords.dot(&way), bounds.size().dot(&way.abs()) / 2.0);
        [middle - half, middle + half]
    }

    /// All that is in front of a slope or an arc which another view draws right across a region.
    fn shaped_floors(&self, region: &Region, surfaces: &mut Surfaces) -> Vec<Sweep> {
        let (towards, tolerance) = (self.layout.frame().towards, self.evidence.tolerance);
        let mut floors = Vec::new();
        for other in self.evidence.layouts.iter().filter(|_| region.place == Place::InSight) {
            let Some(up) = other.showing(towards) else { continue };
            let across = Vector2::new(up.y, -up.x);
            let own = self.extent(&region.filled.bounds, other.frame().raise(across));
            let chart =
                |point: Point2| Point2::new(point.coords.dot(&across), point.coords.dot(&up));
            let unchart = |point: Point2| Point2::from(across * point.x + up * point.y);
            let round: Vec<Curve2> = interrupted_circles(other).collect();
            let curves = other.drawn.strokes().iter().map(|stroke| &stroke.curve).chain(&round);
            let spanning = curves.filter(|curve| {
                let drawn = Bounds2::of(curve.bounds().corners().map(chart));
                drawn.size().y > 4.0 * tolerance
                    && overlap(own, [drawn.min.x, drawn.max.x]) >= 0.9 * (own[1] - own[0])
            });
            for chain in spanning.flat_map(|curve| graphs(curve, own, &chart)).take(MOST_ENDS) {
                let [start, end] = [chain[0].from.x, chain[chain.len() - 1].to.x];
                let figure =
                    Figure::closing(chain, &[end, start].map(|x| Point2::new(x, self.beyond[1])));
                let figure =
                    Figure::new(figure.segments.iter().map(|it| it.mapped(unchart)).collect());
                floors.push(Sweep::of_figure(
                    *other.frame(),
                    figure,
                    self.evidence.beyond(other.frame().towards),
                    surfaces,
                ));
            }
        }
        floors
    }
}

/// The whole circles of which a section shows much but not all, as it does where a boss joins a tube.
fn interrupted_circles<'a>(layout: &'a Layout) -> impl Iterator<Item = Curve2> + 'a {
    let all = layout.circles.iter().filter(|_| layout.view.section.is_some());
    all.flat_map(|circles| {
        let rings = circles
            .rings
            .iter()
            .filter(|ring| ring.drawn > 2.0 * TELLING_SWEEP && !ring.is_whole());
        rings.map(|ring| Curve2::circle(circles.center, ring.radius))
    })
}

/// A line drawn out over a range of x, or the upper and the lower half of an arc's circle.
fn graphs(curve: &Curve2, range: [f64; 2], chart: &impl Fn(Point2) -> Point2) -> Vec<Vec<Segment>> {
    match *curve {
        Curve2::Line { from, to } => {
            let (from, to, margin) = (chart(from), chart(to), 0.1 * (range[1] - range[0]));
            let at = |x: f64| from.lerp(&to, (x - from.x) / (to.x - from.x));
            vec![vec![Segment::line(at(range[0] - margin), at(range[1] + margin))]]
        }
        Curve2::Arc { center, radius, .. } => {
            let (quarters, level) = (Figure::disc(chart(center), radius).segments, chart(center).y);
            let drawn = Bounds2::of(curve.bounds().corners().map(chart));
            let is_drawn =
                [drawn.max.y > level + 0.05 * radius, drawn.min.y < level - 0.05 * radius];
            quarters
                .chunks(2)
                .zip(is_drawn)
                .filter(|(_, is_drawn)| *is_drawn)
                .map(|(half, _)| half.to_vec())
                .collect()
        }
        _ => Vec::new(),
    }
}
