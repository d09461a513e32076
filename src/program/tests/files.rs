//! Programs of several files, on the disk and in git.

use std::path::PathBuf;
use std::process::Command;

use super::ProofVerdict::{Different, Equivalent, Undecided};
use super::*;

struct Folder(tempfile::TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write(files);
        folder
    }

    fn at(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, files: &[(&str, &str)]) {
        for (name, text) in files {
            crate::support::write_atomically(&self.at(name), text.as_bytes()).unwrap();
        }
    }

    fn open(&self, name: &str) -> Program {
        Program::open(self.at(name), &Budget::default()).unwrap()
    }

    fn commit(&self, inner: &str) {
        let author = "-c user.name=Test -c user.email=test@example.com -c commit.gpgsign=false";
        for command in ["init", "add --all", &format!("{author} commit --message change")] {
            let git =
                Command::new("git").current_dir(self.at(inner)).args(command.split(' ')).output();
            assert!(git.unwrap().status.success(), "{command}");
        }
    }
}

fn verdict(first: &Program, second: &Program) -> ProofVerdict {
    first.compare(second, &Budget::default()).verdict()
}

const TETRAHEDRON: &str = "polyhedron([[0, 0, 0], [0.3, 0, 0], [0, 2, 0], [0, 0, -4]], \
    [[0, 2, 1], [0, 1, 3], [1, 2, 3], [0, 3, 2]]);";

fn stl(width: f64) -> String {
    let corners = ["0 0 0", &format!("{width} 0 0"), "0 2 0", "0 0 -4"];
    let facet = |face: [usize; 3]| {
        face.map(|at| format!("vertex {}\n", corners[at])).concat() + "endloop\n"
    };
    "solid\n".to_owned() + &[[0, 1, 2], [0, 3, 1], [1, 3, 2], [0, 2, 3]].map(facet).concat()
}

#[test]
fn a_missing_file_hides_no_other_and_may_differ_between_folders() {
    let main = "include <absent.scad>\ninclude <size.scad>\ncube(size);";
    let folder = Folder::with(&[("main.scad", main), ("size.scad", "size = 1;")]);
    let before = folder.open("main.scad");
    assert_eq!(verdict(&before, &folder.open("main.scad")), Equivalent);
    folder.write(&[("size.scad", "size = 2;")]);
    assert_eq!(verdict(&before, &folder.open("main.scad")), Undecided);
    for text in [
        "include <absent.scad>\ncube(size);",
        "use <absent.scad>\ngear();",
        "import(\"absent.stl\");",
    ] {
        folder.write(&[("a/main.scad", text), ("b/main.scad", text)]);
        assert_eq!(
            verdict(&folder.open("a/main.scad"), &folder.open("b/main.scad")),
            Undecided,
            "{text}"
        );
    }
}

#[test]
fn an_import_is_beside_the_program_or_the_used_library_but_not_the_included_file() {
    let folder = Folder::with(&[
        ("model.stl", &stl(0.3)),
        ("library/model.stl", &stl(0.4)),
        ("library/part.scad", "module part() import(\"model.stl\");"),
        ("includes.scad", "include <library/part.scad>\npart();"),
        ("uses.scad", "use <library/part.scad>\npart();"),
    ]);
    assert_eq!(verdict(&folder.open("includes.scad"), &program(TETRAHEDRON)), Equivalent);
    assert_eq!(verdict(&folder.open("uses.scad"), &program(TETRAHEDRON)), Different);
}

#[test]
fn a_table_of_heights_has_the_volume_that_openscad_gives_it() {
    let folder = Folder::with(&[
        ("hill.dat", "# heights\n3 4\n-2 6\n"),
        ("a.scad", "surface(\"hill.dat\", true);"),
    ]);
    assert_near(folder.open("a.scad").boundary(&Budget::default()).unwrap().volume, 5.75, 1e-12);
}

#[test]
fn each_revision_sees_its_own_files() {
    let folder = Folder::with(&[
        ("parts/main.scad", "include <../size.scad>\ncube(size);"),
        ("parts/model.scad", "import(\"model.stl\");"),
        ("parts/model.stl", &stl(0.3)),
        ("size.scad", "size = 1;"),
        ("nested.scad", "include <module/size.scad>\ncube(size);"),
        ("module/size.scad", "size = 1;"),
        ("steady.scad", "include <ignored/size.scad>\ncube(size);"),
        ("ignored/size.scad", "size = 1;"),
        (".gitignore", "ignored"),
    ]);
    folder.commit("module");
    folder.commit(".");
    folder.write(&[
        ("size.scad", "size = 2;"),
        ("module/size.scad", "size = 2;"),
        ("parts/model.stl", &stl(0.4)),
        ("new/part.scad", "cube(1);"),
    ]);
    folder.commit("module");
    folder.commit(".");
    let at = |name, revision| Program::open_at(folder.at(name), revision, &Budget::default());
    for (name, due) in [
        ("parts/main.scad", Different),
        ("parts/model.scad", Different),
        ("nested.scad", Different),
        ("new/part.scad", Different),
        ("steady.scad", Equivalent),
        ("size.scad", Undecided),
    ] {
        assert_eq!(
            verdict(&at(name, "HEAD~1").unwrap(), &at(name, "HEAD").unwrap()),
            due,
            "{name}"
        );
    }
    assert_eq!(
        verdict(&at("nested.scad", "HEAD").unwrap(), &folder.open("nested.scad")),
        Equivalent
    );
    assert!(at("size.scad", "--all").unwrap_err().to_string().contains("no revision --all"));
}
