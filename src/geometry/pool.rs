//! A set of points in which those within the tolerance of each other are one.

use std::collections::HashMap;

use nalgebra::Point;

use super::bounds::Bounds;

/// Distinct points, numbered as they come. The first to come to a place stands for it.
#[derive(Clone, Debug)]
pub(crate) struct PointPool<const D: usize> {
    points: Vec<Point<f64, D>>,
    tiles: HashMap<[i64; D], Vec<usize>>,
    tolerance: f64,
}

impl<const D: usize> PointPool<D> {
    pub fn new(tolerance: f64) -> Self {
        Self { points: Vec::new(), tiles: HashMap::new(), tolerance }
    }

    pub fn distinct(
        points: impl IntoIterator<Item = Point<f64, D>>,
        tolerance: f64,
    ) -> Vec<Point<f64, D>> {
        let mut pool = Self::new(tolerance);
        points.into_iter().for_each(|point| _ = pool.insert(point));
        pool.points
    }

    pub fn insert(&mut self, point: Point<f64, D>) -> usize {
        self.find(point).unwrap_or_else(|| {
            // Filed under every tile that it reaches into, so that a search needs only one.
            let mut tiles: Vec<_> =
                Bounds::of([point]).grown(self.tolerance).corners().map(|c| self.tile(c)).collect();
            tiles.sort_unstable();
            tiles.dedup();
            for tile in tiles {
                self.tiles.entry(tile).or_default().push(self.points.len());
            }
            self.points.push(point);
            self.points.len() - 1
        })
    }

    pub fn find(&self, point: Point<f64, D>) -> Option<usize> {
        let mut near = self.tiles.get(&self.tile(point))?.iter().copied();
        near.find(|&known| (self.points[known] - point).norm() <= self.tolerance)
    }

    pub fn points(&self) -> &[Point<f64, D>] {
        &self.points
    }

    fn tile(&self, point: Point<f64, D>) -> [i64; D] {
        std::array::from_fn(|k| (point[k] / (16.0 * self.tolerance)).round() as i64)
    }
}
