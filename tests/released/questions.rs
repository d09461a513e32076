//! Settling and repairing a drawing, checking dimensions, and comparing programs.

use crate::declare::*;

released! {
    fn clarify(&Solutions, &Count, &Budget) -> Result<Clarification, ClarifyError>;
    fn critical_sets(&Solutions, &Count, Kinds, &Budget) -> Result<CriticalSets, ClarifyError>;

    struct Clarification: Clone, Debug {
        critical: CriticalSets,
        views: Vec<AddedView>,
        sections: Vec<AddedView>,
        left: Count,
    }

    enum ClarifyError:
        Clone, Debug, Display, Error, PartialEq, From<SolidError>, From<Exhausted>
    {
        Solid(SolidError),
        Exhausted(Exhausted),
    }

    struct AddedView: Clone, Debug, Display, PartialEq {
        from: [i8; 3],
        cut_at: Option<f64>,
        in_sight: Option<Vec<Fact>>,
        view: View,
    }

    struct CriticalSets: Clone, Debug {}
    impl CriticalSets {
        fn size(&Self) -> Option<usize>;
        fn count(&Self) -> Count;
        fn get(&Self, &Count) -> Option<Vec<Fact>>;
    }

    enum Kinds: Clone, Copy, Debug, Default, PartialEq, Eq, Hash, ValueEnum { Both, Edges, Faces }

    struct Element:
        Clone, Copy, Debug, Display, PartialEq, Eq, PartialOrd, Ord, Hash, FromStr<Err = String>,
        Serialize
    {}
    impl Element {
        fn is(Self, bool) -> Fact;
        fn is_face(Self) -> bool;
        fn describe(Self, &Solutions) -> Option<String>;
    }

    struct Fact: Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize {
        element: Element,
        present: bool,
    }

    struct Narrowing: Clone, Debug {}
    impl Narrowing {
        fn new(Arc<Solutions>) -> Option<Self>;
        fn answer(&Self, Fact) -> Result<Self, AnswerError>;
        fn answers(&Self) -> &[Fact];
        fn count(&Self) -> Count;
        fn number(&Self, &Count) -> Option<Count>;
        fn certainty(&Self, Element) -> Option<bool>;
        fn question(&Self) -> Option<Question>;
    }

    struct Question: Clone, Copy, Debug, PartialEq { element: Element, share: f64 }

    enum AnswerError: Clone, Copy, Debug, Display, Error, PartialEq, Eq {
        NoSuchElement(Element),
        Impossible(Fact),
    }

    fn diagnose(&Solutions, usize, &Budget) -> Result<Vec<Repair>, Exhausted>;

    struct Repair: Clone, Debug { edits: Vec<Edit>, drawing: Drawing, solid: Solid }

    struct Edit: Clone, Debug, PartialEq { action: Action, view: usize, stroke: Stroke }
    impl Edit {
        fn sentence(&Self, &Drawing) -> String;
    }

    enum Action: Clone, Copy, Debug, PartialEq, Eq, Serialize { Add, Remove, Restyle }

    struct Sketch: Clone, Debug, Default, PartialEq {}
    impl Sketch {
        fn analyse(&Self, &Budget) -> Result<SketchAnalysis, Exhausted>;
        fn drag(&Self, &str, Point3, &Budget) -> Result<Option<Self>, Exhausted>;
        fn to_json(&Self) -> String;
        fn from_json(&str) -> Result<Self, FileError>;
    }

    struct SketchAnalysis: Clone, Debug {}
    impl SketchAnalysis {
        fn freedom(&Self) -> usize;
        fn redundancy(&Self) -> usize;
        fn dependent(&Self) -> Vec<&str>;
        fn conflicting(&Self) -> Vec<&str>;
        fn is_special(&Self) -> bool;
        fn is_sound(&Self) -> bool;
        fn is_partial(&Self) -> bool;
        fn solved(&Self) -> &Sketch;
        fn corrected(&Self) -> Sketch;
        fn headline(&Self) -> String;
    }

    struct DrawingAnalysis: Clone, Debug, Default, Display, Serialize {}
    impl DrawingAnalysis {
        fn freedom(&Self) -> usize;
        fn redundancy(&Self) -> usize;
        fn has_conflict(&Self) -> bool;
        fn is_sound(&Self) -> bool;
        fn is_partial(&Self) -> bool;
        fn headline(&Self) -> String;
    }

    struct Program: Clone, Debug {}
    impl Program {
        fn solid(&Self, &Budget) -> Result<Solid, ProgramError>;
        fn compare(&Self, &Self, &Budget) -> Proof;
    }

    enum ProgramError: Clone, Debug, Display, Error, PartialEq, From<FileError>, From<Exhausted> {
        File(FileError),
        Undecided(FileError),
        Exhausted(Exhausted),
    }

    struct Proof: Clone, Debug, Display {}
    impl Proof {
        fn verdict(&Self) -> ProofVerdict;
        fn level(&Self) -> ProofLevel;
        fn is_exact(&Self) -> bool;
        fn volumes(&Self) -> Option<[f64; 2]>;
        fn to_markdown(&Self) -> String;
    }

    enum ProofVerdict: Clone, Copy, Debug, PartialEq, Eq, Serialize {
        Equivalent, Congruent, Different, Undecided,
    }

    enum ProofLevel: Clone, Copy, Debug, PartialEq, Eq, Serialize { Axioms, Exact, Tolerance }
}

/// A signature with `impl Trait` fits no function pointer, so these pass their arguments on.
#[expect(dead_code, reason = "they only have to compile")]
mod generic {
    use super::*;

    fn critical_sets_iter(it: &CriticalSets) -> impl Iterator<Item = Vec<Fact>> {
        CriticalSets::iter(it)
    }

    fn narrowing_open(it: &Narrowing) -> impl Iterator<Item = Element> {
        Narrowing::open(it)
    }

    fn sketch_read_all(file: impl AsRef<Path>) -> Result<Vec<(String, Sketch)>, FileError> {
        Sketch::read_all(file)
    }

    fn sketch_save(it: &Sketch, file: impl AsRef<Path>) -> Result<(), FileError> {
        Sketch::save(it, file)
    }

    fn drawing_analysis_sentences(it: &DrawingAnalysis) -> impl Iterator<Item = &str> {
        DrawingAnalysis::sentences(it)
    }

    fn program_compare_for_all(
        it: &Program,
        other: &Program,
        names: &[impl AsRef<str>],
        budget: &Budget,
    ) -> Result<Proof, ProgramError> {
        Program::compare_for_all(it, other, names, budget)
    }

    fn program_open(file: impl AsRef<Path>, budget: &Budget) -> Result<Program, ProgramError> {
        Program::open(file, budget)
    }

    fn program_from_text(
        file: impl Into<PathBuf>,
        text: &str,
        budget: &Budget,
    ) -> Result<Program, ProgramError> {
        Program::from_text(file, text, budget)
    }
}
