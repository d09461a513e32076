//! Writes a history for build123d, in its algebra mode.

use super::{AXES, COLUMNS, Writer, has_arcs, lone};
use crate::history::design::{Corner, Feature, Hole, HoleStage, Places, Profile, Row, Shape, Size};

const OUTLINE: &str = r#"def outline(*corners):
    """A face. A corner's third number is the angle by which the side after it bends left."""
    sides = []
    for (x, y, *bend), (u, v, *_) in zip(corners, corners[1:] + corners[:1]):
        bulge = tan(radians(sum(bend) / 4)) / 2
        middle = (x + u) / 2 + (v - y) * bulge, (y + v) / 2 + (x - u) * bulge
        sides.append(ThreePointArc((x, y), middle, (u, v)) if bend else Line((x, y), (u, v)))
    return make_face(sides)"#;

const DRILL: &str = r#"def drill(diameter, depth, point=180):
    """Down from the origin. The depth is to the shoulder of the point."""
    radius, tip = diameter / 2, depth + diameter / 2 / tan(radians(point / 2))
    return revolve(Plane.XZ * Polygon((0, -tip), (radius, -depth), (radius, 0), (0, 0), align=None))"#;

const COUNTERSINK: &str = r#"def countersink(diameter, angle):
    tip = diameter / 2 / tan(radians(angle / 2))
    return revolve(Plane.XZ * Polygon((0, -tip), (diameter / 2, 0), (0, 0), align=None))"#;

const MIRRORED: &str = r#"def mirrored(tools, *planes):
    for plane in planes:
        tools = tools + [mirror(tool, plane) for tool in tools]
    return tools"#;

pub(super) fn write(out: &mut Writer) {
    let needs = out.needs();
    out.line("\"\"\"A part for build123d, in millimetres. The solid is left in `part`.\"\"\"\n");
    out.caveat("#");
    if needs.arcs || needs.drill {
        out.line("from math import radians, tan\n");
    }
    out.line("from build123d import *\n");
    out.parameters("", "#");
    let helpers = [
        (needs.arcs, OUTLINE),
        (needs.drill, DRILL),
        (needs.countersink, COUNTERSINK),
        (needs.mirrors, MIRRORED),
    ];
    for (_, helper) in helpers.iter().filter(|(is_needed, _)| *is_needed) {
        match out.is_roomy {
            true => out.line(&format!("\n\n{helper}")),
            false => {
                helper.lines().filter(|it| !it.ends_with("\"\"\"")).for_each(|it| out.line(it))
            }
        }
    }
    if helpers.iter().any(|(is_needed, _)| *is_needed) || !out.is_roomy {
        out.line("");
    }
    for (place, feature) in out.history.features.iter().enumerate() {
        out.heading(feature, "#");
        shape(out, feature);
        apply(out, feature, place == 0);
    }
}

/// Assigns the feature's shape to its name.
fn shape(out: &mut Writer, feature: &Feature) {
    let name = &feature.name;
    let outline = |out: &mut Writer, corners: &[Corner], head: &str, tail: &str| {
        let mut items = out.corners(corners, ['(', ')']);
        items.extend((!has_arcs(feature)).then(|| "align=None".into()));
        let face = if has_arcs(feature) { "outline" } else { "Polygon" };
        out.list(&format!("{name} = {head}{face}("), &items, &format!("){tail}"));
    };
    match &feature.shape {
        Shape::Extrusion { profile, depth, rims } => {
            let depth = out.size(depth);
            match profile {
                Profile::Outline(corners) => {
                    outline(out, corners, "extrude(", &format!(", {depth})"))
                }
                Profile::Rectangle { size, radius: None } => {
                    let sizes =
                        [out.size(&size[0]), out.size(&size[1]), depth, "align=Align.MIN".into()];
                    out.list(&format!("{name} = Box("), &sizes, ")");
                }
                _ => {
                    let parameters = &out.history.parameters;
                    let face = face(profile, |size| size.text(parameters));
                    out.list(&format!("{name} = extrude("), &[face, depth], ")");
                }
            }
            for (rim, end) in
                rims.iter().zip([0, -1]).filter_map(|(rim, end)| Some((rim.as_ref()?, end)))
            {
                let verb = if rim.is_round { "fillet" } else { "chamfer" };
                out.line(&format!(
                    "{name} = {verb}({name}.edges().group_by(Axis.Z)[{end}], {})",
                    out.size(&rim.size)
                ));
            }
        }
        Shape::Revolution { corners, sector: None } => {
            outline(out, corners, "revolve(Plane.XZ * ", ")")
        }
        Shape::Revolution { corners, sector: Some([start, sweep]) } => {
            let head = format!("Rot(Z={start}) * revolve(Plane.XZ * ");
            outline(out, corners, &head, &format!(", Axis.Z, {sweep})"));
        }
        Shape::Hole(hole) => drills(out, name, hole),
    }
}

/// Any profile but a plain rectangle or an outline.
fn face(profile: &Profile, text: impl Fn(&Size) -> String) -> String {
    match profile {
        Profile::Rectangle { size: [x, y], radius: Some(radius) } => {
            format!("RectangleRounded({}, {}, {}, align=Align.MIN)", text(x), text(y), text(radius))
        }
        Profile::Circle(diameter) => format!("Circle({})", text(&(diameter.clone() * 0.5))),
        Profile::Slot { length, width, is_upright } => {
            format!(
                "SlotOverall({}, {}{})",
                text(length),
                text(width),
                if *is_upright { ", rotation=90" } else { "" }
            )
        }
        Profile::Polygon { sides, across_flats, spin } => {
            let spin = if *spin == 0.0 { String::new() } else { format!(", rotation={spin}") };
            format!(
                "RegularPolygon({}, {sides}, major_radius=False{spin})",
                text(&(across_flats.clone() * 0.5))
            )
        }
        Profile::Rectangle { radius: None, .. } | Profile::Outline(_) => String::new(),
    }
}

