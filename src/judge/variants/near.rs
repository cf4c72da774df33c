//! The near readings of a file, the fewest at a time first.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::base::budget::Budget;
use crate::base::symbol::{Counterexample, Side, Word};
use crate::judge::notation::Foreign;
use crate::judge::{Candidate, Compiled, Effort, Judge, Judgement};
use crate::syntax::{self, NearReading, NearReadings, ReadOptions};
use crate::theory::grammar::transform::isolate_start;
use crate::theory::grammar::{Grammar, Rule};
use crate::theory::model::Model;
use crate::theory::requirement::Form;

/// A file with more near readings than this is tried under the simplest only.
const MOST_READINGS: usize = 63;
/// So is a file whose readings would come to more bytes than this.
const MOST_BYTES: usize = 16 << 20;

/// The forms that some textbooks define for a language without its empty word.
const FORMS_WITHOUT_EMPTY_WORD: [Form; 6] = [
    Form::Cnf,
    Form::Gnf,
    Form::EpsilonFree,
    Form::WellFormed,
    Form::StrictRightLinear,
    Form::StrictLeftLinear,
];

/// Each set of those that the reader found, and of those that only the exercise can suggest.
pub(super) fn on_offer(
    judge: &Judge,
    candidate: &Candidate,
    literal: Option<&Model>,
    failed: &Judgement,
) -> Vec<NearReadings> {
    let Some(bytes) = &candidate.bytes else { return Vec::new() };
    let mut offered = candidate.near_readings;
    if judge.criteria.alphabet.is_none()
        && judge.alphabet().names().any(|name| name.chars().nth(1).is_some())
    {
        offered.insert(NearReading::Join);
    }
    if literal.and_then(Model::turing).is_some() {
        if failed.counterexample.as_ref().is_some_and(|found| found.word.len() == 0) {
            offered.insert(NearReading::ExceptEmptyWord);
        }
        if judge.output_kind().is_some() {
            offered.insert(NearReading::OutputFromHead);
        }
    }
    let lacks_empty_word =
        failed.counterexample == Some(Counterexample::new(Word::default(), Side::Reference));
    if lacks_empty_word
        && judge.criteria.require.iter().any(|form| FORMS_WITHOUT_EMPTY_WORD.contains(form))
    {
        offered.insert(NearReading::WithoutEmptyWord);
    }
    // What prose has kept from being read may have near readings of its own.
    if offered.contains(NearReading::Prose) {
        let near = NearReadings::from_iter([NearReading::Prose]);
        let options = ReadOptions { near, ..judge.read_options() };
        let bare = syntax::read(bytes, &candidate.name, &options, judge.criteria.budget);
        offered = offered.union(bare.near_readings);
    }
    let mut readings = offered.subsets();
    readings.truncate((MOST_BYTES / bytes.len().max(1)).clamp(1, MOST_READINGS));
    readings
}

/// `None` if the file is refused so, or loses some of its `literal` meaning.
pub(super) fn read(
    judge: &Judge,
    candidate: &Candidate,
    literal: Option<&Model>,
    near: NearReadings,
    effort: Effort,
    budget: Budget,
) -> Option<Arc<Compiled>> {
    let options = ReadOptions { near, ..judge.read_options() };
    let reading = syntax::read(candidate.bytes.as_ref()?, &candidate.name, &options, budget);
    let mut answer = Compiled::new(reading.model.ok()?, effort, budget).ok()?;
    if near.contains(NearReading::WithoutEmptyWord) {
        let mut whole = isolate_start(answer.model.grammar()?);
        whole.rules.push(Rule::new(whole.start, []));
        // The form is still judged on the grammar as it is written.
        answer.language = Compiled::new(Model::Grammar(whole), effort, budget).ok()?.language;
    }
    // A count is written with digits that are also symbols.
    let is_recounted = near.contains(NearReading::Brackets) && answer.model.regex().is_some();
    if !is_recounted && literal.is_some_and(|literal| takes_away(judge, literal, &answer.model)) {
        return None;
    }
    Some(answer.into())
}

/// A near reading may add meaning, and may take none away: it keeps every rule within reach of the
/// start, and every symbol of the exercise. Only beside a foreign sign can such a symbol be part of
/// something else, as `a` and `b` are of `lambda`.
fn takes_away(judge: &Judge, literal: &Model, near: &Model) -> bool {
    if literal
        .grammar()
        .zip(near.grammar())
        .is_some_and(|(literal, near)| loses_a_rule(literal, near))
    {
        return true;
    }
    if !Foreign::of(judge, literal).symbols.is_empty() {
        return false;
    }
    let kept = near.occurrences();
    let mut written = literal.alphabet().names().zip(literal.occurrences());
    written.any(|(name, count)| near.alphabet().find(name).map_or(0, |symbol| kept[symbol]) < count)
}

fn loses_a_rule(literal: &Grammar, near: &Grammar) -> bool {
    let was_reached = literal.reachable();
    let is_reached = near.reachable();
    let lines: FxHashSet<_> = near.rules.iter().map(|rule| rule.line).collect();
    let cut_off = near.rules.iter().filter(|rule| !is_reached[rule.left]);
    let cut_off: FxHashSet<&String> = cut_off.map(|rule| &near.names[rule.left]).collect();
    // A typed `epsilon` may turn out to repeat an empty rule on another line.
    let emptied = near.rules.iter().filter(|rule| rule.right.is_empty());
    let emptied: FxHashSet<&String> = emptied.map(|rule| &near.names[rule.left]).collect();
    literal.rules.iter().filter(|rule| was_reached[rule.left]).any(|rule| {
        let name = &literal.names[rule.left];
        cut_off.contains(name) || (!lines.contains(&rule.line) && !emptied.contains(name))
    })
}
