//! The windows through which a paper space shows model space.

use nalgebra::{Matrix4, Rotation3};

use super::document::Document;
use super::pens::Properties;
use super::tags::Record;
use super::{Context, Walk};
use crate::drawing::area::rectangle;
use crate::drawing::files::Fault;
use crate::drawing::files::spaces::Space;
use crate::drawing::{Inset, Sheet};
use crate::geometry::{Bounds2, Point2, Tolerance, Vector2, Vector3};

/// Scales that differ by less than this share are one scale.
const SAME_SCALE: f64 = 1e-6;

/// Of one layout, which is as many as AutoCAD shows.
const MAX_VIEWPORTS: usize = 64;

struct Viewport<'a> {
    record: Record<'a>,
    /// On the paper.
    bounds: Bounds2,
    /// A length on the paper over the same in the model.
    scale: f64,
}

/// Those that are switched on. The first viewport of a space is the paper itself.
fn of_space<'a>(entities: &[Record<'a>]) -> Vec<Viewport<'a>> {
    const OFF: i64 = 0x20000;
    let records = entities.iter().filter(|record| record.kind() == "VIEWPORT");
    let is_window = |&(place, record): &(usize, &Record)| match record.integer(69) {
        0 => place > 0,
        id => id != 1,
    };
    let windows = records.enumerate().filter(is_window).map(|(_, &record)| {
        let half = Vector2::new(record.real(40), record.real(41)) / 2.0;
        let bounds = Bounds2::of([record.point(10) - half, record.point(10) + half]);
        Viewport { record, bounds, scale: record.real(41) / record.real(45) }
    });
    let shows = |port: &Viewport| {
        (1e-6..1e6).contains(&port.scale)
            && port.record.integer(90) & OFF == 0
            && port.record.check_numbers().is_ok()
    };
    windows.filter(shows).take(MAX_VIEWPORTS).collect()
}

/// The scale of most of them, and of two that tie the one that covers more paper.
fn main_scale(ports: &[Viewport]) -> Option<f64> {
    let support = |scale: f64| {
        let alike = ports.iter().filter(|port| port.has_scale(scale));
        alike.fold((0, 0.0), |(count, area), port| (count + 1, area + port.bounds.size().product()))
    };
    let rated = ports.iter().map(|port| (support(port.scale), port.scale));
    rated.reduce(|best, next| if next.0 > best.0 { next } else { best }).map(|(_, scale)| scale)
}

impl Viewport<'_> {
    fn has_scale(&self, scale: f64) -> bool {
        (self.scale / scale - 1.0).abs() < SAME_SCALE
    }

    fn paper_from_model(&self) -> Matrix4<f64> {
        let record = self.record;
        let towards = record.direction(16);
        let right = Vector3::z()
            .cross(&towards)
            .try_normalize(Tolerance::ROUNDING)
            .unwrap_or_else(Vector3::x);
        let facing = Rotation3::from_basis_unchecked(&[right, towards.cross(&right), towards]);
        let twist = Rotation3::from_axis_angle(&Vector3::z_axis(), record.real(51).to_radians());
        let flat = |point: Point2| point.coords.push(0.0);
        (twist * facing.inverse())
            .to_homogeneous()
            .prepend_translation(&-record.point3(17).coords)
            .append_translation(&-flat(record.point(12)))
            .append_scaling(self.scale)
            .append_translation(&flat(record.point(10)))
    }

    /// Whether an entity of model space shows in it. A view that is generated from a model belongs
    /// to one viewport, which it names after its owner.
    fn shows(&self, entity: Record, document: &Document) -> bool {
        if entity.kind() == GENERATED_VIEW {
            return entity.all(330).any(|tag| tag.bytes.eq_ignore_ascii_case(self.record.bytes(5)));
        }
        let layer = || document.entry("LAYER", entity.bytes(8)).map(|layer| layer.bytes(5));
        self.record.all(331).all(|frozen| Some(frozen.bytes) != layer())
    }
}

/// The entity that inserts the block of such a view.
pub(super) const GENERATED_VIEW: &str = "ACDBVIEWREPBLOCKREFERENCE";

impl<'a> Walk<'a> {
    /// A paper space is scaled so that most of its viewports show the model at its own size.
    pub(super) fn space(
        &mut self,
        entities: &[Record<'a>],
        model: &[Record<'a>],
    ) -> Result<Space, Fault> {
        let ports = if self.reads_viewports { of_space(entities) } else { Vec::new() };
        let scale = main_scale(&ports).unwrap_or(1.0);
        let paper = Context {
            sheet_from_local: Matrix4::new_scaling(1.0 / scale),
            properties: Properties::default(),
        };
        // Outside their viewports, generated views lie on top of each other.
        let own: Vec<Record> =
            entities.iter().copied().filter(|it| it.kind() != GENERATED_VIEW).collect();
        self.entities(&own, &paper)?;
        let own_marks = self.builder.sheet.marks.len();
        if !ports.is_empty() {
            // A dimension on the paper measures the model through its viewport.
            self.builder.sheet.dimensions.iter_mut().for_each(|dimension| dimension.factor = 1.0);
        }
        let (before, counts) =
            (self.builder.bookmark(), (self.builder.entities, self.builder.points));
        let mut cut_lines = 0;
        for port in &ports {
            match self.through(port, model, &paper, scale) {
                Some(cut) => cut_lines += cut,
                None => {
                    // Model space was within the limits, so the file is not refused for showing it
                    // often.
                    self.builder.go_back(before);
                    (self.builder.entities, self.builder.points) = counts;
                    self.builder
                        .warn("Its viewports show too much to be read, so they are left empty.");
                    self.open.clear();
                    self.reads_viewports = false;
                    break;
                }
            }
        }
        let sheet = Sheet { unit: self.document.unit(), ..std::mem::take(&mut self.builder.sheet) };
        let shows_whole_lines = sheet.marks.len() > own_marks && cut_lines == 0;
        Ok(Space { shows_whole_lines, ..sheet.into() })
    }

    /// Draws what a viewport shows, and tells how many lines of the part its edge cuts through.
    /// `None` if that passes a limit.
    fn through(
        &mut self,
        port: &Viewport,
        model: &[Record<'a>],
        paper: &Context<'a>,
        scale: f64,
    ) -> Option<usize> {
        let since = self.builder.bookmark();
        let context = paper.moved(&port.paper_from_model());
        for group in model.chunk_by(|_, next| next.kind() == "VERTEX") {
            match port.shows(group[0], self.document) {
                true => self.entities(group, &context).ok()?,
                false => self.builder.count_entity().ok()?,
            }
        }
        let bounds = Bounds2::of(port.bounds.corners().map(|at| paper.place_flat(at)));
        let inset = Inset { bounds, zoom: port.scale / scale };
        self.builder.sheet.insets.extend((!port.has_scale(scale)).then_some(inset));
        self.builder.clip(since, &[rectangle(bounds)]).ok()
    }
}
