//! What every dialect's reader shares: the text, the options, the budget and the findings.

use super::near_reading::{NearReading, NearReadings};
use super::signs::spells_empty;
use super::{Format, ReadOptions, Reading, Span, conventions, lint};
use crate::base::budget::{Exhausted, Meter, cost};
use crate::base::symbol::{Alphabet, Interner, Symbol};
use crate::messages::{Diagnostic, Severity};
use crate::theory::model::Model;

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
    pub format: Option<&'static Format>,
    warnings: Vec<Diagnostic>,
    near_readings: NearReadings,
    pub asks_for_symbols: bool,
    unread: Vec<Span>,
    pub drawn_beside: Vec<Model>,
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
        Self {
            text,
            name,
            options,
            meter,
            format: None,
            warnings: Vec::new(),
            near_readings: NearReadings::default(),
            asks_for_symbols: false,
            unread: Vec::new(),
            drawn_beside: Vec::new(),
        }
    }

    pub(super) fn finish(mut self, read: fn(&mut Self) -> Read<Model>) -> Reading {
        let mut model = read(&mut self).map_err(|stop| stop.into_failure(self.name));
        if let Ok(model) = &mut model {
            conventions::offer(model, &mut self);
            lint::check(model, &mut self);
        }
        self.warnings.sort_by_key(|warning| warning.line().unwrap_or(u32::MAX));
        Reading {
            model,
            format: self.format,
            warnings: self.warnings,
            near_readings: self.near_readings,
            asks_for_symbols: self.asks_for_symbols,
            unread: self.unread,
            drawn_beside: self.drawn_beside,
        }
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
    pub(super) fn warn_of_file(&mut self, warning: Diagnostic) {
        if self.is_news(&warning) {
            self.warnings.push(warning);
        }
    }

    /// For a note that a drawing has beside its model.
    pub(super) fn leave_out(&mut self, note: &str) {
        if !note.trim().is_empty() {
            self.unread.push(Span { line: None, text: note.trim().to_owned() });
        }
    }

    /// A wrong count or an undeclared symbol, which only a strict reading refuses.
    pub(super) fn irregular(&mut self, warning: Diagnostic, at: &str) -> Read<()> {
        if self.options.strict {
            return self.refuse(warning.with_severity(Severity::Error), at);
        }
        self.meter.spend(cost::WARNING)?;
        self.warn(warning, at);
        Ok(())
    }

    /// Warns of a place with a near reading, and says whether to take that one.
    pub(super) fn warns_and_takes(
        &mut self,
        near: NearReading,
        warning: Diagnostic,
        at: &str,
    ) -> bool {
        self.warn(warning, at);
        self.takes(near)
    }

    /// The same, where the literal reading is too common to warn of.
    pub(super) fn takes(&mut self, near: NearReading) -> bool {
        self.near_readings.insert(near);
        self.options.near.contains(near)
    }

    /// The exercise's symbols; none if the file is read on its own.
    pub(super) fn symbols(&mut self) -> &'a Alphabet {
        self.asks_for_symbols |= self.options.alphabet.is_none();
        self.options.alphabet.as_ref().unwrap_or(&self.options.expected)
    }

    /// Whether `sign` is free to be notation, which no symbol of the exercise is.
    pub(super) fn is_notation(&mut self, sign: &str) -> bool {
        self.symbols().find(sign).is_none()
    }

    /// Whether to take `text` for the sign that people type it for.
    pub(super) fn stands_in(&mut self, text: &str) -> bool {
        self.options.expected.find(text).is_none() && self.takes(NearReading::StandIn)
    }

    /// Whether to take `text`, which is literally not the empty word, for it.
    pub(super) fn means_empty(
        &mut self,
        text: &str,
        warning: impl FnOnce() -> Diagnostic,
        at: &str,
    ) -> bool {
        match spells_empty(text) {
            Some(NearReading::StandIn) => self.stands_in(text),
            Some(near) => self.warns_and_takes(near, warning(), at),
            None => false,
        }
    }

    /// Numbers a symbol, paying for it if it is new.
    pub(super) fn intern(&mut self, symbols: &mut Interner, name: &str) -> Read<Symbol> {
        // A symbol cannot be clipped as a name is, and a word repeats it.
        const MOST_BYTES_IN_A_SYMBOL: usize = 1 << 10;
        if name.len() > MOST_BYTES_IN_A_SYMBOL {
            return Err(Exhausted::Size.into());
        }
        let known = symbols.len();
        let symbol = symbols.intern(name);
        if symbols.len() > known {
            self.meter.build(cost::NEW_SYMBOL.of(name.len()))?;
        }
        Ok(symbol)
    }
}
