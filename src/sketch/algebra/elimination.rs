//! Sparse Gaussian elimination that reveals the rank and both null spaces of a matrix.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::Field;
use crate::support::{Budget, Exhausted};

/// The entries of a sparse vector, by ascending index.
pub(crate) type Row<F> = Vec<(usize, F)>;

/// A pivot is at least this share of the largest entry in its column, which bounds rounding error.
const COLUMN_SHARE: f64 = 0.25;
/// And this share of the largest in its row, so that a nearly singular matrix ends in a small
/// pivot.
const ROW_SHARE: f64 = 0.05;
/// An entry this much smaller than its neighbours is rounding error, and is not stored.
const DUST: f64 = 1e-15;

/// A matrix in triangular form, with the row operations that led there.
pub(crate) struct Elimination<F> {
    /// Each row as it stood when it became a pivot.
    rows: Vec<Row<F>>,
    /// For each row, the multiples of pivot rows that were taken from it.
    taken: Vec<Row<F>>,
    pivots: Vec<Pivot<F>>,
    columns: usize,
    negligible: f64,
}

#[derive(Clone, Copy)]
struct Pivot<F> {
    row: usize,
    column: usize,
    inverse: F,
}

/// The part of the matrix that is still to be eliminated.
struct Active {
    /// For each column, the rows that may have an entry in it.
    holders: Vec<Vec<usize>>,
    counts: Vec<usize>,
    row_done: Vec<bool>,
    column_done: Vec<bool>,
    /// Columns by whether they were put off, then by count. Outdated entries are skipped.
    queue: BinaryHeap<Reverse<(bool, usize, usize)>>,
}

impl<F: Field> Elimination<F> {
    /// Eliminates, sparsest column first. What is left below `negligible` counts as zero, so rows
    /// should be of like size.
    pub fn new(
        rows: Vec<Row<F>>,
        columns: usize,
        negligible: f64,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let mut active = Active::new(&rows, columns);
        let taken = vec![Vec::new(); rows.len()];
        let mut this = Self { rows, taken, pivots: Vec::new(), columns, negligible };
        while let Some(Reverse((put_off, count, column))) = active.queue.pop() {
            if active.column_done[column] || count != active.counts[column] {
                continue;
            }
            budget.check()?;
            let entries = this.column(column, &mut active);
            if entries.iter().all(|(_, value)| value.size() <= negligible) {
                this.discard(column, &entries, &mut active);
            } else if let Some(row) = this.stable_row(&entries) {
                this.eliminate(row, column, &entries, &mut active);
            } else if put_off {
                let (row, better) = this.rook(column, &mut active);
                let entries = this.column(better, &mut active);
                this.eliminate(row, better, &entries, &mut active);
                active.enqueue(column);
            } else {
                active.queue.push(Reverse((true, count, column)));
            }
        }
        Ok(this)
    }

    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// How many independent vectors the matrix sends to zero.
    pub fn nullity(&self) -> usize {
        self.columns - self.rank()
    }

    /// A general vector that the matrix sends to zero.
    pub fn random_null_vector(&self, rng: &mut fastrand::Rng) -> Vec<F> {
        let mut vector: Vec<F> = (0..self.columns).map(|_| F::random(rng)).collect();
        for pivot in self.pivots.iter().rev() {
            vector[pivot.column] = F::ZERO;
            vector[pivot.column] = -dot(&self.rows[pivot.row], &vector) * pivot.inverse;
        }
        vector
    }

    /// For each row that follows from earlier ones, in order: the weights under which it and the
    /// independent rows before it sum to zero. No row can be left out of such a sum.
    pub fn circuits(&self, budget: &Budget) -> Result<Vec<Row<F>>, Exhausted> {
        let mut by_last: BTreeMap<usize, Row<F>> = BTreeMap::new();
        let mut is_pivot = vec![false; self.rows.len()];
        self.pivots.iter().for_each(|pivot| is_pivot[pivot.row] = true);
        for row in (0..self.rows.len()).filter(|&row| !is_pivot[row]) {
            budget.check()?;
            let mut sum = self.cleaned(self.vanishing_sum(row));
            while let Some(&(last, weight)) = sum.last() {
                let Some(other) = by_last.get(&last) else {
                    by_last.insert(last, sum);
                    break;
                };
                sum = self.cancelled(&sum, last, weight, other);
            }
        }
        let mut reduced: BTreeMap<usize, Row<F>> = BTreeMap::new();
        for (last, mut sum) in by_last {
            budget.check()?;
            while let Some((row, weight, other)) =
                sum.iter().find_map(|&(row, weight)| Some((row, weight, reduced.get(&row)?)))
            {
                sum = self.cancelled(&sum, row, weight, other);
            }
            reduced.insert(last, sum);
        }
        Ok(reduced.into_values().filter(|sum| !sum.is_empty()).collect())
    }

