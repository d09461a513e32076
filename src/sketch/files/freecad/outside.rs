//! Outside geometry in files from before FreeCAD 1.0, which do not hold it.
//!
//! It is fixed, and a sketch is saved solved, so the constraints that use it say where it is. What
//! they leave open is chosen at random. An edge that could be straight or round is taken as round
//! if it can be, since that adds no dependency, and FreeCAD does not build a sketch that has one.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::TAU;

use super::geometry::Geometry;
use super::reader::{Outside, Reader};
use super::statement::{Statement, Type};
use crate::geometry::{Bounds2, Point2, heading};
use crate::sketch::files::importer::Entity;
use crate::sketch::model::{Constraint, Kind, PointId, Sketch};
use crate::sketch::solver::system::System;
use crate::support::Budget;

/// A circle that has to be this many times the size of the sketch is a line.
const FLATTEST: f64 = 100.0;
/// Each round of fitting straightens or gives up at least one edge, or else is the last.
const MOST_ROUNDS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Form {
    /// Only its ends are used.
    Points,
    Either,
    /// A line is tangent to it. That is two equations if it is straight and one if it is round, so
    /// with nothing else to go by, no count can be trusted.
    Unknowable,
    Straight,
    Round,
}

/// Those pieces that can be placed.
pub(super) fn inferred(own: &[Option<Geometry>], statements: &[Statement]) -> Outside {
    let uses =
        |statement: &&Statement| !statement.is_reference && pieces(statement).next().is_some();
    let statements: Vec<&Statement> = statements.iter().filter(uses).collect();
    let mut forms = forms(own, &statements);
    forms.retain(|_, form| *form != Form::Unknowable);
    for _ in 0..MOST_ROUNDS {
        let (outside, misfits) = fitted(own, &guesses(own, &statements, &forms), &statements);
        let doubtful: Vec<i64> = misfits
            .iter()
            .copied()
            .filter(|piece| forms.get(piece) == Some(&Form::Either))
            .collect();
        match (misfits.is_empty(), doubtful.is_empty()) {
            (true, _) => return outside,
            (false, true) => forms.retain(|piece, _| !misfits.contains(piece)),
            (false, false) => {
                forms.extend(doubtful.into_iter().map(|piece| (piece, Form::Straight)))
            }
        }
    }
    Outside::new()
}

fn pieces(statement: &Statement) -> impl Iterator<Item = i64> {
    statement.operands.iter().map(|&(index, _)| index).filter(|&index| index < -2)
}

fn own_shape(own: &[Option<Geometry>], index: i64) -> Option<Geometry> {
    *own.get(usize::try_from(index).ok()?)?
}

fn forms(own: &[Option<Geometry>], statements: &[&Statement]) -> BTreeMap<i64, Form> {
    let is_line = |index| {
        matches!(own_shape(own, index), Some(Geometry::Line(_))) || (-2..0).contains(&index)
    };
    let mut forms = BTreeMap::new();
    for Statement { kind, operands, .. } in statements {
        let has_line = operands.iter().any(|&(index, _)| is_line(index));
        let are_whole = operands.iter().all(|&(_, part)| part == 0);
        for (place, &(piece, part)) in operands.iter().enumerate().filter(|(_, it)| it.0 < -2) {
            let form = match (kind, part) {
                (_, 3) => Form::Round,
                (Type::Tangent, 0) if has_line && are_whole => Form::Unknowable,
                (Type::Tangent | Type::Perpendicular, _) if place < 2 => Form::Either,
                (Type::Angle, _) if place < 2 && operands.len() == 3 => Form::Either,
                (Type::Angle, _) if place < 2 => Form::Straight,
                (_, 1..) => Form::Points,
                (Type::OnObject, _) => Form::Either,
                (Type::Equal, _) if !has_line => Form::Round,
                _ => Form::Straight,
            };
            forms.entry(piece).and_modify(|known| *known = form.max(*known)).or_insert(form);
        }
    }
    forms
}

