//! Cuts an expression into signs, names and quoted symbols.

use crate::syntax::latex;
use crate::syntax::quoting::unquote;

#[derive(Clone, Copy)]
pub(super) struct Lexeme<'a> {
    /// As it is written.
    pub place: &'a str,
    /// The same, but for a command of LaTeX, which is the sign that it prints.
    pub sign: &'a str,
}

/// The longest of `names` at each place, or else one character.
pub(super) fn lexemes<'a>(
    mut text: &'a str,
    names: &[&str],
    has_commands: bool,
) -> impl Iterator<Item = Lexeme<'a>> {
    let next = move || {
        text = text.trim_ascii_start();
        let known =
            || names.iter().filter(|name| text.starts_with(*name)).map(|name| name.len()).max();
        let command = || latex::command(text).filter(|_| has_commands).map(str::len);
        let length = unquote(text).map(|quoted| quoted.1).or_else(command).or_else(known);
        let (place, rest) = text.split_at(length.unwrap_or(text.chars().next()?.len_utf8()));
        text = rest;
        // `\(` is a bracket as a symbol more often than it opens a formula.
        let printed =
            latex::printed(place).filter(|_| !matches!(place, "\\(" | "\\)" | "\\[" | "\\]"));
        Some(Lexeme { place, sign: printed.unwrap_or(place) })
    };
    std::iter::from_fn(next).filter(|lexeme| !lexeme.sign.trim().is_empty())
}
