//! The ways in which one person's name gets typed: shortened, turned round or mistyped.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::Student;
use super::folders::is_draft_name;
use crate::base::name_parts::{is_number, name_parts};

/// A form that more students have, as `student` is of `student-01`, points to none of them.
pub(super) const MOST_BEARERS: usize = 8;
/// So many words of a name count.
const MOST_WORDS: usize = 6;
/// A shorter word or number does not stand for a person by itself.
const FEWEST_LETTERS: usize = 3;
const FEWEST_DIGITS: usize = 5;
/// Shorter names than this differ by one letter without any slip. Longer ones are not typed.
const MISTYPED_LENGTHS: std::ops::Range<usize> = 5..40;

/// A name without its case, accents and punctuation, and without a last `(1)`, `(again)` or `final`.
pub(super) struct Likeness {
    words: Vec<String>,
}

impl Likeness {
    pub(super) fn of(name: &str) -> Self {
        let remarked = name.strip_suffix(')').and_then(|name| name.rsplit_once('('));
        // A longer number in brackets is an id.
        let remarked = remarked.filter(|(_, remark)| {
            remark.parse::<u8>().is_ok() || !remark.contains(char::is_numeric)
        });
        let mut words = name_parts(remarked.map_or(name, |(bare, _)| bare));
        if let Some(end) = (1..words.len()).find(|&at| is_draft_name(&words[at..])) {
            words.truncate(end);
        }
        if words.is_empty() {
            words.push(name.to_owned());
        }
        Self { words }
    }

    /// The `name` of `name-1`, which is how a second repository or download is called.
    pub(super) fn of_original(name: &str) -> Option<Self> {
        let original =
            name.strip_suffix(|c: char| c.is_ascii_digit())?.strip_suffix(['-', '_', ' '])?;
        Some(Self::of(original))
    }

    /// Equal for names that differ only in how they are written.
    pub(super) fn whole(&self) -> String {
        glued(&self.words)
    }

    /// Equal for names with the same words in any order.
    pub(super) fn sorted(&self) -> String {
        let mut words: Vec<&String> = self.words.iter().collect();
        // The order of numbers matters: `1-2` is not `2-1`.
        words.sort_by_key(|&word| (!is_number(word)).then_some(word));
        glued(words)
    }

    /// The whole name, and all that is short for it: one word, two, or a word and an initial.
    pub(super) fn forms(&self) -> Vec<String> {
        let words = &self.words[..self.words.len().min(MOST_WORDS)];
        let mut forms = vec![self.whole(), self.sorted()];
        for (at, word) in words.iter().enumerate() {
            let fewest = if is_number(word) { FEWEST_DIGITS } else { FEWEST_LETTERS };
            if word.chars().count() < fewest {
                continue;
            }
            forms.push(glued([word]));
            for (_, other) in words.iter().enumerate().filter(|&(other_at, _)| other_at != at) {
                forms.extend([glued([word, other]), glued([other, word])]);
                if !is_number(other) && !is_number(word) {
                    let initial: String = other.chars().take(1).collect();
                    forms.extend([glued([word, &initial]), glued([&initial, word])]);
                }
            }
        }
        forms
    }

    /// The whole name, and the same without each letter but the first, which is often an initial. Two names that differ by one slip
    /// of the hand have one of these in common.
    pub(super) fn slips(&self) -> Vec<String> {
        let whole = self.whole();
        if !MISTYPED_LENGTHS.contains(&whole.chars().count()) {
            return Vec::new();
        }
        let without =
            |(at, letter): (usize, &str)| [&whole[..at], &whole[at + letter.len()..]].concat();
        whole
            .match_indices(char::is_alphabetic)
            .skip(1)
            .map(without)
            .chain([whole.clone()])
            .collect()
    }
}

/// Only numbers must be kept apart: `1-12` is not `11-2`.
fn glued<'a>(words: impl IntoIterator<Item = &'a String>) -> String {
    words
        .into_iter()
        .flat_map(|word| [word.as_str(), if is_number(word) { " " } else { "" }])
        .collect()
}

/// The indices of the students, by forms of their names.
pub(super) struct Bearers(FxHashMap<String, Vec<usize>>);

impl Bearers {
    pub(super) fn new(students: &[Student], forms: fn(&Likeness) -> Vec<String>) -> Self {
        let mut bearers: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        for (index, student) in students.iter().enumerate() {
            for form in forms(&likeness(student)) {
                let known = bearers.entry(form).or_default();
                known.extend((known.last() != Some(&index)).then_some(index));
            }
        }
        Self(bearers)
    }

    pub(super) fn of(&self, forms: &[String]) -> BTreeSet<usize> {
        let found = forms.iter().filter_map(|form| self.0.get(form));
        found.filter(|bearers| bearers.len() <= MOST_BEARERS).flatten().copied().collect()
    }
}

pub(super) fn likeness(student: &Student) -> Likeness {
    Likeness::of(student.person.given_name())
}
