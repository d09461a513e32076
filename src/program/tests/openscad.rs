//! OpenSCAD's meaning. Every expected value here is what OpenSCAD 2021.01 gives.

use super::*;

#[test]
fn expressions_have_openscads_values() {
    let cases = [
        ("len([for (i = [0:0.1:0.7]) i])", "8"),
        ("[for (i = [3:1]) i]", "[1, 2, 3]"),
        ("[for (i = [3:1:1]) i]", "[]"),
        ("[-2^2, 2^3^2, 5 % -3, -5 % 3, round(-2.5), sign(-0.5)]", "[-4, 512, 2, -2, -3, -1]"),
        ("[[1, 2] + [1, 2, 3], 5 / [1, 2], [1, 2] * [3, 4]]", "[[2, 4], [5, 2.5], 11]"),
        ("[[1, 2], [3, 4]] * [[0, 1], [1, 0]]", "[[2, 1], [4, 3]]"),
        (
            "[1 < \"a\", true + 1, len(5), max([]), [1, 2][2]]",
            "[undef, undef, undef, undef, undef]",
        ),
        (
            "[[1, 2] < [1, 3], sin(30) == 0.5, 0.1 + 0.2 == 0.3, is_num(0 / 0)]",
            "[true, true, false, false]",
        ),
        (
            "str(1 / 3, [1, \"a\"], 1e6, 1234567, 1e-7)",
            "\"0.333333[1, \\\"a\\\"]1e+61.23457e+61e-7\"",
        ),
        (
            "[each \"ab\", each [0:1], for (i = [1:4]) if (i % 2 == 0) let (j = i) j]",
            "[\"a\", \"b\", 0, 1, 2, 4]",
        ),
        ("[for (i = 0, j = 1; i < 3; i = i + 1, j = j * 2) j]", "[1, 2, 4]"),
        (
            "[search(\"ab\", \"abcab\", 0), search([1, 5], [[1, 2], [3, 4]])]",
            "[[[0, 3], [1, 4]], [0, []]]",
        ),
        (
            "[lookup(1.5, [[1, 10], [2, 20]]), chr([65, 66]), cross([1, 2], [3, 4])]",
            "[15, \"AB\", -2]",
        ),
        ("let (twice = function (f) function (x) f(f(x))) twice(function (x) x * x)(3)", "81"),
        ("[atan2(1, -1), acos(0.5), log(100), norm([3, 4])]", "[135, 60, 2, 5]"),
        ("[floor(log(1000)), atan2(-0, -1), atan2(sin(180), -1)]", "[2, -180, -180]"),
        (
            "str(rands(0, 1, 2, 18), rands(5, 1, 1, -3), rands(0, 10, 1, 1.5))",
            "\"[0.0760108, 0.432625][3.30481][7.768]\"",
        ),
        ("let (down = function (n, f) n == 0 ? 7 : f(n - 1, f)) down(20000, down)", "7"),
    ];
    for (expression, value) in cases {
        assert_eq!(
            volume(&format!("cube(({expression}) == {value} ? 2 : 1);")),
            8.0,
            "{expression}"
        );
    }
}

