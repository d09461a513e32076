//! DXF, from R12 to 2018: walks the entities and their blocks, and draws them on a sheet.

mod annotations;
mod dimension;
mod document;
mod escapes;
mod lettering;
mod multileader;
mod pens;
pub(in crate::drawing) mod shapes;
mod tags;
mod viewports;

use nalgebra::{Matrix3, Matrix4, Rotation3};

use self::document::Document;
use self::pens::{Pens, Properties};
use self::tags::Record;
use self::viewports::GENERATED_VIEW;
use super::spaces::Space;
use super::{Fault, MAX_NESTING, SheetBuilder};
use crate::drawing::sheet::names::{role_of_block, sign_of_block};
use crate::drawing::{Flaw, Leader, Role, Text};
use crate::geometry::{Bounds2, Curve2, Point2, Point3, Vector3};

/// Model space, and then each paper space.
pub(super) fn read(bytes: &[u8], is_unicode: bool) -> Result<Vec<Space>, Fault> {
    let tags = tags::read(bytes)?;
    let document = Document::new(&tags, is_unicode)?;
    let mut walk = Walk {
        document: &document,
        pens: Pens::default(),
        builder: SheetBuilder::default(),
        open: vec![],
        reads_viewports: true,
    };
    let spaces = document.spaces();
    let mut all = Vec::new();
    for layout in &spaces {
        all.push(Space {
            tab: layout.tab.clone(),
            ..walk.space(&layout.entities, &spaces[0].entities)?
        });
    }
    Ok(all)
}

struct Walk<'a> {
    document: &'a Document<'a>,
    pens: Pens<'a>,
    builder: SheetBuilder,
    /// The blocks that are being expanded, outermost first.
    open: Vec<&'a [u8]>,
    /// False once they have passed a limit.
    reads_viewports: bool,
}

/// Where an entity is drawn, and with what.
#[derive(Clone)]
struct Context<'a> {
    sheet_from_local: Matrix4<f64>,
    properties: Properties<'a>,
}

