//! The working that `--steps` shows. None of it is computed unless it is asked for.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Converter;
use crate::base::budget::{Meter, Metered, cost};
use crate::base::partition::Partition;
use crate::theory::automaton::{Automaton, Label, StateId};
use crate::theory::grammar::{Grammar, Nonterminal};
use crate::theory::regex::NodeId;
use crate::theory::regex::arden::{Equation, Solution};
use crate::theory::regex::print::{Binding, Notation, print};

/// An intermediate result.
pub(crate) struct Step {
    pub title: String,
    pub lines: Vec<String>,
}

fn set<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> String {
    let names: Vec<String> = names.into_iter().map(|name| name.as_ref().to_owned()).collect();
    format!("{{{}}}", names.join(", "))
}

fn set_of(grammar: &Grammar, has: impl Fn(Nonterminal) -> bool) -> String {
    set(grammar.nonterminals().filter(|&n| has(n)).map(|n| &grammar.names[n]))
}

/// A line for each nonterminal that has rules, the start symbol first.
fn rule_lines(grammar: &Grammar) -> Vec<String> {
    let by_left = grammar.by_left();
    let others = grammar.nonterminals().filter(|&left| left != grammar.start);
    let lefts = [grammar.start]
        .into_iter()
        .chain(others)
        .filter(|left| !by_left.of(left.index()).is_empty());
    let rights =
        |left: Nonterminal| by_left.of(left.index()).iter().map(|&rule| &grammar.rules[rule].right);
    lefts.map(|left| grammar.show_alternatives(left, rights(left))).collect()
}

impl Converter {
    /// A step with no lines is left out.
    pub(super) fn note(
        &mut self,
        title: &str,
        lines: impl FnOnce(&mut Meter) -> Metered<Vec<String>>,
    ) -> Metered<()> {
        if let Some(steps) = &mut self.steps {
            let lines = lines(&mut self.meter)?;
            steps.extend((!lines.is_empty()).then(|| Step { title: title.to_owned(), lines }));
        }
        Ok(())
    }

    pub(super) fn note_grammar(&mut self, title: &str, grammar: Grammar) -> Metered<Grammar> {
        self.note(title, |_| Ok(rule_lines(&grammar)))?;
        Ok(grammar)
    }

    /// What a pass has made of `before`, and the `grounds` on which, unless it has changed nothing.
    pub(super) fn note_pass(
        &mut self,
        title: &str,
        before: &Grammar,
        after: Grammar,
        grounds: fn(&Grammar, &mut Meter) -> Metered<Vec<String>>,
    ) -> Metered<Grammar> {
        self.note(title, |meter| {
            let lines = rule_lines(&after);
            Ok(if lines == rule_lines(before) {
                Vec::new()
            } else {
                [grounds(before, meter)?, lines].concat()
            })
        })?;
        Ok(after)
    }

    pub(super) fn note_automaton(
        &mut self,
        title: &str,
        automaton: Automaton,
    ) -> Metered<Automaton> {
        self.note(title, |_| {
            let (outgoing, states) = (automaton.outgoing(), &automaton.states);
            let lines = states.ids().map(|state| {
                let moves = outgoing.of(state.index()).iter().map(|&index| automaton.moves[index]);
                let moves = moves.map(|step| {
                    format!("{} -> {}", automaton.show_label(step.label), states.name(step.to))
                });
                let start = if automaton.starts.contains(&state) { " (start)" } else { "" };
                let accepting = if states.accepting[state] { " (accepting)" } else { "" };
                format!(
                    "{}{start}{accepting}: {}",
                    states.name(state),
                    moves.collect::<Vec<_>>().join(", ")
                )
            });
            Ok(lines.collect())
        })?;
        Ok(automaton)
    }

    pub(super) fn note_refinement(&mut self, dfa: &Automaton) -> Metered<()> {
        let title = "The reachable states, parted by acceptance and then by where their moves lead";
        self.note(title, |meter| moore_rounds(dfa, meter))
    }

