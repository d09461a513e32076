//! What a sheet says of its part in words, typed and attached to the views. Lengths are
//! millimetres at true size, and angles are radians.

use std::fmt;

use crate::geometry::{Curve2, Point2};

/// A callout, attached to one of the holes that it is for.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct HoleNote {
    /// The hole's centre, in the view that shows it end on.
    pub center: Point2,
    /// The drilled diameter, if the callout gives it.
    pub diameter: Option<f64>,
    /// For a tapped hole this is the drill's depth where that is given, and else the thread's.
    pub depth: Option<Depth>,
    pub counterbore: Option<Counterbore>,
    pub countersink: Option<Countersink>,
    /// The major diameter of its thread.
    pub thread: Option<f64>,
}

/// How far a hole goes, from the face that it is drilled into.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Depth {
    Through,
    /// To the shoulder of the drill point.
    Blind(f64),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Counterbore {
    pub diameter: Option<f64>,
    pub depth: Option<f64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Countersink {
    pub diameter: Option<f64>,
    /// The whole angle of the cone.
    pub angle: Option<f64>,
}

/// What the notes and the pictures say of the part as a whole.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct PartNotes {
    /// Of a plate that is drawn in one view.
    pub thickness: Option<f64>,
    /// The legs of the chamfers that are named, such as 0.5 for `C0.5`.
    pub chamfers: Vec<f64>,
    /// The radii of the fillets that are named in general notes.
    pub fillets: Vec<f64>,
    /// The lines in sight of each pictorial view, as they are on the sheet.
    pub pictures: Vec<Vec<Curve2>>,
}

impl fmt::Display for HoleNote {
    /// `hole Ø5, through, counterbore Ø9, 4 deep`.
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let short = |length: f64| (length * 1e3).round() / 1e3;
        let size =
            |diameter: Option<f64>| diameter.map_or(String::new(), |it| format!(" Ø{}", short(it)));
        let deep = |depth: f64| format!("{} deep", short(depth));
        let parts = [
            Some(format!("hole{}", size(self.diameter))),
            self.thread.map(|major| format!("thread Ø{}", short(major))),
            self.depth.map(|depth| match depth {
                Depth::Through => "through".into(),
                Depth::Blind(depth) => deep(depth),
            }),
            self.counterbore.map(|bore| format!("counterbore{}", size(bore.diameter))),
            self.counterbore.and_then(|bore| bore.depth).map(deep),
            self.countersink.map(|sink| format!("countersink{}", size(sink.diameter))),
            self.countersink
                .and_then(|sink| sink.angle)
                .map(|angle| format!("{:.0}°", angle.to_degrees())),
        ];
        f.write_str(&parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
    }
}
