//! What an instructor should see of each exercise before any student does.

use serde::Serialize;

use super::Exercise;
use crate::base::budget::{Budget, Metered};
use crate::base::symbol::{Alphabet, Word};
use crate::judge::{Compiled, Judge, Reference};
use crate::messages::{Code, Diagnostic};
use crate::theory::automaton::words;
use crate::theory::convert::{Converter, Obstacle};
use crate::theory::requirement::Form;

/// So many accepted words are shown, and so many rejected ones.
const WORDS_SHOWN: usize = 6;
/// They are looked for among so many first words, and the accepted ones also up to this length.
const WORDS_TRIED: usize = 2_000;
const LONGEST_ACCEPTED: usize = 16;

#[derive(Serialize)]
pub(crate) struct Proof<'a> {
    pub id: &'a str,
    pub title: Option<&'a str>,
    pub statement: Option<&'a str>,
    pub points: f64,
    pub manual: bool,
    pub require: &'a [Form],
    pub minimal_states: Option<usize>,
    pub accepted: Vec<Word>,
    pub rejected: Vec<Word>,
    /// Why no answer could meet the requirements.
    pub impossible: Option<String>,
}

impl<'a> Proof<'a> {
    pub(crate) fn of(exercise: &'a Exercise) -> Self {
        let mut proof = Self {
            id: &exercise.id,
            title: exercise.title.as_deref(),
            statement: exercise.statement.as_deref(),
            points: exercise.marking.points,
            manual: exercise.question.is_manual(),
            require: &exercise.question.criteria().require,
            minimal_states: None,
            accepted: Vec::new(),
            rejected: Vec::new(),
            impossible: None,
        };
        let Some(judge) = exercise.question.judge() else { return proof };
        match &judge.reference {
            Reference::Open(reference) => {
                proof.minimal_states = reference.language.minimal_states();
                proof.impossible = obstacle(reference, judge);
                (proof.accepted, proof.rejected) =
                    first_words(reference, judge.alphabet(), judge.criteria.budget)
                        .unwrap_or_default();
            }
            Reference::Sealed(seal) => {
                for (word, &is_accepted) in &seal.words {
                    let shown = if is_accepted { &mut proof.accepted } else { &mut proof.rejected };
                    if shown.len() < WORDS_SHOWN {
                        shown.push(word.clone());
                    }
                }
            }
        }
        proof
    }

    pub(crate) fn warning(&self) -> Option<Diagnostic> {
        let warning =
            |why| Diagnostic::warning(Code::Reference, format_args!("{}: {why}", self.id));
        self.impossible.as_ref().map(warning)
    }
}

fn first_words(
    reference: &Compiled,
    alphabet: &Alphabet,
    budget: Budget,
) -> Metered<(Vec<Word>, Vec<Word>)> {
    let mut spellings = vec![Vec::new()];
    let mut next = 0;
    while next < spellings.len()
        && spellings.len() < WORDS_TRIED
        && spellings[next].len() < LONGEST_ACCEPTED
    {
        let shorter = spellings[next].clone();
        spellings.extend(alphabet.symbols().map(|symbol| [&shorter[..], &[symbol]].concat()));
        next += 1;
    }
    let tried: Vec<Word> = spellings.iter().map(|symbols| alphabet.spell(symbols)).collect();
    let (language, meter) = (&reference.language, &mut budget.meter());
    let has = match reference.model.is_machine() {
        true => tried
            .iter()
            .map_while(|word| reference.model.accepts(word, budget.part(WORDS_TRIED as u64)).ok())
            .collect(),
        false => language.has_each(&Vec::from_iter(&tried), meter)?,
    };
    let first = |wanted| {
        tried
            .iter()
            .zip(&has)
            .filter(|pair| *pair.1 == wanted)
            .map(|pair| pair.0.clone())
            .take(WORDS_SHOWN)
            .collect::<Vec<_>>()
    };
    let accepted = match (language.minimal(), first(true)) {
        (Some(minimal), _) => words::first(minimal, WORDS_SHOWN, meter)?,
        (None, found) if found.len() == WORDS_SHOWN => found,
        (None, found) => language
            .up_to(LONGEST_ACCEPTED, budget)
            .and_then(|dfa| words::first(&dfa, WORDS_SHOWN, meter))
            .unwrap_or(found),
    };
    Ok((accepted, first(false)))
}

/// It tries to build an answer. Only a bound on a DFA's states is proof that there is none.
fn obstacle(reference: &Compiled, judge: &Judge) -> Option<String> {
    let (require, budget) = (&judge.criteria.require, judge.criteria.budget);
    let convert = |forms: &[Form]| {
        Converter::new(budget)
            .over(Some(judge.alphabet().clone()))
            .convert_to_all(&reference.model, forms)
    };
    let is_dfa = |form: &Form| [Form::Dfa, Form::MinimalDfa, Form::CompleteDfa].contains(form);
    if let Some(most) = judge.criteria.max_states.filter(|_| require.iter().any(is_dfa)) {
        let smallest = [Form::MinimalDfa]
            .into_iter()
            .chain(require.contains(&Form::CompleteDfa).then_some(Form::CompleteDfa));
        let needed = convert(&Vec::from_iter(smallest)).ok().and_then(|model| model.states());
        if let Some(needed) = needed.filter(|&needed| needed > most) {
            return Some(format!(
                "no answer can meet the requirements: such a DFA needs {needed} states, and `max_states` is {most}"
            ));
        }
    }
    // An answer in a form that no construction gives may exist all the same.
    let built: Vec<Form> = require.iter().copied().filter(|form| form.is_constructed()).collect();
    match convert(&built) {
        Err(Obstacle::Impossible(why) | Obstacle::OtherKind(why)) => {
            Some(format!("it may be that no answer can meet the requirements: {why}"))
        }
        Ok(_) | Err(Obstacle::Exhausted(_)) => None,
    }
}
