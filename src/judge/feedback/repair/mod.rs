//! The search for a few edits that make an answer correct. The searches propose, by quick tests on
//! words or by classes; only the engine's own verdict makes a proposal a repair.

mod automaton;
mod expression;
mod form;
mod grammar;
mod labelling;
mod neighbours;
mod pushdown;

use std::cell::Cell;

use rustc_hash::FxHashSet;

use super::{Contrast, Depth};
use crate::base::budget::{Meter, Metered, cost, share};
use crate::base::symbol::{Alphabet, Counterexample, Side, Word};
use crate::judge::{Compiled, Effort, Judge, Judgement, Reference};
use crate::messages::{Text, catalogue};
use crate::theory::automaton::Automaton;
use crate::theory::equivalence::{CheckLengths, Comparison, compare};
use crate::theory::language::Language;
use crate::theory::model::Model;
use crate::theory::regex::Node;
use crate::theory::requirement::Fit;

/// No repair is longer.
const MOST_EDITS: usize = 4;

#[derive(Clone, Debug)]
pub(crate) struct Repair {
    /// Each in the student's own names.
    pub edits: Vec<Text>,
    /// Whether the edited answer has the required form too.
    pub has_form: bool,
    /// Whether it comes from the search for one edit or two, which alone bears on a mark.
    pub is_marked: bool,
    /// Whether most of the answer stays the student's own. Any other repair dictates a solution.
    pub is_a_hint: bool,
}

impl Repair {
    pub(crate) fn describe(&self) -> Text {
        match &self.edits[..] {
            [earlier @ .., last] if !earlier.is_empty() => {
                catalogue::and_last_edit(Text::join(earlier, "; "), last)
            }
            edits => Text::join(edits, "; "),
        }
    }
}

/// What the engine makes of an edited model.
enum Outcome {
    Correct,
    Wrong(Option<Counterexample>),
    /// Neither a proof nor a word was found, which takes long.
    Unproved,
}

/// A word, and whether it should be accepted.
type Test = (Word, bool);

/// Has the last word on each edited model.
struct Verifier<'a> {
    judge: &'a Judge,
    reference: &'a Language,
    /// Whether an edited model must have the required form.
    needs_form: bool,
    /// Whether the last one with the right language had it.
    has_form: Cell<bool>,
    /// Its [`parts`].
    parts: Cell<usize>,
}

impl Verifier<'_> {
    /// Only a proof counts, so the search by length is kept short.
    const LENGTHS: CheckLengths = CheckLengths { check_length: Some(10), min_check_length: 0 };

    fn verify(&self, model: Model) -> Outcome {
        let quick = self.judge.criteria.budget.at_most(share::QUICK_ATTEMPT);
        let Ok(edited) = Compiled::new(model, Effort::VerdictOnly, quick) else {
            return Outcome::Wrong(None);
        };
        match compare(self.reference, &edited.language, Self::LENGTHS, quick) {
            Comparison::Equal | Comparison::Proved(_) => {
                self.has_form.set(self.fits(&edited));
                self.parts.set(parts(&edited.model));
                if self.has_form.get() || !self.needs_form {
                    Outcome::Correct
                } else {
                    Outcome::Wrong(None)
                }
            }
            Comparison::Differs(word) | Comparison::DiffersBeyond(word, _) => {
                Outcome::Wrong(Some(word))
            }
            _ => Outcome::Unproved,
        }
    }

    fn fits(&self, edited: &Compiled) -> bool {
        matches!(self.judge.judge_form(edited), Ok(Fit::Holds | Fit::HoldsUpTo(_)))
    }

    fn search(
        &self,
        model: &Model,
        tests: &[Test],
        edits: usize,
        meter: &mut Meter,
    ) -> Metered<Option<Vec<Text>>> {
        let (alphabet, verify) = (self.judge.alphabet(), &|model| self.verify(model));
        match model {
            Model::Automaton(drawn) => {
                automaton::search(drawn, alphabet, tests, edits, verify, meter)
            }
            Model::Grammar(written) => {
                grammar::search(written, alphabet, tests, edits, verify, meter)
            }
            Model::Regex(regex) => neighbours::search(regex, alphabet, tests, edits, verify, meter),
            Model::Pushdown(pda) => neighbours::search(pda, alphabet, tests, edits, verify, meter),
            Model::Turing(_) | Model::Transducer(_) => Ok(None),
        }
    }

    fn by_labelling(&self, model: &Model) -> Option<Vec<Text>> {
        let (Model::Automaton(drawn), Some(minimal)) = (model, self.reference.minimal()) else {
            return None;
        };
        let meter = &mut self.judge.criteria.budget.at_most(share::LABELLING).meter();
        labelling::search(drawn, minimal, MOST_EDITS, &|model| self.verify(model), meter)
            .unwrap_or(None)
    }

    /// The repair that was last verified.
    fn repair(&self, answer: &Model, edits: Vec<Text>, is_marked: bool) -> Repair {
        // An edit can cut off much of an answer, which is then no longer the student's own.
        let (before, after) = (parts(answer), self.parts.get());
        let kept = before.saturating_sub(edits.len()).min(after);
        let is_a_hint = 2 * kept > before.max(after);
        Repair { edits, has_form: self.has_form.get(), is_marked, is_a_hint }
    }

    /// One edit after which a model has the form and the language. The form is the quicker test.
    fn one_edit_of_form(&self, model: &Model, meter: &mut Meter) -> Metered<Option<Text>> {
        for (edited, words) in form::edits(model, self.judge.alphabet(), meter)? {
            meter.spend(cost::PROVING_AN_AUTOMATON.fixed)?;
            let Ok(edited) = Compiled::new(edited, Effort::VerdictOnly, self.judge.criteria.budget)
            else {
                continue;
            };
            if self.fits(&edited) {
                meter.spend(cost::PROVING_A_GRAMMAR.fixed)?;
                if let Outcome::Correct = self.verify(edited.model) {
                    return Ok(Some(words));
                }
            }
        }
        Ok(None)
    }

    /// The first edit is for the form. The second is for the language if that has gone wrong.
    fn two_edits_of_form(&self, model: &Model, meter: &mut Meter) -> Metered<Option<Vec<Text>>> {
        for (edited, first) in form::edits(model, self.judge.alphabet(), meter)? {
            meter.spend(cost::PROVING_A_GRAMMAR.fixed)?;
            let second = match self.verify(edited.clone()) {
                Outcome::Wrong(Some(word)) => self.search(&edited, &[test_of(word)], 1, meter)?,
                _ => self.one_edit_of_form(&edited, meter)?.map(|second| vec![second]),
            };
            if let Some(second) = second {
                return Ok(Some([vec![first], second].concat()));
            }
        }
        Ok(None)
    }
}

