//! Text for people, in each language that nerode speaks.

use std::borrow::Cow;
use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::symbol::Word;

/// The language in which students are addressed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Locale {
    /// English
    #[default]
    En,
    /// Spanish
    Es,
}

/// One message in every locale. It displays, and is stored, in English.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Text {
    by_locale: [Cow<'static, str>; 2],
    /// The first line of a file that it speaks of.
    pub line: Option<u32>,
}

impl Text {
    pub(crate) fn from_fn(mut say: impl FnMut(Locale) -> Cow<'static, str>) -> Self {
        Self { by_locale: [say(Locale::En), say(Locale::Es)], line: None }
    }

    /// Text that needs no translation.
    pub(crate) fn verbatim(text: impl Into<String>) -> Self {
        let text = text.into();
        Self::from_fn(|_| text.clone().into())
    }

    /// The phrases with a separator between them.
    pub(crate) fn join<P: Phrase>(phrases: impl IntoIterator<Item = P>, separator: &str) -> Self {
        let phrases: Vec<P> = phrases.into_iter().collect();
        let join =
            |locale| phrases.iter().map(|p| p.say(locale)).collect::<Vec<_>>().join(separator);
        Self::from_fn(|locale| join(locale).into())
    }

    /// The first few phrases with commas between them, and an ellipsis for any more.
    pub(crate) fn list<P: Phrase>(phrases: impl IntoIterator<Item = P>) -> Self {
        let mut phrases = phrases.into_iter();
        let shown = Self::join(phrases.by_ref().take(8), ", ");
        if phrases.next().is_some() {
            Self::join([shown, Self::verbatim("…")], ", ")
        } else {
            shown
        }
    }

    pub(crate) fn about_line(self, line: Option<u32>) -> Self {
        Self { line, ..self }
    }

    pub(crate) fn get(&self, locale: Locale) -> &str {
        &self.by_locale[locale as usize]
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.get(Locale::En))
    }
}

impl Serialize for Text {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.get(Locale::En))
    }
}

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer).map(Self::verbatim)
    }
}

/// What can be put into a message. Users' text is made printable and short on the way in.
pub(crate) trait Phrase {
    fn say(&self, locale: Locale) -> Cow<'_, str>;
}

impl Phrase for Text {
    fn say(&self, locale: Locale) -> Cow<'_, str> {
        self.get(locale).into()
    }
}

impl Phrase for str {
    fn say(&self, _: Locale) -> Cow<'_, str> {
        match clipped(self) {
            Cow::Borrowed(whole) => printable(whole),
            Cow::Owned(start) => printable(&start).into_owned().into(),
        }
    }
}

impl Phrase for String {
    fn say(&self, locale: Locale) -> Cow<'_, str> {
        self.as_str().say(locale)
    }
}

impl Phrase for Cow<'_, str> {
    fn say(&self, locale: Locale) -> Cow<'_, str> {
        self.as_ref().say(locale)
    }
}

impl<P: Phrase + ?Sized> Phrase for &P {
    fn say(&self, locale: Locale) -> Cow<'_, str> {
        (**self).say(locale)
    }
}

macro_rules! phrase_by_display {
    ($($kind:ty),*) => {$(
        impl Phrase for $kind {
            fn say(&self, locale: Locale) -> Cow<'_, str> {
                self.to_string().say(locale).into_owned().into()
            }
        }
    )*};
}

phrase_by_display!(Word, char, u8, u32, u64, usize, std::io::Error);

/// `text`, or its beginning if nobody would read it all. Names are clipped as they are read, since
/// a trace repeats them at every step.
pub(crate) fn clipped(text: &str) -> Cow<'_, str> {
    const LONGEST: usize = 240;
    text.char_indices()
        .nth(LONGEST)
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
    scored.filter(|&(score, _)| score > 0.6).max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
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
