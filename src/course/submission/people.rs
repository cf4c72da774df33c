//! Finds the person whom a row of a roster or a gradebook means.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::{Layout, Person};
use crate::base::name_parts::spelt_parts;
use crate::base::strings::folded;

/// How a sheet names somebody. Any part may be empty.
#[derive(Clone, Debug, Default)]
pub(crate) struct RosterEntry {
    pub name: String,
    /// The likeliest to be the platform's id comes first.
    pub ids: Vec<String>,
    /// The platform whose own id comes first, if the sheet is that platform's.
    pub platform: Option<Layout>,
    /// The team in which they hand in, if Moodle has them do so.
    pub team: String,
}

impl RosterEntry {
    /// The name and the id, as far as there are any.
    pub(crate) fn label(&self) -> String {
        match (self.name.as_str(), self.ids.first()) {
            ("", Some(id)) => id.clone(),
            (name, Some(id)) => format!("{name} ({id})"),
            (name, None) => name.to_owned(),
        }
    }
}

/// Whose work counts for an entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pairing {
    pub person: usize,
    /// Whether that "person" is their team.
    pub is_team: bool,
}

/// The words of a name in order, so that `López, Ana` is `Ana López`.
pub(crate) fn sorted_words(name: &str) -> String {
    let folded = folded(name);
    let mut words: Vec<&str> =
        folded.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    words.sort_unstable();
    words.join(" ")
}

/// A name as Canvas writes it in a file name.
fn squeezed(name: &str) -> String {
    folded(name).chars().filter(|c| c.is_alphanumeric()).collect()
}

/// The same from each word on and round, since Canvas puts the surname first.
fn squeezed_rotations(name: &str) -> Vec<String> {
    let words: Vec<&str> = name.split_whitespace().take(8).collect();
    (0..words.len())
        .map(|first| squeezed(&[&words[first..], &words[..first]].concat().concat()))
        .collect()
}

/// Whether the first ids of a roster are this download's: somebody has theirs, and most who do
/// have a like name too.
pub(crate) fn share_ids(entries: &[RosterEntry], people: &[&Person]) -> bool {
    let by_id: FxHashMap<_, _> =
        people.iter().filter_map(|p| Some((without_zeros(p.lms_id.as_ref()?), *p))).collect();
    let holder = |entry: &RosterEntry| by_id.get(&without_zeros(entry.ids.first()?));
    let unlike: Vec<bool> =
        entries.iter().filter_map(|m| Some(are_unlike(m, holder(m)?))).collect();
    !unlike.is_empty() && 2 * unlike.iter().filter(|&&is_unlike| is_unlike).count() <= unlike.len()
}

fn without_zeros(id: &str) -> String {
    let id = folded(id.trim());
    if id.bytes().all(|byte| byte.is_ascii_digit()) && !id.is_empty() {
        format!("#{}", id.trim_start_matches('0'))
    } else {
        id
    }
}

/// One way to tell that an entry and a person are the same: they alone share a key.
struct Pass<'a> {
    of_entry: &'a dyn Fn(&RosterEntry) -> Vec<String>,
    of_person: &'a dyn Fn(&Person) -> Option<String>,
    /// What rules it out all the same.
    conflicts: &'a dyn Fn(&RosterEntry, &Person) -> bool,
}

