use std::collections::BTreeSet;

use proptest::prelude::*;

use super::combine::Operation;
use super::*;
use crate::base::symbol::Word;
use crate::syntax::Format;
use crate::syntax::write::written;
use crate::testing::*;

fn convert(model: &Model, form: Form) -> Converted<Model> {
    Converter::new(Budget::ANSWER.part(200)).showing_steps().convert(model, form)
}

fn text(model: &str, form: Form) -> String {
    let converted = convert(&crate::testing::model(model), form).unwrap();
    let format = Format::usual_for(&converted);
    written(converted, Some(form), format, &[], Budget::ANSWER).unwrap().text
}

/// Converts to every form, writes the result in every format, and reads it back.
fn check_every_form(source: &Model) {
    let expected = naive_words(source, 4);
    let holds = |form, model: &Model| {
        requirement::check(form, model, requirement::Context::of(model, Budget::ANSWER))
            == Ok(Fit::Holds)
    };
    let is_regular = convert(source, Form::Nfa).is_ok();
    let machines = [Form::Turing, Form::OneTape, Form::Decider, Form::Mealy, Form::Moore];
    for &form in Form::ALL.iter().filter(|form| !machines.contains(form)) {
        let converted = match convert(source, form) {
            Ok(converted) => converted,
            Err(Obstacle::Impossible(_)) if !is_regular => continue,
            Err(Obstacle::Exhausted(_)) if matches!(form, Form::Gnf | Form::NoLeftRecursion) => {
                continue;
            }
            Err(obstacle) => panic!("{form}: {obstacle:?}"),
        };
        assert!(holds(form, &converted), "{form}: {converted:?}");
        if converted.states() > Some(60)
            || matches!(&converted, Model::Grammar(grammar) if grammar.size() > 600)
        {
            continue;
        }
        for format in Format::written().filter(|f| f.holds(&converted)) {
            let text = match written(
                converted.clone(),
                Some(form),
                format,
                &["A -> comment".to_owned()],
                Budget::ANSWER,
            ) {
                // JFLAP cannot write the empty language as an expression, or as a clean grammar.
                Err(Obstacle::Impossible(_))
                    if format.name == "jff" && compiled(source.clone()).language.is_empty() =>
                {
                    continue;
                }
                written => written.unwrap().text,
            };
            let back = model(&text);
            assert_eq!(naive_words(&back, 4), expected, "{form} as {format:?}:\n{text}");
            assert!(holds(form, &back), "{form} as {format:?}:\n{text}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn an_automaton_converts_to_every_form_and_format(automaton in automata(3)) {
        check_every_form(&Model::Automaton(automaton));
    }

    #[test]
    fn a_grammar_converts_to_every_form_and_format(grammar in grammars(2)) {
        check_every_form(&Model::Grammar(grammar));
    }

    #[test]
    fn operations_do_to_words_what_they_say(first in automata(3), second in automata(3), form in prop::sample::select(vec![Form::Nfa, Form::Regex, Form::LeftLinear])) {
        let models = [first, second].map(|automaton| convert(&Model::Automaton(automaton), form).unwrap());
        let [ours, theirs] = models.each_ref().map(|model| naive_words(model, 4));
        let joined = |heads: &BTreeSet<Word>, tails: &BTreeSet<Word>| -> BTreeSet<Word> {
            heads.iter().flat_map(|a| tails.iter().map(move |b| word(&(a.bare() + &b.bare())))).filter(|word| word.len() <= 4).collect()
        };
        let star = (0..4).fold(BTreeSet::from([word("")]), |so_far, _| &so_far | &joined(&so_far, &ours));
        for (operation, expected) in [
            (Operation::Union, &ours | &theirs),
            (Operation::Concat, joined(&ours, &theirs)),
            (Operation::Star, star),
            (Operation::Reverse, ours.iter().map(|word| word.symbols().iter().rev().collect()).collect()),
            (Operation::Intersection, &ours & &theirs),
            (Operation::Difference, &ours - &theirs),
            (Operation::Complement, &all_words(4).collect() - &ours),
        ] {
            let operands = &models[..if operation.is_unary() { 1 } else { 2 }];
            let result = Converter::new(Budget::ANSWER).combine(operation, operands, &Alphabet::default()).unwrap();
            prop_assert_eq!(naive_words(&result, 4), expected, "{:?}", operation);
        }
    }
}

#[test]
fn the_empty_language_the_empty_word_and_the_other_kinds_convert() {
    let pda = jflap(2, &[1], &[(0, "a;;A", 0), (0, "b;A;", 1), (1, "b;A;", 1)]);
    for text in ["∅", "ε", "S -> a S", "S -> ~", "(ab)^+b?", &pda] {
        check_every_form(&model(text));
    }
}

#[test]
fn awkward_symbols_and_names_survive_every_dialect() {
    let source = "<a name> -> 'var' 0 | '|' S' | '~' | '&' | ' ' | 'A' | '->' | '//' | ';' | '#' | \"'\" | , | '{'\n0 -> '0' | ε\nS' -> 'S' <a name>";
    let judge = judge_of(model(source));
    for form in [Form::RightLinear, Form::Cnf, Form::Nfa, Form::MinimalDfa, Form::Regex] {
        let converted = convert(&model(source), form).unwrap();
        for format in Format::written().filter(|f| f.holds(&converted) && f.name != "jff") {
            let text =
                written(converted.clone(), Some(form), format, &[], Budget::ANSWER).unwrap().text;
            assert_eq!(
                judge_text(&judge, &text).verdict.name(),
                "correct",
                "{form} as {format:?}:\n{text}"
            );
        }
    }
}

#[test]
fn jflap_needs_to_hold_only_the_symbols_that_are_used() {
    let declared = "a unused\nS\nS -> aS | ~";
    assert_eq!(outcome(declared, text(declared, Form::Pda)), "correct");
    let jff = Format::written().find(|format| format.name == "jff").unwrap();
    let refused = written(model("S -> 'used'"), None, jff, &[], Budget::ANSWER);
    assert!(matches!(refused, Err(Obstacle::Impossible(reason)) if reason.contains("`used`")));
}

#[test]
fn results_are_the_textbook_s() {
    assert_eq!(
        text("E := E + E | E * E | i", Form::NoLeftRecursion),
        "E -> i E'\nE' -> + E E'\nE' -> * E E'\nE' -> ~\n"
    );
    assert_eq!(
        text("S -> aB | bA | ε\nA -> abaS\nB -> babS", Form::NormalRightLinear),
        "S -> a B\nS -> b A\nS -> ~\nA -> a A1\nB -> b B1\nA1 -> b A2\nA2 -> a S\nB1 -> a B2\nB2 -> b S\n"
    );
    assert_eq!(
        text("a b\n2\np\np 0 1 a q\nq 1 1 b q", Form::StrictRightLinear),
        "p -> a q\np -> a\nq -> b q\nq -> b\n"
    );
    assert_eq!(text("a b\n2\np\np 0 1 a q\nq 1 1 b q", Form::Regex), "ab*\n");
    assert_eq!(
        text("S -> a S b | c", Form::Cnf),
        "S -> Ca D1\nS -> c\nCa -> a\nCb -> b\nD1 -> S Cb\n"
    );
    assert_eq!(convert(&model("(a+b)*abb"), Form::Nfa).unwrap().states(), Some(11));
    assert_eq!(convert(&model("(a+b)*abb"), Form::Dfa).unwrap().states(), Some(5));
}

#[test]
fn a_rule_of_forty_nullable_symbols_converts() {
    let source = format!("S -> {} b\nA -> a | ~", "A".repeat(40));
    assert_eq!(outcome(&source, text(&source, Form::Cnf)), "correct");
}

#[test]
fn what_cannot_exist_or_would_explode_is_stopped() {
    assert!(
        matches!(convert(&model("S -> a S b | ~"), Form::Dfa), Err(Obstacle::Impossible(reason)) if reason.contains("`S`"))
    );
    let doubling: String = (0..40).map(|n| format!("N{n} -> N{0} a | N{0} b\n", n + 1)).collect();
    assert!(matches!(
        convert(&model(&(doubling + "N40 -> c")), Form::Gnf),
        Err(Obstacle::Exhausted(_))
    ));
}
