//! Exercises, the views of a model, and marking.

use crate::declare::*;

released! {
    struct Exercise: Clone, Debug {}
    impl Exercise {
        fn new(ExerciseKind, Level, u64, Projection, &Budget) -> Result<Self, Exhausted>;
        fn task(&Self) -> String;
        fn given(&Self) -> &Drawing;
        fn key(&Self) -> &Drawing;
    }

    enum ExerciseKind:
        Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, DeserializeOwned, ValueEnum
    {
        MissingLines, MissingView, FindError, Match, SecondSolid,
    }
    impl ExerciseKind {
        fn title(Self) -> &'static str;
    }

    enum Level:
        Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, DeserializeOwned, ValueEnum
    {
        Easy, Medium, Hard,
    }
    impl Level {
        fn name(Self) -> &'static str;
    }

    struct Facets: Clone, Debug {}
    impl Facets {
        const DEFAULT_CREASE: f64;
        fn with_crease(Self, f64) -> Self;
        fn views(&Self, &[Side]) -> Drawing;
    }

    struct Marker: Clone, Debug {}
    impl Marker {
        fn new(&Drawing, Option<f64>, &Budget) -> Result<Self, Exhausted>;
        fn with_open(Self, &[Side]) -> Self;
        fn mark(&Self, &Sheet, &Budget) -> Result<Marks, SolveError>;
    }

    struct Marks: Clone, Debug {}
    impl Marks {
        fn is_right(&Self) -> bool;
        fn score(&Self) -> usize;
        fn remarks(&Self) -> Vec<String>;
    }
}

/// A signature with `impl Trait` fits no function pointer, so these pass their arguments on.
#[expect(dead_code, reason = "they only have to compile")]
mod generic {
    use super::*;

    fn facets_open(file: impl AsRef<Path>) -> Result<Facets, FileError> {
        Facets::open(file)
    }
}
