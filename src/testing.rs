//! What the tests share: seeded generators, and naive twins that know nothing of the engine.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::base::budget::{Budget, Meter};
use crate::base::symbol::{Alphabet, Counterexample, Side, Symbol, Word};
use crate::judge::{
    Assessment, Candidate, Compiled, Criteria, Detail, Effort, Judge, Judgement, Question,
    Reference, assess,
};
use crate::syntax::{self, ReadOptions, Reading};
use crate::theory::automaton::{Automaton, StateId};
use crate::theory::grammar::{Grammar, Item, Nonterminal, Rule};
use crate::theory::model::Model;

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1958),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

pub(crate) fn meter() -> Meter {
    Budget::ANSWER.meter()
}

pub(crate) fn word(text: &str) -> Word {
    text.chars().collect()
}

pub(crate) fn reading(text: impl AsRef<[u8]>) -> Reading {
    syntax::read(text.as_ref(), "test", &ReadOptions::default(), Budget::ANSWER)
}

pub(crate) fn model(text: &str) -> Model {
    reading(text).model.unwrap_or_else(|failure| panic!("{text:?} is refused: {failure:?}"))
}

pub(crate) fn grammar(text: &str) -> Grammar {
    model(text).grammar().unwrap_or_else(|| panic!("{text:?} is no grammar")).clone()
}

pub(crate) fn compiled(model: Model) -> Compiled {
    Compiled::new(model, Effort::Minimize, Budget::ANSWER).unwrap()
}

pub(crate) fn judge_of(reference: Model) -> Judge {
    Judge::new(Reference::Open(compiled(reference).into()), Criteria::within(Budget::ANSWER))
}

pub(crate) fn assess_text(judge: &Judge, answer: impl AsRef<[u8]>, detail: Detail) -> Assessment {
    let question = Question::Model(judge.clone());
    assess(&question, &question.read(answer, "answer", Effort::Minimize), detail)
}

pub(crate) fn assess_model(judge: &Judge, answer: Model, detail: Detail) -> Assessment {
    assess(&Question::Model(judge.clone()), &Candidate::of(compiled(answer).into()), detail)
}

pub(crate) fn judge_text(judge: &Judge, answer: impl AsRef<[u8]>) -> Judgement {
    assess_text(judge, answer, Detail::Verdict).judgement
}

pub(crate) fn needs_review(judge: &Judge, answer: impl AsRef<[u8]>) -> bool {
    !assess_text(judge, answer, Detail::Verdict).caveats.is_empty()
}

/// The verdict and any counterexample, such as `wrong «ab» answer`.
pub(crate) fn outcome(reference: &str, answer: impl AsRef<[u8]>) -> String {
    let Judgement { verdict, counterexample, .. } = judge_text(&judge_of(model(reference)), answer);
    counterexample.map_or(verdict.to_string(), |found| {
        format!("{verdict} {} {}", found.word, found.accepted_by.name())
    })
}

/// A JFLAP machine that starts in state 0. A label is `read`, or `read;pop;push`.
pub(crate) fn jflap(states: usize, accepting: &[usize], moves: &[(usize, &str, usize)]) -> String {
    let kind = if moves.iter().any(|(_, label, _)| label.contains(';')) { "pda" } else { "fa" };
    let state = |id| {
        let marks = [(id == 0, "<initial/>"), (accepting.contains(&id), "<final/>")]
            .map(|(is, tag)| if is { tag } else { "" });
        format!(
            "<state id=\"{id}\" name=\"q{id}\"><x>{}</x><y>50</y>{}</state>\n",
            120 * id,
            marks.concat()
        )
    };
    let transition = |&(from, label, to): &(usize, &str, usize)| {
        let parts: String = ["read", "pop", "push"]
            .iter()
            .zip(label.split(';'))
            .map(|(tag, text)| format!("<{tag}>{text}</{tag}>"))
            .collect();
        format!("<transition><from>{from}</from><to>{to}</to>{parts}</transition>\n")
    };
    let body: String = (0..states).map(state).chain(moves.iter().map(transition)).collect();
    format!(
        "<?xml version=\"1.0\"?><structure><type>{kind}</type><automaton>\n{body}</automaton></structure>"
    )
}

/// Automata over `a` and `b` with empty moves, long labels and any start states.
pub(crate) fn automata(most_states: usize) -> impl Strategy<Value = Automaton> {
    (1..=most_states).prop_flat_map(|states| {
        let label = prop_oneof![8 => prop::collection::vec(0..2usize, 1), 1 => prop::collection::vec(0..2usize, 0..3)];
        let moves = prop::collection::vec((0..states, label, 0..states), states..3 * states + 1);
        (prop::collection::vec(any::<bool>(), states), prop::collection::btree_set(0..states, 1..3), moves)
    })
    .prop_map(|(accepting, starts, moves)| {
        let mut automaton = Automaton::over(Alphabet::new(["a", "b"]));
        automaton.states.accepting = accepting;
        automaton.starts = starts.into_iter().map(StateId::new).collect();
        for (from, reads, to) in moves {
            automaton.add_move(StateId::new(from), &reads.into_iter().map(Symbol::new).collect::<Vec<_>>(), StateId::new(to));
        }
        automaton
    })
}

