//! Random OpenSCAD text over every built-in name, with arguments that are often odd or missing.

use fastrand::Rng;

/// Modules that hand on their children in each way, for the statements to call.
pub const PRELUDE: &str = "module all() children(); module pick(i) children(i); \
    module ghost(i = 0) %children(i); module old(i) child(i); module fine($fn = 7) children(); \
    module deep(n = 1) cube([$parent_modules, $children + 1, n]); \
    function twice(x, by = 2) = x * by;\n";

const NUMBERS: &str = "0 1 2 3 5 7 -1 -2 0.5 1.5 2.5 -0.5 0.1 0.3 10 30 45 60 90 180 270 1000 -0";
const ODD: &str = "undef true false \"\" \"a\" \"abca\" [] [1] [2,3] [1,2,3] [3,1,2,4] [1,\"a\"] \
    [undef,1,2] [[1,2],[3,4]] [[1,2],[3]] [[0,5],[2,7],[4,1]] [\"a\",\"bc\"] [[\"a\",1],[\"b\",2]] \
    [0:2] [3:-1:1] [2:1] [0:0.1:0.3] [1:0:2] (1/0) (-1/0) (0/0) 1e-7 123456789 PI";
const FUNCTIONS: &str = "abs:1 sign:1 sin:1 cos:1 tan:1 asin:1 acos:1 atan:1 atan2:2 floor:1 ceil:1 \
    round:1 ln:1 log:1 log:2 pow:2 sqrt:1 exp:1 min:1 min:2 max:1 max:3 norm:1 cross:2 len:1 concat:2 \
    str:2 chr:1 ord:1 lookup:2 search:2 search:3 search:4 rands:4 is_undef:1 is_num:1 is_list:1 \
    is_bool:1 is_string:1 is_function:1 version:0 version_num:0 twice:1";
const OPERATORS: &str = "+ - * / % ^ < <= == != >= > && ||";

/// Each parameter with the kind of its value. Those before `|` may go without their names.
const FIGURES: [&str; 3] = [
    "square size:pair center:flag |",
    "circle r:size | d:size $fn:count $fa:angle $fs:size",
    "polygon points:outline paths:paths |",
];
const OF_FIGURES: [&str; 1] = ["offset r:step | delta:step chamfer:flag $fn:count"];
const SOLIDS: [&str; 5] = [
    "cube size:triple center:flag |",
    "sphere r:size | d:size $fn:count",
    "cylinder h:size r1:size r2:size center:flag | r:size d:size d1:size d2:size $fn:count",
    "polyhedron points:corners faces:faces |",
    "deep n:size |",
];
const EXTRUSIONS: [&str; 2] = [
    "linear_extrude height:size | center:flag twist:angle slices:count scale:growth $fn:count",
    "rotate_extrude | angle:angle $fn:count",
];
const OPERATIONS: [&str; 20] = [
    "translate v:move |",
    "rotate a:turn v:move |",
    "scale v:triple |",
    "mirror v:move |",
    "multmatrix m:matrix |",
    "resize newsize:triple auto:flag |",
    "color c:move |",
    "render |",
    "union |",
    "difference |",
    "intersection |",
    "hull |",
    "minkowski |",
    "all | $fn:count",
    "pick i:index |",
    "ghost i:index |",
    "old i:index |",
    "fine $fn:count |",
    "let | $fn:count",
    "echo a:size |",
];
const CONTROLS: [&str; 4] =
    ["for | i:range", "intersection_for | i:range", "assign | a:size", "if"];

pub struct Generator {
    random: Rng,
    /// The chance that an argument is not of its kind.
    oddity: f64,
}

impl Generator {
    pub fn new(seed: u64, oddity: f64) -> Self {
        Self { random: Rng::with_seed(seed), oddity }
    }

