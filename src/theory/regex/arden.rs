//! From an automaton to an expression: one equation a state, for the suffixes it accepts, solved by
//! substitution and Arden's rule (`X = aX + b` has the least solution `X = a*b`). O(n³) steps, but
//! the expression can be exponentially long.
//!
//! The unknown with the fewest terms in and out goes first, which keeps expressions short.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::{Node, NodeId, Regex};
use crate::base::budget::{Exhausted, Meter, Metered, cost};
use crate::theory::automaton::{Automaton, StateId};

/// `unknown = coefficient₁ unknown₁ + … + constant`
#[derive(Clone)]
pub(crate) struct Equation {
    pub unknown: StateId,
    pub terms: BTreeMap<StateId, NodeId>,
    pub constant: Option<NodeId>,
}

pub(crate) struct Solution {
    /// Its nodes include those that the equations name.
    pub regex: Regex,
    /// The equations as the automaton gives them.
    pub system: Vec<Equation>,
    /// Each equation as it stood when it was solved and put into the others.
    pub solved: Vec<Equation>,
}

pub(crate) fn solve(automaton: &Automaton, meter: &mut Meter) -> Metered<Solution> {
    meter.build(automaton.states.len() * cost::EQUATION)?;
    let mut terms = Terms::new(automaton, meter)?;
    let mut system = Vec::new();
    for unknown in automaton.states.ids() {
        let constant = automaton.states.accepting[unknown].then_some(Terms::EMPTY);
        system.push(Equation { unknown, terms: BTreeMap::new(), constant });
    }
    for step in &automaton.moves {
        let mut label = Terms::EMPTY;
        for &symbol in automaton.reads(&step.label) {
            let symbol = terms.intern(Node::Symbol(symbol))?;
            label = terms.concat(label, symbol)?;
        }
        terms.add(&mut system[step.from], step.to, label)?;
    }

    // One more unknown stands for the language: the sum of the start states.
    let goal = StateId::new(system.len());
    let starts = automaton.starts.iter().map(|&start| (start, Terms::EMPTY)).collect();
    let mut equations = system.clone();
    equations.push(Equation { unknown: goal, terms: starts, constant: None });
    let (reachable, live) = (automaton.reachable(), automaton.reversed().reachable());
    let mut open: Vec<StateId> =
        automaton.states.ids().filter(|&q| reachable[q] && live[q]).collect();
    let mut users = vec![BTreeSet::new(); equations.len()];
    for &user in open.iter().chain([&goal]) {
        equations[user].terms.retain(|&unknown, _| live[unknown]);
        for &unknown in equations[user].terms.keys() {
            users[unknown].insert(user);
        }
    }

    let mut solved = Vec::new();
    loop {
        terms.meter.spend(cost::LIGHT_STEP * open.len())?;
        let cost = |&(_, &q): &(usize, &StateId)| {
            let looped = usize::from(users[q].contains(&q));
            let out = equations[q].terms.len() + usize::from(equations[q].constant.is_some());
            (users[q].len() - looped) * (out - looped)
        };
        let Some((index, &unknown)) = open.iter().enumerate().rev().min_by_key(cost) else { break };
        open.remove(index);
        let solution = terms.arden(equations[unknown].clone())?;
        for other in solution.terms.keys() {
            users[*other].remove(&unknown);
        }
        for user in std::mem::take(&mut users[unknown]).into_iter().filter(|&q| q != unknown) {
            terms.substitute(&solution, &mut equations[user])?;
            for other in solution.terms.keys() {
                users[*other].insert(user);
            }
        }
        solved.push(solution);
    }
    terms.regex.root = equations[goal].constant.map_or_else(|| terms.intern(Node::Nothing), Ok)?;
    Ok(Solution { regex: terms.regex, system, solved })
}

