//! A student's sheet, cut into the parts of an assignment's exercises, with the answer in each.

mod finding;
mod given;
mod links;

pub(super) use finding::{Finding, Offer, Source};
pub(crate) use given::Given;

use crate::base::name_parts::{is_number, name_parts};
use crate::base::strings::has_ending;
use crate::course::assignment::Assignment;
use crate::course::submission::litter;
use crate::course::submission::matching::{Closeness, is_bare_number};
use crate::course::survey::File;
use crate::syntax::sheet::{Block, Excerpt, Lines, Outline, Parts, Sheet, excerpts};
use crate::syntax::{Nature, has_model_extension, stem};
use crate::theory::model::Kind;

/// The most models of one part that are tried, the last first. A page has about ten.
const MOST_MODELS: usize = 48;

pub(super) struct Homework<'a> {
    assignment: &'a Assignment,
    sheet: Sheet,
    parts: Parts,
    /// For each exercise in whose part the student has written something.
    findings: Vec<Option<Finding>>,
    /// Whether its labels made the parts, and not its name.
    pub is_labelled: bool,
}

/// Whether a file of this name can be a sheet.
pub(super) fn may_be_sheet(name: &str) -> bool {
    !has_model_extension(name) && !litter::is_program(name)
}

impl<'a> Homework<'a> {
    /// `None` if the file with this `index` is to be taken whole.
    pub(super) fn open(
        files: &[File<'_>],
        index: usize,
        assignment: &'a Assignment,
    ) -> Option<Self> {
        let file = &files[index];
        let sheet = match has_ending(file.own(), ".docx") {
            true => file.submitted.entry.word_document()?,
            false => Sheet::read(&file.bytes().ok()?, file.own())?,
        };
        let (parts, is_labelled) = cut(&sheet, files, index, assignment)?;
        let mut homework = Self { assignment, sheet, parts, findings: Vec::new(), is_labelled };
        let exercises = 0..assignment.exercises.len();
        homework.findings = exercises.map(|at| Finding::of(&homework, at, files, index)).collect();
        let has_answer = homework.findings.iter().flatten().any(|found| found.answer.is_some());
        (is_labelled || has_answer).then_some(homework)
    }

    pub(super) fn size(&self) -> usize {
        self.sheet.text.len()
    }

    pub(super) fn finding(&self, exercise: usize) -> Option<&Finding> {
        self.findings[exercise].as_ref()
    }

    fn blocks(&self, indices: &[usize]) -> Vec<&Block> {
        indices.iter().map(|&index| &self.sheet.blocks[index]).collect()
    }

    /// As the student typed them.
    pub(super) fn source(&self, Lines(first, last): Lines) -> String {
        let lines = self.sheet.text.lines().take(last as usize).skip(first as usize - 1);
        lines.collect::<Vec<_>>().join("\n")
    }

    /// The models that may be meant for an exercise, though its label is not above them: those under
    /// no label, or under any other if its own part has none.
    pub(super) fn strays(&self, exercise: usize) -> Vec<Excerpt> {
        let question = &self.assignment.exercises[exercise].question;
        let blocks = match self.finding(exercise).and_then(|found| found.answer.as_ref()) {
            Some(_) => self.blocks(&self.parts.outside),
            None => {
                let own = &self.parts.of_exercise[exercise];
                let all = self.sheet.blocks.iter().enumerate();
                all.filter(|(index, _)| own.binary_search(index).is_err())
                    .map(|(_, block)| block)
                    .collect()
            }
        };
        let given = self.assignment.given();
        let mut strays = excerpts(&blocks, &question.read_options());
        strays.retain(|excerpt| {
            finding::is_asked_for(excerpt.kind, question)
                && !blocks[excerpt.blocks.clone()].iter().all(|block| given.has_anywhere(block))
        });
        strays.split_off(strays.len().saturating_sub(MOST_MODELS))
    }

    /// The student's own lines that are neither an answer nor before a marker.
    pub(super) fn unread(&self) -> String {
        let given = self.assignment.given();
        let mut unread: Vec<usize> = self.parts.outside.clone();
        unread.retain(|&index| !given.has_anywhere(&self.sheet.blocks[index]));
        unread.extend(self.findings.iter().flatten().flat_map(|found| &found.unread));
        unread.sort_unstable();
        unread.dedup();
        let blocks = self.blocks(&unread).into_iter().filter(|block| !block.is_blank());
        blocks.map(Block::text).collect::<Vec<_>>().join("\n")
    }
}

/// The parts, and whether labels made them.
fn cut(
    sheet: &Sheet,
    files: &[File<'_>],
    index: usize,
    assignment: &Assignment,
) -> Option<(Parts, bool)> {
    let (file, exercises) = (&files[index], &assignment.exercises);
    let names = assignment.given().names();
    let outline = Outline::of(&sheet.blocks, names);
    let mut parts = Parts::of(&outline, names, &[]);
    if parts.count() == 0 {
        let number = name_parts(stem(file.own())).into_iter().rfind(|part| is_number(part));
        parts = Parts::of(&outline, names, number.as_slice());
    }
    // The 2 of `hw2.tex` is not enough to name it for exercise 2.
    let named = file.matches.iter().filter(|found| {
        found.closeness == Closeness::IsStem || !is_bare_number(&exercises[found.exercise].id_parts)
    });
    let mut named: Vec<usize> = named.map(|found| found.exercise).collect();
    let is_model = file.nature() == Some(Nature::Model);
    let is_typed_machine = !sheet.has_markup
        && file.kind().is_some_and(|kind| ![Kind::Grammar, Kind::Regex].contains(&kind));
    let is_labelled = match named.len() {
        _ if is_typed_machine || (is_model && exercises.len() == 1) => false,
        // The numbers in one exercise's own file are likelier those of its rules or steps.
        1 => parts.count() > 1 && !parts.has_bare_labels,
        _ => parts.count() > 0,
    };
    if is_labelled {
        return Some((parts, true));
    }
    let is_rival = |other: &File<'_>| {
        other.nature() == Some(Nature::Model) || has_model_extension(other.own())
    };
    if exercises.len() == 1 && named.is_empty() && !files.iter().any(is_rival) {
        named.push(0);
    }
    named.retain(|&exercise| !exercises[exercise].question.is_manual());
    let is_one_part = sheet.has_markup && !is_model && !named.is_empty();
    is_one_part.then(|| (Parts::whole(sheet.blocks.len(), &named, exercises.len()), false))
}
