//! A step of a history as a script has it, and the tools that it comes to.

use std::f64::consts::TAU;

use nalgebra::{Affine3, Matrix4, Rotation3, Translation3};

use super::holes::{Hole, TabledHole};
use super::size::{Parameter, Size, written};
use crate::geometry::figure::{Bend, Figure, Segment, left_of};
use crate::geometry::{Point2, Vector3, heading};
use crate::history::tool::{Chart, Op, Rim, Tool};
use crate::solid::FaceId;

/// One step of a [`History`](crate::History): a body that is added or cut, once or in a pattern.
#[derive(Clone, Debug)]
pub struct Feature {
    pub(in crate::history) name: String,
    pub(in crate::history) summary: String,
    pub(in crate::history) op: Op,
    /// About the origin, along z.
    pub(in crate::history) shape: Shape,
    /// Degrees about x, then y, then z.
    pub(in crate::history) turn: [f64; 3],
    pub(in crate::history) places: Places,
    /// Planes across x, y or z. Each doubles all that there is so far.
    pub(in crate::history) mirrors: Vec<(usize, Size)>,
    /// For a bore that no drills make, the plain hole that stands for it in a table.
    pub(in crate::history) bore: Option<TabledHole>,
    /// The faces of the solid that it makes.
    pub(crate) faces: Vec<FaceId>,
}

#[derive(Clone, Debug)]
pub(in crate::history) enum Shape {
    Extrusion {
        profile: Profile,
        depth: Size,
        rims: [Option<Rim<Size>>; 2],
    },
    /// The corners are distances from z and heights. A sector is a start and a sweep in degrees.
    Revolution {
        corners: Vec<Corner>,
        sector: Option<[f64; 2]>,
    },
    Hole(Hole<Size>),
}

#[derive(Clone, Debug)]
pub(in crate::history) enum Profile {
    /// From the origin.
    Rectangle {
        size: [Size; 2],
        radius: Option<Size>,
    },
    /// These three are centred on the origin. This one has a diameter.
    Circle(Size),
    Slot {
        length: Size,
        width: Size,
        is_upright: bool,
    },
    /// Its first corner is `spin` degrees round from x.
    Polygon {
        sides: usize,
        across_flats: Size,
        spin: f64,
    },
    Outline(Vec<Corner>),
}

#[derive(Clone, Debug)]
pub(in crate::history) struct Corner {
    pub at: [Size; 2],
    /// The degrees by which the side that follows turns left. A straight one has none.
    pub bend: f64,
}

/// Where the shape's origin goes.
#[derive(Clone, Debug)]
pub(in crate::history) enum Places {
    /// Every combination of an x, a y and a z.
    Grid([Row; 3]),
    List(Vec<[Size; 3]>),
    /// Evenly round the shape's own z. With no diameter, the shape is drawn off centre.
    Ring {
        centre: [Size; 3],
        count: usize,
        diameter: Option<Size>,
        start: f64,
    },
}

#[derive(Clone, Debug)]
pub(in crate::history) enum Row {
    At(Vec<Size>),
    Even { first: Size, pitch: Size, count: usize },
}

impl Feature {
    /// What the scripts call it, such as `base` or `hole2`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it is and how large, such as `4 holes Ø5, through`.
    pub fn summary(&self) -> &str {
        &self.summary
    }

    /// Whether it adds material. Else it cuts.
    pub fn adds(&self) -> bool {
        self.op.fills()
    }