    /// `sum` less the multiple of `other` that cancels `row`, which is the last row of `other`.
    fn cancelled(&self, sum: &Row<F>, row: usize, weight: F, other: &Row<F>) -> Row<F> {
        let factor = weight / entry(other, row).unwrap_or(F::ONE);
        self.cleaned(subtract(sum, factor, other, row, |_, _| ()))
    }

    /// Undoes the row operations that emptied `row`.
    fn vanishing_sum(&self, row: usize) -> Row<F> {
        let mut weights = vec![F::ZERO; self.rows.len()];
        weights[row] = F::ONE;
        for at in std::iter::once(row).chain(self.pivots.iter().rev().map(|pivot| pivot.row)) {
            let weight = weights[at];
            if weight.size() > 0.0 {
                for &(pivot, factor) in &self.taken[at] {
                    weights[pivot] = weights[pivot] - weight * factor;
                }
            }
        }
        weights.into_iter().enumerate().collect()
    }

    fn cleaned(&self, mut sum: Row<F>) -> Row<F> {
        let floor = self.negligible * largest(&sum);
        sum.retain(|(_, weight)| weight.size() > floor);
        sum.shrink_to_fit();
        sum
    }

    fn column(&self, column: usize, active: &mut Active) -> Row<F> {
        let holders = &mut active.holders[column];
        holders.retain(|&row| !active.row_done[row]);
        holders.sort_unstable();
        holders.dedup();
        holders.iter().filter_map(|&row| Some((row, entry(&self.rows[row], column)?))).collect()
    }

    /// The shortest row whose entry in a column is a safe pivot.
    fn stable_row(&self, entries: &Row<F>) -> Option<usize> {
        let floor = COLUMN_SHARE * largest(entries);
        let mut large: Vec<_> = entries.iter().filter(|(_, value)| value.size() >= floor).collect();
        large.sort_by_key(|&&(row, _)| self.rows[row].len());
        let safe = large.iter().find(|(row, v)| v.size() >= ROW_SHARE * largest(&self.rows[*row]));
        safe.map(|&&(row, _)| row)
    }

    /// Walks from a column to an entry that is the largest of both its row and its column.
    fn rook(&self, mut column: usize, active: &mut Active) -> (usize, usize) {
        let peak = |entries: &Row<F>| {
            let sizes = entries.iter().map(|&(index, value)| (index, value.size()));
            sizes.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
        };
        loop {
            let (row, here) = peak(&self.column(column, active));
            let (next, there) = peak(&self.rows[row]);
            if there > here {
                column = next;
            } else {
                return (row, column);
            }
        }
    }

    fn discard(&mut self, column: usize, entries: &Row<F>, active: &mut Active) {
        active.column_done[column] = true;
        for &(row, _) in entries {
            self.rows[row].retain(|&(at, _)| at != column);
        }
    }

    fn eliminate(&mut self, row: usize, column: usize, entries: &Row<F>, active: &mut Active) {
        let pivot = std::mem::take(&mut self.rows[row]);
        let inverse = F::ONE / entry(&pivot, column).unwrap_or(F::ONE);
        active.row_done[row] = true;
        active.column_done[column] = true;
        for &(other, value) in entries.iter().filter(|&&(other, _)| other != row) {
            let factor = value * inverse;
            self.taken[other].push((row, factor));
            self.rows[other] = subtract(&self.rows[other], factor, &pivot, column, |at, filled| {
                if filled {
                    active.holders[at].push(other);
                    active.counts[at] += 1;
                } else {
                    active.counts[at] -= 1;
                }
            });
        }
        for &(at, _) in &pivot {
            active.counts[at] -= 1;
            active.enqueue(at);
        }
        self.rows[row] = pivot;
        self.pivots.push(Pivot { row, column, inverse });
    }
}

