//! A drawing as the engines take it: views of one part, in the part's own coordinates.

use nalgebra::{Matrix2, Similarity2, Translation2};
use serde::{Deserialize, Serialize};

use super::{HoleNote, PartNotes};
use crate::geometry::{Bounds2, Curve2, Frame, Point2, Point3, Vector2, Vector3, finest_tolerance};

/// The cosine above which a view is from a principal side. A caption's direction that is slanted
/// on purpose, however slightly, stays an added view.
const SAME_SIDE: f64 = 1.0 - 1e-12;

/// Views of one part, in millimetres at true size.
///
/// The part's bounding box starts at the origin, and a point of the part is drawn in each view
/// where that view projects it. So the views agree on every coordinate that they share.
#[derive(Clone, Debug, PartialEq)]
pub struct Drawing {
    pub(crate) views: Vec<View>,
    /// The distance below which two points are the same point.
    pub(crate) tolerance: f64,
    pub(crate) hidden_lines: HiddenLines,
    pub(crate) projection: Projection,
    pub(crate) notes: PartNotes,
}

/// What the part looks like from one direction.
#[derive(Clone, Debug, PartialEq)]
pub struct View {
    pub(crate) frame: Frame,
    /// They may overlap, cross and be split anywhere.
    pub(crate) strokes: Vec<Stroke>,
    pub(crate) section: Option<Section>,
    /// No edges, but a sign of what is round.
    pub(crate) centre_lines: Vec<[Point2; 2]>,
    /// One for each hole that a callout is for.
    pub(crate) holes: Vec<HoleNote>,
    /// It shows no hidden lines, or only some, though other views may show all theirs.
    pub(crate) omits_hidden: bool,
    /// Of a partial view, the outline within which it shows the part.
    pub(crate) region: Option<Vec<Point2>>,
    /// Where the view stands on its sheet, in the sheet's own units.
    pub(crate) sheet_from_view: Similarity2<f64>,
    pub(crate) placing: Placing,
}

/// How a sheet shows the direction that a view is seen from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Placing {
    /// By its place among the principal views, or by a caption.
    Own,
    /// It is projected from the principal view that it is square to.
    Auxiliary,
    /// It is the slanted leg of an aligned section, and is drawn turned about a point of the part
    /// into the plane of the other leg, whose view has this side.
    Turned { into: Side, about: Point3 },
}

/// The cut of a sectional view. What is nearer to the viewer than the cut is not drawn.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Section {
    /// Where the cutting plane is, as a [`Frame::height`].
    pub height: f64,
    /// The outlines of the cut material: a point is hatched if an odd number of them enclose it.
    pub hatched: Vec<Vec<Point2>>,
    /// Where a half, offset or broken-out section departs from `height`.
    pub steps: Vec<Step>,
    /// Nothing behind the cut is drawn.
    pub shows_only_cut: bool,
    /// The freehand lines that bound what is broken out. They are no edges.
    pub break_lines: Vec<Curve2>,
}

/// A part of a sectional view that is cut elsewhere than the rest, or not at all.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Step {
    /// Its outline in the view. A line along that outline is optional.
    pub region: Vec<Point2>,
    pub height: Option<f64>,
}

impl Section {
    /// A cut by one plane through the whole part.
    pub fn full(height: f64, hatched: Vec<Vec<Point2>>) -> Self {
        Self { height, hatched, steps: Vec::new(), shows_only_cut: false, break_lines: Vec::new() }
    }
}

/// One drawn curve.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stroke {
    /// Its shape.
    pub curve: Curve2,
    /// Solid or dashed.
    pub style: Style,
    /// How far, beyond the tolerance, a spline or a chain of short lines may stray from the true
    /// curve that it stands for.
    pub(crate) slack: f64,
}

/// How a line is drawn. Where both lie on one place, the greater shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Style {
    /// Hidden behind the part.
    Dashed,
    /// In sight.
    Solid,
}

/// The six principal views.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Side {
    /// From -y, with x to the right and z up.
    Front,
    /// From +z, with x to the right and y up.
    Top,
    /// From +x, with y to the right and z up.
    Right,
    /// From -x, with y to the left and z up.
    Left,
    /// From +y, with x to the left and z up.
    Back,
    /// From -z, with x to the right and y down.
    Bottom,
}

/// How a drawing treats edges that are out of sight.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum HiddenLines {
    /// They are dashed.
    #[default]
    Dashed,
    /// They are drawn like any line.
    Solid,
    /// They are left out.
    Omitted,
}

