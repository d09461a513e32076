//! Draws what is said of the part: lettering, leaders, dimensions and hatching.

use super::tags::Record;
use super::{Context, Walk, dimension};
use crate::drawing::files::Fault;
use crate::drawing::{DimensionKind, Hatch, Leader, Role, Text};
use crate::geometry::{Curve2, Point2, angle_of, heading};

impl<'a> Walk<'a> {
    pub(super) fn leader(
        &mut self,
        Leader { path, text }: Leader,
        context: &Context<'a>,
    ) -> Result<(), Fault> {
        let links = path.windows(2).map(|link| Curve2::Line { from: link[0], to: link[1] });
        self.curves(links, &context.forced(Role::Dimension))?;
        self.builder.count_points(text.as_ref().map_or(0, String::len))?;
        if path.len() > 1 && !context.properties.is_off {
            let path = path.into_iter().map(|at| context.place_flat(at)).collect();
            self.builder.sheet.leaders.push(Leader { path, text });
        }
        Ok(())
    }

    pub(super) fn texts(
        &mut self,
        texts: impl IntoIterator<Item = Text>,
        context: &Context,
    ) -> Result<(), Fault> {
        for text in texts.into_iter().filter(|_| !context.properties.is_off) {
            self.builder.count_points(text.text.len() + 4)?;
            let at = context.place_flat(text.at);
            let along = context.place_flat(text.at + heading(text.angle)) - at;
            let (height, angle) = (text.height * along.norm(), angle_of(along));
            if !text.text.trim().is_empty() {
                self.builder.sheet.texts.push(Text { at, height, angle, ..text });
            }
        }
        Ok(())
    }

    pub(super) fn hatch(
        &mut self,
        outlines: impl IntoIterator<Item = Vec<Point2>>,
        filled: bool,
        context: &Context,
    ) -> Result<(), Fault> {
        let mut hatch = Hatch { outlines: Vec::new(), filled };
        for outline in outlines.into_iter().filter(|outline| outline.len() > 2) {
            self.builder.count_points(outline.len())?;
            hatch.outlines.push(outline.into_iter().map(|at| context.place_flat(at)).collect());
        }
        if !context.properties.is_off && !hatch.outlines.is_empty() {
            self.builder.sheet.hatches.push(hatch);
        }
        Ok(())
    }

    pub(super) fn dimension(
        &mut self,
        record: Record<'a>,
        context: &Context<'a>,
    ) -> Result<(), Fault> {
        let is_plain = record.kind() == "DIMENSION" && !context.properties.is_off;
        if let Some(mut dimension) = dimension::read(self.document, record).filter(|_| is_plain) {
            dimension.kind = dimension.kind.mapped(|point| context.place_flat(point));
            dimension.text_at = context.place_flat(dimension.text_at);
            let measured = dimension.kind.measure();
            // In a scaled block, a dimension still shows the block's own length.
            if measured > 0.0 && !matches!(dimension.kind, DimensionKind::Angle { .. }) {
                dimension.factor *= dimension.measured / measured;
            }
            dimension.measured = measured;
            self.builder.sheet.dimensions.push(dimension);
        }
        match self.document.block(record.bytes(2)) {
            Some(_) => self.block(record.bytes(2), &context.forced(Role::Dimension)),
            None => Ok(()),
        }
    }
}