    pub(super) fn note_equations(
        &mut self,
        automaton: &Automaton,
        Solution { regex, system, solved }: &Solution,
    ) -> Metered<()> {
        let symbols = regex.alphabet.names().map(String::from).collect();
        let notation = Notation { empty: "ε", symbols, shorthands: true };
        let show = |equation: &Equation, meter: &mut Meter| {
            let unknown = |state| format!("X({})", automaton.states.name(state));
            let mut text = |node: NodeId, context| print(regex, node, context, &notation, meter);
            let mut terms = Vec::new();
            for (&state, &coefficient) in &equation.terms {
                let coefficient = text(coefficient, Binding::Concat)?;
                terms.push(if coefficient == "ε" {
                    unknown(state)
                } else {
                    format!("{coefficient} {}", unknown(state))
                });
            }
            terms.extend(
                equation.constant.map(|constant| text(constant, Binding::Union)).transpose()?,
            );
            Ok(format!(
                "{} = {}",
                unknown(equation.unknown),
                if terms.is_empty() { "∅".to_owned() } else { terms.join(" + ") }
            ))
        };
        for (title, equations) in [
            ("One equation a state, for the words that it accepts", system),
            ("Each in turn solved by Arden's rule, and put into the others", solved),
        ] {
            self.note(title, |meter| {
                equations.iter().map(|equation| show(equation, meter)).collect()
            })?;
        }
        Ok(())
    }
}

/// The classes after each round of Moore's algorithm, which is how a DFA is minimised by hand. A
/// missing move leads to `∅`.
fn moore_rounds(dfa: &Automaton, meter: &mut Meter) -> Metered<Vec<String>> {
    let (reachable, dead) = (dfa.reachable(), StateId::new(dfa.states.len()));
    let targets: FxHashMap<_, _> =
        dfa.moves.iter().map(|step| ((step.from, step.label), step.to)).collect();
    let next =
        |state, symbol| targets.get(&(state, Label::Symbol(symbol))).copied().unwrap_or(dead);
    let mut states: Vec<StateId> = dfa.states.ids().filter(|&state| reachable[state]).collect();
    if states.iter().any(|&state| dfa.alphabet.symbols().any(|on| next(state, on) == dead)) {
        states.push(dead);
    }
    let place = |state: StateId| states.partition_point(|&other| other < state);
    let name = |state| if state == dead { "∅".into() } else { dfa.states.name(state) };

    let (mut partition, mut lines) = (Partition::new(vec![0; states.len()]), Vec::new());
    partition.refine(|index, _, signature| {
        signature.push((states[index] != dead && dfa.states.accepting[states[index]]).into());
    });
    loop {
        meter.build(states.len() * cost::MOORE_STATE.of(dfa.alphabet.len()))?;
        let mut blocks: BTreeMap<u32, Vec<_>> = BTreeMap::new();
        for (&state, &class) in states.iter().zip(partition.classes()) {
            blocks.entry(class).or_default().push(name(state));
        }
        lines.push(blocks.into_values().map(set).collect::<Vec<_>>().join(" "));
        let has_changed = partition.refine(|index, classes, signature| {
            let targets = dfa.alphabet.symbols().map(|on| next(states[index], on));
            signature.extend(targets.map(|target| u64::from(classes[place(target)])));
        });
        if !has_changed {
            return Ok(lines);
        }
    }
}

pub(super) fn no_grounds(_: &Grammar, _: &mut Meter) -> Metered<Vec<String>> {
    Ok(Vec::new())
}

pub(super) fn useful_sets(grammar: &Grammar, _: &mut Meter) -> Metered<Vec<String>> {
    let (productive, useful) = (grammar.productive(), grammar.trimmed().has_rules());
    Ok(vec![
        format!("These derive a word: {}", set_of(grammar, |n| productive[n])),
        format!("Of those, these are reachable: {}", set_of(grammar, |n| useful[n])),
    ])
}

pub(super) fn nullable_set(grammar: &Grammar, _: &mut Meter) -> Metered<Vec<String>> {
    let nullable = grammar.nullable();
    Ok(vec![format!("These derive ε: {}", set_of(grammar, |n| nullable[n]))])
}

pub(super) fn unit_closures(grammar: &Grammar, meter: &mut Meter) -> Metered<Vec<String>> {
    let graph = grammar.unit_graph();
    let lefts = grammar.nonterminals().filter(|left| !graph.of(left.index()).is_empty());
    let line = |left: Nonterminal| {
        meter.build(cost::LISTED_NAME * grammar.names.len())?;
        let reached = graph.reachable([left.index()]);
        Ok(format!(
            "By unit rules, {} reaches {}",
            grammar.names[left],
            set_of(grammar, |n| reached[n])
        ))
    };
    lefts.map(line).collect()
}
