//! The limit on how deep a parser may descend, which keeps it within its stack.

use super::{Site, Stop};
use crate::program::limits;

/// A parser by recursive descent.
pub(in crate::program) trait Nesting: Sized {
    /// Where its next token is.
    fn site(&self) -> Site;

    fn depth(&mut self) -> &mut usize;

    /// Counts one more level, until the [`Self::nested`] that is under way ends.
    fn deepen(&mut self) -> Result<(), Stop> {
        *self.depth() += 1;
        if *self.depth() > limits::NESTING {
            return Err(self.site().too_many("levels of nesting", limits::NESTING));
        }
        Ok(())
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T, Stop>) -> Result<T, Stop> {
        let depth = *self.depth();
        self.deepen()?;
        let parsed = parse(self);
        *self.depth() = depth;
        parsed
    }
}
