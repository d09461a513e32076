//! Faces that are too thin to be asked whether they bound material. A part has those that close it.

use crate::solid::{EdgeId, Face, Wireframe};
use crate::support::Arena;

/// For each edge, how much more often some faces walk it one way than the other.
struct Balance(Arena<EdgeId, i32>);

impl Balance {
    fn add(&mut self, face: &Face, facing: Option<bool>, times: i32) {
        for (side, is_outward) in face.sides().filter_map(|side| Some((side, facing?))) {
            self.0[side.edge] += if is_outward == side.forward { times } else { -times };
        }
    }

    /// How far the rim of a face is from closed, once its facing is changed.
    fn change(&mut self, face: &Face, from: Option<bool>, to: Option<bool>) -> i32 {
        self.add(face, from, -1);
        self.add(face, to, 1);
        face.sides().map(|side| self.0[side.edge].abs()).sum()
    }
}

/// The facings of some faces, with slivers put in, left out or turned over until every edge is
/// walked as often one way as the other. `None` if that does not come about.
pub(super) fn closed(
    faces: &[&Face],
    mut facings: Vec<Option<bool>>,
    slivers: &[usize],
    wireframe: &Wireframe,
) -> Option<Vec<Option<bool>>> {
    let mut balance = Balance(wireframe.edges.map(|_| 0));
    faces.iter().zip(&facings).for_each(|(face, &facing)| balance.add(face, facing, 1));
    while balance.0.iter().any(|&surplus| surplus != 0) {
        let changes =
            slivers.iter().flat_map(|&it| [None, Some(true), Some(false)].map(|to| (it, to)));
        let gain = |(sliver, to): (usize, Option<bool>)| {
            let after = balance.change(faces[sliver], facings[sliver], to);
            (balance.change(faces[sliver], to, facings[sliver]) - after, sliver, to)
        };
        let (_, sliver, to) = changes.map(gain).filter(|it| it.0 > 0).max()?;
        balance.change(faces[sliver], std::mem::replace(&mut facings[sliver], to), to);
    }
    facings.iter().any(Option::is_some).then_some(facings)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solid::Solid;
    use crate::solid::blocks::block;

    #[test]
    fn only_a_sliver_is_put_in_or_turned_over_to_close_a_part() {
        let cube = Solid::from_triangles(&block([0; 3], [1; 3]).triangles()).unwrap();
        let faces: Vec<&Face> = cube.complex().faces.iter().collect();
        let whole = vec![Some(true); 6];
        for wrong in [None, Some(false)] {
            let spoilt = [&[wrong], &whole[1..]].concat();
            let with = |slivers| closed(&faces, spoilt.clone(), slivers, &cube.complex().wireframe);
            assert_eq!([with(&[0, 3]), with(&[3])], [Some(whole.clone()), None]);
        }
    }
}
