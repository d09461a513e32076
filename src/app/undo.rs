//! Undo and redo.

/// Each step holds a whole state, so their number is bounded.
const MOST_STEPS: usize = 200;

/// The states before and after the present one.
pub(super) struct UndoStack<T> {
    past: Vec<T>,
    future: Vec<T>,
}

impl<T> Default for UndoStack<T> {
    fn default() -> Self {
        Self { past: Vec::new(), future: Vec::new() }
    }
}

impl<T> UndoStack<T> {
    /// Keeps the state that a change has just replaced.
    pub fn record(&mut self, old: T) {
        self.past.push(old);
        self.past.drain(..self.past.len().saturating_sub(MOST_STEPS));
        self.future.clear();
    }

    pub fn states(&mut self) -> impl Iterator<Item = &mut T> {
        self.past.iter_mut().chain(&mut self.future)
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub fn undo(&mut self, now: &mut T) -> bool {
        self.past.pop().map(|old| self.future.push(std::mem::replace(now, old))).is_some()
    }

    pub fn redo(&mut self, now: &mut T) -> bool {
        self.future.pop().map(|new| self.past.push(std::mem::replace(now, new))).is_some()
    }
}
