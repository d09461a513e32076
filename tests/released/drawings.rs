//! Sheets, how they are read, and the drawings that come of them.

use crate::declare::*;

released! {
    enum Source: Clone, Debug, PartialEq, Eq, Serialize, DeserializeOwned {
        Sheet(PathBuf),
        Views(Vec<(ViewName, PathBuf)>),
    }
    impl Source {
        fn files(&Self) -> Vec<&Path>;
    }

    enum ViewName:
        Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, DeserializeOwned
    {
        EitherSide,
        Of(Side),
    }
    impl ViewName {
        fn name(Self) -> &'static str;
    }

    struct Sheet: Clone, Debug, Default, PartialEq {}
    impl Sheet {
        fn open(&Source) -> Result<Self, FileError>;
        fn reading(&Self, &Settings) -> Result<Reading, FileError>;
        fn check(&Self, &Settings, &Options, Option<&Count>, &Budget)
            -> Result<DrawingAnalysis, SolveError>;
        fn check_dimensions(&Self, &Reading, &Solid, &Budget) -> Result<DrawingAnalysis, Exhausted>;
        fn check_profile(&Self, &Settings, &Budget) -> Result<DrawingAnalysis, SolveError>;
    }

    struct Settings: Clone, Debug, Default, PartialEq, Serialize, DeserializeOwned {
        projection: Option<Projection>,
        hidden_lines: Option<HiddenLines>,
        tolerance: Option<f64>,
        unit: Option<Unit>,
        scale: Option<f64>,
        views: Vec<ViewBox>,
        layers: BTreeMap<String, Role>,
        lines: Vec<(Curve2, Role)>,
    }
    impl Settings {
        fn set_line_role(&mut Self, &Curve2, Role);
    }

    struct ViewBox: Clone, Copy, Debug, PartialEq, Serialize, DeserializeOwned {
        side: Side,
        min: Point2,
        max: Point2,
    }
    impl ViewBox {
        fn new(Side, Point2, Point2) -> Self;
    }

    enum Role:
        Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, DeserializeOwned
    {
        Visible, Hidden, Centre, Construction, Frame, Dimension, Text, Hatch, Cut, Other,
    }
    impl Role {
        fn style(Self) -> Option<Style>;
        fn name(Self) -> &'static str;
    }

    enum Unit: Clone, Copy, Debug, PartialEq, Eq, Serialize, DeserializeOwned {
        Micrometre, Millimetre, Centimetre, Decimetre, Metre, Mil, Inch, Foot, Yard,
    }
    impl Unit {
        fn millimetres(Self) -> f64;
        fn name(Self) -> &'static str;
    }

    struct Reading: Clone, Debug, PartialEq {
        drawing: Drawing,
        views: Vec<ViewBox>,
        healed: Vec<Note>,
        assumed: Vec<String>,
        millimetres: f64,
    }
    impl Reading {
        fn summary(&Self) -> String;
    }

    struct Note: Clone, Debug, PartialEq, Serialize { text: String, places: Vec<Point2> }

    struct Drawing: Clone, Debug, PartialEq {}
    impl Drawing {
        fn save_sheet(&Self, &Path) -> Result<(), FileError>;
        fn with_added(&Self, &[AddedView]) -> Self;
        fn views(&Self) -> &[View];
    }

    enum Projection: Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, DeserializeOwned {
        First, Third,
    }
    impl Projection {
        fn name(Self) -> &'static str;
    }

    enum HiddenLines: Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, DeserializeOwned {
        Dashed, Solid, Omitted,
    }
    impl HiddenLines {
        fn name(Self) -> &'static str;
    }

    struct View: Clone, Debug, PartialEq {}
    impl View {
        fn side(&Self) -> Option<Side>;
        fn strokes(&Self) -> &[Stroke];
    }

    enum Side:
        Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, DeserializeOwned
    {
        Front, Top, Right, Left, Back, Bottom,
    }
    impl Side {
        fn towards(Self) -> Vector3;
        fn name(Self) -> &'static str;
    }

    struct Stroke: Clone, Debug, PartialEq { curve: Curve2, style: Style }
    impl Stroke {
        fn new(Curve2, Style) -> Self;
    }

    enum Style:
        Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, DeserializeOwned
    {
        Dashed, Solid,
    }

    enum Curve2: Clone, Debug, Display, PartialEq, Serialize, DeserializeOwned {
        Line { from: Point2, to: Point2 },
        Arc { center: Point2, radius: f64, start: f64, sweep: f64 },
        Ellipse { center: Point2, major: Vector2, minor: Vector2, start: f64, sweep: f64 },
        Free { points: Vec<Point2> },
    }
    impl Curve2 {
        fn circle(Point2, f64) -> Self;
        fn at(&Self, f64) -> Point2;
    }

    type Point2 = nalgebra::Point2<f64>;
    type Point3 = nalgebra::Point3<f64>;
    type Vector2 = nalgebra::Vector2<f64>;
    type Vector3 = nalgebra::Vector3<f64>;

    struct FileError: Clone, Debug, Display, Error, PartialEq {
        file: PathBuf,
        place: Option<Place>,
        cause: String,
    }

    enum Place: Clone, Debug, Display, PartialEq {
        Line(usize),
        Column(usize, usize),
        Byte(usize),
        Item(String),
    }
}

/// A signature with `impl Trait` fits no function pointer, so these pass their arguments on.
#[expect(dead_code, reason = "they only have to compile")]
mod generic {
    use super::*;

    fn sheet_from_bytes(file: impl AsRef<Path>, bytes: &[u8]) -> Result<Sheet, FileError> {
        Sheet::from_bytes(file, bytes)
    }

    fn sheet_readings<'a>(
        it: &'a Sheet,
        settings: &'a Settings,
    ) -> Result<impl Iterator<Item = Reading> + 'a, FileError> {
        Sheet::readings(it, settings)
    }
}
