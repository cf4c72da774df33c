//! From a reference and an answer to a verdict.

mod assess;
mod candidate;
mod criteria;
pub(crate) mod feedback;
pub(crate) mod inspect;
mod judgement;
mod machines;
mod memo;
mod notation;
mod question;
pub(crate) mod seal;
mod telling;
#[cfg(test)]
mod tests;
mod variants;
mod verdict;

use std::sync::Arc;

pub(crate) use assess::{Assessment, Caveat, Detail, assess};
pub(crate) use candidate::{Candidate, Compiled, Effort, error_of, limit_reached, warn_if_empty};
pub(crate) use criteria::Criteria;
pub use criteria::{Compare, ReadingRule};
pub(crate) use judgement::Judgement;
pub(crate) use question::Question;
pub(crate) use telling::{Disclosure, FeedbackLevel, Told};
pub(crate) use variants::VariantKind;
pub use verdict::Verdict;

use self::feedback::Explained;
use self::memo::Memo;
use self::seal::Seal;
use crate::base::budget::{Budget, Metered, share};
use crate::base::symbol::{Alphabet, Counterexample, Side, Word};
use crate::messages::{Text, catalogue};
use crate::syntax::ReadOptions;
use crate::theory::equivalence::{CheckLengths, Comparison, compare};
use crate::theory::grammar::ambiguity::{self, Ambiguity};
use crate::theory::requirement::{self, Fit, Form};

/// What answers are held against.
#[derive(Clone, Debug)]
pub(crate) enum Reference {
    Open(Arc<Compiled>),
    Sealed(Seal),
}

/// The reference of one exercise and the criteria by which it is applied.
#[derive(Clone, Debug)]
pub(crate) struct Judge {
    pub reference: Reference,
    pub criteria: Criteria,
    memo: Memo,
    explained: Arc<Explained>,
}

impl Judge {
    pub(crate) fn new(reference: Reference, criteria: Criteria) -> Self {
        Self { reference, criteria, memo: Memo::default(), explained: Arc::default() }
    }

    /// The same with another budget.
    fn within(&self, budget: Budget) -> Self {
        let mut other = self.clone();
        other.criteria.budget = budget;
        other
    }

    /// The exercise's symbols.
    pub(crate) fn alphabet(&self) -> &Alphabet {
        self.criteria.alphabet.as_ref().unwrap_or(match &self.reference {
            Reference::Open(reference) => reference.model.alphabet(),
            Reference::Sealed(seal) => &seal.alphabet,
        })
    }

    /// The reference, unless it is sealed.
    pub(crate) fn open(&self) -> Option<&Compiled> {
        match &self.reference {
            Reference::Open(reference) => Some(reference),
            Reference::Sealed(_) => None,
        }
    }

    /// Whether the reference is known to be regular, so that a right answer can always be proved.
    pub(crate) fn is_exact(&self) -> bool {
        self.open().is_some_and(|open| open.language.regular().is_some())
    }

    /// How answers are read, with what their near readings may know.
    pub(crate) fn read_options(&self) -> ReadOptions {
        ReadOptions {
            expected: self.alphabet().clone(),
            is_answer: true,
            ..self.criteria.read_options()
        }
    }

    /// The verdict on a model: on its language, and then on its form.
    pub(crate) fn judge(&self, answer: &Compiled) -> Judgement {
        let mut judgement = self.judge_language(answer);
        match (self.judge_form(answer), judgement.verdict.passes()) {
            (Ok(Fit::Broken(fault)), passes) => {
                let finding = match judgement.checked_length {
                    _ if !passes => catalogue::also_wrong_form(&judgement.finding, &fault),
                    None => catalogue::wrong_form(&fault),
                    Some(length) => catalogue::wrong_form_up_to(length, &fault),
                };
                judgement.finding = finding.about_line(fault.line);
                judgement.verdict = if passes { Verdict::WrongForm } else { judgement.verdict };
                judgement.proof = None;
                judgement.form_fault = Some(fault);
                judgement
            }
            (Ok(Fit::HoldsUpTo(length)), true) => Judgement {
                checked_length: Some(
                    judgement.checked_length.map_or(length, |other| other.min(length)),
                ),
                ..Judgement::new(
                    Verdict::LikelyCorrect,
                    if answer.model.is_machine() {
                        catalogue::stops_up_to(&judgement.finding, length)
                    } else {
                        catalogue::unambiguous_up_to(&judgement.finding, length)
                    },
                )
            },
            (Err(spent), true) => Judgement::out_of_budget(spent),
            (Ok(Fit::Holds), _) | (_, false) => judgement,
        }
    }

    /// A word with two parse trees, if that may be what is wrong with the form.
    pub(crate) fn ambiguous_word(&self, answer: &Compiled, judgement: &Judgement) -> Option<Word> {
        let grammar = answer.model.grammar()?;
        if judgement.form_fault.is_none() || !self.criteria.require.contains(&Form::Unambiguous) {
            return None;
        }
        match ambiguity::find(
            grammar,
            CheckLengths::USUAL,
            self.criteria.budget.at_most(share::QUICK_SEARCH),
        ) {
            Ok(Ambiguity::Found(word)) => Some(word),
            _ => None,
        }
    }