    fn pick(&mut self, words: &'static str) -> &'static str {
        self.random.choice(words.split_whitespace().collect::<Vec<_>>()).unwrap()
    }

    pub fn expression(&mut self, depth: usize) -> String {
        let inner = |own: &mut Self| own.expression(depth - 1);
        match if depth == 0 { 0 } else { self.random.usize(..16) } {
            0 if self.random.f64() < self.oddity => self.pick(ODD).into(),
            0 => format!("({})", self.pick(NUMBERS)),
            1..=3 => format!("({} {} {})", inner(self), self.pick(OPERATORS), inner(self)),
            4 => format!("({}{})", self.pick("- ! +"), inner(self)),
            5 => format!("({})[{}]", inner(self), inner(self)),
            6 => format!(
                "[for (i = {}) if ({}) each [i, {}]]",
                self.pick(ODD),
                inner(self),
                inner(self)
            ),
            7 => format!(
                "(let (a = {}) a ? a.{} : [each a])",
                inner(self),
                self.pick("x y z begin step")
            ),
            // The last bits, which six digits would hide.
            8 => format!("({} * 2 ^ 45 % 1)", inner(self)),
            _ => {
                let (name, count) = self.pick(FUNCTIONS).split_once(':').unwrap();
                let count = count.parse().ok().filter(|_| self.random.usize(..8) > 0);
                let count = count.unwrap_or_else(|| self.random.usize(..4));
                let argument = |own: &mut Self| {
                    if name == "rands" { own.pick("0 1 2.5 -3 7").into() } else { inner(own) }
                };
                let arguments: Vec<String> = (0..count).map(|_| argument(self)).collect();
                format!("{name}({})", arguments.join(", "))
            }
        }
    }

    pub fn statement(&mut self, is_flat: bool, depth: usize) -> String {
        let is_flat = is_flat != (self.random.f64() < self.oddity / 4.0);
        let (forms, has_flat_children): (&[&'static str], _) =
            match (if depth == 0 { 0 } else { self.random.usize(..10) }, is_flat) {
                (0, true) => (&FIGURES, None),
                (0, false) => (&SOLIDS, None),
                (1 | 2, true) => (&OF_FIGURES, Some(true)),
                (3, true) => (&["projection cut:flag |"], Some(false)),
                (1..=3, false) => (&EXTRUSIONS, Some(true)),
                (4, _) => (&CONTROLS, Some(is_flat)),
                _ => (&OPERATIONS, Some(is_flat)),
            };
        let form = *self.random.choice(forms).unwrap();
        let modifier = if self.random.f64() < self.oddity { self.pick("% # *") } else { "" };
        let head = format!("{modifier}{}", self.head(form));
        let Some(is_flat) = has_flat_children else { return head + ";" };
        let count = self.random.choice([0, 1, 1, 1, 1, 2, 2, 2, 2, 3]).unwrap();
        let children: Vec<String> =
            (0..count).map(|_| self.statement(is_flat, depth - 1)).collect();
        format!("{head} {{ {} }}", children.join(" "))
    }

    fn head(&mut self, form: &'static str) -> String {
        let Some((name, parameters)) = form.split_once(' ') else {
            return format!("{form} ({})", self.expression(0));
        };
        let (mut is_positional, mut arguments) = (self.random.bool(), Vec::new());
        for (place, parameter) in parameters.split(' ').enumerate() {
            let is_given = self.random.usize(..10) < if place < 2 { 9 } else { 4 };
            match parameter.split_once(':').filter(|_| is_given) {
                Some((_, kind)) if is_positional => arguments.push(self.value(kind)),
                Some((own, kind)) => arguments.push(format!("{own} = {}", self.value(kind))),
                None => is_positional = false,
            }
        }
        format!("{name}({})", arguments.join(", "))
    }

    fn value(&mut self, kind: &str) -> String {
        if self.random.f64() < self.oddity {
            return self.pick(ODD).replace("123456789", "-1").replace("1e-7", "0");
        }
        let choices = match kind {
            "size" => "1 2 3 1.75 4.5 (2/3)",
            "step" => "1 0.5 1.75 -0.25 -0.5 0",
            "count" => "3 4 5 6 7 9 4.5 0",
            "index" => "0 1 [0,1] [1:2] 0.5",
            "angle" => "30 90 -70 200 360 0",
            "flag" => "true false",
            "pair" => "2 [3,2] [1,4.5] [4,0]",
            "triple" => "2 [3,2,1] [1,4.5,2] [2,0,3] [-1,2,2]",
            "move" => "[1,0,0] [2,1] [0,0,-1] [3,0.5,-0.5] [0,0,0] [0,2,0]",
            "turn" => "90 17 [90,0,0] [20,30,40] [0,0,45] [180]",
            "growth" => "2 0.5 0 [2,0.5] [1,0] 1",
            "range" => "[1:2] [0,1,2] 1 [] \"ab\"",
            "matrix" => {
                "[[1,0.5,0,2],[0,1,0,0],[0,0,1,1]] [[0,1],[1,0]] [[2,0,0,0],[0,1,0,0],[0,0,1,0],[0,0,0,2]]"
            }
            "outline" => {
                "[[0,0],[4,0],[4,1],[1,1.5],[1,3],[0,3]] [[1,0],[2,3],[5,1],[3,0],[2,-1]] [[0,0],[4,4],[4,0],[1,2],[0,3]]"
            }
            "paths" => "undef [[0,1,2]] [[0,1,2,3,4]] [[0,1,2],[2,3,4]] []",
            "corners" => "[[0,0,0],[3,0,0],[0,2,0],[0,0,4]] [[1,0,-1],[3,1,0],[0,2,0],[1,1,2]]",
            "faces" => "[[0,1,2],[0,3,1],[1,3,2],[0,2,3]]",
            _ => unreachable!("{kind} is no kind of value"),
        };
        self.pick(choices).into()
    }
}
