//! Sheets that are drawn in a few words.

use std::f64::consts::{FRAC_PI_2, PI};

use crate::drawing::{Dimension, DimensionKind, Leader, Mark, Role, Settings, Sheet, Text};
use crate::geometry::{Curve2, Point2, heading};
use crate::interpret::Options;
use crate::sketch::drawn::DrawingAnalysis;
use crate::support::Budget;

/// A sheet in the making. Third-angle views are 100 apart: the top view's y starts at 100.
#[derive(Clone, Default)]
pub(super) struct Board(pub Sheet);

impl Board {
    pub fn curve(mut self, curve: Curve2, role: Role) -> Self {
        self.0.marks.push(Mark { curve, pen: Default::default(), role });
        self
    }

    pub fn path(self, role: Role, numbers: &[i32]) -> Self {
        let points: Vec<Point2> = numbers.chunks(2).map(|xy| point(xy[0], xy[1])).collect();
        points.windows(2).fold(self, |board, ends| {
            board.curve(Curve2::Line { from: ends[0], to: ends[1] }, role)
        })
    }

    pub fn lines(self, numbers: &[i32]) -> Self {
        self.path(Role::Visible, numbers)
    }

    pub fn frame(self, [x0, y0, x1, y1]: [i32; 4]) -> Self {
        self.lines(&[x0, y0, x1, y0, x1, y1, x0, y1, x0, y0])
    }

    pub fn arc(self, [x, y, radius]: [i32; 3], start: f64, sweep: f64) -> Self {
        self.curve(
            Curve2::Arc { center: point(x, y), radius: radius.into(), start, sweep },
            Role::Visible,
        )
    }

    pub fn circle(self, circle: [i32; 3]) -> Self {
        self.arc(circle, 0.0, 2.0 * PI)
    }

    pub fn with(mut self, kind: DimensionKind) -> Self {
        let (text_at, handle) = (Point2::origin(), String::new());
        self.0.dimensions.push(Dimension {
            kind,
            measured: kind.measure(),
            factor: 1.0,
            text: None,
            text_at,
            handle,
        });
        self
    }

    pub fn linear(self, [x0, y0, x1, y1]: [i32; 4], angle: f64) -> Self {
        self.with(DimensionKind::Linear {
            points: [point(x0, y0), point(x1, y1)],
            angle,
            line_at: point(x0, y0),
        })
    }

    pub fn dx(self, ends: [i32; 4]) -> Self {
        self.linear(ends, 0.0)
    }

    pub fn dy(self, ends: [i32; 4]) -> Self {
        self.linear(ends, FRAC_PI_2)
    }

    pub fn aligned(self, [x0, y0, x1, y1]: [i32; 4]) -> Self {
        self.with(DimensionKind::Aligned {
            points: [point(x0, y0), point(x1, y1)],
            line_at: point(x0, y0),
        })
    }

    /// The angle at the first point, between the lines to the other two.
    pub fn angle(self, [x, y, x0, y0, x1, y1]: [i32; 6]) -> Self {
        let [corner, a, b] = [point(x, y), point(x0, y0), point(x1, y1)];
        self.with(DimensionKind::Angle {
            lines: [[corner, a], [corner, b]],
            arc_at: nalgebra::center(&a, &b),
        })
    }

    pub fn diameter(self, [x, y, radius]: [i32; 3]) -> Self {
        self.with(DimensionKind::Diameter {
            points: [0.6, 0.6 + PI].map(|a| point(x, y) + heading(a) * f64::from(radius)),
        })
    }

    pub fn radius(self, [x, y, radius]: [i32; 3]) -> Self {
        self.with(DimensionKind::Radius {
            center: point(x, y),
            point: point(x, y) + heading(0.7) * f64::from(radius),
        })
    }

    pub fn saying(mut self, text: &str) -> Self {
        self.0.dimensions.last_mut().unwrap().text = Some(text.into());
        self
    }

    /// Lettering at a point, and a leader from there to a tip if there is one.
    pub fn note(mut self, text: &str, [x, y]: [i32; 2], tip: Option<[f64; 2]>) -> Self {
        self.0.texts.push(Text { text: text.into(), at: point(x + 1, y), height: 2.5, angle: 0.0 });
        self.0
            .leaders
            .extend(tip.map(|tip| Leader { path: vec![tip.into(), point(x, y)], text: None }));
        self
    }

    pub fn check(&self) -> DrawingAnalysis {
        self.0.check(&Settings::default(), &Options::default(), None, &Budget::default()).unwrap()
    }

    /// Freedom, redundancy and conflict. Taking all the advice must leave the drawing sound.
    #[track_caller]
    pub fn counts(&self) -> (usize, usize, bool) {
        let (analysis, mut mended) = (self.check(), self.clone());
        assert!(analysis.unattached.is_empty(), "{analysis}");
        analysis.remarks.iter().for_each(|remark| remark.apply(&mut mended.0.dimensions));
        assert!(mended.check().is_sound(), "{analysis}\nleft\n{}", mended.check());
        (analysis.freedom(), analysis.redundancy(), analysis.has_conflict())
    }

    #[track_caller]
    pub fn assert_says(&self, words: &str) {
        let report = self.check().to_string();
        assert!(report.contains(words), "{report}");
    }
}

pub(super) fn point(x: i32, y: i32) -> Point2 {
    Point2::new(x.into(), y.into())
}
