//! Questions about loose curves, which every stage asks.

mod contacts;
pub(in crate::drawing) mod fitting;
mod numbers;

pub(in crate::drawing) use contacts::{Chain, Contacts, chains, open_ends};
pub(in crate::drawing) use numbers::{median, miss};
