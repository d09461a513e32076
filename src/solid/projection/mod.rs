//! Hidden-line projection of a solid in any direction, and its comparison with a drawn view.
//!
//! `contour` finds the curves that a view draws across a face, and `projector` which of all the
//! curves are in sight. `sectional` puts a picture together from the zones of a view, and `compare`
//! says where the view differs from it.

mod compare;
pub(super) mod contour;
pub(super) mod projector;
mod sectional;
