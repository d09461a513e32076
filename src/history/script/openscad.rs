//! Writes a history for OpenSCAD: a module for each feature, and then the part made of them.

use super::{AXES, COLUMNS, Writer, has_arcs};
use crate::history::design::{Corner, Feature, Hole, HoleStage, Places, Profile, Row, Shape, Size};
use crate::history::tool::Rim;

/// Facets to a whole turn, which keeps the volume of a cylinder within 0.1 %.
const FACETS: usize = 96;

const OUTLINE: &str = "\
// The points of a polygon. A corner's third number is the angle by which the side after it bends left.
function outline(corners) = [for (i = [0 : len(corners) - 1])
    each side(corners[i], corners[(i + 1) % len(corners)], corners[i][2])];
function side(a, b, bend) = is_undef(bend) ? [a] : let (
    steps = ceil(abs(bend) / 360 * $fn - 0.01), half = [b.x - a.x, b.y - a.y] / 2,
    spoke = [half.y, -half.x] * cos(bend / 2) / sin(bend / 2) - half
) [for (i = [0 : steps - 1]) let (turn = bend * i / steps)
    [a.x, a.y] + spoke * (cos(turn) - 1) + [-spoke.y, spoke.x] * sin(turn)];";

const DRILL: &str = "\
// Down from the origin. The depth is to the shoulder of the point. A hair more leaves no film.
module drill(diameter, depth, point = 180, hair = 0.001) {
    tip = depth + diameter / 2 * tan(90 - point / 2);
    shoulder = point == 180 ? depth + hair : depth;
    rotate_extrude() polygon([
        [0, -max(tip, shoulder)], [diameter / 2, -shoulder], [diameter / 2, hair], [0, hair]]);
}";

const MIRRORED: &str = "\
module mirrored(normal, offset) {
    children();
    translate(2 * offset * normal) mirror(normal) children();
}";

const RIMMED: &str = "\
// Extrudes counter-clockwise points. Each end is square, or has [size, whether it is a fillet].
module rimmed(points, height, bottom, top) {
    n = len(points);
    rings = [each rim(bottom), for (k = [len(rim(top)) - 1 : -1 : 0]) [rim(top)[k].x, height - rim(top)[k].y]];
    mitres = [for (i = [0 : n - 1]) let (
        a = inwards(points[(i + n - 1) % n], points[i]), b = inwards(points[i], points[(i + 1) % n])
    ) (a + b) / (1 + a * b)];
    polyhedron([for (ring = rings, i = [0 : n - 1]) [each points[i] + ring.x * mitres[i], ring.y]], [
        [each [0 : n - 1]], [for (i = [1 : n]) len(rings) * n - i],
        for (k = [0 : n : (len(rings) - 2) * n], i = [0 : n - 1]) let (a = k + i, b = k + (i + 1) % n)
            each [[a, a + n, b + n], [a, b + n, b]]]);
}
function inwards(a, b) = [a.y - b.y, b.x - a.x] / norm(b - a);
function rim(end) = is_undef(end) ? [[0, 0]] :
    [for (turn = [0 : end[1] ? 15 : 90 : 90]) end[0] * [1 - sin(turn), 1 - cos(turn)]];";

pub(super) fn write(out: &mut Writer) {
    let (needs, features) = (out.needs(), &out.history.features);
    out.line("// A part for OpenSCAD, in millimetres.\n");
    out.caveat("//");
    out.parameters(";", "//");
    out.line(&format!("\n$fn = {FACETS};\n"));
    assemble(out, features, 0);
    if !out.is_roomy {
        out.line("");
    }
    for feature in features {
        out.heading(feature, "//");
        module(out, feature);
    }
    let helpers = [
        (needs.arcs || needs.rims, OUTLINE),
        (needs.drill, DRILL),
        (needs.mirrors, MIRRORED),
        (needs.rims, RIMMED),
    ];
    for (_, helper) in helpers.iter().filter(|(is_needed, _)| *is_needed) {
        out.line(&format!("\n{helper}"));
    }
}