/// How the views are laid out round the front view.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Projection {
    /// First angle: the top view is below the front view.
    First,
    /// Third angle: the top view is above the front view.
    #[default]
    Third,
}

impl Drawing {
    /// Exact views, with dashed hidden lines and the finest tolerance.
    pub(crate) fn exact(views: Vec<View>) -> Self {
        let size = View::largest_size(&views);
        Self {
            views,
            tolerance: finest_tolerance(size),
            hidden_lines: HiddenLines::default(),
            projection: Projection::default(),
            notes: PartNotes::default(),
        }
    }

    /// Whether a hidden edge needs no line in a view.
    pub(crate) fn may_omit(&self, view: &View) -> bool {
        self.hidden_lines == HiddenLines::Omitted || !view.is_plain()
    }

    pub(crate) fn has_dashes(&self) -> bool {
        self.views.iter().any(View::has_dashes)
    }

    /// The views.
    pub fn views(&self) -> &[View] {
        &self.views
    }
}

impl View {
    /// A view that is not cut and has no place on a sheet yet.
    pub(crate) fn new(frame: Frame, strokes: Vec<Stroke>) -> Self {
        Self {
            frame,
            strokes,
            section: None,
            centre_lines: Vec::new(),
            holes: Vec::new(),
            omits_hidden: false,
            region: None,
            sheet_from_view: Similarity2::identity(),
            placing: Placing::Own,
        }
    }

    pub(crate) fn has_dashes(&self) -> bool {
        self.strokes.iter().any(|stroke| stroke.style == Style::Dashed)
    }

    /// The greatest width or height among some views of a part, which is about that part's size.
    pub(crate) fn largest_size(views: &[Self]) -> f64 {
        views.iter().map(|view| view.bounds().size().max()).fold(0.0, f64::max)
    }

    /// Which principal view this is, if it is one.
    pub fn side(&self) -> Option<Side> {
        Side::ALL.into_iter().find(|side| side.towards().dot(&self.frame.towards) > SAME_SIDE)
    }

    /// What is drawn.
    pub fn strokes(&self) -> &[Stroke] {
        &self.strokes
    }

    /// Whether it shows the whole part uncut, with such hidden lines as the drawing has.
    pub(crate) fn is_plain(&self) -> bool {
        !self.omits_hidden && self.section.is_none() && self.region.is_none()
    }

    /// Whether a stroke that is drawn and one that is due are one line, slightly out of place.
    pub(crate) fn is_out_of_place(&self, drawn: &Stroke, due: &Stroke) -> bool {
        /// Of the view's size.
        const NEARBY: f64 = 0.12;
        let reach = NEARBY * self.bounds().size().max();
        let is_near = |a: &Curve2, b: &Curve2| {
            [0.0, 0.5, 1.0].iter().all(|&t| b.distance(a.at(t)) <= reach.min(a.length()))
        };
        drawn.style == due.style
            && is_near(&drawn.curve, &due.curve)
            && is_near(&due.curve, &drawn.curve)
    }

    /// Maps all that it holds by a turn or a mirroring and then a shift, in place on its sheet
    /// if that is only a shift.
    pub(crate) fn transform(&mut self, linear: &Matrix2<f64>, shift: Vector2) {
        let mut curves: Vec<_> = self.strokes.iter_mut().map(|it| &mut it.curve).collect();
        let mut points: Vec<_> = self.centre_lines.iter_mut().flatten().collect();
        points.extend(self.holes.iter_mut().map(|hole| &mut hole.center));
        points.extend(self.region.iter_mut().flatten());
        if let Some(Section { hatched, steps, break_lines, .. }) = &mut self.section {
            curves.extend(break_lines);
            points.extend(hatched.iter_mut().flatten());
            points.extend(steps.iter_mut().flat_map(|step| &mut step.region));
        }
        curves.into_iter().for_each(|curve| *curve = curve.mapped(linear, shift));
        points.into_iter().for_each(|point| *point = linear * *point + shift);
        self.sheet_from_view *= Translation2::from(-shift);
    }