    fn judge_language(&self, answer: &Compiled) -> Judgement {
        if self.runs_words(answer) {
            return self.judge_by_words(answer);
        }
        let Criteria { lengths, budget, .. } = self.criteria;
        let comparison = match &self.reference {
            Reference::Open(reference) => {
                self.memo.recall(&answer.language, lengths, budget, || {
                    compare(&reference.language, &answer.language, lengths, budget)
                })
            }
            Reference::Sealed(seal) => {
                seal.compare(&answer.language, budget).unwrap_or_else(Comparison::Exhausted)
            }
        };
        self.judgement_of(comparison, answer)
    }

    fn judgement_of(&self, comparison: Comparison, answer: &Compiled) -> Judgement {
        let with_length = |checked_length, judgement| Judgement { checked_length, ..judgement };
        match comparison {
            Comparison::Equal => {
                let could_nest = answer.model.can_nest();
                Judgement::correct(could_nest.then(|| vec!["regular"]))
            }
            Comparison::Proved(proof) => Judgement::correct(Some(proof.methods().to_vec())),
            Comparison::Differs(counterexample) => self.replayed(counterexample, answer),
            Comparison::DiffersBeyond(counterexample, length) => {
                let mut judgement = with_length(length, self.replayed(counterexample, answer));
                judgement.finding = catalogue::maybe_not_shortest(&judgement.finding);
                judgement
            }
            Comparison::Unhashable => Judgement::undecided(catalogue::not_hashable()),
            Comparison::DiffersUnseen => {
                Judgement::new(Verdict::Wrong, catalogue::differs_unseen())
            }
            Comparison::AgreesUpTo(length) => with_length(
                Some(length),
                Judgement::new(Verdict::LikelyCorrect, catalogue::agrees_up_to(length)),
            ),
            Comparison::TooShallow(length) => with_length(
                length,
                Judgement::undecided(catalogue::too_shallow(length.unwrap_or(0))),
            ),
            Comparison::Unfinished(word, Side::Answer) => {
                Judgement::undecided(catalogue::run_unfinished(word))
            }
            Comparison::Unfinished(word, Side::Reference) => {
                Judgement::undecided(catalogue::reference_unfinished(word))
            }
            Comparison::Exhausted(spent) => Judgement::out_of_budget(spent),
        }
    }

    /// A counterexample counts only once the models themselves bear it out.
    fn replayed(&self, counterexample: Counterexample, answer: &Compiled) -> Judgement {
        let Counterexample { word, accepted_by, expected_output, output } = &counterexample;
        let (is_missing, budget) = (*accepted_by == Side::Reference, self.criteria.budget);
        let on_both = || {
            let ours = match &self.reference {
                Reference::Open(reference) => reference.model.accepts(word, budget)?,
                Reference::Sealed(_) => is_missing,
            };
            Metered::Ok(ours == is_missing && answer.model.accepts(word, budget)? != is_missing)
        };
        let is_borne_out = match self.runs_words(answer) {
            true => self
                .difference_on(word, answer)
                .map(|found| found.as_ref() == Some(&counterexample)),
            false => on_both(),
        };
        let finding = match (is_borne_out, expected_output, output) {
            (Err(spent), ..) => return Judgement::out_of_budget(spent),
            (Ok(false), ..) => return Judgement::undecided(catalogue::internal_error()),
            (_, Some(expected), Some(output)) => catalogue::wrong_output(word, output, expected),
            (_, Some(expected), None) => catalogue::no_output(word, expected),
            _ if is_missing => catalogue::should_accept(word),
            _ => catalogue::should_reject(word),
        };
        Judgement {
            counterexample: Some(counterexample),
            ..Judgement::new(Verdict::Wrong, finding)
        }
    }

    /// The requirements that are broken, or else the weakest way in which all hold.
    pub(crate) fn judge_form(&self, answer: &Compiled) -> Metered<Fit> {
        let Criteria { ref require, max_states, lengths, budget, .. } = self.criteria;
        let context = requirement::Context {
            alphabet: self.alphabet(),
            minimal: answer.language.minimal(),
            inputs: self.criteria.inputs.as_deref(),
            lengths,
            budget,
        };
        let mut weakest = Ok(Fit::Holds);
        let mut causes = Vec::new();
        let mut faults = Vec::new();
        for &required in require {
            match requirement::check(required, &answer.model, context) {
                Ok(Fit::Holds) => {}
                Ok(Fit::Broken(cause)) if causes.contains(&cause) => {}
                Ok(Fit::Broken(cause)) => {
                    faults.push(
                        catalogue::not_in_form(catalogue::form(required.name()), &cause)
                            .about_line(cause.line),
                    );
                    causes.push(cause);
                }
                weaker => weakest = weakest.and(weaker),
            }
        }
        if let Some((count, most)) = answer.model.states().zip(max_states)
            && count > most
        {
            faults.push(match answer.model.grammar() {
                Some(_) => catalogue::too_many_nonterminals(count, most),
                None => catalogue::too_many_states(count, most),
            });
        }
        match faults.first() {
            Some(first) => Ok(Fit::Broken(Text::join(&faults, "; ").about_line(first.line))),
            None => weakest,
        }
    }
}
