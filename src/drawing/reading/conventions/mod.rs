//! What a sheet shows by convention, and not as it would look.

pub(super) mod details;
pub(super) mod hidden_lines;
pub(super) mod sections;
pub(super) mod threads;
