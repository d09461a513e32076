//! Files to sheets to views, and back.

mod views;

pub(crate) use views::Section;
pub use views::{Drawing, HiddenLines, Projection, Side, Stroke, Style, View};
