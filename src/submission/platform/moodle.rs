//! Moodle: `Name_123_assignsubmission_file/…`, with or without a last `_`, or flat with `_` for
//! `/`. The number is the participant's id in the worksheet; a default team has none.

use super::online_text;
use crate::submission::folders::split;
use crate::submission::{Entry, Gathering, Person};

pub(super) const ANCHOR: &str = "_assignsubmission_";

/// Returns the entries that are not Moodle's.
pub(super) fn gather(entries: Vec<Entry>, skip: usize, into: &mut Gathering) -> Vec<Entry> {
    let mut rest = Vec::new();
    for entry in entries {
        let (first, inside) = split(&entry, skip);
        let Some((who, what)) = first.split_once(ANCHOR) else {
            rest.push(entry);
            continue;
        };
        let numbered =
            who.rsplit_once('_').filter(|(_, id)| id.bytes().all(|byte| byte.is_ascii_digit()));
        let (name, id) =
            numbered.map_or((who, None), |(name, id)| (name, Some(id).filter(|id| !id.is_empty())));
        let (plugin, flat) = what.split_once('_').unwrap_or((what, ""));
        let own = inside.unwrap_or(flat).to_owned();
        // On the way back, the name must have no underscore.
        let ending = if plugin == "file" && inside.is_some() { what } else { "file_" };
        let moodle_folder = id.map(|id| format!("{}_{id}{ANCHOR}{ending}", name.replace('_', " ")));
        let person = Person { moodle_folder, ..Person::new(name, id) };
        let is_typed = plugin == "onlinetext" && own.ends_with(".html");
        into.give(person, &own, if is_typed { online_text::as_typed(entry) } else { entry });
    }
    rest
}
