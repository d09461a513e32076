//! Which points a closed mesh encloses, by counting the triangles over them.

use crate::geometry::{ASKEW, Bounds2, Bounds3, Frame, Point2, Point3, Vector3};
use crate::solid::Mesh;

/// Tiles along each side of the grid.
const TILES: usize = 48;

pub(super) struct Parity {
    frame: Frame,
    /// In the frame's coordinates.
    triangles: Vec<[Point3; 3]>,
    room: Bounds2,
    /// The triangles whose boxes reach into each tile.
    tiles: Vec<Vec<u32>>,
}

impl Parity {
    pub fn new(mesh: &Mesh, bounds: &Bounds3) -> Self {
        // Nearly through the thinnest way, where few triangles overlap, but along no face.
        let frame = Frame::facing(Vector3::ith(bounds.size().imin(), 100.0) + Vector3::from(ASKEW));
        let triangles: Vec<_> = mesh.corners().map(|it| it.map(|at| seen(&frame, at))).collect();
        let room = Bounds2::of(triangles.iter().flatten().map(|corner| corner.xy()));
        let mut parity = Self { frame, triangles, room, tiles: vec![Vec::new(); TILES * TILES] };
        for index in 0..parity.triangles.len() {
            let bounds = Bounds2::of(parity.triangles[index].map(|corner| corner.xy()));
            let [[left, low], [right, high]] = [bounds.min, bounds.max].map(|at| parity.tile(at));
            for row in low..=high {
                let tiles = &mut parity.tiles[row * TILES..][left..=right];
                tiles.iter_mut().for_each(|tile| tile.push(index as u32));
            }
        }
        parity
    }

    pub fn encloses(&self, point: Point3) -> bool {
        let point = seen(&self.frame, point);
        let [column, row] = self.tile(point.xy());
        let is_over = |index: &&u32| {
            let [a, b, c] = &self.triangles[**index as usize];
            let area = |p: &Point3, q: &Point3| {
                (p.x - point.x) * (q.y - point.y) - (p.y - point.y) * (q.x - point.x)
            };
            let (u, v, w) = (area(b, c), area(c, a), area(a, b));
            u * v > 0.0 && v * w > 0.0 && (u * a.z + v * b.z + w * c.z) / (u + v + w) > point.z
        };
        self.tiles[row * TILES + column].iter().filter(is_over).count() % 2 == 1
    }

    fn tile(&self, point: Point2) -> [usize; 2] {
        let share = (point - self.room.min).component_div(&self.room.size());
        [share.x, share.y].map(|share| ((share * TILES as f64) as usize).min(TILES - 1))
    }
}

fn seen(frame: &Frame, point: Point3) -> Point3 {
    let flat = frame.project(point);
    Point3::new(flat.x, flat.y, frame.height(point))
}
