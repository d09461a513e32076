//! Files to sheets to views, and back.
//!
//! `files` turns bytes into a [`Sheet`], by way of `plot` where a file is only ink. `reading` sorts
//! a sheet's curves, finds its views and heals them into [`Reading`]s, each with a [`Drawing`] for
//! the engines. `page` goes the other way.

mod amendment;
pub(crate) mod area;
mod callout;
mod captions;
#[cfg(feature = "window")]
pub(crate) mod drafting;
mod evidence;
mod files;
#[cfg(test)]
pub(crate) mod fixtures;
mod linework;
mod page;
mod plot;
mod reading;
mod settings;
mod sheet;
mod views;
mod zones;

pub(crate) use amendment::{Amended, Amendment};
pub(crate) use callout::{Callout, Screw};
pub(crate) use evidence::{Depth, HoleNote, PartNotes};
pub(crate) use files::{EXTENSIONS, MAX_MEGABYTES};
pub(crate) use linework::{Linework, joined};
#[cfg(feature = "window")]
pub(crate) use page::Ink;
pub(crate) use page::{A4, Colour, Dashes, LETTERING, Layout, Look, Page, grain_to_fit, pdf};
pub(crate) use reading::{Inscription, are_thread_radii, recover_arcs};
pub use reading::{Note, Reading};
pub(crate) use settings::{Answer, Given};
pub use settings::{Settings, Source, ViewBox};
pub use sheet::Sheet;
pub(crate) use sheet::annotations::{Dimension, DimensionKind, Hatch, Leader, Text};
pub use sheet::pen::Role;
pub(crate) use sheet::pen::{Pattern, Pen};
pub use sheet::unit::Unit;
pub(crate) use sheet::{Flaw, Inset, Mark, Panel, Plotted};
pub use views::ViewName;
pub use views::{Drawing, HiddenLines, Projection, Side, Stroke, Style, View};
pub(crate) use views::{Placing, Section, Step};
pub(crate) use zones::{Borders, Lie, Zone};
