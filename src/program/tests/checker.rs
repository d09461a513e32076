//! The checker accepts the search's derivations, and none that has been tampered with.

use std::sync::Arc;

use super::*;
use crate::program::axioms::{Derivation, Rule, Step, replay};
use crate::program::exact::affine::Affine;
use crate::program::exact::real::Real;
use crate::program::term::{Op, Shape, Term};

/// Between them they use every rule.
const PROGRAMS: [&str; 2] = [
    "rotate([0, 90, 20]) difference() {
       union() { linear_extrude(2) polygon([[0, 0], [1, 5], [-3, 0]]); cube([8, 6, 2]); }
       translate([4, 3, 5]) rotate([180, 0, 0]) cylinder(h = 9, r = 1, $fn = 6);
       intersection() { sphere(1); cube(1); }
       hull() { sphere(2); cube(1); }
       minkowski() { sphere(1); cube(2); }
       rotate(5) cube(1);
     }",
    "BeginXtrd(0, 1); Rect(0, 0, 1, 2); EndXtrd; Move3D(1, 0, 0); BeginXtrd(0, 3); Oval(0, 0, 1, 1); EndXtrd;",
];

fn derivation(text: &str) -> (Term, Vec<Step>) {
    let (assertion, budget) = (program(text).0.assertion.clone(), Budget::default());
    let steps = Derivation::of(&assertion, &budget).unwrap().trimmed(&budget).unwrap().steps;
    (assertion, steps)
}

/// Terms that are each a different region from this one, or a different picture.
fn forgeries(term: &Term) -> Vec<Term> {
    let nudge = Affine::shift([Real::ratio(1, 1_000_000), Real::ZERO, Real::ratio(1, 1_000_000)]);
    let mut forgeries = vec![
        Term::empty(),
        Term::new(Op::Union, vec![term.clone(), Term::shape(Shape::Cube, nudge.clone())]),
    ];
    let with_op = |op| Term::new(op, term.parts().to_vec());
    match term.op() {
        Op::Shape(shape, place) => {
            forgeries.push(Term::shape(shape.clone(), place.after(&nudge)));
            forgeries.push(Term::shape(Shape::cylinder(77), (**place).clone()));
        }
        Op::Transform(map) => forgeries.push(with_op(Op::Transform(Arc::new(nudge.after(map))))),
        Op::Union | Op::Difference => forgeries.push(with_op(Op::Intersection)),
        _ => forgeries.push(with_op(Op::Difference)),
    }
    for index in 0..term.parts().len() {
        for forged in forgeries_of_part(&term.parts()[index]) {
            let mut whole = term.clone();
            whole.parts_mut()[index] = forged;
            forgeries.push(whole);
        }
    }
    forgeries
}

fn forgeries_of_part(part: &Term) -> Vec<Term> {
    forgeries(part).into_iter().take(4).collect()
}

#[test]
fn every_forged_result_is_rejected_at_its_own_step() {
    let mut rules = std::collections::BTreeSet::new();
    for (assertion, steps) in PROGRAMS.map(derivation) {
        assert!(replay(&assertion, &steps, &mut Default::default()).is_ok());
        for step in &steps {
            rules.insert(step.rule.wording().0);
            for after in forgeries(&step.after).into_iter().filter(|forged| *forged != step.after) {
                let forged = [Step { after, path: Vec::new(), ..step.clone() }];
                assert_eq!(
                    replay(&step.before, &forged, &mut Default::default()),
                    Err(0),
                    "{}",
                    forged[0].after
                );
            }
        }
    }
    assert_eq!(rules.len(), 14, "{rules:?}");
}

#[test]
fn a_step_left_out_misplaced_or_misnamed_is_rejected() {
    let (assertion, steps) = derivation(PROGRAMS[0]);
    let form = replay(&assertion, &steps, &mut Default::default());
    for index in 0..steps.len() {
        let tampered: [fn(&mut Vec<Step>, usize); 3] = [
            |steps, index| drop(steps.remove(index)),
            |steps, index| steps[index].path.push(0),
            |steps, index| steps[index].rule = Rule::Gather,
        ];
        for tamper in tampered {
            let mut steps = steps.clone();
            tamper(&mut steps, index);
            assert_ne!(replay(&assertion, &steps, &mut Default::default()), form);
        }
    }
}

#[test]
fn a_turn_that_is_no_symmetry_is_rejected() {
    let hexagon = Term::shape(Shape::cylinder(6), Affine::identity());
    let replays = |degrees: i64| {
        let turn = Affine::turn(2, &degrees.into());
        let after = Term::shape(Shape::cylinder(6), turn.clone());
        let step = Step {
            rule: Rule::Symmetry(Box::new(turn)),
            path: Vec::new(),
            before: hexagon.clone(),
            after,
        };
        replay(&hexagon, &[step], &mut Default::default()).is_ok()
    };
    assert_eq!([120, 90, 61].map(replays), [true, false, false]);
}
