//! How large a program may be. `docs/programs.md` lists the same figures.

/// Megabytes in one file.
pub(super) const MEGABYTES: u64 = 4;
/// Megabytes in a file that a program imports.
pub(super) const IMPORTED_MEGABYTES: u64 = 256;
/// Files that one program includes or uses.
pub(super) const FILES: usize = 200;
/// Brackets, blocks and operators within one another in the text.
pub(super) const NESTING: usize = 1000;
/// Variables in one scope.
pub(super) const VARIABLES: usize = 10_000;
/// Calls that have not yet returned.
pub(super) const RECURSION: usize = 5000;
/// Statements, calls, turns of loops and values made in one run.
pub(super) const STEPS: usize = 10_000_000;
/// Values in one range or list.
pub(super) const ITEMS: usize = 1_000_000;
/// Shapes and operations in the part.
pub(super) const TERM_SIZE: usize = 200_000;
/// Operations applied to one another's results.
pub(super) const TERM_DEPTH: usize = 400;
/// Facets round one circle, and slices of one extrusion.
pub(super) const FACETS: usize = 3600;
/// Faces of all shapes, when regions have to be compared.
pub(super) const FACES: usize = 500_000;
/// Millimetres from the origin, when regions have to be compared.
pub(super) const REACH: f64 = 1e9;

/// Expressions and statements under way at once, and the stack that is sure to hold them.
pub(super) const FRAMES: usize = 8 * RECURSION;
pub(super) const STACK_BYTES: usize = 256 << 20;