/// Builds shared subexpressions, simplifying as a person would.
struct Terms<'a> {
    regex: Regex,
    /// The size of each node once it is written out.
    sizes: Vec<usize>,
    ids: FxHashMap<Node, NodeId>,
    meter: &'a mut Meter,
}

impl<'a> Terms<'a> {
    const EMPTY: NodeId = NodeId::new(0);
    /// Past this size an expression is of no use to a reader.
    const LARGEST_EXPRESSION: usize = 200_000;

    fn new(automaton: &Automaton, meter: &'a mut Meter) -> Metered<Self> {
        let alphabet = automaton.alphabet.clone();
        let regex = Regex { alphabet, nodes: Vec::new(), root: Self::EMPTY };
        let mut terms = Self { regex, sizes: Vec::new(), ids: FxHashMap::default(), meter };
        terms.intern(Node::Empty)?;
        Ok(terms)
    }

    fn intern(&mut self, node: Node) -> Metered<NodeId> {
        self.meter.build(cost::SHARED_NODE)?;
        if let Some(&known) = self.ids.get(&node) {
            return Ok(known);
        }
        let size = 1 + match node {
            Node::Nothing | Node::Empty | Node::Symbol(_) => 0,
            Node::Union(a, b) | Node::Concat(a, b) => self.sizes[a] + self.sizes[b],
            Node::Star(a) | Node::Plus(a) | Node::Optional(a) => self.sizes[a],
        };
        if size > Self::LARGEST_EXPRESSION {
            return Err(Exhausted::Size);
        }
        self.sizes.push(size);
        let id = self.regex.push(node);
        self.ids.insert(node, id);
        Ok(id)
    }

    fn concat(&mut self, a: NodeId, b: NodeId) -> Metered<NodeId> {
        match (a, b) {
            (Self::EMPTY, other) | (other, Self::EMPTY) => Ok(other),
            _ => self.intern(Node::Concat(a, b)),
        }
    }

    fn union(&mut self, a: Option<NodeId>, b: NodeId) -> Metered<NodeId> {
        let is_star = |node: NodeId| matches!(self.regex.nodes[node], Node::Star(_));
        match a {
            Some(a) if a == b || (b == Self::EMPTY && is_star(a)) => Ok(a),
            Some(a) if a != Self::EMPTY || !is_star(b) => self.intern(Node::Union(a, b)),
            _ => Ok(b),
        }
    }

    fn star(&mut self, a: NodeId) -> Metered<NodeId> {
        match self.regex.nodes[a] {
            Node::Empty | Node::Star(_) => Ok(a),
            Node::Union(Self::EMPTY, rest) | Node::Union(rest, Self::EMPTY) => {
                self.intern(Node::Star(rest))
            }
            _ => self.intern(Node::Star(a)),
        }
    }

    fn add(&mut self, equation: &mut Equation, unknown: StateId, more: NodeId) -> Metered<()> {
        let sum = self.union(equation.terms.get(&unknown).copied(), more)?;
        equation.terms.insert(unknown, sum);
        Ok(())
    }

    /// Takes the unknown off its own right side.
    fn arden(&mut self, mut equation: Equation) -> Metered<Equation> {
        if let Some(coefficient) = equation.terms.remove(&equation.unknown) {
            let star = self.star(coefficient)?;
            for term in equation.terms.values_mut().chain(&mut equation.constant) {
                *term = self.concat(star, *term)?;
            }
        }
        Ok(equation)
    }

    fn substitute(&mut self, solution: &Equation, into: &mut Equation) -> Metered<()> {
        let Some(factor) = into.terms.remove(&solution.unknown) else { return Ok(()) };
        for (&unknown, &coefficient) in &solution.terms {
            self.meter.build(cost::EQUATION_TERM)?;
            let product = self.concat(factor, coefficient)?;
            self.add(into, unknown, product)?;
        }
        if let Some(constant) = solution.constant {
            let product = self.concat(factor, constant)?;
            into.constant = Some(self.union(into.constant, product)?);
        }
        Ok(())
    }
}
