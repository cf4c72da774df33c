//! The files that are no row's: why each was not graded, and which answers it could still be.

use super::survey::{File, Role, Survey};
use crate::base::name_parts::{self, name_parts, spelt_parts};
use crate::course::assignment::Exercise;
use crate::course::marks::strays::{Stray, StrayKind};
use crate::course::submission::matching::{Matcher, is_bare_number};
use crate::course::submission::{Content, Person};
use crate::syntax::{
    LARGEST_TYPED_FILE, Nature, decode, has_model_extension, says_something, stem,
};

pub(super) fn reason(file: &File<'_>, exercises: &[Exercise]) -> String {
    let fixed = match (file.role, &file.submitted.entry.content, file.matches.first()) {
        (Role::Record, ..) => "it is a platform's or the assignment's own file",
        (Role::Ignored, ..) => "the assignment ignores it",
        (Role::Starter, ..) => "it is the starter, unchanged",
        (Role::Reference, ..) => "it is part of a copy of the assignment",
        (Role::Superseded, ..) => "a later attempt replaces it",
        (_, Content::Unreadable(cause) | Content::Unopened(cause), _) => cause.message(),
        (.., Some(found)) => {
            return format!("another file counts for {}", exercises[found.exercise].id);
        }
        (.., None) => match file.nature() {
            Nature::Model => "its name matches no exercise",
            Nature::Prose if exercises.iter().any(|exercise| exercise.judge.is_manual()) => {
                "its name matches no exercise"
            }
            Nature::Binary => "it is a picture or a document",
            Nature::Garbled | Nature::Prose => "it is not a model that can be read",
            Nature::Blank => "it is empty, or has only comments",
        },
    };
    fixed.to_owned()
}

/// `None` if a person could find no answer in it.
pub(super) fn stray(
    file: &File<'_>,
    survey: &Survey<'_>,
    person: &Person,
    exercises: &[Exercise],
) -> Option<Stray> {
    if !matches!(file.role, Role::Work | Role::Superseded) {
        return None;
    }
    let kind = match file.nature() {
        _ if file.submitted.has_picture => StrayKind::Document(file.content),
        Nature::Model => StrayKind::Tried,
        Nature::Blank => return None,
        _ if file.submitted.is_out_of_the_way() && file.matches.is_empty() => return None,
        _ if survey.may_hold_own_answer(file) => StrayKind::Document(file.content),
        Nature::Prose if file.is_boilerplate() => return None,
        Nature::Prose
            if file.is_note()
                && file.read().is_ok_and(|bytes| says_something(&decode::text(&bytes))) =>
        {
            StrayKind::Document(file.content)
        }
        Nature::Prose => StrayKind::Prose,
        Nature::Garbled if file.is_boilerplate() => StrayKind::Boilerplate(file.content),
        Nature::Garbled if has_model_extension(file.own()) || file.is_note() => {
            StrayKind::Document(file.content)
        }
        Nature::Garbled | Nature::Binary => StrayKind::Unread,
    };
    let mut near: Vec<usize> = file.matches.iter().map(|found| found.exercise).collect();
    let name = near.is_empty().then(|| impersonal_name(file, survey, person, exercises));
    if near.is_empty() {
        near = Matcher(exercises).siblings(file.own());
    }
    Some(Stray {
        kind,
        name,
        exercises: near.into_iter().map(|index| exercises[index].id.clone()).collect(),
    })
}

/// The `q03c` of `Name_L01_q03_c.jff`: the stem without the student's name, and without what they
/// put before the ids in their other files.
fn impersonal_name(
    file: &File<'_>,
    survey: &Survey<'_>,
    person: &Person,
    exercises: &[Exercise],
) -> String {
    let parts = name_parts(stem(file.own()));
    let habit = |other: &File<'_>| {
        let other_parts = name_parts(stem(other.own()));
        let before =
            name_parts::find(&other_parts, &exercises[other.matches.first()?.exercise].id_parts)?;
        (before < parts.len() && parts[..before] == other_parts[..before]).then_some(before)
    };
    let own_name = name_parts(&person.name);
    let start = survey.files.iter().find_map(habit).unwrap_or(0);
    let name_at = name_parts::find(&parts, &own_name).map_or(0..0, |at| at..at + own_name.len());
    let spelt = spelt_parts(stem(file.own())).into_iter().enumerate().skip(start);
    spelt.filter(|(at, _)| !name_at.contains(at)).map(|(_, part)| part).collect()
}

/// Whether a file that was graded for one exercise also has the id of `other`, in its name or its
/// text. An id that is only part of a longer one, as `q1` is of `q1b`, does not count.
pub(super) fn mentions(file: &File<'_>, graded: &Exercise, other: &Exercise) -> bool {
    let id = &other.id_parts;
    let is_in = |text: &str| name_parts::find(&name_parts(text), id).is_some();
    let is_in_text = || {
        let Ok(bytes) = file.read() else { return false };
        // States are often called `q1`, so only the lines that can be captions are searched.
        let is_caption = |line: &&str| {
            name_parts(line).len() <= id.len() + 1 || line.trim_start().starts_with(['/', '#', '%'])
        };
        bytes.len() <= LARGEST_TYPED_FILE && !decode::is_foreign(&bytes) && {
            let text = decode::text(&bytes);
            let heads = text.lines().filter_map(|line| line.split([':', ')', '=']).next());
            let is_numbered = |line: &str| {
                let rest =
                    id.last().and_then(|number| line.trim_start().strip_prefix(number.as_str()));
                rest.is_some_and(|rest| rest.starts_with(['.', ')']))
                    && file.nature() == Nature::Garbled
            };
            !text.trim_start().starts_with('<')
                && (heads.filter(is_caption).any(is_in) || text.lines().any(is_numbered))
        }
    };
    !is_bare_number(id)
        && name_parts::find(&graded.id_parts, id).is_none()
        && (is_in(stem(file.own())) || is_in_text())
}
