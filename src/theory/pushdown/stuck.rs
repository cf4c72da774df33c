//! A run on a rejected word that reads as much of it as any, and then has no move: a breadth-first
//! search over a bounded number of configurations.

use rustc_hash::FxHashSet;

use super::{Pushdown, show};
use crate::base::budget::{Meter, Metered, cost};
use crate::base::symbol::{Alphabet, Symbol, Word};
use crate::messages::{Text, catalogue};
use crate::theory::automaton::StateId;

/// Empty moves can push without end.
const MOST_CONFIGURATIONS: usize = 2_000;

pub(crate) struct Stuck {
    pub moves: Vec<usize>,
    pub configurations: Vec<String>,
    /// How many symbols the run reads.
    pub read: usize,
    pub why: Text,
}

/// The state, how much is read, and the stack with its top first.
type Configuration = (StateId, usize, Vec<Symbol>);

/// `None` if every run that gets furthest can go on by empty moves.
pub(crate) fn find(pda: &Pushdown, word: &Word, meter: &mut Meter) -> Metered<Option<Stuck>> {
    let alphabet = pda.alphabet.union(&Alphabet::new(word.symbols()));
    let (input, spelt) = (pda.alphabet.known_prefix(word), alphabet.known_prefix(word));
    let first: Configuration = (pda.start, 0, Vec::from_iter(pda.bottom));
    let mut seen = FxHashSet::from_iter([first.clone()]);
    // Each with the earlier visit and the move from it.
    let mut visits = vec![(first, None)];
    let (mut furthest, mut end) = (0, None);
    for index in 0..MOST_CONFIGURATIONS {
        let Some(((state, read, stack), _)) = visits.get(index).cloned() else { break };
        meter.spend(cost::LIGHT_STEP * pda.transitions.len())?;
        if read > furthest {
            (furthest, end) = (read, None);
        }
        let mut has_move = false;
        for (taken, step) in pda.transitions.iter().enumerate() {
            if step.from == state
                && input[read..].starts_with(&step.read)
                && stack.starts_with(&step.pop)
            {
                has_move = true;
                let next = (
                    step.to,
                    read + step.read.len(),
                    [&step.push, &stack[step.pop.len()..]].concat(),
                );
                meter.build(cost::CONFIGURATION.of(next.2.len()))?;
                if seen.insert(next.clone()) {
                    visits.push((next, Some((index, taken))));
                }
            }
        }
        end = end.or((!has_move && read == furthest).then_some(index));
    }
    let Some(end) = end else { return Ok(None) };
    let mut path: Vec<usize> =
        std::iter::successors(Some(end), |&index| Some(visits[index].1?.0)).collect();
    path.reverse();
    let mut configurations = Vec::new();
    for (state, read, stack) in path.iter().map(|&index| &visits[index].0) {
        meter.build(cost::CONFIGURATION.of(spelt.len() + stack.len()))?;
        configurations.push(pda.show_configuration(
            *state,
            &show(&alphabet, &spelt[*read..]),
            stack,
        ));
    }
    let (state, read, stack) = &visits[end].0;
    let (name, held) = (pda.states.name(*state), show(&pda.stack_alphabet, stack));
    let why = match word.symbols().get(*read) {
        Some(symbol) => catalogue::stuck_before(name, held, symbol),
        None => catalogue::stuck_at_the_end(name, held),
    };
    let moves = path.iter().filter_map(|&index| Some(visits[index].1?.1)).collect();
    Ok(Some(Stuck { moves, configurations, read: *read, why }))
}
