//! What a file is, what language it has, and what looks wrong in it.

use serde::Serialize;

use crate::base::budget::{Budget, Metered, share};
use crate::base::strings::counted;
use crate::base::symbol::{Alphabet, Word};
use crate::judge::{error_of, limit_reached, warn_if_empty};
use crate::messages::{Diagnostic, Text, catalogue};
use crate::syntax::{Failure, Reading};
use crate::theory::equivalence::by_words::{self, Scope, Subject, Trial};
use crate::theory::grammar::{Grammar, Nonterminal};
use crate::theory::language::Language;
use crate::theory::model::Model;
use crate::theory::requirement::{self, Fit, Form};
use crate::theory::turing;
use std::ops::ControlFlow;

/// Words are counted up to this length.
const COUNTED: usize = 6;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Outcome {
    #[default]
    Done,
    Refused,
    /// Some figure could not be worked out within the budget.
    OverBudget,
}

#[derive(Debug, Default, Serialize)]
pub(crate) struct Inspection {
    pub format: Option<&'static str>,
    pub kind: Option<&'static str>,
    pub alphabet: Vec<String>,
    pub forms: Vec<Form>,
    pub minimal_states: Option<usize>,
    pub word_counts: Option<Vec<u128>>,
    pub first_word: Option<Word>,
    pub chomsky_type: Option<u8>,
    pub useless: Vec<Useless>,
    /// For a grammar that is not linear on one side: no word up to this length has two trees.
    pub unambiguous_up_to: Option<usize>,
    pub diagnostics: Vec<Diagnostic>,
    #[serde(skip)]
    pub size: String,
    #[serde(skip)]
    pub is_empty: bool,
    #[serde(skip)]
    pub outcome: Outcome,
}

/// A nonterminal that takes no part in any word.
#[derive(Debug, Serialize)]
pub(crate) struct Useless {
    pub nonterminal: String,
    /// `unproductive` or `unreachable`.
    pub reason: &'static str,
    #[serde(skip)]
    pub why: Text,
}

pub(crate) fn inspect(reading: Reading, file: &str, budget: Budget) -> Inspection {
    let format = reading.format.map(|format| format.name);
    let mut found = Inspection { format, diagnostics: reading.warnings, ..Inspection::default() };
    let failure = match reading.model {
        Ok(model) => return found.of_model(&model, file, budget),
        Err(failure) => failure,
    };
    (found.outcome, found.chomsky_type) = match failure {
        Failure::Refused(_) => (Outcome::Refused, None),
        Failure::NotContextFree(kind, _) => (Outcome::Refused, Some(kind)),
        Failure::Exhausted(_) => (Outcome::OverBudget, None),
    };
    found.diagnostics.insert(0, error_of(failure, file));
    found
}

impl Inspection {
    fn of_model(mut self, model: &Model, file: &str, budget: Budget) -> Self {
        self.alphabet = model.alphabet().names().map(String::from).collect();
        let mut language = self.known("language", file, Language::of(model, budget));
        if let Some(machine) = language.take_if(|language| language.is_machine()) {
            self.count_by_running(&machine, model.alphabet(), budget);
        }
        if let Some(language) = &mut language {
            if let Some(minimal) =
                self.known("minimal_states", file, language.minimal_dfa(budget)).flatten()
            {
                *language = Language::Minimal(minimal);
            }
            self.minimal_states = language.minimal_states();
            self.word_counts =
                self.known("word_counts", file, language.word_counts(COUNTED, budget));
            self.first_word = self.known("first_word", file, language.first_word(budget)).flatten();
            self.is_empty = language.is_empty();
            warn_if_empty(language, file, &mut self.diagnostics);
        }
        let minimal = language.as_ref().and_then(Language::minimal);
        let context = requirement::Context {
            minimal,
            ..requirement::Context::of(model, budget.part(share::ATTEMPT))
        };
        // Finding the spare state of a large DFA is slow, and only a message needs it.
        let has_spare_states =
            model.states().zip(minimal).is_some_and(|(states, minimal)| states > minimal.len());
        // That a machine always stops is never proved.
        for &form in Form::ALL.iter().filter(|&&form| {
            (form != Form::MinimalDfa || !has_spare_states) && form != Form::Decider
        }) {
            match (requirement::check(form, model, context), form, model) {
                (Ok(Fit::Holds), ..) => self.forms.push(form),
                (Ok(Fit::HoldsUpTo(length)), ..) => self.unambiguous_up_to = Some(length),
                (Ok(Fit::Broken(fault)), Form::Unambiguous, Model::Grammar(_)) => {
                    self.diagnostics.push(catalogue::ambiguous(fault).in_file(file));
                }
                (Ok(Fit::Broken(_)), ..) => {}
                (Err(spent), ..) => self.diagnostics.push(
                    catalogue::not_worked_out(form.name(), limit_reached(spent)).in_file(file),
                ),
            }
        }
        self.describe(model);
        self
    }

