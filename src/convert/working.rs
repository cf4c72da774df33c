//! The working that `--steps` shows. None of it is computed unless it is asked for.

use rustc_hash::FxHashMap;

use super::Converter;
use crate::automaton::{Automaton, Label, StateId};
use crate::budget::{Meter, Metered};
use crate::grammar::{Grammar, Nonterminal};
use crate::graph::Graph;
use crate::regex::NodeId;
use crate::regex::arden::{Equation, Solution};
use crate::regex::print::{Binding, Notation, print};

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

    /// Moore's rounds, which are how a DFA is minimised by hand. A missing move leads to `∅`.
    pub(super) fn note_refinement(&mut self, dfa: &Automaton) -> Metered<()> {
        self.note(
            "The reachable states, parted by acceptance and then by where their moves lead",
            |meter| {
                let (reachable, dead) = (dfa.reachable(), StateId::new(dfa.states.len()));
                let targets: FxHashMap<_, _> =
                    dfa.moves.iter().map(|step| ((step.from, step.label), step.to)).collect();
                let next = |state, symbol| {
                    targets.get(&(state, Label::Symbol(symbol))).copied().unwrap_or(dead)
                };
                let mut states: Vec<StateId> =
                    dfa.states.ids().filter(|&state| reachable[state]).collect();
                let is_partial = states
                    .iter()
                    .any(|&state| dfa.alphabet.symbols().any(|on| next(state, on) == dead));
                states.extend(is_partial.then_some(dead));
                let name =
                    |state| if state == dead { "∅".into() } else { dfa.states.name(state) };

                let mut classes: Vec<usize> =
                    dfa.states.accepting.iter().map(|&accepts| accepts.into()).chain([0]).collect();
                let (mut lines, mut count) = (Vec::new(), 0);
                loop {
                    meter.build(states.len() * (64 + 16 * dfa.alphabet.len()))?;
                    let (mut numbers, mut blocks) = (FxHashMap::default(), Vec::new());
                    let known = classes.clone();
                    for &state in &states {
                        let moves = dfa
                            .alphabet
                            .symbols()
                            .filter(|_| count > 0)
                            .map(|on| known[next(state, on)]);
                        classes[state] = *numbers
                            .entry((known[state], Vec::from_iter(moves)))
                            .or_insert(blocks.len());
                        blocks.resize_with(numbers.len(), Vec::new);
                        blocks[classes[state]].push(name(state));
                    }
                    if std::mem::replace(&mut count, blocks.len()) == blocks.len() {
                        return Ok(lines);
                    }
                    lines.push(blocks.into_iter().map(set).collect::<Vec<_>>().join(" "));
                }
            },
        )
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
    let units =
        grammar.rules.iter().filter_map(|rule| Some((rule.left.index(), rule.unit()?.index())));
    let graph = Graph::from_edges(grammar.names.len(), units);
    let lefts = grammar.nonterminals().filter(|left| !graph.of(left.index()).is_empty());
    let line = |left: Nonterminal| {
        meter.build(8 * grammar.names.len())?;
        let reached = graph.reachable([left.index()]);
        Ok(format!(
            "By unit rules, {} reaches {}",
            grammar.names[left],
            set_of(grammar, |n| reached[n])
        ))
    };
    lefts.map(line).collect()
}