/// For each entry, its person or its team. The platform's own id settles it. Moodle's and
/// Canvas's ids are small numbers, which another id could equal by chance, so there that counts
/// only if the names do not contradict it. Names come last, and never against the platform's id.
pub(crate) fn pair(
    entries: &[RosterEntry],
    people: &[&Person],
    layout: Layout,
) -> Vec<Option<Pairing>> {
    let own_id = |entry: &RosterEntry| {
        if entry.platform == Some(layout) {
            entry.ids.first().map(|id| without_zeros(id))
        } else {
            None
        }
    };
    let their_id = |person: &Person| person.lms_id.as_deref().map(without_zeros);
    let has_other_id = |entry: &RosterEntry, person: &Person| {
        own_id(entry).zip(their_id(person)).is_some_and(|(ours, theirs)| ours != theirs)
    };
    let by_ids = [
        Pass {
            of_entry: &|entry| Vec::from_iter(own_id(entry)),
            of_person: &their_id,
            // A team's number is not a participant's, and could be mistaken for one.
            conflicts: &|entry, person| !entry.team.is_empty() && are_unlike(entry, person),
        },
        Pass {
            of_entry: &|entry| entry.ids.iter().map(|id| without_zeros(id)).collect(),
            of_person: &|person| their_id(person).or_else(|| Some(without_zeros(&person.name))),
            conflicts: &|entry, person| {
                (layout.numbers_people() && are_unlike(entry, person))
                    || has_other_id(entry, person)
            },
        },
    ];
    let label = shared_words(people);
    let unlabelled = |name: &str| {
        let words = sorted_words(name);
        words.split(' ').filter(|word| !label.contains(*word)).collect::<Vec<_>>().join(" ")
    };
    let by_names = [
        Pass {
            of_entry: &|entry| vec![entry.name.clone()],
            of_person: &|person| Some(person.name.clone()),
            conflicts: &has_other_id,
        },
        Pass {
            of_entry: &|entry| vec![sorted_words(&entry.name)],
            of_person: &|person| Some(sorted_words(&person.name)),
            conflicts: &has_other_id,
        },
        Pass {
            of_entry: &|entry| squeezed_rotations(&entry.name),
            of_person: &|person| Some(squeezed(&person.name)),
            conflicts: &has_other_id,
        },
        Pass {
            of_entry: &|entry| {
                [&entry.name].into_iter().chain(&entry.ids).map(|name| unlabelled(name)).collect()
            },
            of_person: &|person| {
                (!label.is_empty() && person.lms_id.is_none()).then(|| unlabelled(&person.name))
            },
            conflicts: &|_, _| false,
        },
    ];

    let mut paired = by_team(entries, people);
    by_ids.into_iter().chain(by_names).for_each(|pass| pass.run(entries, people, &mut paired));
    paired
}

/// The `hw3` that a class has put in its names: a word with a letter and a digit that most have.
fn shared_words(people: &[&Person]) -> BTreeSet<String> {
    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    for person in people {
        let is_label =
            |word: &&str| word.contains(char::is_alphabetic) && word.contains(char::is_numeric);
        for word in sorted_words(&person.name).split(' ').filter(is_label) {
            *counts.entry(word.to_owned()).or_default() += 1;
        }
    }
    counts
        .into_iter()
        .filter(|&(_, count)| count > 1 && 2 * count > people.len())
        .map(|(word, _)| word)
        .collect()
}

/// A team goes by its exact name. Moodle takes some signs out of a folder's name, so failing that
/// it goes by its words, if no other team has the same.
fn by_team(entries: &[RosterEntry], people: &[&Person]) -> Vec<Option<Pairing>> {
    let keys: [fn(&str) -> String; 4] = [
        |name| name.trim().replace('_', " ").nfc().collect(),
        // The folder of `R & D` is `R amp; D`.
        |name| {
            html_escape::encode_double_quoted_attribute(name.trim())
                .replace('&', "")
                .nfc()
                .collect()
        },
        |name| spelt_parts(name).join(" "),
        squeezed,
    ];
    let teams: BTreeSet<&str> =
        entries.iter().map(|entry| &*entry.team).filter(|team| !team.is_empty()).collect();
    let mut found: BTreeMap<&str, usize> = BTreeMap::new();
    for key in keys {
        let mut holders: BTreeMap<String, (Vec<&str>, Vec<usize>)> = BTreeMap::new();
        for team in teams.iter().filter(|team| !found.contains_key(*team)) {
            holders.entry(key(team)).or_default().0.push(team);
        }
        if holders.is_empty() {
            break;
        }
        let taken: BTreeSet<usize> = found.values().copied().collect();
        for (index, person) in people.iter().enumerate().filter(|(index, _)| !taken.contains(index))
        {
            holders.entry(key(person.given_name())).or_default().1.push(index);
        }
        for (teams, people) in holders.into_values() {
            if let ([team], [person]) = (&teams[..], &people[..]) {
                found.insert(team, *person);
            }
        }
    }
    let pairing = |entry: &RosterEntry| {
        found.get(&*entry.team).map(|&person| Pairing { person, is_team: true })
    };
    entries.iter().map(pairing).collect()
}