impl Active {
    fn new<F>(rows: &[Row<F>], columns: usize) -> Self {
        let mut holders = vec![Vec::new(); columns];
        for (row, entries) in rows.iter().enumerate() {
            entries.iter().for_each(|&(column, _)| holders[column].push(row));
        }
        let counts: Vec<usize> = holders.iter().map(Vec::len).collect();
        let queue = (0..columns).map(|column| Reverse((false, counts[column], column))).collect();
        let (row_done, column_done) = (vec![false; rows.len()], vec![false; columns]);
        Self { holders, counts, row_done, column_done, queue }
    }

    fn enqueue(&mut self, column: usize) {
        if !self.column_done[column] {
            self.queue.push(Reverse((false, self.counts[column], column)));
        }
    }
}

/// `row - factor * pivot` without the index `gone`. `changed` hears of entries that come or go.
pub(super) fn subtract<F: Field>(
    row: &[(usize, F)],
    factor: F,
    pivot: &[(usize, F)],
    gone: usize,
    mut changed: impl FnMut(usize, bool),
) -> Row<F> {
    let mut result = Vec::with_capacity(row.len() + pivot.len());
    let mut next = 0;
    for &(at, value) in pivot {
        while next < row.len() && row[next].0 < at {
            result.push(row[next]);
            next += 1;
        }
        if next < row.len() && row[next].0 == at {
            let (old, new) = (row[next].1, row[next].1 - factor * value);
            next += 1;
            if at != gone && new.size() > DUST * old.size() {
                result.push((at, new));
            } else {
                changed(at, false);
            }
        } else {
            result.push((at, -factor * value));
            changed(at, true);
        }
    }
    result.extend_from_slice(&row[next..]);
    result
}

fn entry<F: Field>(row: &[(usize, F)], index: usize) -> Option<F> {
    row.binary_search_by_key(&index, |&(at, _)| at).ok().map(|found| row[found].1)
}

fn largest<F: Field>(row: &[(usize, F)]) -> f64 {
    row.iter().map(|(_, value)| value.size()).fold(0.0, f64::max)
}

/// A sparse row times a dense vector.
pub(crate) fn dot<F: Field>(row: &[(usize, F)], vector: &[F]) -> F {
    row.iter().fold(F::ZERO, |sum, &(at, value)| sum + value * vector[at])
}

/// Sorts entries and adds up those with one index. Zeros stay, so the pattern is that of the input.
pub(crate) fn tidy<F: Field>(mut row: Row<F>) -> Row<F> {
    row.sort_by_key(|&(at, _)| at);
    row.dedup_by(|later, first| {
        if later.0 == first.0 {
            first.1 = first.1 + later.1;
        }
        later.0 == first.0
    });
    row
}

/// The row scaled to length 1, without its zeros. A row of rounding error alone becomes empty.
pub(crate) fn unit(row: Row<f64>) -> Row<f64> {
    const CANCELLED: f64 = 1e-10;
    let length = row.iter().map(|(_, value)| value * value).sum::<f64>().sqrt();
    let kept = row.into_iter().filter(|(_, v)| length > CANCELLED && v.abs() > DUST * length);
    kept.map(|(at, value)| (at, value / length)).collect()
}

#[cfg(test)]
mod tests {
    use nalgebra::DMatrix;

    use super::*;

    #[test]
    fn rank_and_null_spaces_agree_with_singular_values() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..300 {
            let (height, width) = (rng.usize(1..12), rng.usize(1..12));
            let mut pick = |_, _| if rng.u8(..3) == 0 { f64::from(rng.i8(-2..=2)) } else { 0.0 };
            let matrix = DMatrix::from_fn(height, width, &mut pick);
            let sparse = |row: usize| (0..width).map(|at| (at, matrix[(row, at)])).collect();
            let rows: Vec<Row<f64>> = (0..height).map(sparse).collect();
            let done = Elimination::new(rows.clone(), width, 1e-9, &Budget::default()).unwrap();
            assert_eq!(done.rank(), matrix.rank(1e-9));
            let null = done.random_null_vector(&mut rng);
            assert!(rows.iter().all(|row| dot(row, &null).abs() < 1e-9));
            let circuits = done.circuits(&Budget::default()).unwrap();
            assert_eq!(circuits.len(), height - done.rank());
            for circuit in circuits {
                let members = matrix.select_rows(circuit.iter().map(|(row, _)| row));
                assert_eq!(members.rank(1e-9), circuit.len() - 1);
            }
        }
    }
}