    /// The name of its side, or else what kind of view it is.
    pub(crate) fn name(&self) -> &'static str {
        match self.placing {
            Placing::Own => self.side().map_or("added", Side::name),
            Placing::Auxiliary => "auxiliary",
            Placing::Turned { into, .. } => into.name(),
        }
    }

    /// Redraws its dashed lines by another convention.
    pub(crate) fn show_hidden_as(&mut self, hidden_lines: HiddenLines) {
        match hidden_lines {
            HiddenLines::Dashed => {}
            HiddenLines::Solid => self.strokes.iter_mut().for_each(|it| it.style = Style::Solid),
            HiddenLines::Omitted => self.strokes.retain(|it| it.style == Style::Solid),
        }
    }

    /// A curve of this view in sheet coordinates.
    pub(crate) fn on_sheet(&self, curve: &Curve2) -> Curve2 {
        mapped(curve, &self.sheet_from_view)
    }

    /// A curve of the sheet in this view's coordinates.
    pub(crate) fn off_sheet(&self, curve: &Curve2) -> Curve2 {
        mapped(curve, &self.sheet_from_view.inverse())
    }

    /// Mirrors it in place, across the middle of its first (0) or its second axis.
    pub(crate) fn mirror(&mut self, axis: usize) {
        let (place, shift) =
            (self.sheet_from_view, Vector2::ith(axis, 2.0 * self.bounds().center()[axis]));
        self.transform(&Matrix2::from_diagonal(&Vector2::ith(axis, -2.0).add_scalar(1.0)), shift);
        self.sheet_from_view = place;
    }

    /// Makes it a partial view, and drops what is drawn outside the region.
    pub(super) fn confine_to(&mut self, region: Vec<Point2>) {
        let within = |stroke: &Stroke| {
            let pieces = super::area::clipped(&stroke.curve, std::slice::from_ref(&region));
            Vec::from_iter(pieces.into_iter().map(|curve| Stroke { curve, ..stroke.clone() }))
        };
        self.strokes = self.strokes.iter().flat_map(within).collect();
        self.region = Some(region);
    }

    pub(crate) fn bounds(&self) -> Bounds2 {
        Bounds2::around(self.strokes.iter().map(|stroke| stroke.curve.bounds()))
    }
}

fn mapped(curve: &Curve2, map: &Similarity2<f64>) -> Curve2 {
    let map = map.to_homogeneous();
    curve.mapped(&map.fixed_view::<2, 2>(0, 0).into(), map.fixed_view::<2, 1>(0, 2).into())
}

impl Stroke {
    /// A curve that is drawn exactly.
    pub fn new(curve: Curve2, style: Style) -> Self {
        Self { curve, style, slack: 0.0 }
    }
}

impl Style {
    /// `"solid"` or `"dashed"`.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Solid => "solid",
            Self::Dashed => "dashed",
        }
    }
}

impl Side {
    pub(crate) const ALL: [Self; 6] =
        [Self::Front, Self::Top, Self::Right, Self::Left, Self::Back, Self::Bottom];

    /// The direction from the part to the viewer.
    pub fn towards(self) -> Vector3 {
        match self {
            Self::Front => -Vector3::y(),
            Self::Top => Vector3::z(),
            Self::Right => Vector3::x(),
            Self::Left => -Vector3::x(),
            Self::Back => Vector3::y(),
            Self::Bottom => -Vector3::z(),
        }
    }

    pub(crate) fn frame(self) -> Frame {
        Frame::facing(self.towards())
    }

    /// `"front"`, `"top"` and so on.
    pub fn name(self) -> &'static str {
        match self {
            Self::Front => "front",
            Self::Top => "top",
            Self::Right => "right",
            Self::Left => "left",
            Self::Back => "back",
            Self::Bottom => "bottom",
        }
    }
}

impl HiddenLines {
    /// `"dashed"`, `"solid"` or `"omitted"`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Dashed => "dashed",
            Self::Solid => "solid",
            Self::Omitted => "omitted",
        }
    }
}

impl Projection {
    /// `"first"` or `"third"`.
    pub fn name(self) -> &'static str {
        match self {
            Self::First => "first",
            Self::Third => "third",
        }
    }
}

impl Frame {
    /// The frame in which the slanted leg of an aligned section is seen. The straight leg runs
    /// `along`, and the slanted one carries on `onwards`.
    pub(crate) fn turned(self, along: Vector3, onwards: Vector3) -> Self {
        let turn = nalgebra::Rotation3::rotation_between(&along, &onwards).unwrap_or_default();
        Self { right: turn * self.right, up: turn * self.up, towards: turn * self.towards }
    }
}

/// What the user calls a view.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ViewName {
    /// The right or the left view, whichever has a solid.
    #[serde(rename = "side")]
    EitherSide,
    /// That principal view.
    #[serde(untagged)]
    Of(Side),
}

impl ViewName {
    /// `"front"`, `"side"` and so on.
    pub fn name(self) -> &'static str {
        match self {
            Self::EitherSide => "side",
            Self::Of(side) => side.name(),
        }
    }
}