    /// Every size in it, and how many of them belong to its shape. Those come first.
    pub(super) fn sizes(&mut self) -> (Vec<&mut Size>, usize) {
        let mut sizes: Vec<&mut Size> = Vec::new();
        match &mut self.shape {
            Shape::Extrusion { profile, depth, rims } => {
                match profile {
                    Profile::Rectangle { size, radius } => {
                        sizes.extend(size.iter_mut().chain(radius))
                    }
                    Profile::Circle(size) | Profile::Polygon { across_flats: size, .. } => {
                        sizes.push(size)
                    }
                    Profile::Slot { length, width, .. } => sizes.extend([length, width]),
                    Profile::Outline(corners) => {
                        sizes.extend(corners.iter_mut().flat_map(|it| &mut it.at))
                    }
                }
                sizes.push(depth);
                sizes.extend(rims.iter_mut().flatten().map(|rim| &mut rim.size));
            }
            Shape::Revolution { corners, .. } => {
                sizes.extend(corners.iter_mut().flat_map(|it| &mut it.at))
            }
            Shape::Hole(hole) => {
                for stage in &mut hole.stages {
                    sizes.extend(
                        [&mut stage.diameter, &mut stage.depth].into_iter().chain(&mut stage.point),
                    );
                }
            }
        }
        let own = sizes.len();
        match &mut self.places {
            Places::Grid(rows) => {
                for row in rows {
                    match row {
                        Row::At(places) => sizes.extend(places),
                        Row::Even { first, pitch, .. } => sizes.extend([first, pitch]),
                    }
                }
            }
            Places::List(places) => sizes.extend(places.iter_mut().flatten()),
            Places::Ring { centre, diameter, .. } => {
                sizes.extend(centre.iter_mut().chain(diameter))
            }
        }
        sizes.extend(self.mirrors.iter_mut().map(|mirror| &mut mirror.1));
        (sizes, own)
    }

    /// The map that takes the shape to each of its places.
    pub(in crate::history) fn placings(&self, parameters: &[Parameter]) -> Vec<Affine3<f64>> {
        let value = |size: &Size| size.value(parameters);
        let [x, y, z] = self.turn.map(f64::to_radians);
        let turn = Rotation3::from_euler_angles(x, y, z).to_homogeneous();
        let to = |place: [f64; 3]| Translation3::from(place).to_homogeneous() * turn;
        let mut maps: Vec<Matrix4<f64>> = match &self.places {
            Places::Grid(rows) => {
                let [xs, ys, zs] = rows.each_ref().map(|row| match row {
                    Row::At(places) => places.iter().map(value).collect::<Vec<_>>(),
                    Row::Even { first, pitch, count } => {
                        (0..*count).map(|step| value(first) + step as f64 * value(pitch)).collect()
                    }
                });
                let flat = xs.iter().flat_map(|&x| ys.iter().map(move |&y| [x, y]));
                flat.flat_map(|[x, y]| zs.iter().map(move |&z| [x, y, z])).map(to).collect()
            }
            Places::List(places) => places.iter().map(|it| to(it.each_ref().map(value))).collect(),
            Places::Ring { centre, count, diameter, start } => {
                let out = Translation3::new(diameter.as_ref().map_or(0.0, value) / 2.0, 0.0, 0.0);
                let copy = |step: usize| {
                    let angle = start.to_radians() + TAU * step as f64 / *count as f64;
                    to(centre.each_ref().map(value))
                        * Matrix4::new_rotation(Vector3::z() * angle)
                        * out.to_homogeneous()
                };
                (0..*count).map(copy).collect()
            }
        };
        for (axis, place) in &self.mirrors {
            let mirror = mirror(*axis, value(place)).to_homogeneous();
            maps.extend(maps.clone().into_iter().map(|map| mirror * map));
        }
        maps.into_iter().map(Affine3::from_matrix_unchecked).collect()
    }

    /// What it adds or cuts, with the parameters at these values.
    pub(in crate::history) fn tools(&self, parameters: &[Parameter]) -> Vec<Tool> {
        let value = |size: &Size| size.value(parameters);
        let upright = Chart::along(Vector3::z());
        let turned =
            |figure, range| Tool::new(self.op, Chart { is_turned: true, ..upright }, figure, range);
        let own = match &self.shape {
            Shape::Extrusion { profile, depth, rims } => {
                let rims = rims.each_ref().map(|it| {
                    it.as_ref().map(|it| Rim { size: value(&it.size), is_round: it.is_round })
                });
                vec![Tool {
                    rims,
                    ..Tool::new(
                        self.op,
                        upright,
                        outline(&profile.corners(), parameters),
                        [0.0, value(depth)],
                    )
                }]
            }
            Shape::Revolution { corners, sector } => {
                let range = sector.map_or([0.0, TAU], |[start, sweep]| {
                    [start, start + sweep].map(f64::to_radians)
                });
                vec![turned(outline(corners, parameters), range)]
            }
            Shape::Hole(hole) => {
                let hole = hole.map(value);
                hole.sections().map(|it| turned(it, [0.0, TAU])).collect()
            }
        };
        self.placings(parameters)
            .iter()
            .flat_map(|map| own.iter().map(|tool| tool.mapped(map)))
            .collect()
    }
}

