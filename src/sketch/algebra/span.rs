//! A set of independent sparse rows that grows one row at a time.

use std::collections::BTreeMap;

use super::elimination::subtract;
use super::{Row, unit};

/// The rows so far, in echelon form.
#[derive(Clone)]
pub(crate) struct Span {
    /// Each row with its pivot's column and value. It has none of the earlier pivots' columns.
    rows: Vec<(usize, f64, Row<f64>)>,
    by_column: BTreeMap<usize, usize>,
    negligible: f64,
}

impl Span {
    pub fn new(negligible: f64) -> Self {
        Self { rows: Vec::new(), by_column: BTreeMap::new(), negligible }
    }

    /// Adds a row, unless it follows from those before it.
    pub fn add(&mut self, row: &Row<f64>) -> bool {
        let mut left = unit(row.clone());
        while let Some((at, value)) = self.earliest_pivot(&left) {
            let (column, pivot, other) = &self.rows[at];
            left = subtract(&left, value / pivot, other, *column, |_, _| ());
        }
        let peak = left.iter().copied().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
        let Some((column, pivot)) = peak.filter(|(_, pivot)| pivot.abs() > self.negligible) else {
            return false;
        };
        self.by_column.insert(column, self.rows.len());
        self.rows.push((column, pivot, left));
        true
    }

    fn earliest_pivot(&self, row: &Row<f64>) -> Option<(usize, f64)> {
        let known =
            row.iter().filter_map(|&(column, value)| Some((*self.by_column.get(&column)?, value)));
        known.min_by_key(|&(at, _)| at)
    }
}
