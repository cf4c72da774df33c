//! What the questions gave, which is no answer: the lines of their starters and statements, and
//! the models in those, by their shapes.

use std::collections::BTreeSet;

use crate::base::fingerprint::Fingerprint;
use crate::base::name_parts::name_parts;
use crate::course::assignment::{Assignment, Exercise};
use crate::course::submission::read_sheet;
use crate::syntax::sheet::{Block, Excerpt, Markup, Name, Outline, Parts, Sheet, excerpts};

#[derive(Debug)]
pub(crate) struct Given {
    names: Vec<Name>,
    /// The lines and shapes of each exercise. One exercise's statement may be another's answer.
    of_exercise: Vec<BTreeSet<Fingerprint>>,
    all_lines: BTreeSet<Fingerprint>,
}

fn print_of(block: &Block) -> Fingerprint {
    Fingerprint::of(block.text().split_whitespace().collect::<String>())
}

impl Given {
    pub(crate) fn of(assignment: &Assignment) -> Self {
        let exercises = &assignment.exercises;
        let spellings: Vec<_> = exercises
            .iter()
            .map(|it| (&it.id_parts[..], name_parts(it.title.as_deref().unwrap_or_default())))
            .collect();
        let mut given = Self {
            names: Name::all(&spellings),
            of_exercise: exercises
                .iter()
                .map(|it| it.sealed_given.iter().copied().collect())
                .collect(),
            all_lines: BTreeSet::new(),
        };
        for markup in Markup::ALL {
            let blank = Sheet::of(&assignment.blank_sheet(markup), markup);
            let parts = given.parts_of(&blank);
            given.all_lines.extend(blank.blocks.iter().map(print_of));
            for (index, exercise) in exercises.iter().enumerate() {
                given.of_exercise[index].extend(prints(
                    &blank,
                    &parts.of_exercise[index],
                    exercise,
                ));
            }
        }
        for (index, exercise) in exercises.iter().enumerate() {
            // As it is when it is pasted.
            for markup in Markup::ALL {
                let statement =
                    Sheet::of(exercise.statement.as_deref().unwrap_or_default(), markup);
                let all: Vec<usize> = (0..statement.blocks.len()).collect();
                given.of_exercise[index].extend(prints(&statement, &all, exercise));
            }
            let of_starter = given.of_starter(exercise, index);
            given.of_exercise[index].extend(of_starter);
            let blocks = starter(exercise).map(|starter| starter.blocks).unwrap_or_default();
            given.all_lines.extend(blocks.iter().map(print_of));
        }
        given
    }

    /// What the starter has for the exercise with this `index`: its part, or else all of it.
    pub(crate) fn of_starter(&self, exercise: &Exercise, index: usize) -> Vec<Fingerprint> {
        let Some(starter) = starter(exercise) else { return exercise.sealed_given.clone() };
        let mut part = self.parts_of(&starter).of_exercise.swap_remove(index);
        if part.is_empty() {
            part.extend(0..starter.blocks.len());
        }
        prints(&starter, &part, exercise)
    }

    fn parts_of(&self, sheet: &Sheet) -> Parts {
        Parts::of(&Outline::of(&sheet.blocks, &self.names), &self.names, &[])
    }

    pub(super) fn names(&self) -> &[Name] {
        &self.names
    }

    pub(super) fn has_line(&self, exercise: usize, block: &Block) -> bool {
        block.is_blank() || self.of_exercise[exercise].contains(&print_of(block))
    }

    pub(super) fn has_anywhere(&self, block: &Block) -> bool {
        block.is_blank() || self.all_lines.contains(&print_of(block))
    }

    pub(super) fn has_model(&self, exercise: usize, excerpt: &Excerpt) -> bool {
        self.of_exercise[exercise].contains(&print_of_model(excerpt))
    }
}

/// What cannot be read has only its text to be known by.
fn print_of_model(excerpt: &Excerpt) -> Fingerprint {
    let of_text =
        || Fingerprint::of(excerpt.text.split_whitespace().collect::<String>()).and("model");
    excerpt.shape.unwrap_or_else(of_text)
}

fn starter(exercise: &Exercise) -> Option<Sheet> {
    let file = exercise.starter_file.as_ref()?;
    let name = file.path.to_string_lossy();
    read_sheet(&file.bytes, &name).filter(|_| super::may_be_sheet(&name))
}

/// Of the lines and the models of a `part`.
fn prints(sheet: &Sheet, part: &[usize], exercise: &Exercise) -> Vec<Fingerprint> {
    let blocks: Vec<&Block> = part.iter().map(|&index| &sheet.blocks[index]).collect();
    let models = excerpts(&blocks, &exercise.question.read_options());
    blocks.into_iter().map(print_of).chain(models.iter().map(print_of_model)).collect()
}
