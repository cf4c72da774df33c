//! What every dialect's reader shares: the text, the options, the budget and the findings.

use super::doubt::{Doubt, Doubts};
use super::marks::spells_empty;
use super::{Format, ReadOptions, Reading, lint};
use crate::budget::{Exhausted, Meter};
use crate::diagnostic::{Diagnostic, Severity};
use crate::model::Model;
use crate::symbol::{Interner, Symbol};

/// Why reading ends early.
pub(super) enum Stop {
    Refused(Diagnostic),
    NotContextFree(u8, Diagnostic),
    Exhausted(Exhausted),
}

impl From<Exhausted> for Stop {
    fn from(exhausted: Exhausted) -> Self {
        Self::Exhausted(exhausted)
    }
}

pub(super) type Read<T> = Result<T, Stop>;

/// A place is given as a slice of `text`, so readers carry no offsets.
pub(super) struct Reader<'a> {
    pub text: &'a str,
    pub name: &'a str,
    pub options: &'a ReadOptions,
    pub meter: Meter,
    pub format: Option<Format>,
    warnings: Vec<Diagnostic>,
    doubts: Doubts,
}

impl<'a> Reader<'a> {
    /// So many warnings of one kind are enough to show the habit.
    const MOST_ALIKE: usize = 3;

    pub(super) fn new(
        text: &'a str,
        name: &'a str,
        options: &'a ReadOptions,
        meter: Meter,
    ) -> Self {
        let (warnings, doubts) = (Vec::new(), Doubts::default());
        Self { text, name, options, meter, format: None, warnings, doubts }
    }

    pub(super) fn finish(mut self, read: fn(&mut Self) -> Read<Model>) -> Reading {
        let model = read(&mut self).map_err(|stop| stop.into_failure(self.name));
        if let Ok(model) = &model {
            lint::check(model, &mut self);
        }
        self.warnings.sort_by_key(|warning| warning.line().unwrap_or(u32::MAX));
        let warnings =
            self.warnings.into_iter().map(|warning| warning.in_file(self.name)).collect();
        Reading { model, format: self.format, warnings, doubts: self.doubts }
    }

    /// Leaves the diagnostic without a place if `at` is no part of the text.
    pub(super) fn locate(&self, diagnostic: Diagnostic, at: &str) -> Diagnostic {
        match at.as_ptr().addr().checked_sub(self.text.as_ptr().addr()) {
            Some(start) => diagnostic.at(self.text, start..start + at.len()),
            None => diagnostic,
        }
    }

    pub(super) fn refuse<T>(&self, error: Diagnostic, at: &str) -> Read<T> {
        Err(Stop::Refused(self.locate(error, at)))
    }

    fn is_news(&self, warning: &Diagnostic) -> bool {
        let mut alike = self.warnings.iter().filter(|known| known.code() == warning.code());
        alike.clone().count() < Self::MOST_ALIKE
            && alike.all(|known| known.text() != warning.text())
    }

    pub(super) fn warn(&mut self, warning: Diagnostic, at: &str) {
        if self.is_news(&warning) {
            self.warnings.push(self.locate(warning, at));
        }
    }

    /// A warning about the file as a whole.
    pub(super) fn remark(&mut self, warning: Diagnostic) {
        if self.is_news(&warning) {
            self.warnings.push(warning);
        }
    }

    /// A wrong count or an undeclared symbol, which only a strict reading refuses.
    pub(super) fn irregular(&mut self, warning: Diagnostic, at: &str) -> Read<()> {
        if self.options.strict {
            return self.refuse(warning.with_severity(Severity::Error), at);
        }
        self.meter.spend(200)?;
        self.warn(warning, at);
        Ok(())
    }

    /// Warns of a place with a near reading, and says whether to take that one.
    pub(super) fn doubt(&mut self, doubt: Doubt, warning: Diagnostic, at: &str) -> bool {
        self.warn(warning, at);
        self.doubt_quietly(doubt)
    }

    /// The same, where the literal reading is too common to warn of.
    pub(super) fn doubt_quietly(&mut self, doubt: Doubt) -> bool {
        self.doubts.insert(doubt);
        self.options.near.contains(doubt)
    }

    /// Whether to take `text` for the sign that people type it for.
    pub(super) fn stands_in(&mut self, text: &str) -> bool {
        self.options.expected.find(text).is_none() && self.doubt_quietly(Doubt::StandIn)
    }

    /// Whether to take `text`, which is literally not the empty word, for it.
    pub(super) fn means_empty(
        &mut self,
        text: &str,
        warning: impl FnOnce() -> Diagnostic,
        at: &str,
    ) -> bool {
        match spells_empty(text) {
            Some(Doubt::StandIn) => self.stands_in(text),
            Some(doubt) => self.doubt(doubt, warning(), at),
            None => false,
        }
    }

    /// Numbers a symbol, paying for it if it is new.
    pub(super) fn intern(&mut self, symbols: &mut Interner, name: &str) -> Read<Symbol> {
        // A symbol cannot be clipped as a name is, and a word repeats it.
        const LONGEST: usize = 1 << 10;
        if name.len() > LONGEST {
            return Err(Exhausted::Size.into());
        }
        let known = symbols.len();
        let symbol = symbols.intern(name);
        if symbols.len() > known {
            self.meter.build(Interner::BYTES_PER_SYMBOL + 2 * name.len())?;
        }
        Ok(symbol)
    }
}
