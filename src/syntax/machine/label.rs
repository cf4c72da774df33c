//! What the text on an arrow means: `a, b` is a choice, and `a, X / Y X` reads, pops and pushes.

use super::{Action, Arrow, Builder, Kind, Stacked, transducer};
use crate::base::budget::cost;
use crate::base::symbol::EMPTY_SIGNS;
use crate::messages::catalogue;
use crate::syntax::lines::split_arrow;
use crate::syntax::near_reading::NearReading;
use crate::syntax::quoting::unquote;
use crate::syntax::reader::Read;
use crate::syntax::signs::{characters, span, spells_empty, split_outside, split_unquoted};

/// What stands before and after the `/`, the arrow or the `;` of a label that is no plain list.
pub(super) fn halves(line: &str) -> Option<(&str, &str)> {
    let is_single = |item: &&str| item.chars().count() < 2;
    if split_unquoted(line, &[',']).iter().all(is_single) {
        return None;
    }
    let at = |sign: char| match split_unquoted(line, &[sign])[..] {
        [left, right] => Some((left, right)),
        _ => None,
    };
    let at_arrow = || split_arrow(line).map(|(left, _, right)| (left, right));
    at('/').or_else(at_arrow).or_else(|| at(';').filter(|(left, _)| left.contains(',')))
}

impl Builder<'_, '_> {
    pub(super) fn read_label(&mut self, label: &str, place: &str) -> Read<Vec<Action>> {
        let mut actions = Vec::new();
        for line in label.lines().map(str::trim).filter(|line| !line.is_empty()) {
            if self.kind == Some(Kind::Turing) {
                actions.extend(self.tape_label(line, place)?);
                continue;
            }
            let parts = split_unquoted(line, &['|']);
            let is_several = parts.iter().all(|part| halves(part).is_some());
            for part in if is_several { parts } else { vec![line] } {
                match halves(part) {
                    Some((left, right)) => {
                        actions.extend(self.two_part_label(left, right, part, place)?)
                    }
                    None => {
                        actions.extend(self.choices(part, place)?.into_iter().map(Action::Read))
                    }
                }
            }
        }
        if actions.is_empty() {
            return self.reader.refuse(catalogue::unlabelled_arrow(), place);
        }
        Ok(actions)
    }

