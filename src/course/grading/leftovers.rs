//! What no row accounts for: why each such file was not graded, and what a person could find in it.

use super::row::source;
use crate::base::fingerprint::Fingerprint;
use crate::base::name_parts::{self, name_parts, spelt_parts};
use crate::base::strings::has_ending;
use crate::course::assignment::Exercise;
use crate::course::marks::evidence::{Leftover, LeftoverKind};
use crate::course::marks::excerpt;
use crate::course::submission::matching::Matcher;
use crate::course::submission::{Content, Person, Standing, litter};
use crate::course::survey::{File, Status};
use crate::judge::Detail;
use crate::syntax::{Nature, has_model_extension, stem};

pub(super) fn reason(file: &File<'_>, exercises: &[Exercise]) -> String {
    let nature = match file.status {
        Status::Record => return "it is a platform's or the assignment's own file".to_owned(),
        Status::Ignored => return "the assignment ignores it".to_owned(),
        Status::Starter => return "it is the starter, unchanged".to_owned(),
        Status::Reference => return "it is part of a copy of the assignment".to_owned(),
        Status::Work(nature) => nature,
    };
    let has_manual = || exercises.iter().any(|exercise| exercise.question.is_manual());
    let fixed = match (&file.submitted.entry.content, file.matches.first(), nature) {
        _ if file.is_replaced => "a later source has another answer",
        _ if file.submitted.standing == Standing::Superseded => "a later attempt replaces it",
        _ if file.submitted.standing == Standing::Comment => "it is a comment beside the upload",
        _ if file.homework.is_some() => "it is a sheet, and no answer is taken from its text",
        (Content::Unreadable(cause) | Content::Unopened(cause), ..) => cause.message(),
        (_, Some(found), _) if exercises[found.exercise].question.is_manual() => {
            return format!("it is shown with the answer to {}", exercises[found.exercise].id);
        }
        (_, Some(found), _) => {
            return format!("another file counts for {}", exercises[found.exercise].id);
        }
        (_, None, Nature::Model) => "its name matches no exercise",
        (_, None, Nature::Prose) if has_manual() => "its name matches no exercise",
        (_, None, Nature::Binary) => "it is a picture or a document",
        (_, None, Nature::Garbled | Nature::Prose) => "it is not a model that can be read",
        (_, None, Nature::Blank) => "it is empty, or has only comments",
    };
    fixed.to_owned()
}

/// What has become of a file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    /// It answers an exercise that a person marks, and so reads.
    ByHand,
    /// It is some row's file, or is suggested for one.
    Judged,
    Unused,
}

pub(super) struct Collector<'a> {
    pub person: &'a Person,
    pub files: &'a [File<'a>],
    pub exercises: &'a [Exercise],
    pub detail: Detail,
}

impl Collector<'_> {
    pub(super) fn of(&self, file: &File<'_>, used: Use) -> Vec<Leftover> {
        let leftover = |content, kind| Leftover {
            student: Some(self.person.name.clone()),
            file: file.path().to_owned(),
            content,
            kind,
        };
        let mut found = Vec::new();
        if let Some(homework) = file.homework.as_ref().filter(|_| !file.is_replaced) {
            let unread = homework.unread();
            if !unread.is_empty() || file.submitted.has_picture {
                let text = (self.detail == Detail::Full).then(|| excerpt(&unread));
                found.push(leftover(file.content, LeftoverKind::File { text }));
            }
            return found;
        }
        if used == Use::ByHand || file.is_replaced {
            return found;
        }
        let is_model = match file.status {
            Status::Record | Status::Ignored | Status::Reference => return found,
            Status::Starter => false,
            Status::Work(Nature::Garbled) => has_model_extension(file.own()),
            Status::Work(nature) => nature == Nature::Model,
        };
        if is_model && used == Use::Unused {
            found.push(leftover(file.content, self.unused_model(file)));
        }
        let is_tool_s = litter::is_program(file.own()) || file.submitted.is_out_of_the_way();
        if is_tool_s && used == Use::Unused {
            return found;
        }
        let is_read = matches!(file.nature(), None | Some(Nature::Model | Nature::Blank));
        // Of a LaTeX document that reads as one model, only the drawing or the table was read.
        let has_more = is_model && has_ending(file.own(), ".tex");
        if !is_read || has_more || file.submitted.has_picture {
            let bytes = file.bytes().unwrap_or_default();
            let text = source(&bytes, self.detail).map(|text| excerpt(&text));
            found.push(leftover(file.content, LeftoverKind::File { text }));
            return found;
        }
        for span in &file.unread {
            if !self.exercises.iter().any(|exercise| exercise.starter_comments.contains(&span.text))
            {
                let comment = LeftoverKind::Comment { line: span.line, text: excerpt(&span.text) };
                found.push(leftover(Fingerprint::of(&span.text), comment));
            }
        }
        found
    }

    fn unused_model(&self, file: &File<'_>) -> LeftoverKind {
        let mut named: Vec<usize> = file.matches.iter().map(|found| found.exercise).collect();
        let mut name = None;
        if named.is_empty() {
            named = Matcher(self.exercises).siblings(file.own());
            name = Some(self.impersonal_name(file));
        }
        let exercises = named.into_iter().map(|index| self.exercises[index].id.clone()).collect();
        LeftoverKind::Model { name, exercises }
    }

    /// The `q03c` of `Name_L01_q03_c.jff`: the stem without the student's name, and without what
    /// they put before the ids in their other files.
    fn impersonal_name(&self, file: &File<'_>) -> String {
        let parts = name_parts(stem(file.own()));
        let habit = self.files.iter().find_map(|other| {
            let prefix = Matcher(self.exercises)
                .before_id(other.own(), other.matches.first()?.exercise)
                .into_iter()
                .next()?;
            (prefix.len() < parts.len() && parts.starts_with(&prefix)).then_some(prefix.len())
        });
        let own_name = name_parts(&self.person.name);
        let name_at =
            name_parts::find(&parts, &own_name).map_or(0..0, |at| at..at + own_name.len());
        let spelt = spelt_parts(stem(file.own())).into_iter().enumerate().skip(habit.unwrap_or(0));
        spelt.filter(|(at, _)| !name_at.contains(at)).map(|(_, part)| part).collect()
    }
}
