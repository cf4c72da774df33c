//! Tries the near readings of a file whose literal one has failed, the fewest at a time first.

use rustc_hash::FxHashSet;

use super::candidate::Source;
use super::{Candidate, Compiled, Judge, Judgement, Verdict};
use crate::base::budget::Budget;
use crate::base::symbol::{Counterexample, Side, Word};
use crate::syntax::{self, NearReading, NearReadings, ReadOptions};
use crate::theory::grammar::Rule;
use crate::theory::grammar::transform::isolate_start;
use crate::theory::model::Model;
use crate::theory::requirement::Form;

/// A file with more near readings than this is tried under the simplest only.
const MOST_READINGS: usize = 63;
/// So is a file that would come to more bytes than this, read so many times.
const MOST_BYTES: usize = 16 << 20;

/// So many readings that a share of the budget does not refute are judged with all of it.
const MOST_JUDGED_IN_FULL: usize = 2;
/// The forms that some textbooks define for a language without its empty word.
const FORMS_WITHOUT_EMPTY_WORD: [Form; 6] = [
    Form::Cnf,
    Form::Gnf,
    Form::EpsilonFree,
    Form::WellFormed,
    Form::StrictRightLinear,
    Form::StrictLeftLinear,
];

pub(super) enum Near {
    Passes(Box<Judgement>, Box<Compiled>),
    /// None passes, and this one could not be ruled out.
    Undecided(NearReadings),
    Fails {
        /// Whether some reading accounts for every sign in the file, and still fails.
        is_understood: bool,
    },
}

/// `literal` is the model as it is written, if it could be read, and `failed` the verdict on that.
pub(super) fn search(
    judge: &Judge,
    source: &Source,
    literal: Option<&Compiled>,
    failed: &Judgement,
) -> Near {
    let mut readings = on_offer(judge, source, literal, failed).subsets();
    readings.truncate((MOST_BYTES / source.bytes.len().max(1)).clamp(1, MOST_READINGS));
    if readings.is_empty() {
        return Near::Fails { is_understood: false };
    }
    // Together they get the steps of one.
    let mut screening = judge.clone();
    screening.criteria.budget = judge.criteria.budget.part(readings.len() as u64);
    let (mut is_understood, mut undecided, mut judged_in_full) = (false, None, 0);
    for near in readings {
        let Some(answer) = read(judge, source, near, screening.criteria.budget) else { continue };
        // A count is written with digits that are also symbols.
        let is_recounted =
            near.contains(NearReading::Brackets) && matches!(answer.model, Model::Regex(_));
        if !is_recounted
            && literal.is_some_and(|literal| takes_away(judge, &literal.model, &answer.model))
        {
            continue;
        }
        let mut judgement = screening.judge(&answer);
        let is_open = matches!(judgement.verdict, Verdict::Undecided | Verdict::LikelyCorrect);
        if is_open && failed.verdict != Verdict::Undecided && judged_in_full < MOST_JUDGED_IN_FULL {
            judged_in_full += 1;
            judgement = judge.judge(&answer);
        }
        if judgement.verdict.passes() {
            return Near::Passes(Judgement { near, ..judgement }.into(), answer.into());
        } else if judgement.verdict == Verdict::Undecided && failed.verdict != Verdict::Undecided {
            undecided = undecided.or(Some(near));
        }
        // To leave a sign out as prose is not to know what it means.
        is_understood |=
            !near.contains(NearReading::Prose) && !may_be_notation(judge, &answer.model);
    }
    undecided.map_or(Near::Fails { is_understood }, Near::Undecided)
}

/// Those that the reader found, and those that only the exercise can suggest.
fn on_offer(
    judge: &Judge,
    source: &Source,
    literal: Option<&Compiled>,
    failed: &Judgement,
) -> NearReadings {
    let mut offered = source.near_readings;
    if source.bytes.is_empty() {
        return offered;
    }
    if judge.criteria.alphabet.is_none()
        && judge.alphabet().names().any(|name| name.chars().nth(1).is_some())
    {
        offered.insert(NearReading::Join);
    }
    if literal.is_some_and(|literal| matches!(literal.model, Model::Turing(_))) {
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
        let bare = ReadOptions {
            near: NearReadings::from_iter([NearReading::Prose]),
            ..judge.read_options()
        };
        offered = offered.union(
            syntax::read(&source.bytes, &source.name, &bare, judge.criteria.budget).near_readings,
        );
    }
    offered
}