/// The reflection in a plane across x, y or z.
pub(super) fn mirror(axis: usize, place: f64) -> Affine3<f64> {
    let mut matrix = Matrix4::identity();
    (matrix[(axis, axis)], matrix[(axis, 3)]) = (-1.0, 2.0 * place);
    Affine3::from_matrix_unchecked(matrix)
}

impl Profile {
    /// The same figure as an outline.
    pub fn corners(&self) -> Vec<Corner> {
        let centred = |size: [Size; 2], radius: Size| {
            rounded_box(size.clone().map(|it| it * -0.5), size.map(|it| it * 0.5), &radius)
        };
        match self.clone() {
            Self::Rectangle { size, radius } => {
                rounded_box(Default::default(), size, &radius.unwrap_or_default())
            }
            Self::Circle(diameter) => centred([diameter.clone(), diameter.clone()], diameter * 0.5),
            Self::Slot { length, width, is_upright: false } => {
                centred([length, width.clone()], width * 0.5)
            }
            Self::Slot { length, width, is_upright: true } => {
                centred([width.clone(), length], width * 0.5)
            }
            Self::Polygon { sides, across_flats, spin } => {
                let step = TAU / sides as f64;
                let corner = |index: usize| {
                    let way =
                        heading(spin.to_radians() + step * index as f64) / 2.0 / (step / 2.0).cos();
                    Corner {
                        at: [way.x, way.y].map(|it| across_flats.clone() * written(it)),
                        bend: 0.0,
                    }
                };
                (0..sides).map(corner).collect()
            }
            Self::Outline(corners) => corners,
        }
    }
}

/// Without the sides that have no length.
fn rounded_box([left, low]: [Size; 2], [right, high]: [Size; 2], radius: &Size) -> Vec<Corner> {
    let at = |x: &Size, y: &Size, [u, v]: [f64; 2], bend| {
        let moved = |size: &Size, way: f64| size.clone() + radius.clone() * way;
        Corner { at: [moved(x, u), moved(y, v)], bend }
    };
    let all = [
        at(&right, &low, [-1.0, 0.0], 90.0),
        at(&right, &low, [0.0, 1.0], 0.0),
        at(&right, &high, [0.0, -1.0], 90.0),
        at(&right, &high, [-1.0, 0.0], 0.0),
        at(&left, &high, [1.0, 0.0], 90.0),
        at(&left, &high, [0.0, -1.0], 0.0),
        at(&left, &low, [0.0, 1.0], 90.0),
        at(&left, &low, [1.0, 0.0], 0.0),
    ];
    (0..8).filter(|&k| all[k].at != all[(k + 1) % 8].at).map(|k| all[k].clone()).collect()
}

fn outline(corners: &[Corner], parameters: &[Parameter]) -> Figure {
    let corner = |it: &Corner| {
        (it.at.each_ref().map(|it| it.value(parameters)).into(), it.bend.to_radians())
    };
    bent_polygon(&corners.iter().map(corner).collect::<Vec<_>>())
}

/// Each corner comes with the angle by which the side after it turns.
fn bent_polygon(corners: &[(Point2, f64)]) -> Figure {
    let side = |(&(from, bend), &(to, _)): (&(Point2, f64), &(Point2, f64))| {
        let center = nalgebra::center(&from, &to) + left_of(to - from) / (2.0 * (bend / 2.0).tan());
        let bend = (bend != 0.0).then(|| Bend {
            center,
            radius: (from - center).norm(),
            is_left: bend > 0.0,
        });
        (from != to).then_some(Segment { from, to, bend })
    };
    Figure::new(corners.iter().zip(corners.iter().cycle().skip(1)).filter_map(side).collect())
}