    /// Only if the input symbols are known, and every run ends.
    fn count_by_running(&mut self, machine: &Language, alphabet: &Alphabet, budget: Budget) {
        let (mut counts, mut first) = (vec![0; COUNTED + 1], None);
        let visit = |Trial { word, outcomes: [outcome], .. }: Trial<'_, 1>| {
            if outcome == turing::Outcome::Accept {
                counts[word.len()] += 1;
                first.get_or_insert_with(|| alphabet.spell(word));
            }
            if outcome == turing::Outcome::Unfinished {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        let may_skip = |[outcome]: [_; 1]| outcome != turing::Outcome::Accept;
        let reach = by_words::walk(
            [Subject::Language(machine)],
            &Scope::over(alphabet, None),
            COUNTED,
            budget.at_most(share::MACHINE_SEARCH),
            may_skip,
            visit,
        );
        if alphabet.len() > 0 {
            (self.word_counts, self.first_word) =
                ((reach.length == Some(COUNTED)).then_some(counts), first);
        }
    }

    fn known<T>(&mut self, what: &str, file: &str, figure: Metered<T>) -> Option<T> {
        if let Err(spent) = figure {
            self.outcome = Outcome::OverBudget;
            self.diagnostics
                .push(catalogue::not_worked_out(what, limit_reached(spent)).in_file(file));
        }
        figure.ok()
    }

    fn describe(&mut self, model: &Model) {
        let sized = |states: usize, noun: &str, parts: usize, other: &str| {
            format!("{}, {}", counted(states, noun), counted(parts, other))
        };
        let (kind, size) = match model {
            Model::Automaton(automaton) => (
                if self.forms.contains(&Form::Dfa) { "dfa" } else { "nfa" },
                sized(automaton.states.len(), "state", automaton.moves.len(), "move"),
            ),
            Model::Grammar(grammar) => {
                let linear = [Form::RightLinear, Form::LeftLinear]
                    .into_iter()
                    .find(|form| self.forms.contains(form));
                self.chomsky_type = Some(if linear.is_some() { 3 } else { 2 });
                self.useless = useless(grammar);
                (
                    linear.map_or("context-free", Form::name),
                    sized(grammar.names.len(), "nonterminal", grammar.rules.len(), "rule"),
                )
            }
            Model::Regex(_) => ("regex", String::new()),
            Model::Turing(machine) => (
                "turing",
                format!(
                    "{}, {}",
                    counted(machine.tapes, "tape"),
                    sized(machine.states.len(), "state", machine.transitions.len(), "move")
                ),
            ),
            Model::Transducer(machine) => (
                if machine.is_moore() { "moore" } else { "mealy" },
                sized(machine.states.len(), "state", machine.transitions.len(), "move"),
            ),
            Model::Pushdown(pda) => {
                ("pda", sized(pda.states.len(), "state", pda.transitions.len(), "move"))
            }
        };
        (self.kind, self.size) = (Some(kind), size);
    }
}

fn useless(grammar: &Grammar) -> Vec<Useless> {
    let (productive, reachable, useful) =
        (grammar.productive(), grammar.reachable(), grammar.trimmed().has_rules());
    let describe = |nonterminal: Nonterminal| {
        let name: &String = &grammar.names[nonterminal];
        let (reason, why) = match (productive[nonterminal], reachable[nonterminal]) {
            (false, _) => ("unproductive", catalogue::derives_no_word(name)),
            (true, false) => ("unreachable", catalogue::nonterminal_unreachable(name)),
            (true, true) => ("unreachable", catalogue::only_beside_unproductive(name)),
        };
        Useless { nonterminal: name.clone(), reason, why }
    };
    grammar.nonterminals().filter(|&nonterminal| !useful[nonterminal]).map(describe).collect()
}