fn read(judge: &Judge, source: &Source, near: NearReadings, budget: Budget) -> Option<Compiled> {
    let options = ReadOptions { near, ..judge.read_options() };
    let mut answer =
        Candidate::read_as(&source.bytes, &source.name, &options, source.effort, budget)
            .compiled
            .ok()?;
    if near.contains(NearReading::WithoutEmptyWord) {
        let Model::Grammar(written) = &answer.model else { return None };
        let mut whole = isolate_start(written);
        whole.rules.push(Rule::new(whole.start, []));
        // The form is still judged on the grammar as it is written.
        answer.language =
            Compiled::new(Model::Grammar(whole), source.effort, budget).ok()?.language;
    }
    Some(answer)
}

/// A near reading may add meaning, and may take none away: it keeps every rule within reach of the
/// start, and every symbol of the exercise. Only beside a foreign sign can such a symbol be part of
/// something else, as `a` and `b` are of `lambda`.
fn takes_away(judge: &Judge, literal: &Model, near: &Model) -> bool {
    if let (Model::Grammar(literal), Model::Grammar(near)) = (literal, near) {
        let (was_reached, is_reached) = (literal.reachable(), near.reachable());
        let reached = literal.rules.iter().filter(|rule| was_reached[rule.left]);
        let lines: FxHashSet<_> = near.rules.iter().map(|rule| rule.line).collect();
        let cut_off = near.rules.iter().filter(|rule| !is_reached[rule.left]);
        let cut_off: FxHashSet<&String> = cut_off.map(|rule| &near.names[rule.left]).collect();
        // A typed `epsilon` may turn out to repeat an empty rule on another line.
        let emptied = near.rules.iter().filter(|rule| rule.right.is_empty());
        let emptied: FxHashSet<&String> = emptied.map(|rule| &near.names[rule.left]).collect();
        let is_repeat = |rule: &Rule| emptied.contains(&literal.names[rule.left]);
        if reached.clone().any(|rule| {
            cut_off.contains(&literal.names[rule.left])
                || (!lines.contains(&rule.line) && !is_repeat(rule))
        }) {
            return true;
        }
    }
    if !judge.foreign_symbols(literal).is_empty() {
        return false;
    }
    let kept = near.occurrences();
    let mut written = literal.alphabet().names().zip(literal.occurrences());
    written.any(|(name, count)| near.alphabet().find(name).map_or(0, |symbol| kept[symbol]) < count)
}

/// Whether the foreign symbols of a model may be notation that no reader knows: a sign such as `/`
/// for `|`, a letter that looks like one, a word such as `any`, or other names for the exercise's
/// symbols. Any other letter or digit is likelier a mistake.
pub(super) fn may_be_notation(judge: &Judge, model: &Model) -> bool {
    /// They are typed for `∘`, `∪`, `∨`, `×`, `|`, `λ`, `0` and `1`.
    const LIKE_SIGNS: &[u8] = b"oOuUvVxXlIL";
    let is_plain = |name: &&str| match name.as_bytes() {
        [byte] => byte.is_ascii_alphanumeric() && !LIKE_SIGNS.contains(byte),
        _ => false,
    };
    let foreign = judge.foreign_symbols(model);
    let is_word = || foreign.len() > 2 || model.used_symbols().count() > foreign.len();
    let is_renaming = foreign.len() == judge.alphabet().len();
    !foreign.iter().all(is_plain) || (foreign.len() > 1 && (is_word() || is_renaming))
}

/// Whether a foreign symbol is a symbol of the exercise, or a nonterminal, in the other case.
pub(super) fn may_be_case(foreign: &[&str], judge: &Judge, model: &Model) -> bool {
    let is_meant = |name: &String| {
        judge.alphabet().find(name).is_some()
            || matches!(model, Model::Grammar(grammar) if grammar.names.contains(name))
    };
    foreign.iter().any(|name| {
        [name.to_lowercase(), name.to_uppercase()]
            .iter()
            .any(|other| other != name && is_meant(other))
    })
}