    /// `a / b, R` is a Turing machine's, and `a / 1` a Mealy machine's.
    pub(super) fn kind_of_labels(&self) -> Option<Kind> {
        let kind = |arrow: &Arrow<'_>| {
            let Action::Label(label) = &arrow.action else { return None };
            let (left, right) = halves(split_unquoted(label.lines().next()?, &[';', '|'])[0])?;
            match (&split_unquoted(left, &[','])[..], &split_unquoted(right, &[','])[..]) {
                (_, [_, "L" | "R" | "S"]) => Some(Kind::Turing),
                ([_], [_]) if self.bottom.is_none() => Some(Kind::Mealy),
                _ => None,
            }
        };
        let kinds = self.arrows.iter().filter_map(kind);
        kinds.clone().find(|&kind| kind == Kind::Turing).or(kinds.clone().next())
    }

    fn two_part_label(
        &mut self,
        left: &str,
        right: &str,
        label: &str,
        place: &str,
    ) -> Read<Vec<Action>> {
        match (&split_unquoted(left, &[',', ';'])[..], &split_unquoted(right, &[','])[..]) {
            (_, [output]) if self.kind == Some(Kind::Mealy) => {
                let (reads, output) = (self.choices(left, place)?, transducer::output_word(output));
                self.reader.meter.build(reads.len() * cost::LISTED_MOVE.of(label.len()))?;
                Ok(reads
                    .into_iter()
                    .map(|read| Action::Output { read, output: output.clone() })
                    .collect())
            }
            ([read, pop], [push]) if self.kind.is_none() => {
                let (pop, push) = (self.stacked(pop, place), self.stacked(push, place));
                let reads = self.choices(if read.is_empty() { "ε" } else { read }, place)?;
                self.reader.meter.build(reads.len() * cost::LISTED_MOVE.of(label.len()))?;
                Ok(reads
                    .into_iter()
                    .map(|read| Action::Stack { read, pop: pop.clone(), push: push.clone() })
                    .collect())
            }
            _ => self.reader.refuse(catalogue::label_unreadable(label), place),
        }
    }

    fn stacked(&mut self, text: &str, place: &str) -> Vec<Stacked> {
        let mut parts = Vec::new();
        for token in
            split_unquoted(text, &[' ', '\t']).into_iter().filter(|token| !token.is_empty())
        {
            let is_free = self.stack_symbols.find(token).is_none();
            // `$`, `#` and `_` are the usual signs for the bottom.
            let may_be_empty_word = token.starts_with(char::is_alphabetic)
                || spells_empty(token) == Some(NearReading::EmptyWord);
            match unquote(token).filter(|quoted| quoted.1 == token.len()) {
                Some((name, _)) => {
                    parts.extend((!name.is_empty()).then_some(Stacked::Symbol(name)))
                }
                None if is_free && is_empty_word(token) => {}
                None if is_free && token == "pop" && self.reader.stands_in(token) => {}
                None if is_free
                    && may_be_empty_word
                    && self.reader.means_empty(
                        token,
                        || catalogue::typed_empty_word(token),
                        place,
                    ) => {}
                None => parts.push(Stacked::Glued(token.to_owned())),
            }
        }
        parts
    }

    fn is_declared(&self, name: &str) -> bool {
        self.symbols.find(name).is_some() || self.reader.options.knows(name)
    }

    fn is_symbol(&mut self, name: &str) -> bool {
        self.is_declared(name) || !self.reader.is_notation(name)
    }

    /// The words of which a move with this label reads one.
    fn choices(&mut self, label: &str, place: &str) -> Read<Vec<Vec<String>>> {
        if label.chars().count() == 1 || self.is_declared(label) {
            return self.item(label, place);
        }
        let mut inner = label;
        for (open, close) in [("{", "}"), ("[", "]")] {
            if let Some(inside) = label.strip_prefix(open).and_then(|rest| rest.strip_suffix(close))
                && inside != ","
                && !self.is_symbol(open)
            {
                inner = inside;
            }
        }
        let mut words = Vec::new();
        // A label that is broken over two lines may end its first with a comma.
        let list = inner.strip_suffix(',').unwrap_or(inner);
        // A symbol may be a pair, such as `(0,1)`.
        let mut items = split_outside(label, &[','], &[('(', ')'), ('[', ']'), ('{', '}')]);
        if !label.contains(['(', '[', '{']) || !items.iter().all(|item| self.is_symbol(item)) {
            items = split_unquoted(list, &[',']);
        }
        for item in items {
            let mut signs = Vec::new();
            for sign in
                ["|", "+", "∪"].into_iter().filter(|sign| item.contains(sign) && item != *sign)
            {
                signs.extend(sign.chars().filter(|_| !self.is_symbol(sign)));
            }
            for part in split_unquoted(item, &signs) {
                if part.is_empty() {
                    return self.reader.refuse(catalogue::label_unreadable(label), place);
                }
                words.extend(self.item(part, place)?);
            }
        }
        Ok(words)
    }

    /// One entry of a list: a symbol, the empty word, a range, `Σ`, or symbols in a row.
    fn item(&mut self, item: &str, place: &str) -> Read<Vec<Vec<String>>> {
        let each = |names: Vec<String>| Ok(names.into_iter().map(|name| vec![name]).collect());
        let is_single = item.chars().count() == 1;
        if self.is_declared(item) {
            return each(vec![item.to_owned()]);
        } else if is_empty_word(item)
            || self.reader.means_empty(item, || catalogue::typed_empty_word(item), place)
        {
            return Ok(vec![Vec::new()]);
        } else if matches!(item, "Σ" | "∑") && !self.is_symbol(item) {
            return each(self.all_symbols(item, place)?);
        } else if is_single || self.is_symbol(item) {
            return each(vec![item.to_owned()]);
        } else if let Some((low, high)) =
            span(item).filter(|_| !item.contains('-') || !self.is_symbol("-"))
        {
            self.reader.meter.build((high as usize - low as usize) * cost::RANGE_MEMBER)?;
            return each((low..=high).map(String::from).collect());
        }
        let (mut word, mut rest, mut is_quoted) = (Vec::new(), item, true);
        while let Some(first) = characters(rest).next() {
            let (name, length) = unquote(rest).unwrap_or_else(|| (first.to_owned(), first.len()));
            if length == first.len() {
                is_quoted = false;
                if !(first == " "
                    || first.starts_with(char::is_alphanumeric)
                    || self.is_symbol(first))
                {
                    return self.reader.refuse(catalogue::label_unreadable(item), place);
                }
            }
            word.extend((!name.is_empty() && &rest[..length] != " ").then_some(name));
            rest = &rest[length..];
        }
        if !is_quoted
            && self.reader.warns_and_takes(
                NearReading::Choice,
                catalogue::label_is_a_word(item),
                place,
            )
        {
            return each(word);
        }
        Ok(vec![word])
    }

    /// The file's alphabet, or else the exercise's.
    pub(in crate::syntax) fn all_symbols(&mut self, sign: &str, place: &str) -> Read<Vec<String>> {
        let own = self.symbols.clone().finish().0;
        let symbols = if self.declared.is_some() { &own } else { self.reader.symbols() };
        if symbols.len() == 0 {
            return self.reader.refuse(catalogue::needs_alphabet(sign), place);
        }
        self.reader
            .meter
            .build(symbols.names().map(|name| cost::NEW_SYMBOL.of(name.len())).sum())?;
        Ok(symbols.names().map(String::from).collect())
    }
}

/// A sign for it, or a name such as `eps` that nobody means as letters in a row.
fn is_empty_word(text: &str) -> bool {
    EMPTY_SIGNS.contains(&text)
        || (text.chars().count() > 1 && spells_empty(text) == Some(NearReading::EmptyWord))
}
