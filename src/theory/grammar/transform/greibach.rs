//! The pass that leads to Greibach normal form: a nonterminal at the front of a rule is replaced
//! by its own right sides. Exponential at worst.

use std::collections::BTreeSet;

use super::left_recursion::substitute_first;
use super::{alternatives, with_alternatives};
use crate::base::budget::{Meter, Metered};
use crate::theory::grammar::Grammar;

/// Makes every rule begin with a terminal. The grammar must have no left recursion, and no empty
/// rule but that of an isolated start symbol.
pub(crate) fn expand_leading(grammar: &Grammar, meter: &mut Meter) -> Metered<Grammar> {
    let order = grammar.left_corner_graph().components();
    let mut lists = alternatives(grammar);
    for left in order.successors_first() {
        let leading: BTreeSet<_> =
            lists[left].iter().filter_map(|r| r.first()?.nonterminal()).collect();
        for first in leading {
            lists[left] = substitute_first(&lists[left], first, &lists[first], meter)?;
        }
    }
    Ok(with_alternatives(grammar, lists))
}
