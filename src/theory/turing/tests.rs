use std::collections::BTreeMap;
use std::ops::ControlFlow;

use proptest::prelude::*;

use super::simulator::Simulator;
use super::*;
use crate::base::budget::Budget;
use crate::judge::{Compare, ReadingRule, Verdict};
use crate::syntax::Format;
use crate::syntax::write::written;
use crate::testing::*;
use crate::theory::equivalence::by_words::{self, Scope, Subject};
use crate::theory::equivalence::{CheckLengths, Comparison};
use crate::theory::language::Language;
use crate::theory::model::Model;

/// A run that has not ended by then, on these small machines and words, is taken not to.
const PATIENCE: usize = 400;

/// A target, and for each tape what is written and the shift.
type Entry = (usize, [usize; 2], [usize; 2]);

/// The naive twin: the tapes are maps, and each step looks through all the moves.
fn naive(machine: &Turing, word: &Word) -> Option<Run> {
    let (machine, cells) = machine.reading(word.symbols().iter().map(String::as_str));
    let mut tapes: Vec<BTreeMap<i32, Cell>> = vec![BTreeMap::new(); machine.tapes];
    tapes[0] = (0..).zip(cells).collect();
    let (mut state, mut heads) = (machine.start, vec![0; machine.tapes]);
    for _ in 0..PATIENCE {
        if machine.states.accepting[state] {
            let text: String = tapes[0].values().map(|&cell| &*machine.cells[cell]).collect();
            return Some(Run {
                outcome: Outcome::Accept,
                output: Some(crate::testing::word(text.trim_matches('□'))),
            });
        }
        let scanned = |tape: usize| tapes[tape].get(&heads[tape]).copied().unwrap_or(BLANK);
        let fits = |t: &&Transition| {
            t.from == state
                && t.actions
                    .iter()
                    .enumerate()
                    .all(|(tape, action)| action.scan.matches(scanned(tape)))
        };
        let Some(step) = machine.transitions.iter().find(fits) else {
            return Some(Run { outcome: Outcome::Reject, output: None });
        };
        for (tape, action) in step.actions.iter().enumerate() {
            let square = tapes[tape].entry(heads[tape]).or_insert(BLANK);
            *square = action.write.unwrap_or(*square);
            heads[tape] += action.shift as i32;
        }
        state = step.to;
    }
    None
}

/// Deterministic, with three states and one that accepts, over `a`, `b` and the blank.
fn machines() -> impl Strategy<Value = Turing> {
    let entry =
        proptest::option::weighted(0.85, (0..13usize, [0..4usize, 0..4], [0..3usize, 0..3]));
    (1..=2usize, proptest::collection::vec(entry, 27)).prop_map(|(tapes, entries)| {
        let row = 3usize.pow(tapes as u32);
        let transition = |(index, entry): (usize, &Option<Entry>)| {
            let (to, writes, shifts) = (*entry)?;
            let action = |tape: usize| Action {
                scan: Scan::Is(Cell::new(index / 3usize.pow(tape as u32) % 3)),
                write: (writes[tape] < 3).then_some(Cell::new(writes[tape])),
                shift: [Shift::Left, Shift::Right, Shift::Stay][shifts[tape]],
            };
            Some(Transition {
                from: StateId::new(index / row),
                actions: (0..tapes).map(action).collect(),
                to: StateId::new(to / 4),
                line: 1,
            })
        };
        Turing {
            alphabet: Alphabet::new(["a", "b"]),
            cells: [BLANK_SIGN, "a", "b"].map(String::from).to_vec(),
            states: States { accepting: vec![false, false, false, true], ..States::default() },
            start: StateId::new(0),
            tapes,
            transitions: entries[..3 * row].iter().enumerate().filter_map(transition).collect(),
            conventions: Conventions::default(),
        }
    })
}

