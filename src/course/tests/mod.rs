//! The rules for marks, each held over generated classes.

mod agreement;
mod files;
mod people;
mod regrading;
mod scores;
mod sheets;
mod tiers;

use std::collections::BTreeMap;
use std::fs;

use proptest::prelude::*;

use super::assignment::Assignment;
use super::marks::{Results, Row};
use super::record::inputs::Inputs;
use super::record::merge::Selection;
use super::record::{Past, state};
use super::run::{Graded, Options, Run};
use super::triage::{Doubt, Reason};
use crate::base::budget::Budget;

/// The references of `ex1`, `ex2` and `ex3`.
const REFERENCES: [&str; 3] = ["(a+b)*ab", "a*b", "b(aa)*"];
/// Right for none of them.
const WRONG: [&str; 3] = ["b*a", "S -> a S | ~", "(ab)*"];
const COMMENT: &str = "// write your answer here";

/// Contents by path, from the top of the submissions.
type Files = BTreeMap<String, String>;

/// A scratch folder with `task`, `class` and `out`.
struct Course(tempfile::TempDir);

impl Course {
    fn new(top: &str, files: &Files) -> Self {
        let course = Self(tempfile::tempdir().unwrap());
        course.set(top, &REFERENCES);
        files.iter().for_each(|(path, content)| course.write(&format!("class/{path}"), content));
        course
    }

    fn set(&self, top: &str, references: &[&str]) {
        let table =
            |(regex, number)| format!("[[exercise]]\nid = \"ex{number}\"\nregex = \"{regex}\"\n");
        let tables: String = references.iter().zip(1..).map(table).collect();
        self.write("task/assignment.toml", &format!("{top}\n{tables}"));
    }

    fn write(&self, name: &str, content: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    fn run(&self, adjust: impl FnOnce(&mut Inputs), options: Options<'_>) -> Graded {
        let task = self.0.path().join("task");
        let assignment = Assignment::load(&task, Budget::NONE).unwrap();
        let mut inputs = Inputs::of(&task, &self.0.path().join("class"));
        adjust(&mut inputs);
        Run::prepare(&assignment, inputs, options).unwrap().grade(&|| ()).unwrap()
    }

    /// A whole run that knows of no other.
    fn grade(&self) -> Results {
        self.grade_with(|_| ())
    }

    fn grade_with(&self, adjust: impl FnOnce(&mut Inputs)) -> Results {
        self.run(adjust, Options::default()).state.results
    }

    /// A run that reads the stored state, and stores its own.
    fn regrade(&self, selection: Selection) -> Results {
        let out = self.0.path().join("out");
        let past = Past::read(&out).unwrap();
        let Graded { record, state, .. } =
            self.run(|_| (), Options { out: Some(&out), past, selection, ..Options::default() });
        fs::create_dir_all(&out).unwrap();
        let mut file =
            std::io::BufWriter::new(fs::File::create(out.join(state::FILE_NAME)).unwrap());
        state.write(&record.for_folder(&out), &mut file).unwrap();
        state.results
    }
}

impl Row {
    fn reasons(&self) -> Vec<Reason> {
        self.flags.doubts.iter().map(Doubt::reason).collect()
    }
}

/// For each row, `R` if it needs review, `u` if it is only in the second tier, and else `.`.
fn tiers(results: &Results) -> String {
    let tier = |row: &Row| match (row.needs_review(), row.has_unread()) {
        (true, _) => 'R',
        (false, true) => 'u',
        (false, false) => '.',
    };
    results.rows.iter().map(tier).collect()
}

/// Paths within a student's folder, as students and their tools make them.
fn own_paths() -> impl Strategy<Value = String> {
    let folder = "|||old/|build/|\\.hidden/|ex2/|src/final/|node_modules/x/|__MACOSX/";
    let stem =
        "ex[123]|ex[123]|EX_0[123]|ex[123]_v2|ex[123] \\(1\\)|ex9|answer|notes|README|\\.ex1";
    let ending = "\\.re|\\.re|\\.gra|\\.txt|\\.md|\\.re~|\\.re\\.bak|\\.pdf|";
    (folder, stem, ending)
        .prop_map(|(folder, stem, ending)| folder + &stem + &ending)
        .prop_filter("a folder has that name", |path| path != "ex2")
}

fn contents() -> impl Strategy<Value = String> {
    let others = [COMMENT, "", "I ran out of time.", "S -> -> a", "%PDF-1.7"];
    prop::sample::select([&REFERENCES[..], &WRONG, &others].concat()).prop_map(String::from)
}

/// Up to three students, each with a file directly in their folder.
fn classes() -> impl Strategy<Value = Files> {
    let student = (contents(), prop::collection::btree_map(own_paths(), contents(), 0..5));
    prop::collection::vec(student, 1..4).prop_map(|students| {
        let mut files = Files::new();
        for ((first, others), number) in students.into_iter().zip(1..) {
            files.insert(format!("student-0{number}/ex1.re"), first);
            files.extend(
                others
                    .into_iter()
                    .map(|(path, content)| (format!("student-0{number}/{path}"), content)),
            );
        }
        files
    })
}

fn files(pairs: &[(&str, &str)]) -> Files {
    pairs.iter().map(|&(path, content)| (path.to_owned(), content.to_owned())).collect()
}
