//! Removes what takes no part in any word. Linear time.

use crate::base::symbol::Alphabet;
use crate::theory::grammar::{Grammar, Item, Nonterminal};

/// Drops rules `A -> A`, then unproductive and unreachable nonterminals, then unused terminals.
/// The empty language is left with a start symbol and no rules.
pub(crate) fn clean(grammar: &Grammar) -> Grammar {
    let mut grammar = grammar.clone();
    grammar.rules.retain(|rule| rule.unit() != Some(rule.left));
    let mut grammar = without_unmentioned(grammar.trimmed());
    let used = grammar.used_terminals();
    let old = &grammar.alphabet;
    let alphabet = Alphabet::new(old.symbols().filter(|&s| used[s]).map(|s| old.name(s)));
    let renumbered: Vec<_> =
        old.map_to(&alphabet).into_iter().map(Option::unwrap_or_default).collect();
    grammar.relabel(alphabet, &renumbered);
    grammar
}

/// Drops the rules that use a nonterminal with no rules, which another pass has left behind.
pub(crate) fn without_ruleless(mut grammar: Grammar) -> Grammar {
    let has_rules = grammar.has_rules();
    grammar.rules.retain(|rule| rule.nonterminals().all(|used| has_rules[used]));
    without_unmentioned(grammar)
}

fn without_unmentioned(mut grammar: Grammar) -> Grammar {
    let mut mentioned = grammar.has_rules();
    mentioned[grammar.start] = true;
    grammar.rules.iter().flat_map(|rule| rule.nonterminals()).for_each(|n| mentioned[n] = true);
    let mut renumbered = Vec::new();
    for (name, kept) in std::mem::take(&mut grammar.names).into_iter().zip(mentioned) {
        renumbered.push(Nonterminal::new(grammar.names.len()));
        grammar.names.extend(kept.then_some(name));
    }
    grammar.start = renumbered[grammar.start];
    for rule in &mut grammar.rules {
        rule.left = renumbered[rule.left];
        for item in &mut rule.right {
            if let Item::Nonterminal(used) = item {
                *used = renumbered[*used];
            }
        }
    }
    grammar
}
