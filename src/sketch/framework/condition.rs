//! The pure condition of an isostatic framework: the polynomial that vanishes at its special
//! positions (White and Whiteley; Akaho, chapter 3).
//!
//! With one part held still it is the determinant of the rigidity matrix. That splits into
//! blocks, and a rigid part within a block splits off its own condition and stays as a body. What
//! is left is expanded by the columns of each joint and body: every way of dealing the bars to
//! them, a fan, gives one signed product of brackets.

use std::collections::{BTreeMap, BTreeSet};

use super::blocks::blocks;
use super::brackets::{Bracket, Polynomial, sign_of_order};
use super::pebble::PebbleGame;
use super::{Bar, numbered};
use crate::sketch::model::{PointId, Sketch};
use crate::support::{Budget, Exhausted};

/// A factor is left unexpanded beyond this many terms, or this many joints and bodies.
pub(crate) const MOST_TERMS: usize = 20_000;
const MOST_PIECES: usize = 40;
/// Rigid parts are looked for in blocks of up to this many bars.
const MOST_BARS: usize = 2_000;

/// One factor of a pure condition.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Factor {
    /// None if it has too many terms to write out.
    pub polynomial: Option<Polynomial>,
    pub meaning: Meaning,
    /// How far it is from vanishing where the sketch stands, from 0 to 1.
    pub margin: Option<f64>,
}

impl Factor {
    /// A margin below this is zero, to the accuracy with which a special position is solved.
    pub const VANISHED: f64 = 1e-4;
}

/// What it means for a factor to vanish.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Meaning {
    /// Three points are in line, or four in one plane.
    Flat(Vec<PointId>),
    /// The lines of three bars meet in a point or are parallel.
    Concurrent(Vec<Bar>),
    /// Six points lie on one conic.
    Conic(Vec<PointId>),
    /// The lines of six bars lie in one linear complex.
    Complex(Vec<Bar>),
    /// These bars can bear a stress with no load. No simpler words are known.
    Stress(Vec<Bar>),
}

impl Meaning {
    /// The points that it speaks of.
    #[cfg(feature = "window")]
    pub fn points(&self) -> Vec<PointId> {
        match self {
            Self::Flat(points) | Self::Conic(points) => points.clone(),
            Self::Concurrent(bars) | Self::Complex(bars) | Self::Stress(bars) => bars.concat(),
        }
    }
}

/// Something that moves as one.
#[derive(Clone, Debug)]
pub(super) enum RigidBody {
    Joint(PointId),
    Body(Vec<PointId>),
    /// A plane body, less the point held still that it turns about.
    Hinged(PointId, Vec<PointId>),
}

/// Collects the factors of one sketch.
pub(super) struct Factoriser<'a> {
    pub sketch: &'a Sketch,
    pub budget: &'a Budget,
    pub factors: Vec<Factor>,
}

impl RigidBody {
    pub fn points(&self) -> &[PointId] {
        match self {
            Self::Joint(point) => std::slice::from_ref(point),
            Self::Body(points) | Self::Hinged(_, points) => points,
        }
    }

    fn freedoms(&self, axes: usize) -> usize {
        match self {
            Self::Joint(_) => axes,
            Self::Body(_) => axes * (axes + 1) / 2,
            Self::Hinged(..) => 1,
        }
    }

    /// The minor of its columns and the rows of some bars, each with its own end first.
    fn minor(&self, bars: &[Bar]) -> Polynomial {
        let far_ends = bars.iter().map(|bar| bar[1]);
        match *self {
            Self::Joint(p) => {
                Polynomial::of_points(&[p].into_iter().chain(far_ends).collect::<Vec<_>>())
            }
            Self::Body(_) => Polynomial::of_lines(bars),
            Self::Hinged(pivot, _) => Polynomial::of_points(&[pivot, bars[0][0], bars[0][1]]),
        }
    }
}

/// The pieces and bars of each block, in the order in which they can be placed. Points that are
/// in no piece are held still. None unless the bars are just enough.
pub(super) fn in_blocks(
    pieces: &[RigidBody],
    bars: &[Bar],
    axes: usize,
) -> Option<Vec<(Vec<RigidBody>, Vec<Bar>)>> {
    let needs: Vec<usize> = pieces.iter().map(|piece| piece.freedoms(axes)).collect();
    let rows: Vec<Vec<usize>> =
        holders(pieces, bars).iter().map(|ends| ends.iter().flatten().copied().collect()).collect();
    let blocks = blocks(&needs, &rows)?.into_iter().map(|block| {
        let pieces = block.nodes.iter().map(|&node| pieces[node].clone()).collect();
        (pieces, block.rows.iter().map(|&row| bars[row]).collect())
    });
    Some(blocks.collect())
}

