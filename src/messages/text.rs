//! Text for people, in each language that nerode speaks.

use std::borrow::Cow;
use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::base::strings::{clipped, printable};
use crate::base::symbol::Word;

/// The language in which students are addressed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Locale {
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
            |locale| phrases.iter().map(|p| p.phrased(locale)).collect::<Vec<_>>().join(separator);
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
    fn phrased(&self, locale: Locale) -> Cow<'_, str>;
}

impl Phrase for Text {
    fn phrased(&self, locale: Locale) -> Cow<'_, str> {
        self.get(locale).into()
    }
}

impl Phrase for str {
    fn phrased(&self, _: Locale) -> Cow<'_, str> {
        match clipped(self) {
            Cow::Borrowed(whole) => printable(whole),
            Cow::Owned(start) => printable(&start).into_owned().into(),
        }
    }
}

impl Phrase for String {
    fn phrased(&self, locale: Locale) -> Cow<'_, str> {
        self.as_str().phrased(locale)
    }
}

impl Phrase for Cow<'_, str> {
    fn phrased(&self, locale: Locale) -> Cow<'_, str> {
        self.as_ref().phrased(locale)
    }
}

impl<P: Phrase + ?Sized> Phrase for &P {
    fn phrased(&self, locale: Locale) -> Cow<'_, str> {
        (**self).phrased(locale)
    }
}

macro_rules! phrase_by_display {
    ($($kind:ty),*) => {$(
        impl Phrase for $kind {
            fn phrased(&self, locale: Locale) -> Cow<'_, str> {
                self.to_string().phrased(locale).into_owned().into()
            }
        }
    )*};
}

phrase_by_display!(Word, char, u8, u32, u64, usize, std::io::Error);
