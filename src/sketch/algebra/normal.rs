//! Damped least squares by a sparse LDLᵀ factorisation of JᵀJ + λI.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Row;
use crate::support::{Budget, Exhausted};

/// The normal equations of matrices J that share one pattern of entries.
pub(crate) struct NormalEquations {
    /// The columns that J uses, in the order of their elimination.
    order: Vec<usize>,
    /// Where each column of J stands in that order.
    place: Vec<usize>,
    /// For each place, the later places where L has entries, ascending, and those entries.
    below: Vec<Vec<u32>>,
    values: Vec<Vec<f64>>,
    diagonal: Vec<f64>,
}

impl NormalEquations {
    pub fn new(rows: &[Row<f64>], columns: usize, budget: &Budget) -> Result<Self, Exhausted> {
        let (order, mut below) = minimum_degree(neighbours(rows, columns), budget)?;
        let mut place = vec![usize::MAX; columns];
        order.iter().enumerate().for_each(|(at, &column)| place[column] = at);
        for later in &mut below {
            later.iter_mut().for_each(|column| *column = place[*column as usize] as u32);
            later.sort_unstable();
        }
        let values = below.iter().map(|later| vec![0.0; later.len()]).collect();
        Ok(Self { diagonal: vec![0.0; order.len()], order, place, below, values })
    }

    /// About how many multiplications one factorisation takes.
    pub fn cost(&self) -> usize {
        self.below.iter().map(|later| 20 + later.len() * later.len() / 2).sum()
    }

    /// Factors JᵀJ + `damping` I, column by column.
    pub fn factor(&mut self, rows: &[Row<f64>], damping: f64) {
        self.assemble(rows, damping);
        let size = self.order.len();
        let mut work = vec![0.0; size];
        // The earlier columns whose next entry is in each row, and which entry that is.
        let mut waiting: Vec<Vec<(usize, usize)>> = vec![Vec::new(); size];
        for column in 0..size {
            work[column] = self.diagonal[column];
            for (&at, &value) in self.below[column].iter().zip(&self.values[column]) {
                work[at as usize] = value;
            }
            for (earlier, from) in std::mem::take(&mut waiting[column]) {
                let (places, values) =
                    (&self.below[earlier][from..], &self.values[earlier][from..]);
                take_multiple(&mut work, places, values, values[0] * self.diagonal[earlier]);
                if let Some(&next) = places.get(1) {
                    waiting[next as usize].push((earlier, from + 1));
                }
            }
            // In exact arithmetic no pivot is below the damping.
            let pivot = work[column].max(damping);
            self.diagonal[column] = pivot;
            for (&at, value) in self.below[column].iter().zip(&mut self.values[column]) {
                *value = work[at as usize] / pivot;
            }
            if let Some(&next) = self.below[column].first() {
                waiting[next as usize].push((column, 0));
            }
        }
    }

    /// Solves the factored system. Columns that J does not use get zero.
    pub fn solve(&self, right: &[f64]) -> Vec<f64> {
        let mut work: Vec<f64> = self.order.iter().map(|&column| right[column]).collect();
        for at in 0..work.len() {
            let factor = work[at];
            if factor != 0.0 {
                take_multiple(&mut work, &self.below[at], &self.values[at], factor);
            }
        }
        let mut solution = vec![0.0; right.len()];
        for at in (0..work.len()).rev() {
            let entries = self.below[at].iter().zip(&self.values[at]);
            let known: f64 = entries.map(|(&later, value)| value * work[later as usize]).sum();
            work[at] = work[at] / self.diagonal[at] - known;
            solution[self.order[at]] = work[at];
        }
        solution
    }

    fn assemble(&mut self, rows: &[Row<f64>], damping: f64) {
        self.diagonal.fill(damping);
        self.values.iter_mut().for_each(|values| values.fill(0.0));
        for row in rows {
            for &(first, a) in row {
                let first = self.place[first];
                self.diagonal[first] += a * a;
                for &(second, b) in row {
                    let second = self.place[second];
                    if second > first
                        && let Ok(at) = self.below[first].binary_search(&(second as u32))
                    {
                        self.values[first][at] += a * b;
                    }
                }
            }
        }
    }
}

