//! Compiles a grammar without self-embedding to an NFA (Nederhof, 2000). Each group of mutually
//! recursive nonterminals must recurse on one side only. The NFA can be exponentially larger.
//!
//! Departures: nonterminals that derive only ε are erased first, so they do not count as standing
//! beside a recursion; and calls that end in the same state share one copy of their group.

use rustc_hash::FxHashMap;

use super::{Grammar, Item, Nonterminal, Rule};
use crate::base::budget::{Meter, Metered, cost};
use crate::base::graph::{Components, Graph, Groups};
use crate::theory::automaton::{Edge, Nfa, StateId};

#[derive(Clone, Copy, Default)]
struct Recursion {
    /// Some rule has an item before a member of the group.
    preceded: bool,
    /// Some rule has an item after one.
    followed: bool,
}

/// A trimmed grammar with its groups of mutually recursive nonterminals.
pub(crate) struct Grouped {
    grammar: Grammar,
    groups: Components,
    recursion: Vec<Recursion>,
}

impl Grouped {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let grammar = without_empty_only(grammar.trimmed());
        let groups = grammar.dependencies().components();
        let mut recursion = vec![Recursion::default(); groups.cyclic.len()];
        for rule in &grammar.rules {
            let group = groups.of[rule.left];
            for (place, item) in rule.right.iter().enumerate() {
                if item.nonterminal().is_some_and(|used| groups.of[used] == group) {
                    recursion[group].preceded |= place > 0;
                    recursion[group].followed |= place + 1 < rule.right.len();
                }
            }
        }
        Self { grammar, groups, recursion }
    }

    fn embeds(&self, nonterminal: Nonterminal) -> bool {
        let recursion = self.recursion[self.groups.of[nonterminal]];
        recursion.preceded && recursion.followed
    }

    /// A nonterminal that derives itself with symbols on both sides.
    pub(crate) fn self_embedding(&self) -> Option<Nonterminal> {
        self.grammar.nonterminals().find(|&nonterminal| self.embeds(nonterminal))
    }

    /// A grammar without self-embedding for part of the language: within a group that embeds
    /// itself, a member that is not last in its rule may use only the rules that leave the group.
    pub(crate) fn regular_part(&self) -> Self {
        let mut part = self.grammar.clone();
        let count = part.names.len();
        part.names.extend_from_within(..);
        let flat = |nonterminal: Nonterminal| Nonterminal::new(nonterminal.index() + count);
        for (index, rule) in self.grammar.rules.iter().enumerate() {
            let is_member = |used| self.groups.of[used] == self.groups.of[rule.left];
            if !rule.nonterminals().any(is_member) {
                part.rules.push(Rule::new(flat(rule.left), rule.right.clone()));
            } else if self.embeds(rule.left) {
                for item in part.rules[index].right.iter_mut().rev().skip(1) {
                    if let Some(member) = item.nonterminal().filter(|&used| is_member(used)) {
                        *item = Item::Nonterminal(flat(member));
                    }
                }
            }
        }
        Self::new(&part)
    }

    /// `None` if the grammar is self-embedding.
    pub(crate) fn to_nfa(&self, meter: &mut Meter) -> Metered<Option<Nfa>> {
        if self.self_embedding().is_some() {
            return Ok(None);
        }
        let (start, end) = (StateId::new(0), StateId::new(1));
        let mut compiler = Compiler {
            source: self,
            by_left: self.grammar.by_left(),
            states: 2,
            edges: Vec::new(),
            calls: vec![(start, self.grammar.start, end)],
            entries: FxHashMap::default(),
            meter,
        };
        while let Some((from, nonterminal, to)) = compiler.calls.pop() {
            compiler.call(from, nonterminal, to)?;
        }
        let mut accepting = vec![false; compiler.states];
        accepting[end] = true;
        Ok(Some(Nfa::new(self.grammar.alphabet.clone(), vec![start], accepting, &compiler.edges)))
    }
}

fn without_empty_only(mut trimmed: Grammar) -> Grammar {
    let rules = trimmed.rules.iter();
    let users = rules.clone().flat_map(|r| r.nonterminals().map(|n| (n.index(), r.left.index())));
    let reading = rules.filter(|rule| rule.right.iter().any(|item| item.terminal().is_some()));
    let reads = Graph::from_edges(trimmed.names.len(), users)
        .reachable(reading.map(|rule| rule.left.index()));
    for rule in &mut trimmed.rules {
        rule.right.retain(|item| item.nonterminal().is_none_or(|used| reads[used]));
    }
    trimmed
}

struct Compiler<'a> {
    source: &'a Grouped,
    by_left: Groups<usize>,
    states: usize,
    edges: Vec<Edge>,
    /// Nonterminals still to be put between two states.
    calls: Vec<(StateId, Nonterminal, StateId)>,
    /// The state from which a nonterminal's words lead to a given state.
    entries: FxHashMap<(Nonterminal, StateId), StateId>,
    meter: &'a mut Meter,
}

impl Compiler<'_> {
    fn fresh(&mut self) -> Metered<StateId> {
        self.meter.build(cost::NFA_STATE)?;
        self.states += 1;
        Ok(StateId::new(self.states - 1))
    }

    fn call(&mut self, from: StateId, called: Nonterminal, to: StateId) -> Metered<()> {
        if !self.entries.contains_key(&(called, to)) {
            self.copy_group(called, to)?;
        }
        self.edges.extend(self.entries.get(&(called, to)).map(|&entry| (from, None, entry)));
        Ok(())
    }

    /// Gives each member a state: the one before its words in a right-recursive group, and the
    /// one after them in a left-recursive group.
    fn copy_group(&mut self, called: Nonterminal, to: StateId) -> Metered<()> {
        let Grouped { grammar, groups, recursion } = self.source;
        let group = groups.of[called];
        let members = groups.members.of(group).iter().map(|&member| Nonterminal::new(member));
        let mut states = FxHashMap::default();
        for member in members.clone() {
            states.insert(member, self.fresh()?);
        }
        let state_of = |item: &Item| states.get(&item.nonterminal()?).copied();
        let left_entry = recursion[group].followed.then(|| self.fresh()).transpose()?;
        for member in members {
            let own = states[&member];
            for index in 0..self.by_left.of(member.index()).len() {
                let right = &grammar.rules[self.by_left.of(member.index())[index]].right[..];
                match (
                    left_entry,
                    right.first().and_then(state_of),
                    right.last().and_then(state_of),
                ) {
                    (Some(_), Some(before), _) => self.path(before, &right[1..], own)?,
                    (Some(entry), None, _) => self.path(entry, right, own)?,
                    (None, _, Some(after)) => self.path(own, &right[..right.len() - 1], after)?,
                    (None, _, None) => self.path(own, right, to)?,
                }
            }
            if left_entry.is_none() {
                self.entries.insert((member, to), own);
            }
        }
        if let Some(entry) = left_entry {
            self.edges.push((states[&called], None, to));
            self.entries.insert((called, to), entry);
        }
        Ok(())
    }

    fn path(&mut self, mut from: StateId, items: &[Item], to: StateId) -> Metered<()> {
        self.meter.build((items.len() + 1) * cost::NFA_EDGE)?;
        if items.is_empty() {
            self.edges.push((from, None, to));
        }
        for (place, &item) in items.iter().enumerate() {
            let next = if place + 1 == items.len() { to } else { self.fresh()? };
            match item {
                Item::Terminal(symbol) => self.edges.push((from, Some(symbol), next)),
                Item::Nonterminal(called) => self.calls.push((from, called, next)),
            }
            from = next;
        }
        Ok(())
    }
}
