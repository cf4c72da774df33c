//! Which rule, move or subexpression lets an extra word in: of those that the word goes through,
//! the one that the first right words need least. One parse for each of those words.

use crate::base::budget::{Budget, Meter, Metered};
use crate::base::symbol::Word;
use crate::messages::{Text, catalogue};
use crate::theory::grammar::Grammar;
use crate::theory::grammar::earley::Parser;
use crate::theory::model::Model;
use crate::theory::pushdown::{Pushdown, triples};
use crate::theory::regex::print::plain;
use crate::theory::regex::{Node, NodeId, Regex, run};
use crate::theory::trace::Trace;

pub(super) struct Suspect {
    pub text: String,
    pub line: Option<u32>,
    pub states: Vec<String>,
    /// As a sentence names it.
    pub named: Text,
}

pub(super) fn suspect(
    model: &Model,
    extra: &Word,
    trace: &Trace,
    right: &[Word],
    budget: Budget,
) -> Metered<Option<Suspect>> {
    let meter = &mut budget.meter();
    match model {
        Model::Grammar(grammar) => rule(grammar, extra, right, meter),
        Model::Pushdown(pda) => transition(pda, trace, right, meter),
        Model::Regex(regex) => subexpression(regex, extra, right, meter),
        Model::Automaton(_) | Model::Turing(_) | Model::Transducer(_) => Ok(None),
    }
}

/// The last of `used` that stands in the fewest of the `needed` lists.
fn least_needed(used: &[usize], needed: &[Vec<usize>]) -> Option<usize> {
    let need = |index: &usize| needed.iter().filter(|list| list.contains(index)).count();
    used.iter().rev().copied().min_by_key(need)
}

fn rule(
    grammar: &Grammar,
    extra: &Word,
    right: &[Word],
    meter: &mut Meter,
) -> Metered<Option<Suspect>> {
    let parser = Parser::new(grammar);
    let mut rules_of = |word: &Word| {
        let derivation = parser.parse(word, meter)?.derivation(meter)?;
        Metered::Ok(derivation.map_or_else(Vec::new, |derivation| derivation.rules))
    };
    let used = rules_of(extra)?;
    let needed = right.iter().map(rules_of).collect::<Metered<Vec<_>>>()?;
    Ok(least_needed(&used, &needed).map(|index| {
        let (text, line) = (grammar.show_rule(&grammar.rules[index]), grammar.rules[index].line);
        Suspect { named: catalogue::the_rule(&text), text, line, states: Vec::new() }
    }))
}

fn transition(
    pda: &Pushdown,
    trace: &Trace,
    right: &[Word],
    meter: &mut Meter,
) -> Metered<Option<Suspect>> {
    let triples = triples::build(pda, meter)?;
    let parser = Parser::new(&triples.grammar);
    let moves_of = |word: &Word| {
        let derivation = parser.parse(word, meter)?.derivation(meter)?;
        Metered::Ok(derivation.map_or_else(Vec::new, |derivation| triples.run(&derivation)))
    };
    let needed = right.iter().map(moves_of).collect::<Metered<Vec<_>>>()?;
    Ok(least_needed(&trace.moves, &needed).map(|index| {
        let step = &pda.transitions[index];
        let [from, to] = [step.from, step.to].map(|state| pda.states.name(state).into_owned());
        let text = pda.show_label(step);
        let named = catalogue::the_move(&text, &from, &to);
        let mut states = vec![from, to];
        states.dedup();
        Suspect { text, line: None, states, named }
    }))
}

/// The shortest part that, once narrowed, shuts the word out and loses the fewest right ones.
fn subexpression(
    regex: &Regex,
    extra: &Word,
    right: &[Word],
    meter: &mut Meter,
) -> Metered<Option<Suspect>> {
    let mut narrowings: Vec<(NodeId, Node, NodeId)> = Vec::new();
    for (index, &node) in regex.nodes.iter().enumerate() {
        let id = NodeId::new(index);
        match node {
            Node::Union(a, b) => {
                narrowings.extend([(id, regex.nodes[b], a), (id, regex.nodes[a], b)])
            }
            Node::Star(a) => {
                narrowings.extend([(id, Node::Plus(a), id), (id, Node::Optional(a), id)])
            }
            Node::Plus(a) | Node::Optional(a) => narrowings.push((id, regex.nodes[a], id)),
            Node::Nothing | Node::Empty | Node::Symbol(_) | Node::Concat(..) => {}
        }
    }
    let (mut narrowed, mut best) = (regex.clone(), None);
    for (place, narrower, part) in narrowings {
        narrowed.nodes[place] = narrower;
        if !run::accepts(&narrowed, extra, meter)? {
            let mut lost = 0;
            for word in right {
                lost += usize::from(!run::accepts(&narrowed, word, meter)?);
            }
            let text = plain(regex, part, meter)?;
            best = best.into_iter().chain([(lost, text.len(), text)]).min();
        }
        narrowed.nodes[place] = regex.nodes[place];
    }
    Ok(best.map(|(_, _, text)| Suspect {
        named: catalogue::the_part(&text),
        text,
        line: None,
        states: Vec::new(),
    }))
}