fn take_multiple(work: &mut [f64], places: &[u32], values: &[f64], factor: f64) {
    let (Some(&first), Some(&last)) = (places.first(), places.last()) else { return };
    // Nearly all the work is in the dense corner, where the places are consecutive.
    if (last - first) as usize + 1 == places.len() {
        let run = &mut work[first as usize..=last as usize];
        run.iter_mut().zip(values).for_each(|(entry, value)| *entry -= factor * value);
    } else {
        places.iter().zip(values).for_each(|(&at, value)| work[at as usize] -= factor * value);
    }
}

/// For each column, the columns that share a row with it, itself included.
fn neighbours(rows: &[Row<f64>], columns: usize) -> Vec<Vec<u32>> {
    let mut near = vec![Vec::new(); columns];
    for row in rows {
        for &(column, _) in row {
            near[column].extend(row.iter().map(|&(other, _)| other as u32));
        }
    }
    for list in &mut near {
        list.sort_unstable();
        list.dedup();
    }
    near
}

/// An order of elimination that makes little fill, and each column's neighbours when its turn came.
fn minimum_degree(
    mut near: Vec<Vec<u32>>,
    budget: &Budget,
) -> Result<(Vec<usize>, Vec<Vec<u32>>), Exhausted> {
    let used = near.iter().enumerate().filter(|(_, list)| !list.is_empty());
    let mut queue: BinaryHeap<_> = used.map(|(at, list)| Reverse((list.len(), at))).collect();
    let (mut order, mut below) = (Vec::new(), Vec::new());
    while let Some(Reverse((degree, column))) = queue.pop() {
        if degree != near[column].len() {
            continue;
        }
        budget.check()?;
        // Columns with the very same neighbours go together, since they add no fill of their own.
        let clique = near[column].clone();
        let (twins, rest): (Vec<u32>, Vec<u32>) =
            clique.iter().partition(|&&other| near[other as usize] == clique);
        for (at, &twin) in twins.iter().enumerate() {
            near[twin as usize] = Vec::new();
            order.push(twin as usize);
            below.push([&twins[at + 1..], &rest].concat());
        }
        for &other in &rest {
            let list = &mut near[other as usize];
            list.retain(|member| twins.binary_search(member).is_err());
            *list = union(list, &rest);
            queue.push(Reverse((list.len(), other as usize)));
        }
    }
    Ok((order, below))
}

fn union(first: &[u32], second: &[u32]) -> Vec<u32> {
    let mut both = Vec::with_capacity(first.len() + second.len());
    let (mut i, mut j) = (0, 0);
    while i < first.len() && j < second.len() {
        let (a, b) = (first[i], second[j]);
        both.push(a.min(b));
        i += usize::from(a <= b);
        j += usize::from(b <= a);
    }
    both.extend_from_slice(&first[i..]);
    both.extend_from_slice(&second[j..]);
    both
}

#[cfg(test)]
mod tests {
    use super::super::{Field, dot, tidy};
    use super::*;

    #[test]
    fn the_solution_satisfies_the_damped_equations() {
        let mut rng = fastrand::Rng::with_seed(3);
        let mut row = || tidy((0..4).map(|_| (rng.usize(..40), f64::random(&mut rng))).collect());
        let rows: Vec<Row<f64>> = (0..60).map(|_| row()).collect();
        let mut normal = NormalEquations::new(&rows, 40, &Budget::default()).unwrap();
        normal.factor(&rows, 0.5);
        let mut right = vec![0.0; 40];
        rows.iter().flatten().for_each(|&(at, value)| right[at] += value);
        let solution = normal.solve(&right);
        for row in &rows {
            row.iter().for_each(|&(at, value)| right[at] -= value * dot(row, &solution));
        }
        assert!(right.iter().zip(&solution).all(|(left, x)| (left - 0.5 * x).abs() < 1e-10));
    }
}
