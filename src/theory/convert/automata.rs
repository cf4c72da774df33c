//! Constructions on automata that keep the names of their states, for a person to read.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::budget::{Meter, Metered, cost};
use crate::base::chain::chain;
use crate::base::fresh_names::FreshNames;
use crate::base::symbol::Alphabet;
use crate::theory::automaton::{Automaton, Dfa, Label, Move, Nfa, StateId, hopcroft};

/// For a state that is named after several, in bytes.
const LONGEST_NAME: usize = 40;

/// Takes the lines of the file off an automaton that is about to change.
fn unplaced(automaton: &Automaton) -> Automaton {
    let mut copy = Automaton { move_lines: Vec::new(), ..automaton.clone() };
    copy.states.lines.clear();
    copy
}

/// A chain of new states for each label of several symbols.
pub(crate) fn with_short_labels(automaton: &Automaton) -> Automaton {
    let mut result = Automaton { moves: Vec::new(), words: Vec::new(), ..unplaced(automaton) };
    let mut fresh = FreshNames::avoiding(automaton.states.all_names());
    for step in &automaton.moves {
        let inner = || result.states.add(fresh.numbered(&automaton.states.name(step.from)));
        for (from, on, to) in chain(step.from, automaton.reads(&step.label), step.to, inner) {
            result.moves.push(Move { from, label: on.map_or(Label::Empty, Label::Symbol), to });
        }
    }
    result
}

/// A new start state that does what any of the old ones does, unless there is just one.
pub(crate) fn with_one_start(automaton: &Automaton) -> Automaton {
    let mut result = unplaced(automaton);
    if automaton.starts.len() != 1 {
        let accepts = automaton.starts.iter().any(|&start| automaton.states.accepting[start]);
        let start =
            result.states.add(FreshNames::avoiding(automaton.states.all_names()).like("start"));
        result.states.accepting[start] = accepts;
        let (old, mut seen) = (FxHashSet::from_iter(&automaton.starts), FxHashSet::default());
        let moves = automaton.moves.iter().filter(|step| old.contains(&step.from));
        result.moves.extend(
            moves.map(|step| Move { from: start, ..*step }).filter(|&step| seen.insert(step)),
        );
        result.starts = vec![start];
    }
    result
}

/// Each state takes over the moves and the acceptance of its closure. O(n m).
pub(super) fn without_empty_moves(automaton: &Automaton, meter: &mut Meter) -> Metered<Automaton> {
    let (nfa, outgoing) = (Nfa::of(automaton, meter)?, automaton.outgoing());
    let mut result = Automaton { moves: Vec::new(), ..unplaced(automaton) };
    let mut seen = vec![false; nfa.len()];
    for from in automaton.states.ids() {
        let (mut closure, mut added) = (vec![from], FxHashSet::default());
        meter.spend(nfa.close(&mut closure, &mut seen))?;
        result.states.accepting[from] = closure.iter().any(|&state| nfa.accepting[state]);
        for step in closure
            .iter()
            .flat_map(|state| outgoing.of(state.index()))
            .map(|&index| automaton.moves[index])
        {
            meter.spend(cost::LIGHT_STEP)?;
            if step.label != Label::Empty && added.insert((step.label, step.to)) {
                meter.build(cost::NAMED_MOVE)?;
                result.moves.push(Move { from, ..step });
            }
        }
    }
    Ok(result)
}

/// The subset construction as it is done by hand, with whole closures and each state named after
/// its subset, or numbered where such names would be too long. Labels must be short.
pub(super) fn subsets(automaton: &Automaton, meter: &mut Meter) -> Metered<Automaton> {
    let nfa = Nfa::of(automaton, meter)?;
    let mut dfa = Automaton::over(automaton.alphabet.clone());
    let (mut subsets, mut ids, mut seen) =
        (Vec::new(), FxHashMap::default(), vec![false; nfa.len()]);
    let mut intern =
        |mut states: Vec<StateId>, subsets: &mut Vec<Vec<StateId>>, meter: &mut Meter| {
            meter.spend(cost::NAMED_SUBSET.of(nfa.close(&mut states, &mut seen)))?;
            states.sort_unstable();
            if !ids.contains_key(&states) {
                meter.build(cost::NAMED_STATE.of(states.len()))?;
                ids.insert(states.clone(), StateId::new(subsets.len()));
                subsets.push(states.clone());
            }
            Metered::Ok(ids[&states])
        };
    dfa.starts.push(intern(nfa.starts.clone(), &mut subsets, meter)?);
    while let Some(members) = subsets.get(dfa.states.len()) {
        let from = StateId::new(dfa.states.len());
        dfa.states.accepting.push(members.iter().any(|&state| nfa.accepting[state]));
        let mut moves: Vec<_> =
            members.iter().flat_map(|&state| nfa.moves(state)).copied().collect();
        moves.sort_unstable();
        for alike in moves.chunk_by(|a, b| a.0 == b.0) {
            meter.hold(cost::NAMED_MOVE)?;
            let to = intern(alike.iter().map(|step| step.1).collect(), &mut subsets, meter)?;
            dfa.add_move(from, &[alike[0].0], to);
        }
    }
    let names = subsets.iter().map(|members| {
        let names: Vec<_> =
            members.iter().take(LONGEST_NAME).map(|&state| automaton.states.name(state)).collect();
        format!("{{{}}}", names.join(","))
    });
    dfa.states.names = if_short(names);
    Ok(dfa)
}

