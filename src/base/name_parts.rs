//! A name cut into its words and numbers, which is how an exercise's id is found in a path.

use super::strings::folded;

/// Case, accents, separators and leading zeros are dropped: `L01_Qüe-B` is `l`, `1`, `que`, `b`.
pub(crate) fn name_parts(name: &str) -> Vec<String> {
    let mut parts: Vec<String> = Vec::new();
    let mut previous = ' ';
    for character in folded(name).chars() {
        if character.is_alphanumeric() {
            let goes_on = previous.is_alphanumeric()
                && previous.is_ascii_digit() == character.is_ascii_digit();
            match parts.last_mut() {
                Some(part) if goes_on && part == "0" => *part = character.to_string(),
                Some(part) if goes_on => part.push(character),
                _ => parts.push(character.to_string()),
            }
        }
        previous = character;
    }
    parts
}

/// Where `id` last occurs in `parts`.
pub(crate) fn find(parts: &[String], id: &[String]) -> Option<usize> {
    parts.windows(id.len().max(1)).rposition(|window| window == id)
}