/// The last run of features that add, or that cut, round all that comes before it.
fn assemble(out: &mut Writer, features: &[Feature], depth: usize) {
    let margin = "    ".repeat(depth);
    let Some(run) = features.chunk_by(|a, b| a.adds() == b.adds()).next_back() else { return };
    if let [only] = features {
        return out.line(&format!("{margin}{}();", only.name));
    }
    out.line(&format!("{margin}{}() {{", if run[0].adds() { "union" } else { "difference" }));
    assemble(out, &features[..features.len() - run.len()], depth + 1);
    let calls: Vec<String> = run.iter().map(|feature| format!("{}();", feature.name)).collect();
    for line in calls.chunks(if out.is_roomy { 1 } else { 6 }) {
        out.line(&format!("{margin}    {}", line.join(" ")));
    }
    out.line(&format!("{margin}}}"));
}

fn module(out: &mut Writer, feature: &Feature) {
    out.line(&format!("module {}() {{", feature.name));
    let mut chain = Chain { links: Vec::new() };
    for (axis, place) in feature.mirrors.iter().rev() {
        let normal = ["[1, 0, 0]", "[0, 1, 0]", "[0, 0, 1]"][*axis];
        chain.links.push(format!("mirrored({normal}, {})", out.size(place)));
    }
    place(out, feature, &mut chain);
    let points = |out: &mut Writer, chain: Chain, corners: &[Corner], [head, tail]: [&str; 2]| {
        let [open, close] = if has_arcs(feature) { ["outline([", "])"] } else { ["[", "]"] };
        let head = chain.lead(out, &format!("{head}{open}"));
        let corners = out.corners(corners, ['[', ']']);
        out.list(&head, &corners, &format!("{close}{tail};"));
    };
    match &feature.shape {
        Shape::Extrusion {
            profile: Profile::Rectangle { size, radius: None },
            depth,
            rims: [None, None],
        } => {
            let cube = format!("cube([{}]);", out.sizes(size.iter().chain([depth])));
            chain.end(out, &cube);
        }
        Shape::Extrusion { profile, depth, rims: [None, None] } => {
            chain.links.push(format!("linear_extrude({})", out.size(depth)));
            match profile {
                Profile::Outline(corners) => points(out, chain, corners, ["polygon(", ")"]),
                _ => {
                    let figure = figure(out, profile);
                    chain.end(out, &figure);
                }
            }
        }
        Shape::Extrusion { profile, depth, rims } => rimmed(out, chain, profile, depth, rims),
        Shape::Revolution { corners, sector } => {
            chain.links.push(sector.map_or("rotate_extrude()".into(), |[start, sweep]| {
                format!("rotate({start}) rotate_extrude(angle = {sweep})")
            }));
            points(out, chain, corners, ["polygon(", ")"]);
        }
        Shape::Hole(hole) => drills(out, chain, hole),
    }
    out.line("}");
}

/// An extrusion with a chamfer or a fillet round one end or both.
fn rimmed(
    out: &mut Writer,
    chain: Chain,
    profile: &Profile,
    depth: &Size,
    rims: &[Option<Rim<Size>>; 2],
) {
    let end = |(rim, word): (&Option<Rim<Size>>, &str)| {
        rim.as_ref().map(|rim| format!(", {word} = [{}, {}]", out.size(&rim.size), rim.is_round))
    };
    let ends: String = rims.iter().zip(["bottom", "top"]).filter_map(end).collect();
    let head = chain.lead(out, "rimmed(outline([");
    let corners = out.corners(&profile.corners(), ['[', ']']);
    out.list(&head, &corners, &format!("]), {}{ends});", out.size(depth)));
}

/// The operations that stand before a shape.
struct Chain {
    links: Vec<String>,
}

impl Chain {
    /// Writes all but the last line of the chain and what follows it, and returns that.
    fn lead(self, out: &mut Writer, last: &str) -> String {
        let mut line = String::from("   ");
        for link in self.links.iter().map(String::as_str).chain([last]) {
            if !line.trim().is_empty() && line.len() + link.len() >= COLUMNS {
                out.line(&std::mem::replace(&mut line, "       ".into()));
            }
            line.extend([" ", link]);
        }
        line
    }

