//! Exercises that are judged by running words: where either side is a machine, or only some inputs count.

use std::collections::BTreeMap;

use super::notation::Foreign;
use super::seal::OutputKind;
use super::{Compare, Compiled, Criteria, Judge, Judgement, Reference, Verdict};
use crate::base::budget::{Exhausted, Metered};
use crate::base::symbol::{Alphabet, Counterexample, Side, Word};
use crate::messages::catalogue;
use crate::theory::automaton::product;
use crate::theory::equivalence::Comparison;
use crate::theory::equivalence::by_words::{self, Scope, Subject};
use crate::theory::language::Language;
use crate::theory::model::Model;
use crate::theory::transducer::Transducer;
use crate::theory::transducer::compare::{self, Difference};
use crate::theory::turing::{self, Outcome, search};

impl Judge {
    /// What the reference gives besides accepting, if that is compared.
    pub(crate) fn output_kind(&self) -> Option<OutputKind> {
        match &self.reference {
            Reference::Open(open) => match &open.model {
                Model::Transducer(machine) => {
                    Some(if machine.is_moore() { OutputKind::Moore } else { OutputKind::Mealy })
                }
                Model::Turing(_) => {
                    (self.criteria.compare == Compare::Output).then_some(OutputKind::Tape)
                }
                Model::Automaton(_) | Model::Grammar(_) | Model::Regex(_) | Model::Pushdown(_) => {
                    None
                }
            },
            Reference::Sealed(seal) => seal.outputs.as_ref().map(|outputs| outputs.0),
        }
    }

    pub(crate) fn runs_words(&self, answer: &Compiled) -> bool {
        self.open().is_some_and(|open| open.model.is_machine())
            || answer.model.is_machine()
            || self.criteria.inputs.is_some()
            || self.output_kind().is_some()
    }

