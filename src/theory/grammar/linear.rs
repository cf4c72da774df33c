//! Between finite automata and grammars that are linear on one side, by the textbook
//! constructions. Linear time. Paths and parse trees correspond one to one.

use super::{Grammar, Item, Nonterminal, Rule};
use crate::base::budget::{Meter, Metered, cost};
use crate::base::fresh_names::FreshNames;
use crate::theory::automaton::{Automaton, Nfa, StateId};

/// A state for each nonterminal, one more state, and a move for each rule. `None` unless the
/// grammar is right-linear or left-linear.
pub(crate) fn to_automaton(grammar: &Grammar) -> Option<Automaton> {
    if grammar.is_right_linear() {
        Some(from_right_linear(grammar, "F"))
    } else if grammar.is_left_linear() {
        Some(from_right_linear(&grammar.reversed(), "I").reversed())
    } else {
        None
    }
}

fn from_right_linear(grammar: &Grammar, end_name: &str) -> Automaton {
    let state = |nonterminal: Nonterminal| StateId::new(nonterminal.index());
    let mut automaton = Automaton::over(grammar.alphabet.clone());
    automaton.states.names = grammar.names.clone();
    automaton.states.accepting = vec![false; grammar.names.len()];
    let end = automaton.states.add_accepting(grammar.fresh_names().like(end_name));
    automaton.starts.push(state(grammar.start));
    let mut reads = Vec::new();
    for rule in &grammar.rules {
        reads.clear();
        reads.extend(rule.right.iter().filter_map(|item| item.terminal()));
        automaton.add_move(state(rule.left), &reads, rule.nonterminals().next().map_or(end, state));
    }
    automaton
}

/// A nonterminal for each state, `q -> w p` for each move and `q -> ε` for each accepting state.
/// Unless there is just one start state, a new start symbol leads to each.
pub(crate) fn to_right_linear(automaton: &Automaton) -> Grammar {
    let nonterminal = |state: StateId| Nonterminal::new(state.index());
    let names = automaton.states.all_names().map(String::from).collect();
    let (alphabet, start) = (automaton.alphabet.clone(), Nonterminal::default());
    let mut grammar = Grammar { alphabet, names, start, rules: Vec::new() };
    if let [only] = automaton.starts[..] {
        grammar.start = nonterminal(only);
    } else {
        grammar.start = grammar.add_nonterminal(FreshNames::avoiding(&grammar.names).like("S"));
        let leads = automaton.starts.iter().map(|&start| [Item::Nonterminal(nonterminal(start))]);
        grammar.rules.extend(leads.map(|right| Rule::new(grammar.start, right)));
    }
    for step in &automaton.moves {
        let reads = automaton.reads(&step.label).iter().map(|&symbol| Item::Terminal(symbol));
        let right: Vec<Item> = reads.chain([Item::Nonterminal(nonterminal(step.to))]).collect();
        grammar.rules.push(Rule::new(nonterminal(step.from), right));
    }
    let accepting = automaton.states.ids().filter(|&state| automaton.states.accepting[state]);
    grammar.rules.extend(accepting.map(|state| Rule::new(nonterminal(state), [])));
    grammar.without_repeats()
}

/// A right-linear grammar for the language of `nfa`, with numbers for names.
pub(crate) fn of_nfa(nfa: &Nfa, meter: &mut Meter) -> Metered<Grammar> {
    meter.build((nfa.len() + nfa.edge_count()) * cost::REWRITTEN_RULE.of(2))?;
    Ok(to_right_linear(&nfa.to_automaton()))
}
