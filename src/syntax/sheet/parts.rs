//! Which labels of an outline open the part of which exercise. A list of labels counts only if it
//! leads to an exercise; any other is looked through.

use std::collections::{BTreeMap, BTreeSet};

use super::blocks::Frame;
use super::label::{Label, ROMAN};
use super::outline::{Outline, Style};
use crate::base::name_parts::is_number;

/// How a sheet may refer to one exercise.
#[derive(Debug)]
pub(crate) struct Name {
    id: Vec<String>,
    title: Vec<String>,
    /// Its id, and its number if no other exercise has that, as [`key`] spells them.
    keys: Vec<String>,
}

/// The `2` and `a` of `q2a`.
pub(crate) fn number_of(id: &[String]) -> &[String] {
    &id[id.iter().position(|part| is_number(part)).unwrap_or(id.len())..]
}

/// With a stop after each number, so that the key of `1` does not begin that of `19`.
fn key(steps: &[String]) -> String {
    steps.iter().flat_map(|step| [step.as_str(), if is_number(step) { "." } else { "" }]).collect()
}

impl Name {
    /// For each exercise, from the name parts of its id and of its title.
    pub(crate) fn all(exercises: &[(&[String], Vec<String>)]) -> Vec<Self> {
        let name = |(id, title): &(&[String], Vec<String>)| {
            let number = number_of(id);
            let sharers = exercises.iter().filter(|(other, _)| number_of(other) == number).count();
            let mut keys = vec![key(id)];
            keys.extend((!number.is_empty() && sharers == 1).then(|| key(number)));
            let is_own = exercises.iter().filter(|(_, other)| other == title).count() == 1;
            Self { id: id.to_vec(), title: if is_own { title.clone() } else { Vec::new() }, keys }
        };
        exercises.iter().map(name).collect()
    }

    pub(super) fn is_spelt(&self, parts: &[String]) -> bool {
        !parts.is_empty() && (parts == self.id || parts == self.title)
    }
}

/// Blocks are given by their indices.
pub(crate) struct Parts {
    /// For each exercise. A label that comes twice has joined its parts.
    pub of_exercise: Vec<Vec<usize>>,
    /// Those that are in no exercise's part.
    pub outside: Vec<usize>,
    /// Whether only bare numbers and letters open the parts, as they would number rules or steps.
    pub has_bare_labels: bool,
}

impl Parts {
    /// `within` is a number that all the labels lie under, such as that of a file called `q2.md`.
    pub(crate) fn of(outline: &Outline, names: &[Name], within: &[String]) -> Self {
        let mut lists: BTreeMap<Option<usize>, BTreeMap<&Style, Vec<usize>>> = BTreeMap::new();
        for (index, node) in outline.nodes.iter().enumerate() {
            lists.entry(node.parent).or_default().entry(&node.style).or_default().push(index);
        }
        let openings = Search { outline, names, lists }.below(None, &key(within));
        let is_bare = |&(node, _): &(usize, usize)| {
            let node = &outline.nodes[node];
            node.label.word.is_empty() && node.style.frame == Frame::Plain && node.named.is_none()
        };
        let mut exercise_of: Vec<Option<usize>> = vec![None; outline.nodes.len()];
        for &(node, exercise) in &openings {
            exercise_of[node] = Some(exercise);
        }
        for (index, node) in outline.nodes.iter().enumerate() {
            let inherited = node.parent.and_then(|parent| exercise_of[parent]);
            exercise_of[index] = exercise_of[index].or(node.named).or(inherited);
        }
        let mut parts = Self {
            of_exercise: vec![Vec::new(); names.len()],
            outside: Vec::new(),
            has_bare_labels: openings.iter().all(is_bare),
        };
        for (block, owner) in outline.owners.iter().enumerate() {
            match owner.and_then(|node| exercise_of[node]) {
                Some(exercise) => parts.of_exercise[exercise].push(block),
                None => parts.outside.push(block),
            }
        }
        parts
    }