fn drills(out: &mut Writer, name: &str, hole: &Hole<Size>) {
    let mut line = String::new();
    for HoleStage { diameter, depth, point, is_far } in &hole.stages {
        let cutter = match depth.is_zero() {
            true => format!("countersink({})", out.sizes([diameter].into_iter().chain(point))),
            false => format!("drill({})", out.sizes([diameter, depth].into_iter().chain(point))),
        };
        let far = format!("Pos(Z={}) * Rot(X=180) * ", out.size(&-hole.stages[0].depth.clone()));
        let cutter = if *is_far { far + &cutter } else { cutter };
        line = match line.len() {
            0 => format!("{name} = {cutter}"),
            length if length + cutter.len() + 3 <= COLUMNS => format!("{line} + {cutter}"),
            _ => {
                out.line(&line);
                format!("{name} += {cutter}")
            }
        };
    }
    out.line(&line);
}

/// Adds or cuts the shape at each of its places.
fn apply(out: &mut Writer, feature: &Feature, is_first: bool) {
    let plane = |(axis, place): &(usize, Size)| {
        let offset = if *axis == 1 { -place.clone() } else { place.clone() };
        format!(", Plane.{}.offset({})", ["YZ", "XZ", "XY"][*axis], out.size(&offset))
    };
    let planes: String = feature.mirrors.iter().map(plane).collect();
    let alone = lone(&feature.places);
    let verb = match (is_first, feature.adds()) {
        (true, _) if alone.is_some() && planes.is_empty() => "part = ",
        (true, _) => "part = Part() + ",
        (false, true) => "part += ",
        (false, false) => "part -= ",
    };
    let [open, close] = match (planes.is_empty(), alone) {
        (true, Some(_)) => [verb.to_owned(), String::new()],
        (true, None) => [format!("{verb}["), "]".into()],
        (false, _) => [format!("{verb}mirrored(["), format!("]{planes})")],
    };
    let (tool, loops) = placed(out, feature);
    let clauses: Vec<String> = [tool].into_iter().chain(loops).collect();
    let whole = format!("{open}{}{close}", clauses.join(" "));
    if whole.len() <= COLUMNS || close.is_empty() && !out.is_roomy {
        return out.line(&whole);
    }
    let [open, close] = if close.is_empty() { [open + "(", ")".into()] } else { [open, close] };
    if !out.is_roomy {
        return out.line(&format!("{open}{}\n    {}{close}", clauses[0], clauses[1..].join(" ")));
    }
    let fits = clauses.join(" ").len() + 4 <= COLUMNS;
    out.line(&format!("{open}\n    {}\n{close}", clauses.join(if fits { " " } else { "\n    " })));
}

/// The expression for the shape at one of its places, and the loops over those places.
fn placed(out: &mut Writer, feature: &Feature) -> (String, Vec<String>) {
    let name = &feature.name;
    let turns = AXES.iter().zip(feature.turn).rev().filter(|(_, angle)| *angle != 0.0);
    let turn: String =
        turns.map(|(axis, angle)| format!("Rot({}={angle}) * ", axis.to_uppercase())).collect();
    match (&feature.places, lone(&feature.places)) {
        (_, Some(place)) if place.iter().all(|it| it.is_zero()) => {
            (format!("{turn}{name}"), Vec::new())
        }
        (Places::Grid(rows), _) => {
            let (at, loops): (Vec<_>, Vec<_>) =
                (0..3).map(|axis| row(out, axis, &rows[axis])).unzip();
            (
                format!("Pos({}) * {turn}{name}", at.join(", ")),
                loops.into_iter().flatten().collect(),
            )
        }
        (Places::List(places), _) => {
            let (fixed, values) = out.varying(places);
            let at = [0, 1, 2].map(|axis| fixed[axis].clone().unwrap_or(AXES[axis].into()));
            let variables: Vec<&str> =
                (0..3).filter(|&axis| fixed[axis].is_none()).map(|axis| AXES[axis]).collect();
            let values: Vec<String> = values.iter().map(|it| format!("({it})")).collect();
            out.list("places = [", &values, "]");
            (
                format!("Pos({}) * {turn}{name}", at.join(", ")),
                vec![format!("for {} in places", variables.join(", "))],
            )
        }
        (Places::Ring { centre, count, diameter, start }, _) => {
            let radius = out.size(&(diameter.clone().unwrap_or_default() * 0.5));
            let start = if *start == 0.0 { String::new() } else { format!(", {start}") };
            let ring = format!("for place in PolarLocations({radius}, {count}{start})");
            (format!("Pos({}) * {turn}place * {name}", out.sizes(centre)), vec![ring])
        }
    }
}

/// One coordinate of a grid, and the loop that it needs.
fn row(out: &Writer, axis: usize, row: &Row) -> (String, Option<String>) {
    let (variable, counter) = (AXES[axis], ["i", "j", "k"][axis]);
    match row {
        Row::At(places) if places.len() == 1 => (out.sizes(places), None),
        Row::At(places) => {
            (variable.into(), Some(format!("for {variable} in ({})", out.sizes(places))))
        }
        Row::Even { first, pitch, count } => (
            format!("{} + {counter} * {}", out.size(first), out.size(pitch)),
            Some(format!("for {counter} in range({count})")),
        ),
    }
}