#[test]
fn statements_have_openscads_meaning() {
    let cases = [
        ("a = 1; b = a; a = 2; cube(b);", "cube(2);"),
        ("x = 1; { x = 2; } if (true) { x = 3; } cube(x);", "cube(2);"),
        ("module m(p, q = 3) cube([p, q, 1]); m(p = 1, 2);", "cube([2, 3, 1]);"),
        ("difference() { if (false) cube(3); %cube(4); echo(); cube(2); *cube(5); }", "cube(2);"),
        ("difference() { for (i = []) cube(3); cube(2); } #cube(1);", "cube(1);"),
        ("intersection() { cube(3); union() {} } minkowski() { cube(1); cube(0); }", "cube(1);"),
        ("translate([9, 0, 0]) { cube(1); !cube(2); }", "cube(2);"),
        ("module a() { $fn = 4; children(); } a() { $fn = 6; cylinder(); }", "cylinder($fn = 4);"),
        ("module a() children($children - 1); a() { cube(5); cube(2); }", "cube(2);"),
        ("cube(2, center = 1); square(9);", "cube(2);"),
        ("module a() cube($children); a() { *cube(); %cube(); cube(); }", "cube(2);"),
        ("module a() intersection() { cube(2); children(0); } a() if (false) cube();", "cube(2);"),
        ("rotate_extrude() { $fn = 4; square(2); }", "cylinder(h = 2, r = 2, $fn = 4);"),
        ("union($fn = 5) { $fn = 4; cylinder(); }", "cylinder($fn = 5);"),
        ("%translate([3, 0, 0]) !cube(2); cube(5);", "cube(2);"),
        ("module pick(i) children(i); cube(1); pick() cube(2); for () cube(3);", "cube(1);"),
        (
            "module ghost() { %child(); %children(1); %children([2]); } ghost() { cube(1); cube([2, 1, 1]); cube(3); }",
            "cube([2, 1, 1]);",
        ),
        ("module a() cube($parent_modules); module b() a(); b();", "cube(2);"),
        (
            "tint = [\"red\", \"blue\"][floor(rands(0, 2, 1)[0])]; echo($vpr) color(tint) cube(2);",
            "cube(2);",
        ),
        ("square(1); minkowski() { square(9); circle(0); }", "square(1);"),
        ("minkowski() { square(2); circle(0); square(1); }", "square(3);"),
        ("resize([4, 9, 0], auto = true) cube([2, 3, 1]);", "cube([4, 9, 3]);"),
        ("projection() rotate([90, 0, 0]) cube([1, 2, 3]);", "translate([0, -3]) square([1, 3]);"),
        (
            "projection(true) difference() { cube(4, true); translate([0, -2, 0]) cube(9); }",
            "translate([-2, -2]) square([2, 4]);",
        ),
        (
            "offset(r = 1.75) square(5);",
            "hull() for (x = [0, 5], y = [0, 5]) translate([x, y]) circle(1.75, $fn = 4);",
        ),
        (
            "linear_extrude(10, twist = 90, scale = 2) square(3);",
            "linear_extrude(10, twist = 90, scale = 2, slices = 6) square(3);",
        ),
        (
            "text(\"A\", 6, $fn = 20);",
            "text(text = \"A\", size = 6, halign = \"left\", direction = \"ltr\", script = \"Latn\");",
        ),
        ("cylinder(1, 2);", "cylinder(h = 1, r1 = 2, r2 = 1, $fn = 7);"),
        (
            "linear_extrude(1) rotate([60, 0, 0]) translate([0, 0, 5]) square(4);",
            "cube([4, 2, 1]);",
        ),
        (
            "group() { multmatrix([[1, 0, 0, 2], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]) { cube(size = [1, 1, 1], center = false); } }",
            "translate([2, 0]) cube();",
        ),
        ("rotate_extrude($fn = 5) square(2);", "rotate(180) cylinder(h = 2, r = 2, $fn = 5);"),
        ("linear_extrude(3, scale = 0) circle(2);", "cylinder(3, 2, 0);"),
        ("offset(delta = -1) offset(delta = 2) square(3);", "translate([-1, -1]) square(5);"),
        ("minkowski() { square(4); circle(1, $fn = 8); }", "offset(r = 1, $fn = 8) square(4);"),
        (
            "minkowski() { cube(4); sphere(1, $fn = 6); }",
            "hull() for (x = [0, 4], y = [0, 4], z = [0, 4]) translate([x, y, z]) sphere(1, $fn = 6);",
        ),
    ];
    for (first, second) in cases {
        same(first, second);
    }
}

#[test]
fn shapes_have_the_volumes_of_openscads_meshes() {
    let ell = "polygon([[0, 0], [10, 0], [10, 3], [4, 4], [3, 10], [0, 9]]);";
    let cases = [
        ("sphere(5);", 490.9175),
        ("sphere(d = 7, $fn = 7);", 133.9413),
        ("cylinder(h = 3, d1 = 0, r = 4, $fa = 30, $fs = 0.1);", 48.0000),
        ("linear_extrude(10, twist = 100) square(20);", 4231.9567),
        ("linear_extrude(10, twist = 90, scale = [1, 3]) circle(4, $fn = 6);", 863.3522),
        (
            "linear_extrude(10, twist = -70, slices = 3) difference() { circle(6, $fn = 6); square(3, true); }",
            881.6757,
        ),
        ("linear_extrude(4, twist = 200, scale = 0.5) translate([2, 0]) square([3, 2]);", 15.0396),
        (
            "linear_extrude(4, twist = 60, scale = [2, 0.5]) translate([2, 0]) square([3, 2]);",
            26.3226,
        ),
        ("linear_extrude(3) polygon([[0, 0], [9, 9], [9, 0], [0, 7]]);", 109.6875),
        ("rotate_extrude(angle = -130) translate([2, 0]) square(2);", 25.7904),
        ("linear_extrude(1) offset(2) ELL", 141.3932),
        ("linear_extrude(1) offset(r = -1, $fn = 16) ELL", 23.3080),
        ("linear_extrude(1) offset(delta = 1.5, chamfer = true) ELL", 119.7888),
        (
            "minkowski() { union() { cube([5, 1, 1]); cube([1, 5, 1]); } sphere(1, $fn = 6); }",
            72.2767,
        ),
        ("hull() { sphere(2, $fn = 8); translate([8, 3, 1]) cylinder(h = 2, $fn = 7); }", 83.4948),
    ];
    for (text, expected) in cases {
        assert_near(volume(&text.replace("ELL", ell)), expected, 2e-5);
    }
}

#[test]
fn include_brings_everything_and_use_only_definitions() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("lib.scad"),
        "size = 2; module part() cube(size); cube([9, 1, 1]);",
    )
    .unwrap();
    let volume = |text| {
        let program = Program::from_text(folder.path().join("main.scad"), text, &Budget::default());
        program.unwrap().boundary(&Budget::default()).unwrap().volume
    };
    assert_near(volume("use <lib.scad>\nsize = 3; part();"), 8.0, 1e-12);
    assert_near(volume("include <lib.scad>\nsize = 3; part();"), 33.0, 1e-12);
}

#[test]
fn a_decision_that_rounding_makes_is_pointed_out() {
    let report = same("if (0.1 + 0.2 == 0.3) cube(2); cube(1);", "cube(1);").report();
    assert!(report.warnings[0].message.contains("rounding"));
}