fn is_as_naive(outcome: Outcome, naive: &Option<Run>) -> bool {
    naive.as_ref().map_or(matches!(outcome, Outcome::Loops | Outcome::Unfinished), |run| {
        run.outcome == outcome
    })
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_table_the_search_and_the_loop_proofs_agree_with_the_naive_run(machine in machines()) {
        let mut simulator = Simulator::new(&machine, &machine.alphabet, &mut meter()).unwrap();
        for word in all_words(3) {
            let (expected, symbols) = (naive(&machine, &word), machine.alphabet.known_prefix(&word));
            let outcome = simulator.run(&symbols, &mut meter()).unwrap().outcome;
            prop_assert!(is_as_naive(outcome, &expected), "{word}: {outcome:?}");
            let cells: Vec<Cell> = symbols.iter().map(|symbol| Cell::new(symbol.index() + 1)).collect();
            let explored = search::explore(&machine, &cells, if expected.is_some() { PATIENCE } else { 30 }, &mut meter()).unwrap();
            prop_assert!(is_as_naive(explored.ending.outcome, &expected));
            if outcome == Outcome::Accept {
                let output = expected.unwrap().output;
                prop_assert_eq!((Some(simulator.output()), explored.output(&machine)), (output.clone(), output));
            }
        }
    }

    #[test]
    fn a_decided_prefix_ends_as_all_its_longer_words_do(machine in machines()) {
        let (language, mut seen) = (Language::Turing(machine.clone().into()), Vec::new());
        by_words::walk([Subject::Language(&language)], &Scope::over(&machine.alphabet, None), 4, Budget::ANSWER, |_| false, |trial| {
            seen.push((machine.alphabet.spell(trial.word), trial.outcomes[0]));
            ControlFlow::Continue(())
        });
        prop_assert_eq!(seen.len(), 31);
        prop_assert!(seen.iter().all(|(word, outcome)| is_as_naive(*outcome, &naive(&machine, word))));
    }

    #[test]
    fn skipping_prefixes_finds_the_first_difference(machine in machines(), changed: prop::sample::Index, compares_output: bool) {
        let mut other = machine.clone();
        other.transitions.remove(changed.index(machine.transitions.len()));
        let result = |machine: &Turing, word: &Word| naive(machine, word).and_then(|run| run.output).map(|output| compares_output.then_some(output));
        let expected = all_words(4).find(|word| result(&machine, word) != result(&other, word));
        let languages = [&machine, &other].map(|machine| Language::Turing(machine.clone().into()));
        let scope = Scope { compares_output, ..Scope::over(&machine.alphabet, None) };
        match by_words::compare(languages.each_ref().map(Subject::Language), &scope, CheckLengths::new(Some(4), None), Budget::ANSWER) {
            Comparison::Differs(first) => prop_assert_eq!(Some(first.word), expected),
            Comparison::AgreesUpTo(_) | Comparison::TooShallow(_) => prop_assert_eq!(None, expected),
            other => prop_assert!(matches!(other, Comparison::Unfinished(..) | Comparison::DiffersBeyond(..))),
        }
    }
}

proptest! {
    #![proptest_config(seeded(15))]

    #[test]
    fn a_machine_reads_back_from_each_format(machine in machines()) {
        let original = Model::Turing(machine.clone());
        for format in Format::written().filter(|format| format.holds(&original)) {
            let text = written(original.clone(), None, format, &[], Budget::ANSWER).unwrap().text;
            let Model::Turing(back) = model(&text) else { panic!("{text}") };
            prop_assert!(all_words(2).all(|word| naive(&back, &word) == naive(&machine, &word)), "{}", text);
        }
    }
}

fn jflap_turing(inside: &str) -> String {
    format!("<structure><type>turingbb</type><automaton>{inside}</automaton></structure>")
}

fn step(from: u8, [read, write, shift]: [&str; 3], to: u8) -> String {
    format!(
        "<transition><from>{from}</from><to>{to}</to><read>{read}</read><write>{write}</write><move>{shift}</move></transition>"
    )
}

