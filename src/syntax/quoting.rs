//! Symbols in quotes, such as `'var'`, `'|'` or `'\u{20}'`. Any symbol can be written so.

const QUOTES: [(char, char); 3] = [('\'', '\''), ('"', '"'), ('“', '”')];
/// In characters. It bounds the search for a closing quote.
const LONGEST_QUOTED_SYMBOL: usize = 200;

/// The symbol in quotes at the start of `text`, and the bytes that it takes. Only a lone blank can
/// be quoted as it is: anything else with a blank in it is taken for two stray quotes.
pub(super) fn unquote(text: &str) -> Option<(String, usize)> {
    let &(open, close) = QUOTES.iter().find(|(open, _)| text.starts_with(*open))?;
    let mut rest = &text[open.len_utf8()..];
    let mut name = String::new();
    for _ in 0..LONGEST_QUOTED_SYMBOL {
        let next = rest.chars().next()?;
        rest = &rest[next.len_utf8()..];
        if next == close {
            return Some((name, text.len() - rest.len()));
        } else if next.is_whitespace() && !(name.is_empty() && rest.starts_with(close)) {
            return None;
        }
        let (character, after) =
            (next == '\\').then(|| escape(rest)).flatten().unwrap_or((next, rest));
        name.push(character);
        rest = after;
    }
    None
}

/// The character of a `u{…}` escape, and what follows it.
fn escape(text: &str) -> Option<(char, &str)> {
    let digits = text.strip_prefix("u{")?;
    let end = digits.bytes().take(7).position(|byte| byte == b'}')?;
    Some((char::from_u32(u32::from_str_radix(&digits[..end], 16).ok()?)?, &digits[end + 1..]))
}

/// `name` in quotes, as one token that no reader takes for anything else.
pub(super) fn quote(name: &str) -> String {
    let is_plain =
        |c: char| c.is_alphanumeric() || (c.is_ascii_graphic() && c != '\'' && c != '\\');
    let escape_all = super::lines::split_arrow(name).is_some();
    let escaped = name.chars().map(|c| match is_plain(c) && !escape_all {
        true => c.to_string(),
        false => c.escape_unicode().to_string(),
    });
    format!("'{}'", escaped.collect::<String>())
}