pub(super) fn find(
    judge: &Judge,
    reference: &Language,
    answer: &Compiled,
    judgement: &Judgement,
    contrast: &Contrast,
    depth: Depth,
) -> Option<Repair> {
    // An edit must not break the form, but cannot be asked to mend it as well.
    let needs_form = judgement.form_fault.is_none();
    let verifier = Verifier {
        judge,
        reference,
        needs_form,
        has_form: Cell::default(),
        parts: Cell::default(),
    };
    let missing = contrast.missing.iter().map(|word| (word.clone(), true));
    let mut tests: Vec<Test> =
        missing.chain(contrast.extra.iter().map(|word| (word.clone(), false))).collect();
    tests.sort_unstable();
    let short = (1..).zip([share::ONE_EDIT, share::TWO_EDITS]).find_map(|(edits, steps)| {
        let meter = &mut judge.criteria.budget.at_most(steps).meter();
        verifier.search(&answer.model, &tests, edits, meter).unwrap_or(None)
    });
    match (short, depth) {
        (Some(edits), _) => Some(verifier.repair(&answer.model, edits, true)),
        (None, Depth::Mark) => None,
        (None, Depth::Hints) => {
            Some(verifier.repair(&answer.model, verifier.by_labelling(&answer.model)?, false))
        }
    }
}

/// How many things an edit could change: the states and moves in use, the nonterminals and the
/// rules, or the letters and the operators that are written.
fn parts(model: &Model) -> usize {
    match model {
        Model::Automaton(automaton) => {
            let reachable = automaton.reachable();
            let states = reachable.iter().filter(|&&is| is).count();
            states + automaton.moves.iter().filter(|step| reachable[step.from]).count()
        }
        Model::Grammar(grammar) => {
            let reachable = grammar.reachable();
            let names = reachable.iter().filter(|&&is| is).count();
            names + grammar.rules.iter().filter(|rule| reachable[rule.left]).count()
        }
        Model::Regex(regex) => {
            let mut sizes: Vec<usize> = Vec::new();
            for &node in &regex.nodes {
                sizes.push(match node {
                    Node::Nothing | Node::Empty | Node::Symbol(_) => 1,
                    Node::Concat(a, b) => sizes[a].saturating_add(sizes[b]),
                    Node::Union(a, b) => sizes[a].saturating_add(sizes[b]).saturating_add(1),
                    Node::Star(a) | Node::Plus(a) | Node::Optional(a) => sizes[a].saturating_add(1),
                });
            }
            sizes[regex.root].min(usize::MAX / 2)
        }
        Model::Pushdown(pda) => pda.states.len() + pda.transitions.len(),
        Model::Turing(_) | Model::Transducer(_) => 0,
    }
}

/// The automaton without repeated moves, and able to read the symbols of `alphabet` too.
fn widened(automaton: &Automaton, alphabet: &Alphabet) -> Automaton {
    let (mut automaton, mut seen) = (automaton.clone(), FxHashSet::default());
    automaton.moves.retain(|&step| seen.insert(step));
    let joint = automaton.alphabet.union(alphabet);
    let renumbered = automaton.alphabet.embed_in(&joint);
    automaton.relabel(joint, &renumbered);
    automaton
}

/// For the right language in the wrong form: one edit or two that give it the form.
pub(crate) fn of_form(judge: &Judge, answer: &Compiled) -> Option<Repair> {
    let Reference::Open(reference) = &judge.reference else { return None };
    let verifier = Verifier {
        judge,
        reference: &reference.language,
        needs_form: true,
        has_form: Cell::default(),
        parts: Cell::default(),
    };
    let meter = || judge.criteria.budget.at_most(share::ONE_EDIT).meter();
    let edits = match verifier.one_edit_of_form(&answer.model, &mut meter()) {
        Ok(Some(only)) => vec![only],
        Ok(None) | Err(_) => verifier.two_edits_of_form(&answer.model, &mut meter()).ok()??,
    };
    Some(verifier.repair(&answer.model, edits, true))
}

fn test_of(Counterexample { word, accepted_by, .. }: Counterexample) -> Test {
    (word, accepted_by == Side::Reference)
}