    fn end(self, out: &mut Writer, last: &str) {
        let line = self.lead(out, last);
        out.line(&line);
    }
}

fn place(out: &mut Writer, feature: &Feature, chain: &mut Chain) {
    let mut ring = Vec::new();
    let at = match &feature.places {
        Places::Grid(rows) => {
            let row = |axis: usize| match &rows[axis] {
                Row::At(places) if places.len() == 1 => out.sizes(places),
                Row::At(places) => {
                    chain.links.push(format!("for ({} = [{}])", AXES[axis], out.sizes(places)));
                    AXES[axis].into()
                }
                Row::Even { first, pitch, count } => {
                    let counter = ["i", "j", "k"][axis];
                    chain.links.push(format!("for ({counter} = [0 : {}])", count - 1));
                    format!("{} + {counter} * {}", out.size(first), out.size(pitch))
                }
            };
            [0, 1, 2].map(row).join(", ")
        }
        Places::List(places) => {
            let (fixed, values) = out.varying(places);
            let values: Vec<String> = values.iter().map(|it| format!("[{it}]")).collect();
            out.list("    places = [", &values, "];");
            chain.links.push("for (at = places)".into());
            let index = |axis: usize| fixed[..axis].iter().filter(|it| it.is_none()).count();
            [0, 1, 2]
                .map(|axis| fixed[axis].clone().unwrap_or_else(|| format!("at[{}]", index(axis))))
                .join(", ")
        }
        Places::Ring { centre, count, diameter, start } => {
            let start = if *start == 0.0 { String::new() } else { format!("{start} + ") };
            ring.push(format!("for (i = [0 : {}]) rotate({start}i * 360 / {count})", count - 1));
            ring.extend(
                diameter.clone().map(|it| format!("translate([{}, 0, 0])", out.size(&(it * 0.5)))),
            );
            out.sizes(centre)
        }
    };
    let [x, y, z] = feature.turn;
    chain.links.extend((at != "0, 0, 0").then(|| format!("translate([{at}])")));
    chain.links.extend((feature.turn != [0.0; 3]).then(|| format!("rotate([{x}, {y}, {z}])")));
    chain.links.extend(ring);
}

/// Any profile but a plain rectangle or an outline.
fn figure(out: &Writer, profile: &Profile) -> String {
    match profile {
        Profile::Rectangle { size, radius: Some(radius) } => {
            let inner = size.clone().map(|it| it - radius.clone() * 2.0);
            let radius = out.size(radius);
            format!(
                "offset({radius}) translate([1, 1] * {radius}) square([{}]);",
                out.sizes(&inner)
            )
        }
        Profile::Circle(diameter) => format!("circle(d = {});", out.size(diameter)),
        Profile::Slot { length, width, is_upright } => {
            let (reach, way) = (
                out.size(&(length.clone() - width.clone())),
                if *is_upright { "0, end" } else { "end, 0" },
            );
            format!(
                "hull() for (end = [-0.5, 0.5]) translate([{way}] * ({reach})) circle(d = {});",
                out.size(width)
            )
        }
        Profile::Polygon { sides, across_flats, spin } => {
            format!(
                "rotate({spin}) circle(d = ({}) / cos(180 / {sides}), $fn = {sides});",
                out.size(across_flats)
            )
        }
        Profile::Rectangle { radius: None, .. } | Profile::Outline(_) => String::new(),
    }
}

fn drills(out: &mut Writer, chain: Chain, hole: &Hole<Size>) {
    let drill = |HoleStage { diameter, depth, point, is_far }: &HoleStage<Size>| {
        let far = format!(
            "translate([0, 0, {}]) rotate([180, 0, 0]) ",
            out.size(&-hole.stages[0].depth.clone())
        );
        let sizes = out.sizes([diameter, depth].into_iter().chain(point));
        format!("{}drill({sizes});", if *is_far { &far } else { "" })
    };
    match &hole.stages.iter().map(drill).collect::<Vec<_>>()[..] {
        [only] => chain.end(out, only),
        stages => {
            chain.end(out, "{");
            stages.iter().for_each(|stage| out.line(&format!("        {stage}")));
            out.line("    }");
        }
    }
}
