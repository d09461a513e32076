//! Places and their ways against a list of all the solids, and the words for them.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::tests::{OCTAHEDRON, POCKETS_2, POCKETS_6, numbers, read};
use super::*;

const WEDGES: &[u8] = include_bytes!("../../samples/wedges.dxf");

fn holds(facts: &[Fact], number: &Count, solutions: &Solutions) -> bool {
    let solid = solutions.assignment(number).unwrap();
    facts.iter().all(|fact| fact.literal(&solutions.model).holds(&solid))
}

#[test]
fn each_solid_is_one_way_at_each_place_and_those_ways_leave_it_alone() {
    for bytes in [OCTAHEDRON, WEDGES, POCKETS_2] {
        let solutions = Arc::new(read("a.dxf", bytes));
        let (places, mut taken) = (ambiguities(&solutions), BTreeSet::new());
        for number in numbers(&solutions) {
            let mut left = Narrowing::new(solutions.clone()).unwrap();
            for (at, place) in places.iter().enumerate() {
                let is_left = |way: &Way| {
                    let mut all = numbers(&solutions).filter(|it| left.has_left(it));
                    all.any(|it| holds(&way.facts, &it, &solutions))
                };
                assert_eq!(left.allows(place), Vec::from_iter(place.ways.iter().map(is_left)));
                let is_own = |&way: &usize| holds(&place.ways[way].facts, &number, &solutions);
                let [own] = Vec::from_iter((0..place.ways.len()).filter(is_own))[..] else {
                    panic!("solid {number} is not made in just one way at {}", place.name)
                };
                taken.insert((at, own));
                let saved = Fact::saved(&place.ways[own].facts, &solutions);
                left = left.answer_all(&Fact::recalled(&saved, &solutions).unwrap()).unwrap();
            }
            assert_eq!((left.count(), left.number(&1.into())), (1.into(), Some(number)));
        }
        assert_eq!(taken.len(), places.iter().map(|place| place.ways.len()).sum::<usize>());
    }
}

#[test]
fn any_plate_with_one_deep_pocket_a_row_is_seven_choices_among_47_billion() {
    let solutions = Arc::new(read("a.dxf", POCKETS_6));
    let places = ambiguities(&solutions);
    assert_eq!((places.len(), places[0].name.as_str()), (36, "pocket 1 at the front left"));
    for place in &places {
        assert_eq!(place.like, 0);
        assert_eq!(Vec::from_iter(place.ways.iter().map(|way| way.words)), ["deep", "shallow"]);
    }
    let mut left = Narrowing::new(solutions.clone()).unwrap();
    let all_shallow = left.apply_to_like_places(&places[0], 1, &places, &Budget::default());
    // Each row and each column needs a deep one, which falls to the last, and a shallow one.
    assert_eq!(all_shallow.unwrap().1, 10);
    for place in places.iter().step_by(7) {
        left = left.answer_all(&place.ways[0].facts).unwrap();
    }
    let (facts, refused) =
        left.apply_to_like_places(&places[1], 1, &places, &Budget::default()).unwrap();
    let left = left.answer_all(&facts).unwrap();
    assert!(refused == 0 && left.count() == 1);
    let volume = solutions.solid(&left.number(&1.into()).unwrap()).unwrap().volume();
    assert!((volume - (130.0 * 130.0 * 20.0 - 100.0 * (6.0 * 12.0 + 30.0 * 6.0))).abs() < 1e-3);
}

#[test]
fn the_example_of_a_way_differs_from_the_shown_solid_only_there() {
    let solutions = Arc::new(read("a.dxf", POCKETS_6));
    let (places, all) = (ambiguities(&solutions), Narrowing::new(solutions.clone()).unwrap());
    let shown = Count::from(31_415_926_535);
    let ways_of = |number: &Count| {
        Vec::from_iter(places.iter().map(|it| holds(&it.ways[0].facts, number, &solutions)))
    };
    let changes = |way: &Way| {
        let example = all.most_like(&shown, &way.facts).unwrap();
        assert!(holds(&way.facts, &example, &solutions));
        ways_of(&example).into_iter().zip(ways_of(&shown)).filter(|(a, b)| a != b).count()
    };
    assert_eq!(BTreeSet::from_iter(places[14].ways.iter().map(changes)), [0, 1].into());
    assert!(vantage(&solutions.solid(&shown).unwrap(), &places[14].faces).z > 0.0);
}

#[test]
fn a_critical_set_is_told_whole_by_feature_and_without_coordinates() {
    for (bytes, most) in [(POCKETS_6, 2), (WEDGES, 2), (OCTAHEDRON, 1)] {
        let (solutions, number) = (read("a.dxf", bytes), Count::from(3));
        let sets = critical_sets(&solutions, &number, Kinds::Both, &Budget::default()).unwrap();
        let set = sets.get(&1.into()).unwrap();
        let told = distinctions(&set, &number, &solutions, &ambiguities(&solutions));
        let facts = BTreeSet::from_iter(told.iter().flat_map(|it| it.facts.clone()));
        assert_eq!(facts, set.into_iter().collect());
        assert!(told.len() <= most, "{told:?}");
        assert!(told.iter().all(|it| !it.statement.contains('(') && !it.subject.contains('(')));
        assert!(bytes != POCKETS_6 || told[0].subject.contains(" pockets, "), "{told:?}");
    }
}

#[test]
fn a_count_too_long_to_read_is_rounded() {
    let roughly = |digits: &str| digits.parse::<Count>().unwrap().roughly();
    assert_eq!(roughly("46959933962"), "46,959,933,962");
    assert_eq!(roughly("16271255119687320314"), "about 1.6 × 10^19");
}
