//! The search for a few edits that make an answer correct. The searches propose, by quick tests on
//! words or by classes; only the engine's own verdict makes a proposal a repair.

mod automaton;
mod expression;
mod form;
mod grammar;
mod neighbours;
mod pushdown;

use self::automaton::{guided, labelling};
use super::Contrast;
use crate::base::budget::{Meter, Metered, share};
use crate::base::symbol::{Alphabet, Side, Word};
use crate::judge::{Compiled, Detail, Effort, Judge, Judgement};
use crate::messages::{Text, catalogue};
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
    /// Whether it comes from the search for one edit or two, which alone bears on the score.
    pub earns_credit: bool,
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

/// A word, and whether it is in the right language.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Test {
    word: Word,
    is_member: bool,
}

/// What the engine makes of an edited model.
enum Outcome {
    Correct(Proved),
    /// It is wrong on this word.
    Fails(Test),
    /// It has lost the form, or is too large to compare.
    Unfit,
    /// Neither a proof nor a word was found, which takes long.
    Unproved,
}

/// An edited model that has the right language.
struct Proved {
    has_form: bool,
    /// Its [`parts`].
    parts: usize,
}

/// What a search finds: edits in the student's own names, and what they lead to.
struct Mended {
    edits: Vec<Text>,
    proved: Proved,
}

impl Mended {
    fn into_repair(self, answer: &Model) -> Repair {
        // An edit can cut off much of an answer, which is then no longer the student's own.
        let before = parts(answer);
        let after = self.proved.parts;
        let kept = before.saturating_sub(self.edits.len()).min(after);
        Repair {
            edits: self.edits,
            has_form: self.proved.has_form,
            earns_credit: true,
            is_a_hint: 2 * kept > before.max(after),
        }
    }
}

/// Has the last word on each edited model.
struct Verifier<'a> {
    judge: &'a Judge,
    reference: &'a Language,
    /// Whether an edited model must have the required form.
    needs_form: bool,
}

impl Verifier<'_> {
    /// Only a proof counts, so the search by length is kept short.
    const LENGTHS: CheckLengths = CheckLengths { check_length: Some(10), min_check_length: 0 };

    fn alphabet(&self) -> &Alphabet {
        self.judge.alphabet()
    }

    fn verify(&self, model: Model) -> Outcome {
        let quick = self.judge.criteria.budget.at_most(share::QUICK_ATTEMPT);
        let Ok(edited) = Compiled::new(model, Effort::VerdictOnly, quick) else {
            return Outcome::Unfit;
        };
        match compare(self.reference, &edited.language, Self::LENGTHS, quick) {
            Comparison::Equal | Comparison::Proved(_) => {
                let has_form = self.fits(&edited);
                if self.needs_form && !has_form {
                    return Outcome::Unfit;
                }
                Outcome::Correct(Proved { has_form, parts: parts(&edited.model) })
            }
            Comparison::Differs(found) | Comparison::DiffersBeyond(found, _) => {
                let is_member = found.accepted_by == Side::Reference;
                Outcome::Fails(Test { word: found.word, is_member })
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
    ) -> Metered<Option<Mended>> {
        match model {
            Model::Automaton(drawn) => guided::search(drawn, tests, edits, self, meter),
            Model::Grammar(grammar) => neighbours::search(grammar, tests, edits, self, meter),
            Model::Regex(regex) => neighbours::search(regex, tests, edits, self, meter),
            Model::Pushdown(pda) => neighbours::search(pda, tests, edits, self, meter),
            Model::Turing(_) | Model::Transducer(_) => Ok(None),
        }
    }
}

pub(super) fn find(
    judge: &Judge,
    reference: &Language,
    answer: &Model,
    judgement: &Judgement,
    contrast: &Contrast,
    detail: Detail,
) -> Option<Repair> {
    // An edit must not break the form, but cannot be asked to mend it as well.
    let verifier = Verifier { judge, reference, needs_form: judgement.form_fault.is_none() };
    let missing = contrast.missing.iter().map(|word| Test { word: word.clone(), is_member: true });
    let extra = contrast.extra.iter().map(|word| Test { word: word.clone(), is_member: false });
    let mut tests: Vec<Test> = missing.chain(extra).collect();
    tests.sort_unstable();
    let budget = judge.criteria.budget;
    for (edits, steps) in [(1, share::ONE_EDIT), (2, share::TWO_EDITS)] {
        let meter = &mut budget.at_most(steps).meter();
        if let Ok(Some(mended)) = verifier.search(answer, &tests, edits, meter) {
            return Some(mended.into_repair(answer));
        }
    }
    if detail < Detail::Full {
        return None;
    }
    let meter = &mut budget.at_most(share::LABELLING).meter();
    let found =
        labelling::search(answer.automaton()?, reference.minimal()?, MOST_EDITS, &verifier, meter);
    Some(Repair { earns_credit: false, ..found.ok()??.into_repair(answer) })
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

/// For the right language in the wrong form: one edit or two that give it the form.
pub(crate) fn of_form(judge: &Judge, answer: &Model) -> Option<Repair> {
    let reference = judge.open()?;
    let verifier = Verifier { judge, reference: &reference.language, needs_form: true };
    let meter = || judge.criteria.budget.at_most(share::ONE_EDIT).meter();
    let mended = match form::one_edit(answer, &verifier, &mut meter()) {
        Ok(Some(mended)) => mended,
        Ok(None) | Err(_) => form::two_edits(answer, &verifier, &mut meter()).ok()??,
    };
    Some(mended.into_repair(answer))
}
