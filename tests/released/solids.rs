//! Solving a drawing, its solids, and the budget of a long job.

use crate::declare::*;

released! {
    fn run() -> ExitCode;
    fn solve(&Drawing, &Options, &Budget) -> Result<Solutions, Exhausted>;
    fn solve_sheet(&Sheet, &Settings, &Options, &Budget)
        -> Result<(Reading, Solutions), SolveError>;

    struct Options: Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, DeserializeOwned {
        allow_edge_contact: bool,
        allow_pieces: bool,
    }

    enum SolveError: Clone, Debug, Display, Error, PartialEq, From<FileError>, From<Exhausted> {
        File(FileError),
        Exhausted(Exhausted),
    }

    struct Solutions: Debug {}
    impl Solutions {
        fn dimacs(&Self) -> String;
        fn opb(&Self) -> String;
        fn count(&Self) -> Count;
        fn stopped(&Self) -> Option<Exhausted>;
        fn solid(&Self, &Count) -> Result<Solid, SolidError>;
        fn drawing(&Self) -> &Drawing;
        fn unexplained(&Self) -> &[Unexplained];
        fn caveats(&Self) -> Vec<Caveat>;
        fn statistics(&Self) -> Statistics;
    }

    struct Count:
        Clone, Debug, Default, Display, PartialEq, PartialEq<u64>, Eq, PartialOrd, Ord, Hash,
        From<u64>, FromStr<Err = String>, Serialize, DeserializeOwned
    {}
    impl Count {
        fn to_u64(&Self) -> Option<u64>;
    }

    enum Caveat: Clone, Copy, Debug, Display, PartialEq, Eq, Serialize {
        TwoViews, UnseenSlopes, HiddenLinesOmitted, NoThickness,
    }

    struct Statistics: Clone, Debug, PartialEq, Serialize {
        vertices: usize,
        edges: usize,
        faces: usize,
        cells: usize,
        variables: usize,
        equations: usize,
        open_variables: usize,
        solids: Count,
        nodes: usize,
        seconds: f64,
    }

    struct Unexplained: Clone, Debug, PartialEq { view: usize, stroke: Stroke, reason: Reason }

    enum Reason: Clone, Copy, Debug, Display, PartialEq, Eq, Serialize {
        Unmatched, NoSurface, NoFace, Conflict,
    }

    enum SolidError: Clone, Debug, Display, Error, PartialEq {
        NoSuchNumber { number: Count, count: Count, .. },
        Misfit { number: Count, view: &'static str, near: Point2, .. },
    }

    struct Solid: Clone, Debug {}
    impl Solid {
        fn export(&Self, &Path, Format, Option<Fineness>) -> Result<(), FileError>;
        fn mesh(&Self, Fineness) -> Mesh;
        fn volume(&Self) -> f64;
        fn area(&Self) -> f64;
        fn face_count(&Self) -> usize;
        fn three_views(&Self) -> Drawing;
    }

    enum Format: Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum { Stl, Obj, ThreeMf, Step }
    impl Format {
        fn extension(Self) -> &'static str;
    }

    struct Fineness: Clone, Copy, Debug, Default, PartialEq {}
    impl Fineness {
        fn degrees(f64) -> Self;
    }

    struct Mesh: Clone, Debug, Default, PartialEq {
        positions: Vec<Point3>,
        normals: Vec<Vector3>,
        triangles: Vec<[u32; 3]>,
    }
    impl Mesh {
        fn volume(&Self) -> f64;
    }

    struct Budget: Clone, Debug, Default {}
    impl Budget {
        const DEFAULT_NODES: usize;
        fn with_time(Self, Duration) -> Self;
        fn with_nodes(Self, usize) -> Self;
        fn cancel(&Self);
        fn stage(&Self) -> Option<&'static str>;
    }

    enum Exhausted: Clone, Copy, Debug, Display, Error, PartialEq, Eq {
        Cancelled,
        Time(Duration),
        Nodes(usize),
    }
}
