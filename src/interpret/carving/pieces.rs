//! Whether cuts have parted a workpiece, as far as its probes can tell.

use super::workpiece::Workpiece;
use crate::support::Partition;

impl Workpiece<'_> {
    /// The share of the material that is not in the largest piece. Stretches of neighbouring probes
    /// that overlap are of one piece. A view can miss a thin link, so the best view counts.
    pub fn loose_share(&self) -> f64 {
        let (probes, mut firsts) = (self.probes, vec![0]);
        for probe in 0..probes.rays.len() {
            firsts.push(firsts[probe] + self.hits_of(probe).len() / 2);
        }
        let stretches = |probe: usize| {
            let ranges = self
                .hits_of(probe)
                .chunks_exact(2)
                .map(|pair| [pair[0].distance, pair[1].distance]);
            (firsts[probe]..).zip(ranges)
        };
        let mut pieces = Partition::new(firsts[probes.rays.len()]);
        for &[a, b] in &probes.neighbours {
            for (own, [from, to]) in stretches(a) {
                let touching = stretches(b).filter(|(_, other)| other[0] < to && from < other[1]);
                touching.for_each(|(other, _)| pieces.join(own, other));
            }
        }
        let mut lengths = vec![0.0; firsts[probes.rays.len()]];
        let mut views = vec![[0.0_f64; 2]; probes.views.len()];
        for (place, probe) in
            probes.rays.iter().enumerate().filter(|(_, probe)| probe.cut.is_none())
        {
            for (stretch, [from, to]) in stretches(place) {
                let (piece, [largest, all]) =
                    (&mut lengths[pieces.find(stretch)], &mut views[probe.view]);
                *piece += to - from;
                (*largest, *all) = (largest.max(*piece), *all + to - from);
            }
        }
        let shares = views
            .into_iter()
            .filter(|[_, all]| *all > 0.0)
            .map(|[largest, all]| 1.0 - largest / all);
        shares.reduce(f64::min).unwrap_or(0.0)
    }
}