impl<'a> Walk<'a> {
    fn entities(&mut self, records: &[Record<'a>], outer: &Context<'a>) -> Result<(), Fault> {
        for group in records.chunk_by(|_, next| next.kind() == "VERTEX") {
            let (record, place) = (group[0], group[0].0[0].place());
            self.builder.count_entity()?;
            self.builder
                .count_points(group.iter().map(|record| record.0.len()).sum::<usize>() / 4)?;
            let is_hidden_attribute = record.kind() == "ATTRIB" && record.integer(70) & 1 == 1;
            if record.integer(60) == 1 || is_hidden_attribute {
                continue;
            }
            let context =
                Context { properties: outer.properties.of(record, self.document), ..outer.clone() };
            let checked = group.iter().try_for_each(|record| record.check_numbers());
            match checked {
                Err(fault) if !self.may_be_of_part(record, &context) => self.pass_over(fault),
                _ => checked
                    .and_then(|()| self.entity(record, &group[1..], &context))
                    .map_err(|fault| fault.at(place))?,
            }
        }
        Ok(())
    }

    fn may_be_of_part(&mut self, record: Record, context: &Context<'a>) -> bool {
        let is_lettering =
            matches!(record.kind(), "TEXT" | "MTEXT" | "ATTRIB" | "POINT" | "VIEWPORT");
        !is_lettering && self.pens.get(&context.properties, self.document).1.style().is_some()
    }

    fn pass_over(&mut self, fault: Fault) {
        self.builder
            .warn(&format!("An entity that is no line of the part is not read: {}.", fault.cause));
    }

    fn spline(&mut self, record: Record, context: &Context<'a>) -> Result<(), Fault> {
        match shapes::splines(record) {
            Ok(all) => return all.iter().try_for_each(|one| self.curves(one.curves(), context)),
            Err(fault) if self.may_be_of_part(record, context) => {
                let points = [record.points(10), record.points(11)].concat();
                let bounds = Bounds2::of(points.into_iter().map(|at| context.place_flat(at)));
                self.builder.warn(&format!("A curve is not read: {}.", fault.cause));
                self.builder.sheet.flaws.push(Flaw { bounds, cause: fault.cause });
            }
            Err(fault) => self.pass_over(fault),
        }
        Ok(())
    }

    fn entity(
        &mut self,
        record: Record<'a>,
        vertices: &[Record<'a>],
        world: &Context<'a>,
    ) -> Result<(), Fault> {
        let own = &world.moved(&world_from_object(record));
        match record.kind() {
            "LINE" => {
                let [from, to] = [10, 11].map(|code| world.place(record.point3(code)));
                let pen = self.pens.get(&world.properties, self.document);
                self.builder.mark(Curve2::Line { from, to }, &pen.0, pen.1)
            }
            "CIRCLE" | "ARC" => self.curves(shapes::arc(record), own),
            "ELLIPSE" => self.curves([shapes::ellipse(record, normal_of(record))], world),
            "LWPOLYLINE" => {
                let vertices = shapes::light_vertices(record);
                self.curves(shapes::polyline(&vertices, record.integer(70) & 1 == 1), own)
            }
            "POLYLINE" => self.polyline(record, vertices, world, own),
            "SPLINE" => self.spline(record, world),
            "LEADER" => self.leader(Leader { path: record.points(10), text: None }, world),
            "MULTILEADER" | "MLEADER" => {
                let (leaders, texts) = multileader::read(self.document, record);
                leaders.into_iter().try_for_each(|leader| self.leader(leader, world))?;
                self.texts(texts, world)
            }
            "INSERT" | GENERATED_VIEW => self.insert(record, own),

            "DIMENSION" | "ARC_DIMENSION" | "LARGE_RADIAL_DIMENSION" => {
                self.dimension(record, world)
            }
            "TEXT" | "ATTRIB" => self.texts([lettering::single_line(self.document, record)], own),
            "MTEXT" => self.texts(lettering::paragraph(self.document, record), world),
            "HATCH" => self.hatch(shapes::hatch_paths(record), record.integer(70) == 1, own),
            "SOLID" | "TRACE" => self.hatch([shapes::corners(record)], true, own),
            kind => {
                self.skip(kind);
                Ok(())
            }
        }
    }

    fn skip(&mut self, kind: &str) {
        match kind {
            "3DSOLID" | "3DFACE" | "BODY" | "REGION" | "MESH" | "SURFACE" => self.builder.warn(
                "It holds 3D objects or regions, which are not read: export flat views of them.",
            ),
            "IMAGE" | "PDFUNDERLAY" | "OLE2FRAME" => self
                .builder
                .warn("It holds a picture or an underlay, which is not read: trace it with lines."),
            "ACAD_PROXY_ENTITY" | "MLINE" | "DRAWINGVIEW" => self.builder.warn(
                "It holds objects that only their own program can draw: explode them to lines.",
            ),
            "POINT" | "VIEWPORT" | "SEQEND" | "ATTDEF" | "VERTEX" => {}
            other if other.len() < 32 => {
                self.builder.warn(&format!("Its {other} entities are not read."))
            }
            _ => {}
        }
    }

    fn polyline(
        &mut self,
        record: Record,
        vertices: &[Record],
        world: &Context<'a>,
        own: &Context<'a>,
    ) -> Result<(), Fault> {
        const CLOSED: i64 = 1;
        const IN_SPACE: i64 = 8;
        const MESH: i64 = 16 | 64;
        const SPLINE_FRAME: i64 = 16;
        let flags = record.integer(70);
        if flags & MESH != 0 {
            self.skip("MESH");
            return Ok(());
        }
        let drawn = vertices.iter().filter(|vertex| vertex.integer(70) & SPLINE_FRAME == 0);
        let drawn: Vec<_> = drawn.map(|vertex| (vertex.point(10), vertex.real(42))).collect();
        let context = if flags & IN_SPACE == 0 { own } else { world };
        self.curves(shapes::polyline(&drawn, flags & CLOSED != 0), context)
    }

    fn curves(
        &mut self,
        curves: impl IntoIterator<Item = Curve2>,
        context: &Context<'a>,
    ) -> Result<(), Fault> {
        let (pen, role) = self.pens.get(&context.properties, self.document);
        let linear = context.sheet_from_local.fixed_view::<2, 2>(0, 0).into_owned();
        let shift = context.place(Point3::origin()).coords;
        let mut placed = curves.into_iter().map(|curve| curve.mapped(&linear, shift));
        placed.try_for_each(|curve| self.builder.mark(curve, &pen, role))
    }

    fn insert(&mut self, record: Record<'a>, context: &Context<'a>) -> Result<(), Fault> {
        let name = self.document.decode(record.bytes(2));
        if self.document.block(record.bytes(2)).is_none() && !self.may_be_of_part(record, context) {
            self.pass_over(Fault::new(format!("block {name:?} is not defined")));
            return Ok(());
        }
        let context =
            &role_of_block(&name).map_or_else(|| context.clone(), |role| context.forced(role));
        let first_mark = self.builder.sheet.marks.len();
        let turn = Rotation3::from_axis_angle(&Vector3::z_axis(), record.real(50).to_radians());
        let placed = turn.to_homogeneous().append_translation(&record.point(10).coords.push(0.0));
        let scales = Vector3::from([41, 42, 43].map(|code| record.number(code).unwrap_or(1.0)));
        let [columns, rows] = [70, 71].map(|code| record.integer(code).max(1));
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |at| (row, at))) {
            self.builder.count_entity()?;
            let step =
                Vector3::new(column as f64 * record.real(44), row as f64 * record.real(45), 0.0);
            let copy = placed.prepend_translation(&step).prepend_nonuniform_scaling(&scales);
            self.block(record.bytes(2), &context.moved(&copy))?;
        }
        let sheet = &mut self.builder.sheet;
        if let (Some(sign), strokes @ [_, ..]) = (sign_of_block(&name), &sheet.marks[first_mark..])
        {
            let bounds = Bounds2::around(strokes.iter().map(|mark| mark.curve.bounds()));
            // It stands in a line of the lettering that was drawn last.
            let (height, angle) =
                sheet.texts.last().map_or((bounds.size().y, 0.0), |it| (it.height, it.angle));
            let mut text = Text { text: sign.into(), at: Point2::origin(), height, angle };
            text.at += bounds.center() - text.center();
            sheet.texts.push(text);
        }
        Ok(())
    }

