//! Finds the person whom a row of a roster or a gradebook means.

use rustc_hash::FxHashMap;

use super::Person;
use crate::text::folded;

/// How a sheet names somebody. Either part may be empty.
#[derive(Clone, Debug, Default)]
pub(crate) struct Mention {
    pub name: String,
    /// The likeliest to be the platform's id comes first.
    pub ids: Vec<String>,
}

/// The words of a name in order, so that `López, Ana` is `Ana López`.
fn sorted_words(name: &str) -> String {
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

fn without_zeros(id: &str) -> String {
    let id = folded(id.trim());
    if id.bytes().all(|byte| byte.is_ascii_digit()) && !id.is_empty() {
        format!("#{}", id.trim_start_matches('0'))
    } else {
        id
    }
}

/// For each mention, the index of its person. Ids are matched first, then names, and a name only
/// where just one person and one mention are left who have it.
pub(crate) fn pair(mentions: &[Mention], people: &[&Person]) -> Vec<Option<usize>> {
    type Keys = (fn(&Mention) -> Vec<String>, fn(&Person) -> Option<String>);
    let passes: [Keys; 5] = [
        (
            |m| m.ids.iter().take(1).map(|id| without_zeros(id)).collect(),
            |p| p.lms_id.as_deref().map(without_zeros),
        ),
        (
            |m| m.ids.iter().map(|id| without_zeros(id)).collect(),
            |p| Some(without_zeros(p.lms_id.as_ref().unwrap_or(&p.name))),
        ),
        (|m| vec![m.name.clone()], |p| Some(p.name.clone())),
        (|m| vec![sorted_words(&m.name)], |p| Some(sorted_words(&p.name))),
        (|m| vec![squeezed(&m.name)], |p| Some(squeezed(&p.name))),
    ];
    let (mut paired, mut is_taken) = (vec![None; mentions.len()], vec![false; people.len()]);
    for (of_mention, of_person) in passes {
        let mut holders: FxHashMap<String, (Vec<usize>, Vec<usize>)> = FxHashMap::default();
        for (index, person) in people.iter().enumerate().filter(|(index, _)| !is_taken[*index]) {
            holders.entry(of_person(person).unwrap_or_default()).or_default().0.push(index);
        }
        let open: Vec<usize> =
            (0..mentions.len()).filter(|&index| paired[index].is_none()).collect();
        let keys =
            |index: usize| of_mention(&mentions[index]).into_iter().filter(|key| !key.is_empty());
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
                Some((&[person], 1)) if !is_taken[person] => Some(person),
                _ => None,
            };
            paired[index] = keys(index).find_map(sole);
            paired[index].inspect(|&person| is_taken[person] = true);
        }
    }
    paired
}

/// Whether two names have no word in common.
pub(crate) fn are_unlike(first: &str, second: &str) -> bool {
    let (ours, theirs) = (sorted_words(first), sorted_words(second));
    !ours.is_empty()
        && squeezed(first) != squeezed(second)
        && !ours.split(' ').any(|word| theirs.split(' ').any(|other| other == word))
}
