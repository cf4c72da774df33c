//! Patterns for file names, which ignore letter case and Unicode's normal forms.

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};
use toml::Spanned;
use unicode_normalization::UnicodeNormalization;

use super::config::Source;
use crate::messages::Fallible;

#[derive(Clone, Debug, Default)]
pub(crate) struct Patterns(GlobSet);

impl Patterns {
    pub(super) fn new(patterns: &Spanned<Vec<String>>, source: &Source<'_>) -> Fallible<Self> {
        let refuse = |error: globset::Error| source.error(patterns.span(), error);
        let mut set = GlobSetBuilder::new();
        for pattern in patterns.get_ref() {
            // A pattern may begin at any folder, since students wrap their files as they please.
            let anywhere = comparable(&format!("**/{}", pattern.trim_start_matches("./")));
            set.add(GlobBuilder::new(&anywhere).literal_separator(true).build().map_err(refuse)?);
        }
        set.build().map(Self).map_err(refuse)
    }

    pub(crate) fn matches(&self, path: &str) -> bool {
        !self.0.is_empty() && self.0.is_match(comparable(path))
    }
}

fn comparable(text: &str) -> String {
    text.to_lowercase().nfc().collect()
}
