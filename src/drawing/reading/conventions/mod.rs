//! What a sheet shows by convention, and not as it would look.

mod hatched_regions;
pub(super) mod sections;
pub(super) mod threads;
