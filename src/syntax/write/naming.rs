//! Names and symbols as a dialect can hold them.

use crate::base::fresh_names::FreshNames;
use crate::base::symbol::EMPTY_SIGNS;
use crate::syntax::quoting::quote;

pub(in crate::syntax) type Renamed = Vec<(String, String)>;

/// Keeps each name that `is_fit` and is not `taken`, and finds others for the rest with `rename`.
pub(in crate::syntax) fn fit<S: AsRef<str>>(
    names: impl Iterator<Item = S> + Clone,
    mut taken: FreshNames,
    is_fit: impl Fn(&str) -> bool,
    mut rename: impl FnMut(&str, &mut FreshNames) -> String,
    renamed: &mut Renamed,
) -> Vec<String> {
    let kept: Vec<bool> =
        names.clone().map(|name| is_fit(name.as_ref()) && taken.claim(name.as_ref())).collect();
    let name_each = names.zip(kept).map(|(name, is_kept)| {
        let name = name.as_ref().to_owned();
        if is_kept {
            return name;
        }
        let new = rename(&name, &mut taken);
        renamed.push((name, new.clone()));
        new
    });
    name_each.collect()
}

/// One token, in which nothing could be taken for an arrow, a comment or a list.
pub(in crate::syntax) fn is_plain_name(name: &str) -> bool {
    !name.is_empty()
        && !EMPTY_SIGNS.contains(&name)
        && name.chars().all(|c| c.is_alphanumeric() || "_'{}[],".contains(c))
}

/// The letters and digits of `name`, after `prefix` unless they begin with a letter.
pub(in crate::syntax) fn simplified(name: &str, prefix: &str, taken: &mut FreshNames) -> String {
    let kept: String =
        name.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
    let kept = kept.trim_matches('_');
    let prefix = if kept.starts_with(char::is_alphabetic) { "" } else { prefix };
    taken.like(&format!("{prefix}{kept}"))
}

/// A symbol as it is if it is one harmless character, and otherwise in quotes.
pub(in crate::syntax) fn symbol_token(name: &str) -> String {
    let is_harmless = |c: char| c.is_alphanumeric() || "()[]+-*%^$@!?.<_".contains(c);
    let is_plain =
        name.chars().count() == 1 && name.chars().all(is_harmless) && !EMPTY_SIGNS.contains(&name);
    if is_plain { name.to_owned() } else { quote(name) }
}

/// The first letter of `name` if that is free, and else the first that is: Latin capitals, then
/// those of other scripts. Empty when all are taken.
pub(in crate::syntax) fn capital(name: &str, taken: &mut FreshNames) -> String {
    let own = name.chars().find(char::is_ascii_alphabetic).map(|c| c.to_ascii_uppercase());
    // Within this range Java and Rust agree on what is a capital, and composition changes none.
    let all = ('A'..='\u{52f}').filter(|&c| c.is_uppercase() && c != 'Λ');
    own.into_iter()
        .chain(all)
        .map(String::from)
        .find(|letter| taken.claim(letter))
        .unwrap_or_default()
}