/// The reachable part of the product of DFAs, each completed with a dead state. Its states are
/// named after their tuples, or numbered where such names would be too long.
pub(super) fn product(
    dfas: &[Automaton],
    alphabet: &Alphabet,
    accepts: fn(&[bool]) -> bool,
    meter: &mut Meter,
) -> Metered<Automaton> {
    let mut tables = Vec::new();
    for dfa in dfas {
        tables.extend(Dfa::of(dfa, meter)?.map(|table| (table, alphabet.map_to(&dfa.alphabet))));
    }
    let mut result =
        Automaton { starts: vec![StateId::new(0)], ..Automaton::over(alphabet.clone()) };
    let mut tuples: Vec<Vec<StateId>> =
        vec![tables.iter().map(|(table, _)| table.start()).collect()];
    let mut ids = FxHashMap::from_iter([(tuples[0].clone(), StateId::new(0))]);
    while let Some(tuple) = tuples.get(result.states.len()).cloned() {
        meter.build(cost::NAMED_STATE.fixed + alphabet.len() * cost::NAMED_MOVE)?;
        let (from, parts) = (StateId::new(result.states.len()), tables.iter().zip(tuple));
        let accepted: Vec<bool> =
            parts.clone().map(|((table, _), state)| table.is_accepting(state)).collect();
        result.states.accepting.push(accepts(&accepted));
        for symbol in alphabet.symbols() {
            let next =
                parts.clone().map(|((table, columns), state)| table.next(state, columns[symbol]));
            let to = *ids.entry(next.collect()).or_insert_with_key(|next| {
                tuples.push(next.clone());
                StateId::new(tuples.len() - 1)
            });
            result.add_move(from, &[symbol], to);
        }
    }
    let names = tuples.iter().map(|tuple| {
        let name = |(dfa, state): (&Automaton, &StateId)| {
            state
                .index()
                .checked_sub(1)
                .map_or("dead".to_owned(), |own| dfa.states.name(StateId::new(own)).into_owned())
        };
        let names = dfas.iter().zip(tuple).map(name).collect::<Vec<_>>().join(",");
        if tuple.len() == 1 { names } else { format!("[{names}]") }
    });
    result.states.names = if_short(names);
    Ok(result)
}

/// The names, made distinct; or none if any is too long to be of use.
fn if_short(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut fresh = FreshNames::default();
    let names = names.map(|name| (name.len() <= LONGEST_NAME).then(|| fresh.like(&name)));
    names.collect::<Option<_>>().unwrap_or_default()
}

/// Sends each missing move of a DFA to a new dead state.
pub(crate) fn completed(
    dfa: Automaton,
    alphabet: &Alphabet,
    meter: &mut Meter,
) -> Metered<Automaton> {
    let (mut result, wider) = (unplaced(&dfa), dfa.alphabet.union(alphabet));
    result.relabel(wider.clone(), &dfa.alphabet.embed_in(&wider));
    meter.build(
        (dfa.states.len() + 1).saturating_mul(wider.len()).saturating_mul(cost::NAMED_MOVE),
    )?;
    let present: FxHashSet<_> = result.moves.iter().map(|step| (step.from, step.label)).collect();
    if present.len() < dfa.states.len() * wider.len() {
        let dead = result.states.add(FreshNames::avoiding(dfa.states.all_names()).like("dead"));
        for from in result.states.ids() {
            let missing = wider
                .symbols()
                .map(Label::Symbol)
                .filter(|&label| !present.contains(&(from, label)));
            result.moves.extend(missing.map(|label| Move { from, label, to: dead }));
        }
    }
    Ok(result)
}

/// The minimal DFA of a DFA, without a dead state, and the states that each of its own stands for.
/// Each is named after the first of those.
pub(super) fn merged(
    dfa: &Automaton,
    meter: &mut Meter,
) -> Metered<(Automaton, Vec<Vec<StateId>>)> {
    let Some(table) = Dfa::of(dfa, meter)? else { return Ok((dfa.clone(), Vec::new())) };
    let minimal = hopcroft::minimize(&table, meter)?;
    let mut classes = vec![Vec::new(); minimal.len()];
    for (state, class) in dfa.states.ids().zip(&table.classes_in(&minimal)[1..]) {
        classes[class.unwrap_or(Dfa::DEAD)].push(state);
    }
    let mut result = minimal.to_automaton();
    result.relabel(dfa.alphabet.clone(), &minimal.alphabet().embed_in(&dfa.alphabet));
    let classes = if minimal.len() == 1 { vec![dfa.starts.clone()] } else { classes.split_off(1) };
    result.states.names =
        classes.iter().map(|class| dfa.states.name(class[0]).into_owned()).collect();
    Ok((result, classes))
}
