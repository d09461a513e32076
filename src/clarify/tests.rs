//! Against the paper's table, brute force, and the solver run anew.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::element::ElementId;
use super::*;
use crate::drawing::{HiddenLines, Projection, Settings, Sheet, Style};
use crate::interpret::{Options, Term, solve_sheet};

pub(super) const OCTAHEDRON: &[u8] = include_bytes!("../../samples/octahedron.dxf");
pub(super) const POCKETS_2: &[u8] = include_bytes!("../../tests/drawings/pockets-2.dxf");
pub(super) const POCKETS_6: &[u8] = include_bytes!("../../samples/pockets.dxf");

pub(super) fn read(name: &str, bytes: &[u8]) -> Solutions {
    let sheet = Sheet::from_bytes(name, bytes).unwrap();
    solve_sheet(&sheet, &Settings::default(), &Options::default(), &Budget::default()).unwrap().1
}

fn solved(drawing: &Drawing) -> Solutions {
    solve(drawing, &Options::default(), &Budget::default()).unwrap()
}

pub(super) fn numbers(solutions: &Solutions) -> impl Iterator<Item = Count> + use<> {
    (1..=solutions.count().to_u64().unwrap()).map(Count::from)
}

/// The smallest critical sets of one row of a truth table, as columns counted from 1.
fn sets_of(rows: &[Vec<bool>], picked: usize, stated: impl Fn(usize) -> bool) -> Vec<Vec<usize>> {
    let rows: Vec<Assignment> = rows.iter().map(|row| row.iter().copied().collect()).collect();
    let diagram = Diagram::of(&rows).unwrap();
    let mut facts = vec![Vec::new(); diagram.layers.len()];
    for (var, term) in diagram.terms.entries().filter(|&(var, _)| stated(var.into())) {
        if let Term::Open { level, .. } = *term {
            facts[level]
                .push(Element(ElementId::Edge(usize::from(var).into())).is(rows[picked][var]));
        }
    }
    let sets = CriticalSets::among(&diagram, &rows[picked], facts, &Budget::default()).unwrap();
    let column = |fact: &Fact| fact.element.to_string()[1..].parse().unwrap();
    let mut all: Vec<Vec<usize>> =
        sets.iter().map(|set| set.iter().map(column).collect()).collect();
    assert_eq!(sets.count(), all.len() as u64);
    all.sort();
    all
}

#[test]
fn table_1_of_the_paper() {
    let edges = "11100 11010 11110 00110 10101 11101 01001 10011 11011 01001 10111 00110 \
                 11111 11111 11111 01001 11111 11111 00110 11111 11111 11111 00110 01001";
    let solid = |k: usize| edges.split(' ').map(|edge| edge.as_bytes()[k] == b'1').collect();
    let rows: Vec<Vec<bool>> = (0..5).map(solid).collect();
    assert_eq!(sets_of(&rows, 4, |_| true), [[3]]);
    let pairs = sets_of(&rows, 0, |_| true);
    assert!(pairs.iter().all(|set| set.len() == 2));
    assert!([[1, 8], [2, 5], [19, 24]].iter().all(|pair| pairs.contains(&pair.to_vec())));
}

#[test]
fn random_families_agree_with_brute_force() {
    const COLUMNS: usize = 8;
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..120 {
        let codes: BTreeSet<u8> = (0..random.usize(1..60)).map(|_| random.u8(..)).collect();
        let codes: Vec<u8> = codes.into_iter().collect();
        let bits = |code: u8| (0..COLUMNS).filter(move |bit| code >> bit & 1 == 1);
        let row = |&code: &u8| (0..COLUMNS).map(|bit| code >> bit & 1 == 1).collect();
        let rows: Vec<Vec<bool>> = codes.iter().map(row).collect();
        let picked = random.usize(..codes.len());
        let stated = if random.bool() { u8::MAX } else { random.u8(..) | random.u8(..) };
        let is_critical = |&set: &u8| {
            set & !stated == 0
                && codes.iter().filter(|&c| (c ^ codes[picked]) & set == 0).count() == 1
        };
        let least = (0..=u8::MAX).filter(is_critical).map(u8::count_ones).min();
        let smallest =
            (0..=u8::MAX).filter(is_critical).filter(|set| Some(set.count_ones()) == least);
        let mut expected: Vec<Vec<usize>> =
            smallest.map(|set| bits(set).map(|bit| bit + 1).collect()).collect();
        expected.sort();
        assert_eq!(sets_of(&rows, picked, |bit| stated >> bit & 1 == 1), expected, "{codes:?}");
    }
}

#[test]
fn each_critical_set_of_each_kind_leaves_only_the_pick() {
    let solutions = read("a.dxf", OCTAHEDRON);
    for number in numbers(&solutions) {
        for kinds in [Kinds::Edges, Kinds::Faces] {
            let sets = critical_sets(&solutions, &number, kinds, &Budget::default()).unwrap();
            assert!(sets.size().is_some() || kinds == Kinds::Edges);
            for set in sets.iter().take(20) {
                assert!(set.iter().all(|fact| fact.element.is_face() == (kinds == Kinds::Faces)));
                let literals = set.iter().map(|fact| fact.literal(&solutions.model));
                assert_eq!(solutions.number_where(literals), Some(number.clone()));
            }
        }
    }
}

