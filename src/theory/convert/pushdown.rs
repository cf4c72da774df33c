//! The textbook's top-down pushdown automaton of a grammar: it expands the nonterminal on top of
//! the stack, or matches the terminal there against the input. Linear time.

use crate::base::fresh_names::FreshNames;
use crate::base::symbol::{Alphabet, Symbol};
use crate::theory::automaton::States;
use crate::theory::grammar::{Grammar, Item};
use crate::theory::pushdown::{Acceptance, Pushdown, Transition};

/// It ends in its accepting state with an empty stack, so it suits every kind of acceptance.
pub(super) fn of_grammar(grammar: &Grammar) -> Pushdown {
    let mut fresh = FreshNames::avoiding(["Z"]);
    let terminals: Vec<String> = grammar.alphabet.names().map(|name| fresh.like(name)).collect();
    let nonterminals: Vec<String> = grammar.names.iter().map(|name| fresh.like(name)).collect();
    let stack_alphabet =
        Alphabet::new(terminals.iter().chain(&nonterminals).map(String::as_str).chain(["Z"]));
    let find = |name: &str| stack_alphabet.find(name).unwrap_or_default();
    let stacked = |item: Item| match item {
        Item::Terminal(symbol) => find(&terminals[symbol]),
        Item::Nonterminal(nonterminal) => find(&nonterminals[nonterminal]),
    };
    let bottom = find("Z");

    let mut states = States::default();
    let (start, working, end) = (states.add("q0"), states.add("q1"), states.add_accepting("q2"));
    let step = |from, read: Option<Symbol>, pop, push, to| Transition {
        from,
        read: Vec::from_iter(read),
        pop: vec![pop],
        push,
        to,
    };
    let mut transitions = vec![step(
        start,
        None,
        bottom,
        vec![stacked(Item::Nonterminal(grammar.start)), bottom],
        working,
    )];
    for rule in &grammar.rules {
        let right = rule.right.iter().map(|&item| stacked(item)).collect();
        transitions.push(step(
            working,
            None,
            stacked(Item::Nonterminal(rule.left)),
            right,
            working,
        ));
    }
    let used = grammar.used_terminals();
    let matches = grammar
        .alphabet
        .symbols()
        .filter(|&a| used[a])
        .map(|a| step(working, Some(a), stacked(Item::Terminal(a)), Vec::new(), working));
    transitions.extend(matches.chain([step(working, None, bottom, Vec::new(), end)]));
    let (alphabet, acceptance) = (grammar.alphabet.clone(), Acceptance::default());
    Pushdown {
        alphabet,
        stack_alphabet,
        states,
        start,
        bottom: Some(bottom),
        transitions,
        acceptance,
    }
}

/// The same language in a machine that suits every kind of acceptance, for a file that cannot say
/// which it needs. A new symbol lies under the old stack, and only the last move takes it off.
pub(crate) fn for_any_acceptance(pda: &Pushdown) -> Pushdown {
    let name = FreshNames::avoiding(pda.stack_alphabet.names()).like("Z");
    let stack_alphabet = pda.stack_alphabet.union(&Alphabet::new([&*name]));
    let (floor, moved) = (
        stack_alphabet.find(&name).unwrap_or_default(),
        pda.stack_alphabet.embed_in(&stack_alphabet),
    );
    let renumbered = |symbols: &[Symbol]| -> Vec<Symbol> {
        symbols.iter().map(|&symbol| moved[symbol]).collect()
    };
    let mut fresh = FreshNames::avoiding(pda.states.all_names());
    let mut states = States {
        names: pda.states.all_names().map(String::from).collect(),
        accepting: vec![false; pda.states.len()],
        ..States::default()
    };
    let [start, drain] = ["start", "drain"].map(|name| states.add(fresh.like(name)));
    let end = states.add_accepting(fresh.like("end"));
    let step = |from, pop, push, to| Transition { from, read: Vec::new(), pop, push, to };

    let first = [renumbered(pda.bottom.as_slice()), vec![floor]].concat();
    let mut transitions = vec![step(start, vec![floor], first, pda.start)];
    transitions.extend(pda.transitions.iter().map(|t| Transition {
        pop: renumbered(&t.pop),
        push: renumbered(&t.push),
        ..t.clone()
    }));
    for state in pda.states.ids().filter(|&state| pda.may_stop_in(state)) {
        transitions.push(step(state, Vec::new(), Vec::new(), drain));
        transitions
            .extend(pda.may_leave().map(|left| step(state, vec![moved[left]], Vec::new(), drain)));
    }
    if pda.acceptance == Acceptance::FinalState {
        transitions
            .extend(moved.iter().map(|&symbol| step(drain, vec![symbol], Vec::new(), drain)));
    }
    transitions.push(step(drain, vec![floor], Vec::new(), end));
    let (alphabet, acceptance) = (pda.alphabet.clone(), Acceptance::default());
    Pushdown {
        alphabet,
        stack_alphabet,
        states,
        start,
        bottom: Some(floor),
        transitions,
        acceptance,
    }
}