    /// All the blocks as the part of these `exercises`, of `count` in all.
    pub(crate) fn whole(blocks: usize, exercises: &[usize], count: usize) -> Self {
        let part = |exercise| (0..if exercises.contains(&exercise) { blocks } else { 0 }).collect();
        Self {
            of_exercise: (0..count).map(part).collect(),
            outside: Vec::new(),
            has_bare_labels: true,
        }
    }

    /// How many exercises have a part.
    pub(crate) fn count(&self) -> usize {
        self.of_exercise.iter().filter(|part| !part.is_empty()).count()
    }
}

/// Nodes, each with the exercise whose part it opens.
type Openings = Vec<(usize, usize)>;

fn exercises_in(openings: &Openings) -> usize {
    openings.iter().map(|(_, exercise)| exercise).collect::<BTreeSet<_>>().len()
}

/// It recurses as deep as the outline is.
struct Search<'a> {
    outline: &'a Outline,
    names: &'a [Name],
    /// The children of each node, by their style.
    lists: BTreeMap<Option<usize>, BTreeMap<&'a Style, Vec<usize>>>,
}

impl Search<'_> {
    /// `above` is the key of the labels that have counted so far.
    fn below(&self, parent: Option<usize>, above: &str) -> Openings {
        let lists = self.lists.get(&parent).into_iter().flat_map(BTreeMap::values);
        lists.flat_map(|list| self.in_list(list, above)).collect()
    }

    fn in_list(&self, list: &[usize], above: &str) -> Openings {
        let mut counted = Openings::new();
        let mut leading_words = BTreeSet::new();
        for &index in list {
            let node = &self.outline.nodes[index];
            if let Some(exercise) = node.named {
                leading_words.insert(&node.label.word);
                counted.push((index, exercise));
            } else if let Some(key) = self.extended(above, &node.label) {
                leading_words.insert(&node.label.word);
                let exercise = self.names.iter().position(|name| name.keys.contains(&key));
                counted.extend(exercise.map(|exercise| (index, exercise)));
                counted.extend(self.below(Some(index), &key));
            }
        }
        let looked_through =
            || list.iter().flat_map(|&index| self.below(Some(index), above)).collect::<Openings>();
        // `Exercise 4` beside `Exercise 3` is one that is not graded, as `Week 5` beside it is not.
        for &index in list {
            if !leading_words.contains(&self.outline.nodes[index].label.word) {
                counted.extend(self.below(Some(index), above));
            }
        }
        if leading_words.is_empty() {
            return counted;
        }
        // The number of `Homework 2`, or of a section, may be an exercise's by chance.
        let first = &self.outline.nodes[list[0]];
        let is_title = list.len() == 1 && !first.label.word.is_empty();
        let is_section = matches!(first.style.frame, Frame::Heading(_)) && first.label.is_counted;
        if !above.is_empty() || first.named.is_some() || !(is_title || is_section) {
            return counted;
        }
        let inside = looked_through();
        let is_better = exercises_in(&inside) > exercises_in(&counted)
            || (is_title && !inside.is_empty() && exercises_in(&inside) == exercises_in(&counted));
        if is_better { inside } else { counted }
    }

    /// The key with one more label, if that begins an exercise's.
    fn extended(&self, above: &str, label: &Label) -> Option<String> {
        let steps = key(&label.steps);
        let mut spellings = Vec::new();
        if above.is_empty() {
            spellings.push(format!("{}{steps}", label.word));
        } else if label.steps.len() > 1 && steps.starts_with(above) {
            // `2.1` under `2`
            spellings.push(steps.clone());
        }
        spellings.push(format!("{above}{steps}"));
        if label.is_counted
            && !above.is_empty()
            && let Some(index) = label.steps[0].parse::<usize>().ok().and_then(|n| n.checked_sub(1))
        {
            spellings.extend(('a'..='z').nth(index).map(|letter| format!("{above}{letter}")));
            spellings.extend(ROMAN.get(index).map(|numeral| format!("{above}{numeral}")));
        }
        let keys = || self.names.iter().flat_map(|name| &name.keys);
        // A letter that begins a word, as `e` does `ex1`, leads nowhere.
        let leads = |spelling: &String| {
            keys()
                .any(|key| key == spelling || (key.starts_with(spelling) && spelling.contains('.')))
        };
        spellings.into_iter().find(leads)
    }
}