/// Each way of settling, written and read back, gives the picked solid alone.
fn assert_settles(solutions: &Solutions, number: &Count) -> Clarification {
    let found = clarify(solutions, number, &Budget::default()).unwrap();
    let (volume, folder) =
        (solutions.solid(number).unwrap().volume(), tempfile::tempdir().unwrap());
    assert!(found.left == 1 && !found.views.is_empty());
    for views in [&found.views, &found.sections].into_iter().filter(|views| !views.is_empty()) {
        for name in ["sheet.dxf", "sheet.svg", "sheet.pdf"] {
            let file = folder.path().join(name);
            solutions.drawing.with_added(views).save_sheet(&file).unwrap();
            let anew = read(name, &std::fs::read(file).unwrap());
            assert_eq!(anew.count(), 1, "solid {number} with {} as {name}", views[0]);
            assert_eq!(anew.drawing.projection, solutions.drawing.projection);
            assert!((anew.solid(&1.into()).unwrap().volume() / volume - 1.0).abs() < 1e-5);
        }
    }
    found
}

#[test]
fn the_written_sheet_has_one_solid_in_both_projections() {
    for (bytes, projection) in [(OCTAHEDRON, Projection::Third), (POCKETS_2, Projection::First)] {
        let solutions = solved(&Drawing { projection, ..read("a.dxf", bytes).drawing });
        numbers(&solutions).for_each(|number| _ = assert_settles(&solutions, &number));
    }
}

#[test]
fn a_drawing_with_hidden_lines_drawn_solid_gets_a_view_of_that_kind() {
    let mut drawing = read("a.dxf", POCKETS_2).drawing;
    drawing.hidden_lines = HiddenLines::Solid;
    drawing.views.iter_mut().flat_map(|v| &mut v.strokes).for_each(|s| s.style = Style::Solid);
    let found = assert_settles(&solved(&drawing), &1.into());
    assert!(found.views[0].view.strokes.iter().all(|stroke| stroke.style == Style::Solid));
}

#[test]
fn rivals_differ_in_the_added_view_and_the_pick_does_not() {
    let (solutions, budget) = (read("a.dxf", OCTAHEDRON), Budget::default());
    let found = clarify(&solutions, &3.into(), &budget).unwrap();
    assert_eq!(found.views.len(), 1);
    let all = comparisons(&solutions, &3.into(), &found.views[0], 20, &budget).unwrap();
    let same = all.iter().filter(|one| one.extra.is_empty() && one.missing.is_empty());
    assert_eq!((all.len(), same.map(|one| one.number.clone()).collect()), (13, vec![3.into()]));
}

#[test]
fn any_of_47_billion_is_reached_in_40_questions() {
    let solutions = Arc::new(read("a.dxf", POCKETS_6));
    let mut random = fastrand::Rng::with_seed(6);
    for number in [1, 46_959_933_962, random.u64(1..46_959_933_962)].map(Count::from) {
        let meant = solutions.assignment(&number).unwrap();
        let mut left = Narrowing::new(solutions.clone()).unwrap();
        while let Some(Question { element, .. }) = left.question() {
            left =
                left.answer(element.is(element.literal(&solutions.model).holds(&meant))).unwrap();
        }
        assert!(left.answers().len() <= 40);
        assert_eq!((left.count(), left.number(&1.into())), (1.into(), Some(number)));
    }
}

#[test]
fn answers_split_the_solids_as_the_question_says() {
    let solutions = Arc::new(read("a.dxf", OCTAHEDRON));
    let all = Narrowing::new(solutions.clone()).unwrap();
    let having = |element: Element| {
        let has =
            |n: &Count| element.literal(&solutions.model).holds(&solutions.assignment(n).unwrap());
        numbers(&solutions).filter(has).collect::<Vec<_>>()
    };
    let Question { element, share } = all.question().unwrap();
    let unevenness = |element| (2 * having(element).len()).abs_diff(13);
    assert_eq!(Some(unevenness(element)), all.open().map(unevenness).min());
    assert!((share * 13.0 - having(element).len() as f64).abs() < 1e-9);

    let yes = all.answer(element.is(true)).unwrap();
    assert_eq!((1..).map_while(|at| yes.number(&at.into())).collect::<Vec<_>>(), having(element));
    assert_eq!((all.certainty(element), yes.certainty(element)), (None, Some(true)));
    let no = element.is(false);
    assert_eq!(yes.answer(no).unwrap_err(), AnswerError::Impossible(no));
    let stranger: Element = "f9999".parse().unwrap();
    assert_eq!(all.answer(stranger.is(true)).unwrap_err(), AnswerError::NoSuchElement(stranger));
}

#[test]
fn an_added_view_stands_inside_a_sheets_own_border_if_there_is_room() {
    let (folder, budget) = (tempfile::tempdir().unwrap(), Budget::default());
    let file = folder.path().join("settled.dxf");
    for (spare, has_new_border) in [(200.0, false), (0.0, true)] {
        let mut page = crate::drawing::Layout::of(&read("a.dxf", OCTAHEDRON).drawing).page;
        page.bounds.max.x += spare;
        page.rectangle(page.bounds, crate::Role::Frame);
        let sheet = Sheet::from_bytes("a.dxf", &page.to_bytes(&file).unwrap()).unwrap();
        let (reading, solutions) =
            solve_sheet(&sheet, &Settings::default(), &Options::default(), &budget).unwrap();
        let views = clarify(&solutions, &4.into(), &budget).unwrap().views;
        let notes = save_settled(&file, (&sheet, &reading), &views, &solutions.options, &budget);
        assert!(notes.unwrap()[0].contains("at true size"));
        let bytes = std::fs::read(&file).unwrap();
        assert_eq!(read("b.dxf", &bytes).count(), 1);
        let texts = Sheet::from_bytes("b.dxf", &bytes).unwrap().texts;
        assert_eq!(texts.iter().any(|it| it.text == "TITLE"), has_new_border);
    }
}
