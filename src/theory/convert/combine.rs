//! Operations on languages. Grammars stay grammars and expressions stay expressions; the
//! Boolean operations go through the product construction, and give a minimal DFA.

use super::{Converted, Converter, Obstacle, automata};
use crate::base::fresh_names::FreshNames;
use crate::base::symbol::Alphabet;
use crate::theory::automaton::{Automaton, Move, StateId};
use crate::theory::grammar::{Grammar, Item, Rule};
use crate::theory::model::Model;
use crate::theory::regex::{Node, Regex};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    /// The words of any of the files
    Union,
    /// A word of each file, in order
    Concat,
    /// Any number of words of one file
    Star,
    /// The words of one file, written backwards
    Reverse,
    /// The words of all the files, which must be regular
    Intersection,
    /// The words of the first file and of no other; all must be regular
    Difference,
    /// The words over its alphabet that one regular file rejects
    Complement,
}

impl Operation {
    pub(crate) fn is_unary(self) -> bool {
        matches!(self, Self::Star | Self::Reverse | Self::Complement)
    }
}

impl Converter {
    /// `alphabet` widens that of a complement.
    pub(crate) fn combine(
        &mut self,
        operation: Operation,
        models: &[Model],
        alphabet: &Alphabet,
    ) -> Converted<Model> {
        let Some((first, rest)) = models.split_first() else {
            return Err(Obstacle::Impossible("there is nothing to combine".to_owned()));
        };
        let regexes: Option<Vec<&Regex>> = models.iter().map(Model::regex).collect();
        if matches!(
            operation,
            Operation::Intersection | Operation::Difference | Operation::Complement
        ) {
            let alphabet = models.iter().fold(alphabet.clone(), |all, m| all.union(m.alphabet()));
            let operands =
                models.iter().map(|model| self.dfa(model)).collect::<Converted<Vec<_>>>()?;
            let accepts: fn(&[bool]) -> bool = match operation {
                Operation::Intersection => |accepted| !accepted.contains(&false),
                Operation::Difference => |accepted| accepted[0] && !accepted[1..].contains(&true),
                _ => |accepted| !accepted[0],
            };
            let product = automata::product(&operands, &alphabet, accepts, &mut self.meter)?;
            let title = if rest.is_empty() {
                "Completed, with acceptance switched"
            } else {
                "The product construction"
            };
            let product = Model::Automaton(self.note_automaton(title, product)?);
            Ok(Model::Automaton(self.minimal_dfa(&product)?))
        } else if let Some([first, rest @ ..]) = regexes.as_deref() {
            Ok(Model::Regex(of_regexes(operation, first, rest)))
        } else if models.iter().any(Model::can_nest) {
            let rest =
                rest.iter().map(|model| self.grammar(model)).collect::<Converted<Vec<_>>>()?;
            Ok(Model::Grammar(of_grammars(operation, self.grammar(first)?, &rest)))
        } else {
            let rest =
                rest.iter().map(|model| self.automaton(model)).collect::<Converted<Vec<_>>>()?;
            Ok(Model::Automaton(of_automata(operation, &self.automaton(first)?, &rest)))
        }
    }
}

fn of_regexes(operation: Operation, first: &Regex, rest: &[&Regex]) -> Regex {
    let mut result = if operation == Operation::Reverse { first.reversed() } else { first.clone() };
    if operation == Operation::Star {
        result.root = result.push(Node::Star(result.root));
    }
    let join = if operation == Operation::Union { Node::Union } else { Node::Concat };
    for other in rest {
        let root = result.absorb(other);
        result.root = result.push(join(result.root, root));
    }
    result
}

fn of_grammars(operation: Operation, mut result: Grammar, rest: &[Grammar]) -> Grammar {
    if operation == Operation::Reverse {
        return result.reversed();
    }
    let mut starts = vec![Item::Nonterminal(result.start)];
    starts.extend(rest.iter().map(|other| Item::Nonterminal(result.absorb(other))));
    // A terminal of a later grammar may be spelt like a nonterminal here; the writer sees to that.
    result.start = result.add_nonterminal(result.fresh_names().like("S0"));
    let rights = match operation {
        Operation::Union => starts.into_iter().map(|start| vec![start]).collect(),
        Operation::Star => vec![vec![starts[0], Item::Nonterminal(result.start)], Vec::new()],
        _ => vec![starts],
    };
    let start = result.start;
    result.rules.splice(..0, rights.into_iter().map(|right| Rule::new(start, right)));
    result
}

fn of_automata(operation: Operation, first: &Automaton, rest: &[Automaton]) -> Automaton {
    if operation == Operation::Reverse {
        return automata::with_one_start(&first.reversed());
    }
    let parts = || [first].into_iter().chain(rest);
    let mut result =
        Automaton::over(parts().fold(Alphabet::default(), |all, part| all.union(&part.alphabet)));
    let mut fresh = FreshNames::default();
    let start = result.states.add(fresh.like("start"));
    result.states.accepting[start] = operation == Operation::Star;
    result.starts.push(start);
    // The states from which the next part is entered.
    let mut ends = vec![start];
    for part in parts() {
        let (offset, symbols) = (result.states.len(), part.alphabet.embed_in(&result.alphabet));
        let moved = |state: StateId| StateId::new(state.index() + offset);
        for state in part.states.ids() {
            let copy = result.states.add(fresh.like(&part.states.name(state)));
            result.states.accepting[copy] = part.states.accepting[state];
        }
        for &end in &ends {
            part.starts.iter().for_each(|&entry| result.add_move(end, &[], moved(entry)));
        }
        for Move { from, label, to } in &part.moves {
            let reads: Vec<_> = part.reads(label).iter().map(|&symbol| symbols[symbol]).collect();
            result.add_move(moved(*from), &reads, moved(*to));
        }
        let accepting = part.states.ids().filter(|&state| part.states.accepting[state]).map(moved);
        match operation {
            Operation::Star => accepting.for_each(|end| result.add_move(end, &[], start)),
            Operation::Concat => {
                std::mem::replace(&mut ends, accepting.collect())
                    .iter()
                    .for_each(|&end| result.states.accepting[end] = false);
            }
            _ => {}
        }
    }
    result
}
