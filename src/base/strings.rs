//! Showing, comparing and ordering what people typed.

use std::borrow::Cow;

/// `text`, or its beginning if nobody would read it all. Names are clipped as they are read, since
/// a trace repeats them at every step.
pub(crate) fn clipped(text: &str) -> Cow<'_, str> {
    const MOST_CHARACTERS_SHOWN: usize = 240;
    text.char_indices()
        .nth(MOST_CHARACTERS_SHOWN)
        .map_or(text.into(), |(end, _)| format!("{}…", &text[..end]).into())
}

/// `text` with escapes for the characters that would break a line, steer a terminal or turn the
/// direction of writing.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    let is_unsafe = |c: char| {
        c.is_control()
            || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    // The test on bytes is vectorised, and settles nearly all text.
    let may_be_unsafe = text
        .bytes()
        .fold(false, |found, byte| found | matches!(byte, ..0x20 | 0x7f..=0x9f | 0xe2 | 0xef));
    if !may_be_unsafe || !text.contains(is_unsafe) {
        return text.into();
    }
    let escape =
        |c: char| if is_unsafe(c) { c.escape_default().to_string() } else { c.to_string() };
    text.chars().map(escape).collect::<String>().into()
}

/// Lower case without accents, for comparing what people typed.
pub(crate) fn folded(text: &str) -> String {
    use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    text.nfkd().filter(|&c| !is_combining_mark(c)).flat_map(char::to_lowercase).collect()
}

/// The known name most like `name`, if one is at all like it.
pub(crate) fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = folded(name);
    let scored =
        known.into_iter().map(|known| (strsim::jaro_winkler(&name, &folded(known)), known));
    // Unrelated words of a few letters reach 0.7.
    const CLOSE: f64 = 0.8;
    scored.filter(|&(score, _)| score > CLOSE).max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
}

/// A number with an English noun whose plural takes an `s`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Orders names as people do, so that `ex2` comes before `ex10`. Only equal names are equal.
pub(crate) fn natural_key(name: &str) -> Vec<u8> {
    let mut key = Vec::with_capacity(2 * name.len() + 8);
    for run in folded(name).as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        let zeros = run.iter().take_while(|&&byte| byte == b'0').count();
        if run[0].is_ascii_digit() {
            key.extend([b'0', u8::try_from(run.len() - zeros).unwrap_or(u8::MAX)]);
        }
        key.extend_from_slice(&run[zeros..]);
    }
    key.push(0);
    key.extend_from_slice(name.as_bytes());
    key
}

/// `text` with a capital first letter and a full stop.
pub(crate) fn sentence(text: &str) -> String {
    let mut characters = text.chars();
    let first = characters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(characters).chain((!text.ends_with(['.', '?', '…'])).then_some('.')).collect()
}

/// Whether `name` ends so, in any letter case.
pub(crate) fn has_ending(name: &str, ending: &str) -> bool {
    name.get(name.len().saturating_sub(ending.len())..)
        .is_some_and(|end| end.eq_ignore_ascii_case(ending))
}