#[test]
fn a_block_s_own_moves_come_before_those_around_it() {
    let skip = format!(
        "<skip><state id='0'><initial/><final/></state>{}</skip>",
        step(0, ["a", "x", "R"], 0)
    );
    let top = "<block id='0'><tag>skip</tag><initial/></block><state id='1'><final/></state>";
    let machine = model(&jflap_turing(&format!("{top}{}{skip}", step(0, ["!b", "~", "S"], 1))));
    let output = |text| machine.run(&word(text), Budget::ANSWER).unwrap().output;
    assert_eq!(
        [output("aac"), output("ab"), output("a")],
        [Some(word("xxc")), None, Some(word("x"))]
    );
    let endless = jflap_turing(
        "<block id='0'><tag>own</tag><initial/></block><own><block id='0'><tag>own</tag><initial/></block></own>",
    );
    assert!(format!("{:?}", reading(endless).model).contains("BlockContainsItself"));
}

#[test]
fn each_convention_is_a_near_reading() {
    const FLIP: &str =
        "alphabet: a, b\nstart: s\naccept: t\ns -a / b, R-> s\ns -b / a, R-> s\ns -_ / _, S-> t";
    let cases = [
        ("aa*", "start: s\naccept: t\ns -a / a, R-> s\ns -_ / _, S-> t", Compare::Language),
        ("a*", "start: s\naccept: t\ns -a / a, R-> s\ns -B / B, S-> t", Compare::Language),
        ("a*+b∅", "kind: turing\nstart: s\ns -a / R-> s\ns -b / S-> s", Compare::Language),
        (
            FLIP,
            "start: s\naccept: t\ns -a / b, R-> s\ns -b / a, R-> s\ns -_ / _, L-> u\nu -!_ / L-> u\nu -_ / x, R-> t",
            Compare::Output,
        ),
        (
            "start: p\noutput: p = 0, q = 1\np -a-> q\nq -a-> q",
            "start: p\noutput: q = 1\np -a-> q\nq -a-> q",
            Compare::Language,
        ),
    ];
    for (reference, answer, compare) in cases {
        let mut judge = judge_of(model(reference));
        (judge.criteria.compare, judge.criteria.lengths) =
            (compare, CheckLengths::new(Some(5), None));
        let literal = judge_text(&judge, answer);
        assert!(
            literal.verdict == Verdict::Wrong && needs_review(&judge, answer),
            "{answer}: {literal:?}"
        );
        judge.criteria.reading = ReadingRule::Charitable;
        assert!(judge_text(&judge, answer).verdict.passes(), "{answer}");
    }
}

#[test]
fn a_machine_that_counts_or_branches_for_ever_is_undecided() {
    let counts = "start: s\naccept: t\ns -a / a, S-> t\ns -_ / x, L-> l\nl -x / L-> l\nl -_ / x, R-> r\nr -x / R-> r\nr -_ / x, L-> l";
    let branches = "start: s\naccept: t\ns -a / a, S-> t\ns -_ / x, R-> s\ns -_ / y, R-> s";
    for answer in [counts, branches] {
        assert_eq!(
            judge_text(&judge_of(model("aa*")), answer).verdict,
            Verdict::Undecided,
            "{answer}"
        );
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn transducers_differ_first_where_their_outputs_do(moves in proptest::collection::vec(proptest::option::weighted(0.9, (0..3usize, 0..3usize)), 6), changed in 0..6usize, new in (0..3usize, 0..3usize)) {
        let text = |moves: &[Option<(usize, usize)>]| {
            let line = |(index, entry): (usize, &Option<(usize, usize)>)| entry.map(|(to, output)| format!("q{} -{} / {}-> q{to}\n", index / 2, ["a", "b"][index % 2], ["ε", "0", "01"][output]));
            format!("kind: mealy\nstates: q0, q1, q2\nstart: q0\naccept:\n{}", moves.iter().enumerate().filter_map(line).collect::<String>())
        };
        let mut others = moves.clone();
        others[changed] = Some(new);
        let (reference, answer) = (model(&text(&moves)), model(&text(&others)));
        let output = |model: &Model, word: &Word| model.run(word, Budget::ANSWER).unwrap().output;
        let expected = all_words(7).find(|word| output(&reference, word).is_some_and(|wanted| Some(wanted) != output(&answer, word)));
        let judgement = judge_text(&judge_of(reference.clone()), text(&others));
        prop_assert_eq!(judgement.verdict, if expected.is_some() { Verdict::Wrong } else { Verdict::Correct });
        prop_assert_eq!(judgement.counterexample.map(|found| found.word), expected);
    }
}