/// The piece at each end of each bar.
fn holders(pieces: &[RigidBody], bars: &[Bar]) -> Vec<[Option<usize>; 2]> {
    let places =
        pieces.iter().enumerate().flat_map(|(at, p)| p.points().iter().map(move |&v| (v, at)));
    let piece_of: BTreeMap<PointId, usize> = places.collect();
    bars.iter().map(|bar| bar.map(|end| piece_of.get(&end).copied())).collect()
}

/// The joints and bars that are left when `ground` is held still.
pub(super) fn held_at(ground: &[PointId], bars: &[Bar]) -> (Vec<RigidBody>, Vec<Bar>) {
    let joints: BTreeSet<PointId> = bars.iter().flatten().copied().collect();
    let joints = joints.into_iter().filter(|point| !ground.contains(point)).map(RigidBody::Joint);
    (joints.collect(), outside(ground, bars))
}

fn outside(part: &[PointId], bars: &[Bar]) -> Vec<Bar> {
    bars.iter().copied().filter(|bar| !bar.iter().all(|end| part.contains(end))).collect()
}

impl Factoriser<'_> {
    /// Adds the factors of pieces that are just held by some bars.
    pub fn pieces(&mut self, pieces: &[RigidBody], bars: &[Bar]) -> Result<(), Exhausted> {
        for (pieces, bars) in in_blocks(pieces, bars, self.sketch.axes).unwrap_or_default() {
            self.budget.check()?;
            let all_joints = pieces.iter().all(|piece| matches!(piece, RigidBody::Joint(_)));
            if self.sketch.axes == 2 && all_joints && (3..=MOST_BARS).contains(&bars.len()) {
                self.joints(&pieces, bars)?;
            } else {
                self.expand(&pieces, &bars);
            }
        }
        Ok(())
    }

    /// Adds the factors of one block of plane joints, splitting off its rigid parts.
    fn joints(&mut self, joints: &[RigidBody], mut bars: Vec<Bar>) -> Result<(), Exhausted> {
        let mut loose: BTreeSet<PointId> = joints.iter().map(|joint| joint.points()[0]).collect();
        let still: BTreeSet<PointId> =
            bars.iter().flatten().copied().filter(|p| !loose.contains(p)).collect();
        let as_joints = |loose: BTreeSet<PointId>| loose.into_iter().map(RigidBody::Joint);
        let parts = rigid_parts(&bars);
        // A part that meets the rest at two points acts as one bar between them.
        for part in &parts {
            let mut rest = outside(part, &bars);
            let meets = |point: &PointId| {
                still.contains(point) || rest.iter().flatten().any(|p| p == point)
            };
            if let [a, b] = part.iter().copied().filter(meets).collect::<Vec<_>>()[..] {
                self.part(part, &bars)?;
                rest.push([a, b]);
                loose.retain(|point| [a, b].contains(point) || !part.contains(point));
                return self.pieces(&as_joints(loose).collect::<Vec<_>>(), &rest);
            }
        }
        let mut pieces = Vec::new();
        for part in &parts {
            let (pivots, own): (Vec<PointId>, Vec<PointId>) =
                part.iter().partition(|p| still.contains(p));
            if own.iter().all(|point| loose.contains(point)) {
                self.part(part, &bars)?;
                bars = outside(part, &bars);
                loose.retain(|point| !own.contains(point));
                pieces.push(match pivots.first() {
                    Some(&pivot) => RigidBody::Hinged(pivot, own),
                    None => RigidBody::Body(own),
                });
            }
        }
        pieces.extend(as_joints(loose));
        self.expand(&pieces, &bars);
        Ok(())
    }

    /// Adds the pure condition of a rigid part on its own.
    fn part(&mut self, part: &[PointId], bars: &[Bar]) -> Result<(), Exhausted> {
        let within: Vec<Bar> =
            bars.iter().copied().filter(|bar| bar.iter().all(|p| part.contains(p))).collect();
        let (joints, rest) = held_at(&within[0], &within);
        self.pieces(&joints, &rest)
    }

    fn expand(&mut self, pieces: &[RigidBody], bars: &[Bar]) {
        let Some(sum) = Fans::sum(pieces, bars, self.sketch.axes) else {
            let meaning = Meaning::Stress(bars.to_vec());
            return self.factors.push(Factor { polynomial: None, meaning, margin: None });
        };
        for polynomial in sum.split() {
            let meaning = meaning(&polynomial, pieces, bars);
            let margin = Some(polynomial.margin(self.sketch));
            self.factors.push(Factor { polynomial: Some(polynomial), meaning, margin });
        }
    }
}

/// The largest rigid parts, of three points or more, among independent plane bars.
fn rigid_parts(bars: &[Bar]) -> Vec<Vec<PointId>> {
    let (points, edges) = numbered(bars);
    let mut game = PebbleGame::new(points.len(), 2, 3);
    let mut parts: Vec<Vec<usize>> = Vec::new();
    let added: Vec<_> =
        edges.iter().enumerate().filter(|&(at, &ends)| game.add(at, ends).is_ok()).collect();
    for (_, ends) in added {
        if !parts.iter().any(|part| ends.iter().all(|end| part.binary_search(end).is_ok())) {
            parts.extend(Some(game.rigid_part(*ends)).filter(|part| part.len() > 2));
        }
    }
    parts.sort_by_key(|part| std::cmp::Reverse(part.len()));
    parts.iter().map(|part| part.iter().map(|&vertex| points[vertex]).collect()).collect()
}