    /// Calls `work` with the two sides, and what is to be compared of them.
    pub(crate) fn with_sides<T>(
        &self,
        answer: &Compiled,
        work: impl FnOnce([Subject<'_>; 2], &Scope<'_>) -> T,
    ) -> T {
        let listed: BTreeMap<Word, Word>;
        let (reference, first_output) = match &self.reference {
            Reference::Sealed(seal) => {
                listed = seal.accepted();
                (
                    Subject::Listed(&listed, seal.complete_length),
                    listed.get(&Word::default()).cloned(),
                )
            }
            Reference::Open(open) => (
                Subject::Language(&open.language),
                open.model.transducer().map(Transducer::first_output),
            ),
        };
        let kind = self.output_kind();
        let own_first = if kind == Some(OutputKind::Moore) {
            first_output.unwrap_or_default().len()
        } else {
            0
        };
        let skipped_output = match answer.model.transducer() {
            Some(machine)
                if kind != Some(OutputKind::Moore)
                    || !machine.is_moore()
                    || machine.skips_first_output =>
            {
                [own_first, machine.first_output().len()]
            }
            _ => [0; 2],
        };
        // A word with a foreign symbol is in no machine's language, and may be in a grammar's.
        let foreign = if answer.model.is_machine() || self.criteria.inputs.is_some() {
            Vec::new()
        } else {
            Foreign::of(self, &answer.model).symbols
        };
        let alphabet = self.alphabet().union(&Alphabet::new(foreign));
        let scope = Scope {
            compares_output: kind.is_some(),
            is_partial: matches!(kind, Some(OutputKind::Mealy | OutputKind::Moore)),
            skips_empty_word: answer
                .model
                .turing()
                .is_some_and(|machine| machine.conventions.skips_empty_word),
            skipped_output,
            ..Scope::over(&alphabet, self.criteria.inputs.as_deref())
        };
        work([reference, Subject::Language(&answer.language)], &scope)
    }

    pub(super) fn judge_by_words(&self, answer: &Compiled) -> Judgement {
        let Criteria { lengths, budget, .. } = self.criteria;
        let has_output = self.output_kind().is_some();
        let is_comparable = match answer.model {
            Model::Turing(_) => true,
            Model::Transducer(_) => has_output,
            Model::Automaton(_) | Model::Grammar(_) | Model::Regex(_) | Model::Pushdown(_) => {
                !has_output
            }
        };
        if !is_comparable {
            let wanted = if has_output { catalogue::an_output() } else { catalogue::a_language() };
            return Judgement::invalid(catalogue::not_comparable(
                answer.model.description(),
                wanted,
            ));
        } else if self.alphabet().len() == 0
            && self.open().is_some_and(|open| open.model.turing().is_some())
        {
            return Judgement::undecided(catalogue::in_brief(&catalogue::needs_input_alphabet()));
        }
        match self.decide(answer) {
            Ok(Some(judgement)) => return judgement,
            Ok(None) => {}
            Err(spent) => return Judgement::out_of_budget(spent),
        }
        let comparison = self
            .with_sides(answer, |sides, scope| by_words::compare(sides, scope, lengths, budget));
        match comparison {
            Comparison::AgreesUpTo(length) => self
                .judgement_of(self.on_listed_words(answer, length).unwrap_or(comparison), answer),
            _ => self.judgement_of(comparison, answer),
        }
    }

    /// Two transducers are compared exactly, and so are two regular languages on regular inputs.
    fn decide(&self, answer: &Compiled) -> Metered<Option<Judgement>> {
        let Reference::Open(reference) = &self.reference else { return Ok(None) };
        let (budget, meter) = (self.criteria.budget, &mut self.criteria.budget.meter());
        match (&reference.language, &answer.language, &self.criteria.inputs) {
            (Language::Transducer(ours), Language::Transducer(theirs), None) => {
                Ok(Some(match compare::difference(ours, theirs, meter)? {
                    Difference::First(first) => {
                        self.judgement_of(Comparison::Differs(first), answer)
                    }
                    Difference::None(extra) => Judgement {
                        aside: extra.map(catalogue::also_defined_on),
                        ..Judgement::new(Verdict::Correct, catalogue::same_outputs())
                    },
                }))
            }
            (ours, theirs, Some(inputs)) => {
                let Some((ours, theirs)) =
                    ours.minimal_dfa(budget)?.zip(theirs.minimal_dfa(budget)?)
                else {
                    return Ok(None);
                };
                let (ours, theirs) = (
                    product::intersection(&ours, inputs, meter)?,
                    product::intersection(&theirs, inputs, meter)?,
                );
                Ok(Some(
                    self.judgement_of(
                        product::first_difference(&ours, &theirs, meter)?
                            .map_or(Comparison::Equal, Comparison::Differs),
                        answer,
                    ),
                ))
            }
            _ => Ok(None),
        }
    }

    /// The exercise's own words, and a seal's, reach beyond the length up to which all were run.
    fn on_listed_words(&self, answer: &Compiled, length: usize) -> Option<Comparison> {
        let sealed = if let Reference::Sealed(seal) = &self.reference {
            Some(seal.words.keys())
        } else {
            None
        };
        let counts = |word: &&Word| {
            word.len() > length
                && self.criteria.inputs.as_ref().is_none_or(|inputs| inputs.accepts(word))
        };
        self.criteria.words.iter().chain(sealed.into_iter().flatten()).filter(counts).find_map(
            |word| match self.difference_on(word, answer) {
                Ok(found) => found.map(|found| Comparison::DiffersBeyond(found, Some(length))),
                Err(_) => Some(Comparison::Unfinished(word.clone(), Side::Answer)),
            },
        )
    }

    /// Runs one word on both models as they were written.
    pub(super) fn difference_on(
        &self,
        word: &Word,
        answer: &Compiled,
    ) -> Metered<Option<Counterexample>> {
        let expected = match &self.reference {
            Reference::Open(open)
                if open.model.is_machine() && self.alphabet().encode(word).is_none() =>
            {
                None
            }
            Reference::Open(open) => self.result_of(&open.model, word)?,
            Reference::Sealed(seal) => seal.accepted().remove(word),
        };
        let found = self.result_of(&answer.model, word)?;
        Ok(self.with_sides(answer, |_, scope| {
            let counted = |result: &Option<Word>, side: usize| {
                result.as_ref().filter(|_| scope.compares_output).map(|output| {
                    output.symbols().iter().skip(scope.skipped_output[side]).collect()
                })
            };
            let outcomes = [&expected, &found]
                .map(|result| if result.is_some() { Outcome::Accept } else { Outcome::Reject });
            let trial = by_words::Trial {
                word: &[],
                outcomes,
                outputs: [counted(&expected, 0), counted(&found, 1)],
            };
            trial
                .difference(scope)
                .map(|difference| Counterexample { word: word.clone(), ..difference })
        }))
    }

    /// The output if the word is accepted, which is empty for a model that has none. A Turing machine is
    /// run by the plain search, and only a run that this cannot finish by the table.
    fn result_of(&self, model: &Model, word: &Word) -> Metered<Option<Word>> {
        let budget = self.criteria.budget;
        if let Some(machine) = model.turing() {
            let (machine, cells) = machine.reading(word.symbols().iter().map(String::as_str));
            let explored = search::explore(
                &machine,
                &cells,
                turing::step_limit(word.len(), 0),
                &mut budget.meter(),
            );
            if let Some(explored) =
                explored.ok().filter(|explored| explored.ending.outcome != Outcome::Unfinished)
            {
                return Ok(explored.output(&machine));
            }
        }
        let run = model.run(word, budget)?;
        match run.outcome {
            Outcome::Unfinished => Err(Exhausted::Steps),
            outcome => Ok((outcome == Outcome::Accept).then(|| run.output.unwrap_or_default())),
        }
    }
}
