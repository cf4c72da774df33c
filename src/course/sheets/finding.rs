//! The answer in one part: the last model of the kind that is asked for, among those that are put
//! forward most plainly. Whether any of them is right has no say in that.

use super::{Homework, MOST_MODELS, links};
use crate::base::fingerprint::Fingerprint;
use crate::course::survey::File;
use crate::judge::Question;
use crate::syntax::Nature;
use crate::syntax::sheet::{Block, Content, Excerpt, Lines, Rank, excerpts};
use crate::theory::model::Kind;

/// The most links of one part that are followed.
const MOST_LINKS: usize = 64;

pub(in crate::course) enum Source {
    Lines(Excerpt),
    /// Another of the student's files, by its index.
    File(usize),
}

/// A model in a part.
pub(in crate::course) struct Offer {
    pub source: Source,
    pub lines: Lines,
    pub rank: Rank,
    /// The blocks that it is from, by their places in the part.
    blocks: std::ops::Range<usize>,
    /// Whether the question gave it too, or it stands before the word `Answer`.
    is_set_aside: bool,
}

pub(in crate::course) struct Finding {
    /// Of the whole part.
    pub lines: Lines,
    pub answer: Option<Offer>,
    /// Those after the answer that are more than a piece of it, and so may be meant to replace it.
    pub later: Vec<Offer>,
    pub others: Vec<Offer>,
    pub has_too_many: bool,
    /// The student's files that it links to.
    pub linked: Vec<usize>,
    /// Of all that the student has put in the part.
    pub content: Fingerprint,
    /// The student's own blocks but the answer's, by their places in the sheet.
    pub(super) unread: Vec<usize>,
}

/// `None` is the kind of a machine that cannot be read.
pub(super) fn is_asked_for(kind: Option<Kind>, question: &Question) -> bool {
    let mut asked = question.criteria().require.iter().filter_map(|form| form.kind());
    match (asked.next(), kind) {
        (None, _) => true,
        (Some(asked), Some(kind)) => asked == kind,
        (Some(asked), None) => ![Kind::Grammar, Kind::Regex].contains(&asked),
    }
}

impl Finding {
    /// `None` if the student has written nothing in the part. The sheet is `files[sheet]`.
    pub(super) fn of(
        homework: &Homework<'_>,
        exercise: usize,
        files: &[File<'_>],
        sheet: usize,
    ) -> Option<Self> {
        let part = &homework.parts.of_exercise[exercise];
        let blocks = homework.blocks(part);
        let given = homework.assignment.given();
        let question = &homework.assignment.exercises[exercise].question;
        let is_own: Vec<bool> =
            blocks.iter().map(|block| !given.has_line(exercise, block)).collect();
        let from = files[sheet].own();
        let links = || targets(&blocks).filter(|&(place, _)| is_own[place]).take(MOST_LINKS);

        let mut offers = Vec::new();
        if !question.is_manual() {
            for excerpt in excerpts(&blocks, &question.read_options()) {
                let is_given = given.has_model(exercise, &excerpt);
                let is_question = is_given && !is_own[excerpt.blocks.clone()].contains(&true);
                if !is_question && is_asked_for(excerpt.kind, question) {
                    offers.push(Offer::of_lines(excerpt, is_given));
                }
            }
            for (place, target) in links() {
                let model = links::model(files, from, target);
                let model = model.filter(|&index| is_asked_for(files[index].kind(), question));
                offers.extend(model.map(|index| Offer::of_file(index, place, blocks[place])));
            }
        }
        // An answer may be made of lines that the question has too.
        if !is_own.contains(&true) && offers.is_empty() {
            return None;
        }
        offers.sort_by_key(|offer| offer.blocks.end);
        let mark = blocks.iter().position(|block| block.content == Content::AnswerMark);
        for offer in &mut offers {
            offer.is_set_aside |= mark.is_some_and(|mark| offer.blocks.end <= mark);
        }
        let candidates = offers.iter().enumerate().filter(|(_, offer)| !offer.is_set_aside);
        let chosen = candidates.max_by_key(|(_, offer)| offer.rank).map(|(at, _)| at);
        let has_too_many = offers.len() > MOST_MODELS;
        let mut after = offers.split_off(chosen.map_or(offers.len(), |at| at + 1));
        after.truncate(MOST_MODELS);
        let answer = chosen.and_then(|_| offers.pop());
        let may_replace = |offer: &Offer| answer.as_ref().is_some_and(|it| offer.may_replace(it));
        let (later, mentions): (Vec<_>, Vec<_>) = after.into_iter().partition(may_replace);
        offers.extend(mentions);
        offers.reverse();
        offers.truncate(MOST_MODELS);

        let linked: Vec<usize> =
            links().filter_map(|(_, target)| links::target(files, from, target)).collect();
        let own = || (0..blocks.len()).filter(|&place| is_own[place]);
        let is_read = |place: &usize| {
            question.is_manual()
                || answer.as_ref().is_some_and(|answer| answer.has_all_of(*place, &blocks))
        };
        let content = content(&blocks, &linked, answer.is_some(), files, sheet);
        Some(Self {
            lines: Lines(blocks.first()?.line, blocks.last()?.last_line),
            unread: own().filter(|place| !is_read(place)).map(|place| part[place]).collect(),
            answer,
            later,
            others: offers,
            has_too_many,
            linked,
            content,
        })
    }

    /// All its models that are not links, with the answer last.
    pub(in crate::course) fn excerpts(&self) -> impl Iterator<Item = &Excerpt> {
        let offers = self.others.iter().chain(&self.later).chain(&self.answer);
        offers.filter_map(|offer| match &offer.source {
            Source::Lines(excerpt) => Some(excerpt),
            Source::File(_) => None,
        })
    }
}

/// A part with no answer may say "see the scan", so the student's pictures are part of it too.
fn content(
    blocks: &[&Block],
    linked: &[usize],
    has_answer: bool,
    files: &[File<'_>],
    sheet: usize,
) -> Fingerprint {
    let mut content =
        blocks.iter().map(|block| block.text()).fold(Fingerprint::default(), Fingerprint::and);
    let has_picture_inside =
        blocks.iter().any(|block| block.content == Content::Link(String::new()));
    for (index, file) in files.iter().enumerate() {
        let is_loose_picture = file.nature() == Some(Nature::Binary) && file.matches.is_empty();
        let is_part = if index == sheet {
            has_picture_inside
        } else {
            linked.contains(&index) || (is_loose_picture && !has_answer)
        };
        if is_part {
            content = content.with(file.content);
        }
    }
    content
}

/// Each link, with its place in the part.
fn targets<'b>(blocks: &'b [&Block]) -> impl Iterator<Item = (usize, &'b str)> {
    blocks.iter().enumerate().filter_map(|(place, block)| match &block.content {
        Content::Link(target) => Some((place, target.as_str())),
        _ => None,
    })
}

/// Only letters and digits, which a reader of models neither adds nor takes away.
fn letters(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).collect()
}

