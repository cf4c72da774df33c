//! Cuts a right side, whose symbols may be glued together, by the names that the file knows. Each
//! cut takes the longest name that lets the rest be cut too: dynamic programming, O(n) a name length.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::base::budget::{Meter, Metered, cost};
use crate::syntax::quoting::unquote;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Piece<'a> {
    Bar(&'a str),
    /// A known name, a name in angle brackets, or one leftover character.
    Name(&'a str),
    Quoted(String, &'a str),
}

pub(super) struct Cutter<'a> {
    names: FxHashSet<&'a str>,
    /// The lengths of the names, in bytes.
    lengths: BTreeSet<usize>,
    /// Whether terminals are declared, so that any other character is a leftover.
    has_terminals: bool,
    has_angle_brackets: bool,
    /// Whether some token has been cut in two or more.
    pub saw_glue: bool,
}

impl<'a> Cutter<'a> {
    pub(super) fn new(names: FxHashSet<&'a str>, has_terminals: bool) -> Self {
        let lengths = names.iter().map(|name| name.len()).filter(|&length| length > 0).collect();
        let has_angle_brackets = names.iter().any(|name| is_bracketed(name));
        Self { names, lengths, has_terminals, has_angle_brackets, saw_glue: false }
    }

    pub(super) fn knows(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    pub(super) fn cut(&mut self, right: &'a str, meter: &mut Meter) -> Metered<Vec<Piece<'a>>> {
        meter.spend(right.len() * (cost::LIGHT_STEP + self.lengths.len()))?;
        let mut pieces = Vec::new();
        let (mut token, mut at) = (0, 0);
        while let Some(next) = right[at..].chars().next() {
            let (rest, width) = (&right[at..], next.len_utf8());
            let (piece, length) = if next.is_ascii_whitespace() {
                (None, width)
            } else if self.names.contains(&rest[..width]) {
                at += width;
                continue;
            } else if next == '|' {
                (Some(Piece::Bar(&rest[..1])), 1)
            } else if let Some(name) = self.bracketed(rest) {
                (Some(Piece::Name(name)), name.len())
            } else if let Some(length) = self.primes(&right[token..], at - token) {
                at += length;
                continue;
            } else if let Some((name, length)) = unquote(rest) {
                (Some(Piece::Quoted(name, &rest[..length])), length)
            } else {
                at += width;
                continue;
            };
            self.cut_token(&right[token..at], &mut pieces, meter)?;
            meter.hold(size_of::<Piece<'_>>())?;
            pieces.extend(piece);
            at += length;
            token = at;
        }
        self.cut_token(&right[token..], &mut pieces, meter)?;
        Ok(pieces)
    }

    fn bracketed(&self, text: &'a str) -> Option<&'a str> {
        if !self.has_angle_brackets {
            return None;
        }
        let inner = text.strip_prefix('<')?;
        let end = inner.bytes().take(200).position(|byte| matches!(byte, b'<' | b'>' | b'|'))?;
        let name = &text[..end + 2];
        let is_word = is_bracketed(name) && inner.starts_with(char::is_alphabetic);
        (is_word || self.names.contains(name)).then_some(name)
    }

    /// The length of the primes at `at` that end a known name, and so open no quotation.
    fn primes(&self, text: &str, at: usize) -> Option<usize> {
        let is_name_end = |&length: &usize| {
            let mut starts =
                self.lengths.iter().filter_map(|name| (at + length).checked_sub(*name));
            starts.any(|start| {
                text.get(start..at + length).is_some_and(|name| self.names.contains(name))
            })
        };
        (1..=count_primes(&text[at..])).rfind(is_name_end)
    }

    fn cut_token(
        &mut self,
        token: &'a str,
        pieces: &mut Vec<Piece<'a>>,
        meter: &mut Meter,
    ) -> Metered<()> {
        meter.hold(token.len().min(1) * size_of::<Piece<'_>>())?;
        if token.is_empty() || self.names.contains(token) {
            pieces.extend((!token.is_empty()).then_some(Piece::Name(token)));
            return Ok(());
        }
        meter.hold(token.len() * (size_of::<(usize, usize)>() + size_of::<Piece<'_>>()))?;
        // At each place, a piece of each length is hashed.
        meter.spend(token.len().saturating_mul(
            self.lengths.range(..token.len()).sum::<usize>() / cost::BYTES_HASHED_PER_STEP,
        ))?;
        // For each place, the fewest leftovers from there on, and where its first piece ends.
        let mut best = vec![(0usize, token.len()); token.len() + 1];
        for (at, first) in token.char_indices().rev() {
            let mut end = at + first.len_utf8();
            if first.is_uppercase() && !self.names.contains("'") {
                end += count_primes(&token[end..]);
            }
            let is_leftover = self.has_terminals || first.is_uppercase();
            let mut choice = (best[end].0 + usize::from(is_leftover), end);
            for end in self.lengths.iter().map(|length| at + length) {
                let is_name = token.get(at..end).is_some_and(|name| self.names.contains(name));
                if is_name && (best[end].0, choice.1) <= (choice.0, end) {
                    choice = (best[end].0, end);
                }
            }
            best[at] = choice;
        }
        self.saw_glue |= best[0].1 < token.len();
        let mut at = 0;
        while at < token.len() {
            pieces.push(Piece::Name(&token[at..best[at].1]));
            at = best[at].1;
        }
        Ok(())
    }
}

/// How many primes `text` begins with, up to the most that a name can have.
fn count_primes(text: &str) -> usize {
    text.bytes().take(8).take_while(|&byte| byte == b'\'').count()
}

pub(in crate::syntax) fn is_bracketed(name: &str) -> bool {
    let inner = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
    inner.is_some_and(|inner| !inner.is_empty() && !inner.contains(['<', '>']))
}
