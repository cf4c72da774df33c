//! The shape of a model: what is left without its names, its layout and the order of its lines.
//!
//! It is found by colour refinement (Weisfeiler and Leman, 1968) in a fixed number of rounds, so in
//! O(size log size). Copies always have one shape. Other models have only if they agree around every
//! state to that depth. Sealed assignments store shapes, so the encoding may not change.

use super::automaton::{StateId, States};
use super::grammar::Item;
use super::model::Model;
use super::regex::Node;
use crate::base::fingerprint::Fingerprint;
use crate::base::symbol::{Alphabet, Symbol};

/// More than the diameter of a model that is drawn by hand.
const ROUNDS: usize = 12;

/// A move or a rule: its text without its states or nonterminals, and those in order.
type Link = (Fingerprint, Vec<usize>);

pub(crate) fn of(model: &Model) -> Fingerprint {
    let spelt = |alphabet: &Alphabet, symbols: &[Symbol]| {
        symbols
            .iter()
            .fold(Fingerprint::default(), |so_far, &symbol| so_far.and(alphabet.name(symbol)))
    };
    match model {
        Model::Automaton(automaton) => {
            let links = automaton.moves.iter().map(|step| {
                (
                    spelt(&automaton.alphabet, automaton.reads(&step.label)),
                    vec![step.from.index(), step.to.index()],
                )
            });
            refined(colours(&automaton.states, &automaton.starts), links.collect()).and("automaton")
        }
        Model::Pushdown(pda) => {
            let links = pda.transitions.iter().map(|step| {
                (Fingerprint::of(pda.show_label(step)), vec![step.from.index(), step.to.index()])
            });
            refined(colours(&pda.states, &[pda.start]), links.collect()).and("pushdown")
        }
        Model::Turing(machine) => {
            let links = machine.transitions.iter().map(|step| {
                (
                    Fingerprint::of(machine.show_label(step)),
                    vec![step.from.index(), step.to.index()],
                )
            });
            refined(colours(&machine.states, &[machine.start]), links.collect()).and("turing")
        }
        Model::Transducer(machine) => {
            let links = machine.transitions.iter().map(|step| {
                (
                    spelt(&machine.alphabet, &step.read).and(step.output.bare()),
                    vec![step.from.index(), step.to.index()],
                )
            });
            let kind = if machine.is_moore() { "moore" } else { "mealy" };
            refined(colours(&machine.states, &[machine.start]), links.collect())
                .and(machine.first_output().bare())
                .and(kind)
        }
        Model::Grammar(grammar) => {
            let links = grammar.rules.iter().map(|rule| {
                let name = |item: &Item| {
                    item.terminal().map_or("", |symbol| grammar.alphabet.name(symbol))
                };
                let text =
                    rule.right.iter().map(name).fold(Fingerprint::default(), Fingerprint::and);
                (
                    text,
                    [rule.left].into_iter().chain(rule.nonterminals()).map(|n| n.index()).collect(),
                )
            });
            let colours =
                grammar.nonterminals().map(|n| Fingerprint::of([u8::from(n == grammar.start)]));
            refined(colours.collect(), links.collect()).and("grammar")
        }
        Model::Regex(regex) => {
            let mut shapes: Vec<Fingerprint> = Vec::new();
            for &node in &regex.nodes {
                shapes.push(match node {
                    Node::Nothing => Fingerprint::of("∅"),
                    Node::Empty => Fingerprint::of("ε"),
                    Node::Symbol(symbol) => spelt(&regex.alphabet, &[symbol]).and("'"),
                    Node::Union(a, b) => shapes[a].with(shapes[b]).and("+"),
                    Node::Concat(a, b) => shapes[a].with(shapes[b]),
                    Node::Star(body) => shapes[body].and("*"),
                    Node::Plus(body) => shapes[body].and("^+"),
                    Node::Optional(body) => shapes[body].and("?"),
                });
            }
            shapes[regex.root]
        }
    }
}

/// The shape, and all else that decides what the model does. For most kinds that is nothing more.
pub(crate) fn with_conventions(model: &Model) -> Fingerprint {
    let shape = of(model);
    match model {
        Model::Pushdown(pda) => {
            let bottom = pda.bottom.map_or("", |symbol| pda.stack_alphabet.name(symbol));
            shape.and(pda.acceptance.name()).and(bottom)
        }
        Model::Turing(machine) => machine.alphabet.names().fold(shape, Fingerprint::and),
        Model::Automaton(_) | Model::Grammar(_) | Model::Regex(_) | Model::Transducer(_) => shape,
    }
}

fn colours(states: &States, starts: &[StateId]) -> Vec<Fingerprint> {
    let mut colours: Vec<_> =
        states.accepting.iter().map(|&accepts| Fingerprint::of([u8::from(accepts)])).collect();
    starts.iter().for_each(|&start| colours[start] = colours[start].and("start"));
    colours
}

/// In each round a node takes in every link that it is part of, and its place there.
fn refined(mut colours: Vec<Fingerprint>, mut links: Vec<Link>) -> Fingerprint {
    links.sort_unstable();
    links.dedup();
    for _ in 0..ROUNDS {
        let mut around: Vec<Vec<Fingerprint>> = colours.iter().map(|&own| vec![own]).collect();
        for (text, nodes) in &links {
            let link = nodes.iter().fold(*text, |so_far, &node| so_far.with(colours[node]));
            for (&node, place) in nodes.iter().zip(0u32..) {
                around[node].push(link.and(place.to_le_bytes()));
            }
        }
        colours = around.into_iter().map(Fingerprint::of_all).collect();
    }
    Fingerprint::of_all(colours)
}