impl Offer {
    fn of_lines(excerpt: Excerpt, is_set_aside: bool) -> Self {
        let (lines, rank, blocks) = (excerpt.lines, excerpt.rank, excerpt.blocks.clone());
        Self { source: Source::Lines(excerpt), lines, rank, blocks, is_set_aside }
    }

    fn of_file(index: usize, place: usize, link: &Block) -> Self {
        Self {
            source: Source::File(index),
            lines: Lines(link.line, link.line),
            rank: Rank::Displayed,
            blocks: place..place + 1,
            is_set_aside: false,
        }
    }

    /// A machine that is pieced together has that rank too, but is more than a sentence could quote.
    pub(in crate::course) fn is_in_sentence(&self) -> bool {
        let is_short =
            |excerpt: &Excerpt| matches!(excerpt.kind, Some(Kind::Regex | Kind::Grammar));
        self.rank == Rank::InSentence
            && matches!(&self.source, Source::Lines(excerpt) if is_short(excerpt))
    }

    /// Whether it was read from all of the block at this `place`, with no remark left over.
    fn has_all_of(&self, place: usize, blocks: &[&Block]) -> bool {
        self.blocks.contains(&place)
            && match &self.source {
                Source::Lines(excerpt) => {
                    // A long answer is not searched for each of its lines.
                    const LONGEST_SEARCHED: usize = 4 << 10;
                    excerpt.text.len() > LONGEST_SEARCHED
                        || letters(&excerpt.text).contains(&letters(blocks[place].text()))
                }
                Source::File(_) => true,
            }
    }

    /// A sentence that quotes a piece of the `answer` explains it, and a bare word is tried on it.
    fn may_replace(&self, answer: &Self) -> bool {
        let bare = |text: &str| text.replace([' ', '\t', '\n'], "");
        let is_piece = match (&self.source, &answer.source) {
            (Source::Lines(own), Source::Lines(whole)) => {
                bare(&whole.text).contains(&bare(&own.text))
            }
            _ => false,
        };
        // Directly below the answer, though, it may be the rest of it.
        let may_go_on = self.rank == Rank::Word && self.lines.0 == answer.lines.1 + 1;
        (may_go_on || (self.rank > Rank::Word && !is_piece)) && !self.is_set_aside
    }
}
