//! Comments between `/*` and `*/`, as programmers put above an answer. Both signs can be symbols,
//! so these are comments only where they open a line, in a file that is refused with them.

use super::prose::LARGEST_TYPED_FILE;
use super::{Failure, ReadOptions, Reading};

pub(super) fn read_without(
    text: &str,
    options: &ReadOptions,
    read: impl Fn(&str) -> Reading,
) -> Reading {
    let literal = read(text);
    let is_symbol = options.knows("/") || options.expected.find("/").is_some();
    if !matches!(literal.model, Err(Failure::Refused(_)))
        || is_symbol
        || text.len() > LARGEST_TYPED_FILE
    {
        return literal;
    }
    let Some(bare) = blanked(text) else { return literal };
    Reading { asks_for_symbols: true, ..read(&bare) }
}

/// Lines keep their numbers. `None` if there is no such comment.
fn blanked(text: &str) -> Option<String> {
    let (mut bare, mut rest) = (String::new(), text);
    while !rest.is_empty() {
        let opened = rest.trim_start_matches([' ', '\t']).strip_prefix("/*");
        if let Some((comment, after)) = opened.and_then(|inside| inside.split_once("*/")) {
            bare.extend(comment.matches('\n'));
            rest = after;
        } else {
            let (line, after) = rest.split_at(rest.find('\n').map_or(rest.len(), |end| end + 1));
            bare += line;
            rest = after;
        }
    }
    // A file that has nothing else stays refused, and so goes to a person.
    (bare != text && !bare.trim().is_empty()).then_some(bare)
}

/// What stands inside each, wherever it opens.
pub(super) fn contents(text: &str) -> impl Iterator<Item = &str> {
    text.split("/*").skip(1).filter_map(|opened| Some(opened.split_once("*/")?.0))
}
