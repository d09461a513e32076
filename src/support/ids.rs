//! Typed indices, and the vectors that they index.

use std::marker::PhantomData;
use std::ops::{Deref, Index, IndexMut};

/// Declares an index type for an [`Arena`].
macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(u32);

        impl From<usize> for $name {
            fn from(index: usize) -> Self {
                Self(index as u32)
            }
        }

        impl From<$name> for usize {
            fn from(id: $name) -> Self {
                id.0 as usize
            }
        }
    };
}
pub(crate) use id;

/// A vector that only its own kind of id can index.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Arena<I, T>(Vec<T>, PhantomData<I>);

impl<I: From<usize>, T> Arena<I, T> {
    pub(crate) fn add(&mut self, item: T) -> I {
        self.0.push(item);
        I::from(self.0.len() - 1)
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = I> + use<I, T> {
        (0..self.0.len()).map(I::from)
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = (I, &T)> {
        self.ids().zip(&self.0)
    }

    /// Another arena under the same ids.
    pub(crate) fn map<U>(&self, f: impl FnMut(&T) -> U) -> Arena<I, U> {
        self.0.iter().map(f).collect()
    }
}

impl<I, T> Default for Arena<I, T> {
    fn default() -> Self {
        Self(Vec::new(), PhantomData)
    }
}

impl<I, T> FromIterator<T> for Arena<I, T> {
    fn from_iter<S: IntoIterator<Item = T>>(items: S) -> Self {
        Self(items.into_iter().collect(), PhantomData)
    }
}

impl<I, T> Deref for Arena<I, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<I: Into<usize>, T> Index<I> for Arena<I, T> {
    type Output = T;

    fn index(&self, id: I) -> &T {
        &self.0[id.into()]
    }
}

impl<I: Into<usize>, T> IndexMut<I> for Arena<I, T> {
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0[id.into()]
    }
}
