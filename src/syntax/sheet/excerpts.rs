//! The stretches of a part that could each be a model, as text for the readers of models.

use std::collections::BTreeSet;
use std::ops::Range;

use super::blocks::{Block, Content, Line, line_ends};
use super::tuples::Definition;
use super::{expressions, rules};
use crate::base::budget::Budget;
use crate::base::fingerprint::Fingerprint;
use crate::syntax::{self, ReadOptions, Reading, expression, gra, table};
use crate::theory::model::{Kind, Model};
use crate::theory::shape;

/// An excerpt is first read with this share of an answer's budget, only to learn its kind.
const ONE_PART_IN: u64 = 16;
/// The most possible models that are read in one part, counted from its end.
const MOST_EXCERPTS: usize = 256;

/// How plainly a model is put forward.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rank {
    /// Symbols with no operator, which are likelier a word that is tried.
    Word,
    /// It has the look of a model, but may be none.
    Doubtful,
    InSentence,
    /// It has its lines to itself, but for a name or a caption.
    Displayed,
}

/// The first and the last of some lines of a sheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Lines(pub u32, pub u32);

#[derive(Clone, Debug)]
pub(crate) struct Excerpt {
    pub lines: Lines,
    /// The blocks that it is from, by their places in the part.
    pub blocks: Range<usize>,
    pub rank: Rank,
    /// `None` for a machine that cannot be read.
    pub kind: Option<Kind>,
    /// `None` if it cannot be read.
    pub shape: Option<Fingerprint>,
    pub text: String,
}

impl Excerpt {
    /// With blank lines before it, so that messages give the lines of the sheet.
    pub(crate) fn in_place(&self) -> String {
        "\n".repeat(self.lines.0.saturating_sub(1) as usize) + &self.text
    }
}

/// A line, or a block that is none.
pub(super) struct Entry {
    line: Option<Line>,
    lines: Lines,
    block: usize,
    /// Whether it stands directly below the last entry, in the same listing or in none.
    pub follows: bool,
    pub begins_listing: bool,
    /// Whether it is accounted for.
    pub is_taken: bool,
}

impl Entry {
    pub(super) fn first_line(&self) -> u32 {
        self.lines.0
    }

    pub(super) fn line(&self) -> Option<&Line> {
        self.line.as_ref().filter(|_| !self.is_taken)
    }
}

/// An excerpt that has not been read.
pub(super) struct Draft {
    pub text: String,
    pub entries: Range<usize>,
    rank: Rank,
    kind: Option<Kind>,
}

impl Draft {
    /// Each piece goes on the line of its entry, and those on one line are joined by the `separator`.
    pub(super) fn of_pieces(
        pieces: impl IntoIterator<Item = (usize, String)>,
        separator: &str,
        entries: &[Entry],
    ) -> Self {
        let mut pieces = pieces.into_iter();
        let (first, text) = pieces.next().unwrap_or_default();
        let mut draft = Self { text, entries: first..first + 1, rank: Rank::Displayed, kind: None };
        for (entry, piece) in pieces {
            if entries[entry].lines.0 == entries[draft.entries.end - 1].lines.0 {
                draft.text += separator;
            }
            draft.extend(&piece, entry, entries);
        }
        draft
    }

    pub(super) fn extend(&mut self, piece: &str, entry: usize, entries: &[Entry]) {
        let reached = entries[self.entries.end - 1].lines.0;
        self.text.extend((reached..entries[entry].lines.0).map(|_| '\n'));
        self.text += piece;
        self.entries.end = entry + 1;
    }

    pub(super) fn of_grammar(self, rank: Rank) -> Self {
        Self { rank, kind: Some(Kind::Grammar), ..self }
    }

    pub(super) fn of_expression(self, rank: Rank) -> Self {
        Self { rank, kind: Some(Kind::Regex), ..self }
    }
}

/// Whether a sign can be part of the name of a state or a nonterminal.
pub(super) fn is_in_name(sign: char) -> bool {
    sign.is_alphanumeric() || "_'".contains(sign)
}

/// Whether a text has a word of some language, as `abba` and `aSb` are not.
pub(super) fn has_words(text: &str) -> bool {
    text.split(|c: char| !c.is_alphabetic()).any(is_word)
}

fn is_word(run: &str) -> bool {
    let letters: BTreeSet<char> = run.chars().collect();
    let is_lower = run.chars().skip(1).all(char::is_lowercase);
    let is_from_start_of_alphabet = letters.iter().all(|letter| ('a'..='d').contains(letter));
    letters.len() > 1
        && is_lower
        && !is_from_start_of_alphabet
        && syntax::signs::spells_empty(run).is_none()
}

