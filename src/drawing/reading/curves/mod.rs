//! Questions about loose curves, which every stage asks.

mod contacts;
pub(super) mod fitting;
mod numbers;

pub(super) use contacts::{Chain, Contacts, chains, open_ends};
pub(super) use numbers::{median, miss};