/// Each piece somewhere near what is constrained to it.
fn guesses(
    own: &[Option<Geometry>],
    statements: &[&Statement],
    forms: &BTreeMap<i64, Form>,
) -> Outside {
    let all = own.iter().flatten().flat_map(|shape| [1, 2].map(|part| shape.point(part)));
    let size = Bounds2::of(all.chain([Point2::origin()])).size().norm().max(1.0);
    let mut random = fastrand::Rng::with_seed(0);
    let guess = |(&piece, &form): (&i64, &Form)| {
        let partner = |part: Option<i64>| {
            let names =
                |&(index, own): &(i64, i64)| index == piece && part.is_none_or(|part| part == own);
            let using = statements.iter().filter(|statement| statement.operands.iter().any(names));
            using
                .flat_map(|statement| &statement.operands)
                .find_map(|&(index, part)| Some(own_shape(own, index)?.point(part)))
        };
        let near = partner(None).unwrap_or_default();
        let mut about =
            |place: Point2, share: f64| place + heading(TAU * random.f64()) * size * share;
        let [start, end, center] = [1, 2, 3]
            .map(|part| partner(Some(part)).map_or(about(near, 0.4), |place| about(place, 0.01)));
        let has_ends = statements
            .iter()
            .flat_map(|it| &it.operands)
            .any(|&it| it == (piece, 1) || it == (piece, 2));
        let (radius, ends) =
            ((near - center).norm().max(size / 10.0), has_ends.then_some([start, end]));
        (
            piece,
            if matches!(form, Form::Round | Form::Either) {
                Geometry::Circle { center, radius, ends }
            } else {
                Geometry::Line([start, end])
            },
        )
    };
    forms.iter().map(guess).collect()
}

/// The pieces moved to where the statements hold, and those for which no such place was found.
fn fitted(
    own: &[Option<Geometry>],
    guesses: &Outside,
    statements: &[&Statement],
) -> (Outside, BTreeSet<i64>) {
    let (mut outside, mut misfits) = (Outside::new(), BTreeSet::new());
    for group in groups(guesses, statements) {
        let using = statements
            .iter()
            .filter(|statement| pieces(statement).any(|piece| group.contains(&piece)));
        let mut reader = Reader::new(own, guesses);
        using.for_each(|statement| reader.constrain(statement));
        let entities: Vec<(i64, Entity)> =
            group.iter().filter_map(|&piece| Some((piece, reader.element(piece)?))).collect();
        let sketch = with_only_these_free(&reader, &entities);
        let attempt = System::new(&sketch).solve(&sketch.unknowns(), &Budget::default());
        let solved = attempt
            .ok()
            .filter(|attempt| attempt.holds)
            .map(|attempt| sketch.placed(&attempt.unknowns));
        let shape = |&(piece, entity)| {
            Some((piece, shape_of(solved.as_ref()?, entity, FLATTEST * sketch.size())?))
        };
        match entities.iter().map(shape).collect::<Option<Vec<_>>>() {
            Some(shapes) => outside.extend(shapes),
            None => misfits.extend(group),
        }
    }
    (outside, misfits)
}

/// Pieces that share a statement have to be placed together.
fn groups(guesses: &Outside, statements: &[&Statement]) -> Vec<BTreeSet<i64>> {
    let mut groups: Vec<BTreeSet<i64>> = guesses.keys().map(|&piece| [piece].into()).collect();
    for statement in statements {
        let joined =
            groups.extract_if(.., |group| pieces(statement).any(|piece| group.contains(&piece)));
        let joined: BTreeSet<i64> = joined.flatten().collect();
        groups.extend((!joined.is_empty()).then_some(joined));
    }
    groups
}

fn with_only_these_free(reader: &Reader, entities: &[(i64, Entity)]) -> Sketch {
    let sketch = &reader.importer.sketch;
    let (mut points, mut circles) = (BTreeSet::<PointId>::new(), BTreeSet::new());
    for (_, entity) in entities {
        match *entity {
            Entity::Line(ends) => points.extend(ends),
            Entity::Circle(id) => {
                circles.insert(id);
                points.extend(
                    sketch.circles[id]
                        .ends
                        .into_iter()
                        .flatten()
                        .chain([sketch.circles[id].center]),
                );
            }
            _ => {}
        }
    }
    let held = sketch
        .points
        .ids()
        .filter(|&point| !points.contains(&point) && !reader.importer.is_aid(point));
    let pins = held.map(|point| Constraint::new(Kind::Fixed, &[point]));
    let sizes = sketch.circles.entries().filter(|(id, _)| !circles.contains(id));
    let sizes = sizes
        .map(|(id, circle)| Constraint::new(Kind::Radius, &[]).on(&[id]).valued(circle.radius));
    Sketch {
        constraints: pins.chain(sizes).chain(reader.importer.own().iter().cloned()).collect(),
        ..sketch.clone()
    }
}

fn shape_of(sketch: &Sketch, entity: Entity, largest_radius: f64) -> Option<Geometry> {
    let at = |point| sketch.at(point).xy();
    match entity {
        Entity::Line(ends) => Some(Geometry::Line(ends.map(at))),
        Entity::Circle(id) => {
            let circle = &sketch.circles[id];
            let shape = Geometry::Circle {
                center: at(circle.center),
                radius: circle.radius,
                ends: circle.ends.map(|ends| ends.map(at)),
            };
            (circle.radius > 0.0 && circle.radius < largest_radius).then_some(shape)
        }
        _ => None,
    }
}