/// A caption, or words with none of the signs of a listing. The states of a table may be words too,
/// but are few and in lower case.
fn is_sentence(text: &str) -> bool {
    const FEWEST_WORDS: usize = 5;
    let tokens: Vec<&str> = text.split_whitespace().collect();
    let are_words =
        |tokens: &[&str]| tokens.iter().all(|token| is_word(token.trim_end_matches([',', '.'])));
    let is_caption = text.ends_with(':') && tokens.len() > 1;
    let begins_as_one =
        text.starts_with(char::is_uppercase) && tokens.get(..2).is_some_and(are_words);
    !text.contains(['<', '"', '[', ';', '#', '/'])
        && (is_caption
            || (begins_as_one && !text.contains(':'))
            || tokens.windows(FEWEST_WORDS).any(are_words))
}

/// In the order in which they end.
pub(crate) fn excerpts(part: &[&Block], options: &ReadOptions) -> Vec<Excerpt> {
    let finder = Finder { options };
    let (mut entries, mut drafts) = finder.entries(part);
    let definition = Definition::of(&entries);
    let defined = definition.as_ref().and_then(|definition| definition.with_moves(&entries));
    drafts.extend(finder.typed_machines(&mut entries));
    if let Some(definition) = definition {
        finder.complete(&mut drafts, defined, &definition);
    }
    drafts.extend(rules::find(&mut entries, &options.expected));
    drafts.extend(expressions::find(&entries, &options.expected));
    drafts.sort_by_key(|draft| draft.entries.end);
    drafts.drain(..drafts.len().saturating_sub(MOST_EXCERPTS));
    drafts.into_iter().filter_map(|draft| finder.excerpt(draft, &entries)).collect()
}

struct Finder<'o> {
    options: &'o ReadOptions,
}