/// An automaton and a copy with one move redirected, which often differ late or not at all.
pub(crate) fn near_automata(most_states: usize) -> impl Strategy<Value = (Automaton, Automaton)> {
    (automata(most_states), any::<[prop::sample::Index; 2]>()).prop_map(
        |(automaton, [step, target])| {
            let mut changed = automaton.clone();
            changed.moves[step.index(automaton.moves.len())].to =
                StateId::new(target.index(automaton.states.len()));
            (automaton, changed)
        },
    )
}

/// Grammars over the first `terminals` of `a` and `b`, with empty rules, cycles and useless parts.
pub(crate) fn grammars(terminals: usize) -> impl Strategy<Value = Grammar> {
    let item = prop_oneof![
        (0..terminals).prop_map(|index| Item::Terminal(Symbol::new(index))),
        (0..3usize).prop_map(|index| Item::Nonterminal(Nonterminal::new(index))),
    ];
    prop::collection::vec((0..3usize, prop::collection::vec(item, 0..4)), 2..9).prop_map(|rules| {
        let (alphabet, names) =
            (Alphabet::new(["a", "b"]), ["S", "A", "B"].map(String::from).to_vec());
        let rules = rules
            .into_iter()
            .map(|(left, right)| Rule::new(Nonterminal::new(left), right))
            .collect();
        Grammar { alphabet, names, start: Nonterminal::new(0), rules }.without_repeats()
    })
}

/// All words over `a` and `b` up to a length, in order.
pub(crate) fn all_words(longest: u32) -> impl Iterator<Item = Word> {
    let spell = |length: u32, bits: u32| {
        (0..length).rev().map(|place| ["a", "b"][(bits >> place & 1) as usize]).collect()
    };
    (0..=longest).flat_map(move |length| (0..1 << length).map(move |bits| spell(length, bits)))
}

/// The words of a model up to a length: the least solution of its rules or moves, by iteration.
pub(crate) fn naive_words(model: &Model, longest: usize) -> BTreeSet<Word> {
    type Rules = Vec<(usize, Vec<Result<String, usize>>)>;
    let (rules, starts): (Rules, Vec<usize>) = match model {
        Model::Grammar(grammar) => {
            let item = |&item: &Item| {
                item.nonterminal()
                    .map_or_else(|| Ok(grammar.name(item).to_owned()), |used| Err(used.index()))
            };
            (
                grammar
                    .rules
                    .iter()
                    .map(|rule| (rule.left.index(), rule.right.iter().map(item).collect()))
                    .collect(),
                vec![grammar.start.index()],
            )
        }
        Model::Automaton(automaton) => {
            let moves = automaton.moves.iter().map(|step| {
                let reads = automaton
                    .reads(&step.label)
                    .iter()
                    .map(|&symbol| Ok(automaton.alphabet.name(symbol).to_owned()));
                (step.from.index(), reads.chain([Err(step.to.index())]).collect())
            });
            let ends = automaton
                .states
                .ids()
                .filter(|&state| automaton.states.accepting[state])
                .map(|state| (state.index(), Vec::new()));
            (
                moves.chain(ends).collect(),
                automaton.starts.iter().map(|start| start.index()).collect(),
            )
        }
        _ => {
            return all_words(longest as u32)
                .filter(|word| model.accepts(word, Budget::ANSWER).unwrap())
                .collect();
        }
    };
    let mut derived = vec![BTreeSet::<String>::new(); model.states().unwrap()];
    loop {
        let before: usize = derived.iter().map(BTreeSet::len).sum();
        for (left, right) in &rules {
            let mut heads = BTreeSet::from([String::new()]);
            for item in right {
                let tails = item.clone().map_or_else(
                    |used| derived[used].clone(),
                    |terminal| BTreeSet::from([terminal]),
                );
                let pairs =
                    heads.iter().flat_map(|head| tails.iter().map(move |tail| (head, tail)));
                heads = pairs
                    .filter(|(head, tail)| head.len() + tail.len() <= longest)
                    .map(|(head, tail)| format!("{head}{tail}"))
                    .collect();
            }
            derived[*left].extend(heads);
        }
        if derived.iter().map(BTreeSet::len).sum::<usize>() == before {
            return starts
                .iter()
                .flat_map(|&start| &derived[start])
                .map(|text| word(text))
                .collect();
        }
    }
}

/// The first word up to a length on which two models differ, by plain enumeration.
pub(crate) fn naive_difference(
    reference: &Model,
    answer: &Model,
    longest: usize,
) -> Option<Counterexample> {
    let (ours, theirs) = (naive_words(reference, longest), naive_words(answer, longest));
    ours.symmetric_difference(&theirs)
        .next()
        .map(|word| Counterexample::new(word.clone(), Side::accepting(ours.contains(word))))
}