fn meaning(polynomial: &Polynomial, pieces: &[RigidBody], bars: &[Bar]) -> Meaning {
    let (points, edges) = numbered(bars);
    let degree = |vertex: usize| edges.iter().flatten().filter(|&&end| end == vertex).count();
    let on_three_bars = |piece: &RigidBody| matches!(piece, RigidBody::Joint(p) if points.binary_search(p).is_ok_and(|v| degree(v) == 3));
    match (&polynomial.terms().take(2).collect::<Vec<_>>()[..], pieces) {
        ([(_, [Bracket::Points(points)])], _) => Meaning::Flat(points.clone()),
        ([(_, [Bracket::Lines(lines)])], _) => Meaning::Complex(lines.clone()),
        (_, [RigidBody::Body(_)]) if bars.len() == 3 => Meaning::Concurrent(bars.to_vec()),
        // With its rigid parts gone, the only such block is K(3,3) less the bar held still.
        (_, [_, _, _, _])
            if (points.len(), bars.len()) == (6, 8) && pieces.iter().all(on_three_bars) =>
        {
            Meaning::Conic(points)
        }
        _ => Meaning::Stress(bars.to_vec()),
    }
}

/// The search through all fans of one block.
struct Fans<'a> {
    pieces: &'a [RigidBody],
    bars: &'a [Bar],
    holders: Vec<[Option<usize>; 2]>,
    /// For each piece, the bars dealt to it, the number it still needs, and the number undealt.
    dealt: Vec<Vec<usize>>,
    needs: Vec<usize>,
    undealt: Vec<usize>,
    steps_left: usize,
    sum: Polynomial,
}

impl<'a> Fans<'a> {
    fn sum(pieces: &'a [RigidBody], bars: &'a [Bar], axes: usize) -> Option<Polynomial> {
        if pieces.len() > MOST_PIECES {
            return None;
        }
        let holders = holders(pieces, bars);
        let mut undealt = vec![0; pieces.len()];
        holders.iter().flatten().flatten().for_each(|&piece| undealt[piece] += 1);
        let needs = pieces.iter().map(|piece| piece.freedoms(axes)).collect();
        let (dealt, sum) = (vec![Vec::new(); pieces.len()], Polynomial::default());
        let mut fans = Self {
            pieces,
            bars,
            holders,
            dealt,
            needs,
            undealt,
            steps_left: 100 * MOST_TERMS,
            sum,
        };
        fans.deal(&mut vec![false; bars.len()]).map(|()| fans.sum)
    }

    /// Deals the bar with the least choice in each way that it can go. None past the limits.
    fn deal(&mut self, done: &mut [bool]) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        let choice = |&bar: &usize| {
            let slack =
                |&piece: &usize| self.needs[piece].min(self.undealt[piece] - self.needs[piece]);
            self.holders[bar].iter().map(|end| end.as_ref().map_or(0, slack)).min()
        };
        let Some(bar) = (0..done.len()).filter(|&bar| !done[bar]).min_by_key(choice) else {
            return self.add_fan();
        };
        let ends: Vec<usize> = self.holders[bar].into_iter().flatten().collect();
        done[bar] = true;
        ends.iter().for_each(|&piece| self.undealt[piece] -= 1);
        for &piece in &ends {
            let others_manage =
                ends.iter().all(|&p| p == piece || self.needs[p] <= self.undealt[p]);
            if self.needs[piece] > 0 && others_manage {
                self.needs[piece] -= 1;
                self.dealt[piece].push(bar);
                self.deal(done)?;
                self.dealt[piece].pop();
                self.needs[piece] += 1;
            }
        }
        ends.iter().for_each(|&piece| self.undealt[piece] += 1);
        done[bar] = false;
        Some(())
    }

    fn add_fan(&mut self) -> Option<()> {
        let mut product = Polynomial::constant(sign_of_order(&self.dealt.concat()));
        for (at, (piece, dealt)) in self.pieces.iter().zip(&self.dealt).enumerate() {
            let own_end_first = |&bar: &usize| {
                let [a, b] = self.bars[bar];
                if self.holders[bar][0] == Some(at) { [a, b] } else { [b, a] }
            };
            product =
                product.times(&piece.minor(&dealt.iter().map(own_end_first).collect::<Vec<_>>()));
            self.steps_left = self.steps_left.checked_sub(product.terms().len())?;
        }
        self.sum.add(&product, 1);
        (self.sum.terms().len() <= MOST_TERMS).then_some(())
    }
}