impl Finder<'_> {
    fn read(&self, text: &str) -> Reading {
        syntax::read(text.as_bytes(), "", self.options, Budget::ANSWER.part(ONE_PART_IN))
    }

    /// `Some` if a text is in a format that is read whole, and not rule by rule or line by line.
    fn rank_as_whole(&self, text: &str) -> Option<Rank> {
        let reading = self.read(text);
        let format = reading.format?;
        match reading.model.as_ref().map(Model::kind) {
            Ok(Kind::Regex) => text.trim().contains('\n').then_some(Rank::Displayed),
            Ok(Kind::Grammar) => {
                (format != &gra::PLAIN && !text.contains('=')).then_some(Rank::Displayed)
            }
            Ok(_) => Some(Rank::Displayed),
            Err(_) if format == &expression::REGEX || format.name.starts_with("gra") => None,
            // Tables show many things besides automata.
            Err(_) if format == &table::TABLE => Some(Rank::Doubtful),
            Err(_) => Some(Rank::Displayed),
        }
    }

    /// A listing that is a model as a whole becomes a draft, and any other gives its lines.
    fn entries(&self, part: &[&Block]) -> (Vec<Entry>, Vec<Draft>) {
        let mut entries: Vec<Entry> = Vec::new();
        let mut drafts = Vec::new();
        // The last line of the entry before, if another may go on from it.
        let mut reached: Option<u32> = None;
        for (index, block) in part.iter().enumerate() {
            let lines = Lines(block.line, block.last_line);
            let entry = |line, lines, follows| Entry {
                line,
                lines,
                block: index,
                follows,
                begins_listing: false,
                is_taken: false,
            };
            match &block.content {
                Content::Line(line) => {
                    let follows = reached.is_some_and(|reached| block.line <= reached + 1);
                    let is_item = !line.labels.is_empty() && line.body_start == 0;
                    entries.push(entry(Some(line.clone()), lines, follows && !is_item));
                    reached = Some(block.last_line);
                }
                Content::Listing(text) => {
                    reached = None;
                    let is_drawing = text.contains("\\begin{tikzpicture}");
                    if let Some(rank) = self.rank_as_whole(text) {
                        let place = entries.len()..entries.len() + 1;
                        drafts.push(Draft { text: text.clone(), entries: place, rank, kind: None });
                    } else if !is_drawing {
                        let first = entries.len();
                        let mut follows = false;
                        for (code, number) in text.lines().zip(block.line..) {
                            let is_blank = code.trim().is_empty();
                            if !is_blank {
                                entries.push(entry(
                                    Some(Line::of_code(code)),
                                    Lines(number, number),
                                    follows,
                                ));
                            }
                            follows = !is_blank;
                        }
                        if let Some(first) = entries.get_mut(first) {
                            first.begins_listing = true;
                        }
                        continue;
                    }
                    entries.push(entry(None, lines, false));
                }
                Content::Link(_) | Content::AnswerMark | Content::EndOfList(_) => {}
            }
        }
        (entries, drafts)
    }

    /// The machines that are typed among the text: all between two sentences, or else one paragraph.
    fn typed_machines(&self, entries: &mut [Entry]) -> Vec<Draft> {
        let is_notation = |entry: &Entry| {
            entry.line().is_some_and(|line| !line.body().is_empty() && !is_sentence(line.body()))
        };
        let indices: Vec<usize> = (0..entries.len()).collect();
        let mut drafts = Vec::new();
        for stretch in indices.split(|&index| !is_notation(&entries[index])) {
            let paragraphs = stretch.chunk_by(|_, &next| entries[next].follows);
            let apart: Vec<Draft> =
                paragraphs.filter_map(|lines| self.typed_machine(lines, entries)).collect();
            let complete = apart.iter().filter(|draft| self.read(&draft.text).model.is_ok());
            // A machine's header alone reads as one with no moves, so one paragraph is never enough.
            match self.typed_machine(stretch, entries) {
                Some(whole) if complete.count() < 2 => drafts.push(whole),
                _ => drafts.extend(apart),
            }
        }
        for draft in drafts.iter().filter(|draft| draft.rank == Rank::Displayed) {
            entries[draft.entries.clone()].iter_mut().for_each(|entry| entry.is_taken = true);
        }
        drafts
    }

    /// Where no machine can be read as it stands, the `definition` in the text may complete one. That
    /// is pieced together, and so ranks as what is in a sentence does.
    fn complete(&self, drafts: &mut Vec<Draft>, defined: Option<Draft>, definition: &Definition) {
        let is_read = |text: &str| self.read(text).model.is_ok();
        if drafts.iter().any(|draft| is_read(&draft.text)) {
            return;
        }
        let with_signs = |draft: &Draft| {
            let text = definition.with_signs(&draft.text)?;
            Some(Draft { text, entries: draft.entries.clone(), ..*draft })
        };
        let mut completed = drafts.iter().filter_map(with_signs).chain(defined);
        if let Some(last) = completed.rfind(|draft| is_read(&draft.text)) {
            let Range { start, end } = last.entries;
            drafts.retain(|draft| draft.entries.end <= start || end <= draft.entries.start);
            drafts.push(Draft { rank: Rank::InSentence, ..last });
        }
    }

    fn typed_machine(&self, lines: &[usize], entries: &[Entry]) -> Option<Draft> {
        let with = |lines: &[usize]| {
            let pieces = lines.iter().enumerate().filter_map(|(place, &index)| {
                let line = entries[index].line()?;
                // Inside a listing, what looks like a label is a state.
                Some((index, if place == 0 { line.body() } else { &line.text }.to_owned()))
            });
            let draft = Draft::of_pieces(pieces, "\n", entries);
            Some(Draft { rank: self.rank_as_whole(&draft.text)?, ..draft })
        };
        // The first line may name the machine, or give it as a tuple.
        match lines.len() {
            0 | 1 => None,
            2 => with(lines),
            _ => with(lines).or_else(|| with(&lines[1..])),
        }
    }

    fn excerpt(&self, draft: Draft, entries: &[Entry]) -> Option<Excerpt> {
        let model = self.read(&draft.text).model.ok();
        let kind = model.as_ref().map(Model::kind);
        let is_of_equations =
            draft.kind == Some(Kind::Grammar) && syntax::lines::split_arrow(&draft.text).is_none();
        let is_several = draft.text.contains(['|', '\n']);
        if is_of_equations && (kind != draft.kind || !is_several) {
            return None;
        }
        let first = &entries[draft.entries.start];
        let last = &entries[draft.entries.end - 1];
        let is_unread_remark = draft.rank == Rank::InSentence && model.is_none();
        Some(Excerpt {
            lines: Lines(
                first.lines.0,
                last.lines.1.max(first.lines.0 + line_ends(draft.text.trim_end())),
            ),
            blocks: first.block..last.block + 1,
            rank: if is_unread_remark { Rank::Doubtful } else { draft.rank },
            kind: kind.or(draft.kind),
            shape: model.as_ref().map(shape::of),
            text: draft.text,
        })
    }
}