impl Pass<'_> {
    fn run(&self, entries: &[RosterEntry], people: &[&Person], paired: &mut [Option<Pairing>]) {
        let mut is_taken = vec![false; people.len()];
        paired.iter().flatten().for_each(|pairing| is_taken[pairing.person] = true);
        // For each key, the people and the entries that have it.
        let mut holders: FxHashMap<String, (Vec<usize>, Vec<usize>)> = FxHashMap::default();
        for (index, person) in people.iter().enumerate().filter(|(index, _)| !is_taken[*index]) {
            holders.entry((self.of_person)(person).unwrap_or_default()).or_default().0.push(index);
        }
        let open: Vec<usize> =
            (0..entries.len()).filter(|&index| paired[index].is_none()).collect();
        let keys = |index: usize| {
            (self.of_entry)(&entries[index]).into_iter().filter(|key| !key.is_empty())
        };
        for &index in &open {
            for key in keys(index) {
                let claims = &mut holders.entry(key).or_default().1;
                claims.extend((claims.last() != Some(&index)).then_some(index));
            }
        }
        for index in open {
            let sole = |key: String| match holders
                .get(&key)
                .map(|(people, claims)| (&people[..], claims.len()))
            {
                Some((&[person], 1)) => Some(person),
                _ => None,
            };
            let is_free = |&person: &usize| {
                !is_taken[person] && !(self.conflicts)(&entries[index], people[person])
            };
            if let Some(person) = keys(index).filter_map(sole).find(is_free) {
                (paired[index], is_taken[person]) =
                    (Some(Pairing { person, is_team: false }), true);
            }
        }
    }
}

/// Whether both have real names, and those have no word in common.
pub(crate) fn are_unlike(entry: &RosterEntry, person: &Person) -> bool {
    let (ours, theirs, glued) =
        (sorted_words(&entry.name), sorted_words(&person.name), squeezed(&person.name));
    let is_nameless = person.lms_id.as_ref().is_none_or(|id| *id == person.name)
        || theirs.split(' ').any(|word| word == "anon" || word.starts_with("particip"));
    let is_shared = |word: &str| {
        theirs.split(' ').any(|other| other == word) || (word.len() > 2 && glued.contains(word))
    };
    !ours.is_empty()
        && !is_nameless
        && squeezed(&entry.name) != glued
        && !ours.split(' ').any(is_shared)
}

/// Whether a download is by groups, each under its own name and the id of one member. A name that
/// has nothing in common with that member's shows it.
pub(crate) fn has_canvas_groups(
    entries: &[RosterEntry],
    people: &[&Person],
    layout: Layout,
) -> bool {
    let by_id: FxHashMap<_, _> =
        people.iter().filter_map(|&p| Some((without_zeros(p.lms_id.as_ref()?), p))).collect();
    let holders = entries
        .iter()
        .filter_map(|entry| Some((entry, *by_id.get(&without_zeros(entry.ids.first()?))?)));
    let unlike: Vec<bool> = holders.map(|(entry, person)| are_unlike(entry, person)).collect();
    layout == Layout::Canvas
        && 2 * unlike.iter().filter(|&&is_unlike| is_unlike).count() > unlike.len()
}