    fn block(&mut self, name: &'a [u8], context: &Context<'a>) -> Result<(), Fault> {
        const EXTERNAL: i64 = 4;
        let document = self.document;
        let fault = |cause: &str| Fault::new(format!("block {:?} {cause}", document.decode(name)));
        let block = document.block(name).ok_or_else(|| fault("is inserted but not defined"))?;
        if self.open.iter().any(|open| open.eq_ignore_ascii_case(name)) {
            return Err(fault("is inside itself"));
        } else if self.open.len() == MAX_NESTING {
            return Err(fault(&format!("is nested deeper than the limit of {MAX_NESTING}")));
        } else if block.head.integer(70) & EXTERNAL != 0 {
            self.builder.warn("It refers to another drawing, which is not read: bind it first.");
        }
        let inner = context.moved(&Matrix4::new_translation(&-block.head.point3(10).coords));
        self.open.push(name);
        self.entities(&block.entities, &inner)?;
        self.open.pop();
        Ok(())
    }
}

impl Context<'_> {
    fn moved(&self, local_from_inner: &Matrix4<f64>) -> Self {
        Self { sheet_from_local: self.sheet_from_local * local_from_inner, ..self.clone() }
    }

    fn forced(&self, role: Role) -> Self {
        Self { properties: Properties { role: Some(role), ..self.properties }, ..self.clone() }
    }

    fn place(&self, point: Point3) -> Point2 {
        self.sheet_from_local.transform_point(&point).xy()
    }

    fn place_flat(&self, point: Point2) -> Point2 {
        self.place(point.coords.push(0.0).into())
    }
}

fn normal_of(record: Record) -> Vector3 {
    record.direction(210)
}

/// The reference's arbitrary axis algorithm. A mirrored arc is one whose normal points down.
fn world_from_object(record: Record) -> Matrix4<f64> {
    let normal = normal_of(record);
    let pole = if normal.xy().amax() < 1.0 / 64.0 { Vector3::y() } else { Vector3::z() };
    let x = pole.cross(&normal).normalize();
    let elevation = record.number(38).unwrap_or_else(|| record.real(30));
    let axes = Matrix3::from_columns(&[x, normal.cross(&x), normal]);
    axes.to_homogeneous().append_translation(&(normal * elevation))
}
