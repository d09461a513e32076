//! What the second release added. A type that was there before lists only what is new.

use crate::declare::*;

released! {
    enum Source { Page(PathBuf, usize) }

    impl Sheet {
        fn page(&Self) -> Option<(usize, usize)>;
    }

    struct Settings { part: Option<usize> }
    impl Settings {
        fn set_depth(&mut Self, Point2, f64);
    }

    struct Reading { parts: usize, layout_faults: Vec<String>, other_unit: Option<Unit> }

    impl Solutions {
        fn nearest<'a>(&'a Self, &Budget) -> Result<Option<&'a Nearest>, Exhausted>;
        fn guessed(&Self, &Count) -> Vec<Guess>;
    }

    struct Nearest: Clone, Debug {
        solid: Solid,
        explained: f64,
        guessed: Vec<Guess>,
        leftovers: Vec<Unexplained>,
        is_faceted: bool,
    }

    struct Guess: Clone, Debug, Display, PartialEq {}

    enum Caveat { LikeliestOnly }

    enum Reason { LeftOver, WrongStyle, Missing }

    impl Mesh {
        fn centroid(&Self) -> Point3;
    }

    struct History: Clone, Debug {}
    impl History {
        fn hole_table(&Self) -> String;
        fn script(&Self, Script) -> String;
        fn of(&Solid, &Budget) -> Result<Self, HistoryError>;
        fn as_drawn(&Solid, &Sheet, &Reading, &Budget) -> Result<Self, HistoryError>;
        fn features(&Self) -> &[Feature];
        fn parameters(&Self) -> &[Parameter];
        fn tolerance(&Self) -> f64;
        fn export(&Self, &Path, Script) -> Result<(), FileError>;
    }

    enum HistoryError: Clone, Debug, Display, Error, From<Exhausted> {
        FacesLeft(Vec<LeftFace>),
        TooLarge(usize),
        Exhausted(Exhausted),
    }
    impl HistoryError {
        fn faces_left(&Self) -> &[LeftFace];
    }

    struct LeftFace: Clone, Debug, Display, PartialEq { surface: &'static str, center: Point3 }

    struct Feature: Clone, Debug {}
    impl Feature {
        fn name(&Self) -> &str;
        fn summary(&Self) -> &str;
        fn adds(&Self) -> bool;
    }

    struct Parameter: Clone, Debug, PartialEq { name: String, value: f64, stated: Option<String> }

    enum Script: Clone, Copy, Debug, PartialEq, Eq { Build123d, OpenScad }
    impl Script {
        fn extension(Self) -> &'static str;
    }

    fn ambiguities(&Solutions) -> Vec<Ambiguity>;

    struct Ambiguity: Clone, Debug { name: String, ways: Vec<Way>, like: usize }

    struct Way: Clone, Debug, PartialEq { words: &'static str, facts: Vec<Fact> }

    impl Narrowing {
        fn answer_all(&Self, &[Fact]) -> Result<Self, AnswerError>;
        fn allows(&Self, &Ambiguity) -> Vec<bool>;
    }

    impl Repair {
        fn save(&Self, &Sheet, &Reading, &Path) -> Result<(), FileError>;
    }

    impl Program {
        fn compare_within(&Self, &Self, f64, &Budget) -> Proof;
    }

    enum ExerciseKind { TrueLength, TrueShape, Section, Intersection }

    impl Facets {
        fn with_section(Self, Side, Cut) -> Self;
        fn with_auxiliary(Self, Side, f64) -> Self;
        fn slope(&Self, Side) -> Option<f64>;
    }

    enum Cut: Clone, Debug, PartialEq {
        Full { at: Option<f64> },
        Half { at: Option<f64> },
        Offset { at: f64, steps: Vec<(f64, f64)> },
        Aligned { degrees: f64 },
        BrokenOut { at: Option<f64>, to: f64 },
        Removed { at: Option<f64> },
    }
}

/// A signature with `impl Trait` fits no function pointer, so these pass their arguments on.
#[expect(dead_code, reason = "they only have to compile")]
mod generic {
    use super::*;

    fn sheet_from_page(
        file: impl AsRef<Path>,
        bytes: &[u8],
        page: usize,
    ) -> Result<Sheet, FileError> {
        Sheet::from_page(file, bytes, page)
    }

    fn program_open_at(
        file: impl AsRef<Path>,
        revision: &str,
        budget: &Budget,
    ) -> Result<Program, ProgramError> {
        Program::open_at(file, revision, budget)
    }
}
