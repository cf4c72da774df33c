//! The edits of a finite automaton, which all three searches over automata make and tell alike.

pub(super) mod guided;
pub(super) mod labelling;

use rustc_hash::FxHashSet;

use crate::base::symbol::{Alphabet, Symbol};
use crate::messages::{Text, catalogue};
use crate::theory::automaton::{Automaton, Label, Move, StateId};

/// A move is given by its index, and `None` reads nothing.
#[derive(Clone, Copy)]
pub(super) enum Edit {
    SwitchAcceptance(StateId),
    MoveStart(StateId),
    Add {
        from: StateId,
        on: Option<Symbol>,
        to: StateId,
    },
    Remove(usize),
    Redirect(usize, StateId),
    Relabel(usize, Option<Symbol>),
    /// Says that a state is not the student's. Its search has put it into the automaton already,
    /// so that other edits can speak of it.
    NewState {
        state: StateId,
        copy_of: Option<StateId>,
    },
}

fn label(on: Option<Symbol>) -> Label {
    on.map_or(Label::Empty, Label::Symbol)
}

impl Edit {
    fn changed_move(self) -> Option<usize> {
        match self {
            Self::Redirect(index, _) | Self::Remove(index) | Self::Relabel(index, _) => Some(index),
            Self::SwitchAcceptance(_)
            | Self::MoveStart(_)
            | Self::Add { .. }
            | Self::NewState { .. } => None,
        }
    }

    /// In the names of `automaton`, which is as it was before any edit.
    pub(super) fn describe(self, automaton: &Automaton) -> Text {
        let name = |state| automaton.states.name(state);
        let reads = |on| automaton.show_label(label(on));
        match self {
            Self::SwitchAcceptance(state) if automaton.states.accepting[state] => {
                catalogue::should_not_be_accepting(name(state))
            }
            Self::SwitchAcceptance(state) => catalogue::should_be_accepting(name(state)),
            Self::MoveStart(state) => catalogue::should_be_start(name(state)),
            Self::Add { from, on, to } => catalogue::add_move(name(from), reads(on), name(to)),
            Self::Remove(index) => {
                let Move { from, label, to } = automaton.moves[index];
                catalogue::remove_move(name(from), automaton.show_label(label), name(to))
            }
            Self::Redirect(index, new) => {
                let Move { from, label, to } = automaton.moves[index];
                let label = automaton.show_label(label);
                catalogue::redirect_move(name(from), label, name(new), name(to))
            }
            Self::Relabel(index, on) => {
                let Move { from, label, to } = automaton.moves[index];
                catalogue::relabel_move(
                    name(from),
                    name(to),
                    reads(on),
                    automaton.show_label(label),
                )
            }
            Self::NewState { state, copy_of: None } => catalogue::add_state(name(state)),
            Self::NewState { state, copy_of: Some(original) } => {
                catalogue::split_state(name(original), name(state))
            }
        }
    }
}

/// `automaton` with all the `edits` made.
pub(super) fn edited(automaton: &Automaton, edits: &[Edit]) -> Automaton {
    let mut edited = Automaton { move_lines: Vec::new(), ..automaton.clone() };
    let mut removed = Vec::new();
    for &edit in edits {
        match edit {
            Edit::SwitchAcceptance(state) => edited.states.accepting[state] ^= true,
            Edit::MoveStart(state) => edited.starts = vec![state],
            Edit::Add { from, on, to } => edited.moves.push(Move { from, label: label(on), to }),
            Edit::Remove(index) => removed.push(index),
            Edit::Redirect(index, to) => edited.moves[index].to = to,
            Edit::Relabel(index, on) => edited.moves[index].label = label(on),
            Edit::NewState { .. } => {}
        }
    }
    // From the last, so that each index still means the move that it meant.
    removed.sort_unstable();
    for index in removed.into_iter().rev() {
        edited.moves.remove(index);
    }
    edited
}

/// The same automaton, able to read the symbols of `alphabet` too.
pub(super) fn widened(automaton: &Automaton, alphabet: &Alphabet) -> Automaton {
    let mut widened = automaton.clone();
    let joint = automaton.alphabet.union(alphabet);
    let renumbered = automaton.alphabet.embed_in(&joint);
    widened.relabel(joint, &renumbered);
    widened
}

/// A move that is drawn twice would take two edits to remove.
fn without_repeats(mut automaton: Automaton) -> Automaton {
    let mut seen = FxHashSet::default();
    automaton.moves.retain(|&step| seen.insert(step));
    automaton
}
