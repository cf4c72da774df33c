//! Paull's removal of left recursion, direct and indirect. Exponential at worst.
//!
//! Departure: a nonterminal is substituted only within its own cycle of left corners, so the rest
//! of the grammar stays as it was written. The language is always kept; the recursion is sure to
//! be gone if the grammar has no empty or unit rules.

use super::{alternatives, joined, with_alternatives};
use crate::base::budget::{Meter, Metered, cost};
use crate::theory::grammar::{Grammar, Item, Nonterminal};

/// How the new nonterminal of `A -> A α | β` stops repeating.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ending {
    /// `A -> β A'` and `A' -> α A' | ε`.
    EmptyRule,
    /// `A -> β | β A'` and `A' -> α | α A'`.
    ShorterRules,
}

pub(crate) fn remove(grammar: &Grammar, ending: Ending, meter: &mut Meter) -> Metered<Grammar> {
    remove_showing(grammar, ending, None, meter)
}

/// The same, with a line in `working` for each list of rules that changes on the way.
pub(crate) fn remove_showing(
    grammar: &Grammar,
    ending: Ending,
    mut working: Option<&mut Vec<String>>,
    meter: &mut Meter,
) -> Metered<Grammar> {
    let cycles = grammar.left_corner_graph().components();
    let (mut symbols, mut fresh) = (grammar.with_rules([]), grammar.fresh_names());
    let mut lists = alternatives(grammar);
    for left in grammar.nonterminals().filter(|&left| cycles.cyclic[cycles.of[left]]) {
        let members = cycles.members.of(cycles.of[left]).iter().map(|&m| Nonterminal::new(m));
        for earlier in members.take_while(|&member| member < left) {
            let list = substitute_first(&lists[left], earlier, &lists[earlier], meter)?;
            if let Some(lines) = &mut working
                && list != lists[left]
            {
                let shown = symbols.show_alternatives(left, &list);
                lines.push(format!("With the rules of {} put in: {shown}", symbols.names[earlier]));
            }
            lists[left] = list;
        }
        let own = Item::Nonterminal(left);
        let (mut loops, exits): (Vec<_>, Vec<_>) =
            std::mem::take(&mut lists[left]).into_iter().partition(|r| r.first() == Some(&own));
        loops.retain(|right| right.len() > 1);
        if loops.is_empty() || exits.is_empty() {
            lists[left] = exits;
            continue;
        }
        let primed = symbols.add_nonterminal(fresh.primed(&grammar.names[left]));
        let mut continued = |bodies: Vec<&[Item]>| {
            let mut list = Vec::new();
            if ending == Ending::ShorterRules {
                list.extend(bodies.iter().map(|body| body.to_vec()));
            }
            for body in bodies {
                list.push(joined(&[body, &[Item::Nonterminal(primed)]], meter)?);
            }
            Metered::Ok(list)
        };
        lists[left] = continued(exits.iter().map(Vec::as_slice).collect())?;
        let mut repeats = continued(loops.iter().map(|right| &right[1..]).collect())?;
        repeats.extend((ending == Ending::EmptyRule).then(Vec::new));
        if let Some(lines) = &mut working {
            let [own, new] = [(left, &lists[left]), (primed, &repeats)]
                .map(|(left, list)| symbols.show_alternatives(left, list));
            lines.push(format!(
                "Without the direct recursion of {}: {own}, and {new}",
                symbols.names[left]
            ));
        }
        lists.push(repeats);
    }
    Ok(with_alternatives(&symbols, lists))
}

/// `list` with each right side that begins with `first` spelt out by each of its `expansions`.
pub(super) fn substitute_first(
    list: &[Vec<Item>],
    first: Nonterminal,
    expansions: &[Vec<Item>],
    meter: &mut Meter,
) -> Metered<Vec<Vec<Item>>> {
    let mut result = Vec::new();
    for right in list {
        meter.spend(cost::LOOKUP + right.len())?;
        match right.strip_prefix(&[Item::Nonterminal(first)]) {
            None => result.push(right.clone()),
            Some(rest) => {
                for expansion in expansions {
                    result.push(joined(&[expansion, rest], meter)?);
                }
            }
        }
    }
    Ok(result)
}
