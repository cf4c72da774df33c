use super::*;
use crate::testing::*;

fn fit(form: Form, text: &str) -> Fit {
    let model = model(text);
    check(form, &model, Context::of(&model, Budget::ANSWER)).unwrap()
}

/// For each form: a model that has it, one that just misses it, and what is said of that one.
#[test]
fn each_form_holds_and_is_just_missed() {
    const DFA: &str = "a b\n2\n0\n0 0 1 a 1\n1 1 2 a 1 b 0";
    let pda = jflap(1, &[0], &[(0, "a;;", 0)]);
    let cases = [
        (Form::Automaton, DFA, "S -> a", "it is a grammar, not a finite automaton"),
        (Form::Grammar, "S -> a", "a*", "it is a regular expression, not a grammar"),
        (Form::Regex, "a*", DFA, "it is a finite automaton, not a regular expression"),
        (Form::Pda, &pda, DFA, "it is a finite automaton, not a pushdown automaton"),
        (Form::Nfa, DFA, &pda, "it is a pushdown automaton, not a finite automaton"),
        (
            Form::EpsilonFree,
            "S -> a A | ~\nA -> a",
            "S -> a A\nA -> ~",
            "line 2: `A -> ε` is an empty rule",
        ),
        (
            Form::Dfa,
            DFA,
            "a\n2\n0\n0 0 0\n1 1 2 a 0 a 1",
            "line 5: on `a`, 1 moves both to 0 and to 1",
        ),
        (Form::CompleteDfa, "a\n1\n0\n0 1 1 a 0", DFA, "line 4: 0 has no move on `b`"),
        (
            Form::MinimalDfa,
            "a\n2\n0\n0 1 1 a 1\n1 0 1 a 1",
            "a\n2\n0\n0 1 1 a 1\n1 1 1 a 0",
            "line 5: the states 0 and 1 are equivalent",
        ),
        (
            Form::RightLinear,
            "S -> a b S | S | ~",
            "S -> a\nS -> S a",
            "line 2: `S -> S a` is not of the shape A -> w B | w",
        ),
        (
            Form::LeftLinear,
            "S -> S a b | a",
            "S -> a S | a",
            "line 1: `S -> a S` is not of the shape A -> B w | w",
        ),
        (
            Form::RegularGrammar,
            "S -> S a | a",
            "S -> a A\nA -> S b",
            "`S -> a A` (line 1) is right-linear and `A -> S b` (line 2) is left-linear",
        ),
        (
            Form::StrictRightLinear,
            "S -> a S | a | ~",
            "S -> a b S",
            "line 1: `S -> a b S` is not of the shape A -> a B | a, S -> ε",
        ),
        (
            Form::StrictLeftLinear,
            "S -> S a | ~",
            "S -> A a\nA -> ~",
            "line 2: `A -> ε` is not of the shape A -> B a | a, S -> ε",
        ),
        (
            Form::NormalRightLinear,
            "S -> a S | ~",
            "S -> a S | a",
            "line 1: `S -> a` is not of the shape A -> a B | ε",
        ),
        (
            Form::Clean,
            "S -> a",
            "S -> a\nA -> b",
            "line 2: `A` cannot be reached from the start symbol",
        ),
        (Form::UnitFree, "S -> A A\nA -> a", "S -> A\nA -> a", "line 1: `S -> A` is a unit rule"),
        (Form::WellFormed, "S -> a S | a", "S -> a | b A\nA -> a A", "line 2: `A` derives no word"),
        (
            Form::NoLeftRecursion,
            "S -> A S | b\nA -> a",
            "S -> N A b | b\nA -> S a\nN -> ~",
            "`S` is left-recursive through `S -> N A b` (line 1), `A -> S a` (line 2)",
        ),
        (
            Form::LeftFactored,
            "S -> a S | b",
            "S -> a S\nS -> a",
            "`S -> a S` (line 1) and `S -> a` (line 2) both begin with `a`",
        ),
        (
            Form::Cnf,
            "S -> S S | a | ~",
            "S -> S a | a",
            "line 1: `S -> S a` is not of the shape A -> B C | a, S -> ε",
        ),
        (
            Form::Gnf,
            "S -> a S S | b",
            "S -> a S b | b",
            "line 1: `S -> a S b` is not of the shape A -> a B C …, S -> ε",
        ),
        (
            Form::StartNotOnRight,
            "S -> A\nA -> a A | a",
            "S -> a S | a",
            "line 1: `S -> a S` has the start symbol on its right side",
        ),
        (
            Form::Unambiguous,
            "S -> a S | b",
            "E := E + E | E * E | i",
            "line 1: «i*i*i» has two parse trees, E[E[E[i] * E[i]] * E[i]] and E[E[i] * E[E[i] * E[i]]]",
        ),
    ];
    // The forms of machines are tested with the machines.
    assert!(
        cases
            .iter()
            .map(|case| case.0)
            .eq(Form::ALL.iter().copied().take_while(|&form| form != Form::Deterministic))
    );
    for (form, has, misses, said) in cases {
        assert_eq!(fit(form, has), Fit::Holds, "{form}");
        let Fit::Broken(fault) = fit(form, misses) else { panic!("{form} holds of {misses:?}") };
        assert_eq!(fault.to_string(), said);
    }
}

#[test]
fn a_dfa_has_one_start_no_empty_move_and_short_labels() {
    for text in ["a\n2\n0 1\n0 1 0\n1 1 0", "a\n1\n0\n0 1 1 & 0", &jflap(1, &[0], &[(0, "ab", 0)])]
    {
        assert!(matches!(fit(Form::Dfa, text), Fit::Broken(_)), "{text}");
    }
}

#[test]
fn a_minimal_dfa_has_no_unreachable_state_and_at_most_one_dead_one() {
    for text in ["a\n2\n0\n0 1 0\n1 0 0", "a b\n3\n0\n0 1 2 a 1 b 2\n1 0 0\n2 0 0"] {
        assert!(matches!(fit(Form::MinimalDfa, text), Fit::Broken(_)), "{text}");
    }
}

#[test]
fn an_unknown_form_is_refused_with_the_known_ones() {
    let error = "rigth-linear".parse::<Form>().unwrap_err();
    assert!(error.contains("did you mean `right-linear`") && error.contains("start-not-on-right"));
}

#[test]
fn every_form_has_a_spanish_name() {
    for form in Form::ALL {
        assert!(
            catalogue::form(form.name()).get(crate::messages::Locale::Es).ends_with(')'),
            "{form}"
        );
    }
}
